"""Changes to organisations, members and tokens. An actor of None is the operator at the command line."""

import hashlib
import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from assessment.accounts.access import organisations_of, require_role_in
from assessment.accounts.models import ApiToken, Identity, Membership, Organisation, Role, User
from assessment.audit import services as audit
from assessment.core.throttling import Limit

PASSWORD_CHANGES = Limit("password changes", 10, 3600)
LONGEST_TOKEN_DAYS = 366


def generate_password() -> str:
    """Eighty random bits, in letters and figures that cannot be mistaken for one another."""
    alphabet = "abcdefghijkmnpqrstuvwxyz23456789"
    return "-".join("".join(secrets.choice(alphabet) for _ in range(4)) for _ in range(4))


@transaction.atomic
def create_organisation(
    name: str, kind: str = Organisation.Kind.OWNER, *, is_demonstration: bool = False
) -> Organisation:
    organisation = Organisation(name=name.strip(), kind=kind, is_demonstration=is_demonstration)
    organisation.full_clean()
    organisation.save()
    after = audit.values(organisation, ("name", "kind", "is_demonstration"))
    summary = f"Created {organisation}"
    audit.record(None, "organisation.created", organisation, summary, organisation=organisation, after=after)
    return organisation


@transaction.atomic
def create_user(
    actor: User | None, username: str, *, password: str | None, full_name: str = "", email: str = ""
) -> User:
    """A new account, which sees nothing until it has a membership. With no password it cannot log in."""
    user = User(username=username, full_name=full_name, email=email)
    user.set_password(password)
    user.full_clean()
    user.save()
    after = audit.values(user, ("username", "full_name", "email"))
    audit.record(actor, "user.created", user, f"Created the account {username}", after=after)
    return user


@transaction.atomic
def set_membership(
    actor: User | None, organisation: Organisation, user: User, roles: Iterable[str], team: str = ""
) -> Membership:
    """Add a member, or replace a member's roles and team."""
    if actor:
        require_role_in(actor, organisation, Role.ADMINISTRATOR)
    found = Membership.objects.select_for_update().filter(organisation=organisation, user=user).first()
    before = audit.values(found, ("roles", "team")) if found else {}
    membership = found or Membership(organisation=organisation, user=user)
    membership.roles, membership.team = sorted({str(role) for role in roles}), team.strip()
    membership.full_clean()
    membership.save()
    audit.record(
        actor,
        "membership.set",
        membership,
        f"Set the roles of {user}",
        organisation=organisation,
        before=before,
        after=audit.values(membership, ("roles", "team")),
    )
    return membership


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(actor: User, name: str, days: int = 90) -> tuple[ApiToken, str]:
    """A token and its secret, which cannot be recovered afterwards."""
    if not 1 <= days <= LONGEST_TOKEN_DAYS:
        raise ValidationError({"days": f"A token lasts from 1 to {LONGEST_TOKEN_DAYS} days."})
    secret = f"spr_{secrets.token_urlsafe(32)}"
    expires_at = timezone.now() + timedelta(days=days)
    token = ApiToken(user=actor, name=name, prefix=secret[:10], digest=_digest(secret), expires_at=expires_at)
    token.full_clean()
    token.save()
    after = audit.values(token, ("name", "expires_at"))
    audit.record(actor, "token.created", token, f"Made the API token “{name}”", after=after)
    return token, secret


@transaction.atomic
def revoke_token(actor: User, token: ApiToken) -> None:
    """By its user, or by an administrator of every organisation that the user belongs to."""
    theirs = set(organisations_of(token.user))
    administers = theirs and theirs <= set(organisations_of(actor, Role.ADMINISTRATOR))
    if token.user_id != actor.pk and not administers:
        raise PermissionDenied("Only its user or their administrator can revoke a token.")
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(actor, "token.revoked", token, f"Revoked the API token “{token}”")


def live_token(secret: str) -> ApiToken | None:
    """The token with this secret, if it can still be used. Its use is noted, to the nearest five minutes."""
    token = ApiToken.objects.select_related("user").filter(digest=_digest(secret)).first()
    if token is None or not token.is_live or not token.user.is_active:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > timedelta(minutes=5):
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


@transaction.atomic
def link_identity(actor: User, subject: str, label: str) -> Identity:
    """Replaces any identity that the account had."""
    if Identity.objects.filter(issuer=settings.OIDC_ISSUER, subject=subject).exclude(user=actor).exists():
        raise ValidationError("That identity is linked to another account.")
    Identity.objects.filter(user=actor).delete()
    identity = Identity(user=actor, issuer=settings.OIDC_ISSUER, subject=subject, label=label[:255])
    identity.full_clean()
    identity.save()
    after = audit.values(identity, ("issuer", "subject", "label"))
    audit.record(actor, "identity.linked", actor, f"Linked the identity {identity}", after=after)
    return identity


@transaction.atomic
def unlink_identity(actor: User) -> None:
    if Identity.objects.filter(user=actor).delete()[0]:
        audit.record(actor, "identity.unlinked", actor, "Unlinked their identity")
