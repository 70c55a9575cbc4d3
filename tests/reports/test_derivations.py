"""What a checker looks for in three ordinary reports. Expected figures are model-calculated from the files."""

import functools
import re
from pathlib import Path

import pytest

from engine.bridge import bridge_from_data, read_bridge
from engine.loading import default_loading
from engine.rating import rate
from reports.context import ReportContext
from reports.pdf import render_report
from tests.engine.bridges import bar, fixture, links, rated, rectangle
from tests.reports import samples

TYPICAL = Path(__file__).parents[1] / "cases" / "typical"
CONCRETE = 2400 * 9.80665 / 1e3


@functools.cache
def case(name):
    bridge = read_bridge((TYPICAL / f"{name}.yaml").read_bytes())
    return bridge, default_loading(), rate(bridge)


def words(name, **context):
    return samples.words_of(samples.html_of(case(name), ReportContext(**context)))


def values(result, key, symbol):
    return [each.value for each in result.calculations[key].steps if each.symbol == symbol]


def test_the_slab_has_the_working_of_its_shear_and_of_its_own_weight():
    result = case("slab-1934-strip")[2]
    (shear,) = result.further_checks
    assert (shear.effect, shear.title, shear.verdict) == ("shear", "18 t", "fail")
    assert values(result, shear.working[-2], "V_u")[-1] == pytest.approx(1e3 * shear.resistance, rel=1e-4)
    assert values(result, "weights", "w") == pytest.approx([CONCRETE * 0.33])
    assert "Depth factor" in words("slab-1934-strip")


def test_the_slab_says_each_thing_once():
    text = words("slab-1934-strip")
    assert [text.count(each) for each in ("Bond strength", "Strain at the top of the parabola")] == [1, 1]
    assert not [each for each in ("Slab of conc", "not entered", "Part Force, kN Sum") if each in text]


def test_the_conclusion_says_what_else_fails_and_by_how_much():
    # Bending: 70.6 + 138.0 against 151.7 kNm. Shear: 33.9 + 98.0 against 101.0 kN.
    text = words("slab-1934-strip", required_level="18t")
    assert (
        "18 t Sagging moment Span 1 0.58 38% more Shear within 3d of a support Span 1 0.68 31% more" in text
    )
    assert "Factor, 18 t Factor, 7.5 t Passes" in text


def test_the_pier_shows_its_braking_force_times_its_height():
    text = words("leaf-pier")
    assert re.search(r"Moment about y, at the foot.{0,60}V h.{0,60}× 5800", text)
    assert "100.0 %" not in text


@pytest.mark.slow
def test_the_m_beams_are_derived_and_are_seen_to_carry_forty_tonnes():
    result, text = case("m-beam")[2], words("m-beam")
    worked = {(each.member[:4], each.effect) for each in result.further_checks}
    assert {("Beam", "moment"), ("Beam", "shear"), ("Deck", "shear")} <= worked
    assert len(re.findall(r"Beam \d+ Sagging moment [^A-Z]*kNm [^A-Z]*Pass [^A-Z]*Pass 40/44 t", text)) == 11
    # The slab is 160 mm thick, and 354,950 mm² of each beam lies under it.
    assert values(result, "weights", "w") == pytest.approx([CONCRETE * 0.16, CONCRETE * 0.35495])


def beam(spans, **keys):
    data = fixture("mill-lane") | keys
    bars = [bar(740, 2000, steel="mild-steel"), bar(60, 1500, "top", "mild-steel")]
    steel = {"bars": bars, "links": links(12, 100, steel="mild-steel")}
    data["sections"]["strip"] |= {"member": "beam", "shape": rectangle(400, 800), **steel}
    data["deck"] |= {"spans_m": spans, "regions": [{"section": "strip"}]}
    return data


@pytest.mark.parametrize(
    ("steel", "start", "doubted"),
    [("links", 0.5, True), ("links", 2.1, True), ("links", 2.4, False), ("main", 0.5, False)],
)
def test_corroded_links_within_three_depths_of_a_support_are_a_doubt(steel, start, doubted):
    loss = {
        "type": "local_corrosion",
        "bars": steel,
        "from_m": start,
        "to_m": start + 1,
        "section_loss_pct": 20,
    }
    assert (
        "corroded-links" in [each.key for each in rated(beam([8], deterioration=[loss])).doubts]
    ) == doubted


def test_a_span_that_fails_in_sagging_and_in_hogging_lists_and_works_both():
    result = rated(beam([10, 10]))
    failing = {each.check for each in result.levels["normal_traffic"].members if each.verdict == "fail"}
    worked = {result.levels[result.deciding_level].check, *(each.check for each in result.further_checks)}
    assert {"Sagging moment", "Hogging moment"} <= failing <= worked


def test_the_resistance_needed_is_that_of_the_span_that_lacks_most():
    data = beam([4, 15])
    weak = data["sections"]["strip"] | {"bars": [bar(740, 650, steel="mild-steel")]}
    data["sections"] |= {"weak": weak}
    data["sections"]["strip"]["bars"][0]["area_mm2"] = 5000
    data["deck"] |= {
        "joints_at_supports": [2],
        "regions": [{"section": "weak", "to_m": 4}, {"section": "strip"}],
    }
    result = rated(data)
    short, long = (each.result.levels["normal_traffic"].members[0] for each in result.decks)
    assert long.capacity_factor < short.capacity_factor < 1 and short.adequacy < long.adequacy
    text = samples.words_of(samples.html_of((bridge_from_data(data), default_loading(), result)))
    needed = re.search(r"40/44 t\) Sagging moment Span 1, and 1 more [\d.]+ (\d+)% more", text)
    assert int(needed[1]) == pytest.approx(100 * short.demand / short.resistance - 100, abs=1.3)


def test_a_box_derives_its_earth_pressure():
    box, _, result = samples.rated("box-culvert")
    cover, roof = box.deck.cover, box.sections[box.deck.roof.section].shape.depth_mm
    fill = cover.fill_unit_weight_kn_m3 or 2200 * 9.80665 / 1e3
    surfacing = cover.surfacing_unit_weight_kn_m3 or 2300 * 9.80665 / 1e3
    top = (surfacing * cover.surfacing_mm + fill * (cover.fill_mm + roof / 2)) / 1e3
    assert values(result, "weights", "sigma_v") == pytest.approx([top, top + fill * box.deck.height_m])


@pytest.mark.slow
def test_each_reference_back_names_the_page_on_which_its_working_starts():
    pages = [re.sub(r"\s", "", each) for each in samples.pages_of(render_report(*case("slab-1934-strip")))]
    references = [
        found for page in pages for found in re.findall(r"Asworkedfrompage(\d+):[^=]+=([\d.]+)", page)
    ]
    assert len(references) > 3
    assert not [(number, figure) for number, figure in references if figure not in pages[int(number) - 1]]
