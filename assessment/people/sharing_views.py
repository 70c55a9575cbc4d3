"""The pages on which an owner shares structures."""

import re

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessment.accounts.models import Organisation
from assessment.core.forms import refusals_shown_on
from assessment.core.http import PAGE_SIZE, actor, paginate
from assessment.people import forms, invitations, sharing
from assessment.people.access import get_organisation
from assessment.people.views import listed_invitations, page, posted
from assessment.register.grants import GRANTORS
from assessment.stock.filters import StructureFilter


@never_cache
def access(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = get_organisation(actor(request), pk, *GRANTORS)
    form, sent = forms.InviteOrganisationForm(posted(request)), None
    if form.is_valid():
        with refusals_shown_on(form):
            sent = invitations.invite(actor(request), organisation, **form.cleaned_data)
            form = forms.InviteOrganisationForm()
    grants = sharing.grants_of(organisation)
    return page(
        request,
        organisation,
        "access",
        "access",
        live=grants.filter(revoked_at=None),
        page=paginate(request, grants.exclude(revoked_at=None), 10),
        invitations=listed_invitations(organisation, of_organisations=True),
        form=form,
        sent=sent,
    )


def _ids(texts: list[str]) -> set[int]:
    return {int(each) for each in re.findall(r"[0-9]{1,18}", " ".join(texts))}


def choose_structures(request: HttpRequest, pk: int, grant_pk: int | None = None) -> HttpResponse:
    """The choice lasts through searching and paging: `kept` holds the part that is off the page."""
    owner = get_organisation(actor(request), pk, *GRANTORS)
    if owner.kind != Organisation.Kind.OWNER:
        raise PermissionDenied("Only an owner can share structures.")
    old = get_object_or_404(owner.grants_given, pk=grant_pk) if grant_pk else None
    given = request.POST if request.method == "POST" else QueryDict()
    step = given.get("step", "")
    if old and not given:
        chosen = set(old.structures.values_list("pk", flat=True))
        initial = {"grantee": old.grantee_id, "roles": old.roles}
    else:
        chosen = _ids(given.getlist("kept") + given.getlist("structures"))
        initial = {"grantee": given.get("grantee"), "roles": given.getlist("roles")}
    form = forms.GrantForm(given if step == "save" else None, initial=initial, owner=owner)
    if form.is_valid():
        with refusals_shown_on(form):
            grant = sharing.share(
                actor(request), owner, structure_ids=chosen, replacing=old, **form.cleaned_data
            )
            messages.success(request, f"Saved the access of {grant.grantee}.")
            return redirect("people:grant", pk, grant.pk)
    search = StructureFilter(given, owner.structures.all())
    # A filter that is not understood must not widen to the whole register.
    matching = search.qs if not given or search.is_valid() else owner.structures.none()
    if step in ("all", "none"):
        found = set(matching.values_list("pk", flat=True))
        chosen = chosen | found if step == "all" else chosen - found
    rows = Paginator(matching, PAGE_SIZE).get_page(given.get("page"))
    return page(
        request,
        owner,
        "choose",
        "access",
        form=form,
        old=old,
        search=search.form,
        page=rows,
        chosen=chosen,
        kept=" ".join(map(str, chosen - {structure.pk for structure in rows})),
    )


def grant_detail(request: HttpRequest, pk: int, grant_pk: int) -> HttpResponse:
    organisation = get_organisation(actor(request), pk, *GRANTORS)
    grant = get_object_or_404(sharing.grants_of(organisation), pk=grant_pk)
    search = StructureFilter(request.GET, grant.structures.all())
    context = {"grant": grant, "search": search.form, "page": paginate(request, search.qs)}
    return page(request, organisation, "grant", "access", **context)


@require_POST
def revoke_grant(request: HttpRequest, pk: int, grant_pk: int) -> HttpResponse:
    grant = get_object_or_404(get_organisation(actor(request), pk, *GRANTORS).grants_given, pk=grant_pk)
    sharing.end_access(actor(request), grant)
    messages.success(request, f"Revoked this access for {grant.grantee}.")
    return redirect("people:access", pk)
