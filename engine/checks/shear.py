"""Shear in a reinforced member by the additive rules (5.6 to 5.9, 6.5).

A `shear` mode needs its face to be in tension. `unlinked` is shear once 5.9.1 has ruled out the links.
"""

import functools
import itertools
from collections.abc import Sequence

import numpy as np

from engine.bridge.sections import Face
from engine.checks.check import Parts
from engine.checks.table import Failure, FailureMode, MemberCheck, Resistances
from engine.cs455 import shear
from engine.cs455.shear import ShearBasis
from engine.mechanics.arrays import Floats
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.sections import FACES
from engine.members.stations import Stations
from engine.record import SILENT, Sheet, Term, cot


def _lever_arm(basis: ShearBasis) -> float:
    return max(float(shear.flexural_lever_arm(SILENT, basis.section)), 1e-3)


@functools.lru_cache(1024)
def steel_force(basis: ShearBasis) -> tuple[float, float, float]:
    """The force of Equation 5.9.1 as `per_moment × M + per_shear × V − credit`, in kN and m."""
    trials = Term("M", np.array([0, 1e6, 0])), Term("V", np.array([0, 0, 1e3]))
    forces = shear.longitudinal_demand(SILENT, basis, Term("z", _lever_arm(basis)), *trials)
    nil, with_moment, with_shear = forces.value / 1e3
    return with_moment - nil, with_shear - nil, -nil


def steel_force_working(
    sheet: Sheet, member: Member, x: float, face: Face, basis: ShearBasis, moments: Parts, shears: Parts
) -> tuple[Term, Term]:
    """What the fixed loads leave of the force in the tension steel, and the traffic's force."""
    condition, section = member.condition_factor, member.section(x, face)
    z, slope = Term("z", _lever_arm(basis) / 1e3), 1 - cot(Term("alpha", basis.angle))
    capacity = Term("F_tu", condition * float(shear.longitudinal_capacity(SILENT, section)) / 1e3)
    v_uc = Term("V_uc", condition * basis.concrete.value / 1e3)
    fixed = moments.fixed / z + (shears.fixed - v_uc) / 2 * slope
    traffic = moments.traffic / z + shears.traffic / 2 * slope
    title = "Force in the tension steel from"
    fixed = sheet.step("Eq 5.9.1", f"{title} permanent load", "F_G", fixed, "kN", note="With z in m.")
    return capacity - fixed, sheet.step("Eq 5.9.1", f"{title} traffic", "F_Q", traffic, "kN")


def links_ruled_out(sheet: Sheet, basis: ShearBasis) -> ShearBasis:
    sheet.remark("5.9.1", "Shear reinforcement", "It counts for nothing once Equation 5.9.1 is not met.")
    return basis.without_links()


def clause_away_from_supports(basis: ShearBasis) -> str:
    return "Eq 5.9a" if basis.links else "Eq 6.5" if basis.section.solid_slab else "Eq 5.6b"


class ReinforcedShear(MemberCheck):
    modes = tuple(
        FailureMode(kind, face, sign) for kind in ("shear", "unlinked") for face in FACES for sign in (1, -1)
    )

    @property
    def faces(self) -> tuple[Face, ...]:
        """Every load sags a simple span, so the rules for shear with the top in tension never apply to it."""
        plain = self.member.shear_method == "additive" and not self.member.prestress
        return FACES[:1] if self.permanent and len(self.member.spans) == 1 and plain else FACES

    def _least(self, x: Floats, face: Face, basis: ShearBasis, supports: Sequence[Support | None]) -> Floats:
        far = self.member.far_resistances
        if None in supports and basis not in far:
            far[basis] = self.rules.resistance(SILENT, x, face, basis, None).value
        found = (
            self.rules.resistance(SILENT, x, face, basis, e).value if e else far[basis] for e in supports
        )
        result: Floats = functools.reduce(np.minimum, found) / 1e3
        return result

    def fill(self, stations: Stations, table: Resistances) -> None:
        # In a haunch, each station has a rule of its own.
        haunched = (
            [bool(self.member.zones.at(x).haunch) for x in stations.x.tolist()]
            if self.member.haunches
            else False
        )
        first = np.flatnonzero((np.diff(stations.piece, prepend=-1) != 0) | haunched).tolist()
        pieces = [slice(*each) for each in itertools.pairwise([*first, len(stations)])]
        if prestress := self.member.prestress:
            # The rules for prestress stand in for these, except as a lower limit within a transmission length.
            needed = np.ones(len(stations), dtype=bool)
            for _, held in prestress.sections.with_tendons(stations.x):
                needed[held] = prestress.transmitting(stations.x[held])
            pieces = [rows for rows in pieces if needed[rows].any()]
        for face in (each for each in self.faces if pieces and each in table.faces):
            force = self.member.capacities_along(stations, [face])[0, 1]
            for rows in pieces:
                x, known = stations.x[rows], {}
                for sign, rule in self.rules.rules(float(x[0]), face).items():
                    if rule.supports not in known:
                        known[rule.supports] = self._least(x, face, rule.basis, rule.supports)
                    table.put(FailureMode("shear", face, sign), rows, known[rule.supports], (1, 0, 0))
                    if rule.conditional:
                        per_moment, per_shear, credit = steel_force(rule.basis)
                        unlinked = self._least(x, face, rule.basis.without_links(), rule.supports)
                        second = per_moment, per_shear, credit + force[rows]
                        table.put(FailureMode("unlinked", face, sign), rows, unlinked, second)

    def governing(self, x: float, mode: FailureMode) -> tuple[ShearBasis, Support | None, float]:
        """The basis, the support whose rule gives least, and that resistance in N."""
        rule, at = self.rules.rule(x, mode.face, mode.sign), np.array([x])
        basis = rule.basis.without_links() if mode.kind == "unlinked" else rule.basis
        values = [np.min(self.rules.resistance(SILENT, at, mode.face, basis, e).value) for e in rule.supports]
        return basis, rule.supports[int(np.argmin(values))], min(values)

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        if mode.kind == "unlinked":
            return "Shear, with links ruled out by the longitudinal steel", "5.9.1"
        basis, support, resistance = self.governing(x, mode)
        if np.isclose(resistance, basis.crushing.value):
            return "Shear, limited by crushing", "Eq 5.6a"
        if support:
            return "Shear within 3d of a support", "Eq 5.9c" if basis.links else "Eq 5.6c"
        return "Shear", clause_away_from_supports(basis)

    def heading(self, x: float, mode: FailureMode) -> str:
        return f"Shear resistance with the {'bottom' if mode.face == 'sagging' else 'top'} in tension"

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        support, rule = self.governing(x, mode)[1], self.rules.rule(x, mode.face, mode.sign, sheet)
        if rule.conditional:
            shear.flexural_lever_arm(sheet, rule.basis.section)
            shear.longitudinal_capacity(sheet, rule.basis.section)
        basis = links_ruled_out(sheet, rule.basis) if mode.kind == "unlinked" else rule.basis
        return self.rules.resistance(sheet, np.array([x]), mode.face, basis, support)

    def is_steel_force(self, mode: FailureMode) -> bool:
        return mode.kind == "unlinked"

    def coexistent(self, sheet: Sheet, x: float, mode: FailureMode, moments: Parts, shears: Parts) -> None:
        if (rule := self.rules.rule(x, mode.face, mode.sign)).conditional:
            spare, traffic = steel_force_working(
                sheet, self.member, x, mode.face, rule.basis, moments, shears
            )
            if traffic.value > 0:
                title = "Multiple of this traffic up to which the links count"
                sheet.step("Eq 5.9.1", title, "lambda_T", spare / traffic)

    def second_limit(
        self,
        sheet: Sheet,
        x: float,
        mode: FailureMode,
        second: Sequence[float],
        moments: Parts,
        shears: Parts,
    ) -> tuple[Term, Term]:
        if mode.kind == "shear":
            return super().second_limit(sheet, x, mode, second, moments, shears)
        basis = self.rules.rule(x, mode.face, mode.sign).basis
        return steel_force_working(sheet, self.member, x, mode.face, basis, moments, shears)
