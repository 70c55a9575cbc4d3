"""The parts of a loading set that hold model 2 and the special vehicles."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Part
from engine.bridge.traffic import Axle, Flow, Level, Spacing, Surface, check_spacings
from engine.loading.figures import Breadth, Length, LoadFactor, Sourced, Wheels


class LaneLoadBand(Sourced):
    """UDL = udl_kn_m / L^exponent / divisor, and knife edge = knife_edge_kn / divisor.

    The divisor is `divisor − divisor_per_m × L`.
    """

    up_to_m: float | None = Field(None, ge=1, le=2_000, title="Longest loaded length")
    udl_kn_m: float = Field(ge=1, le=1_000, title="UDL coefficient")
    exponent: float = Field(ge=0, le=1, title="Power of L")
    knife_edge_kn: float = Field(ge=0, le=1_000, title="Knife edge")
    divisor: float = Field(1, ge=0.5, le=5, title="Divisor")
    divisor_per_m: float = Field(0, ge=0, le=0.1, title="Fall in the divisor for each metre")

    @model_validator(mode="after")
    def _positive(self) -> Self:
        if self.divisor - self.divisor_per_m * (self.up_to_m or 2_000) < 0.1:
            raise ValueError("the divisor falls below 0.1 within this band")
        return self


class NotionalLanes(Sourced):
    widths_m: tuple[Annotated[float, Field(ge=2, le=60)], ...] = Field(
        min_length=1,
        max_length=12,
        title="Widest carriageway for 1, 2, … lanes",
        description="One lane below the first width; more up to and including each of the others.",
    )

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if list(self.widths_m) != sorted(set(self.widths_m)):
            raise ValueError("expected the widths in rising order")
        return self


class KnownK(Sourced):
    level: Level = Field(title="Level")
    flow: Flow = Field(title="Flow")
    surface: Surface = Field(title="Surface")
    value: float = Field(ge=0.01, le=2, title="K")


class Model2(Part):
    shortest_loaded_length_m: Breadth = Field(title="Shortest loaded length")
    bands: tuple[LaneLoadBand, ...] = Field(min_length=1, max_length=10, title="Lane load")
    strip_width_m: Breadth = Field(title="Loaded width of a notional lane")
    notional_lanes: NotionalLanes = Field(title="Notional lanes")
    k_values: tuple[KnownK, ...] = Field((), max_length=30, title="K for each level")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        *limits, last = (band.up_to_m or 0 for band in self.bands)
        if last or not all(limits) or limits != sorted(set(limits)):
            raise ValueError("expected bands in rising order of up_to_m, and the last without one")
        return self


class AbnormalVehicle(Sourced):
    name: Name = Field(title="Name")
    axles_kn: tuple[Axle, ...] = Field(min_length=1, max_length=40, title="Axles, from the front")
    spacings_m: tuple[Spacing, ...] = Field(title="Spacings")
    varied_spacing: int | None = Field(None, ge=1, le=39, title="Which spacing varies, from 1")
    other_spacings_m: tuple[Spacing, ...] = Field((), max_length=8, title="Its other values")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_spacings(self.axles_kn, self.spacings_m)
        if bool(self.varied_spacing) != bool(self.other_spacings_m):
            raise ValueError("varied_spacing and other_spacings_m go together")
        if (self.varied_spacing or 0) > len(self.spacings_m):
            raise ValueError(f"varied_spacing must be from 1 to {len(self.spacings_m)}")
        return self


class HB(AbnormalVehicle):
    """One unit."""

    wheels: int = Field(ge=2, le=8, title="Wheels on each axle")
    wheel_spacing_m: float = Field(ge=0.3, le=3, title="Spacing of the wheels")


class DynamicFactor(Sourced):
    """coefficient × (q / reference_kn)^−exponent on an axle of q kN, at normal speed."""

    coefficient: float = Field(ge=1, le=3, title="Coefficient")
    reference_kn: float = Field(ge=1, le=1_000, title="Reference load")
    exponent: float = Field(ge=0, le=1, title="Exponent")
    least: float = Field(ge=1, le=2, title="Least value")


class Special(Part):
    width_m: Breadth = Field(title="Overall width")
    wheels: Wheels = Field(title="Wheels")
    dynamic: DynamicFactor = Field(title="Dynamic factor at normal speed")
    overload_critical: LoadFactor = Field(title="Overload, most critical axle")
    overload_other: LoadFactor = Field(title="Overload, other axles")
    clear_normal_m: Length = Field(title="Clear of traffic ahead and behind, at normal speed")
    clear_low_m: Length = Field(title="Clear of traffic ahead and behind, at low speed")
    vehicles: tuple[AbnormalVehicle, ...] = Field(max_length=40, title="Vehicles")
    hb: HB = Field(title="HB, for one unit")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({each.name for each in self.vehicles}) < len(self.vehicles):
            raise ValueError("two vehicles have the same name")
        if self.overload_critical.value < self.overload_other.value:
            raise ValueError("overload_critical cannot be less than overload_other")
        if self.width_m.value < self.wheels.track_m.value:
            raise ValueError("width_m cannot be less than the wheel track")
        return self
