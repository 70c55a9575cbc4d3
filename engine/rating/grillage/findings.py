"""Place a loading on a check's surface, and work its effects out again from its wheels."""

import functools
from dataclasses import dataclass

import numpy as np

from engine.loading.deck.placing import Arrangement, Placing, Vehicle
from engine.loading.deck.road import Case, Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.limits import onset
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.check import Check
from engine.rating.grillage.search import ROUNDING, Mix, Search
from engine.rating.outcomes import LARGEST_FACTOR, rounded_down
from engine.rating.result import Outcome, PlacedAxle, PlacedLoad, PlacedVehicle, Traffic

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
        points = self.road.wheels.points
        along, across = (
            np.repeat(self.wheels[:, 1], len(points)),
            np.add.outer(self.wheels[:, 2], points).ravel(),
        )
        result: Floats = (
            surfaces.ordinates(along, across).reshape(-1, len(points), len(surfaces)).mean(axis=1)
        )
        return result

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
            traffic=_traffic(self.case, self.applied.arrangement),
            coexistent_torque_knm=self.torque,
        )


def _vehicle(vehicle: Vehicle) -> PlacedVehicle:
    train = vehicle.train
    axles = [
        PlacedAxle(at_m=round(vehicle.along + offset, 7), load_kn=load, factor=factor)
        for offset, load, factor in zip(train.layout.offsets, train.loads, vehicle.factors, strict=True)
    ]
    return PlacedVehicle(
        name=train.name,
        heading=train.heading,
        axles=tuple(axles if train.heading == "left" else axles[::-1]),
        overhang_m=train.overhang,
        accompanying=vehicle.accompanying,
        lane_factor=vehicle.lane_factor,
        across_m=vehicle.across,
        wheels_m=vehicle.wheels,
    )


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _description(case: Case, arrangement: Arrangement) -> str:
    vehicles, kinds = arrangement.vehicles, {each.kind for each in arrangement.patches}
    others = vehicles[1:] if case.vehicle else vehicles
    names = ", ".join(dict.fromkeys(each.train.name.partition(" (")[0] for each in others))
    lanes = _count(len({each.across for each in others}), "lane")
    parts = [f"{_count(len(others), 'vehicle')} ({names}) in {lanes}"] if others else []
    if case.vehicle:
        parts.insert(
            0, f"{case.vehicle.title} at {case.speed} speed, {vehicles[0].across:.2f} m from the near edge"
        )
    elif arrangement.kind == "lane_load":
        parts = [f"Model 2 in {_count(sum(p.kind == 'knife_edge' for p in arrangement.patches), 'lane')}"]
    elif arrangement.kind == "accidental":
        parts = [
            f"Accidental vehicle {names}, with impact, {each.across:.2f} m from the near edge"
            for each in others
        ]
    elif parts:
        parts[0] += ", in convoy" if arrangement.kind == "convoy" else ", with impact"
    areas = [
        words
        for kind, words in (("remaining_area", "remaining carriageway"), ("footway", "footway"))
        if kind in kinds
    ]
    text = (
        "; ".join([*parts, *([f"load on the {' and the '.join(areas)}"] if areas else [])])
        or "no traffic is adverse"
    )
    return text[0].upper() + text[1:]


def _traffic(case: Case, arrangement: Arrangement) -> Traffic:
    loads = tuple(
        PlacedLoad(
            kind=each.kind,
            from_m=round(each.along[0], 4),
            to_m=round(each.along[1], 4),
            load=each.load,
            unit="kN" if each.kind == "knife_edge" else "kN/m" if each.kind == "lane" else "kN/m²",
            accompanying=each.accompanying,
            lane_factor=each.lane_factor,
            across_m=(round(each.across[0], 4), round(each.across[1], 4)),
        )
        for each in arrangement.patches
    )
    vehicles = tuple(map(_vehicle, arrangement.vehicles))
    return Traffic(
        kind=arrangement.kind, description=_description(case, arrangement), vehicles=vehicles, loads=loads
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
