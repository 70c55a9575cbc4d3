"""The orders that a list of structures can take. Rows with no value come last, and ties in the order added."""

from typing import Any

from django.db.models import BigIntegerField, Case, F, FilteredRelation, Func, Q, QuerySet, When
from django.db.models.functions import Cast, Coalesce

from assessment.approval.models import OPEN
from assessment.register.models import Structure, lost_a_level

_ID_RANGE, _LAST = 2**36, 2**26


class _Days(Func):
    template = "(%(expressions)s - DATE '1970-01-01')"
    output_field = BigIntegerField()

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(compiler, connection, template="julianday(%(expressions)s)", **extra)


#: These are never null, so an index serves them in either direction.
_PLAIN = ("reference", "name", "road", "form", "updated_at")
_NUMBERS: dict[str, Any] = {
    "year_built": F("year_built"),
    "rating": F("rated_rank"),
    "capacity": Case(When(lost_a_level(), then="rated_rank"), default="approved_rank"),
    "earlier": F("earlier_rank"),
    "required": F("required_rank"),
    "review": _Days("capacity__review_on"),
    "measures_review": _Days("record__review_on"),
    "level_lost": F("outlook__year"),
}
SORTS = (*_PLAIN, *_NUMBERS, "waiting_since")


def with_work_in_hand(rows: QuerySet[Structure]) -> QuerySet[Structure]:
    """A structure has at most one open `record` and one assessment `in_hand`. Unused, they cost nothing."""
    return rows.alias(
        record=FilteredRelation("sub_standard_records", condition=Q(sub_standard_records__closed_on=None)),
        in_hand=FilteredRelation("assessments", condition=Q(assessments__state__in=OPEN)),
    )


def in_order(rows: QuerySet[Structure], key: str) -> QuerySet[Structure]:
    """`rows` come from `with_work_in_hand`. `key` is one of `SORTS`, after a minus sign for a falling order."""
    name, falling = key.lstrip("-"), key.startswith("-")
    if name in _PLAIN:
        return rows.order_by(key, "-pk" if falling else "pk")
    if name in _NUMBERS:
        # The value and the id make one number, which sorts twice as fast as two with many ties.
        value = Cast(_NUMBERS[name], BigIntegerField()) * (-1 if falling else 1)
        return rows.order_by(Coalesce(value, _LAST, output_field=BigIntegerField()) * _ID_RANGE + F("pk"))
    since = F("in_hand__updated_at")
    return rows.order_by(since.desc(nulls_last=True) if falling else since.asc(nulls_last=True), "pk")
