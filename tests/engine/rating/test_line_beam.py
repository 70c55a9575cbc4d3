"""Whole ratings. Expected values are model-calculated in closed form unless a test says otherwise."""

import math

import numpy as np
import pytest

from engine import record
from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import LEVELS, default_loading, loading_data, loading_from_data
from engine.rating import RatingResult, rate, validate
from engine.version import VERSION
from tests.engine.bridges import bar, case, fixture, rated, steps
from tests.engine.reference import random_deck

#: Mill Lane: 6,434 mm² at 200 MPa, with z from Equation 5.2.2b.
FORCE = 8 * math.pi * 256 * 200
MOMENT = FORCE * (440 - 0.84 * FORCE / (25 / 1.5 * 1000)) / 1e6
PERMANENT = 1.1 * (1.15 * 12 + 1.75 * 2.3)
TRAFFIC = 1.5 * 1.1 * 0.4


def mill_lane(spans=(8,), top=None, **deck):
    data = case()
    length = sum(spans) + sum(deck.get("cantilevers_m", {}).values())
    data["deck"] |= {
        "spans_m": list(spans),
        "regions": [{"from_m": 0, "to_m": length, "section": "strip"}],
        **deck,
    }
    data["sections"]["strip"]["bars"] += [bar(60, top, "top", "mild-steel")] if top else []
    return data


def factors(result):
    return [result.levels[level].capacity_factor for level in LEVELS]


def keys(notices):
    return [each.key for each in notices]


def test_the_place_and_the_vehicle_are_exact():
    # Vehicle M with impact on its 113 kN axle at x, and the 64 kN axle 3 m further on.
    x = np.linspace(3, 4.5, 15001)
    multiples = (MOMENT - PERMANENT * x * (8 - x) / 2) / (TRAFFIC * x / 8 * (203.4 * (8 - x) + 64 * (5 - x)))
    level = rated(case()).levels["18t"]
    assert level.capacity_factor == math.floor(multiples.min() * 1000) / 1000
    assert level.position_m == pytest.approx(x[multiples.argmin()], abs=0.05)
    axles = sorted(level.traffic.vehicles[0].axles, key=lambda axle: axle.at_m)
    assert [(a.load_kn, a.factor) for a in axles] == [(113, 1.8), (64, 1)]
    assert [a.at_m - level.position_m for a in axles] == pytest.approx([0, 3], abs=1e-3)


def test_a_convoy_governs_a_long_span():
    # Vehicle M repeats every 3 + 1 + 1 + 1 m, with no impact.
    data = mill_lane([30])
    data["sections"]["strip"] |= {
        "shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": 2500},
        "bars": [bar(2400, 30_000, steel="mild-steel")],
    }
    data["deck"]["end_supports"]["anchorage_force_kn"] = 6000
    row = next(each for each in rated(data).levels["18t"].members if each.effect == "moment")
    x = row.position_m
    at = x + 3 * np.arange(-6, 7)
    ordinates = np.maximum(np.minimum(at * (30 - x), x * (30 - at)), 0) / 30
    assert row.traffic.kind == "convoy"
    assert row.traffic_effect == pytest.approx(TRAFFIC * ordinates @ np.resize([113, 64], 13), rel=1e-4)


def test_short_anchorage_governs_just_inside_3d():
    # Γ V_uc is below the floor, which is reached nearer the support, where the shear is greater.
    floor = 0.24 / 1.25 * (500 / 440) ** 0.25 * (0.15 * 25) ** (1 / 3) * 440
    concrete = floor * 0.27 / 0.24 * (FORCE / 200 / 4400 / 0.15) ** (1 / 3)
    x = 1.32 * math.sqrt(MOMENT * 1e6 / FORCE / 1320 * 60 / concrete) * concrete / floor
    level = rated(mill_lane(end_supports={"anchorage_force_kn": 60})).levels["18t"]
    live = TRAFFIC * (203.4 * (8 - x) + 64 * (5 - x)) / 8
    assert (level.effect, level.clause) == ("shear", "Eq 5.6c")
    assert level.position_m == pytest.approx(x, abs=2e-3)
    assert level.capacity_factor == pytest.approx((floor - PERMANENT * (4 - x)) / live, abs=1e-3)


def test_a_curtailment_is_found():
    data = mill_lane()
    data["sections"]["end"] = data["sections"]["strip"] | {
        "bars": [bar(440, FORCE / 400, steel="mild-steel")]
    }
    data["deck"]["regions"] = [
        {"from_m": 0, "to_m": 5.87, "section": "strip"},
        {"from_m": 5.87, "to_m": 8, "section": "end"},
    ]
    resistance = FORCE / 2 * (440 - 0.42 * FORCE / (25 / 1.5 * 1000)) / 1e6
    live = TRAFFIC * 2.13 / 8 * (203.4 * 5.87 + 64 * 2.87)
    level = rated(data).levels["18t"]
    assert (level.position_m, level.section) == (5.87, "end")
    assert level.capacity_factor == pytest.approx((resistance - PERMANENT * 5.87 * 2.13 / 2) / live, abs=1e-3)


def test_a_cantilever_hogs_under_an_axle_at_its_tip():
    data = mill_lane(
        top=3000, cantilevers_m={"right": 2}, end_supports={"anchorage_force_kn": 900, "held_down": True}
    )
    level = rated(data).levels["18t"]
    resistance = 6e5 * (440 - 0.84 * 6e5 / (25 / 1.5 * 1000)) / 1e6
    assert (level.check, level.position_m) == ("Hogging moment", 8)
    assert level.capacity_factor == pytest.approx(
        (resistance - PERMANENT * 2) / (TRAFFIC * 203.4 * 2), abs=1e-3
    )


def test_a_long_cantilever_overturns_its_span():
    level = rated(mill_lane([5], top=12_000, cantilevers_m={"right": 2.5})).levels["18t"]
    holding = 1.1 * 14.3 * 2.5 - PERMANENT * 2.5**2 / 2 / 5
    assert level.effect == "overturning"
    assert level.capacity_factor == pytest.approx(holding / (TRAFFIC * 203.4 * 0.5), abs=1e-3)


def test_a_continuous_deck_with_no_top_steel_cannot_be_rated_high():
    assert rated(mill_lane([8, 8])).rating == "none"


def test_uplift_of_a_short_end_span_is_on_the_first_page():
    assert "uplift" in keys(rated(mill_lane([2, 9], top=6000)).not_assessed)
    assert "uplift" not in keys(rated(mill_lane([8, 8], top=6000)).not_assessed)


def test_a_deck_that_cannot_carry_itself_is_rated_none():
    result = rated(mill_lane([20]))
    assert (result.rating, factors(result)) == ("none", [0] * 5)
    assert "permanent-failure" in keys(result.warnings)


def test_a_loaded_length_over_50_m_is_not_left_to_model_1():
    assert "model-2" in keys(rated(mill_lane([26, 26], top=6000)).not_assessed)
    assert "model-2" not in keys(rated(mill_lane([20, 25, 20], top=6000)).not_assessed)


def test_symmetric_spans_give_symmetric_results():
    for level in rated(mill_lane([11, 11.5, 11], top=6000)).levels.values():
        first, last = ([row for row in level.members if row.member == name] for name in ("Span 1", "Span 3"))
        assert [row.capacity_factor for row in first] == pytest.approx(
            [row.capacity_factor for row in last], abs=0.0011
        )
        assert level.diagram.moment_knm.maximum == pytest.approx(
            level.diagram.moment_knm.maximum[::-1], abs=0.6
        )


@pytest.mark.parametrize("seed", range(20, 25))
def test_mirroring_changes_nothing_and_more_traffic_lowers_every_factor_in_proportion(seed):
    deck, _ = random_deck(seed)
    before = np.array(factors(rated(deck.data())))
    deck.spans, deck.share = deck.spans[::-1], deck.share * 2
    assert factors(rated(deck.data())) == pytest.approx(before / 2, rel=1e-3, abs=0.0011)
    assert (np.diff(before) >= 0).all()


@pytest.mark.parametrize("seed", range(6))
def test_more_permanent_load_never_raises_a_capacity_factor(seed):
    deck, random = random_deck(seed)
    deck.spans = deck.spans[:1]
    data = deck.data()
    before = factors(rated(data))
    data["deck"]["permanent_loads"].append({"type": "fill", "load_kn_m": random.uniform(0.5, 5)})
    assert all(after <= each for after, each in zip(factors(rated(data)), before, strict=True))


def test_each_kind_of_permanent_load_takes_its_factor():
    data = mill_lane()
    data["deck"]["permanent_loads"] = [
        {"type": "self_weight"},
        {"type": "fill", "load_kn_m": 4, "from_m": 6},
        {"type": "concrete", "load_kn": 10, "at_m": 1},
    ]
    result = rated(data)
    x = result.levels["3t"].position_m
    expected = 1.1 * (1.15 * 1.2 * 9.80665 * x * (8 - x) / 2 + 1.2 * 8 * x / 8 + 1.15 * 10 * (8 - x) / 8)
    assert result.levels["3t"].permanent_effect == pytest.approx(expected, rel=1e-4)
    assert "no-surfacing" in keys(result.warnings)


def test_flow_surface_and_condition_factors():
    data = mill_lane(condition_factor=0.9) | {"traffic": {"flow": "low", "surface": "good"}}
    level = rated(data).levels["3t"]
    x = min(level.position_m, 8 - level.position_m)
    assert level.resistance == pytest.approx(0.9 * MOMENT)
    assert level.traffic_effect == pytest.approx(
        0.9 * TRAFFIC * x / 8 * (21 * 1.62 * (8 - x) + 9 * (6 - x)), rel=1e-4
    )


def test_a_level_includes_every_lighter_one():
    data = loading_data(default_loading())
    next(each for each in data["model_1"]["vehicles"] if each["name"] == "O")["axles_kn"] = [300, 300]
    result = rated(case(), loading_from_data(data))
    assert (result.rating, len(set(factors(result)))) == ("none", 1)


@pytest.mark.parametrize(
    ("year", "concrete", "steel"), [(1938, 15, 230), (1939, 25, 230), (1960, 25, 230), (1961, 25, 250)]
)
def test_old_untested_materials_are_limited(year, concrete, steel):
    data = case() | {"year_built": year}
    data["materials"]["mild-steel"]["fy_mpa"] = 250
    result = rated(data)
    assert [each.strength_mpa for each in result.materials] == [concrete, steel]
    assert ("old-material:mild-steel" in keys(result.warnings)) == (steel == 230)


def test_tests_lift_the_limit_on_old_steel():
    data = case()
    data["materials"]["mild-steel"] = {
        "type": "reinforcement",
        "tests": {"strengths_mpa": [280, 290, 300, 310, 320]},
    }
    steel = rated(data).materials[1]
    assert steel.strength_mpa == pytest.approx(300 - 3.75 * 250**0.5 / 5**0.5, rel=1e-4)
    assert steel.factors == {"gamma_ms": 1.10}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d.pop("year_built"), r"year_built: missing.*3\.1\.3"),
        (lambda d: d["deck"].pop("end_supports"), r"end_supports\.anchorage_force_kn: missing.*5\.6"),
        (
            lambda d: d["deck"].update(spans_m=[3, 5], internal_supports={"bearing_edge_mm": 3000}),
            "edges meet",
        ),
        (
            lambda d: d["sections"]["strip"].update(shape={"type": "circle", "diameter_mm": 500}),
            r"moment_method.*5\.2\.2",
        ),
    ],
)
def test_a_missing_or_impossible_input_is_refused_before_any_rating(change, words):
    data = case()
    change(data)
    with pytest.raises(InputError, match=words):
        validate(bridge_from_data(data))


@pytest.mark.parametrize(
    "name", ["mill-lane-corroded", "three-span-tee", "cantilevered-voided-slab", "spalled-beam"]
)
def test_a_calculator_can_follow_the_working_to_the_capacity_factor(name):
    result = rated(fixture(name))
    functions = {"pi": math.pi, "sqrt": math.sqrt} | {
        f: lambda a, f=f: float(getattr(record, f)(a)) for f in ("sin", "cos", "cot")
    }
    for calculation in result.calculations.values():
        for step in (each for each in calculation.steps if each.formula):
            assert eval(step.formula, functions, step.values) == pytest.approx(step.value), step
    for level, outcome in result.levels.items():
        assert 0 <= steps(result, level)["C"].value - outcome.capacity_factor < 0.001
        printed = steps(result, level)
        own = next(
            s for s in reversed(result.calculations[outcome.working[-2]].steps) if s.symbol in ("M_u", "V_R")
        )
        assert own.value / (1e6 if own.unit == "Nmm" else 1e3) == pytest.approx(
            printed[own.symbol].value, rel=1e-4
        )
    assert RatingResult.model_validate_json(result.model_dump_json()) == result


def test_a_result_says_what_made_it_and_whether_the_loading_is_confirmed():
    bridge = bridge_from_data(case())
    assert rate(bridge).engine_version == VERSION
    assert "loading-unconfirmed" in keys(rate(bridge).warnings)
    assert "loading-unconfirmed" not in keys(rate(bridge, confirmed=True).warnings)


def test_progress_rises_and_can_cancel():
    seen = []

    def progress(fraction, text):
        seen.append(fraction)
        if fraction >= 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rate(bridge_from_data(case()), progress=progress)
    assert seen == sorted(seen)
    assert len(seen) > 2


def test_restrained_movements_and_hung_loads_are_listed_as_not_assessed():
    assert "2.10.1, 5.5" in [each.clause for each in rated(case("mill-lane")).not_assessed]
