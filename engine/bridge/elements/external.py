"""A feature or a method that CS 455 hands to another document, and the result that was found for it."""

import datetime
import itertools
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from engine.bridge.base import Line, Name, Part, Text
from engine.bridge.elements.base import ElementBase
from engine.bridge.traffic import GivenCrowd, Level, RatedLevel, check_crowd

Subject = Literal[
    "half_joint",
    "corbel",
    "freyssinet_hinge",
    "deck_hinge",
    "bearing",
    "membrane_action",
    "plastic_analysis",
    "non_linear_analysis",
    "other",
]
Replaced = Literal["slab_bending", "deck_slab_bending", "cantilever_bending"]
OutsideFactor = Annotated[float, Field(ge=0, le=999)]
#: The checks that a method may stand in for. A feature's result only ever adds a check.
MAY_REPLACE: dict[str, tuple[str, ...]] = {
    "membrane_action": ("deck_slab_bending",),
    "plastic_analysis": get_args(Replaced),
    "non_linear_analysis": get_args(Replaced),
}


class LevelFactor(Part):
    level: RatedLevel = Field(title="Level")
    capacity_factor: OutsideFactor = Field(title="Capacity factor")
    crowd_kn_m2: GivenCrowd = None

    @model_validator(mode="after")
    def _sized(self) -> Self:
        check_crowd(self.level, self.crowd_kn_m2)
        return self


class VehicleFactor(Part):
    vehicle: Name = Field(title="Special vehicle")
    reserve_factor: OutsideFactor = Field(title="Reserve factor")
    speed: Literal["normal", "low"] = Field(title="Speed")
    accompanied: bool = Field(False, title="With accompanying traffic")
    hb_units: float | None = Field(None, ge=1, le=100, title="Units, if the vehicle is HB")

    @model_validator(mode="after")
    def _sized(self) -> Self:
        if (self.vehicle == "HB") != bool(self.hb_units):
            raise ValueError("HB needs hb_units, and no other vehicle takes them")
        return self


class OutsideFile(Part):
    name: Line = Field(min_length=1, title="File name")
    sha256: str = Field(
        pattern=r"^[0-9a-f]{64}$", title="SHA-256", description="64 lower-case hexadecimal digits."
    )
    held: bool = Field(False, title="The service holds the file", description="The service sets this itself.")


class OutsideResult(Part):
    source: Line = Field(
        min_length=1, title="Report or calculation", description="Its title, reference and author."
    )
    dated: datetime.date = Field(title="Its date")
    method: Text = Field(min_length=1, title="Method, loading and condition assumed")
    attachment: OutsideFile = Field(title="Attachment")
    levels: tuple[LevelFactor, ...] = Field(
        (),
        max_length=7,
        title="Capacity factors",
        description="Multiples of the factored traffic; 1.0 passes.",
    )
    vehicles: tuple[VehicleFactor, ...] = Field((), max_length=100, title="Reserve factors")
    model_2_k: OutsideFactor | None = Field(None, title="K of model 2 that it can carry")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        given = {each.level: each.capacity_factor for each in self.levels}
        if not (self.levels or self.vehicles or self.model_2_k is not None):
            raise ValueError("expected a factor for at least one level or vehicle")
        if len(given) < len(self.levels):
            raise ValueError("a level is given twice")
        if len({(each.vehicle, each.speed, each.accompanied) for each in self.vehicles}) < len(self.vehicles):
            raise ValueError("one case of a vehicle is given twice")
        for heavier, lighter in itertools.pairwise(each for each in get_args(Level) if each in given):
            if given[heavier] > given[lighter]:
                raise ValueError(
                    f"a level includes the lighter ones, so the factor for {heavier} cannot exceed that for {lighter}"
                )
        return self


class External(ElementBase):
    """Without a result, it is listed as not assessed."""

    type: Literal["external"]
    subject: Subject = Field(title="Feature or method")
    result: OutsideResult | None = Field(None, title="Outside result")
    replaces: Replaced | None = Field(
        None,
        title="Check that the result replaces",
        description="Leave it out, and the result can only lower the rating. Shear is never replaced.",
    )
    spans: tuple[Annotated[int, Field(ge=1)], ...] = Field(
        (),
        max_length=12,
        title="Spans in which it replaces the check",
        description="Needed where the lengths between a deck's joints differ. Else all of them.",
    )

    @model_validator(mode="after")
    def _narrow(self) -> Self:
        if self.replaces and self.replaces not in MAY_REPLACE.get(self.subject, ()):
            allowed = " or ".join(MAY_REPLACE.get(self.subject, ())) or "nothing"
            raise ValueError(f"a result for {self.subject} may replace {allowed}")
        if self.replaces and not self.result:
            raise ValueError("a check is replaced only by a result; give result, or leave out replaces")
        if self.spans and not self.replaces:
            raise ValueError("spans says where a check is replaced; give replaces, or leave out spans")
        return self
