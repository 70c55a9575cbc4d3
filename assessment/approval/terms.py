"""The terms that an AIP agrees, read from a bridge file, and how a rating departs from them.

This is the only part of approval that looks inside a bridge file. To have a new key of a deck agreed, add it
to `DECK_KEYS`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from assessment.evidence.frozen import cautions_in
from assessment.ratings.models import Rating
from engine.bridge import Bridge
from engine.bridge.imported import Imported
from engine.loading import LoadingSet, loading_hash
from reports.context import ApprovalItem

DECK_KEYS = ("analysis", "source", "moment_method", "lane_share", "torsionless", "condition_factor")
# These can raise a rating, and are terms only where they are not at their defaults.
OPTIONAL_DECK_KEYS = ("redistribute", "bearing_breadth_mm", "special_share", "other_lanes_share")
# Any other key of the traffic is a term only where it is not at its default.
TRAFFIC_KEYS = ("flow", "surface")
STRENGTH_KEYS = ("fcu_mpa", "fy_mpa", "fpu_mpa")
WORDS = {
    "formula": "CS 455 formulae",
    "known_cov": "known coefficient of variation",
    "en13791": "EN 13791",
    "bayesian": "Bayesian estimate",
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


def _words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:.12g}"
    if isinstance(value, BaseModel):
        return f"({'; '.join(f'{_words(key)}: {_words(each)}' for key, each in value if each is not None)})"
    if isinstance(value, tuple):
        return ", ".join(map(_words, value)) or "none"
    return WORDS.get(str(value), str(value).replace("_", " "))


def _analyses(kind: Any) -> Iterator[str]:
    """The `analysis` of each kind of deck within a type."""
    if field := getattr(kind, "model_fields", {}).get("analysis") if isinstance(kind, type) else None:
        yield from get_args(field.annotation)
    for inner in get_args(kind):
        yield from _analyses(inner)


def _options(part: BaseModel, key: str) -> tuple[str, ...]:
    if key == "analysis":
        return tuple(map(_words, _analyses(Bridge.model_fields["deck"].annotation)))
    kind = type(part).model_fields[key].annotation
    choices = (True, False) if kind is bool else get_args(kind) if get_origin(kind) is Literal else ()
    return tuple(map(_words, choices))


def _stated(part: BaseModel, keys: Iterable[str], group: Group) -> Iterator[Term]:
    fields = type(part).model_fields
    for key in keys:
        if getattr(part, key, None) is not None:
            label = fields[key].title or key.replace("_", " ").capitalize()
            yield Term(key, group, label, _words(getattr(part, key)), _options(part, key))


def _strength(material: BaseModel) -> str:
    if cores := getattr(material, "cores", None):
        return f"worst credible, from cores ({_words(cores.method)})"
    if getattr(material, "tests", None):
        return "worst credible, from tests"
    stated = next(value for key in STRENGTH_KEYS if (value := getattr(material, key, None)))
    return f"{_words(stated)} MPa, {_words(getattr(material, 'basis', ''))}"


def _of_deck(deck: BaseModel) -> Iterator[Term]:
    chosen = deck.model_dump(include=set(OPTIONAL_DECK_KEYS), exclude_defaults=True)
    yield from _stated(deck, [*DECK_KEYS, *chosen], "method")


def _of_cases(deck: Imported) -> Iterator[Term]:
    """Imported effects hold their own traffic."""
    levels = tuple(sorted({each.level for each in deck.load_cases if each.level}))
    yield Term("imported_levels", "loading", "Levels of traffic imported", _words(levels))
    if vehicles := sorted({each.vehicle for each in deck.load_cases if each.vehicle}):
        yield Term("special_vehicles", "loading", "Special vehicles", _words(tuple(vehicles)))


def terms_of(bridge: Bridge | None, loading: LoadingSet) -> list[Term]:
    named = f"{loading.name}, version {loading.version} ({loading_hash(loading)[:12]})"
    loading_set = Term("loading_set", "loading", "Loading set", named, (named,))
    if bridge is None:
        return [loading_set]
    traffic = dict.fromkeys([*TRAFFIC_KEYS, *bridge.traffic.model_dump(exclude_defaults=True)])
    return [
        *(_of_deck(bridge.deck) if bridge.deck else ()),
        *(
            Term(f"strength:{name}", "strength", f"Strength of {name}", _strength(material))
            for name, material in bridge.materials.items()
        ),
        loading_set,
        *_stated(bridge.traffic, traffic, "loading"),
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
