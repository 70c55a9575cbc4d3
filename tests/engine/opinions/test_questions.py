"""The entries under `second_opinions`, from the bridge file to their answers."""

import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.opinions.answers import answers
from engine.opinions.result import ALL_CODES
from tests.engine import decks
from tests.engine.bridges import bar, case, links, rectangle, section_file

RIBBED = {"type": "reinforcement", "fy_mpa": 500, "basis": "characteristic", "surface": "deformed_type_2"}
AGED = {"name": "a", "concrete": "c50", "notional_size_mm": 100, "humidity_pct": 80, "cement": "normal"}
AGED |= {"drying_from_days": 7, "loaded_at_days": 28, "age_days": 1028}


def asked(data, **questions):
    return list(
        answers(bridge_from_data(data | {"second_opinions": questions}), default_loading(), ALL_CODES)
    )


def values(answer):
    assert not answer.reason
    return {each.quantity: each for each in answer.values}


def lectures_slab(spacing=175):
    bars = [bar(239, steel="ribbed", diameter_mm=12, spacing_mm=spacing)]
    return section_file(
        rectangle(1000, 275), bars, member="slab", concrete="c25", materials={"ribbed": RIBBED}
    )


def test_crack_widths_in_the_lectures_slab():
    ec2, hk = asked(lectures_slab(), crack_widths=[{"name": "w", "section": "s", "moment_knm": 41.8}])
    # x = 41.3, σ_s = 287.2, h_c,ef = 77.9, ρ = 0.008297: (102 + 245.9) × (287.2 − 106.57 × 1.0554) / 200,000.
    assert (ec2.values[0].value, ec2.values[0].verdict) == (pytest.approx(0.3039, rel=2e-3), "fail")
    # E = 10,255, x = 66.03, σ_s = 298.1, ε_1 = 1.8007e-3, less 0.6511e-3; a_cr = 88.6.
    assert hk.values[0].value == pytest.approx(3 * 88.62 * 1.1496e-3 / (1 + 2 * 58.62 / 208.97), rel=2e-3)


def test_widely_spaced_bars_and_overstressed_bars():
    ec2, hk = asked(lectures_slab(250), crack_widths=[{"name": "w", "section": "s", "moment_knm": 41.8}])
    assert any(each.clause == "EC2 Eq 7.14" for each in ec2.working.steps)
    assert "0.8 f_y" in hk.reason
    assert not hk.values
    assert (
        "yield"
        in asked(lectures_slab(), crack_widths=[{"name": "w", "section": "s", "moment_knm": 90}])[0].reason
    )


def test_a_prestressed_crack_is_closed_until_decompression():
    # The prestress holds the soffit closed up to 1459.5 × (0.1333 + 0.28) = 603 kNm, and a little more as it stretches.
    listed = [{"name": str(m), "section": "pretensioned", "moment_knm": m} for m in (600, 800)]
    closed, hk, opened, _ = asked(case("sections"), crack_widths=listed)
    assert closed.values[0].value == 0 < opened.values[0].value
    assert opened.values[0].limit == 0.2
    assert "reinforced sections only" in hk.reason


def test_stresses_at_transfer_and_in_service():
    entry = {"section": "post-tensioned", "moment_knm": 0}
    first = entry | {
        "name": "t",
        "combination": "transfer",
        "transfer_fcu_mpa": 37.5,
        "transfer_prestress_mpa": 400,
    }
    transfer, service = asked(
        case("sections"),
        service_stresses=[first, entry | {"name": "f", "combination": "frequent", "moment_knm": 500}],
    )
    # 556 kN at 280 mm: −1.7375 ± 3.649 MPa, against 0.25 √30.
    tension = values(transfer)["Tension in the concrete, if uncracked"]
    assert (tension.value, tension.limit, tension.verdict) == (
        pytest.approx(1.911, rel=1e-3),
        pytest.approx(1.369, rel=1e-3),
        "fail",
    )
    found = values(service)
    # On the gross section, 4.561 − 9.578 + 11.719 = 6.70 MPa; the bonded tendon stiffens it a little.
    assert found["Compression in the concrete"].value == pytest.approx(6.70, rel=0.05)
    assert (found["Stress in “cable”"].limit, found["Stress in “cable”"].verdict) == (1327.5, "pass")


def test_time_effects_by_both_codes():
    ec2, mc90 = map(values, asked(case("sections"), time_effects=[AGED | {"stress_mpa": 10}]))
    # f_cm = 48: 1.4348 × 2.4191 × 0.48845 × 0.89051.
    assert mc90["Creep coefficient"].value == pytest.approx(1.5097, rel=1e-3)
    assert ec2["Secant modulus at that age"].value == pytest.approx(35.22 * 1.0646, rel=1e-3)
    assert all(
        "40%" in each.reason for each in asked(case("sections"), time_effects=[AGED | {"humidity_pct": 30}])
    )
    assert all(
        values(each)["Creep strain"].value is None
        for each in asked(case("sections"), time_effects=[AGED | {"stress_mpa": 30}])
    )


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "pass"),
        ({"construction": "class_2"}, "fail"),
        ({"first_residual_mm": 2}, "fail"),
        ({"first_residual_mm": 8, "second_residual_mm": 5}, "pass"),
        ({"first_residual_mm": 8, "second_residual_mm": 5.1}, "fail"),
        ({"stage": "in_service"}, "not assessed"),
        ({"span_m": 21}, None),
    ],
)
def test_recovery_in_a_load_test(changes, verdict):
    test = {"name": "t", "span_m": 10, "construction": "reinforced", "stage": "construction"}
    test |= {
        "first_deflection_mm": 20,
        "first_residual_mm": 5,
        "second_deflection_mm": 20,
        "second_residual_mm": 4,
    }
    (found,) = asked(case("sections"), load_tests=[test | changes])
    assert (found.values[1].verdict if found.values else None) == verdict
    assert ("13.1" in " ".join(found.cautions)) == (verdict == "not assessed")


def span(**deck):
    """10 m of a 1000 × 600 strip. With n = 10, x = 156.5 mm and z = 487.8 mm, so 1 kNm gives 0.6418 MPa."""
    data = section_file(
        rectangle(1000, 600),
        [bar(540, 3194, steel="grade-460", diameter_mm=16)],
        member="slab",
        links=links(12, 200, 4),
    )
    given = {
        "analysis": "line_beam",
        "spans_m": [10],
        "lane_share": 0.5,
        "end_supports": {"anchorage_force_kn": 900},
    }
    given |= {
        "regions": [{"from_m": 0, "to_m": 10, "section": "s"}],
        "permanent_loads": [{"type": "self_weight", "unit_weight_kn_m3": 25}],
    }
    return data | {"year_built": 1975, "checks": [], "deck": given | deck}


def fatigue(data, traffic=None, **keys):
    entry = {"name": "f", "position_m": 5, "bars": "main", "years": 50, "dynamic_factor": 1.2}
    return asked(
        data, fatigue=[entry | {"traffic": traffic or [{"axles_kn": [150], "per_year": 1e5}]} | keys]
    )[0]


def test_one_axle_gives_one_cycle():
    found = values(fatigue(span()))
    # 0.5 × 1.2 × 150 × 2.5 = 225 kNm, on 187.5 kNm of weight.
    assert found["Greatest stress range"].value == pytest.approx(225 * 0.6418, rel=1e-3)
    assert found["Greatest stress"].value == pytest.approx(412.5 * 0.6418, rel=1e-3)
    assert found["Damage"].value == pytest.approx(5e6 / (1e6 * (210 / (1.265 * 144.40)) ** 9), rel=5e-3)
    assert found["Damage"].verdict == "fail"


def test_axles_farther_apart_than_the_span_give_a_cycle_each():
    one, two = (
        values(fatigue(span(), [{"per_year": 1e5, **each}]))
        for each in ({"axles_kn": [150]}, {"axles_kn": [150, 150], "spacings_m": [12]})
    )
    assert two["Damage"].value == pytest.approx(2 * one["Damage"].value)


def test_a_range_of_moment_and_a_vehicle_of_the_loading_set():
    ranged = fatigue(
        span(), [{"per_year": 1e5, "least_moment_knm": 100, "greatest_moment_knm": 200}], detail="welded"
    )
    assert values(ranged)["Damage"].value == pytest.approx(0.5 * (1.265 * 64.18 / 50) ** 3, rel=2e-3)
    lorry = next(each for each in default_loading().model_1.vehicles if each.name == "N")
    own = {"axles_kn": list(lorry.axles_kn), "spacings_m": list(lorry.spacings_m), "per_year": 1e5}
    assert fatigue(span(), [{"vehicle": "N", "per_year": 1e5}]).values == fatigue(span(), [own]).values
    assert "no vehicle named Z" in fatigue(span(), [{"vehicle": "Z", "per_year": 1e5}]).reason


def test_links_take_their_stress_from_the_shear():
    # At 1 m the axle adds 0.6 × 150 × 0.9 = 81 kN, and takes away 9 kN: 90 kN × 200 / (452.4 × 486).
    found = values(fatigue(span(), position_m=1, bars="links", mandrel_mm=48))
    assert found["Greatest stress range"].value == pytest.approx(81.87, rel=1e-3)


def test_corroded_steel_cannot_pass_without_a_reduction():
    corrosion = {"type": "local_corrosion", "bars": "main", "from_m": 4, "to_m": 6, "section_loss_pct": 10}
    data, light = span() | {"deterioration": [corrosion]}, [{"axles_kn": [50], "per_year": 1e5}]
    sound, bare, reduced = (
        fatigue(span(), light),
        fatigue(data, light),
        fatigue(data, light, strength_reduction_pct=30),
    )
    assert [values(each)["Damage"].verdict for each in (sound, bare, reduced)] == [
        "pass",
        "not assessed",
        "pass",
    ]
    assert values(reduced)["Damage"].value == pytest.approx(values(bare)["Damage"].value / 0.7**9)
    assert values(bare)["Greatest stress range"].value > 1.1 * values(sound)["Greatest stress range"].value
    assert ["uncorroded" in " ".join(each.cautions) for each in (sound, reduced)] == [True, False]


def test_the_beams_of_a_grillage_share_an_axle():
    """Whatever the sharing, statics gives the four together 100 × 10 / 4 = 250 kNm."""
    traffic = [{"axles_kn": [100], "per_year": 1e5, "lane_centre_m": 3.2}]
    keys = {"bars": "bottom", "dynamic_factor": 1}
    ranges = [
        values(fatigue(decks.beams(), traffic, member=n, **keys))["Greatest stress range"].value
        for n in (1, 2, 3, 4)
    ]
    unit = fatigue(
        decks.beams(),
        [{"per_year": 1e5, "least_moment_knm": 0, "greatest_moment_knm": 250}],
        member=1,
        **keys,
    )
    assert sum(ranges) == pytest.approx(values(unit)["Greatest stress range"].value, rel=0.03)
    assert "needs member" in fatigue(decks.beams(), traffic, **keys).reason


def test_an_imported_deck_takes_only_ranges_of_moment():
    data = case("imported/portal-frame")
    first = data["sections"][data["deck"]["members"][0]["section"]]["bars"][0]["name"]
    assert "no moving loads" in fatigue(data, member=1, position_m=1, bars=first).reason


def test_faults_name_their_place():
    wrong = {
        "crack_widths": [{"name": "w", "section": "nowhere", "moment_knm": 1}],
        "time_effects": [AGED | {"age_days": 3}],
    }
    with pytest.raises(InputError) as refusal:
        bridge_from_data(case("sections") | {"second_opinions": wrong})
    assert {each.path[:3] for each in refusal.value.problems} == {
        ("second_opinions", key, 0) for key in wrong
    }


def test_a_tendon_that_stays_in_compression_takes_little_stress():
    data = case("sections") | {"year_built": 1975, "checks": [], "deck": span()["deck"]}
    data["deck"]["regions"][0]["section"] = "post-tensioned"
    data["deck"]["permanent_loads"].append({"type": "superimposed", "load_kn_m": 12})
    data["sections"]["post-tensioned"]["tendons"][0] |= {"count": 1, "duct_mm": 60}
    data["prestress"] = {"runs": [{"tendons": "cable", "from_m": -0.3, "to_m": 10.3}]}
    found = fatigue(data, bars="cable")
    # Uncracked with n = 10: the centroid is 11.66 mm lower and I = 1.8111e10, so 10 × 225e6 × 268.3 / I.
    assert values(found)["Greatest stress range"].value == pytest.approx(33.34, rel=2e-3)
    assert values(found)["Damage"].value == pytest.approx(5 * (1.265 * 33.34 / 120) ** 7, rel=0.015)
