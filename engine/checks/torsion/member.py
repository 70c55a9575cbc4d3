"""Choose the model of torsion for a section, and find its checks at any place along a member."""

import math

from engine.bridge.deck import EndSupport
from engine.bridge.eurocode import NationalValues
from engine.checks.combined import CombinedCheck
from engine.checks.shear_rules import ShearRules
from engine.checks.torsion.cs455 import Torsion
from engine.checks.torsion.eurocode import EurocodeTorsion
from engine.checks.torsion.twisted import Twisted, at_the_bearing, checks_torsion
from engine.checks.truss import truss_of
from engine.members.sections import FACES
from engine.members.webs import web_basis
from engine.record import SILENT


def torsion_model(
    place: Twisted, torsion_method: str, shear_method: str, national: NationalValues
) -> Torsion | EurocodeTorsion:
    """The Eurocode's needs effective closed links, and is not taken to cover prestress."""
    given = place.builder.given
    if torsion_method == "eurocode" and not given.tendons and (closed := place.closed_links(SILENT)):
        return EurocodeTorsion(place, closed, national)
    if shear_method == "additive" or given.tendons or not given.links:
        return Torsion(place, [])
    trusses = (truss_of(SILENT, each, given.links.name, national) for each in place.reinforced_bases())
    return Torsion(place, [each for each in trusses if each])


class MemberTorsion:
    def __init__(self, rules: ShearRules, method: str, *, axial: bool = False) -> None:
        self.rules, self.member, self.method, self.axial = rules, rules.member, method, axial
        self._checks: dict[object, list[CombinedCheck]] = {}

    def _end(self, x: float) -> tuple[float, float] | None:
        rule = self.rules.rule(x, "sagging", 1)
        ends = [each for each in rule.supports if each and self.rules.anchors(each, x, "sagging")]
        if not ends:
            return None
        if (builder := self.member.builder(x)).given.tendons:
            # A tendon's own stress limit holds what its anchorage allows.
            return 1, math.inf
        anchoring = [each for each in ends if at_the_bearing(each.distance(x), builder)]
        return (
            min(float(self.rules.anchorage_factor(SILENT, rule.basis, each)) for each in ends),
            min((float(self.rules.anchorage_force(SILENT, each)) for each in anchoring), default=math.inf),
        )

    def edges(self) -> list[float]:
        """The faces of the end supports, where the anchorage has most to carry."""
        faces = [
            self.member.front_face(each) for each in self.member.ends if isinstance(each.given, EndSupport)
        ]
        return [x for x in faces if self.member.builder(x).given.torsion]

    def checks(self, x: float) -> list[CombinedCheck]:
        """None where the section is not described for torsion."""
        zone = self.member.zones.at(x)
        if not checks_torsion(zone.builder.given):
            return []
        sections = tuple(self.member.section(x, face) for face in FACES)
        bases, end = tuple(self.rules.rule(x, face, 1).basis for face in FACES), self._end(x)
        key = (
            (sections, bases, end)
            if zone.builder.given.torsion or zone.builder.given.tendons
            else (zone, bases)
        )
        if key not in self._checks:
            if zone.builder.given.tendons:
                bases = tuple(web_basis(SILENT, zone.builder, each) for each in sections)
            place = Twisted(
                zone.builder_at(x),
                zone.damage,
                sections,
                bases,
                tuple(1e6 * self.member.moment_resistance(x, face) for face in FACES),
                end,
            )
            model = torsion_model(place, self.method, self.member.shear_method, self.member.bridge.eurocode)
            self._checks[key] = model.checks(axial=self.axial)
        return [each.on(self.member, x) for each in self._checks[key]]
