"""What a section needs for torsion, longitudinal shear and infill concrete, and the choice of models."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part, Size, one_of

ShearMethod = Annotated[
    Literal["additive", "variable_angle_truss"],
    Field(title="Shear method", description="Where there are effective links (5.8.2)."),
]
TorsionMethod = Annotated[
    Literal["cs455", "eurocode"],
    Field(title="Torsion method", description="Where there are effective closed links (5.22)."),
]
VoidShear = Annotated[
    Literal["ribs", "reduced_solid"],
    Field(title="Shear with circular voids", description="The ribs as beams (6.7), or Equation 6.7.1."),
]
CELL_KEYS = ("top_section", "bottom_section", "rib_section")
Surface = Literal["monolithic", "type_1", "type_2"]
Spacing = Annotated[float, Field(ge=25, le=5_000)]


class _ClosedLink(Part):
    link_width_mm: Size = Field(title="Width of the link", description="Between centre lines.")
    link_height_mm: Size = Field(title="Height of the link", description="Between centre lines.")
    corner_bar_mm: Diameter = Field(title="Smallest corner bar")


class ClosedLinks(_ClosedLink):
    """The outermost of the section's links is a closed rectangle (5.19)."""

    enclosed_bars: tuple[Name, ...] = Field(
        min_length=1,
        max_length=100,
        title="Bars within the link",
        description="Layers of bars or bonded tendons that lie wholly inside it, and are anchored.",
    )


class TorsionFlange(_ClosedLink):
    """A component rectangle outside the web, with closed links and bars of its own (5.25 to 5.27)."""

    width_mm: Size = Field(title="Width")
    depth_mm: Size = Field(title="Depth")
    count: int = Field(1, ge=1, le=4, title="Number of such rectangles")
    link_diameter_mm: Diameter = Field(title="Diameter of the links")
    link_spacing_mm: Spacing = Field(title="Spacing of the links")
    spare_area_mm2: float = Field(
        ge=5,
        le=100_000,
        title="Longitudinal steel in each",
        description="Anchored, spread round the link, and not among the section's bars.",
    )
    steel: Name = Field(title="Steel")
    tied: bool = Field(False, title="Its links tie it to the web", description="Else it does not count.")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.link_width_mm >= self.width_mm or self.link_height_mm >= self.depth_mm:
            raise ValueError("the link must lie within width_mm and depth_mm")
        return self


class Torsion(Part):
    """With no closed links, a rectangle or a box has only its concrete, and a flanged section nothing."""

    closed_links: ClosedLinks | None = Field(None, title="Closed links")
    flanges: tuple[TorsionFlange, ...] = Field((), max_length=4, title="Flanges reinforced for torsion")


class CrossingBars(Part):
    diameter_mm: Diameter = Field(title="Diameter")
    spacing_mm: Spacing = Field(title="Spacing along the member")
    legs: float = Field(gt=0, le=200, title="Bars that cross at each place")
    steel: Name = Field(title="Steel")
    anchored_pct: float = Field(
        ge=0, le=100, title="Anchorage", description="Of a full anchorage, on the side that has less."
    )


class ShearPlane(Part):
    """A level interface, or an upright plane through a flange (5.28)."""

    name: Name = Field(title="Name")
    depth_mm: Size | None = Field(None, title="Depth of a level plane", description="From the top face.")
    offset_mm: float | None = Field(
        None,
        ge=-25_000,
        le=25_000,
        title="Offset of an upright plane",
        description="From the centre line; in a polygon, from its origin.",
    )
    flange: Literal["top", "bottom"] = Field("top", title="Flange that an upright plane cuts")
    surface: Surface = Field("type_2", title="Surface", description="Type 2 unless records show otherwise.")
    breadth_mm: Size | None = Field(None, title="Breadth of the plane, if less than the section's")
    links_cross: bool = Field(False, title="The section's links cross it, and are anchored on both sides")
    crossing: tuple[CrossingBars, ...] = Field((), max_length=6, title="Other bars that cross it")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "depth_mm", "offset_mm")
        if self.offset_mm is not None and self.links_cross:
            raise ValueError("links_cross is for a level plane, which has depth_mm")
        return self


class Infill(Part):
    """The shape is a precast inverted T with its infill, whose concrete is that of `in_situ` (10.1)."""

    beam_web_mm: Size = Field(title="Breadth of the precast webs", description="Of all within the section.")
    average_depth_mm: Size = Field(title="Average depth of the infill")
    tested_ratio: float | None = Field(
        None,
        ge=0,
        le=2,
        title="Infill's shear over the beam's, from tests",
        description="It replaces the limit of 0.5.",
    )


class Cells(Part):
    """A voided slab's flanges and ribs, each as a strip cut across the deck (6.3, 6.8, 6.9)."""

    top_section: Name = Field(
        title="Top flange", description="At its thinnest, with the bars that run across."
    )
    bottom_section: Name = Field(title="Bottom flange", description="Likewise.")
    rib_section: Name = Field(
        title="Rib", description="Its depth is the rib's least thickness, and its bars are the upright ones."
    )
    edge_rib_mm: Size | None = Field(
        None, title="Thickness of the edge ribs", description="Else as the outer strips' sections have it."
    )
