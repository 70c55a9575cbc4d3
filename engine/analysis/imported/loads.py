"""Imported rows as factored loads, with compression, sagging and the shear at a span's start positive."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.bridge.imported import PERMANENT_KINDS, Effect, Imported
from engine.bridge.traffic import Traffic
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, included_levels, level_case, special_cases, with_fire_engines
from engine.loading.combinations import Action, Group, Loads, Unchecked
from engine.loading.footbridge import to_required_crowd
from engine.loading.special import CASES
from engine.mechanics.limits import LIMIT
from engine.results.analysed import LoadEffects

#: From a member's N, V, M and T to an element's N, Vx, Vy, Mx and My.
_AS_AN_ELEMENT = np.array([[1, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]], dtype=float)


def imported_cases(deck: Imported, traffic: Traffic) -> list[LoadCase]:
    """Every level, and whatever else has effects."""
    found = [*map(level_case, with_fire_engines(traffic, (e.level for e in deck.load_cases if e.level)))]
    given = {(each.vehicle, each.speed, bool(each.accompanied_by)) for each in deck.load_cases}
    for name in dict.fromkeys(each.vehicle for each in deck.load_cases if each.vehicle):
        found += special_cases(name, [each for each in CASES if (name, *each) in given])
    return found


class Factoring:
    def __init__(self, deck: Imported, loading: LoadingSet) -> None:
        self.cases, self.factors, signs = (
            {each.name: each for each in deck.load_cases},
            loading.factors,
            deck.signs,
        )
        flipped = (signs.axial == "tension", signs.shear == "sagging_falls", signs.moment == "hogging", False)
        self._loading = loading
        self._signs = np.where(flipped, -1.0, 1.0)
        self._levels = {each.level for each in deck.load_cases}

    def action(self, row: Effect, *, relieving: bool = False) -> Action:
        """A factored permanent case that relieves has the loading set's γfL taken out again."""
        case = self.cases[row.case]
        gamma = getattr(self.factors, case.kind).value
        factor = 1 if case.factored else gamma * self.factors.gamma_f3.value
        if relieving:
            factor *= 0 if case.kind == "accompanying" else self.factors.relieving.value / gamma
        multiple, scaled = to_required_crowd(self._loading, case.level, case.crowd_kn_m2)
        factor *= multiple
        effects = factor * self._signs * [row.n_kn, row.v_kn, row.m_knm, row.t_knm] + 0
        return Action(case.name + scaled, effects, factor, case.kind == "accompanying")

    def _ways(self, rows: Sequence[Effect], name: str) -> Group:
        return tuple(
            self.action(row, relieving=each) for row in rows if row.case == name for each in (False, True)
        )

    def levels_in(self, case: LoadCase) -> tuple[str, ...]:
        """The imported levels that a level includes."""
        return tuple(each for each in included_levels(case.name, self._levels) if each in self._levels)

    def _belongs(self, row: Effect, case: LoadCase) -> bool:
        own = self.cases[row.case]
        if case.kind == "level":
            return own.level in self.levels_in(case)
        return (own.vehicle, own.speed, bool(own.accompanied_by)) == (case.name, case.speed, case.accompanied)

    def permanent(self, rows: Sequence[Effect]) -> tuple[Group, ...]:
        return tuple(
            self._ways(rows, name) for name, each in self.cases.items() if each.kind in PERMANENT_KINDS
        )

    def unfactored(self, rows: Sequence[Effect]) -> dict[str, LoadEffects]:
        """Of the permanent cases. Of a case's alternatives, the last is given."""
        found = {}
        for row in (each for each in rows if self.cases[each.case].kind in PERMANENT_KINDS):
            gamma = getattr(self.factors, self.cases[row.case].kind).value * self.factors.gamma_f3.value
            n, v, m, t = (self.action(row).effects / gamma + 0).tolist()
            found[row.case] = LoadEffects(moment_knm=m, shear_kn=v, axial_kn=n, torque_knm=t)
        return found

    def traffic(self, rows: Sequence[Effect], case: LoadCase) -> list[Loads]:
        """One for each case of accompanying traffic that goes with it."""
        found: dict[str | None, list[Action]] = defaultdict(list)
        for row in rows:
            if self._belongs(row, case):
                found[self.cases[row.case].accompanied_by].append(self.action(row))
        return [
            Loads((self._ways(rows, name),) if name else (), (tuple(each),)) for name, each in found.items()
        ]

    def on_element(self, rows: Sequence[Effect], case: LoadCase) -> Loads:
        """The traffic may also be absent."""
        if not (ways := self.traffic(rows, case)):
            raise Unchecked("no effects were imported for it")
        traffic = [action for each in ways for action in each.traffic[0]]
        others = tuple(action for each in ways for group in each.fixed for action in group)
        absent = replace(traffic[0], effects=np.zeros(LIMIT), factor=0)
        return Loads((*self.permanent(rows), *filter(None, [others])), ((*traffic, absent),)).mapped(
            _AS_AN_ELEMENT
        )
