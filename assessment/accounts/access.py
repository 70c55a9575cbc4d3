"""Roles within an organisation. For roles on a structure, see `register.access`."""

from collections.abc import Collection

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from assessment.accounts.models import Membership, Organisation, Role, User


def organisations_of(user: User, *roles: Role) -> QuerySet[Organisation]:
    """The organisations that the user belongs to; with `roles`, those in which they hold any of them."""
    memberships = Membership.objects.filter(user=user, user__is_active=True)
    if not roles:
        return Organisation.objects.filter(pk__in=memberships.values("organisation"))
    return Organisation.objects.filter(
        pk__in=[m.organisation_id for m in memberships if set(roles) & set(m.roles)]
    )


def roles_in(user: User, organisation: Organisation) -> frozenset[Role]:
    membership = Membership.objects.filter(user=user, user__is_active=True, organisation=organisation).first()
    return frozenset(map(Role, membership.roles)) if membership else frozenset()


def require_any(held: Collection[Role], wanted: Collection[Role], where: str) -> None:
    if not set(held) & set(wanted):
        names = " or ".join(role.label.lower() for role in wanted)
        raise PermissionDenied(f"This needs the role of {names} {where}.")


def require_role_in(user: User, organisation: Organisation, *roles: Role) -> None:
    """Refuse a user who holds none of `roles` in the organisation."""
    require_any(roles_in(user, organisation), roles, f"in {organisation}")
