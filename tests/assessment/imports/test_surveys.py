"""Surveys from a laboratory's table."""

import datetime

import pytest

from assessment.evidence.models import Survey
from assessment.imports import exports
from assessment.imports.surveys import SUBJECT
from assessment.register.models import Structure
from engine.errors import InputError
from tests.support.world import BRIDGES

SAMPLE = (BRIDGES.parent / "imports" / "surveys.csv").read_text()
HEAD = "Location,Date,Point,"


def held():
    return {each.kind: [reading["value"] for reading in each.readings] for each in Survey.objects.all()}


def problems(record):
    with pytest.raises(InputError) as caught:
        record()
    return str(caught.value)


def test_one_table_gives_a_survey_of_each_kind(structure, imported):
    assert imported("surveys", SAMPLE) == (8, 0, 0)
    assert held() == {
        "cover": [38, 42, 35],
        "carbonation": [12, 18, 22],
        "chloride": [0.62, 0.41, 0.18],
        "half_cell": [-210, -385],
    }
    chloride = Survey.objects.get(kind="chloride")
    assert (chloride.basis, chloride.cover_mm) == ("cement", 40)
    assert (chloride.location, chloride.surveyed_on) == ("West soffit", datetime.date(2024, 5, 14))
    assert chloride.readings[0] == {"value": 0.62, "label": "H1", "position_m": 2, "depth_mm": 10}
    assert imported("surveys", SAMPLE) == (0, 0, 8)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_imports_unchanged(structure, imported, file_format):
    imported("surveys", SAMPLE)
    assert imported("surveys", exports.table(SUBJECT, Structure.objects.all(), file_format)) == (0, 0, 11)


def test_a_later_file_updates_and_adds_but_never_removes(structure, imported):
    imported("surveys", HEAD + "Cover\nSoffit,2024-05-14,A,30\nSoffit,2024-05-14,B,40\n", structure=structure)
    later = HEAD + "Cover (in)\nsoffit,2024-05-14,b,2\nsoffit,2024-05-14,C,1\n"
    assert imported("surveys", later, structure=structure) == (1, 1, 0)
    assert held() == {"cover": [30, 50.8, 25.4]}
    assert Survey.objects.get().version == 2


def test_readings_with_no_labels_are_all_kept(structure, imported):
    text = "Location,Date,Carbonation\n" + "Pier,2024-05-14,12\n" * 3
    assert [imported("surveys", text, structure=structure) for _ in range(2)] == [(3, 0, 0), (0, 0, 3)]


@pytest.mark.parametrize(
    ("heading", "basis"),
    [
        ("Chloride (% by mass of cement)", "cement"),
        ("Cl % by weight of sample", "concrete"),
        ("Chloride (%)", ""),
    ],
)
def test_what_chloride_is_a_share_of_is_read_or_asked(structure, preview, heading, basis):
    text = f"{HEAD}Depth (mm),{heading}\nPier,2024-05-14,H1,10,0.4\n"
    (question,) = preview("surveys", text, structure=structure, queue=False).preview["questions"]
    assert (question["key"], question["answer"]) == ("chloride_basis", basis)


def test_an_answer_gives_the_electrode(structure, imported):
    text = HEAD + "Half-cell potential (mV)\nPier,2024-05-14,A1,-350\n"
    imported("surveys", text, structure=structure, answers={"electrode": "ag_agcl"})
    assert (held(), Survey.objects.get().basis) == ({"half_cell": [-350]}, "ag_agcl")


@pytest.mark.parametrize(
    ("columns", "row", "words"),
    [
        ("Cover", "2024-05-14,B,900", "out of range"),
        ("Cover", "2024-05-14,B,", "there is no reading"),
        ("Cover", "2099-05-14,B,30", "expected a date from 1850 to today"),
        ("Cover,Specified cover", "2024-05-14,B,30,50", "an earlier row of this survey gives another"),
        ("Cover,Chloride % cement", "2024-05-14,B,,0.4", "a profile needs the depth"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_saved(structure, imported, columns, row, words):
    good = "30,40" if "Specified" in columns else "30"
    text = f"{HEAD}{columns}\nPier,2024-05-14,A,{good}\nPier,{row}\n"
    message = problems(lambda: imported("surveys", text, structure=structure))
    assert "row 3" in message
    assert words in message
    assert "row 2" not in message
    assert held() == {}
    assert imported("surveys", text, only_good_rows=True, structure=structure) == (1, 0, 0)


def test_matching_one_column_keeps_the_others(structure, imported):
    text = HEAD + "Covermeter,Carbonation,Potential mV,Electrode\nPier,2024-05-14,A,30,12,-200,CSE\n"
    imported("surveys", text, structure=structure, columns={"cover": "Covermeter"})
    assert held() == {"cover": [30], "carbonation": [12], "half_cell": [-200]}


def test_a_table_with_no_known_readings_says_so(structure, imported):
    text = HEAD + "Potential (V)\nPier,2024-05-14,A,-0.35\n"
    assert "no column was recognised as readings" in problems(
        lambda: imported("surveys", text, structure=structure)
    )
