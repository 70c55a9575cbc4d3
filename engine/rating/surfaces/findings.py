"""Place a loading on a row's surface, and work its effects out again from its wheels."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.analysis.surfaces.applied import Applied
from engine.analysis.surfaces.pictures import influence_line, influence_surface
from engine.analysis.surfaces.placed import placed_traffic
from engine.analysis.surfaces.sites import Hogging
from engine.analysis.surfaces.tables import effect_working, loads_working
from engine.checks.check import Parts, Quantity, Words, Working
from engine.checks.finding import Finding
from engine.checks.table import ModeCheck
from engine.checks.working import linear_working
from engine.loading.cases import LoadCase
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.limits import LARGEST_FACTOR, LIMIT, T, factor_at_limit
from engine.rating.surfaces.rows import Mix, Row
from engine.record import Sheet
from engine.results.pictures import Figure, InfluenceLine

_NUDGE = 1e-5


class Loaded:
    """A row's limits in one mix, as the single surface on which the traffic is placed."""

    def __init__(self, analysis: SurfaceAnalysis, row: Row, mix: Mix, thorough: bool) -> None:
        """With `thorough`, the lanes are chosen from a fine sweep too."""
        self.analysis, self.row, self.mix = analysis, row, mix
        parts, limit = row.weighted(mix)
        effects, weights = [each for each, _ in parts], [each for _, each in parts]
        self.twisted = row.site.reports_torque and T in row.site.effects
        if self.twisted:
            effects, weights = (
                [*effects, row.site.effects[T], row.site.effects[T].times(-1)],
                [*weights, 0, 0],
            )
        self.surfaces, self.placing = analysis.placing(tuple(effects), tuple(weights), thorough)
        self.weights = np.array(weights)
        self.permanent = analysis.weights.worst(self.surfaces) + analysis.added(effects)
        self.permanent[0] -= analysis.relief([row.hogging])[0]
        self.reserve = limit - float(self.permanent @ weights)

    def worst(self, case: LoadCase) -> "Placement":
        options = []
        for arrangement in self.placing.arrangements(case, self.reserve):
            applied = Applied(self.analysis.road, case, arrangement)
            traffic, fixed = applied.effects(self.surfaces)
            factor = float(factor_at_limit(self.reserve - fixed @ self.weights, traffic @ self.weights))
            options.append(Placement(self, case, applied, factor, traffic, fixed))
        return min(
            options,
            key=lambda each: (round(each.factor, 5), -round(each.traffic[0] + each.accompanying[0], 4)),
        )


@dataclass(eq=False)
class Placement:
    loaded: Loaded
    case: LoadCase
    applied: Applied
    factor: float
    #: On each of the surfaces, of which the row's own action is the first.
    traffic: Floats
    accompanying: Floats
    #: Any drawings that go with its working.
    figures: Callable[["Placement"], Sequence[Figure]] = lambda placement: ()

    def _traffic_on(self, effect: Effect) -> float:
        return float(self.applied.effects(self.loaded.analysis.surfaces([effect]))[0, 0])

    def _actions(self) -> Floats:
        """Each permanent load has its own worst factor, or else that which it has in the sum that governs."""
        analysis, row, mix, found = (
            self.loaded.analysis,
            self.loaded.row,
            self.loaded.mix,
            np.zeros((2, LIMIT)),
        )
        lead = combined([(row.action, mix[0]), *([(row.second.effect, mix[1])] if row.second else [])])
        first, second = row.check.limits[row.pair]
        for action, effect in row.site.effects.items():
            sign = float(np.sign(first[action] or second[action] or 1))
            effects = [effect.times(sign), lead, combined([(lead, 1), (effect, _NUDGE)])]
            surfaces = analysis.surfaces(effects)
            own, before, after = analysis.weights.worst(surfaces) + analysis.added(effects)
            traffic, fixed = sign * self.applied.effects(surfaces)[:, 0]
            found[:, action] = (
                fixed + (sign * own if row.check.actions_apart else (after - before) / _NUDGE),
                traffic,
            )
        return found.round(4)

    def _working(self, found: Finding, case: LoadCase) -> Working:
        row, (own, other), sheet, sizes = self.loaded.row, self.loaded.mix, Sheet(), Sheet()
        assert found.actions
        traffic = found.actions()[1]

        def tabulate(sheet: Sheet, weights: Floats, quantity: Quantity) -> Parts:
            checked = np.array_equal(weights, row.check.limits[row.pair, 0, :LIMIT])
            effect = row.hogging if checked else Hogging(row.site.summed(weights))
            parts = effect_working(sheet, self.loaded.analysis, self.applied, effect, *quantity[:3])
            row.check.break_down(sheet, weights, traffic)
            if checked:
                row.site.break_down(sheet, weights, self._traffic_on)
            return Parts(*parts)

        sheet.remark("CS 454", "Traffic", f"{found.placed.description}.")
        loads_working(sheet, self.case, self.applied)
        weight = other / own if own else math.inf
        resistance, effects = linear_working(
            sheet, case, found, row.pair, tabulate, weight, coexistent=False
        ).calculations
        row.site.describe(sizes)
        resistance = resistance.model_copy(update={"steps": (*sizes.steps, *resistance.steps)})
        return Working([resistance, effects], self.figures(self))

    def _influence_line(self, words: Words) -> InfluenceLine | None:
        row = self.loaded.row
        if row.site.line is None:
            return None
        check, what = row.check, words.title
        sign, what = (
            (check.mode.sign, check.effect.capitalize()) if isinstance(check, ModeCheck) else (1, what)
        )
        return influence_line(self.loaded.surfaces[[0]], sign, what, row.site.place, words.quantity.unit)

    @functools.cached_property
    def finding(self) -> Finding:
        loaded, row = self.loaded, self.loaded.row
        words, place = replace(row.check.words, **row.site.renamed()), row.site.place
        permanent, traffic, accompanying = (
            float(e[0]) for e in (loaded.permanent, self.traffic, self.accompanying)
        )
        reached = permanent + accompanying + self.factor * traffic
        torques = (loaded.permanent + self.traffic + self.accompanying)[-2:]
        found: Finding = Finding(
            words,
            self.factor,
            max(reached, row.resistance)
            if loaded.mix[1] and self.factor < LARGEST_FACTOR
            else row.resistance,
            permanent,
            traffic,
            accompanying,
            placed_traffic(self.case, self.applied.arrangement),
            place,
            row.check,
            round(float(torques.max()), 2) if loaded.twisted else None,
            lambda case: self._working(found, case),
            functools.cache(self._actions),
            functools.partial(self._influence_line, words),
            lambda: influence_surface(
                loaded.surfaces[[0]], f"{words.title}: {place.words}", words.quantity.unit
            ),
        )
        return found
