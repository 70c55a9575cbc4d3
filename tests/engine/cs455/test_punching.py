"""Punching, either side of each limit. Values are model-calculated from the equations."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.cs455.materials import Concrete
from engine.cs455.punching import maximum_punching_resistance, punching_resistance
from engine.cs455.punching_perimeters import Bars, PunchingSteel, Slab, groups
from engine.mechanics.perimeter import Box, Patch
from engine.record import SILENT, Sheet

C30 = Concrete("c30", 30, 1.5, 1.25, 1.4, 28_100, 30, 30)
#: 1% of steel each way, at d = 200, so that the perimeter lies 300 mm out.
SLAB = Slab(C30, 250, Bars(200, 2), Bars(200, 2))
COLUMN = Patch(400, 400)


def per_mm(d=200, rho=1.0):
    return 0.27 / 1.25 * (500 / d) ** 0.25 * (rho * 30) ** (1 / 3) * d


def resistance(area=COLUMN, **changes):
    return float(punching_resistance(SILENT, replace(SLAB, **changes), area).resistance)


def case(area=COLUMN, **changes):
    return punching_resistance(SILENT, replace(SLAB, **changes), area).perimeter.case


def rings(*rows, strength=460, **keys):
    return PunchingSteel(strength, 1.15, rings=rows, **keys)


def test_the_middle_of_a_slab_step_by_step():
    # ξ = 2.5^0.25 = 1.2574; v = 0.216 × 1.2574 × 3.1072 × 200 = 168.79 N/mm; u = 4 × 1,000 mm.
    assert resistance() == pytest.approx(675_150, rel=1e-4)
    assert case() == "(a)"


def test_each_portion_takes_the_bars_that_cross_it():
    # 300 along x by 500 along y. The sides that x bars cross are 500 + 3 × 160 long.
    expected = 2 * 980 * per_mm(200, 1) + 2 * 900 * per_mm(160, 0.5)
    assert resistance(Patch(300, 500), y=Bars(160, 0.8)) == pytest.approx(expected)


def test_crushing_at_the_loaded_area():
    # 0.36 × 0.58 × 20 × 200 × 200 = 167,040 N.
    assert resistance(Patch(50, 50)) == pytest.approx(167_040)
    assert resistance(Patch(50, 50, circular=True)) == pytest.approx(167_040 * math.pi / 4)
    at_edge = replace(SLAB, edges=Box(left=-25))
    assert float(maximum_punching_resistance(SILENT, at_edge, Patch(50, 50))) == pytest.approx(167_040 * 0.75)


def test_a_circle_has_a_square_perimeter():
    assert resistance(Patch(400, 400, circular=True)) == pytest.approx(4000 * per_mm())


@pytest.mark.parametrize(
    ("clear", "length", "name"),
    [(0, 0.8 * 2400, "(b)"), (299, 0.8 * 2998, "(b)"), (1290, 0.8 * 4980, "(b)"), (1310, 4000, "(a)")],
)
def test_an_edge_governs_until_the_closed_perimeter_is_weaker(clear, length, name):
    edges = Box(left=-200 - clear)
    assert (resistance(edges=edges), case(edges=edges)) == (pytest.approx(length * per_mm()), name)


def test_a_corner_takes_the_weaker_of_its_two_cases():
    # (c)(i): 0.8 × 2 × 700 = 1,120 mm. (c)(ii): 2√2 × 400 = 1,131 mm.
    flush = Box(left=-200, near=-200)
    assert (resistance(edges=flush), case(edges=flush)) == (pytest.approx(1120 * per_mm()), "(c)(i)")
    # A 300 mm square: 0.8 × 2 × 600 = 960 mm, against 2√2 × 300 = 849 mm.
    small, flush = Patch(300, 300), Box(right=150, far=150)
    assert resistance(small, edges=flush) == pytest.approx(600 * math.sqrt(2) * per_mm())
    assert case(small, edges=flush) == "(c)(ii)"


def test_the_corner_line_takes_mean_values_and_is_the_shortest():
    edges, length = Box(left=-100, near=-150), (200 ** (2 / 3) + 300 ** (2 / 3)) ** 1.5
    xi = (2.5**0.25 + 3.125**0.25) / 2
    expected = 0.216 * xi * (0.75 * 30) ** (1 / 3) * 180 * length
    assert resistance(Patch(200, 300), edges=edges, y=Bars(160, 0.8)) == pytest.approx(expected)
    tangent = 2 * (200 * math.sqrt(2) + 150)
    pile = Patch(300, 300, circular=True)
    assert resistance(pile, edges=Box(left=-200, near=-200)) == pytest.approx(tangent * per_mm())


def test_a_narrow_strip_fails_across_its_width():
    assert resistance(edges=Box(near=-400, far=400)) == pytest.approx(0.8 * 1600 * per_mm())


@pytest.mark.parametrize(("clear", "enhancement"), [(300, 1), (150, 2), (100, 3), (0, 3)])
def test_a_support_stops_the_perimeter_and_enhances_it(clear, enhancement):
    length = 1000 + 1000 * enhancement + 2 * (700 + clear)
    assert resistance(supports=Box(right=200 + clear)) == pytest.approx(length * per_mm())


@pytest.mark.parametrize(
    ("area", "expected"),
    [
        (399, 4000 * per_mm()),  # 399 × 400 N is under 0.2 × 4,000 × 200 N
        (401, 4000 * per_mm() + 401 * 400),
        (1500, 1.4 * 4000 * per_mm() + 0.3 * 1500 * 400),
        (5000, 2 * 4000 * per_mm()),
    ],
)
def test_each_line_of_equation_6_11b(area, expected):
    steel = PunchingSteel(460, 1.15, density=area / (1000**2 - 400**2), spacing=100)
    assert resistance(steel=steel) == pytest.approx(min(expected, 0.36 * 0.58 * 20 * 200 * 1600))


def test_twice_the_concrete_component_is_the_most():
    steel = PunchingSteel(460, 1.15, density=0.01, spacing=100)
    assert resistance(steel=steel, x=Bars(200, 0.5), y=Bars(200, 0.5)) == pytest.approx(
        8000 * per_mm(rho=0.25)
    )


def test_the_perimeter_beyond_the_reinforcement_can_govern():
    # Rings at 100 and 250 mm. From 300 to 600 mm there are none, and u = 4 × 1,600 mm.
    found = punching_resistance(SILENT, replace(SLAB, steel=rings((100, 2500), (250, 2500))), COLUMN)
    assert (float(found.resistance), found.perimeter.number) == (pytest.approx(6400 * per_mm()), 2)


@pytest.mark.parametrize(
    ("changes", "force"),
    [
        ({"steel": rings((250, 500)), "depth": 201}, 500 * 400),
        ({"steel": rings((250, 500)), "depth": 200}, 0),
        ({"steel": rings((250, 1000), angle=30)}, 500 * 400),
        ({"steel": rings((250, 1000), angle=29)}, 0),
        ({"steel": rings((250, 500), strength=600)}, 500 * 500 / 1.15),
        ({"steel": rings((250, 500), unanchored="it is loose")}, 0),
        ({"steel": rings((301, 500))}, 0),
        ({"steel": PunchingSteel(460, 1.15, density=0.01, spacing=301)}, 0),
    ],
)
def test_when_shear_reinforcement_is_effective(changes, force):
    assert resistance(**changes) == pytest.approx(4000 * per_mm() + force)


def test_an_opening_shades_the_perimeter_within_6d():
    # Its near corners are (700, ±100), which project to ±100 × 500 / 700 on the perimeter.
    assert resistance(openings=(Patch(200, 200, 800),)) == pytest.approx((4000 - 1000 / 7) * per_mm())
    assert resistance(openings=(Patch(200, 200, 1499),)) < resistance()
    assert resistance(openings=(Patch(200, 200, 1500),)) == resistance()
    behind = Patch(200, 200, -1000, circular=True)
    lost = 2 * 500 * math.tan(math.asin(0.1))
    assert resistance(openings=(behind, behind)) == pytest.approx((4000 - lost) * per_mm())


def test_one_small_opening_beside_the_load_is_ignored():
    assert resistance(openings=(Patch(98, 98, 249),)) == resistance()
    assert resistance(openings=(Patch(100, 98, 250),)) < resistance()
    assert resistance(openings=(Patch(98, 98, 249), Patch(98, 98, -249))) < resistance()
    thin = {"depth": 190, "x": Bars(150, 2), "y": Bars(150, 2)}
    assert resistance(openings=(Patch(98, 98, 249),), **thin) < resistance(**thin)


def test_loads_are_taken_singly_and_in_combination():
    row = [Patch(300, 300, x) for x in (0, 500, 1000)]
    assert sorted(groups(row)) == [(0,), (0, 1), (0, 1, 2), (1,), (1, 2), (2,)]
    assert resistance(Patch.around(row[:2])) == pytest.approx(2 * (1400 + 900) * per_mm())


def test_the_working_names_its_clauses():
    sheet = Sheet()
    punching_resistance(sheet, replace(SLAB, steel=rings((250, 500)), supports=Box(right=480)), COLUMN)
    assert {"Eq 6.5", "Table 6.11 (a)", "6.11.6", "Eq 6.11a", "Eq 6.11b"} <= {
        each.clause for each in sheet.steps
    }


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(0, 2000), st.floats(0, 2000), st.floats(400, 1500), st.floats(-1500, 1500))
def test_edges_and_openings_never_help_and_the_axes_are_alike(left, near, x, y):
    plain = resistance(edges=Box(left=-200 - left))
    found = resistance(edges=Box(left=-200 - left, near=-200 - near), openings=(Patch(200, 300, x, y),))
    turned = resistance(edges=Box(left=-200 - near, near=-200 - left), openings=(Patch(300, 200, y, x),))
    assert found <= plain * (1 + 1e-9) <= resistance() * (1 + 1e-8)
    assert found == pytest.approx(turned)


def test_lightweight_concrete_lowers_both_limits():
    light = replace(C30, lightweight=True)
    assert resistance(concrete=light) == pytest.approx(0.9 * 4000 * per_mm())
    assert resistance(Patch(50, 50), concrete=light) == pytest.approx(0.8 * 167_040)
