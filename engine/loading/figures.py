"""The kinds of figure in a loading set. Each carries its source and status."""

from typing import Literal

from pydantic import Field

from engine.bridge.base import Line, Part

Status = Literal["seen", "second-hand", "recalled", "corrected"]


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


class Breadth(Sourced):
    value: float = Field(ge=0.1, le=6)


class Pressure(Sourced):
    value: float = Field(ge=0, le=20)


class Ratio(Sourced):
    value: float = Field(ge=0, le=2)


class Choice(Sourced):
    value: bool


class Wheels(Part):
    track_m: Breadth = Field(title="Wheel track")
    contact_m: Breadth = Field(title="Side of the square contact area")


#: In m/s².
GRAVITY = 9.80665


def unit_weight(density: float) -> float:
    """In kN/m³, from kg/m³."""
    return density * GRAVITY / 1e3
