"""Sub-standard records, their interim measures, and reviews."""

import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Min
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.models import Role, User
from assessment.approval import mail
from assessment.approval.intervals import intervals_of, review_date
from assessment.approval.models import Capacity, Measure, MeasureReview, SubStandard
from assessment.approval.text import typed
from assessment.audit import services as audit
from assessment.core.errors import Conflict, StaleEdit
from assessment.register.access import has_role, require_role
from assessment.register.models import Structure
from assessment.register.services import lock

MANAGERS = (Role.ASSET_MANAGER, Role.APPROVER)


def get_record(user: User, pk: int, *roles: Role) -> SubStandard:
    record = get_object_or_404(SubStandard.objects.visible_to(user).select_related("structure"), pk=pk)
    if roles:
        require_role(user, record.structure, *roles)
    return record


def get_measure(user: User, pk: int) -> Measure:
    measure = get_object_or_404(Measure, pk=pk, record__in=SubStandard.objects.visible_to(user))
    require_role(user, measure.record.structure, *MANAGERS)
    return measure


def _finish(actor: User, record: SubStandard, action: str, summary: str, **facts: Any) -> SubStandard:
    due = record.measures.filter(ended_on=None).aggregate(first=Min("review_on"))["first"]
    record.review_on = due or min(record.review_on, timezone.localdate())
    record.version += 1
    record.save()
    audit.record(actor, f"sub_standard.{action}", record, summary, structure=record.structure, after=facts)
    return record


def follow(actor: User, capacity: Capacity) -> SubStandard | None:
    """Open a record for a capacity below the required level. A new capacity makes an open one due at once."""
    structure, today = capacity.structure, timezone.localdate()
    record = structure.sub_standard_records.open().first()
    if record is None and not capacity.is_below_required:
        return None
    action, news = "reassessed", "A sub-standard structure has a new capacity, so review its measures"
    if record is None:
        record = SubStandard(
            structure=structure, owner=structure.owner, opened_on=today, review_on=today, version=0
        )
        action, news = "opened", "A structure is sub-standard and needs interim measures"
    if capacity.is_below_required:
        record.assessment, record.level = capacity.assessment, capacity.level
        record.required_level = structure.required_level
    record.save()
    record.measures.filter(ended_on=None, review_on__gt=today).update(review_on=today)
    mail.notify(actor, mail.holders(structure, Role.ASSET_MANAGER), news, record, f"Capacity: {capacity}")
    summary = f"Sub-standard record {action}: {capacity}"
    return _finish(
        actor, record, action, summary, level=capacity.level, required_level=structure.required_level
    )


@transaction.atomic
def open_record(actor: User, structure: Structure) -> SubStandard:
    """For a capacity that is below a required level raised since approval, or whose record was closed."""
    structure = lock(structure)
    require_role(actor, structure, *MANAGERS)
    if structure.sub_standard_records.open().exists():
        raise Conflict("This structure already has an open sub-standard record.")
    capacity = Capacity.objects.filter(structure=structure).first()
    record = follow(actor, capacity) if capacity else None
    if record is None:
        raise Conflict("This structure has no approved capacity below its required level.")
    return record


def _begin(actor: User, record: SubStandard, version: int) -> SubStandard:
    structure = lock(record.structure)
    require_role(actor, structure, *MANAGERS)
    record = structure.sub_standard_records.get(pk=record.pk)
    if record.version != version:
        raise StaleEdit("This record has changed since you read it. Nothing was saved. Open it again.")
    if record.closed_on:
        raise Conflict("This record is closed, so it can no longer change.")
    return record


@transaction.atomic
def add_measure(
    actor: User,
    record: SubStandard,
    *,
    version: int,
    kind: str,
    description: str,
    limit: str = "",
    started_on: datetime.date | None = None,
    review_on: datetime.date | None = None,
) -> SubStandard:
    record, today = _begin(actor, record, version), timezone.localdate()
    if bool(limit) != (kind == Measure.Kind.WEIGHT_LIMIT):
        raise ValidationError({"limit": "Only a weight limit has one." if limit else "Choose the limit."})
    if started_on and started_on > today:
        raise ValidationError({"started_on": "Record a measure once it is in force."})
    measure = Measure(
        record=record,
        kind=kind,
        limit=limit,
        description=typed(description, "description", needed="Say what was done, and where."),
        started_on=started_on or today,
        review_on=review_date(review_on, intervals_of(record.owner).measure_months),
        added_by=actor,
    )
    measure.full_clean()
    measure.save()
    facts = audit.values(measure, ("kind", "limit", "description", "started_on", "review_on"))
    return _finish(actor, record, "measure_added", f"Interim measure added: {measure}", **facts)


def _review(actor: User, measure: Measure, note: str, review_on: datetime.date | None) -> None:
    today = timezone.localdate()
    MeasureReview.objects.create(
        measure=measure, note=note, next_review_on=review_on, reviewed_by=actor, reviewed_on=today
    )
    measure.review_on, measure.ended_on = review_on or measure.review_on, None if review_on else today
    measure.save()


@transaction.atomic
def review_measure(
    actor: User,
    measure: Measure,
    *,
    version: int,
    note: str,
    end: bool = False,
    review_on: datetime.date | None = None,
) -> SubStandard:
    """Keep the measure until its next review, or end it. `version` is the record's."""
    record = _begin(actor, measure.record, version)
    measure = record.measures.get(pk=measure.pk)
    if measure.ended_on:
        raise Conflict("This measure has ended.")
    if end and review_on:
        raise ValidationError({"review_on": "A measure that ends has no next review."})
    note = typed(note, "note", needed="Say what the review found.")
    review_on = None if end else review_date(review_on, intervals_of(record.owner).measure_months)
    _review(actor, measure, note, review_on)
    summary = f"Interim measure {'ended' if end else 'reviewed'}: {measure}"
    return _finish(actor, record, "measure_reviewed", summary, note=note, review_on=review_on)


def is_met(structure: Structure) -> bool:
    capacity = Capacity.objects.filter(structure=structure).first()
    return capacity is not None and not capacity.is_below_required


def may_close(actor: User, record: SubStandard) -> None:
    if not is_met(record.structure) and not has_role(actor, record.structure, Role.APPROVER):
        raise PermissionDenied(
            "No approved capacity meets the required level, so only an approver can close this."
        )


@transaction.atomic
def close_record(actor: User, record: SubStandard, *, version: int, note: str) -> SubStandard:
    """Close the record, and end its measures."""
    record = _begin(actor, record, version)
    may_close(actor, record)
    record.closing_note = typed(
        note, "note", needed="Say why the structure no longer needs interim measures."
    )
    record.closed_on, record.closed_by = timezone.localdate(), actor
    for measure in record.measures.filter(ended_on=None):
        _review(actor, measure, "Ended when the record was closed.", None)
    return _finish(actor, record, "closed", "Sub-standard record closed", note=record.closing_note)
