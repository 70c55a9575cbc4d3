import re
from pathlib import Path

import pytest
from django.core.management import call_command
from django.test import Client

import assessment
from assessment.core.differences import differences
from assessment.core.templatetags.spanrate import factor
from tests.support.world import bridge


@pytest.mark.parametrize(
    ("value", "shown"), [(0.9999, "0.99"), (0.989, "0.98"), (1.15, "1.15"), (0.29, "0.29"), (0, "0.00")]
)
def test_a_capacity_factor_is_rounded_down(value, shown):
    assert factor(value) == shown


def test_the_openapi_schema_is_valid_and_has_no_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yaml")
    assert "/api/v1/structures/{id}/rate/" in (tmp_path / "schema.yaml").read_text()


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out


def test_no_template_has_an_inline_script_or_handler():
    for template in Path(assessment.__file__).parent.rglob("*.html"):
        inline = re.search(
            r"<script(?![^>]*\b(src=|type=.application/json))|\s(on[a-z]+|hx-on\S*)=[\"']",
            template.read_text(),
        )
        assert not inline, template


def test_a_fault_gives_a_calm_page_or_the_error_shape(world, login, monkeypatch):
    client = login(world.viewer)
    client.raise_request_exception = False
    monkeypatch.setattr("assessment.register.models.StructureQuerySet.visible_to", None)
    page, answer = client.get("/structures/"), client.get("/api/v1/structures/")
    assert (page.status_code, answer.status_code) == (500, 500)
    assert "Something went wrong" in page.text
    assert answer.json()["error"]["code"] == "server_error"


def test_an_expired_form_says_so(db):
    response = Client(enforce_csrf_checks=True).post("/login/")
    assert response.status_code == 403
    assert "The form has expired" in response.text


def spelt(before, after):
    return [(each.place, each.before, each.after) for each in differences(before, after)]


def test_differences_name_the_place_and_the_unit():
    after = bridge("mill-lane", ("depth_mm: 440", "depth_mm: 425.5"), ("surface: poor", "surface: good"))
    traffic, bars = spelt(bridge(), after)
    assert traffic == ("Traffic › Road surface", "poor", "good")
    assert bars[0].startswith("Sections › strip › ")
    assert "› main ›" in bars[0]
    assert bars[1:] == ("440 mm", "425.5 mm")


def test_an_inserted_entry_is_one_difference():
    inserted = "- {type: surfacing, load_kn_m: 1.1}\n    - {type: self_weight"
    [(_, before, after)] = spelt(bridge(), bridge("mill-lane", ("- {type: self_weight", inserted)))
    assert before == "none"
    assert "1.1 kN/m" in after


def test_stating_a_default_is_no_difference():
    assert spelt(bridge(), bridge("mill-lane", ("traffic: {flow: high, surface: poor}", ""))) == []
