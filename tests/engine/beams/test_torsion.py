"""Torsion, against the clauses worked by steps."""

import math

import numpy as np
import pytest

from engine.errors import InputError
from tests.engine.beams.common import BARS, FYD, LEG, V_MAX, V_UC, D, Z, beam, figures, keys, notes
from tests.engine.bridges import bar, links, rated, rectangle, section_file
from tests.engine.rating.test_imported import member
from tests.engine.rating.test_other_loadings import check_working

MODULUS, V_TMIN = 400**2 / 2 * (800 - 400 / 3), 0.082 * math.sqrt(20)
TEE = {"type": "tee", "flange_width_mm": 1400, "flange_depth_mm": 250, "web_width_mm": 400, "depth_mm": 800}
FLANGE = {
    **{"width_mm": 500, "depth_mm": 250, "count": 2, "link_width_mm": 440, "link_height_mm": 190},
    **{"corner_bar_mm": 12, "link_diameter_mm": 8, "link_spacing_mm": 150, "spare_area_mm2": 450},
    **{"steel": "mild", "tied": True},
}


def closed(width=320, height=720, corner=20, bars=("top", "bottom"), **keys):
    link = {"link_width_mm": width, "link_height_mm": height, "corner_bar_mm": corner}
    return {"closed_links": link | {"enclosed_bars": list(bars)}, **keys}


def twisted(moment=0, shear=0, torsion=None, check=None, **keys):
    effects = {"moment_knm": moment, "shear_kn": shear, "torque_knm": 10}
    return beam(effects | (check or {}), torsion=closed() if torsion is None else torsion, **keys)


def torque(*args, **keys):
    return twisted(*args, **keys).torsion_resistance_knm


def steel(force, flow=LEG, x=320, y=720, area=None):
    """Equation 5.23a, in kNm."""
    return 2 * (area or 0.8 * x * y) * math.sqrt(force / (2 * (x + y)) * flow) / 1e6


PURE = steel(2 * 2000 * FYD)


def test_a_rectangle_with_no_closed_links_has_its_concrete():
    result = beam({"torque_knm": 19, "moment_knm": 0, "shear_kn": 0})
    assert (result.torsion_resistance_knm, result.torsion_verdict) == (
        pytest.approx(19.558, abs=1e-3),
        "pass",
    )
    assert "torsion-unreinforced" in keys(result.notices)
    assert twisted(torsion={}, check={"torque_knm": 20}).torsion_verdict == "fail"
    assert beam().torsion_resistance_knm is None
    assert beam({"torque_knm": 1}).torsion_verdict == "not assessed"


def test_pure_torsion_uses_twice_the_weaker_chord():
    assert torque() == pytest.approx(PURE) == pytest.approx(96.5, abs=0.05)
    assert figures(twisted())["A_o"] == 0.8 * 320 * 720


def test_compression_helps_the_top_and_bending_then_takes_the_bottom():
    resistance = beam().moment_resistance_knm
    assert torque(50) == pytest.approx(steel(2 * (2000 * FYD + 50e6 / 800)))
    assert torque(300) == pytest.approx(steel(2 * 3000 * FYD * (1 - 300 / resistance)))
    assert torque(resistance) == pytest.approx(MODULUS * V_TMIN / 1e6)


def test_shear_beyond_the_concrete_takes_links_and_longitudinal_steel():
    assert torque(shear=V_UC / 1e3) == pytest.approx(PURE)
    assert torque(shear=V_UC / 1e3 + 100) == pytest.approx(steel(2 * 2000 * FYD, LEG - 1e5 / (2 * D)))
    hogging = twisted(shear=250, check={"bending": "hogging"})
    excess = 250e3 - V_UC * (2 / 3) ** (1 / 3)
    assert hogging.torsion_resistance_knm == pytest.approx(
        steel(2 * 2000 * FYD - excess, LEG - excess / (2 * D))
    )


def test_with_the_truss_the_links_carry_all_of_the_shear():
    flow = LEG - 1e5 / (2 * min(Z, 0.9 * D) * 2.5)
    assert torque(shear=100, check={"shear_method": "variable_angle_truss"}) == pytest.approx(
        steel(2 * 2000 * FYD, flow)
    )


def test_axial_tension_and_short_anchorage_take_longitudinal_steel():
    assert torque(check={"axial_force_kn": -200}) == pytest.approx(steel(2 * 2000 * FYD - 2e5))
    assert torque(check={"support_distance_mm": 0, "anchorage_force_kn": 200}) == pytest.approx(steel(4e5))


def test_crushing_is_shared_with_the_shear():
    heavy = {"bars": [bar(60, 9000, "top"), bar(D, 9000, "bottom")], "links": links(16, 50)}
    assert torque(**heavy) == pytest.approx(MODULUS * V_MAX / 1e6)
    assert torque(shear=600, **heavy) == pytest.approx(MODULUS * (V_MAX - 6e5 / 400 / D) / 1e6)
    assert torque(shear=1300, **heavy) == 0


@pytest.mark.parametrize(("height", "share"), [(440, 0.8), (550, 1)])
def test_small_links_lower_the_greatest_stress(height, share):
    heavy = {"bars": [bar(60, 12000, "top"), bar(D, 12000, "bottom")], "links": links(16, 40)}
    assert torque(torsion=closed(height=height), **heavy) == pytest.approx(share * MODULUS * V_MAX / 1e6)


def test_steel_counts_up_to_500_mpa():
    strong = {"s": {"type": "reinforcement", "fy_mpa": 600, "basis": "characteristic"}}
    bars = [each | {"steel": "s"} for each in BARS]
    assert torque(bars=bars, links=links(12, 150, steel="s"), materials=strong) == pytest.approx(2 * PURE)


@pytest.mark.parametrize(
    ("good", "bad", "clause"),
    [
        ((links(12, 260), 20), (links(12, 261), 20), "5.21 (2)"),
        ((links(12, 256), 16), (links(12, 257), 16), "5.21 (3)"),
        ((links(12, 150), 13), (links(12, 150), 12), "5.21 (4)"),
        ((links(12, 150), 20), (links(12, 150, angle_deg=80), 20), "5.19"),
        (
            (links(12, 150), 20),
            (links(12, 150, anchorage={"bend_deg": 90, "extension_mm": 50}), 20),
            "5.21 (1)",
        ),
    ],
)
def test_links_that_do_not_count(good, bad, clause):
    passing, failing = (twisted(torsion=closed(corner=corner), links=each) for each, corner in (good, bad))
    assert passing.torsion_resistance_knm == pytest.approx(PURE * math.sqrt(150 / good[0]["spacing_mm"]))
    assert failing.torsion_resistance_knm == pytest.approx(MODULUS * V_TMIN / 1e6)
    assert f"{clause}: Not effective in torsion" in notes(failing)


def test_a_box():
    box = {"type": "box", "width_mm": 900, "depth_mm": 800, "web_width_mm": 200}
    box |= {"top_flange_depth_mm": 180, "bottom_flange_depth_mm": 150}
    area = 700 * 635
    assert torque(torsion={}, shape=box) == pytest.approx(2 * 150 * area * V_TMIN / 1e6)
    found = twisted(torsion=closed(820, 720), shape=box)
    assert found.torsion_resistance_knm == pytest.approx(steel(2 * 2000 * FYD, x=820, area=area))
    assert figures(found)["T_max"] == pytest.approx(2 * 150 * area * V_MAX)


def test_a_tee_adds_only_rectangles_that_are_reinforced_and_tied():
    outstand = steel(450 * FYD, math.pi * 16 / 150 * FYD, 190, 440)
    assert torque(shape=TEE) == pytest.approx(PURE)
    assert torque(torsion=closed(flanges=[FLANGE]), shape=TEE) == pytest.approx(PURE + 2 * outstand)
    assert torque(torsion=closed(flanges=[FLANGE | {"tied": False}]), shape=TEE) == pytest.approx(PURE)
    assert torque(torsion={}, shape=TEE) == 0
    assert "Describe the section's torsion" in beam({"torque_knm": 5}, shape=TEE).torsion_note


def test_an_l_section_takes_its_web():
    corners = [[0, 0], [1000, 0], [1000, 200], [400, 200], [400, 800], [0, 800]]
    assert torque(shape={"type": "polygon", "points_mm": corners}) == pytest.approx(PURE)


@pytest.mark.parametrize(("prestress", "stress"), [(1000, 870 + 400), (1400, 1770 / 1.15)])
def test_tendons_count_up_to_equation_8_32(prestress, stress):
    tendon = {"name": "t", "area_mm2": 200, "depth_mm": 700, "steel": "strand", "system": "pre_tensioned"}
    result = twisted(
        torsion=closed(bars=["top", "t"]), bars=BARS[:1], tendons=[tendon | {"prestress_mpa": prestress}]
    )
    assert result.torsion_resistance_knm == pytest.approx(steel(2 * 200 * stress))
    assert figures(result)["v_max"] == pytest.approx(V_MAX)


def test_the_eurocode_tube():
    """t_ef = A / u, and the best slope is where the links and the longitudinal steel yield together."""
    wall = 400 * 800 / 2400
    area, perimeter = (400 - wall) * (800 - wall), 2400 - 4 * wall
    exact = 2 * area * math.sqrt(2 * 2000 * FYD / perimeter * LEG) / 1e6
    result = twisted(check={"torsion_method": "eurocode"})
    assert 0.98 * exact <= result.torsion_resistance_knm <= exact
    assert "eurocode-torsion" in keys(result.notices)
    found = figures(twisted(shear=200, check={"torsion_method": "eurocode"}))
    slope = found["c_theta"]
    assert found["T_s"] == pytest.approx(2 * area * (LEG * slope - 1e5 / min(Z, 0.9 * D)))
    assert found["F_bx"] == pytest.approx(3000 * FYD - 1e5 * slope)


def imported(rows, torsion, **deck):
    data = member(rows)
    data |= {
        key: value for key, value in section_file(rectangle(400, 800), BARS).items() if key == "materials"
    }
    section = {"member": "beam", "shape": rectangle(400, 800), "concrete": "c30", "links": links(12, 150)}
    data["sections"]["beam"] = section | {"bars": [bar(60, 3000, "top"), BARS[1]], "torsion": torsion}
    data["deck"] |= {"moment_method": "strain_compatibility"} | deck
    return data


def row(result):
    return next(each for each in result.levels["18t"].members if each.effect == "torsion")


def test_imported_torque_is_rated_on_the_concrete_alone():
    result = rated(imported([(5, "G", 0, 0, 10, -4), (5, "Q", 0, 0, 10, -6)], None, condition_factor=0.9))
    expected = (0.9 * MODULUS * V_TMIN / 1e6 - 4 * 1.265) / (6 * 1.65)
    assert (result.levels["18t"].effect, result.levels["18t"].capacity_factor) == (
        "torsion",
        pytest.approx(expected, abs=1e-3),
    )
    assert "torsion" not in keys(result.not_assessed)
    assert "torsion-unreinforced" in keys(result.warnings)


def test_imported_torque_stays_unassessed_in_a_tee_that_is_not_described():
    data = imported([(5, "G", 0, 0, 10, 4), (5, "Q", 0, 0, 10, 6)], None)
    data["sections"]["beam"]["shape"] = TEE
    assert "torsion" in keys(rated(data).not_assessed)


@pytest.mark.parametrize(("method", "within"), [("cs455", 0.02), ("eurocode", 0.04)])
@pytest.mark.parametrize("seed", range(6))
def test_the_flat_faces_lie_just_inside_the_resistance(method, within, seed):
    """At the rated multiple the section check passes, and a little beyond it the check fails."""
    random = np.random.default_rng(seed)
    effects = (random.uniform(-1, 1, 4) * [0, 160, 200, 20] + [-60 * (seed % 2), 0, 0, 0]).round(1)
    effects[3] += 15 * np.sign(effects[3])
    data = imported([(5, "G", 0, 0, 0, 0), (5, "Q", *effects.tolist())], closed(), torsion_method=method)
    result = rated(data)

    def verdict(multiple):
        axial, shear, moment, twist = 1.65 * multiple * effects
        check = {"axial_force_kn": axial, "torque_knm": abs(twist), "torsion_method": method}
        # The section is symmetric, so either sense of bending is checked as sagging.
        return twisted(
            abs(moment), abs(shear), check=check, bars=data["sections"]["beam"]["bars"]
        ).torsion_verdict

    multiple = row(result).capacity_factor
    assert (verdict(multiple), verdict((multiple + 0.001) * (1 + within))) == ("pass", "fail")
    check_working(result.model_copy(update={"levels": {"18t": result.levels["18t"]}}))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"torsion": closed(width=400)}, "must lie within the web"),
        ({"torsion": closed(bars=["botom"])}, "no steel named botom"),
        ({"links": None}, "has no links"),
        ({"member": "slab"}, "6.12"),
        ({"shape": {"type": "circle", "diameter_mm": 800}}, "one solid web"),
        ({"torsion": closed(flanges=[FLANGE])}, "must fit"),
        ({"torsion": closed(flanges=[FLANGE | {"steel": "c30"}]), "shape": TEE}, "no reinforcement material"),
    ],
)
def test_a_description_that_does_not_fit_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        twisted(**keys)
