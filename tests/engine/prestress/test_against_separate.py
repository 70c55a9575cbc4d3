"""Whole ratings against brute force: nothing fails below a capacity factor, and something does just above."""

import pytest
from scipy.spatial import ConvexHull

from tests.engine.bridges import rated
from tests.engine.prestress.separate import random_beam
from tests.engine.rating.test_against_reference import vehicles_of
from tests.engine.rating.test_other_loadings import check_working

VEHICLES = [each for level in ("normal_traffic", "26t", "18t") for each in vehicles_of(level)]


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 8])
def test_each_effect_has_the_factor_of_its_worst_case(seed):
    beam, random = random_beam(seed)
    result, length = rated(beam.data()), sum(beam.spans)
    check_working(result)
    members = result.levels["normal_traffic"].members
    worst = [
        min((e for e in members if e.effect == name), key=lambda e: e.capacity_factor)
        for name in ("moment", "shear")
    ]
    beside = [
        min(max(each.position_m + step, 1e-5), length - 1e-5) for each in worst for step in (-6e-4, 6e-4)
    ]
    traffic = {}
    for x in (*beside, *random.uniform(0, beam.spans[0], 6).tolist(), 1e-4):
        effects = beam.traffic(x, VEHICLES, random)
        traffic[x] = effects[:, ConvexHull(effects.T, qhull_options="QJ").vertices]

    for outcome, slack in zip(worst, (1.003, 1.005), strict=True):

        def fails(multiple, effect=outcome.effect):
            return any(beam.fails(x, *(multiple * each), (effect,)).any() for x, each in traffic.items())

        assert not fails(0.999 * outcome.capacity_factor), (beam, outcome)
        assert fails(slack * outcome.capacity_factor + 0.001), (beam, outcome)
