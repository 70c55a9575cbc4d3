"""Invite a person or an organisation. An existing account joins only when its holder is logged in."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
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
    """The link cannot be recovered afterwards. It is None if only the invitee may have it."""

    invitation: Invitation
    link: str | None
    mailed: bool


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _inviters(invitation: Invitation) -> tuple[Role, ...]:
    return GRANTORS if invitation.new_organisation else (Role.ADMINISTRATOR,)


def _requires_privacy(organisation: Organisation) -> bool:
    """An owner's rule also binds the organisations that work on its structures."""
    shared = organisation.grants_held.filter(revoked_at=None).values("owner")
    return Organisation.objects.filter(
        Q(pk=organisation.pk) | Q(pk__in=shared), private_invitations=True
    ).exists()


def _is_backed(invitation: Invitation) -> bool:
    """It lasts only while its sender could still send it, and in the same way."""
    if invitation.link_shown and _requires_privacy(invitation.organisation):
        return False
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
    invitation.link_shown = not _requires_privacy(organisation)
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
    mailed = mail.send(invitation.email, f"An invitation from {organisation}", body)
    if not (mailed or invitation.link_shown):
        revoke_invitation(actor, invitation)
        raise Conflict(
            f"The mail to {invitation.email} could not be sent, and only the invitee may have the link, so the "
            "invitation was revoked. Try again when mail is working."
        )
    return Sent(invitation, link if invitation.link_shown else None, mailed)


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


@transaction.atomic
def set_private(actor: User, owner: Organisation, private: bool) -> Organisation:
    """Require that only the invitee gets each link. Open links that a sender has seen are revoked."""
    owner = lock(owner)
    require_role_in(actor, owner, Role.ADMINISTRATOR)
    if private == owner.private_invitations:
        return owner
    if private and not settings.EMAIL_HOST:
        raise ValidationError(
            {"private_invitations": "No mail server is set up, so nobody would get a link."}
        )
    owner.private_invitations = private
    owner.save(update_fields=["private_invitations"])
    for each in {owner, *(grant.grantee for grant in owner.grants_given.filter(revoked_at=None))}:
        revoke_unbacked(actor, each)
    audit.record(
        actor,
        "organisation.invitations",
        owner,
        "Required that only the invitee gets each link" if private else "Let senders see invitation links",
        organisation=owner,
        before={"private_invitations": not private},
        after={"private_invitations": private},
    )
    return owner


def open_invitation(secret: str) -> Invitation:
    """Unknown, used, revoked and expired links all give the same 404."""
    invitation = Invitation.objects.filter(digest=_digest(secret)).first()
    if invitation is None or invitation.state != "open" or not _is_backed(invitation):
        raise Http404
    return invitation


def accounts_of(invitation: Invitation) -> QuerySet[User]:
    """Those with its address, or with none that have accepted an invitation to it."""
    accepted = Invitation.objects.filter(email__iexact=invitation.email).values("accepted_by")
    return User.objects.filter(Q(email__iexact=invitation.email) | Q(pk__in=accepted))


def is_for(invitation: Invitation, user: User) -> bool:
    holders = accounts_of(invitation)
    return user in holders if holders else not user.email


def _claim(secret: str) -> Invitation:
    invitation = open_invitation(secret)
    lock(invitation.organisation)
    # Invitations to one address take turns, whoever sent them, so that it gains one account at most.
    list(Invitation.objects.filter(email__iexact=invitation.email).select_for_update(no_key=True))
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
    if accounts_of(invitation).exists():
        raise Conflict("This address already has an account. Log in to accept, or reset its password.")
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
