"""Model 1 traffic on a line beam, with every factor applied."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.bridge.traffic import Traffic
from engine.loading.adverse import Adverse
from engine.loading.cases import with_fire_engines
from engine.loading.crowd import loads_footways
from engine.loading.mixed import mixtures
from engine.loading.model import LEVELS, LoadingSet
from engine.loading.other_spans import FEWEST_SPANS, OtherSpans
from engine.loading.soil import Covering
from engine.loading.sweep import Arrangement, Beyond, Extra, MixedSweep, Sweep, Worst, sweep_of
from engine.loading.trains import Layout, Train, trains
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Beam, Influence, ReactionInfluence
from engine.mechanics.limits import Condition, in_sense

SINGLE, CONVOY = 0, 1
#: Positions tried in the shortest span, while searching and for the cases that govern.
_COARSE_STEPS, _FINE_STEPS = 20, 120
#: And for mixed convoys, in which vehicles may close up by half a step.
_MIXED_STEPS = 160
#: The load in a mixed sweep.
_ONE = np.ones((1, 1))
#: Sections times positions in one sweep. This bounds memory, and keeps the arrays in the processor's cache.
_SWEEP_SIZE = 8_000
#: A section and the mirror image of another are the same if they agree to this many places.
_PLACES = 11


@dataclass(frozen=True)
class Cases:
    factor: Floats
    moment: Floats
    #: By condition and row: how far it is exceeded at failure.
    excess: Floats
    #: Filled in only for a fine search.
    arrangements: dict[int, tuple[Arrangement, ...]]

    @classmethod
    def empty(cls, count: int) -> "Cases":
        return cls(np.empty(count), np.empty(count), np.empty((2, count)), {})

    def put(self, rows: Indices, worst: Worst, *, fine: bool) -> None:
        self.factor[rows], self.moment[rows], self.excess[:, rows] = worst.factor, worst.moment, worst.excess
        if fine:
            self.arrangements.update({row: worst.arrangements(i) for i, row in enumerate(rows.tolist())})


class LaneSweep(NamedTuple):
    """One train, or a mixture under its first, with the loads and the impact that its sweep takes."""

    train: Train
    sweep: Sweep
    loads: Floats
    impact: float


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


def _families(every: Sequence[Train]) -> list[Indices]:
    """Trains that one sweep can take together. In each array, a column holds those that share a layout."""
    layouts: dict[Layout, list[int]] = defaultdict(list)
    for index, train in enumerate(every):
        layouts[train.layout].append(index)
    alike: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    for layout, members in layouts.items():
        alike[len(layout.offsets), len(members)].append(members)
    return [np.array(each).T for each in alike.values()]


class LineTraffic:
    def __init__(
        self,
        beam: Beam,
        loading: LoadingSet,
        traffic: Traffic,
        lane_share: float,
        areas: Sequence[AreaLoad] = (),
        cover: Covering | None = None,
    ) -> None:
        beam = beam.spreading(cover.patch) if cover else beam
        self.beam, self.trains, self.loading, self.areas = beam, trains(loading), loading, areas
        self.levels = with_fire_engines(traffic, (each.level for each in self.trains))
        self._unloaded = () if traffic.remaining_area_at_light_levels else ("7.5t", "3t")
        self.impact: float = getattr(loading.model_1.impact, traffic.surface).value
        self.impact = cover.impact(self.impact) if cover else self.impact
        self.flow_factor: float = getattr(loading.model_1.flow, traffic.flow).value
        self.lane_share = lane_share
        self.gamma_fl, self.gamma_f3 = loading.factors.traffic.value, loading.factors.gamma_f3.value
        self.scale = self.gamma_fl * self.gamma_f3 * self.flow_factor * lane_share
        self._shortest = float(np.diff(beam.supports).min())
        self._cantilevered = beam.supports[-1] - beam.supports[0] < beam.length
        self._axles = np.array([len(train.loads) for train in self.trains])
        #: By axle and train, with unloaded axles to fill out the shorter trains; then by train.
        self._offsets, self._loads = np.zeros((2, self._axles.max(), len(self.trains)))
        self._pitches = np.array([train.layout.pitch for train in self.trains])
        for index, train in enumerate(self.trains):
            self._offsets[:, index] = train.layout.offsets[-1]
            self._offsets[: len(train.loads), index] = train.layout.offsets
            self._loads[: len(train.loads), index] = train.loads
        self._loads *= self.scale
        self._families = _families(self.trains)
        self._mixtures = mixtures(loading)
        #: The vehicles' peaks at each section that has been asked for. Those not yet found are NaN.
        self._peaks: dict[float, Floats] = {}
        self._area_loads = (
            self.gamma_fl
            * self.gamma_f3
            * np.array(
                [sum(each.line_load for each in self.areas_with(index)) for index in range(len(self.trains))]
            )
        )

    def areas_with(self, train: int) -> list[AreaLoad]:
        level = self.trains[train].level
        return [
            a
            for a in self.areas
            if loads_footways(level) and (a.kind == "footway" or level not in self._unloaded)
        ]

    def _by_span(self, steps: int) -> bool:
        """Whether each section is swept only over its own span. What governs is placed along the whole beam."""
        # The tables of other spans would blur the step at a cantilever's tip, and the corner at a hinge.
        smooth = not (self._cantilevered or self.beam.hinges or self.beam.patch)
        return len(self.beam.supports) > FEWEST_SPANS and steps == _COARSE_STEPS and smooth

    @functools.cached_property
    def _other_spans(self) -> OtherSpans:
        return OtherSpans(self.beam, self.trains, self.impact, self.scale, self._shortest / _COARSE_STEPS / 2)

    def _beyond(self, influence: Influence, sweep: Sweep, train: Indices) -> Beyond:
        return self._other_spans.beyond(influence, sweep, train, self._pitches[train])

    def _chunk_size(self, steps: int) -> int:
        even = (
            self.beam.length / self._shortest * steps if len(self.beam.supports) > 2 or self.beam.patch else 0
        )
        even *= 2 / len(self.beam.supports) if self._by_span(steps) else 1
        return max(1, int(_SWEEP_SIZE / (even + 40)))

    def _chunks(self, rows: Indices, steps: int) -> Iterator[Indices]:
        size = self._chunk_size(steps)
        return (rows[start : start + size] for start in range(0, len(rows), size))

    def _sweep(
        self,
        influence: Influence,
        train: Indices,
        steps: int,
        *,
        coexistent: bool = False,
        by_span: bool = False,
        exact: bool = True,
    ) -> Sweep:
        """A train for each section.

        On one span it is `exact` for straight limits, since a peak has an axle at the section or at an end.
        """
        shape = self._offsets[: self._axles[train].max(), train], self._pitches[train]
        if len(self.beam.supports) == 2 and exact and not self.beam.patch:
            return Sweep(influence, *shape, None, every_end=coexistent or self._cantilevered)
        within = self._other_spans.span_of(influence.sections) if by_span else None
        return Sweep(influence, *shape, self._shortest / steps, every_end=steps == _FINE_STEPS, within=within)

    def _mixed(self, influence: Influence, train: int) -> Sweep:
        members = [self.trains[each] for each in self._mixtures[train]]
        return MixedSweep(influence, members, self._shortest / _MIXED_STEPS)

    def _mixed_chunks(self, rows: Indices) -> Iterator[Indices]:
        size = max(1, int(_SWEEP_SIZE / (_MIXED_STEPS * (self.beam.length + 15) / self._shortest)))
        return (rows[start : start + size] for start in range(0, len(rows), size))

    def lane_sweeps(
        self, influence: Influence, step: float, *, every_end: bool = False
    ) -> Iterator[LaneSweep]:
        """Every way in which normal traffic can fill a lane, before any factor but impact."""
        for index, train in enumerate(self.trains):
            if train.level in LEVELS:
                sweep = sweep_of(influence, train, step, every_end=every_end)
                yield LaneSweep(train, sweep, np.array(train.loads)[:, None], self.impact)
            if train.level == LEVELS[0] and index in self._mixtures:
                yield LaneSweep(train, self._mixed(influence, index), _ONE, 1)

    def _loads_of(self, train: Indices) -> Floats:
        return self._loads[: self._axles[train].max(), train]

    def peaks(self, sections: Floats, wanted: Flags) -> Floats:
        """By train, kind, sign, effect and section. `wanted` is by train and section; the rest may be nil."""
        found = self._vehicle_peaks(sections, wanted)
        if self.areas:
            adverse = Adverse(Influence(self.beam, sections)).area.sum(axis=2)
            found += np.multiply.outer(self._area_loads, adverse)[:, None]
        return found

    def _vehicle_peaks(self, sections: Floats, wanted: Flags) -> Floats:
        """The right of a symmetrical beam is its left, with each train turned round and shear of the other sign."""
        if not self.beam.symmetrical:
            return self._swept(sections, wanted)
        right, turned = sections > self.beam.length / 2, np.arange(len(self.trains)) ^ 1
        folded = np.where(right, self.beam.length - sections, sections).round(_PLACES)
        found = self._swept(folded, np.where(right, wanted[turned], wanted))
        mirrored = found[turned]
        mirrored[:, :, :, 1] = mirrored[:, :, ::-1, 1]
        return np.where(right, mirrored, found)

    def _swept(self, sections: Floats, wanted: Flags) -> Floats:
        distinct, inverse = np.unique(sections, return_inverse=True)
        needed = np.zeros((len(distinct), len(self.trains)), dtype=bool)
        train, station = np.nonzero(wanted)
        needed[inverse[station], train] = True
        nil = np.full((len(self.trains), 2, 2, 2), np.nan)
        found = np.array([self._peaks.get(x, nil) for x in distinct.tolist()])
        unknown = np.isnan(found[..., 0, 0, 0])
        needed &= unknown
        for family in self._families if needed.any() else ():
            place, layout = np.nonzero(needed[:, family].any(axis=1))
            for rows in self._chunks(layout.argsort(kind="stable"), _COARSE_STEPS):
                members, at = family[:, layout[rows]], place[rows]
                influence, by_span = Influence(self.beam, distinct[at]), self._by_span(_COARSE_STEPS)
                sweep = self._sweep(influence, members[0], _COARSE_STEPS, by_span=by_span)
                for each in members:
                    beyond = self._beyond(influence, sweep, each) if by_span else None
                    peaks = sweep.peaks(self._loads_of(each), self.impact, beyond).transpose(3, 0, 1, 2)
                    found[at, each] = np.fmax(found[at, each], peaks)
        for leader in self._mixtures:
            # A family is swept whole, so the train may have been found where it was not needed.
            for at in self._mixed_chunks(
                np.flatnonzero(unknown[:, leader] & ~np.isnan(found[:, leader, 0, 0, 0]))
            ):
                peaks = self._mixed(Influence(self.beam, distinct[at]), leader).peaks(self.scale * _ONE, 1)
                found[at, leader, CONVOY] = peaks[CONVOY].transpose(2, 0, 1)
        self._peaks.update(zip(distinct.tolist(), found, strict=True))
        return np.fmax(found.transpose(1, 2, 3, 4, 0), 0).take(inverse, axis=-1)

    def reactions(self) -> Floats:
        """The greatest magnitudes, by train, sign (upward, downward) and bearing."""
        count = len(self.beam.bearings)
        train, support = np.divmod(np.arange(len(self.trains) * count), count)
        found = np.empty((2, len(train)))
        for axles in np.unique(self._axles).tolist():
            for rows in self._chunks(np.flatnonzero(self._axles[train] == axles), _COARSE_STEPS):
                influence = ReactionInfluence(self.beam, support[rows]).first_effect()
                sweep = self._sweep(influence, train[rows], _COARSE_STEPS)
                found[:, rows] = sweep.peaks(self._loads_of(train[rows]), self.impact).max(axis=0)[:, 0]
        for leader in self._mixtures:
            for rows in self._mixed_chunks(np.flatnonzero(train == leader)):
                sweep = self._mixed(ReactionInfluence(self.beam, support[rows]).first_effect(), leader)
                mixed = sweep.peaks(self.scale * _ONE, 1)[CONVOY, :, 0]
                found[:, rows] = np.maximum(found[:, rows], mixed)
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
        found = Cases.empty(len(train))
        steps, batch = _FINE_STEPS if fine else _COARSE_STEPS, kind
        # Trains are sorted by their axles, unless one sweep can take them all.
        if len(train) > self._chunk_size(steps):
            batch = 2 * self._axles[train] + kind
        # Each mixture is a batch of its own, with a negative code.
        if self._mixtures:
            batch = np.where((kind == CONVOY) & np.isin(train, list(self._mixtures)), -1 - 2 * train, batch)
        for code in np.unique(batch).tolist():
            every = np.flatnonzero(batch == code)
            for rows in self._mixed_chunks(every) if code < 0 else self._chunks(every, steps):
                influence, conditions = Influence(self.beam, sections[rows]), (first[rows], second[rows])
                by_span = code >= 0 and self._by_span(steps) and not second.curve
                if code < 0:
                    sweep, loads = self._mixed(influence, int(train[rows[0]])), self.scale * _ONE
                else:
                    sweep = self._sweep(
                        influence,
                        train[rows],
                        steps,
                        coexistent=True,
                        by_span=by_span,
                        exact=not second.curve,
                    )
                    loads = self._loads_of(train[rows])
                beyond = self._beyond(influence, sweep, train[rows]) if by_span else None
                extra: Extra = (0, 0)
                if self.areas:
                    adverse = Adverse(influence).area.sum(axis=2)
                    extra = in_sense(*conditions, self._area_loads[train[rows]] * adverse)
                if code % 2 == CONVOY:
                    worst = sweep.worst_convoy(loads, *conditions, extra, beyond)
                else:
                    worst = sweep.worst_single(loads, self.impact, *conditions, extra, beyond)
                found.put(rows, worst, fine=fine)
        return found
