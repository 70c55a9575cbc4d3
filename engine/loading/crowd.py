"""A crowd on the cells of a beam or a strip, where a failure waits on two effects that must act together."""

import itertools

import numpy as np

from engine.loading.model import SERVICE_VEHICLE
from engine.mechanics.arrays import Flags, Floats

#: The direction at which the half turn starts, in radians from the first effect towards the second.
_START = -0.3
_NOISE = 1e-9


def loads_footways(level: str) -> bool:
    """A service vehicle crosses with no crowd."""
    return level != SERVICE_VEHICLE


class Crowding:
    """Every crowd that could govern. Each stands on the cells that are adverse to some mixture of the two effects.

    As the mixture turns through half a circle, each cell is taken or left once, so the crowds form one path.
    """

    def __init__(self, one: Floats, two: Floats) -> None:
        """Each cell's effects when it is loaded, by cell and row."""
        scaled = [each / (np.abs(each).sum(axis=0) + _NOISE) for each in (one, two)]
        turn = (np.arctan2(scaled[1], scaled[0]) - _START + np.pi / 2) % (2 * np.pi)
        self._felt: Flags = np.hypot(*scaled) > _NOISE
        self._first: Flags = (turn < np.pi) & self._felt
        # Where the effects keep one proportion, cells tie but for noise. They go in order along the member.
        self._order = np.argsort((turn % np.pi).round(7), axis=0, kind="stable")

    def totals(self, effects: Floats) -> Floats:
        """By crowd and row, from any effect by cell and row."""
        changes = np.take_along_axis(np.where(self._first, -effects, effects * self._felt), self._order, 0)
        found: Floats = np.vstack([(effects * self._first).sum(axis=0), changes]).cumsum(axis=0)
        return found

    def shares(self, row: int, crowd: int, part: float) -> Floats:
        """Of each cell that is loaded, a `part` of the way from one crowd to the next."""
        changed = (crowd + part - self._order[:, row].argsort()).clip(0, 1)
        found: Floats = np.where(self._first[:, row], 1 - changed, changed * self._felt[:, row])
        return found


def loaded_lengths(edges: Floats, shares: Floats) -> list[tuple[slice, float]]:
    """Each run of cells that is loaded alike, with its share. Cells of no length are passed over."""
    real = np.flatnonzero(np.diff(edges) > _NOISE).tolist()
    runs = ((share, [*cells]) for share, cells in itertools.groupby(real, key=shares.item))
    return [(slice(cells[0], cells[-1] + 1), share) for share, cells in runs if share > _NOISE]


def crowd_words(pressure: float, lengths: list[tuple[float, float]]) -> str:
    """Lengths that touch are told as one."""
    joined: list[tuple[float, float]] = []
    for start, end in sorted(lengths):
        joined.append((joined.pop()[0] if joined and start - joined[-1][1] < 5e-3 else start, end))
    places = " and ".join(f"{start:.2f} to {end:.2f} m" for start, end in joined if end - start > 5e-3)
    return f"Crowd of {pressure:g} kN/m² from {places}" if places else "No length is adverse to the crowd"
