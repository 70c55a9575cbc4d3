"""Record cores and steel tests. Only an assessor changes or excludes a result that is already held."""

import copy
import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from pydantic import Field

from assessment.accounts.models import User
from assessment.audit.writes import Writes
from assessment.core.errors import Conflict
from assessment.evidence import rules
from assessment.evidence.models import LIVE, TestSet
from assessment.evidence.rules import JUDGES, RECORDERS, Merged, changed, folded
from assessment.register.access import has_role, require_role
from assessment.register.models import Structure
from assessment.register.services import lock
from engine.bridge.base import Diameter, Line, Part
from engine.bridge.files import plain_data, validated
from engine.bridge.materials import MAX_SPECIMENS, Core, SteelSpecimen
from engine.errors import InputError, Problem

Data = dict[str, Any]
ONLY_ASSESSORS = "Only an assessor may exclude a specimen, or change a result that is already recorded."
TOO_MANY = f"a set holds at most {MAX_SPECIMENS} specimens"


class CoreDetails(Part):
    location: Line = Field("", title="Location")
    laboratory: Line = Field("", title="Laboratory")
    tested_on: datetime.date | None = Field(None, title="Date tested")


class SteelDetails(CoreDetails):
    diameter_mm: Diameter | None = Field(None, title="Bar size")
    bar_type: Line = Field("", title="Bar type")


DETAILS: dict[str, type[CoreDetails]] = {"cores": CoreDetails, "steel": SteelDetails}
SPECIMENS: dict[str, type[Core | SteelSpecimen]] = {"cores": Core, "steel": SteelSpecimen}


def live_sets(structure: Structure) -> QuerySet[TestSet]:
    return TestSet.objects.filter(LIVE, structure=structure)


def details_of(test_set: TestSet) -> Data:
    return {name: getattr(test_set, name) for name in DETAILS[test_set.kind].model_fields}


def _given(values: Mapping[str, Any]) -> Data:
    return {key: value for key, value in values.items() if value is not None}


def _details(kind: str, values: Mapping[str, Any]) -> Data:
    details = validated(DETAILS[kind], _given(values))
    rules.require_past(details.tested_on, "tested_on")
    return details.model_dump()


def _specimen(kind: str, values: Mapping[str, Any]) -> Data:
    return plain_data(validated(SPECIMENS[kind], _given(values)))


def _specimens(kind: str, rows: Sequence[Mapping[str, Any]]) -> list[Data]:
    if not 1 <= len(rows) <= MAX_SPECIMENS:
        raise InputError(TOO_MANY if rows else "give at least one specimen", ("specimens",))
    found: dict[str, Data] = {}
    problems: list[Problem] = []
    for index, row in enumerate(rows):
        try:
            specimen = _specimen(kind, row)
            if found.setdefault(folded(specimen["label"]), specimen) is not specimen:
                raise InputError(f"another specimen is named {specimen['label']}", ("label",))
        except InputError as error:
            problems += rules.under(("specimens", index), error.problems)
    if problems:
        raise InputError(problems)
    return list(found.values())


def _key(details: Mapping[str, Any]) -> tuple[Any, ...]:
    size, bar_type = details.get("diameter_mm"), details.get("bar_type", "")
    return folded(details["location"]), details["tested_on"], size, folded(bar_type)


def _values(test_set: TestSet) -> Data:
    return details_of(test_set) | {f"specimen {each['label']}": each for each in test_set.specimens}


def _save(
    actor: User, test_set: TestSet, before: Data, summary: str = "", later: Writes | None = None
) -> None:
    if changes := changed(before, _values(test_set)):
        verb = "changed" if test_set.pk else "added"
        summary = summary or f"{verb.capitalize()} a test set: {test_set}"
        rules.keep(actor, f"test_set.{verb}", test_set, summary, changes, later)


def _fill(actor: User, test_set: TestSet, details: Data, specimens: list[Data]) -> TestSet:
    before, held = _values(test_set) if test_set.pk else {}, test_set.specimens
    if len(specimens) < len(held):
        raise InputError("a recorded specimen is never removed; exclude it, with a reason", ("specimens",))
    judged = specimens[: len(held)] != held or any(each.get("excluded") for each in specimens[len(held) :])
    if (judged or (before and _key(before) != _key(details))) and not has_role(
        actor, test_set.structure, *JUDGES
    ):
        raise PermissionDenied(ONLY_ASSESSORS)
    for other in live_sets(test_set.structure).filter(kind=test_set.kind):
        if other.pk != test_set.pk and _key(details_of(other)) == _key(details):
            raise InputError(f"this set exists already ({other}); add the specimens to it", ("location",))
    for name, value in (details | {"specimens": specimens}).items():
        setattr(test_set, name, value)
    _save(actor, test_set, before)
    return test_set


@transaction.atomic
def create_set(
    actor: User, structure: Structure, kind: str, *, specimens: Sequence[Mapping[str, Any]], **details: Any
) -> TestSet:
    require_role(actor, structure, *RECORDERS)
    test_set = TestSet(structure=lock(structure), kind=kind, created_by=actor)
    return _fill(actor, test_set, _details(kind, details), _specimens(kind, specimens))


@transaction.atomic
def update_set(
    actor: User,
    test_set: TestSet,
    *,
    version: int,
    specimens: Sequence[Mapping[str, Any]] | None = None,
    **details: Any,
) -> TestSet:
    """`specimens` is the whole list: those already held, in their order, and then any new ones."""
    test_set = rules.locked(actor, test_set, version, RECORDERS)
    kind = test_set.kind
    listed = test_set.specimens if specimens is None else _specimens(kind, specimens)
    return _fill(actor, test_set, _details(kind, details_of(test_set) | details), listed)


@transaction.atomic
def set_exclusion(actor: User, test_set: TestSet, *, version: int, label: str, reason: str | None) -> TestSet:
    """Exclude a specimen for a reason or, with None, use it again."""
    test_set = rules.locked(actor, test_set, version, JUDGES)
    before = _values(test_set)
    if label not in [each["label"] for each in test_set.specimens]:
        raise InputError("this set has no such specimen", ("label",))
    exclusion = {"excluded": "" if reason is None else rules.reason_given(reason)}
    test_set.specimens = [
        _specimen(test_set.kind, each | exclusion) if each["label"] == label else each
        for each in test_set.specimens
    ]
    _save(actor, test_set, before, f"{'Restored' if reason is None else 'Excluded'} {label} in {test_set}")
    return test_set


@transaction.atomic
def void_set(actor: User, test_set: TestSet, *, version: int, reason: str) -> TestSet:
    test_set = rules.locked(actor, test_set, version, JUDGES)
    if test_set.decisions.filter(ended_at=None).exclude(material="").exists():
        raise Conflict("A strength has been adopted from this set. Withdraw the adoption first.")
    rules.mark_void(actor, test_set, reason, "test_set")
    return test_set


def _merge_row(test_set: TestSet, places: dict[str, int], row: Data, laboratory: str, judge: bool) -> Merged:
    index = places.get(folded(str(row.get("label") or "")))
    old = {} if index is None else test_set.specimens[index]
    new = _specimen(test_set.kind, old | row | ({"label": old["label"]} if old else {}))
    if not judge and (new != old if old else new.get("excluded")):
        raise InputError(ONLY_ASSESSORS, (next(iter(changed(old, new))) if old else "excluded",))
    changes = changed(old, new)
    if index is None:
        if len(test_set.specimens) >= MAX_SPECIMENS:
            raise InputError(TOO_MANY, ("label",))
        test_set.specimens.append(new)
    else:
        test_set.specimens[index] = new
    if laboratory and laboratory != test_set.laboratory:
        changes["laboratory"], test_set.laboratory = (test_set.laboratory, laboratory), laboratory
    return Merged("new") if index is None else Merged("changed" if changes else "unchanged", changes)


def merge_specimens(
    actor: User,
    structure: Structure,
    kind: str,
    rows: Sequence[Mapping[str, Any]],
    *,
    later: Writes | None = None,
) -> list[Merged]:
    """Add or update specimens, each row holding its set's details too. A key left out keeps its value.

    Without `later`, it only says what would happen. `later` takes the rows only if all are sound.
    It opens no transaction, which on SQLite would keep other writers out.
    """
    require_role(actor, structure, *RECORDERS)
    judge, names = has_role(actor, structure, *JUDGES), DETAILS[kind].model_fields
    sets = {_key(details_of(each)): each for each in live_sets(structure).filter(kind=kind)}
    before = {key: copy.deepcopy(_values(each)) for key, each in sets.items()}
    places = {
        key: {folded(s["label"]): i for i, s in enumerate(each.specimens)} for key, each in sets.items()
    }
    outcomes: list[Merged] = []
    seen: set[Any] = set()
    laboratories: dict[Any, str] = {}
    for row in rows:
        try:
            details = _details(kind, {name: row[name] for name in names if name in row})
            key, laboratory = _key(details), details["laboratory"]
            if (identity := (key, folded(str(row.get("label"))))) in seen:
                raise InputError("an earlier row gives this specimen of this set", ("label",))
            seen.add(identity)
            if laboratory and laboratories.setdefault(key, laboratory) != laboratory:
                raise InputError(f"an earlier row of this set gives {laboratories[key]}", ("laboratory",))
            if key not in sets:
                sets[key] = TestSet(structure=structure, kind=kind, created_by=actor, **details)
            own = {name: value for name, value in row.items() if name not in names}
            outcomes.append(_merge_row(sets[key], places.get(key, {}), own, laboratory, judge))
        except InputError as error:
            outcomes.append(Merged(problems=list(error.problems)))
    if later and not any(each.problems for each in outcomes):
        for key, test_set in sets.items():
            _save(actor, test_set, before.get(key, {}), later=later)
    return outcomes


def specimen_rows(structures: QuerySet[Structure], kind: str) -> Iterator[Data]:
    """Every specimen as `merge_specimens` takes it, with its structure's reference under `structure`."""
    sets = TestSet.objects.filter(LIVE, kind=kind, structure__in=structures).select_related("structure")
    for each in sets.order_by("structure__reference", "pk").iterator():
        for specimen in each.specimens:
            values = SPECIMENS[kind].model_validate(specimen).model_dump(mode="json")
            yield {"structure": each.structure.reference, **details_of(each), **values}
