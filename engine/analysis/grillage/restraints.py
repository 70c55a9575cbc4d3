"""The forces that prestress, building in stages, temperature and settlement lock into a grillage (2.10.1, 4.3, 4.4).

Each but settlement is a curvature that the members would take if they were free, and which the grillage restrains.
"""

import functools
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from engine.analysis.grillage.layout import over_a_wall
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.weights import Weights
from engine.bridge.movements import Movement, Settlement, Temperature, alternatives
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, values_of
from engine.members.prestress.state import AS_BUILT, SECONDARY

#: What it is called, and every force of the grid, with γfL.
State = tuple[str, Floats]
#: Gives a figure for a longitudinal member, from 0, at some positions.
Along = Callable[[int, Floats], Floats]
_CELLS_IN_A_BAR = 16


def _rotations(mesh: Mesh, curvature: Along) -> Floats:
    """By line of the grid, bar and end."""
    nodes, found = mesh.along, []
    for line, member in enumerate(mesh.members.longitudinal):
        even = np.linspace(nodes[:-1], nodes[1:], _CELLS_IN_A_BAR + 1).ravel()
        cuts = np.unique([*even, *member.zones.edges, *(member.prestress.edges if member.prestress else ())])
        x = (cuts[:-1] + cuts[1:]) / 2
        bar, turns = nodes[1:-1].searchsorted(x), curvature(line, x) * np.diff(cuts)
        part = (x - nodes[bar]) / np.diff(nodes)[bar]
        found.append([np.bincount(bar, turns * each) for each in (1 - part, part)])
    return np.array(found).swapaxes(1, 2).repeat(mesh.split, axis=0)


def _held(mesh: Mesh, moment: Along) -> Floats:
    """Against the curvature of a moment in each member, in kNm."""
    return mesh.grid.restrained(_rotations(mesh, lambda line, x: moment(line, x) / mesh.rigidities(line, x)))


def _primary(mesh: Mesh, line: int, x: Floats, *, early: bool, sound: bool) -> Floats:
    member, found = mesh.members.longitudinal[line], 0 * x
    if prestress := member.prestress:
        cables = functools.partial(prestress.cables, sound=sound)
        for zone, rows in member.zones.each(x):
            count = mesh.sections_in(line, (zone.start + zone.end) / 2)
            found[rows] = count * prestress.primary(zone, x[rows], cables, early=early) / 1e6
    return found


def _prestress(mesh: Mesh, weights: Weights) -> Iterator[State]:
    """The states of `Prestress.locked`, for all the members together."""
    stressed = {line: e.prestress for line, e in enumerate(mesh.members.longitudinal) if e.prestress}
    continuous = any(not each.beam.determinate for each in stressed.values())
    if not (continuous or any(run.late for each in stressed.values() for run in each.runs)):
        return
    bounds, factors = dict.fromkeys(next(iter(stressed.values())).bounds), weights.loading.factors
    staged = [line for line, each in stressed.items() if continuous and each.staged]
    for sound in dict.fromkeys((False, any(any(each.lost.values()) for each in stressed.values()))):
        whole = _held(mesh, functools.partial(_primary, mesh, early=continuous, sound=sound))
        yield from ((SECONDARY, each * whole) for each in bounds)
        if staged:
            late = _held(mesh, functools.partial(_primary, mesh, early=False, sound=sound))
            # The curvature that a unit took while it stood alone is none of the finished deck's.
            weight = _held(mesh, lambda line, x: (line in staged) * weights.as_built(line, x))
            for gamma in (factors.concrete, factors.relieving):
                yield from ((AS_BUILT, each * late - gamma.value * weight) for each in bounds)


def _warmed(mesh: Mesh, given: Temperature) -> Floats:
    """What spans across has the gradient of the members beside it. A wall has none."""

    def curvature(line: int, x: Floats) -> Floats:
        member = mesh.members.longitudinal[line]
        return np.array([given.curvature(member.builder(each).profile.depth) for each in x.tolist()])

    at = mesh.along[[each.node for each in mesh.grid.cross_beams]]
    lines = np.array([curvature(line, at) for line in range(mesh.deck.members)]).repeat(mesh.split, axis=0)
    across = (lines[:-1] + lines[1:]) / 2 * [not over_a_wall(mesh.deck, x) for x in at]
    return mesh.grid.restrained(_rotations(mesh, curvature), across.T)


def _moved(mesh: Mesh, given: Movement) -> State:
    if isinstance(given, Settlement):
        node = mesh.node_at(mesh.deck.supports()[given.support - 1])
        settled = np.array([each.node == node for each in mesh.grid.bearings]) * given.down_mm / 1e3
        forces = mesh.grid.restrained(settled=settled)
    else:
        forces = _warmed(mesh, given)
    return f"{given.title}, times {given.gamma_fl:g}", given.gamma_fl * forces


class Restraints:
    """Groups of states, of each of which the worst acts. A movement may be absent, and prestress may not."""

    def __init__(self, mesh: Mesh, weights: Weights) -> None:
        self._gamma_f3, self.prestress = weights.gamma_f3, list(_prestress(mesh, weights))
        groups = [[_moved(mesh, each) for each in group] for group in alternatives(mesh.deck.movements)]
        groups = [self.prestress, *([("", 0 * each[0][1]), *each] for each in groups)]
        self._groups = [([e for e, _ in own], np.array([e for _, e in own])) for own in groups if own]

    def worst(self, effects: Sequence[Effect]) -> Floats:
        each = (values_of(effects, forces).max(axis=0) for _, forces in self._groups)
        return self._gamma_f3 * sum(each, np.zeros(len(effects)))

    def rows(self, effect: Effect) -> list[tuple[str, float]]:
        """The working of `worst` before γf3."""
        each = ((titles, values_of([effect], forces)[:, 0]) for titles, forces in self._groups)
        return [(title, float(own.max()) + 0) for titles, own in each if (title := titles[own.argmax()])]
