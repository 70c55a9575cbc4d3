"""A plain concrete wall or abutment (CS 455 section 11)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Depth, Name
from engine.bridge.elements.base import Deteriorating, ElementLoads
from engine.bridge.elements.retained import Retained


class PlainWall(Deteriorating):
    """One horizontal section of a plain wall. Its thickness lies along x, and its length along y."""

    type: Literal["plain_wall"]
    concrete: Name = Field(title="Concrete")
    thickness_mm: Depth = Field(title="Thickness at the section")
    average_thickness_mm: Depth | None = Field(None, title="Average thickness, if it tapers")
    length_m: float = Field(ge=0.3, le=200, title="Length that carries the loads")
    height_m: float = Field(ge=0.1, le=50, title="Height")
    restrained: bool = Field(title="Restrained in position (11.5)")
    printed_shear_limits: bool = Field(
        False,
        title="Take the shear stresses of 11.6 as printed",
        description="0.45 MPa up to a cube strength of 25 MPa. Else 0.30 MPa holds at every strength.",
    )
    loads: ElementLoads = Field(title="Loads at the section, with the wall's own weight")
    retains: Retained | None = Field(None, title="Fill that it retains")

    @model_validator(mode="after")
    def _no_steel(self) -> Self:
        if any("corrosion" in each.type for each in self.deterioration):
            raise ValueError("a plain wall has no steel to corrode")
        return self
