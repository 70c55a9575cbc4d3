"""Loads from the bearings of a grillage or a plate.

Peaks at different bearings do not coexist. So the force and moment of several bearings are surveyed together,
in many proportions, and the polygon that those peaks bound encloses every pair that the traffic can cause.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from engine.analysis.reactions import bounded, extremes, placed, traffic_words
from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.crosshead import BearingSum
from engine.loading.cases import LoadCase
from engine.loading.combinations import Action, Group, Loads
from engine.loading.deck.envelope import TRAFFIC_FACTORS
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect

_DIRECTIONS = 24
#: The traffic is moved in coarse steps, which understate a reaction by less than this factor.
COARSE = 1.02


#: The weights on force and moment, if there are several bearings; and the peaks for each.
Peaks = tuple[Floats | None, Floats, Floats]


def outward(least: float, greatest: float) -> tuple[float, float]:
    return math.floor(least * 10 + 1e-6) / 10 + 0, math.ceil(greatest * 10 - 1e-6) / 10 + 0


def convex_parts(fixed: Floats, moving: Floats, multiple: float) -> tuple[Floats, Floats]:
    """The same peaks at this multiple of the vehicle, and none lower above it, divided into two convex polygons.

    The peaks are in evenly spaced directions. Any corner of one part may act with any corner of the other, and
    those sums stay within the undivided polygon only if each of its sides is shared between the parts.
    So as little as will do is moved from the fixed part to the moving one.
    """
    # It is slow to import, and few bridges need it.
    from scipy.optimize import linprog

    whole, same = fixed + multiple * moving, np.eye(len(fixed))
    scale = max(whole.max(), moving.max(), 1e-9)
    # From peaks, this gives the lengths of a polygon's sides, to a scale.
    sides = (
        np.roll(same, 1, axis=0) + np.roll(same, -1, axis=0) - 2 * math.cos(2 * math.pi / len(same)) * same
    )
    lengths = sides @ whole / scale
    shortest = np.minimum(lengths, 0) / multiple if multiple else 0 * lengths
    least = linprog(
        np.ones(len(same)),
        A_ub=np.vstack([-sides, multiple * sides, multiple * same]),
        b_ub=np.concatenate([-shortest, np.maximum(lengths, 0), whole / scale]) + 1e-9,
        bounds=[(each / scale, None) for each in moving],
    )
    moved = np.maximum(least.x * scale - moving, 0) if least.success else 0 * moving
    return np.maximum(fixed - multiple * moved, 0), moving + moved


class SurfaceReactions(ABC):
    def __init__(self, analysis: SurfaceAnalysis) -> None:
        self.analysis = analysis
        self._surveys: dict[DeckReaction, Peaks] = {}

    @abstractmethod
    def _survey(self, given: DeckReaction) -> Peaks: ...

    @abstractmethod
    def _sum(self, bearings: list[int], weights: Floats) -> Effect:
        """Of the reactions of some bearings."""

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
            beside, moving = bounded(
                loading,
                lambda c: np.array([np.interp(c, TRAFFIC_FACTORS, each[:-1]) for each in curve]),
                moving,
            )
            if weights is not None:
                exact_at = 1 if loading.chord_from is None else loading.chord_from
                beside, moving = convex_parts(beside, moving, exact_at)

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
