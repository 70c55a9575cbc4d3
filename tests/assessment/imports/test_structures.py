"""Importing the register. Expected values are those in each test's own file."""

from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from assessment.accounts.models import Membership
from assessment.audit import services as audit
from assessment.audit.models import AuditEntry
from assessment.core.errors import Conflict, StaleEdit
from assessment.imports import exports, services
from assessment.imports.catalogue import SUBJECTS
from assessment.imports.models import Import
from assessment.imports.structures import STRUCTURES
from assessment.jobs.services import cancel
from assessment.register.models import Structure
from assessment.register.services import DETAILS
from engine.errors import InputError

ROOT = Path(__file__).parents[3]
SAMPLE = (ROOT / "fixtures/imports/structures.csv").read_bytes()
FAULTY = (
    "Ref,Name,Year,Lat,Long\nA,Good,1960,,\nB,,196,,\nC,Half,,51.5,\nD,One,,,\nd,Other,,,\n,No reference,,,\n"
)
LARGE = "Reference,Name,Notes\n" + "".join(f"R{i},Bridge {i},{'x' * 90}\n" for i in range(1500))


def test_a_preview_saves_nothing_and_saving_audits_each_structure(world, preview):
    record = preview("structures", SAMPLE)
    assert (record.preview["counts"]["new"], Structure.objects.count()) == (5, 0)
    services.save(world.assessor, record, version=1)
    subway = Structure.objects.get(reference="EX/0103")
    assert (subway.name, subway.form, subway.year_built) == ("Café Corner subway", "frame", 1975)
    assert (subway.road, subway.obstacle, subway.is_invented) == ("A9002", "Footway", True)
    assert 51 < subway.latitude < 53 and -2 < subway.longitude < -1
    entry = subway.audit_entries.get()
    assert (entry.action, entry.actor, entry.after["name"]) == (
        "structure.created",
        world.assessor,
        subway.name,
    )
    assert "5 new" in AuditEntry.objects.get(action="import.saved").summary
    assert not audit.verify().faults


def test_importing_again_updates_only_the_columns_in_the_file(imported):
    imported("structures", SAMPLE)
    assert imported("structures", SAMPLE) == (0, 0, 5)
    before = Structure.objects.get(reference="EX/0102")
    assert imported("structures", "Reference,Road,Year built\nex/0102,A1,1972\nEX/0101,B9001,1962\n") == (
        0,
        1,
        1,
    )
    after = Structure.objects.get(reference="EX/0102")
    assert {key for key in DETAILS if getattr(before, key) != getattr(after, key)} == {"road", "year_built"}
    assert (after.version, after.created_at, Structure.objects.count()) == (2, before.created_at, 5)
    assert after.inputs_changed_at > before.inputs_changed_at
    assert after.audit_entries.first().before == {"road": "A9002", "year_built": 1971}


def test_a_reference_is_known_after_other_programs_have_had_it(imported):
    imported("structures", "Ref,Name\nA-1,One\n403,Two\n")
    assert imported("structures", "Ref,Name\na–1,One\n403.0,Two\n") == (0, 0, 2)


def test_a_row_of_data_is_not_taken_for_the_header(preview):
    found = preview("structures", "Road,Easting,Northing,Listed\nA1,530898,179642,Ref\n").preview
    assert (found["header_row"], found["ready"]) == (1, False)


def test_an_update_keeps_the_model(structure, imported):
    imported("structures", "Reference,Name\nDEMO-001,Renamed\n")
    assert Structure.objects.get().current_revision_id == structure.current_revision_id is not None


def test_an_empty_cell_clears_its_field_with_a_warning(world, preview):
    world.add_structure("A", year_built=1930, required_level="18t")
    found = preview("structures", "Reference,Year built,Required level\nA,,\n").preview
    assert "“1930” is cleared" in found["issues"][0]["message"]
    assert [cell["was"] for cell in found["sample"]["rows"][0]["cells"]] == [None, "1930"]


def test_every_problem_is_listed_and_nothing_is_saved(world, preview):
    record = preview("structures", FAULTY)
    places = [(each["row"], each["column"][0]) for each in record.preview["issues"]]
    assert places == [(3, "C"), (3, "B"), (4, "E"), (5, "A"), (6, "A"), (7, "A")]
    with pytest.raises(InputError, match="row 4, column E “Long”"):
        services.save(world.assessor, record, version=1)
    assert not Structure.objects.exists()


def test_a_problem_found_while_saving_undoes_the_rest(imported):
    with pytest.raises(InputError, match="needs a name"):
        imported("structures", "Ref,Name\nA,Good\nB,\n")
    assert not Structure.objects.exists()


def test_only_the_good_rows(imported):
    assert imported("structures", FAULTY, only_good_rows=True) == (1, 0, 0)
    assert Structure.objects.get().reference == "A"


def test_a_total_is_not_a_structure_but_a_structure_may_be_called_one(imported):
    assert imported("structures", "Ref,Name,Length\nMAX,Max Road,12\nA,Mean Lane,8\nTotal,,20\n") == (2, 0, 0)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_imports_again_without_loss(world, imported, file_format):
    imported("structures", SAMPLE)
    world.add_structure("007", name="=1+1", notes="-a\n\n'b', \"c\"", latitude=0.1 + 0.2, longitude=-1.234)
    world.add_structure(
        "1-2", name="Ŵ 橋", required_level="7.5t", form="other", is_invented=False, road="N/A"
    )
    content = exports.table(SUBJECTS["structures"], world.owner.structures.all(), file_format)
    assert imported("structures", content) == (0, 0, 7)
    assert imported("structures", content, user=world.outsider) == (7, 0, 0)
    assert list(world.other_owner.structures.values(*DETAILS)) == list(
        world.owner.structures.values(*DETAILS)
    )


def test_the_columns_keep_the_limits_of_the_register():
    for column in (each for each in STRUCTURES.written if each.type == "text" and not each.choices):
        assert column.max_length == Structure._meta.get_field(column.key).max_length
    assert {column.key for column in STRUCTURES.written} == set(DETAILS)


def test_roles_are_checked_at_upload_and_again_at_saving(world, preview, structure):
    world.share(structure)
    for user in (world.viewer, world.checker, world.consultant_assessor):
        with pytest.raises(PermissionDenied):
            preview("structures", SAMPLE, user=user)
    record = preview("structures", SAMPLE)
    Membership.objects.filter(user=world.assessor).update(roles=["viewer"])
    with pytest.raises(PermissionDenied):
        services.save(world.assessor, record, version=1)


def test_only_the_preview_that_was_seen_is_saved_and_only_once(world, preview):
    record = services.choose(
        world.assessor, preview("structures", SAMPLE), version=1, columns={"road": ""}, answers={}
    )
    with pytest.raises(StaleEdit):
        services.save(world.assessor, record, version=1)
    services.save(world.assessor, record, version=2)
    with pytest.raises(Conflict, match="saved already"):
        services.save(world.assessor, record, version=2)
    assert set(Structure.objects.values_list("road", flat=True)) == {""}


def test_a_file_that_is_no_table_leaves_nothing_behind(preview):
    with pytest.raises(InputError, match="a PDF"):
        preview("structures", b"%PDF-1.7")
    assert not Import.objects.exists()


def test_a_large_file_is_checked_and_saved_by_jobs(world, preview, run_jobs):
    record = preview("structures", LARGE)
    assert record.state == "working"
    run_jobs()
    record = services.save(world.assessor, Import.objects.get(), version=1)
    cancel(world.assessor, record.job)
    run_jobs()
    assert (Import.objects.get().state, Structure.objects.count()) == ("preview", 0)
    services.save(world.assessor, Import.objects.get(), version=1)
    run_jobs()
    record = Import.objects.get()
    assert (record.state, record.job.result["new"], Structure.objects.count()) == ("saved", 1500, 1500)


def test_the_ontario_register(preview, imported):
    path = ROOT.parent / "shared/data/ontario_bridge_conditions.csv"
    if not path.exists():
        pytest.skip("the public data is absent")
    # Its notes give 2,781 rows, one duplicate ID and two longitudes of the wrong sign.
    messages = [
        each["message"] for each in preview("structures", path.read_bytes(), queue=False).preview["issues"]
    ]
    assert len(messages) == 3
    assert sum("is a duplicate of row" in each for each in messages) == 1
    assert sum("the longitude may have the wrong sign" in each for each in messages) == 2
    assert imported("structures", path.read_bytes()) == (2780, 0, 0)
    assert imported("structures", path.read_bytes()) == (0, 0, 2780)
    assert not Structure.objects.filter(name="").exists()


def test_a_warning_that_repeats_takes_one_line(preview):
    rows = "".join(f"{n},Bridge {n},{'Truss' if n != 20 else 'Tunnel'}\n" for n in range(2, 300))
    record = preview("structures", f"Ref,Name,Form\n{rows}")
    lines = [(each["row"], each["repeats"], each["also"]) for each in record.preview["issues"]]
    assert (lines, record.preview["counts"]["warnings"]) == ([(2, 296, "3–19, 21–299"), (20, 0, "")], 298)
    assert record.problems_file.read().count(b"Warning") == 298


def test_a_future_year_is_refused_everywhere_unless_it_is_stored_already(
    world, structure, imported, login, api
):
    next_year = timezone.localdate().year + 1
    words, path = f"{next_year} is in the future", f"/structures/{structure.pk}/"
    text = f"Reference,Name,Year built\nDEMO-001,Renamed,{next_year}\n"
    with pytest.raises(InputError, match=f"row 2.*{words}"):
        imported("structures", text)
    edit = {"version": 1, "year_built": next_year}
    assert words in api(world.assessor).patch(f"/api/v1{path}", edit, format="json").text
    form = edit | {"reference": "DEMO-001", "name": "Renamed", "required_level": "normal_traffic"}
    assert words in login(world.assessor).post(f"{path}edit/", form).context["form"].errors["year_built"][0]
    Structure.objects.update(year_built=next_year)
    assert login(world.assessor).post(f"{path}edit/", form).status_code == 302
    assert imported("structures", text) == (0, 0, 1)
