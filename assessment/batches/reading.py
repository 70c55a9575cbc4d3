"""A batch's progress and its list of what moved, as one person may see them."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import django_filters as filters
from django.db.models import Case, Count, F, Max, Q, QuerySet, When
from django.http import Http404, HttpResponse

from assessment.accounts.models import User
from assessment.batches.models import Batch, Item, Outcome
from assessment.core.http import download, file_name
from assessment.tables import CONTENT_TYPES, write_table


@dataclass
class Progress:
    batch: Batch
    counts: Counter[str] = field(default_factory=Counter)
    below_approved: int = 0
    last_at: datetime.datetime | None = None

    @property
    def total(self) -> int:
        return self.counts.total()

    @property
    def waiting(self) -> int:
        return self.counts[Outcome.QUEUED] + self.counts[Outcome.RUNNING]

    @property
    def done(self) -> int:
        return self.total - self.waiting - self.counts[Outcome.CANCELLED]

    @property
    def state(self) -> str:
        return "running" if self.waiting else "cancelled" if self.counts[Outcome.CANCELLED] else "finished"

    @property
    def outcomes(self) -> list[tuple[Outcome, int]]:
        return [(each, self.counts[each]) for each in Outcome if self.counts[each]]


def progress_of(user: User, batches: Iterable[Batch]) -> list[Progress]:
    by_id = {batch.pk: Progress(batch) for batch in batches}
    found: QuerySet[Any] = Item.objects.visible_to(user).filter(batch__in=by_id)
    rows = found.order_by().values_list("batch", "outcome")
    for pk, outcome, count, below, last in rows.annotate(
        total=Count("*"), below=Count("pk", filter=Q(below_approved=True)), last=Max("job__finished_at")
    ):
        progress = by_id[pk]
        progress.counts[outcome] = count
        progress.below_approved += below
        progress.last_at = max(filter(None, (progress.last_at, last)), default=None)
    return list(by_id.values())


class ItemFilter(filters.FilterSet):
    outcome = filters.ChoiceFilter(choices=Outcome.choices)
    below_approved = filters.BooleanFilter()


def items(user: User, batch: Batch) -> QuerySet[Item]:
    """The worst news first."""
    order = Case(*(When(outcome=each.value, then=index) for index, each in enumerate(Outcome)))
    rows = Item.objects.visible_to(user).filter(batch=batch).select_related("structure", "job")
    return rows.defer("structure__notes", "structure__search_text", "job__payload").order_by(
        order, "-below_approved", F("change_pct").asc(nulls_last=True), "pk"
    )


HEADINGS = (
    *("Reference", "Name", "Outcome", "Rating before", "Rating after", "Below the approved capacity"),
    *(
        "Factors are for",
        "Factor before",
        "Factor after",
        "Governed before",
        "Governs now",
        "Why",
        "What changed",
        "Now fails",
    ),
)


def _rows(found: QuerySet[Item]) -> Iterator[tuple[Any, ...]]:
    for item in found.iterator(1000):
        changes = [f"{each['place']}: {each['before']}, now {each['after']}" for each in item.changes]
        if more := item.change_count - len(changes):
            changes.append(f"and {more} more")
        yield (
            item.structure.reference,
            item.structure.name,
            Outcome(item.outcome).label,  # type: ignore[attr-defined]
            item.get_level_before_display(),
            item.get_level_after_display(),
            "yes" if item.below_approved else "no" if item.after_id else "",
            item.get_compared_at_display(),
            item.factor_before,
            item.factor_after,
            item.check_before,
            item.check_after,
            item.job.error or "; ".join(item.cause_labels),
            "; ".join(changes or (problem["message"] for problem in item.job.problems))[:30_000],
            "; ".join(item.now_fails),
        )


def export(batch: Batch, found: QuerySet[Item], file_format: str) -> HttpResponse:
    if file_format not in CONTENT_TYPES:
        raise Http404
    table = write_table(str(batch), HEADINGS, _rows(found), file_format)
    return download(table, file_name(batch, extension=file_format), CONTENT_TYPES[file_format])
