"""A line beam made ready for traffic: its beam, its permanent effects and any change to them."""

import copy
from dataclasses import replace

import numpy as np

from engine.analysis.line_beam.adjustment import Adjustment
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.errors import InputError, Problem
from engine.loading import LoadingSet
from engine.loading.cases import included_levels
from engine.loading.traffic import LineTraffic, area_loads_of
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import ROUNDING, Limits, less
from engine.members.layout import end_supports, spanning
from engine.members.materials import resolve_materials
from engine.members.member import Member
from engine.members.prestress.scope import check_deck
from engine.results.parts import Reaction


def line_member(bridge: Bridge, deck: LineBeam, loading: LoadingSet) -> Member:
    check_deck(bridge)
    problems: list[Problem] = []
    try:
        layout = spanning(
            deck, bridge.sections, deck.regions, end_supports(deck), deck.detailing, deck.permanent_loads
        )
    except InputError as error:
        problems += error.problems
    try:
        materials = resolve_materials(
            bridge, [*dict.fromkeys(each.section for each in deck.regions)], dated=True
        )
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    return Member(bridge, layout, materials, loading, dict(enumerate(bridge.deterioration)))


class LineAnalysis:
    def __init__(self, member: Member) -> None:
        deck = member.layout.deck
        assert isinstance(deck, LineBeam)
        self.deck, self.member, self.beam, loading = deck, member, member.beam(), member.loading
        areas = area_loads_of(loading, deck.footway_width_m, deck.remaining_width_m)
        self.traffic = LineTraffic(self.beam, loading, member.bridge.traffic, deck.lane_share, areas)
        self.permanent = member.permanent(self.beam, loading)
        self.adjustment: Adjustment | None = None
        if deck.redistribute or deck.bearing_breadth_mm:
            hinges, breadth = np.zeros((0, len(self.beam.supports))), deck.bearing_breadth_mm / 1e3
            least = -self.permanent.reactions()[1]
            self.adjustment = Adjustment(self.beam.supports, hinges, hinges[:, :2], breadth, least)

    def adjusted(self, adjustment: Adjustment) -> "LineAnalysis":
        other = copy.copy(self)
        other.adjustment = adjustment
        return other

    def of_member(self, member: Member) -> "LineAnalysis":
        """For the same member with other corrosion, which changes no stiffness but may change the prestress."""
        other = copy.copy(self)
        other.member = member
        if self.permanent.locked:
            other.permanent = member.permanent(self.beam, member.loading)
        return other

    def permanent_effects(self, x: Floats) -> Floats:
        """The greatest, by sign, effect and position."""
        return self.permanent.worst(x) + (self.adjustment.added(x) if self.adjustment else 0)

    def reserves(self, limits: Limits, x: Floats, permanent: Floats) -> Limits:
        """What the `permanent` effects at some positions leave of the limits there."""
        first, second = less(limits.first, limits.second, permanent)
        # Only bending is relieved: the shear rules keep the greater moment.
        relief = (first.moment < 0) * self.adjustment.relief(x) if self.adjustment else 0
        return replace(limits, first=replace(first, reserve=first.reserve + relief + ROUNDING), second=second)

    def permanent_reactions(self) -> Floats:
        """The greatest in each sense, by sign (upward, downward) and support."""
        found, adjustment = self.permanent.reactions(), self.adjustment
        return found + adjustment.added_reactions() if adjustment else found

    def reactions(
        self,
    ) -> tuple[Reaction, ...]:
        permanent, peaks = self.permanent_reactions(), self.traffic.reactions()
        found = {
            level: peaks[[train.level in included_levels(level) for train in self.traffic.trains]]
            .max(axis=0)
            .round(2)
            for level in self.traffic.levels
        }
        return tuple(
            Reaction(
                support=i + 1,
                position_m=x,
                permanent_kn=(round(-permanent[1, i], 2), round(permanent[0, i], 2)),
                traffic_kn={level: (0 - each[1, i], each[0, i]) for level, each in found.items()},
            )
            for i, x in enumerate(self.deck.supports())
        )
