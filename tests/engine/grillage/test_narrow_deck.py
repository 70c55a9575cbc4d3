"""A deck of two beams under one lane, against the line beam and statics."""

import pytest

from engine.analysis.surfaces.applied import ALLOWANCE
from engine.loading import LEVELS
from tests.engine.decks import centred_loading, narrow, rated, row

GAMMA = 1.5 * 1.1 * ALLOWANCE


@pytest.mark.parametrize(("spans", "links"), [((10,), False), ((14,), True), ((9, 12), True)])
def test_a_narrow_grillage_rates_as_the_line_beam_does(spans, links):
    grillage, line = (rated(each, loading=centred_loading()) for each in narrow(spans, links))
    for level in LEVELS:
        for effect in ("moment", "shear"):
            expected = min(
                each.capacity_factor for each in line.levels[level].members if each.effect == effect
            )
            assert (
                0.98 * expected <= row(grillage, "Beam 1", effect, level).capacity_factor <= 1.006 * expected
            )
        expected = min(each.capacity_factor for each in line.levels[level].members if each.effect == "moment")
        assert row(grillage, "Beam 2", "moment", level).capacity_factor == pytest.approx(expected, rel=0.005)


def test_model_2_and_a_special_vehicle_on_a_narrow_deck_match_statics():
    data, _ = narrow(
        (10,), True, model_2=True, own_vehicles=[{"name": "Axle", "axles_kn": [400], "track_m": 2.15}]
    )
    data["sections"]["main"]["links"]["legs"] = 6
    data["sections"]["main"]["bars"][1]["count"] = 3
    data["sections"]["across"]["links"] = data["sections"]["main"]["links"] | {
        "name": "ties",
        "spacing_mm": 100,
        "legs": 10,
    }
    result = rated(data)
    lane, special = result.model_2.governing, result.special_vehicles["Axle"]
    # Half of w L² / 8 + P L / 4, and half of the axle's P L / 4 with overload 1.2 and dynamic factor 1.05.
    assert lane.traffic_effect == pytest.approx(
        GAMMA * (230 / 10**0.67 * 100 / 8 + 82 * 10 / 4) / 2, rel=1e-3
    )
    assert result.model_2.k == pytest.approx(
        (lane.resistance - lane.permanent_effect) / lane.traffic_effect, abs=1e-3
    )
    assert [(each.level, each.k) for each in result.model_2.required] == [("normal_traffic", 0.91)]
    assert [(each.speed, each.accompanied) for each in special.cases] == [
        ("normal", True),
        ("normal", False),
        ("low", True),
        ("low", False),
    ]
    for case, dynamic in ((special.cases[1], 1.05), (special.cases[3], 1)):
        assert case.traffic_effect == pytest.approx(
            1.1 * 1.1 * ALLOWANCE * 1.2 * dynamic * 400 * 10 / 4 / 2, rel=1e-3
        )
    assert special.reserve_factor == min(each.capacity_factor for each in special.cases)


def test_model_2_loads_one_span_alone_where_that_is_worse():
    data, _ = narrow((10, 10, 10), True, model_2=True)
    data["sections"]["main"]["bars"][1]["count"] = 2
    lanes = [each for each in rated(data).model_2.governing.traffic.loads if each.kind == "lane"]
    assert [(each.from_m, each.to_m) for each in lanes] in ([(0, 10)], [(20, 30)])
    assert lanes[0].load == pytest.approx(230 / 10**0.67)
