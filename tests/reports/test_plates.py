"""Plates and plastic ratings in the report. Expected figures are those of the input, or of the engine's result."""

import re
from collections import Counter

import pytest

from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating import rate
from reports import drawings
from reports.figures import factor
from reports.pdf import render_report
from reports.verification import verify
from tests.reports.samples import html_of, pages_of, rated, words_of
from tests.reports.test_whole_decks import shapes
from tests.support.plates import by_outline, by_spans

STRONG = {"from_m": 0, "to_m": 5, "section": "strong"}


def case_of(data):
    model = bridge_from_data(data)
    return model, default_loading(), rate(model, default_loading())


def assert_whole(html):
    """Every link leads somewhere, and no anchor or drawing is there twice."""
    ids = Counter(re.findall(r' id="([^"]+)"', html))
    assert set(re.findall(r'href="#([^"]+)"', html)) <= ids.keys() and max(ids.values()) == 1
    assert max(Counter(re.findall(r"<figure>(<svg.*?</svg>)<figcaption", html)).values()) == 1


def test_the_plan_is_to_scale_and_keeps_names_as_text():
    data = by_outline(point_supports=[{"at_m": [3, 2], "size_mm": 300}])
    record = {"type": "local_corrosion", "bars": "edge-main", "section_loss_pct": 10, "members": [2]}
    data["deterioration"] = [record | {"label": "<b>", "from_m": 2, "to_m": 3}]
    svg = drawings.plan_svg(bridge_from_data(data))

    def size(points):
        return [max(each) - min(each) for each in zip(*points, strict=True)]

    (length, width), defect = (
        size(*shapes(svg, fill="#f6f7f8")),
        size(*shapes(svg, **{"fill-opacity": "0.3"})),
    )
    assert length / width == pytest.approx(6.5 / 5, rel=1e-3)
    # 1 m of the near edge beam, which is 0.5 m wide.
    assert defect == pytest.approx([width / 5, width / 10], abs=0.2)
    assert all(each in svg for each in (">S3<", ">Zone 3<", "&lt;b&gt;")) and "<b>" not in svg


def test_a_plate_by_its_spans_is_not_called_a_grillage():
    html = html_of(case_of(by_spans()))
    words = words_of(html)
    assert "Elastic plate" in words and "Elastic grillage" not in words and "divisions" not in words
    assert "principal moments under that traffic" in words and "Plastic analysis" not in words
    assert_whole(html)


@pytest.mark.slow
def test_the_demonstration_fails_elastically_and_passes_plastically():
    case = rated("plastic-slab")
    result, pdf = case[2], render_report(*case)
    normal, first = result.plastic.cases["normal_traffic"], " ".join(pages_of(pdf)[0].split())
    assert normal.elastic < 1 < normal.bending and result.rating == "normal_traffic"
    assert (
        f"elastic factor is {factor(normal.elastic)}, and the factor taken is {factor(normal.bending)}"
        in first
    )
    assert "grillage" not in " ".join(pages_of(pdf)).lower()
    assert verify(pdf).agrees


@pytest.mark.slow
@pytest.mark.parametrize("among_others", [False, True])
def test_a_collapse_that_governs_is_drawn_and_worked_once(among_others):
    data = by_outline()
    data["sections"]["strong"] = data["sections"]["main"] | {
        "bars": [dict(e, name=e["name"] + "-2") for e in data["sections"]["main"]["bars"]]
    }
    data["sections"]["main"]["bars"][1]["diameter_mm"] = 16
    if among_others:
        data["other_decks"] = [{"name": "Widening", "deck": by_spans()["deck"] | {"regions": [STRONG]}}]
    case = case_of(data)
    assert case[2].levels[case[2].deciding_level].check.startswith("Plastic collapse")
    html = html_of(case)
    # Once for the level that fails, and once for the level that is achieved.
    assert case[2].rating in case[2].levels and words_of(html).count("Work in the yield lines") == 2
    assert_whole(html)
