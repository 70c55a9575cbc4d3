"""The variable angle truss, against EN 1992-1-1 6.2.3 worked by steps."""

import math

import numpy as np
import pytest

from tests.engine.beams.common import FYD, LEG, V_UC, D, Z, beam, figures, keys, notes
from tests.engine.bridges import links, rated
from tests.engine.rating.test_against_reference import vehicles_of
from tests.engine.rating.test_imported import member
from tests.engine.rating.test_other_loadings import check_working
from tests.engine.reference import Deck

TRUSS = {"shear_method": "variable_angle_truss"}
#: ν f_cd for f_ck = 24 MPa, and the depth of the truss.
STRUT, DEPTH = 0.6 * (1 - 24 / 250) * 16, min(Z, 0.9 * D)


def truss(check=None, **keys):
    return beam(TRUSS | (check or {}), **keys)


def test_light_links_take_the_flattest_strut():
    result = truss({"shear_kn": 100})
    assert result.shear_resistance_kn == pytest.approx(2 * LEG * DEPTH * 2.5 / 1e3)
    assert figures(result)["f_ck"] == 24
    assert (result.shear_verdict, "give moment_knm" in result.shear_note) == ("not assessed", True)
    assert {"variable-angle-truss", "ec2_national_values"} <= keys(result.notices)


def test_heavier_links_yield_as_the_web_crushes_and_then_crushing_governs():
    slope = math.sqrt(STRUT * 400 / (6 * LEG) - 1)
    assert 1 < slope < 2.5
    assert truss(links=links(12, 150, 6)).shear_resistance_kn == pytest.approx(6 * LEG * DEPTH * slope / 1e3)
    assert truss(links=links(12, 50, 6)).shear_resistance_kn == pytest.approx(STRUT * 400 * DEPTH / 2e3)


def test_the_links_factor_is_at_least_1_15_and_their_strength_at_most_500():
    def resistance(steel, **keys):
        return truss(links=links(8, 200, steel=steel), **keys).shear_resistance_kn

    per_mpa = math.pi * 32 / 200 * DEPTH * 2.5 / 1.15e3
    strong = {"s": {"type": "reinforcement", "fy_mpa": 600, "basis": "characteristic"}}
    assert resistance("grade-460") == pytest.approx(460 * per_mpa)
    assert resistance("s", materials=strong) == pytest.approx(500 * per_mpa)


def test_inclined_links_and_bent_up_bars():
    inclined = 2 * LEG * DEPTH * 3.5 * math.sqrt(0.5) / 1e3
    assert truss(links=links(12, 150, angle_deg=45)).shear_resistance_kn == pytest.approx(inclined)
    bent = {
        "name": "bent",
        "diameter_mm": 25,
        "count": 2,
        "spacing_mm": 300,
        "angle_deg": 45,
        "steel": "mild",
    }
    both = truss(links=links(12, 300), bent_up_bars=bent)
    assert both.shear_resistance_kn == pytest.approx(LEG * DEPTH * 2.5 / 1e3 + inclined / 2)


@pytest.mark.parametrize("steel", [None, links(12, 800), links(12, 150, angle_deg=44)])
def test_without_usable_links_the_other_rules_apply(steel):
    assert (
        truss(links=steel).shear_resistance_kn == beam(links=steel).shear_resistance_kn >= V_UC / 1e3 - 1e-6
    )
    assert "so it is not used" in notes(truss(links=steel))


@pytest.mark.parametrize(("moment", "steep"), [(250, False), (400, True)])
def test_the_tension_steel_limits_the_shear(moment, steep):
    """V cot θ / 2 is what bending leaves, with cot θ = V / (q z) but not less than 1."""
    spare, unit = 3000 * FYD - moment * 1e6 / Z, 2 * LEG * DEPTH
    expected = 2 * spare if steep else math.sqrt(2 * spare * unit)
    assert (expected < unit) == steep
    result = truss({"moment_knm": moment, "shear_kn": expected / 1e3 + 1})
    assert (result.shear_resistance_kn, result.shear_verdict) == (pytest.approx(expected / 1e3), "fail")
    assert figures(result)["F_td"] == pytest.approx(spare)


def test_anchorage_limits_it_at_an_end_support_only():
    near = {"support_distance_mm": 500, "anchorage_force_kn": 80, "moment_knm": 50, "shear_kn": 100}
    assert truss(near).shear_resistance_kn == pytest.approx(160)
    assert truss(near | {"support": "internal"}).shear_resistance_kn > 400


def test_heavy_compression_is_beyond_it():
    """α_cw falls below 1 at 0.6 f_cd, which is 3,072 kN."""
    assert truss({"axial_force_kn": 3050}).shear_resistance_kn == truss().shear_resistance_kn
    assert truss({"axial_force_kn": 3100}).shear_resistance_kn is None


def deck(spans=(10,), anchorage=2000, spacing=300):
    given = Deck(list(spans), 6000, 6000, spacing, anchorage, 0.5)
    data = given.data()
    data["deck"] |= TRUSS
    return given, data


def worst(result, effect="shear"):
    rows = (each for each in result.levels["18t"].members if each.effect == effect)
    return min(rows, key=lambda each: each.capacity_factor)


def reference(area=6000, spacing=300):
    """The lever arm in m, and the shear that the links carry for each unit of cot θ in kN."""
    z = (1 - 0.84 * area * FYD / (20 * 400 * D)) * D / 1e3
    return z, math.pi * 50 / spacing * FYD * min(z, 0.9 * D / 1e3)


def test_a_line_beam_takes_the_truss_and_keeps_its_moment_resistance():
    given, data = deck((9, 9))
    result = rated(data)
    assert (worst(result).clause, worst(result).resistance) == ("5.10", pytest.approx(2.5 * reference()[1]))
    assert worst(result, "moment").capacity_factor == worst(rated(given.data()), "moment").capacity_factor
    assert "variable-angle-truss" in keys(result.technical_approval)
    check_working(result)


def test_short_anchorage_on_a_line_beam():
    result = rated(deck(anchorage=120)[1])
    exact = math.sqrt(2 * 120 * reference()[1])
    assert worst(result).clause == "Eq 5.10.4"
    assert 0.995 * exact <= worst(result).resistance <= exact * 1.0001
    check_working(result)


def test_curtailed_bars_against_every_position_of_the_traffic():
    given, data = deck(spacing=150)
    data["sections"]["end"] = Deck([10], 1800, 6000, 150, 0, 0).data()["sections"]["beam"]
    stretches = (0, 2, "end"), (2, 10, "beam")
    data["deck"]["regions"] = [
        dict(zip(("from_m", "to_m", "section"), each, strict=True)) for each in stretches
    ]
    result, (z, unit) = rated(data), reference(1800, 150)
    level, standing = result.levels["3t"], given.permanent(2)[1]
    moment, shear = given.traffic(2, list(vehicles_of("3t")), np.random.default_rng(1))

    def tension(multiple):
        force = standing[1] + multiple * shear
        return ((standing[0] + multiple * moment) / z + force / 2 * np.maximum(force / unit, 1)).max()

    assert (level.clause, level.position_m) == ("Eq 5.10.4", 2)
    assert tension(level.capacity_factor) <= 1.8 * FYD <= tension(1.02 * level.capacity_factor)
    check_working(result)


def test_imported_effects_with_axial_tension():
    def factor(tension):
        data = member([(0, "G", 0, 20, 0), (0, "Q", -tension, 40, 0)], links=100)
        data["deck"] |= TRUSS
        return rated(data)

    # Below 223 kN the strut is at 45°, so V / 2 and any tension share the 150 kN of anchorage.
    result = factor(30)
    assert result.levels["18t"].capacity_factor == pytest.approx((150 - 12.65) / (1.65 * 50), abs=1e-3)
    assert factor(0).levels["18t"].capacity_factor > 3.4
    assert "variable-angle-truss" in keys(result.technical_approval)
    check_working(result.model_copy(update={"levels": {"18t": result.levels["18t"]}}))
