"""What a report prints of a section's torsion, shear planes and precast units."""

from engine.bridge import bridge_from_data
from reports.beam_words import beam_rows
from reports.drawings.cross_section import cross_section_svg
from tests.engine.decks import fixture


def test_closed_links_and_shear_planes_are_listed():
    assert list(beam_rows(bridge_from_data(fixture("twisted-beams")).sections["beam"])) == [
        ["Torsion", "Closed links 310 × 810, corner bars Ø25", "", "", "Round top, bottom"],
        ["flange", "In the top flange, 200 across", "", "", "Shear plane, monolithic"],
        ["", "2 of Ø16 at 150", "", "high-yield", "Across it; 100% anchored"],
    ]


def test_an_infill_deck_shows_each_precast_unit():
    data = fixture("skew-slab")
    data["deck"]["form"], section = "infill", data["sections"][data["deck"]["regions"][0]["section"]]
    plain = cross_section_svg(bridge_from_data(data))
    section["in_situ"] = {
        "concrete": section["concrete"],
        "precast": {"type": "rectangle", "width_mm": 900, "depth_mm": 200},
    }
    bridge = bridge_from_data(data)
    start, end = bridge.deck.body()
    assert cross_section_svg(bridge).count("<path") - plain.count("<path") == int(end - start + 0.05)
