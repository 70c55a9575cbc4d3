"""Punching of a solid slab (CS 455 6.11), under wheels or at columns. x is along the span, and y across it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part, Size, one_of
from engine.bridge.elements.base import Deteriorating, ElementLoads, Offset

Clearance = Annotated[float, Field(ge=0, le=30_000)]


class _Patch(Part):
    size_x_mm: Size | None = Field(None, title="Size along x")
    size_y_mm: Size | None = Field(None, title="Size along y")
    diameter_mm: Size | None = Field(None, title="Diameter")

    @model_validator(mode="after")
    def _shaped(self) -> Self:
        one_of(self, "size_x_mm", "diameter_mm")
        if (self.size_x_mm is None) != (self.size_y_mm is None):
            raise ValueError("a rectangle needs size_x_mm and size_y_mm, and a circle takes neither")
        return self

    def sizes(self) -> tuple[float, float]:
        return self.size_x_mm or self.diameter_mm or 0, self.size_y_mm or self.diameter_mm or 0


class WheelOpening(_Patch):
    """A gully or a cover that a wheel can stand beside."""


class SlabOpening(_Patch):
    x_mm: Offset = Field(title="Centre, x")
    y_mm: Offset = Field(title="Centre, y")


class PunchedArea(_Patch):
    name: Name = Field(title="Name")
    x_mm: Offset = Field(0, title="Centre, x")
    y_mm: Offset = Field(0, title="Centre, y")
    loads: ElementLoads = Field(title="Loads")


class SlabLines(Part):
    """Lines parallel to the axes, each given by its coordinate."""

    least_x_mm: Offset | None = Field(None, title="At the least x")
    greatest_x_mm: Offset | None = Field(None, title="At the greatest x")
    least_y_mm: Offset | None = Field(None, title="At the least y")
    greatest_y_mm: Offset | None = Field(None, title="At the greatest y")


class ShearRing(Part):
    distance_mm: float = Field(gt=0, le=5_000, title="Distance from the loaded area")
    legs: int = Field(ge=1, le=500, title="Legs")


class ShearRings(Part):
    """Anchored shear reinforcement around each loaded area. The sections' own links then do not count."""

    steel: Name = Field(title="Steel")
    diameter_mm: Diameter = Field(title="Diameter")
    angle_deg: float = Field(90, ge=10, le=90, title="Angle to the slab")
    section_loss_pct: float = Field(0, ge=0, le=100, title="Section loss")
    rings: tuple[ShearRing, ...] = Field(min_length=1, max_length=12, title="Rings")


class _Punching(Deteriorating):
    section: Name = Field(
        title="Section with the bars along x", description="A rectangular strip of the slab."
    )
    cross_section: Name = Field(title="Section with the bars along y")
    tension_face: Literal["bottom", "top", "either"] = Field(
        title="Face in tension",
        description="The bottom under a wheel in a span; the top over a column or on a cantilever.",
    )
    part_of_deck: bool = Field(
        True,
        title="The slab is part of the deck",
        description="The deck's worst deterioration and its condition factor then apply here too.",
    )


class WheelPunching(_Punching):
    """The wheels of every vehicle that is rated, singly and in groups."""

    type: Literal["wheel_punching"]
    surfacing_mm: float = Field(
        ge=0, le=3_000, title="Thickness of surfacing", description="It spreads each wheel, and has weight."
    )
    other_load_kn_m2: float = Field(0, ge=0, le=200, title="Other superimposed load")
    free_edges: Literal["none", "side", "end", "corner"] = Field(
        title="Unsupported edges that a wheel can approach",
        description="A side runs along the span, and an end across it. A corner has both.",
    )
    side_clearance_mm: Clearance = Field(0, title="Least distance from a tyre to the side")
    end_clearance_mm: Clearance = Field(0, title="Least distance from a tyre to the end")
    panel_x_mm: Size | None = Field(
        None, title="Distance between supports, along x", description="Wheels farther apart form no group."
    )
    panel_y_mm: Size | None = Field(None, title="Distance between supports, along y")
    opening: WheelOpening | None = Field(None, title="Opening that a wheel can stand beside")


class ColumnPunching(_Punching):
    """Columns, bearings or other concentrated loads, singly and in groups."""

    type: Literal["column_punching"]
    areas: tuple[PunchedArea, ...] = Field(min_length=1, max_length=8, title="Loaded areas")
    edges: SlabLines = Field(SlabLines(), title="Unsupported edges")
    supports: SlabLines = Field(
        SlabLines(),
        title="Faces of supports",
        description="Walls or webs that hold the slab against the load.",
    )
    openings: tuple[SlabOpening, ...] = Field((), max_length=12, title="Openings")
    shear_rings: ShearRings | None = Field(None, title="Rings of shear reinforcement")
    moment_factor: float = Field(
        1,
        ge=1,
        le=3,
        title="Factor on the load for moment transfer",
        description="CS 455 gives none. Enter one where a column is built into the slab.",
    )
