"""What a line beam can carry at close stations, whatever the load."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.analysis.line_beam.accompanying import OtherTraffic
from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.moving import against_statics
from engine.checks.member import MemberChecks
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import UNLIMITED
from engine.members.stations import Stations
from engine.rating.line_beam.narrowing import Reserves


@dataclass(frozen=True)
class Places:
    """The last axis of every array runs over the stations."""

    stations: Stations
    #: The modes that can occur, as indices into those of the member's checks.
    modes: Indices
    #: By mode: whether its second condition only touches a curve, so that it gives no more than a bound.
    curved: Flags
    #: By condition, part of it and mode.
    conditions: Floats
    resistance: Floats
    #: Factored traffic beside a special vehicle, by sign and effect.
    beside: Floats
    #: The same in its own lane, by end of the deck, sign, effect and free steps.
    ends: Floats

    @classmethod
    def of(cls, line: LineAnalysis, checks: MemberChecks, others: OtherTraffic) -> Places:
        left = Reserves.at(line, checks, others.stations).left
        pairs, conditions = (
            left.possible(),
            np.array([(c.moment, c.shear, c.reserve) for c in (left.first, left.second)]),
        )
        # A station is ruled out only with both of its neighbours, since the search runs straight between them.
        never = np.pad(
            against_statics(line.beam, others.stations.traffic_x, left.first, left.second),
            ((0, 0), (1, 1)),
            "edge",
        )
        conditions[0, 2][never[:, :-2] & never[:, 1:-1] & never[:, 2:]] = UNLIMITED
        return cls(
            others.stations,
            pairs,
            np.count_nonzero(left.curved[pairs], axis=1) > 0,
            conditions[:, :, pairs],
            left.resistance[pairs],
            *others.table,
        )
