"""An organisation's pages: members, invitations, details and audit trail."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessment.accounts.access import organisations_of, roles_in
from assessment.accounts.models import Membership, Organisation, Role
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate, stored_download
from assessment.people import forms, invitations, members, organisations
from assessment.people.access import get_organisation
from assessment.register.grants import GRANTORS

RECENT_INVITATIONS = 20


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def page(
    request: HttpRequest, organisation: Organisation, name: str, tab: str, **context: Any
) -> HttpResponse:
    administers = Role.ADMINISTRATOR in roles_in(actor(request), organisation)
    context |= {"organisation": organisation, "tab": tab, "administers": administers}
    return render(request, f"people/{name}.html", context)


def listed_invitations(organisation: Organisation, *, of_organisations: bool) -> list[Any]:
    """Every open invitation, and the latest of the rest."""
    rows = organisation.invitations.select_related("invited_by", "accepted_by")
    rows = rows.exclude(new_organisation="") if of_organisations else rows.filter(new_organisation="")
    return [each for i, each in enumerate(rows) if i < RECENT_INVITATIONS or each.state == "open"]


def index(request: HttpRequest) -> HttpResponse:
    managed = list(organisations_of(actor(request), *GRANTORS))
    if len(managed) == 1:
        return redirect("people:organisation", managed[0].pk)
    return render(request, "people/index.html", {"organisations": managed})


def home(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = get_organisation(actor(request), pk, *GRANTORS)
    administers = Role.ADMINISTRATOR in roles_in(actor(request), organisation)
    return redirect("people:members" if administers else "people:access", pk)


@never_cache
def member_list(request: HttpRequest, pk: int) -> HttpResponse:
    """A new invitation's link is in this one response, and in no session or message."""
    organisation = get_organisation(actor(request), pk, Role.ADMINISTRATOR)
    form, sent = forms.InviteForm(posted(request)), None
    if form.is_valid():
        with refusals_shown_on(form):
            sent = invitations.invite(actor(request), organisation, **form.cleaned_data)
            form = forms.InviteForm()
    return page(
        request,
        organisation,
        "members",
        "members",
        page=paginate(request, members.members_of(organisation)),
        invitations=listed_invitations(organisation, of_organisations=False),
        form=form,
        sent=sent,
    )


def get_member(request: Any, pk: int, member_pk: int) -> Membership:
    organisation = get_organisation(actor(request), pk, Role.ADMINISTRATOR)
    return get_object_or_404(members.members_of(organisation), pk=member_pk)


def _after_change(request: HttpRequest, organisation: Organisation) -> HttpResponse:
    """An administrator may have just given up the role."""
    if Role.ADMINISTRATOR in roles_in(actor(request), organisation):
        return redirect("people:members", organisation.pk)
    return redirect("accounts:account")


def member_detail(request: HttpRequest, pk: int, member_pk: int) -> HttpResponse:
    member = get_member(request, pk, member_pk)
    initial = {"roles": member.roles, "team": member.team, "seen": members.state_of(member)}
    form = forms.MemberForm(posted(request), initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            members.change_member(actor(request), member, **form.cleaned_data)
            messages.success(request, f"Saved the roles of {member.user}.")
            return _after_change(request, member.organisation)
    governs = members.governs_tokens(actor(request), member.user)
    tokens = members.live_tokens(member.user) if governs else None
    context = {"member": member, "form": form, "governs": governs, "tokens": tokens}
    return page(request, member.organisation, "member", "members", **context)


@require_POST
def remove_member(request: HttpRequest, pk: int, member_pk: int) -> HttpResponse:
    member = get_member(request, pk, member_pk)
    members.remove_member(actor(request), member)
    messages.success(request, f"Removed {member.user} from {member.organisation}.")
    return _after_change(request, member.organisation)


@require_POST
def revoke_tokens(request: HttpRequest, pk: int, member_pk: int) -> HttpResponse:
    member = get_member(request, pk, member_pk)
    members.revoke_member_tokens(actor(request), member)
    messages.success(request, f"Revoked the API tokens of {member.user}.")
    return redirect("people:member", pk, member_pk)


@require_POST
def revoke_invitation(request: HttpRequest, pk: int, invitation_pk: int) -> HttpResponse:
    organisation = get_organisation(actor(request), pk, *GRANTORS)
    invitation = get_object_or_404(organisation.invitations, pk=invitation_pk)
    invitations.revoke_invitation(actor(request), invitation)
    messages.success(request, f"Revoked the invitation to {invitation.email}.")
    return redirect("people:access" if invitation.new_organisation else "people:members", pk)


def details(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    organisation = get_organisation(user, pk, Role.ADMINISTRATOR)
    initial = {"name": organisation.name, "private_invitations": organisation.private_invitations}
    form = forms.DetailsForm(posted(request), request.FILES or None, initial=initial)
    if not organisation.logo:
        del form.fields["remove_logo"]
    if form.is_valid():
        upload = form.cleaned_data["logo"]
        with refusals_shown_on(form):
            picture = (
                organisations.logo_picture(upload.read(organisations.MAX_LOGO_BYTES + 1)) if upload else None
            )
            with transaction.atomic():
                organisations.rename(user, organisation, form.cleaned_data["name"])
                invitations.set_private(user, organisation, form.cleaned_data["private_invitations"])
                if picture or form.cleaned_data.get("remove_logo"):
                    organisations.set_logo(user, organisation, picture)
            messages.success(request, "Saved the organisation's details.")
            return redirect("people:details", pk)
    return page(request, organisation, "details", "details", form=form)


def logo(request: Any, pk: int) -> Any:
    organisation = get_organisation(actor(request), pk)
    if not organisation.logo:
        raise Http404
    return stored_download(organisation.logo, "logo.png", "image/png")


def trail(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = get_organisation(actor(request), pk, Role.ADMINISTRATOR)
    return page(
        request, organisation, "trail", "audit", page=paginate(request, organisations.trail(organisation))
    )
