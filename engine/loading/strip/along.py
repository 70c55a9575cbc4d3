"""Vehicles at every position that could govern, as the loads that they put on the cells of a strip."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.bridge.frame import Frame
from engine.bridge.traffic import Traffic
from engine.loading.mixed import Lane, lane_taken, mixtures
from engine.loading.model import CROWD, LoadingSet
from engine.loading.soil import Covering
from engine.loading.special import SpecialVehicle, Speed
from engine.loading.strip.across import TOUCHING, Across
from engine.loading.trains import Train, trains
from engine.mechanics.arrays import Flags, Floats, Indices

#: Positions of a convoy's vehicles in the shortest span.
_STEPS = 64


class Spread(NamedTuple):
    """By position and axle: the length that an axle loads, and the share of it that the strip carries."""

    start: Floats
    end: Floats
    share: Floats


@dataclass(frozen=True, eq=False)
class Run:
    """Vehicles that each stand alone, or those that may form a convoy. A row is one vehicle in one position.

    A crowd has a row for each cell, and may stand on any of them.
    """

    kind: Literal["single", "convoy", "special", "crowd"]
    trains: Sequence[Train]
    #: By row: its train, the position of its leftmost axle, and its critical axle.
    train: Indices
    positions: Floats
    critical: Indices
    #: Factored, by row and cell.
    loads: Floats
    #: So many rows in turn have the same critical axle, and are in order of position.
    path: int
    lane: Lane | None = None

    @functools.cached_property
    def ends(self) -> Floats:
        """The position of each row's rightmost axle."""
        found: Floats = self.positions + np.take(
            [each.layout.offsets[-1] for each in self.trains], self.train
        )
        return found

    def totals(self, lines: Floats, allowed: Flags | None = None, *, mirrored: bool = False) -> Floats:
        """By row and influence line: its effect or, in a convoy, the most from one that it ends on the right."""
        effects: Floats = self.loads @ lines.astype(np.float32)
        if self.kind == "crowd":
            return effects.clip(0).sum(axis=0, keepdims=True)
        if allowed is not None:
            effects *= allowed[:, None]
        if not self.lane:
            return effects
        return (self.lane.mirrored() if mirrored else self.lane).totals(effects)


def _joined(runs: Sequence[Run]) -> Run:
    """Of one vehicle each."""
    columns = zip(*((e.train + i, e.positions, e.critical, e.loads) for i, e in enumerate(runs)), strict=True)
    train, positions, critical, loads = map(np.concatenate, columns)
    return Run(
        runs[0].kind, [each.trains[0] for each in runs], train, positions, critical, loads, runs[0].path
    )


class Strip:
    def __init__(
        self,
        across: Across[Frame, Covering],
        traffic: Traffic,
        edges: Floats,
        below: Callable[[Floats], Floats],
    ) -> None:
        """`edges` are those of its cells. `below` gives the depth of any fill beneath the cover, at each X."""
        self.across, self.edges, self._below, self.cover = across, edges, below, across.cover
        loading: LoadingSet = across.loading
        self.loading, model = loading, loading.model_1
        self.impact = self.cover.impact(getattr(model.impact, traffic.surface).value)
        self.flow: float = getattr(model.flow, traffic.flow).value
        self.gamma = loading.factors.traffic.value * loading.factors.gamma_f3.value
        self.step = min(across.deck.spans_m) / _STEPS
        self.depths = self.cover.depth + np.sort(below(edges))[[0, -1]]
        self.longest_patch = loading.special.wheels.contact_m.value + self.cover.spread(float(self.depths[1]))
        self._shares = functools.cache(self._share)
        self.special = functools.cache(self._special)

    def _share(self, who: Literal["single", "convoy"] | SpecialVehicle) -> tuple[Floats, Floats]:
        """At a few depths. Between two, that of the shallower is taken."""
        depths = np.unique(np.linspace(self.depths[0], self.depths[1], 40))
        return depths, np.array([self.across.share(who, each) for each in depths.tolist()])

    def spread(
        self, train: Train, positions: Floats, who: Literal["single", "convoy"] | SpecialVehicle
    ) -> Spread:
        """Axles whose lengths overlap share the whole. In a convoy, each vehicle keeps to its own length of lane."""
        at = positions[:, None] + np.array(train.layout.offsets)
        wheels = (
            self.loading.special.wheels if isinstance(who, SpecialVehicle) else self.loading.model_1.wheels
        )
        depth, (known, shares) = self.cover.depth + self._below(at), self._shares(who)
        half = (wheels.contact_m.value + self.cover.spread(depth)) / 2
        start, end = at - half, at + half
        if who == "convoy":
            gap = (train.layout.pitch - train.layout.offsets[-1]) / 2
            start, end = np.maximum(start, at[:, :1] - gap), np.minimum(end, at[:, -1:] + gap)
        group = np.zeros(at.shape)
        group[:, 1:] = (start[:, 1:] > end[:, :-1] - TOUCHING).cumsum(axis=1)
        together = group[:, :, None] == group[:, None]
        return Spread(
            np.where(together, start[:, None], np.inf).min(axis=2),
            np.where(together, end[:, None], -np.inf).max(axis=2),
            shares[(known.searchsorted(depth + 1e-9) - 1).clip(0)],
        )

    def on_cells(self, spread: Spread, loads: Floats) -> Floats:
        """By position and cell, from the load on each axle, which may vary by position."""
        each = (loads * spread.share / (spread.end - spread.start)).astype(np.float32)
        start, end, edges = (
            e.astype(np.float32) for e in (spread.start[..., None], spread.end[..., None], self.edges)
        )
        found: Floats = np.diff((each[:, None] @ (np.minimum(np.maximum(edges, start), end) - start))[:, 0])
        return found

    def _alone(
        self, train: Train, loads: Floats, critical: float, who: Literal["single"] | SpecialVehicle
    ) -> Run:
        """Each axle in turn is critical, with each end of its loaded length at each edge of a cell."""
        middle, count = (self.edges[0] + self.edges[-1]) / 2, len(loads)
        origins = middle - np.array(train.layout.offsets)
        own = self.spread(train, origins, who)
        reach = np.array([own.start.diagonal(), own.end.diagonal()]) - origins
        positions = np.sort(np.subtract.outer(self.edges, reach).reshape(-1, count).T, axis=1)
        axle = np.arange(count).repeat(positions.shape[1])
        each = loads * (1 + (critical - 1) * np.eye(count))[axle]
        cells = self.on_cells(self.spread(train, positions.ravel(), who), each)
        kind: Literal["single", "special"] = "single" if who == "single" else "special"
        return Run(kind, [train], 0 * axle, positions.ravel(), axle, cells, positions.shape[1])

    def in_convoy(self, train: Train, positions: Floats) -> Floats:
        return self.on_cells(
            self.spread(train, positions, "convoy"), self.gamma * self.flow * np.array(train.loads)
        )

    def _convoy(self, members: Sequence[Train]) -> Run:
        """The steps divide a vehicle's pitch, so that one may follow another of its kind at the least gap."""
        each = []
        for train in members:
            size, pitch = train.layout.offsets[-1], train.layout.pitch
            reach, step = min(self.longest_patch, pitch - size) / 2, pitch / math.ceil(pitch / self.step)
            each.append(np.arange(self.edges[0] - size - reach, self.edges[-1] + reach + step, step))
        pairs, allowance = list(zip(members, each, strict=True)), self.step / 2 if len(members) > 1 else 1e-6
        lane = Lane(*np.concatenate([lane_taken(*pair, allowance) for pair in pairs], axis=1)[..., None])
        index = np.arange(len(members)).repeat([len(positions) for positions in each])
        loads = np.concatenate([self.in_convoy(*pair) for pair in pairs])
        return Run("convoy", members, index, np.concatenate(each), 0 * index - 1, loads, len(index), lane)

    def _crowd(self, train: Train) -> Run:
        loads = self.gamma * self.loading.footway_kn_m2.value * self.across.strip * np.diff(self.edges)
        none = np.zeros(len(loads), dtype=np.intp)
        return Run("crowd", [train], none, self.edges[:-1], none, np.diag(loads), len(loads))

    @functools.cached_property
    def runs(self) -> list[Run]:
        """Of model 1. A run's level is that of its first train, and a mixed convoy stands in for its own vehicles'."""
        every, mixed, scale = trains(self.loading), mixtures(self.loading), self.gamma * self.flow
        if every[0].level == CROWD:
            vehicles = [
                self._alone(e, scale * np.array(e.loads), 1, "single") for e in every if e.level != CROWD
            ]
            return [self._crowd(every[0]), *([_joined(vehicles)] if vehicles else [])]
        alone = [
            _joined(
                [
                    self._alone(e, scale * np.array(e.loads), self.impact, "single")
                    for e in every
                    if e.level == level
                ]
            )
            for level in dict.fromkeys(each.level for each in every)
        ]
        convoys = [(first, *(e for e in members if e != first)) for first, members in mixed.items()]
        covered = {
            e for first, members in mixed.items() for e in members if every[e].level == every[first].level
        }
        convoys += [(index,) for index in range(len(every)) if index not in covered]
        return [*alone, *(self._convoy([every[index] for index in each]) for each in convoys)]

    def _special(self, vehicle: SpecialVehicle, speed: Speed) -> list[Run]:
        pairs = zip(vehicle.trains, vehicle.factored[speed], strict=True)
        return [_joined([self._alone(train, loads, vehicle.critical, vehicle) for train, loads in pairs])]
