"""Which lanes to load, where across the deck, and with which lane factor, by dynamic programming."""

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.loading.deck.kernels import SINGLE, add_lane, lane_gains
from engine.mechanics.arrays import Floats, Indices

_SLACK = 1e-6
#: How many lanes may take each factor.
State = tuple[int, ...]


class _Side:
    """The best choice among the positions before each one, for each stock of factors."""

    def __init__(self, positions: Floats, pitch: float, gains: list[Floats], states: list[State]) -> None:
        self.positions, self.gains = positions, gains
        self.before = self.clear_of(positions, pitch)
        self.best: dict[State, Floats] = {}
        for state in states:
            self.best[state] = np.zeros((len(positions) + 1, gains[0].shape[1]), dtype=SINGLE)
            for factor, rest in self._ways(state):
                add_lane(self.best[state], gains[factor], self.best[rest], self.before)

    def clear_of(self, places: Floats, distance: float) -> Indices:
        """How many positions lie at least a distance before each place."""
        return self.positions.searchsorted(places - distance + _SLACK)

    @staticmethod
    def _ways(state: State) -> Iterator[tuple[int, State]]:
        """Each factor that the last lane may take, and what that leaves."""
        return ((i, (*state[:i], count - 1, *state[i + 1 :])) for i, count in enumerate(state) if count)

    def chosen(self, state: State, count: int) -> list[tuple[int, int]]:
        """The position and the factor of each lane, for the first column."""
        if self.best[state][count, 0] <= 0:
            return []
        options = ((i, rest, self.gains[i] + self.best[rest][self.before]) for i, rest in self._ways(state))
        factor, rest, totals = max(options, key=lambda option: option[2][:count, 0].max())
        position = int(totals[:count, 0].argmax())
        return [*self.chosen(rest, int(self.before[position])), (position, factor)]


class LaneChoice:
    def __init__(
        self, positions: Floats, pitch: float, factors: tuple[float, ...], effects: Floats, displaced: Floats
    ) -> None:
        """By position and column: a lane's effect, and that of the other load which it would displace."""
        stock = Counter(factors or (0.0,))
        self.positions, self.pitch, self._factors = positions, pitch, list(stock)
        self._full = tuple(stock.values()) if factors else (0,)
        self._states = list(itertools.product(*(range(count + 1) for count in self._full)))
        self._gains = [lane_gains(factor, effects, displaced) for factor in stock]
        self._near = _Side(positions, pitch, self._gains, self._states)

    def total(self) -> Floats:
        """The greatest gain. A lane that would relieve is left empty."""
        result: Floats = self._near.best[self._full][-1]
        return result

    def _described(self, chosen: list[tuple[int, int]]) -> list[tuple[int, float]]:
        return [(position, self._factors[factor]) for position, factor in sorted(chosen)]

    def lanes(self) -> list[tuple[int, float]]:
        """The index of each loaded lane's position, with its factor, for the first column."""
        return self._described(self._near.chosen(self._full, len(self.positions)))

    def _splits(self, places: Floats, distance: float) -> Iterator[tuple[Floats, _Side, State, State]]:
        far = _Side(
            -self.positions[::-1], self.pitch, [each[::-1].copy() for each in self._gains], self._states
        )
        before, beyond = self._near.clear_of(places, distance), far.clear_of(-places, distance)
        for state, rest in zip(self._states, self._states[::-1], strict=True):
            yield self._near.best[state][before] + far.best[rest][beyond], far, state, rest

    def beside(self, places: Floats, distance: float) -> Floats:
        """The greatest gain from lanes that keep a distance from each place, by place and column."""
        result: Floats = np.maximum.reduce([totals for totals, *_ in self._splits(places, distance)])
        return result

    def lanes_beside(self, place: float, distance: float) -> list[tuple[int, float]]:
        places = np.array([place])
        _, far, state, rest = max(self._splits(places, distance), key=lambda split: split[0][0, 0])
        near = self._near.chosen(state, int(self._near.clear_of(places, distance)[0]))
        beyond = far.chosen(rest, int(far.clear_of(-places, distance)[0]))
        return self._described(near + [(len(self.positions) - 1 - i, factor) for i, factor in beyond])
