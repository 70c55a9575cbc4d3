"""Every reader of a rating, with an element governing. Each must show what the stored result holds."""

import datetime
import json

import pytest
from django.urls import reverse
from django.utils.html import escape

from assessment.cli.main import main
from assessment.evidence import defects
from assessment.ratings.changes import changes_since
from assessment.ratings.freezing import freeze
from assessment.register.services import create_from_bridge, save_model
from engine.bridge import bridge_data, bridge_from_data, dump_bridge
from engine.errors import InputError
from tests.assessment.evidence.support import add_cores, cautions, refusal
from tests.support.piers import SLENDER, on_a_pier, pier_alone

PITTING = {"type": "local_corrosion", "bars": "left", "from_m": 0, "to_m": 1, "section_loss_pct": 60}
RECORD = PITTING | {"element": SLENDER["name"], "recorded_on": datetime.date(2020, 1, 1)}


@pytest.fixture
def pier(world):
    return create_from_bridge(world.assessor, world.owner, on_a_pier(special_vehicles=["SV80"], model_2=True))


def remodel(world, structure, change):
    data = bridge_data(bridge_from_data(structure.current_revision.data))
    change(data)
    save_model(world.assessor, structure, bridge_from_data(data), based_on=structure.current_revision.number)
    structure.refresh_from_db()


def test_the_pages_and_the_api(world, pier, login, api):
    rating, client = world.rate(pier), login(world.viewer)
    address, element = rating.get_absolute_url(), rating.outcome.elements[0]
    assert rating.level == element.rating != "18t"
    assert rating.factors["3t"] == element.cases["3t"].capacity_factor
    own = {
        "special-0-1": "special:SV80:1",
        "model-2": "model_2",
        "fire_engine_1": "fire_engine_1",
        "18t": "18t",
    }
    for key, name in own.items():
        page = client.get(address, {"level": key}).text
        assert "Axial load and moment about y" in page
        assert SLENDER["name"] not in page
        working = client.get(f"{address}working/", {"level": key, "element": 1}).text
        assert all(
            escape(rating.outcome.calculations[each].title) in working for each in element.cases[name].working
        )
    assert "The deck alone. Bending moment" in client.get(address).text
    assert "Moment resistance" in client.get(f"{address}working/", {"deck": ""}).text
    for number in ("0", "3", "x", "9" * 30):
        assert client.get(f"{address}working/", {"element": number}).status_code == 404
    assert escape(SLENDER["name"]) in client.get(pier.get_absolute_url()).text
    stored = api(world.viewer).get(f"/api/v1/ratings/{rating.pk}/").json()["result"]
    assert stored["levels"]["3t"]["element"] == SLENDER["name"]


def test_a_pier_alone_is_rated_and_a_change_to_it_is_seen(world, login):
    structure = create_from_bridge(world.assessor, world.owner, pier_alone())
    first = world.rate(structure)
    remodel(world, structure, lambda data: data["elements"][0].update(size_x_mm=450))
    (change,) = changes_since(first)
    assert (change.before, change.after) == ("400 mm", "450 mm")
    second, client = world.rate(structure), login(world.viewer)
    assert second.factors["3t"] > first.factors["3t"]
    assert "This file has no deck" in client.get(second.get_absolute_url()).text
    assert "Slender bending" in client.get(reverse("ratings:compare", args=[first.pk, second.pk])).text


def test_a_recorded_defect_joins_its_element(world, pier, login):
    client = login(world.assessor)
    form = {**RECORD, "label": "P1", "version": 1}
    del form["type"]
    assert (
        client.post(reverse("evidence:new_defect", args=[pier.pk, "local_corrosion"]), form).status_code
        == 302
    )
    bridge = freeze(pier).bridge
    assert (bridge.deterioration, bridge.elements[0].deterioration[0].label) == ((), "P1")
    assert escape(SLENDER["name"]) in client.get(reverse("evidence:index", args=[pier.pk])).text
    remodel(world, pier, lambda data: data["elements"][0].update(deterioration=[PITTING]))
    assert len(freeze(pier).bridge.elements[0].deterioration) == 1
    assert cautions(pier) == ["A defect is in both the model and the records"]
    remodel(world, pier, lambda data: data["elements"][0].update(name="Renamed"))
    assert freeze(pier).bridge.elements[0].deterioration
    remodel(world, pier, lambda data: data["elements"].pop(0))
    assert "cannot be placed: Element: there is no element named" in refusal(pier)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"element": "Nowhere"}, "element: there is no element named Nowhere"),
        ({"element": ["a"]}, "element: expected text"),
        ({"bars": "main"}, "bars: the element has no steel named main"),
        ({"element": "Bearing"}, "no steel is modelled here"),
    ],
)
def test_a_defect_must_fit_its_element(world, pier, changes, words):
    with pytest.raises(InputError, match=words):
        defects.record_defect(world.assessor, pier, RECORD | changes)


def test_cores_that_are_weaker_than_an_elements_concrete_stop_the_rating(world):
    structure = create_from_bridge(world.assessor, world.owner, pier_alone())
    add_cores(world.assessor, structure, (21, 24, 19, 23, 22))
    assert "30.0 MPa for c30" in refusal(structure)


def test_the_command(tmp_path, capsys):
    (path := tmp_path / "pier.yaml").write_text(dump_bridge(on_a_pier()))
    assert main(["rate", str(path), "--json"]) == 0
    level = json.loads(capsys.readouterr().out)["levels"]["3t"]
    assert main(["rate", str(path), "--working"]) == 0
    out = capsys.readouterr().out
    for words in (
        f"{level['capacity_factor']:.3f}",
        "The deck's own factor is",
        "Bearing stress (10.6)",
        "[Eq 7.9.1]",
        "[10.6]",
    ):
        assert words in out
