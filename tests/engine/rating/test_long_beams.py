"""A beam of many spans is swept span by span, and must find what a sweep of the whole beam finds."""

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.bridge.traffic import Traffic
from engine.loading import default_loading, traffic
from engine.mechanics.limits import Condition
from engine.rating.assessment import build_deck
from tests.engine.bridges import fixture


def line_traffic(seed):
    draw, data = np.random.default_rng(seed), fixture("three-span-tee")
    spans = draw.uniform(5, 25, 6).round(1).tolist()
    length = round(sum(spans), 6)
    cuts = [0, round(length * 0.4, 1), length]
    regions = [
        {"from_m": cuts[i], "to_m": cuts[i + 1], "section": name}
        for i, name in enumerate([*data["sections"]][:2])
    ]
    data["deck"] |= {"spans_m": spans, "regions": regions}
    beam = build_deck(bridge_from_data(data), default_loading()).line.beam
    return traffic.LineTraffic(beam, default_loading(), Traffic(), 1), draw


@pytest.mark.parametrize("seed", range(4))
def test_peaks_and_coexistent_effects_are_those_of_the_whole_beam(seed, monkeypatch):
    def found():
        lane, draw = line_traffic(seed)
        x = np.sort(np.append(draw.uniform(0, lane.beam.length, 12), lane.beam.supports[2] + [-1e-5, 1e-5]))
        peaks = lane.peaks(x, np.ones((len(lane.trains), len(x)), bool))
        x, ones = x.repeat(8), np.ones(8 * len(x))
        first = Condition(0 * ones, draw.choice([-1.0, 1], len(x)), 100 * ones)
        second = Condition(draw.choice([-1.0, 1], len(x)), 0.5 * first.shear, draw.uniform(100, 900, len(x)))
        train, kind = draw.integers(len(lane.trains), size=len(x)), draw.integers(2, size=len(x))
        return peaks, lane.worst(train, kind, x, first, second).factor

    peaks, factors = found()
    monkeypatch.setattr(traffic, "FEWEST_SPANS", 99)
    whole_peaks, whole_factors = found()
    assert (np.abs(peaks - whole_peaks) <= 0.004 * whole_peaks.max(axis=(2, 4), keepdims=True)).all()
    assert factors[whole_factors < 20] == pytest.approx(whole_factors[whole_factors < 20], rel=0.008)
