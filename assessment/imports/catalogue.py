"""The subjects that can be imported and exported, and who may do so."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import Http404

from assessment.accounts.models import Organisation, User
from assessment.imports import defects, specimens, structures, surveys
from assessment.imports.subject import Subject
from assessment.register.access import registers_kept_by, require_role
from assessment.register.models import Structure

#: A subject in a higher layer adds its own, in `AppConfig.ready`.
SUBJECTS = {
    each.kind.name: each
    for each in (
        structures.SUBJECT,
        specimens.CORE_SUBJECT,
        specimens.STEEL_SUBJECT,
        defects.SUBJECT,
        surveys.SUBJECT,
    )
}


def subject_named(name: str) -> Subject:
    if name not in SUBJECTS:
        raise Http404
    return SUBJECTS[name]


def owners_seen_by(user: User) -> QuerySet[Organisation]:
    """Those whose records the user may export: their own, and any that share a structure with them."""
    shared = Organisation.objects.filter(pk__in=Structure.objects.visible_to(user).values("owner"))
    return (shared | registers_kept_by(user)).order_by("name")


def owners_open_to(user: User, subject: Subject) -> QuerySet[Organisation]:
    """Those into whose register the user may import this subject."""
    if subject is structures.SUBJECT:
        return registers_kept_by(user)
    return Organisation.objects.filter(
        pk__in=Structure.objects.visible_to(user, *subject.roles).values("owner")
    )


def choose_owner(owners: QuerySet[Organisation], wanted: int | str | None) -> Organisation:
    """By its id or its name, which is needed only if there is more than one."""
    found = [
        each
        for each in owners
        if wanted in (None, "") or str(wanted).casefold() in (str(each.pk), each.name.casefold())
    ]
    if len(found) != 1:
        choices = ", ".join(f"{each.pk} ({each})" for each in owners)
        raise ValidationError(
            {"owner": f"Choose one of: {choices}." if choices else "You can see no register."}
        )
    return found[0]


def import_owner(
    user: User, subject: Subject, wanted: int | str | None, structure: Structure | None
) -> Organisation:
    """The register that an import goes into, if the user may put it there."""
    if structure:
        if subject is structures.SUBJECT:
            raise ValidationError({"structure": "A file of structures names its own."})
        require_role(user, structure, *subject.roles)
        return structure.owner
    owners = owners_open_to(user, subject)
    if not owners.exists():
        roles = " or ".join(role.label.lower() for role in subject.roles)
        where = "in an owner" if subject is structures.SUBJECT else "on a structure"
        raise PermissionDenied(f"Importing {subject.kind.title.lower()} needs the role of {roles} {where}.")
    return choose_owner(owners, wanted)
