"""An organisation's name and logo."""

import hashlib

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import QuerySet

from assessment.accounts.access import require_role_in
from assessment.accounts.models import Organisation, Role, User
from assessment.audit import services as audit
from assessment.audit.models import AuditEntry
from assessment.people.access import lock
from engine.errors import InputError
from reports.images import prepared

MAX_LOGO_BYTES = 5_000_000
LOGO_SIDE = 800


def free_name(name: str, field: str, own: Organisation | None = None) -> str:
    """The name, tidied. It is refused if it could pass for another organisation's."""
    name = " ".join(name.split())
    if not name or not name.isprintable():
        raise ValidationError({field: "Give a name in plain text."})
    others = Organisation.objects.exclude(pk=own.pk if own else 0).values_list("name", flat=True)
    if name.casefold() in {other.casefold() for other in others}:
        raise ValidationError({field: "An organisation of this name is already here."})
    return name


@transaction.atomic
def rename(actor: User, organisation: Organisation, name: str) -> Organisation:
    organisation = lock(organisation)
    require_role_in(actor, organisation, Role.ADMINISTRATOR)
    if name == organisation.name:
        return organisation
    if organisation.is_demonstration:
        raise ValidationError({"name": "A demonstration organisation keeps its name."})
    before = {"name": organisation.name}
    organisation.name = free_name(name, "name", organisation)
    organisation.full_clean()
    organisation.save(update_fields=["name"])
    audit.record(
        actor,
        "organisation.renamed",
        organisation,
        f"Renamed the organisation to {organisation}",
        organisation=organisation,
        before=before,
        after={"name": organisation.name},
    )
    return organisation


def logo_picture(content: bytes) -> bytes:
    """A fresh PNG drawn from the upload, so that nothing else in the file is kept."""
    if len(content) > MAX_LOGO_BYTES:
        raise InputError(f"the logo is larger than the limit of {MAX_LOGO_BYTES // 1_000_000} MB", ("logo",))
    try:
        return prepared(content, LOGO_SIDE, lossless=True).data
    except InputError as error:
        raise InputError(str(error), ("logo",)) from None


@transaction.atomic
def set_logo(actor: User, organisation: Organisation, picture: bytes | None) -> Organisation:
    """`picture` is from `logo_picture`. The old file stays, since a worker may be printing it."""
    organisation = lock(organisation)
    require_role_in(actor, organisation, Role.ADMINISTRATOR)
    before = {"logo": organisation.logo.name}
    if picture:
        name = f"{organisation.pk}-{hashlib.sha256(picture).hexdigest()[:16]}.png"
        organisation.logo.save(name, ContentFile(picture), save=False)
    else:
        organisation.logo = ""
    organisation.save(update_fields=["logo"])
    audit.record(
        actor,
        "organisation.logo",
        organisation,
        "Changed the logo" if picture else "Removed the logo",
        organisation=organisation,
        before=before,
        after={"logo": organisation.logo.name},
    )
    return organisation


def trail(organisation: Organisation) -> QuerySet[AuditEntry]:
    """The entries that belong to the organisation as a whole. A structure has its own trail."""
    return AuditEntry.objects.filter(organisation=organisation, structure=None)
