"""Alternatives together."""

import itertools
from collections.abc import Iterator, Sequence

from engine.studies.changes import Change
from engine.studies.needed import Search
from engine.studies.reruns import Rerun, Reruns, levels_to_gain, rank
from engine.studies.result import Alternative, Combination

#: Pairs are made among this many of the best alternatives.
MAX_PAIRED = 14
Ranked = Sequence[tuple[Change, Alternative]]


def _combination(reruns: Reruns, changes: Sequence[Change], rerun: Rerun, condition: str = "") -> Combination:
    return Combination(
        keys=tuple(each.key for each in changes),
        title=" + ".join(each.title for each in changes),
        standing=rerun.standing,
        gain=reruns.gain(rerun),
        condition=condition,
    )


def _stronger(
    reruns: Reruns, test: Change, alone: Alternative, other: Change, reached: int
) -> Iterator[Combination]:
    """A level that the test cannot reach alone at any strength may be reached once something else is eased."""
    beyond = [e.level for e in alone.needed if e.strength_mpa is None and rank(e.level) > reached]
    search = Search(reruns, test.material, [other])
    if not beyond or search.factor(beyond[0], search.greatest) < 1:
        return
    if (strength := search.strength(beyond[0])) and (rerun := search.at(strength)):
        words = f"The tests of {test.material} must show {search.against_now(strength)}."
        yield _combination(reruns, [test, other], rerun, words)


def pairs(reruns: Reruns, ranked: Ranked) -> list[Combination]:
    """Those that reach a level which neither reaches alone, best first."""
    short = [each for each in ranked if levels_to_gain(each[1].standing) and not each[0].slow][:MAX_PAIRED]
    found: list[Combination] = []
    for one, two in itertools.combinations(short, 2):
        changes = [one[0], two[0]]
        if not (rerun := reruns.attempt(changes)):
            continue
        if reruns.gain(rerun) > max(one[1].gain, two[1].gain, 0):
            found.append(_combination(reruns, changes, rerun))
        for (test, alone), (other, its) in ((one, two), (two, one)):
            if test.material:
                reached = max(rank(rerun.standing.rating), rank(its.standing.rating))
                found += _stronger(reruns, test, alone, other, reached)
    return sorted(found, key=lambda each: (bool(each.condition), -each.gain))


def together(reruns: Reruns, ranked: Ranked, target: str) -> Combination | None:
    """Every alternative that does no harm alone. Of the other analyses it takes the best, which has its own lanes."""
    now = reruns.present.standing.capacity_factors[target]
    changes = [change for change, each in ranked if each.standing.capacity_factors[target] >= now]
    if analyses := [each for each in changes if each.remodels]:
        changes = [each for each in changes if each not in analyses[1:] and each.key != "lanes"]
    rerun = reruns.attempt(changes) if len(changes) > 2 else None
    return _combination(reruns, changes, rerun) if rerun else None
