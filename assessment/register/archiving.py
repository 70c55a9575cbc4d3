"""Take a structure out of the stock, or merge a duplicate into the structure that it repeats. Nothing is deleted."""

import uuid
from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from assessment.accounts.access import require_role_in
from assessment.accounts.models import Role, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.register import extensions
from assessment.register.access import require_role
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.register.services import lock, update_structure

LONGEST_REASON = 500


def _require_manager(actor: User, structure: Structure) -> None:
    """The owner's own, since a grant does not extend to removing what it shares."""
    require_role(actor, structure, Role.VIEWER)
    require_role_in(actor, structure.owner, Role.ASSET_MANAGER)


def _archive(structure: Structure, reason: str, into: Structure | None) -> None:
    structure.archive_reason = " ".join(reason.split())
    if not structure.archive_reason.isprintable() or not 0 < len(structure.archive_reason) <= LONGEST_REASON:
        raise ValidationError({"reason": f"Give a reason, in at most {LONGEST_REASON} characters."})
    if obstacles := [text for find in extensions.archive_obstacles for text in find(structure)]:
        raise Conflict(f"{structure} cannot leave the stock yet. {' '.join(obstacles)}")
    structure.archived_at, structure.merged_into = timezone.now(), into
    structure.version += 1
    structure.save()


@transaction.atomic
def archive(actor: User, structure: Structure, *, reason: str) -> Structure:
    """It leaves every list and count. Its pages can still be read, and nothing on them can be changed."""
    _require_manager(actor, structure)
    structure = lock(structure)
    _archive(structure, reason, None)
    after = {"reason": structure.archive_reason}
    audit.record(actor, "structure.archived", structure, "Archived", structure=structure, after=after)
    return structure


@transaction.atomic
def restore(actor: User, structure: Structure) -> Structure:
    """What a merge moved stays where it is now."""
    _require_manager(actor, structure)
    structure = Structure.objects.select_for_update(no_key=True).get(pk=structure.pk)
    if structure.archived_at is None:
        raise Conflict(f"{structure} is not archived.")
    before = {"reason": structure.archive_reason}
    structure.archived_at, structure.archive_reason, structure.merged_into = None, "", None
    structure.version += 1
    structure.save()
    audit.record(
        actor, "structure.restored", structure, "Restored to the stock", structure=structure, before=before
    )
    return structure


def _lower_rating(duplicate: Structure, kept: Structure) -> Iterator[str]:
    if duplicate.rated_rank is None:
        return
    level = Level.of_rank(duplicate.rated_rank)
    if not level.meets(kept.required_level if kept.rated_rank is None else Level.of_rank(kept.rated_rank)):
        yield (
            f"Its latest rating, {level.label}, would stay behind, and {kept} has none as low: an assessor must bring "
            "the two models into line, and rate again."
        )


def _require_mergeable(duplicate: Structure, kept: Structure) -> None:
    other_way = "Merge the other into this one instead, and take its reference if that is the right one."
    if kept.pk == duplicate.pk or kept.owner_id != duplicate.owner_id:
        raise ValidationError({"into": "Choose another of the same owner's structures."})
    if duplicate.approved_rank is not None:
        raise Conflict(f"{duplicate} has an approved capacity, which cannot move. {other_way}")
    if duplicate.has_model and not kept.has_model:
        raise Conflict(f"{duplicate} has a model, which cannot move, and {kept} has none. {other_way}")
    finders = (_lower_rating, *extensions.merge_obstacles)
    if obstacles := [text for find in finders for text in find(duplicate, kept)]:
        raise Conflict(f"{duplicate} cannot be merged yet. {' '.join(obstacles)}")


@transaction.atomic
def merge(
    actor: User, duplicate: Structure, *, into: Structure, reason: str, take_reference: bool = False
) -> Structure:
    """Move a duplicate's evidence and earlier ratings, and archive it. Gives the structure that is kept.

    The duplicate keeps what never changes: its revisions, ratings and audit trail.
    """
    _require_manager(actor, duplicate)
    locked = {each.pk: lock(each) for each in sorted((duplicate, into), key=lambda each: each.pk)}
    duplicate, kept = locked[duplicate.pk], locked[into.pk]
    _require_mergeable(duplicate, kept)
    _archive(duplicate, reason, kept)
    Structure.objects.filter(merged_into=duplicate).update(merged_into=kept)
    moved = {
        name: count
        for move in extensions.merge_followers
        for name, count in move(actor, duplicate, kept).items()
    }
    after = {"reason": duplicate.archive_reason, **{name: count for name, count in moved.items() if count}}
    changes = [
        audit.Change("structure.merged", duplicate, f"Merged into {kept}", duplicate, after=after),
        audit.Change("structure.merged", kept, f"Took in its duplicate, {duplicate}", kept, after=after),
    ]
    kept.refresh_from_db()
    blank = [name for name in ("road", "obstacle", "place", "form") if not getattr(kept, name)]
    details = audit.values(duplicate, blank + (["latitude", "longitude"] if kept.latitude is None else []))
    if take_reference:
        details["reference"], given_up = duplicate.reference, kept.reference
        Structure.objects.filter(pk=duplicate.pk).update(reference=uuid.uuid4().hex)
    kept = update_structure(actor, kept, version=kept.version, **details)
    if take_reference:
        duplicate.reference = given_up
        duplicate.save(update_fields=["reference", "search_text"])
        before, now = {"reference": kept.reference}, {"reference": given_up}
        changes.append(
            audit.Change("structure.changed", duplicate, "Exchanged references", duplicate, None, before, now)
        )
    audit.record_many(actor, changes)
    return kept
