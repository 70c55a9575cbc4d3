"""All that evidence needs to know of a model. A new kind of deck or of steel is added here."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import engine.rating
from assessment.evidence import elements, kinds
from assessment.evidence.models import Defect
from engine.bridge import Bridge, bridge_from_data
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.joints import sections_used
from engine.bridge.plate import Plate, Zone
from engine.bridge.sections import BarLayer, BentUpBars, Links, Section
from engine.bridge.tendons import Tendon
from engine.bridge.unit_rules import FIRST_DECK, raw_deck
from engine.bridge.units import named_decks
from engine.errors import InputError, Problem
from engine.members.materials import materials_used, resolve_materials

Steel = BarLayer | Links | BentUpBars | Tendon


def stretches(bridge: Bridge, members: Sequence[int] = ()) -> list[tuple[float, float, str]]:
    """Where each section lies along the deck, in m: on these members, if it has members, or on all."""
    deck = bridge.deck
    if isinstance(deck, Imported | Frame):
        own = [each.stretches() for each in deck.members]
        regions = tuple(
            region for n, each in enumerate(own, 1) if not members or n in members for region in each
        )
    elif isinstance(deck, Plate):
        zones = (each for n, each in enumerate(deck.zones, 1) if not members or n in members)
        reaches = ((zone, [x for x, _ in zone.outline_m or deck.outline_m]) for zone in zones)
        return [(min(x), max(x), each.section) for zone, x in reaches for each in zone.reinforcement]
    elif isinstance(deck, Grillage):
        regions = tuple(each for n in members or range(1, deck.members + 1) for each in deck.regions_of(n))
    else:
        regions = deck.regions if deck else ()
    return list(dict.fromkeys((e.from_m, e.to_m, name) for e in regions for name in e.section_names()))


def holding(bridge: Bridge, entry: Mapping[str, Any]) -> Bridge:
    """With only the deck that a defect names. If it names none that is there, with the first."""
    decks = named_decks(bridge)
    return next((each for each in decks if each.name == entry.get("deck")), decks[0]).bridge


def with_deck(model: Mapping[str, Any] | None, entry: Mapping[str, Any]) -> dict[str, Any]:
    """For comparing defects: one that names no deck is on the first."""
    return {"deck": (model or {}).get("deck_name", FIRST_DECK), **entry}


def entry_in(model: Mapping[str, Any], record: Defect) -> dict[str, Any]:
    """A record as the model takes it.

    One that was placed while the bridge had one deck follows that deck: by the name that it was given, or else by
    its description. If neither is found it names no deck, which stops a rating.
    """
    entry, earlier = record.entry(), record.revision.data if record.revision else None
    if not model.get("other_decks") or elements.KEY in entry or not earlier or earlier.get("other_decks"):
        return entry
    decks = {model.get("deck_name", FIRST_DECK): model.get("deck")}
    decks |= {each["name"]: each["deck"] for each in model["other_decks"]}
    found = [name for name in decks if name == earlier.get("deck_name")]
    found += [name for name, deck in decks.items() if deck == earlier.get("deck")]
    return {"deck": found[0], **entry} if found else entry


def supports(bridge: Bridge) -> list[float] | dict[str, list[float]]:
    """Their positions along the deck or, in a frame or with imported effects, along each member, after its length."""
    deck = bridge.deck
    if isinstance(deck, Imported):
        return {each.name: [each.length_m, *sorted(s.at_m for s in each.supports)] for each in deck.members}
    if isinstance(deck, Frame):
        return {each.name: [each.length_m, *each.joints] for each in deck.members}
    return deck.supports() if deck else []


def _zone(zone: Zone) -> str:
    """One with no name is known by its place, because its number would follow it to another."""
    place = "the zone from {:g}, {:g}".format(*zone.outline_m[0]) if zone.outline_m else "the whole slab"
    return zone.name or place


def member_names(model: Mapping[str, Any] | None, entry: Mapping[str, Any] | None = None) -> dict[int, str]:
    """The members of a frame or of imported effects, or a plate's zones, by the numbers that defects give them.

    They are those of the deck that `entry` lies on, or else of the first. Other decks name none.
    """
    deck = raw_deck(dict(model or {}), dict(entry or {})) or {}
    if deck.get("analysis") == "frame":
        return {number: each.name for number, each in enumerate(Frame(**deck).members, 1)}
    if deck.get("analysis") == "plate":
        return {number: _zone(each) for number, each in enumerate(Plate(**deck).zones, 1)}
    members = deck["members"] if deck.get("analysis") == "imported" else ()
    return {number: each["name"] for number, each in enumerate(members, 1)}


def _sections(bridge: Bridge) -> list[str]:
    """Every section that the rating uses, across each deck as well as along it."""
    names = []
    for each in named_decks(bridge):
        deck = each.bridge.deck
        names += (
            sections_used(deck) if isinstance(deck, Grillage) else [e for *_, e in stretches(each.bridge)]
        )
    return list(dict.fromkeys([*(names or bridge.sections), *elements.sections(bridge)]))


def sections_under(bridge: Bridge, entry: Mapping[str, Any]) -> list[str]:
    """Those that lie within a defect's length, on its members."""
    along = stretches(bridge, entry.get("members", ()))
    return [name for start, end, name in along if start < entry["to_m"] and entry["from_m"] < end]


def _steel(section: Section) -> list[Steel]:
    return [*section.bars, *section.shear_steel(), *section.tendons]


def _all_steel(bridge: Bridge) -> Iterator[Steel]:
    return (steel for name in _sections(bridge) for steel in _steel(bridge.sections[name]))


def names_for(bridge: Bridge, key: str) -> list[str]:
    """What a defect's field may name. Empty if the field names nothing in the model."""
    if key == "deck":
        return [each.name for each in named_decks(bridge) if each.among_others]
    if key not in ("bars", "tendons"):
        return elements.names(bridge) if key == elements.KEY else []
    wanted = (each for each in _all_steel(bridge) if isinstance(each, Tendon) == (key == "tendons"))
    on_elements = elements.steel_names(bridge) if key == "bars" else []
    return list(dict.fromkeys([*(each.name for each in wanted), *on_elements]))


def can_have(bridge: Bridge | None, kind: str) -> bool:
    """Whether the model has the steel that this kind of defect lies on. With no sections yet, it may."""
    keys = {each.key for each in kinds.fields_of(kind)} & {"bars", "tendons"}
    return not (bridge and bridge.sections) or all(names_for(bridge, key) for key in keys)


def _beyond_its_zones(bridge: Bridge, entry: Mapping[str, Any], name: str) -> list[tuple[float, float]]:
    """A plate's sections overlap, so steel is absent only where none of those in the defect's zones has it."""
    gaps, reached, last = [], entry["from_m"], entry["to_m"]
    for start, end, section in sorted(stretches(bridge, entry.get("members", ()))):
        if name in [each.name for each in _steel(bridge.sections[section])]:
            gaps.append((reached, min(start, last)))
            reached = max(reached, end)
    return [(start, end) for start, end in (*gaps, (reached, last)) if start < end]


def lengths_without(bridge: Bridge, entry: Mapping[str, Any]) -> list[tuple[float, float]]:
    """The parts of a defect's length in which the steel that it names is absent."""
    name, own = entry.get("bars") or entry.get("tendons"), holding(bridge, entry)
    if isinstance(name, str) and isinstance(own.deck, Plate):
        return _beyond_its_zones(own, entry, name)
    return [
        (max(start, entry["from_m"]), min(end, entry["to_m"]))
        for start, end, section in stretches(own, entry.get("members", ()))
        if isinstance(name, str) and start < entry["to_m"] and entry["from_m"] < end
        if name not in [each.name for each in _steel(bridge.sections[section])]
    ]


def materials_in_use(bridge: Bridge) -> list[str]:
    return list(dict.fromkeys([*materials_used(bridge, _sections(bridge)), *elements.materials(bridge)]))


def strengths(bridge: Bridge) -> dict[str, float]:
    """The strength that a rating takes for each material in use, in MPa."""
    results = resolve_materials(
        bridge, _sections(bridge), dated=False, also=elements.materials(bridge)
    ).results
    return {name: each.strength_mpa for name, each in results.items()}


def sizes(bridge: Bridge, material: str) -> set[float | None]:
    """The diameters of the steel made of a material. None stands for steel that is given by its area."""
    return elements.sizes(bridge, material) | {
        None if isinstance(each, Tendon) else each.diameter_mm
        for each in _all_steel(bridge)
        if each.steel == material
    }


def rateable(data: Mapping[str, Any]) -> Bridge:
    """The bridge, or every reason why the engine would refuse it."""
    bridge = bridge_from_data(dict(data))
    engine.rating.validate(bridge)
    return bridge


def misfits(model: Mapping[str, Any], entry: Mapping[str, Any]) -> list[Problem]:
    """Why a defect does not fit a model. Paths are relative to the defect."""
    if elements.KEY in entry:
        return elements.misfits(model, entry)
    try:
        rateable({**model, "deterioration": [dict(entry)]})
    except InputError as error:
        return [Problem(p.message, p.path[2:]) for p in error.problems if p.path[:1] == ("deterioration",)]
    return []
