"""The permanent loads, and the figures of the loading set, each with its status and source."""

from collections.abc import Iterator
from functools import partial

from pydantic import BaseModel

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam, PermanentLoad
from engine.bridge.frame import Frame
from engine.bridge.grillage import DeckLoad
from engine.bridge.imported import Imported, LoadCase
from engine.bridge.traffic import Footbridge
from engine.bridge.units import Unit, named_decks
from engine.keys import unit_of
from engine.loading import LEVEL_TITLES, LoadingSet
from engine.loading.figures import Choice, Sourced
from engine.loading.footbridge import required_crowd
from engine.loading.model import Vehicle
from engine.loading.worked import with_loads_worked
from reports.chapters import loading_figures
from reports.chapters.loading_figures import status
from reports.figures import exact, significant
from reports.layout import Chapter, Grid, number, text
from reports.subject import Subject
from reports.symbols import prose_html
from reports.words import level_words, spoken, vehicle_words


def _figures(
    part: BaseModel, left_out: set[str], within: tuple[str, ...] = (), unit: str = ""
) -> Iterator[list[str]]:
    """Every single figure, wherever it lies in the set, so that one added to the format is printed."""
    for name, field in type(part).model_fields.items():
        value, title = getattr(part, name), field.title or spoken(name)
        if name in left_out or not isinstance(value, BaseModel) or isinstance(value, Choice):
            continue
        own = unit_of(name) or unit
        numbers = [value.value] if hasattr(value, "value") else getattr(value, "values", None)
        if isinstance(value, Sourced) and numbers:
            words = f"{within[-1]}: {title[0].lower()}{title[1:]}" if len(within) > 1 else title
            amount = f"{', '.join(map(exact, numbers))}\u00a0{own}".strip()
            yield [within[0] if within else "Other", prose_html(words), amount, status(value), value.source]
        else:
            yield from _figures(value, left_out, (*within, title), own)


def _grouped(rows: list[list[str]]) -> Iterator[list[str]]:
    for group in dict.fromkeys(row[0] for row in rows):
        yield [group]
        yield from (row[1:] for row in rows if row[0] == group)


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
        status(vehicle),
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
        given = {"kN/m²": load.load_kn_m2} | given
        band = _between(load.across_from_m, load.across_to_m, "the far edge")
        across = band if load.across_m is None else f"{exact(load.across_m)} m"
        where.append(across and f"{across} across")
    shown = partial(significant, figures=4) if load.depth_mm else exact
    amounts = (f"{shown(value)} {unit}" for unit, value in given.items() if value is not None)
    place = "; ".join(filter(None, where)) or "Whole deck"
    return [spoken(load.type), load.name, next(amounts, f"{exact(density)} kg/m³"), place]


def _load_case(case: LoadCase) -> list[str]:
    vehicle = f"{case.vehicle}, at {case.speed} speed" if case.vehicle else ""
    return [
        case.name,
        "HB" if case.kind == "hb" else spoken(case.kind),
        LEVEL_TITLES[case.level] if case.level else vehicle,
        case.accompanied_by or "",
        "Already in the effects" if case.factored else "Applied here",
    ]


def _footbridge(bridge: Bridge, given: Footbridge, loading: LoadingSet) -> list[tuple[str, str]]:
    source = "bridge file" if given.crowd_kn_m2 else "loading set"
    width, share = (getattr(bridge.deck, key, None) for key in ("footway_width_m", "lane_share"))
    return [
        ("Crowd", f"{exact(required_crowd(loading, given))} kN/m², from the {source}"),
        ("Width of crowd carried", f"{exact(width)} m" if width else ""),
        ("Service vehicle", vehicle_words(given.service_vehicle)),
        ("Share of the vehicle", exact(share) if share and given.service_vehicle else ""),
    ]


def _traffic(bridge: Bridge | None, loading: LoadingSet) -> list[tuple[str, str]]:
    if bridge and bridge.traffic.footbridge:
        return _footbridge(bridge, bridge.traffic.footbridge, loading)
    if bridge is None or isinstance(bridge.deck, Imported):
        return []
    deck, traffic, facts = bridge.deck, bridge.traffic, []
    if isinstance(deck, Frame) and deck.lane_share:
        facts = [("Lane share", f"{exact(deck.lane_share)} of one lane's traffic")]
    if isinstance(deck, LineBeam):
        shares = (
            ("Lane share", deck.lane_share, "of one lane's traffic"),
            ("Derived from a carriageway of", deck.carriageway_width_m, "m"),
            ("Spacing of the beams", deck.beam_spacing_m, "m"),
            ("Footway carried", deck.footway_width_m or None, "m"),
            ("Remaining area carried", deck.remaining_width_m or None, "m"),
            ("Special vehicle share", deck.special_share, "of the vehicle"),
            ("Traffic beside it", deck.other_lanes_share, "of one lane's traffic"),
        )
        facts = [(name, f"{exact(value)} {unit}") for name, value, unit in shares if value is not None]
    given = (
        f"{exact(each.k)} for {level_words(LEVEL_TITLES[each.level]).lower()}" for each in traffic.k_values
    )
    return [
        *facts,
        ("Heavy vehicle flow", traffic.flow.capitalize()),
        ("Road surface", traffic.surface.capitalize()),
        ("Remaining area", "Loaded at 7.5 t and 3 t too" if traffic.remaining_area_at_light_levels else ""),
        ("K in the bridge file", ", ".join(given)),
    ]


def _of_deck(unit: Unit, loading: LoadingSet) -> dict[str, object]:
    bridge = with_loads_worked(unit.bridge, loading)
    deck = bridge.deck
    loads = () if deck is None or isinstance(deck, Imported) else deck.permanent_loads
    return {
        "title": f"Loads on {unit.name if unit.among_others else 'this deck'}",
        "traffic": _traffic(bridge, loading),
        "cases": Grid(
            "Imported load cases",
            [
                *(text("Load case", 24), text("Kind", 17), text("Level or vehicle", 24)),
                *(text("Goes with", 16), text("Partial factors", 21)),
            ],
            map(_load_case, deck.load_cases if isinstance(deck, Imported) else ()),
        ),
        "permanent": Grid(
            "Permanent loads, unfactored",
            [text("Kind", 20), text("Description", 36), number("Load", 16), text("Place", 28)],
            (_permanent(load, loading.concrete_density_kg_m3.value) for load in loads),
        ),
    }


def chapter(subject: Subject) -> Chapter:
    loading, units = subject.loading, named_decks(subject.model) if subject.model else []
    left_out = loading_figures.left_out(subject.model, loading)
    values = {
        "decks": [_of_deck(each, loading) for each in units if each.bridge.deck],
        "rules": loading_figures.rules(loading, left_out),
        "specials": loading_figures.special_vehicles(subject.model, loading),
        "figures": Grid(
            "The figures that apply to this structure" if left_out else "Factors and other figures",
            [text("Figure", 48), number("Value", 13), text("Status", 14), text("Source", 25)],
            _grouped(list(_figures(loading, left_out))),
        ),
        "vehicles": Grid(
            "Vehicles of assessment live loading model 1",
            [
                *(text("Level", 13.5), text("Ref", 5), text("Axles, kN", 18), text("Spacings, m", 20.5)),
                *(number("Body, m", 6), text("Status", 13.5), text("Source", 25)),
            ],
            map(_vehicle, () if "model_1" in left_out else loading.model_1.vehicles),
        ),
    }
    return Chapter("loading", "Loading", values)
