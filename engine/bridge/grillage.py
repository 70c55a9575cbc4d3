"""A whole deck, from which a grillage is generated.

A place is given along the deck, from its left end on a line parallel to the edges, and across it, from the
near edge. Supports, diaphragms and the ends of regions therefore follow the skew. Longitudinal members are
numbered from 1 at the near edge, and supports from 1 at the left end.
"""

import itertools
import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Part, Position, in_order, one_of
from engine.bridge.beams import Cells, ShearMethod, TorsionMethod
from engine.bridge.cover import Cover
from engine.bridge.deck import (
    BarRun,
    BearingWidth,
    Cantilevers,
    ClearSpans,
    EndSupport,
    FirstSpan,
    Hinges,
    InSpans,
    InternalSupport,
    Joints,
    JointSupports,
    PierWidth,
    Region,
    Span,
)
from engine.bridge.loads import Weight
from engine.bridge.movements import Movements
from engine.bridge.sections import MomentMethod

Across = Annotated[float, Field(ge=0, le=60)]
MemberNumbers = Annotated[tuple[Annotated[int, Field(ge=1, le=60)], ...], Field(max_length=60)]
Regions = Annotated[tuple[Region, ...], Field(min_length=1, max_length=100)]
Form = Literal["beam_and_slab", "solid_slab", "voided_slab", "infill"]
Stiffness = Literal["uncracked", "intermediate", "cracked"]


class Band(Part):
    """A part of the width, over the whole length."""

    from_m: Across = Field(title="From, across the deck")
    to_m: Across = Field(title="To, across the deck")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        in_order(self.from_m, self.to_m)
        return self


class Footway(Band):
    kind: Literal["footway", "verge"] = Field("footway", title="Kind", description="A verge has no crowd.")
    protected: bool = Field(False, title="A barrier keeps vehicles off it")


class EdgeCantilevers(Part):
    """From each edge of the deck to the outer beam's centre line, or to the side of a slab."""

    near_m: float = Field(0, ge=0, le=6, title="At the near edge")
    far_m: float = Field(0, ge=0, le=6, title="At the far edge")
    section: Name | None = Field(
        None, title="Section", description="A strip that spans across; else the transverse section."
    )


class Transverse(Part):
    """A strip of the slab, of any width, with the bars that run across the deck."""

    section: Name = Field(title="Section")
    bars_run: Literal["parallel_to_supports", "square_to_edges"] = Field(
        "parallel_to_supports", title="Direction of its bars"
    )


class OtherMembers(Part):
    """Longitudinal members that differ from the rest, such as edge beams."""

    members: MemberNumbers = Field(min_length=1, title="Members")
    regions: Regions = Field(title="Sections along them")
    end_supports: EndSupport | None = Field(None, title="End supports, if they differ")
    detailing: tuple[BarRun, ...] = Field((), max_length=100, title="Bar ends and laps")


class Diaphragm(Part):
    """It runs parallel to the supports, between the outer members. Its section includes the slab above it."""

    at_m: Position = Field(title="Position")
    section: Name = Field(title="Section")


class Bearings(Part):
    """A support with no entry has a rigid bearing under every beam, or a wall under the whole of a slab."""

    support: int = Field(ge=1, le=13, title="Support")
    members: MemberNumbers = Field(
        (), title="Under members", description="Leave it out for every beam, or the whole width of a slab."
    )
    stiffness_kn_mm: float | None = Field(
        None, ge=1, le=1e6, title="Vertical stiffness of each", description="Leave it out if they are rigid."
    )


class DeckLoad(Weight):
    """Unfactored. `self_weight` follows the sections, diaphragms included."""

    load_kn_m2: float | None = Field(None, ge=0, le=500, title="Area load")
    across_from_m: Across | None = Field(None, title="Across from, if not the near edge")
    across_to_m: Across | None = Field(None, title="Across to, if not the far edge")
    load_kn_m: float | None = Field(None, ge=0, le=1_000, title="Line load along the deck")
    load_kn: float | None = Field(None, ge=0, le=10_000, title="Point load")
    across_m: Across | None = Field(None, title="Position across, of a line or point load")
    at_m: Position | None = Field(None, title="Position along, of a point load")
    from_m: Position | None = Field(None, title="From, if not the left end")
    to_m: Position | None = Field(None, title="To, if not the right end")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        in_order(self.from_m, self.to_m)
        given = {key for key, value in self if value is not None} - {"type", "name"}
        if self.type == "self_weight":
            if given - {"unit_weight_kn_m3"}:
                raise ValueError("self_weight takes only unit_weight_kn_m3; use type: concrete for more")
            return self
        one_of(self, "load_kn_m2", "load_kn_m", "load_kn", "depth_mm")
        self.check_sizes()
        given -= {"made_of", "unit_weight_kn_m3"}
        key, needed, allowed = next(each for each in _LOAD_KEYS if each[0] in given)
        if missing := [each for each in needed if each not in given]:
            raise ValueError(f"{key} needs {' and '.join(missing)}")
        if extra := sorted(given - {key, *needed, *allowed}):
            raise ValueError(f"{extra[0]} does not go with {key}")
        if self.across_to_m is not None and self.across_to_m <= (self.across_from_m or 0):
            raise ValueError("across_to_m must be greater than across_from_m")
        return self


#: Each kind of load, the keys that it needs, and those that it may have.
_LOAD_KEYS: tuple[tuple[str, tuple[str, ...], tuple[str, ...]], ...] = (
    ("load_kn_m2", (), ("across_from_m", "across_to_m", "from_m", "to_m")),
    ("load_kn_m", ("across_m",), ("from_m", "to_m")),
    ("load_kn", ("across_m", "at_m"), ()),
    ("width_mm", ("depth_mm", "across_m"), ("from_m", "to_m")),
    ("depth_mm", (), ("across_from_m", "across_to_m", "from_m", "to_m")),
)


Plastic = Annotated[
    bool,
    Field(
        title="Rate bending by plastic analysis",
        description="For a plate. It needs technical approval (4.10).",
    ),
]


class Grillage(InSpans):
    analysis: Literal["grillage"]
    form: Form = Field(title="Form")
    as_plate: bool = Field(False, title="Analyse a solid slab as a plate")
    plastic: Plastic = False
    spans_m: tuple[Span, ...] = Field(
        min_length=1,
        max_length=12,
        title="Effective spans",
        description="Along the deck. Continuous, but for any joints.",
    )
    clear_spans_m: ClearSpans = ()
    bearing_width_mm: BearingWidth = None
    pier_width_mm: PierWidth = None
    joints_at_supports: Joints = ()
    hinges_m: Hinges = ()
    width_m: float = Field(ge=1, le=60, title="Overall width", description="Square to the edges.")
    skew_deg: float = Field(
        0, ge=-45, le=45, title="Skew", description="Positive if the far edge lies further to the right."
    )
    members: int = Field(
        ge=2, le=60, title="Longitudinal members", description="Beams, or the equal strips of a slab."
    )
    beam_spacings_m: tuple[Annotated[float, Field(ge=0.3, le=10)], ...] = Field(
        (), max_length=59, title="Spacings of the beams, if they differ"
    )
    edge_cantilevers: EdgeCantilevers = Field(EdgeCantilevers(), title="Edge cantilevers")
    carriageways: tuple[Band, ...] = Field((), max_length=2, title="Carriageways")
    footways: tuple[Footway, ...] = Field((), max_length=6, title="Footways and verges")
    regions: Regions = Field(
        title="Sections along the deck", description="One beam with its flange, or any width of a slab."
    )
    other_members: tuple[OtherMembers, ...] = Field((), max_length=30, title="Members that differ")
    transverse: Transverse = Field(title="Transverse section")
    cells: Cells | None = Field(None, title="Flanges and ribs of a voided slab")
    diaphragms: tuple[Diaphragm, ...] = Field((), max_length=40, title="Diaphragms")
    end_supports: EndSupport = Field(EndSupport(), title="End supports")
    right_support: EndSupport | None = Field(None, title="Right end support, if it differs")
    internal_supports: InternalSupport = Field(InternalSupport(), title="Internal supports")
    joint_supports: JointSupports = None
    first_span: FirstSpan = 1
    bearings: tuple[Bearings, ...] = Field((), max_length=100, title="Bearings")
    detailing: tuple[BarRun, ...] = Field((), max_length=100, title="Bar ends and laps")
    permanent_loads: tuple[DeckLoad, ...] = Field(min_length=1, max_length=50, title="Permanent loads")
    surfacing_mm: float = Field(
        0, ge=0, le=1_000, title="Depth of surfacing", description="Only to spread wheels; it adds no weight."
    )
    cover: Cover | None = Field(None, title="Cover of surfacing and fill")
    movements: Movements = ()
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")
    shear_method: ShearMethod = "additive"
    torsion_method: TorsionMethod = "cs455"
    torsionless: bool = Field(False, title="Torsionless analysis", description="CS 455 4.2.4.")
    longitudinal_stiffness: Stiffness = Field(
        "uncracked", title="Stiffness along the deck", description="CS 455 4.2.1 and 4.2.3."
    )
    transverse_stiffness: Stiffness | None = Field(
        None,
        title="Stiffness across the deck",
        description="Leave it out for uncracked, or for cracked and torsionless in a slab with no top steel.",
    )
    divisions: int = Field(12, ge=4, le=200, title="Least divisions of each span")
    condition_factor: float = Field(
        1, ge=0.1, le=1, title="Condition factor", description="1.0 where deterioration is modelled (2.12.1)."
    )

    redistribute: bool = Field(False, title="Redistribute moments from the internal supports (4.5)")

    @model_validator(mode="after")
    def _redistributes(self) -> Self:
        if self.redistribute and len(self.spans_m) == 1:
            raise ValueError("redistribute needs an internal support, and this deck has one span")
        if self.redistribute and self.hinges_m:
            raise ValueError("moments are not redistributed in a deck that has hinges")
        if self.redistribute and self.form != "beam_and_slab":
            raise ValueError(
                "on a grillage, moments are redistributed (CS 455 4.5) only in a beam_and_slab deck"
            )
        return self

    @property
    def cantilevers_m(self) -> Cantilevers:
        """A grillage ends at its end supports."""
        return Cantilevers()

    def length(self) -> float:
        return self.supports()[-1]

    def slope(self) -> float:
        """In plan, a place lies at x = along + slope × across, y = across."""
        return math.tan(math.radians(self.skew_deg))

    def body(self) -> tuple[float, float]:
        """Across the deck, what lies between the edge cantilevers."""
        return self.edge_cantilevers.near_m, round(self.width_m - self.edge_cantilevers.far_m, 9)

    def lines(self) -> list[float]:
        """Across the deck, the centre line of each longitudinal member."""
        start, end = self.body()
        if self.form != "beam_and_slab":
            return [round(start + (end - start) * (i + 0.5) / self.members, 9) for i in range(self.members)]
        spacings = self.beam_spacings_m or [(end - start) / (self.members - 1)] * (self.members - 1)
        return [round(y, 9) for y in itertools.accumulate(spacings, initial=start)]

    def member_name(self, number: int) -> str:
        return f"{'Beam' if self.form == 'beam_and_slab' else 'Strip'} {number}"

    def other(self, number: int) -> OtherMembers | None:
        return next((each for each in self.other_members if number in each.members), None)

    def regions_of(self, number: int) -> tuple[Region, ...]:
        return (self.other(number) or self).regions

    def haunches(self) -> list[Region]:
        """Those of any member."""
        regions = (each for number in range(1, self.members + 1) for each in self.regions_of(number))
        return [each for each in dict.fromkeys(regions) if each.to_section]

    def on_a_wall(self, support: int) -> bool:
        """Whether it is a slab that rests on something rigid across its whole width."""
        given = (each for each in self.bearings if each.support == support)
        return self.form != "beam_and_slab" and not any(
            each.members or each.stiffness_kn_mm for each in given
        )

    def has_separate_bearings(self) -> bool:
        return any(each.members for each in self.bearings)

    def bearings_at(self, support: int) -> dict[int, float | None]:
        """The members that have a bearing at a support, each with its stiffness in kN/mm if not rigid."""
        everyone = range(1, self.members + 1)
        given = [each for each in self.bearings if each.support == support] or [Bearings(support=support)]
        return {number: each.stiffness_kn_mm for each in given for number in each.members or everyone}
