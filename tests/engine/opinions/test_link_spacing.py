"""Links that are too far apart for a companion code, against workings by steps."""

import math

import pytest

from engine.bridge import bridge_from_data
from engine.opinions.checks import compare_checks
from tests.engine.bridges import bar, case, links, rectangle, section_file


def opinion(data, code):
    (check,) = compare_checks(bridge_from_data(data), [code]).checks.values()
    return check.comparisons[code]


def cracked(depth_factor):
    """Equation 12.6 in kN. M_0 V / M is 247.9 kN, from 0.8 of the prestress at the soffit."""
    v_c = 0.79 / 1.25 * (100 * 2200 / (160 * 1250)) ** (1 / 3) * depth_factor * 2 ** (1 / 3)
    return (1 - 0.55 * 1000 / 1770) * v_c * 160 * 1250 / 1e3 + 247.9


@pytest.mark.parametrize(
    ("spacing", "expected"),
    [
        # Over four times the web: no links, so v_c loses its least depth factor of 1 as well.
        (700, cracked((400 / 1250) ** 0.25)),
        # Over half of d: V is held to 1.8 V_c.
        (630, 1.8 * cracked(1)),
        (620, cracked(1) + 2 * math.pi * 100 * 460 / 1.15 * 1250 / 620 / 1e3),
    ],
)
def test_hong_kong_12_3_8_10(spacing, expected):
    data = case("faults/hk-spacing")
    data["sections"]["x"]["links"]["spacing_mm"] = spacing
    assert opinion(data, "hk2013").shear_resistance_kn == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("code", "member", "depth", "limit"),
    [
        ("ec2", "beam", 540, 405),
        ("ec2", "beam", 940, 600),
        ("ec2", "slab", 340, 510),
        ("mc90", "slab", 340, 510),
    ],
)
def test_legs_too_far_apart_across_the_member(code, member, depth, limit):
    def refused(across):
        steel = links(16, 150, 3, leg_spacing_mm=across)
        data = section_file(rectangle(1300, depth + 60), [bar(depth, 5000)], member=member, links=steel)
        return any("spacing across" in each for each in opinion(data, code).shear_notes)

    assert (refused(limit), refused(limit + 5)) == (False, True)
