"""Where the grillage has its nodes and lines, and over what a slab's effects are taken as means."""

import itertools
import math

import numpy as np

from engine.analysis.grillage.members import Members
from engine.bridge.grillage import DeckLoad, Grillage
from engine.bridge.grillage_rules import MAX_NODES
from engine.bridge.plate import Plate
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.grid import AT_A_HINGE
from engine.members.voids import cell_sizes
from engine.members.zones import distinct

#: Between beams, no bay is longer than these, in m. In a slab, none is longer than the window of its means.
_LONGEST_BAY, _LONGEST_END_BAY = 2, 1.25
#: Without torsion in the beams, the slab alone takes the torque of an overhang, and needs a finer mesh.
_LONGEST_TORSIONLESS_BAY = 1.25
#: A permanent load this close to a node, in m, is taken to be found by that node's checks.
_AT_A_NODE = 0.1
#: A haunch is divided into at least this many bays, if that leaves none shorter than so much, in m.
_HAUNCH_BAYS, _SHORTEST_HAUNCH_BAY = 5, 0.25
_MOST_LINES = 60


def wheel_spread(deck: Grillage | Plate, loading: LoadingSet, depth: float) -> float:
    """The side of a wheel's patch at a depth in the concrete, both in m."""
    spread = loading.wheel_spread
    through = spread.surfacing.value * deck.surfacing_mm / 1e3 + spread.concrete.value * depth
    return loading.model_1.wheels.contact_m.value + 2 * through


def window_size(members: Members, loading: LoadingSet) -> tuple[float, float]:
    """Along and across: a wheel's patch at the level of a slab's main steel, but no wider than a cell."""
    if members.deck.form == "beam_and_slab":
        return 0, 0
    builders = [each for member in members.longitudinal for each in member.builders.values()]
    depths = [
        max([e.depth_mm for e in b.given.bars] + [e.depth_mm for e in b.given.tendons]) for b in builders
    ]
    patch = wheel_spread(members.deck, loading, min(depths) / 1e3)
    return patch, min(
        [patch, *(sizes.centres / 1e3 for b in builders if (sizes := cell_sizes(b.given.shape)))]
    )


def load_marks(deck: Grillage, loading: LoadingSet) -> list[float]:
    """Across the deck: each line or point load, the middle of each band of load, and a wheel at each kerb."""
    loads, half = deck.permanent_loads, loading.model_1.wheels.contact_m.value / 2
    bands = [(each.across_from_m, each.across_to_m) for each in loads]
    return [
        *(each.across_m for each in loads if each.across_m is not None),
        *((near + far) / 2 for near, far in bands if near and far and far - near < _LONGEST_BAY),
        *(y for each in deck.carriageways for y in (each.from_m + half, each.to_m - half)),
    ]


def concentrated_at(deck: Grillage, load: DeckLoad) -> float | None:
    """The middle of a permanent load that is short enough for its peak to fall between two nodes."""
    if load.at_m is not None:
        return min(load.at_m, deck.length())
    start, end = load.from_m or 0, load.to_m or deck.length()
    short = end - start < min(2 * _LONGEST_BAY, deck.length() / 2)
    return min((start + end) / 2, deck.length()) if short else None


def _divided(deck: Grillage, fixed: list[float], longest: float) -> list[float]:
    """Each length between the fixed positions is divided equally."""
    found = [0.0]
    for start, end in itertools.pairwise(sorted(fixed)):
        span = deck.spans_m[int(np.searchsorted(deck.supports(), (start + end) / 2)) - 1]
        count = max(math.ceil((end - start) / min(span / deck.divisions, longest) - 1e-6), 1)
        found += np.linspace(start, end, count + 1)[1:].tolist()
    return found


def over_a_wall(deck: Grillage, along: float) -> bool:
    return any(abs(along - x) < 0.05 and deck.on_a_wall(i) for i, x in enumerate(deck.supports(), 1))


def parts_of_a_strip(deck: Grillage, window: float) -> int:
    """Into how many parts a slab's strips are cut, so that enough lie within the window of its means.

    A strip that has its own bearing, or that a diaphragm spans from, must stay whole.
    """
    spanning = any(not over_a_wall(deck, each.at_m) for each in deck.diaphragms)
    if not window or spanning or deck.has_separate_bearings():
        return 1
    # Frame action and point loads give the sharpest peaks.
    lines = 3 if deck.cells or any(each.load_kn for each in deck.permanent_loads) else 2
    wanted = math.ceil(lines * np.ptp(deck.body()) / deck.members / window - 1e-6)
    return max(min(wanted, _MOST_LINES // deck.members), 1)


def nodes_along(deck: Grillage, lines: int, window: float) -> Floats:
    """At supports, hinges, diaphragms, concentrated loads and haunches. Between them, as accuracy needs."""
    supports = [*deck.supports(), *(round(x, 9) for x in deck.hinges_m)]
    near = [each.at_m for each in deck.diaphragms if min(abs(each.at_m - x) for x in supports) > 0.05]
    fixed = distinct(near, deck.length(), supports)
    if (nodes := len(_divided(deck, fixed, math.inf)) * deck.members) > MAX_NODES:
        message = f"with its diaphragms the mesh has {nodes:,} nodes; expected at most {MAX_NODES:,}"
        raise InputError(message, ("deck", "divisions"))
    for load in sorted(deck.permanent_loads, key=lambda each: -(each.load_kn or 0)):
        if (at := concentrated_at(deck, load)) and min(abs(at - x) for x in fixed) > _AT_A_NODE:
            fixed.append(at)
    for shares in ((0, 1), np.arange(1, _HAUNCH_BAYS) / _HAUNCH_BAYS):
        for at in (e.from_m + (e.to_m - e.from_m) * share for e in deck.haunches() for share in shares):
            if min(abs(at - x) for x in fixed) > _SHORTEST_HAUNCH_BAY:
                fixed.append(at)
    window = window or (_LONGEST_TORSIONLESS_BAY if deck.torsionless else 0)
    found = _divided(deck, fixed, max(window or _LONGEST_BAY, deck.length() * lines / MAX_NODES))
    # What spans across changes fastest beside a support.
    beside = [(a, b) for a, b in itertools.pairwise(np.round(found, 9).tolist()) if {a, b} & set(supports)]
    halves = [(a + b) / 2 for a, b in beside if b - a > (window / 2 or _LONGEST_END_BAY)]
    parted = *deck.hinges_m, *deck.joints()
    found = [x for x in found + halves if all(abs(x - each) > AT_A_HINGE for each in parted)]
    return np.round(sorted(found + [x + side * AT_A_HINGE for x in parted for side in (-1, 1)]), 9)
