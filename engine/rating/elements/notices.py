"""The notices of a rating with elements: its own first, then the deck's, then each element's."""

from collections.abc import Iterator, Sequence
from typing import Any

from engine.bridge.elements.rules import holders
from engine.bridge.imported import PERMANENT_KINDS
from engine.loading import LEVEL_TITLES
from engine.rating.elements.context import Shared
from engine.rating.elements.contract import Notices
from engine.rating.elements.element import RatedElement
from engine.rating.elements.loadings import unrated_vehicles
from engine.rating.elements.loads import Loading
from engine.rating.elements.statements import element_statement
from engine.rating.result import RatingResult
from engine.rating.statements import statement
from engine.record import Notice


def _words(title: str) -> str:
    return title[0].lower() + title[1:] if title[1].islower() and not title.startswith("Model") else title


def _unchecked(element: RatedElement) -> Iterator[Notice]:
    name = element.given.name
    for number, (reason, missed) in enumerate(element.unchecked.items()):
        titles = (e.title.rpartition(" at ")[0] if e.kind == "special" else _words(e.title) for e in missed)
        yield element_statement(
            "element-unchecked",
            f"{name}:{number}",
            name=name,
            loadings="; ".join(dict.fromkeys(titles)),
            reason=reason,
        )


def _omitted(
    shared: Shared,
    elements: Sequence[RatedElement],
    deck: RatingResult | None,
    loadings: list[Loading],
    rating: str,
) -> Iterator[Notice]:
    names = ", ".join(each.given.name for each in elements if each.checker.rated)
    if not deck:
        yield element_statement("no-deck", names=names)
    for each in elements:
        yield from _unchecked(each)
        if each.long and rating not in (*each.required_k, "none"):
            yield element_statement(
                "element-model-2", each.given.name, name=each.given.name, length=f"{each.long:.0f}"
            )
    if vehicles := unrated_vehicles(shared.bridge, loadings):
        yield element_statement("element-vehicles", names=", ".join(vehicles))
    replaced = {notice.key for each in elements for notice in each.checker.notices.not_assessed}
    for notice in deck.not_assessed if deck else ():
        if notice.key == "substructure" and names:
            yield element_statement(notice.key, names=names)
        elif notice.key not in replaced:
            yield notice


def _given_rows(element: RatedElement) -> Iterator[list[dict[str, Any]]]:
    return (part["effects"] for _, part in holders(element.given.model_dump(), ()) if part.get("effects"))


def _alternatives(element: RatedElement) -> Iterator[Notice]:
    """Two permanent rows with one name may have been meant to add, and two for any level not to."""
    name = element.given.name
    for rows in _given_rows(element):
        if len(always := dict.fromkeys(row["name"] for row in rows if row.get("level") == "any")) > 1:
            yield element_statement("element-any", name, name=name, cases=", ".join(always))
        names = [row["name"] for row in rows if row.get("kind") in PERMANENT_KINDS]
        if repeated := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
            yield element_statement("element-alternatives", name, name=name, cases=", ".join(repeated))


def _warnings(shared: Shared, elements: Sequence[RatedElement], result: RatingResult) -> Iterator[Notice]:
    for each in (each for each in result.elements if each.cases):
        if any(
            case.working and not case.capacity_factor
            for key, case in each.cases.items()
            if key in result.levels
        ):
            yield element_statement("element-standing", each.name, name=each.name)
    if governed := [each for each in result.levels.values() if each.deck]:
        levels = (
            ", ".join(_words(e.title) for e in governed)
            if len(governed) < len(result.levels)
            else "every level"
        )
        names = ", ".join(dict.fromkeys(each.element for each in governed))
        yield element_statement("element-governs", names=names, levels=levels)
    if (model := result.model_2) and model.governing.element:
        failed = [
            e.level for e in model.required if (e.verdict, result.levels[e.level].verdict) == ("fail", "pass")
        ]
        if failed:
            name, level = model.governing.element, _words(LEVEL_TITLES[failed[-1]])
            yield element_statement("element-model-2-fails", name=name, k=f"{model.k:.3f}", level=level)
    for element in elements:
        yield from _alternatives(element)
    if getattr(shared.bridge.deck, "condition_factor", 1) < 1:
        yield element_statement("element-condition")
    if not result.loading.confirmed:
        yield statement("loading-unconfirmed")
    if any(record.type == "local_corrosion" for each in elements for record in each.context.records):
        yield statement("fatigue")


def all_notices(
    shared: Shared,
    elements: Sequence[RatedElement],
    deck: RatingResult | None,
    loadings: list[Loading],
    result: RatingResult,
) -> dict[str, tuple[Notice, ...]]:
    omitted = list(_omitted(shared, elements, deck, loadings, result.rating))
    first, materials = Notices(omitted, list(_warnings(shared, elements, result))), shared.materials
    last = Notices(warnings=materials.warnings, technical_approval=materials.technical_approval)
    last.assumptions += [element_statement("element-reactions")] * any(each.supports for each in elements)
    last.assumptions += [element_statement("element-effects")] * any(any(_given_rows(e)) for e in elements)
    found = {}
    for key in vars(first):
        own = getattr(deck, key) if deck and key != "not_assessed" else ()
        others = (notice for each in elements for notice in getattr(each.checker.notices, key))
        every = (*getattr(first, key), *own, *getattr(last, key), *others)
        found[key] = tuple({(each.key, each.text): each for each in every}.values())
    return found
