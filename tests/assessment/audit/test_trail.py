import pytest
from django.db import DatabaseError, connection, transaction

from assessment.audit import services as audit
from assessment.audit.models import AuditEntry
from assessment.core.errors import Immutable
from assessment.core.guards import remove_guards
from assessment.register.services import update_structure
from tests.support.threads import at_once


def test_a_change_is_recorded_with_its_actor_and_values(world, login):
    structure = world.add_structure(road="A1")
    update_structure(world.assessor, structure, version=1, road="B2", latitude=51.5, longitude=-1e-7)
    entry = structure.audit_entries.first()
    assert (entry.actor, entry.organisation) == (world.assessor, world.owner)
    assert entry.before == {"road": "A1", "latitude": None, "longitude": None}
    assert entry.after == {"road": "B2", "latitude": 51.5, "longitude": -1e-7}
    assert "A1 → B2" in login(world.viewer).get(f"/structures/{structure.pk}/audit/").text
    assert audit.verify().faults == []


def test_the_model_refuses_changes(world):
    entry = AuditEntry.objects.first()
    for change in (entry.save, entry.delete, AuditEntry.objects.all().delete, AuditEntry.objects.update):
        with pytest.raises(Immutable):
            change()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE audit_auditentry SET summary = ''",
        "DELETE FROM audit_auditentry",
        "UPDATE register_modelrevision SET note = ''",
        "UPDATE ratings_rating SET level = 'normal_traffic'",
    ],
)
def test_the_database_refuses_changes(rating, statement):
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        connection.cursor().execute(statement)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE audit_auditentry SET actor_name = 'x' WHERE sequence = 3", "Entry 3 has been altered"),
        ("DELETE FROM audit_auditentry WHERE sequence IN (3, 4)", "Entries 3 to 4 are missing"),
        ("DELETE FROM audit_auditentry WHERE sequence > 5", "ends at entry 5"),
    ],
)
def test_verification_finds_what_was_done_behind_its_back(world, statement, fault):
    remove_guards(connection)
    connection.cursor().execute(statement)
    [found] = audit.verify().faults
    assert fault in found


@pytest.mark.django_db(transaction=True)
def test_writers_at_once_make_one_chain(world):
    before = audit.verify().count
    assert at_once(6, lambda i: len([world.add_structure(f"{i}-{n}") for n in range(5)])) == [5] * 6
    verdict = audit.verify()
    assert (verdict.count, verdict.faults) == (before + 30, [])


@pytest.mark.django_db(transaction=True)
def test_an_entry_stands_or_falls_with_its_transaction(world):
    before = audit.verify()
    with pytest.raises(RuntimeError):
        audit.record(None, "test", world.owner, "Outside any transaction")
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        world.add_structure()
        raise ZeroDivisionError
    assert audit.verify() == before


def test_entries_in_bulk_chain_across_batches(world):
    before = audit.verify().count
    audit.record_many(
        world.viewer, (audit.Change("test", world.owner, "Row", after={"n": n}) for n in range(2100))
    )
    verdict = audit.verify()
    assert (verdict.count, verdict.faults) == (before + 2100, [])


def test_an_entrys_values_are_shown_in_words():
    after = {
        "required_level": "normal_traffic",
        "form": "beam_and_slab",
        "is_invented": True,
        "note": "as_typed",
        "specimen C1": {"label": "C1", "strength_mpa": 44.5},
        "readings": [{"value": 1}] * 23,
    }
    assert {name: new for name, _, new in AuditEntry(before={}, after=after).changes} == {
        "Required level": "Normal traffic (40/44 t)",
        "Form": "Beam and slab",
        "Is invented": "yes",
        "Note": "as_typed",
        "Specimen C1": "label C1, strength 44.5 MPa",
        "Readings": "value 1; " * 20 + "and 3 more",
    }
