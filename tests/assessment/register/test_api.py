import jsonschema
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from engine.bridge import bridge_data, read_bridge
from tests.support.world import bridge, bridge_text

STRUCTURES = "/api/v1/structures/"


def error(response, status):
    assert response.status_code == status
    assert set(response.json()) == {"error"}
    assert set(response.json()["error"]) == {"code", "message", "problems"}
    return response.json()["error"]


def test_create_read_and_edit_with_a_version(world, api):
    client = api(world.asset_manager)
    made = client.post(STRUCTURES, {"reference": "B1", "name": "Ford", "year_built": 1960})
    assert made.status_code == 201
    assert made.json().items() >= {"version": 1, "required_level": "normal_traffic", "revision": None}.items()
    url = f"{STRUCTURES}{made.json()['id']}/"
    assert error(client.patch(url, {"road": "A1"}), 400)["problems"][0]["field"] == "version"
    assert client.patch(url, {"version": 1, "road": "A1"}).json()["version"] == 2
    assert error(client.patch(url, {"version": 1, "road": "A2"}), 409)["code"] == "stale"
    assert client.get(url).json().items() >= {"road": "A1", "year_built": 1960}.items()


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"reference": "t-1"}, "reference"),
        ({"year": 1960}, "year"),
        ({"latitude": "nan", "longitude": 0}, "latitude"),
        ({"name": "\ud800"}, "name"),
        ({"name": None}, "name"),
        ({"owner": 10**30}, "owner"),
        ({"year_built": 10**30}, "year_built"),
    ],
)
def test_bad_details_name_their_field(world, api, change, field):
    world.add_structure("T-1")
    response = api(world.assessor).post(STRUCTURES, {"reference": "B1", "name": "Ford", **change})
    assert [problem["field"] for problem in error(response, 400)["problems"]] == [field]


def test_every_refusal_has_the_one_shape(world, api, client):
    mine = api(world.assessor)
    assert error(client.get(STRUCTURES), 401)["code"] == "not_authenticated"
    assert error(api(world.viewer).post(STRUCTURES, {"reference": "B", "name": "B"}), 403)["message"]
    for path in ("/api/v1/nothing/", f"{STRUCTURES}{10**30}/", f"{STRUCTURES}?page=9"):
        assert error(mine.get(path), 404)["code"] == "not_found"
    assert error(mine.delete(STRUCTURES), 405)["code"] == "method_not_allowed"
    assert error(mine.post(STRUCTURES, "a", content_type="text/plain"), 415)
    assert error(mine.get(STRUCTURES, {"sort": "secret"}), 400)["problems"][0]["field"] == "sort"
    for body in ("{", "[]", "null", "[" * 100_000):
        assert error(mine.post(STRUCTURES, body, content_type="application/json"), 400)
    assert error(mine.post(STRUCTURES, {"name": "a" * 3_000_000}), 413)["code"] == "too_large"


def test_pages_of_structures_take_the_same_queries(world, api, rating, django_assert_max_num_queries):
    for number in range(12):
        world.add_structure(f"T-{number:02}")
    client = api(world.viewer)
    with django_assert_max_num_queries(6):
        first = client.get(STRUCTURES, {"page_size": 10}).json()
    assert (first["count"], first["results"][0]["latest_rating"]["id"]) == (13, rating.pk)
    assert [each["reference"] for each in client.get(first["next"]).json()["results"]] == [
        "T-09",
        "T-10",
        "T-11",
    ]


def test_revisions_go_up_as_objects_or_files_and_come_back(world, api):
    client, data = api(world.assessor), bridge_data(bridge())
    made = client.post(f"{STRUCTURES}from-file/", {"bridge": data}).json()
    url = f"{STRUCTURES}{made['id']}/revisions/"
    assert client.post(url, {"bridge": data, "based_on": 1}).status_code == 200
    text = bridge_text().replace("depth_mm: 440", "depth_mm: 430")
    saved = client.post(
        url, {"file": SimpleUploadedFile("b.yaml", text.encode()), "based_on": 1}, format="multipart"
    )
    assert (saved.status_code, saved.json()["number"]) == (201, 2)
    assert error(client.post(url, {"bridge": data, "based_on": 1}), 409)["code"] == "stale"
    assert [each["number"] for each in client.get(url).json()["results"]] == [2, 1]
    assert client.get(f"{url}1/").json()["bridge"] == data
    assert read_bridge(client.get(f"{url}2/file/", HTTP_ACCEPT="application/yaml").content) == read_bridge(
        text
    )


def test_a_bad_bridge_file_gives_every_problem_with_its_line(world, api, structure):
    text = bridge_text().replace("[8.0]", "[8000]").replace("flow: high", "flow: busy")
    upload = {"file": SimpleUploadedFile("b.yaml", text.encode()), "based_on": 1}
    response = api(world.assessor).post(f"{STRUCTURES}{structure.pk}/revisions/", upload, format="multipart")
    lines = {
        problem["field"]: text.splitlines()[problem["line"] - 1]
        for problem in error(response, 400)["problems"]
    }
    assert "busy" in lines["traffic.flow"]
    assert "8000" in lines["deck.spans_m[0]"]


def test_the_published_schemas_and_their_page(world, login):
    client = login(world.viewer)
    jsonschema.validate(bridge_data(bridge()), client.get("/api/v1/bridge-schema.json").json())
    assert "/api/v1/ratings/" in client.get("/api/v1/openapi.json").json()["paths"]
    page = client.get("/api/v1/docs/").text
    assert "/static/drf_spectacular_sidecar/" in page
    assert "https://" not in page
