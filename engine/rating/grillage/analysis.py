"""The permanent effect and the traffic's, found once for each effect that a check asks about."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from engine.bridge.traffic import Traffic
from engine.loading import LoadingSet
from engine.loading.deck.road import Road
from engine.loading.deck.survey import MULTIPLES, Survey
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.surfaces import Surfaces
from engine.rating.grillage.check import Check
from engine.rating.grillage.hinges import Hinges
from engine.rating.grillage.mesh import Mesh
from engine.rating.grillage.weights import Weights

#: Effects in one survey, which bounds its memory.
_BATCH = 240


class Analysis:
    def __init__(self, mesh: Mesh, loading: LoadingSet, traffic: Traffic) -> None:
        self.mesh, self.road = mesh, Road(mesh.grid, mesh.deck, loading, traffic)
        self.weights, self.survey = Weights(mesh, loading), Survey(self.road)
        self.cases = self.road.cases
        self.hinges: Hinges | None = None
        self._known: dict[Effect, tuple[float, Floats]] = {}

    def of_levels(self) -> Analysis:
        """One that leaves out special vehicles and model 2, and starts with what this one knows."""
        other = copy.copy(self)
        other.cases = self.cases[: len(self.road.levels)]
        other._known = {
            effect: (g, curves[: len(other.cases)]) for effect, (g, curves) in self._known.items()
        }
        return other

    def surfaces(self, effects: Sequence[Effect]) -> Surfaces:
        return Surfaces.of(self.road.basis(effects[0].along, any(each.local for each in effects)), effects)

    def _find(self, stations: list[list[Effect]]) -> None:
        batch = [self.surfaces(each) for each in stations]
        permanent = np.concatenate([self.weights.worst(each) for each in batch]).tolist()
        curves = self.survey.curves(batch, self.cases).swapaxes(0, 1)
        self._known.update(
            zip((e for each in stations for e in each), zip(permanent, curves, strict=True), strict=True)
        )

    def prepare(
        self, effects: Iterable[Effect], tick: Callable[[float], None] = lambda fraction: None
    ) -> None:
        families: dict[tuple[float, ...], dict[float, list[Effect]]] = defaultdict(lambda: defaultdict(list))
        wanted = [each for each in dict.fromkeys(effects) if each not in self._known]
        for effect in wanted:
            families[effect.knots][effect.along].append(effect)
        batches: list[list[list[Effect]]] = []
        for family in families.values():
            batches.append([])
            for station in family.values():
                for start in range(0, len(station), _BATCH):
                    if sum(map(len, batches[-1])) >= _BATCH:
                        batches.append([])
                    batches[-1].append(station[start : start + _BATCH])
        for done, batch in enumerate(sorted(batches, key=lambda each: each[0][0].along)):
            tick(done / len(batches))
            self._find(batch)

    def of(self, effects: Sequence[Effect]) -> tuple[Floats, Floats]:
        """The permanent effects; and the traffic's curves, by case, effect and point."""
        self.prepare(effects)
        found = [self._known[each] for each in effects]
        curves = np.reshape([each for _, each in found], (len(found), len(self.cases), len(MULTIPLES) + 1))
        return np.array([each for each, _ in found]) + self.added(effects), curves.swapaxes(0, 1)

    def added(self, effects: Sequence[Effect]) -> Floats:
        """What redistribution adds to each permanent effect."""
        return self.hinges.added(effects) if self.hinges else np.zeros(len(effects))

    def relief(self, checks: Sequence[Check]) -> Floats:
        """What redistribution takes from each check."""
        return self.hinges.reliefs(checks).sum(axis=0) if self.hinges else np.zeros(len(checks))
