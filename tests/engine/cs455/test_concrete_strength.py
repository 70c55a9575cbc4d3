"""Expected values are from tests/cases/expected.json, or are worked by steps beside the assertion."""

import json
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.bridge.materials import Cores
from engine.cs455.concrete_strength import adopted_cores, core_statistics
from engine.cs455.samples import T_TABLES, grubbs_limit, student_t
from engine.errors import InputError

MILL_LANE = [44.5, 51.0, 47.5, 39.0, 54.5, 48.0]
EXPECTED = json.loads((Path(__file__).parents[2] / "cases" / "expected.json").read_text())


def cores(strengths=MILL_LANE, method="known_cov", **more):
    key = "specimens" if isinstance(strengths[0], dict) else "strengths_mpa"
    return Cores(method=method, **{key: strengths}, **more)


def estimates(*args, **more):
    return {each.method: each for each in core_statistics(cores(*args, **more)).estimates}


def corrected(**core):
    return core_statistics(cores([{"label": "A", **core}])).specimens[0]


def test_mill_lane_matches_the_independent_calculation():
    expected = next(value for key, value in EXPECTED.items() if "cores.csv" in key)
    statistics = core_statistics(cores())
    assert (statistics.count, statistics.warnings) == (expected["count"], ())
    assert statistics.mean_mpa == pytest.approx(expected["mean_mpa"], abs=0.01)
    for method, value in expected["estimates_mpa"].items():
        assert estimates()[method].strength_mpa == pytest.approx(value, abs=0.02)


@pytest.mark.parametrize(
    ("core", "expected"),
    [
        ({"length_mm": 100}, 40),  # 2.5 / (1.5 + 1)
        ({"length_mm": 200}, 50),  # 2.5 / (1.5 + 0.5)
        ({"length_mm": 400}, 50),  # no credit beyond two diameters
        ({"length_mm": 50}, 40 * 2.5 / 3.5),
        ({"length_mm": 100, "bars": [{"diameter_mm": 20, "end_distance_mm": 25}]}, 43),  # 1 + 1.5 × 500 / 10⁴
        ({"length_mm": 100, "bars": [{"diameter_mm": 20, "end_distance_mm": 25}] * 2}, 46),
    ],
)
def test_a_measured_strength_is_corrected(core, expected):
    assert corrected(measured_mpa=40, diameter_mm=100, **core).strength_mpa == pytest.approx(expected)


def test_a_corrected_strength_is_not_corrected_again():
    bars = [{"diameter_mm": 20, "end_distance_mm": 25}]
    assert corrected(strength_mpa=40, diameter_mm=100, length_mm=200, bars=bars).strength_mpa == 40


def test_odd_proportions_are_flagged():
    specimen = {"label": "A", "measured_mpa": 40, "diameter_mm": 100, "length_mm": 320}
    assert [each.key for each in core_statistics(cores([specimen])).warnings] == ["cores.shape"]


def test_rejected_and_excluded_cores_are_shown_but_not_used():
    specimens = [{"label": f"C{i}", "strength_mpa": value} for i, value in enumerate(MILL_LANE)]
    specimens.append({"label": "X", "strength_mpa": 90, "axial_bar": True})
    specimens.append({"label": "Y", "strength_mpa": 9, "excluded": "Cracked in drilling"})
    statistics = core_statistics(cores(specimens))
    assert (statistics.count, statistics.mean_mpa) == (6, pytest.approx(284.5 / 6))
    assert "along its axis" in statistics.specimens[6].exclusion
    assert statistics.specimens[7].exclusion == "Cracked in drilling"


@pytest.mark.parametrize(
    ("strengths", "expected"),
    [
        # Cylinders 24 and 40: mean 32, s = 8 √(8/7) = 8.552, k_n = 1.8946 √(9/8) = 2.0095; 14.81 / 0.8.
        ([30, 50] * 4, 18.517),
        # No scatter, so s is 8% of the mean: 40 (1 − 0.08 × 2.0095).
        ([40] * 8, 33.570),
    ],
)
def test_en13791(strengths, expected):
    assert estimates(strengths)["en13791"].strength_mpa == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(("lowest", "margin"), [(25, 4), (24.9, 3), (20, 3), (19.9, 2), (15, 2), (14.9, 1)])
def test_en13791_margin_goes_by_the_lowest_cylinder_strength(lowest, margin):
    # One weak core among 40 leaves the quantile above 38 MPa, so the lowest result governs.
    strength = estimates([50] * 39 + [lowest])["en13791"].strength_mpa
    assert strength == pytest.approx(lowest + margin / 0.8)


def test_bayesian_update():
    # Prior mean 30 × 0.8 / 0.672 = 35.714; updated (284.5 + 35.714) / 7 = 45.745; × (1 − 0.328 √(8/7)).
    assert estimates(design_strength_mpa=30)["bayesian"].strength_mpa == pytest.approx(29.705, abs=0.001)


def test_a_strong_prior_cannot_lift_the_mean_of_the_cores():
    # The prior mean is 53.6, but the mean stays 47.417: × (1 − 0.328 √(12/11)).
    found = estimates(design_strength_mpa=45, prior_cores=5)["bayesian"]
    assert found.strength_mpa == pytest.approx(31.172, abs=0.001)


@pytest.mark.parametrize(
    ("arguments", "clause"),
    [
        ({"strengths": MILL_LANE[:4]}, "3.1.6"),
        ({"volume_m3": 301}, "at least 7 cores"),
        ({"method": "en13791"}, "eight"),
        ({"method": "bayesian"}, "design strength"),
        ({"method": "bayesian", "strengths": [15] * 6, "design_strength_mpa": 40}, "contradict"),
        ({"method": "en13791", "strengths": [3] * 7 + [150]}, "no positive"),
        ({"method": "mean_lower_bound"}, r"3.1.8 \(4\)"),
        ({"method": "mean_lower_bound", "justification": "  "}, r"3.1.8 \(4\)"),
        ({"cov": 0.15}, "below 0.2"),
    ],
)
def test_adoption_is_refused_with_the_reason(arguments, clause):
    with pytest.raises(InputError, match=clause):
        adopted_cores(cores(**arguments))


def test_adoption_gives_the_chosen_method():
    chosen = cores(method="mean_lower_bound", justification="Yield lines over the whole slab", volume_m3=300)
    assert adopted_cores(chosen)[1].strength_mpa == pytest.approx(43.02, abs=0.02)


def test_a_set_with_nothing_left_has_no_numbers():
    statistics = core_statistics(cores([{"label": "A", "strength_mpa": 30, "excluded": "Honeycombed"}]))
    assert (statistics.count, statistics.mean_mpa) == (0, None)
    assert all("3.1.6" in each.unavailable for each in statistics.estimates)


def test_an_outlier_is_flagged_and_still_used():
    statistics = core_statistics(cores([40, 41, 42, 40, 41, 42, 41, 12]))
    assert [each.outlier for each in statistics.specimens] == [False] * 7 + [True]
    assert statistics.count == 8
    assert [each.key for each in statistics.warnings] == ["cores.outlier.8", "cores.scatter"]


def test_grubbs_limit_in_closed_form():
    # With two degrees of freedom t²/(2 + t²) = (1 − 2p)², so four specimens give 1.5 (1 − 0.01/4).
    assert grubbs_limit(4) == pytest.approx(1.5 * (1 - 0.01 / 4))


def test_the_standards_tables_agree_with_the_exact_values():
    for tail, table in T_TABLES.items():
        assert table == tuple(round(student_t(tail, count - 1), 2) for count in range(5, 21))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.floats(2, 150), min_size=1, max_size=25), st.floats(0.05, 0.5), st.floats(5, 100))
def test_estimates_lie_below_the_mean_and_their_working_adds_up(strengths, cov, design):
    statistics = core_statistics(cores(strengths, cov=cov, design_strength_mpa=design))
    for estimate in statistics.estimates:
        assert (estimate.strength_mpa is None) == bool(estimate.unavailable)
        if estimate.working:
            assert 0 < estimate.strength_mpa <= statistics.mean_mpa + 1e-9
            assert estimate.working.steps[-1].value == estimate.strength_mpa
            for step in (step for step in estimate.working.steps if step.formula):
                assert eval(step.formula, {"sqrt": math.sqrt}, step.values) == pytest.approx(step.value)
