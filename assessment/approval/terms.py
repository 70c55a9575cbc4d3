"""The terms that an AIP agrees, read from a bridge file, and how a rating departs from them.

With `assumptions`, this is the only part of approval that looks inside a bridge file. To have a new figure of
a deck agreed, add it to `OPTIONAL_DECK_KEYS`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from assessment.approval.assumptions import chosen, figure, is_choice, summary, words
from assessment.evidence.frozen import cautions_in
from assessment.ratings.models import Rating
from engine.bridge import Bridge
from engine.bridge.imported import Imported
from engine.bridge.materials import Concrete
from engine.bridge.model import Deck, analysis_of
from engine.bridge.traffic import Footbridge
from engine.cs455.concrete_strength import METHODS
from engine.keys import unit_of
from engine.loading import LoadingSet, loading_hash
from engine.loading.footbridge import required_crowd
from reports.context import ApprovalItem
from reports.words import vehicle_words

DECK_KEYS = ("analysis", "source", "moment_method", "lane_share", "torsionless", "condition_factor")
# These can raise a rating. They, and any choice of a deck, are terms where they are not at their defaults.
OPTIONAL_DECK_KEYS = (
    "joints_at_supports",
    "carriageway_width_m",
    "beam_spacing_m",
    "bearing_breadth_mm",
    "special_share",
    "other_lanes_share",
    "special_surcharge_kn_m2",
    "poisson",
    "mesh_mm",
)
# Any other key of the traffic is a term only where it is not at its default.
TRAFFIC_KEYS = ("flow", "surface")
STRENGTH_KEYS = ("fcu_mpa", "fy_mpa", "fpu_mpa")
FROM_TESTS = "worst credible, from tests"
# The keys of a plain reinforced section. One with any other key is a term.
SECTION_KEYS = ("member", "shape", "concrete", "bars", "links", "bent_up_bars")
# The term that agrees each of these methods, which are subject to technical approval.
AGREED_BY = {
    "variable-angle-truss": "shear_method",
    "eurocode-torsion": "torsion_method",
    "plastic-method": "plastic",
}
Group = Literal["method", "strength", "loading"]


@dataclass(frozen=True)
class Term:
    """`options` are the other values that the bridge file could hold, where they can be listed."""

    key: str
    group: Group
    label: str
    value: str
    options: tuple[str, ...] = ()


def _analyses(kind: Any) -> Iterator[str]:
    """The `analysis` of each kind of deck within a type."""
    if field := getattr(kind, "model_fields", {}).get("analysis") if isinstance(kind, type) else None:
        yield from get_args(field.annotation)
    for inner in get_args(kind):
        yield from _analyses(inner)


def _options(part: BaseModel, key: str) -> tuple[str, ...]:
    if key == "analysis":
        return tuple(map(words, _analyses(Bridge.model_fields["deck"].annotation)))
    kind = type(part).model_fields[key].annotation
    choices = (True, False) if kind is bool else get_args(kind) if get_origin(kind) is Literal else ()
    return tuple(map(words, choices))


def _stated(part: BaseModel, keys: Iterable[str], group: Group) -> Iterator[Term]:
    fields = type(part).model_fields
    for key in keys:
        if key in fields and getattr(part, key) is not None and (key != "lane_share" or getattr(part, key)):
            label = fields[key].title or key.replace("_", " ").capitalize()
            label += f" ({unit})" if (unit := unit_of(key)) else ""
            yield Term(key, group, label, words(getattr(part, key)), _options(part, key))


def _from_cores(method: str) -> str:
    return f"worst credible, from cores ({words(method)})"


def _strength(material: BaseModel) -> str:
    if cores := getattr(material, "cores", None):
        return _from_cores(cores.method)
    if getattr(material, "tests", None):
        return FROM_TESTS
    stated = next((value for key in STRENGTH_KEYS if (value := getattr(material, key, None))), None)
    if stated is None:
        return "assumed from its age"
    return f"{words(stated)} MPa, {words(getattr(material, 'basis', ''))}"


def _of_material(name: str, material: BaseModel) -> Term:
    """Its options let an AIP agree tests that are still to be made."""
    tested = map(_from_cores, METHODS) if isinstance(material, Concrete) else [FROM_TESTS]
    light = ", lightweight" if getattr(material, "lightweight", None) else ""
    options = tuple(each + light for each in dict.fromkeys((_strength(material), *tested)))
    return Term(f"strength:{name}", "strength", f"Strength of {name}", options[0], options)


def _of_deck(deck: Deck, on_foot: bool) -> Iterator[Term]:
    fields = type(deck).model_fields
    optional = [
        key
        for key in chosen(deck)
        if key in OPTIONAL_DECK_KEYS
        or (is_choice(fields[key].annotation) and key not in ("form", "as_plate"))
    ]
    keys = [*DECK_KEYS, *optional]
    if analysis_of(deck) == "plate":
        # Either answer is a term, so that an AIP can agree a plastic analysis before the model uses one.
        keys = [*(key for key in keys if key != "torsionless"), "plastic"]
    for each in _stated(deck, dict.fromkeys(keys), "method"):
        if each.key == "analysis":
            each = replace(each, value=words(analysis_of(deck)))
        yield replace(each, label="Share of the vehicle") if on_foot and each.key == "lane_share" else each


def _of_other_decks(bridge: Bridge) -> Iterator[Term]:
    """Dropping a deck can raise a rating, so each has its own terms."""
    for other in bridge.other_decks:
        for each in (*_of_deck(other.deck, bool(bridge.traffic.footbridge)), *_of_prestress(other.prestress)):
            key = f"deck:{other.name}:{each.key}"
            yield replace(each, key=key, label=f"{other.name}: {each.label[:1].lower()}{each.label[1:]}")


def _of_prestress(prestress: BaseModel) -> Iterator[Term]:
    if given := chosen(prestress):
        parts = tuple(key for key in given if isinstance(getattr(prestress, key), tuple))
        first = f"with {words(parts)}" if parts else ""
        yield Term("prestress", "method", "Prestress", summary(prestress, first=first) or words(tuple(given)))


def _of_parts(bridge: Bridge) -> Iterator[Term]:
    """Dropping an element can raise a rating, as can a change to its method or to a result from outside."""
    for name, section in bridge.sections.items():
        if extras := [key for key in chosen(section) if key not in SECTION_KEYS]:
            value = summary(section, first=f"with {words(tuple(extras))}", without=SECTION_KEYS)
            yield Term(f"section:{name}", "method", f"Section {name}", value)
    yield from _of_prestress(bridge.prestress)
    yield from _of_other_decks(bridge)
    for each in bridge.elements:
        value = summary(each, first=words(each.type), without=("type",))
        yield Term(f"element:{each.name}", "method", f"Element {each.name}", value)
    if given := chosen(bridge.eurocode):
        value = "; ".join(figure(key, getattr(bridge.eurocode, key)) for key in given)
        yield Term("eurocode", "method", "Eurocode 2: values other than those recommended", value)


def _of_cases(deck: Imported) -> Iterator[Term]:
    """Imported effects hold their own traffic."""
    levels = tuple(sorted({each.level for each in deck.load_cases if each.level}))
    yield Term("imported_levels", "loading", "Levels of traffic imported", words(levels))
    if vehicles := sorted({each.vehicle for each in deck.load_cases if each.vehicle}):
        yield Term("special_vehicles", "loading", "Special vehicles", words(tuple(vehicles)))


def _of_footbridge(footbridge: Footbridge, loading: LoadingSet) -> Iterator[Term]:
    yield Term(
        "crowd", "loading", "Crowd on the footbridge", f"{required_crowd(loading, footbridge):g} kN/m²"
    )
    yield Term("service_vehicle", "loading", "Service vehicle", vehicle_words(footbridge.service_vehicle))


def terms_of(bridge: Bridge | None, loading: LoadingSet) -> list[Term]:
    named = f"{loading.name}, version {loading.version} ({loading_hash(loading)[:12]})"
    loading_set = Term("loading_set", "loading", "Loading set", named, (named,))
    if bridge is None:
        return [loading_set]
    traffic = dict.fromkeys([*TRAFFIC_KEYS, *bridge.traffic.model_dump(exclude_defaults=True)])
    footbridge = bridge.traffic.footbridge
    return [
        *(_of_deck(bridge.deck, bool(footbridge)) if bridge.deck else ()),
        *_of_parts(bridge),
        *(_of_material(name, material) for name, material in bridge.materials.items()),
        *(_stated(bridge.deck, ["footway_width_m"], "method") if footbridge and bridge.deck else ()),
        loading_set,
        *(_of_footbridge(footbridge, loading) if footbridge else _stated(bridge.traffic, traffic, "loading")),
        *(_of_cases(bridge.deck) if isinstance(bridge.deck, Imported) else ()),
    ]


def _same(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()


def items_for_approver(rating: Rating, agreed: list[Term] | None) -> list[ApprovalItem]:
    """Technical approvals, cautions about the evidence, and departures. `agreed` is None for category 0."""
    used = {term.key: term for term in terms_of(rating.bridge, rating.loading_set)}
    promised = {term.key: term for term in agreed or ()}
    kept = {key for key in used.keys() & promised.keys() if _same(used[key].value, promised[key].value)}
    items = []
    for notice in rating.outcome.technical_approval:
        # The key of a notice about a material is its kind, the material's name and, for cores, the method.
        kind, _, subject = notice.key.partition(":")
        material = subject.rpartition(":")[0] if kind == "cores" else subject
        in_aip = kind in ("cores", "entered-strength") and f"strength:{material}" in kept
        methods = {key for key in used if key.rpartition(":")[2] == AGREED_BY.get(kind)}
        in_aip |= bool(methods) and methods <= kept
        items.append(
            ApprovalItem(
                key=notice.key,
                title=notice.title,
                text=notice.text,
                clause=notice.clause,
                agreed_in_aip=in_aip,
            )
        )
    items += [replace(each, key=f"evidence:{n}") for n, each in enumerate(cautions_in(rating.snapshots), 1)]
    for key, term in (used | promised).items() if agreed is not None else ():
        if key not in kept:
            was = f"The AIP agreed: {term.value}." if key in promised else "The AIP does not cover this."
            now = f"The rating uses: {used[key].value}." if key in used else "The rating does not use it."
            items.append(ApprovalItem(key=f"aip:{key}", title=term.label, text=f"{was} {now}"))
    return items
