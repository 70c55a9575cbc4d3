"""The kinds of prestressed deck that are not modelled. Each is refused by name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam, Region
from engine.bridge.deterioration import PoorGrouting, TendonDefect
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.prestress import Prestressed
from engine.errors import InputError, Problem


def _grillage_problems(bridge: Bridge, deck: Grillage) -> Iterator[Problem]:
    across = {deck.transverse.section, deck.edge_cantilevers.section, *(e.section for e in deck.diaphragms)}
    for name in (each for each in bridge.sections if each in across and bridge.sections[each].tendons):
        yield Problem("prestress across a deck is not modelled", ("sections", name, "tendons"))
    if deck.cells:
        message = "the tendons in an edge rib (CS 455 6.8) are not known, so a prestressed slab's cells are not checked"
        yield Problem(message, ("deck", "cells"))


def _imported_problems(bridge: Bridge, deck: Imported) -> Iterator[Problem]:
    for index, member in enumerate(deck.members):
        sections = [bridge.sections[each.section] for each in member.stretches()]
        simple = [each.kind for each in member.supports] == ["end", "end"]
        names = {tendon.name for each in sections for tendon in each.tendons}
        weighed = any(e.in_situ and e.tendons for e in sections) or any(
            each.stressing for each in bridge.prestress.runs if each.tendons in names
        )
        if weighed and not simple:
            message = (
                "losses and composite action depend on the member's own weight, so they need a member with "
                "just its two end supports"
            )
            yield Problem(message, ("deck", "members", index))
        listed = {each.tendons for each in bridge.prestress.runs}
        units = {e.name for each in sections for e in each.tendons if e.system == "pre_tensioned"} - listed
        if units and not simple:
            message = (
                f"give runs for {', '.join(sorted(units))}, so that the ends of the precast units are known"
            )
            yield Problem(message, ("deck", "members", index))
        if names and any(row.n_kn for row in deck.effects if row.member == member.name):
            message = (
                "axial force on a prestressed member is not modelled; the effects must leave out the "
                "prestress, but for its secondary effects"
            )
            yield Problem(message, ("deck", "members", index))


def _deck_problems(bridge: Bridge) -> Iterator[Problem]:
    deck, given = bridge.deck, bridge.prestress
    used = {name: bridge.sections[name] for name in _deck_sections(bridge)}
    names = {tendon.name for each in used.values() for tendon in each.tendons}
    for index, run in enumerate(given.runs):
        if run.tendons not in names:
            yield Problem(
                f"the deck has no tendons named {run.tendons}", ("prestress", "runs", index, "tendons")
            )
    for index, record in enumerate(bridge.deterioration if isinstance(deck, Imported) else ()):
        if isinstance(record, TendonDefect) and isinstance(deck, Imported):
            chosen = (each for n, each in enumerate(deck.members, 1) if n in (record.members or (n,)))
            if not any(holds_tendons(bridge, each.stretches(), record) for each in chosen):
                yield Problem(
                    f"no tendon in that length is named {record.tendons}",
                    ("deterioration", index, "tendons"),
                )
    if not names:
        if given.model_copy(update={"runs": ()}) != Prestressed():
            yield Problem("the deck's sections have no tendons", ("prestress",))
        return
    if getattr(deck, "redistribute", False):
        yield Problem(
            "moments are not redistributed in a prestressed deck (CS 455 4.8)", ("deck", "redistribute")
        )
    if not isinstance(deck, Grillage | Imported):
        return
    yield from (
        _grillage_problems(bridge, deck) if isinstance(deck, Grillage) else _imported_problems(bridge, deck)
    )
    only = "checked only on a line beam"
    for name, section in used.items():
        for index in (i for i, each in enumerate(section.tendons) if each.bond != "bonded"):
            message = f"the loss of unbonded tendons (CS 455 8.1) is {only}"
            yield Problem(message, ("sections", name, "tendons", index, "bond"))
    for index in (i for i, each in enumerate(bridge.deterioration) if isinstance(each, PoorGrouting)):
        yield Problem(
            f"poorly grouted tendons are unbonded, and their loss (CS 455 8.1) is {only}",
            ("deterioration", index),
        )
    for key in ("joints", "end_blocks"):
        if getattr(given, key):
            yield Problem(f"these are {only}", ("prestress", key))


def holds_tendons(bridge: Bridge, regions: Sequence[Region], record: TendonDefect) -> bool:
    under = (each for each in regions if each.from_m < record.to_m and record.from_m < each.to_m)
    return any(e.name == record.tendons for each in under for e in bridge.sections[each.section].tendons)


def _deck_sections(bridge: Bridge) -> list[str]:
    deck = bridge.deck
    if isinstance(deck, Grillage):
        names = [each.section for number in range(1, deck.members + 1) for each in deck.regions_of(number)]
        across = (
            deck.transverse.section,
            deck.edge_cantilevers.section,
            *(e.section for e in deck.diaphragms),
        )
        return [*names, *(each for each in across if each)]
    if isinstance(deck, Imported):
        return [each.section for member in deck.members for each in member.stretches()]
    return [each.section for each in deck.regions] if isinstance(deck, LineBeam) else []


def check_deck(bridge: Bridge) -> None:
    """Call this with the file's own deck, before it is divided into members."""
    if problems := list(_deck_problems(bridge)):
        raise InputError(problems)
