"""Add to an owner's library, change it, and copy from it."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from assessment.accounts.access import roles_in
from assessment.accounts.models import Organisation, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.library import designs
from assessment.library.designs import Data
from assessment.library.models import Entry
from assessment.register.access import KEEPERS, MODELLERS, require_role
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import save_model, with_identity
from engine.bridge import bridge_from_data
from engine.bridge.drawn.notes import as_typed
from engine.bridge.files import plain_data
from engine.bridge.shapes import Polygon
from engine.errors import InputError, quoted

NOT_YOURS = "Only its author, or the owner's asset managers and assessors, may change it."
TO_CHECK = (
    "Check the spans, widths, surfacing, fill and any imported effects against this bridge, and record its own "
    "condition, before it is rated."
)


def _keeps(user: User, owner: Organisation) -> bool:
    return not roles_in(user, owner).isdisjoint(KEEPERS)


def may_add(user: User, owner: Organisation) -> bool:
    return _keeps(user, owner) or Structure.objects.visible_to(user, *KEEPERS).filter(owner=owner).exists()


def require_may_add(user: User, owner: Organisation) -> None:
    if not may_add(user, owner):
        raise PermissionDenied(f"This needs the role of asset manager or assessor for {owner}.")


def may_change(user: User, entry: Entry) -> bool:
    """A firm's member may change only what they added."""
    return _keeps(user, entry.owner) or (entry.created_by == user and may_add(user, entry.owner))


def _store(entry: Entry, name: str, note: str) -> None:
    entry.name, entry.note = " ".join(name.split()), note.strip()
    entry.full_clean(validate_constraints=False)
    try:
        with transaction.atomic():
            entry.save()
    except IntegrityError:
        raise ValidationError({"name": f"The library already has {quoted(entry.name)}."}) from None


def _added(actor: User, entry: Entry, name: str, note: str, structure: Structure | None = None) -> Entry:
    _store(entry, name, note)
    summary, after = f"Added {quoted(entry)} to the library", audit.values(entry, ("kind", "name", "note"))
    audit.record(
        actor, "library.added", entry, summary, structure=structure, organisation=entry.owner, after=after
    )
    return entry


def to_be_saved(structure: Structure, section: str = "") -> Data:
    """The current model or one section of it, with its own bridge's findings still in it."""
    if structure.current_revision is None:
        raise Conflict(f"{structure} has no model yet.")
    data = structure.current_revision.data
    return designs.one_section(data, section) if section else data


@transaction.atomic
def add_from_model(
    actor: User,
    structure: Structure,
    *,
    name: str,
    note: str = "",
    section: str = "",
    figures: Mapping[str, Any] | None = None,
) -> Entry:
    """`figures` gives the design's value for each of `designs.blanks`."""
    require_role(actor, structure, *KEEPERS)
    entry = Entry(
        owner=structure.owner,
        kind=Entry.Kind.SECTION if section else Entry.Kind.BRIDGE,
        data=designs.design_of(to_be_saved(structure, section), figures or {}),
        source=structure.current_revision,
        is_invented=structure.is_invented,
        created_by=actor,
    )
    return _added(actor, entry, name, note, structure)


@transaction.atomic
def add_outline(actor: User, owner: Organisation, shape: Polygon, *, name: str, note: str = "") -> Entry:
    require_may_add(actor, owner)
    return _added(
        actor,
        Entry(owner=owner, kind=Entry.Kind.OUTLINE, data=plain_data(shape), created_by=actor),
        name,
        note,
    )


def _locked(actor: User, entry: Entry) -> Entry:
    if not may_change(actor, entry):
        raise PermissionDenied(NOT_YOURS)
    if not (fresh := Entry.objects.select_for_update().filter(pk=entry.pk).first()):
        raise Conflict(f"{quoted(entry)} has been removed from the library.")
    return fresh


@transaction.atomic
def describe_entry(actor: User, entry: Entry, *, name: str | None = None, note: str | None = None) -> Entry:
    entry = _locked(actor, entry)
    before = audit.values(entry, ("name", "note"))
    _store(entry, entry.name if name is None else name, entry.note if note is None else note)
    if (after := audit.values(entry, before)) != before:
        summary = f"Changed {quoted(entry)} in the library"
        audit.record(
            actor, "library.changed", entry, summary, organisation=entry.owner, before=before, after=after
        )
    return entry


@transaction.atomic
def remove_entry(actor: User, entry: Entry) -> None:
    entry = _locked(actor, entry)
    Entry.objects.filter(pk=entry.pk).delete()
    summary, before = (
        f"Removed {quoted(entry)} from the library",
        audit.values(entry, ("kind", "name", "note")),
    )
    audit.record(actor, "library.removed", entry, summary, organisation=entry.owner, before=before)


def entries_for(user: User, structure: Structure) -> QuerySet[Entry]:
    """Those that the user may copy to the structure. Nothing passes from one owner to another."""
    require_role(user, structure, *MODELLERS)
    entries = Entry.objects.filter(owner=structure.owner_id)
    return entries if structure.is_invented else entries.filter(is_invented=False)


def bridge_for(entry: Entry, structure: Structure) -> Data:
    """A whole bridge as the structure's model. It may not displace what was found on that structure."""
    if structure.current_revision and (found := designs.findings(structure.current_revision.data)):
        raise Conflict(
            f"The model of {structure.reference} holds findings that a copy would lose: {', '.join(found)}. "
            "Copy single sections, or take these out of the model first."
        )
    return with_identity(structure, entry.data)


def merged_into(data: Data, entry: Entry, *, typed: bool = False) -> tuple[Data, list[str]]:
    """A model's or a draft's data with a section or an outline added, and what to tell the user.

    A draft takes the section as it was `typed`.
    """
    if entry.kind == Entry.Kind.OUTLINE:
        return designs.with_outline(data, entry.data, entry.name)
    source = as_typed(entry.data) if typed else entry.data
    return designs.with_section(data, source, next(iter(entry.data["sections"])))


@transaction.atomic
def copy_entry(
    actor: User, entry: Entry, structure: Structure, *, based_on: int
) -> tuple[ModelRevision, list[str]]:
    """Save a new revision of the structure's model. Returns it, with what to tell the user."""
    if not entries_for(actor, structure).filter(pk=entry.pk).exists():
        raise Conflict(
            "An entry serves only its owner's structures, and an invented one only invented structures."
        )
    current = structure.current_revision
    if entry.kind == Entry.Kind.OUTLINE:
        raise InputError("An outline has no steel. Copy it in the editor, and complete the section there.")
    if entry.kind == Entry.Kind.BRIDGE:
        data, notices = bridge_for(entry, structure), [TO_CHECK]
    else:
        data, notices = merged_into(current.data if current else {"format": 1}, entry)
    bridge, note = (
        bridge_from_data(with_identity(structure, data)),
        f"Copied {quoted(entry)} from the library",
    )
    return save_model(actor, structure, bridge, based_on=based_on, note=note, year_from="register"), notices
