"""What others can do while an import saves, on real connections."""

import io

import pytest
import xlsxwriter
from django.db import connection

from assessment.audit import services as audit
from assessment.audit.writes import Writes
from assessment.core.errors import Conflict
from assessment.evidence import rules, specimens
from assessment.imports import services
from assessment.imports.models import Import
from assessment.jobs.services import cancel
from assessment.register.models import Structure
from assessment.register.services import update_structure
from tests.support.threads import at_once

FILE = "Reference,Name,Road\nT-1,Renamed,A1\nT-2,New,A2\n"


@pytest.fixture
def meanwhile(monkeypatch):
    """Do something on another connection, each time that a step of the saving has been made."""

    def after(step, action):
        original, outcomes = getattr(Writes, step), []

        def then(*arguments):
            original(*arguments)
            outcomes.extend(at_once(1, lambda _: action()))

        monkeypatch.setattr(Writes, step, then)
        return outcomes

    return after


def held():
    return list(Structure.objects.values_list("name", "road", "place"))


@pytest.mark.django_db(transaction=True)
def test_others_write_and_cancel_while_it_is_planned(world, preview, meanwhile, monkeypatch, run_jobs):
    structure = world.add_structure(name="Old")
    edits = iter(["One", "Two", "Three", "Four"])

    def edit():
        structure.refresh_from_db()
        if place := next(edits, None):
            update_structure(world.asset_manager, structure, version=structure.version, place=place)

    record = preview("structures", FILE)
    plans = meanwhile("_condense", edit)
    with pytest.raises(Conflict, match="kept being changed"):
        services.save(world.assessor, record, version=1)
    assert held() == [("Old", "", "Three")]
    services.save(world.assessor, record, version=1)
    assert (held(), plans) == ([("Renamed", "A1", "Four"), ("New", "A2", "")], [None] * 5)
    assert Structure.objects.get(reference="T-1").version == 6

    # PostgreSQL lets others in even while the rows are written.
    step = "save_rows" if connection.vendor == "postgresql" else "_condense"
    record = preview("structures", FILE.replace("A", "B") + "T-3,Third,B3\n")
    monkeypatch.setattr(services, "BYTES_AT_ONCE", 0)
    job = services.save(world.assessor, record, version=1).job
    assert not (cancelled := meanwhile(step, lambda: cancel(world.assessor, job)))
    run_jobs()
    assert (cancelled, job.state, Import.objects.first().state) == ([None], "cancelled", "preview")
    assert [road for _, road, _ in held()] == ["A1", "A2"]
    assert not audit.verify().faults


def test_a_small_workbook_that_opens_out_is_left_to_a_job(preview, run_jobs):
    with xlsxwriter.Workbook(out := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Reference", "Name"])
        sheet.write_row(1, 0, ["A", "One"])
        sheet.write(600, 100, " ")
    assert preview("structures", out.getvalue()).state == "working"
    run_jobs()
    assert Import.objects.get().preview["counts"]["new"] == 1


@pytest.mark.django_db(transaction=True)
def test_evidence_is_planned_outside_any_transaction(world, imported, monkeypatch):
    """On SQLite a transaction keeps out every other writer, however long the rows take to check."""
    inside, model_of, details_of = [], rules.model_of, specimens._details
    monkeypatch.setattr(
        rules, "model_of", lambda *a: inside.append(connection.in_atomic_block) or model_of(*a)
    )
    monkeypatch.setattr(
        specimens, "_details", lambda *a: inside.append(connection.in_atomic_block) or details_of(*a)
    )
    world.add_structure()
    defect = "Structure,Label,Date,Type,From,To,Bars,Section loss\nT-1,D1,2024-06-18,Pitting,3,5,main,25\n"
    for kind, text in (("defects", defect), ("cores", "Structure,Core,Corrected strength\nT-1,C1,40\n")):
        assert imported(kind, text) == (1, 0, 0)
        assert set(inside) == {False}
        inside.clear()
