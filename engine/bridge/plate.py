"""A solid slab of any plan, which is analysed as a plate.

x runs along the road and y across it. Angles turn from x towards y. A position along the deck is x, and one across
it is y. Supports are numbered from 1, with the line supports first.
"""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from engine.bridge.base import Line, Name, Part
from engine.bridge.cover import Cover
from engine.bridge.deck import EndSupport, InternalSupport
from engine.bridge.grillage import Band, DeckLoad, Footway, Plastic
from engine.bridge.outline import Point, crosses_itself, edges, signed_area
from engine.bridge.sections import MomentMethod

_SHORTEST_M = 0.1
PlanPoint = tuple[
    Annotated[float, Field(ge=-200, le=200, title="x")], Annotated[float, Field(ge=-60, le=60, title="y")]
]


def _simple(points: tuple[Point, ...]) -> tuple[Point, ...]:
    ring = points[:-1] if points[0] == points[-1] else points
    for start, end in edges(ring):
        if math.dist(start, end) < _SHORTEST_M:
            raise ValueError(f"its side from {start[0]:g}, {start[1]:g} is under {_SHORTEST_M:g} m long")
    if crosses_itself(ring) or abs(signed_area(ring)) < _SHORTEST_M**2:
        raise ValueError("it crosses or touches itself; list the corners in order round the edge")
    return points


Outline = Annotated[tuple[PlanPoint, ...], Field(min_length=3, max_length=60), AfterValidator(_simple)]


class _Straight(Part):
    from_m: PlanPoint = Field(title="From")
    to_m: PlanPoint = Field(title="To")

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if math.dist(self.from_m, self.to_m) < _SHORTEST_M:
            raise ValueError(f"its ends are under {_SHORTEST_M:g} m apart")
        return self


class LineSupport(_Straight):
    """A wall, or a row of bearings that are close together."""

    clamped: bool = Field(False, title="Stops the slab turning")
    held_down: bool = Field(False, title="Held down against uplift")
    stiffness_kn_mm_m: float | None = Field(
        None,
        ge=0.1,
        le=1e6,
        title="Vertical stiffness of each metre",
        description="Leave it out if it is rigid.",
    )


class PointSupport(Part):
    """A bearing or a column. It presses evenly on a square, and lets the slab turn."""

    at_m: PlanPoint = Field(title="Centre")
    size_mm: float = Field(ge=50, le=3_000, title="Side of the square")
    held_down: bool = Field(False, title="Held down against uplift")
    stiffness_kn_mm: float | None = Field(
        None, ge=1, le=1e6, title="Vertical stiffness", description="Leave it out if it is rigid."
    )


class SlabJoint(_Straight):
    """No moment crosses it, as beside a widening."""

    carries_shear: bool = Field(False, title="Dowels or a key carry shear across it")


class BarDirection(Part):
    section: Name = Field(
        title="Section", description="A strip of the slab, with the bars that run this way."
    )
    angle_deg: float = Field(ge=-180, le=180, title="Direction of its bars")


class Zone(Part):
    """Later zones override earlier ones. An edge beam is a zone that is deeper."""

    name: Line = Field("", title="Name")
    outline_m: Outline | None = Field(None, title="Outline", description="Leave it out for the whole slab.")
    reinforcement: tuple[BarDirection, ...] = Field(min_length=1, max_length=3, title="Reinforcement")


class Plate(Part):
    analysis: Literal["plate"]
    outline_m: Outline = Field(title="Outline", description="The corners, in order round the edge.")
    line_supports: tuple[LineSupport, ...] = Field((), max_length=30, title="Line supports")
    point_supports: tuple[PointSupport, ...] = Field((), max_length=60, title="Bearings and columns")
    joints: tuple[SlabJoint, ...] = Field((), max_length=10, title="Joints")
    zones: tuple[Zone, ...] = Field(min_length=1, max_length=30, title="Zones")
    end_supports: EndSupport = Field(EndSupport(), title="Supports at an edge")
    internal_supports: InternalSupport = Field(InternalSupport(), title="Supports that the slab runs over")
    carriageways: tuple[Band, ...] = Field((), max_length=2, title="Carriageways")
    footways: tuple[Footway, ...] = Field((), max_length=6, title="Footways and verges")
    permanent_loads: tuple[DeckLoad, ...] = Field(min_length=1, max_length=50, title="Permanent loads")
    surfacing_mm: float = Field(
        0, ge=0, le=1_000, title="Depth of surfacing", description="Only to spread wheels; it adds no weight."
    )
    cover: Cover | None = Field(None, title="Cover of surfacing and fill")
    poisson: float = Field(0.2, ge=0, le=0.45, title="Poisson's ratio")
    mesh_mm: float | None = Field(
        None, ge=20, le=2_000, title="Side of an element", description="Leave it out to have it chosen."
    )
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")
    condition_factor: float = Field(
        1, ge=0.1, le=1, title="Condition factor", description="1.0 where deterioration is modelled (2.12.1)."
    )
    plastic: Plastic = False

    #: What other decks may choose, and a plate may not.
    shear_method: ClassVar[str] = "additive"
    redistribute: ClassVar[bool] = False
    hinges_m: ClassVar[tuple[float, ...]] = ()
    joints_at_supports: ClassVar[tuple[int, ...]] = ()

    def supports(self) -> list[float]:
        """The position along it of the middle of each."""
        middles = ((each.from_m[0] + each.to_m[0]) / 2 for each in self.line_supports)
        return [*middles, *(each.at_m[0] for each in self.point_supports)]

    def sections(self) -> list[str]:
        return [*dict.fromkeys(each.section for zone in self.zones for each in zone.reinforcement)]

    def zone_name(self, number: int) -> str:
        return self.zones[number - 1].name or ("Slab" if len(self.zones) == 1 else f"Zone {number}")

    def extent(self) -> float:
        """Along the road."""
        return self.length() - min(x for x, _ in self.outline_m)

    def length(self) -> float:
        """The greatest position along it."""
        return max(x for x, _ in self.outline_m)
