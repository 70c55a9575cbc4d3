"""Model 2 and the special vehicles, against the figures of the loading set worked separately."""

import numpy as np
import pytest

from engine.bridge.traffic import Traffic
from engine.loading import default_loading
from engine.loading.lane_load import known_k, lane_loads, notional_lanes
from engine.loading.special import dynamic_factor, special_vehicles
from engine.record import Term

LOADING = default_loading()


def test_the_lane_load_in_each_band():
    udl, knife_edge = lane_loads(LOADING, np.array([1, 20, 30, 45, 100.0]))
    expected = [230 / 2**0.67, 230 / 20**0.67, 336 / 30**0.67 / 1.23, 336 / 45**0.67, 36 / 100**0.1]
    assert udl == pytest.approx(expected)
    assert knife_edge == pytest.approx([82, 82, 120 / 1.23, 120, 120])


def test_notional_lanes_on_each_side_of_their_limits():
    assert [notional_lanes(LOADING, each) for each in (4.99, 5, 7.5, 7.51, 10.95, 11, 21.9)] == [
        1,
        2,
        2,
        3,
        3,
        4,
        6,
    ]


def test_k_is_known_only_for_its_own_flow_and_surface_unless_the_file_gives_it():
    assert known_k(LOADING, Traffic(surface="good")) == {}
    own = Traffic(model_2=True, k_values=[{"level": "18t", "k": 0.6}])
    assert known_k(LOADING, own) == {"normal_traffic": (0.91, "Loading set"), "18t": (0.6, "Bridge file")}


def test_the_dynamic_factor_gives_the_five_values_of_the_national_annex():
    found = dynamic_factor(LOADING, Term("q", np.array([100, 130, 165, 180, 225]))).value
    assert found.round(2) == pytest.approx([1.20, 1.16, 1.12, 1.10, 1.07])


def test_special_vehicles_take_every_gap_and_heading():
    sv196, hb = special_vehicles(LOADING, Traffic(special_vehicles=["SV196"], hb_units=30))
    assert sorted(each.layout.offsets[-1] for each in sv196.trains) == pytest.approx(
        [19.6, 19.6, 23.4, 23.4, 27.4, 27.4]
    )
    assert [each.layout.offsets[-1] for each in hb.trains] == pytest.approx([9.6, 14.6, 19.6, 24.6, 29.6])
    assert (hb.wheels, hb.trains[0].loads, hb.gamma_fl) == ((-1.5, -0.5, 0.5, 1.5), (300,) * 4, 1.3)
    assert hb.factors(hb.trains[0], "normal") == (1,) * 4
