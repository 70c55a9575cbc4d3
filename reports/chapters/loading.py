"""The permanent loads, and the figures of the loading set, each with its status and source."""

from collections.abc import Iterator

from markupsafe import Markup
from pydantic import BaseModel

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam, PermanentLoad
from engine.bridge.grillage import DeckLoad
from engine.loading import LEVEL_TITLES
from engine.loading.model import Sourced, Vehicle
from reports.figures import exact
from reports.layout import Chapter, Grid, number, text
from reports.subject import Subject
from reports.symbols import prose_html
from reports.words import level_words, spoken

_UNITS = {"_kg_m3": "kg/m³", "_kn_m2": "kN/m²", "_kn_m": "kN/m", "_kn": "kN", "_m": "m"}
#: The parts of the set that a line beam under model 1 has no use for.
_BEYOND_A_LINE_BEAM = {
    *("special_vehicle", "accompanying", "hb", "special", "model_2", "service_factors"),
    *("other_densities_kg_m3", "footway_kn_m2", "remaining_area_kn_m2"),
    *("lane_factors", "wheel_spread", "single_lanes", "convoy_lanes", "wheels"),
}


def _status(figure: Sourced) -> str:
    return Markup('<span class="{}">{}</span>').format(figure.status, figure.status.capitalize())


def _figures(
    part: BaseModel, left_out: set[str], within: tuple[str, ...] = (), unit: str = ""
) -> Iterator[list[str]]:
    """Every single figure, wherever it lies in the set, so that one added to the format is printed."""
    for name, field in type(part).model_fields.items():
        value, title = getattr(part, name), field.title or spoken(name)
        if name in left_out or not isinstance(value, BaseModel):
            continue
        own = next((f"\u00a0{each}" for ending, each in _UNITS.items() if name.endswith(ending)), unit)
        numbers = [value.value] if hasattr(value, "value") else getattr(value, "values", None)
        if isinstance(value, Sourced) and numbers:
            words = f"{within[-1]}: {title[0].lower()}{title[1:]}" if len(within) > 1 else title
            amount = ", ".join(map(exact, numbers)) + own
            yield [within[0] if within else "Other", prose_html(words), amount, _status(value), value.source]
        else:
            yield from _figures(value, left_out, (*within, title), own)


def _grouped(rows: list[list[str]]) -> Iterator[list[str]]:
    for group in dict.fromkeys(row[0] for row in rows):
        yield [group]
        yield from (row[1:] for row in rows if row[0] == group)


def _left_out(bridge: Bridge | None) -> set[str]:
    if bridge is None or not isinstance(bridge.deck, LineBeam):
        return set()
    traffic = bridge.traffic
    more = traffic.model_2 or traffic.special_vehicles or traffic.hb_units or traffic.own_vehicles
    return set() if more else _BEYOND_A_LINE_BEAM


def _vehicle(vehicle: Vehicle) -> list[str]:
    spacings = list(map(exact, vehicle.spacings_m))
    if vehicle.longest_first_spacing_m:
        spacings[0] += f" to {exact(vehicle.longest_first_spacing_m)}"
    return [
        level_words(LEVEL_TITLES[vehicle.level]),
        vehicle.name + ("*" if vehicle.swap_axles else ""),
        ", ".join(map(exact, vehicle.axles_kn)),
        ", ".join(spacings),
        exact(vehicle.overhang_m),
        _status(vehicle),
        vehicle.source,
    ]


def _between(start: float | None, end: float | None, far: str) -> str:
    if start is None and end is None:
        return ""
    return f"{exact(start or 0)} m to {f'{exact(end)} m' if end else far}"


def _permanent(load: PermanentLoad | DeckLoad, density: float) -> list[str]:
    given = {"kN": load.load_kn, "kN/m": load.load_kn_m, "kN/m³": load.unit_weight_kn_m3}
    where = [
        _between(load.from_m, load.to_m, "the right end") if load.at_m is None else f"At {exact(load.at_m)} m"
    ]
    if isinstance(load, DeckLoad):
        given["kN/m²"] = load.load_kn_m2
        band = _between(load.across_from_m, load.across_to_m, "the far edge")
        across = band if load.across_m is None else f"{exact(load.across_m)} m"
        where.append(across and f"{across} across")
    amounts = (f"{exact(value)} {unit}" for unit, value in given.items() if value is not None)
    place = "; ".join(filter(None, where)) or "Whole deck"
    return [spoken(load.type), load.name, next(amounts, f"{exact(density)} kg/m³"), place]


def chapter(subject: Subject) -> Chapter:
    loading, deck = subject.loading, subject.model.deck if subject.model else None
    loads = deck.permanent_loads if deck else ()
    left_out = _left_out(subject.model)
    values = {
        "deck": deck,
        "lane_share": f"{exact(deck.lane_share)} of one lane's traffic" if isinstance(deck, LineBeam) else "",
        "permanent": Grid(
            "Permanent loads, unfactored",
            [text("Kind", 20), text("Description", 36), number("Load", 16), text("Place", 28)],
            (_permanent(load, loading.concrete_density_kg_m3.value) for load in loads),
        ),
        "figures": Grid(
            "The figures that apply to a line beam" if left_out else "Factors and other figures",
            [text("Figure", 48), number("Value", 13), text("Status", 14), text("Source", 25)],
            _grouped(list(_figures(loading, left_out))),
        ),
        "vehicles": Grid(
            "Vehicles of assessment live loading model 1",
            [
                *(text("Level", 13.5), text("Ref", 5), text("Axles, kN", 18), text("Spacings, m", 20.5)),
                *(number("Body, m", 6), text("Status", 13.5), text("Source", 25)),
            ],
            map(_vehicle, loading.model_1.vehicles),
        ),
    }
    return Chapter("loading", "Loading", values)
