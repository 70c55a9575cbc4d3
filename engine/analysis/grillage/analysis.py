"""A grillage's influence surfaces, with its permanent loads, restraints and plastic hinges."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from engine.analysis.grillage.hinges import Hinges
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.restraints import Restraints
from engine.analysis.grillage.weights import Weights
from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.analysis.surfaces.sites import Hogging
from engine.bridge.traffic import Traffic
from engine.loading import LoadingSet
from engine.loading.deck.road import Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.surfaces import Surfaces


class GrillageAnalysis(SurfaceAnalysis):
    weights: Weights

    def __init__(
        self, mesh: Mesh, loading: LoadingSet, traffic: Traffic, tick: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__(Road(mesh.grid, mesh.deck, loading, traffic), tick)
        self.mesh, self.weights = mesh, Weights(mesh, loading)
        self.restraints = Restraints(mesh, self.weights)
        self.hinges: Hinges | None = None

    def is_like(self, other: GrillageAnalysis) -> bool:
        """Whether it gives the same effects, as it does for the same deck with other strengths or corrosion."""

        def loads(each: GrillageAnalysis) -> object:
            return each.road.deck, each.road.traffic, each.road.loading, each.weights.parts

        # Restraint depends on the stiffness itself, and on the tendons that are left.
        restrained = self.mesh.deck.movements or self.restraints.prestress or other.restraints.prestress
        return not restrained and loads(self) == loads(other) and self.mesh.grid.bends_like(other.mesh.grid)

    def with_tendons_of(self, mesh: Mesh) -> GrillageAnalysis:
        """`mesh` differs in its damage alone. The two share what they find."""
        if not self.restraints.prestress:
            return self
        other = copy.copy(self)
        other.restraints = Restraints(mesh, self.weights)
        return other

    def _surfaces(self, stations: Iterable[Sequence[Effect]]) -> list[Surfaces]:
        basis = self.road.basis
        return Surfaces.of([(basis(own[0].along, any(each.local for each in own)), own) for own in stations])

    def added(self, effects: Sequence[Effect]) -> Floats:
        return self.restraints.worst(effects) + (self.hinges.added(effects) if self.hinges else 0)

    def relief(self, hogging: Sequence[Hogging]) -> Floats:
        return self.hinges.reliefs(hogging).sum(axis=0) if self.hinges else np.zeros(len(hogging))

    def restrained(self, effect: Effect) -> list[tuple[str, float]]:
        return self.restraints.rows(effect)

    def redistributed(self, hogging: Hogging) -> float:
        return float(self.hinges.added([hogging.effect])[0] - self.relief([hogging])[0]) if self.hinges else 0
