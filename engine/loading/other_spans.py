"""Traffic on the other spans of a long beam, which is placed once for all the sections of a span.

A load to one side of a span acts on it only through the moment at that support. So there every influence line of
the span is a multiple of the support's own, and so is the worst traffic that keeps any distance from the span.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from engine.loading.sweep import Beyond, Sweep, sweep_of
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import Beam, Influence

#: With fewer spans, it is quicker to sweep the whole beam for each section.
FEWEST_SPANS = 5
#: The distances from a span that are tabulated, as shares of a convoy's pitch.
_GAPS = np.linspace(0, 1, 41)


class OtherSpans:
    def __init__(self, beam: Beam, trains: Sequence[Train], impact: float, scale: float, step: float) -> None:
        self.beam, supports = beam, beam.supports
        self._edges = np.concatenate([[0], supports, [beam.length]])
        #: By side and support: the middle of what lies on that side of it.
        self._middles = np.array([self._edges[:-2] + supports, supports + self._edges[2:]]) / 2
        influence = Influence(beam, supports).first_effect()
        ordinates = influence.ordinates(self._middles)[0]
        found = np.empty((len(trains), 2, len(supports), 2, 2, len(_GAPS)))
        for table, train in zip(found, trains, strict=True):
            sweep = sweep_of(influence, train, step)
            for side, (reach, best) in enumerate(
                sweep.running_kinds(scale * np.array(train.loads)[:, None], impact)
            ):
                for index, kind, sign in itertools.product(range(len(supports)), (0, 1), (0, 1)):
                    limits = (1 - 2 * side) * supports[index] - _GAPS * train.layout.pitch
                    table[side, index, kind, sign] = np.interp(
                        limits, reach[:, index], best[kind, sign, 0, :, index]
                    )
        ordinates = np.where(np.abs(ordinates) > 1e-12, ordinates, np.inf)
        found = found.clip(0) * [[1], [-1]] / ordinates[..., None, None, None]
        #: By kind, extreme, train, side, support and gap: the moment, as a multiple of the ordinate at that middle.
        self._peaks = np.ascontiguousarray(found.transpose(3, 4, 0, 1, 2, 5))

    def span_of(self, x: Floats) -> Floats:
        """Its two ends, by section."""
        index = self.beam.supports.searchsorted(x)
        return self._edges[[index, index + 1]]

    def beyond(self, influence: Influence, sweep: Sweep, train: Indices, pitch: Floats) -> Beyond:
        """For a sweep that keeps `within` the `span_of` each section, which has one of the trains."""
        index, last = self.beam.supports.searchsorted(influence.sections), len(self.beam.supports) - 1
        support, sides, (start, end) = (
            np.array([index - 1, index]),
            np.arange(2)[:, None],
            self._edges[[index, index + 1]],
        )
        at = sides, support.clip(0, last)
        shares = influence.ordinates(self._middles[at]) * (support == at[1])
        first = np.ravel_multi_index((train, *at, 0), self._peaks.shape[2:])
        right = sweep.positions > end
        gap = np.where(right, sweep.positions - end, start - sweep.size - sweep.positions) / pitch
        on_it, steps = gap < 1e-9, np.minimum(np.maximum(gap, 0), 1 - 1e-9) * (len(_GAPS) - 1)
        whole, tables = steps.astype(np.intp), self._peaks.reshape(2, 2, -1)
        near, far = (
            tables[1].take(np.where(right, first[1], first[0]) + whole + each, axis=1) for each in (0, 1)
        )
        convoys = (near + (far - near) * (steps - whole)) * (~on_it & (gap < 1 - 1e-9))
        single = shares[:, None] * tables[0].take(first, axis=1)
        return Beyond(
            single.reshape(2, 4, -1), on_it, np.where(right, shares[:, 1:], shares[:, :1])[:, None] * convoys
        )
