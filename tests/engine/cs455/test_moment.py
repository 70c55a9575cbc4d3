"""Moment resistance. Values are model-calculated step by step, or from a fibre analysis written for the test."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.rating import check_sections
from tests.engine.bridges import area_of, bar, checked, links, rectangle, section_file

FORMULA = {"moment_method": "formula"}
FYD = 250 / 1.15
TEE = {"type": "tee", "flange_width_mm": 1200, "flange_depth_mm": 150, "web_width_mm": 300, "depth_mm": 900}
FLANGES = {"depth_mm": 900, "top_flange_depth_mm": 120, "bottom_flange_depth_mm": 150}


def circle_breadth(y, diameter, centre):
    return 2 * np.sqrt(np.maximum(diameter**2 / 4 - (y - centre) ** 2, 0))


SHAPES = {
    "rectangle": (rectangle(400, 900), lambda y: 400 + 0 * y),
    "tee": (TEE, lambda y: np.where(y < 150, 1200, 300)),
    "i": (
        {
            "type": "i",
            **FLANGES,
            "top_flange_width_mm": 500,
            "bottom_flange_width_mm": 700,
            "web_width_mm": 200,
        },
        lambda y: np.select([y < 120, y < 750], [500, 200], 700),
    ),
    "box": (
        {"type": "box", **FLANGES, "width_mm": 700, "web_width_mm": 120, "top_flange_width_mm": 800},
        lambda y: np.select([y < 120, y < 750], [800, 240], 700),
    ),
    "circle": ({"type": "circle", "diameter_mm": 900}, lambda y: circle_breadth(y, 900, 450)),
    "voided": (
        {"type": "voided_slab", "width_mm": 1500, "depth_mm": 900, "void_diameter_mm": 660, "void_count": 2},
        lambda y: 1500 - 2 * circle_breadth(y, 660, 450),
    ),
    "polygon": (
        {
            "type": "polygon",
            "points_mm": [[0, 0], [200, 900], [600, 900], [800, 0], [0, 0]],
            "voids_mm": [[[400, 100], [500, 300], [300, 300]]],
        },
        lambda y: 800 - 400 * y / 900 - np.where((y > 100) & (y < 300), y - 100, 0),
    ),
}


def by_fibres(breadth, layers, axial=0, fd=FYD, height=900):
    """30 MPa concrete in 9,000 fibres; bars take tension only. The moment is about the concrete's centroid."""
    y = (np.arange(9000) + 0.5) * height / 9000
    areas = breadth(y) * height / 9000
    centroid, low, high = areas @ y / areas.sum(), 1e-3, 1e6
    for _ in range(60):
        x = math.sqrt(low * high)
        strain = np.maximum(0.0035 * (1 - y / x), 0)
        push = areas * np.where(
            strain > 2.44e-4 * 20**0.5, 13.4, 5500 * 20**0.5 * strain - 5500**2 / 2.68 * strain**2
        )
        curve = [0, 0.8 * fd / 2e5, 0.002 + fd / 2e5], [0, 0.8 * fd, fd]
        pulls = [area * np.interp(0.0035 * (depth / x - 1), *curve) for area, depth in layers]
        low, high = (x, high) if push.sum() - sum(pulls) < axial else (low, x)
    return (
        push @ (centroid - y) + sum(f * (d - centroid) for f, (_, d) in zip(pulls, layers, strict=True))
    ) / 1e6


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("bending", ["sagging", "hogging"])
def test_every_shape_agrees_with_a_fibre_analysis(name, bending):
    shape, breadth = SHAPES[name]
    layers = [(9000, 820), (3000, 700), (800, 450), (7000, 70)]
    found = checked(shape, [bar(d, a, f"at {d}") for a, d in layers], {"bending": bending})
    if bending == "hogging":
        expected = by_fibres(lambda y: breadth(900 - y), [(a, 900 - d) for a, d in layers])
    else:
        expected = by_fibres(breadth, layers)
    assert found.moment_resistance_knm == pytest.approx(expected, rel=1e-3)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.sampled_from(list(SHAPES)), st.floats(200, 30_000), st.floats(500, 850), st.floats(-40, 2000))
def test_forces_balance_whatever_the_steel_and_axial_force(name, area, depth, axial):
    found = checked(SHAPES[name][0], [bar(depth, area)], {"axial_force_kn": axial})
    assert found.working[0].tables[0].total[-1] == pytest.approx(-axial, abs=0.01)
    assert found.moment_resistance_knm == pytest.approx(
        by_fibres(SHAPES[name][1], [(area, depth)], axial * 1e3), rel=4e-3, abs=0.3
    )


def test_a_symmetric_section_is_as_strong_either_way_up():
    bars = [bar(50, 2000, "top"), bar(550, 2000)]
    moments = [
        checked(rectangle(), bars, {"bending": face}).moment_resistance_knm for face in ("sagging", "hogging")
    ]
    assert moments[0] == pytest.approx(moments[1])


def doubly(area=5000, top=50, restrained=True, tie=None, method=FORMULA):
    bars = [bar(550, area), bar(top, name="top", diameter_mm=25, count=2, restrained=restrained)]
    return checked(rectangle(), bars, method, links=tie or links()).moment_resistance_knm


def test_restrained_compression_bars_by_equation_5_2_2c():
    push = 250 / (1.15 + 250 / 2000) * area_of(2, 25)
    x = (5000 * FYD - push) / (12 * 300)
    assert doubly() == pytest.approx((12 * 300 * x * (550 - x / 2) + push * 500) / 1e6)
    assert doubly(area=9000) == pytest.approx((12 * 300 * 275 * 412.5 + push * 500) / 1e6)


@pytest.mark.parametrize(
    "change", [{"restrained": False}, {"top": 110}, {"tie": links(6)}, {"tie": links(spacing=310)}], ids=str
)
def test_other_compression_bars_count_for_nothing(change):
    # 0.225 × 20 × 300 × 550² governs. At 110 mm, d′ is over 0.429 × 248 mm.
    assert doubly(**change) == pytest.approx(408.375)


def test_compression_bars_help_by_strains_only_when_restrained():
    alone = checked(rectangle(), [bar(550, 5000)]).moment_resistance_knm
    assert doubly(restrained=False, method={}) == pytest.approx(alone)
    # The bars take 173.9 + 43.5 × (0.002 − 0.00087) / (0.00309 − 0.00087) = 196.1 MPa, less 13.4 displaced.
    push = (196.08 - 13.4) * area_of(2, 25)
    rest = by_fibres(lambda y: 300 + 0 * y, [(5000 - push / FYD, 550)], height=600)
    assert doubly(method={}) == pytest.approx(rest + push * 500 / 1e6, rel=1e-3)


def test_a_tee_in_hogging_has_its_web_in_compression():
    force = 2000 * FYD
    found = checked(TEE, [bar(60, 2000), bar(840, 3000, "bottom")], FORMULA | {"bending": "hogging"})
    assert found.moment_resistance_knm == pytest.approx(force * (840 - 0.84 * force / (20 * 300)) / 1e6)


def test_far_too_much_steel_leaves_the_concrete_limit():
    found = checked(rectangle(), [bar(550, 20_000, steel="grade-460")], FORMULA)
    assert found.moment_resistance_knm == pytest.approx(408.375)


@pytest.mark.parametrize(
    ("keys", "gamma"),
    [
        ({}, 1.10),
        ({"depth_measured": True}, 1.05),
        ({"steel": "mild", "depth_measured": True}, 1.15 * 285 / 250),
    ],
)
def test_partial_factors_for_steel(keys, gamma):
    found = checked(rectangle(1000), [bar(550, 500, **{"steel": "tested-steel"} | keys)], FORMULA)
    assert found.moment_resistance_knm == pytest.approx(285 / gamma * 500 * 0.95 * 550 / 1e6)


@pytest.mark.parametrize(
    ("steel", "gamma"),
    [({"basis": "worst_credible"}, 1.10), ({"basis": "worst_credible", "grade_460": True}, 1.05)],
)
def test_tested_steel_is_grade_460_only_if_the_input_says(steel, gamma):
    materials = {"x": {"type": "reinforcement", "fy_mpa": 460, **steel}}
    found = checked(rectangle(1000), [bar(550, 500, steel="x")], FORMULA, materials=materials)
    assert found.moment_resistance_knm == pytest.approx(460 / gamma * 500 * 0.95 * 550 / 1e6)


def test_the_formulae_refuse_a_circle_by_clause():
    with pytest.raises(InputError, match=r"checks\[0\].*5\.2\.2 needs a rectangular compression zone"):
        checked(SHAPES["circle"][0], [bar(800, 2000)], FORMULA)


def column(axial, depth=300):
    bars = [bar(y, name=str(y), diameter_mm=16, count=2, restrained=True) for y in (40, depth - 40)]
    return checked(rectangle(300, depth), bars, {"axial_force_kn": axial}, links=links(spacing=150))


def test_a_crushed_column_fails_and_gives_no_moment():
    found = column(10_000)
    assert (found.moment_verdict, found.moment_resistance_knm) == ("fail", None)


def test_a_tie_beyond_its_strength_has_no_negative_resistance():
    found = column(-3_000, depth=500)
    assert (found.moment_verdict, found.moment_resistance_knm, found.shear_resistance_kn) == ("fail", 0, None)


def test_a_lopsided_section_states_its_assumption():
    ell = {"type": "polygon", "points_mm": [[0, 0], [1200, 0], [1200, 150], [300, 150], [300, 900], [0, 900]]}
    assert [each.key for each in checked(ell, [bar(840, 2000)]).notices] == ["level-axis"]
    assert checked(TEE, [bar(840, 2000)]).notices == ()


def tendon_check(steel=None, check=None, depths=(680,), shape=None):
    tendons = [
        {
            "name": str(d),
            "area_mm2": 1390,
            "depth_mm": d,
            "steel": "strand",
            "system": "pre_tensioned",
            "prestress_mpa": 1050,
        }
        for d in depths
    ]
    data = section_file(shape or rectangle(400, 800), [], check, concrete="c50", tendons=tendons)
    data["materials"]["strand"] |= steel or {}
    return check_sections(bridge_from_data(data)).checks["c"]


@pytest.mark.parametrize(("steel", "elastic"), [({}, 0.8), ({"as_drawn": True}, 0.6)])
def test_tendons_follow_their_curve_from_their_prestrain(steel, elastic):
    row = tendon_check(steel).working[0].tables[0].rows[-1]
    design = 1770 / 1.15
    x = next(s.value for s in tendon_check(steel).working[0].steps if s.symbol == "x")
    strain = 1050 / 2e5 + 0.0035 * (680 / x - 1)
    stress = np.interp(strain, [elastic * design / 2e5, 0.005 + design / 2e5], [elastic * design, design])
    assert row[3:5] == pytest.approx((strain, stress))
    # The block's mean stress is 0.67 f_d (1 − ε₀ / 3ε_u).
    assert stress * 1390 == pytest.approx(
        0.67 * 50 / 1.5 * (1 - 2.44e-4 * (50 / 1.5) ** 0.5 / 0.0105) * 400 * x, rel=1e-3
    )


def test_a_tendon_may_have_its_own_curve():
    curve = [{"strain": 0.005, "stress_mpa": 1000}, {"strain": 0.006, "stress_mpa": 1150}]
    assert tendon_check({"curve": curve}).working[0].tables[0].rows[-1][4] == pytest.approx(1000)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"depths": (680, 100)}, "compression zone"),
        ({"shape": TEE | {"flange_depth_mm": 50}}, "within the flange"),
    ],
)
def test_equation_8_18_1_keeps_to_its_scope(keys, words):
    with pytest.raises(InputError, match=rf"8\.18\.1.*{words}"):
        tendon_check(check=FORMULA, **keys)
