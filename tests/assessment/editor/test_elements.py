"""Elements in the editor, with scripts turned off. A stroke is the command that the drawing's script sends."""

import pytest

from assessment.register.services import create_from_bridge
from tests.support.world import bridge

CORBEL, CROSSHEAD = "elements.3", "elements.4"


@pytest.fixture
def details(world):
    return create_from_bridge(world.assessor, world.owner, bridge("slab-with-details"))


def elements_of(structure):
    structure.refresh_from_db()
    return structure.current_revision.data["elements"]


def stroke(form, tool, *places, element="elements.0"):
    command = f"draw:{element}:{tool}:{','.join(map(str, places * (4 // len(places))))}"
    return form._read(form.client.post(form.address, form.values | {"do": command}))


@pytest.fixture
def blank(form):
    return form.press("add:elements").type({"elements.0.type": "strut_and_tie"}).press("refresh")


def test_a_simple_deck_gains_one_button(form):
    assert not [name for name in form.values if name.startswith("elements")]
    assert "add:elements" in form.fields.buttons


def test_a_load_case_shows_only_the_keys_of_its_kind(open_form, details):
    form, row = open_form(details), "elements.2.effects.1"
    assert (f"{row}.level" in form.values, f"{row}.vehicle" in form.values) == (True, False)
    form.type({f"{row}.kind": "special_vehicle"}).press("save")
    assert form.errors[f"{row}.vehicle"] == "Fill this in"
    form.type({f"{row}.vehicle": "SV80"}).save()
    assert "level" not in elements_of(details)[2]["effects"][1]


def test_renaming_reaches_elements_and_a_node_only_its_own(open_form, details):
    form = open_form(details).type({"materials.1.name": "bars"}).press("page:elements:1")
    form.press(f"copy:{CROSSHEAD}").type({f"{CROSSHEAD}.nodes.2.name": "Top"}).save()
    found = elements_of(details)
    assert (found[4]["struts"][0]["end_node"], found[4]["forces"][0]["nodes"]) == ("Top", ["Top"])
    assert (found[6]["struts"][0]["end_node"], found[3]["tie"]["steel"]) == ("C", "bars")


def test_a_corbel_starts_a_model_that_rates_alike(world, open_form, details):
    before = world.rate(details).outcome.elements[3].cases["26t"].capacity_factor
    form = open_form(details).type({f"{CORBEL}.type": "strut_and_tie"}).press("refresh")
    assert form.fields.options[f"{CORBEL}.struts.0.start_node"] == ["A", "B", "C"]
    form.save()
    details.refresh_from_db()
    after = world.rate(details).outcome.elements[3]
    assert (after.type, after.cases["26t"].capacity_factor) == ("strut_and_tie", before)


def test_strokes_snap_and_share_nodes(blank):
    for corner in ((3, -4), (2010, 12), (1990, 990), (8, 1004)):
        stroke(blank, "outline", *corner)
    stroke(stroke(blank, "strut", 210, 90, 1010, 890), "tie", 230, 120, 1790, 130)
    stroke(stroke(blank, "tie", 1800, 100, 200, 100), "support", 200, 100)
    values = stroke(blank, "load", 1000, 900).values
    assert values["elements.0.outline_mm"].split() == ["0", "0", "2000", "0", "2000", "1000", "0", "1000"]
    nodes = [
        [values[f"elements.0.nodes.{n}.{key}"] for key in ("name", "x_mm", "y_mm", "support")]
        for n in range(3)
    ]
    assert nodes == [
        ["A", "200", "100", "pinned"],
        ["B", "1000", "900", "free"],
        ["C", "1800", "100", "free"],
    ]
    assert (values["elements.0.ties.0.start_node"], values["elements.0.forces.0.nodes.0"]) == ("A", "B")
    assert "elements.0.ties.1.start_node" not in values


def test_moving_erasing_and_undoing(blank):
    stroke(stroke(blank, "strut", 200, 100, 1000, 900), "move", 1000, 900, 1210, 790)
    assert (blank.values["elements.0.nodes.1.x_mm"], blank.values["elements.0.nodes.1.y_mm"]) == (
        "1200",
        "800",
    )
    assert "elements.0.struts.0.end_node" not in stroke(blank, "erase", 200, 100).values
    assert "elements.0.nodes.1.name" in blank.values
    assert blank.press("undo").values["elements.0.struts.0.end_node"] == "B"


def test_a_stroke_that_makes_no_sense_changes_nothing(blank):
    before = {
        key: value for key, value in blank.values.items() if key not in ("state", "csrfmiddlewaretoken")
    }
    for command in (
        "elements.0:tie:1,2,3",
        "elements.0:tie:nan,1e99,x,",
        "elements.0:_put:1,2,3,4",
        "deck:fit",
        "materials:wider",
    ):
        blank._read(blank.client.post(blank.address, blank.values | {"do": f"draw:{command}"}))
        assert (blank.response.status_code, {key: blank.values[key] for key in before}) == (200, before), (
            command
        )


def test_an_outline_that_cannot_be_read_is_not_drawn_over(blank):
    stroke(blank.type({"elements.0.outline_mm": "0 0\n5 oops"}), "outline", 100, 100)
    assert "oops" in blank.values["elements.0.outline_mm"]


def test_a_fault_of_the_model_stands_beside_its_row(open_form, details):
    form = (
        open_form(details)
        .press("page:elements:1")
        .type({f"{CROSSHEAD}.ties.0.width_mm": "400"})
        .press("save")
    )
    assert "does not fit inside the outline" in form.errors[f"{CROSSHEAD}.ties.0"]


@pytest.mark.parametrize(
    ("name", "key", "drawing"),
    [
        ("half-joints", "elements.0.lower.hangers.count", "The joint, with its bearing"),
        ("crosshead-and-abutment", "elements.0.bearings.0.at_m", "Elevation, with its bearings"),
    ],
)
def test_a_joint_and_a_crosshead_are_drawn_and_edited(open_form, world, name, key, drawing):
    structure = create_from_bridge(world.assessor, world.owner, bridge(name))
    form, before = open_form(structure), elements_of(structure)
    assert drawing in form.client.get(form.address).content.decode()
    form.type({key: str(float(form.values[key]) + 0.25)}).save()
    after = elements_of(structure)
    assert after[0] != before[0] and after[1:] == before[1:]


def test_renaming_reaches_a_nibs_defects_and_a_crossheads_columns(open_form, world):
    joints, pier = (
        create_from_bridge(world.assessor, world.owner, bridge(e))
        for e in ("half-joints", "crosshead-and-abutment")
    )
    open_form(joints).type({"elements.1.lower.horizontal.name": "loops"}).save()
    assert elements_of(joints)[1]["deterioration"][0]["bars"] == "loops"
    open_form(pier).type({"elements.0.name": "Cap"}).save()
    assert elements_of(pier)[2]["loads"]["crosshead"]["name"] == "Cap"
