"""A loading set: every figure that comes from outside CS 455, each with its source and status."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import FROM_TEXT, Line, Name, Part

#: The levels of a rating, heaviest first. Each includes those after it.
LEVELS = ("normal_traffic", "26t", "18t", "7.5t", "3t")
LEVEL_TITLES = {
    "normal_traffic": "Normal traffic (40/44 t)",
    "26t": "26 t",
    "18t": "18 t",
    "7.5t": "7.5 t",
    "3t": "3 t",
    "fire_engine_1": "Fire engine, group 1",
    "fire_engine_2": "Fire engine, group 2",
    "none": "Below 3 t",
}

Level = Literal["normal_traffic", "26t", "18t", "7.5t", "3t"]
Status = Literal["seen", "second-hand", "recalled", "corrected"]
Axle = Annotated[float, Field(ge=1, le=1_000)]
Spacing = Annotated[float, Field(ge=0.3, le=50)]


class Sourced(Part):
    status: Status = Field(title="Status", description="`corrected` marks a figure that an owner entered.")
    source: Line = Field(min_length=1, title="Source")


class LoadFactor(Sourced):
    value: float = Field(ge=1, le=3)


class Reduction(Sourced):
    value: float = Field(ge=0.1, le=1)


class Length(Sourced):
    value: float = Field(ge=0, le=200)


class Density(Sourced):
    value: float = Field(ge=1_000, le=4_000)


class Factors(Part):
    concrete: LoadFactor = Field(title="γfL, concrete")
    surfacing: LoadFactor = Field(title="γfL, surfacing")
    superimposed: LoadFactor = Field(title="γfL, other superimposed load")
    fill: LoadFactor = Field(title="γfL, fill")
    relieving: Reduction = Field(title="γfL, permanent load that relieves")
    traffic: LoadFactor = Field(title="γfL, traffic and footway")
    gamma_f3: LoadFactor = Field(title="γf3, on every effect")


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
        if len(self.spacings_m) != len(self.axles_kn) - 1:
            raise ValueError(f"{len(self.axles_kn)} axles need {len(self.axles_kn) - 1} spacings")
        if self.swap_axles and len(self.axles_kn) < 3:
            raise ValueError("swap_axles needs at least three axles")
        if self.longest_first_spacing_m and not 0 < self.longest_first_spacing_m - self.spacings_m[0] <= 10:
            raise ValueError("longest_first_spacing_m must exceed the first spacing, by at most 10 m")
        return self


class Model1(Part):
    impact: Impact = Field(title="Impact")
    flow: FlowFactors = Field(title="Flow factor")
    convoy_gap_m: Length = Field(title="Least gap between vehicles in a convoy")
    longest_loaded_length_m: Length = Field(title="Longest loaded length for model 1 alone")
    vehicles: tuple[Vehicle, ...] = Field(max_length=60, title="Vehicles")

    @model_validator(mode="after")
    def _every_level(self) -> Self:
        if missing := [level for level in LEVELS if all(each.level != level for each in self.vehicles)]:
            raise ValueError(f"every level needs a vehicle; there is none for {', '.join(missing)}")
        if len({each.name for each in self.vehicles}) < len(self.vehicles):
            raise ValueError("two vehicles have the same name")
        return self


class LoadingSet(Part):
    """A Spanrate loading set."""

    format: Annotated[Literal[1], FROM_TEXT]
    name: Name = Field(title="Name")
    version: Name = Field(title="Version")
    factors: Factors = Field(title="Partial factors at the ultimate limit state")
    concrete_density_kg_m3: Density = Field(title="Density of reinforced concrete")
    model_1: Model1 = Field(title="Assessment live loading model 1")
