"""The editor asks for what a drawing shows, and only for what the model needs."""

import re
from importlib import resources

import pytest

from assessment.editor.starts import STARTS
from assessment.register.services import save_model
from engine.bridge import read_bridge
from tests.assessment.evidence.support import add_cores, adopt

BAR = "sections.0.value.bars.0"


@pytest.fixture
def opened(world, open_form):
    def on(name, **register):
        bridge = read_bridge(resources.files("fixtures").joinpath("bridges", f"{name}.yaml").read_bytes())
        structure = world.add_structure(year_built=bridge.year_built, **register)
        save_model(world.assessor, structure, bridge, based_on=0)
        return open_form(structure), structure

    return on


def named(form, ending):
    return next(name for name in form.values if name.endswith(ending))


@pytest.mark.parametrize("start", STARTS)
def test_a_start_shows_no_error_and_then_names_each_gap_at_a_field(world, open_form, start):
    form = open_form(world.add_structure(year_built=1934), f"?start={start}")
    assert not form.errors
    form.press("save")
    links = re.findall(r'<li data-field="([^"]+)" data-message="([^"]+)"', form.page)
    assert links
    assert not [each for each in links if each[0] not in form.fields.ids]
    assert not [message for _, message in links if re.search(r"[a-z]_[a-z]", message)]


@pytest.mark.parametrize(
    ("year", "offered"), [(1934, [True, True]), (1950, [False, True]), (1975, [False, False])]
)
def test_a_strength_by_age_is_offered_only_for_old_material(world, open_form, year, offered):
    form = open_form(world.add_structure(year_built=year), "?start=plain")
    assert ["$age" in form.fields.options[f"materials.{n}.value.$way"] for n in (0, 1)] == offered


def test_a_depth_follows_the_slab_when_it_is_given_by_cover(opened):
    form, structure = opened("as-drawn")
    assert (form.values[f"{BAR}.call_up"], form.values[f"{BAR}.cover_mm"]) == ('7/8" at 5" c/c', "1 in")
    form.type({"sections.0.value.shape.depth_mm": "1' 3\"", "deck.clear_spans_m.0": "16 ft"}).save()
    structure.refresh_from_db()
    bridge = structure.current_revision.bridge
    assert bridge.sections["strip"].bars[0].depth_mm == 344.5
    assert (bridge.deck.regions[0].to_m, bridge.deck.detailing[0].to_m) == (5.1816, 5.2959)


def test_the_provisional_rating_is_that_of_the_form_and_stores_nothing(opened):
    form, structure = opened("as-drawn")
    assert "<strong>7.5 t</strong>" in form.page
    assert "<strong>Below 3 t</strong>" in form.type({f"{BAR}.call_up": '1/2" @ 12"'}).preview()
    assert not structure.ratings.exists()


def test_a_frame_is_rated_when_the_user_asks(opened):
    form, _ = opened("portal")
    assert "Provisional rating" not in form.page
    assert "Provisional rating" in form.press("rate").page


def test_an_empty_chapter_is_left_out_until_it_is_asked_for(form):
    assert "f-second_opinions" not in form.fields.ids
    assert "f-second_opinions" in form.press("open:second_opinions").fields.ids
    assert "f-deterioration-0" in form.press("add:deterioration").fields.ids


def test_an_anchorage_force_is_not_called_optional_without_bar_ends(form):
    name = "deck.end_supports.anchorage_force_kn"
    assert re.search(f'<input(?![^>]*optional)[^>]*name="{name}"[^>]*aria-required', form.page)
    assert "under “Bar ends and laps”" in form.type({name: ""}).press("save").errors[name]


def test_what_prestress_needs_is_in_view_and_its_faults_stand_at_their_fields(opened):
    form, _ = opened("pre-tensioned-deck")
    diameter, strength = named(form, "tendons.0.diameter_mm"), "prestress.transfer_strength_mpa"
    for name in (diameter, strength):
        assert re.search(f'name="{name}"[^>]*aria-required', form.page)
    was = form.values[diameter]
    assert list(form.type({diameter: ""}).press("save").errors) == [diameter]
    assert list(form.type({diameter: was, strength: ""}).press("save").errors) == [strength]


def test_a_left_cantilever_leaves_tendons_and_defects_where_they_were_on_the_span(opened):
    form, _ = opened("post-tensioned-deck")
    along = [
        name for name in form.values if re.fullmatch(r"(prestress|deterioration)\..*\.(from|to|at)_m", name)
    ]
    before = [float(form.values[name]) for name in along]
    form.type({"deck.cantilevers_m.left": "x"}).press("refresh")
    form.type({"deck.cantilevers_m.left": "2"}).press("refresh").press("refresh")
    assert [float(form.values[name]) - 2 for name in along] == pytest.approx(before)
    assert len(along) > 4


def test_a_plain_slab_opens_in_the_short_form_until_it_holds_more(world, open_form):
    structure = world.add_structure(year_built=1934)
    form = open_form(structure, "?start=plain")
    figures = {
        "deck.clear_spans_m.0": "14 ft",
        "deck.bearing_width_mm": "1 ft",
        "deck.carriageway_width_m": "18 ft",
        "sections.0.value.shape.depth_mm": "13 in",
        f"{BAR}.call_up": "T25 @ 150",
        f"{BAR}.cover_mm": "25",
        "deck.cover.surfacing_mm": "100",
        "deck.detailing.0.past_face_mm": "250",
    }
    form.type(figures).save()
    form = open_form(structure)
    assert figures.items() <= form.values.items()
    assert "whole" in form.fields.buttons
    form.press("whole").type({"deck.condition_factor": "0.8"}).save()
    assert "deck.condition_factor" in open_form(structure).values


def test_a_strength_that_adopted_cores_replace_says_so_and_is_not_rated(world, open_form, structure):
    adopt(world.assessor, cores := add_cores(world.assessor, structure))
    form = open_form(structure)
    assert cores.get_absolute_url() in form.page
    strength = named(form, "fcu_mpa")
    factors = [
        re.findall(r"(\d\.\d\d) (?:pass|fail)", form.type({strength: each}).preview())
        for each in ("25", "45")
    ]
    assert factors[0] == factors[1] != []


def test_an_only_layer_with_no_face_opens_at_the_bottom(world, open_form):
    text = resources.files("fixtures").joinpath("bridges", "as-drawn.yaml").read_text()
    structure = world.add_structure(year_built=1934)
    save_model(world.assessor, structure, read_bridge(text.replace("face: bottom, ", "")), based_on=0)
    form = open_form(structure)
    assert form.values[f"{BAR}.face"] == "bottom"
    form.save()
