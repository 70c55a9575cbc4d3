"""What a line beam's search asks of any load that moves: model 1, a special vehicle or model 2."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.analysis.line_beam.loads import Load
from engine.loading.cases import LoadCase
from engine.loading.sweep import Arrangement
from engine.loading.traffic import Cases
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Beam
from engine.mechanics.limits import Condition, Limits, factor_at_limit
from engine.record import Step
from engine.results.traffic import Traffic


class Bounds(NamedTuple):
    """Each condition under its own worst traffic. Arrays are by train, kind, pair and station."""

    #: The conditions, less any traffic that accompanies the load.
    first: Condition
    second: Condition
    #: The greatest effects on them.
    one: Floats
    two: Floats
    #: No factor is lower.
    factor: Floats
    #: Where every position of the traffic meets the second condition, so that the factor is exact.
    simple: Flags
    #: By effect and train: the greatest anywhere.
    greatest: Floats


@dataclass(frozen=True)
class Position:
    """Where one train stands when it is at its worst for one section."""

    train: int
    kind: int
    x: float
    arrangements: tuple[Arrangement, ...]
    #: The effects that matter, moment 0 and shear 1, each with its sign. The one that is checked comes first.
    senses: Sequence[tuple[int, int]]


class Placed(NamedTuple):
    traffic: Traffic
    loads: list[Load]
    #: The working of the loads' sizes.
    steps: Sequence[Step] = ()


def greatest_effect(condition: Condition, peaks: Floats) -> Floats:
    """A bound on the traffic's effect from its separate peaks, by train, kind, pair and station."""
    moment, shear = (
        np.abs(share) * peaks[:, :, :, effect].take(share.sum(axis=1) < 0, axis=2)
        for effect, share in enumerate((condition.moment, condition.shear))
    )
    found: Floats = moment + shear
    return found


def bounded_by(first: Condition, second: Condition, peaks: Floats) -> Bounds:
    """From peaks by train, kind, sign, effect and station."""
    one, two = greatest_effect(first, peaks), greatest_effect(second, peaks)
    factor = np.maximum(factor_at_limit(first.reserve, one), factor_at_limit(second.reserve, two))
    simple = second.reserve + factor * greatest_effect(second, peaks[:, :, ::-1]) < 0
    return Bounds(first, second, one, two, factor, simple, peaks.max(axis=(1, 2, 4)).T)


def against_statics(beam: Beam, x: Floats, first: Condition, second: Condition) -> Flags:
    """By pair and station: shear that needs more hogging than can go with it, in a span that ends the deck.

    There every load gives a moment of at least its shear times the distance from the end.
    """
    found = np.zeros(first.reserve.shape, dtype=bool)
    tied = (first.moment == 0) & (first.shear != 0) & (first.reserve >= 0) & (second.moment < 0)
    for end, span in ((0, x < beam.supports[1]), (beam.length, x > beam.supports[-2])):
        if end in beam.supports:
            ratio = (second.moment * (x - end) + second.shear) / np.where(tied, first.shear, 1)
            found |= tied & span & (ratio <= 0) & (ratio * first.reserve < second.reserve)
    return found


class MovingLoad(ABC):
    cases: Sequence[LoadCase]
    #: By train, the index of its case; −1 for one that is not sought.
    classes: Indices

    def within_reach(
        self, x: Floats, wanted: Flags, limits: Limits, pairs: Indices, ceiling: Floats
    ) -> Indices:
        """The pairs that might fail below a `ceiling`, which is by train, station and pair."""
        return pairs

    @abstractmethod
    def bounds(self, x: Floats, wanted: Flags, first: Condition, second: Condition) -> Bounds:
        """`wanted` is by train and station. Trains that are wanted nowhere are left out."""

    @abstractmethod
    def worst(
        self,
        train: Indices,
        kind: Indices,
        x: Floats,
        first: Condition,
        second: Condition,
        *,
        fine: bool = False,
    ) -> Cases:
        """For each row, the least factor with the effects coexistent."""

    @abstractmethod
    def placed(self, position: Position) -> Iterator[Placed]:
        """The loads. Any later ones are heavier, for when the first fall short of what the search found."""
