"""A special vehicle with traffic ahead of it and behind it, and the bounds that rule checks out."""

import os
import subprocess
import sys

import numpy as np
import pytest

from engine.loading import loading_data, loading_from_data
from engine.loading.deck.placing import _least
from engine.loading.deck.windows import Windows
from engine.loading.mixed import mixtures
from tests.engine.decks import FEW_VEHICLES, beams, case, model, placed, rows_of


def low_speed_with_traffic(name):
    built = model(case(f"sweep/{name}"))
    loading = next(each for each in built.cases if each.speed == "low" and each.accompanied)
    return built, built.findings(loading)[0]


# Model-calculated, by moving the vehicle 20 mm at a time with the others kept 5 m from it.
@pytest.mark.parametrize(("name", "legal"), [("skew-sv80", 0.866), ("skew-sv196", 0.640)])
def test_a_wheel_just_past_the_section_is_not_lost_from_the_own_lane(name, legal):
    built, found = low_speed_with_traffic(name)
    assert 0.99 * legal < found.factor <= legal
    special, *others = built.placement(found).applied.arrangement.vehicles
    for each in (each for each in others if each.across == special.across):
        first, last = sorted((special, each), key=lambda vehicle: vehicle.along)
        assert last.along - first.along - first.train.layout.offsets[-1] > 5 - 0.1


def test_the_reserve_is_nil_where_the_other_traffic_alone_takes_the_resistance():
    assert _least(np.array([[-1.0], [10.0]]), np.array([[5.0], [90.0]])) == (0, 0)
    found = low_speed_with_traffic("overloaded-by-others")[1]
    assert found.factor == 0
    assert found.permanent + found.accompanying > found.resistance


def mixed_deck(**deck):
    data = loading_data(FEW_VEHICLES)
    data["model_1"]["mixed_convoys"] = {"value": True, "status": "recalled", "source": "CS 454"}
    return model(beams([14, 11], 3, 1.8, **deck), loading_from_data(data))


def test_the_heaviest_window_of_a_mixed_convoy_is_that_of_every_order():
    road = mixed_deck().analysis.road
    trains, windows = [road.trains[each] for each in mixtures(road.loading)[0]], Windows(road, road.wheels)
    expected, lengths = np.zeros(windows.count + 1), windows.cell * np.arange(windows.count + 1)

    def follow(axles, start):
        for each in trains:
            own = start + each.overhang + np.array(each.layout.offsets)
            at, loads = whole = np.hstack([axles, [own, each.loads]])
            for first in np.flatnonzero(at < 15):
                np.maximum(
                    expected, (at[first:] - at[first] <= lengths[:, None]) @ loads[first:], out=expected
                )
            if start < 15:
                follow(whole, start + each.layout.pitch)

    follow(np.empty((2, 0)), 0)
    found = np.maximum(windows.of_mixed(trains), np.max([windows.of_train(e, 1)[1] for e in trains], axis=0))
    assert (found[1:] >= expected[1:] - 1e-6).all()
    assert (found[1:30] <= expected[2:31] + 1e-6).all()


def test_with_mixed_convoys_the_first_bound_is_not_below_placed_traffic():
    built = mixed_deck(skew_deg=30)
    rows = list(np.random.default_rng(0).choice(rows_of(built), 20))
    bounds = built.analysis.at_most([each.action for each in rows])[1]
    for row, bound in zip(rows, bounds[0, :, -1], strict=True):
        assert placed(built, row, 0).traffic[0] <= 1.002 * bound + 1e-3


@pytest.mark.slow
def test_the_loops_are_compiled_where_no_folder_can_keep_them():
    # Numba raises the same error when it has no locator as when none of them can write.
    script = (
        "import numba.core.caching as caching, numpy; caching.CacheImpl._locator_classes = []\n"
        "from engine.loading.deck.kernels import open_to; print(open_to(numpy.arange(5.0), 1.0, 3.5, 0))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=os.environ, check=True
    )
    assert done.stdout.strip() == "3"
