"""Elements in the report. It must print what the result holds."""

import itertools
import re
from xml.etree import ElementTree

import pytest

from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating import rate
from reports import drawings
from reports.context import ReportContext
from reports.drawings.canvas import BLUE
from reports.figures import factor
from reports.pdf import render_report
from reports.verification import verify
from tests.engine.elements import (
    test_columns,
    test_foundations,
    test_others,
    test_prestressed_columns,
    test_reinforced_walls,
)
from tests.engine.elements.support import alone, bearing, column, loads
from tests.reports.samples import html_of, words_of
from tests.reports.test_working import keyed_in, sheet, substitution
from tests.support.piers import on_a_pier, pier_alone


def case_of(model):
    return model, default_loading(), rate(model)


@pytest.fixture(scope="module")
def pier():
    return case_of(on_a_pier(special_vehicles=["SV80"], model_2=True))


@pytest.fixture(scope="module")
def every_kind():
    pushed = loads({"n_kn": 600, "mx_knm": 20}, n_kn=300, my_knm=60, vx_kn=30, vy_kn=20)
    elements = [
        test_columns.high(8, loads=pushed, loads_at="top"),
        column(moment_method="formula"),
        test_prestressed_columns.prestressed(400, biaxial_method="inclined_axis"),
        test_reinforced_walls.wall(loads=pushed),
        test_foundations.base(loads=pushed),
        test_foundations.cap(loads=pushed, method="strut_and_tie"),
        test_others.plain({"n_kn": 4000}, {"my_knm": 300, "vy_kn": 100}),
        test_others.tie(),
        bearing(loads=loads({"n_kn": 200, "my_knm": 5}, n_kn=100), splitting_prevented=True, edge_x_mm=50),
    ]
    return case_of(
        bridge_from_data(alone(*(each | {"name": f"Part {n}"} for n, each in enumerate(elements))))
    )


def test_the_first_page_names_the_element_that_governs(pier):
    level, html = pier[2].levels[pier[2].deciding_level], html_of(pier)
    first = words_of(html.partition('<section class="contents">')[0])
    assert level.element
    assert "(Eq 7.9.1) in Pier &lt;b&gt;1&lt;/b&gt;" in first
    assert f"a capacity factor of {factor(level.capacity_factor)}, which fails" in first
    assert f"The deck's own factor is {factor(level.deck.capacity_factor)}" in first
    assert "<b>1</b>:" not in html
    assert "in the deck alone" in words_of(html)


@pytest.mark.parametrize("name", ["pier", "every_kind"])
def test_every_elements_working_is_printed_once_and_every_link_leads_somewhere(name, request):
    case = request.getfixturevalue(name)
    result, html = case[2], html_of(case)
    anchors = re.findall(r' id="([^"]+)"', html)
    assert len(anchors) == len(set(anchors))
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(anchors)
    for element in result.elements:
        deciding = element.cases[element.deciding_level]
        for key in (*deciding.working, *deciding.other_working):
            assert f"calculation-{list(result.calculations).index(key)}" in anchors


def test_every_printed_line_gives_its_result_on_a_calculator(every_kind):
    steps = {
        each.model_dump_json(): each
        for working in every_kind[2].calculations.values()
        for each in working.steps
    }
    worked = [each for each in steps.values() if each.values and not each.formula.isidentifier()]
    assert len(worked) > 150
    for each in worked:
        assert keyed_in(substitution(sheet(each))) == pytest.approx(each.value, rel=1.1e-4, abs=1e-8), each


def test_the_limit_lies_on_the_interaction_curve(pier):
    (figure,) = pier[2].elements[0].cases["3t"].figures
    curve, limit = figure.marks[0].points, figure.marks[-1].points[0]
    side = sorted((n, m) for m, n in curve if m > 0)
    (n_1, m_1), (n_2, m_2) = next(pair for pair in itertools.pairwise(side) if pair[1][0] > limit[1])
    assert limit[0] == pytest.approx(m_1 + (m_2 - m_1) * (limit[1] - n_1) / (n_2 - n_1), rel=0.01)
    svg = ElementTree.fromstring(drawings.figure_svg(figure))
    assert any(each.get("stroke") == BLUE for each in svg)
    assert {"My, kNm", "N, kN", "At the limit, G + C × Q"} <= {each.text for each in svg}


def test_the_report_of_a_pier_alone_verifies():
    checked = verify(render_report(*case_of(pier_alone()), ReportContext()))
    assert (checked.faults, checked.differences, checked.rerun_rating) == ((), (), checked.report_rating)
