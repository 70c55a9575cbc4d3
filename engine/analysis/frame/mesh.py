"""A frame as short straight elements, and the effects at its stations."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.frame.geometry import Geometry
from engine.bridge.frame import Placed
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import net_of_haunch
from engine.mechanics.frame import FrameLoads, PlaneFrame
from engine.members.member import Member

#: The least and the greatest length of an element, in m.
_SHORTEST, _LONGEST = 5e-3, 0.25


class Line(NamedTuple):
    """One member's part of the mesh."""

    placed: Placed
    member: Member
    #: Of its nodes, in order.
    along: Floats
    nodes: Indices
    elements: Indices

    def node_at(self, along: float) -> int:
        return int(self.nodes[np.abs(self.along - along).argmin()])


def _cuts(fixed: Sequence[float], wanted: Sequence[float]) -> Floats:
    kept = sorted(set(fixed))
    for x in wanted:
        if min(abs(x - each) for each in kept) >= _SHORTEST:
            kept.append(x)
    pairs = itertools.pairwise(sorted(kept))
    return np.unique(np.concatenate([np.linspace(a, b, math.ceil((b - a) / _LONGEST) + 1) for a, b in pairs]))


class Mesh:
    def __init__(self, geometry: Geometry, members: Sequence[Member], stations: Sequence[Floats]) -> None:
        """There is a node at each member's stations, and under each point load."""
        self.geometry, self.deck, self.lines = geometry, geometry.deck, list[Line]()
        points: dict[tuple[float, ...], int] = {}
        ends, figures = list[tuple[int, int]](), list[tuple[float, ...]]()
        loaded = [geometry.along_the_top(e.at_m) for e in self.deck.permanent_loads if e.at_m is not None]
        for placed, member, x in zip(geometry.members, members, stations, strict=True):
            # A short chord at each springing has the slope of the arch there.
            springings = [_SHORTEST, placed.length_m - _SHORTEST] * (placed.role == "arch")
            along = _cuts(
                [*placed.joints, *member.layout.hinges, *springings],
                [*loaded * (placed is geometry.top), *x.tolist()],
            )
            nodes = [
                points.setdefault(tuple(e), len(points))
                for e in geometry.points(placed, along).round(7).tolist()
            ]
            self.lines.append(
                Line(placed, member, along, np.array(nodes), len(ends) + np.arange(len(nodes) - 1))
            )
            ends += itertools.pairwise(nodes)
            for middle in ((along[:-1] + along[1:]) / 2).tolist():
                profile, zone = member.builder(middle).profile, member.zones.at(middle)
                modulus = zone.rigidity / zone.builder.profile.inertia * 1e3
                figures.append((profile.area / 1e6, profile.depth / 1e3, modulus, profile.inertia / 1e12))
        self.nodes, self.ends, self.top = np.array([*points]), np.array(ends), self.lines[0]
        #: By element, in m and kN.
        self.areas, self.depths, moduli, inertias = np.array(figures).T
        self.rigidities = np.column_stack([moduli * self.areas, moduli * inertias])
        self.base = next((each for each in self.lines if each.placed is geometry.base), None)
        self.walls = sorted((each for each in self.lines if each.placed.upright), key=lambda e: e.placed.x)
        self.feet = [each.nodes[0] for each in self.walls] or [*self.top.nodes[[0, -1]]]

    def frame(self, modulus: float | None = None) -> PlaneFrame:
        """A box on springs of a `modulus`, or else held just enough to stand under loads that balance."""
        held, springs = np.zeros((len(self.nodes), 3), dtype=bool), np.zeros((len(self.nodes), 3))
        if self.deck.feet:
            held[self.feet] = True, True, self.deck.feet.type == "fixed"
        elif modulus and self.base:
            sizes = np.diff(self.base.along)
            springs[self.base.nodes, 1] = (
                modulus * self.geometry.strip * (np.pad(sizes, (0, 1)) + np.pad(sizes, (1, 0))) / 2
            )
            held[self.feet[0], 0] = True
        else:
            held[self.feet[0], :2] = held[self.feet[-1], 1] = True
        hinged = [
            (self.top.elements.item(self.top.along.searchsorted(x)), 0) for x in self.top.member.layout.hinges
        ]
        return PlaneFrame(self.nodes, self.ends, self.rigidities, held, springs, hinged)

    def balanced(self, frame: PlaneFrame, loads: FrameLoads, *, pressure: bool) -> FrameLoads:
        """Friction under a box's base takes any force along it; and a straight `pressure`, if wanted, the rest."""
        if not self.base:
            return loads
        own, (along, up, moment) = self.base.elements, frame.resultants(loads.spread, loads.at_nodes).T
        sizes, middle = frame.lengths[own], self.deck.length() / 2
        arms, spread = frame.middles[own, 0] - middle, loads.spread.copy()
        spread[:, own, 0] -= np.outer(along, sizes / sizes.sum())
        if pressure:
            spread[:, own, 1] -= np.outer(up, sizes / sizes.sum())
            spread[:, own, 1] -= np.outer(moment - up * middle, sizes * arms / (sizes @ arms**2))
        return FrameLoads(spread, loads.at_nodes, loads.strains, loads.moved)

    def effects(self, actions: Floats, line: Line, along: Floats, *, net: bool = True) -> Floats:
        """By load case, position and N, V or M. The inner face is in tension under a positive moment."""
        node = np.abs(along[:, None] - line.along).argmin(axis=1)
        last = len(line.elements) - 1
        before, after = (
            actions[:, line.elements[(node - 1).clip(0)], 1],
            actions[:, line.elements[node.clip(max=last)], 0],
        )
        before[:, node == 0], after[:, node > last] = after[:, node == 0], before[:, node > last]
        # Where the centre line bends, or springs act, it does so only at the nodes.
        smooth = line.placed.role in ("arch", "base") and ~np.isin(line.along[node], line.placed.joints)
        found = np.where((along < line.along[node])[:, None], before, after)
        sizes = np.pad(np.diff(line.along), 1)
        share = (sizes[:-1] / (sizes[:-1] + sizes[1:]))[node, None]
        found = np.where(np.reshape(smooth, (-1, 1)), before + share * (after - before), found)
        found[..., 1:] *= line.placed.outward
        if net:
            found[..., 1] = net_of_haunch(np.array([found[..., 2], found[..., 1]]), line.member.taper(along))[
                1
            ]
        return found
