"""Concrete under or over a bearing (CS 455 10.6, 10.7)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Size
from engine.bridge.elements.base import Deteriorating, ElementLoads


class BearingStress(Deteriorating):
    """The bearing stress on a rectangular contact area."""

    type: Literal["bearing_stress"]
    concrete: Name = Field(title="Concrete")
    other_concrete: Name | None = Field(None, title="Concrete on the other side of the bearing")
    contact_x_mm: Size = Field(title="Contact area, along the span")
    contact_y_mm: Size = Field(title="Contact area, along the support")
    splitting_prevented: bool = Field(
        False,
        title="Splitting and spalling are prevented",
        description="By a well-defined bearing area or binding reinforcement (10.7).",
    )
    edge_x_mm: float = Field(0, ge=0, le=50_000, title="Least distance to an edge, along the span")
    edge_y_mm: float = Field(
        0,
        ge=0,
        le=50_000,
        title="Least distance to an edge, along the support",
        description="Or half of the gap to the next bearing, if that is less.",
    )
    loads: ElementLoads = Field(title="Loads")

    @model_validator(mode="after")
    def _no_steel(self) -> Self:
        if any("corrosion" in each.type for each in self.deterioration):
            raise ValueError(
                "no steel is modelled here; if the binding reinforcement has corroded, "
                "leave out splitting_prevented"
            )
        return self
