"""A member's concrete and bars, ready to be asked about any position along it."""

from __future__ import annotations

import bisect
import functools
import itertools
import math
from collections.abc import Callable, Mapping

import numpy as np

from engine.bridge import Bridge
from engine.bridge import sections as given
from engine.bridge.deck import EndSupport, section_names
from engine.bridge.deterioration import Deterioration
from engine.bridge.sections import Face
from engine.cs455.moment import moment_resistance
from engine.cs455.section import Section, effective_depth
from engine.cs455.shear import ShearBasis
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam
from engine.members.anchorage import Anchorages
from engine.members.haunches import Haunch
from engine.members.layout import Layout, Span, Support
from engine.members.materials import Materials
from engine.members.sections import FACES, SectionBuilder
from engine.members.zones import Zone, Zones, distinct
from engine.record import SILENT, Sheet, Term


def overall_width(section: given.Section) -> float:
    """In m."""
    return float(np.ptp([x for x, _ in section.shape.outline()])) / 1e3


class ReinforcedMember:
    def __init__(
        self,
        bridge: Bridge,
        layout: Layout,
        materials: Materials,
        loading: LoadingSet,
        defects: Mapping[int, Deterioration],
        sections: Mapping[str, given.Section] | None = None,
    ) -> None:
        """`defects` are by their index in the file. `loading` gives the weight that prestress acts against."""
        self.bridge, self.layout, self.materials, self.loading = bridge, layout, materials, loading
        self.spans, self.ends, self.length = layout.spans, layout.ends, layout.spans[-1].end
        self.condition_factor, self.moment_method = (
            layout.deck.condition_factor,
            layout.deck.moment_method,
        )
        self.shear_method = "additive" if layout.across else layout.deck.shear_method
        self.builders = {
            name: SectionBuilder(name, (sections or bridge.sections)[name], materials)
            for name in section_names(layout.regions)
        }
        self.haunches = {
            each: Haunch(each, self.builders[each.section], self.builders[each.to_section])
            for each in layout.regions
            if each.to_section
        }
        self._starts = [span.start for span in self.spans]
        self._widths = {name: overall_width(each.given) for name, each in self.builders.items()}
        # What is kept by section holds whatever the defects, so `with_defects` shares it.
        self.built: dict[object, Section] = {}
        self._depths: dict[Section, float] = {}
        self._capacities: dict[Section, tuple[float, float]] = {}
        #: The shear basis of a section and its continuing steel.
        self.bases: dict[tuple[Section, float], ShearBasis] = {}
        #: By basis, the shear resistance away from supports.
        self.far_resistances: dict[ShearBasis, Floats] = {}
        self._damage(defects)
        if self.moment_method == "formula":
            self._check_formulae()

    def _damage(self, defects: Mapping[int, Deterioration]) -> None:
        self.defects = defects
        self.zones = Zones(self.layout.regions, self.length, defects, self.builders, self.haunches)
        self.anchorages = Anchorages(self.layout, self.zones)
        #: Between these positions the steel that is present does not change.
        self.steps = distinct(self.anchorages.edges(), self.length, self.zones.edges)
        self._limits: dict[float, tuple[Zone, dict[str, float]]] = {}
        self._check_anchorage()

    def _check_formulae(self) -> None:
        for name, builder in self.builders.items():
            try:
                for face in () if builder.given.tendons else FACES:
                    moment_resistance(SILENT, builder.build(SILENT, face, builder.sound()), "formula")
            except InputError as error:
                raise InputError(f"for section {name}, {error}", ("deck", "moment_method")) from None

    def _check_anchorage(self) -> None:
        for support in self.ends:
            names = self.builder(self.front_face(support)).tension_names("sagging")
            unknown = isinstance(support.given, EndSupport) and support.given.anchorage_force_kn is None
            if unknown and not names & self.anchorages.detailed:
                message = (
                    "missing; CS 455 5.6 needs it for shear near an end support, so give it, or the ends "
                    "of the bottom bars under detailing"
                )
                raise InputError(message, (*support.path, "anchorage_force_kn"))

    def builder(self, x: float) -> SectionBuilder:
        return self.zones.at(x).builder_at(x)

    def width(self, x: float) -> float:
        """Of the section as it was described, in m."""
        return self._widths[self.builder(x).name]

    def moment_of_each_metre(self, x: float, moment: Term) -> Term:
        """A section's resistance as a slab's, in kNm/m, with the condition factor."""
        return Term("F_c", self.condition_factor) * moment / Term("b", self.width(x) * 1e3) / 1000

    def span_at(self, x: float) -> Span:
        return self.spans[self.span_index(x)]

    def supports(self) -> list[Support]:
        return [*dict.fromkeys(each for span in self.spans for each in span.supports())]

    @functools.cached_property
    def reach_of_a_defect(self) -> float:
        """In m: a loss of steel changes the shear resistance as far as 3d from the edge of a bearing."""
        edge = max((each.given.bearing_edge_mm for each in self.supports()), default=0)
        return (3 * max(each.profile.depth for each in self.builders.values()) + edge) / 1e3

    def weakest(self, start: float, end: float, resistance: Callable[[float], float]) -> tuple[float, float]:
        """The least of a resistance between two positions, with the condition factor, and where it is."""
        cuts = [start, *(x for x in self.steps if start + 1e-3 < x < end - 1e-3), end]
        places = [x for a, b in itertools.pairwise(cuts) for x in (a + 1e-3, b - 1e-3)]
        value, x = min((resistance(x), x) for x in places)
        return self.condition_factor * value, x

    def front_face(self, support: Support) -> float:
        return support.x + support.inward * (support.given.bearing_edge_mm / 1e3 + 1e-6)

    def beam(self) -> Beam:
        """Stiffness is that of the whole concrete section (4.2.1 (1))."""
        stiffness = [(each.start, each.rigidity) for zone in self.zones for each in zone.slices()]
        hinges, taper = (*self.layout.hinges, *self.layout.joints), self.taper if self.haunches else None
        return Beam(self.layout.supports, self.length, stiffness, hinges, taper)

    def taper(self, x: Floats) -> Floats:
        """k in 1/m, such that a haunch leaves its web with a shear of V − kM (5.4.1)."""
        found = np.zeros(np.shape(x))
        for region, haunch in self.haunches.items():
            within = (region.from_m <= x) & (x <= region.to_m)
            found[within] = haunch.taper(x[within])
        return found

    def span_index(self, x: float) -> int:
        return max(bisect.bisect(self._starts, x) - 1, 0)

    def _clear_of_tips(self, x: float, zone: Zone) -> float:
        """Bars stop short of a free end or a hinge, so within one depth of it their force is taken as at that depth."""
        depth, (left, right) = zone.builder.profile.depth / 1e3, self.ends
        for hinge in (each for each in self.layout.hinges if abs(x - each) < depth):
            return hinge + math.copysign(depth, x - hinge)
        return min(max(x, min(depth, left.x)), max(self.length - depth, right.x))

    def _built(self, x: float, face: Face, limits: dict[str, float], *, idle: bool = False) -> Section:
        """Without its tendons or, if `idle`, with tendons of no area."""
        zone = self._limits_at(x)[0]
        builder = zone.builder_at(x)
        key = (builder, None if zone.intact else zone, face, idle, *limits.items())
        if key not in self.built:
            self.built[key] = (
                builder.idle(face, zone.damage, limits)
                if idle
                else builder.build(SILENT, face, zone.damage, limits, tendons=False)
            )
        return self.built[key]

    def _limits_at(self, x: float) -> tuple[Zone, dict[str, float]]:
        if x not in self._limits:
            zone = self.zones.at(x)
            self._limits[x] = zone, self.anchorages.limits(SILENT, zone, self._clear_of_tips(x, zone))
        return self._limits[x]

    def passive(self, x: float, face: Face, sheet: Sheet = SILENT, *, links: bool = True) -> Section:
        """The section without its tendons."""
        zone, limits = self._limits_at(x)
        if not sheet.keep:
            return self._built(x, face, limits)
        section = zone.builder_at(x).build(sheet, face, zone.damage, limits, links=links, tendons=False)
        self.anchorages.limits(sheet, zone, self._clear_of_tips(x, zone), zone.builder.tension_names(face))
        return section

    def shear_section(self, x: float, face: Face) -> Section:
        """For the reinforced rules, and a whole piece. Tendons have no area, nor have bars that carry nothing."""
        zone, limits = self._limits_at(x)
        idle = {name: 0.0 for name, stress in limits.items() if stress <= 0}
        return self._built(x, face, idle, idle=bool(zone.builder.given.tendons))

    def effective_depth(self, section: Section) -> float:
        if section not in self._depths:
            self._depths[section] = float(effective_depth(SILENT, section))
        return self._depths[section]
