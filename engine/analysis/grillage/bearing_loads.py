"""Loads from the bearings of a grillage.

Peaks at different bearings do not coexist. So the force and moment of several bearings are surveyed together,
in many proportions, and the polygon that those peaks bound encloses every pair that the traffic can cause.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.mesh import Seat
from engine.analysis.grillage.reactions import COARSE, under_member
from engine.analysis.reactions import bounded, extremes, placed, traffic_words
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.crosshead import BearingSum
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.loading.combinations import Action, Group, Loads
from engine.loading.deck.envelope import TRAFFIC_FACTORS
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined, reaction

_DIRECTIONS = 24


class GrillageReactions:
    def __init__(self, analysis: GrillageAnalysis) -> None:
        self.analysis = analysis
        self._surveys: dict[DeckReaction, tuple[Floats | None, Floats, Floats]] = {}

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

    def _survey(self, given: DeckReaction) -> tuple[Floats | None, Floats, Floats]:
        """The weights on force and moment, if there are several bearings; and the peaks for each."""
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

    def _weighted(self, given: BearingSum) -> tuple[Floats | None, Floats, Floats]:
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

    def _round(
        self, bearings: list[int], pairs: Floats, middle: float, reach: float
    ) -> tuple[Floats, Floats, Floats]:
        """`pairs` are the force and the moment for 1 kN on each bearing."""
        angles = 2 * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
        weights = np.column_stack([np.cos(angles) - np.sin(angles) * middle / reach, np.sin(angles) / reach])
        return weights, *self.analysis.of([self._sum(bearings, pairs @ each) for each in weights])

    def loads(self, given: DeckReaction, loading: LoadCase) -> Loads:
        if given not in self._surveys:
            self._surveys[given] = self._survey(given)
        weights, permanent, curves = self._surveys[given]
        curve = COARSE * curves[[each.key for each in self.analysis.cases].index(loading.key)]
        beside, moving, summed = curve[:, 0], curve[:, -1], isinstance(given, BearingSum)
        if loading.accompanied:
            together = np.array([np.interp(1, TRAFFIC_FACTORS, each[:-1]) for each in curve])
            beside, moving = bounded(loading, beside, together, moving)

        def group(what: str, peaks: Floats, *, accompanying: bool = False) -> Group:
            found = corners_of(what, peaks, accompanying=accompanying)
            # A sum's own force and moment would mean nothing to a reader.
            return tuple(replace(e, title=f"{given.title}, {what}") for e in found) if summed else found

        def corners_of(what: str, peaks: Floats, *, accompanying: bool) -> Group:
            if weights is None:
                return extremes(given, what, (-peaks[0], peaks[1]), accompanying=accompanying)
            sides = np.stack([weights, np.roll(weights, -1, axis=0)], axis=1)
            corners = np.linalg.solve(sides, np.stack([peaks, np.roll(peaks, -1)], axis=1)[..., None])[..., 0]
            times = f" × {given.share:g}" if given.share != 1 else ""
            return tuple(
                Action(
                    f"{given.title}, {what}: {force:.1f} kN with {moment:.1f} kNm{times}",
                    placed(given, force, moment),
                    accompanying=accompanying,
                )
                for force, moment in (corners.round(6) + 0).tolist()
            )

        fixed = [group("permanent reaction", permanent)]
        fixed += [group("reaction to other traffic", beside, accompanying=True)] if beside.any() else []
        return Loads(tuple(fixed), (group(traffic_words(loading), moving),))
