"""The groups of structures that the dashboard counts and the list shows. Each is defined once, for both."""

import datetime
import functools
from dataclasses import dataclass
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from assessment.approval.inbox import NOTICE
from assessment.approval.models import Assessment, Capacity, Measure, State, SubStandard
from assessment.approval.models.capacity import above_capacity
from assessment.forecast.models import Outlook
from assessment.register.levels import below_required
from assessment.register.models import StructureQuerySet, changed_since_rating, lost_a_level, overtaken
from assessment.stock.standing import BASES, Basis

RECORDS, ASSESSMENTS = SubStandard.objects.open(), Assessment.objects.open()
CAPACITIES = Capacity.objects.all()
IN_FORCE = Measure.objects.filter(ended_on=None, record__closed_on=None).annotate(
    structure=F("record__structure"), owner=F("record__owner")
)
#: The columns that suit each kind of list, after the reference and name.
USUAL = ("road", "form", "year_built", "capacity", "earlier", "rating")
MEASURES = ("required", "capacity", "measures", "measures_review")
REVIEWS = ("road", "capacity", "rating", "review")
WAITING = ("capacity", "rating", "assessment", "waiting_since")
FORECAST = ("road", "capacity", "level_lost")
SHORTFALL = ("road", "required", "capacity", "earlier", "rating")


@dataclass(frozen=True)
class Status:
    """`where` is about the structure or, if there is one, about its rows in `table`."""

    label: str
    where: Q
    table: QuerySet[Any] | None = None
    columns: tuple[str, ...] = USUAL
    sort: str = "reference"

    def apply(self, structures: StructureQuerySet) -> StructureQuerySet:
        if self.table is None:
            return structures.filter(self.where)
        return structures.filter(pk__in=self.table.filter(self.where).values("structure"))


def _sub_standard(today: datetime.date) -> dict[str, Status]:
    in_force = Measure.objects.filter(ended_on=None)

    def of_records(label: str, where: Q, table: QuerySet[Any] = RECORDS) -> Status:
        return Status(label, where, table, MEASURES, "measures_review")

    return {
        "sub_standard": of_records("Sub-standard", Q(closed_on=None)),
        "no_measures": of_records(
            "Sub-standard, with no measure in force", ~Q(pk__in=in_force.values("record"))
        ),
        "limit_too_high": of_records("Weight limit above the capacity", above_capacity(), IN_FORCE),
        "measures_due": of_records("Interim measures due for review", Q(review_on__lte=today)),
        **{kind.value: of_records(str(kind.label), Q(kind=kind), IN_FORCE) for kind in Measure.Kind},
    }


def _waiting() -> dict[str, Status]:
    states = {
        "awaiting_aip": ("AIP waiting to be agreed", [State.AIP_PROPOSED]),
        "awaiting_check": ("Waiting for a check", [State.SUBMITTED]),
        "awaiting_approval": ("Waiting for approval", [State.CHECKED]),
        "with_assessor": ("With an assessor", [State.AIP, State.IN_PROGRESS, State.RETURNED]),
    }
    return {
        key: Status(label, Q(state__in=among), ASSESSMENTS, WAITING, "waiting_since")
        for key, (label, among) in states.items()
    }


def statuses() -> dict[str, dict[str, Status]]:
    """As of today, under their headings."""
    return _as_of(timezone.localdate())


@functools.lru_cache(maxsize=1)
def _as_of(today: datetime.date) -> dict[str, dict[str, Status]]:
    unapproved, short = Q(approved_rank=None), below_required("approved_rank")
    losing = Outlook.objects.exclude(year=None)
    soon = Q(review_on__gt=today, review_on__lte=today + NOTICE)
    return {
        "Ratings": {
            "never_assessed": Status("Never assessed", BASES[Basis.NONE][0]),
            "no_model": Status("No model", Q(has_model=False)),
            "not_rated": Status("Not rated", Q(rated_rank=None)),
            "not_approved": Status("No approved capacity", unapproved),
            "below_required": Status("Below the required level", below_required("rated_rank")),
            "changed": Status("Rating out of date", changed_since_rating()),
        },
        "Shortfalls": {
            "approved_below": Status("Approved below the required level", short, columns=MEASURES),
            "no_record": Status(
                "Below the required level, with no open record",
                (short | (lost_a_level() & below_required("rated_rank")))
                & ~Q(pk__in=RECORDS.values("structure")),
                columns=SHORTFALL,
            ),
            "unapproved_below": Status(
                "Rated below the required level, with no approval",
                unapproved & (below_required("earlier_rank") | below_required("rated_rank")),
                columns=SHORTFALL,
            ),
            "earlier_below": Status(
                "Imported rating below the required level",
                unapproved & below_required("earlier_rank"),
                columns=SHORTFALL,
                sort="earlier",
            ),
        },
        "Interim measures": _sub_standard(today),
        "Reviews": {
            "review_due": Status("Review due", Q(review_on__lte=today), CAPACITIES, REVIEWS, "review"),
            "review_soon": Status(
                f"Review due within {NOTICE.days} days", soon, CAPACITIES, REVIEWS, "review"
            ),
            "overtaken": Status("Approved capacity overtaken", overtaken(), None, REVIEWS),
            "disputed": Status("Approved over a check that disagrees", Q(disputed=True), CAPACITIES, REVIEWS),
            "rated_lower": Status(
                "Since rated below the approved capacity",
                Q(rated_lower=True),
                columns=REVIEWS,
            ),
        },
        "Forecasts": {
            "losing_level": Status(
                "Forecast to lose a level", Q(pk__in=losing.values("structure")), None, FORECAST, "level_lost"
            ),
        },
        "Assessments in hand": _waiting(),
    }


def by_key() -> dict[str, Status]:
    return {key: status for group in statuses().values() for key, status in group.items()}
