"""A slab as an elastic plate."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Self

import numpy as np

from engine.analysis.loaded_length import if_too_long, long_along
from engine.analysis.plate.analysis import PlateAnalysis
from engine.analysis.plate.described import slab_layout
from engine.analysis.plate.layout import Cell
from engine.analysis.plate.model import PlateModel
from engine.analysis.plate.reactions import PlateReactions
from engine.analysis.plate.sites import PlateSite
from engine.analysis.statics.plate import plate_statics
from engine.analysis.statics.sheet import Statics
from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.checks.check import Check
from engine.checks.finding import Finding
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, load_cases
from engine.loading.combinations import Loads
from engine.loading.footbridge import as_driven
from engine.mechanics.arrays import Floats
from engine.members.dead_weight import cover_weights, self_weights
from engine.members.prestress.state import Prestress
from engine.rating.plate.checks import plate_checks
from engine.rating.plate.figures import placement_figures
from engine.rating.plate.notices import plate_notices
from engine.rating.surfaces.deck import SurfaceDeck
from engine.rating.surfaces.findings import Placement
from engine.rating.surfaces.narrowing import Narrowing
from engine.record import Notices, Sheet
from engine.results.analysed import Analysed
from engine.results.parts import Reaction
from engine.results.pictures import Figure


class PlateDeck(SurfaceDeck):
    def __init__(
        self,
        bridge: Bridge,
        deck: Plate | Grillage,
        loading: LoadingSet,
        tick: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(bridge, loading, tick)
        self.given = as_driven(deck, bridge.traffic)
        self.layout = slab_layout(bridge, self.given, loading)
        self.model, self.members = PlateModel(self.layout, loading), self.layout.members
        self.cases, (left, _, right, _) = load_cases(loading, bridge.traffic), self.layout.outline.bounds
        self.long = (
            if_too_long(right - left, loading)
            if isinstance(deck, Plate)
            else long_along(self.members[0], loading)
        )
        #: The index of the one record whose reach is checked, if not all of the slab is.
        self._changed: int | None = None
        self._forget()

    @functools.cached_property
    def analysis(self) -> PlateAnalysis:
        return PlateAnalysis(self.model, self.bridge.traffic, self.tick)

    def checks(self) -> Iterator[tuple[PlateSite, Check]]:
        @functools.cache
        def now(cell: Cell) -> Cell:
            return self.layout.cells_at(np.array(cell.area.representative_point().coords[0]))[0]

        def cell_for(site: PlateSite) -> Cell | None:
            cell = site.cell if self.layout is self.model.layout else now(site.cell)
            if self._changed is None:
                return cell
            start, end = self.reach_of(self.records[self._changed])
            reached = start < cell.end and cell.start < end
            return (
                cell
                if reached and any(self._changed in each.member.defects for each in cell.layers)
                else None
            )

        pairs = plate_checks(self.analysis.sites, cell_for)
        return (e for e in pairs if e[1].effect != "moment" or e[0].place.kind not in self.replaced)

    @functools.cached_property
    def narrowing(self) -> Narrowing:
        return Narrowing(self.analysis, self.checks())

    @functools.cached_property
    def _for_levels(self) -> PlateAnalysis:
        return self.analysis.of_levels()

    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> Self:
        """The influence surfaces and the traffic do not change, so only resistances are found again."""
        other = self._copy()
        other.layout = slab_layout(
            self.bridge.model_copy(update={"deterioration": records}), self.given, self.loading
        )
        other.records, other.members, other._changed = records, other.layout.members, changed
        other.analysis = self.analysis if self.long else self._for_levels
        other.cases = other.analysis.cases
        other._forget()
        return other

    def record_title(self, index: int) -> str:
        deck, numbers = self.given, sorted(set(self.records[index].members))
        names = ", ".join(map(deck.zone_name if isinstance(deck, Plate) else deck.member_name, numbers))
        return f"{super().record_title(index)}, {names.lower() or 'across the whole width'}"

    def analysed(self, x: float, y: float | None, member: str | None) -> Analysed:
        if member:
            raise InputError("a plate has no members, so its place is X,Y")
        return self.model.analysed(x, y)

    @functools.cached_property
    def _reactions(self) -> PlateReactions:
        return PlateReactions(self.analysis)

    def lifts(self, case: LoadCase, multiple: float = 1) -> tuple[str, ...]:
        return self._reactions.lifted(case, multiple)

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        assert isinstance(source, DeckReaction)
        return self._reactions.loads(source, case)

    def reactions(self) -> Sequence[Reaction]:
        return [*PlateReactions(self._for_levels).known()]

    def notices(self, deciding: Finding) -> Notices:
        return plate_notices(self.bridge, self.analysis, self.placement(deciding))

    def weigh(self, sheet: Sheet) -> None:
        cells = (cell for _, cell in self.layout.of_one_depth)
        names = dict.fromkeys(each.layers[0].member.builder(each.within(each.start)).name for each in cells)
        self_weights(sheet, self.bridge, self.loading, names, slab=True)
        cover_weights(sheet, self.bridge, self.loading)

    def statics(self, notices: Notices) -> Statics:
        finer = (each.text for each in notices.assumptions if each.key == "plate-convergence")
        return plate_statics(self.model, next(finer, "No elastic check decides, so no finer mesh was tried."))

    def prestressed(self) -> dict[Prestress, str]:
        return {}

    def member_order(self) -> Sequence[str]:
        return [*dict.fromkeys(each.place.member for each in self.analysis.sites.every)]

    @functools.cached_property
    def _by_site(self) -> Floats:
        return self.narrowing.by_segment(len(self.analysis.sites.every))

    def figures(self, placement: Placement) -> Sequence[Figure]:
        factors = self._by_site[self.cases.index(placement.case)].clip(
            self.findings(placement.case)[0].factor
        )
        return placement_figures(self.analysis, placement, factors)
