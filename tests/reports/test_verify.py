"""`spanrate verify`, on a real report and on copies whose attachments were changed."""

import io
import json
import zipfile
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter

from assessment.cli.main import main
from engine.rating import RatingResult, rate
from engine.version import VERSION
from reports.attachments import data_hash, result_hash
from tests.reports.samples import bridge


@pytest.fixture
def verify(tmp_path, capsys):
    def run(pdf, *flags):
        file = tmp_path / "report.pdf"
        file.write_bytes(pdf)
        status = main(["verify", str(file), *flags])
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if flags else printed.out + printed.err

    return run


def altered(pdf, name, change):
    """`change` gives the attachment's new content, or None to drop it."""
    reader, writer, saved = PdfReader(io.BytesIO(pdf)), PdfWriter(), io.BytesIO()
    writer.add_page(reader.pages[-1])
    for each, (content,) in reader.attachments.items():
        if content := change(content) if each == name else content:
            writer.add_attachment(each, content)
    writer.write(saved)
    return saved.getvalue()


def with_result(pdf, change):
    def rewrite(content):
        data = json.loads(content)
        change(data)
        return json.dumps(data).encode()

    return altered(pdf, "result.json", rewrite)


def test_a_report_agrees_with_its_rerun(verify, draft_pdf):
    status, words = verify(draft_pdf)
    assert status == 0
    assert words.count(f"7.5 t, by engine {VERSION}") == 2


@pytest.fixture(scope="module")
def released_pdf():
    """Mill Lane's report, as engine 0.1.0 wrote it."""
    with zipfile.ZipFile(Path(__file__).parents[1] / "cases/installations/0.1.0/backup.zip") as backup:
        reports = (backup.read(name) for name in backup.namelist() if name.startswith("files/reports/"))
        return next(pdf for pdf in reports if stored_result(pdf).get("name") == bridge("mill-lane").name)


def stored_result(pdf):
    return json.loads(PdfReader(io.BytesIO(pdf)).attachments.get("result.json", [b"{}"])[0])


def test_an_older_engines_report_agrees_if_its_numbers_do(verify, released_pdf):
    status, found = verify(released_pdf, "--json")
    assert (status, found["report_engine"], found["rerun_engine"]) == (0, "0.1.0", VERSION)
    assert (found["differences"], found["superseded"]) == ([], False)


def test_an_older_result_keeps_its_hash_when_it_is_printed_again(released_pdf):
    stored = stored_result(released_pdf)
    assert result_hash(RatingResult.model_validate(stored)) == data_hash(stored)


def rerun_with(monkeypatch, change):
    def changed(*given, **options):
        data = rate(*given, **options).model_dump(mode="json")
        change(data)
        return RatingResult.model_validate(data)

    monkeypatch.setattr("reports.verification.rate", changed)


def test_new_words_notices_and_working_do_not_count_but_a_new_doubt_is_shown(
    verify, released_pdf, monkeypatch
):
    def explain(data):
        data["levels"]["18t"]["title"] = "18 tonnes"
        data["readings"].insert(0, {"key": "new", "title": "A reading", "text": ""})
        data["warnings"].insert(0, {"key": "new", "title": "A slip", "text": "Look.", "may_overstate": True})
        del next(iter(data["calculations"].values()))["steps"][0]

    rerun_with(monkeypatch, explain)
    status, words = verify(released_pdf)
    assert (status, "does not give:\n  A slip. Look.\n" in words) == (0, True)


@pytest.mark.parametrize(("times", "status"), [(1.004, 0), (0.996, 0), (1.008, 1), (0.992, 1)])
def test_another_engine_may_differ_by_half_a_per_cent(verify, released_pdf, monkeypatch, times, status):
    before = stored_result(released_pdf)["levels"]["3t"]["capacity_factor"]
    rerun_with(monkeypatch, lambda data: data["levels"]["3t"].update(capacity_factor=before * times))
    assert verify(released_pdf)[0] == status


def test_a_corrected_result_is_told_from_an_altered_file(verify, released_pdf, monkeypatch):
    rerun_with(monkeypatch, lambda data: data["levels"]["18t"].update(capacity_factor=0.9))
    status, words = verify(released_pdf)
    before = stored_result(released_pdf)["levels"]["18t"]["capacity_factor"]
    assert (status, "The file is intact" in words, "NOT verify" in words) == (1, True, False)
    assert words.endswith(f"  18 t: {before} in the report, 0.9 now\n")
    status, words = verify(with_result(released_pdf, lambda data: data.update(rating="26t")))
    assert (status, "The file is intact" in words, "NOT verify" in words) == (1, False, True)


def test_a_changed_result_is_listed_and_does_not_match_the_printed_hash(verify, draft_pdf):
    def flatter(data):
        data["rating"] = "18t"
        data["levels"]["18t"]["capacity_factor"] = 1.01

    status, found = verify(with_result(draft_pdf, flatter), "--json")
    assert (status, found["agrees"]) == (1, False)
    assert [each["place"] for each in found["differences"]] == ["rating", "levels.18t.capacity_factor"]
    assert found["faults"] == ["The hash of result.json is not the one printed in the report."]


@pytest.mark.parametrize(
    ("name", "before", "after", "expected"),
    [
        ("bridge.yaml", b"section_loss_pct: 25", b"section_loss_pct: 5", "bridge.yaml is not the input"),
        ("loading.yaml", b"value: 1.75", b"value: 1.2", "loading.yaml is not the loading"),
        ("bridge.yaml", b"spans_m", b"spams_m", "This engine refuses bridge.yaml"),
    ],
)
def test_a_changed_input_fails(verify, draft_pdf, name, before, after, expected):
    status, words = verify(altered(draft_pdf, name, lambda content: content.replace(before, after)))
    assert status == 1
    assert expected in words


def test_saving_again_without_a_change_still_verifies(verify, draft_pdf):
    assert verify(with_result(draft_pdf, lambda data: None))[0] == 0


@pytest.mark.parametrize(
    ("spoil", "expected"),
    [
        (lambda pdf: b"", "not a PDF"),
        (lambda pdf: b"format: 1", "not a PDF"),
        (lambda pdf: pdf[:5000], "not a PDF"),
        (lambda pdf: altered(pdf, "result.json", lambda content: None), "no attachment named result.json"),
        (lambda pdf: altered(pdf, "result.json", lambda content: b"[1]"), "does not hold the results"),
        (lambda pdf: altered(pdf, "result.json", lambda content: b"[" * 9999), "does not hold the results"),
    ],
)
def test_another_kind_of_file_is_bad_input(verify, draft_pdf, spoil, expected):
    status, words = verify(spoil(draft_pdf))
    assert status == 2
    assert expected in words
