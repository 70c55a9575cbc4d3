"""Invite a person or an organisation. An existing account joins only when its holder is logged in."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import Http404
from django.utils import timezone

from assessment.accounts import services as accounts
from assessment.accounts.access import require_role_in, roles_in
from assessment.accounts.models import Membership, Organisation, Role, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.people import mail
from assessment.people.access import lock
from assessment.people.models import Invitation
from assessment.people.organisations import free_name
from assessment.register.grants import GRANTORS

LIFETIME = timedelta(days=7)


@dataclass(frozen=True)
class Sent:
    """The link cannot be recovered afterwards."""

    invitation: Invitation
    link: str
    mailed: bool


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _inviters(invitation: Invitation) -> tuple[Role, ...]:
    return GRANTORS if invitation.new_organisation else (Role.ADMINISTRATOR,)


def _is_backed(invitation: Invitation) -> bool:
    """Its sender saw the link, so it lasts only while they could still send it."""
    return not roles_in(invitation.invited_by, invitation.organisation).isdisjoint(_inviters(invitation))


def _open(organisation: Organisation) -> list[Invitation]:
    unused = organisation.invitations.filter(accepted_at=None, revoked_at=None)
    return list(unused.filter(expires_at__gt=timezone.now()))


def _record(actor: User, action: str, invitation: Invitation, summary: str) -> None:
    after = audit.values(invitation, ("email", "roles", "team", "new_organisation"))
    audit.record(actor, action, invitation, summary, organisation=invitation.organisation, after=after)


def _revoke(actor: User, invitation: Invitation) -> None:
    invitation.revoked_at = timezone.now()
    invitation.save(update_fields=["revoked_at"])
    _record(actor, "invitation.revoked", invitation, f"Revoked the invitation to {invitation.email}")


@transaction.atomic
def _save(actor: User, invitation: Invitation) -> None:
    organisation, email = lock(invitation.organisation), invitation.email
    require_role_in(actor, organisation, *_inviters(invitation))
    if invitation.new_organisation:
        if organisation.kind != Organisation.Kind.OWNER:
            raise PermissionDenied("Only an owner of structures can invite another organisation.")
        invitation.new_organisation = free_name(invitation.new_organisation, "new_organisation")
        invitation.roles = sorted({*invitation.roles, Role.ADMINISTRATOR.value})
    invitation.full_clean()
    if (
        not invitation.new_organisation
        and organisation.memberships.filter(user__email__iexact=email).exists()
    ):
        raise ValidationError({"email": "A member already has this address."})
    for earlier in _open(organisation):
        if (earlier.email.lower(), earlier.new_organisation) == (email.lower(), invitation.new_organisation):
            _revoke(actor, earlier)
    invitation.save()
    _record(actor, "invitation.sent", invitation, f"Invited {invitation.new_organisation or email}")


def invite(
    actor: User,
    organisation: Organisation,
    email: str,
    roles: Iterable[str],
    team: str = "",
    new_organisation: str = "",
) -> Sent:
    """It replaces an open invitation to the same address. Mail may be slow, so it follows the commit."""
    secret = secrets.token_urlsafe(32)
    invitation = Invitation(
        organisation=organisation,
        new_organisation=new_organisation,
        email=email.strip(),
        roles=sorted({str(role) for role in roles}),
        team=team.strip(),
        digest=_digest(secret),
        invited_by=actor,
        expires_at=timezone.now() + LIFETIME,
    )
    _save(actor, invitation)
    link = mail.link("people:accept", secret)
    purpose = f"set up {invitation.new_organisation}" if new_organisation else f"join {organisation}"
    body = (
        f"{actor}, of {organisation}, invites you to {purpose} on Spanrate, for assessing bridges.\n\n"
        f"{link}\n\nThe link works once, for {LIFETIME.days} days. If you did not expect it, ignore it.\n"
    )
    return Sent(invitation, link, mail.send(invitation.email, f"An invitation from {organisation}", body))


@transaction.atomic
def revoke_invitation(actor: User, invitation: Invitation) -> None:
    require_role_in(actor, lock(invitation.organisation), *_inviters(invitation))
    invitation.refresh_from_db()
    if invitation.accepted_at:
        raise Conflict("This invitation has already been accepted.")
    if not invitation.revoked_at:
        _revoke(actor, invitation)


def revoke_unbacked(actor: User, organisation: Organisation) -> None:
    for invitation in _open(organisation):
        if not _is_backed(invitation):
            _revoke(actor, invitation)


def open_invitation(secret: str) -> Invitation:
    """Unknown, used, revoked and expired links all give the same 404."""
    invitation = Invitation.objects.filter(digest=_digest(secret)).first()
    if invitation is None or invitation.state != "open" or not _is_backed(invitation):
        raise Http404
    return invitation


def is_for(invitation: Invitation, user: User) -> bool:
    return user.email.lower() in ("", invitation.email.lower())


def _claim(secret: str) -> Invitation:
    lock(open_invitation(secret).organisation)
    return open_invitation(secret)


def _join(invitation: Invitation, user: User) -> Membership:
    organisation = invitation.organisation
    if invitation.new_organisation:
        organisation = accounts.create_organisation(
            free_name(invitation.new_organisation, "organisation"),
            Organisation.Kind.CONSULTANT,
            is_demonstration=organisation.is_demonstration,
        )
    elif roles_in(user, organisation):
        raise Conflict(f"You already belong to {organisation}. Its administrator can change your roles.")
    member = accounts.set_membership(None, organisation, user, invitation.roles, invitation.team)
    invitation.accepted_at, invitation.accepted_by, invitation.joined = timezone.now(), user, organisation
    invitation.save()
    summary = f"Accepted the invitation to {invitation.email}, as {user.username}"
    _record(user, "invitation.accepted", invitation, summary)
    return member


@transaction.atomic
def accept(user: User, secret: str) -> Membership:
    """For someone who is logged in. Their account's details stay as they are."""
    invitation = _claim(secret)
    if not is_for(invitation, user):
        raise PermissionDenied("This invitation is for another email address than your account's.")
    return _join(invitation, user)


@transaction.atomic
def accept_as_new(secret: str, *, username: str, full_name: str, password: str) -> Membership:
    invitation = _claim(secret)
    if User.objects.filter(username__iexact=User.normalize_username(username)).exists():
        raise ValidationError({"username": "That username is taken. If it is yours, log in to accept."})
    try:
        validate_password(password)
    except ValidationError as error:
        raise ValidationError({"new_password": error.messages}) from None
    user = accounts.create_user(
        None, username, password=password, full_name=full_name, email=invitation.email
    )
    return _join(invitation, user)
