"""Rate a bridge with any set of changes, once each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.bridge import Bridge, bridge_data, bridge_from_data, bridge_hash
from engine.errors import InputError, SolverError
from engine.keys import problem_in_words
from engine.loading import LEVELS, LoadingSet
from engine.loading.cases import level_case
from engine.loading.model import FOOT_LEVELS, FOOT_RATINGS
from engine.rating.assessment import Assessment
from engine.rating.build import build_result
from engine.rating.trials import earlier_decks, for_levels
from engine.rating.workings import Workings
from engine.record import Calculation, Notice
from engine.results.parts import MaterialResult
from engine.studies.changes import Change, Unavailable
from engine.studies.result import Standing


def rank(level: str) -> int:
    """Of a level or a rating. Higher carries more."""
    rising = (("none", *LEVELS[::-1]), ("", *FOOT_LEVELS), FOOT_RATINGS)
    return next(each.index(level) for each in rising if level in each)


def levels_to_gain(standing: Standing) -> list[str]:
    """Those that fail, in the order in which they would raise the rating."""
    above = (
        e for e, factor in standing.capacity_factors.items() if factor < 1 and rank(e) > rank(standing.rating)
    )
    return sorted(above, key=rank)


@dataclass(frozen=True)
class Rerun:
    standing: Standing
    #: What governs each level.
    checks: dict[str, str]
    #: The levels that no load case covers.
    not_assessed: frozenset[str]
    notices: tuple[Notice, ...]
    materials: tuple[MaterialResult, ...]
    working: tuple[Calculation, ...]


class Reruns:
    def __init__(self, bridge: Bridge, loading: LoadingSet, tick: Callable[[str], None]) -> None:
        self.bridge, self.loading, self.tick = bridge, loading, tick
        self.known: dict[str, Rerun] = {}
        self._earlier = earlier_decks()
        self.present = self._rate(bridge, "The present model")

    def _rate(self, bridge: Bridge, text: str) -> Rerun:
        if (key := bridge_hash(bridge)) not in self.known:
            whole = Assessment(
                for_levels(bridge), self.loading, lambda *_: self.tick(text), earlier=self._earlier
            )
            result = build_result(whole, detail=False)
            levels = result.levels
            checks = {name: ". ".join(filter(None, (e.check, e.place))) for name, e in levels.items()}
            factors = {name: each.capacity_factor for name, each in levels.items()}
            self.known[key] = Rerun(
                Standing(rating=result.rating, capacity_factors=factors, check=checks[result.deciding_level]),
                checks,
                frozenset(name for name, each in levels.items() if not each.assessed),
                (*result.technical_approval, *result.not_assessed, *result.warnings),
                result.materials,
                Workings(whole).of_governing(level_case(result.deciding_level)),
            )
        return self.known[key]

    def of(self, changes: Sequence[Change]) -> tuple[Rerun, str]:
        """The changed file passes every check that an uploaded one does. It may raise `Unavailable`."""
        bridge, words = self.bridge, ""
        try:
            for change in sorted(changes, key=lambda each: not each.remodels):
                bridge, words = change.apply(bridge)
            title = " + ".join(each.title for each in changes)
            return self._rate(bridge_from_data(bridge_data(bridge)), title), words
        except InputError as error:
            raise Unavailable(
                f"The changed model is refused: {'; '.join(map(problem_in_words, error.problems))}"
            ) from None
        except SolverError as error:
            raise Unavailable(f"The calculation failed its own check: {error}") from None

    def attempt(self, changes: Sequence[Change]) -> Rerun | None:
        try:
            return self.of(changes)[0]
        except Unavailable:
            return None

    def gain(self, rerun: Rerun) -> int:
        return rank(rerun.standing.rating) - rank(self.present.standing.rating)
