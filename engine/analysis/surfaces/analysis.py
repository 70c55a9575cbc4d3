"""The permanent effect and the traffic's, found once for each effect that is asked about."""

from __future__ import annotations

import copy
import functools
import itertools
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from engine.analysis.surfaces.sites import Hogging
from engine.loading.cases import LoadCase
from engine.loading.deck.envelope import TRAFFIC_FACTORS, TrafficEnvelope
from engine.loading.deck.placing import Placing
from engine.loading.deck.road import Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.surfaces import Surfaces
from engine.record import Table

#: Effects in one envelope, which bounds its memory.
_BATCH = 240
_KEPT_PLACINGS = 100
CurvesOn = Callable[[list[Surfaces], list[LoadCase]], Floats]


class _Known(NamedTuple):
    #: The permanent effect and the traffic's curves.
    effects: dict[Effect, tuple[float, Floats]]
    #: By the likeness of a surface.
    curves: dict[bytes, Floats]

    def copy(self) -> _Known:
        return _Known(dict(self.effects), dict(self.curves))


class Weights(Protocol):
    """The factored permanent loads."""

    def worst(self, surfaces: Any) -> Floats:
        """The greatest value of each effect."""

    def table(
        self, surface: Any, sense: str, unit: str, others: Sequence[tuple[str, float]] = ()
    ) -> tuple[Table, float]:
        """The working of `worst` before γf3, with `others` that have their factors already."""


class SurfaceAnalysis(ABC):
    weights: Weights

    def __init__(self, road: Road, tick: Callable[[], None]) -> None:
        self.road, self.tick, self.envelope, self.cases = road, tick, TrafficEnvelope(road), road.cases
        #: From a sweep, and from each kind of bound.
        self._swept, self._bounded, self._close = (_Known({}, {}) for _ in range(3))
        self.placing = functools.lru_cache(_KEPT_PLACINGS)(self._placing)

    def of_levels(self) -> Self:
        """One whose sweeps leave out special vehicles and model 2. It starts with what this one has found."""
        other = copy.copy(self)
        other.cases = self.cases[: len(self.road.levels)]
        if other.cases != self.cases:
            other._swept, other._bounded, other._close = (
                each.copy() for each in (self._swept, self._bounded, self._close)
            )
        return other

    @abstractmethod
    def _surfaces(self, stations: Iterable[Sequence[Effect]]) -> list[Surfaces]:
        """For each lot of effects, which share their position along the deck."""

    def surfaces(self, effects: Sequence[Effect]) -> Surfaces:
        return self._surfaces([effects])[0]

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

    def _curves(self, batch: list[Surfaces], known: _Known, curves_on: CurvesOn) -> Iterator[Floats]:
        """A surface that is the same as an earlier one, or its mirror image, is not loaded again."""
        keys, new, wanted = [each.likenesses() for each in batch], dict[bytes, None](), []
        for surfaces, own in zip(batch, keys, strict=True):
            rows = {key: row for row, key in enumerate(own) if key not in known.curves and key not in new}
            new |= dict.fromkeys(rows)
            wanted += [surfaces[[*rows.values()]]] if rows else []
        if wanted:
            known.curves.update(zip(new, curves_on(wanted, self.cases).swapaxes(0, 1), strict=True))
        return (known.curves[key] for own in keys for key in own)

    def _found(self, effects: Sequence[Effect], known: _Known, curves_on: CurvesOn) -> tuple[Floats, Floats]:
        for stations in self._batches(each for each in dict.fromkeys(effects) if each not in known.effects):
            self.tick()
            batch = self._surfaces(stations)
            permanent = np.concatenate([self.weights.worst(each) for each in batch]).tolist()
            found = zip(permanent, self._curves(batch, known, curves_on), strict=True)
            known.effects.update(zip(itertools.chain(*stations), found, strict=True))
        rows = [known.effects[each] for each in effects]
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

    def just_above(self, effects: Sequence[Effect]) -> tuple[Floats, Floats]:
        """As `of`, with the most that the step of its sweep can miss."""

        def curves_on(batch: list[Surfaces], cases: list[LoadCase]) -> Floats:
            # Only a local effect has corners that the first sweep passed over.
            known = _Known({}, {}) if batch[0].basis.local else self._swept
            swept = self._curves(batch, known, functools.partial(self.envelope.curves, care="cornered"))
            return np.stack([each[: len(cases)] for each in swept], 1) + self.envelope.missed(batch, cases)

        return self._found(effects, self._close, curves_on)

    def finely(self, effects: Sequence[Effect], case: LoadCase) -> tuple[Floats, Floats]:
        """As `of`, with the fine step, for the levels and then one other case."""
        other = copy.copy(self)
        other.cases = [*self.cases[: len(self.road.levels)], case]
        return other._found(effects, _Known({}, {}), functools.partial(self.envelope.curves, care="fine"))

    def added(self, effects: Sequence[Effect]) -> Floats:
        """What restraint and redistribution add to each permanent effect."""
        return np.zeros(len(effects))

    def relief(self, hogging: Sequence[Hogging]) -> Floats:
        """What redistribution takes from each."""
        return np.zeros(len(hogging))

    def restrained(self, effect: Effect) -> list[tuple[str, float]]:
        """The working of what restraint adds, before γf3."""
        return []

    def redistributed(self, hogging: Hogging) -> float:
        """The whole change that redistribution makes."""
        return 0
