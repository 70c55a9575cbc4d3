"""The line beam: spans, where each section lies, supports, detailing and permanent loads.

Every position is measured from the left end of the deck, which is the tip of a left cantilever if there is one.
"""

import itertools
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Protocol, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part, Position, in_order, one_of
from engine.bridge.beams import ShearMethod
from engine.bridge.cover import Cover
from engine.bridge.loads import Weight
from engine.bridge.movements import Movements
from engine.bridge.raw import attempt
from engine.bridge.sections import AnchorageForce, Bend, MomentMethod, Section

Span = Annotated[float, Field(ge=1, le=100)]
BearingEdge = Annotated[float, Field(ge=0, le=3_000)]
ClearSpans = Annotated[
    tuple[Annotated[float, Field(ge=0.3, le=100)], ...],
    Field(
        max_length=12, title="Clear spans", description="Between the faces of the supports, along the deck."
    ),
]
BearingWidth = Annotated[
    float | None,
    Field(
        ge=25,
        le=6_000,
        title="Bearing width",
        description="How far each end sits directly on its support. On flexible bearings, give effective spans.",
    ),
]
PierWidth = Annotated[
    float | None,
    Field(ge=50, le=6_000, title="Width of the piers", description="Where the deck is continuous over them."),
]


class Stretch(Part):
    from_m: Position = Field(title="From")
    to_m: Position = Field(title="To")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        in_order(self.from_m, self.to_m)
        return self


class Region(Stretch):
    section: Name = Field(title="Section")
    to_section: Name | None = Field(
        None,
        title="Changing to",
        description="For a haunch. The shape and the depths of the bars vary; the steel is the same in both.",
    )
    curve: Literal["straight", "parabolic"] = Field(
        "straight", title="Shape of the haunch", description="A parabola is level at its shallower end."
    )

    @model_validator(mode="after")
    def _haunched(self) -> Self:
        if self.curve != "straight" and not self.to_section:
            raise ValueError("curve is for a haunch; give to_section")
        return self

    def section_names(self) -> tuple[str, str]:
        """At its start and at its end."""
        return self.section, self.to_section or self.section


def section_names(regions: Iterable[Region]) -> list[str]:
    return [*dict.fromkeys(name for each in regions for name in each.section_names())]


def breadth_of(regions: Iterable[Region], sections: Mapping[str, Section]) -> float:
    """In m, where it is greatest."""
    return max(sections[each].shape.overall_width() for each in section_names(regions)) / 1e3


Hinges = Annotated[
    tuple[Position, ...],
    Field(
        max_length=11,
        title="Hinges",
        description="Where the deck carries shear but no moment, as at the half joints of a suspended span.",
    ),
]


Joints = Annotated[
    tuple[Annotated[int, Field(ge=1, le=13)], ...],
    Field(
        max_length=11,
        title="Joints at supports",
        description="The supports over which the deck is not continuous, from 1 at the left end. "
        "Three simply supported spans have 2 and 3.",
    ),
]
FirstSpan = Annotated[
    int, Field(ge=1, le=200, title="Number of the first span", description="It only names the spans.")
]
#: How far the steel of one span may run past its bearing at a joint, in m.
MAX_PAST_A_JOINT_M = 1.0


class Cantilevers(Part):
    left: float = Field(0, ge=0, le=30, title="Left cantilever")
    right: float = Field(0, ge=0, le=30, title="Right cantilever")


class InternalSupport(Part):
    bearing_edge_mm: BearingEdge = Field(
        0,
        title="Centre line to the edge of the bearing",
        description="To the edge of a rigid bearing or the face of the support; 0 for a flexible bearing.",
    )


class EndSupport(InternalSupport):
    anchorage_force_kn: AnchorageForce | None = Field(
        None,
        title="Anchorage force",
        description="F_ub of the bottom bars at the support's front face (5.6). Leave it out to have it "
        "calculated from the detailing.",
    )
    held_down: bool = Field(False, title="Held down against uplift")

    def limited(self, usual: "EndSupport", other: "EndSupport | None") -> Self:
        """Members with end supports of their own are still no better off where the deck's `other` is worse."""
        worse = {
            key: value
            for key, value in other or ()
            if value is not None and value < (getattr(usual, key) or 0)
        }
        return self.model_copy(
            update={key: min(value, getattr(self, key)) for key, value in worse.items() if getattr(self, key)}
        )


JointSupports = Annotated[EndSupport | None, Field(title="Ends of the spans at the joints, if they differ")]


class _Spans(Protocol):
    @property
    def spans_m(self) -> tuple[float, ...]: ...
    @property
    def cantilevers_m(self) -> Cantilevers: ...
    @property
    def joints_at_supports(self) -> tuple[int, ...]: ...
    def supports(self) -> list[float]: ...


class InSpans(Part):
    """A deck that runs over a row of supports."""

    def supports(self: _Spans) -> list[float]:
        """The position of each support, in m."""
        return [round(x, 9) for x in itertools.accumulate(self.spans_m, initial=self.cantilevers_m.left)]

    def joints(self: _Spans) -> tuple[float, ...]:
        """The position of each, in m."""
        internal = enumerate(self.supports()[1:-1], 2)
        return tuple(x for number, x in internal if number in self.joints_at_supports)


class Lap(Stretch):
    """A lap in tension (9.4). Each condition of Table 9.4 is taken to apply unless it is ruled out."""

    smaller_diameter_mm: Diameter | None = Field(None, title="Diameter of the other bar, if smaller")
    low_top_cover: bool = Field(True, title="Cover from the top as cast is under twice the bar size")
    close_laps: bool = Field(True, title="The next lap is under 150 mm away")
    low_corner_cover: bool = Field(True, title="A corner bar's cover is under twice the bar size")


class BarRun(Part):
    """Where the bars of one layer really begin and end, so that bond limits their stress (section 9)."""

    bars: Name = Field(title="Bars")
    from_m: float = Field(
        ge=-5, le=2_000, title="Straight from", description="Negative if they run past the first support."
    )
    to_m: Position = Field(title="Straight to")
    start_bend: Bend | None = Field(None, title="Hook or bend at the start")
    end_bend: Bend | None = Field(None, title="Hook or bend at the end")
    laps: tuple[Lap, ...] = Field((), max_length=40, title="Laps")
    past_face_mm: float | None = Field(
        None,
        ge=0,
        le=5_000,
        title="Straight length past the face of each support",
        description="For bars that run from end to end.",
    )
    bend: Bend | None = Field(None, title="Hook or bend at both ends")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        in_order(self.from_m, self.to_m)
        if self.bend:
            raise ValueError(
                "bend goes with past_face_mm; with from_m and to_m, give start_bend and end_bend"
            )
        if any(lap.from_m < self.from_m or lap.to_m > self.to_m for lap in self.laps):
            raise ValueError("every lap must lie between the bars' from_m and to_m")
        return self


class PermanentLoad(Weight):
    """Unfactored. `self_weight` follows the sections; `concrete` is other structure, such as a diaphragm."""

    load_kn_m: float | None = Field(None, ge=0, le=1_000, title="Line load")
    from_m: Position | None = Field(None, title="From, if not the left end")
    to_m: Position | None = Field(None, title="To, if not the right end")
    load_kn: float | None = Field(None, ge=0, le=10_000, title="Point load")
    at_m: Position | None = Field(None, title="Position of the point load")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        in_order(self.from_m, self.to_m)
        extent = self.from_m is not None or self.to_m is not None
        if self.type == "self_weight":
            if {key for key, value in self if value is not None} - {"type", "name", "unit_weight_kn_m3"}:
                raise ValueError("self_weight takes only unit_weight_kn_m3; use type: concrete for more")
            return self
        one_of(self, "load_kn_m", "load_kn", "depth_mm")
        self.check_sizes()
        if (self.load_kn is None) != (self.at_m is None) or (self.load_kn is not None and extent):
            raise ValueError("load_kn goes with at_m, and load_kn_m with from_m and to_m")
        return self


class LineBeam(InSpans):
    analysis: Literal["line_beam"]
    spans_m: tuple[Span, ...] = Field(
        min_length=1, max_length=12, title="Effective spans", description="Continuous, but for any joints."
    )
    clear_spans_m: ClearSpans = ()
    bearing_width_mm: BearingWidth = None
    pier_width_mm: PierWidth = None
    joints_at_supports: Joints = ()
    cantilevers_m: Cantilevers = Field(Cantilevers(), title="Cantilevers beyond the end supports")
    hinges_m: Hinges = ()
    lane_share: float = Field(
        default_factory=float,
        ge=0.05,
        le=6,
        title="Lane share",
        description="The part of one lane's traffic on this member, or of a footbridge's service vehicle.",
    )
    carriageway_width_m: float | None = Field(
        None,
        ge=1,
        le=60,
        title="Width of the carriageway",
        description="Kerb to kerb. The lane share of a strip, or of an inner beam, is derived from it.",
    )
    beam_spacing_m: float | None = Field(
        None,
        ge=0.2,
        le=30,
        title="Spacing of the beams",
        description="Between centres. It is the width of deck whose traffic and surfacing the beam carries.",
    )
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")
    shear_method: ShearMethod = "additive"
    regions: tuple[Region, ...] = Field(min_length=1, max_length=100, title="Sections along the deck")
    end_supports: EndSupport = Field(EndSupport(), title="End supports")
    right_support: EndSupport | None = Field(None, title="Right end support, if it differs")
    internal_supports: InternalSupport = Field(InternalSupport(), title="Internal supports")
    joint_supports: JointSupports = None
    first_span: FirstSpan = 1
    detailing: tuple[BarRun, ...] = Field((), max_length=100, title="Bar ends and laps")
    permanent_loads: tuple[PermanentLoad, ...] = Field(min_length=1, max_length=50, title="Permanent loads")
    cover: Cover | None = Field(None, title="Cover of surfacing and fill")
    movements: Movements = ()
    condition_factor: float = Field(
        1, ge=0.1, le=1, title="Condition factor", description="1.0 where deterioration is modelled (2.12.1)."
    )

    footway_width_m: float = Field(0, ge=0, le=30, title="Width of footway that the member carries")
    remaining_width_m: float = Field(
        0,
        ge=0,
        le=30,
        title="Width of remaining carriageway that it carries",
        description="Outside the lanes.",
    )
    special_share: float | None = Field(
        None,
        ge=0.05,
        le=1,
        title="Share of a special vehicle",
        description="Else twice the lane share, up to 1.",
    )
    other_lanes_share: float | None = Field(
        None,
        ge=0,
        le=6,
        title="Share of the traffic beside a special vehicle",
        description="In lanes. Else what is left of the lane share after the vehicle's own.",
    )
    bearing_breadth_mm: float = Field(
        0,
        ge=0,
        le=3_000,
        title="Breadth of the internal bearings",
        description="Along the span. It reduces the peak of hogging (4.15.2); 0 if they restrain rotation.",
    )
    redistribute: bool = Field(False, title="Redistribute moments from the internal supports (4.5)")

    @model_validator(mode="after")
    def _continuous(self) -> Self:
        for key in ("redistribute", "bearing_breadth_mm"):
            if getattr(self, key) and len(self.spans_m) == 1:
                raise ValueError(f"{key} needs an internal support, and this deck has one span")
        if self.lane_share and self.carriageway_width_m:
            raise ValueError("carriageway_width_m gives lane_share already; leave one of them out")
        if self.redistribute and self.hinges_m:
            raise ValueError("moments are not redistributed in a deck that has hinges")
        if self.bearing_breadth_mm > 500 * min(self.spans_m):
            raise ValueError("bearing_breadth_mm is over half of the shortest span")
        return self

    def carried_width(self, sections: Mapping[str, Section]) -> float:
        """Of deck, in m."""
        return max(self.beam_spacing_m or 0, breadth_of(self.regions, sections))

    def shows_its_breadth(self, sections: Mapping[str, Section]) -> bool:
        """Whether the breadth of deck that it carries is known. A beam's section does not show it."""
        return bool(self.beam_spacing_m) or self.is_a_slab(sections)

    def is_a_slab(self, sections: Mapping[str, Section]) -> bool:
        return all(sections[each].member == "slab" for each in section_names(self.regions))

    def length(self) -> float:
        return round(self.supports()[-1] + self.cantilevers_m.right, 9)


def supports_of(deck: dict[str, Any]) -> LineBeam | None:
    """A deck that may be partly wrong, as far as its supports, joints and length. None if those are wrong."""
    sound: dict[str, Any] = {
        "spans_m": attempt(tuple[Span, ...], deck.get("spans_m")),
        "joints_at_supports": attempt(Joints, deck.get("joints_at_supports")) or (),
        "cantilevers_m": attempt(Cantilevers, deck.get("cantilevers_m", {})),
    }
    return LineBeam.model_construct(**sound) if sound["spans_m"] and sound["cantilevers_m"] else None


def joint_places(deck: dict[str, Any]) -> tuple[float, ...]:
    return sound.joints() if (sound := supports_of(deck)) else ()
