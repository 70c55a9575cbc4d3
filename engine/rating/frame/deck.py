"""A box, a portal or an arch, with the checks on each of its members."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence

import numpy as np

from engine.analysis.frame.analysis import FrameAnalysis, Station
from engine.analysis.frame.geometry import Geometry
from engine.analysis.frame.members import frame_members
from engine.analysis.statics.frame import frame_statics
from engine.analysis.statics.sheet import Statics
from engine.bridge import Bridge
from engine.bridge.deck import section_names
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.frame import Frame
from engine.checks.finding import Finding, not_assessed
from engine.checks.member import MemberChecks
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, load_cases
from engine.loading.combinations import Loads, Unchecked
from engine.loading.footbridge import as_driven
from engine.loading.soil import surcharge
from engine.loading.strip.across import Across
from engine.loading.strip.along import Strip
from engine.members.dead_weight import cover_weights, earth_pressures, self_weights
from engine.members.member import Member
from engine.members.prestress.state import Prestress
from engine.rating.deck import Deck
from engine.rating.frame.findings import finding
from engine.rating.frame.limits import FrameLimits, clear_of_joints, directions, stations_of
from engine.rating.frame.narrowing import Narrowing
from engine.rating.frame.notices import frame_notices, frame_working
from engine.rating.frame.traffic import FrameTraffic
from engine.rating.search import Candidate
from engine.record import Calculation, Notices, Sheet
from engine.results.analysed import Analysed


class FrameDeck(Deck):
    def __init__(
        self, bridge: Bridge, deck: Frame, loading: LoadingSet, tick: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__(bridge, loading, tick)
        deck = as_driven(deck, bridge.traffic)
        self.given, self.geometry, self.cases = (
            deck,
            Geometry(bridge, deck),
            load_cases(loading, bridge.traffic),
        )
        members = frame_members(bridge, self.geometry, loading)
        along = [
            stations_of(MemberChecks(each), at_centres=deck.moments_at_centres, upright=placed.upright)
            for each, placed in zip(members, self.geometry.members, strict=True)
        ]
        self.analysis = FrameAnalysis(self.geometry, members, loading, along)
        standing = self.analysis.standing
        across = Across(deck, self.geometry.strip, loading, standing.cover)
        self.strip = Strip(across, bridge.traffic, standing.edges, self.geometry.below_the_crown)
        for vehicle in (each.vehicle for each in self.cases if each.vehicle):
            across.share(vehicle, standing.cover.depth)
        self._check(members, lambda station: True)

    def _check(self, members: Sequence[Member], wanted: Callable[[Station], bool]) -> None:
        self._wanted = wanted
        self.members, self._found = members, dict[tuple[LoadCase, bool], list[Candidate]]()
        vars(self).pop("_narrowing", None)

    @functools.cached_property
    def _depths(self) -> np.typing.NDArray[np.float64]:
        members = ((self.members[each.member], each.x) for each in self.analysis.stations)
        return np.array([each.builder(clear_of_joints(each, x)).profile.depth / 1e3 for each, x in members])

    @functools.cached_property
    def _traffic(self) -> FrameTraffic:
        return FrameTraffic(self.strip, self.analysis.influences(), directions(self._depths))

    @functools.cached_property
    def _narrowing(self) -> Narrowing:
        limits = FrameLimits(self.members, self.analysis.stations, self._depths, self._wanted)
        return Narrowing(limits, self.analysis.soils, self._traffic)

    def _candidates(self, case: LoadCase, by_member: bool) -> list[Candidate]:
        given, narrowing = self.given, self._narrowing
        try:
            known = self.bridge.traffic.hb_units, given.special_surcharge_kn_m2
            pressure = surcharge(self.loading, case, *known) if given.backfill else 0
        except Unchecked as reason:
            return [Candidate(0, functools.partial(not_assessed, str(reason)))]
        found = []
        for each in narrowing.run(case, pressure, by_member=by_member, tick=self.tick):
            member = self.members[self.analysis.stations[narrowing.limits.station[each.pair]].member]
            solve = functools.partial(finding, self.analysis, member, narrowing, case, pressure, each)
            group = narrowing.limits.groups[narrowing.limits.group[each.pair]]
            found.append(Candidate(0.99 * each.worst.factor, functools.cache(solve), group))
        return found

    def candidates(self, case: LoadCase, *, by_member: bool) -> list[Candidate]:
        if (case, by_member) not in self._found:
            self._found[case, by_member] = self._candidates(case, by_member)
        return self._found[case, by_member]

    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> FrameDeck:
        """Corrosion changes no stiffness, so the analysis stands."""
        other, bridge = self._copy(), self.bridge.model_copy(update={"deterioration": records})
        other.records, other._traffic = records, self._traffic
        members = frame_members(bridge, self.geometry, self.loading)
        reach = [
            changed is not None and changed in each.defects and self.reach_of(each.defects[changed])
            for each in members
        ]
        other._check(
            members, lambda e: changed is None or bool((own := reach[e.member]) and own[0] <= e.x <= own[1])
        )
        return other

    def record_title(self, index: int) -> str:
        pairs = zip(self.geometry.members, self.members, strict=True)
        names = ", ".join(placed.name.lower() for placed, each in pairs if index in each.defects)
        return f"{super().record_title(index)}, in the {names}"

    def analysed(self, x: float, y: float | None, member: str | None) -> Analysed:
        return self.analysis.analysed(x, y, member)

    def lifts(self, case: LoadCase, multiple: float = 1) -> tuple[str, ...]:
        return ()

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        raise Unchecked("a frame gives no loads to elements")

    def notices(self, deciding: Finding) -> Notices:
        return frame_notices(self.members, self.analysis, self.strip)

    def weigh(self, sheet: Sheet) -> None:
        names = section_names(each for member in self.geometry.members for each in member.regions)
        self_weights(sheet, self.bridge, self.loading, names, slab=False)
        cover_weights(sheet, self.bridge, self.loading, self.geometry.strip)
        if (frame := self.geometry.deck).backfill:
            crown = self.geometry.crown
            depths = {"the top of the centre line": crown - frame.height_m, "the foot": crown}
            earth_pressures(sheet, self.analysis.standing.cover, depths)

    def calculations(self) -> dict[str, Calculation]:
        return super().calculations() | frame_working(
            self.analysis, self.strip, [*dict.fromkeys(e.vehicle for e in self.cases if e.vehicle)]
        )

    def statics(self, notices: Notices) -> Statics:
        return frame_statics(self.analysis)

    def prestressed(self) -> dict[Prestress, str]:
        return {}
