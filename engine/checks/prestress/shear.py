"""Shear in the prestressed lengths of a member, as checks along it."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from engine.bridge.sections import Face
from engine.checks.bending import Bending
from engine.checks.prestress.additive import KINDS, Ways
from engine.checks.table import Failure, FailureMode, MemberCheck, Resistances
from engine.cs455.prestress import shear
from engine.cs455.prestress.links import joint_resistance
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import UNLIMITED
from engine.members.member import Member
from engine.members.prestress.state import Prestress
from engine.members.sections import FACES
from engine.members.stations import Stations
from engine.members.zones import Zone
from engine.record import SILENT, Sheet, Term, greatest

SIGNS = (1, -1)
_WORDS = {
    "web": ("Shear, uncracked in flexure", "Eq 8.22b"),
    "web_unlinked": ("Shear, uncracked, with links ruled out by the longitudinal steel", "Eq 8.25.1"),
    "cracked": ("Shear, cracked in flexure", "Eq 8.22c, 8.22d"),
    "cracked_unlinked": ("Shear, cracked, with links ruled out by the longitudinal steel", "Eq 8.25.1"),
    "crushed": ("Shear, limited by crushing", "8.20"),
}


class Prestressed(MemberCheck):
    """What the checks of a prestressed member share."""

    @property
    def prestress(self) -> Prestress:
        assert self.member.prestress
        return self.member.prestress

    @functools.cached_property
    def faces(self) -> tuple[Face, ...]:
        """One span on its own never hogs."""
        alone = len(self.member.spans) == 1 and self.permanent
        return FACES[:1] if alone else FACES

    def zones(self, x: Floats) -> Iterator[tuple[Zone, Indices]]:
        return ((zone, rows) for zone, rows in self.member.zones.each(x) if zone.builder.given.tendons)


class PrestressedShear(Prestressed):
    """It stands in for the reinforced rules, which remain as a lower limit within a transmission length (8.21)."""

    def edges(self) -> list[float]:
        return [*self.prestress.edges, *self.member.tendon_steps]

    def zones(self, x: Floats) -> Iterator[tuple[Zone, Indices]]:
        return self.prestress.sections.with_tendons(x)

    def _has_bars(self, x: float, face: Face) -> bool:
        section = self.member.shear_section(x, face)
        return any(each.area and 2 * each.depth >= section.profile.depth for each in section.layers)

    def floors(self, x: Floats, table: Resistances) -> dict[tuple[Face, int], Floats]:
        within, found = self.prestress.transmitting(x), {}
        for face in self.faces:
            counts = within.copy()
            counts[within] = [self._has_bars(each, face) for each in x[within].tolist()]
            for sign in SIGNS:
                least = np.minimum(
                    *(table.of(FailureMode(kind, face, sign)) for kind in ("shear", "unlinked"))
                )
                found[face, sign] = np.where(counts & (least < UNLIMITED), least, 0)
        for _, rows in self.zones(x):
            table.clear(("shear", "unlinked"), rows)
        return found

    def or_reinforced(self, sheet: Sheet, x: float, mode: FailureMode, resistance: Term) -> Term:
        at, line = np.array([x]), self.rules
        if not (self.prestress.transmitting(at)[0] and self._has_bars(x, mode.face)):
            return resistance
        rule = line.rule(x, mode.face, mode.sign)
        bases = [rule.basis, rule.basis.without_links()] if rule.conditional else [rule.basis]
        value, basis, support = min(
            (
                (float(np.min(line.resistance(SILENT, at, mode.face, b, s).value)), b, s)
                for b in bases
                for s in rule.supports
            ),
            key=lambda each: each[0],
        )
        if value > resistance.value:
            sheet.remark(
                "8.21 (1)", "As reinforced concrete", "With the bars alone, within the transmission length."
            )
            line.resistance(sheet, at, mode.face, basis, support)
        either = greatest(Term("V_ps", resistance.value), Term("V_rc", value))
        limits = ("The prestressed section gives more.", "The reinforced section gives more.")
        return sheet.step(
            "8.21", "Resistance within the transmission length", "V_R", either, "N", limits=limits
        )


class AdditiveShear(PrestressedShear):
    modes = tuple(FailureMode(kind, face, sign) for kind in KINDS for face in FACES for sign in SIGNS)

    has_curves = True

    @classmethod
    def applies(cls, member: Member) -> bool:
        return bool(member.prestress) and member.shear_method == "additive"

    def fill(self, stations: Stations, table: Resistances) -> None:
        x, floors = stations.x, self.floors(stations.x, table)
        for zone, rows in self.zones(x):
            for face in (each for each in self.faces if each in table.faces):
                basis = shear.shear_basis(SILENT, self.prestress.sections.states(zone, x[rows], face))
                strength = table.of(Bending.modes[FACES.index(face)])[rows]
                ways = Ways(basis, strength, self.member.condition_factor)
                for sign in SIGNS:
                    for kind, way in ways.of(sign).items():
                        least = np.maximum(way.shear, floors[face, sign][rows])
                        table.put(FailureMode(kind, face, sign), rows, least, (1, *way.line), way.curve)

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        if mode.kind == "web":
            basis = shear.shear_basis(SILENT, self.prestress.sections.state_at(SILENT, x, mode.face))
            if (
                basis.crushing(SILENT, mode.sign, cracked=False).value
                < (basis.web(SILENT, mode.sign) + basis.links).value
            ):
                return _WORDS["crushed"]
        return _WORDS[mode.kind]

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        basis = shear.shear_basis(sheet, self.prestress.sections.state_at(sheet, x, mode.face))
        effects, linked = None, "unlinked" not in mode.kind
        if mode.kind != "web":
            moment, force = failure or (
                self.member.moment_resistance(x, mode.face),
                basis.uncracked.value / 1e3,
            )
            factor = self.member.condition_factor if failure else 1
            note = (
                ("At failure" + (", over the condition factor." if factor < 1 else "."))
                if failure
                else "For example."
            )
            effects = (
                sheet.given("8.22.1", "Coexistent moment", "M", moment * 1e6 / factor, "Nmm", note),
                sheet.given("8.22.1", "Coexistent shear", "V", max(force * 1e3 / factor, 1e-6), "N", note),
            )
            shear.links_count(sheet, basis, *effects)
        cracked = None if mode.kind in ("web", "web_unlinked") else effects
        return self.or_reinforced(
            sheet, x, mode, shear.shear_resistance(sheet, basis, mode.sign, cracked, linked=linked)
        )

    def second_terms(self, sheet: Sheet, x: float, mode: FailureMode, second: Sequence[float]) -> list[Term]:
        clause = self.words(x, mode)[1]
        note = "The face must be in tension or, for crushing, cracked."
        if mode.kind == "web_unlinked" and second[1]:
            note = "The links stop counting once Equation 8.25.1 is not met."
        elif mode.kind in ("cracked", "cracked_unlinked"):
            note = "The resistance falls as the moment grows. This line touches that curve where the load reaches it."
        sheet.remark(clause, "Second limit", note)
        return [
            Term("k_M", second[0]),
            sheet.given(clause, "Moment that each kN of shear is worth", "k_V", second[1], "m"),
            sheet.given(clause, "Limit on their sum", "M_L", second[2], "kNm"),
        ]


class JointShear(Prestressed):
    modes = tuple(FailureMode("joint", "sagging", sign) for sign in SIGNS)

    @classmethod
    def applies(cls, member: Member) -> bool:
        return bool(member.prestress and member.prestress.given.joints)

    def fill(self, stations: Stations, table: Resistances) -> None:
        places: Any = [each.at_m for each in self.prestress.given.joints]
        for row in np.flatnonzero(np.abs(np.subtract.outer(stations.x, places)).min(axis=1) < 1e-3).tolist():
            if self.prestress.joint_at(x := float(stations.x[row])):
                resistance = float(self.resistance(SILENT, x, self.modes[0], None)) / 1e3
                for mode in self.modes:
                    table.put(mode, row, resistance)

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        return "Shear at a joint between segments", "Eq 8.27"

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        joint = min(self.prestress.given.joints, key=lambda each: abs(each.at_m - x))
        return joint_resistance(sheet, self.prestress.sections.state_at(SILENT, x, "sagging"), joint)
