"""Whatever a valid section is, each code gives a finite number that is not negative, or a reason."""

import random

import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.opinions.checks import compare_checks
from engine.opinions.governing import second_opinions
from engine.rating import check_sections, rate
from tests.engine.bridges import bar, fixture, links, rectangle, section_file


def odd_file(seed):
    pick = random.Random(seed).choice
    depth, strength = pick([120, 600, 3000]), pick([16, 30, 65, 100])
    tee = {
        "type": "tee",
        "flange_width_mm": 2000,
        "flange_depth_mm": depth / 2,
        "web_width_mm": 150,
        "depth_mm": depth,
    }
    bars = [
        bar(
            depth * pick([0.15, 0.5, 0.85]),
            pick([20, 900, 5000]),
            steel=pick(["mild", "grade-460"]),
            diameter_mm=12,
        )
    ]
    bars += pick([[], [bar(depth * 0.1, 2000, "top", restrained=True, diameter_mm=16)]])
    keys = pick([{}, {"links": links(pick([6, 25]), pick([30, 200]), angle_deg=pick([30, 45, 90]))}])
    tendon = {
        "name": "t",
        "area_mm2": pick([50, 3000]),
        "depth_mm": depth * pick([0.2, 0.8]),
        "steel": "strand",
        "prestress_mpa": 1100,
    }
    tendon |= {
        "system": "post_tensioned",
        "bond": pick(["bonded", "unbonded"]),
        "count": 1,
        "duct_mm": pick([20, 140]),
    }
    check = {"bending": pick(["sagging", "hogging"]), "axial_force_kn": pick([0, 0, -300, 4000])}
    check |= pick([{}, {"moment_knm": pick([0, 50, 1e5]), "shear_kn": pick([0, 100])}])
    check |= pick([{}, {"support_distance_mm": pick([0, 300]), "anchorage_force_kn": pick([0, 500])}])
    concrete = {"c30": {"type": "concrete", "fcu_mpa": strength, "basis": "characteristic"}}
    keys |= pick([{}, {"tendons": [tendon]}])
    data = section_file(
        pick([rectangle(300, depth), tee]), bars, check, pick(["slab", "beam"]), materials=concrete, **keys
    )
    at = {"name": "q", "section": "s", "moment_knm": pick([0, 5, 300, 1e6])}
    asked = {
        "crack_widths": [at | {"bending": check["bending"]}],
        "service_stresses": [at | {"combination": "frequent"}],
    }
    return data | {
        "second_opinions": asked
        | ({"unbonded_tendons": [{"tendons": "t", "span_m": 9, "length_m": 3}]} if "tendons" in keys else {})
    }


def test_odd_sections():
    tried = 0
    for seed in range(150):
        try:
            check_sections(bridge := bridge_from_data(odd_file(seed)))
        except InputError:
            continue
        found, tried = compare_checks(bridge), tried + 1
        for each in found.checks["c"].comparisons.values():
            for value, notes in (
                (each.moment_resistance_knm, each.moment_notes),
                (each.shear_resistance_kn, each.shear_notes),
            ):
                assert notes if value is None else value >= 0, seed
        assert all(each.reason or all(one.value >= 0 for one in each.values) for each in found.answers), seed
    assert tried > 80


@pytest.mark.parametrize("place", [(0, 0.5), (3, 5)])
def test_a_deck_with_no_steel_left(place):
    lost = {
        "type": "local_corrosion",
        "bars": "main",
        "from_m": place[0],
        "to_m": place[1],
        "section_loss_pct": 100,
    }
    bridge = bridge_from_data(
        fixture("mill-lane") | {"second_opinions": {"mild_steel": "extend"}} | {"deterioration": [lost]}
    )
    first = second_opinions(bridge, default_loading(), rate(bridge)).comparisons[0]
    assert [(each.resistance, each.indicative_factor) for each in first.opinions] == [(0, 0)] * 3
