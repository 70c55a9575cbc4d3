"""The bearings of a grillage that traffic can lift, which the analysis assumes it cannot."""

from collections.abc import Iterable

import numpy as np

from engine.bridge.deck import EndSupport
from engine.loading.deck.survey import MULTIPLES
from engine.mechanics.grillage.effects import reaction
from engine.rating.grillage.model import Model
from engine.rating.grillage.reactions import COARSE


def unheld(model: Model, bearings: Iterable[tuple[int, int, float]]) -> tuple[str, ...]:
    """In words, those that nothing holds down. Each is its support, its member and its place along the deck."""
    found: dict[int, list[str]] = {}
    for support, member, along in bearings:
        ends = model.members.longitudinal[member - 1].deck.ends
        given = next((end.given for end in ends if abs(end.x - along) < 1e-6), None)
        if not (isinstance(given, EndSupport) and given.held_down):
            found.setdefault(support, []).append(str(member))
    return tuple(f"support {key} (member {', '.join(members)})" for key, members in found.items())


def lifted(model: Model, case: int) -> tuple[str, ...]:
    """Where the deck may lift in one of a special vehicle's cases."""
    mesh, grid = model.mesh, model.mesh.grid
    effects = [reaction(grid, each).times(-1) for each in mesh.bearings.values()]
    permanent, curves = model.analysis.of(effects)
    return unheld(
        model,
        (
            (*place, effects[index].along)
            for index, (place, curve) in enumerate(zip(mesh.bearings, curves[case], strict=True))
            if permanent[index] + COARSE * np.interp(1, MULTIPLES, curve[:-1]) > 0
        ),
    )
