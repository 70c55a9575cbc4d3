"""Sagging and hogging moment along a member (5.2, 8.17)."""

from engine.checks.check import Quantity, moment_on
from engine.checks.table import Failure, FailureMode, MemberCheck, Resistances
from engine.cs455.moment import moment_clause, moment_resistance
from engine.members.stations import Stations
from engine.record import Sheet, Term


class Bending(MemberCheck):
    modes = (FailureMode("moment", "sagging", 1), FailureMode("moment", "hogging", -1))

    def fill(self, stations: Stations, table: Resistances) -> None:
        modes = [each for each in self.modes if each.face in table.faces]
        found = self.member.capacities_along(stations, [each.face for each in modes])
        for mode, (moments, _) in zip(modes, found, strict=True):
            table.put(mode, slice(None), moments)

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        clause = moment_clause(self.member.section(x, mode.face), self.member.moment_method)
        return f"{mode.face.capitalize()} moment", clause

    def heading(self, x: float, mode: FailureMode) -> str:
        return f"{mode.face.capitalize()} moment resistance"

    def quantity(self, mode: FailureMode) -> Quantity:
        return moment_on(mode.face)

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        section = self.member.section(x, mode.face, sheet, links=False)
        return moment_resistance(sheet, section, self.member.moment_method)
