"""A forecast. A year's figures are for its last day."""

import math
from typing import Literal

from engine.loading.model import FOOT_RATINGS
from engine.rating.result import LoadingStamp
from engine.record import Calculation, Frozen, Notice


class RateResult(Frozen):
    title: str
    source: Literal["fitted", "assessor", "none"]
    #: Such as "Fitted to 3 surveys", or why there is no rate.
    words: str
    #: At the last survey, or 0 where corrosion has yet to be found.
    present_pct: float
    pct_per_year: float | None = None
    #: The 5th and 95th percentiles of the draws.
    band_pct_per_year: tuple[float, float] | None = None


class StartResult(Frozen):
    location: str
    cause: Literal["carbonation", "chloride"]
    words: str
    #: None with too little data, or if it is not reached within 500 years of building.
    year: int | None = None
    #: The 5th and 95th percentiles of the draws.
    earliest_year: int | None = None
    latest_year: int | None = None
    estimated: bool = False


class Course(Frozen):
    """One future. Every point is a rerun of the rating."""

    years: tuple[int, ...]
    capacity_factors: dict[str, tuple[float, ...]]


class LevelLoss(Frozen):
    """Each year is the first in which the level fails; None if it lasts, or fails already."""

    surveyed_factor: float
    carried: bool
    year: int | None = None
    earliest_year: int | None = None
    latest_year: int | None = None
    #: What fails in `year`.
    check: str = ""


def first_lost(rating: str, levels: dict[str, LevelLoss]) -> str | None:
    """The level whose loss would lower a rating. On a footbridge, that may be either."""
    if rating not in FOOT_RATINGS[1:]:
        return rating if rating in levels else None
    carried = (level for level, each in levels.items() if each.carried)
    return min(
        carried, key=lambda e: (levels[e].year or math.inf, levels[e].earliest_year or math.inf), default=None
    )


class ForecastResult(Frozen):
    format: Literal[1] = 1
    engine_version: str
    input_hash: str
    loading: LoadingStamp
    first_year: int
    last_year: int
    #: The level that is carried with the defects as they were surveyed.
    rating: str
    summary: str
    #: Why there is no line. Empty if there is one.
    missing: tuple[str, ...]
    #: Deterioration that is known or expected, and that the line does not follow.
    left_out: tuple[Notice, ...]
    assumptions: tuple[Notice, ...]
    rates: tuple[RateResult, ...]
    starts: tuple[StartResult, ...]
    levels: dict[str, LevelLoss] = {}
    line: Course | None = None
    #: The band's edges. None if nothing that was given has a spread.
    worst: Course | None = None
    best: Course | None = None
    reruns: int
    working: tuple[Calculation, ...]

    @property
    def loss(self) -> LevelLoss | None:
        """Of the rating."""
        return self.levels.get(first_lost(self.rating, self.levels) or "")
