"""The search against brute force: nothing fails below its capacity factor, and its own case fails just above."""

from dataclasses import replace

import numpy as np
import pytest

from engine.loading import LEVELS, default_loading
from tests.engine.bridges import rated
from tests.engine.reference import ordinates, random_deck

#: From 100 up they have six spans.
SEEDS = (*range(8), 100, 103)


def vehicles_of(level):
    for vehicle in default_loading().model_1.vehicles:
        if vehicle.level == level:
            axles = list(vehicle.axles_kn)
            yield axles, vehicle.spacings_m, vehicle.overhang_m
            if vehicle.swap_axles:
                yield [axles[0], axles[2], axles[1], *axles[3:]], vehicle.spacings_m, vehicle.overhang_m


@pytest.mark.parametrize("seed", SEEDS)
def test_the_capacity_factor_is_that_of_the_worst_case(seed):
    deck, random = random_deck(seed)
    if seed >= 100:
        deck = replace(deck, spans=(max(deck.spans) * random.uniform(0.6, 1, 6)).round(1).tolist())
    name = LEVELS[seed % 4]
    level = rated(deck.data()).levels[name]

    for x in [*deck.sections(random), min(level.position_m + 0.01, sum(deck.spans) - 1e-5)]:
        moment, shear = deck.traffic(x, list(vehicles_of(name)), random)
        for share in (0.5, 0.9995) if level.capacity_factor else ():
            multiple = share * level.capacity_factor
            assert not deck.fails(x, multiple * moment, multiple * shear).any(), (deck, x)

    for outcome in level.members:
        axles = [(a.at_m, a.load_kn * a.factor * v.share) for v in outcome.traffic.vehicles for a in v.axles]
        at, loads = np.array(axles).reshape(-1, 2).T
        beside = outcome.position_m + np.array([-6e-4, -1e-5, 0, 1e-5, 6e-4])
        multiple = (outcome.capacity_factor + 0.001) * 1.002 * 1.5 * 1.1 * deck.share
        near = [
            *beside,
            *(a + nudge for a in at for nudge in (-1e-7, 1e-7) if abs(a - outcome.position_m) < 1e-3),
        ]
        assert any(
            deck.fails(x, *(multiple * np.array(ordinates(deck.spans, x, at)) @ loads), slack=0.5)
            for x in near
            if 0 < x < sum(deck.spans)
        ), (deck, outcome)
