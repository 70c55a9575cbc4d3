"""The loads that stand on a frame, with no factor: its weight, its cover, the soil, water and movements."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.analysis.frame.mesh import Line, Mesh
from engine.bridge.deck import PermanentLoad
from engine.bridge.movements import Movement, Settlement
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.loading.soil import Covering
from engine.mechanics.arrays import Floats
from engine.mechanics.frame import FrameLoads, PlaneFrame

SIDES = ("left", "right")


class Weight(NamedTuple):
    """A permanent load, or its part on one span."""

    #: What `analyse` lists it under.
    name: str
    title: str
    #: γfL, where it is adverse.
    gamma: float
    loads: FrameLoads


class Standing:
    def __init__(self, mesh: Mesh, frame: PlaneFrame, loading: LoadingSet) -> None:
        self.mesh, self.frame, self.loading = mesh, frame, loading
        self.geometry, self.deck = mesh.geometry, mesh.deck
        self.cover, self.strip = Covering(self.deck.cover, self.deck.spans_m, loading), self.geometry.strip
        x, beyond = mesh.nodes[mesh.top.nodes, 0], self.geometry.half_joints(mesh.top.placed)
        #: The X of the edges of the cells that take a load from above. The first and last lie over the walls.
        self.edges = np.concatenate([[-beyond[0] - 1e-9], x, [x[-1] + beyond[-1] + 1e-9]])

    def from_above(self, cells: Floats) -> FrameLoads:
        """From the downward force on each cell, by load case."""
        loads, top = self.frame.no_loads(len(cells)), self.mesh.top
        loads.spread[:, top.elements, 1] = -cells[:, 1:-1]
        loads.at_nodes[:, top.nodes[[0, -1]], 1] = -cells[:, [0, -1]]
        return loads

    def _over_each_span(
        self, intensity: Floats | float, start: float, end: float
    ) -> Iterator[tuple[str, FrameLoads]]:
        """`intensity` is in kN/m, by cell."""
        cuts = [-np.inf, *self.deck.supports()[1:-1], np.inf]
        for number, (first, last) in enumerate(itertools.pairwise(cuts), 1):
            if max(first, start) < min(last, end):
                sizes = np.diff(self.edges.clip(max(first, start), min(last, end)))
                yield f", span {number}" if len(cuts) > 2 else "", self.from_above((intensity * sizes)[None])

    def _given(self, load: PermanentLoad) -> Iterator[tuple[str, FrameLoads]]:
        loads = self.frame.no_loads(1)
        if load.type == "self_weight":
            weight = load.unit_weight_kn_m3 or unit_weight(self.loading.concrete_density_kg_m3.value)
            loads.spread[0, :, 1] = -weight * self.mesh.areas * self.frame.lengths
            yield f", {weight:.3g} kN/m³", loads
        elif load.at_m is not None:
            loads.at_nodes[0, self.mesh.top.node_at(self.geometry.along_the_top(load.at_m)), 1] -= (
                load.load_kn or 0
            )
            yield f", {load.load_kn:g} kN", loads
        else:
            spans = self._over_each_span(
                load.load_kn_m or 0, load.from_m or 0, load.to_m or self.deck.length()
            )
            yield from ((f", {load.load_kn_m:g} kN/m{span}", each) for span, each in spans)

    def weights(self) -> Iterator[Weight]:
        factors = self.loading.factors
        for load in self.deck.permanent_loads:
            gamma = getattr(factors, "concrete" if load.type == "self_weight" else load.type).value
            title = load.name or load.type.replace("_", " ").capitalize()
            yield from (
                Weight(load.name or load.type, title + e, gamma, loads) for e, loads in self._given(load)
            )
        for kind, title, weight in self.cover.layers:
            for span, loads in self._over_each_span(weight * self.strip, -np.inf, np.inf):
                gamma = getattr(factors, kind).value * self.cover.drag
                yield Weight(kind, f"{title}, {weight:.2f} kN/m²{span}", gamma, loads)
        if (depths := self.geometry.below_the_crown((self.edges[:-1] + self.edges[1:]) / 2)).any():
            ((_, loads),) = self._over_each_span(
                self.cover.fill_weight * self.strip * depths, -np.inf, np.inf
            )
            title = f"Fill below the crown, {self.cover.fill_weight:.3g} kN/m³"
            yield Weight("fill", title, factors.fill.value, loads)

    def overburden(self, y: Floats) -> Floats:
        """The vertical stress in the fill beside the frame, in kN/m²."""
        return sum(each.weight for each in self.cover.layers) + self.cover.fill_weight * (
            self.geometry.crown - y
        )

    def _side(self, side: int) -> tuple[Line, Floats]:
        """The wall or the arch, with which of its elements face that way."""
        line = self.mesh.walls[-side] if self.mesh.walls else self.mesh.top
        return line, (self.frame.middles[line.elements, 0] > self.deck.length() / 2) == side

    def inward(self, side: int, levels: Floats, pressures: Floats) -> FrameLoads:
        """On one side, from a pressure that is straight between rising levels, and nil beyond them."""
        loads, (line, facing) = self.frame.no_loads(1), self._side(side)
        heights, push = self.mesh.nodes[line.nodes, 1], (1 - 2 * side) * self.strip

        def force(low: Floats, high: Floats) -> Floats:
            low, high = np.sort([low, high], axis=0).clip(levels[0], levels[-1])
            return push * (high - low) * np.interp((low + high) / 2, levels, pressures)

        loads.spread[0, line.elements, 0] = facing * force(heights[:-1], heights[1:])
        if line.placed.upright:
            beyond = np.multiply(self.geometry.half_joints(line.placed), [-1, 1])
            loads.at_nodes[0, line.nodes[[0, -1]], 0] = force(heights[[0, -1]], heights[[0, -1]] + beyond)
        return loads

    @property
    def _height(self) -> Floats:
        return np.array([-10, self.geometry.crown + 10])

    def earth(self, side: int) -> FrameLoads:
        """With a coefficient of 1."""
        return self.inward(side, self._height, self.overburden(self._height))

    def surcharge(self, side: int) -> FrameLoads:
        """Of 1 kN/m², with a coefficient of 1."""
        return self.inward(side, self._height, np.ones(2))

    def water(self, side: int, level: float) -> FrameLoads:
        """Against the outer face of one wall."""
        assert self.deck.water
        return self.inward(
            side, np.array([-10, level]), self.deck.water.unit_weight_kn_m3 * np.array([level + 10, 0])
        )

    def water_under(self, level: float) -> FrameLoads:
        """Against the underside of a base."""
        loads, base = self.frame.no_loads(1), self.mesh.base
        if base and self.deck.water:
            pressure = self.deck.water.unit_weight_kn_m3 * level
            loads.spread[0, base.elements, 1] = pressure * self.strip * self.frame.lengths[base.elements]
        return loads

    def moved(self, movement: Movement) -> FrameLoads:
        loads, own = self.frame.no_loads(1), self.mesh.top.elements
        if isinstance(movement, Settlement):
            loads.moved[0, self.mesh.feet[movement.support - 1], 1] = -movement.down_mm / 1e3
        else:
            loads.strains[0, own, 0] = movement.expansion_microstrain * movement.rise_c / 1e6
            loads.strains[0, own, 1] = [
                movement.curvature(1e3 * each) for each in self.mesh.depths[own].tolist()
            ]
        return loads
