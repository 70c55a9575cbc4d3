from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from assessment.accounts.access import organisations_of, require_role_in
from assessment.accounts.models import Organisation, Role
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate
from assessment.register import archiving, services
from assessment.register.access import KEEPERS, get_structure, has_role, registers_kept_by
from assessment.register.duplicates import likely_duplicates
from assessment.register.forms import ArchiveForm, MergeForm, NewFromFileForm, StructureForm, file_content
from assessment.register.models import Structure
from engine.bridge import bridge_from_data, located


def structure_detail(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    visible = Structure.objects.visible_to(actor(request))
    context = {
        "structure": structure,
        "may_edit": has_role(actor(request), structure, *KEEPERS),
        "may_archive": organisations_of(actor(request), Role.ASSET_MANAGER)
        .filter(pk=structure.owner_id)
        .exists(),
        "duplicates": visible.filter(merged_into=structure, archived_at__isnull=False),
    }
    return render(request, "register/detail.html", context)


def _owners(request: HttpRequest) -> QuerySet[Organisation]:
    owners = registers_kept_by(actor(request))
    if not owners.exists():
        raise PermissionDenied("Only an owner's asset managers and assessors can add structures.")
    return owners


def _added(request: HttpRequest, structure: Structure, text: str) -> HttpResponse:
    messages.success(request, text)
    for other, likeness in likely_duplicates(structure)[:3]:
        advice = "If they are one structure, an asset manager can merge them."
        messages.warning(request, f"{other['reference']} {other['name']} has {likeness}. {advice}")
    return redirect(structure)


def structure_create(request: HttpRequest) -> HttpResponse:
    form = StructureForm(request.POST if request.method == "POST" else None, owners=_owners(request))
    if form.is_valid():
        with refusals_shown_on(form):
            structure = services.create_structure(
                actor(request), form.cleaned_data["owner"], **form.details()
            )
            return _added(request, structure, f"Added {structure} to the register.")
    return render(request, "register/new.html", {"form": form})


def structure_from_file(request: HttpRequest) -> HttpResponse:
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = NewFromFileForm(*posted, owners=_owners(request))
    if form.is_valid():
        upload, owner = form.cleaned_data["file"], form.cleaned_data["owner"]
        with refusals_shown_on(form), located(file_content(upload)) as data:
            note = f"Uploaded {upload.name}"
            structure = services.create_from_bridge(actor(request), owner, bridge_from_data(data), note=note)
            return _added(request, structure, f"Added {structure} to the register, with its model.")
    return render(request, "register/from_file.html", {"form": form})


def structure_archive(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    structure = get_structure(user, pk, Role.ASSET_MANAGER)
    require_role_in(user, structure.owner, Role.ASSET_MANAGER)
    merge_form = MergeForm(request.POST if "merge" in request.POST else None, structure)
    archive_form = ArchiveForm(request.POST if "archive" in request.POST else None)
    if merge_form.is_valid():
        with refusals_shown_on(merge_form):
            kept = archiving.merge(user, structure, **merge_form.cleaned_data)
            messages.success(request, f"Merged the duplicate into {kept}.")
            return redirect(kept)
    if archive_form.is_valid():
        with refusals_shown_on(archive_form):
            return redirect(archiving.archive(user, structure, **archive_form.cleaned_data))
    context = {
        "merge_form": merge_form,
        "archive_form": archive_form,
        "duplicates": likely_duplicates(structure),
    }
    return render(request, "register/archive.html", {"structure": structure, **context})


@require_POST
def structure_restore(request: HttpRequest, pk: int) -> HttpResponse:
    structure = archiving.restore(actor(request), get_structure(actor(request), pk))
    messages.success(request, f"Restored {structure} to the stock.")
    return redirect(structure)


def structure_edit(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk, *KEEPERS)
    initial = {name: getattr(structure, name) for name in (*services.DETAILS, "version")}
    form = StructureForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            version = form.cleaned_data["version"]
            services.update_structure(actor(request), structure, version=version, **form.details())
            messages.success(request, "Saved the details.")
            return redirect(structure)
    return render(request, "register/edit.html", {"structure": structure, "form": form})


def trail(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    page = paginate(request, structure.audit_entries.all())
    return render(request, "audit/trail.html", {"structure": structure, "page": page})
