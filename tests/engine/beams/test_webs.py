"""Infill concrete and circular voids, against the clauses worked by steps."""

import pytest

from engine.errors import InputError
from tests.engine.beams.common import D, beam, figures, keys
from tests.engine.bridges import bar, rated, rectangle
from tests.engine.reference import Deck


def v_uc(breadth, d, area, fcu=30, coefficient=0.24):
    ratio = min(max(100 * area / breadth / d, 0.15), 3)
    return coefficient / 1.25 * (500 / d) ** 0.25 * (ratio * fcu) ** (1 / 3) * breadth * d / 1e3


def infilled(web, check=None, **keys):
    infill = {"beam_web_mm": web, "average_depth_mm": 700} | keys.pop("infill", {})
    return beam(check, rectangle(500, 800), links=None, member="slab", infill=infill, **keys)


def test_the_infill_adds_its_own_resistance_up_to_half_of_the_beams():
    assert infilled(300).shear_resistance_kn == pytest.approx(v_uc(300, D, 3000) + v_uc(200, 630, 0))
    assert infilled(100).shear_resistance_kn == pytest.approx(1.5 * v_uc(100, D, 3000))


def test_tests_can_raise_that_limit_with_approval():
    result = infilled(100, infill={"tested_ratio": 0.7})
    assert result.shear_resistance_kn == pytest.approx(1.7 * v_uc(100, D, 3000))
    assert "tested-infill" in keys(result.notices)


def test_only_the_beam_is_enhanced_near_a_support():
    result = infilled(300, {"support_distance_mm": D, "support": "internal"})
    assert result.shear_resistance_kn == pytest.approx(3 * v_uc(300, D, 3000) + v_uc(200, 630, 0))
    assert figures(result)["d_i"] == 630


def test_each_part_has_its_own_concrete():
    result = infilled(300, concrete="c50", in_situ={"concrete": "c25", "precast": rectangle(300, 700)})
    assert result.shear_resistance_kn == pytest.approx(v_uc(300, D, 3000, 50) + v_uc(200, 630, 0, 25))


def test_infill_takes_part_in_a_rating():
    data = Deck([10], 6000, 1000, None, 3000, 0.3).data()
    data["sections"]["beam"]["infill"] = {"beam_web_mm": 100, "average_depth_mm": 700}
    result = rated(data)
    assert result.levels["18t"].resistance == pytest.approx(1.5 * v_uc(100, D, 6000), rel=1e-4)
    assert "interface-shear" in keys(result.not_assessed)


def test_infill_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match="broader than the precast webs"):
        infilled(500)
    with pytest.raises(InputError, match="no more than the section's depth"):
        infilled(100, infill={"average_depth_mm": 801})


def voided(width=800, diameter=480, centre=400, method="reduced_solid"):
    shape = {"type": "voided_slab", "width_mm": width, "depth_mm": 800, "void_diameter_mm": diameter}
    shape["void_centre_depth_mm"] = centre
    return beam(None, shape, [bar(D, 4000)], links=None, member="slab", void_shear=method)


def test_ribs_are_beams_unless_equation_6_7_1_is_chosen():
    assert voided(method="ribs").shear_resistance_kn == pytest.approx(v_uc(320, D, 4000), rel=1e-3)
    assert figures(voided())["K"] == pytest.approx(1 - 0.24 - 0.6 * 0.27885, abs=1e-5)
    assert voided().shear_resistance_kn == pytest.approx(
        0.59269 * v_uc(800, D, 4000, coefficient=0.27), rel=1e-4
    )


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ({"width": 600}, {"width": 599}),
        ({"diameter": 600}, {"diameter": 601}),
        ({"centre": 352}, {"centre": 351}),
    ],
)
def test_the_criteria_of_6_7_1(inside, outside):
    assert "K" in figures(voided(**inside))
    assert voided(**outside).shear_resistance_kn == voided(**outside, method="ribs").shear_resistance_kn
    assert "void-criteria" in keys(voided(**outside).notices)


def test_equation_6_7_1_needs_circular_voids():
    with pytest.raises(InputError, match="type voided_slab"):
        beam(void_shear="reduced_solid")
