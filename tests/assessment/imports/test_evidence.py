"""Importing cores, steel tests and defects. Expected values are those in each test's own file."""

import datetime
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from assessment.evidence import models as evidence
from assessment.imports import exports
from assessment.imports.catalogue import SUBJECTS
from assessment.register.models import Structure
from assessment.register.services import create_from_bridge
from engine.errors import InputError
from tests.support.world import bridge

ROOT = Path(__file__).parents[3]
SAMPLES = ROOT / "fixtures" / "imports"
CORES = (SAMPLES / "mill-lane-cores.csv").read_text()
PLAIN = (ROOT / "tests/cases/cores.csv").read_text()
KINDS = [
    ("cores", "measured-cores.csv", 9),
    ("steel-tests", "steel-tests.csv", 5),
    ("defects", "defects.csv", 4),
]


def held():
    return [
        [each.get("strength_mpa") for each in found.specimens] for found in evidence.TestSet.objects.all()
    ]


def test_cores_become_one_set_and_mark_the_rating_out_of_date(structure, imported):
    assert imported("cores", CORES) == (6, 0, 0)
    found = evidence.TestSet.objects.get(structure=structure)
    assert (found.location, found.tested_on) == ("Deck slab", datetime.date(2024, 3, 14))
    assert held() == [[44.5, 51.0, 47.5, 39.0, 54.5, 48.0]]
    assert Structure.objects.get().inputs_changed_at > structure.inputs_changed_at
    assert imported("cores", CORES.replace("39.0", "38.0")) == (0, 1, 5)
    assert held() == [[44.5, 51.0, 47.5, 38.0, 54.5, 48.0]]


def test_a_file_that_says_less_of_its_set_makes_no_copy(structure, preview, imported):
    imported("cores", CORES)
    assert imported("cores", PLAIN, structure=structure) == (0, 0, 6)
    amended = PLAIN.replace("39.0", "38.0")
    (question,) = preview("cores", amended, structure=structure).preview["questions"]
    update, new = question["options"]
    assert imported("cores", amended, structure=structure, answers={question["key"]: update}) == (0, 1, 5)
    assert evidence.TestSet.objects.get().laboratory == "Example Testing (invented)"
    assert imported("cores", PLAIN, structure=structure, answers={question["key"]: new}) == (6, 0, 0)


def test_the_same_results_under_another_date_are_refused(structure, imported):
    imported("cores", CORES)
    with pytest.raises(InputError, match="already held"):
        imported("cores", CORES.replace("2024-03-14", "2024-03-15"))


def test_cores_with_a_position_and_date_each_can_be_joined(structure, imported):
    text = "Core,Location,Date,Strength\n" + "".join(f"C{i},Grid {i},2024-03-1{i},4{i}\n" for i in range(5))
    imported(
        "cores",
        text,
        structure=structure,
        answers={"group.location": "together", "group.tested_on": "together"},
    )
    assert held() == [[40, 41, 42, 43, 44]]


def test_an_open_question_stops_the_import(structure, imported):
    text = "Core,Strength,Diameter,Length\nC1,40,100,200\n"
    with pytest.raises(InputError, match="measured strengths, or corrected"):
        imported("cores", text, structure=structure, only_good_rows=True)
    imported("cores", text, structure=structure, answers={"strength": "measured"})
    assert evidence.TestSet.objects.get().specimens[0]["measured_mpa"] == 40


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@pytest.mark.parametrize(("kind", "sample", "count"), KINDS)
def test_an_export_imports_again_without_loss(world, structure, imported, kind, sample, count, file_format):
    content = (SAMPLES / sample).read_bytes()
    assert imported(kind, content) == (count, 0, 0)
    assert imported(kind, content) == (0, 0, count)
    subject = SUBJECTS[kind]
    exported = exports.table(subject, world.owner.structures.all(), file_format)
    assert imported(kind, exported) == (0, 0, count)
    create_from_bridge(world.outsider, world.other_owner, bridge())
    assert imported(kind, exported, user=world.outsider) == (count, 0, 0)
    assert list(subject.records(world.other_owner.structures.all())) == list(
        subject.records(world.owner.structures.all())
    )


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", SUBJECTS)
def test_every_heading_of_a_template_is_recognised(structure, preview, kind, file_format):
    found = preview(kind, exports.table(SUBJECTS[kind], None, file_format)).preview
    assert list(found["matches"]) == [column.key for column in SUBJECTS[kind].kind.written]
    assert list(found["matches"].values()) == [each["letter"] for each in found["headings"]]
    assert "no rows of data" in found["issues"][0]["message"]


def test_defects_keep_their_measurements(structure, imported):
    imported("defects", (SAMPLES / "defects.csv").read_bytes())
    assert evidence.Defect.objects.get(label="D2").data["pit"] == {"depth_mm": 4.5, "width_mm": 9}
    assert evidence.Defect.objects.get(label="D3").data["face"] == "bottom"


def test_a_defect_that_does_not_fit_the_model_is_a_problem_in_its_column(structure, preview, imported):
    text = (
        "Structure,Date,Type,From,To,Bars,Loss\n"
        "DEMO-001,2024-06-18,Pitting,3,5,main,25\n"
        "DEMO-001,2024-06-18,Pitting,3,5,mian,25\n"
        "DEMO-001,2024-06-18,Pitting,1,2,main,250\n"
        "DEMO-001,2024-06-18,Graffiti,1,2,,\n"
        "DEMO-999,2024-06-18,Pitting,3,5,main,25\n"
    )
    issues = preview("defects", text).preview["issues"]
    assert [(each["row"], each["column"][:1]) for each in issues] == [(3, "F"), (4, "G"), (5, "C"), (6, "A")]
    with pytest.raises(InputError):
        imported("defects", text)
    assert not evidence.Defect.objects.exists()
    assert imported("defects", text, only_good_rows=True) == (1, 0, 0)
    assert imported("defects", text, only_good_rows=True) == (0, 0, 1)


def test_a_row_for_another_structure_is_refused(world, structure, imported):
    with pytest.raises(InputError, match="is not this structure"):
        imported("cores", CORES, structure=world.add_structure())
    with pytest.raises(InputError, match="structure's reference"):
        imported("cores", PLAIN)


def test_only_an_assessor_changes_a_held_result(world, structure, imported):
    assert imported("cores", CORES, user=world.asset_manager) == (6, 0, 0)
    with pytest.raises(InputError, match=r"row 5, column F .*Only an assessor"):
        imported("cores", CORES.replace("39.0", "49.0"), user=world.asset_manager)


def test_a_consultant_reaches_only_what_is_shared(world, structure, imported):
    with pytest.raises(Http404):
        imported("cores", CORES, user=world.consultant_assessor, structure=structure)
    world.share(world.add_structure("T-1"))
    with pytest.raises(InputError, match="no structure “DEMO-001”"):
        imported("cores", CORES, user=world.consultant_assessor)
    with pytest.raises(PermissionDenied):
        imported("cores", CORES, user=world.consultant_checker)
    assert imported("cores", CORES.replace("DEMO-001", "T-1"), user=world.consultant_assessor) == (6, 0, 0)
