from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from assessment.batches import choosing, reading, services
from assessment.batches.models import Batch, Item, Scope
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate
from assessment.loadings.sets import current_set
from assessment.stock.filters import StructureFilter


class BatchForm(forms.Form):
    note = forms.CharField(max_length=500, required=False, help_text="Why they are being rerated.")
    with_pdf = forms.BooleanField(
        label="Write a report for each, which takes many times as long", required=False
    )
    field_order = ["scope"]

    def __init__(self, data: Any, counts: dict[str, int]) -> None:
        super().__init__(data)
        self.fields["scope"] = forms.ChoiceField(
            label="Structures",
            choices=[(each.value, f"{each.label} ({counts[each]:,})") for each in Scope],
            initial=next((each for each in Scope if counts[each]), Scope.OUTDATED),
            widget=forms.RadioSelect,
        )
        self.order_fields(self.field_order)


@require_safe
def batch_list(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    page = paginate(request, Batch.objects.visible_to(user).select_related("owner", "requested_by"), 20)
    context = {
        "page": page,
        "batches": reading.progress_of(user, page),
        "may_start": choosing.owners_rated_by(user).exists(),
    }
    return render(request, "batches/list.html", context)


def new(request: HttpRequest) -> HttpResponse:
    """The query holds the filters of the list that led here."""
    user = actor(request)
    owners = list(choosing.require_owners(user))
    names = StructureFilter.base_filters.keys() - {"owner", "sort"}
    filters = {name: value for name in sorted(names) if (value := request.GET.get(name))}
    asked = [each for each in owners if str(each.pk) == request.GET.get("owner")] or owners
    owner = next((each for each in asked if choosing.candidates(user, each, filters).exists()), asked[0])
    counts = choosing.candidates(user, owner, filters).aggregate(
        **{scope.value: Count("pk", filter=where) for scope, where in choosing.scopes(owner).items()}
    )
    form = BatchForm(request.POST if request.method == "POST" else None, counts)
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect(services.start(user, owner, filters=filters, **form.cleaned_data))
    context = {
        "form": form,
        "owners": owners,
        "owner": owner,
        "filtered": bool(filters),
        "loading": current_set(owner),
        "largest": services.LARGEST if counts[Scope.ALL] > services.LARGEST else None,
    }
    return render(request, "batches/new.html", context)


def _items(request: HttpRequest, batch: Batch) -> QuerySet[Item]:
    found = reading.ItemFilter(request.GET, reading.items(actor(request), batch))
    if found.errors:
        raise ValidationError(found.errors.as_data())
    rows: QuerySet[Item] = found.qs
    return rows


@never_cache
@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """The page polls this view for its progress, and loads again when the batch ends."""
    user = actor(request)
    batch = services.get_batch(user, pk)
    [progress] = reading.progress_of(user, [batch])
    context: dict[str, Any] = {"batch": batch, "progress": progress}
    if request.headers.get("HX-Request"):
        return (
            render(request, "batches/progress.html", context)
            if progress.waiting
            else HttpResponseClientRefresh()
        )
    context |= {
        "page": paginate(request, _items(request, batch)),
        "may_cancel": progress.waiting and services.may_cancel(user, batch),
    }
    return render(request, "batches/detail.html", context)


@require_safe
def export(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    batch = services.get_batch(actor(request), pk)
    return reading.export(batch, _items(request, batch), extension)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    batch = services.cancel(actor(request), services.get_batch(actor(request), pk))
    messages.success(request, "Cancelled the batch. The ratings that it had made are kept.")
    return redirect(batch)
