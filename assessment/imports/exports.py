"""Records as tables that import again, and blank templates."""

from django.db.models import QuerySet
from django.http import Http404, HttpResponse

from assessment.accounts.models import User
from assessment.core.http import download, file_name
from assessment.imports.catalogue import choose_owner, owners_seen_by
from assessment.imports.subject import Subject
from assessment.register.models import Structure
from assessment.tables import CONTENT_TYPES, write_records


def exported(
    user: User, owner: int | str | None, structure: Structure | None
) -> tuple[str, QuerySet[Structure]]:
    """What an export covers, and its name. It is one owner's, since a reference is unique only there."""
    visible = Structure.objects.visible_to(user)
    if structure:
        return structure.reference, visible.filter(pk=structure.pk)
    chosen = choose_owner(owners_seen_by(user), owner)
    return chosen.name, visible.in_use().filter(owner=chosen)


def table(subject: Subject, structures: QuerySet[Structure] | None, file_format: str) -> bytes:
    """With no structures, the blank template."""
    return write_records(subject.kind, () if structures is None else subject.records(structures), file_format)


def table_download(
    subject: Subject, title: str, structures: QuerySet[Structure] | None, file_format: str
) -> HttpResponse:
    if file_format not in CONTENT_TYPES:
        raise Http404
    name = file_name(title, subject.kind.name, extension=file_format)
    return download(table(subject, structures, file_format), name, CONTENT_TYPES[file_format])
