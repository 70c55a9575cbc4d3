"""A reinforced crosshead. Positions run along it from its first end, in the direction of its columns' y."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Position, one_of
from engine.bridge.deck import BarRun, Region
from engine.bridge.elements.base import DeckReaction, Deteriorating, ElementLoads
from engine.bridge.sections import AnchorageForce

Fixity = Literal["fixed", "pinned"]


class CrossheadBearing(ElementLoads):
    at_m: Position = Field(title="Position")


class Crosshead(Deteriorating):
    """It stands on each column whose loads name it."""

    type: Literal["crosshead"]
    length_m: float = Field(ge=0.5, le=60, title="Length")
    section: Name | None = Field(None, title="Section")
    regions: tuple[Region, ...] = Field((), max_length=40, title="Sections along it, if they vary")
    column_tops: Fixity = Field(title="Tops of its columns")
    column_feet: Fixity = Field(title="Feet of its columns")
    bearings: tuple[CrossheadBearing, ...] = Field(min_length=1, max_length=40, title="Bearings")
    anchorage_force_kn: AnchorageForce | None = Field(
        None,
        title="Anchorage force of the bottom bars",
        description="F_ub at the inner face of an outer column (5.6). Else it is calculated from the detailing.",
    )
    detailing: tuple[BarRun, ...] = Field((), max_length=40, title="Bar ends and laps")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        one_of(self, "section", "regions")
        edges = [0, *(x for each in self.stretches() for x in (each.from_m, each.to_m)), self.length_m]
        if any(abs(a - b) > 1e-6 for a, b in zip(edges[::2], edges[1::2], strict=True)):
            raise ValueError(
                f"expected the regions to run from 0 to {self.length_m:g} m with no gap or overlap"
            )
        places = [*(e.at_m for e in self.bearings), *(e.from_m for e in self.deterioration)]
        if (last := max([*places, *(each.to_m for each in self.detailing)])) > self.length_m:
            raise ValueError(
                f"a bearing, a defect or a bar is at {last:g} m, beyond its length of {self.length_m:g} m"
            )
        if any(each.from_m < 0 for each in self.detailing):
            raise ValueError("bars cannot start before 0 m, which is its first end")
        return self

    def stretches(self) -> tuple[Region, ...]:
        return (Region(from_m=0, to_m=self.length_m, section=self.section),) if self.section else self.regions


class BearingSum(DeckReaction):
    """A force and a moment that several bearings of a grillage cause together. It is no part of a file."""

    #: Each member, with the force and the moment for 1 kN on its bearing.
    weights: tuple[tuple[int, float, float], ...]
    #: In m: the ratio of moment to force about which the traffic is surveyed.
    reach: float
    label: str

    @property
    def title(self) -> str:
        return self.label
