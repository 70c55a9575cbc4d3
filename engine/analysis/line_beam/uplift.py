"""Whether traffic can lift a continuous line beam off a support, which the analysis assumes it cannot."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.supports import SupportTraffic
from engine.loading.accompanying import free_steps, step_of
from engine.loading.cases import included_levels
from engine.loading.special import SpecialVehicle, Speed, clear_distance
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import Beam
from engine.members.stations import Stations

#: The vehicle moves in steps that understate a reaction by less than this factor.
_COARSE = 1.005
_BESIDE = 1e-7


def lifted_by_level(line: LineAnalysis, level: str, stations: Stations, multiple: float) -> tuple[str, ...]:
    """From the greatest shears on the two sides of each support, which need not coexist."""
    traffic, found = line.traffic, []
    free = [each for each in line.member.supports() if len(line.deck.spans_m) > 1 and not each.held_down]
    for support in free:
        right = int(np.searchsorted(stations.x, support.x))
        beside, signs = (
            stations[max(right - 1, 0) : right + 1],
            [0, 1][right == 0 : 1 + (right < len(stations))],
        )
        wanted = np.array([[each.level in included_levels(level)] * len(beside) for each in traffic.trains])
        peaks = traffic.peaks(beside.traffic_x, wanted)[wanted[:, 0]].max(axis=(0, 1))
        if (line.permanent_effects(beside.x) + multiple * peaks)[signs, 1, range(len(beside))].sum() > 0:
            found.append(f"{support.x:g} m")
    for each in line.reactions() if line.beam.hinges else ():
        if each.hinge and each.permanent_kn[0] + multiple * each.traffic_kn[level][0] < 0:
            found.append(f"the hinge at {each.position_m:g} m")
    return tuple(found)


@dataclass(frozen=True)
class Uplift:
    """All that does not depend on the vehicle, factored and in kN. The last axis runs over `free`."""

    #: The supports that nothing holds down. One span has none, as its overturning is a check like any other.
    free: Indices
    #: The least permanent reaction.
    weight: Floats
    #: The lift from traffic beside the vehicle.
    beside: Floats
    #: The lift from traffic in its lane, by end of the deck and free steps.
    lane: Floats

    @classmethod
    def of(cls, line: LineAnalysis) -> Uplift:
        beam, traffic = line.traffic.beam, SupportTraffic(line)
        held = {0 if end.inward > 0 else len(beam.supports) - 1 for end in line.member.ends if end.held_down}
        free = [each for each in range(len(beam.supports)) if len(beam.supports) > 2 and each not in held]
        reach = np.arange(0, beam.length + 2 * step_of(beam), step_of(beam))
        lane = np.zeros((2, len(reach), len(free)))
        for column, support in enumerate(free):
            lane[:, 1:, column] = traffic.own_lane(support, reach[1:], beam.length - reach[1:])[:, 1]
        beside = np.array([traffic.beside(each)[1] for each in free])
        return cls(np.array(free, dtype=np.intp), -line.permanent_reactions()[1, free], beside, lane)

    def lifted(
        self, beam: Beam, vehicle: SpecialVehicle, share: float, case: tuple[Speed, bool]
    ) -> tuple[str, ...]:
        """Where the deck may lift, under a `share` of the vehicle."""
        if not len(self.free):
            return ()
        (speed, accompanied), step = case, step_of(beam)
        lift = np.zeros(len(self.free))
        for train, loads in zip(vehicle.trains, vehicle.factored[speed], strict=True):
            offsets = np.array(train.layout.offsets)
            at_ends = np.concatenate([_BESIDE - offsets, beam.length - _BESIDE - offsets])
            positions = np.concatenate([np.arange(-offsets[-1], beam.length, step), at_ends])
            each = beam.reactions_to(offsets[:, None] + positions, self.free) * -loads[:, None]
            found = each.sum(axis=1) + (vehicle.critical - 1) * each.max(axis=1)
            found = (_COARSE * share * found.T).clip(0)
            if accompanied:
                # A step more of the lane is open, for the positions that lie between those tried.
                left, right = free_steps(
                    beam, train, positions, clear_distance(vehicle.loading, speed) - step
                )
                found += self.beside + self.lane[0].take(left, 0, mode="clip")
                found += self.lane[1].take(right, 0, mode="clip")
            lift = np.maximum(lift, found.max(axis=0))
        return tuple(f"{x:g} m" for x in beam.supports[self.free[lift > self.weight]].tolist())
