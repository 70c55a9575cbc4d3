"""Rate the bridge as it would be in a given year, and find the year in which each level is lost."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.bridge import Bridge
from engine.errors import InputError, SolverError
from engine.forecast.draws import TAIL
from engine.forecast.growth import Future, Growth, grown
from engine.forecast.result import Course
from engine.loading import LoadingSet
from engine.rating.assessment import Assessment
from engine.rating.build import build_result
from engine.rating.trials import earlier_decks, for_levels

#: The intervals of the first pass over the years.
STEPS = 8


@dataclass(frozen=True)
class Rerun:
    factors: dict[str, float]
    checks: dict[str, str]


class Reruns:
    def __init__(
        self, bridge: Bridge, loading: LoadingSet, growths: Sequence[Growth], tick: Callable[[str], None]
    ) -> None:
        self.bridge, self.loading, self.growths, self.tick = bridge, loading, growths, tick
        self.uncertain = sum(each.uncertain for each in growths)
        #: Shared among the losses, so that the band holds however they are correlated.
        self.tail = TAIL / max(self.uncertain, 1)
        self.refusals: list[tuple[int, str]] = []
        self._earlier = earlier_decks()
        self.surveyed = self._rate(bridge)
        self.levels = tuple(self.surveyed.factors)
        self.known: dict[tuple[float, ...], Rerun] = {(0,) * len(growths): self.surveyed}
        self.years: dict[Future, dict[int, Rerun]] = {"line": {}, "worst": {}, "best": {}}

    def _rate(self, bridge: Bridge) -> Rerun:
        whole = Assessment(for_levels(bridge), self.loading, lambda *_: self.tick(""), earlier=self._earlier)
        levels = build_result(whole, detail=False).levels
        return Rerun(
            {level: each.capacity_factor for level, each in levels.items()},
            {level: ". ".join(filter(None, (each.check, each.place))) for level, each in levels.items()},
        )

    def gains(self, future: Future, year: int) -> tuple[float, ...]:
        return tuple(each.gain(year + 1, future, self.tail) for each in self.growths)

    def at(self, future: Future, year: int) -> Rerun:
        if (gains := self.gains(future, year)) not in self.known:
            self.tick(f"Rating the bridge in {year}")
            try:
                self.known[gains] = self._rate(grown(self.bridge, self.growths, gains))
            except (InputError, SolverError) as error:
                self.refusals.append((year, str(error)))
                self.known[gains] = Rerun(
                    dict.fromkeys(self.levels, 0), dict.fromkeys(self.levels, "It cannot be rated")
                )
        self.years[future][year] = self.known[gains]
        return self.known[gains]

    def _lost(self, future: Future, level: str) -> int | None:
        known = self.years[future]
        failed = min((year for year, each in known.items() if each.factors[level] < 1), default=None)
        if failed is None:
            return None
        passed, trials = max((year for year in known if year < failed), default=failed), 0
        while failed - passed > 1:
            above, below = known[passed].factors[level], known[failed].factors[level]
            share = (above - 1) / (above - below) if trials < 3 else 0.5
            year = min(max(passed + math.floor(share * (failed - passed)), passed + 1), failed - 1)
            passed, failed = (year, failed) if self.at(future, year).factors[level] >= 1 else (passed, year)
            trials += 1
        return failed

    def follow(self, future: Future, first: int, last: int) -> tuple[Course, dict[str, int | None]]:
        """The course, and the first year in which each level that is now carried fails."""
        for step in range(STEPS + 1):
            self.at(future, first + round(step * (last - first) / STEPS))
        lost = {
            level: self._lost(future, level) for level in self.levels if self.surveyed.factors[level] >= 1
        }
        years = sorted(self.years[future])
        factors = {level: tuple(self.years[future][y].factors[level] for y in years) for level in self.levels}
        return Course(years=tuple(years), capacity_factors=factors), lost
