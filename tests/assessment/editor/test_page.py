"""Who may edit, what saving does, and the drawings."""

import re

import pytest
from django.urls import path, reverse

from assessment import urls
from assessment.editor.page import edit_model
from assessment.register.services import save_model
from engine.bridge import bridge_data
from engine.errors import InputError
from engine.loading import default_loading
from tests.support.world import bridge


@pytest.mark.parametrize(
    ("who", "status"), [("viewer", 403), ("asset_manager", 403), ("checker", 403), ("outsider", 404)]
)
def test_only_assessors_may_edit(world, structure, form, login, who, status):
    client = login(getattr(world, who))
    assert client.get(form.address).status_code == status
    for command in ("preview", "save"):
        posted = form.values | {"do": command, "deck.lane_share": "0.1"}
        assert client.post(form.address, posted).status_code == status
    assert structure.revisions.count() == 1


def test_saving_makes_a_revision_with_its_note(world, structure, form):
    form.type({"deck.lane_share": "0.5", "note": "Narrower lanes"}).save()
    assert form.response.url == structure.get_absolute_url()
    revision = structure.revisions.first()
    assert (revision.number, revision.note, revision.author) == (2, "Narrower lanes", world.assessor)
    assert revision.bridge == bridge("mill-lane", ("lane_share: 0.4", "lane_share: 0.5"))


def test_a_newer_revision_is_replaced_only_when_the_user_says_so(world, structure, form, saved):
    def someone_saves(share, based_on):
        model = bridge("mill-lane", ("lane_share: 0.4", f"lane_share: {share}"))
        save_model(world.assessor, structure, model, based_on=based_on, note="Their change")

    someone_saves(0.6, 1)
    assert "saved a newer model" in form.preview()
    for _ in range(2):
        form.type({"deck.spans_m.0": "9"}).press("save")
        assert "saved revision 2" in form.page
    assert '"Newer model">0.6</td><td data-label="Yours">0.4</td>' in form.page
    form.values["replace"] = "2"
    someone_saves(0.7, 2)
    assert "saved revision 3" in form.press("save").page
    assert (saved()["deck"]["lane_share"], form.values["deck.spans_m.0"]) == (0.7, "9")
    form.values["replace"] = "3"
    form.save()
    assert (saved()["deck"]["lane_share"], saved()["deck"]["spans_m"]) == (0.4, [9])


def test_a_form_from_another_structure_is_refused(world, form):
    other = reverse("editor:edit", args=[world.add_structure().pk])
    assert form.client.post(other, form.values | {"do": "save"}).status_code == 400


@pytest.mark.parametrize(
    "command",
    ["", "undo", "add:", "add:traffic", "remove:traffic", "remove:sections.9", "copy:deck", "page:checks:x"],
)
def test_a_command_that_does_not_apply_changes_nothing(form, command):
    before = form.values | {"state": "", "csrfmiddlewaretoken": ""}
    form.fields.buttons.append(command)
    assert form.press(command).values | {"state": "", "csrfmiddlewaretoken": ""} == before


def drawn(page):
    """Whether each figure has a drawing: the elevation, then the sections."""
    return ["<svg" in each for each in re.findall(r"<figure.*?</figure>", page, re.DOTALL)]


def test_each_figure_is_drawn_as_soon_as_it_alone_is_valid(world, open_form):
    form = open_form(world.add_structure(), "?start=slab&figures")
    assert drawn(form.page) == [False, False]
    form.type({"sections.0.value.shape.width_mm": "1000", "sections.0.value.shape.depth_mm": "500"})
    assert drawn(form.preview()) == [False, True]
    assert "Not drawn yet: main" in form.preview()
    assert drawn(form.type({"deck.spans_m.0": "8"}).preview()) == [True, True]
    assert drawn(form.type({"deck.spans_m.0": "8,000"}).preview()) == [False, True]
    form.type({"deck.spans_m.0": "8"}).press("add:sections")
    assert drawn(form.page) == [True, True, False]


kept = []


def independent_model(request):
    def save(model, note, based_on):
        if model.deck.lane_share > 1:
            raise InputError("more than one lane", ("deck", "lane_share"))
        kept.append((model, note))
        return "/done/"

    identity = {"reference": "X-1", "name": "Checker's", "year_built": 1960}
    return edit_model(
        request, initial=bridge_data(bridge()), save=save, identity=identity, loading=default_loading()
    )


urlpatterns = [path("independent/", independent_model), *urls.urlpatterns]


@pytest.mark.urls(__name__)
def test_another_view_can_use_the_editor(world, login, form_at):
    form = form_at(login(world.checker), "/independent/")
    assert form.type({"deck.lane_share": "2"}).press("save").errors == {
        "deck.lane_share": "More than one lane"
    }
    form.type({"deck.lane_share": "0.5", "note": "Mine"}).save()
    model, note = kept.pop()
    assert (model.reference, model.year_built, model.deck.lane_share, note) == ("X-1", 1960, 0.5, "Mine")
