"""Model 1 traffic on a line beam, with every factor applied."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.bridge.model import Traffic
from engine.loading.adverse import Adverse, in_sense
from engine.loading.model import LoadingSet
from engine.loading.sweep import Arrangement, Extra, Sweep
from engine.loading.trains import Layout, trains
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Beam, Influence, ReactionInfluence
from engine.mechanics.limits import Condition

SINGLE, CONVOY = 0, 1
#: Positions tried in the shortest span, while searching and for the cases that govern.
_COARSE_STEPS, _FINE_STEPS = 20, 120
#: Sections times positions in one sweep. This bounds memory, and keeps the arrays in the processor's cache.
_SWEEP_SIZE = 12_000


@dataclass(frozen=True)
class Cases:
    multiple: Floats
    moment: Floats
    #: Filled in only for a fine search.
    arrangements: dict[int, tuple[Arrangement, ...]]


@dataclass(frozen=True)
class AreaLoad:
    kind: Literal["footway", "remaining_area"]
    title: str
    #: Unfactored, in kN/m.
    line_load: float


def area_loads_of(loading: LoadingSet, footway: float, remaining: float) -> list[AreaLoad]:
    """From the widths that the member carries."""
    found = (
        AreaLoad("footway", f"Footway, {footway:g} m", footway * loading.footway_kn_m2.value),
        AreaLoad(
            "remaining_area",
            f"Remaining carriageway, {remaining:g} m",
            remaining * loading.model_1.remaining_area_kn_m2.value,
        ),
    )
    return [each for each in found if each.line_load]


class LineTraffic:
    def __init__(
        self,
        beam: Beam,
        loading: LoadingSet,
        traffic: Traffic,
        lane_share: float,
        areas: Sequence[AreaLoad] = (),
    ) -> None:
        self.beam, self.trains, self.loading, self.areas = beam, trains(loading), loading, areas
        self._unloaded = () if traffic.remaining_area_at_light_levels else ("7.5t", "3t")
        self.impact: float = getattr(loading.model_1.impact, traffic.surface).value
        self.flow_factor: float = getattr(loading.model_1.flow, traffic.flow).value
        self.lane_share = lane_share
        self.gamma_fl, self.gamma_f3 = loading.factors.traffic.value, loading.factors.gamma_f3.value
        self.scale = self.gamma_fl * self.gamma_f3 * self.flow_factor * lane_share
        self._loads = [self.scale * np.array(train.loads) for train in self.trains]
        self._shortest = float(np.diff(beam.supports).min())
        self._layouts: dict[Layout, list[int]] = defaultdict(list)
        for index, train in enumerate(self.trains):
            self._layouts[train.layout].append(index)
        self._axles = np.array([len(train.loads) for train in self.trains])
        self._whole: dict[bytes, Floats] = {}
        self._area_loads = (
            self.gamma_fl
            * self.gamma_f3
            * np.array(
                [sum(each.line_load for each in self.areas_with(index)) for index in range(len(self.trains))]
            )
        )

    def areas_with(self, train: int) -> list[AreaLoad]:
        return [
            a for a in self.areas if a.kind == "footway" or self.trains[train].level not in self._unloaded
        ]

    def _chunks(self, rows: Indices, steps: int) -> Iterator[Indices]:
        size = max(1, int(_SWEEP_SIZE / (self.beam.length / self._shortest * steps + 40)))
        return (rows[start : start + size] for start in range(0, len(rows), size))

    def peaks(self, sections: Floats, wanted: Flags) -> Floats:
        """By train, kind, sign, effect and section. `wanted` is by train and section; the rest may be nil."""
        key = sections.tobytes()
        if key in self._whole:
            return self._whole[key]
        distinct, first, inverse = np.unique(sections, return_index=True, return_inverse=True)
        needed = np.zeros((len(self.trains), len(distinct)), dtype=bool)
        train, station = np.nonzero(wanted)
        needed[train, inverse[station]] = True
        found = np.zeros((len(self.trains), 2, 2, 2, len(first)))
        lines: dict[bytes, Influence] = {}
        for layout, members in self._layouts.items():
            for rows in self._chunks(np.flatnonzero(needed[members].any(axis=0)), _COARSE_STEPS):
                if rows.tobytes() not in lines:
                    lines[rows.tobytes()] = Influence(self.beam, distinct[rows])
                shape = np.array(layout.offsets)[:, None], np.array([layout.pitch])
                sweep = Sweep(lines[rows.tobytes()], *shape, self._shortest / _COARSE_STEPS)
                for index in members:
                    if needed[index, rows].any():
                        found[index][..., rows] = sweep.peaks(self._loads[index][:, None], self.impact)
        if self.areas:
            adverse = Adverse(Influence(self.beam, distinct)).area.sum(axis=2)
            found += np.multiply.outer(self._area_loads, adverse)[:, None]
        if wanted.all():
            self._whole = {key: found[..., inverse]}
        return found[..., inverse]

    def _shapes(self, train: Indices) -> tuple[Floats, Floats, Floats]:
        """The offsets, pitches and loads of trains that have the same number of axles, a column to each."""
        layouts = [self.trains[index].layout for index in train.tolist()]
        return (
            np.array([each.offsets for each in layouts]).T,
            np.array([each.pitch for each in layouts]),
            np.array([self._loads[index] for index in train.tolist()]).T,
        )

    def reactions(self) -> Floats:
        """The greatest magnitudes, by train, sign (upward, downward) and support."""
        count = len(self.beam.supports)
        train, support = np.divmod(np.arange(len(self.trains) * count), count)
        found = np.empty((2, len(train)))
        for axles in np.unique(self._axles).tolist():
            for rows in self._chunks(np.flatnonzero(self._axles[train] == axles), _COARSE_STEPS):
                offsets, pitch, loads = self._shapes(train[rows])
                influence = ReactionInfluence(self.beam, support[rows])
                sweep = Sweep(influence, offsets, pitch, self._shortest / _COARSE_STEPS)
                sweep.ordinates = sweep.ordinates[:1]
                found[:, rows] = sweep.peaks(loads, self.impact).max(axis=0)[:, 0]
        if self.areas:
            adverse = Adverse(ReactionInfluence(self.beam, np.arange(count))).area.sum(axis=2)[:, 0]
            found += self._area_loads[train] * adverse[:, support]
        return found.reshape(2, -1, count).swapaxes(0, 1)

    def worst(
        self,
        train: Indices,
        kind: Indices,
        sections: Floats,
        first: Condition,
        second: Condition,
        *,
        fine: bool = False,
    ) -> Cases:
        """The worst position of a given train, singly or in convoy, for each row."""
        found = Cases(np.empty(len(train)), np.empty(len(train)), {})
        steps, batch = _FINE_STEPS if fine else _COARSE_STEPS, 2 * self._axles[train] + kind
        for code in np.unique(batch).tolist():
            for rows in self._chunks(np.flatnonzero(batch == code), steps):
                offsets, pitch, loads = self._shapes(train[rows])
                influence, conditions = Influence(self.beam, sections[rows]), (first[rows], second[rows])
                sweep = Sweep(influence, offsets, pitch, self._shortest / steps, every_end=fine)
                extra: Extra = (0, 0)
                if self.areas:
                    adverse = Adverse(influence).area.sum(axis=2)
                    extra = in_sense(*conditions, self._area_loads[train[rows]] * adverse)
                if code % 2 == CONVOY:
                    worst = sweep.worst_convoy(loads, *conditions, extra)
                else:
                    worst = sweep.worst_single(loads, self.impact, *conditions, extra)
                found.multiple[rows], found.moment[rows] = worst.multiple, worst.moment
                if fine:
                    found.arrangements.update(
                        {row: worst.arrangements(i) for i, row in enumerate(rows.tolist())}
                    )
        return found
