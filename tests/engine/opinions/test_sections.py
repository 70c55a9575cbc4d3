"""Section checks by each code. The expected values are worked step by step in the comments."""

import math

import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.opinions.checks import compare_checks
from engine.opinions.result import chosen_codes
from engine.rating import check_sections
from tests.engine.bridges import bar, case, links, rectangle, section_file

STEEL = {"type": "reinforcement", "basis": "characteristic"}


@pytest.fixture(scope="module")
def shared():
    return compare_checks(bridge_from_data(case("sections") | {"second_opinions": {"mild_steel": "extend"}}))


def compared(data, **questions):
    return compare_checks(bridge_from_data(data | {"second_opinions": questions})).checks["c"].comparisons


def beam(check=None, area=2000, steel="grade-460", **keys):
    return section_file(rectangle(), [bar(540, area, steel=steel)], check, **keys)


def concrete(strength, **keys):
    return {"c30": {"type": "concrete", "fcu_mpa": strength, "basis": "characteristic", **keys}}


@pytest.mark.parametrize(
    ("name", "code", "moment", "shear"),
    [
        # T = 3272.5 × 250 / 1.15 = 711.4 kN. The parabola's block has 0.8095 f_cd over x, acting at 0.416 x.
        # x = 711,410 / (0.8095 × 16,000) = 54.9; v = 0.12 × 1.7071 × (0.8181 × 24)^(1/3) = 0.5527.
        ("slab", "ec2", 711.41 * (0.4 - 0.416 * 0.05493), 221.07),
        ("slab", "mc90", 711.41 * (0.4 - 0.416 * 0.06462), 221.07),
        # The block is 711,410 / 13,400 = 53.1 deep; v_c = 0.632 × 0.8181^(1/3) × 1.2^(1/3) = 0.6281.
        ("slab", "hk2013", 711.41 * (0.4 - 0.02655), 251.25),
        # Within 2d of the support, v_c × 800 / 600.
        ("slab-near-support", "hk2013", 265.68, 335.0),
        # z is held to 0.95d; v_c = 0.632 × 0.1125^(1/3) × 1.2^(1/3).
        ("lever-arm-and-steel-ratio-limits", "hk2013", 97.826 * 0.38, 129.69),
        # x is held to 0.5d, where the code's K' of 0.156 is 0.4467 × 0.45 × 0.775. v_c = 0.632 × 1.3335 × 0.9321.
        ("concrete-governs", "hk2013", 0.15578 * 25 * 300 * 530**2 / 1e6, 124.9),
        # T = 2573.6 kN. The links give 226.2 / 200 × 217.4 = 245.9 N/mm, at cot θ = 2.5 over 0.9d.
        ("tee-with-links", "ec2", 2573.6 * (0.905 - 0.416 * 0.13246), 245.86 * 0.8145 * 2.5),
        # At cot θ = 3, over the lever arm in bending.
        ("tee-with-links", "mc90", 2573.6 * 0.84017, 245.86 * 0.84017 * 3),
        # v_c = 0.632 × 1.7773^(1/3) × 1.2^(1/3) = 0.8135, with a depth factor of 1.
        ("tee-with-links", "hk2013", 2573.6 * (0.905 - 0.06402), 0.8135 * 362 + 245.86 * 0.905),
        # T = 1390 × 0.9 × 1770 / 1.15 = 1925.5 kN; v = 0.12 × 1.5423 × 20.44^(1/3) + 0.15 × 4.561.
        ("pretensioned", "ec2", 1925.5 * (0.68 - 0.416 * 0.22299), (0.50605 + 0.68414) * 272),
    ],
)
def test_the_shared_sections(shared, name, code, moment, shear):
    found = shared.checks[name].comparisons[code]
    assert (found.moment_resistance_knm, found.shear_resistance_kn) == pytest.approx(
        (moment, shear), rel=1e-3
    )


def test_the_cs_455_results_are_untouched_and_every_step_can_be_repeated(shared):
    plain = check_sections(bridge_from_data(case("sections")))
    names = {
        "min": min,
        "max": max,
        "sqrt": math.sqrt,
        "pi": math.pi,
        "sin": lambda a: math.sin(math.radians(a)),
    }
    for name, each in shared.checks.items():
        assert each.model_dump(exclude={"comparisons"}) == plain.checks[name].model_dump()
        for step in (
            s for one in each.comparisons.values() for sheet in one.working for s in sheet.steps if s.formula
        ):
            assert eval(step.formula, names | step.values) == pytest.approx(step.value), step


@pytest.mark.parametrize(
    ("strength", "covered"),
    [(14, []), (15, ["ec2", "mc90"]), (20, ["ec2", "mc90", "hk2013"]), (100, ["ec2", "mc90", "hk2013"])],
)
def test_each_code_keeps_to_its_range_of_concrete(strength, covered):
    for code, found in compared(beam(area=800, member="slab", materials=concrete(strength))).items():
        assert (
            (found.moment_resistance_knm is not None)
            == (found.shear_resistance_kn is not None)
            == (code in covered)
        )
        assert code in covered or (found.moment_notes[0].startswith("No number") and not found.working)


def test_each_code_keeps_to_its_range_of_steel():
    strong = compared(beam(steel="high", materials={"high": STEEL | {"fy_mpa": 550}}))
    assert [each.moment_resistance_knm is None for each in strong.values()] == [False, True, True]
    refused = compared(beam(steel="mild"))["ec2"]
    assert refused.moment_resistance_knm is None
    assert "400 to 600 MPa; these have 250 MPa" in refused.moment_notes[0]
    assert refused.shear_resistance_kn


def test_the_eurocode_is_extended_to_mild_steel_only_on_request_or_where_cs_455_permits():
    # T = 2000 × 250 / 1.15 = 434.8 kN; x = 434,800 / (0.8095 × 16 × 300) = 111.9.
    extended = compared(beam(steel="mild"), mild_steel="extend")["ec2"]
    assert extended.moment_resistance_knm == pytest.approx(434.8 * (0.54 - 0.416 * 0.1119), rel=1e-3)
    assert "extended" in extended.moment_notes[0]
    # 226.2 / 200 × 486 × 250 / 1.15 × 2.5 = 298.7 kN, under the struts' 452 kN.
    truss = compared(beam(links=links(12, 200, steel="mild")))["ec2"]
    assert truss.shear_resistance_kn == pytest.approx(298.7, rel=1e-3)
    assert "CS 455 5.10 permits" in truss.shear_notes[0]


def test_lightweight_concrete_gets_no_number():
    found = compared(beam(materials=concrete(40, lightweight={"density_kg_m3": 1800})))
    assert all(
        "lightweight" in each.shear_notes[0] and each.moment_resistance_knm is None for each in found.values()
    )


def test_national_values_reach_the_result():
    # T = 800 kN; x = 800,000 / (0.8095 × 0.85 × 16 × 300) = 242.2.
    found = compared(beam() | {"eurocode": {"alpha_cc": 0.85}})["ec2"]
    assert found.moment_resistance_knm == pytest.approx(800 * (0.54 - 0.416 * 0.2422), rel=1e-3)


@pytest.mark.parametrize(("spacing", "counted"), [(400, True), (410, False)])
def test_links_count_up_to_three_quarters_of_d(spacing, counted):
    found = compared(beam(links=links(16, spacing, steel="grade-460", leg_spacing_mm=200)))
    assert all(
        any("spacing" in note for note in each.shear_notes) != counted
        for code, each in found.items()
        if code != "mc90"
    )
    assert (found["mc90"].shear_resistance_kn is not None) == counted


def test_a_moment_leaves_less_main_steel_for_the_truss():
    steel = links(10, 200, steel="grade-460")
    free, tied = (compared(beam({"moment_knm": m, "shear_kn": 100}, links=steel))["ec2"] for m in (0, 250))
    # The links give 314.16 N/mm over 486 mm. With 250 kNm, 800 − 250 / 0.45435 = 249.8 kN is left, so
    # cot θ = √(2 × 249.8 / 152.68) = 1.809.
    assert (free.shear_resistance_kn, tied.shear_resistance_kn) == pytest.approx(
        (152.68 * 2.5, 152.68 * 1.809), rel=1e-3
    )


def test_a_short_anchorage_counts_only_the_steel_that_it_develops(shared):
    # 20 kN develops 92 mm²: 0.12 × 1.7071 × (0.023 × 24)^(1/3) × 400.
    assert shared.checks["slab-short-anchorage"].comparisons["mc90"].shear_resistance_kn == pytest.approx(
        67.22, rel=1e-3
    )


def test_axial_tension_lowers_every_code_and_heavy_thrust_is_refused():
    plain, pulled, pushed = (compared(beam({"axial_force_kn": n}, member="slab")) for n in (0, -200, 600))
    # σ = 1.111 MPa on 162,000 mm²: 0.15 of it, a quarter of the steel, and 0.6 of it.
    assert plain["ec2"].shear_resistance_kn - pulled["ec2"].shear_resistance_kn == pytest.approx(27.0)
    assert pulled["mc90"].shear_resistance_kn / plain["mc90"].shear_resistance_kn == pytest.approx(
        0.75 ** (1 / 3)
    )
    assert plain["hk2013"].shear_resistance_kn - pulled["hk2013"].shear_resistance_kn == pytest.approx(108.0)
    assert pushed["hk2013"].moment_resistance_knm is None


def test_prestressed_shear_on_each_side_of_cracking():
    def under(moment):
        check = {"name": "c", "section": "post-tensioned", "moment_knm": moment, "shear_kn": 300}
        data = case("sections")
        data["sections"]["post-tensioned"]["tendons"][0] |= {"count": 1, "duct_mm": 60}
        return compared(data | {"checks": [check]})

    whole, cracked = under(200), under(900)
    # The duct leaves 340 mm and 360 mm of the web.
    # (2/3) b h √(1.6375² + 4.561 × 1.6375), and 0.67 b h √(1.697² + 0.8 × 4.561 × 1.697).
    assert whole["ec2"].shear_resistance_kn == pytest.approx(181.33 * 3.1859, rel=1e-3)
    assert whole["hk2013"].shear_resistance_kn == pytest.approx(192.96 * 3.0120, rel=1e-3)
    # M_0 = 0.8 × 1459.5 × (0.1333 + 0.28) = 482.6; v_c = 0.632 × 0.8281 × 0.8758 × 1.26 = 0.5775.
    assert cracked["hk2013"].shear_resistance_kn == pytest.approx(
        0.6737 * 0.5775 * 244.8 + 482.6 / 3, rel=1e-3
    )
    assert cracked["ec2"].shear_resistance_kn == pytest.approx(323.7, rel=1e-3)


def test_codes_are_named_in_any_order_and_wrong_names_are_refused():
    assert chosen_codes(["HK2013, ec2", "ec2"]) == ("ec2", "hk2013")
    with pytest.raises(InputError, match="found 'aci'"):
        chosen_codes(["ec2,aci"])


def test_torsion_is_compared_where_there_are_closed_links():
    closed = {
        "link_width_mm": 230,
        "link_height_mm": 530,
        "corner_bar_mm": 20,
        "enclosed_bars": ["top", "main"],
    }
    bars = [bar(50, 3000, "top", "grade-460"), bar(550, 3000, steel="grade-460")]

    def twisted(**torsion):
        check = {"torque_knm": 10, "moment_knm": 0, "shear_kn": 0}
        return compared(
            section_file(rectangle(), bars, check, links=links(8, 160, steel="grade-460"), torsion=torsion)
        )

    found = twisted(closed_links=closed)
    # t = 100 and A_k = 200 × 500; one leg gives 50.27 / 160 × 400 = 125.7 N/mm. The wall crushes at
    # cot θ = √(8.678 × 100 / 125.7 − 1) = 2.43, which the model finds among 31 slopes.
    assert found["ec2"].torsion_resistance_knm == pytest.approx(2 * 0.1 * 125.66 * 2.43, rel=0.01)
    assert found["mc90"].torsion_resistance_knm is None
    assert "closed links only" in twisted()["ec2"].torsion_notes[0]


def test_unbonded_tendons_by_each_code():
    data = case("sections")
    data["sections"]["post-tensioned"]["tendons"][0] |= {"bond": "unbonded"}
    data["checks"] = [{"name": "c", "section": "post-tensioned"}]
    found = compared(data, unbonded_tendons=[{"tendons": "cable", "span_m": 20, "length_m": 40}])
    # Half of 100 MPa; no increase; and 70,000 / 58.82 × (1 − 0.7 × 2.78 × 0.1809) = 771, which passes 0.7 f_pu.
    expected = [
        1.39 * 1100 * (0.68 - 0.416 * 0.17707),
        1459.5 * (0.68 - 0.416 * 0.19885),
        1.39 * 1239 * (0.68 - 0.09639),
    ]
    assert [each.moment_resistance_knm for each in found.values()] == pytest.approx(expected, rel=1e-3)
    assert "no increase" in compared(data)["ec2"].moment_notes[0]
    # They are no tension steel in shear: v_min = 0.035 × 1.5423^1.5 × √40 = 0.424.
    assert found["ec2"].shear_resistance_kn == pytest.approx((0.42399 + 0.68414) * 272, rel=1e-3)
    assert "duct_mm" in found["hk2013"].shear_notes[0]


@pytest.mark.parametrize(("slope", "lift", "in_hong_kong"), [(3, 0.87 * 76.385, 0), (-3, -1.15 * 76.385, 1)])
def test_inclined_tendons(slope, lift, in_hong_kong):
    data = case("sections")
    data["sections"]["post-tensioned"]["tendons"][0] |= {"count": 1, "duct_mm": 60}
    check = {"name": "c", "section": "post-tensioned", "moment_knm": 900, "shear_kn": 300}
    level, inclined = (
        compared(data | {"checks": [check | {"tendon_slope_deg": each}]}) for each in (0, slope)
    )
    gains = [
        inclined[code].shear_resistance_kn - level[code].shear_resistance_kn for code in ("ec2", "hk2013")
    ]
    assert gains == pytest.approx([lift, lift * in_hong_kong], rel=1e-3)
