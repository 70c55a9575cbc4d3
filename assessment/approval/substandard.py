"""Sub-standard records, their interim measures, and reviews."""

import datetime
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Min
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.models import Role, User
from assessment.approval import mail
from assessment.approval.intervals import intervals_of, months_after, review_date
from assessment.approval.models import Assessment, Capacity, Measure, MeasureReview, SubStandard
from assessment.approval.models.capacity import above_capacity
from assessment.approval.text import typed
from assessment.audit import services as audit
from assessment.core.errors import Conflict, StaleEdit
from assessment.ratings.models import Rating
from assessment.register.access import has_role, require_role
from assessment.register.levels import Level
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


@dataclass(frozen=True)
class Finding:
    """The most that a structure can be taken to carry: its last approved rating, or a later and lower one."""

    assessment: Assessment
    rating: Rating
    #: False if the rating is not approved, or its approval has been withdrawn.
    is_approved: bool
    is_below_required: bool


def finding_of(structure: Structure) -> Finding | None:
    """None if it has never been approved."""
    latest = structure.latest_rating
    if capacity := Capacity.objects.filter(structure=structure).first():
        assessment, approved = capacity.assessment, capacity.rating
    elif (revoked := structure.assessments.filter(steps__action="revoke").first()) and revoked.submission:
        assessment, approved = revoked, revoked.submission.rating
    else:
        return None
    rating = latest if latest and latest.is_lower_than(approved) else approved
    is_approved = capacity is not None and rating == approved
    return Finding(assessment, rating, is_approved, not Level(rating.level).meets(structure.required_level))


def flag_limits(structure: Structure) -> None:
    """Tell the register whether a weight limit in force is above the capacity."""
    too_high = Measure.objects.filter(above_capacity(), record__structure=structure, ended_on=None)
    Structure.objects.filter(pk=structure.pk).update(limit_too_high=too_high.exists())


def _finish(actor: User, record: SubStandard, action: str, summary: str, **facts: Any) -> SubStandard:
    due = record.measures.filter(ended_on=None).aggregate(first=Min("review_on"))["first"]
    record.review_on = due or min(record.review_on, timezone.localdate())
    record.version += 1
    record.save()
    flag_limits(record.structure)
    audit.record(actor, f"sub_standard.{action}", record, summary, structure=record.structure, after=facts)
    return record


def _record_finding(actor: User, structure: Structure, finding: Finding) -> SubStandard:
    """Open a record, or bring the open one up to date and make its measures due."""
    today, action = timezone.localdate(), "reassessed"
    record = structure.sub_standard_records.open().first()
    if record is None:
        record = SubStandard(
            structure=structure, owner=structure.owner, opened_on=today, review_on=today, version=0
        )
        action = "opened"
    if finding.is_below_required:
        record.assessment, record.level = finding.assessment, finding.rating.level
        record.required_level = structure.required_level
        record.provisional_rating = None if finding.is_approved else finding.rating
    record.save()
    record.measures.filter(ended_on=None, review_on__gt=today).update(review_on=today)
    level = finding.rating.get_level_display()
    summary = f"Sub-standard record {action}: {level}{'' if finding.is_approved else ', provisionally'}"
    facts = {
        "level": finding.rating.level,
        "required_level": structure.required_level,
        "rating": finding.rating.pk,
    }
    return _finish(actor, record, action, summary, **facts)


def tell_managers(actor: User | None, record: SubStandard) -> None:
    finding = finding_of(record.structure)
    assert finding
    if record.closed_on:
        news = "A structure is no longer provisionally sub-standard"
    elif record.version == 1:
        news = "A structure is sub-standard and needs interim measures"
    else:
        news = "A sub-standard structure has a new capacity, so review its measures"
    note = f"{'Capacity' if finding.is_approved else 'Provisional capacity'}: {finding.rating.get_level_display()}"
    mail.notify(actor, mail.holders(record.structure, Role.ASSET_MANAGER), news, record, note)


def follow_approval(actor: User, structure: Structure) -> None:
    finding = finding_of(structure)
    if finding and (finding.is_below_required or structure.sub_standard_records.open().exists()):
        tell_managers(actor, _record_finding(actor, structure, finding))


def follow_rating(actor: User, structure: Structure) -> SubStandard | None:
    """A new rating counts at once where it is lower than the last approved. Gives the record, if it changed."""
    finding, last = finding_of(structure), structure.sub_standard_records.first()
    record = last if last and not last.closed_on else None
    flag_limits(structure)
    if finding is None or (finding.is_approved and not (record and record.provisional_rating_id)):
        return None
    if finding.is_below_required:
        # Rating again does not reopen what an approver has closed, or repeat what the managers know.
        known = last and (record or last.closed_by_id) and last.assessment == finding.assessment
        if last and known and last.level == finding.rating.level:
            return None
        return _record_finding(actor, structure, finding)
    if record is None or record.provisional_rating_id is None or not finding.is_approved:
        return None
    if record.measures.exists():
        due_later = record.measures.filter(ended_on=None, review_on__gt=timezone.localdate())
        return _record_finding(actor, structure, finding) if due_later.exists() else None
    record.closed_on = timezone.localdate()
    record.closing_note = f"{structure.latest_rating} bears out the approved capacity."
    return _finish(
        actor, record, "closed", "Provisional sub-standard record closed", note=record.closing_note
    )


@transaction.atomic
def open_record(actor: User, structure: Structure) -> SubStandard:
    """For a capacity that is below a required level raised since, or whose record was closed."""
    structure = lock(structure)
    require_role(actor, structure, *MANAGERS)
    if structure.sub_standard_records.open().exists():
        raise Conflict("This structure already has an open sub-standard record.")
    finding = finding_of(structure)
    if finding is None or not finding.is_below_required:
        raise Conflict("This structure has no approved capacity below its required level.")
    record = _record_finding(actor, structure, finding)
    tell_managers(actor, record)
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
    on_foot = Level(record.structure.required_level).on_foot
    if kind in (Measure.OF_ROADS if on_foot else Measure.OF_FOOTBRIDGES):
        reason = "A footbridge carries no road traffic" if on_foot else "That is for a footbridge"
        raise ValidationError({"kind": f"{reason}. Choose another measure."})
    if bool(limit) != (kind == Measure.Kind.WEIGHT_LIMIT):
        raise ValidationError({"limit": "Only a weight limit has one." if limit else "Choose the limit."})
    if started_on and started_on > today:
        raise ValidationError({"started_on": "Record a measure once it is in force."})
    months, started_on = intervals_of(record.owner).measure_months, started_on or today
    measure = Measure(
        record=record,
        kind=kind,
        limit=limit,
        description=typed(description, "description", needed="Say what was done, and where."),
        started_on=started_on,
        review_on=min(review_date(review_on, months), months_after(started_on, months)),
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
    finding = finding_of(structure)
    return finding is not None and finding.is_approved and not finding.is_below_required


def may_close(actor: User, record: SubStandard) -> None:
    if not is_met(record.structure) and not has_role(actor, record.structure, Role.APPROVER):
        raise PermissionDenied(
            "It is not known to meet the required level, so only an approver can close this."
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
