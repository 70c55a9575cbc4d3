"""A line beam made ready for traffic: its sections, permanent effects, stations and any redistribution."""

import numpy as np

from engine.bridge import Bridge
from engine.loading import LoadingSet
from engine.loading.traffic import LineTraffic, area_loads_of
from engine.mechanics.arrays import Floats
from engine.rating.line_adjustment import Adjustment
from engine.rating.line_deck import LineDeck
from engine.rating.line_redistribution import Redistribution, redistribute
from engine.rating.modes import LineLimits
from engine.rating.permanent import Permanent
from engine.rating.prestress.scope import check_deck
from engine.rating.result import Reaction


class LineAnalysis:
    def __init__(self, bridge: Bridge, loading: LoadingSet) -> None:
        check_deck(bridge)
        self.deck = deck = LineDeck(bridge, loading=loading)
        beam, given = deck.beam(), deck.given
        areas = area_loads_of(loading, given.footway_width_m, given.remaining_width_m)
        self.traffic = LineTraffic(beam, loading, bridge.traffic, given.lane_share, areas)
        permanent, adjustment = Permanent(deck, beam, loading), None
        self.redistribution: Redistribution | None = None
        if given.redistribute or given.bearing_breadth_mm:
            hinges, breadth = np.zeros((0, len(beam.supports))), given.bearing_breadth_mm / 1e3
            adjustment = Adjustment(beam.supports, hinges, hinges[:, :2], breadth, -permanent.reactions()[1])
            if given.redistribute:
                self.redistribution = redistribute(
                    self.traffic, LineLimits(deck, permanent, adjustment), adjustment
                )
                adjustment = self.redistribution.adjustment
        self.limits = LineLimits(deck, permanent, adjustment, alone=True)
        self.stations = self.limits.stations()

    def permanent_reactions(self) -> Floats:
        """The greatest in each sense, by sign (upward, downward) and support."""
        found, adjustment = self.limits.permanent.reactions(), self.limits.adjustment
        return found + adjustment.added_reactions() if adjustment else found

    def reactions(self, levels: dict[str, tuple[str, ...]]) -> tuple[Reaction, ...]:
        """`levels` holds the classes of vehicle that each level includes."""
        permanent, peaks = self.permanent_reactions(), self.traffic.reactions()
        found = {
            level: peaks[[train.level in classes for train in self.traffic.trains]].max(axis=0).round(2)
            for level, classes in levels.items()
        }
        return tuple(
            Reaction(
                support=i + 1,
                position_m=x,
                permanent_kn=(round(-permanent[1, i], 2), round(permanent[0, i], 2)),
                traffic_kn={level: (0 - each[1, i], each[0, i]) for level, each in found.items()},
            )
            for i, x in enumerate(self.deck.given.supports())
        )
