"""Spread bases and pile caps, each under one column or wall (CS 455 7.18 to 7.21)."""

import itertools
import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Depth, Diameter, Name, Part, one_of
from engine.bridge.elements.base import Deteriorating, ElementLoads, Offset, distinct
from engine.bridge.sections import Bend, MomentMethod

PlanSize = Annotated[float, Field(ge=300, le=50_000)]


class BaseBars(Part):
    """A layer of straight bars that runs from edge to edge."""

    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    direction: Literal["x", "y"] = Field(title="They run along")
    diameter_mm: Diameter = Field(title="Diameter")
    spacing_mm: float = Field(ge=20, le=2_000, title="Spacing")
    depth_mm: float = Field(ge=5, le=15_000, title="Depth from the top face", description="To their centres.")
    band_from_mm: Offset | None = Field(None, title="Band from", description="Across them, from the centre.")
    band_to_mm: Offset | None = Field(None, title="Band to", description="Else they fill the whole width.")
    bend: Bend | None = Field(None, title="Hook or bend at each end")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.spacing_mm < self.diameter_mm:
            raise ValueError(
                f"bars of {self.diameter_mm:g} mm overlap at a spacing of {self.spacing_mm:g} mm"
            )
        if (start := self.band_from_mm) is not None and (end := self.band_to_mm) is not None and end <= start:
            raise ValueError("band_to_mm must be greater than band_from_mm")
        return self


class LoadedArea(Part):
    size_x_mm: float = Field(ge=50, le=50_000, title="Size along the span, or diameter")
    size_y_mm: float | None = Field(
        None, ge=50, le=50_000, title="Size along the support", description="A circle has none."
    )


class _Foundation(Deteriorating):
    concrete: Name = Field(title="Concrete")
    size_x_mm: PlanSize = Field(title="Size along the span")
    size_y_mm: PlanSize = Field(title="Size along the support")
    depth_mm: Depth = Field(title="Depth")
    bars: tuple[BaseBars, ...] = Field(min_length=1, max_length=16, title="Bars")
    end_cover_mm: float = Field(ge=0, le=500, title="Cover to the ends of the bars")
    carries: Name | None = Field(
        None,
        title="Column or wall that it carries",
        description="An element, which gives its size and its loads.",
    )
    column: LoadedArea | None = Field(None, title="Or the size of the column or wall")
    column_x_mm: Offset = Field(0, title="x of the column's centre")
    column_y_mm: Offset = Field(0, title="y of the column's centre")
    loads: ElementLoads | None = Field(None, title="Loads at the foot of the column")
    fill_kn_m2: float = Field(0, ge=0, le=500, title="Fill over the whole base, unfactored")
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "carries", "column")
        one_of(self, "carries", "loads")
        distinct(*self.bars)
        for bars in self.bars:
            if not bars.diameter_mm / 2 < bars.depth_mm < self.depth_mm - bars.diameter_mm / 2:
                raise ValueError(f"{bars.name} lie outside the depth of {self.depth_mm:g} mm")
            half = (self.size_y_mm if bars.direction == "x" else self.size_x_mm) / 2
            if max(abs(bars.band_from_mm or 0), abs(bars.band_to_mm or 0)) > half:
                raise ValueError(f"the band of {bars.name} passes the edge, {half:g} mm from the centre")
        if missing := {"x", "y"} - {each.direction for each in self.bars}:
            raise ValueError(f"expected bars along {missing.pop()} too")
        if any(getattr(each, "face", "") in ("left", "right") for each in self.deterioration):
            raise ValueError("delamination of a base is of its top or its bottom face")
        return self


class SpreadBase(_Foundation):
    """A pad or a strip on the ground."""

    type: Literal["base"]
    enhance_shear: bool = Field(
        False,
        title="Enhance the shear resistance within 3d of the column",
        description="Sections from d to 3d are then checked. Else the section at d takes no enhancement.",
    )


class Pile(Part):
    x_mm: Offset = Field(title="x")
    y_mm: Offset = Field(title="y")


class PileCap(_Foundation):
    """A rigid cap on equal, vertical piles."""

    type: Literal["pile_cap"]
    pile_diameter_mm: float = Field(ge=100, le=3_000, title="Diameter of the piles")
    piles: tuple[Pile, ...] = Field(min_length=2, max_length=36, title="Piles, from the centre of the cap")
    method: Literal["bending", "strut_and_tie"] = Field("bending", title="Method (7.20)")
    strip_width_mm: float | None = Field(
        None,
        ge=100,
        le=9_000,
        title="Width of the strips that link the piles",
        description="For 7.20.1. Else one diameter.",
    )

    @model_validator(mode="after")
    def _piles_fit(self) -> Self:
        size = self.pile_diameter_mm
        for number, pile in enumerate(self.piles, 1):
            if 2 * abs(pile.x_mm) + size > self.size_x_mm or 2 * abs(pile.y_mm) + size > self.size_y_mm:
                raise ValueError(f"pile {number} is not wholly under the cap; positions are from its centre")
        for (i, a), (j, b) in itertools.combinations(enumerate(self.piles, 1), 2):
            if math.hypot(a.x_mm - b.x_mm, a.y_mm - b.y_mm) < size:
                raise ValueError(f"piles {i} and {j} overlap")
        if self.strip_width_mm and (self.method != "strut_and_tie" or self.strip_width_mm > 3 * size):
            raise ValueError("strip_width_mm is for method: strut_and_tie, and at most three pile diameters")
        return self
