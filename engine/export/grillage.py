"""A grillage as bars, with each load shared between its longitudinal lines as the rating shares it."""

import functools
import itertools
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from engine.export.model import RIGID, RX, RY, UX, UY, UZ, AtNode, Bar, Model, OnBar, OnSlab, Section
from engine.mechanics.grillage.grid import AT_A_HINGE
from engine.mechanics.grillage.surfaces import across_patches, between
from engine.rating.grillage.deck import GrillageDeck
from engine.rating.surfaces.findings import Placement

#: The rows of nodes at a hinge are set this far apart, in m, since other programs merge nodes that coincide.
_LINK = 0.02
_SHAPES = 0.02, 50


@functools.cache
def _rectangle(inertia: float, torsion: float) -> Section:
    """One with both stiffnesses, where there is one, since some programs work them out again from the shape."""

    def excess(shape: float) -> float:
        """Of J / I, for a ratio of breadth to depth."""
        thin = min(shape, 1 / shape)
        return min(shape, 1) ** 2 * (4 - 2.52 * thin * (1 - thin**4 / 12)) - torsion / inertia

    least, most = _SHAPES
    shape = 1 if not torsion else least if excess(least) > 0 else most if excess(most) < 0 else 0
    shape = shape or brentq(excess, least, most)
    depth = (12 * inertia / shape) ** 0.25
    return Section(depth, shape * depth, inertia, torsion or None)


class _Built:
    def __init__(self, deck: GrillageDeck) -> None:
        self.grid = grid = deck.mesh.grid
        self.model = model = Model(deck.members[0].zones[0].damage.concrete.modulus)
        self.numbers = numbers = np.arange(len(grid.along) * len(grid.lines)).reshape(len(grid.along), -1)
        hinged = np.diff(grid.along) < 3 * AT_A_HINGE
        along = grid.along.round(6) + _LINK * np.append(False, hinged)
        model.nodes = [(x + grid.slope * y, y, 0) for x in along.tolist() for y in grid.lines.tolist()]
        for line, bar in itertools.product(range(len(grid.lines)), range(len(hinged))):
            name, ends = (
                deck.given.member_name(line // deck.mesh.split + 1),
                numbers[bar : bar + 2, line].tolist(),
            )
            if hinged[bar]:
                stiffest = float(grid.rigidities[line].max())
                self._bar(ends, (stiffest, stiffest), name, (RX, RY))
            else:
                self._bar(ends, grid.rigidities[line, bar].tolist(), name)
        for beam in grid.cross_beams:
            for pair in itertools.pairwise(numbers[beam.node].tolist()):
                self._bar(pair, (beam.bending, beam.torsion), f"Across, at {grid.along[beam.node]:.3f} m")
        for each in grid.bearings:
            if each.on is None:
                model.supports[int(numbers[each.node, each.line])] = {
                    UX: RIGID,
                    UY: RIGID,
                    UZ: each.stiffness,
                }

    def _bar(
        self, ends: Sequence[int], rigidities: Sequence[float], name: str, released: tuple[int, ...] = ()
    ) -> None:
        modulus, (bending, torsion) = 1e3 * self.model.modulus, rigidities
        figures = bending / modulus, torsion / modulus * 2 * (1 + self.model.poisson)
        section = _rectangle(*(float(f"{each:.9g}") for each in figures))
        self.model.bars.append(Bar(ends[0], ends[1], section, name, released if torsion else (RX,)))

    def loads(
        self, start: float, end: float, near: float, far: float, load: float
    ) -> list[OnBar | AtNode | OnSlab]:
        """In kN/m², kN/m or kN, as it has two sizes, one or none."""
        grid, count, found = self.grid, len(self.grid.along) - 1, list[OnBar | AtNode | OnSlab]()
        at_knots = load * across_patches(grid.knots, np.array([near]), np.array([far]))[:, 0]
        roots, edges = grid.knots.clip(*grid.body), grid.along.tolist()
        for line, share in enumerate((between(grid.lines, roots, extend=True) @ at_knots).tolist()):
            if abs(share) > 1e-9:
                found += self.model.downward(
                    range(line * count, (line + 1) * count), edges, start, end, share
                )
        if start == end and not -1e-9 <= start <= grid.length + 1e-9:
            return found
        at_nodes, arms = (
            across_patches(grid.along, np.array([start]), np.array([end]))[:, 0],
            grid.knots - roots,
        )
        for line, torque in ((0, at_knots @ arms.clip(max=0)), (-1, at_knots @ arms.clip(0))):
            for node, size in zip(self.numbers[:, line].tolist(), (torque * at_nodes).tolist(), strict=True):
                couples = AtNode(node, RX, -size), AtNode(node, RY, grid.slope * size)
                found += (each for each in couples if abs(each.size) > 1e-9)
        return found


def grillage_model(deck: GrillageDeck, placement: Placement) -> Model:
    built, weights, applied = _Built(deck), deck.analysis.weights, placement.applied
    model, points = built.model, applied.road.wheels.points.tolist()
    for part, (name, gamma) in zip(weights.parts, weights.gammas(placement.loaded.surfaces), strict=True):
        case = model.case(name, gamma * weights.gamma_f3, permanent=True)
        case += built.loads(part.start, part.end, part.near, part.far, part.load)
    case = model.case("Traffic", applied.gammas[0] * weights.gamma_f3, permanent=False)
    for wheel, (along, across) in itertools.product(applied.wheels, itertools.product(points, points)):
        x, y, size = wheel.along + along, wheel.across + across, applied.flows[0] * wheel.weight
        case += built.loads(x, x, y, y, size / len(points) ** 2)
    for each in applied.arrangement.patches:
        breadth = each.across[1] - each.across[0] if each.kind in ("lane", "knife_edge") else 1
        case += built.loads(*each.along, *each.across, each.load * each.lane_factor / breadth)
    model.notes += [
        (
            "Loads",
            "Each is shared between the longitudinal lines by the lever rule. One on an overhang also puts "
            "moments on the nearest nodes of the outer line; in a slab, the rating spreads those further along.",
        ),
        (
            "Effects",
            "The rating takes a slab's effects as means over several bars, and adds the local effects of wheels "
            "to a slab between beams. It raises every effect of traffic by 0.2%. The model does none of these.",
        ),
    ]
    if built.grid.hinges:
        model.notes.append(
            ("Hinges", f"Each is a row of bars {1e3 * _LINK:g} mm long, pinned at their left ends.")
        )
    return model
