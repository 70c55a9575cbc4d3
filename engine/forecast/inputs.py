"""What a forecast needs besides the bridge: the assessor's figures, and the surveys."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Line, Name, Part, Position, in_order
from engine.bridge.deterioration import Deterioration
from engine.bridge.grillage import MemberNumbers

Rate = Annotated[float, Field(ge=0, le=50)]
Content = Annotated[float, Field(gt=0, le=20)]
#: A defect's label, or its place in the file: `#2` on the deck, or `#Pier column/2`.
DefectName = Annotated[Line, Field(min_length=1)]
Quantity = Literal["section_loss", "share_affected"]


class CorrosionRate(Part):
    """In per cent of the original area in each year."""

    pct_per_year: Rate = Field(title="Rate, % a year")
    least_pct_per_year: Rate | None = Field(None, title="Least rate, % a year")
    greatest_pct_per_year: Rate | None = Field(None, title="Greatest rate, % a year")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        least, greatest = self.least_pct_per_year, self.greatest_pct_per_year
        if (least is None) != (greatest is None):
            raise ValueError("give both the least and the greatest rate, or neither")
        if least is not None and greatest is not None and not least <= self.pct_per_year <= greatest:
            raise ValueError("the rate must lie between the least and the greatest")
        return self


class DefectRate(CorrosionRate):
    defect: DefectName = Field(title="Defect")
    quantity: Quantity = Field("section_loss", title="What grows")


class ExposedBars(CorrosionRate):
    """The bars behind a surveyed surface, and how fast they will corrode once they start."""

    location: Line = Field(min_length=1, title="Location of the surveys")
    element: Line = Field("", title="Element, if not the deck")
    deck: Name | None = Field(None, title="Deck, if not the first")
    bars: Name = Field(title="Bars or links")
    from_m: Position = Field(title="From, m")
    to_m: Position = Field(title="To, m")
    members: MemberNumbers = Field((), title="Members")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        in_order(self.from_m, self.to_m)
        return self


class ForecastInputs(Part):
    years: int = Field(50, ge=5, le=120, title="Years ahead")
    seed: int = Field(455, ge=0, le=2**31, title="Seed", description="The same seed gives the same band.")
    survey_error_pct: float | None = Field(
        None,
        gt=0,
        le=50,
        title="Error of a measured loss, % of the area",
        description="Its standard deviation. Two surveys give no band without it.",
    )
    carbonation_margin_mm: float | None = Field(
        None,
        ge=0,
        le=50,
        title="Carbonation threshold, mm",
        description="Corrosion starts when the front is this near the bars; 0 if it must reach them.",
    )
    chloride_threshold_cement_pct: Content | None = Field(
        None, title="Chloride threshold, % of cement", description="Else the survey's own."
    )
    chloride_threshold_concrete_pct: Content | None = Field(
        None, title="Chloride threshold, % of concrete", description="Else the survey's own."
    )
    rates: tuple[DefectRate, ...] = Field((), max_length=200, title="The assessor's rates")
    exposed: tuple[ExposedBars, ...] = Field((), max_length=40, title="Bars behind the surveys")


class History(Part):
    """The surveys of one defect before that in the bridge file, since any repair."""

    defect: DefectName
    earlier: tuple[Deterioration, ...] = Field(max_length=200)


class IngressReading(Part):
    value: float = Field(ge=0, le=500)
    label: Line = ""
    position_m: Position | None = None
    depth_mm: float | None = Field(None, ge=0, le=1_000)


class IngressSurvey(Part):
    kind: Literal["cover", "carbonation", "chloride"]
    location: Line = Field(min_length=1)
    surveyed_on: datetime.date
    basis: Literal["", "cement", "concrete"] = ""
    cover_mm: float | None = Field(None, ge=0, le=500)
    threshold: float | None = Field(None, ge=0, le=20)
    readings: tuple[IngressReading, ...] = Field(min_length=1, max_length=2_000)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind == "chloride" and (not self.basis or any(e.depth_mm is None for e in self.readings)):
            raise ValueError("a chloride survey needs its basis, and the depth_mm of each reading")
        return self


class Observations(Part):
    histories: tuple[History, ...] = Field((), max_length=200)
    surveys: tuple[IngressSurvey, ...] = Field((), max_length=500)


class ForecastFile(ForecastInputs, Observations):
    """Both in one file, for the command line."""


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def decimal_year(date: datetime.date) -> float:
    return date.year + (date.timetuple().tm_yday - 0.5) / datetime.date(date.year, 12, 31).timetuple().tm_yday
