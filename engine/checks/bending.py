"""Sagging and hogging moment along a member (5.2, 8.17)."""

from engine.checks.check import Quantity, moment_on
from engine.checks.table import Failure, MemberCheck, Mode, Resistances
from engine.cs455.moment import moment_clause, moment_resistance
from engine.members.stations import Stations
from engine.record import Sheet, Term


class Bending(MemberCheck):
    modes = (Mode("moment", "sagging", 1), Mode("moment", "hogging", -1))

    def fill(self, stations: Stations, table: Resistances) -> None:
        for mode in self.modes:
            table.put(mode, slice(None), self.member.capacities_along(stations, mode.face)[0])

    def words(self, x: float, mode: Mode) -> tuple[str, str]:
        clause = moment_clause(self.member.section(x, mode.face), self.member.moment_method)
        return f"{mode.face.capitalize()} moment", clause

    def heading(self, x: float, mode: Mode) -> str:
        return f"{mode.face.capitalize()} moment resistance"

    def quantity(self, mode: Mode) -> Quantity:
        return moment_on(mode.face)

    def resistance(self, sheet: Sheet, x: float, mode: Mode, failure: Failure) -> Term:
        section = self.member.section(x, mode.face, sheet, links=False)
        return moment_resistance(sheet, section, self.member.moment_method)
