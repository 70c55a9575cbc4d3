"""The figures of a deck that wait for the loading set: loads given by their sizes, and a derived lane share."""

from collections.abc import Iterator

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam, PermanentLoad, breadth_of
from engine.bridge.drawn.working import Derived, figure
from engine.bridge.frame import Frame
from engine.bridge.grillage import DeckLoad
from engine.bridge.loads import USUALLY
from engine.errors import InputError
from engine.loading.figures import unit_weight
from engine.loading.model import LoadingSet


def _loads(bridge: Bridge) -> tuple[PermanentLoad | DeckLoad, ...]:
    return getattr(bridge.deck, "permanent_loads", ())


def _breadth(bridge: Bridge) -> float:
    """That a line beam, or a frame's strip, carries, in m."""
    deck = bridge.deck
    if isinstance(deck, Frame):
        return breadth_of(deck.members[0].regions, bridge.sections)
    assert isinstance(deck, LineBeam)
    if not (deck.shows_its_breadth(bridge.sections) or bridge.traffic.footbridge):
        message = "missing; a beam's section does not show how much of the deck it carries"
        raise InputError(message, ("deck", "beam_spacing_m"))
    return deck.carried_width(bridge.sections)


def _weight(bridge: Bridge, load: PermanentLoad | DeckLoad, index: int, loading: LoadingSet) -> Derived:
    weight, origin = load.unit_weight_kn_m3, ""
    if weight is None:
        stuff = load.made_of or USUALLY[load.type]
        density = (
            loading.concrete_density_kg_m3
            if stuff == "concrete"
            else getattr(loading.other_densities_kg_m3, stuff)
        )
        weight, origin = (
            unit_weight(density.value),
            f" ({stuff.replace('_', ' ')}, {figure(density.value)} kg/m³)",
        )
    depth, path = (load.depth_mm or 0) / 1e3, ("deck", "permanent_loads", index)
    how = f"{figure(weight)} kN/m³{origin} × {figure(depth)} m"
    if isinstance(load, DeckLoad) and not load.width_mm:
        return Derived((*path, "load_kn_m2"), weight * depth, how)
    width = load.width_mm / 1e3 if load.width_mm else _breadth(bridge)
    return Derived((*path, "load_kn_m"), weight * depth * width, f"{how} × {figure(width)} m")


def derived_loads(bridge: Bridge, loading: LoadingSet) -> Iterator[Derived]:
    """Of its first deck."""
    for index, load in enumerate(_loads(bridge)):
        if load.depth_mm:
            yield _weight(bridge, load, index, loading)
    if isinstance(bridge.deck, LineBeam) and bridge.deck.carriageway_width_m:
        from engine.loading.strip.share import lane_share

        yield lane_share(bridge, bridge.deck, _breadth(bridge), loading)


def with_loads_worked(bridge: Bridge, loading: LoadingSet) -> Bridge:
    """Its first deck with those figures filled in, as every analysis needs it. It is no longer a valid file."""
    if not (bridge.deck and (derived := [*derived_loads(bridge, loading)])):
        return bridge
    loads, own = [*_loads(bridge)], {}
    for each in derived:
        match each.path:
            case (_, _, int(index), str(key)):
                loads[index] = loads[index].model_copy(update={key: each.value})
            case (_, str(key)):
                own[key] = each.value
    deck = bridge.deck.model_copy(update={"permanent_loads": tuple(loads), **own})
    return bridge.model_copy(update={"deck": deck})


def is_worked(bridge: Bridge) -> bool:
    """Else some load would count as nothing."""
    deck = bridge.deck
    sized = (each for each in _loads(bridge) if each.depth_mm)
    shared = not isinstance(deck, LineBeam) or not deck.carriageway_width_m or deck.lane_share > 0
    return shared and all(each.load_kn_m or getattr(each, "load_kn_m2", None) for each in sized)
