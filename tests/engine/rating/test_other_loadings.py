"""Model 2, special vehicles, area loads and redistribution on a line beam.

Expected values are closed forms, or come from the separate calculation in tests/engine/reference.py.
"""

import itertools
import math
import random

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.loading.adverse import Adverse
from engine.mechanics.beam import Beam, Influence
from engine.rating import rate
from tests.engine.bridges import rated, steps
from tests.engine.decks import FEW_VEHICLES
from tests.engine.properties.generate import KINDS
from tests.engine.reference import FYD, D, Deck, ordinates, random_deck

#: 400 × 800 at 24 kN/m³, and 2 kN/m of surfacing.
HEAVY, LIGHT = 1.1 * (1.15 * 7.68 + 1.75 * 2), 1.1 * (7.68 + 2)
AXLE = {"own_vehicles": [{"name": "Axle", "axles_kn": [100]}]}


def deck(spans, traffic=None, bottom=3000, top=3000, share=0.2, **keys):
    data = Deck(spans, bottom, top, 100, 900, share).data()
    data["deck"] |= keys
    for bars in data["sections"]["beam"]["bars"]:
        bars["diameter_mm"] = 25
    return data | {"traffic": traffic or {}}


def resistance(area):
    """Equations 5.2.2a and b."""
    return area * FYD * min(1 - 0.84 * area * FYD / (20 * 400 * D), 0.95) * D / 1e6


def keys(notices):
    return {each.key for each in notices}


def check_working(result):
    names = {"pi": math.pi, "sqrt": math.sqrt, "min": min, "max": max}
    names |= {"sin": lambda a: math.sin(math.radians(a)), "cos": lambda a: math.cos(math.radians(a))}
    names["cot"] = lambda a: math.tan(math.radians(90 - a))
    for step in (step for each in result.calculations.values() for step in each.steps if step.formula):
        assert eval(step.formula, names | step.values) == pytest.approx(step.value, abs=1e-6)
    cases = [case for each in result.special_vehicles.values() for case in each.cases]
    for each in (*result.levels.values(), *cases, *([result.model_2.governing] if result.model_2 else [])):
        factor = next(s for s in result.calculations[each.working[-1]].steps if s.symbol == "C")
        assert factor.value == pytest.approx(each.capacity_factor, abs=2e-3)


def test_model_2_on_one_span():
    result = rated(deck([10], {"model_2": True}, footway_width_m=0.5))
    lane = 1.65 * 0.2 * (230 / 10**0.67 * 12.5 + 82 * 2.5)
    assert result.model_2.k == pytest.approx(
        (resistance(3000) - (HEAVY + 1.65 * 2.5) * 12.5) / lane, abs=1e-3
    )
    assert [(each.level, each.k) for each in result.model_2.required] == [("normal_traffic", 0.91)]
    check_working(result)


@pytest.mark.parametrize("spans", [[10, 10, 10], [6, 14, 9, 12]])
def test_every_combination_of_adverse_lengths_is_tried(spans):
    supports, sections = np.cumsum([0, *spans]), np.array([0.73, 4.0, 9.2, 10.01, 15.0])
    found, loaded = Adverse(Influence(Beam(supports, supports[-1]), sections)).lane_load(default_loading())
    at = np.arange(0.0005, supports[-1], 0.001)
    for (i, x), effect, sign in itertools.product(enumerate(sections), (0, 1), (0, 1)):
        line = (1 - 2 * sign) * ordinates(spans, x, at)[effect]
        parts = [line[(line > 0) & (a < at) & (at < b)] for a, b in itertools.pairwise(supports)]
        effects = []
        for count in range(1, len(spans) + 1):
            for chosen in map(np.concatenate, itertools.combinations(parts, count)):
                length = max(len(chosen) / 1e3, 2)
                divisor = 1.92 - 0.023 * length
                udl, knife = (230, 82) if length <= 20.0005 else (336 / divisor, 120 / divisor)
                effects.append(udl / length**0.67 * chosen.sum() / 1e3 + knife * chosen.max(initial=0))
        assert found[sign, effect, i] == pytest.approx(max(effects), rel=2e-3)
    # Sagging in the first span is adverse in the third too, yet the first alone is worse.
    assert loaded[0, 0, :3, 1].tolist() == [True, False, False]


def test_a_long_deck_needs_a_k_and_takes_the_lower_result():
    def long(**traffic):
        return rated(deck([14] * 8, traffic, 6000, 6000, 0.1), FEW_VEHICLES)

    alone = long()
    assert (alone.rating, "model-2" in keys(alone.not_assessed)) == ("normal_traffic", True)
    assert "model-2" in keys(long(model_2=True, surface="good").not_assessed)
    assert "model-2" not in keys(long(model_2=True).not_assessed)
    values = [{"level": "normal_traffic", "k": 2}, {"level": "18t", "k": 0.5}]
    data = deck([14] * 8, {"model_2": True, "k_values": values}, 5000, 5000, 0.15)
    both, first = (rated(each, FEW_VEHICLES) for each in (data, data | {"traffic": {}}))
    assert 0.5 < both.model_2.k < 2
    assert (first.rating, both.rating) == ("normal_traffic", "18t")
    assert both.levels["26t"].capacity_factor == pytest.approx(both.model_2.k / 2, abs=1e-3)
    check_working(both)


def test_one_axle_as_a_special_vehicle():
    result = rated(deck([10], AXLE, special_share=0.5))
    factors = [each.capacity_factor for each in result.special_vehicles["Axle"].cases]
    low = (resistance(3000) - HEAVY * 12.5) / (1.1 * 1.1 * 1.2 * 0.5 * 250)
    assert [factors[0], factors[1], factors[3]] == pytest.approx(
        [low / (1.7 * 10**-0.15)] * 2 + [low], abs=1e-3
    )
    assert factors[2] <= factors[3]
    check_working(result)


@pytest.mark.parametrize(("share", "taken", "others"), [(0.2, 0.4, 0), (0.7, 1, 0), (1.5, 1, 0.5)])
def test_default_shares(share, taken, others):
    result = rated(deck([4], AXLE, share=share))
    case = result.special_vehicles["Axle"].cases[2]
    values = {k: v for s in result.calculations[case.working[-1]].steps for k, v in s.values.items()}
    assert (values["k_sv"], values.get("k_lane", 0)) == (taken, others)


@pytest.mark.parametrize("seed", range(6))
def test_special_vehicle_against_brute_force(seed):
    """Nothing fails below the reserve factor, and something does just above it."""
    model, random = random_deck(seed)
    axles, spacings = random.uniform(40, 170, 4).round(), random.uniform(1, 4, 3).round(1)
    data = model.data()
    data["deck"]["special_share"] = model.share
    data["traffic"] = {
        "own_vehicles": [{"name": "v", "axles_kn": axles.tolist(), "spacings_m": spacings.tolist()}]
    }
    result = rated(data)
    cases, offsets = result.special_vehicles["v"].cases, np.cumsum([0, *spacings])
    lorry, scale = np.array([64, 113 * 1.8]), 1.1 * model.share

    def fails(x, factor, accompanied):
        for way in (1, -1):
            fronts = np.concatenate(
                [np.arange(-13, sum(model.spans) + 13, 0.05), *(x - way * offsets + e for e in (1e-8, -1e-8))]
            )
            at = fronts[:, None] + way * offsets
            at = at[(at.max(axis=1) >= 0) & (at.min(axis=1) <= sum(model.spans))]
            each = np.array(ordinates(model.spans, x, at)) * axles
            effects = factor * 1.1 * scale * (1.1 * each.sum(axis=2, keepdims=True) + 0.1 * each)
            for gap in (5, 6.5, 9) if accompanied else (1e3,):
                behind = np.array(ordinates(model.spans, x, at.min(axis=1)[:, None] - gap - [3, 0])) @ lorry
                if model.fails(x, *(effects + 1.3 * scale * behind[..., None])).any():
                    return True
        return False

    for case in cases[2:]:
        if case.capacity_factor:
            assert not any(
                fails(x, case.capacity_factor * 0.998, case.accompanied) for x in model.sections(random)
            )
    near = [cases[3].position_m + e for e in (-2e-3, -1e-5, 1e-5, 2e-3)]
    assert any(
        fails(x, cases[3].capacity_factor * 1.01 + 1e-3, False) for x in near if 0 < x < sum(model.spans)
    )
    check_working(result)


def test_area_loads_and_reactions_on_one_span():
    plain, loaded = rated(deck([10])), rated(deck([10], footway_width_m=1, remaining_width_m=0.4))
    for level, line_load in (("18t", 7), ("3t", 5)):
        added = loaded.reactions[0].traffic_kn[level][1] - plain.reactions[0].traffic_kn[level][1]
        assert added == pytest.approx(1.65 * line_load * 5, abs=0.02)
        x = loaded.levels[level].position_m
        assert steps(loaded, level)["M_W"].value == pytest.approx(
            1.65 * line_load * x * (10 - x) / 2, rel=1e-3
        )
        assert loaded.levels[level].capacity_factor < plain.levels[level].capacity_factor
    assert plain.reactions[1].permanent_kn == pytest.approx((5 * LIGHT, 5 * HEAVY), abs=0.01)
    # Vehicle M with impact on its 113 kN axle, over the support.
    assert plain.reactions[0].traffic_kn["18t"] == pytest.approx((0, 0.33 * (113 * 1.8 + 64 * 0.7)), abs=0.01)
    check_working(loaded)


def test_hogging_is_reduced_by_r_t_over_8():
    plain, rounded = (rated(deck([10, 10], top=1500, bearing_breadth_mm=t)) for t in (0, 600))
    assert plain.reactions[1].permanent_kn == pytest.approx((12.5 * LIGHT, 12.5 * HEAVY), abs=0.01)
    peaks = [min(each.levels["3t"].diagram.moment_knm.minimum) for each in (plain, rounded)]
    assert peaks[1] - peaks[0] == pytest.approx(12.5 * LIGHT * 0.6 / 8, rel=0.03)
    check_working(rounded)


def test_redistribution_is_within_capacity_and_in_equilibrium():
    plain, result = (
        rated(deck([10, 10], top=1200, bottom=3500, redistribute=each)) for each in (False, True)
    )
    working = {step.symbol: step for step in result.calculations["redistribution"].steps}
    shed, depth = working["theta"].values["M_2"], working["d_c"].value
    assert working["theta_P"].value == pytest.approx(min(15 / (D - depth), 0.008 + 0.035 * (0.5 - depth / D)))
    assert 0 < working["theta"].value <= working["theta_P"].value * (1 + 1e-9)
    # Cracking can only add to the flexibility of the whole section, 2L / 3EI.
    assert working["theta"].values["f_2"] > 20 / 3 / (28.1e6 * 0.4 * 0.8**3 / 12)
    assert result.levels["18t"].capacity_factor > plain.levels["18t"].capacity_factor
    (end, middle, _), (end_before, middle_before, _) = result.reactions, plain.reactions
    assert np.subtract(end.permanent_kn, end_before.permanent_kn) == pytest.approx((0, shed / 10), abs=0.02)
    assert np.subtract(middle.permanent_kn, middle_before.permanent_kn) == pytest.approx(
        (-shed / 5, 0), abs=0.02
    )
    after, before = (each.levels["3t"].diagram for each in (result, plain))
    sagging = [np.interp(5, each.positions_m, each.moment_knm.maximum) for each in (after, before)]
    assert sagging[0] - sagging[1] == pytest.approx(shed / 2, abs=0.7)
    check_working(result)


@pytest.mark.parametrize(
    ("top", "corroded", "reason"), [(1200, True, "corroded"), (14_000, False, "crushes")]
)
def test_redistribution_is_refused(top, corroded, reason):
    pit = {"type": "local_corrosion", "bars": "top", "from_m": 10.3, "to_m": 10.5, "section_loss_pct": 5}
    plain, asked = (
        rated(deck([10, 10], top=top, redistribute=each) | {"deterioration": [pit] * corroded})
        for each in (False, True)
    )
    assert reason in next(each.text for each in asked.warnings if each.key == "no-redistribution:2")
    for level, found in asked.levels.items():
        assert found.capacity_factor == pytest.approx(plain.levels[level].capacity_factor, abs=1e-3)


def test_one_span_cannot_redistribute():
    with pytest.raises(InputError, match="needs an internal support"):
        rated(deck([10], redistribute=True))


def test_other_traffic_cannot_give_an_end_span_high_shear_with_hogging():
    """Each load there sags by its shear times the distance from the end, so the other traffic changes nothing."""
    data = KINDS["line_beam"](random.Random("line_beam 38"))
    *_, accompanied, alone = (
        rate(bridge_from_data(data), FEW_VEHICLES, detail=False).special_vehicles["SV80"].cases
    )
    assert (accompanied.member, accompanied.capacity_factor) == (alone.member, alone.capacity_factor)
