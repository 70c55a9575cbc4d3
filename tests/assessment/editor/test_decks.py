"""Grillages and imported effects in the editor. Expected models are the files that went in."""

import re
from pathlib import Path

import pytest

from assessment.editor import changes
from assessment.editor.editing import Editing
from assessment.editor.output import output_of
from assessment.register.services import create_from_bridge
from engine.bridge import bridge_data, bridge_from_data, read_bridge
from engine.bridge.imported import MAX_EFFECTS
from tests.support.plates import by_spans
from tests.support.small_deck import small_deck
from tests.support.world import bridge

PORTAL = Path(__file__).parents[2] / "cases" / "imported" / "portal-frame.yaml"


@pytest.fixture
def add(world):
    return lambda model: create_from_bridge(world.assessor, world.owner, model)


def data_of(structure):
    structure.refresh_from_db()
    return structure.current_revision.data


def drawn(page):
    return re.findall(r'data-key="([^"]+)"(?:(?!</figure>).)*<svg', page, re.DOTALL)


def test_a_line_beam_becomes_a_grillage(form, saved):
    before = saved()
    form.type({"deck.analysis": "grillage"}).press("refresh")
    assert form.values["deck.transverse.section"] == ""
    assert form.values["deck.permanent_loads.1.load_kn_m2"] == ""
    form.type({"deck.form": "solid_slab", "deck.width_m": "6", "deck.members": "4"})
    assert drawn(form.preview()) == ["plan", "section:strip"]
    form.type({"deck.carriageways.0.from_m": "0.5", "deck.carriageways.0.to_m": "5.5"})
    form.type({"deck.transverse.section": "strip", "deck.permanent_loads.1.load_kn_m2": "2.3"}).save()
    after = saved()
    assert (after["materials"], after["sections"]) == (before["materials"], before["sections"])
    for key in ("spans_m", "regions", "end_supports"):
        assert after["deck"][key] == before["deck"][key]
    self_weight = before["deck"]["permanent_loads"][0]
    assert after["deck"]["permanent_loads"] == [self_weight, {"type": "surfacing", "load_kn_m2": 2.3}]


def test_a_change_of_analysis_can_be_taken_back(form, saved):
    before = saved()
    for analysis in ("grillage", "imported"):
        form.type({"deck.analysis": analysis}).press("refresh")
    assert "Upload them" in form.press("save").errors["deck.effects"]
    form.type({"deck.analysis": "line_beam"}).press("refresh").save()
    assert saved() == before


def test_the_plan_survives_whatever_is_half_typed(add, open_form):
    form = open_form(add(small_deck()))
    for rows in ("diaphragms", "bearings", "footways", "other_members"):
        form.press(f"add:deck.{rows}")
    form.type({"deck.diaphragms.0.at_m": "0", "deck.diaphragms.0.section": "beam"})
    form.type({"deck.bearings.0.support": "1", "sections.0.value.shape.depth_mm": ""})
    assert "plan" in drawn(form.preview())
    good = dict(form.values)
    for key, text in {
        "beam_spacings_m": "3",
        "edge_cantilevers.near_m": "5",
        "skew_deg": "x",
        "members": "1",
        "width_m": "",
    }.items():
        form.values = good | {f"deck.{key}": text}
        assert "plan" not in drawn(form.preview()), key
    form.values = good | {"deck.bearings.0.members": "9", "deck.carriageways.0.to_m": "7"}
    assert "plan" in drawn(page := form.preview())
    assert "the deck is only 4.5 m wide" in page


def test_every_region_follows_the_span_and_vehicles_are_chosen(add, open_form):
    structure = add(bridge("beam-and-slab"))
    form = open_form(structure)
    assert drawn(form.page)[:2] == ["plan", "cross-section"]
    assert "SV150" in form.fields.options["traffic.special_vehicles.0"]
    assert "deck-slab" in form.fields.options["deck.edge_cantilevers.section"]
    form.type({"deck.spans_m.0": "16", "deck.diaphragms.1.at_m": "16"}).save()
    assert data_of(structure)["deck"]["other_members"][0]["regions"][0]["to_m"] == 16


def test_a_defect_stays_on_an_edge_beam_whose_bars_are_renamed():
    defect = {"type": "local_corrosion", "bars": "bottom", "from_m": 7, "to_m": 8, "section_loss_pct": 20}
    root = Editing.begin(bridge_data(bridge("beam-and-slab")) | {"deterioration": [defect]}).root
    changes.take(root, {"sections.1.value.bars.2.name": "edge-bottom"})
    assert output_of(root).data["deterioration"] == [defect, defect | {"bars": "edge-bottom"}]


def test_the_most_effects_are_kept_and_have_no_fields(add, open_form):
    data = bridge_data(read_bridge(PORTAL.read_bytes()))
    rows = data["deck"]["effects"]
    lorry = next(each for each in rows if each["case"] == "40 t midspan")
    rows += [lorry | {"m_knm": n / 7} for n in range(MAX_EFFECTS - len(rows))]
    structure = add(bridge_from_data(data))
    before = data_of(structure)["deck"]
    form = open_form(structure)
    assert "4,000 rows" in form.page
    assert not [name for name in form.values if name.startswith("deck.effects")]
    assert drawn(form.page) == ["section:strip"]
    assert {"7.5t", "fire_engine_1"} <= set(form.fields.options["deck.load_cases.2.level"])

    form.type({"deck.members.0.name": "Roof"}).press("save")
    assert "Row 1: " in form.errors["deck.effects"]
    form.type({"deck.members.0.name": "Deck", "deck.source": "Run 2"}).save()
    assert data_of(structure)["deck"] == before | {"source": "Run 2"}


def test_a_slabs_grillage_becomes_a_plastic_plate(add, open_form):
    structure = add(bridge_from_data(by_spans(analysis="grillage")))
    before = data_of(structure)["deck"]
    open_form(structure).type({"deck.as_plate": "true", "deck.plastic": "true"}).save()
    assert data_of(structure)["deck"] == before | {"as_plate": True, "plastic": True}
    round_trip = open_form(structure).type({"deck.analysis": "plate"}).press("refresh")
    assert "deck.outline_m" in round_trip.press("save").errors


@pytest.mark.parametrize(
    ("typed", "field", "words", "is_drawn"),
    [
        ({"deck.outline_m": "0 0\n5 5\n5 0\n0 5"}, "deck.outline_m", "crosses", False),
        ({"deck.zones.1.outline_m": "0 0\n5"}, "deck.zones.1.outline_m", "Line 2", True),
        ({"deck.zones.1.outline_m": "20 0\n25 0\n25 1"}, "deck.zones.1", "on the slab", True),
        (
            {"deck.zones.0.reinforcement.0.angle_deg": ""},
            "deck.zones.0.reinforcement.0.angle_deg",
            "number",
            True,
        ),
        ({"deck.line_supports.0.to_m.1": "x"}, "deck.line_supports.0.to_m.1", "not a number", True),
        (
            {"deck.line_supports.1.from_m.0": "20", "deck.line_supports.1.to_m.0": "20"},
            "deck.line_supports.1",
            "on the slab",
            True,
        ),
        ({"deck.carriageways.0.to_m": "9"}, "deck.carriageways.0.to_m", "5", True),
    ],
)
def test_a_plates_faults_are_at_their_fields(typed, field, words, is_drawn, add, open_form):
    form = open_form(add(bridge("plastic-slab"))).type(typed)
    assert ("plan" in drawn(form.preview())) == is_drawn
    errors = form.press("save").errors
    assert words in errors.get(field, ""), errors
