"""The multiple of one permanent load, acting alone, at which a slab collapses in bending."""

from engine.analysis.plate.described import slab_layout
from engine.analysis.plate.loads import permanent_loads, slab_cover
from engine.analysis.plate.yielding import Yielding
from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.worked import with_loads_worked
from engine.mechanics.plastic.bounds import both_bounds
from engine.results.plastic import Bounds


def collapse(bridge: Bridge, name: str, loading: LoadingSet) -> Bounds:
    """A load goes by its name, or by its type if it has none."""
    bridge = with_loads_worked(bridge, loading)
    if not isinstance(deck := bridge.deck, Plate | Grillage):
        raise InputError("expected a solid slab, as a plate or a grillage", ("deck",))
    layout = slab_layout(bridge, deck, loading)
    every = [*permanent_loads(layout, loading, slab_cover(layout, loading))]
    if not (loads := [part for each in every if each.name == name for part in each.parts]):
        names = ", ".join(dict.fromkeys(each.name for each in every))
        raise InputError(f"none is named {name}; expected one of {names}", ("deck", "permanent_loads"))
    if not any(each.size for each in loads):
        raise InputError(f"{name} weighs nothing, so no multiple of it matters", ("deck", "permanent_loads"))
    yielding = Yielding(layout)
    lower, upper = both_bounds(yielding.slab, yielding.strengths, [], loads)
    return Bounds(
        load=name, lower_bound=lower.factor, upper_bound=upper.factor, left_out=tuple(yielding.left_out())
    )
