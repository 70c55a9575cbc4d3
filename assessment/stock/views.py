from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from assessment.core.http import actor, paginate
from assessment.loadings.sets import owners_seen_by
from assessment.ratings.models import Rating
from assessment.ratings.services import RATERS
from assessment.register.access import KEEPERS, has_role, registers_kept_by
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.stock import earlier, exports, listing, mapping
from assessment.stock.dashboard import PANELS, dashboard
from assessment.stock.filters import StructureFilter
from assessment.stock.paging import Paged
from assessment.stock.standing import Basis

HEADLINES = (
    "sub_standard",
    "earlier_below",
    "review_due",
    "overtaken",
    "awaiting_approval",
    "never_assessed",
)


@require_safe
def dashboard_page(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    owners = list(owners_seen_by(user))
    owner = next((each for each in owners if str(each.pk) == request.GET.get("owner")), None)
    figures = dashboard(user, owner.pk if owner else None)
    totals = {level: sum(each.count for each in row.values()) for level, row in figures.capacities.items()}
    context = {
        "owners": owners,
        "owner": owner,
        "scope": f"?owner={owner.pk}" if owner else "",
        "dashboard": figures,
        "rows": [
            (level, row.values(), _bars([each.count for each in row.values()], max(totals.values())))
            for level, row in figures.capacities.items()
        ],
        "bases": list(figures.bases.values())[:-1],
        "forecast_columns": ("level_lost",),
        "headlines": [figures.statuses[key] for key in HEADLINES],
        "panels": {title: [figures.statuses[key] for key in keys] for title, keys in PANELS.items()},
        "may_add": not figures.total and registers_kept_by(user).exists(),
    }
    return render(request, "stock/dashboard.html", context)


def _bars(counts: list[int], longest: int) -> list[tuple[str, str, str]]:
    """The basis, start and length of each part of a stacked bar, in per cent."""
    scale = 99 / max(longest, 1)
    return [
        (basis, f"{0.5 + sum(counts[:index]) * scale:.2f}%", f"{count * scale:.2f}%")
        for index, (basis, count) in enumerate(zip(Basis.values, counts, strict=False))
        if count
    ]


def _filters(request: HttpRequest, found: StructureFilter) -> dict[str, Any]:
    """What the list and the map share: the form, and its choices as a query for links."""
    given = {key: value for key in found.filters if (value := request.GET.get(key))}
    return {"form": found.form, "query": urlencode(given), "filtered": bool(given.keys() - {"sort"})}


@require_safe
def structure_list(request: HttpRequest) -> HttpResponse:
    found = listing.filtered(request)
    page = paginate(request, Paged(found.qs, partial(listing.in_full, listing.columns_of(found))))
    context = {
        **_filters(request, found),
        **listing.layout(found, page),
        "page": page,
        "may_add": registers_kept_by(actor(request)).exists(),
        "may_rerate": Structure.objects.visible_to(actor(request), *RATERS[Rating.Purpose.CURRENT]).exists(),
    }
    return render(request, "register/list.html", context)


@require_safe
def export(request: HttpRequest, extension: str) -> HttpResponse:
    found = listing.filtered(request)
    if found.errors:
        raise ValidationError(found.errors.as_data())
    return exports.export(found.qs, extension)


@require_safe
def map_page(request: HttpRequest) -> HttpResponse:
    found = listing.filtered(request)
    extent, context = mapping.extent(found.qs), _filters(request, found)
    context |= {
        "extent": extent,
        "unplaced": extent["count"] - extent["placed"],
        "levels": list(Level),
        "bases": list(Basis),
        "setup": {
            "box": extent["box"],
            "query": context["query"],
            "markers": reverse("api:stock-map"),
            "list": reverse("stock:list"),
            "tiles": settings.MAP_TILES,
            "levels": dict(Level.choices),
            "bases": dict(Basis.choices),
        },
        "credit": settings.MAP_TILES and settings.MAP_CREDIT,
    }
    return render(request, "stock/map.html", context)


def earlier_panel(request: HttpRequest, structure: Structure) -> dict[str, Any] | None:
    if structure.earlier_rating_id is None:
        return None
    return {
        "structure": structure,
        "ratings": structure.earlier_ratings.select_related("imported_by"),
        "may_remove": has_role(actor(request), structure, *KEEPERS),
    }


@require_POST
def remove_earlier(request: HttpRequest, pk: int) -> HttpResponse:
    rating = earlier.get_earlier(actor(request), pk)
    earlier.remove(actor(request), rating)
    messages.success(request, "Removed the earlier rating. The audit trail keeps what it said.")
    return redirect(rating.structure)
