from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from assessment.accounts.models import Organisation
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, file_name, paginate, stored_download
from assessment.imports import exports, previews, services
from assessment.imports.catalogue import SUBJECTS, owners_open_to, owners_seen_by, subject_named
from assessment.imports.forms import ReadingForm, SaveForm, UploadForm, file_content
from assessment.imports.models import Import
from assessment.register.access import get_structure, roles_on
from assessment.register.models import Structure
from assessment.tables import CONTENT_TYPES


def _upload_page(request: HttpRequest, structure: Structure | None) -> HttpResponse:
    user = actor(request)
    subjects = {
        name: each for name, each in SUBJECTS.items() if not structure or name != Import.Kind.STRUCTURES
    }
    owners = None
    if structure:
        kinds = [name for name, each in subjects.items() if roles_on(user, structure) & set(each.roles)]
    else:
        open_to = {name: list(owners_open_to(user, each)) for name, each in subjects.items()}
        kinds = [name for name in subjects if open_to[name]]
        owners = Organisation.objects.filter(pk__in=[each.pk for name in kinds for each in open_to[name]])
    if request.method == "POST" and not kinds:
        raise PermissionDenied("Your roles let you export, but not import.")
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*posted, kinds=kinds, owners=owners, initial={"kind": request.GET.get("kind")})
    if form.is_valid():
        upload, owner = form.cleaned_data["file"], form.cleaned_data.get("owner")
        with refusals_shown_on(form):
            record = services.upload(
                user,
                form.cleaned_data["kind"],
                upload.name,
                file_content(upload),
                owner=owner and owner.pk,
                structure=structure,
            )
            return redirect(record.job or record)
    recent = Import.objects.visible_to(user).select_related("job")
    context = {
        "structure": structure,
        "form": form if kinds else None,
        "kinds": [each.kind for each in subjects.values()],
        "owners": [] if structure else owners_seen_by(user),
        "page": paginate(request, recent.filter(structure=structure) if structure else recent, 15),
    }
    return render(request, "imports/structure.html" if structure else "imports/index.html", context)


def index(request: HttpRequest) -> HttpResponse:
    return _upload_page(request, None)


def structure_index(request: HttpRequest, pk: int) -> HttpResponse:
    return _upload_page(request, get_structure(actor(request), pk))


def _record(request: HttpRequest, pk: int) -> Import:
    return get_object_or_404(Import.objects.visible_to(actor(request)), pk=pk)


def _preview_page(request: HttpRequest, record: Import, form: ReadingForm | None) -> HttpResponse:
    preview: dict[str, Any] = record.preview
    context = {
        "record": record,
        "preview": preview,
        "form": form,
        "structures": Structure.objects.visible_to(actor(request)).filter(
            pk__in=preview.get("structures", ())
        ),
        "tally": previews.tally(preview) if preview else "",
        "open_questions": [each for each in preview.get("questions", ()) if not each["answer"]],
        "issue_count": preview["counts"]["problems"] + preview["counts"]["warnings"] if preview else 0,
        "unlisted": previews.unlisted(preview) if preview else 0,
        "good_rows": preview["counts"]["rows"] - preview["counts"]["refused"] if preview else 0,
    }
    return render(request, "imports/detail.html", context)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    record = _record(request, pk)
    if record.job and record.state == "working":
        return redirect(record.job)
    if record.state != "preview":
        return _preview_page(request, record, None)
    form = ReadingForm(request.POST if request.method == "POST" else None, record)
    if form.is_valid():
        with refusals_shown_on(form):
            record = services.choose(
                actor(request), record, version=form.cleaned_data["version"], **form.choices()
            )
            return redirect(record)
    return _preview_page(request, record, form)


@require_POST
def save(request: HttpRequest, pk: int) -> HttpResponse:
    record, form = _record(request, pk), SaveForm(request.POST)
    if not form.is_valid():
        raise ValidationError("The form was incomplete. Load the preview again.")
    return redirect(services.save(actor(request), record, **form.cleaned_data))


@require_POST
def reread(request: HttpRequest, pk: int) -> HttpResponse:
    """Start again with no choices, as after a job that failed or was cancelled."""
    record = _record(request, pk)
    return redirect(services.choose(actor(request), record, version=record.version, columns={}, answers={}))


@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    record = _record(request, pk)
    services.discard(actor(request), record)
    messages.success(request, f"Discarded {record.name}. Nothing was imported.")
    return (
        redirect("imports:structure", record.structure_id)
        if record.structure_id
        else redirect("imports:index")
    )


def problems_download(record: Import) -> FileResponse:
    if not record.problems_file:
        raise Http404
    name = file_name(record.name.rpartition(".")[0], "problems", extension="csv")
    return stored_download(record.problems_file, name, CONTENT_TYPES["csv"])


@require_safe
def problems(request: HttpRequest, pk: int) -> FileResponse:
    return problems_download(_record(request, pk))


@require_safe
def template(request: HttpRequest, kind: str, extension: str) -> HttpResponse:
    return exports.table_download(subject_named(kind), "template", None, extension)


@require_safe
def export(request: HttpRequest, kind: str, extension: str, pk: int | None = None) -> HttpResponse:
    structure = None if pk is None else get_structure(actor(request), pk)
    title, structures = exports.exported(actor(request), request.GET.get("owner"), structure)
    return exports.table_download(subject_named(kind), title, structures, extension)
