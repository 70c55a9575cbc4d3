"""The bearings of a grillage that traffic can lift, which the analysis assumes it cannot."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.mesh import Mesh, Seat
from engine.analysis.surfaces.bearing_loads import COARSE
from engine.loading.cases import LoadCase
from engine.loading.deck.envelope import TRAFFIC_FACTORS
from engine.mechanics.grillage.effects import reaction


def _held_down(mesh: Mesh, seat: Seat, member: int) -> bool:
    ends = mesh.members.longitudinal[member - 1].ends
    return not seat.hinge and any(e.held_down and e.x == mesh.deck.supports()[seat.number - 1] for e in ends)


def _free_parts(mesh: Mesh) -> Iterator[tuple[str, str, list[int]]]:
    """Of each bearing, or half of a wall, that nothing holds down: its words, in two parts, and its indices."""
    for seat in mesh.seats():
        free = {number: each for number, each in seat.bearings.items() if not _held_down(mesh, seat, number)}
        title, half = f"{'hinge' if seat.hinge else 'support'} {seat.number} (", (len(seat.every) + 1) // 2
        if not seat.wall:
            yield from ((f"{title}member ", str(number), each) for number, each in free.items())
        elif len(free) == len(seat.bearings):
            yield from ((title, "near half", seat.every[:half]), (title, "far half", seat.every[-half:]))


def lifted(analysis: GrillageAnalysis, case: LoadCase, multiple: float) -> tuple[str, ...]:
    """In words, where the deck may lift in one case."""
    if not (parts := list(_free_parts(mesh := analysis.mesh))):
        return ()
    permanent, curves = analysis.of([reaction(mesh.grid, each).times(-1) for *_, each in parts])
    found: dict[str, list[str]] = {}
    for (title, name, _), fixed, curve in zip(
        parts, permanent, curves[analysis.cases.index(case)], strict=True
    ):
        if fixed + COARSE * multiple * np.interp(1, TRAFFIC_FACTORS, curve[:-1]) > 0:
            found.setdefault(title, []).append(name)
    return tuple(f"{title}{', '.join(names)})" for title, names in found.items())
