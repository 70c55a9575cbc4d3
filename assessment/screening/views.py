from dataclasses import fields
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from assessment.accounts.access import roles_in
from assessment.accounts.models import User
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate
from assessment.register.models import Structure
from assessment.screening import access, axles, record, routes, services
from assessment.screening.again import Again, again
from assessment.screening.forms import RouteForm, ScreeningForm
from assessment.screening.models import Route, Screening, Verdict
from assessment.stock.filters import StructureFilter
from engine.bridge.traffic import OwnVehicle
from engine.errors import InputError
from reports.screening import headline, vehicle_drawing

_MATCHES = 8


def _id(request: HttpRequest, name: str) -> int:
    given = request.GET.get(name, "")
    return int(given) if given.isascii() and given.isdigit() and len(given) < 16 else 0


def index(request: HttpRequest) -> HttpResponse:
    user, rows = actor(request), Screening.objects.visible_to(actor(request))
    if structure := Structure.objects.visible_to(user).filter(pk=_id(request, "structure")).first():
        rows = rows.filter(decisions__structure=structure)
    context = {"page": paginate(request, rows), "may_screen": access.may_screen(user), "only": structure}
    return render(request, "screening/index.html", context)


def _as_before(user: User, earlier: Screening, now: Again) -> dict[str, Any]:
    vehicle = earlier.vehicle
    return {
        **earlier.typed,
        "title": "" if earlier.title == axles.summary(vehicle) else earlier.title,
        "haulier": earlier.haulier,
        "track_m": vehicle.track_m,
        "wheels": vehicle.wheels,
        "low_speed": earlier.low_speed,
        "no_other_traffic": earlier.alone,
        "route": now.route,
        "structures": "\n".join(access.lines_for(user, now.others).values()),
        "everything": earlier.everything,
    }


def new(request: HttpRequest) -> HttpResponse:
    """The form starts from a route, a structure, or an earlier screening."""
    user, changes = actor(request), []
    access.require_screener(user)
    if request.method == "POST":
        form = ScreeningForm(user, request.POST)
    elif pk := _id(request, "again"):
        earlier = access.get_screening(user, pk)
        now = again(user, earlier)
        form, changes = ScreeningForm(user, initial=_as_before(user, earlier, now)), now.changes
    else:
        lines = "\n".join(access.lines_for(user, [_id(request, "structure")]).values())
        form = ScreeningForm(user, initial={"route": _id(request, "route") or None, "structures": lines})
    if form.is_valid():
        data = form.cleaned_data
        with refusals_shown_on(form):
            given = services.Notification(
                **{each.name: data[each.name] for each in fields(services.Notification)}
            )
            given.vehicle()
            ids = access.structures_named(user, data["structures"]) if data["structures"] else []
            if not (ids or data["route"] or data["everything"]):
                raise InputError("choose a saved route, or name at least one structure", ("structures",))
            return redirect(
                services.request_screening(
                    user, given, structures=ids, route=data["route"], everything=data["everything"]
                )
            )
    return render(request, "screening/new.html", {"form": form, "changes": changes})


def _vehicle(vehicle: OwnVehicle, typed: dict[str, str]) -> dict[str, Any]:
    units = axles.units_typed(**typed)
    return {
        "weight": axles.summary(vehicle),
        "caution": axles.caution(vehicle),
        "ordinary": axles.ordinary(vehicle),
        "units": units,
        "drawing": vehicle_drawing(vehicle, units),
    }


@require_POST
def preview(request: HttpRequest) -> HttpResponse:
    """The vehicle as it has been understood so far."""
    typed = {name: request.POST.get(name, "") for name in ("axles", "spacings", "unit")}
    context: dict[str, Any] = {}
    if typed["axles"].strip() and typed["unit"] in ("", *axles.UNITS):
        try:
            context = _vehicle(axles.read_vehicle(typed["axles"], typed["spacings"], typed["unit"]), typed)
        except InputError as error:
            context = {"problems": [each.message for each in error.problems]}
    return render(request, "screening/vehicle.html", context)


def find(request: HttpRequest) -> HttpResponse:
    user, words = actor(request), request.GET.get("q", "").strip()
    search = StructureFilter({"q": words}, Structure.objects.visible_to(user, *access.SCREENERS))
    rows = list(search.qs[: _MATCHES + 1]) if words and search.is_valid() else []
    lines = access.lines_for(user, [each.pk for each in rows])
    matches = [(each, lines[each.pk]) for each in rows[:_MATCHES]]
    return render(
        request, "screening/matches.html", {"matches": matches, "more": len(rows) > _MATCHES, "words": words}
    )


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    screening = access.get_screening(actor(request), pk)
    chosen = request.GET.get("verdict") if request.GET.get("verdict") in Verdict.values else None
    context = {
        "screening": screening,
        "page": paginate(
            request, screening.decisions.filter(verdict=chosen) if chosen else screening.decisions.all()
        ),
        "chosen": chosen,
        "changes": again(actor(request), screening).changes,
        "total": sum(screening.counts.values()),
        "headline": headline(screening.counts, screening.movement),
        "may_screen": access.may_screen(actor(request)),
    }
    return render(request, "screening/detail.html", context | _vehicle(screening.vehicle, screening.typed))


def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return record.pdf_download(access.get_screening(actor(request), pk))


def csv(request: HttpRequest, pk: int) -> HttpResponse:
    return record.csv_download(access.get_screening(actor(request), pk))


def route_list(request: HttpRequest) -> HttpResponse:
    rows = Route.objects.visible_to(actor(request)).annotate(count=Count("stops")).order_by("name", "pk")
    context = {"page": paginate(request, rows), "may_screen": access.may_screen(actor(request))}
    return render(request, "screening/routes.html", context)


def route_detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    route = access.get_route(user, pk)
    page = paginate(request, route.stops.all())
    structures = Structure.objects.with_ratings().in_bulk([stop.structure_id for stop in page])
    context = {
        "route": route,
        "page": page,
        "stops": [(stop.number, structures[stop.structure_id]) for stop in page],
        "may_screen": not roles_in(user, route.organisation).isdisjoint(access.SCREENERS),
    }
    return render(request, "screening/route.html", context)


def route_edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user, initial = actor(request), {}
    route = access.get_route(user, pk) if pk is not None else None
    access.require_screener(user)
    if route:
        lines = "\n".join(access.lines_for(user, route.structure_ids).values())
        initial = {
            "name": route.name,
            "description": route.description,
            "version": route.version,
            "structures": lines,
        }
    form = RouteForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            data: dict[str, Any] = form.cleaned_data | {
                "structures": access.structures_named(user, form.cleaned_data["structures"])
            }
            version = data.pop("version") or 0
            saved = (
                routes.update_route(user, route, version=version, **data)
                if route
                else routes.create_route(user, **data)
            )
            messages.success(request, "Saved the route.")
            return redirect(saved)
    return render(request, "screening/route_form.html", {"form": form, "route": route})


@require_POST
def route_delete(request: HttpRequest, pk: int) -> HttpResponse:
    route = access.get_route(actor(request), pk)
    routes.delete_route(actor(request), route, version=_id(request, "version"))
    messages.success(request, f"Removed the route {route}. Its screenings are kept.")
    return redirect("screening:routes")


def overview_panel(request: HttpRequest, structure: Structure) -> dict[str, Any] | None:
    if not hasattr(structure, "capacity"):
        return None
    return {"structure": structure, "may_screen": access.may_screen(actor(request))}
