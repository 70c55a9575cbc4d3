"""Which structures a batch would take."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet

from assessment.accounts.models import Organisation, User
from assessment.batches.models import Scope
from assessment.jobs.models import Job
from assessment.ratings.models import Rating
from assessment.ratings.services import RATERS
from assessment.register.models import Structure, changed_since_rating
from assessment.register.services import loading_for
from assessment.stock.filters import StructureFilter
from engine.loading import loading_hash
from engine.version import VERSION

JOB_KIND = "rerating"
ROLES = RATERS[Rating.Purpose.CURRENT]


def owners_rated_by(user: User) -> QuerySet[Organisation]:
    theirs = Structure.objects.visible_to(user, *ROLES).filter(owner=OuterRef("pk"))
    return Organisation.objects.filter(Exists(theirs)).order_by("name")


def require_owners(user: User) -> QuerySet[Organisation]:
    if not (owners := owners_rated_by(user)):
        raise PermissionDenied("Rerating needs the role of assessor or asset manager on some structure.")
    return owners


def scopes(owner: Organisation) -> dict[Scope, Q]:
    loading = loading_for(owner)
    up_to_date = Q(
        latest_rating__loading_hash=loading_hash(loading.set),
        latest_rating__loading_confirmed=loading.confirmed,
        latest_rating__engine_version=VERSION,
    )
    outdated = Q(latest_rating__isnull=False) & ~up_to_date
    return {
        Scope.OUTDATED: outdated,
        Scope.CHANGED: outdated | changed_since_rating() | Q(latest_rating=None),
        Scope.ALL: Q(),
    }


def candidates(user: User, owner: Organisation, filters: Mapping[str, Any]) -> QuerySet[Structure]:
    """Those with a model that the user may rate, that the list's filters find, and that no batch has in hand."""
    if unknown := filters.keys() - StructureFilter.base_filters.keys():
        known = ", ".join(StructureFilter.base_filters)
        raise ValidationError({"filters": f"{min(unknown)} is not a filter. Expected any of: {known}."})
    found = StructureFilter(filters, Structure.objects.visible_to(user, *ROLES).filter(owner=owner))
    if found.errors:
        raise ValidationError({"filters": [f"{name}: {faults[0]}" for name, faults in found.errors.items()]})
    in_hand = Job.objects.active().filter(kind=JOB_KIND, structure=OuterRef("pk"))
    rows: QuerySet[Structure] = found.qs.filter(~Exists(in_hand), current_revision__isnull=False)
    return rows
