"""The traffic that a bridge is assessed for."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Part

Flow = Literal["high", "medium", "low"]
Surface = Literal["poor", "good"]
Level = Literal["normal_traffic", "26t", "18t", "7.5t", "3t"]
FootLevel = Literal["crowd", "service_vehicle"]
RatedLevel = Literal[Level, "fire_engine_1", "fire_engine_2", FootLevel]
Axle = Annotated[float, Field(ge=1, le=1_000)]
Spacing = Annotated[float, Field(ge=0.3, le=50)]
Crowd = Annotated[float, Field(ge=0.5, le=20)]
GivenCrowd = Annotated[
    Crowd | None,
    Field(
        title="Crowd that it was calculated for",
        description="Else the lighter of the required crowd and the loading set's.",
    ),
]


def check_crowd(level: str | None, crowd: float | None) -> None:
    if crowd and level != "crowd":
        raise ValueError("only level: crowd takes crowd_kn_m2")


def check_spacings(axles: tuple[float, ...], spacings: tuple[float, ...]) -> None:
    if len(spacings) != len(axles) - 1:
        raise ValueError(f"{len(axles)} axles need {len(axles) - 1} spacings; found {len(spacings)}")


class OwnVehicle(Part):
    """An abnormal load. It takes the factors of the loading set's special vehicles."""

    name: Name = Field(title="Name")
    axles_kn: tuple[Axle, ...] = Field(min_length=1, max_length=40, title="Axles, from the front")
    spacings_m: tuple[Spacing, ...] = Field((), title="Spacings")
    track_m: float | None = Field(
        None, ge=1, le=8, title="Distance between the outer wheels", description="Else that of an SV."
    )
    wheels: int = Field(2, ge=2, le=8, title="Wheels on each axle, evenly spaced")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_spacings(self.axles_kn, self.spacings_m)
        return self


class ServiceVehicle(Part):
    """The heaviest vehicle that may use a footbridge. It crosses alone, with no crowd."""

    name: Name = Field(title="Name")
    axles_kn: tuple[Axle, ...] = Field(
        min_length=2, max_length=12, title="Axles, from the front", description="With any dynamic allowance."
    )
    spacings_m: tuple[Spacing, ...] = Field(title="Spacings")
    track_m: float = Field(ge=0.5, le=3, title="Distance between the wheels of an axle")
    contact_mm: float = Field(ge=50, le=600, title="Side of a wheel's square contact area")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_spacings(self.axles_kn, self.spacings_m)
        return self

    def width(self) -> float:
        """Over its tyres, in m."""
        return round(self.track_m + self.contact_mm / 1e3, 9)


class Footbridge(Part):
    """It is rated for a crowd and any service vehicle, and carries no road traffic."""

    crowd_kn_m2: Crowd | None = Field(
        None, title="Crowd that it must carry", description="Else the loading set's footway load."
    )
    service_vehicle: ServiceVehicle | None = Field(None, title="Service vehicle")


class KValue(Part):
    level: Level = Field(title="Level")
    k: float = Field(ge=0.01, le=2, title="K", description="From the charts of CS 454, for this bridge.")


class Traffic(Part):
    """The flow and the surface default to the most onerous."""

    flow: Flow = Field("high", title="Flow of heavy vehicles")
    surface: Surface = Field("poor", title="Road surface")
    remaining_area_at_light_levels: bool = Field(
        False, title="Load the remaining carriageway at 7.5 t and 3 t too"
    )
    model_2: bool = Field(False, title="Also find the K of model 2 that the deck can carry")
    k_values: tuple[KValue, ...] = Field((), max_length=5, title="K for each level")
    special_vehicles: tuple[Name, ...] = Field(
        (), max_length=12, title="Special vehicles", description="Names in the loading set, such as SV80."
    )
    hb_units: float | None = Field(None, ge=1, le=100, title="Units of HB")
    own_vehicles: tuple[OwnVehicle, ...] = Field((), max_length=12, title="Other abnormal loads")
    footbridge: Footbridge | None = Field(None, title="Footbridge")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.footbridge and (road := self.model_dump(exclude_defaults=True, exclude={"footbridge"})):
            raise ValueError(f"a footbridge carries no road traffic; leave out {', '.join(road)}")
        names = [*self.special_vehicles, *(each.name for each in self.own_vehicles)]
        names += ["HB"] if self.hb_units else []
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"two special vehicles are named {repeated[0]}")
        if len({each.level for each in self.k_values}) < len(self.k_values):
            raise ValueError("k_values gives one level twice")
        if self.k_values and not self.model_2:
            raise ValueError("k_values are for model 2; add model_2: true")
        return self
