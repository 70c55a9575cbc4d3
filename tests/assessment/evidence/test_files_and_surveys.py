"""Attachments and surveys, and what the report is told of them."""

import hashlib
import subprocess

import pytest
from django.core.files.base import ContentFile

from assessment.core.errors import Conflict, StaleEdit
from assessment.evidence import attachments, decisions, defects, surveys
from assessment.evidence.demo import placeholder
from assessment.evidence.grids import pasted_rows, reading_columns
from assessment.evidence.models import Attachment
from assessment.ratings.report import report_context
from engine.errors import InputError
from tests.assessment.evidence.support import (
    WEAK,
    add_cores,
    add_pitting,
    add_survey,
    cautions,
    certificate,
    on,
    pitting,
)


@pytest.fixture
def defect(world, structure):
    return add_pitting(world.assessor, structure)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<html><script>alert(1)</script>", "not a PDF"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PDF"),
        (b"", "not a PDF"),
        (b"%PDF-1.4 and no more", "cut short"),
        (placeholder("", 9).read()[:200], "damaged"),
        (None, "limit of 20 MB"),
    ],
    ids=["page", "svg", "empty", "half a PDF", "half a picture", "too large"],
)
def test_a_file_is_judged_by_its_content(world, defect, content, words):
    content = b"%PDF-" + bytes(attachments.MAX_BYTES) if content is None else content
    with pytest.raises(InputError, match=words):
        attachments.attach(world.assessor, defect, ContentFile(content, "photograph.jpg"))
    assert not Attachment.objects.exists()


def test_a_file_comes_back_whole_as_a_download_with_a_safe_name(world, defect, login):
    data = placeholder("", 9).read()
    stored = attachments.attach(world.assessor, defect, ContentFile(data, '..\\..\\Bar "1"\r\n.html'))
    assert (stored.name, stored.sha256) == ("bar-1.png", hashlib.sha256(data).hexdigest())
    client = login(world.viewer)
    response = client.get(stored.get_absolute_url())
    assert b"".join(response.streaming_content) == data
    assert response["Content-Disposition"] == 'attachment; filename="bar-1.png"'
    assert (response["Content-Type"], response["X-Content-Type-Options"]) == ("image/png", "nosniff")
    assert "sandbox" in response["Content-Security-Policy"]
    thumbnail = client.get(f"{stored.get_absolute_url()}thumbnail/")
    assert b"".join(thumbnail.streaming_content).startswith(b"\xff\xd8\xff")
    with pytest.raises(Conflict, match="attached already"):
        attachments.attach(world.assessor, defect, ContentFile(data, "again.png"))


@pytest.mark.parametrize(
    ("kind", "text", "rows"),
    [
        ("cover", "35\r\n41\r\n", [{"value": 35}, {"value": 41}]),
        ("cover", "Point\tCover (mm)\nA\t35\nMean\t35\n", [{"label": "A", "value": 35}]),
        (
            "cover",
            "\t2\t35\nB\t3\t36",
            [{"position_m": 2, "value": 35}, {"label": "B", "position_m": 3, "value": 36}],
        ),
        (
            "carbonation",
            "Ref\tDepth\nA\t12,5\nB\t9",
            [{"label": "A", "value": 12.5}, {"label": "B", "value": 9}],
        ),
        ("chloride", "Chloride (%)\tDepth (mm)\n0.4\t25", [{"depth_mm": 25, "value": 0.4}]),
        ("half_cell", "A1\t1\t0.5\t-350", [{"label": "A1", "position_m": 1, "offset_m": 0.5, "value": -350}]),
    ],
)
def test_readings_are_pasted_from_a_spreadsheet(kind, text, rows):
    assert pasted_rows(text, reading_columns(surveys.MEASURES[kind])) == rows


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3\t35", "paste the headings too"),
        ("Point\tCover\nA\t35\nB\tdeep", "row 3"),
        ("Point\tCover\tSecond try\nA\t35\t20", "Second try"),
    ],
)
def test_an_unclear_paste_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        pasted_rows(text, reading_columns(surveys.MEASURES["cover"]))


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        ("chloride", {"readings": [{"value": 0.4, "depth_mm": 10}]}, "basis: expected one of cement"),
        ("chloride", {"basis": "cement"}, r"readings\[0\].depth_mm: missing"),
        ("cover", {"readings": [{"value": -1}]}, r"readings\[0\].value: -1 is out of range"),
        ("cover", {"readings": []}, "at least 1"),
        ("cover", {"threshold": 3}, "does not take it"),
    ],
)
def test_a_bad_survey_is_refused(world, structure, kind, changes, words):
    with pytest.raises(InputError, match=words):
        add_survey(world.assessor, structure, kind, **changes)


def test_cover_deeper_than_specified_is_mentioned(world, structure):
    survey = add_survey(world.assessor, structure, "cover", cover_mm=20)
    assert cautions(structure) == []
    surveys.update_survey(world.assessor, survey, version=1, cover_mm=10)
    assert cautions(structure) == ["Measured cover is more than was specified"]
    with pytest.raises(StaleEdit):
        surveys.update_survey(world.assessor, survey, version=1, cover_mm=20)


def test_the_report_has_the_evidence_as_it_stood_when_frozen(world, structure, defect, login):
    user = world.assessor
    later = defects.supersede(user, defect, pitting(2022), version=1)
    photograph = attachments.attach(user, later, placeholder("", 40), "Under the drain")
    cores = add_cores(user, structure, WEAK, "Parapet")
    attachments.attach(user, cores, certificate("Lab 17.pdf"))
    decisions.set_aside(user, cores, version=1, reason="Another mix.")
    survey = add_survey(user, structure)
    rating = world.rate(structure, with_pdf=True)

    surveys.update_survey(user, survey, version=1, readings=[{"value": 1}, {"value": 2}])
    attachments.void_attachment(user, photograph, version=1, reason="Blurred.")
    defects.repair_defect(user, later, version=1, repaired_on=on(2023), repair_note="New bars.")

    context = report_context(rating)
    assert [each.value for each in context.surveys[0].readings] == [12, 18]
    assert [(each.defect_index, bool(each.data)) for each in context.photographs] == [(0, True)]
    assert [(each.state, each.closed_on) for each in context.past_defects] == [("superseded", on(2022))]
    pages = subprocess.run(
        ["pdftotext", rating.pdf.path, "-"], capture_output=True, text=True, check=True
    ).stdout
    assert "Weaker tests were set aside" in " ".join(pages.split("\f")[0].split())
    for words in ("lab-17.pdf", "Under the drain", "Another mix.", "Carbonation depth", "Superseded"):
        assert words in " ".join(pages.split())
    page = login(world.viewer).get(rating.get_absolute_url()).text
    for words in ("The records have changed", "2 readings (edited)", "Voided", "Repaired."):
        assert words in page
