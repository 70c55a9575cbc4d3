"""The figures of a loading set for fill, soil and buried structures."""

from typing import Self

from pydantic import Field, model_validator

from engine.bridge.base import Part
from engine.loading.figures import Length, LoadFactor, Ratio, Reduction, Sourced


class Surcharge(Sourced):
    value: float = Field(ge=0, le=100)


class Buried(Part):
    longest_span_m: Length = Field(title="Longest buried span")
    deepest_cover_m: Length = Field(title="Deepest cover")
    shallow_cover_m: Length = Field(title="Deepest cover under which a roof is loaded as a deck")
    spread: Ratio = Field(title="Spread of a wheel through cover, across for each unit down")
    impact_left: Reduction | None = Field(
        None, title="Share of the impact that is left under deeper cover", description="Else all of it."
    )
    drag: LoadFactor = Field(title="Factor on the cover's weight, for the drag of the soil beside it")
    drag_cover_m: Length = Field(title="Deepest cover for that factor")
    least_pressure: Reduction = Field(title="Coefficient of earth pressure, least")
    active_pressure: Reduction = Field(title="Coefficient of earth pressure, active")
    at_rest_pressure: Reduction = Field(title="Coefficient of earth pressure, at rest")
    adverse: LoadFactor = Field(title="γfL, earth pressure and surcharge")
    relieving: Reduction = Field(title="γfL, earth pressure that relieves")
    surcharge_kn_m2: Surcharge = Field(title="Surcharge beside a wall, normal traffic")
    hb_30_surcharge_kn_m2: Surcharge = Field(title="Surcharge beside a wall, 30 units of HB")
    hb_45_surcharge_kn_m2: Surcharge = Field(title="Surcharge beside a wall, 45 units of HB")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.least_pressure.value <= self.active_pressure.value <= self.at_rest_pressure.value:
            raise ValueError("expected the least, active and at-rest coefficients in rising order")
        return self
