"""Who may see a structure, and in which roles they act on it."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from assessment.accounts.access import organisations_of, require_any
from assessment.accounts.models import Membership, Organisation, Role, User
from assessment.core.errors import Conflict
from assessment.register.models import Structure

# Who may add structures and edit their details; and who may change a structural model.
KEEPERS = (Role.ASSET_MANAGER, Role.ASSESSOR)
MODELLERS = (Role.ASSESSOR,)


@dataclass(frozen=True)
class Standing:
    """A person's roles on a structure through one of their organisations."""

    user: User
    organisation: Organisation
    team: str
    roles: frozenset[Role]


def standings_on(structure: Structure, user: User | None = None) -> list[Standing]:
    """Everyone who can see the structure, or just `user`: once for each organisation that lets them."""
    granted: dict[int, set[str]] = {structure.owner_id: set(Role.values)}
    for grantee, roles in structure.grants.filter(revoked_at=None).values_list("grantee", "roles"):
        granted.setdefault(grantee, set()).update(roles)
    if structure.archived_at:
        granted = {organisation: set() for organisation in granted}
    members = Membership.objects.filter(organisation__in=granted, user__is_active=True)
    return [
        Standing(
            each.user,
            each.organisation,
            each.team,
            frozenset(map(Role, granted[each.organisation_id] & set(each.roles))) | {Role.VIEWER},
        )
        for each in (members.filter(user=user) if user else members).select_related("user", "organisation")
    ]


def roles_on(user: User, structure: Structure) -> frozenset[Role]:
    """Empty for an outsider. Anyone who can see the structure is at least a viewer."""
    return frozenset(role for standing in standings_on(structure, user) for role in standing.roles)


def has_role(user: User, structure: Structure, *roles: Role) -> bool:
    return not roles_on(user, structure).isdisjoint(roles)


def require_in_use(structure: Structure) -> None:
    if structure.archived_at:
        raise Conflict(f"{structure} {structure.archive_notice}, so it cannot be changed or used.")


def require_role(user: User, structure: Structure, *roles: Role) -> None:
    """Refuse a user who holds none of `roles`. An outsider is not told that the structure exists."""
    held = roles_on(user, structure)
    if not held:
        raise Http404
    if Role.VIEWER not in roles:
        require_in_use(structure)
    require_any(held, roles, "on this structure")


def get_structure(user: User, pk: int, *roles: Role) -> Structure:
    """A structure for a view: 404 for an outsider, and 403 for an insider with none of `roles`."""
    structure = get_object_or_404(Structure.objects.visible_to(user).with_ratings(), pk=pk)
    if roles:
        require_role(user, structure, *roles)
    return structure


def registers_kept_by(user: User) -> QuerySet[Organisation]:
    """The owners to whose register the user may add structures."""
    return organisations_of(user, *KEEPERS).filter(kind=Organisation.Kind.OWNER)
