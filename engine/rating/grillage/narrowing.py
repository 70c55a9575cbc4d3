"""On a grillage, sections are added between the stations of a member wherever a worse one could lie."""

from collections.abc import Hashable, Iterable, Iterator

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.longitudinal import StationSite
from engine.analysis.surfaces.sites import Site
from engine.checks.check import Check
from engine.checks.table import ModeCheck
from engine.rating.grillage.checks import GrillageChecks
from engine.rating.surfaces.narrowing import Narrowing
from engine.rating.surfaces.rows import Row


class GrillageNarrowing(Narrowing):
    analysis: GrillageAnalysis

    def __init__(
        self, analysis: GrillageAnalysis, checks: GrillageChecks, pairs: Iterable[tuple[Site, Check]]
    ) -> None:
        self.checks, self._seen = checks, set[tuple[object, float, Hashable]]()
        super().__init__(analysis, pairs)

    def _beside(self, row: Row) -> Iterator[tuple[Site, Check]]:
        def kind(check: Check) -> Hashable:
            return check.mode if isinstance(check, ModeCheck) else check.effect

        assert isinstance(row.site, StationSite)
        line, wanted = row.site.owner, kind(row.check)
        stations = [each for each in row.site.beside() if (line, each.along, wanted) not in self._seen]
        self._seen.update((line, each.along, wanted) for each in stations)
        return (
            each
            for each in (self.checks.along(line, stations) if stations else ())
            if kind(each[1]) == wanted
        )
