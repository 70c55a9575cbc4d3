"""The same import by page, API and command."""

import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessment.cli.main import main
from assessment.evidence import models as evidence
from assessment.imports.models import Import
from assessment.register.models import Structure

SAMPLES = Path(__file__).parents[3] / "fixtures" / "imports"
ODD_HEADINGS = "Key,Called,Year\nA,<b>One</b>,1960\nB,Two,sixty\n"


def upload(text, name="table.csv"):
    return SimpleUploadedFile(name, text.encode())


def submitted(page, **changes):
    form = page.context["form"]
    return {field.name: field.value() or "" for field in form} | changes


def test_the_page_lets_columns_be_corrected_and_good_rows_be_saved(world, login):
    client = login(world.asset_manager)
    page = client.post("/imports/", {"kind": "structures", "file": upload(ODD_HEADINGS)}, follow=True)
    url = Import.objects.get().get_absolute_url()
    assert "No column was recognised as the reference" in page.text
    page = client.post(url, submitted(page, **{"column-reference": "A", "column-name": "B"}), follow=True)
    assert "&lt;b&gt;One" in page.text and "<b>One" not in page.text
    listed = b"".join(client.get(f"{url}problems/").streaming_content).decode()
    assert '3,"C “Year”","Problem","“sixty” is not a year' in listed
    assert client.post(f"{url}save/", {"version": 2}).status_code == 400
    page = client.post(f"{url}save/", {"version": 2, "only_good_rows": "on"}, follow=True)
    assert "1 new, 0 changed, 0 unchanged, 1 left out" in page.text
    assert Structure.objects.get().name == "<b>One</b>"


def test_an_answer_does_not_outlive_the_column_that_it_was_about(world, structure, login):
    client, text = login(world.assessor), "Core,Strength,Other,Diameter,Length\nC1,40,50,100,100\n"
    page = client.post(
        f"/structures/{structure.pk}/import/", {"kind": "cores", "file": upload(text)}, follow=True
    )
    url = Import.objects.get().get_absolute_url()
    page = client.post(url, submitted(page, **{"answer-strength": "corrected"}), follow=True)
    assert page.context["preview"]["ready"]
    page = client.post(url, submitted(page, **{"column-strength": "C"}), follow=True)
    assert [each["key"] for each in page.context["open_questions"]] == ["strength"]
    client.post(f"{url}discard/")
    assert not Import.objects.exists()


def test_a_file_that_is_no_table_is_refused_on_the_form(world, login):
    page = login(world.assessor).post("/imports/", {"kind": "structures", "file": upload("%PDF-1.7")})
    assert "this is a PDF" in page.text


def test_a_large_file_that_cannot_be_read_fails_its_job_and_can_be_discarded(world, login, run_jobs):
    client = login(world.assessor)
    response = client.post("/imports/", {"kind": "structures", "file": upload("%PDF" + "x" * 200_000)})
    run_jobs()
    assert "this is a PDF" in client.get(response.url).text
    url = Import.objects.get().get_absolute_url()
    assert "has not been read" in client.get(url).text
    assert client.post(f"{url}save/", {"version": 1}).status_code == 409
    client.post(f"{url}discard/")
    assert not Import.objects.exists()


def test_an_upload_is_private_and_exports_follow_access(world, structure, preview, login, api):
    pk = preview("structures", ODD_HEADINGS).pk
    world.add_structure("NOT-SHARED")
    world.share(structure)
    for user in (world.asset_manager, world.outsider):
        for tail in ("", "problems/"):
            assert login(user).get(f"/imports/{pk}/{tail}").status_code == 404
            assert api(user).get(f"/api/v1/imports/{pk}/{tail}").status_code == 404
        assert api(user).post(f"/api/v1/imports/{pk}/save/", {"version": 1}, format="json").status_code == 404
    shared = login(world.consultant_checker).get("/exports/structures.csv").text
    assert "DEMO-001" in shared and "NOT-SHARED" not in shared
    outsider = api(world.outsider)
    assert "DEMO-001" not in outsider.get("/api/v1/exports/structures.csv").text
    assert outsider.get(f"/api/v1/exports/cores.csv?owner={world.owner.pk}").status_code == 400
    assert outsider.get(f"/api/v1/exports/cores.csv?structure={structure.pk}").status_code == 404
    viewer = login(world.viewer)
    assert "export, but not import" in viewer.get("/imports/").text
    assert viewer.post("/imports/", {"kind": "structures", "file": upload("x")}).status_code == 403
    assert viewer.get("/imports/templates/defects.xlsx").content.startswith(b"PK")
    assert viewer.get("/imports/templates/defects.pdf").status_code == 404


def test_the_api(world, api):
    client = api(world.assessor)
    sent = {"kind": "structures", "file": upload(ODD_HEADINGS), "columns": json.dumps({"reference": "Key"})}
    made = client.post("/api/v1/imports/", sent, format="multipart")
    assert (made.status_code, made.data["state"], made.data["preview"]["ready"]) == (201, "preview", False)
    url = f"/api/v1/imports/{made.data['id']}/"
    for columns in ({"name": "Missing"}, {"colour": "Key"}, {"name": 1}, ["name"]):
        assert client.patch(url, {"version": 1, "columns": columns}, format="json").status_code == 400
    edited = client.patch(url, {"version": 1, "columns": {"reference": "Key", "name": "B"}}, format="json")
    assert (edited.data["version"], edited.data["preview"]["counts"]["new"]) == (2, 1)
    refused = client.post(f"{url}save/", {"version": 2}, format="json")
    assert "row 3, column C" in refused.data["error"]["problems"][0]["message"]
    assert (
        client.post(f"{url}save/", {"version": 2, "only_good_rows": True}, format="json").data["state"]
        == "saved"
    )
    assert client.delete(url).status_code == 409
    assert client.get("/api/v1/imports/").data["count"] == Structure.objects.count() == 1


@pytest.fixture
def command(capsys):
    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, "".join(capsys.readouterr())

    return run


def test_the_commands(world, structure, command, tmp_path):
    cores, out = SAMPLES / "mill-lane-cores.csv", tmp_path / "cores.xlsx"
    assert "would give: 6 new" in command("import", "cores", cores, "--user", "assessor", "--preview")[1]
    assert not evidence.TestSet.objects.exists() and not Import.objects.exists()
    assert "Imported: 6 new" in command("import", "cores", cores, "--user", "assessor")[1]
    assert command("export", "cores", out, "--user", "viewer", "--structure", "demo-001") == (0, "")
    assert command("export", "cores", out, "--template")[0] == 2
    assert (
        json.loads(command("import", "cores", out, "--user", "assessor", "--json")[1])["counts"]["unchanged"]
        == 6
    )
    assert json.loads(command("strength", out, "--json")[1])["count"] == 6


def test_the_command_refuses_with_the_way_forward(world, command, tmp_path):
    path, listed = tmp_path / "odd.csv", tmp_path / "problems.csv"
    path.write_text(ODD_HEADINGS)
    start = ("import", "structures", path, "--column", "reference=Key", "--column", "name=Called", "--user")
    for user, message in (
        ("assessor", "--only-good-rows"),
        ("viewer", "needs the role"),
        ("nobody", "no active"),
    ):
        status, said = command(*start, user, "--problems", listed)
        assert status == 2 and message in said
    assert "sixty" in listed.read_text() and not Structure.objects.exists()
    assert "Left out: row 3" in command(*start, "assessor", "--only-good-rows")[1]
