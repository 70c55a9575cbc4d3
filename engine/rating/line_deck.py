"""A line beam's geometry and sections, ready to be asked about any position along it."""

import bisect
import itertools
from dataclasses import dataclass

from engine.bridge import Bridge
from engine.bridge.deck import EndSupport, InternalSupport, LineBeam
from engine.bridge.sections import Face
from engine.cs455.moment import moment_resistance
from engine.cs455.section import Section, effective_depth
from engine.cs455.shear import ShearBasis
from engine.errors import InputError, Problem
from engine.loading import LoadingSet, default_loading
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam
from engine.rating.anchorage import Anchorages
from engine.rating.materials import Materials, resolve_materials
from engine.rating.prestress.state import LinePrestress
from engine.rating.sections import FACES, SectionBuilder
from engine.rating.zones import Zone, Zones
from engine.record import SILENT, Sheet

#: The traffic search steps in proportion to the shortest span, so this bounds its work.
MAX_LENGTH_OVER_SHORTEST_SPAN = 60


@dataclass(frozen=True, eq=False)
class Support:
    x: float
    given: InternalSupport
    #: For an end support, 1 if its span lies to the right and -1 if to the left; else 0.
    inward: int
    cantilevered: bool

    def distance(self, x: float) -> float:
        """From the edge of the bearing, in mm."""
        return abs(x - self.x) * 1e3 - self.given.bearing_edge_mm


@dataclass(frozen=True)
class Member:
    """A span or a cantilever."""

    name: str
    start: float
    end: float
    left: Support | None
    right: Support | None

    def supports(self) -> list[Support]:
        return [each for each in (self.left, self.right) if each]


def _members(deck: LineBeam) -> list[Member]:
    xs, overhang = deck.supports(), deck.cantilevers_m
    supports = [
        Support(xs[0], deck.end_supports, 1, overhang.left > 0),
        *(Support(x, deck.internal_supports, 0, False) for x in xs[1:-1]),
        Support(xs[-1], deck.right_support or deck.end_supports, -1, overhang.right > 0),
    ]
    spans = [Member(f"Span {i}", a.x, b.x, a, b) for i, (a, b) in enumerate(itertools.pairwise(supports), 1)]
    before = [Member("Left cantilever", 0, xs[0], None, supports[0])] if overhang.left else []
    after = [Member("Right cantilever", xs[-1], deck.length(), supports[-1], None)] if overhang.right else []
    return before + spans + after


def _with_anchorages(bridge: Bridge, deck: LineBeam) -> LineBeam:
    """A prestressed end needs no anchorage for its bars; where none is known they have none."""
    if not any(bridge.sections[each.section].tendons for each in deck.regions):
        return deck
    regions, changes = sorted(deck.regions, key=lambda each: each.from_m), {}
    for key, x in (("end_supports", deck.supports()[0]), ("right_support", deck.supports()[-1] - 1e-6)):
        section = bridge.sections[[each for each in regions if each.from_m <= x][-1].section]
        end = changes[key] = getattr(deck, key) or deck.end_supports
        bottom = {each.name for each in section.bars if 2 * each.depth_mm >= section.shape.overall_depth()}
        if (
            section.tendons
            and end.anchorage_force_kn is None
            and not bottom & {e.bars for e in deck.detailing}
        ):
            changes[key] = end.model_copy(update={"anchorage_force_kn": 0})
    return deck.model_copy(update=changes)


def _scope_problems(deck: LineBeam) -> list[Problem]:
    problems = []
    if deck.length() > MAX_LENGTH_OVER_SHORTEST_SPAN * min(deck.spans_m):
        message = (
            f"the deck is over {MAX_LENGTH_OVER_SHORTEST_SPAN} times as long as its shortest span, which "
            "is the limit"
        )
        problems.append(Problem(message, ("deck", "spans_m")))
    for key in ("left", "right"):
        if 0 < getattr(deck.cantilevers_m, key) < 0.1:
            problems.append(Problem("expected 0, or at least 0.1 m", ("deck", "cantilevers_m", key)))
    for member in _members(deck):
        if (
            member.left
            and member.right
            and member.left.distance(member.end) <= member.right.given.bearing_edge_mm
        ):
            problems.append(
                Problem(
                    f"the bearings' edges meet within {member.name.lower()}; check bearing_edge_mm", ("deck",)
                )
            )
    return problems


class LineDeck:
    def __init__(
        self,
        bridge: Bridge,
        materials: Materials | None = None,
        loading: LoadingSet | None = None,
        *,
        like: "LineDeck | None" = None,
    ) -> None:
        """`loading` gives the weight that prestress acts against; else the default set does.

        `like` is a deck that differs only in its defects. What it has worked out for a section is used again.
        """
        if bridge.deck is None:
            raise InputError(
                "missing; a rating needs a deck (`spanrate check` works on sections alone)", ("deck",)
            )
        assert isinstance(bridge.deck, LineBeam)
        self.bridge, self.given = bridge, bridge.deck
        names = list(dict.fromkeys(region.section for region in self.given.regions))
        problems = _scope_problems(self.given)
        try:
            self.materials = materials or resolve_materials(bridge, names, dated=True)
        except InputError as error:
            problems += error.problems
        if problems:
            raise InputError(problems)
        self.length, self.members = self.given.length(), _members(_with_anchorages(bridge, self.given))
        #: The left and right end supports.
        self.ends = [*dict.fromkeys(s for member in self.members for s in member.supports() if s.inward)]
        self.builders: dict[str, SectionBuilder] = (
            like.builders
            if like
            else {name: SectionBuilder(name, bridge.sections[name], self.materials) for name in names}
        )
        self.zones = Zones(bridge, self.given, self.builders)
        self.anchorages = Anchorages(self.given, self.zones)
        self._starts = [member.start for member in self.members]
        self._sections: dict[object, Section] = like._sections if like else {}
        #: The shear basis of a section and its continuing steel; and a section's moment and tie resistances.
        self.bases: dict[tuple[Section, float], ShearBasis] = like.bases if like else {}
        self.resistances: dict[Section, tuple[float, float]] = like.resistances if like else {}
        #: By basis, the shear resistance away from supports.
        self.far_resistances: dict[ShearBasis, Floats] = like.far_resistances if like else {}
        self._limits: dict[float, tuple[Zone, dict[str, float]]] = {}
        self._depths: dict[Section, float] = like._depths if like else {}
        self.prestress: LinePrestress | None = None
        self._check_anchorage()
        if any(each.given.tendons for each in self.builders.values()):
            self.prestress = LinePrestress(self, loading or default_loading())
        if self.given.moment_method == "formula":
            self._check_formulae()

    def _check_formulae(self) -> None:
        for name, builder in self.builders.items():
            try:
                for face in () if builder.given.tendons else FACES:
                    moment_resistance(SILENT, builder.build(SILENT, face, builder.sound()), "formula")
            except InputError as error:
                raise InputError(f"for section {name}, {error}", ("deck", "moment_method")) from None

    def _check_anchorage(self) -> None:
        for support in self.ends:
            assert isinstance(support.given, EndSupport)
            names = self.zones.at(self.front_face(support)).builder.tension_names("sagging")
            if support.given.anchorage_force_kn is None and not names & self.anchorages.detailed:
                key = "right_support" if support.given is self.given.right_support else "end_supports"
                message = (
                    "missing; CS 455 5.6 needs it for shear near an end support, so give it, or the ends "
                    "of the bottom bars under detailing"
                )
                raise InputError(message, ("deck", key, "anchorage_force_kn"))

    def front_face(self, support: Support) -> float:
        return support.x + support.inward * (support.given.bearing_edge_mm / 1e3 + 1e-6)

    def beam(self) -> Beam:
        """Stiffness is that of the whole concrete section (4.2.1 (1))."""
        stiffness = [(zone.start, zone.rigidity) for zone in self.zones]
        return Beam(self.given.supports(), self.length, stiffness)

    def member_index(self, x: float) -> int:
        return max(bisect.bisect(self._starts, x) - 1, 0)

    def _clear_of_tips(self, x: float, zone: Zone) -> float:
        """Bars stop short of a free end, so within one depth of it their force is taken as at that depth."""
        depth, (left, right) = zone.builder.profile.depth / 1e3, self.ends
        return min(max(x, min(depth, left.x)), max(self.length - depth, right.x))

    def _built(self, zone: Zone, face: Face, limits: dict[str, float], *, idle: bool = False) -> Section:
        """Without its tendons or, if `idle`, with tendons of no area."""
        key = (zone.builder if zone.intact else zone, face, idle, *limits.items())
        if key not in self._sections:
            builder = zone.builder
            self._sections[key] = (
                builder.idle(face, zone.damage, limits)
                if idle
                else builder.build(SILENT, face, zone.damage, limits, tendons=False)
            )
        return self._sections[key]

    def _limits_at(self, x: float) -> tuple[Zone, dict[str, float]]:
        if x not in self._limits:
            zone = self.zones.at(x)
            self._limits[x] = zone, self.anchorages.limits(SILENT, zone, self._clear_of_tips(x, zone))
        return self._limits[x]

    def passive(self, x: float, face: Face, sheet: Sheet = SILENT, *, links: bool = True) -> Section:
        """The section without its tendons."""
        zone, limits = self._limits_at(x)
        if not sheet.keep:
            return self._built(zone, face, limits)
        section = zone.builder.build(sheet, face, zone.damage, limits, links=links, tendons=False)
        self.anchorages.limits(sheet, zone, self._clear_of_tips(x, zone), zone.builder.tension_names(face))
        return section

    def section(self, x: float, face: Face, sheet: Sheet = SILENT, *, links: bool = True) -> Section:
        if self.prestress and self.zones.at(x).builder.given.tendons:
            return self.prestress.sections.one(sheet, x, face, links=links)
        return self.passive(x, face, sheet, links=links)

    def sections(self, x: Floats, face: Face) -> list[Section]:
        if self.prestress:
            self.prestress.sections.prepare(x, face)
        return [self.section(each, face) for each in x.tolist()]

    def shear_section(self, x: float, face: Face) -> Section:
        """For the reinforced rules, and a whole piece. Tendons have no area, nor have bars that carry nothing."""
        zone, limits = self._limits_at(x)
        idle = {name: 0.0 for name, stress in limits.items() if stress <= 0}
        return self._built(zone, face, idle, idle=bool(zone.builder.given.tendons))

    def effective_depth(self, section: Section) -> float:
        if section not in self._depths:
            self._depths[section] = float(effective_depth(SILENT, section))
        return self._depths[section]
