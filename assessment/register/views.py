from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessment.accounts.models import Organisation
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.register import services
from assessment.register.access import KEEPERS, get_structure, has_role, registers_kept_by
from assessment.register.forms import NewFromFileForm, StructureForm, file_content
from engine.bridge import bridge_from_data, located


def structure_detail(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    context = {"structure": structure, "may_edit": has_role(actor(request), structure, *KEEPERS)}
    return render(request, "register/detail.html", context)


def _owners(request: HttpRequest) -> QuerySet[Organisation]:
    owners = registers_kept_by(actor(request))
    if not owners.exists():
        raise PermissionDenied("Only an owner's asset managers and assessors can add structures.")
    return owners


def structure_create(request: HttpRequest) -> HttpResponse:
    form = StructureForm(request.POST if request.method == "POST" else None, owners=_owners(request))
    if form.is_valid():
        with refusals_shown_on(form):
            structure = services.create_structure(
                actor(request), form.cleaned_data["owner"], **form.details()
            )
            messages.success(request, f"Added {structure} to the register.")
            return redirect(structure)
    return render(request, "register/new.html", {"form": form})


def structure_from_file(request: HttpRequest) -> HttpResponse:
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = NewFromFileForm(*posted, owners=_owners(request))
    if form.is_valid():
        upload, owner = form.cleaned_data["file"], form.cleaned_data["owner"]
        with refusals_shown_on(form), located(file_content(upload)) as data:
            note = f"Uploaded {upload.name}"
            structure = services.create_from_bridge(actor(request), owner, bridge_from_data(data), note=note)
            messages.success(request, f"Added {structure} to the register, with its model.")
            return redirect(structure)
    return render(request, "register/from_file.html", {"form": form})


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
