"""Who manages an organisation's people."""

from django.shortcuts import get_object_or_404

from assessment.accounts.access import organisations_of, require_role_in
from assessment.accounts.models import Organisation, Role, User


def get_organisation(user: User, pk: int, *roles: Role) -> Organisation:
    """An organisation for a view: 404 for an outsider, and 403 for a member with none of `roles`."""
    organisation = get_object_or_404(organisations_of(user), pk=pk)
    if roles:
        require_role_in(user, organisation, *roles)
    return organisation


def lock(organisation: Organisation) -> Organisation:
    """Make other changes to this organisation's people wait. Check roles after this, not before."""
    return Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)
