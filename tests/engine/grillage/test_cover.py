"""Cover on a grillage: its weight, and the spread of wheels through it."""

import numpy as np
import pytest

from engine.analysis.surfaces.applied import ALLOWANCE
from engine.errors import InputError
from tests.engine.decks import (
    FEW_VEHICLES,
    beams,
    centred_loading,
    model,
    narrow,
    placed,
    rated,
    row,
    rows_of,
    slab,
)

COVER = {
    "surfacing_mm": 100,
    "fill_mm": 1400,
    "surfacing_unit_weight_kn_m3": 23,
    "fill_unit_weight_kn_m3": 20,
}


@pytest.mark.slow
def test_a_narrow_deck_is_a_little_below_the_line_beam():
    data, line = narrow((8,), True)
    for each in (data, line):
        each["deck"]["cover"] = COVER
    result, members = (
        rated(data, centred_loading()),
        rated(line, centred_loading()).levels["normal_traffic"].members,
    )
    found, expected = (
        row(result, "Beam 1", "moment"),
        next(each for each in members if each.effect == "moment"),
    )
    weights = 1.15 * 24 * (1.25 * 0.22 + 0.4 * 0.68) + 1.15 * 1.25 * (1.75 * 2.3 + 1.2 * 28)
    assert found.permanent_effect == pytest.approx(
        1.1 * weights * found.position_m * (8 - found.position_m) / 2, rel=1e-4
    )
    # The line beam spreads the 0.7 m contact of this loading as well.
    assert 0.93 * expected.capacity_factor < found.capacity_factor <= expected.capacity_factor
    assert "deck-cover" in {each.key for each in result.assumptions}
    assert "no-surfacing" not in {each.key for each in result.warnings}


def test_an_axle_spreads_along_the_deck():
    data, _ = narrow((8,), True, own_vehicles=[{"name": "Axle", "axles_kn": [400], "track_m": 2.15}])
    data["deck"]["cover"] = COVER
    built = model(data, FEW_VEHICLES)
    middle = next(e for e in rows_of(built) if e.site.place.along == 4 and e.check.limits[0, 0, 2] > 0)
    # Three equal loads, 0.5 m apart, at low speed with an overload of 1.2.
    expected = 1.1 * 1.1 * ALLOWANCE * 1.2 * 400 / 2 * (2 + 1.75 + 1.75) / 3
    assert placed(built, middle, len(built.cases) - 1).traffic[0] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("skew", [0, 30])
def test_the_sweep_and_its_bounds_agree_with_the_wheels_that_are_placed(skew):
    built = model(
        slab((5,), 7, skew_deg=skew, cover=COVER) | {"traffic": {"special_vehicles": ["SV80"]}}, FEW_VEHICLES
    )
    rows = list(np.random.default_rng(skew).choice(rows_of(built), 8))
    swept, bounds = (
        find([e.action for e in rows])[1][..., -1] for find in (built.analysis.of, built.analysis.at_most)
    )
    for index, each in enumerate(rows):
        for case in (0, len(built.cases) - 1):
            found = placed(built, each, case).traffic[0]
            assert found <= ALLOWANCE * bounds[case, index] + 1e-3
            assert found == pytest.approx(swept[case, index], rel=0.05, abs=0.3)


def test_what_does_not_go_with_cover_is_refused():
    with pytest.raises(InputError, match="give the surfacing there"):
        model(beams(cover=COVER, surfacing_mm=100))
    with pytest.raises(InputError, match="model 2 is not for a deck under"):
        model(beams(cover=COVER) | {"traffic": {"model_2": True}})
