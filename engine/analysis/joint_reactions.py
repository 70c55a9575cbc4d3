"""What two spans put on the support under their joint, whose two lines of bearings may stand apart.

The traffic's peaks are known for the left span, for the right, and for both from one placing. Those bound a
hexagon, which encloses every pair of reactions that act together.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from engine.analysis.reactions import placed, traffic_words
from engine.bridge.elements.base import DeckReaction
from engine.loading.cases import LoadCase
from engine.loading.combinations import MY, Action, Group, Loads, N


def _forces(group: Group) -> tuple[float, float]:
    forces = [float(each.effects[N]) for each in group] or [0.0]
    return min(forces), max(forces)


def _shared(given: DeckReaction, what: str, both: Group, left: Group, right: Group) -> Iterator[Action]:
    """The corners of `both`, each with as much and as little of its force on the left as the spans allow."""
    (low, high), (left_low, left_high), (right_low, right_high) = map(_forces, (both, left, right))
    # Where the peaks disagree, each span is allowed more.
    below, above = min(low - left_low - right_low, 0) / 2, max(high - left_high - right_high, 0) / 2
    left_low, left_high, right_low, right_high = (
        left_low + below,
        left_high + above,
        right_low + below,
        right_high + above,
    )
    corners, lopsided = (
        [each.effects for each in both] or [np.zeros(5)],
        (left_low + right_high, left_high + right_low),
    )
    if given.centre_m is None:
        corners += [placed(given, force / given.share) for force in lopsided]
    else:
        corners += [
            a + (b - a) * (force - a[N]) / (b[N] - a[N])
            for a, b in itertools.pairwise([*corners, corners[0]])
            for force in lopsided
            if (a[N] - force) * (b[N] - force) < 0
        ]
    arm, accompanying = (
        (given.bearings_apart_mm or 0) / 2e3,
        any(e.accompanying for e in (*both, *left, *right)),
    )
    for effects in corners:
        force = float(effects[N])
        for own in (max(left_low, force - right_high), min(left_high, force - right_low)):
            first, second = (round(each, 1) + 0 for each in (own, force - own))
            title = f"{given.title}, {what}: {first:.1f} kN from the left and {second:.1f} kN from the right"
            yield Action(title, effects + np.eye(5)[MY] * arm * (force - 2 * own), accompanying=accompanying)


def under_a_joint(given: DeckReaction, case: LoadCase, both: Loads, left: Loads, right: Loads) -> Loads:
    """In each, the first group is the permanent load, and any second is that of other traffic."""
    arm, row = (given.bearings_apart_mm or 0) / 2e3, given.centre_m is not None
    found = Loads(left.fixed[:1] + right.fixed[:1] + both.fixed[1:], both.traffic)
    if not arm:
        return found
    moments = [np.eye(5)[N] * each for each in (-arm, arm)]
    if row and case.accompanied:
        # The bounds on a vehicle and on its company hold only together, and a row of bearings has a moment too.
        return found + left.moment_alone(moments[0]) + right.moment_alone(moments[1])
    permanent = Loads()
    for side, moment in zip((left, right), moments, strict=True):
        own = Loads(side.fixed[:1])
        permanent += (
            own + own.moment_alone(moment) if row else own.mapped(np.eye(5) + np.outer(np.eye(5)[MY], moment))
        )
    others = [sum(each.fixed[1:], ()) for each in (both, left, right)]
    beside = (tuple(_shared(given, "reaction to other traffic", *others)),) if any(others) else ()
    moving = tuple(_shared(given, traffic_words(case), *(each.traffic[0] for each in (both, left, right))))
    return permanent + Loads(beside, (moving,))
