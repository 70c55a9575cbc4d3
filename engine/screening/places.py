"""What a line beam can carry at close stations, whatever the load."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.analysis.line_beam.accompanying import OtherTraffic
from engine.analysis.line_beam.analysis import LineAnalysis
from engine.checks.member import MemberChecks
from engine.mechanics.arrays import Floats, Indices
from engine.members.stations import Stations
from engine.rating.line_beam.narrowing import Reserves


@dataclass(frozen=True)
class Places:
    """The last axis of every array runs over the stations."""

    stations: Stations
    #: The modes that can occur, as indices into those of the member's checks.
    modes: Indices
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
        return cls(others.stations, pairs, conditions[:, :, pairs], left.resistance[pairs], *others.table)
