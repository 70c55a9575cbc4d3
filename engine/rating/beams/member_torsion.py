"""Choose the model of torsion for a section, and find its rules at any place along a member."""

import math

from engine.bridge.deck import EndSupport
from engine.bridge.eurocode import NationalValues
from engine.cs455.moment import moment_resistance
from engine.cs455.section import Section
from engine.rating.beams.eurocode_torsion import EurocodeTorsion
from engine.rating.beams.rules import Rule
from engine.rating.beams.torsion import Torsion
from engine.rating.beams.truss import truss_of
from engine.rating.beams.twisted import Twisted, at_the_bearing, checks_torsion
from engine.rating.beams.webs import web_basis
from engine.rating.line_shear import LineShear
from engine.rating.sections import FACES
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
    def __init__(self, shear: LineShear, method: str, *, axial: bool = False, supported: bool = True) -> None:
        """A member across a deck is not `supported` by the deck's bearings."""
        self.shear, self.deck, self.method, self.axial, self.supported = (
            shear,
            shear.deck,
            method,
            axial,
            supported,
        )
        self._rules: dict[object, list[Rule]] = {}
        self._moments: dict[Section, float] = {}

    def _moment(self, section: Section) -> float:
        if section not in self._moments:
            self._moments[section] = float(moment_resistance(SILENT, section, self.deck.given.moment_method))
        return self._moments[section]

    def _end(self, x: float) -> tuple[float, float] | None:
        rule = self.shear.rule(x, "sagging", 1)
        ends = [each for each in rule.supports if each and self.shear.anchors(each, x, "sagging")]
        if not (ends and self.supported):
            return None
        if (builder := self.deck.zones.at(x).builder).given.tendons:
            # A tendon's own stress limit holds what its anchorage allows.
            return 1, math.inf
        anchoring = [each for each in ends if at_the_bearing(each.distance(x), builder)]
        return (
            min(float(self.shear.anchorage_factor(SILENT, rule.basis, each)) for each in ends),
            min((float(self.shear.anchorage_force(SILENT, each)) for each in anchoring), default=math.inf),
        )

    def edges(self) -> list[float]:
        """The faces of the end supports, where the anchorage has most to carry."""
        faces = [self.deck.front_face(each) for each in self.deck.ends if isinstance(each.given, EndSupport)]
        return [x for x in faces if self.deck.zones.at(x).builder.given.torsion]

    def rules(self, x: float) -> list[Rule]:
        """None where the section is not described for torsion."""
        zone = self.deck.zones.at(x)
        if not checks_torsion(zone.builder.given):
            return []
        sections = tuple(self.deck.section(x, face) for face in FACES)
        bases, end = tuple(self.shear.rule(x, face, 1).basis for face in FACES), self._end(x)
        key = (
            (sections, bases, end)
            if zone.builder.given.torsion or zone.builder.given.tendons
            else (zone, bases)
        )
        if key not in self._rules:
            if zone.builder.given.tendons:
                bases = tuple(web_basis(SILENT, zone.builder, each) for each in sections)
            place = Twisted(
                zone.builder, zone.damage, sections, bases, tuple(map(self._moment, sections)), end
            )
            model = torsion_model(place, self.method, self.deck.given.shear_method, self.deck.bridge.eurocode)
            self._rules[key] = model.rules(axial=self.axial)
        return self._rules[key]
