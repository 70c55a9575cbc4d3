"""A crosshead and its columns as a plane frame that is free to sway, and the loads in each from the bearings."""

import bisect
import functools
import itertools
import operator
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from engine.bridge.elements.base import DeckReaction, ElementLoads
from engine.bridge.elements.column import Column
from engine.bridge.elements.crosshead import BearingSum, Crosshead
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.crosshead_member import columns_under, crosshead_member
from engine.checks.elements.substructure.plan import outline
from engine.loading.cases import LoadCase
from engine.loading.combinations import MX, VY, Action, Loads, N
from engine.mechanics.arrays import Floats
from engine.mechanics.frame import PlaneFrame
from engine.mechanics.profile import Profile
from engine.members.zones import distinct

_ELEMENTS = 48
#: The joint, from the top of a column to the crosshead's axis, is this many times as stiff as the column.
_RIGID = 100
#: An effect of 1 kN on a bearing that is less than this is rounding.
_NIL = 1e-7


class _Seat(NamedTuple):
    """A row of a grillage's bearings, whose reactions coexist."""

    deck: str
    support: int
    side: Literal["left", "right"] | None


def _paired(sums: dict[_Seat, dict[int, Floats]]) -> dict[_Seat, dict[int, Floats]]:
    """The two sides of a joint are one row where they bear alike, and so take one placing of the traffic."""
    found = dict(sums)
    for seat, left in sums.items():
        right, both = seat._replace(side="right"), seat._replace(side=None)
        if seat.side != "left" or both in sums or left.keys() != sums.get(right, {}).keys():
            continue
        if all(np.allclose(own, sums[right][member], rtol=0, atol=_NIL) for member, own in left.items()):
            found[both] = found.pop(seat)
            del found[right]
    return found


def _rigidities(profile: Profile, modulus: float) -> Floats:
    """EA and EI of the whole concrete section (4.2.1 (1)), in kN and m."""
    return modulus * np.array([profile.area / 1e3, profile.inertia / 1e9])


def _plan(column: Column) -> Profile:
    ring = outline(column.outline, *column.sizes())
    return Profile.of(tuple(map(tuple, (ring - ring.min(axis=0)).tolist())))


def _as_one(loads: Loads) -> Loads:
    """With one group of traffic, so that a check with two conditions sees each way in which it may act."""
    if len(loads.traffic) == 1:
        return loads
    sums = Loads(traffic=loads.traffic).combinations()[1] if loads.traffic else np.zeros((1, 3))
    return Loads(
        loads.fixed, (tuple(Action("Traffic on the bearings, placed for this check", e) for e in sums),)
    )


class CrossheadFrame:
    def __init__(self, context: Context, given: Crosshead) -> None:
        self.context, self.given, self.columns = context, given, columns_under(context.bridge, given)
        member, length = crosshead_member(context, given, {}), given.length_m
        #: Between these, nothing but the own weight changes the shear.
        self.breaks = distinct([each.at_m for each in given.bearings], length, [*self.columns])
        even = np.linspace(0, length, _ELEMENTS + 1).tolist()
        self.x = sorted({*self.breaks, *(x for x in even if min(abs(x - e) for e in self.breaks) > 0.02)})
        builders = [member.builder((a + b) / 2) for a, b in itertools.pairwise(self.x)]
        concretes, self._concrete = context.materials.concretes, builders[0].given.concrete
        nodes, ends = [(x, 0.0) for x in self.x], [*itertools.pairwise(range(len(self.x)))]
        rigidities = [_rigidities(e.profile, concretes[e.given.concrete].modulus) for e in builders]
        #: The element that stands for each column, from its foot up.
        self._uprights: dict[float, int] = {}
        for x, column in self.columns.items():
            profile, own = (
                member.builder(x).profile,
                _rigidities(_plan(column), concretes[column.concrete].modulus),
            )
            soffit, top = (profile.centroid - profile.depth) / 1e3, len(nodes)
            self._uprights[x] = len(ends)
            nodes += [(x, soffit), (x, soffit - column.height_m)]
            ends += [(top + 1, top), (top, self._node(x))]
            rigidities += [own, _RIGID * own]
        held = np.zeros((len(nodes), 3), dtype=bool)
        held[len(self.x) + 1 :: 2] = True, True, given.column_feet == "fixed"
        # On columns that are pinned at both ends, only the deck holds it in place.
        held[0, 0] = given.column_tops == given.column_feet == "pinned"
        pinned = [(each, 1) for each in self._uprights.values() if given.column_tops == "pinned"]
        frame = PlaneFrame(np.array(nodes), np.array(ends), np.array(rigidities), held, pinned=pinned)
        loads = frame.no_loads(len(given.bearings) + 1)
        for case, bearing in enumerate(given.bearings):
            loads.at_nodes[case, self._node(bearing.at_m), 1] = -1
        self._areas = np.array([each.profile.area / 1e6 for each in builders])
        loads.spread[-1, : len(builders), 1] = -self._areas * np.diff(self.x)
        #: For 1 kN on each bearing, and last for a concrete of 1 kN/m³. Then by element, end and N, V or M.
        self._actions = frame.solve(loads).actions
        self._lengths: dict[tuple[int, str, float | None], Loads] = {}

    def _node(self, x: float) -> int:
        return int(np.abs(np.array(self.x) - x).argmin())

    def actions(self, x: float) -> Floats:
        """N, V and M in the crosshead, by load."""
        element = min(bisect.bisect(self.x, x), len(self.x) - 1) - 1
        found, run, weight = self._actions[:, element, 0].copy(), x - self.x[element], self._areas[element]
        found[:, 2] += found[:, 1] * run
        found[-1] -= 0, weight * run, weight * run**2 / 2
        return found

    def _sum(self, seat: _Seat, weights: dict[int, Floats], reach: float, case: LoadCase) -> Iterator[Loads]:
        """A force and a moment coexist. So does as much of a third effect as follows from them; the rest is apart."""
        deck, table = self.context.shared.deck, np.array([*weights.values()])
        assert deck
        title = f"Support {seat.support}" + (f", {seat.side} span" if seat.side else "")
        follows = np.linalg.lstsq(table[:, :2], table[:, 2], rcond=1e-6)[0]
        rest = np.column_stack([table[:, 2] - table[:, :2] @ follows, 0 * table[:, 2]])
        for pairs, effects, label in (
            (table[:, :2], [[1, 0], [0, 1], follows], title),
            (rest, [[0, 0], [0, 0], [1, 0]], f"{title}, independent part"),
        ):
            if np.abs(pairs).max() > 1e3 * _NIL:
                own = tuple((member, *pair) for member, pair in zip(weights, pairs.tolist(), strict=True))
                found = deck.on_element(
                    BearingSum(**seat._asdict(), weights=own, reach=reach, label=label), case
                )
                yield found.mapped(np.array(effects) @ np.eye(5)[[N, MX]])

    def _from_bearings(self, weights: Floats, reach: float, case: LoadCase) -> Loads:
        """`weights` are by bearing: a force, a moment and a third effect."""
        found: list[Loads] = []
        sums: dict[_Seat, dict[int, Floats]] = defaultdict(lambda: defaultdict(lambda: np.zeros(3)))
        for bearing, own in zip(
            self.given.bearings, np.where(np.abs(weights) > _NIL, weights, 0), strict=True
        ):
            apart: list[DeckReaction] = []
            for each in bearing.reactions:
                if self.context.grillage(deck := self.context.bridge.deck_of(each)) and each.support:
                    sums[_Seat(deck, each.support, each.side)][each.members[0]] += each.share * own
                else:
                    apart.append(each)
            loads = self.context.loads(bearing.model_copy(update={"reactions": tuple(apart)}), case)
            found += [loads.mapped(np.outer(own, np.eye(5)[N]))] if own.any() else []
        found += [each for seat, own in _paired(sums).items() for each in self._sum(seat, own, reach, case)]
        return functools.reduce(operator.add, found, Loads())

    def _own_weight(self, effects: Floats) -> Loads:
        return common.weight_of(self.context, self._concrete, self.given.name, "its sections’ areas", effects)

    def in_crosshead(self, x: float, case: LoadCase, taper: float) -> Loads:
        """N, V, M and T. V is that left to the web, where a haunch of that `taper` carries some (5.4.1)."""
        index = min(bisect.bisect(self.breaks, x), len(self.breaks) - 1)
        start, end = self.breaks[index - 1 : index + 1]
        middle, key = (start + end) / 2, (index, case.key, case.chord_from)
        if key not in self._lengths:
            weights = self.actions(middle)[:-1, [1, 2, 0]]
            self._lengths[key] = _as_one(self._from_bearings(weights, (end - start) / 2, case))
        along = np.array([[0, 0, 1], [1, 0, 0], [x - middle, 1, 0]])
        net = np.array([[1, 0, 0], [0, 1, -taper], [0, 0, 1], [0, 0, 0]])
        return self._lengths[key].mapped(net @ along) + self._own_weight(net @ self.actions(x)[-1])

    def on_column(self, x: float, case: LoadCase) -> Loads:
        """At its top, as an element takes them."""
        weights = self._actions[:, self._uprights[x], 1][:, [0, 2, 1]] * [1, -1, 1]
        force, moment = np.abs(weights[:-1, :2]).max(axis=0)
        loads = self._from_bearings(weights[:-1], max(moment / max(force, 1e-3), 1e-3), case)
        return (loads + self._own_weight(weights[-1])).mapped(np.eye(5)[:, [N, MX, VY]])


def frame_of(context: Context, name: str) -> CrossheadFrame:
    """The one analysis that loads a crosshead and its columns."""
    frames: dict[str, CrossheadFrame] = context.shared.frames
    if name not in frames:
        given = next(
            each for each in context.bridge.elements if each.type == "crosshead" and each.name == name
        )
        frames[name] = CrossheadFrame(Context(context.shared, given), given)
    return frames[name]


def upright_loads(context: Context, loads: ElementLoads, case: LoadCase) -> Loads:
    """Those of a column or a wall, with any from a crosshead."""
    found, above = context.loads(loads, case), loads.crosshead
    return frame_of(context, above.name).on_column(above.at_m, case) + found if above else found
