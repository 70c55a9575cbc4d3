"""Grillages, imported effects, special vehicles and model 2. Expected figures are those of the input."""

import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from engine.bridge import bridge_data, bridge_from_data, read_bridge
from engine.loading import default_loading
from engine.rating import rate
from engine.results.pictures import InfluenceSurface
from engine.results.traffic import PlacedAxle, PlacedVehicle, Traffic
from reports import drawings
from reports.context import Aip, ApprovalItem, CheckItem, ReportContext
from reports.document import aip_html
from reports.drawings.canvas import INK
from reports.drawings.plan import DeckPlan
from reports.drawings.plan_results import ADVERSE, BANDS
from reports.figures import factor
from reports.subject import Subject
from tests.engine.decks import beams, slab
from tests.reports.samples import approved, bridge, html_of, rated, words_of

PORTAL = Path(__file__).parents[1] / "cases" / "imported" / "portal-frame.yaml"
TRAFFIC = {"special_vehicles": ["SV80"], "model_2": True}


def case_of(model):
    return model, default_loading(), rate(model, default_loading())


@pytest.fixture(scope="module")
def deck():
    return case_of(bridge_from_data(beams(members=3, skew_deg=20, divisions=4) | {"traffic": TRAFFIC}))


@pytest.fixture(scope="module")
def portal():
    return case_of(read_bridge(PORTAL.read_bytes()))


def shapes(svg, **wanted):
    """The points of each path with these attributes."""
    return [
        [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+) ([-\d.]+)", each.get("d"))]
        for each in ElementTree.fromstring(svg)
        if each.get("d") and all(each.get(key) == value for key, value in wanted.items())
    ]


def test_a_plan_has_the_skew_and_proportions_of_the_deck():
    svg = drawings.plan_svg(bridge_from_data(slab(spans=(8,), width=6, skew_deg=45)))
    near_left, near_right, _, far_left = shapes(svg, stroke=INK, fill="none")[0]
    height = near_left[1] - far_left[1]
    assert far_left[0] - near_left[0] == pytest.approx(height, abs=0.2)
    assert (near_right[0] - near_left[0]) / height == pytest.approx(8 / 6, rel=0.002)


def test_a_cross_section_is_dimensioned_from_the_file():
    words = re.findall(r">([^<]+)</text>", drawings.cross_section_svg(bridge("beam-and-slab")))
    assert {"Carriageway", "Footway", "7.3", "0.68", "10", "1.1", "Beam 7"} <= set(words)
    assert words.count("1.44") == 6


def test_only_failing_pieces_are_crossed(deck):
    model, _, result = deck
    factors = (0.999, 0, *[1.0] * (len(result.plan.segments) - 2))
    level = result.levels["3t"].model_copy(update={"plan_factors": factors})
    svg = drawings.capacity_plan_svg(model, result, level)
    assert sum(map(len, shapes(svg, stroke=BANDS[0][2]))) == 2 * 2
    assert len(shapes(svg, stroke=INK, **{"stroke-width": "1.2"})[0]) == 2 * 4


def test_contours_and_wheels_stand_where_they_belong(deck):
    model, _, result = deck
    # Ordinates rise evenly from 0 to 6 along 10 m, so the contour of 3 lies at 5 m.
    surface = InfluenceSurface(
        title="T", unit="", along_m=(0, 10), across_m=(0, 4.8), ordinates=((0, 6),) * 2
    )
    axles = (PlacedAxle(at_m=4, load_kn=100),)
    lorry = PlacedVehicle(name="A", heading="left", axles=axles, overhang_m=1, across_m=2, wheels_m=(-1, 1))
    traffic = Traffic(kind="single", description="<b>", vehicles=(lorry,))
    level = result.levels["3t"].model_copy(update={"surface": surface, "traffic": traffic})
    svg, plan = drawings.surface_svg(model, level), DeckPlan(model.deck)
    assert min(shapes(svg, fill=ADVERSE[3])[0]) == pytest.approx(plan.true(5, 0), abs=0.1)
    for wheel, y in zip(shapes(svg, fill=INK, stroke=INK), (1, 3), strict=True):
        centre = [sum(each) / 4 for each in zip(*wheel, strict=True)]
        assert centre == pytest.approx(plan.true(4 + 2 * 0.36397, y), abs=0.2)  # tan 20°


def test_imported_effects_have_no_drawings_of_a_deck(portal):
    model, _, result = portal
    level = result.levels["18t"]
    assert drawings.plan_svg(model) == drawings.cross_section_svg(model) == ""
    assert drawings.capacity_plan_svg(model, result, level) == ""
    for name in ("elevation", "moment", "shear", "influence", "surface"):
        assert getattr(drawings, f"{name}_svg")(model, level) == ""


def test_a_grillage_is_described_drawn_and_worked(deck):
    html, result = html_of(deck), deck[2]
    words, special = words_of(html), result.special_vehicles["SV80"]
    for expected in ("Skew 20°", "3 beams at 1.6 m", "rigid under every beam", "Support 2, beam 3"):
        assert expected in words
    for expected in ("Capacity factors in plan", "Influence surface for", "Lane load, L 0 to 20 m"):
        assert expected in words
    first_page = words_of(html.partition('class="contents"')[0])
    assert f"SV80: {factor(special.reserve_factor)}" in first_page
    assert f"K = {factor(result.model_2.k)}" in first_page
    assert len(re.findall(r"(Normal|Low) speed, (with traffic|alone)", words)) == 4
    for check in (special.cases[special.governing], result.model_2.governing):
        assert f'id="calculation-{list(result.calculations).index(check.working[-1])}"' in html
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r'id="([^"]+)"', html))
    assert "SV100" not in words


def test_a_line_beam_reports_special_vehicles_model_2_and_redistribution():
    data = bridge_data(bridge("three-span-tee"))
    data["traffic"] = {"hb_units": 30, "model_2": True}
    data["deck"]["redistribute"] = True
    case = case_of(bridge_from_data(data))
    html = html_of(case)
    for expected in ("Special vehicles and model 2", "HB, each of 30 units", "Support 4, at", "K = "):
        assert expected in words_of(html)
    assert f'id="calculation-{list(case[2].calculations).index("redistribution")}"' in html


def test_imported_effects_state_their_source_and_leave_out_the_diagrams(portal):
    html = html_of(portal)
    for page in (html, aip_html(Subject(*portal[:2], ReportContext()))):
        for expected in (portal[0].deck.source, "Positive N Compression", "West wall", "40 t midspan"):
            assert expected in words_of(page)
        assert "Vehicles of assessment live loading" not in page
    assert 'id="analysis"' not in html
    assert all("<svg" in each for each in re.findall(r"<figure.*?</figure>", html, re.DOTALL))


def test_a_certificate_lists_departures_from_the_aip():
    case = rated("mill-lane-corroded", confirmed=True)
    items = (
        ApprovalItem(key="aip:factor", title="Condition factor", text="The AIP agreed: 0.9."),
        ApprovalItem(title="Agreed cores", agreed_in_aip=True),
    )
    words = words_of(html_of(case, replace(approved(case[2]), approval_items=items)))
    listed = re.findall(r"Agreed on 12 January 2026 Departures (.*?) Assessed capacity", words)
    assert len(listed) == 2
    for each in listed:
        assert "Cores are fewer" in each and "Condition factor. The AIP agreed: 0.9." in each
        assert "Agreed cores" not in each


def test_an_aip_proposes_its_own_methods_and_not_the_models(deck):
    words = words_of(aip_html(Subject(*deck[:2], ReportContext(aip=Aip(methods=("Line beam",))))))
    proposal = words.partition("The structure")[0]
    assert "Methods Line beam" in proposal
    assert "grillage" not in proposal and "Strain compatibility" not in proposal
    assert "Skew 20°" in words


def test_a_lower_check_is_a_warning_and_no_departure():
    case = rated("mill-lane-corroded", confirmed=True)
    lower = CheckItem(title="An independent model gives less", text="The <b>model</b> gives: 3 t.")
    context = replace(approved(case[2]), approval_items=(), check_items=(lower,))
    html = html_of(case, context)
    words = words_of(html)
    first_page = words_of(re.search(r'<section class="summary">.*?</section>', html, re.DOTALL)[0])
    assert re.search(r"Warnings An independent model gives less\. The \S+ gives: 3\st\.", first_page)
    assert len(re.findall(r"From the check The \S+ gives: 3\st\.", words)) == 2
    assert "<b>model</b>" not in html
    departures = re.findall(r"Agreed on 12 January 2026 Departures (.*?) Assessed capacity", words)
    assert ["independent" in each for each in departures] == [False, False]


def test_a_plan_tells_a_wall_from_separate_bearings():
    def keys(**deck):
        svg = drawings.plan_svg(bridge_from_data(slab(**deck)))
        return "Line support" in svg, "Rigid bearing" in svg

    apart = [{"support": each, "members": [1, 5]} for each in (1, 2)]
    assert keys() == (True, False)
    assert keys(bearings=apart[:1]) == (True, True)
    assert keys(bearings=apart) == (False, True)
