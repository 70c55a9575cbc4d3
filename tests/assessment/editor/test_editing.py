"""Editing through the page's own fields. Expected data is Mill Lane's file with the same edit made to it."""

import pytest

from assessment.register.services import save_model
from engine.bridge import bridge_data, bridge_from_data
from tests.support.world import bridge

SECTION = "sections.0.value"
BAR = f"{SECTION}.bars.0"


@pytest.mark.parametrize(("start", "key"), [("slab", "spacing_mm"), ("beam", "count")])
def test_a_new_model_has_rows_and_no_figures(world, open_form, start, key):
    form = open_form(world.add_structure(), f"?start={start}&figures")
    typed = {value for name, value in form.values.items() if name not in ("state", "csrfmiddlewaretoken")}
    assert not [value for value in typed if any(map(str.isdigit, value.removesuffix("mm2")))]
    assert f"{BAR}.{key}" in form.values
    assert (f"{SECTION}.links.legs" in form.values) == (start == "beam")
    assert not form.errors


def test_everything_missing_is_reported_at_once_and_linked(world, open_form):
    form = open_form(world.add_structure(), "?start=slab&figures").press("save")
    assert form.errors == {
        "materials.0.value.fcu_mpa": "Enter a number from 5 to 100 MPa",
        "materials.0.value.basis": "Choose one",
        "materials.1.value.fy_mpa": "Enter a number from 150 to 700 MPa",
        "materials.1.value.basis": "Choose one",
        f"{SECTION}.shape.width_mm": "Enter a number from 20 to 50000 mm",
        f"{SECTION}.shape.depth_mm": "Enter a number from 50 to 15000 mm",
        f"{BAR}.diameter_mm": "Enter a number from 3 to 75 mm",
        f"{BAR}.spacing_mm": "Enter a number from 20 to 2000 mm",
        f"{BAR}.depth_mm": "Enter a number from 5 to 15000 mm",
        "deck.spans_m.0": "Enter a number from 1 to 100 m",
        "deck.lane_share": "Enter a number from 0.05 to 6",
        "deck.permanent_loads.1.load_kn_m": "Enter a number from 0 to 1000 kN/m",
    }
    assert (
        '<a href="#f-sections-0-value-bars-0-depth_mm">Section strip › Bar layer 1 › Depth from top'
        in form.page
    )


def test_wrong_values_are_kept_with_their_errors(form, structure):
    typed = {
        f"{BAR}.depth_mm": "540",
        f"{BAR}.cover_mm": "4 kN",
        "deck.spans_m.0": "8000",
        "deck.lane_share": "<i>0.4",
        "note": "Kept",
    }
    form.type(typed).press("save")
    assert typed.items() <= form.values.items()
    assert form.errors.keys() == {f"{BAR}.cover_mm", "deck.spans_m.0", "deck.lane_share"}
    assert form.errors["deck.spans_m.0"] == "8000 is out of range; expected a number from 1 to 100 m"
    assert "f-sections-0-value-bars-0--more" in form.fields.opened
    assert "<i>" not in form.page
    assert "outside its section" in form.type({f"{BAR}.cover_mm": ""}).press("save").errors[f"{BAR}.depth_mm"]
    assert structure.revisions.count() == 1


def test_the_engines_messages_use_the_forms_labels(form):
    shape = f"{SECTION}.shape"
    form.type({f"{shape}.type": "tee"}).press("refresh")
    form.type(
        {f"{shape}.flange_width_mm": "900", f"{shape}.flange_depth_mm": "600", f"{shape}.web_width_mm": "300"}
    )
    assert form.press("save").errors == {shape: "“Flange depth” must be less than “Overall depth”"}


def test_a_fault_that_needs_the_standard_is_shown_at_its_field(form):
    """CS 455 5.2.2 is for rectangular compression zones, and Mill Lane uses its formulae."""
    form.type({f"{SECTION}.shape.type": "circle"}).press("refresh")
    message = form.type({f"{SECTION}.shape.diameter_mm": "900"}).press("save").errors["deck.moment_method"]
    assert "5.2.2" in message
    assert "_" not in message


def test_a_fault_in_the_register_says_where_to_put_it_right(world, open_form):
    form = open_form(world.add_structure(year_built=1790), "?start=slab&figures").press("save")
    assert "Year built, which is set in the register: 1790 is out of range" in form.page


def test_a_single_region_follows_the_deck(form, saved):
    form.press("add:deck.spans_m").type({"deck.spans_m.1": "10,1 m", "deck.cantilevers_m.left": "0.2"}).save()
    assert saved()["deck"]["spans_m"] == [8, 10.1]
    assert saved()["deck"]["regions"] == [{"from_m": 0, "to_m": 18.3, "section": "strip"}]


def test_regions_follow_on_from_each_other(form, saved):
    form.press("add:deck.regions")
    assert form.press("save").errors.keys() == {"deck.regions.0.to_m"}
    form.type({"deck.regions.0.to_m": "3"}).save()
    assert [(each["from_m"], each["to_m"]) for each in saved()["deck"]["regions"]] == [(0, 3), (3, 8)]


def test_rows_come_and_go_without_losing_what_was_typed(form):
    form.type({f"{BAR}.diameter_mm": "3x"}).press(f"add:{SECTION}.bars")
    assert form.values[f"{SECTION}.bars.1.steel"] == "mild-steel"
    form.type({f"{SECTION}.bars.1.depth_mm": "6o"}).press(f"remove:{BAR}")
    assert form.values[f"{BAR}.depth_mm"] == "6o"
    form.press("undo")
    assert (form.values[f"{BAR}.diameter_mm"], form.values[f"{SECTION}.bars.1.depth_mm"]) == ("3x", "6o")


def test_enter_presses_a_button_that_changes_nothing(form):
    assert form.fields.buttons[0] == "refresh"


def test_only_the_chosen_way_is_saved_and_the_other_is_remembered(form, saved):
    form.type({f"{BAR}.$way": "count"}).press("refresh").type({f"{BAR}.count": "7"})
    assert form.type({f"{BAR}.$way": "spacing_mm"}).press("refresh").values[f"{BAR}.spacing_mm"] == "125"
    form.type({f"{BAR}.$way": "count"}).press("refresh").save()
    layer = {"name": "main", "diameter_mm": 32, "count": 7, "depth_mm": 440, "steel": "mild-steel"}
    assert saved()["sections"]["strip"]["bars"] == [layer]


def test_a_strength_from_cores(form, saved):
    cores = "materials.0.value.cores"
    form.type({"materials.0.value.$way": "cores"}).press("refresh")
    form.type({f"{cores}.method": "known_cov", f"{cores}.strengths_mpa": "44.5, 510"}).press("save")
    assert form.errors[f"{cores}.strengths_mpa"].startswith("Number 2: 510 is out of range")
    form.type({f"{cores}.strengths_mpa": "44.5\r\n51\r\n47.5\r\n39\r\n54.5\r\n48"}).save()
    assert saved() == bridge_data(bridge("mill-lane-cored"))


def test_changing_shape_keeps_the_dimensions_that_still_apply(form):
    shape = f"{SECTION}.shape"
    form.type({f"{shape}.type": "tee"}).press("refresh")
    form.type({f"{shape}.flange_width_mm": "900", f"{shape}.depth_mm": "600", f"{shape}.type": "i"}).press(
        "refresh"
    )
    assert (form.values[f"{shape}.top_flange_width_mm"], form.values[f"{shape}.depth_mm"]) == ("900", "600")
    form.type({f"{shape}.type": "rectangle"}).press("refresh")
    assert (form.values[f"{shape}.width_mm"], form.values[f"{shape}.depth_mm"]) == ("1000", "600")
    form.type({f"{shape}.type": "polygon"}).press("refresh")
    corners = {tuple(map(int, line.split())) for line in form.values[f"{shape}.points_mm"].splitlines()}
    assert corners == {(-500, 0), (500, 0), (500, 600), (-500, 600)}


def test_renaming_carries_references_along(world, open_form):
    structure = world.add_bridge("mill-lane-corroded")
    names = {"materials.0.name": "mild-steel", "materials.1.name": "deck-concrete"}
    open_form(structure).type(names | {"sections.0.name": "slab", f"{BAR}.name": "B1"}).save()
    structure.refresh_from_db()
    model = structure.current_revision.bridge
    assert (model.sections["slab"].concrete, model.sections["slab"].bars[0].steel) == tuple(names.values())
    assert (model.deck.regions[0].section, model.deterioration[0].bars) == ("slab", "B1")


@pytest.mark.parametrize(("name", "message"), [("", "Give it a name"), ("deck-concrete", "Another material")])
def test_references_wait_while_a_name_is_empty_or_taken(form, saved, name, message):
    form.type({"materials.1.name": name}).press("save")
    assert list(form.errors) == ["materials.1.name"]
    assert message in form.errors["materials.1.name"]
    form.type({"materials.1.name": "bars"}).save()
    assert saved()["sections"]["strip"]["bars"][0]["steel"] == "bars"


@pytest.mark.parametrize(("boundary", "expected"), [(4, ["B1", "main"]), (6, ["B1"]), (2, ["main"])])
def test_renaming_a_layer_in_one_section_loses_no_damage(
    world, structure, open_form, saved, boundary, expected
):
    """The pitting runs from 3 to 5 m; the renamed layer is in the section left of the boundary."""
    data = bridge_data(bridge("mill-lane-corroded"))
    data["sections"]["other"] = data["sections"]["strip"]
    data["deck"]["regions"] = [
        {"from_m": 0, "to_m": boundary, "section": "strip"},
        {"from_m": boundary, "to_m": 8, "section": "other"},
    ]
    save_model(world.assessor, structure, bridge_from_data(data), based_on=1)
    open_form(structure).type({f"{BAR}.name": "B1"}).save()
    assert saved()["deterioration"] == [data["deterioration"][0] | {"bars": name} for name in expected]


def test_a_reference_to_something_removed_is_an_error(form):
    assert form.fields.options[f"{BAR}.steel"] == ["mild-steel"]
    form.press("remove:materials.1").press("save")
    assert "no reinforcement material named mild-steel" in form.errors[f"{BAR}.steel"]


def test_copying_a_section_leaves_the_deck_on_the_original(form, saved):
    form.press("copy:sections.0").type({"sections.1.name": "support"}).save()
    assert saved()["sections"]["support"] == saved()["sections"]["strip"]
    assert saved()["deck"]["regions"][0]["section"] == "strip"
