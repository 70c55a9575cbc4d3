"""Loads from effects that are given with an element, or imported for one of the deck's members."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.bridge.elements.base import TRAFFIC_KINDS, GivenCase
from engine.bridge.imported import PERMANENT_KINDS, SAME_POSITION, Effect, Imported, LoadCase
from engine.loading import LEVELS, LoadingSet
from engine.rating.elements.loads import Action, Group, Loading, Loads, Unchecked
from engine.rating.imported.loads import Factoring

Row = tuple[GivenCase, Sequence[float]]
#: Cases for any level are tried in every combination while there are no more than this.
_MOST_WAYS = 64


def _levels(level: str, present: set[str | None]) -> tuple[str, ...]:
    """A level includes the lighter ones. With no case of its own it takes the nearest heavier one's."""
    if level not in LEVELS:
        return (level,) if level in present else ()
    heavier = [i for i in range(LEVELS.index(level) + 1) if LEVELS[i] in present]
    return LEVELS[heavier[-1] :] if heavier else ()


def _action(row: Row, loading_set: LoadingSet, *, relieving: bool = False) -> Action:
    (case, values), factors = row, loading_set.factors
    gamma = case.gamma_fl or getattr(factors, case.kind, factors.traffic).value
    factor = 1 if case.factored else gamma * factors.gamma_f3.value
    if relieving:
        factor *= factors.relieving.value / gamma if case.kind in PERMANENT_KINDS else 0
    return Action(case.name, factor * np.array(values, dtype=float), factor, case.kind == "accompanying")


def _traffic(rows: Sequence[Row], loading: Loading) -> list[Row]:
    if loading.kind == "level":
        wanted = _levels(loading.name, {case.level for case, _ in rows})
        return [row for row in rows if row[0].level in wanted]
    if loading.kind == "model_2":
        return [row for row in rows if row[0].kind == "lane_load"]
    own = [row for row in rows if row[0].vehicle == loading.name]
    # A vehicle is no heavier at low speed, so its effects at normal speed stand in.
    return [row for row in own if row[0].speed == loading.speed] or [
        row for row in own if row[0].speed == "normal"
    ]


def _or_none(rows: Sequence[Row], loading_set: LoadingSet) -> Group:
    return *(_action(row, loading_set) for row in rows), _action(rows[0], loading_set, relieving=True)


def _for_any_level(rows: Sequence[Row], loading_set: LoadingSet) -> tuple[Group, ...]:
    """Each name acts or not. Where that gives too many ways, each effect takes its own least or greatest sum."""
    named: dict[str, list[Row]] = defaultdict(list)
    for row in (row for row in rows if row[0].level == "any"):
        named[row[0].name].append(row)
    groups = tuple(_or_none(each, loading_set) for each in named.values())
    if len(groups) < 2 or math.prod(map(len, groups)) <= _MOST_WAYS:
        return groups
    least, most = (
        np.sum([pick([each.effects for each in group], axis=0) for group in groups], axis=0)
        for pick in (np.min, np.max)
    )
    corners = dict.fromkeys(itertools.product(*zip(least, most, strict=True)))
    return (tuple(Action("Cases for any level, each effect at its worst", np.array(e)) for e in corners),)


def given_loads(rows: Sequence[Row], loading: Loading, loading_set: LoadingSet) -> Loads:
    """Each row is a case with its effects, which may be any that a kind needs."""
    standing: dict[str, list[Action]] = defaultdict(list)
    for row in rows:
        kind = row[0].kind
        if kind not in TRAFFIC_KINDS and (kind != "accompanying" or loading.accompanied):
            group = standing["" if kind == "accompanying" else row[0].name]
            group += [_action(row, loading_set), _action(row, loading_set, relieving=True)]
    own = _traffic(rows, loading)
    if any(case.kind in TRAFFIC_KINDS and case.level != "any" for case, _ in rows):
        if not own:
            raise Unchecked("no effects are given for it")
        if loading.accompanied and "" not in standing:
            raise Unchecked("no effects are given for the accompanying traffic")
    traffic = (_or_none(own, loading_set),) if own else ()
    return Loads(tuple(map(tuple, standing.values())), traffic + _for_any_level(rows, loading_set))


def member_positions(deck: Imported, name: str) -> list[float]:
    return [x for member, x, _ in deck.by_place() if member == name]


def member_loads(deck: Imported, name: str, x: float, loading: Loading, loading_set: LoadingSet) -> Loads:
    factoring = Factoring(deck, loading_set)
    rows = next(
        each for member, at, each in deck.by_place() if member == name and abs(at - x) <= SAME_POSITION
    )

    def action(row: Effect, *, relieving: bool = False) -> Action:
        found = factoring.action(row, relieving=relieving)
        n, v, m = found.effects[:3]
        return Action(row.case, np.array([n, 0, v, m, 0]), found.factor, found.case.kind == "accompanying")

    def ways(names: set[str | None]) -> Group:
        return tuple(action(row, relieving=way) for row in rows if row.case in names for way in (False, True))

    def wanted(case: LoadCase) -> bool:
        if loading.kind == "level":
            return case.level in _levels(loading.name, {each.level for each in deck.load_cases})
        own = case.vehicle, case.speed, bool(case.accompanied_by)
        return own == (loading.name, loading.speed, loading.accompanied)

    cases = {each.name: each for each in deck.load_cases if wanted(each)}
    if not (traffic := [action(row) for row in rows if row.case in cases]):
        raise Unchecked("no effects were imported for it")
    standing = [ways({each.name}) for each in deck.load_cases if each.kind in PERMANENT_KINDS]
    standing += [ways({each.accompanied_by for each in cases.values()})] if loading.accompanied else []
    return Loads(tuple(standing), ((*traffic, replace(traffic[0], effects=np.zeros(5), factor=0)),))
