"""An owner's intervals, and the dates that follow from them."""

import datetime

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.access import organisations_of, require_role_in
from assessment.accounts.models import Organisation, Role, User
from assessment.approval.models import Intervals
from assessment.audit import services as audit
from assessment.core.errors import StaleEdit

NAMES = ("aip_months", "review_months", "measure_months", "check_tolerance_pct")
SETTERS = (Role.APPROVER, Role.ADMINISTRATOR)


def get_owner(user: User, pk: int) -> Organisation:
    return get_object_or_404(organisations_of(user), pk=pk, kind=Organisation.Kind.OWNER)


def intervals_of(owner: Organisation) -> Intervals:
    return Intervals.objects.filter(owner=owner).first() or Intervals(owner=owner)


def months_after(day: datetime.date, months: int) -> datetime.date:
    return day + relativedelta(months=months)


def review_date(chosen: datetime.date | None, months: int) -> datetime.date:
    """The end of the interval, or an earlier day that someone has chosen."""
    today = timezone.localdate()
    latest = months_after(today, months)
    if chosen and chosen > latest:
        message = f"The owner's interval is {months} months, so choose a day up to {latest:%-d %B %Y}."
        raise ValidationError({"review_on": message})
    if chosen and chosen < today:
        raise ValidationError({"review_on": "Choose a day that has not passed."})
    return chosen or latest


@transaction.atomic
def set_intervals(
    actor: User,
    owner: Organisation,
    *,
    version: int,
    aip_months: int,
    review_months: int,
    measure_months: int,
    check_tolerance_pct: int | None = None,
) -> Intervals:
    """They apply from now on. Dates that are already set stay as they are."""
    require_role_in(actor, owner, *SETTERS)
    Organisation.objects.select_for_update(no_key=True).get(pk=owner.pk)
    intervals = intervals_of(owner)
    if intervals.version != version:
        raise StaleEdit("Someone else has changed the intervals. Nothing was saved. Load them again.")
    before = audit.values(intervals, NAMES)
    intervals.aip_months, intervals.review_months = aip_months, review_months
    intervals.measure_months, intervals.version = measure_months, version + 1
    if check_tolerance_pct is not None:
        intervals.check_tolerance_pct = check_tolerance_pct
    intervals.full_clean()
    intervals.save()
    after = audit.values(intervals, NAMES)
    summary = "Set the intervals, and the tolerance of checks"
    audit.record(actor, "intervals.set", intervals, summary, organisation=owner, before=before, after=after)
    return intervals
