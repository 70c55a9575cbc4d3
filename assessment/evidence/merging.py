"""Evidence follows a duplicate structure into the one that is kept, so that no finding is lost to its rating."""

import itertools
from collections.abc import Iterator
from typing import Any

from django.db.models import F

from assessment.accounts.models import User
from assessment.evidence.decisions import end
from assessment.evidence.defects import histories_on, open_defects
from assessment.evidence.elements import entries_of
from assessment.evidence.kinds import same_damage
from assessment.evidence.models import LIVE, Attachment, Decision, Defect, Survey, TestSet
from assessment.evidence.rules import folded, mark_changed, model_of
from assessment.evidence.specimens import live_sets
from assessment.register.models import Structure


def _apart(name: str, taken: set[str], duplicate: Structure, longest: int) -> str:
    """Records of one name would be taken for one record, and the later would hide the earlier."""
    count = 0
    found = name
    while folded(found) in taken:
        count += 1
        mark = f"({duplicate.reference}{f', {count}' if count > 1 else ''})"
        found = f"{name[: longest - len(mark) - 1]} {mark}".strip()
    return found


def _in_model(structure: Structure) -> list[dict[str, Any]]:
    model = model_of(structure) or {}
    on_elements = (entries_of(model, each["name"]) for each in model.get("elements", ()))
    return list(itertools.chain(model.get("deterioration", ()), *on_elements))


def obstacles(duplicate: Structure, kept: Structure) -> Iterator[str]:
    """A model does not move, so the damage in it must be somewhere else as well."""
    records = (each for one in (duplicate, kept) for each in open_defects(histories_on(one)))
    known = [*_in_model(kept), *(each.data for each in records)]
    if lost := sum(not any(same_damage(entry, each) for each in known) for entry in _in_model(duplicate)):
        yield (
            f"Its model has {lost} defect{'s' * (lost != 1)} that {kept} would not have: an assessor must record "
            "each on the Evidence tab, or remove it from the model."
        )


def move(actor: User, duplicate: Structure, kept: Structure) -> dict[str, int]:
    in_file = (model_of(kept) or {}).get("deterioration", ())
    labels = {
        *histories_on(kept),
        *(folded(each.get("label") or f"D{n}") for n, each in enumerate(in_file, 1)),
    }
    histories = histories_on(duplicate)
    for key, history in histories.items():
        if key in labels:
            label = _apart(history[0].label, labels | histories.keys(), duplicate, 100)
            Defect.objects.filter(pk__in=[each.pk for each in history]).update(label=label)
    for each in live_sets(duplicate):
        alike = TestSet.objects.filter(LIVE, structure=kept, kind=each.kind, tested_on=each.tested_on)
        places = set(map(folded, alike.values_list("location", flat=True)))
        TestSet.objects.filter(pk=each.pk).update(location=_apart(each.location, places, duplicate, 300))
    # A decision was about the other model's materials.
    end(actor, Decision.objects.filter(test_set__structure=duplicate), f"{duplicate} was merged into {kept}.")
    tables = {"test_sets": TestSet, "defects": Defect, "surveys": Survey, "files": Attachment}
    moved = {
        name: table._default_manager.filter(structure=duplicate).update(
            structure=kept, version=F("version") + 1
        )
        for name, table in tables.items()
    }
    if any(moved.values()):
        mark_changed([kept.pk])
    return moved
