"""What a screening would cover if it were made again today."""

from dataclasses import dataclass

from assessment.accounts.models import User
from assessment.register.models import Structure
from assessment.screening.access import every_structure
from assessment.screening.models import Route, Screening

_MOST_NAMED = 10


@dataclass(frozen=True)
class Again:
    route: Route | None
    #: Those of the record that neither the route nor the whole stock now gives.
    others: list[int]
    #: How that differs from the record, in sentences.
    changes: list[str]


def _route(user: User, earlier: Screening) -> Route | None:
    routes = Route.objects.visible_to(user).filter(organisation=earlier.organisation_id)
    if earlier.route_key:
        return routes.filter(pk=earlier.route_key).first()
    return routes.filter(name=earlier.route_name).first() if earlier.route_name else None


def _named(ids: list[int]) -> str:
    names = ", ".join(map(str, Structure.objects.filter(pk__in=ids[:_MOST_NAMED]).only("reference", "name")))
    return f"{names} and {len(ids) - _MOST_NAMED:,} more" if len(ids) > _MOST_NAMED else names


def again(user: User, earlier: Screening) -> Again:
    """Every structure of the record stays, and those that its route or the stock has gained join them."""
    before, route = list(earlier.decisions.values_list("structure", flat=True)), _route(user, earlier)
    sources = {
        f"The route {route}": route.structure_ids if route else [],
        "The stock": every_structure(user) if earlier.everything else [],
    }
    changes, screened = [], set(before)
    for source, ids in sources.items():
        if gained := [pk for pk in ids if pk not in screened]:
            changes.append(f"{source} has gained {_named(gained)}, which {earlier} did not cover.")
    if earlier.route_name and not route:
        changes.append(
            f"The route {earlier.route_name} is no longer among your saved routes, "
            f"so check that the structures of {earlier} are still all that the vehicle crosses."
        )
    given = {pk for ids in sources.values() for pk in ids}
    return Again(route, [pk for pk in before if pk not in given], changes)
