"""An owner shares chosen structures with another organisation."""

from collections.abc import Iterable, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from assessment.accounts.access import require_role_in
from assessment.accounts.models import Organisation, Role, User
from assessment.audit import services as audit
from assessment.register.models import AccessGrant, Structure

GRANTORS = (Role.ADMINISTRATOR, Role.ASSET_MANAGER)


@transaction.atomic
def grant_access(
    actor: User,
    owner: Organisation,
    grantee: Organisation,
    roles: Iterable[str],
    structures: Sequence[Structure],
) -> AccessGrant:
    require_role_in(actor, owner, *GRANTORS)
    grant = AccessGrant(owner=owner, grantee=grantee, roles=sorted({str(r) for r in roles}), granted_by=actor)
    grant.full_clean()
    if grantee == owner:
        raise ValidationError({"grantee": "Choose another organisation."})
    if Role.ADMINISTRATOR in grant.roles:
        raise ValidationError({"roles": "The role of administrator cannot be given to another organisation."})
    if not structures or any(structure.owner_id != owner.pk for structure in structures):
        raise ValidationError({"structures": f"Choose one or more structures that {owner} owns."})
    grant.save()
    grant.structures.set(structures)
    after = {"organisation": grantee.name, "roles": grant.roles}
    summary = f"Shared with {grantee}"
    audit.record_many(
        actor, (audit.Change("access.granted", grant, summary, s, after=after) for s in structures)
    )
    return grant


@transaction.atomic
def revoke_access(actor: User, grant: AccessGrant) -> None:
    require_role_in(actor, grant.owner, *GRANTORS)
    if AccessGrant.objects.filter(pk=grant.pk, revoked_at=None).update(revoked_at=timezone.now()):
        before = {"organisation": grant.grantee.name, "roles": grant.roles}
        summary = f"Withdrew the access of {grant.grantee}"
        changes = (
            audit.Change("access.revoked", grant, summary, s, before=before) for s in grant.structures.all()
        )
        audit.record_many(actor, changes)
