"""Expected figures are those of engine/loading/default.yaml, and the roles those of docs/reference/loading-sets.md."""

import re
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from pydantic import Field

import engine.loading
from assessment.loadings import api_urls, layout, services, urls
from assessment.loadings.display import shown
from assessment.loadings.draft import Draft
from assessment.loadings.sets import current_set
from assessment.register.services import create_from_bridge
from engine.bridge import bridge_data, bridge_from_data
from engine.bridge.base import Part
from engine.loading import LoadingSet, default_loading, loading_data, read_loading
from engine.loading.figures import Length
from tests.support.world import bridge

ROLES = ["viewer", "asset_manager", "assessor", "checker", "approver", "administrator"]
READERS = [*ROLES, "consultant_assessor"]
EDITORS, CHOOSERS = ["asset_manager", "assessor"], ["asset_manager", "approver"]
SET, API = "/loading/{owner}/sets/{number}/", "/api/v1/organisations/{owner}/loading-"
API_SET = API + "sets/{number}/"
RULES = [
    *(("get", path, READERS) for path in ("/loading/{owner}/", SET, SET + "file/")),
    *(("get", path, READERS) for path in (API + "sets/", API_SET, API_SET + "file/", API + "confirmations/")),
    *((method, SET + page, EDITORS) for method in ("get", "post") for page in ("copy/", "upload/")),
    ("post", API_SET + "copy/", EDITORS),
    *(("post", path + "choose/", CHOOSERS) for path in (SET, API_SET)),
    *(("post", path + "confirm/", ["approver"]) for path in (SET, API_SET)),
    ("post", "/loading/{owner}/confirmations/{confirmation}/withdraw/", ["approver"]),
    ("post", API + "confirmations/{confirmation}/withdraw/", ["approver"]),
]
FILE = (Path(engine.loading.__file__).parent / "default.yaml").read_text()


def test_every_role_against_every_path(world, login, save):
    # Less the list of owners, which has its own test.
    assert len({path for _, path, _ in RULES}) == len(urls.urlpatterns + api_urls.urlpatterns) - 1
    made = services.confirm_current(world.approver, world.owner, "Invented")
    world.share(world.add_structure(), "assessor", "approver", "asset_manager")
    world.consultant_assessor.memberships.update(roles=ROLES)
    clients = {name: login(getattr(world, name)) for name in [*READERS, "outsider"]}
    for method, pattern, allowed in RULES:
        path = pattern.format(owner=world.owner.pk, number=0, confirmation=made.pk)
        for name, client in clients.items():
            with transaction.atomic():
                status = getattr(client, method)(path).status_code
                transaction.set_rollback(True)
            refused = [404] if name == "outsider" else [403]
            assert status in ([200, 302, 400, 409] if name in allowed else refused), (name, method, path)
    unused = save().get_absolute_url()
    assert [clients[name].get(unused).status_code for name in ("viewer", "consultant_assessor")] == [200, 404]
    assert clients["consultant_assessor"].get("/loading/").url == f"/loading/{world.owner.pk}/"
    assert clients["outsider"].get("/loading/").url == f"/loading/{world.other_owner.pk}/"


def test_the_page_shows_every_figure_and_counts_those_not_seen(world, login, built_in):
    statuses = re.findall(r"status: ([\w-]+)", FILE)
    page = login(world.viewer).get(built_in.get_absolute_url())
    assert f"{len(statuses) - statuses.count('seen')} of {len(statuses)} not seen" in page.text
    lines = [line for _, parts in page.context["sections"] for part in parts for line in part["lines"]]
    assert sorted(line.status for line in lines if line.source != "Not stated") == sorted(statuses)
    for words in ("2400 kg/m³", "64, 64, 113, 74", "Axles, kN", "5 kN/m²"):
        assert words in page.text


def test_figures_added_to_the_schema_appear_by_themselves(monkeypatch):
    class Kerb(Part):
        height_m: Length = Field(title="Kerb height")
        counted: bool = True
        grid: tuple[tuple[float, ...], ...] = ()

    class Later(LoadingSet):
        kerb: Kerb
        absent: Kerb | None = None

    for module in ("layout.LoadingSet", "draft.loading_from_data"):
        value = Later if module.endswith("Set") else Later.model_validate
        monkeypatch.setattr(f"assessment.loadings.{module}", value)
    height = {"value": 0.125, "status": "recalled", "source": "Invented"}
    kerb = {"height_m": height, "counted": False, "grid": [[1, 2], [3]]}
    later = Later.model_validate(loading_data(default_loading()) | {"kerb": kerb})
    heading, [part] = shown(later)[-1]
    first = part["lines"][0]
    assert (heading, first.label, first.cells[0].text, first.cells[0].column.node.unit) == (
        "Kerb",
        "Kerb height",
        "0.125",
        "m",
    )
    assert layout.tables(lambda path: 0)[-1].path == ("absent",)
    assert Draft.of(later).loading(later, later.name, later.version, "") == later


def typed(built_in, **changes):
    return (
        Draft.of(built_in.loading).texts | {"hash": built_in.hash, "name": "Ours", "version": "1"} | changes
    )


def test_the_form_corrects_only_what_changed_and_needs_its_source(world, login, built_in):
    client, url = login(world.assessor), built_in.get_absolute_url() + "copy/"
    form = typed(built_in) | {"factors.traffic.value": "1.4", "special.width_m.value": "3.00"}
    refused = client.post(url, form)
    assert "a new or changed figure needs its source" in refused.text
    assert 'value="1.4"' in refused.text
    assert not world.owner.loading_versions.exists()
    page = client.post(url, form | {"source": "<b>Table 1</b>"}, follow=True)
    expected = loading_data(built_in.loading) | {"name": "Ours", "version": "1"}
    expected["factors"]["traffic"] = {"value": 1.4, "status": "corrected", "source": "<b>Table 1</b>"}
    assert world.owner.loading_versions.get().data == expected
    assert "1 change makes the loading lighter" in page.text
    assert "<b>Table" not in page.text


def test_the_form_names_each_bad_value(world, login, built_in):
    client, url = login(world.assessor), built_in.get_absolute_url() + "copy/"
    for change, words in [
        ({"factors.traffic.value": "1,500"}, "could mean 1500 or 1.5"),
        ({"factors.traffic.value": ""}, "errorlist"),
        ({"model_1.vehicles[0].spacings_m": "1,2 3,9"}, "could be one number or several"),
        ({"model_1.vehicles[0].spacings_m": "1.2"}, "4 axles need 3 spacings"),
        ({"model_1.vehicles#": "3"}, "every level needs a vehicle"),
        ({"model_1.vehicles#": "many"}, "Nothing was saved"),
        ({"hash": "another"}, "not the figures that you were shown"),
    ]:
        assert words in client.post(url, typed(built_in, source="Test") | change).text, change
    assert not world.owner.loading_versions.exists()


def test_a_file_is_refused_with_its_line_or_saved_and_downloaded(world, login, built_in):
    def upload(text):
        file = SimpleUploadedFile("set.yaml", text.encode("utf-8-sig"))
        return client.post(built_in.get_absolute_url() + "upload/", {"hash": built_in.hash, "file": file})

    client = login(world.asset_manager)
    old = "traffic: {value: 1.5, status: second-hand, source: BD 37}"
    line = FILE[: FILE.index(old)].count("\n") + 1
    ours = FILE.replace("name: Spanrate default loading", "name: Ours")
    assert f"line {line}, factors.traffic.source" in upload(ours.replace(old, old.replace("1.5", "1.4"))).text
    saved = upload(ours.replace(old, "traffic: {value: 1.4, status: seen, source: Test}"))
    traffic = read_loading(client.get(saved.url + "file/").content).factors.traffic
    assert (traffic.value, traffic.status) == (1.4, "corrected")


def test_a_chain_of_copies_does_not_hide_a_lighter_figure(world, login, save):
    first = save(lambda data: data["factors"]["traffic"].update(value=1.4, source="Test"))
    page = login(world.approver).get(save(parent=first).get_absolute_url())
    assert [each["lighter"] for each in page.context["comparisons"]] == [0, 1]


def test_a_set_that_lacks_a_vehicle_in_use_is_chosen_only_after_a_warning(world, login, api, save):
    data = bridge_data(bridge()) | {"traffic": {"special_vehicles": ["SV80"]}}
    structure = create_from_bridge(world.assessor, world.owner, bridge_from_data(data))
    owned = save(lambda data: data["special"]["vehicles"].pop(0))
    client, url, given = login(world.approver), owned.get_absolute_url(), {"hash": owned.hash}
    page = client.post(f"{url}confirm/", given | {"documents": "D", "checked": "on"}, follow=True)
    assert "It is not in use, so no rating changes." in page.text
    page = client.post(f"{url}choose/", given, follow=True)
    assert "lacks vehicles that are in use" in page.text and str(structure) in page.text and not owned.in_use
    shown = api(world.viewer).get(API_SET.format(owner=world.owner.pk, number=1)).json()
    assert shown["missing_vehicles"] == {"SV80": [structure.pk]}
    client.post(f"{url}choose/", given | {"despite_missing": ""})
    assert owned.in_use


def test_the_api_copies_chooses_confirms_and_withdraws(world, api):
    base = API.format(owner=world.owner.pk)
    assessor, approver = api(world.assessor), api(world.approver)
    old = assessor.get(base + "sets/0/").json()
    old["loading"]["name"] = "Ours"
    old["loading"]["factors"]["traffic"].update(value=1.4, status="corrected")
    new = assessor.post(base + "sets/0/copy/", {"hash": old["hash"], "loading": old["loading"]}).json()
    assert [(each["before"], each["after"], each["effect"]) for each in new["changes"]] == [
        ("1.5", "1.4", "lighter")
    ]
    assert approver.post(base + "sets/1/choose/", {"hash": new["hash"]}).json()["in_use"]
    assert approver.post(base + "sets/1/confirm/", {"hash": old["hash"], "documents": "D"}).status_code == 409
    made = approver.post(base + "sets/1/confirm/", {"hash": new["hash"], "documents": "D"}).json()
    assert (made["withdrawal"], current_set(world.owner).confirmation.pk) == (None, made["id"])
    withdrawn = approver.post(f"{base}confirmations/{made['id']}/withdraw/", {"reason": "R"}).json()
    assert withdrawn["withdrawal"]["reason"] == "R"
    assert [each["confirmation"] for each in approver.get(base + "sets/").json()["results"]] == [None, None]


def test_mixed_convoys_are_shown_and_can_be_asked_for():
    def row(loading):
        lines = (line for _, parts in shown(loading) for part in parts for line in part["lines"])
        found = next(each for each in lines if each.label == "Convoys of mixed vehicles")
        return found.cells[0].text, found.status, found.source

    draft = Draft.of(default_loading())
    assert draft.loading(default_loading(), "Copy", "1", "").model_1.mixed_convoys is None
    draft.texts["model_1.mixed_convoys.value"] = "true"
    assert row(default_loading()) == ("No", "", "Not stated")
    assert row(draft.loading(default_loading(), "Copy", "1", "Our policy")) == (
        "Yes",
        "corrected",
        "Our policy",
    )
