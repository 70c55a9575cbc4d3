"""The permanent effect and the traffic's, found once for each effect that is asked about."""

from __future__ import annotations

import copy
import functools
import itertools
from collections import ChainMap, defaultdict
from collections.abc import Callable, Iterable, Iterator, MutableMapping, Sequence

import numpy as np

from engine.analysis.grillage.hinges import Hinges, Hogging
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.weights import Weights
from engine.bridge.traffic import Traffic
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase
from engine.loading.deck.envelope import TRAFFIC_FACTORS, TrafficEnvelope
from engine.loading.deck.placing import Placing
from engine.loading.deck.road import Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.surfaces import Surfaces

#: Effects in one envelope, which bounds its memory.
_BATCH = 240
_KEPT_PLACINGS = 100
_Known = MutableMapping[Effect, tuple[float, Floats]]
CurvesOn = Callable[[list[Surfaces], list[LoadCase]], Floats]


class GrillageAnalysis:
    def __init__(
        self, mesh: Mesh, loading: LoadingSet, traffic: Traffic, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.tick = tick
        self.mesh, self.road = mesh, Road(mesh.grid, mesh.deck, loading, traffic)
        self.weights, self.envelope = Weights(mesh, loading), TrafficEnvelope(self.road)
        self.cases = self.road.cases
        self.hinges: Hinges | None = None
        #: The permanent effect and the traffic's curves, from a sweep and from a bound.
        self._swept: _Known = {}
        self._bounded: _Known = {}
        self.placing = functools.lru_cache(_KEPT_PLACINGS)(self._placing)

    def is_like(self, other: GrillageAnalysis) -> bool:
        """Whether it gives the same effects, as it does for the same deck with other strengths or corrosion."""

        def loads(each: GrillageAnalysis) -> object:
            return each.road.deck, each.road.traffic, each.road.loading, each.weights.parts

        return loads(self) == loads(other) and self.mesh.grid.bends_like(other.mesh.grid)

    def of_levels(self) -> GrillageAnalysis:
        """One whose sweeps leave out special vehicles and model 2. It also knows whatever this one finds."""
        other = copy.copy(self)
        other.cases = self.cases[: len(self.road.levels)]
        if other.cases != self.cases:
            other._swept, other._bounded = ChainMap({}, self._swept), ChainMap({}, self._bounded)
        return other

    def surfaces(self, effects: Sequence[Effect]) -> Surfaces:
        return Surfaces.of(self.road.basis(effects[0].along, any(each.local for each in effects)), effects)

    def _placing(
        self, effects: tuple[Effect, ...], weights: tuple[float, ...], thorough: bool
    ) -> tuple[Surfaces, Placing]:
        """The surface of each effect, and the search for the worst traffic on their weighted sum."""
        each = self.surfaces(effects)
        summed = np.tensordot(each.coefficients, weights, (1, 0))[:, None]
        return each, Placing(self.envelope, Surfaces(each.basis, each.knots, summed), thorough=thorough)

    def _batches(self, effects: Iterable[Effect]) -> Iterator[list[list[Effect]]]:
        """Those in a batch share their knots, and are listed by their position along the deck."""
        families: dict[tuple[float, ...], dict[float, list[Effect]]] = defaultdict(lambda: defaultdict(list))
        for effect in effects:
            families[effect.knots][effect.along].append(effect)
        for family in families.values():
            batch: list[list[Effect]] = []
            for station in family.values():
                for start in range(0, len(station), _BATCH):
                    if sum(map(len, batch)) >= _BATCH:
                        yield batch
                        batch = []
                    batch.append(station[start : start + _BATCH])
            yield batch

    def _found(self, effects: Sequence[Effect], known: _Known, curves_on: CurvesOn) -> tuple[Floats, Floats]:
        for stations in self._batches(each for each in dict.fromkeys(effects) if each not in known):
            self.tick()
            batch = [self.surfaces(each) for each in stations]
            permanent = np.concatenate([self.weights.worst(each) for each in batch]).tolist()
            found = zip(permanent, curves_on(batch, self.cases).swapaxes(0, 1), strict=True)
            known.update(zip(itertools.chain(*stations), found, strict=True))
        rows = [known[each] for each in effects]
        curves = np.reshape(
            [each[: len(self.cases)] for _, each in rows],
            (len(rows), len(self.cases), len(TRAFFIC_FACTORS) + 1),
        )
        return np.array([each for each, _ in rows]) + self.added(effects), curves.swapaxes(0, 1)

    def of(self, effects: Sequence[Effect]) -> tuple[Floats, Floats]:
        """The permanent effects; and the traffic's curves, by case, effect and point."""
        return self._found(effects, self._swept, self.envelope.curves)

    def at_most(self, effects: Sequence[Effect]) -> tuple[Floats, Floats]:
        """As `of`, but with no sweep. No position of the traffic gives more."""
        return self._found(effects, self._bounded, self.envelope.ceilings)

    def added(self, effects: Sequence[Effect]) -> Floats:
        """What redistribution adds to each permanent effect."""
        return self.hinges.added(effects) if self.hinges else np.zeros(len(effects))

    def relief(self, hogging: Sequence[Hogging]) -> Floats:
        """What redistribution takes from each."""
        return self.hinges.reliefs(hogging).sum(axis=0) if self.hinges else np.zeros(len(hogging))
