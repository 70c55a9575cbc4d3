"""The line of a tendon, the draw-in at its anchorage, and the moments that supports set up against it."""

import itertools
from collections.abc import Sequence

import numpy as np

from engine.mechanics.arrays import Floats, Indices


class Line:
    """Straight lengths and parabolas. Positions are in m and depths in mm."""

    def __init__(self, points: Sequence[tuple[float, float, bool]]) -> None:
        """Each point says whether the line is level there. Two level points are joined by a reverse curve."""
        pieces = []
        for (a, y, level), (b, z, ends_level) in itertools.pairwise(points):
            chord, size = (z - y) / (b - a), b - a
            if level and ends_level:
                pieces += [
                    (a, y, 0, 2 * chord / size),
                    (a + size / 2, (y + z) / 2, 2 * chord, -2 * chord / size),
                ]
            else:
                first = 0 if level else 2 * chord if ends_level else chord
                pieces.append((a, y, first, (chord - first) / size))
        self.starts, self._depth, self._slope, self._curve = np.array(pieces, dtype=float).T
        self.ends = np.append(self.starts[1:], points[-1][0])
        first, last = np.arctan(
            np.array([self._slope, self._slope + 2 * self._curve * (self.ends - self.starts)]) / 1e3
        )
        self._turned = np.append(0, np.cumsum(np.abs(last - first)[:-1] + np.abs(first[1:] - last[:-1])))

    def _at(self, x: Floats) -> tuple[Indices, Floats]:
        piece = self.starts[1:].searchsorted(x, "right")
        return piece, np.minimum(np.maximum(x, self.starts[0]), self.ends[-1]) - self.starts[piece]

    def depth(self, x: Floats) -> Floats:
        i, into = self._at(x)
        found: Floats = self._depth[i] + into * (self._slope[i] + into * self._curve[i])
        return found

    def angle(self, x: Floats) -> Floats:
        """In radians, positive where it goes deeper to the right."""
        i, into = self._at(x)
        found: Floats = np.arctan((self._slope[i] + 2 * into * self._curve[i]) / 1e3)
        return found

    def turned(self, x: Floats) -> Floats:
        """The sum of the angles turned since the start, kinks included."""
        i = self._at(x)[0]
        found: Floats = self._turned[i] + np.abs(self.angle(x) - np.arctan(self._slope[i] / 1e3))
        return found


def drawn_in(x: Floats, stress: Floats, area: float) -> Floats:
    """The loss when an anchorage at `x[0]` slips. Friction reverses, so the stress is mirrored in a level line.

    `stress` must not rise along `x`. `area` is the slip times the modulus, in the units of stress times `x`.
    """
    held = np.append(0, np.cumsum(np.diff(x) * (stress[1:] + stress[:-1]) / 2))
    reach = np.abs(x - x[0])
    slips = 2 * (np.abs(held) - stress * reach)
    if area >= slips[-1]:
        level = stress[-1] - (area - slips[-1]) / 2 / reach[-1]
    else:
        level = np.interp(area, np.maximum.accumulate(slips), stress)
    loss: Floats = 2 * np.maximum(stress - level, 0)
    return loss
