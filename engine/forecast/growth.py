"""One measure of damage that grows with time, and the bridge that a set of them leaves."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.bridge import Bridge
from engine.bridge.deterioration import LocalCorrosion
from engine.forecast.draws import edges
from engine.mechanics.arrays import Floats
from engine.rating.trials import defects_on, with_defects

Future = Literal["line", "worst", "best"]


@dataclass(frozen=True)
class Growth:
    title: str
    element: str
    #: On bars, a record to lay over any that is there, since losses add. On tendons, a record's index and key.
    target: LocalCorrosion | tuple[int, str]
    present: float
    start: float
    rate: float
    starts: Floats | None = None
    rates: Floats | None = None

    @property
    def uncertain(self) -> bool:
        return self.starts is not None or self.rates is not None

    def gain(self, time: float, future: Future, tail: float) -> float:
        """In per cent. The band always holds the line."""
        gain = self.rate * max(time - self.start, 0)
        if future != "line" and self.uncertain:
            rates = self.rate if self.rates is None else self.rates
            starts = self.start if self.starts is None else self.starts
            low, high = edges(rates * np.maximum(time - starts, 0), tail)
            gain = max(gain, high) if future == "worst" else min(gain, low)
        return min(gain, 100)


def grown(bridge: Bridge, growths: Sequence[Growth], gains: Sequence[float]) -> Bridge:
    for growth, gain in zip(growths, gains, strict=True):
        if not gain:
            continue
        records = list(defects_on(bridge, growth.element))
        if isinstance(growth.target, LocalCorrosion):
            # A plastic analysis leaves out every bar that is touched, so loss on a few must not spread to all.
            few = {"section_loss_pct": 100, "affected_pct": gain}
            change = few if growth.target.affected_pct < 100 else {"section_loss_pct": gain}
            records.append(growth.target.model_copy(update=change))
        else:
            index, key = growth.target
            records[index] = records[index].model_copy(update={key: min(growth.present + gain, 100)})
        bridge = with_defects(bridge, growth.element, records)
    return bridge
