"""What the traffic's separate peaks say about each mode, before any coexistent effects are sought."""

import numpy as np

from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import Condition
from engine.rating.modes import EFFECTS, MODES, Limits

#: By mode, its index in `EFFECTS`.
EFFECT_OF = np.array([EFFECTS.index(mode.effect) for mode in MODES])


def greatest_effect(condition: Condition, peaks: Floats) -> Floats:
    """A bound on the traffic's effect from its separate peaks, by train, kind, mode and station."""
    found: Floats = np.zeros((*peaks.shape[:2], *condition.reserve.shape))
    for effect, share in enumerate((condition.moment, condition.shear)):
        for mode in np.flatnonzero(share.any(axis=1)):
            found[:, :, mode] += np.abs(share[mode]) * peaks[:, :, int(share[mode].sum() < 0), effect]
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
