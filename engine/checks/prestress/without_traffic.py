"""Lost tendons (8.1) and end blocks (8.39 to 8.42). They take no traffic, so a failure leaves no capacity."""

import functools

import numpy as np

from engine.bridge.prestress import EndBlock
from engine.checks.check import Quantity
from engine.checks.prestress.lost_tendons import TrafficFreeCheck, lost_tendon_checks
from engine.checks.prestress.shear import Prestressed
from engine.checks.table import Failure, FailureMode, Resistances
from engine.cs455.prestress.end_blocks import anchorage_load, bursting
from engine.members.member import Member
from engine.members.prestress.parts import anchored
from engine.members.stations import Stations
from engine.record import SILENT, Sheet, Term


class TrafficFreeChecks(Prestressed):
    modes = tuple(
        FailureMode(kind, "sagging", 1, named=name)
        for kind, name in (("lost_tendons", "loss of tendons"), ("end_block", "end block"))
    )

    @classmethod
    def applies(cls, member: Member) -> bool:
        prestress = member.prestress
        return bool(
            prestress and (prestress.given.end_blocks or any(map(prestress.unbonded, prestress.runs)))
        )

    def _end_block(self, block: EndBlock) -> TrafficFreeCheck:
        run = anchored(self.prestress.runs, block.tendons, block.at_m)
        assert run and run.tendon.count
        stressing, area = run.given.stressing, run.tendon.area_mm2 / run.tendon.count
        jacking = stressing.jacking_mpa if stressing and not self.prestress.unbonded(run) else None

        def worst(sheet: Sheet) -> tuple[str, Term, Term]:
            load = anchorage_load(sheet, area, run.steel.strength, jacking)
            found = bursting(sheet, block, load, self.member.materials.steels[block.steel])
            return min(found, key=lambda each: each[2].value / each[1].value)

        direction, force, held = worst(SILENT)
        title = (
            f"End block {f'“{block.name}”' if block.name else f'of “{block.tendons}”'}, {direction} bursting"
        )
        x, resistance = (
            min(max(block.at_m, 0), self.member.length),
            self.member.condition_factor * float(held),
        )
        return TrafficFreeCheck(
            title, "Eq 8.42.2", x, float(force) / 1e3, resistance / 1e3, "kN", lambda sheet: worst(sheet)[2]
        )

    @functools.cached_property
    def checks(self) -> dict[FailureMode, list[TrafficFreeCheck]]:
        blocks = [self._end_block(each) for each in self.prestress.given.end_blocks]
        return dict(zip(self.modes, (lost_tendon_checks(self), blocks), strict=True))

    @functools.cached_property
    def _failed(self) -> dict[FailureMode, TrafficFreeCheck]:
        worst = {
            mode: max(found, key=lambda each: each.usage) for mode, found in self.checks.items() if found
        }
        return {mode: each for mode, each in worst.items() if each.effect > each.resistance}

    def edges(self) -> list[float]:
        return [each.x for each in self._failed.values()]

    def fill(self, stations: Stations, table: Resistances) -> None:
        for mode, found in self._failed.items():
            table.put(
                mode, np.abs(stations.x - found.x) < 1e-3, found.resistance / self.member.condition_factor
            )
            table.demands[mode] = found.effect

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        return self._failed[mode].title, self._failed[mode].clause

    def quantity(self, mode: FailureMode) -> Quantity:
        return Quantity(unit=self._failed[mode].unit)

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        return self._failed[mode].explain(sheet)
