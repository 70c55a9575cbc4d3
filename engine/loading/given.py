"""Loads from the effects that are given with an element."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.bridge.elements.base import TRAFFIC_KINDS, GivenCase
from engine.bridge.imported import PERMANENT_KINDS
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, included_levels
from engine.loading.combinations import Action, Group, Loads, Unchecked
from engine.loading.footbridge import to_required_crowd
from engine.loading.model import CROWD

Row = tuple[GivenCase, Sequence[float]]
#: Cases for any level are tried in every combination while there are no more than this.
_MOST_WAYS = 64


def _action(row: Row, loading_set: LoadingSet, *, relieving: bool = False) -> Action:
    (case, values), factors = row, loading_set.factors
    gamma = case.gamma_fl or getattr(factors, case.kind, factors.traffic).value
    factor = 1 if case.factored else gamma * factors.gamma_f3.value
    if relieving:
        factor *= factors.relieving.value / gamma if case.kind in PERMANENT_KINDS else 0
    multiple, scaled = to_required_crowd(loading_set, case.level, case.crowd_kn_m2)
    factor *= multiple
    effects = factor * np.array(values, dtype=float)
    return Action(case.name + scaled, effects, factor, case.kind == "accompanying")


def _traffic(rows: Sequence[Row], loading: LoadCase) -> list[Row]:
    if loading.kind == "level":
        wanted = included_levels(loading.name, {case.level for case, _ in rows})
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


def given_loads(rows: Sequence[Row], loading: LoadCase, loading_set: LoadingSet) -> Loads:
    """Each row is a case with its effects, which may be any that a kind needs."""
    fixed: dict[str, list[Action]] = defaultdict(list)
    for row in rows:
        kind = row[0].kind
        if kind not in TRAFFIC_KINDS and (kind != "accompanying" or loading.accompanied):
            group = fixed["" if kind == "accompanying" else row[0].name]
            group += [_action(row, loading_set), _action(row, loading_set, relieving=True)]
    own = _traffic(rows, loading)
    if any(case.kind in TRAFFIC_KINDS and case.level != "any" for case, _ in rows):
        if not own:
            raise Unchecked("no effects are given for it")
        if loading.accompanied and "" not in fixed:
            raise Unchecked("no effects are given for the accompanying traffic")
    traffic = (_or_none(own, loading_set),) if own else ()
    standing, any_level = tuple(map(tuple, fixed.values())), _for_any_level(rows, loading_set)
    if loading.key != CROWD:
        return Loads(standing, traffic + any_level)
    # The crowd's factor is told as a crowd in kN/m², so it must multiply nothing else.
    beside = tuple(tuple(replace(each, accompanying=True) for each in group) for group in any_level)
    return Loads(standing + beside, traffic)
