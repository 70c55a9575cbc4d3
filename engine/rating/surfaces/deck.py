"""A deck whose traffic is placed across its whole width, on the influence surface of each check."""

import functools
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Self

from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase, level_case
from engine.rating.deck import Deck, Replaced
from engine.rating.search import Candidate
from engine.rating.surfaces.findings import Loaded, Placement
from engine.rating.surfaces.narrowing import Narrowing
from engine.results.pictures import Figure


class SurfaceDeck(Deck):
    @functools.cached_property
    @abstractmethod
    def analysis(self) -> SurfaceAnalysis: ...

    @functools.cached_property
    @abstractmethod
    def narrowing(self) -> Narrowing:
        """It leaves out the bending that has been `replaced`."""

    def figures(self, placement: Placement) -> Sequence[Figure]:
        return ()

    def _forget(self) -> None:
        vars(self).pop("narrowing", None)
        self._narrowed: set[tuple[LoadCase, bool]] = set()
        self._placements: dict[tuple[LoadCase, int], Placement] = {}
        self._loaded = functools.lru_cache(64)(Loaded)

    def narrow(self, cases: Sequence[LoadCase], *, by_member: bool = False) -> None:
        """Several loadings at once share their sweeps."""
        self.narrowing.run([self.cases.index(each) for each in cases], by_member=by_member)
        self._narrowed.update((each, by_member) for each in cases)

    def _candidate(self, case: LoadCase, index: int, bound: float, *, thorough: bool) -> Candidate:
        narrowing = self.narrowing
        row, mix = narrowing.rows[index], narrowing.mix(self.cases.index(case), index)

        def solve() -> Finding:
            """A row is placed once for each loading, so what may govern is asked for first."""
            if (case, index) not in self._placements:
                self.tick()
                self._placements[case, index] = self._loaded(
                    self.analysis, *row.straightened(mix), thorough
                ).worst(case)
                self._placements[case, index].figures = self.figures
            return self._placements[case, index].finding

        return Candidate(bound, solve, (row.site.place.member, row.check.effect, row.check.hogs))

    def candidates(self, case: LoadCase, *, by_member: bool) -> Iterator[Candidate]:
        if (case, by_member) not in self._narrowed:
            self.narrow([e for e in self.cases if e.kind == case.kind or not by_member], by_member=by_member)
        narrowing, at = self.narrowing, self.cases.index(case)
        if by_member:
            return (self._candidate(case, each, 0, thorough=False) for each in narrowing.lowest_by_group(at))
        first = next(narrowing.ranked(at), None)
        if first is None:
            return iter(())
        # An estimate errs low where other traffic accompanies the loading, and would then rule out too much.
        placed = self._candidate(case, *first, thorough=True).solve().factor
        if placed > max(first[1], 0):
            narrowing.placed[at] = placed
            narrowing.sharpen(at)
        found = dict(narrowing.leaders(at, placed))
        found.setdefault(first[0], placed)
        return (self._candidate(case, *each, thorough=True) for each in found.items())

    def placement(self, found: Finding) -> Placement | None:
        return next((each for each in self._placements.values() if each.finding is found), None)

    def factors(self, ceiling: Mapping[str, float]) -> dict[str, float]:
        self.narrow([level_case(each) for each in ceiling])
        return super().factors(ceiling)

    def without_bending(self, kinds: Replaced) -> Self:
        other = self._copy()
        other.replaced, other.analysis = kinds, self.analysis
        other._forget()
        return other
