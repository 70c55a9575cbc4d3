"""Change and remove members, and revoke their tokens."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts import services as accounts
from assessment.accounts.access import organisations_of, require_role_in
from assessment.accounts.models import ApiToken, Membership, Organisation, Role, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict, StaleEdit
from assessment.people.access import lock
from assessment.people.invitations import revoke_unbacked


def members_of(organisation: Organisation) -> QuerySet[Membership]:
    return organisation.memberships.select_related("user").order_by("user__username")


def state_of(member: Membership) -> str:
    """What a form remembers, to tell whether someone else has changed the member since."""
    return f"{','.join(sorted(member.roles))}:{member.team}"


def _fresh(actor: User, member: Membership) -> Membership:
    organisation = lock(member.organisation)
    require_role_in(actor, organisation, Role.ADMINISTRATOR)
    return get_object_or_404(members_of(organisation), pk=member.pk)


def _keep_an_administrator(leaving: Membership) -> None:
    others = leaving.organisation.memberships.filter(user__is_active=True).exclude(pk=leaving.pk)
    if not any(Role.ADMINISTRATOR in roles for roles in others.values_list("roles", flat=True)):
        raise Conflict(f"{leaving.user} is the only administrator. Give someone else that role first.")


@transaction.atomic
def change_member(
    actor: User,
    member: Membership,
    *,
    roles: Iterable[str] | None = None,
    team: str | None = None,
    seen: str | None = None,
) -> Membership:
    member = _fresh(actor, member)
    if seen is not None and seen != state_of(member):
        raise StaleEdit("Someone else has changed this member. Reload the page to see how.")
    roles = list(member.roles if roles is None else roles)
    if Role.ADMINISTRATOR not in roles:
        _keep_an_administrator(member)
    organisation = member.organisation
    member = accounts.set_membership(
        actor, organisation, member.user, roles, member.team if team is None else team
    )
    revoke_unbacked(actor, organisation)
    return member


@transaction.atomic
def remove_member(actor: User, member: Membership) -> None:
    """The account stays, because records name it. If it belongs nowhere else, its tokens are revoked."""
    member = _fresh(actor, member)
    _keep_an_administrator(member)
    user, organisation = member.user, member.organisation
    Membership.objects.filter(pk=member.pk).delete()
    if not user.memberships.exists():
        revoke_all_tokens(actor, user, organisation)
    revoke_unbacked(actor, organisation)
    before = audit.values(member, ("roles", "team"))
    audit.record(
        actor, "membership.removed", member, f"Removed {user}", organisation=organisation, before=before
    )


def live_tokens(user: User) -> QuerySet[ApiToken]:
    return user.tokens.filter(revoked_at=None, expires_at__gt=timezone.now())


def governs_tokens(actor: User, user: User) -> bool:
    """A token acts in all its user's organisations, so only an administrator of them all has a say in it."""
    elsewhere = user.memberships.exclude(organisation__in=organisations_of(actor, Role.ADMINISTRATOR))
    return actor == user or not elsewhere.exists()


def require_say_in_tokens(actor: User, user: User) -> None:
    if not governs_tokens(actor, user):
        raise PermissionDenied(
            f"{user} also belongs to another organisation, where the same tokens are used. "
            "Remove the member to stop the tokens working here."
        )


def revoke_all_tokens(actor: User, user: User, organisation: Organisation | None = None) -> int:
    """The caller has checked that the actor may."""
    tokens = list(live_tokens(user))
    ApiToken.objects.filter(pk__in=[token.pk for token in tokens]).update(revoked_at=timezone.now())
    changes = (
        audit.Change("token.revoked", each, f"Revoked the API token “{each}” of {user}", None, organisation)
        for each in tokens
    )
    audit.record_many(actor, changes)
    return len(tokens)


@transaction.atomic
def revoke_member_tokens(actor: User, member: Membership) -> int:
    member = _fresh(actor, member)
    require_say_in_tokens(actor, member.user)
    return revoke_all_tokens(actor, member.user, member.organisation)
