"""Save and remove routes. A screening keeps its own copy of the route, so neither touches a record."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.access import require_role_in
from assessment.accounts.models import User
from assessment.audit import services as audit
from assessment.core.errors import StaleEdit
from assessment.screening.access import SCREENERS, acting_for, get_route
from assessment.screening.models import Route, Stop


def _values(route: Route) -> dict[str, Any]:
    return {**audit.values(route, ("name", "description")), "structures": route.structure_ids}


def _write(route: Route, name: str, description: str, ids: Sequence[int]) -> None:
    route.name, route.description, route.updated_at = name.strip(), description.strip(), timezone.now()
    route.clean_fields()
    try:
        with transaction.atomic():
            route.save()
    except IntegrityError:
        raise ValidationError({"name": "There is already a route with this name."}) from None
    route.stops.all().delete()
    stops = enumerate(dict.fromkeys(ids), 1)
    Stop.objects.bulk_create(Stop(route=route, number=number, structure_id=pk) for number, pk in stops)


def _locked(actor: User, route: Route, version: int) -> Route:
    require_role_in(actor, get_route(actor, route.pk).organisation, *SCREENERS)
    route = get_object_or_404(Route.objects.select_for_update(), pk=route.pk)
    if route.version != version:
        raise StaleEdit("Someone else has changed this route, so nothing was saved. Open it again.")
    return route


@transaction.atomic
def create_route(actor: User, *, name: str, structures: Sequence[int], description: str = "") -> Route:
    route = Route(organisation=acting_for(actor, structures))
    _write(route, name, description, structures)
    summary = f"Saved the route {route}"
    audit.record(
        actor, "route.created", route, summary, organisation=route.organisation, after=_values(route)
    )
    return route


@transaction.atomic
def update_route(
    actor: User, route: Route, *, version: int, name: str, structures: Sequence[int], description: str = ""
) -> Route:
    route = _locked(actor, route, version)
    acting_for(actor, structures)
    before, route.version = _values(route), version + 1
    _write(route, name, description, structures)
    summary, after = f"Changed the route {route}", _values(route)
    audit.record(
        actor, "route.updated", route, summary, organisation=route.organisation, before=before, after=after
    )
    return route


@transaction.atomic
def delete_route(actor: User, route: Route, *, version: int) -> None:
    route = _locked(actor, route, version)
    summary = f"Removed the route {route}"
    audit.record(
        actor, "route.deleted", route, summary, organisation=route.organisation, before=_values(route)
    )
    route.delete()
