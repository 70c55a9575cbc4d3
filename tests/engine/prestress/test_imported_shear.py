"""Prestressed members with imported effects, against the clauses as a section check applies them."""

import pytest

from engine.bridge import bridge_from_data
from engine.rating import check_sections
from tests.engine.bridges import case, rated


def test_with_no_moment_the_section_is_uncracked():
    """Equations 8.22b and 8.26 give 2,495 kN, so the factor is (2,495 − 1,400) / 1,000."""
    level = rated(case("faults/prestressed-shear-low-moment")).levels["normal_traffic"]
    assert (level.capacity_factor, level.clause) == (1.095, "Eq 8.22b")


@pytest.mark.parametrize("moments", [(200, 300), (900, 900), (300, 1900), (1900, 300)])
def test_the_factor_is_where_the_clause_is_reached(moments):
    data = case("faults/prestressed-shear-low-moment")
    standing, moving = data["deck"]["effects"]
    standing |= {"v_kn": 700, "m_knm": moments[0]}
    moving["m_knm"] = moments[1]
    # A lighter row with another ratio of moment to shear must not take its place.
    data["deck"]["effects"].append(moving | {"v_kn": 500, "m_knm": 0})
    level = rated(data).levels["normal_traffic"]
    assert level.effect == "shear"
    data["checks"] = [
        {
            "name": name,
            "section": "legs-810",
            "shear_kn": 700 + 1000 * k,
            "moment_knm": moments[0] + moments[1] * k,
        }
        for name, k in (("at", level.capacity_factor), ("beyond", 1.01 * level.capacity_factor))
    ]
    found = check_sections(bridge_from_data(data)).checks
    assert (found["at"].shear_verdict, found["beyond"].shear_verdict) == ("pass", "fail")


def test_a_prestressed_moment_cites_8_17():
    data = case("faults/prestressed-shear-low-moment")
    for row in data["deck"]["effects"]:
        row |= {"v_kn": 0, "m_knm": 1000}
    level = rated(data).levels["normal_traffic"]
    assert (level.effect, level.clause) == ("moment", "8.17")
