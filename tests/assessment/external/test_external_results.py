"""Recording external results, by the pages and the API, and what a rating then holds."""

import hashlib
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessment.approval.terms import items_for_approver
from assessment.audit.models import AuditEntry
from assessment.external import services
from assessment.external.models import ExternalResult
from assessment.ratings.changes import changes_since
from assessment.ratings.freezing import freeze
from assessment.register.services import create_from_bridge
from engine.bridge import bridge_data, bridge_from_data
from tests.support.world import bridge

PDF = b"%PDF-1.4\n% invented\n%%EOF\n"
ABOUT = {
    "name": "Half joint <1>",
    "subject": "half_joint",
    "source": "Invented report 7",
    "dated": "2024-05-01",
    "method": "Strut and tie.",
}
LEVELS = [{"level": "normal_traffic", "capacity_factor": 0.4}, {"level": "3t", "capacity_factor": 1.2}]


def upload(data=PDF):
    return SimpleUploadedFile("Joint report.pdf", data)


@pytest.fixture
def post(world, structure, api):
    def posted(user=None, data=PDF, **changes):
        body = ABOUT | {"levels": json.dumps(LEVELS), "file": upload(data)} | changes
        return api(user or world.assessor).post(
            f"/api/v1/structures/{structure.pk}/external-results/", body, "multipart"
        )

    return posted


@pytest.fixture
def record(world, structure):
    return services.record_result(world.assessor, structure, upload(), levels=LEVELS, **ABOUT)


def test_a_result_is_frozen_rated_and_put_before_the_approver(world, structure, rating, post, api, login):
    answer = post()
    assert (answer.status_code, answer.json()["state"]) == (201, "in_force")
    assert changes_since(rating)
    later = world.rate(structure)
    attachment = later.bridge.elements[0].result.attachment
    assert (attachment.name, attachment.sha256) == ("joint-report.pdf", hashlib.sha256(PDF).hexdigest())
    assert (later.outcome.rating, later.outcome.levels["18t"].external) == ("3t", True)
    (item,) = (each for each in items_for_approver(later, None) if each.key.startswith("outside-result"))
    assert "Invented report 7" in item.text
    assert "not held" not in item.text
    page = login(world.viewer).get(later.get_absolute_url()).text
    assert "External results in this rating" in page
    assert "Half joint <1>" not in page
    download = api(world.viewer).get(f"/api/v1/external-results/{answer.json()['id']}/file/")
    assert (b"".join(download.streaming_content), download["X-Content-Type-Options"]) == (PDF, "nosniff")
    assert AuditEntry.objects.filter(action="external_result.recorded").count() == 1


def test_the_form(world, login):
    model = bridge("mill-lane", ("surface: poor", "surface: poor, special_vehicles: [SV80]"))
    structure, client = create_from_bridge(world.assessor, world.owner, model), login(world.assessor)
    address = f"/structures/{structure.pk}/external-results/"
    assert "at least one level" in client.post(f"{address}new/", ABOUT | {"file": upload()}).text
    figures = {"level-26t": "1.1", "level-3t": "2", "vehicle-3-SV80": "0"}
    page = client.post(f"{address}new/", ABOUT | figures | {"file": upload()}, follow=True).text
    assert "SV80 at low speed" in page
    assert "Half joint &lt;1&gt;" in client.get(address).text
    result = freeze(structure).bridge.elements[0].result
    assert [(each.level, each.capacity_factor) for each in result.levels] == [("26t", 1.1), ("3t", 2)]
    assert [(e.speed, e.accompanied, e.reserve_factor) for e in result.vehicles] == [("low", False, 0)]


def test_a_withdrawn_result_leaves_its_feature_not_assessed(world, structure, record, api, post, login):
    client, address = api(world.assessor), f"/api/v1/external-results/{record.pk}/"
    assert post().status_code == 409
    assert client.post(f"{address}withdraw/", {"version": 9, "reason": "Old"}).status_code == 409
    assert client.post(f"{address}withdraw/", {"version": 1, "reason": "Old"}).json()["state"] == "withdrawn"
    assert [(each.name, each.result) for each in freeze(structure).bridge.elements] == [(ABOUT["name"], None)]
    assert (
        "Record its result" in login(world.assessor).get(f"/structures/{structure.pk}/external-results/").text
    )
    assert client.post(f"{address}void/", {"version": 2, "reason": "Wrong bridge"}).json()["state"] == "void"
    assert not freeze(structure).bridge.elements
    assert post().status_code == 201


def test_a_model_cannot_claim_that_its_attachment_is_held(structure, record):
    claimed = record.element | {"name": "Typed"}
    claimed["result"] = claimed["result"] | {
        "attachment": {"name": "x.pdf", "sha256": "0" * 64, "held": True}
    }
    listed = {"type": "external", "name": ABOUT["name"], "subject": "half_joint"}
    model = bridge_data(bridge_from_data(bridge_data(bridge()) | {"elements": [listed, claimed]}))
    found = freeze(structure, model).bridge.elements
    assert [(each.name, each.result.attachment.held) for each in found] == [
        ("Typed", False),
        (ABOUT["name"], True),
    ]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"data": b"<html>"}, "file"),
        ({"data": b"%PDF-1.4 cut short"}, "file"),
        ({"name": "a\x00b"}, "name"),
        ({"name": "a" * 101}, "name"),
        ({"dated": "2999-01-01"}, "dated"),
        ({"levels": "[" * 5000}, "levels"),
        ({"levels": '{"a": 1}'}, "levels"),
        ({"levels": '[{"level": "26t", "capacity_factor": 1e999}]'}, "levels[0].capacity_factor"),
        ({"model_2_k": "nan"}, "model_2_k"),
        ({"replaces": "slab_bending"}, ""),
        ({"subject": "membrane_action", "replaces": "deck_slab_bending"}, "replaces"),
        ({"sha256": "0"}, "sha256"),
    ],
)
def test_bad_input_saves_nothing(post, changes, field):
    answer = post(**changes)
    assert (answer.status_code, answer.json()["error"]["problems"][0]["field"]) == (400, field)
    assert not ExternalResult.objects.exists()


def test_only_an_assessor_changes_them_and_an_outsider_sees_nothing(world, structure, record, login):
    own, many = f"/external-results/{record.pk}/", f"/structures/{structure.pk}/external-results/"
    reads = [prefix + path for prefix in ("", "/api/v1") for path in (many, own, f"{own}file/")]
    writes = [prefix + own + verb for prefix in ("", "/api/v1") for verb in ("withdraw/", "void/")]
    writes += [f"{many}new/", f"/api/v1{many}"]
    for user, read, write in (
        (world.outsider, 404, {404}),
        (world.asset_manager, 200, {403}),
        (world.assessor, 200, {200, 400}),
    ):
        client = login(user)
        assert {client.get(path).status_code for path in reads} == {read}
        assert {client.post(path).status_code for path in writes} == write
