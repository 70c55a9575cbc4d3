"""The loading rules tried position by position on a surface, sharing nothing with the traffic search."""

import itertools

import numpy as np

from engine.loading import LEVELS, default_loading
from engine.loading.trains import trains

TRAINS = trains(default_loading())
LANE_FACTORS = (1.0, 1.0, 0.5, 0.4)
STEP = 0.05


class BruteForce:
    """Unfactored effects, on one carriageway. `ordinate(along, across)` takes arrays of one shape."""

    def __init__(self, deck, ordinate):
        self.deck, self.ordinate = deck, ordinate
        (self.road,) = deck.carriageways
        self.strips = (np.arange(round(deck.width_m / 0.025)) + 0.5) * 0.025
        cells = (np.arange(400) + 0.5) * deck.length() / 400
        self.adverse = ordinate(*np.meshgrid(cells, self.strips)).clip(0).mean(axis=1) * deck.length() * 0.025
        self.starts = np.arange(-22.0, deck.length() + 2, STEP) + 0.013
        self._lanes, self._lines = {}, {}

    def area(self, low, high):
        return (
            5
            * self.adverse
            @ (
                (np.minimum(self.strips + 0.0125, high) - np.maximum(self.strips - 0.0125, low)).clip(0)
                / 0.025
            )
        )

    def footways(self):
        return sum(self.area(each.from_m, each.to_m) for each in self.deck.footways if each.kind == "footway")

    def axles(self, offsets, loads, across, half_track=0.9):
        """By axle and position. Every spacing is a whole number of centimetres."""
        if (across, half_track) not in self._lines:
            along = self.starts[0] + 0.01 * np.arange(5 * len(self.starts) + 2_000)
            near = np.flatnonzero((along > -2) & (along < self.deck.length() + 2))
            line = self._lines[across, half_track] = np.zeros(len(along))
            for o in (-half_track, half_track):
                line[near] += (
                    self.ordinate(along[near] - self.deck.slope() * o, 0 * along[near] + across + o) / 2
                )
        index = 5 * np.arange(len(self.starts)) + np.rint(100 * np.array(offsets)).astype(int)[:, None]
        return self._lines[across, half_track][index] * np.array(loads)[:, None]

    def lane(self, level, across):
        """The worst single vehicle, with impact for a poor surface, and the worst convoy of up to three."""
        if (level, across) not in self._lanes:
            single = convoy = 0
            for train in (each for each in TRAINS if each.level in LEVELS[LEVELS.index(level) :]):
                each = self.axles(train.layout.offsets, train.loads, across)
                one, gap = each.sum(axis=0), int(np.ceil(train.layout.pitch / STEP - 1e-9))
                best = one
                for _ in range(2):
                    best = one + np.pad(np.maximum.accumulate(best.clip(0)), (gap, 0))[: len(one)]
                single, convoy = max(single, (one + 0.8 * each).max()), max(convoy, best.max())
            self._lanes[level, across] = single, convoy
        return self._lanes[level, across]

    def centres(self, half_width, step):
        low, high = self.road.from_m + half_width, self.road.to_m - half_width
        return sorted({*np.arange(low, high, step).round(6), *np.arange(high, low, -step).round(6)})

    def lanes(self, level, taken=None):
        """The worst of every choice of lanes, with the remaining area, clear of a special vehicle at `taken`."""
        road, spread, best = self.road, level not in ("7.5t", "3t"), 0
        room = road.to_m - road.from_m - (3 if taken else 0)
        for kind, width in enumerate((3.0, 2.5)):
            free = [y for y in self.centres(1.05, 0.5) if not taken or abs(y - taken) >= (3 + width) / 2]
            for count in range(int(room / width + 1e-9) + 1):
                for ys in itertools.combinations(free, count):
                    if all(b - a > width - 1e-9 for a, b in itertools.pairwise(ys)):
                        bands = [(y, width) for y in ys] + ([(taken, 3)] if taken else [])
                        lost = sum(
                            self.area(max(y - w / 2, road.from_m), min(y + w / 2, road.to_m))
                            for y, w in bands
                        )
                        effects = sorted((self.lane(level, y)[kind] for y in ys), reverse=True)
                        vehicles = sum(f * e for f, e in zip(LANE_FACTORS, effects, strict=False))
                        best = max(best, vehicles + spread * (self.area(road.from_m, road.to_m) - lost))
        return best + self.footways()

    def model_1(self, level):
        strays = [
            y
            for each in self.deck.footways
            for y in np.arange(each.from_m + 1.05, self.road.from_m + 0.9, 0.3).round(6)
            if not each.protected
        ]
        return max([self.lanes(level), *(self.lane(level, y)[0] for y in strays)])

    def sv80(self, reserve, *, accompanied):
        """The least reserve factor at low speed, with γf3. One more vehicle may stand in its own lane."""
        least = np.inf
        for across, gap in itertools.product(self.centres(1.5, 0.45), (1.2, 5.0, 9.0)):
            offsets = np.cumsum([0, 1.2, 1.2, gap, 1.2, 1.2])
            each = self.axles(offsets, [130] * 6, across, 1.325)
            effect, others = 1.1 * 1.1 * (1.1 * each.sum(axis=0) + 0.1 * each.max(axis=0)), 0 * self.starts
            if accompanied:
                lorry = self.axles([0, 3], [64, 113], across)
                ahead = np.maximum.accumulate((lorry.sum(axis=0) + 0.8 * lorry.max(axis=0)).clip(0)[::-1])[
                    ::-1
                ]
                clear = round((offsets[-1] + 5) / STEP)
                others = (
                    1.3 * 1.1 * (self.lanes("normal_traffic", across) + np.pad(ahead, (0, clear))[clear:])
                )
            least = min(least, ((reserve - others).clip(0) / effect.clip(1e-9)).min())
        return least
