"""A member's prestress, ready to be asked about any position along it."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from engine.cs455.prestress.cables import Cable
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import restraint
from engine.members.prestress.breaks import Breaks
from engine.members.prestress.laid import EARLY_LOADS, JOINT
from engine.members.prestress.sections import Sections
from engine.members.prestress.stressed import StressedTendons
from engine.members.reinforced import ReinforcedMember
from engine.members.zones import Zone, distinct

_CELLS = 200
SECONDARY, AS_BUILT = (
    "Secondary effect of prestress (4.4)",
    "Each span carrying its own weight, as built (4.3)",
)

Cables = Callable[[Zone, Floats], list[Cable]]


class Prestress(StressedTendons):
    def __init__(self, member: ReinforcedMember, earlier: Prestress | None = None) -> None:
        super().__init__(member, earlier)
        self.sections = Sections(self)
        self.breaks = Breaks(self.sections)
        self.breaks.find()

    @functools.cached_property
    def edges(self) -> list[float]:
        """Where a tendon starts, turns or breaks, and each joint."""
        found = [x + side * JOINT for x in (e.at_m for e in self.given.joints) for side in (-1, 1)]
        found += self.transmission_edges()
        for run in self.runs:
            found += [
                run.start,
                run.end,
                *(x for each in self.lost[run] for x in (each.start, each.end)),
            ]
            found += [x for pair in self._ignored(run) for x in pair] if self.unbonded(run) else []
            level = {each.at_m for each in run.given.profile if each.level}
            found += (
                [x for x in [*run.line.starts.tolist(), run.line.ends.item(-1)] if x not in level]
                if run.line
                else []
            )
        return distinct(found, self.member.length)

    def restraint(self, moment: Callable[[Zone, Floats], Floats]) -> Floats:
        """The moments at the supports, in kNm, that hold the member against a free moment in Nmm."""
        supports = self.beam.supports
        if self.beam.determinate:
            return np.zeros(len(supports))
        spread = np.linspace(supports[:-1], supports[1:], _CELLS + 1).ravel()
        cuts = np.unique([*spread, *self.edges, *self.member.zones.edges])
        x = (cuts[:-1] + cuts[1:]) / 2
        free, rigidity = np.zeros((2, len(x)))
        for zone, rows in self.member.zones.each(x):
            slices = zone.slices()
            within = np.searchsorted([each.start for each in slices[1:]], x[rows])
            free[rows], rigidity[rows] = moment(zone, x[rows]), np.take([e.rigidity for e in slices], within)
        return restraint(supports, x, np.diff(cuts), rigidity, free) / 1e6

    def primary(self, zone: Zone, x: Floats, cables: Cables | None = None, *, early: bool = True) -> Floats:
        """In Nmm. Without `early`, tendons that were stressed on the precast units are left out."""
        acting = [each for each in (cables or self.cables)(zone, x) if early or each.late]
        return sum((e.force * (zone.builder.stages.whole.centroid - e.depth) for e in acting), 0 * x)

    def secondary(self, cables: Cables | None = None, *, early: bool = True) -> Floats:
        """4.4, for a member that stands alone."""
        return self.restraint(functools.partial(self.primary, cables=cables, early=early))

    def early_support_moments(self) -> Floats:
        """What the weight of the structure would give if the member had been cast in one."""
        return np.pad(self.weights.moments(self.beam.supports[1:-1], *EARLY_LOADS), 1)

    def _states(self, loading: LoadingSet, cables: Cables) -> list[tuple[str, Floats]]:
        """A member built in stages creeps from the state it was built in towards that of one cast whole."""
        secondary, bounds = self.secondary(cables), dict.fromkeys(self.bounds)
        found = [(SECONDARY, each * secondary) for each in bounds]
        if self.staged:
            late, weight = self.secondary(cables, early=False), self.early_support_moments()
            found += [
                (AS_BUILT, each * late - gamma.value * weight)
                for each in bounds
                for gamma in (loading.factors.concrete, loading.factors.relieving)
            ]
        return found

    def locked(self, loading: LoadingSet, cables: Cables | None = None) -> list[tuple[str, Floats]]:
        """The moments at the supports that may stand. No relief is taken from wires that are thought lost."""
        if self.beam.determinate:
            return []
        found = self._states(loading, cables or self.cables)
        if cables is None and any(self.lost.values()):
            found += self._states(loading, functools.partial(self.cables, sound=True))
        return found
