"""How each structure stands today: whether it has a model that may be used, and what else bears on a verdict."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils import timezone

from assessment.approval.models import Measure, SubStandard
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.screening.models import Preparation
from engine.screening.prepared import FORMAT
from engine.screening.verdict import FOOTBRIDGE
from engine.version import VERSION

#: The heaviest vehicle that each weight limit lets through.
_TONNES = {Level.T26.value: 26, Level.T18.value: 18, Level.T7_5.value: 7.5, Level.T3.value: 3}
_COLUMNS = (
    *("pk", "reference", "name", "is_invented", "current_revision", "inputs_changed_at", "rated_lower"),
    *("required_level", "rated_rank"),
    *(
        f"capacity__{each}"
        for each in ("rating", "level", "engine_version", "approved_at", "review_on", "disputed")
    ),
    *(f"capacity__rating__{each}" for each in ("number", "input_hash", "loading_hash")),
)


@dataclass
class Standing:
    structure: int
    #: What the record keeps of the structure and its approved rating.
    facts: dict[str, Any]
    #: The approved rating, if it may be used.
    rating: int | None = None
    #: What must be done before it can be screened.
    unprepared: bool = False
    unchecked: bool = False
    deck: bytes | None = None
    default_share: bool = False
    closed: bool = False
    referrals: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def refuse(self, reason: str) -> None:
        self.rating = None
        self.referrals.append(reason)


def _unusable(row: Any) -> str:
    if row.capacity__rating is None:
        return "Its model has no approved rating." if row.current_revision else "It has no structural model."
    if row.capacity__engine_version != VERSION:
        return f"Its approved rating is outdated: it was made by engine {row.capacity__engine_version}."
    if row.rated_lower:
        return "Its approved rating is outdated: a later rating is lower."
    return ""


def _standing(row: Any, ready: Any, today: Any) -> Standing:
    facts = {
        "reference": row.reference,
        "name": row.name,
        "invented": row.is_invented,
        "rating": row.capacity__rating,
        "rating_number": row.capacity__rating__number,
        "capacity": row.capacity__level or "",
        "input_hash": row.capacity__rating__input_hash or "",
        "loading_hash": row.capacity__rating__loading_hash or "",
        "not_assessed": ready.omitted if ready else [],
    }
    found = Standing(row.pk, facts, row.capacity__rating)
    levels = row.required_level, row.capacity__level or Level.NONE, Level.of_rank(row.rated_rank or 0)
    if any(Level(each).on_foot for each in levels):
        found.closed = True
        found.refuse(FOOTBRIDGE)
        return found
    if reason := _unusable(row):
        found.refuse(reason)
        return found
    changed = row.inputs_changed_at > row.capacity__approved_at
    if row.capacity__review_on <= today:
        found.refuse(
            f"Its approved rating is outdated: it was due for review on {row.capacity__review_on:%-d %B %Y}."
        )
    elif not ready or (changed and ready.checked_for != row.inputs_changed_at):
        found.unprepared, found.unchecked = not ready, changed
    elif changed and ready.overtaken:
        found.refuse("Its approved rating is outdated: the model, the evidence or the loading has changed.")
    elif ready.unable:
        found.refuse(ready.unable)
    else:
        found.deck, found.default_share = ready.deck, ready.default_share
        found.referrals += ready.doubts
        if row.capacity__disputed:
            found.referrals.append(
                "Its rating was approved over an independent model that disagrees with it."
            )
    return found


def _apply_measures(standing: Standing, measures: list[tuple[str, str]], tonnes: float) -> None:
    """The model knows nothing of props, coned-off lanes or what monitoring has shown, so an engineer decides."""
    for kind, limit in measures:
        if kind == Measure.Kind.CLOSURE:
            standing.closed = True
            standing.referrals.append("It is closed to traffic, as an interim measure.")
        elif kind != Measure.Kind.WEIGHT_LIMIT:
            standing.referrals.append(f"An interim measure is in force: {Measure.Kind(kind).label.lower()}.")
        elif tonnes > _TONNES.get(limit, 0):
            standing.referrals.append(f"The vehicle is over its weight limit of {_TONNES.get(limit, 0):g} t.")
        else:
            standing.notes.append(f"The vehicle is within its weight limit of {_TONNES[limit]:g} t.")
    if not measures:
        standing.notes.append("It is sub-standard, with no interim measure in force.")


def standings(ids: Sequence[int], tonnes: float) -> list[Standing]:
    """In the order given, by three queries. The caller has checked access."""
    rows = {
        row.pk: row
        for row in Structure.objects.filter(pk__in=ids).order_by().values_list(*_COLUMNS, named=True)
    }
    ratings = [row.capacity__rating for row in rows.values() if row.capacity__rating]
    kept = Preparation.objects.filter(rating__in=ratings or [0], format=FORMAT)
    columns = ("pk", "deck", "unable", "omitted", "doubts", "default_share", "checked_for", "overtaken")
    ready, today = {each.pk: each for each in kept.values_list(*columns, named=True)}, timezone.localdate()
    found = {pk: _standing(rows[pk], ready.get(rows[pk].capacity__rating), today) for pk in ids}
    measures: dict[int, list[tuple[str, str]]] = defaultdict(list)
    records = SubStandard.objects.open().filter(structure__in=ids).order_by("measures__pk")
    for pk, kind, limit, ended in records.values_list(
        "structure", "measures__kind", "measures__limit", "measures__ended_on"
    ):
        measures[pk] += [(kind, limit)] if kind and not ended else []
    for pk, each in measures.items():
        _apply_measures(found[pk], each, tonnes)
    return list(found.values())
