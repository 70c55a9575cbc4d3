"""The variable angle truss along a member, with the tension that it adds to the longitudinal steel.

Where the steel is no weaker than any within the shift of 5.10.4 (2), the moment checks there cover that
tension. Everywhere else, and at end supports, Equation 5.10.4 is applied to coexistent effects.
"""

import bisect
from collections.abc import Sequence

import numpy as np

from engine.bridge.deck import EndSupport
from engine.bridge.sections import Face
from engine.checks.shear_rules import ShearRules
from engine.checks.table import Failure, FailureMode, MemberCheck, Resistances
from engine.checks.truss import CHORDS, Truss, truss_of, truss_working
from engine.cs455 import shear
from engine.cs455.section import Section
from engine.mechanics.limits import UNLIMITED
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.sections import FACES
from engine.members.stations import Stations
from engine.members.weights import Permanent
from engine.record import SILENT, Sheet, Term

#: Kinds of mode whose second condition is a force in the tension steel, in kN.
TENSIONS = tuple(f"tension {number}" for number in range(CHORDS))
_SENSES = [(face, sign) for face in FACES for sign in (1, -1)]


class TrussShear(MemberCheck):
    modes = tuple(FailureMode(kind, *sense) for kind in ("truss", *TENSIONS) for sense in _SENSES)

    def __init__(self, rules: ShearRules, permanent: Permanent | None) -> None:
        super().__init__(rules, permanent)
        self._trusses: dict[Section, Truss | None] = {}
        self._chords: dict[Truss, list[tuple[float, float, float]]] = {}
        self._strengths: dict[Section, tuple[float, float]] = {}

    @classmethod
    def applies(cls, member: Member) -> bool:
        return member.shear_method == "variable_angle_truss"

    def truss(self, x: float, face: Face, sheet: Sheet = SILENT) -> Truss | None:
        section, given = self.member.shear_section(x, face), self.member.builder(x).given
        if (links := given.links) is None or given.tendons:
            return None
        if sheet.keep or section not in self._trusses:
            self.member.section(x, face, sheet)
            find = truss_working if sheet.keep else truss_of
            basis = self.rules.rule(x, face, 1).basis
            self._trusses[section] = find(sheet, basis, links.name, self.member.bridge.eurocode)
        return self._trusses[section]

    def _strength(self, x: float, face: Face) -> tuple[float, float]:
        """The force that a chord can carry, in N, and that times its depth."""
        section = self.member.section(x, face)
        if section not in self._strengths:
            d = self.member.effective_depth(section)
            force = float(shear.longitudinal_capacity(SILENT, section)) * (d >= section.profile.depth / 2)
            self._strengths[section] = force, force * d
        return self._strengths[section]

    def _chord_face(self, x: float, face: Face) -> Face:
        """A face with no steel has no truss of its own, but is still a chord of the other's."""
        return face if self.truss(x, face) else FACES[face == "sagging"]

    def _stronger_ahead(self, x: float, mode: FailureMode, truss: Truss) -> bool:
        end = min(max(x + mode.face_sign * mode.sign * truss.reach(), 1e-6), self.member.length - 1e-6)
        low, high, edges = min(x, end), max(x, end), self.member.steps
        within = edges[bisect.bisect(edges, low) : bisect.bisect(edges, high)]
        places = [end, *(min(max(e + side, low), high) for e in within for side in (-2e-5, 2e-5))]
        places += [x + (end - x) * part / 4 for part in (1, 2, 3) if self.member.anchorages.detailed]
        here = np.array(self._strength(x, mode.face)) * (1 + 1e-6)
        return any((here < self._strength(each, mode.face)).any() for each in places)

    def _beside_bearing(self, support: Support) -> float:
        """How far in front of a bearing a section still checks the anchorage, in m."""
        return self.member.zones.at(self.member.front_face(support)).builder.profile.depth / 4e3

    def anchoring(self, x: float, mode: FailureMode) -> Support | None:
        for each in self.member.ends if mode.face == "sagging" else ():
            beside = each.inward * (x - each.x) > 0 and each.distance(x) / 1e3 <= self._beside_bearing(each)
            if beside and each.inward == mode.sign and isinstance(each.given, EndSupport):
                return each
        return None

    def _chord(self, sheet: Sheet, x: float, mode: FailureMode, truss: Truss) -> tuple[Term, float] | None:
        """The force that the steel can carry, and how far ahead of the section it is needed, in mm."""
        own = Term("F_tu", self._strength(x, mode.face)[0])
        if support := self.anchoring(x, mode):
            ahead, anchored = -support.distance(x), self.rules.anchorage_force(SILENT, support)
            if ahead >= 0 or anchored.value <= own.value * (1 + 1e-9):
                return self.rules.anchorage_force(sheet, support), ahead
        elif not self._stronger_ahead(x, mode, truss):
            return None
        if not own.value:
            return sheet.given(
                "Eq 5.10.4", "Force that this chord can carry", "F_tu", 0, "N", "It has no steel."
            ), 0
        return shear.longitudinal_capacity(sheet, self.member.section(x, mode.face, sheet)), 0

    def edges(self) -> list[float]:
        found = [
            self.member.front_face(each) + each.inward * gap
            for each in self.member.ends
            if isinstance(each.given, EndSupport)
            for gap in (0, self._beside_bearing(each))
        ]
        for edge in self.member.steps[1:-1]:
            for side in (-1, 1):
                trusses = (self.truss(edge + side * 2e-5, face) for face in FACES)
                found += [edge + side * each.reach() for each in trusses if each]
        return found

    def _fill_tension(self, row: int, x: float, face: Face, sign: int, table: Resistances) -> None:
        truss = self.truss(x, self._chord_face(x, face))
        if not (truss and (chord := self._chord(SILENT, x, FailureMode("truss", face, sign), truss))):
            return
        if truss not in self._chords:
            self._chords[truss] = truss.chords()
        force, ahead, arm = float(chord[0]) / 1e3, chord[1], truss.arm.value
        for kind, (start, slope, credit) in zip(TENSIONS, self._chords[truss], strict=False):
            table.put(
                FailureMode(kind, face, sign),
                row,
                start,
                (1e3 / arm, max(slope + ahead / arm, 0), force + credit),
            )

    def fill(self, stations: Stations, table: Resistances) -> None:
        for row, x in enumerate(stations.x.tolist()):
            for face, sign in _SENSES:
                self._fill_tension(row, x, face, sign, table)
                if not (truss := self.truss(x, face)):
                    continue
                # No anchorage is known for top bars at an end support, so there the links do not count.
                if face == "sagging" or self.rules.rule(x, face, sign).conditional:
                    table.put(FailureMode("shear", face, sign), row, UNLIMITED)
                    table.put(FailureMode("unlinked", face, sign), row, UNLIMITED)
                    table.put(
                        FailureMode("truss", face, sign), row, float(truss.best.resistance) / 1e3, (1, 0, 0)
                    )

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        if mode.kind != "truss":
            what = "anchorage" if self.anchoring(x, mode) else "tension"
            steel = "bottom" if mode.face == "sagging" else "top"
            return f"Shear in the truss, limited by the {what} of the {steel} steel", "Eq 5.10.4"
        truss = self.truss(x, mode.face)
        assert truss
        crushed = truss.best.crushing.value < truss.best.links.value * (1 - 1e-6)
        return f"Shear in the truss{', limited by crushing' * bool(crushed)}", "5.10"

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        truss = self.truss(x, self._chord_face(x, mode.face), sheet)
        assert truss
        if mode.kind == "truss":
            return truss.best.resistance
        chord = self._chord(sheet, x, mode, truss)
        assert chord
        if failure:
            condition, title = self.member.condition_factor, "at failure"
            note = "Over the condition factor." if condition < 1 else ""
            force = sheet.given("5.10.3", f"Shear {title}", "V", failure[1] * 1e3 / condition, "N", note)
            moment = sheet.given("5.10.3", f"Moment {title}", "M", failure[0] * 1e6 / condition, "Nmm", note)
            if chord[1]:
                moved = moment + force * Term("e", chord[1])
                moment = sheet.step("Eq 5.10.4", "Moment at the face of the support", "M_s", moved, "Nmm")
            truss.tension(sheet, moment, force)
        note = "The factor is solved on straight lines just outside the curve of tension against shear."
        start = truss.chords()[TENSIONS.index(mode.kind)][0]
        return sheet.given(
            "5.10.3", "Shear at which the line that governs starts", "V_R", start * 1e3, "N", note
        )

    def is_steel_force(self, mode: FailureMode) -> bool:
        return mode.kind in TENSIONS

    def second_terms(self, sheet: Sheet, x: float, mode: FailureMode, second: Sequence[float]) -> list[Term]:
        return [
            sheet.given("Eq 5.10.4", "Tension for a unit of moment, 1 / z", "k_M", second[0], "1/m"),
            sheet.given("Eq 5.10.4", "Tension for a unit of shear, along that line", "k_V", second[1]),
            sheet.given(
                "Eq 5.10.4", "Force that the steel can carry, plus the line's offset", "F_0", second[2], "kN"
            ),
        ]
