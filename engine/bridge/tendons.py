"""What prestress adds to a cross-section: its tendons, and any concrete cast on a precast unit."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part, one_of
from engine.bridge.shapes import Polygon, Shape

SteelDepth = Annotated[float, Field(ge=5, le=15_000)]
Prestress = Annotated[float, Field(ge=100, le=2_000)]
InLinks = Annotated[
    bool,
    Field(
        title="In a flange, but enclosed by links", description="For bond (9.1). Steel in a web always is."
    ),
]
TendonForm = Literal["wire", "crimped_wire", "strand", "compacted_strand", "bar"]


class Tendon(Part):
    """Like tendons at one depth. The file's `prestress` says how those of this name run along a deck."""

    name: Name = Field(title="Name")
    area_mm2: float = Field(ge=5, le=200_000, title="Area", description="Of all of them together.")
    depth_mm: SteelDepth = Field(
        title="Depth from the top face", description="Along a deck, a profile takes its place."
    )
    steel: Name = Field(title="Steel")
    system: Literal["pre_tensioned", "post_tensioned"] = Field(title="System")
    prestress_mpa: Prestress | None = Field(
        None,
        title="Prestress after all losses",
        description="Leave it out to have the losses calculated along a deck, from the jacking stress.",
    )
    depth_measured: bool = Field(False, title="The depth was measured on site")
    bond: Literal["bonded", "unbonded", "external"] = Field("bonded", title="Bond")
    count: int | None = Field(
        None, ge=1, le=1_000, title="Number of tendons", description="Each pre-tensioned strand is one."
    )
    form: TendonForm | None = Field(
        None,
        title="Form",
        description="For Table 8.35. Crimped wire has waves at least 0.15 of its diameter high.",
    )
    diameter_mm: Diameter | None = Field(None, title="Diameter of one wire, strand or bar")
    strands: int | None = Field(None, ge=1, le=500, title="Wires or strands in each tendon")
    duct_mm: float | None = Field(None, ge=10, le=300, title="Outside diameter of each duct")
    ducts_abreast: int | None = Field(
        None, ge=1, le=1_000, title="Ducts side by side", description="Else all of them."
    )
    cover_mm: float | None = Field(
        None, ge=0, le=500, title="Least cover", description="If less than the depth implies."
    )
    in_links: InLinks = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.system == "pre_tensioned" and (self.bond != "bonded" or self.duct_mm or self.strands):
            raise ValueError("a pre-tensioned tendon is one bonded wire or strand, with no duct")
        if self.duct_mm and not (self.count or self.ducts_abreast):
            raise ValueError("duct_mm needs count")
        if (self.ducts_abreast or 0) > (self.count or 1_000):
            raise ValueError("ducts_abreast cannot exceed count")
        return self


class VerticalTendons(Part):
    """Vertical prestress in the web, which counts as links (8.26.1)."""

    area_mm2: float = Field(ge=5, le=50_000, title="Area at each place")
    spacing_mm: float = Field(ge=25, le=5_000, title="Spacing along the member")
    steel: Name = Field(title="Steel")
    prestress_mpa: Prestress = Field(title="Prestress after all losses")


class InSitu(Part):
    """Concrete cast on a precast unit. The section's `shape` is the whole, and its `concrete` the unit's."""

    concrete: Name = Field(title="In-situ concrete")
    depth_mm: float | None = Field(
        None,
        ge=20,
        le=2_000,
        title="Depth of the slab",
        description="All of the shape above this is in situ.",
    )
    precast: Shape | None = Field(None, title="Shape of the unit", description="Where concrete surrounds it.")
    precast_top_mm: float | None = Field(
        None, ge=0, le=15_000, title="Depth to the top of the unit", description="Else it lies at the soffit."
    )
    precast_across_mm: float = Field(
        0,
        ge=-25_000,
        le=25_000,
        title="Offset of the unit",
        description="To the right of the section's axis.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "depth_mm", "precast")
        if self.is_placed() and not self.precast:
            raise ValueError("precast_top_mm and precast_across_mm go with precast")
        return self

    def is_placed(self) -> bool:
        return self.precast_top_mm is not None or self.precast_across_mm != 0

    def unit(self) -> Shape | None:
        """The precast shape at its place across the section, with depths from its own top."""
        if not (self.precast and self.precast_across_mm):
            return self.precast
        rings = (self.precast.outline(), *self.precast.voids())
        outline, *voids = (tuple((x + self.precast_across_mm, y) for x, y in ring) for ring in rings)
        return Polygon.model_construct(type="polygon", points_mm=outline, voids_mm=tuple(voids))

    def lies_within(self, whole: Shape) -> bool:
        """To 1 mm. Edges are straight, so it is enough to look just above and below each corner."""
        unit, top = self.unit() or whole, self.unit_top(whole)
        levels = {y + top for ring in (unit.outline(), *unit.voids()) for _, y in ring}
        levels |= {y for ring in (whole.outline(), *whole.voids()) for _, y in ring}
        return all(
            any(left - 1 <= start and end <= right + 1 for left, right in whole.solid_at(y))
            for y in (each + side for each in levels for side in (-1e-3, 1e-3))
            for start, end in unit.solid_at(y - top)
        )

    def unit_top(self, whole: Shape) -> float:
        """The depth from the top face to the top of the precast unit."""
        if self.precast_top_mm is not None:
            return self.precast_top_mm
        return whole.overall_depth() - self.precast.overall_depth() if self.precast else self.depth_mm or 0
