"""A plate whose bending is rated by a lower bound on its collapse load. Its other checks stay elastic."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.analysis.plate.layout import Cell
from engine.analysis.plate.sites import MomentSite, PlateSite
from engine.analysis.plate.yielding import Yielding, weakest
from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.checks.check import Check
from engine.checks.finding import Finding
from engine.checks.rotation import RotationCheck, rotation_checks
from engine.errors import SolverError
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, included_levels, level_case
from engine.mechanics.limits import LARGEST_FACTOR, rounded_down
from engine.members.sections import FACES
from engine.rating.plastic.collapse import Collapsed
from engine.rating.plastic.notices import plastic_notices
from engine.rating.plastic.search import Search
from engine.rating.plate.deck import PlateDeck
from engine.rating.search import Candidate
from engine.rating.surfaces.findings import Placement
from engine.rating.surfaces.narrowing import Narrowing
from engine.record import Notices
from engine.results.pictures import Figure
from engine.results.plastic import PlasticCase, PlasticResult

Pairs = Iterator[tuple[PlateSite, Check]]


class _Some(PlateDeck):
    """Another deck's analysis, with only some checks."""

    def __init__(self, whole: PlateDeck, pairs: Pairs) -> None:
        vars(self).update(vars(whole._copy()), analysis=whole.analysis)
        self._forget()
        self.narrowing = Narrowing(self.analysis, pairs)


class _Plastic(NamedTuple):
    #: None if a solution failed.
    collapse: Collapsed | None
    #: None if the slab has no steel that can yield.
    rotation: Finding | None

    @property
    def finding(self) -> Finding | None:
        if not (self.collapse and self.rotation):
            return None
        return min(self.collapse.finding, self.rotation, key=lambda each: each.factor)


class PlasticDeck(PlateDeck):
    def __init__(
        self,
        bridge: Bridge,
        deck: Plate | Grillage,
        loading: LoadingSet,
        tick: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(bridge, deck, loading, tick)
        # Corroded bars are left out whatever their loss, so copies with other losses have much in common.
        self._known: dict[tuple[Hashable, LoadCase], _Plastic] = {}

    def _forget(self) -> None:
        super()._forget()
        self.yielding = Yielding(self.layout)
        for name in ("elastic", "_rotation", "_search"):
            vars(self).pop(name, None)

    def _plastic(self, case: LoadCase) -> _Plastic:
        if (key := (self.yielding.likeness, case)) not in self._known:
            self._known[key] = self._found(case)
        return self._known[key]

    @functools.cached_property
    def narrowing(self) -> Narrowing:
        return Narrowing(self.analysis, (each for each in self.checks() if each[1].effect != "moment"))

    @functools.cached_property
    def elastic(self) -> PlateDeck:
        return _Some(self, (each for each in self.checks() if each[1].effect == "moment"))

    @functools.cached_property
    def _rotation(self) -> PlateDeck:
        layout = self.yielding.layout

        @functools.cache
        def checks(cell: Cell) -> list[RotationCheck]:
            angles = [each.angle for each in cell.layers]
            return rotation_checks({face: weakest(cell, face) for face in FACES}, angles, max(layout.spans))

        sites = (each for each in self.analysis.sites.every if isinstance(each, MomentSite))
        return _Some(
            self,
            (
                (site, e)
                for site in sites
                for cell in layout.cells_at(site.window.centre)
                for e in checks(cell)
            ),
        )

    @functools.cached_property
    def _search(self) -> Search:
        return Search(self.analysis, self.yielding)

    def _found(self, case: LoadCase) -> _Plastic:
        start = self.elastic.placement(self.elastic.findings(case)[0])
        assert start
        if not any(each.moments().any() for each in self.yielding.strengths):
            return _Plastic(None, None)
        rotation = self._rotation.findings(case)[0]
        try:
            return _Plastic(Collapsed(self._search, case, self._search.worst(case, start.applied)), rotation)
        except SolverError:
            return _Plastic(None, rotation)

    def _own_bending(self, case: LoadCase) -> Finding:
        """The elastic moments are in equilibrium too, so their factor stands where it is the greater."""
        elastic, plastic = self.elastic.findings(case)[0], self._plastic(case).finding
        if not plastic or plastic.factor <= elastic.factor:
            return elastic
        title = f"{plastic.words.title}, where elastic bending gives {rounded_down(elastic.factor):.3f}"
        return replace(plastic, words=replace(plastic.words, title=title))

    def _bending(self, case: LoadCase) -> Finding:
        """A level includes the lighter ones, whose search may have found worse traffic."""
        found = self._own_bending(case)
        for lighter in map(level_case, included_levels(case.name) if case.kind == "level" else ()):
            if lighter in self.cases and self.elastic.findings(lighter)[0].factor < found.factor:
                found = min(found, self._own_bending(lighter), key=lambda each: each.factor)
        return found

    def candidates(self, case: LoadCase, *, by_member: bool) -> Iterator[Candidate]:
        yield from super().candidates(case, by_member=by_member)
        if not (elastic := self.elastic.findings(case)[0]).not_assessed:
            yield Candidate(elastic.factor, functools.partial(self._bending, case), "bending")

    def placement(self, found: Finding) -> Placement | None:
        return super().placement(found) or self.elastic.placement(found)

    def figures(self, placement: Placement) -> Sequence[Figure]:
        return self.elastic.figures(placement)

    def notices(self, deciding: Finding) -> Notices:
        failed = [each for each in self.cases if self.elastic.findings(each)[0].factor < 1]
        return super().notices(deciding) + plastic_notices(self._search, redistributes=bool(failed))

    def _case(self, case: LoadCase) -> PlasticCase:
        collapse, rotation = self._plastic(case)
        upper = collapse and collapse.mechanism
        return PlasticCase(
            title=case.title,
            elastic=rounded_down(self.elastic.findings(case)[0].factor),
            lower_bound=rounded_down(collapse.finding.factor) if collapse else None,
            upper_bound=rounded_down(min(upper.factor, LARGEST_FACTOR)) if upper else None,
            rotation_limit=rounded_down(rotation.factor) if rotation else 0,
            bending=rounded_down(self._bending(case).factor),
        )

    def plastic(self, level: LoadCase) -> tuple[PlasticResult, Finding | None]:
        shown = self._plastic(level).collapse
        return PlasticResult(
            cases={each.key: self._case(each) for each in self.cases}
        ), shown.finding if shown else None
