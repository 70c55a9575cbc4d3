"""Reinforced columns. Expected values are worked step by step, or by the fibres of `support`."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.elements.support import (
    ADVERSE,
    CONCRETE_KN_M3,
    CORNERS,
    F_YD,
    area,
    bar_stress,
    checks,
    column,
    fibres,
    keys,
    loads,
    rated,
    refusal,
    row,
    worked,
)

BENDING = "axial and bending"


def high(x, y=None, **changes):
    """With these effective heights."""
    planes = {"buckling_x": {"effective_height_m": x}, "buckling_y": {"effective_height_m": y or x}}
    return column(**planes | changes)


def factor(element):
    return rated(element).levels["normal_traffic"].capacity_factor


def in_compression(result):
    sheet = next(each for each in result.calculations.values() if each.title.endswith("The section"))
    return {name: held / counted for name, _, counted, held, _ in sheet.tables[0].rows}


def test_a_short_column_meets_the_biaxial_criterion_at_its_factor():
    result = rated(column(loads=loads({"n_kn": 1000}, n_kn=500, my_knm=100, mx_knm=150)))
    c, found = result.levels["normal_traffic"].capacity_factor, worked(result)
    # The greater load governs or the lesser does; the working says which.
    axial = found["N"] / 1e3
    assert any(axial == pytest.approx(each + 500 * c, abs=1) for each in (1000, 1000 / 1.15))
    m_x, m_y = 150 * c + axial * 0.018, 100 * c + axial * 0.020
    squash = 0.675 * 20 * 240_000 + 410 * area(25, 4)
    alpha = 0.67 + 1.66 * axial * 1e3 / squash
    assert (found["N_uz"], found["alpha_n"]) == pytest.approx((squash, alpha))
    assert 1 < alpha < 2
    assert (m_x / fibres(axial, 90)[0]) ** alpha + (m_y / fibres(axial, 0)[1]) ** alpha == pytest.approx(
        1, abs=0.004
    )
    assert result.elements[0].title == "Short column"


@pytest.mark.parametrize(("axial", "alpha"), [(200, 1), (3300, 2)])
def test_the_exponent_stays_between_one_and_two(axial, alpha):
    result = rated(column(loads=loads({"n_kn": axial}, n_kn=100 * (alpha - 1), my_knm=10)))
    assert worked(result)["alpha_n"] == alpha


def test_the_least_axial_load_governs_below_the_balance_point():
    result = rated(column(eccentricity_x_mm=0, eccentricity_y_mm=0, loads=loads({"n_kn": 460}, my_knm=100)))
    assert worked(result)["N"] == pytest.approx(400e3)
    assert result.levels["normal_traffic"].capacity_factor == pytest.approx(
        fibres(400, 0)[1] / 100, abs=0.003
    )


@pytest.mark.parametrize("axial", [10_000, -3_000])
def test_a_load_beyond_the_section_fails_with_no_moment_resistance(axial):
    result = rated(column(loads=loads({"n_kn": axial}, n_kn=1)))
    assert (result.rating, result.levels["3t"].capacity_factor) == ("none", 0)
    assert "M_ux" not in worked(result)
    assert "element-standing" in keys(result.warnings)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"size_x_mm": 380}, (19, 18)),
        ({"size_x_mm": 500, "size_y_mm": 700}, (20, 20)),
        ({"size_x_mm": 620, "size_y_mm": 560}, (18.6, 20)),
        ({"eccentricity_x_mm": 35, "eccentricity_y_mm": 5}, (35, 5)),
    ],
)
def test_construction_tolerance(changes, expected):
    found = worked(rated(column(**changes)))
    assert (found["e_x"], found["e_y"]) == pytest.approx(expected)


@pytest.mark.parametrize(("case", "ratio"), list(enumerate((0.7, 0.85, 1, 1.3, 1.4, 1.5, 2.3), 1)))
def test_effective_heights(case, ratio):
    assert worked(rated(column(buckling_x={"case": case})))["l_ex"] == pytest.approx(3000 * ratio)


@pytest.mark.parametrize(("case", "times"), [(2, 4), (7, 8)])
def test_a_fixed_end_needs_its_stiffness(case, times):
    needed = times * (20 + 0.27 * 30) * 1e3 * (600 * 400**3 / 12) / 3000 / 1e6
    assert "7.2.1" in refusal(column(buckling_x={"case": case, "end_stiffness_knm_rad": needed * 0.99}))
    stiff = rated(column(buckling_x={"case": case, "end_stiffness_knm_rad": needed * 1.01}))
    assert "end-fixity" not in keys(stiff.assumptions)
    assert any(f"{needed:,.0f}" in each.text for each in rated(column(buckling_x={"case": case})).assumptions)


@pytest.mark.parametrize(
    ("concrete", "height", "title"),
    [("c30", 4.79, "Short"), ("c30", 4.8, "Slender"), ("light", 3.99, "Short"), ("light", 4, "Slender")],
)
def test_short_or_slender(concrete, height, title):
    assert rated(high(height, concrete=concrete)).elements[0].title == f"{title} column"


def test_beyond_sixty_a_non_linear_analysis_is_needed():
    assert rated(high(24, loads=loads({"n_kn": 50}, n_kn=10))).rating == "normal_traffic"
    assert "elements[0]: its effective height is 60.2 times its depth; over 60, CS 455 4.19" in refusal(
        high(24.1)
    )


@pytest.mark.parametrize(("concrete", "k"), [("c30", 1750), ("light", 1200)])
def test_slender_about_the_minor_axis_takes_the_greater_effective_height(concrete, k):
    result = rated(high(6, 8, concrete=concrete))
    level, found = result.levels["normal_traffic"], worked(result)
    added = 400 / k * 20**2 * (1 - 0.0035 * 20)
    assert level.clause == "Eq 7.9.1"
    assert found["M_ty"] == pytest.approx(100e6 * level.capacity_factor + found["N"] * added, rel=1e-3)
    assert found["M_ty"] / 1e6 == pytest.approx(fibres(found["N"] / 1e3, 0)[1], rel=0.003)


def test_a_slender_column_has_a_least_initial_moment():
    found = worked(rated(high(8, loads=loads({"n_kn": 1000}, n_kn=500))))
    assert found["M_iy"] == pytest.approx(20 * found["N"])


def test_slender_about_the_major_axis():
    result = rated(high(8, loads=loads({"n_kn": 500}, n_kn=200, mx_knm=200)))
    level, found = result.levels["normal_traffic"], worked(result)
    assert level.clause == "Eq 7.9.3"
    added = 600 / 1750 * (8000 / 400) ** 2 * (1 - 0.0035 * 20)
    assert found["M_tx"] == pytest.approx(200e6 * level.capacity_factor + found["N"] * added, rel=1e-3)


@pytest.mark.parametrize(("size", "clause"), [(1190, "Eq 7.9.3"), (1200, "Eq 7.9.5")])
def test_a_column_three_times_as_deep_as_it_is_wide_is_biaxial(size, clause):
    result = rated(high(8, size_y_mm=size, loads=loads({"n_kn": 1000}, n_kn=200, mx_knm=400)))
    assert result.levels["normal_traffic"].clause == clause


def test_slender_about_both_axes():
    result = rated(high(7, 9, loads=loads({"n_kn": 500}, n_kn=200, mx_knm=100, my_knm=60)))
    level, found = result.levels["normal_traffic"], worked(result)
    c, axial = level.capacity_factor, found["N"]
    major, minor = 600 / 1750 * 15**2 / (1 - 0.0035 * 15), 400 / 1750 * 17.5**2 * (1 - 0.0035 * 17.5)
    assert level.clause == "Eq 7.9.5"
    assert found["M_tx"] == pytest.approx(100e6 * c + axial * (18 + major), rel=1e-3)
    assert found["M_ty"] == pytest.approx(60e6 * c + axial * (20 + minor), rel=1e-3)


@pytest.mark.parametrize(("foot", "share"), [(50, 0.8), (-100, 0.4)])
def test_the_equivalent_initial_moment(foot, share):
    given = column(
        height_m=12, loads_at="top", loads=loads({"n_kn": 700}, my_knm=100, vx_kn=(foot - 100) / 12)
    )
    result = rated(given | {"equivalent_moment": True})
    found = worked(result, title="Slender bending")
    assert found["M_e"] == pytest.approx(share * 100e6 * checks(result)[BENDING].capacity_factor, rel=2e-3)
    assert checks(result)[BENDING].capacity_factor > checks(rated(given))[BENDING].capacity_factor
    assert "7.9.2" in refusal(given | {"equivalent_moment": True, "buckling_x": {"case": 7}})


def test_the_foot_takes_the_weight_and_the_shear_times_the_height():
    result = rated(column(loads_at="top", loads=loads({"n_kn": 2000}, vx_kn=30)))
    level, found = result.levels["normal_traffic"], worked(result)
    assert level.place == "Column, at its foot"
    assert found["N"] / 1e3 == pytest.approx(2000 + ADVERSE * CONCRETE_KN_M3 * 0.24 * 3)
    assert found["M_y"] / 1e6 == pytest.approx(90 * level.capacity_factor, rel=1e-3)


def test_the_formulae_for_a_rectangle():
    result = rated(column(moment_method="formula", loads=loads({"n_kn": 1380}, my_knm=100)))
    found, bars = worked(result), area(25, 2)
    # Bending about y is worked last. The far bars are at 340 mm, and are past 0.8 f_d.
    d_c = found["d_c"]
    strain, elastic = 0.0035 * (340 / d_c - 1), 0.8 * F_YD / 200e3
    far = -(0.8 * F_YD + 0.2 * F_YD * (strain - elastic) / (0.002 + F_YD / 200e3 - elastic))
    assert elastic < strain < 0.002 + F_YD / 200e3
    assert found["N"] == pytest.approx(0.6 * 20 * 600 * d_c + F_YD * bars + far * bars, rel=1e-4)
    assert found["M_uy"] == pytest.approx(0.3 * 20 * 600 * d_c * (400 - d_c) + (F_YD - far) * bars * 140)


def test_the_formulae_at_a_low_load_run_straight_to_the_strength_in_tension():
    found = worked(rated(column(moment_method="formula", loads=loads({"n_kn": 0}, my_knm=100))))
    # At d_c = 2d′ = 120 mm both rows are at f_d.
    pull, axial = 2 * F_YD * area(25, 2), 0.6 * 20 * 600 * 120
    moment = 0.3 * 20 * 600 * 120 * 280 + pull * 140
    assert found["M_uy"] == pytest.approx(moment * pull / (pull + axial))


def _true_reach(axial, direction, bars):
    """How far the fibres' contour lies along a ray of (Mx, My)."""
    contour = np.array([fibres(axial, angle, bars) for angle in range(-20, 111, 5)])
    angles = np.arctan2(contour[:, 0], contour[:, 1])
    return np.interp(math.atan2(*direction), angles, np.hypot(*contour.T)) / math.hypot(*direction)


def test_an_inclined_axis_agrees_with_the_fibres_and_is_never_above_them():
    exact = {"eccentricity_x_mm": 0, "eccentricity_y_mm": 0, "biaxial_method": "inclined_axis"}
    found = factor(column(**exact, loads=loads({"n_kn": 920}, mx_knm=150, my_knm=100)))
    assert 0.97 < found / _true_reach(800, (150, 100), CORNERS) <= 1.002


def test_a_lopsided_section_is_never_above_the_fibres():
    bars = [
        row("right", 140, 240),
        {"name": "left", "steel": "hy", "diameter_mm": 25, "x_mm": -140, "y_mm": 240, "restrained": True},
    ]
    given = column(
        bars=bars, eccentricity_x_mm=0, eccentricity_y_mm=0, loads=loads({"n_kn": 230}, mx_knm=1, my_knm=100)
    )
    assert 0.9 < factor(given) / _true_reach(200, (1, 100), CORNERS[:3]) <= 1.002


def test_a_circular_column():
    ring = {
        "name": "ring",
        "steel": "hy",
        "diameter_mm": 25,
        "count": 8,
        "ring_diameter_mm": 480,
        "restrained": True,
    }
    given = column(
        outline="circle",
        size_x_mm=600,
        size_y_mm=None,
        bars=[ring],
        loads=loads({"n_kn": 1000}, my_knm=100, vx_kn=50),
    )
    result = rated(given)
    found = worked(result, title="Axial")
    bars = [(240 * math.cos(i * math.pi / 4), 240 * math.sin(i * math.pi / 4), area(25)) for i in range(8)]
    assert found["M_uy"] / 1e6 == pytest.approx(
        fibres(found["N"] / 1e3, 0, bars, (600, 600), True)[1], rel=0.005
    )
    shear = worked(result, title="Shear")
    assert (shear["b_w"], shear["A_s"]) == pytest.approx((600, area(25, 3)))
    assert shear["d"] == pytest.approx(300 + 240 * (1 + math.sqrt(2)) / 3)


@pytest.mark.parametrize(
    ("diameter", "spacing", "share"),
    [(6.25, 300, 1), (6, 300, (6 / 6.25) ** 2), (10, 400, 0.75), (5, 100, 0.64)],
)
def test_links_restrain_bars_in_proportion(diameter, spacing, share):
    result = rated(
        column(links={"name": "links", "steel": "hy", "diameter_mm": diameter, "spacing_mm": spacing})
    )
    assert in_compression(result)["left"] == pytest.approx(share)
    assert ("column-restraint" in keys(result.warnings)) == (share < 1)


def test_bars_that_are_not_restrained_carry_no_compression():
    squashed = loads({"n_kn": 1000}, n_kn=1000)
    exact = column(links=None, eccentricity_x_mm=0, eccentricity_y_mm=0, loads=squashed)
    assert factor(exact) == pytest.approx((0.67 * 20 * 240 - 1000) / 1000, abs=0.002)


def test_a_lap_limits_the_stress():
    result = rated(column(bars=[row("right", 140, 240, lap_mm=500), row("left", -140, 240)]))
    bond = 1 * 0.7 * 30**0.5 / 1.4
    assert worked(result)["f_b"] == pytest.approx(bond * math.pi * 25 * 500 / 1.4 / area(25))
    assert any("given for left," in each.text for each in result.not_assessed)


def test_corrosion_and_delamination_are_those_of_a_smaller_section():
    place, bent = {"from_m": 0, "to_m": 1}, loads({"n_kn": 460}, my_knm=100)
    exact = {"eccentricity_x_mm": 0, "eccentricity_y_mm": 0, "loads": bent}
    pitted = column(
        **exact, deterioration=[{"type": "local_corrosion", "bars": "left", "section_loss_pct": 40, **place}]
    )
    result, bars = rated(pitted), [(x, y, a * (0.6 if x < 0 else 1)) for x, y, a in CORNERS]
    assert result.levels["3t"].capacity_factor == pytest.approx(fibres(400, 0, bars)[1] / 100, abs=0.003)
    assert result.levels["3t"].place == "Column, where it has deteriorated"
    (study,) = result.elements[0].sensitivity
    sound = dict(zip(study.losses_pct, study.capacity_factors["3t"], strict=True))[0]
    assert sound == pytest.approx(fibres(400, 0)[1] / 100, abs=0.003)
    for loss, passes in ((study.failing_loss_pct["3t"], True), (study.failing_loss_pct["3t"] + 1.2, False)):
        left = [(x, y, a * (1 - loss / 100 if x < 0 else 1)) for x, y, a in CORNERS]
        assert (fibres(400, 0, left)[1] >= 100) == passes
    # With 75 mm lost the bars of that face are loose, and the load is 37.5 mm off the middle of what is left.
    spalled = column(
        **exact, deterioration=[{"type": "delamination", "face": "right", "depth_mm": 75, **place}]
    )
    kept = [(x + 37.5, y, a) for x, y, a in CORNERS if x < 0]
    # The links then enclose nothing, so the other bars' k_cov falls to 0.4 × (0.5 + 47.5 / 25).
    moment = fibres(400, 0, kept, (325, 600), steel=lambda strain: bar_stress(strain).clip(-0.96 * F_YD))[1]
    assert factor(spalled) == pytest.approx((moment - 400 * 0.0375) / 100, abs=0.003)


def test_cracked_cover_takes_thirty_per_cent_of_the_stress():
    cracked = [{"type": "general_corrosion", "bars": "left", "from_m": 0, "to_m": 1}]
    assert worked(rated(column(deterioration=cracked)))["f_b"] == pytest.approx(0.7 * F_YD)


def concrete_shear(b, d, steel, coefficient=0.24):
    return (
        coefficient
        / 1.25
        * max((500 / d) ** 0.25, 0.7)
        * (max(100 * steel / (b * d), 0.15) * 30) ** (1 / 3)
        * b
        * d
    )


@pytest.mark.parametrize(("axial", "counted"), [(460, 400), (2000, 0.11 * 30 * 240), (-200, -200)])
def test_shear_is_enhanced_by_the_least_axial_load(axial, counted):
    result = rated(column(links=None, loads=loads({"n_kn": axial}, vx_kn=100)))
    expected = concrete_shear(600, 340, area(25, 2)) * (1 + 0.15 * counted / 240)
    assert checks(result)["shear"].capacity_factor == pytest.approx(expected / 100e3, abs=0.0012)


def test_shear_along_both_axes():
    result = rated(column(links=None, loads=loads({"n_kn": 460}, vx_kn=60, vy_kn=80)))
    along_x, along_y = (1.25 * concrete_shear(b, d, area(25, 2)) for b, d in ((600, 340), (400, 540)))
    assert checks(result)["shear"].capacity_factor == pytest.approx(
        1 / (60e3 / along_x + 80e3 / along_y), abs=0.0012
    )
    assert checks(result)["shear"].clause == "Eq 7.11"


@pytest.mark.parametrize(("moment", "counted"), [(0, True), (220, False)])
def test_links_count_while_the_bars_can_take_the_tension(moment, counted):
    result = rated(column(loads=loads({"n_kn": 460, "mx_knm": moment}, vy_kn=100)))
    expected = 1.25 * concrete_shear(400, 540, area(25, 2)) + counted * area(10, 2) / 200 * F_YD * 540
    assert checks(result)["shear"].capacity_factor == pytest.approx(expected / 100e3, abs=0.0012)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bars": [row("right", 195, 240)]}, "elements[0].bars[0]: this steel is not inside the section"),
        ({"bars": [row("a", 140, 240), row("b", 140, 240)]}, "lies on another bar"),
        ({"bars": [row("a", 140, 240), row("a", -140, 240)]}, "two sets of steel are named a"),
        ({"bars": [row("a", 140, 240, steel="strand")]}, "there is no reinforcement material named strand"),
        ({"bars": [row("a", 140, 240)], "moment_method": "formula"}, "7.4.1 needs bars on opposite faces"),
        ({"outline": "round_ended", "moment_method": "formula"}, "7.4.1 is for rectangular"),
        ({"size_y_mm": None}, "needs size_y_mm"),
        ({"buckling_x": {}}, "exactly one of case or effective_height_m"),
        (
            {"deterioration": [{"type": "general_corrosion", "bars": "rigth", "from_m": 0, "to_m": 1}]},
            "elements[0].deterioration[0].bars: the element has no steel named rigth",
        ),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(column(**changes))


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(st.floats(0, 2500), st.floats(0, 150), st.floats(0, 150), st.floats(2, 14), st.floats(1.02, 1.5))
def test_no_more_height_or_moment_raises_the_factor_and_the_senses_are_alike(axial, m_x, m_y, height, more):
    def with_these(height, m_x, m_y):
        return factor(high(height, loads=loads({"n_kn": axial}, n_kn=300, mx_knm=m_x, my_knm=m_y)))

    found = with_these(height, m_x, m_y)
    assert with_these(height, -m_x, -m_y) == pytest.approx(found, abs=0.0011)
    assert with_these(height * more, m_x, m_y) <= found + 0.0011
    assert with_these(height, m_x + 5, m_y * more) <= found + 0.0011
