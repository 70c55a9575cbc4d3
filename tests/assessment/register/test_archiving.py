"""Duplicates, merging, archiving and search."""

from pathlib import Path

import pytest

from assessment.audit.services import verify
from assessment.core.errors import Conflict
from assessment.evidence.defects import histories_on, open_defects, record_defect
from assessment.evidence.specimens import live_sets
from assessment.external import services as external
from assessment.imports import services as imports
from assessment.ratings.freezing import freeze
from assessment.register.archiving import merge
from assessment.register.models import Structure
from assessment.screening.access import acting_for
from assessment.stock.dashboard import dashboard
from assessment.stock.filters import StructureFilter
from engine.errors import InputError
from tests.assessment.external.test_external_results import ABOUT, LEVELS
from tests.assessment.external.test_external_results import upload as report

SAMPLES = Path(__file__).parents[3] / "fixtures" / "imports"


def upload(world, kind, text, **options):
    return imports.upload(world.assessor, kind, "table.csv", text.encode(), **options)


def load(world, kind, text, **options):
    return imports.save(world.assessor, upload(world, kind, text, **options), version=1)


def found(**filters):
    return [each.reference for each in StructureFilter(filters, Structure.objects.all()).qs]


def test_search_takes_words_as_people_type_them(world):
    world.add_structure("A", name="St. Mary’s Café", place="Stow-on-the-Wold")
    load(world, "structures", "Ref,Name\nB,Old\nC,Other\n")
    load(world, "structures", "Ref,Name\nB,ÉCOLE & St Mary's\n")
    assert [found(q=text) for text in ("St Mary's", "st marys", "Mary’s")] == [["A", "B"]] * 3
    assert [found(q=text) for text in ("cafe", "CAFÉ", "Cafe\u0301", "stow on the wold")] == [["A"]] * 4
    assert (found(q="école and"), found(q="old b"), found(q="'")) == (["B"], [], [])


def test_likely_duplicates_are_warned_of(world, login):
    load(
        world,
        "structures",
        "Ref,Name,Lat,Long\nKC/005O,Mill,,\n42,Ford,,\n12.1,Weir,,\nX,Lock,52,-1\nY,Quay,52,-1\n",
    )
    rows = "KC/0050,A,,\n0042,B,,\n12.10,C,,\nP,Lock,52.0002,-1\nQ,Quay,52.1,-1\nKC/0051,D,,\n"
    issues = upload(world, "structures", f"Ref,Name,Lat,Long\n{rows}").preview["issues"]
    assert [(each["row"], each["warning"]) for each in issues] == [(row, True) for row in (2, 3, 4, 5)]
    assert "KC/005O Mill" in issues[0]["message"]
    sent = {"owner": world.owner.pk, "reference": "042", "name": "E", "required_level": "26t", "version": 1}
    assert (
        "42 Ford has nearly the same"
        in login(world.assessor).post("/structures/new/", sent, follow=True).text
    )


def test_a_merge_brings_every_finding_to_the_structure_that_is_kept(world, structure, login, api):
    duplicate = world.add_structure("DEMO-OO1", road="B1")
    defect = "Label,Date,Type,From,To,Bars,Section loss\nD1,{},Local corrosion,3,5,main,{}\n"
    cores = (SAMPLES / "mill-lane-cores.csv").read_text()
    for each, date, loss in ((structure, "2024-06-18", 5), (duplicate, "2022-06-15", 25)):
        load(world, "defects", defect.format(date, loss), structure=each)
        load(world, "cores", cores.replace("DEMO-001", each.reference))
    load(world, "earlier-ratings", "Ref,Year,Capacity\nDEMO-OO1,2009,7.5\n")

    url, sent = f"/structures/{duplicate.pk}/archive/", {"merge": "", "into": "demo-001", "reason": "A slip"}
    assert login(world.assessor).post(url, sent).status_code == 403
    wrong_way = {"into": duplicate.pk, "reason": "A slip"}
    refused = api(world.asset_manager).post(f"/api/v1/structures/{structure.pk}/merge/", wrong_way)
    assert refused.status_code == 409 and "has a model" in refused.text
    page = login(world.asset_manager).post(url, sent | {"take_reference": "on"}, follow=True)
    assert "Merged duplicates" in page.text

    structure.refresh_from_db()
    assert (structure.reference, structure.road, structure.earlier_rating.level) == ("DEMO-OO1", "B1", "7.5t")
    # The later survey of another D1 does not supersede the worse one.
    assert len(open_defects(histories_on(structure))) == len(freeze(structure).bridge.deterioration) == 2
    assert len({each.location for each in live_sets(structure)}) == 2
    assert (found(), found(archived="true", q="demo-001")) == (["DEMO-OO1"], ["DEMO-001"])
    assert duplicate.audit_entries.filter(action="structure.created").exists() and not verify().faults
    with pytest.raises(InputError, match="was merged into DEMO-OO1"):
        load(world, "earlier-ratings", "Ref,Year,Capacity\nDEMO-001,2019,40\n")


def test_an_archived_structure_is_read_only_and_out_of_the_stock_until_restored(world, structure, api, login):
    manager, url = api(world.asset_manager), f"/api/v1/structures/{structure.pk}/"
    assert api(world.outsider).post(f"{url}archive/", {"reason": "Gone"}).status_code == 404
    assert manager.post(f"{url}archive/", {"reason": " "}).status_code == 400
    assert manager.post(f"{url}archive/", {"reason": "Demolished"}).data["archive_reason"] == "Demolished"
    assert (manager.get("/api/v1/structures/").data["count"], dashboard(world.viewer).total) == (0, 0)
    assert "Reason: Demolished" in login(world.viewer).get(f"/structures/{structure.pk}/model/").text
    assert manager.patch(url, {"version": 2, "name": "Other"}).status_code == 409
    with pytest.raises(InputError, match="is archived"):
        acting_for(world.asset_manager, [structure.pk])
    assert load(world, "structures", "Ref,Name\nDEMO-001,Other\n").preview["counts"]["unchanged"] == 1
    assert manager.post(f"{url}restore/").data["name"] == structure.name
    assert dashboard(world.viewer).total == 1


def test_a_merge_leaves_behind_nothing_that_could_lower_the_rating(world, structure):
    duplicate = world.add_bridge("mill-lane-corroded", reference="DEMO-OO1")
    world.rate(duplicate)
    joint = external.record_result(world.assessor, duplicate, report(), levels=LEVELS, **ABOUT)

    def merged():
        return merge(world.asset_manager, duplicate, into=structure, reason="A slip")

    with pytest.raises(Conflict, match=r"latest rating.*has 1 defect.*no external result for Half joint"):
        merged()
    (damage,) = duplicate.current_revision.data["deterioration"]
    record_defect(world.assessor, structure, damage | {"recorded_on": "2024-06-18"})
    external.void_result(world.assessor, joint, version=joint.version, reason="Another bridge's.")
    with pytest.raises(Conflict, match=r"latest rating.*rate again.$"):
        merged()
    world.rate(structure)
    assert merged().rated_rank == duplicate.rated_rank
