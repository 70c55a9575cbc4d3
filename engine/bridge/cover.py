"""Surfacing and fill over a deck or a roof, which weigh on it and spread the wheels."""

from typing import Annotated

from pydantic import Field

from engine.bridge.base import Part

UnitWeight = Annotated[float, Field(ge=5, le=30)]


class Cover(Part):
    """Its weight is added to the permanent loads, so do not list it there."""

    surfacing_mm: float = Field(0, ge=0, le=1_000, title="Depth of surfacing")
    fill_mm: float = Field(
        0, ge=0, le=30_000, title="Depth of fill", description="Over an arch, at its crown."
    )
    surfacing_unit_weight_kn_m3: UnitWeight | None = Field(
        None, title="Unit weight of the surfacing", description="Else the loading set's asphalt."
    )
    fill_unit_weight_kn_m3: UnitWeight | None = Field(
        None,
        title="Unit weight of the fill",
        description="Else the loading set's. It serves beside walls too.",
    )
    drag_factor: float | None = Field(
        None,
        ge=1,
        le=2,
        title="Factor on its weight, for the drag of the soil beside it",
        description="Give it on hard ground, or under very deep cover. Else the loading set's.",
    )

    def depth_m(self) -> float:
        return (self.surfacing_mm + self.fill_mm) / 1e3
