"""What a rating asks of each part of a bridge: its deck, whatever the analysis, and its elements."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from engine.analysis.statics.sheet import Statics
from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration, LocalCorrosion, TendonCorrosion
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.units import joints_of
from engine.checks.finding import Finding, listed, not_assessed
from engine.checks.prestress.lost_tendons import TrafficFreeCheck
from engine.checks.prestress.stresses import Moments
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase, level_case
from engine.loading.combinations import Loads
from engine.loading.worked import is_worked
from engine.members.defects import defect_title, recorded_loss
from engine.members.member import Member
from engine.members.prestress.state import Prestress
from engine.place import MemberKind
from engine.rating.redistribution import Redistribution
from engine.rating.search import Candidate, search
from engine.record import SILENT, Calculation, Notices, Sheet
from engine.results.analysed import Analysed
from engine.results.parts import Reaction
from engine.results.pictures import Diagram, Plan
from engine.results.plastic import PlasticResult

#: Given the share that is done and what is being done. It may raise, to cancel.
Progress = Callable[[float, str], None]
#: The kinds of member whose bending an external result stands in for.
Replaced = frozenset[MemberKind]


class Part(ABC):
    #: Its loaded length, if that is too long for model 1 alone; else nil.
    long: float = 0
    records: Sequence[Deterioration]

    @abstractmethod
    def findings(self, case: LoadCase, *, by_member: bool = False) -> list[Finding]:
        """The worst comes first. With `by_member`, the worst of each effect in each member follows."""

    @abstractmethod
    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> Part:
        """With other corrosion. Given the index of the record that `changed`, it need check only what that reaches."""

    def factors(self, ceiling: Mapping[str, float]) -> dict[str, float]:
        """Of some levels. One that is above its ceiling need not be exact."""
        return {level: self.findings(level_case(level))[0].factor for level in ceiling}

    def record_title(self, index: int) -> str:
        return defect_title(self.records[index])

    @abstractmethod
    def recorded_loss(self, index: int) -> float:
        """The percentage that a record of local corrosion, or of a tendon's, takes from the steel."""

    def wires_hold(self, index: int) -> bool:
        """Whether a tendon's corroded wires still act."""
        return False


@dataclass(frozen=True)
class Drawn:
    """The diagram that goes with a level. On a grillage, the member that it shows, and that member's worst."""

    diagram: Diagram | None = None
    member: str = ""
    finding: Finding | None = None


class Deck(Part):
    """An analysis, with the checks on its members. Building it checks the input, and places no traffic."""

    cases: Sequence[LoadCase]
    members: Sequence[Member]
    redistribution: Redistribution | None = None

    def __init__(self, bridge: Bridge, loading: LoadingSet, tick: Callable[[], None] = lambda: None) -> None:
        """`tick` is called now and then, and may raise to cancel."""
        assert is_worked(bridge)
        self.bridge, self.loading, self.tick, self.records = bridge, loading, tick, bridge.deterioration
        self.replaced: Replaced = frozenset()
        self._worst: dict[LoadCase, list[Finding]] = {}

    def _copy(self) -> Self:
        """One that has found nothing yet."""
        other = copy.copy(self)
        other._worst = {}
        return other

    @abstractmethod
    def candidates(self, case: LoadCase, *, by_member: bool) -> Iterable[Candidate]:
        """Whatever could govern the deck or, `by_member`, any effect in any member."""

    def findings(self, case: LoadCase, *, by_member: bool = False) -> list[Finding]:
        assert not joints_of(self.bridge.deck), "each length between joints is checked as a deck of its own"
        if case not in self._worst:
            self._worst[case] = search(self.candidates(case, by_member=False))
        worst = self._worst[case]
        if by_member:
            worst = listed([*worst, *search(self.candidates(case, by_member=True), by_member=True)])
        return worst or [not_assessed("no load case")]

    def reuse(self, earlier: deque[Deck]) -> None:
        """Take over the analysis of an earlier deck that gives the same effects, or else join them, if it is costly."""

    def without_bending(self, kinds: Replaced) -> Deck:
        raise NotImplementedError

    def holder(self, index: int) -> Member | None:
        return next((each for each in self.members if index in each.defects), None)

    def recorded_loss(self, index: int) -> float:
        member, record = self.holder(index), self.records[index]
        assert member
        if isinstance(record, TendonCorrosion):
            return record.section_loss_pct if self.wires_hold(index) else record.affected_pct
        assert isinstance(record, LocalCorrosion)
        return recorded_loss(SILENT, member, record)

    def wires_hold(self, index: int) -> bool:
        member, record = self.holder(index), self.records[index]
        if not (member and member.prestress and isinstance(record, TendonCorrosion)):
            return False
        breaks = member.prestress.breaks
        return all(breaks.holds(SILENT, run, record) for run in breaks.runs_of(record))

    def reach_of(self, record: Deterioration) -> tuple[float, float]:
        """The length in which a record can change a resistance. A tendon may be lost from end to end."""
        reach = (
            math.inf
            if isinstance(record, TendonCorrosion)
            else max(e.reach_of_a_defect for e in self.members)
        )
        return record.from_m - reach, record.to_m + reach

    @abstractmethod
    def analysed(self, x: float, y: float | None, member: str | None) -> Analysed:
        """The permanent effects at a place, as the `analyse` command is given it."""

    @abstractmethod
    def lifts(self, case: LoadCase, multiple: float = 1) -> tuple[str, ...]:
        """In words, the supports at which the deck may lift, which no analysis allows for.

        A level may be taken at a `multiple` of its traffic.
        """

    @abstractmethod
    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads: ...

    @abstractmethod
    def notices(self, deciding: Finding) -> Notices:
        """Those that belong to this analysis."""

    @abstractmethod
    def prestressed(self) -> dict[Prestress, str]:
        """Each prestress, with the names of the members that have it."""

    def in_service(self) -> Sequence[Moments]:
        """The moments on the prestressed members, if the analysis gives them."""
        return ()

    def checks_without_traffic(self) -> Sequence[TrafficFreeCheck]:
        return ()

    def member_order(self) -> Sequence[str]:
        """The names of the members, as a table lists them."""
        return [*dict.fromkeys(span.name for member in self.members for span in member.spans)]

    def calculations(self) -> dict[str, Calculation]:
        """The working of the analysis, which that of every finding refers to."""
        sheet = Sheet()
        self.weigh(sheet)
        found = {"weights": sheet.calculation("Permanent loads from their dimensions")} if sheet.steps else {}
        return found | ({"redistribution": self.redistribution.working} if self.redistribution else {})

    def weigh(self, sheet: Sheet) -> None:
        """Work out its own weight and its cover's, unless its effects were found elsewhere."""

    def statics(self, notices: Notices) -> Statics | None:
        """The tests of its analysis, if Spanrate made that. `notices` are the deck's own."""
        return None

    def drawn(self, case: LoadCase) -> Drawn:
        return Drawn()

    def plastic(self, level: LoadCase) -> tuple[PlasticResult, Finding | None] | None:
        """If its bending is rated plastically: each loading's bounds, and the collapse to show for a level."""
        return None

    def plan(self) -> Plan | None:
        return None

    def plan_factors(self, case: LoadCase) -> tuple[float, ...]:
        return ()

    def reactions(self) -> Sequence[Reaction]:
        return ()
