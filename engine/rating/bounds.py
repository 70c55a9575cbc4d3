"""What the traffic's separate peaks say about each mode, before any coexistent effects are sought."""

import numpy as np

from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Beam
from engine.mechanics.limits import Condition
from engine.rating.modes import EFFECTS, MODES, Limits

#: By mode, its index in `EFFECTS`.
EFFECT_OF = np.array([EFFECTS.index(mode.effect) for mode in MODES])


def greatest_effect(condition: Condition, peaks: Floats) -> Floats:
    """A bound on the traffic's effect from its separate peaks, by train, kind, mode and station."""
    moment, shear = (
        np.abs(share) * peaks[:, :, :, effect].take(share.sum(axis=1) < 0, axis=2)
        for effect, share in enumerate((condition.moment, condition.shear))
    )
    found: Floats = moment + shear
    return found


def against_statics(beam: Beam, x: Floats, first: Condition, second: Condition) -> Flags:
    """By mode and station: shear that needs more hogging than can go with it, in a span that ends the deck.

    There every load gives a moment of at least its shear times the distance from the end.
    """
    found = np.zeros(first.reserve.shape, dtype=bool)
    tied = (first.moment == 0) & (first.shear != 0) & (first.reserve >= 0) & (second.moment < 0)
    for end, span in ((0, x < beam.supports[1]), (beam.length, x > beam.supports[-2])):
        if end in beam.supports:
            ratio = (second.moment * (x - end) + second.shear) / np.where(tied, first.shear, 1)
            found |= tied & span & (ratio <= 0) & (ratio * first.reserve < second.reserve)
    return found


def within_reach(limits: Limits, modes: Indices, peaks: Floats, ceiling: Floats) -> Indices:
    """The first of the modes, and those that some traffic might reach below its ceiling."""
    found, effects = [modes[:1]], EFFECT_OF[modes]
    for effect in np.unique(effects).tolist():
        most, own = (
            (peaks * ceiling[:, None, None, None, :, effect]).max(axis=(0, 1), keepdims=True),
            modes[effects == effect],
        )
        met = [
            each[own].reserve <= greatest_effect(each[own], most)[0, 0]
            for each in (limits.first, limits.second)
        ]
        found.append(own[(met[0] & met[1]).any(axis=1)])
    return np.unique(np.concatenate(found))
