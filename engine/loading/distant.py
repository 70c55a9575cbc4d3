"""Traffic on the distant spans of a long beam, which is placed once for all the sections of a span.

A load to one side of a span acts on it only through the moment at that support. So there every influence line of
the span is a multiple of the support's own. Near and distant traffic are divided at a further support, where those
lines change sign, so that the two seldom want the same length of the lane.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import Beam, Influence


class DistantSpans:
    def __init__(self, beam: Beam, pitch: float, peaks_within: Callable[[Floats, Floats], Floats]) -> None:
        """`pitch` is the longest in any convoy.

        `peaks_within` takes sections, and where a vehicle's middle may be. It gives moments by train, kind and sign.
        """
        self.beam, self._peaks_within, supports = beam, peaks_within, beam.supports
        #: By side, and by span from the left cantilever to the right: its support.
        self._own = np.array([np.append(supports[0], supports), np.append(supports, supports[-1])])
        left, right = (
            supports.searchsorted(self._own[0] - pitch, "right") - 1,
            supports.searchsorted(self._own[1] + pitch),
        )
        some, last = np.array([left > 0, right < len(supports) - 1]), len(supports) - 1
        bounds = supports[[left.clip(0), right.clip(max=last)]]
        #: Where near traffic ends; and the middle of the next span beyond.
        self._bounds = np.where(some, bounds, [[-np.inf], [np.inf]])
        self._beyond = (bounds + supports[[(left - 1).clip(0), (right + 1).clip(max=last)]]) / 2
        #: Whether they are worth taking apart.
        self.wanted = len(supports) > 5 and bool(some.any())

    def near(self, x: Floats) -> Floats:
        """By side and section: how far a vehicle's middle may be, and still be near."""
        return self._bounds[:, self.beam.supports.searchsorted(x)]

    @cached_property
    def _peaks(self) -> Floats:
        """By train, kind, sign, side and span: the moment at the support, as a multiple of its ordinate beyond."""
        side, span = np.nonzero(np.isfinite(self._bounds))
        sections, bounds = self._own[side, span], self._bounds[side, span]
        peaks = self._peaks_within(
            sections, np.where(side, [bounds, bounds + np.inf], [bounds - np.inf, bounds])
        )
        ordinates = Influence(self.beam, sections).ordinates(self._beyond[side, span][None])[0, 0]
        found = np.zeros((*peaks.shape[:3], *self._own.shape))
        found[..., side, span] = peaks * [[1], [-1]] / np.where(np.abs(ordinates) > 1e-14, ordinates, np.inf)
        return found

    def effects(self, influence: Influence, train: Indices) -> Floats:
        """By kind, effect, side, each of two extremes, and section. `train` has one for each section."""
        span = self.beam.supports.searchsorted(influence.sections)
        peaks = self._peaks[train, ..., span].transpose(1, 3, 2, 0)
        found: Floats = influence.ordinates(self._beyond[:, span])[:, :, None] * peaks[:, None]
        return found
