"""Restrained movements, for a structure that is not ductile or is distressed by them (CS 455 2.10.1)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Line, Part


class _Movement(Part):
    name: Line = Field("", title="Description")
    gamma_fl: float = Field(ge=1, le=3, title="γfL", description="From CS 454. γf3 is applied as well.")


class Settlement(_Movement):
    """Each settlement is present or absent."""

    type: Literal["settlement"]
    support: int = Field(ge=1, le=13, title="Support or foot", description="From 1 at the left end.")
    down_mm: float = Field(ge=-500, le=500, title="Settlement")

    @property
    def title(self) -> str:
        return self.name or f"Settlement of {self.down_mm:g} mm at support {self.support}"


class Temperature(_Movement):
    """Of the deck, roof or arch. No more than one temperature acts at a time."""

    type: Literal["temperature"]
    top_warmer_c: float = Field(
        0, ge=-50, le=50, title="Top less soffit", description="The difference varies in a straight line."
    )
    rise_c: float = Field(0, ge=-80, le=80, title="Rise throughout", description="Only a frame restrains it.")
    expansion_microstrain: float = Field(
        ge=4, le=16, title="Expansion for each degree", description="CS 455 3.7."
    )

    @model_validator(mode="after")
    def _moves(self) -> Self:
        if not (self.top_warmer_c or self.rise_c):
            raise ValueError("expected top_warmer_c or rise_c")
        return self

    @property
    def title(self) -> str:
        words = {"top less soffit": self.top_warmer_c, "rise": self.rise_c}
        return self.name or "Temperature: " + ", ".join(
            f"{key} {value:g} °C" for key, value in words.items() if value
        )

    def curvature(self, depth_mm: float) -> float:
        """In 1/m, sagging positive, if nothing restrains it."""
        return -self.expansion_microstrain * self.top_warmer_c / depth_mm / 1e3


Movement = Annotated[Settlement | Temperature, Field(discriminator="type")]
Movements = Annotated[
    tuple[Movement, ...],
    Field(
        max_length=12,
        title="Temperature and settlement",
        description="Needed only if ductility is in doubt, or movement has caused distress (2.10.1).",
    ),
]


def alternatives(movements: tuple[Movement, ...]) -> list[list[Movement]]:
    """Groups, of each of which one acts or none."""
    groups: list[list[Movement]] = [[each] for each in movements if isinstance(each, Settlement)]
    groups.append([each for each in movements if isinstance(each, Temperature)])
    return [each for each in groups if each]
