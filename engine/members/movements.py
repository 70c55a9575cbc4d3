"""The moments that temperature and settlement lock into a continuous member (2.10.1)."""

import numpy as np

from engine.bridge.movements import Movement, Settlement, alternatives
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import restraint
from engine.members.reinforced import ReinforcedMember

#: What it is called, and the sagging moment at each support, in kNm with γfL.
Restraint = tuple[str, Floats]


def _moments(member: ReinforcedMember, movement: Movement) -> Floats:
    supports, slices = np.array(member.layout.supports), [e for zone in member.zones for e in zone.slices()]
    cuts = np.unique([*np.linspace(supports[:-1], supports[1:], 101).ravel(), *(e.start for e in slices)])
    x = (cuts[:-1] + cuts[1:]) / 2
    within = [slices[each] for each in np.searchsorted([each.start for each in slices[1:]], x)]
    rigidity, free, settled = np.array([each.rigidity / 1e9 for each in within]), 0 * x, 0 * supports
    if isinstance(movement, Settlement):
        settled[movement.support - 1] = movement.down_mm / 1e3
    else:
        free = rigidity * [movement.curvature(each.builder.profile.depth) for each in within]
    return restraint(supports, x, np.diff(cuts), rigidity, free, member.layout.hinges, settled)


def restrained_movements(member: ReinforcedMember) -> list[list[Restraint]]:
    """Groups, of each of which one acts. The first in each is no movement."""
    absent = ("", np.zeros(len(member.layout.supports)))
    return [
        [absent, *((f"{e.title}, times {e.gamma_fl:g}", e.gamma_fl * _moments(member, e)) for e in group)]
        for group in alternatives(member.layout.movements)
    ]
