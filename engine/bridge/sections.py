"""Cross-sections with their steel, and checks of a single section."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part, one_of
from engine.bridge.beams import Infill, ShearMethod, ShearPlane, Torsion, TorsionMethod, VoidShear
from engine.bridge.shapes import Shape
from engine.bridge.tendons import InLinks, InSitu, SteelDepth, VerticalTendons
from engine.bridge.tendons import Tendon as Tendon

MomentMethod = Literal["strain_compatibility", "formula"]
Face = Literal["sagging", "hogging"]
CallUp = Annotated[
    str | None,
    Field(
        min_length=1, max_length=60, title="Call-up", description='Such as T25 @ 150, 6T25 or 7/8" at 5" c/c.'
    ),
]
AnchorageForce = Annotated[float, Field(ge=0, le=100_000)]


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


class BarLayer(Part):
    """Longitudinal bars at one depth: a number of bars, a spacing, or an area."""

    name: Name = Field(title="Name")
    call_up: CallUp = None
    diameter_mm: Diameter | None = Field(None, title="Diameter")
    count: float | None = Field(None, gt=0, le=1_000, title="Number of bars")
    spacing_mm: float | None = Field(None, ge=20, le=2_000, title="Spacing")
    area_mm2: float | None = Field(None, ge=5, le=1_000_000, title="Area")
    depth_mm: SteelDepth = Field(title="Depth from the top face", description="To the centre of the bars.")
    steel: Name = Field(title="Steel")
    depth_measured: bool = Field(False, title="The depth was measured on site")
    restrained: bool = Field(
        False,
        title="Restrained against buckling",
        description="Only restrained bars count in compression (5.3, or 6.2.3 in a slab).",
    )
    cover_mm: float | None = Field(
        None,
        ge=0,
        le=500,
        title="Cover",
        description="To the outermost steel. Beside a depth, it is the least to these bars, for bond.",
    )
    face: Literal["bottom", "top"] | None = Field(
        None, title="Face", description="That from which the cover places them, in place of a depth."
    )
    layer: int | None = Field(None, ge=1, le=10, title="Layer", description="From 1 at the face.")
    gap_mm: float | None = Field(None, ge=0, le=500, title="Clear gap to the layer outside")
    cross_bars_mm: Diameter | None = Field(None, title="Size of any cross bars outside them")
    bundle: int = Field(1, ge=1, le=4, title="Bars in each bundle", description="For bond only (9.1).")
    in_links: InLinks = False

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "count", "spacing_mm", "area_mm2")
        if self.area_mm2 is None and self.diameter_mm is None:
            raise ValueError("count and spacing_mm need diameter_mm")
        if self.spacing_mm and self.diameter_mm and self.spacing_mm < self.diameter_mm:
            raise ValueError(
                f"bars of {self.diameter_mm:g} mm overlap at a spacing of {self.spacing_mm:g} mm"
            )
        return self

    def number(self, shape: Shape) -> float | None:
        """How many bars there are. A spacing fills the concrete's breadth at the bars' depth."""
        if self.spacing_mm:
            return shape.width_at(self.depth_mm) / self.spacing_mm
        if self.area_mm2 and self.diameter_mm:
            return self.area_mm2 / bar_area(self.diameter_mm)
        return self.count

    def area(self, shape: Shape) -> float:
        return self.area_mm2 or (self.number(shape) or 0) * bar_area(self.diameter_mm or 0)


class LinkAnchorage(Part):
    """How a link ends (9.2)."""

    bend_deg: float = Field(ge=0, le=270, title="Angle through which it passes round a bar")
    extension_mm: float = Field(ge=0, le=2_000, title="Length beyond the bend")


class _ShearSteel(Part):
    name: Name = Field(title="Name")
    diameter_mm: Diameter = Field(title="Diameter")
    spacing_mm: float = Field(ge=25, le=5_000, title="Spacing along the member")
    steel: Name = Field(title="Steel")


class Links(_ShearSteel):
    call_up: CallUp = None
    legs: float = Field(gt=0, le=200, title="Legs across the section")
    angle_deg: float = Field(90, ge=10, le=90, title="Angle to the member's axis")
    leg_spacing_mm: float | None = Field(
        None, ge=20, le=5_000, title="Spacing of legs across", description="Else the widest that would fit."
    )
    anchorage: LinkAnchorage | None = Field(None, title="Anchorage")


class BentUpBars(_ShearSteel):
    count: float = Field(gt=0, le=200, title="Bars bent up at each place")
    angle_deg: float = Field(ge=10, le=90, title="Angle to the member's axis")


class Section(Part):
    member: Literal["slab", "beam"] = Field(title="Member")
    shape: Shape = Field(title="Shape")
    concrete: Name = Field(title="Concrete")
    bars: tuple[BarLayer, ...] = Field((), max_length=100, title="Bars")
    links: Links | None = Field(None, title="Links")
    bent_up_bars: BentUpBars | None = Field(None, title="Bent-up bars")
    tendons: tuple[Tendon, ...] = Field((), max_length=100, title="Tendons")
    vertical_tendons: VerticalTendons | None = Field(None, title="Vertical prestress")
    in_situ: InSitu | None = Field(None, title="In-situ concrete on a precast unit")
    torsion: Torsion | None = Field(None, title="Torsion")
    shear_planes: tuple[ShearPlane, ...] = Field((), max_length=6, title="Planes of longitudinal shear")
    infill: Infill | None = Field(None, title="Infill concrete")
    void_shear: VoidShear = "ribs"

    @model_validator(mode="after")
    def _reinforced(self) -> Self:
        if not self.bars and not self.tendons:
            raise ValueError("a section needs bars or tendons")
        if self.vertical_tendons and not self.tendons:
            raise ValueError("vertical_tendons count only in a section that has tendons (CS 455 8.26.1)")
        if self.in_situ:
            unit = self.in_situ.precast
            if not 0 <= self.in_situ.unit_top(self.shape) <= self.shape.overall_depth() - 50:
                raise ValueError("in_situ must leave a precast unit at least 50 mm deep, within the shape")
            if self.in_situ.is_placed() and not self.in_situ.lies_within(self.shape):
                raise ValueError(
                    "as it is placed, the precast unit does not lie within the section's concrete"
                )
            bottom = self.in_situ.unit_top(self.shape) + unit.overall_depth() if unit else math.inf
            if self.in_situ.is_placed() and (under := [e.name for e in self.bars if e.depth_mm > bottom]):
                raise ValueError(
                    f"the joint under the unit is not checked, so {under[0]} cannot count; leave them out"
                )
            if unit and unit.area() >= self.shape.area():
                raise ValueError("in_situ.precast must be smaller than the shape, which is the whole section")
        return self

    def prestress_materials(self) -> set[str]:
        """The materials that its in-situ concrete and its vertical tendons name."""
        names = self.in_situ and self.in_situ.concrete, self.vertical_tendons and self.vertical_tendons.steel
        return {name for name in names if name}

    def shear_steel(self) -> list[Links | BentUpBars]:
        return [each for each in (self.links, self.bent_up_bars) if each]


class Bend(Part):
    """A hook or bend at the end of a bar (9.5)."""

    angle_deg: float = Field(ge=30, le=180, title="Angle")
    internal_radius_mm: float = Field(ge=5, le=1_000, title="Internal radius")
    extension_mm: float = Field(ge=0, le=3_000, title="Straight length beyond the bend")


class Anchorage(Part):
    """The tension bars beyond the front face of a support."""

    length_mm: float = Field(ge=0, le=10_000, title="Straight length")
    bend: Bend | None = Field(None, title="Hook or bend")


class Check(Part):
    """The resistances of one section, for `spanrate check`."""

    name: Name = Field(title="Name")
    section: Name = Field(title="Section")
    bending: Face = Field("sagging", title="Sense of bending")
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")
    axial_force_kn: float = Field(0, ge=-1e6, le=1e6, title="Axial force, compression positive")
    support_distance_mm: float | None = Field(None, ge=0, le=200_000, title="Distance from the support")
    support: Literal["end", "internal"] = Field("end", title="Kind of support")
    anchorage_force_kn: AnchorageForce | None = Field(None, title="Anchorage force at the support")
    anchorage: Anchorage | None = Field(None, title="Anchorage at the support")
    moment_knm: float | None = Field(None, ge=0, le=1e7, title="Assessment moment, as a magnitude")
    shear_kn: float | None = Field(None, ge=0, le=1e6, title="Assessment shear, as a magnitude")
    torque_knm: float | None = Field(None, ge=0, le=1e7, title="Assessment torque, as a magnitude")
    shear_method: ShearMethod = "additive"
    torsion_method: TorsionMethod = "cs455"
    precast_moment_knm: float | None = Field(
        None, ge=0, le=1e7, title="Part of the moment that the precast unit carries alone"
    )
    tendon_slope_deg: float = Field(
        0, ge=-45, le=45, title="Slope of the tendons", description="Positive where it resists the shear."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.anchorage_force_kn is not None or self.anchorage:
            one_of(self, "anchorage_force_kn", "anchorage")
            if self.support_distance_mm is None:
                raise ValueError("an anchorage needs support_distance_mm")
        return self
