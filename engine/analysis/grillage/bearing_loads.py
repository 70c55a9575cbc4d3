"""Loads from the bearings of a grillage."""

import math
from collections.abc import Sequence

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.mesh import Seat
from engine.analysis.grillage.reactions import under_member
from engine.analysis.surfaces.bearing_loads import Peaks, SurfaceReactions
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.crosshead import BearingSum
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined, reaction


class GrillageReactions(SurfaceReactions):
    analysis: GrillageAnalysis

    def _seat(self, given: DeckReaction) -> Seat:
        wanted = given.hinge or given.support, bool(given.hinge)
        return next(each for each in self.analysis.mesh.seats() if (each.number, each.hinge) == wanted)

    def _under(self, given: DeckReaction, members: Sequence[int]) -> list[int]:
        """The bearings under these members, or under all."""
        own = self._seat(given).bearings
        found = [index for number in own if not members or number in members for index in own[number]]
        if not found:
            numbers = " or ".join(map(str, members))
            raise InputError(f"{given.title.lower()} has no bearing under member {numbers}")
        return found

    def _survey(self, given: DeckReaction) -> Peaks:
        if isinstance(given, BearingSum):
            return self._weighted(given)
        grid, bearings = self.analysis.mesh.grid, self._under(given, given.members)
        if given.centre_m is None:
            effect = reaction(grid, bearings)
            if len(given.members) == 1:
                effect = under_member(self.analysis.mesh, self._seat(given), given.members[0])
            return None, *self.analysis.of([effect.times(sign) for sign in (-1, 1)])
        across = np.array([grid.lines[grid.bearings[each].line] for each in bearings])
        arms = (across - given.centre_m) * math.hypot(1, grid.slope)
        middle, reach = (arms.max() + arms.min()) / 2, max(np.ptp(arms) / 2, 1e-3)
        return self._round(bearings, np.column_stack([np.ones(len(arms)), arms]), middle, reach)

    def _weighted(self, given: BearingSum) -> Peaks:
        rows = np.array(
            [(index, *pair) for number, *pair in given.weights for index in self._under(given, [number])]
        )
        bearings, pairs = rows[:, 0].astype(int).tolist(), rows[:, 1:]
        if pairs[:, 1].any():
            return self._round(bearings, pairs, 0, given.reach)
        return None, *self.analysis.of([self._sum(bearings, sign * pairs[:, 0]) for sign in (-1, 1)])

    def _sum(self, bearings: list[int], weights: Floats) -> Effect:
        grid = self.analysis.mesh.grid
        return combined(
            (reaction(grid, [e]), w or 1e-12) for e, w in zip(bearings, weights.tolist(), strict=True)
        )
