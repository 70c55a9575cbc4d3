"""The bearings of a grillage that traffic can lift, which the analysis assumes it cannot."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.reactions import COARSE
from engine.loading.cases import LoadCase
from engine.loading.deck.envelope import TRAFFIC_FACTORS
from engine.mechanics.grillage.effects import reaction


def _held_down(mesh: Mesh, support: int, member: int) -> bool:
    along, ends = mesh.deck.supports()[support - 1], mesh.members.longitudinal[member - 1].ends
    return any(e.held_down for e in ends if abs(e.x - along) < 1e-6)


def _free_parts(mesh: Mesh) -> Iterator[tuple[int, str, list[int]]]:
    """The support, the name and the grid's bearings of each bearing, or half of a wall, that nothing holds down."""
    deck = mesh.deck
    for support in range(1, len(deck.spans_m) + 2):
        own = {number: each for (at, number), each in mesh.bearings.items() if at == support}
        free = {number: each for number, each in own.items() if not _held_down(mesh, support, number)}
        if not deck.on_a_wall(support):
            yield from ((support, str(number), each) for number, each in free.items())
        elif len(free) == len(own):
            every = [index for each in own.values() for index in each]
            half = (len(every) + 1) // 2
            yield from ((support, "near half", every[:half]), (support, "far half", every[-half:]))


def lifted(analysis: GrillageAnalysis, case: LoadCase) -> tuple[str, ...]:
    """In words, where the deck may lift in one case."""
    if not (parts := list(_free_parts(mesh := analysis.mesh))):
        return ()
    permanent, curves = analysis.of([reaction(mesh.grid, each).times(-1) for *_, each in parts])
    found: dict[int, list[str]] = {}
    for (support, name, _), fixed, curve in zip(
        parts, permanent, curves[analysis.cases.index(case)], strict=True
    ):
        if fixed + COARSE * np.interp(1, TRAFFIC_FACTORS, curve[:-1]) > 0:
            found.setdefault(support, []).append(name)
    return tuple(
        f"support {support} ({'' if mesh.deck.on_a_wall(support) else 'member '}{', '.join(names)})"
        for support, names in found.items()
    )
