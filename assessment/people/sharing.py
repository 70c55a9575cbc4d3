"""Give another organisation access to chosen structures, change that access, and end it."""

from collections.abc import Collection, Iterable

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Count, Q, QuerySet

from assessment.accounts.access import require_role_in
from assessment.accounts.models import Organisation, Role, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.people.access import lock
from assessment.register.grants import GRANTORS, grant_access, revoke_access
from assessment.register.models import AccessGrant

GRANTABLE = [(role.value, role.label) for role in Role if role != Role.ADMINISTRATOR]


def grantees_for(owner: Organisation) -> QuerySet[Organisation]:
    """Every consultant, and any other owner that already has a grant. Other owners' names are not shown."""
    known = Q(kind=Organisation.Kind.CONSULTANT) | Q(pk__in=owner.grants_given.values("grantee"))
    return Organisation.objects.filter(known).exclude(pk=owner.pk)


def grants_of(organisation: Organisation) -> QuerySet[AccessGrant]:
    """Those that it gave, and those that it holds now."""
    grants = AccessGrant.objects.filter(Q(owner=organisation) | Q(grantee=organisation, revoked_at=None))
    counted = grants.annotate(structure_count=Count("structures"))
    return counted.select_related("owner", "grantee", "granted_by").order_by("-pk")


def _record(actor: User, action: str, grant: AccessGrant, summary: str) -> None:
    after = {"organisation": grant.grantee.name, "roles": grant.roles, "structures": grant.structures.count()}
    audit.record(actor, action, grant, summary, organisation=grant.owner, after=after)


@transaction.atomic
def share(
    actor: User,
    owner: Organisation,
    grantee: Organisation,
    roles: Iterable[str],
    structure_ids: Collection[int],
    *,
    replacing: AccessGrant | None = None,
) -> AccessGrant:
    """A grant never changes, so a change ends one and makes another in the same transaction."""
    require_role_in(actor, lock(owner), *GRANTORS)
    wanted = set(structure_ids)
    # Sifted here, because a query can hold only so many ids.
    structures = [each for each in owner.structures.only("owner").iterator() if each.pk in wanted]
    if len(structures) < len(wanted):
        raise ValidationError({"structures": f"Choose only structures that {owner} owns."})
    if replacing:
        end_access(actor, replacing)
    grant = grant_access(actor, owner, grantee, roles, structures)
    _record(actor, "sharing.begun", grant, f"Gave access to {grantee}")
    return grant


@transaction.atomic
def end_access(actor: User, grant: AccessGrant) -> None:
    require_role_in(actor, lock(grant.owner), *GRANTORS)
    if not AccessGrant.objects.filter(pk=grant.pk, revoked_at=None).exists():
        raise Conflict("This access has already been revoked or changed.")
    revoke_access(actor, grant)
    _record(actor, "sharing.ended", grant, f"Ended the access of {grant.grantee}")
