"""Record, withdraw and void external results. Any of these can raise a rating, so all are an assessor's."""

import hashlib
from collections.abc import Iterator
from typing import Any

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import FileResponse, Http404

from assessment.accounts.models import Role, User
from assessment.core.errors import Conflict
from assessment.core.http import stored_download
from assessment.evidence import attachments, rules
from assessment.evidence.rules import JUDGES
from assessment.external.frozen import contribute
from assessment.external.models import IN_FORCE, ExternalResult
from assessment.register.access import get_structure, require_role
from assessment.register.models import Structure
from assessment.register.services import lock
from engine.bridge import bridge_from_data
from engine.bridge.elements.external import External
from engine.bridge.files import plain_data, validated
from engine.bridge.units import named_deck
from engine.checks.elements.details.external import check_replacement
from engine.errors import InputError, Problem

_OF_THE_ELEMENT = ("name", "subject", "replaces", "deck", "spans", "note")


def get_result(user: User, pk: int, *roles: Role) -> ExternalResult:
    """404 for an outsider, and 403 for an insider with none of `roles`."""
    if (row := ExternalResult.objects.select_related("created_by").filter(pk=pk).first()) is None:
        raise Http404
    row.structure = get_structure(user, row.structure_id, *roles)
    return row


def _element(values: dict[str, Any], attachment: dict[str, Any]) -> External:
    given = {key: value for key, value in values.items() if value not in (None, "")}
    result = {key: value for key, value in given.items() if key not in _OF_THE_ELEMENT} | {
        "attachment": attachment
    }
    own = {key: value for key, value in given.items() if key in _OF_THE_ELEMENT}
    try:
        return validated(External, {"type": "external", **own, "result": result})
    except InputError as error:
        raise InputError(
            Problem(each.message, each.path[each.path[:1] == ("result",) :]) for each in error.problems
        ) from None


def _require_fit(structure: Structure, element: External) -> None:
    """With the new record in place, the current model must still be one that can be rated."""
    if (model := rules.model_of(structure)) is None:
        if element.replaces:
            raise InputError("the structure has no model yet, so it has no check to replace", ("replaces",))
        return
    if any(e["name"] == element.name and e["type"] != "external" for e in model.get("elements", ())):
        raise InputError("an element of the model has that name; choose another", ("name",))
    bridge = bridge_from_data(contribute(structure, model)[0])
    if element.replaces and bridge.other_decks and not element.deck:
        raise InputError("the bridge has several decks; choose the one whose check it replaces", ("deck",))
    try:
        named_deck(bridge, element.deck)
    except InputError as error:
        raise InputError(str(error), ("deck",)) from None
    if element.replaces:
        check_replacement(bridge, element)


def record_result(actor: User, structure: Structure, file: "File[bytes]", **values: Any) -> ExternalResult:
    """`values` are the keys of an external element and of its result, as a bridge file spells them."""
    require_role(actor, structure, *JUDGES)
    data = file.read(attachments.MAX_BYTES + 1)
    media_type, extension, _ = attachments.examined(data)
    digest = hashlib.sha256(data).hexdigest()
    element = _element(
        values, {"name": attachments.kept_name(file, extension), "sha256": digest, "held": True}
    )
    assert element.result
    rules.require_past(element.result.dated, "dated")
    with transaction.atomic():
        structure = lock(structure)
        if ExternalResult.objects.filter(IN_FORCE, structure=structure, name=element.name).exists():
            raise Conflict(
                f"A result for {element.name} is in force. Withdraw it first, or use another name."
            )
        record = ExternalResult.objects.create(
            structure=structure,
            created_by=actor,
            name=element.name,
            element=plain_data(element),
            media_type=media_type,
            size=len(data),
            sha256=digest,
        )
        _require_fit(structure, element)
        record.file = default_storage.save(f"external/{structure.pk}/{digest}.{extension}", ContentFile(data))
        record.save(update_fields=["file"])
        changes = rules.changed({}, record.element)
        rules.note_change(actor, "external_result.recorded", record, f"Recorded {record}", structure, changes)
    return record


@transaction.atomic
def withdraw_result(actor: User, record: ExternalResult, *, version: int, reason: str) -> ExternalResult:
    """It no longer counts, and its feature is listed as not assessed."""
    record = rules.locked(actor, record, version, JUDGES)
    if record.withdrawn_reason:
        raise Conflict("This result has been withdrawn already.")
    record.withdrawn_reason = rules.reason_given(reason)
    rules.store(record)
    changes = {"withdrawn_reason": (None, record.withdrawn_reason)}
    rules.note_change(
        actor, "external_result.withdrawn", record, f"Withdrew {record}", record.structure, changes
    )
    return record


@transaction.atomic
def void_result(actor: User, record: ExternalResult, *, version: int, reason: str) -> ExternalResult:
    """It was entered by mistake, and leaves no trace in later ratings. The file stays, for earlier ones."""
    record = rules.locked(actor, record, version, JUDGES)
    rules.mark_void(actor, record, reason, "external_result")
    return record


def _features(structure: Structure) -> set[str]:
    data, _ = contribute(structure, rules.model_of(structure) or {})
    return {each["name"] for each in data.get("elements", ()) if each["type"] == "external"}


def left_by_a_merge(duplicate: Structure, kept: Structure) -> Iterator[str]:
    """A result was made for one model, so it does not move. Even a withdrawn one marks a feature as not assessed."""
    if lost := sorted(_features(duplicate) - _features(kept)):
        yield (
            f"{kept} has no external result for {', '.join(lost)}: an assessor must record each there, or "
            "void it here and remove it from the model."
        )


def served(record: ExternalResult) -> FileResponse:
    return attachments.sandboxed(
        lambda: stored_download(record.file, record.attachment["name"], record.media_type)
    )
