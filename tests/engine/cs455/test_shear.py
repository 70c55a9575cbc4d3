"""Shear and anchorage, either side of each limit. Values are model-calculated from the equations."""

import math

import pytest

from engine.bridge.deck import Lap
from engine.cs455 import bond
from engine.errors import InputError
from engine.record import SILENT, Term
from tests.engine.bridges import area_of, bar, checked, links, rectangle

FYD = 250 / 1.15
MAIN = [bar(550, 2000)]


def v_uc(area=2000, b=300, d=550, coefficient=0.24, rho=None):
    return (
        coefficient
        / 1.25
        * max((500 / d) ** 0.25, 0.7)
        * ((rho or 100 * area / b / d) * 30) ** (1 / 3)
        * b
        * d
        / 1e3
    )


def v_us(area, spacing, angle=90, stress=FYD, d=550):
    return d * area / spacing * (math.sin(math.radians(angle)) + math.cos(math.radians(angle))) * stress / 1e3


def shear(check=None, shape=None, bars=MAIN, **keys):
    return checked(shape or rectangle(), bars, check, **keys).shear_resistance_kn


def near(distance, force=2000):
    return {"support_distance_mm": distance, "anchorage_force_kn": force}


def test_limits_on_depth_factor_and_steel_ratio():
    assert shear(shape=rectangle(300, 3000), bars=[bar(2900, 9000)]) == pytest.approx(v_uc(9000, d=2900))
    assert shear(bars=[bar(550, 100)]) == pytest.approx(v_uc(rho=0.15))
    assert shear(bars=[bar(550, 9000)]) == pytest.approx(v_uc(rho=3))


def test_the_steel_in_tension_counts():
    assert shear({"bending": "hogging"}, bars=[*MAIN, bar(80, 700, "top")]) == pytest.approx(v_uc(700, d=520))


@pytest.mark.parametrize(
    ("distance", "times"), [(0, 3), (300, 3), (550, 3), (1100, 1.5), (1650, 1), (1651, 1)]
)
def test_enhancement_near_an_internal_support(distance, times):
    assert shear({"support_distance_mm": distance, "support": "internal"}) == pytest.approx(times * v_uc())


def test_short_anchorage_makes_a_step_at_3d():
    z = 550 - 0.84 * 2000 * FYD / (20 * 300)
    assert shear(near(1650, 200)) == pytest.approx(math.sqrt(z / 1650 * 200 / v_uc()) * v_uc())
    assert shear(near(1651, 200)) == pytest.approx(v_uc())
    assert shear(near(1650, 0)) == pytest.approx(v_uc(rho=0.15))


def test_anchorage_is_no_more_than_the_bars_yield_force():
    force, concrete = 300 * FYD / 1e3, v_uc(300)
    assert shear(near(550), bars=[bar(550, 300)]) == pytest.approx(
        3 * math.sqrt(0.95 / 3 * force / concrete) * concrete
    )


def test_anchorage_has_no_default():
    with pytest.raises(InputError, match=r"checks\[0\].*5\.6 needs anchorage_force_kn"):
        shear({"support_distance_mm": 600})


def test_crushing_caps_everything():
    assert shear(links=links(16, 50)) == pytest.approx(0.36 * (0.7 - 0.12) * 20 * 300 * 550 / 1e3)


@pytest.mark.parametrize(
    ("tie", "gain"),
    [
        (links(), v_us(area_of(2, 10), 200)),
        (links(12, 550), v_us(area_of(2, 12), 550)),
        (links(12, 551), 0),
        (links(6, 204), v_us(area_of(2, 6), 204)),
        (links(6, 206), 0),
        (links(angle_deg=30), v_us(area_of(2, 10), 200, 30)),
        (links(angle_deg=29), 0),
        (links(leg_spacing_mm=551), 0),
        (links(steel="strong"), v_us(area_of(2, 10), 200, stress=500 / 1.15)),
        (links(anchorage={"bend_deg": 90, "extension_mm": 80}), v_us(area_of(2, 10), 200)),
        (links(anchorage={"bend_deg": 90, "extension_mm": 79}), 0),
        (links(anchorage={"bend_deg": 150, "extension_mm": 40}), v_us(area_of(2, 10), 200)),
        (links(anchorage={"bend_deg": 149, "extension_mm": 40}), 0),
    ],
)
def test_links_count_only_when_effective(tie, gain):
    strong = {"strong": {"type": "reinforcement", "fy_mpa": 600, "basis": "characteristic"}}
    assert shear(links=tie, materials=strong) == pytest.approx(v_uc() + gain)


def test_bent_up_bars_add_to_links():
    bent = {
        "name": "bent",
        "diameter_mm": 16,
        "count": 2,
        "spacing_mm": 500,
        "angle_deg": 45,
        "steel": "mild",
    }
    expected = v_uc() + v_us(area_of(2, 10), 200) + v_us(area_of(2, 16), 500, 45)
    assert shear(links=links(), bent_up_bars=bent) == pytest.approx(expected)


@pytest.mark.parametrize(("depth", "counts"), [(199, False), (200, True)])
def test_links_do_nothing_in_a_thin_slab(depth, counts):
    found = shear(
        shape=rectangle(1000, depth), bars=[bar(160, 1000)], member="slab", links=links(8, 150, legs=7)
    )
    assert found == pytest.approx(v_uc(1000, 1000, 160, 0.27) + counts * v_us(area_of(7, 8), 150, d=160))


def test_the_ribs_of_a_voided_slab_are_beams():
    shape = {"type": "voided_slab", "width_mm": 700, "depth_mm": 600, "void_diameter_mm": 400}
    assert shear(shape=shape, member="slab") == pytest.approx(v_uc(), rel=1e-3)


@pytest.mark.parametrize(("excess", "verdict"), [(-0.1, "pass"), (0.1, "fail")])
def test_links_need_spare_longitudinal_steel(excess, verdict):
    z = 0.55 - 0.84 * 2000 * FYD / (20 * 300) / 1e3
    moment = (2000 * FYD / 1e3 - (150 - v_uc()) / 2) * z + excess
    found = checked(rectangle(), MAIN, {"moment_knm": moment, "shear_kn": 150}, links=links())
    assert found.shear_verdict == verdict
    assert checked(rectangle(), MAIN, {"shear_kn": 150}, links=links()).shear_verdict == "not assessed"


@pytest.mark.parametrize(
    ("cover", "enclosed", "expected"),
    [
        (40, True, 1),
        (20, True, 0.975),
        (20, False, 0.6),
        (0, False, 0.2),
        (-10, True, 0.24375),
        (-10.1, True, 0),
    ],
)
def test_cover_factor(cover, enclosed, expected):
    assert float(
        bond.cover_factor(SILENT, Term("c", cover), Term("phi", 20), enclosed=enclosed)
    ) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("top", "close", "corner", "length", "factor"),
    [
        (0, 0, 0, 0.6, 1),
        (1, 0, 0, 0.6, 1.4),
        (0, 1, 1, 0.6, 1.4),
        (1, 1, 0, 0.6, 2),
        (1, 0, 1, 0.6, 2),
        (0, 0, 0, 0.15, 2),
    ],
)
def test_laps(top, close, corner, length, factor):
    lap = Lap(from_m=0, to_m=length, low_top_cover=top, close_laps=close, low_corner_cover=corner)
    found = bond.lap_resistance(SILENT, lap, Term("f_ub", 2), Term("p", 100), Term("phi", 20))
    assert float(found) == pytest.approx(2 * 100 * length * 1e3 / factor)


def anchorage_force(anchorage, **keys):
    found = checked(
        rectangle(1000),
        [bar(550, diameter_mm=20, spacing_mm=200, **keys)],
        {"support_distance_mm": 600, "anchorage": anchorage},
        member="slab",
    )
    return next(step.value for step in found.working[1].steps if step.symbol == "F_ub")


def test_anchorage_from_detailing():
    # Five plain bars with 40 mm of cover: k_cov = 0.4 × 2.5 = 1.
    per_mm = 0.39 * math.sqrt(30) / 1.4 * 5 * math.pi * 20
    assert anchorage_force({"length_mm": 200}) == pytest.approx(200 * per_mm)
    assert anchorage_force({"length_mm": 200}, cover_mm=20) == pytest.approx(200 * per_mm * 0.6)
    assert anchorage_force({"length_mm": 200}, bundle=2) == pytest.approx(200 * per_mm * 0.8)
    assert anchorage_force({"length_mm": 2000}) == pytest.approx(area_of(5, 20) * FYD)
    bend = {"angle_deg": 90, "internal_radius_mm": 40, "extension_mm": 80}
    assert anchorage_force({"length_mm": 100, "bend": bend}) == pytest.approx(
        (100 + math.pi / 2 * 50 + 80) * per_mm
    )


def test_bearing_inside_a_bend_limits_what_its_tail_adds():
    bend = {"angle_deg": 90, "internal_radius_mm": 40, "extension_mm": 1500}
    stress = 5.63 * (60 / 20) ** (1 / 3) * math.sqrt(3 * 20)
    assert anchorage_force({"length_mm": 0, "bend": bend}) == pytest.approx(stress * 40 * 20 * 5)
