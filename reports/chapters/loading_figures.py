"""Which parts of the loading set a bridge uses, and the tables of those that are not single figures."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.frame import Frame
from engine.bridge.imported import Imported
from engine.bridge.units import named_decks
from engine.loading import LEVEL_TITLES, LoadingSet
from engine.loading.figures import Sourced
from engine.loading.other_models import AbnormalVehicle
from reports.figures import exact
from reports.layout import Grid, text
from reports.words import level_words

_ACROSS = {"lane_factors", "wheel_spread", "single_lanes", "convoy_lanes", "wheels", "width_m"}


def status(figure: Sourced) -> str:
    return Markup('<span class="{}">{}</span>').format(figure.status, figure.status.capitalize())


def left_out(bridge: Bridge | None, loading: LoadingSet) -> set[str]:
    """The names of the parts that this bridge has no use for."""
    own = (
        (e.bridge.model_copy(update={"elements": bridge.elements}) for e in named_decks(bridge))
        if bridge
        else [None]
    )
    names = set.intersection(*(_unused_by_the_deck(each, loading) for each in own))
    if not (bridge and (footbridge := bridge.traffic.footbridge)):
        return names
    names |= {"model_1", "model_2", "special", "special_vehicle", "accompanying", "hb", "lane_factors"}
    return names | {"footway_kn_m2"} if footbridge.crowd_kn_m2 else names - {"footway_kn_m2"}


def _unused_by_the_deck(bridge: Bridge | None, loading: LoadingSet) -> set[str]:
    if bridge is None or (deck := bridge.deck) is None:
        return set()
    traffic, names = bridge.traffic, {"other_densities_kg_m3", "service_factors"}
    names |= set() if any(getattr(each, "retains", None) for each in bridge.elements) else {"buried"}
    if isinstance(deck, Imported):
        names |= {"concrete_density_kg_m3", "footway_kn_m2", "model_1", "model_2", "special", *_ACROSS}
        return names | ({"special_vehicle", "accompanying", "hb"} - {each.kind for each in deck.load_cases})
    if isinstance(deck, Frame):
        names = {
            "service_factors",
            "plain_concrete",
            "macadam",
            "footway_kn_m2",
            "remaining_area_kn_m2",
            "wheel_spread",
        }
    elif getattr(deck, "cover", None):
        names = {"service_factors", "plain_concrete", "macadam"}
    vehicles = traffic.special_vehicles or traffic.own_vehicles
    unused = {
        "special_vehicle": not vehicles,
        "hb": not traffic.hb_units,
        "special": not (vehicles or traffic.hb_units),
        "accompanying": not (vehicles or traffic.hb_units),
        "model_2": not traffic.model_2 and deck.length() <= loading.model_1.longest_loaded_length_m.value,
    }
    if isinstance(deck, LineBeam):
        names |= _ACROSS | {"strip_width_m", "notional_lanes"}
        unused["footway_kn_m2"] = not deck.footway_width_m
        unused["remaining_area_kn_m2"] = not deck.remaining_width_m
    return names | {name for name, spare in unused.items() if spare}


def _rules(loading: LoadingSet, omit: set[str]) -> Iterator[tuple[str, str, Sourced | None]]:
    if "model_1" not in omit:
        model = loading.model_1
        mixed = "Any mix of the level's and lighter vehicles" if model.mixes_convoys else "All the same"
        yield "Vehicles in a convoy", mixed, model.mixed_convoys
    if "model_2" not in omit:
        start = "0"
        for band in loading.model_2.bands:
            reach = f"{start} to {exact(band.up_to_m)} m" if band.up_to_m else f"over {start} m"
            words = (
                f"{exact(band.udl_kn_m)} (1/L)^{exact(band.exponent)} kN/m "
                f"and a knife edge of {exact(band.knife_edge_kn)} kN"
            )
            if band.divisor != 1 or band.divisor_per_m:
                fall = f" − {exact(band.divisor_per_m)} L" if band.divisor_per_m else ""
                words += f", both divided by ({exact(band.divisor)}{fall})"
            yield f"Lane load, L {reach}", words, band
            start = exact(band.up_to_m)
        if "notional_lanes" not in omit:
            lanes = loading.model_2.notional_lanes
            yield "Widest carriageway for 1, 2, … lanes", f"{', '.join(map(exact, lanes.widths_m))} m", lanes
        for k in loading.model_2.k_values:
            level = level_words(LEVEL_TITLES[k.level]).lower()
            yield f"K for {level}", f"{exact(k.value)}, for {k.flow} flow and a {k.surface} surface", k
    if "special" not in omit:
        rule = loading.special.dynamic
        words = f"{exact(rule.coefficient)} ({exact(rule.reference_kn)}/q)^{exact(rule.exponent)}"
        yield "Dynamic factor on an axle of q kN", f"{words}, and at least {exact(rule.least)}", rule


def _raised(words: str) -> Markup:
    base, mark, rest = words.partition("^")
    power, tail = re.findall(r"([\d.]*)(.*)", rest)[0]
    return Markup("{}<sup>{}</sup>{}").format(base, power, tail) if mark else Markup.escape(words)


def rules(loading: LoadingSet, omit: set[str]) -> Grid:
    rows = (
        [name, _raised(words), *((status(each), each.source) if each else ("", "Not stated"))]
        for name, words, each in _rules(loading, omit)
    )
    columns = [text("Rule", 25), text("Value", 36), text("Status", 14), text("Source", 25)]
    return Grid("Rules" + (". L is the loaded length in m" if "model_2" not in omit else ""), columns, rows)


def _vehicle(name: str, vehicle: AbnormalVehicle) -> list[str]:
    spacings = list(map(exact, vehicle.spacings_m))
    if i := vehicle.varied_spacing:
        spacings[i - 1] = f"({' or '.join([spacings[i - 1], *map(exact, vehicle.other_spacings_m)])})"
    return [
        name,
        ", ".join(map(exact, vehicle.axles_kn)),
        ", ".join(spacings),
        status(vehicle),
        vehicle.source,
    ]


def special_vehicles(bridge: Bridge | None, loading: LoadingSet) -> Grid:
    rows = []
    if bridge and (bridge.other_decks or not isinstance(bridge.deck, Imported)):
        traffic, special = bridge.traffic, loading.special
        rows = [
            _vehicle(each.name, each) for each in special.vehicles if each.name in traffic.special_vehicles
        ]
        if traffic.hb_units:
            wheels = f"{special.hb.wheels} wheels at {exact(special.hb.wheel_spacing_m)} m"
            rows.append(_vehicle(f"HB, each of {exact(traffic.hb_units)} units; {wheels}", special.hb))
        for own in traffic.own_vehicles:
            name = f"{own.name}; {own.wheels} wheels" + (
                f" over {exact(own.track_m)} m" if own.track_m else ""
            )
            axles, spacings = (", ".join(map(exact, each)) for each in (own.axles_kn, own.spacings_m))
            rows.append([name, axles, spacings, "Entered", "Bridge file"])
    columns = [text("Vehicle", 15), text("Axles, kN", 23), text("Spacings, m", 23)]
    return Grid("Special vehicles", [*columns, text("Status", 14), text("Source", 25)], rows)
