from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from assessment.accounts.access import require_role_in, roles_in
from assessment.accounts.models import Organisation, User
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, download, file_name
from assessment.loadings import forms, services
from assessment.loadings.changes import changes
from assessment.loadings.display import shown
from assessment.loadings.draft import Draft
from assessment.loadings.figures import status_counts, with_every_part
from assessment.loadings.sets import (
    CHOOSERS,
    CONFIRMERS,
    EDITORS,
    OwnedSet,
    current_set,
    get_owner,
    get_set,
    owners_seen_by,
    sets_seen_by,
)
from assessment.register.forms import file_content
from engine.errors import InputError, Problem
from engine.loading import default_loading, dump_loading


def _rights(user: User, owner: Organisation) -> dict[str, bool]:
    held = roles_in(user, owner)
    needs = {"edit": EDITORS, "choose": CHOOSERS, "confirm": CONFIRMERS}
    return {right: not held.isdisjoint(roles) for right, roles in needs.items()} | {"see_all": bool(held)}


def index(request: HttpRequest) -> HttpResponse:
    owners = list(owners_seen_by(actor(request)))
    if len(owners) == 1:
        return redirect("loadings:owner", owners[0].pk)
    return render(request, "loadings/index.html", {"sets": [current_set(owner) for owner in owners]})


def overview(request: HttpRequest, owner_pk: int) -> HttpResponse:
    user = actor(request)
    owner = get_owner(user, owner_pk)
    context = {
        "owner": owner,
        "owned": current_set(owner),
        "sets": sets_seen_by(user, owner),
        "history": owner.loading_confirmations.select_related("withdrawal__withdrawn_by").defer("data"),
        "may": _rights(user, owner),
    }
    return render(request, "loadings/overview.html", context)


def _comparisons(owned: OwnedSet) -> list[dict[str, Any]]:
    """Against the built-in set too, or a chain of copies would hide an earlier change."""
    if (parent := owned.parent_loading) is None:
        return []
    bases = {f"{parent.name}, version {parent.version}, from which it was copied": parent}
    if parent != default_loading():
        bases["today's built-in set"] = default_loading()
    found = {title: changes(base, owned.loading) for title, base in bases.items()}
    return [
        {"title": title, "changes": rows, "lighter": sum(each.needs_care for each in rows)}
        for title, rows in found.items()
    ]


def _set_page(request: HttpRequest, owned: OwnedSet, form: forms.ConfirmForm | None = None) -> HttpResponse:
    user, counts = actor(request), status_counts(owned.loading)
    context = {
        "owned": owned,
        "may": _rights(user, owned.owner),
        "own_work": services.is_own_work(user, owned),
        "sections": shown(owned.loading),
        "total": counts.total(),
        "not_seen": counts.total() - counts["seen"],
        "counts": sorted((status, count) for status, count in counts.items() if status != "seen"),
        "comparisons": _comparisons(owned),
        "form": form or forms.ConfirmForm(initial={"hash": owned.hash}),
        "missing": services.missing_vehicles(owned).items() if roles_in(user, owned.owner) else (),
        "withdraw_form": forms.WithdrawForm(),
    }
    return render(request, "loadings/detail.html", context)


def detail(request: HttpRequest, owner_pk: int, number: int) -> HttpResponse:
    return _set_page(request, get_set(actor(request), owner_pk, number))


def file(request: HttpRequest, owner_pk: int, number: int) -> HttpResponse:
    return set_download(get_set(actor(request), owner_pk, number))


def set_download(owned: OwnedSet) -> HttpResponse:
    name = file_name(owned.loading.name, owned.loading.version, extension="yaml")
    return download(dump_loading(owned.loading), name, "application/yaml; charset=utf-8")


def _editable(request: HttpRequest, owner_pk: int, number: int) -> OwnedSet:
    owned = get_set(actor(request), owner_pk, number)
    require_role_in(actor(request), owned.owner, *EDITORS)
    return owned


def _saved(request: HttpRequest, saved: OwnedSet) -> HttpResponse:
    messages.success(request, f"Saved {saved}. Ratings do not use it until it is chosen.")
    return redirect(saved)


def copy(request: HttpRequest, owner_pk: int, number: int) -> HttpResponse:
    parent = _editable(request, owner_pk, number)
    problems: list[Problem] = []
    if request.method != "POST":
        name = parent.loading.name if parent.version else f"{parent.owner.name[:90]} loading"
        initial = {"hash": parent.hash, "name": name, "version": parent.owner.loading_versions.count() + 1}
        form, draft = forms.CopyForm(initial=initial), Draft.of(with_every_part(parent.loading))
    else:
        posted = {name: str(request.POST[name]) for name in request.POST}
        form, draft = forms.CopyForm(posted), Draft(posted)
        if "add" in posted or "remove" in posted:
            draft.add(posted.get("add", ""))
            draft.remove(posted.get("remove", ""))
            form = forms.CopyForm(initial=posted)
        elif form.is_valid():
            given = form.cleaned_data
            with refusals_shown_on(form):
                try:
                    loading = draft.loading(parent.loading, given["name"], given["version"], given["source"])
                except InputError as error:
                    problems = list(error.problems)
                    summary = Problem("Nothing was saved. Put right what is marked below.")
                    raise InputError([summary, *draft.unplaced(problems)]) from None
                options = {"parent_hash": given["hash"], "note": given["note"]}
                return _saved(request, services.save_set(actor(request), parent, loading, **options))
    context = {"owned": parent, "form": form, "sections": draft.sections(parent.loading, problems)}
    return render(request, "loadings/copy.html", context)


def upload(request: HttpRequest, owner_pk: int, number: int) -> HttpResponse:
    parent = _editable(request, owner_pk, number)
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    form = forms.UploadForm(data, files, initial={"hash": parent.hash})
    if form.is_valid():
        given = form.cleaned_data
        with refusals_shown_on(form):
            content, options = (
                file_content(given["file"]),
                {"parent_hash": given["hash"], "note": given["note"]},
            )
            return _saved(request, services.save_file(actor(request), parent, content, **options))
    return render(request, "loadings/upload.html", {"owned": parent, "form": form})


@require_POST
def choose(request: HttpRequest, owner_pk: int, number: int) -> HttpResponse:
    owned = get_set(actor(request), owner_pk, number)
    require_role_in(actor(request), owned.owner, *CHOOSERS)
    if "despite_missing" not in request.POST and services.missing_vehicles(owned):
        messages.error(request, "The set was not chosen, since it lacks vehicles that are in use.")
        return redirect(owned)
    services.choose_set(actor(request), owned, seen_hash=request.POST.get("hash", ""))
    messages.success(request, f"New ratings use {owned}. Those made with another set are out of date.")
    return redirect(owned)


@require_POST
def confirm(request: HttpRequest, owner_pk: int, number: int) -> HttpResponse:
    owned = get_set(actor(request), owner_pk, number)
    require_role_in(actor(request), owned.owner, *CONFIRMERS)
    form = forms.ConfirmForm(request.POST)
    if not form.is_valid():
        return _set_page(request, owned, form)
    given = form.cleaned_data
    services.confirm_set(actor(request), owned, seen_hash=given["hash"], documents=given["documents"])
    if owned.in_use:
        effect = "Ratings made before now are out of date, since they say that it is unconfirmed."
    else:
        effect = "It is not in use, so no rating changes."
    messages.success(request, f"Confirmed {owned}. {effect}")
    return redirect(owned)


@require_POST
def withdraw(request: HttpRequest, owner_pk: int, pk: int) -> HttpResponse:
    owner = get_owner(actor(request), owner_pk)
    confirmation = get_object_or_404(owner.loading_confirmations, pk=pk)
    services.withdraw_confirmation(actor(request), confirmation, request.POST.get("reason", ""))
    messages.success(request, f"Withdrew the confirmation of {confirmation.title}.")
    return redirect("loadings:owner", owner.pk)
