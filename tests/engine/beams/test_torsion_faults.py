"""Steel that must not count in torsion, against workings by steps."""

import math

import pytest

from engine.bridge import bridge_from_data
from engine.rating import check_sections
from tests.engine.bridges import case, rated

#: Equation 5.24 for 900 by 1200 at 52 MPa, in kNm.
CONCRETE_ALONE = 900**2 / 2 * (1200 - 900 / 3) * 0.082 * math.sqrt(52 / 1.5) / 1e6


def checks(data):
    return check_sections(bridge_from_data(data)).checks


def test_links_that_a_prestressed_section_needs_for_shear_are_not_used_again():
    """The links carry under 700 kN, so a shear of 2,400 kN leaves none, however far apart their legs are."""
    for each in checks(case("faults/torsion-links-twice")).values():
        assert (each.torsion_resistance_knm, each.torsion_verdict) == (pytest.approx(CONCRETE_ALONE), "fail")


def test_nor_in_a_rating():
    level = rated(case("faults/torsion-links-twice-rating")).levels["normal_traffic"]
    assert level.effect == "torsion"
    assert level.capacity_factor == pytest.approx((CONCRETE_ALONE - 100) / 300, abs=1e-3)


def test_prestress_takes_its_factor_in_equation_8_32():
    found = checks(case("faults/torsion-prestress-factor"))["a"]
    chord = 4 * math.pi * 25**2 / 4 * 410 / 1.15 + 1200 * (0.87 * 950 + 460 / 1.15)
    leg = math.pi * 12**2 / 4 / 150 * 410 / 1.15
    expected = 2 * 0.8 * 810 * 1110 * math.sqrt(2 * chord / (2 * (810 + 1110)) * leg) / 1e6
    assert (found.torsion_resistance_knm, found.torsion_verdict) == (pytest.approx(expected), "fail")
    assert "torsion-prestressed" in {each.key for each in found.notices}


def test_a_link_round_one_web_does_not_close_a_box():
    found = checks(case("faults/box-link"))
    concrete = 2 * 200 * 1650 * 1200 * 0.082 * math.sqrt(40 / 1.5) / 1e6
    for name in ("link-round-one-web", "link-round-one-web, eurocode", "no-closed-link"):
        assert found[name].torsion_resistance_knm == pytest.approx(concrete)
        assert "torsion-unreinforced" in {each.key for each in found[name].notices}
    assert found["link-round-the-box"].torsion_verdict == "pass"


@pytest.mark.parametrize(
    ("width", "height", "counts"),
    [(1650, 1200, True), (1640, 1300, False), (1900, 1190, False), (1900, 120, False)],
)
def test_a_link_must_enclose_the_middle_of_the_walls(width, height, counts):
    data = case("faults/box-link")
    link = data["sections"]["link-round-the-box"]["torsion"]["closed_links"]
    link |= {"link_width_mm": width, "link_height_mm": height}
    assert (checks(data)["link-round-the-box"].torsion_resistance_knm > 336) == counts
