"""A deck as one continuous beam."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from engine.analysis.line_beam.accompanying import OtherTraffic
from engine.analysis.line_beam.analysis import LineAnalysis, line_member
from engine.analysis.line_beam.crowd import model_1
from engine.analysis.line_beam.lane_load import LaneLoad
from engine.analysis.line_beam.moving import MovingLoad
from engine.analysis.line_beam.reactions import LineReactions
from engine.analysis.line_beam.special import Special
from engine.analysis.line_beam.uplift import Uplift, lifted_by_level
from engine.analysis.loaded_length import long_along
from engine.analysis.statics.line_beam import line_statics
from engine.analysis.statics.sheet import Statics
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam, section_names
from engine.bridge.deterioration import Deterioration, TendonCorrosion
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.checks.finding import Finding
from engine.checks.member import MemberChecks
from engine.checks.prestress.lost_tendons import TrafficFreeCheck
from engine.checks.prestress.stresses import Moments, in_service, traffic_share
from engine.checks.prestress.without_traffic import TrafficFreeChecks
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, included_levels, level_case, load_cases, rated_levels
from engine.loading.combinations import Loads
from engine.mechanics.limits import NEVER, Limits
from engine.members.dead_weight import cover_weights, self_weights
from engine.members.prestress.state import Prestress
from engine.rating.deck import Deck, Drawn, Replaced
from engine.rating.line_beam.diagrams import Diagrams
from engine.rating.line_beam.findings import finding
from engine.rating.line_beam.narrowing import Critical, Narrowing, Reserves, group_of, level_factors
from engine.rating.line_beam.notices import line_notices
from engine.rating.line_beam.redistribution import redistribute
from engine.rating.search import Candidate
from engine.record import Notices, Sheet
from engine.results.analysed import Analysed
from engine.results.parts import Reaction
from engine.results.pictures import Diagram

#: A section is sought this far above a ceiling, since its factor may fall as the search closes in on it.
_HEADROOM = 1.1


class LineBeamDeck(Deck):
    def __init__(
        self, bridge: Bridge, deck: LineBeam, loading: LoadingSet, tick: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__(bridge, loading, tick)
        self.given, self.cases = deck, load_cases(loading, bridge.traffic)
        member = line_member(bridge, deck, loading)
        self._check(LineAnalysis(member))
        #: A deck that differs only in the corrosion of a tendon.
        self._before: LineBeamDeck | None = None
        self.long, self._window = long_along(member, loading), (0.0, member.length)

    def _check(self, elastic: LineAnalysis) -> None:
        self.elastic, self.member, self.members = elastic, elastic.member, [elastic.member]
        self.checks = MemberChecks(elastic.member, elastic.permanent)
        self._candidates: dict[LoadCase, list[Candidate]] = {}

    @functools.cached_property
    def line(self) -> LineAnalysis:
        if not self.given.redistribute:
            return self.elastic
        line, self.redistribution = redistribute(self.elastic, self.checks)
        return line

    @functools.cached_property
    def reserves(self) -> Reserves:
        stations = self.checks.stations(self.line.adjustment.edges() if self.line.adjustment else ())
        stations, before = stations.around(*self._window), self._before
        if (
            not (before and before.member.prestress and self.member.prestress)
            or self.checks_without_traffic()
        ):
            return Reserves.at(self.line, self.checks, stations)
        # Lost wires change the secondary moments everywhere, but the limits only where they are lost.
        known, x = before.reserves, stations.x
        nearest = known.stations.x.searchsorted(x).clip(max=len(known.stations) - 1)
        changed = known.stations.x[nearest] != x
        for each in itertools.chain(
            *before.member.prestress.lost.values(), *self.member.prestress.lost.values()
        ):
            changed |= (each.start <= x) & (x <= each.end)
        limits = known.limits
        if changed.any():
            limits = Limits.joined([limits, self.checks.limits(stations[changed])], axis=1)
            nearest[changed] = len(known.stations) + np.arange(changed.sum())
        return Reserves.at(self.line, self.checks, stations, limits[:, nearest])

    @functools.cached_property
    def other_traffic(self) -> OtherTraffic:
        return OtherTraffic(self.line.traffic, self.given, self.reserves.stations)

    def _narrow(self, load: MovingLoad, *, by_member: bool) -> None:
        narrowing = Narrowing(self.line, self.checks, load, by_member=by_member, bending=not self.replaced)
        for case, found in narrowing.run(self.reserves, self.tick).items():
            self._candidates[case] = [self._candidate(load, each) for each in found]

    def _candidate(self, load: MovingLoad, critical: Critical) -> Candidate:
        solve = functools.cache(functools.partial(finding, self.line, self.checks, load, critical))
        return Candidate(
            critical.factor, solve, (critical.station.span[0], group_of(self.checks.modes[critical.pair]))
        )

    def candidates(self, case: LoadCase, *, by_member: bool) -> list[Candidate]:
        """Every member is narrowed at once, so that what governs is the same with the tables or without."""
        if case not in self._candidates:
            if case.kind == "special":
                own = [each for each in self.cases if each.vehicle is case.vehicle]
                self._narrow(Special(self.other_traffic, own), by_member=False)
            else:
                traffic = self.line.traffic
                self._narrow(
                    model_1(traffic, traffic.levels) if case.kind == "level" else LaneLoad(traffic),
                    by_member=True,
                )
        cases = map(level_case, included_levels(case.name)) if case.kind == "level" else [case]
        return [each for own in cases for each in self._candidates[own]]

    def without_bending(self, kinds: Replaced) -> LineBeamDeck:
        other = self._copy()
        other.replaced, other._candidates = kinds, {}
        return other

    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> LineBeamDeck:
        other = self._copy()
        other.line, other.records = (
            self.line.of_member(self.member.with_defects(dict(enumerate(records)))),
            records,
        )
        other._check(other.line)
        other._window = self._window if changed is None else self.reach_of(records[changed])
        differing = (new for old, new in itertools.zip_longest(self.records, records) if new is not old)
        other._before = self if all(isinstance(each, TendonCorrosion) for each in differing) else None
        vars(other).pop("reserves", None)
        return other

    def factors(self, ceiling: Mapping[str, float]) -> dict[str, float]:
        below = [min(each * _HEADROOM, NEVER) for each in ceiling.values()]
        narrowing = Narrowing(self.line, self.checks, model_1(self.line.traffic, [*ceiling]), below=below)
        return level_factors(narrowing.run(self.reserves))

    @functools.cached_property
    def _uplift(self) -> Uplift:
        return Uplift.of(self.line)

    def analysed(self, x: float, y: float | None, member: str | None) -> Analysed:
        if y is not None or member:
            raise InputError("a line beam is one member, so its place is one distance from the left end")
        return self.elastic.analysed(x)

    def lifts(self, case: LoadCase, multiple: float = 1) -> tuple[str, ...]:
        if case.vehicle is None:
            return lifted_by_level(self.line, case.name, self.reserves.stations, multiple)
        share = self.other_traffic.shares.vehicle
        return self._uplift.lifted(self.line.beam, case.vehicle, share, (case.speed, case.accompanied))

    @functools.cached_property
    def _reactions(self) -> LineReactions:
        return LineReactions(self.line)

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        assert isinstance(source, DeckReaction)
        return self._reactions.loads(source, case)

    def reactions(self) -> Sequence[Reaction]:
        return self._reactions.known

    def notices(self, deciding: Finding) -> Notices:
        special, shed = (
            any(each.vehicle for each in self.cases),
            bool(self.redistribution and self.redistribution.taken),
        )
        return line_notices(self.member, self.given, special=special, redistributed=shed)

    def weigh(self, sheet: Sheet) -> None:
        bridge, regions = self.bridge, self.given.regions
        self_weights(sheet, bridge, self.loading, section_names(regions), slab=False)
        cover_weights(sheet, bridge, self.loading, self.given.carried_width(bridge.sections))

    def statics(self, notices: Notices) -> Statics:
        return line_statics(self.elastic.permanent)

    def prestressed(self) -> dict[Prestress, str]:
        return {self.member.prestress: ""} if self.member.prestress else {}

    def in_service(self) -> Sequence[Moments]:
        prestress, traffic, loading = self.member.prestress, self.line.traffic, in_service(self.loading)
        assert prestress
        # With each interval halved, a smooth peak is missed by about 0.1% of the whole moment.
        stations = self.reserves.stations.closer(2)
        trains = {
            level: [each.level in included_levels(level) for each in traffic.trains]
            for level in rated_levels(self.bridge.traffic)
        }
        wanted = np.any([*trains.values()], axis=0)[:, None].repeat(len(stations), axis=1)
        peaks, share = traffic.peaks(stations.traffic_x, wanted), traffic_share(self.loading)
        moving = {level: share * peaks[own].max(axis=(0, 1))[:, 0] for level, own in trains.items()}
        early = (
            loading.factors.concrete.value
            * loading.factors.gamma_f3.value
            * prestress.early_moments(stations.x)
        )
        permanent = self.member.permanent(traffic.beam, loading).worst(stations.x)[:, 0]
        return [Moments("", prestress, stations.x, early, permanent, moving)]

    def checks_without_traffic(self) -> Sequence[TrafficFreeCheck]:
        owners = (each for each in self.checks.each if isinstance(each, TrafficFreeChecks))
        return [check for owner in owners for found in owner.checks.values() for check in found]

    @functools.cached_property
    def _diagrams(self) -> dict[str, Diagram]:
        traffic = self.line.traffic
        trains = [
            np.flatnonzero([e.level in included_levels(level) for e in traffic.trains])
            for level in traffic.levels
        ]
        return dict(zip(traffic.levels, Diagrams(self.line, self.reserves).of(trains), strict=True))

    def drawn(self, case: LoadCase) -> Drawn:
        return Drawn(self._diagrams[case.name])
