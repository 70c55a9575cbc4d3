"""Moment with its coexistent axial force. The resistance changes as the traffic grows, so it is solved for.

A frame has no torque. In its place it gives the moment that slenderness adds, which acts in either sense.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.sections import Face
from engine.checks.check import ALWAYS, Check, Quantity, Words, Working, limit_on, moment_on, with_condition
from engine.checks.finding import Finding
from engine.checks.interaction import interaction
from engine.checks.tabulated import Solved, tabulate
from engine.checks.working import factor_title, state_factor
from engine.cs455.moment import moment_by_strains
from engine.loading.cases import LoadCase
from engine.loading.combinations import MEMBER_HEADINGS, Combination, Loads
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT, ROUNDING, M, N, T
from engine.members.member import Member
from engine.members.sections import FACES
from engine.place import Place
from engine.record import SILENT, Sheet, Term

#: A little more traffic than the capacity factor, which shows how the section fails.
_BEYOND = 2e-4
ADDED = T


def _margins(member: Member, x: float, actions: Floats) -> Floats:
    """Sagging, then hogging: the resistance less the moment. Minus infinity if the force alone is too great."""
    condition, axial, moment = member.condition_factor, actions[..., N], actions[..., M]
    curves = (interaction(member.section(x, face)) for face in FACES)
    found = np.array(
        [condition * np.interp(axial / condition, *e, left=-np.inf, right=-np.inf) for e in curves]
    )
    result: Floats = found - [moment, -moment] - actions[..., ADDED].clip(0)
    return result


def axial_limits(member: Member, curves: Sequence[tuple[Floats, Floats]]) -> Floats:
    """Straight limits within the `curves` of the sagging and the hogging face, which find the worst combination."""
    found = []
    for sign, (forces, moments) in zip((1, -1), curves, strict=True):
        slopes = np.diff(moments) / np.diff(forces)
        found += [[-k, 0, sign, 1, m - k * n] for k, n, m in zip(slopes, forces, moments, strict=False)]
        found += [[1, 0, 0, 0, forces[-1]], [-1, 0, 0, 0, -forces[0]]]
    firsts = np.array(found) * [1, 1, 1, 1, member.condition_factor]
    return np.stack([firsts, ALWAYS + 0 * firsts], axis=1)


def capacity_factor(
    member: Member, x: float, loads: Loads, *, added: bool = False
) -> tuple[float, Combination]:
    size = max(member.moment_resistance(x, face) for face in FACES) + 1
    planar = loads.mapped(np.diag(limit_on(n=1, m=1, t=added)[:LIMIT]))
    return planar.capacity_factor(
        lambda actions: 1 - (_margins(member, x, actions).min(axis=0) + ROUNDING) / size
    )


@dataclass(eq=False)
class AxialForce(Check):
    """Compression, for sign 1, or tension that is too great with any moment."""

    member: Member
    x: float
    sign: int
    effect = "axial"

    def __post_init__(self) -> None:
        forces = (interaction(self.member.section(self.x, face))[0] for face in FACES)
        limit = self.member.condition_factor * min(float((self.sign * each).max()) for each in forces) + 0
        self.limits = np.array([[limit_on(n=self.sign, limit=limit), ALWAYS]])

    @property
    def words(self) -> Words:
        sense = "compression" if self.sign > 0 else "tension"
        return Words("axial", f"Axial {sense}", "5.2", quantity=Quantity(sense, "N", "kN"))

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [(self.member, self.x)]

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet, sense = Sheet(), self.words.quantity.name
        note = "The greatest force tried for which strain compatibility finds a balance, with any condition factor."
        sheet.given("5.2", f"Resistance in {sense}", "N_u", self.limits[0, 0, LIMIT], "kN", note)
        return Working([sheet.calculation(f"Axial resistance at {self.x:.2f} m")])


@dataclass(eq=False)
class AxialBending(Check):
    """The moment resistance with the axial force that acts at failure."""

    member: Member
    x: float
    face: Face
    axial: float
    added: bool = False
    effect = "moment"

    def __post_init__(self) -> None:
        resistance = self.member.condition_factor * max(float(self._resistance(SILENT)), 0) / 1e6
        self.limits = np.array(
            [[limit_on(m=1 if self.face == "sagging" else -1, t=self.added, limit=resistance), ALWAYS]]
        )

    @property
    def words(self) -> Words:
        title = f"{self.face.capitalize()} moment with axial force"
        return Words("moment", title, "5.2", quantity=moment_on(self.face))

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [(self.member, self.x)]

    def _resistance(self, sheet: Sheet) -> Term:
        section, condition = (
            self.member.section(self.x, self.face, sheet, links=False),
            self.member.condition_factor,
        )
        note = "At failure, compression positive" + (", over the condition factor." if condition < 1 else ".")
        force = sheet.given("5.2", "Axial force", "N", self.axial * 1e3 / condition, "N", note)
        return moment_by_strains(sheet, section, force.value) or Term("M_u", 0)

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet = Sheet()
        with_condition(sheet, self.member, self._resistance(sheet), "Nmm")
        place = f"{self.member.builder(self.x).title} at {self.x:.2f} m"
        return Working([sheet.calculation(f"{self.face.capitalize()} moment resistance: {place}")])


def axial_finding(
    member: Member,
    x: float,
    place: Place,
    factor: float,
    worst: Combination,
    headings: Sequence[str] = MEMBER_HEADINGS,
) -> Finding:
    """From what `capacity_factor` gives."""
    loads = worst.alone()
    beyond = worst.at(factor and factor + _BEYOND * max(factor, 1))
    margins = _margins(member, x, beyond)
    if np.isinf(margins).any():
        crushed = Solved([AxialForce(member, x, 1 if beyond[N] > 0 else -1)], loads)
        return crushed.finding(0, place, headings)
    check = AxialBending(
        member, x, FACES[int(margins.argmin())], float(worst.at(factor)[N]), bool(beyond[ADDED] > 0)
    )

    def working(case: LoadCase) -> Working:
        sheet, write_out = Sheet(), functools.partial(tabulate, loads, worst.moving, headings)
        forces = write_out(sheet, limit_on(n=1)[:LIMIT], Quantity("compression", "N", "kN"))
        moments = write_out(sheet, check.limits[0, 0, :LIMIT], check.words.quantity)
        note = "Found by iteration, so that the moment reaches the resistance at the axial force that goes with it."
        c = state_factor(sheet, case, found, None, note)
        sheet.step("2.16", "Axial force at that factor", "N_F", forces.fixed + c * forces.traffic, "kN")
        sheet.step("2.16", "Moment at that factor", "M_F", moments.fixed + c * moments.traffic, "kNm")
        sheet.given("", "Resistance with that axial force", "M_u", found.resistance, "kNm")
        own = check.working(worst.at(factor), failed=True)
        return Working([*own.calculations, sheet.calculation(factor_title(case, found))])

    found = replace(Solved([check], loads).finding(0, place), factor=factor, working=working)
    return found
