"""In-plane forces at one place in a slab (CS 455 6.4)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Depth, Diameter, Name, Part
from engine.bridge.elements.base import TRAFFIC_KINDS, ElementBase, GivenCase

Flow = Annotated[float, Field(ge=-1e6, le=1e6)]


class SlabLayer(Part):
    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    diameter_mm: Diameter = Field(title="Diameter")
    spacing_mm: float = Field(ge=20, le=2_000, title="Spacing, square to the bars")
    angle_deg: float = Field(ge=-180, le=180, title="Angle from x towards y")
    section_loss_pct: float = Field(0, ge=0, le=100, title="Section loss")
    bending_pct: float = Field(0, ge=0, le=100, title="Share that bending takes")


class InPlaneEffect(GivenCase):
    nx_kn_m: Flow = Field(0, title="Nx, tension positive")
    ny_kn_m: Flow = Field(0, title="Ny, tension positive")
    nxy_kn_m: Flow = Field(0, title="Nxy")


class InPlane(ElementBase):
    type: Literal["in_plane"]
    concrete: Name = Field(title="Concrete")
    thickness_mm: Depth = Field(
        title="Thickness", description="Less any that is lost, or that bending takes."
    )
    layers: tuple[SlabLayer, ...] = Field(min_length=1, max_length=12, title="Layers of bars")
    positive_shear: Literal["stretches", "shortens"] = Field(
        title="What a positive Nxy does to the diagonal between +x and +y",
        description="It stretches it in most programs. In CS 455 Equation 6.4.1a it shortens it.",
    )
    effects: tuple[InPlaneEffect, ...] = Field(min_length=1, max_length=200, title="Forces")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if all(each.kind not in TRAFFIC_KINDS for each in self.effects):
            raise ValueError("expected effects of traffic; give zeros with level: any if there are none")
        return self
