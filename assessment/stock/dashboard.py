"""The stock in figures. It takes one pass over each table, however many structures there are."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.db.models import Count, Q

from assessment.accounts.models import User
from assessment.approval.models import Measure
from assessment.register.levels import ROAD_LEVELS, Level
from assessment.register.models import Structure, sight_of
from assessment.stock import statuses
from assessment.stock.standing import STANDING, Basis, level_of, with_outlook

#: The statuses that the dashboard shows, under its headings.
PANELS = {
    "Sub-standard structures": (
        "sub_standard",
        "no_measures",
        "limit_too_high",
        "no_record",
        "unapproved_below",
        "earlier_below",
    ),
    "Interim measures in force": tuple(Measure.Kind.values),
    "Reviews due": ("review_due", "review_soon", "measures_due"),
    "Overtaken by new evidence": ("overtaken", "rated_lower", "changed"),
    "Work in hand": ("awaiting_approval", "awaiting_check", "awaiting_aip", "with_assessor"),
    "Not yet assessed": ("never_assessed", "no_model", "not_approved"),
}
FORECAST, SOONEST = "losing_level", 10
#: Any structure in one of these needs someone's attention now.
URGENT = ("no_measures", "limit_too_high", "no_record", "measures_due", "review_due", "rated_lower")


@dataclass(frozen=True)
class Figure:
    """`filters` make the list of the structures that it counts."""

    label: str
    count: int
    filters: dict[str, Any]
    urgent: bool = False

    @property
    def query(self) -> str:
        return urlencode(self.filters)


@dataclass(frozen=True)
class Dashboard:
    total: int
    #: By level, heaviest first: one figure for each basis.
    capacities: dict[Level, dict[Basis, Figure]]
    bases: dict[Basis, Figure]
    statuses: dict[str, Figure]
    #: The first of the structures that are forecast to lose a level, soonest first.
    soonest: list[Structure]


def dashboard(user: User, owner: int | None = None) -> Dashboard:
    scope = {"owner": owner} if owner else {}
    known = statuses.by_key()
    wanted = {key: known[key] for keys in (*PANELS.values(), [FORECAST]) for key in keys}

    def counters(table: object) -> dict[str, Count]:
        # A record may hold several measures of one kind.
        counted = (
            partial(Count, "record", distinct=True) if table is statuses.IN_FORCE else partial(Count, "pk")
        )
        return {key: counted(filter=each.where) for key, each in wanted.items() if each.table is table}

    structures = Structure.objects.visible_to(user).in_use().filter(**scope).order_by()
    counts: Counter[str] = Counter()
    standing: Counter[tuple[str, Level | None]] = Counter()
    groups: Iterable[Any] = structures.values(**STANDING).annotate(total=Count("*"), **counters(None))
    for row in groups:
        standing[row.pop("basis"), level_of(row.pop("standing_rank"))] = row["total"]
        counts.update(row)
    visible = sight_of(user, structure="structure") & Q(**scope)
    for table in (statuses.RECORDS, statuses.IN_FORCE, statuses.ASSESSMENTS):
        counts.update(table.filter(visible).aggregate(**counters(table)))
    near = statuses.CAPACITIES.filter(visible, wanted["review_due"].where | wanted["review_soon"].where)
    near = near.exclude(structure__in=Structure.objects.filter(archived_at__isnull=False).values("pk"))
    counts.update(near.aggregate(**counters(statuses.CAPACITIES)))
    losing = with_outlook(structures.with_ratings()).filter(outlook__year__isnull=False)
    soonest = losing.order_by("outlook__year", "pk")[:SOONEST]

    def at(level: Level, basis: Basis) -> Figure:
        filters = {**scope, "basis": basis.value, "capacity": level.value}
        return Figure(f"{level.label}: {basis.label.lower()}", standing[basis, level], filters)

    def on(basis: Basis) -> Figure:
        count = sum(count for (each, _), count in standing.items() if each == basis)
        return Figure(basis.label, count, {**scope, "basis": basis.value})

    levels = Level if any(level and level.on_foot for _, level in standing) else ROAD_LEVELS
    return Dashboard(
        counts["total"],
        {level: {basis: at(level, basis) for basis in Basis if basis != Basis.NONE} for level in levels},
        {basis: on(basis) for basis in Basis},
        {
            key: Figure(each.label, counts[key], {**scope, "status": key}, key in URGENT and counts[key] > 0)
            for key, each in wanted.items()
        },
        list(soonest),
    )
