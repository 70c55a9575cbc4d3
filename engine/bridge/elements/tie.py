"""A prestressed concrete tension member (CS 455 8.34)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part
from engine.bridge.elements.base import Deteriorating, ElementLoads, distinct


class TieTendons(Part):
    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    area_mm2: float = Field(ge=5, le=200_000, title="Area of them all")
    prestress_mpa: float = Field(ge=100, le=2_000, title="Prestress after all losses")


class TieBars(Part):
    """Continuous through the member, and fully anchored at its ends."""

    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    diameter_mm: Diameter = Field(title="Diameter")
    count: int = Field(ge=1, le=1_000, title="Number of bars")


class TensionMember(Deteriorating):
    """A hanger or a tie with bonded tendons, in tension alone. Tension is a negative N."""

    type: Literal["tension_member"]
    concrete: Name = Field(title="Concrete")
    tendons: tuple[TieTendons, ...] = Field(min_length=1, max_length=20, title="Bonded tendons")
    bars: tuple[TieBars, ...] = Field((), max_length=20, title="Bars")
    loads: ElementLoads = Field(title="Loads")
    hangs_the_deck: bool = Field(
        False, title="The deck's reactions hang from it", description="Else it holds the deck down."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        distinct(*self.tendons, *self.bars)
        if any(each.type == "delamination" for each in self.deterioration):
            raise ValueError(
                "no cover is modelled here; record general_corrosion of the bars that it exposes"
            )
        return self
