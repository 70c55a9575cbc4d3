"""The shear that fails a prestressed section once it has cracked (8.22), which falls as the moment grows.

The moments and shears that fail it form a convex region. So every failure lies beyond any straight line that
touches the region, and the line that touches it where the load arrives gives the clause's own answer.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.cs455.prestress.shear import cracked_shear
from engine.mechanics.arrays import Floats
from engine.record import Term

#: How many figures make a curve.
FIGURES = 9
_SCALED = np.array([1, 0, 1, 1, 1, 0, 1, 1, 0]) > 0
#: The least and greatest ratios of moment to shear, and the steepest line, in m.
_SHORTEST, _LONGEST, _STEEPEST = 1e-3, 1e3, 1e7
_NUDGE = 1 + 1e-6
#: No line touches the curve at a ratio under this share of the depth, since at a half it has no end.
_DEEPEST = 0.5001
_TRIED = np.linspace(0, 1, 33)
#: The line M + kV: k, and the limit.
Line = tuple[Any, Any]


@dataclass(frozen=True)
class Curve:
    """In kN and m, and positive in the senses that are checked. A `ratio` is of moment to shear."""

    #: The last axis holds the cracking moment; a line that must be passed too; then, for each of the two
    #: equations, its constant part with that of the links, its moment and its depth.
    figures: Floats

    @staticmethod
    def of(cracking: Floats, line: Line, rules: list[list[Any]], factor: float) -> Curve:
        """`factor` multiplies the resistance."""
        figures = np.zeros((len(cracking), FIGURES))
        for index, each in enumerate([cracking, *line, *(part for rule in rules for part in rule)]):
            figures[:, index] = each
        return Curve(figures * np.where(_SCALED, factor, 1))

    def shear(self, ratio: Any) -> Floats:
        """The least that fails the section. None does unless the face is in tension."""
        bent, ratio = ratio > 0, np.maximum(ratio, _SHORTEST)
        cracking, slope, limit = (self.figures[..., i] for i in range(3))
        found: Floats = np.maximum(cracking / ratio, limit / (ratio + slope))
        base, moment, depth = (Term("", self.figures[..., start::3]) for start in (3, 4, 5))
        # Within d/2 of a point of no moment, an equation has no upper limit.
        longer = Term("", np.maximum(np.asarray(ratio)[..., None], _NUDGE / 2 * depth.value))
        each = cracked_shear(base, moment, depth, longer, Term("", 1)).value
        return np.where(bent, np.maximum(found, np.maximum(each[..., 0], each[..., 1])), np.inf)

    def moment(self, shear: Floats) -> Floats:
        """The least that fails the section with this shear, as `shear` has it."""
        cracking, slope, limit = (self.figures[..., i] for i in range(3))
        base, moment, depth = (self.figures[..., start::3] for start in (3, 4, 5))
        ratio = (depth / 2 + moment / np.maximum(shear[..., None] - base, 1e-9)).max(axis=-1)
        found: Floats = np.maximum(
            np.maximum(cracking, limit - slope * shear), shear * np.minimum(ratio, _LONGEST)
        )
        return found

    @property
    def _turn(self) -> Floats:
        """The ratio below which more shear would need more moment."""
        base, moment, depth = (self.figures[..., start::3] for start in (3, 4, 5))
        found: Floats = (depth / 2 + np.sqrt(moment * depth / 2 / np.maximum(base, 1e-9))).max(axis=-1)
        return np.maximum(found, _SHORTEST)

    def touching(self, ratio: Any, *, turning: bool = False) -> Line:
        """The line that touches the curve at a ratio. Only if `turning` may more shear count against failure."""
        least = (
            np.maximum(_DEEPEST * self.figures[..., 5::3].max(axis=-1), _SHORTEST) if turning else self._turn
        )
        bent, ratio = ratio > 0, np.minimum(np.maximum(ratio, least), _LONGEST)
        here, further = self.shear(np.array([ratio, _NUDGE * ratio]))
        slope = ratio * (_NUDGE * further - here) / np.maximum(here - further, 1e-30)
        slope = np.minimum(np.maximum(slope, -_STEEPEST * turning), _STEEPEST)
        return slope * bent, np.where(bent, here * (ratio + slope), self.figures[..., 0])

    def least(self, slope: float, floor: float) -> float:
        """For one curve, and a shear that must be exceeded too: the least M + kV that fails."""
        low, high = _SHORTEST, _LONGEST
        for _ in range(5):
            ratios = low * (high / low) ** _TRIED
            sums = np.maximum(self.shear(ratios), floor) * (ratios + slope)
            best = int(sums.argmin())
            low, high = ratios[max(best - 1, 0)], ratios[min(best + 1, len(ratios) - 1)]
        return float(sums[best])
