"""Moment with its coexistent axial force. The resistance changes as the traffic grows, so it is solved for."""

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
from engine.mechanics.limits import LIMIT, ROUNDING, M, N
from engine.members.member import Member
from engine.members.sections import FACES
from engine.place import Place
from engine.record import SILENT, Sheet, Term

#: A little more traffic than the capacity factor, which shows how the section fails.
_BEYOND = 2e-4


def _margins(member: Member, x: float, actions: Floats) -> Floats:
    """Sagging, then hogging: the resistance less the moment. Minus infinity if the force alone is too great."""
    condition, axial, moment = member.condition_factor, actions[..., N], actions[..., M]
    curves = (interaction(member.section(x, face)) for face in FACES)
    found = np.array(
        [condition * np.interp(axial / condition, *e, left=-np.inf, right=-np.inf) for e in curves]
    )
    result: Floats = found - [moment, -moment]
    return result


def capacity_factor(member: Member, x: float, loads: Loads) -> tuple[float, Combination]:
    size = max(member.moment_resistance(x, face) for face in FACES) + 1
    planar = loads.mapped(np.diag(limit_on(n=1, m=1)[:LIMIT]))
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
    effect = "moment"

    def __post_init__(self) -> None:
        resistance = self.member.condition_factor * max(float(self._resistance(SILENT)), 0) / 1e6
        self.limits = np.array([[limit_on(m=1 if self.face == "sagging" else -1, limit=resistance), ALWAYS]])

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


def axial_finding(member: Member, x: float, place: Place, factor: float, worst: Combination) -> Finding:
    """From what `capacity_factor` gives."""
    loads = Loads(tuple((each,) for each in worst.fixed), (worst.moving,))
    beyond = worst.at(factor and factor + _BEYOND * max(factor, 1))
    margins = _margins(member, x, beyond)
    if np.isinf(margins).any():
        crushed = Solved([AxialForce(member, x, 1 if beyond[N] > 0 else -1)], loads)
        return crushed.finding(0, place, MEMBER_HEADINGS)
    check = AxialBending(member, x, FACES[int(margins.argmin())], float(worst.at(factor)[N]))

    def working(case: LoadCase) -> Working:
        sheet, write_out = Sheet(), functools.partial(tabulate, loads, worst.moving, MEMBER_HEADINGS)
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
