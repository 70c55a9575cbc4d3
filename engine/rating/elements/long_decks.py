"""Where a reaction's loaded length is too long for model 1 alone, model 2 limits an element's levels too."""

from dataclasses import replace

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.grillage import Grillage
from engine.loading import LEVELS, LoadingSet
from engine.loading.lane_load import known_k
from engine.rating.elements.contract import Finding, Working
from engine.record import Sheet, Term


def loaded_length(bridge: Bridge, supports: list[int]) -> float:
    """The most that is adverse to one of these reactions in either sense: spans alternate away from it."""
    deck, most = bridge.deck, 0.0
    if isinstance(deck, LineBeam | Grillage):
        lengths = [deck.cantilevers_m.left, *deck.spans_m, deck.cantilevers_m.right]
        for support in supports:
            for start in (0, 1):
                most = max(most, sum(lengths[:support][::-1][start::2]) + sum(lengths[support:][start::2]))
    return most


def required_k(bridge: Bridge, loading_set: LoadingSet) -> dict[str, float]:
    """A level with no K of its own takes that of the nearest heavier one."""
    known, found = known_k(loading_set, bridge.traffic) if bridge.traffic.model_2 else {}, {}
    for index, level in enumerate(LEVELS):
        if heavier := [known[each][0] for each in LEVELS[: index + 1] if each in known]:
            found[level] = heavier[-1]
    return found


def at_level(found: Finding, k: float) -> Finding:
    """A finding under model 2, as the capacity factor of a level that needs this K."""

    def working() -> Working:
        own, sheet = found.working(), Sheet()
        sheet.step("CS 454", "Capacity factor", "C", Term("K", found.multiple) / Term("K_level", k))
        return Working([*own.calculations, sheet.calculation("Model 2 at this level")], own.figures)

    check = replace(found.check, title=f"{found.check.title}, under model 2")
    return replace(
        found, check=check, multiple=found.multiple / k, traffic=found.traffic * k, working=working
    )
