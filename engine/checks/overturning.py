"""Where statics alone holds a deck up, an end support that lifts lets it overturn (2.3.1)."""

import numpy as np

from engine.checks.check import Working
from engine.checks.table import Failure, FailureMode, MemberCheck, Resistances
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.stations import BESIDE, Stations
from engine.record import Sheet


class Overturning(MemberCheck):
    modes = tuple(FailureMode("overturning", "hogging", sign, "overturning") for sign in (1, -1))

    @classmethod
    def applies(cls, member: Member) -> bool:
        layout = member.layout
        overhung = bool(layout.hinges) or any(each.cantilevered for each in member.ends)
        return len(layout.supports) == 2 + len(layout.hinges) and overhung

    def _counterweight(self, support: Support) -> float:
        beyond = (0, support.x) if support.inward > 0 else (support.x, self.member.length)
        return self.permanent.relieving_weight(*beyond) if self.permanent and support.cantilevered else 0

    def fill(self, stations: Stations, table: Resistances) -> None:
        for support, other in zip(self.member.ends, self.member.ends[::-1], strict=True):
            if self.permanent and (other.cantilevered or self.member.layout.hinges) and not support.held_down:
                beside = np.abs(stations.x - support.x - support.inward * BESIDE) < BESIDE / 2
                # A weight is not weakened by the condition factor, which the whole table is given.
                weight = self._counterweight(support) / self.member.condition_factor
                table.put(FailureMode("overturning", "hogging", -support.inward), beside, weight)

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        return "Overturning, as the support lifts", "2.3.1"

    def working(self, x: float, mode: FailureMode, failure: Failure) -> Working:
        sheet, support = Sheet(), self.member.ends[mode.sign > 0]
        note = "The permanent load beyond the support, at its relieving factor and with γf3."
        sheet.given(
            "2.3.1", "Weight that holds the support down", "V_R", self._counterweight(support), "kN", note
        )
        return Working([sheet.calculation("Resistance to overturning")])
