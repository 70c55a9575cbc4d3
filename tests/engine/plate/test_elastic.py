"""Plates against closed forms, published benchmarks and statics."""

import math
from pathlib import Path

import numpy as np
import pytest
import yaml

from tests.engine.plate.slabs import deck_of, section, slab

THIN = section(200, (12, 150), (12, 150), 30)


def under_unit_load(data, x, y):
    return deck_of(data).analysed(x, y, None).loads["unit"]


def principal(found):
    return (found.mx_knm_m + found.my_knm_m) / 2 + math.hypot(
        (found.mx_knm_m - found.my_knm_m) / 2, found.mxy_knm_m
    )


@pytest.mark.parametrize(
    ("skew", "sides", "coefficient"),
    [(0, range(4), 0.0479), (60, range(4), 0.0191), (30, (3, 1), 0.0962)],
    ids=["Navier", "Morley", "two free edges"],
)
def test_the_moment_at_the_centre_of_a_rhombus(skew, sides, coefficient):
    side = 8
    width = side * math.cos(math.radians(skew))
    data = slab(side, width, skew, main=THIN, sides=sides, support={"held_down": True}, poisson=0.3)
    found = under_unit_load(data, (side + side * math.sin(math.radians(skew))) / 2, width / 2)
    assert principal(found) == pytest.approx(coefficient * side**2, rel=0.03)
    assert found.reaction_kn == pytest.approx(side * width, rel=1e-4)


@pytest.mark.parametrize(
    ("clamped", "x", "moment"), [(False, 3, 36 / 8), (True, 3, 36 / 24), (True, 0, -36 / 12)]
)
def test_with_no_poissons_ratio_a_slab_bends_as_a_beam(clamped, x, moment):
    found = under_unit_load(slab(support={"clamped": clamped}, poisson=0), x, 2)
    assert (found.mx_knm_m, found.my_knm_m) == pytest.approx((moment, 0), rel=0.03, abs=0.02)


def test_two_spans_hog_over_their_middle_wall_unless_it_has_a_joint():
    data, wall = slab(10, 4, poisson=0), {"from_m": [5, 0], "to_m": [5, 4]}
    data["deck"]["line_supports"].append(wall)
    assert under_unit_load(data, 5, 2).mx_knm_m == pytest.approx(-25 / 8, rel=0.03)
    data["deck"]["joints"] = [wall]
    assert under_unit_load(data, 2.5, 2).mx_knm_m == pytest.approx(25 / 8, rel=0.02)


def test_springs_share_a_load_as_a_beam_on_springs_does():
    # Two spans of 5 m. With a middle spring of k, its reaction is (5 w L⁴ / 384 EI) / (L³ / 48 EI + 1 / k), L = 10.
    data = slab(10, 4, poisson=0)
    data["deck"]["line_supports"].append({"from_m": [5, 0], "to_m": [5, 4], "stiffness_kn_mm_m": 10})
    deck = deck_of(data)
    rigidity = deck.layout.cells[0].rigidity(0)
    middle = 5e4 / 384 / rigidity / (1e3 / 48 / rigidity + 1e-4)
    assert deck.analysed(5, 2, None).loads["unit"].mx_knm_m == pytest.approx(12.5 - 2.5 * middle, rel=0.03)


def test_corners_that_are_not_held_down_lift_and_raise_the_sagging_moment():
    held, free = (
        under_unit_load(slab(6, 6, main=THIN, sides=range(4), support={"held_down": each}), 3, 3)
        for each in (True, False)
    )
    assert 1.03 < free.mx_knm_m / held.mx_knm_m < 1.2
    assert free.reaction_kn == pytest.approx(36)


@pytest.mark.parametrize("skew", [-40, 40])
def test_the_shear_across_a_cut_and_the_twist_in_both_edge_zones_balance_the_load(skew):
    """Equation 6.13 must add the twisting moment in the sense in which it carries load."""
    deck = deck_of(slab(14, 3, skew, main=THIN, support={"held_down": True}, poisson=0))
    shift, x = 3 * math.tan(math.radians(skew)), 4.5
    across = np.linspace(0, 3, 13)
    cut = [deck.analysed(x, y, None).loads["unit"] for y in across.tolist()]
    # By antisymmetry each wall carries half of the load.
    statics = 21 - 3 * (x - shift / 2)
    flexural = np.trapezoid([each.vx_kn_m for each in cut], across)
    edges = [each for each in deck.analysis.sites.every if getattr(each, "edge_width", 0)]
    twists = []
    for y in (0, 3):
        site = min(edges, key=lambda each: math.dist(each.origin, (x, y)))
        along = math.cos(math.radians(site.angle))
        surfaces = deck.analysis.surfaces([site.effects[1]])
        whole = along * surfaces.permanent[1, 0] / 1.02
        twists.append(
            (whole - deck.analysed(*site.window.centre, None).loads["unit"].vx_kn_m) * site.edge_width
        )
    assert abs(twists[0]) > 1
    assert flexural + sum(twists) == pytest.approx(statics, abs=0.1 * abs(twists[0]) + 0.03 * statics)


def test_a_slab_at_55_degrees_agrees_with_scikit_fem():
    data = yaml.safe_load((Path(__file__).parents[2] / "cases/plate-skew.yaml").read_text())
    found = deck_of(data).analysed(11, 3.5, None).loads["surfacing"]
    assert (principal(found), found.reaction_kn) == pytest.approx((16.2, 193.2), rel=0.01)
