"""A loading set: every figure that comes from outside CS 455, each with its source and status."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import FROM_TEXT, Name, Part
from engine.bridge.traffic import Axle, Level, Spacing, check_spacings
from engine.loading.buried import Buried
from engine.loading.figures import (
    Breadth,
    Choice,
    Density,
    Length,
    LoadFactor,
    Pressure,
    Ratio,
    Reduction,
    Sourced,
    Wheels,
)
from engine.loading.other_models import Model2, Special

#: The levels of a rating, heaviest first. Each includes those after it.
LEVELS = ("normal_traffic", "26t", "18t", "7.5t", "3t")
#: The levels of a footbridge. Neither includes the other.
CROWD, SERVICE_VEHICLE = FOOT_LEVELS = "crowd", "service_vehicle"
#: The ratings of a footbridge, by how many of its levels pass in turn.
FOOT_RATINGS = ("below_crowd", "crowd_only", "footbridge")
#: Of every level and every rating.
LEVEL_TITLES = {
    "normal_traffic": "Normal traffic (40/44 t)",
    "26t": "26 t",
    "18t": "18 t",
    "7.5t": "7.5 t",
    "3t": "3 t",
    "fire_engine_1": "Fire engine, group 1",
    "fire_engine_2": "Fire engine, group 2",
    "none": "Below 3 t",
    CROWD: "Crowd",
    SERVICE_VEHICLE: "Service vehicle",
    "footbridge": "Footbridge loading",
    "crowd_only": "Crowd, but not the service vehicle",
    "below_crowd": "Below the required crowd",
}


class Factors(Part):
    concrete: LoadFactor = Field(title="γfL, concrete")
    surfacing: LoadFactor = Field(title="γfL, surfacing")
    superimposed: LoadFactor = Field(title="γfL, other superimposed load")
    fill: LoadFactor = Field(title="γfL, fill")
    relieving: Reduction = Field(title="γfL, permanent load that relieves")
    traffic: LoadFactor = Field(title="γfL, traffic and footway")
    special_vehicle: LoadFactor = Field(title="γfL, special vehicle")
    accompanying: LoadFactor = Field(title="γfL, traffic that accompanies a special vehicle")
    hb: LoadFactor = Field(title="γfL, HB")
    gamma_f3: LoadFactor = Field(title="γf3, on every effect")


class ServiceFactors(Part):
    surfacing: LoadFactor = Field(title="γfL, surfacing")
    traffic: LoadFactor = Field(title="γfL, traffic")
    other: LoadFactor = Field(title="γfL, other loads")
    gamma_f3: LoadFactor = Field(title="γf3, on every effect")


class Densities(Part):
    plain_concrete: Density = Field(title="Plain concrete")
    asphalt: Density = Field(title="Asphalt")
    macadam: Density = Field(title="Macadam")
    fill: Density = Field(title="Fill")


class LaneFactors(Sourced):
    values: tuple[Annotated[float, Field(ge=0.1, le=1)], ...] = Field(
        min_length=1, max_length=5, title="Factors", description="The last serves every further lane."
    )

    @model_validator(mode="after")
    def _falling(self) -> Self:
        if list(self.values) != sorted(self.values, reverse=True):
            raise ValueError("expected the greatest factor first")
        return self

    def of(self, lanes: int) -> tuple[float, ...]:
        return tuple(self.values[min(i, len(self.values) - 1)] for i in range(lanes))


class Lanes(Part):
    width_m: Breadth = Field(title="Width of a lane")
    wheel_gap_m: Breadth = Field(title="Least distance between neighbouring vehicles' wheels")


class Spread(Part):
    surfacing: Ratio = Field(title="Across for each unit down, in surfacing")
    concrete: Ratio = Field(title="Across for each unit down, in concrete")


class Impact(Part):
    poor: LoadFactor = Field(title="Critical axle, poor surface")
    good: LoadFactor = Field(title="Critical axle, good surface")


class FlowFactors(Part):
    high: Reduction = Field(title="High flow, over 70 heavy vehicles an hour")
    medium: Reduction = Field(title="Medium flow")
    low: Reduction = Field(title="Low flow, under 7 heavy vehicles an hour")


class Vehicle(Sourced):
    name: Name = Field(title="Reference")
    level: Level | Literal["fire_engine_1", "fire_engine_2"] = Field(title="Level")
    axles_kn: tuple[Axle, ...] = Field(min_length=2, max_length=12, title="Axles")
    spacings_m: tuple[Spacing, ...] = Field(title="Spacings")
    longest_first_spacing_m: Spacing | None = Field(
        None, title="Longest first spacing", description="The first spacing is then the worst up to this."
    )
    swap_axles: bool = Field(False, title="Also with the second and third axles swapped")
    overhang_m: float = Field(ge=0, le=5, title="Body beyond the end axles")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_spacings(self.axles_kn, self.spacings_m)
        if self.swap_axles and len(self.axles_kn) < 3:
            raise ValueError("swap_axles needs at least three axles")
        if self.longest_first_spacing_m and not 0 < self.longest_first_spacing_m - self.spacings_m[0] <= 10:
            raise ValueError("longest_first_spacing_m must exceed the first spacing, by at most 10 m")
        return self


class Model1(Part):
    impact: Impact = Field(title="Impact")
    flow: FlowFactors = Field(title="Flow factor")
    convoy_gap_m: Length = Field(title="Least gap between vehicles in a convoy")
    mixed_convoys: Choice | None = Field(
        None,
        title="Convoys of mixed vehicles",
        description="Else every vehicle in a convoy is the same. Mixing them can only lower a rating.",
    )
    longest_loaded_length_m: Length = Field(title="Longest loaded length for model 1 alone")
    single_lanes: Lanes = Field(title="Lanes for single vehicles")
    convoy_lanes: Lanes = Field(title="Lanes for convoys")
    wheels: Wheels = Field(title="Wheels")
    remaining_area_kn_m2: Pressure = Field(title="Load on the remaining carriageway")
    vehicles: tuple[Vehicle, ...] = Field(max_length=60, title="Vehicles")

    @model_validator(mode="after")
    def _every_level(self) -> Self:
        if missing := [level for level in LEVELS if all(each.level != level for each in self.vehicles)]:
            raise ValueError(f"every level needs a vehicle; there is none for {', '.join(missing)}")
        if len({each.name for each in self.vehicles}) < len(self.vehicles):
            raise ValueError("two vehicles have the same name")
        return self

    @property
    def mixes_convoys(self) -> bool:
        return bool(self.mixed_convoys and self.mixed_convoys.value)


class LoadingSet(Part):
    """A Spanrate loading set."""

    format: Annotated[Literal[1], FROM_TEXT]
    name: Name = Field(title="Name")
    version: Name = Field(title="Version")
    factors: Factors = Field(title="Partial factors at the ultimate limit state")
    concrete_density_kg_m3: Density = Field(title="Density of reinforced concrete")
    other_densities_kg_m3: Densities = Field(title="Other densities")
    service_factors: ServiceFactors = Field(title="Partial factors at the serviceability limit state")
    footway_kn_m2: Pressure = Field(title="Footway load")
    lane_factors: LaneFactors = Field(title="Lane factors, in the worst order")
    wheel_spread: Spread = Field(title="Spread of a wheel")
    model_1: Model1 = Field(title="Assessment live loading model 1")
    model_2: Model2 = Field(title="Assessment live loading model 2")
    special: Special = Field(title="Special vehicles")
    buried: Buried | None = Field(None, title="Fill, soil and buried structures")
