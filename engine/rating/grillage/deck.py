"""A whole deck on its grillage."""

from __future__ import annotations

import copy
import functools
from collections import defaultdict, deque
from collections.abc import Callable, Sequence

import numpy as np

from engine.analysis.grillage.analysed import analysed
from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.bearing_loads import GrillageReactions
from engine.analysis.grillage.longitudinal import kind_along
from engine.analysis.grillage.members import Members
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.pictures import plan
from engine.analysis.grillage.reactions import reactions
from engine.analysis.grillage.restraints import Restraints
from engine.analysis.grillage.transverse import Transverse
from engine.analysis.grillage.uplift import lifted
from engine.analysis.grillage.weights import Weights, weigh_parts
from engine.analysis.loaded_length import long_along
from engine.analysis.statics.grillage import grillage_statics
from engine.analysis.statics.sheet import Statics
from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration, TendonDefect
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.grillage import Grillage
from engine.bridge.joints import sections_used
from engine.checks.finding import Finding
from engine.checks.prestress.stresses import Moments, in_service, traffic_share, with_factors
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, load_cases, rated_levels
from engine.loading.combinations import Loads
from engine.loading.deck.road import covering
from engine.loading.footbridge import as_driven
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import M, rounded_down
from engine.members.dead_weight import concrete_weight, cover_weights, section_area
from engine.members.prestress.state import Prestress
from engine.place import MemberKind
from engine.rating.deck import Deck, Drawn
from engine.rating.grillage.checks import GrillageChecks
from engine.rating.grillage.diagrams import Diagrams
from engine.rating.grillage.narrowing import GrillageNarrowing
from engine.rating.grillage.notices import grillage_notices
from engine.rating.grillage.redistribution import redistribute
from engine.rating.surfaces.deck import SurfaceDeck
from engine.record import Calculation, Notices, Sheet
from engine.results.analysed import Analysed
from engine.results.parts import Reaction
from engine.results.pictures import Plan

_STIFFNESS = "grillage"


class GrillageDeck(SurfaceDeck):
    def __init__(
        self, bridge: Bridge, deck: Grillage, loading: LoadingSet, tick: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__(bridge, loading, tick)
        deck = as_driven(deck, bridge.traffic)
        covering(deck, loading, bridge.traffic)
        self.given, self.mesh = deck, Mesh(Members(bridge, deck, loading), loading)
        self.cases, self.members = load_cases(loading, bridge.traffic), self.mesh.members.distinct
        self.long = long_along(self.mesh.members.longitudinal[0], loading)
        #: The length of deck that is checked, and the record whose members alone are.
        self._within: tuple[float, float, int | None] = 0, deck.length(), None
        self._forget()

    def _forget(self) -> None:
        super()._forget()
        self._diagrams: dict[int, Diagrams] = {}

    @functools.cached_property
    def transverse(self) -> Transverse:
        return Transverse(self.mesh, self.loading)

    @functools.cached_property
    def checks(self) -> GrillageChecks:
        return GrillageChecks(self.mesh, self.transverse)

    @functools.cached_property
    def analysis(self) -> GrillageAnalysis:
        analysis = GrillageAnalysis(self.mesh, self.loading, self.bridge.traffic, self.tick)
        if self.given.redistribute:
            analysis.hinges, self.redistribution = redistribute(analysis, self.checks)
        return analysis

    def reuse(self, earlier: deque[Deck]) -> None:
        # Redistribution depends on the strengths.
        if self.given.redistribute:
            return
        for other in earlier:
            if isinstance(other, GrillageDeck) and other.analysis.is_like(self.analysis):
                self.analysis, other.analysis.tick = other.analysis, self.tick
                earlier.remove(other)
                break
        earlier.append(self)

    @functools.cached_property
    def narrowing(self) -> GrillageNarrowing:
        pairs = self.checks.between(*self._within)
        kept = (e for e in pairs if e[1].effect != "moment" or e[0].place.kind not in self.replaced)
        return GrillageNarrowing(self.analysis, self.checks, kept)

    @functools.cached_property
    def _for_levels(self) -> GrillageAnalysis:
        return self.analysis.of_levels()

    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> GrillageDeck:
        """The influence surfaces and the traffic do not change, so only resistances are found again."""
        other, mesh = self._copy(), copy.copy(self.mesh)
        bridge = self.bridge.model_copy(update={"deterioration": records})
        mesh.members = Members(bridge, self.given, self.loading, self.mesh.members)
        other.records, other.members = records, mesh.members.distinct
        other._for_levels = self._for_levels.with_tendons_of(mesh)
        other.analysis = self.analysis.with_tendons_of(mesh) if self.long else other._for_levels
        other.cases = other.analysis.cases
        # A tendon's loss changes the secondary effects in every member.
        if (
            changed is not None
            and self.analysis.restraints.prestress
            and isinstance(records[changed], TendonDefect)
        ):
            changed = None
        other.checks = GrillageChecks(mesh, self.transverse)
        other._within = self._within if changed is None else (*self.reach_of(records[changed]), changed)
        other._forget()
        return other

    def record_title(self, index: int) -> str:
        names = ", ".join(
            self.given.member_name(each).lower() for each in sorted(set(self.records[index].members))
        )
        return f"{super().record_title(index)}, {names or 'across the whole width'}"

    def analysed(self, x: float, y: float | None, member: str | None) -> Analysed:
        return analysed(self.mesh, Weights(self.mesh, self.loading), x, y, member)

    def lifts(self, case: LoadCase, multiple: float = 1) -> tuple[str, ...]:
        return lifted(self.analysis, case, multiple)

    @functools.cached_property
    def _reactions(self) -> GrillageReactions:
        return GrillageReactions(self.analysis)

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        assert isinstance(source, DeckReaction)
        return self._reactions.loads(source, case)

    def reactions(self) -> Sequence[Reaction]:
        return reactions(self._for_levels)

    def notices(self, deciding: Finding) -> Notices:
        return grillage_notices(self.mesh, self.transverse, self.analysis.road, self.placement(deciding))

    def statics(self, notices: Notices) -> Statics:
        return grillage_statics(self.analysis)

    def prestressed(self) -> dict[Prestress, str]:
        noun = kind_along(self.mesh).name.lower()
        names: dict[Prestress, list[str]] = defaultdict(list)
        for number, member in enumerate(self.mesh.members.longitudinal, 1):
            if member.prestress:
                names[member.prestress].append(self.given.member_name(number).lower())
        return {
            each: f"every {noun}" if len(v) == self.given.members else ", ".join(v)
            for each, v in names.items()
        }

    def in_service(self) -> Sequence[Moments]:
        analysis, loading, found = self._for_levels, in_service(self.loading), []
        structure = with_factors(loading, surfacing=0, superimposed=0, fill=0, relieving=0)
        weights, factors = [Weights(self.mesh, each) for each in (loading, structure)], loading.factors
        restraints = Restraints(self.mesh, weights[0])
        for line in self.checks.lines[: self.given.members]:
            if (prestress := line.member.prestress) is None:
                continue
            stations = self.checks.stations(line)
            x = np.array([each.x for each in stations])
            effects = [[site.effects[M], site.effects[M].times(-1)] for site in map(line.site, stations)]
            surfaces = [analysis.surfaces(each) for each in effects]
            permanent, shared = (
                np.array([each.worst(surface) for surface in surfaces]).T for each in weights
            )
            gamma = factors.concrete.value * factors.gamma_f3.value
            permanent += restraints.worst([each for pair in effects for each in pair]).reshape(-1, 2).T
            if not prestress.beam.determinate:
                count = [self.mesh.sections_in(line.line, each) for each in x.tolist()]
                early = gamma * weights[0].as_built(line.line, x) / count
            else:
                # A beam carried its own weight before the deck could share it out.
                early = np.maximum(gamma * prestress.early_moments(x), shared[0])
                permanent[0] += (
                    early - shared[0] if prestress.staged or kind_along(self.mesh) is MemberKind.BEAM else 0
                )
            peaks = analysis.of([each for pair in effects for each in pair])[1][..., -1].reshape(
                -1, len(x), 2
            )
            moving = {
                level: traffic_share(self.loading) * peaks[i].T
                for i, level in enumerate(rated_levels(self.bridge.traffic))
            }
            found.append(Moments(line.name, prestress, x, early, permanent, moving))
        return found

    def weigh(self, sheet: Sheet) -> None:
        weight = concrete_weight(sheet, self.bridge, self.loading)
        for name in sections_used(self.given):
            section_area(sheet, self.bridge, name)
        weigh_parts(sheet, self.mesh, weight)
        cover_weights(sheet, self.bridge, self.loading)

    def calculations(self) -> dict[str, Calculation]:
        return {_STIFFNESS: self.mesh.working()} | super().calculations()

    @functools.cached_property
    def _plan(self) -> Plan:
        return plan(self.mesh, self.transverse, _STIFFNESS)

    def plan(self) -> Plan:
        return self._plan

    def member_order(self) -> Sequence[str]:
        supports = (site.place.member for site, _ in self.checks.overturning())
        return [*dict.fromkeys(each.member for each in self._plan.segments), *supports]

    @functools.cached_property
    def _by_segment(self) -> Floats:
        return self.narrowing.by_segment(len(self._plan.segments))

    def plan_factors(self, case: LoadCase) -> tuple[float, ...]:
        """No piece of the plan is shown as worse than the check that governs."""
        factors = self._by_segment[self.cases.index(case)].clip(self.findings(case)[0].factor)
        for (own, _), each in self._placements.items():
            if own == case:
                pieces = list(each.loaded.row.site.segments)
                factors[pieces] = factors[pieces].clip(max=each.factor)
        return tuple(map(rounded_down, factors.tolist()))

    def drawn(self, case: LoadCase) -> Drawn:
        placements = (self.placement(each) for each in self.findings(case, by_member=True))
        worst = next(each for each in placements if each and each.loaded.row.site.line is not None)
        line = worst.loaded.row.site.line or 0
        if line not in self._diagrams:
            self._diagrams[line] = Diagrams(self.narrowing, self.checks.lines[line])
        found = worst.finding
        return Drawn(self._diagrams[line].of(self.analysis.cases.index(case)), found.place.member, found)
