"""Search for the strength that a test must show, alone or with another change."""

import functools
import math
from collections.abc import Sequence

from engine.loading import LEVEL_TITLES
from engine.rating.trials import outside_results
from engine.studies import strengths
from engine.studies.changes import Change
from engine.studies.reruns import Rerun, Reruns
from engine.studies.result import Needed


def change_for_test(reruns: Reruns, name: str, strength: float) -> Change:
    title = strengths.title_of(name, reruns.bridge.materials[name])
    return Change(f"test:{name}", title, functools.partial(strengths.tested, name, strength), name)


class Search:
    def __init__(self, reruns: Reruns, name: str, others: Sequence[Change] = ()) -> None:
        self.reruns, self.name, self.others = reruns, name, others
        self.now = next(each.strength_mpa for each in reruns.present.materials if each.name == name)
        least, self.greatest = strengths.strength_range(reruns.bridge.materials[name])
        self.trials = strengths.scanned(min(self.now, self.greatest), self.greatest)
        # An outside result may rest on the present strength, and would not notice a lower one.
        self.floor = math.ceil(self.now) if outside_results(reruns.bridge) else least

    def at(self, strength: int) -> Rerun | None:
        return self.reruns.attempt([change_for_test(self.reruns, self.name, strength), *self.others])

    def factor(self, level: str, strength: int) -> float:
        return found.standing.capacity_factors[level] if (found := self.at(strength)) else 0

    def strength(self, level: str) -> int | None:
        return strengths.least_strength(functools.partial(self.factor, level), self.floor, self.trials)

    def against_now(self, strength: float) -> str:
        change = 100 * (strength / self.now - 1)
        side = f"{change:.0f}% over" if change >= 0.5 else "about" if change > 0 else "no more than"
        return f"{strength:g} MPa, {side} the {self.now:.4g} MPa now assumed"

    def needed(self, level: str) -> Needed:
        if (strength := self.strength(level)) is not None:
            words = f"{LEVEL_TITLES[level]} needs {self.against_now(strength)}."
            return Needed(level=level, strength_mpa=strength, words=words)
        best = self.at(max(self.trials, key=functools.partial(self.factor, level)))
        words = f"{LEVEL_TITLES[level]}: no strength up to {self.greatest} MPa would do under CS 455."
        if best:
            words += f" The best factor is {best.standing.capacity_factors[level]:.3f}: {best.checks[level]}."
        return Needed(level=level, strength_mpa=None, words=words)
