"""What moved between two ratings of a structure, and why."""

from dataclasses import asdict
from typing import Any

from assessment.approval.capacities import now_fails
from assessment.batches.models import Cause, Outcome
from assessment.ratings.changes import input_changes, newly_failing
from assessment.ratings.models import Rating
from assessment.register.models import Structure
from engine.loading import LEVEL_TITLES

CHANGES_KEPT = 8
#: These say what a figure is called or where it came from, and move nothing.
DESCRIPTIONS = (" › Name", " › Version", " › Status", " › Source")


def _governing(rating: Rating, level: str) -> str:
    outcome = rating.result["levels"][level]
    return f"{outcome['check']}, {outcome['place']}{' (external)' if outcome.get('external') else ''}"


def _causes(before: Rating, after: Rating) -> list[str]:
    inputs = before.input_hash != after.input_hash
    found = {
        Cause.LOADING: before.loading_hash != after.loading_hash,
        Cause.CONFIRMATION: before.loading_confirmed != after.loading_confirmed,
        Cause.ENGINE: before.engine_version != after.engine_version,
        Cause.MODEL: inputs and before.revision_id != after.revision_id,
        Cause.EVIDENCE: inputs
        and (before.revision_id == after.revision_id or _evidence(before) != _evidence(after)),
    }
    return [cause.value for cause, applies in found.items() if applies]


def _evidence(rating: Rating) -> list[Any]:
    kept = rating.snapshots.get("evidence") or {}
    return [kept.get(name) or [] for name in ("sets", "defects")]


def _level_to_compare(before: Rating | None, after: Rating, required: str) -> str:
    """Where the rating moved, the level that was lost or gained; otherwise the required level, if that moved."""
    levels = [level for level in (required, *LEVEL_TITLES) if level in after.factors]
    if before is None:
        return levels[0]
    if after.footbridge:
        turned = (e for e in levels if (before.factors.get(e, 0) < 1) != (after.factors[e] < 1))
        return next(turned, levels[0])
    if before.level != after.level and not before.footbridge:
        return before.level if after.is_lower_than(before) else after.level
    return next((each for each in levels if before.factors.get(each) != after.factors[each]), levels[0])


def between(before: Rating | None, after: Rating, structure: Structure) -> dict[str, Any]:
    """The fields of a batch's item."""
    level = _level_to_compare(before, after, structure.required_level)
    rated = level in after.factors
    new, below_approved = after.factors.get(level), now_fails(after)
    fields = {
        "movement": Outcome.FIRST,
        "after": after,
        "level_after": after.level,
        "compared_at": level,
        "factor_after": new,
        "check_after": _governing(after, level) if rated else "",
        "below_approved": bool(below_approved),
    }
    if before is None:
        return fields
    old, changes = before.factors.get(level), input_changes(before, after)
    figures = [each for each in changes if not each.place.endswith(DESCRIPTIONS)]
    lost = newly_failing(before.outcome, after.outcome)
    if before.level != after.level:
        moved = Outcome.LOWER if after.is_lower_than(before) else Outcome.HIGHER
    elif lost:
        moved = Outcome.NOW_FAILS
    elif old is None or old == new:
        moved = Outcome.UNCHANGED
    else:
        moved = Outcome.FACTOR_FELL if new < old else Outcome.FACTOR_ROSE
    return fields | {
        "movement": moved,
        "now_fails": list(dict.fromkeys([*below_approved, *lost])),
        "before": before,
        "level_before": before.level,
        "factor_before": old,
        "change_pct": 100 * (new / old - 1) if old and rated else None,
        "check_before": "" if old is None else _governing(before, level),
        "causes": _causes(before, after),
        "changes": [asdict(each) for each in (figures or changes)[:CHANGES_KEPT]],
        "change_count": len(changes),
    }
