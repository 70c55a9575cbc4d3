"""A line beam made ready for traffic: its beam, its permanent effects and any change to them."""

import copy
from dataclasses import replace

import numpy as np

from engine.analysis.line_beam.adjustment import Adjustment
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam, section_names
from engine.errors import InputError, Problem
from engine.loading import LoadingSet
from engine.loading.cases import included_levels
from engine.loading.soil import Covering
from engine.loading.traffic import LineTraffic, area_loads_of
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import ROUNDING, Limits, less
from engine.members.layout import CoverLoad, end_supports, spanning
from engine.members.materials import resolve_materials
from engine.members.member import Member
from engine.members.prestress.scope import check_deck
from engine.members.stations import BESIDE
from engine.results.analysed import Analysed, LoadEffects, by_name
from engine.results.parts import Reaction


def _cover_loads(bridge: Bridge, deck: LineBeam, loading: LoadingSet) -> list[CoverLoad]:
    """Over the width that it carries."""
    if not deck.cover:
        return []
    cover = Covering(deck.cover, deck.spans_m, loading)
    if cover.deep and bridge.traffic.model_2:
        raise InputError(
            f"model 2 is not for a deck under {cover.depth:g} m of cover", ("traffic", "model_2")
        )
    breadth = deck.carried_width(bridge.sections)
    return [
        CoverLoad.model_construct(type=e.kind, name=e.title, load_kn_m=e.weight * breadth, drag=cover.drag)
        for e in cover.layers
    ]


def line_member(bridge: Bridge, deck: LineBeam, loading: LoadingSet) -> Member:
    check_deck(bridge)
    problems: list[Problem] = []
    try:
        loads = *deck.permanent_loads, *_cover_loads(bridge, deck, loading)
        layout = spanning(deck, bridge.sections, deck.regions, end_supports(deck), deck.detailing, loads)
        layout = replace(layout, movements=deck.movements)
    except InputError as error:
        problems += error.problems
    try:
        materials = resolve_materials(bridge, section_names(deck.regions), dated=True)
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
        cover = Covering(deck.cover, deck.spans_m, loading) if deck.cover else None
        self.traffic = LineTraffic(self.beam, loading, member.bridge.traffic, deck.lane_share, areas, cover)
        self.permanent = member.permanent(self.beam, loading)
        self.adjustment: Adjustment | None = None
        if deck.redistribute or deck.bearing_breadth_mm:
            hinges, breadth = np.zeros((0, len(self.beam.supports))), deck.bearing_breadth_mm / 1e3
            least = -self.permanent.reactions()[1, : len(self.beam.supports)]
            self.adjustment = Adjustment(
                self.beam.supports, hinges, hinges[:, :2], breadth, least, member.taper
            )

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
        """The greatest in each sense, by sign (upward, downward) and bearing."""
        found = self.permanent.reactions()
        found[:, : len(self.beam.supports)] += self.adjustment.added_reactions() if self.adjustment else 0
        return found

    def analysed(self, x: float) -> Analysed:
        """Over a support, the shear is that to its right; at the last, to its left."""
        member = self.member
        if not 0 <= x <= member.length:
            raise InputError(f"{x:g} is off the deck; expected a position from 0 to {member.length:g}")
        at = x - BESIDE / 100 if x in (member.length, self.deck.supports()[-1]) else x + BESIDE / 100
        effects = (
            LoadEffects(moment_knm=moment, shear_kn=shear, reaction_kn=weight)
            for moment, shear, weight in self.permanent.each_load(at).tolist()
        )
        names = [
            each.type if isinstance(each, CoverLoad) else each.name or each.type
            for each in member.layout.permanent_loads
        ]
        return Analysed(
            member=member.span_at(at).name, position_m=x, loads=by_name(zip(names, effects, strict=True))
        )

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
        count = len(self.beam.supports)
        return tuple(
            Reaction(
                support=i + 1 - count * (i >= count),
                hinge=i >= count,
                position_m=x,
                permanent_kn=(round(-permanent[1, i], 2), round(permanent[0, i], 2)),
                traffic_kn={level: (0 - each[1, i], each[0, i]) for level, each in found.items()},
            )
            for i, x in enumerate(self.beam.bearings.tolist())
        )
