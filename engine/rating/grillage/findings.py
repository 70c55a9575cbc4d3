"""Place a loading on a check's surface, and work its effects out again from its wheels."""

import functools
from dataclasses import dataclass

import numpy as np

from engine.loading.deck.placing import Arrangement, Placing
from engine.loading.deck.road import Case, Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.limits import onset
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.check import Check
from engine.rating.grillage.placed import placed_traffic
from engine.rating.grillage.search import ROUNDING, Mix, Search
from engine.rating.outcomes import LARGEST_FACTOR, rounded_down
from engine.rating.result import Outcome

#: On every traffic effect, for what the finest steps of the search can miss.
ALLOWANCE = 1.002
#: What the coarse step is taken to miss at most, in a beam or strip and in any other check.
_ALONG, _OTHER = 0.05, 0.1
_MOST_PLACED = 24
_NUDGE = 1e-5


class Applied:
    """An arrangement as wheels and patches. Pairs are what the factor multiplies, then what accompanies it."""

    def __init__(self, road: Road, case: Case, arrangement: Arrangement) -> None:
        self.road, self.arrangement, slope = road, arrangement, road.grid.slope
        wheels = [
            (
                number,
                v.along + offset - slope * wheel,
                v.across + wheel,
                load / len(v.wheels),
                factor,
                v.lane_factor,
                v.accompanying,
            )
            for number, v in enumerate(arrangement.vehicles)
            for offset, load, factor in zip(v.train.layout.offsets, v.train.loads, v.factors, strict=True)
            for wheel in v.wheels
        ]
        #: Those on the deck: vehicle, along, across, load, factor, lane factor, and whether it accompanies.
        self.wheels = np.array(
            [each for each in wheels if -1e-9 < each[1] < road.grid.length + 1e-9]
        ).reshape(-1, 7)
        factors = road.loading.factors
        own = case.vehicle.gamma_fl if case.vehicle else factors.traffic.value
        self.gammas = own, (factors.accompanying if case.vehicle else factors.traffic).value
        self.flows = (road.flow if arrangement.kind in ("single", "convoy") else 1.0), road.flow

    def ordinates(self, surfaces: Surfaces) -> Floats:
        """By wheel and effect."""
        return surfaces.ordinates(self.wheels[:, 1], self.wheels[:, 2])

    def influences(self, surfaces: Surfaces) -> Floats:
        """By patch and effect. For model 2's loads, they are the means across the patch."""
        patches = self.arrangement.patches
        breadths = [p.across[1] - p.across[0] if p.kind in ("lane", "knife_edge") else 1 for p in patches]
        extents = np.reshape([(*each.along, *each.across) for each in patches], (-1, 4))
        return (
            surfaces.under(extents) / np.array(breadths)[:, None] if patches else np.empty((0, len(surfaces)))
        )

    def effects(self, surfaces: Surfaces) -> Floats:
        """Factored, by pair and effect."""
        pair, patches = np.arange(2)[:, None], self.arrangement.patches
        wheels = (self.wheels[:, 6] == pair) * self.wheels[:, 3:6].prod(axis=1) @ self.ordinates(surfaces)
        loads = (np.array([each.accompanying for each in patches]) == pair) * [
            p.load * p.lane_factor for p in patches
        ]
        unfactored = np.array(self.flows)[:, None] * wheels + loads @ self.influences(surfaces)
        return ALLOWANCE * self.road.gamma_f3 * np.array(self.gammas)[:, None] * unfactored


@dataclass(frozen=True)
class Finding:
    check: Check
    case: Case
    mix: Mix
    applied: Applied
    #: The check's action, then its tie's moment if that counts.
    surfaces: Surfaces
    #: The one surface on which the traffic was placed.
    placed_on: Surfaces
    multiple: float
    #: For the check's action: the permanent, multiplied and accompanying effects.
    effects: tuple[float, float, float]
    torque: float | None

    @property
    def resistance(self) -> float:
        """Where the failure waits on the tie, the shear that is reached by then."""
        permanent, live, fixed = self.effects
        reached = permanent + fixed + self.multiple * live
        return (
            max(reached, self.check.resistance)
            if self.mix[1] and self.multiple < LARGEST_FACTOR
            else self.check.resistance
        )

    @property
    def adequacy(self) -> float:
        adequacy = self.resistance / sum(self.effects) if sum(self.effects) > 1e-9 else LARGEST_FACTOR
        return adequacy if (adequacy >= 1) == (self.multiple >= 1) else self.multiple

    def at_failure(self, analysis: Analysis, effect: Effect, together: bool) -> float:
        """With `together`, each permanent load keeps the factor that it has in the sum that governs."""
        parts = [
            (self.check.action, self.mix[0]),
            *([(self.check.tie.moment, self.mix[1])] if self.check.tie else []),
        ]
        lead = combined(parts)
        effects = [effect, lead, combined([(lead, 1), (effect, _NUDGE)])]
        surfaces = analysis.surfaces(effects)
        own, before, after = analysis.weights.worst(surfaces) + analysis.added(effects)
        live, fixed = self.applied.effects(surfaces)[:, 0]
        multiple = self.multiple if self.multiple < LARGEST_FACTOR else 1
        return round(float(((after - before) / _NUDGE if together else own) + fixed + multiple * live), 4)

    def order(self) -> tuple[float, float, float, float]:
        """Of equal multiples, the most overloaded comes first, and then the leftmost and nearest."""
        return round(self.multiple, 5), round(self.adequacy, 4), self.check.along, self.check.across

    @functools.cached_property
    def outcome(self) -> Outcome:
        check, words = self.check, self.check.words()
        return Outcome(
            capacity_factor=rounded_down(self.multiple),
            verdict="pass" if self.multiple >= 1 else "fail",
            effect=check.effect,
            check=words.check,
            clause=words.clause,
            member=check.member,
            section=words.section,
            position_m=round(check.along, 3),
            across_m=round(check.across, 3),
            place=words.place,
            unit=words.unit,
            resistance=self.resistance,
            permanent_effect=self.effects[0],
            traffic_effect=self.effects[1],
            accompanying_effect=self.effects[2],
            adequacy=rounded_down(self.adequacy),
            traffic=placed_traffic(self.case, self.applied.arrangement),
            coexistent_torque_knm=self.torque,
        )


class Finder:
    def __init__(self, search: Search) -> None:
        self.search, self.analysis = search, search.analysis
        self._found: dict[tuple[int, int], Finding] = {}
        self._prepared = functools.lru_cache(64)(functools.partial(_prepare, self.analysis))

    def finding(self, case: int, index: int, *, thorough: bool = True) -> Finding:
        """A check is placed once for each loading, so what may govern is asked for first."""
        if (case, index) not in self._found:
            check, mix, loading = (
                self.search.checks[index],
                self.search.mix(case, index),
                self.analysis.cases[case],
            )
            surfaces, permanent, weights, reserve, placing = self._prepared(check, mix, thorough)
            options = []
            for arrangement in placing.arrangements(loading, reserve):
                applied = Applied(self.analysis.road, loading, arrangement)
                live, fixed = applied.effects(surfaces)
                multiple = float(onset(reserve - fixed @ weights, live @ weights))
                twist = live[-2:] + fixed[-2:] + permanent[-2:]
                effects = float(permanent[0]), float(live[0]), float(fixed[0])
                torque = round(float(twist.max()), 2) if check.torque else None
                options.append(
                    Finding(
                        check, loading, mix, applied, surfaces, placing.surface, multiple, effects, torque
                    )
                )
            self._found[case, index] = min(options, key=Finding.order)
        return self._found[case, index]

    def governing(self, case: int) -> list[Finding]:
        """Every check whose estimate is close enough to the lowest is placed. The worst comes first."""
        found: list[Finding] = []
        for index, estimate in self.search.ranked(case):
            least = min((each.multiple for each in found), default=np.inf)
            if least == 0 or estimate * (1 - _OTHER) > least or len(found) == _MOST_PLACED:
                break
            if not self.search.checks[index].along_the_deck or estimate * (1 - _ALONG) <= least:
                found.append(self.finding(case, index))
        return sorted(found, key=Finding.order)


def _prepare(
    analysis: Analysis, check: Check, mix: Mix, thorough: bool
) -> tuple[Surfaces, Floats, Floats, float, Placing]:
    """The surfaces, their permanent effects, their weights in the one that is loaded, and its reserve."""
    effects, weights, limit = [check.action], [mix[0]], mix[0] * check.resistance + ROUNDING
    if check.tie and mix[1]:
        effects.append(check.tie.moment)
        weights = [mix[0] + mix[1] * check.tie.per_shear, mix[1] * check.tie.per_moment]
        limit += mix[1] * check.tie.limit
    if check.torque:
        effects, weights = [*effects, check.torque, check.torque.times(-1)], [*weights, 0, 0]
    surfaces = analysis.surfaces(effects)
    permanent = analysis.weights.worst(surfaces) + analysis.added(effects)
    permanent[0] -= analysis.relief([check])[0]
    loaded = Surfaces(
        surfaces.basis, surfaces.knots, np.tensordot(surfaces.coefficients, weights, (1, 0))[:, None]
    )
    return (
        surfaces,
        permanent,
        np.array(weights),
        limit - float(permanent @ weights),
        Placing(analysis.survey, loaded, thorough=thorough),
    )
