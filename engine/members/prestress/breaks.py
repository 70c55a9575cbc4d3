"""What corrosion, poor grout and lost cover take from each run (8.2 to 8.3.1, 8.36.2, A2.3)."""

from __future__ import annotations

import numpy as np

from engine.bridge.deterioration import PoorGrouting, TendonCorrosion, TendonDefect
from engine.cs455.prestress import transmission
from engine.cs455.prestress.geometry import geometry
from engine.cs455.prestress.links import link_resistance
from engine.errors import InputError
from engine.members.prestress.bonding import length_in
from engine.members.prestress.runs import Run
from engine.members.prestress.sections import Sections
from engine.members.prestress.stressed import Break
from engine.record import SILENT, Sheet, Term

#: However short a defect is, it is given this much on each side, in m.
_LEAST = 5e-4


class Breaks:
    def __init__(self, sections: Sections) -> None:
        self.sections, self.prestress, self.runs = sections, sections.prestress, sections.prestress.runs

    def runs_of(self, record: TendonDefect) -> list[Run]:
        return [
            run
            for run in self.runs
            if run.given.tendons == record.tendons
            and run.given.from_m < record.to_m
            and record.from_m < run.given.to_m
        ]

    def find(self) -> None:
        """Reanchorage depends on the links of the sound sections, so nothing is lost until all are known."""
        records = [(i, e) for i, e in self.prestress.member.defects.items() if isinstance(e, TendonDefect)]
        for index, record in records:
            if not (runs := self.runs_of(record)):
                raise InputError(f"no run of {record.tendons} lies in that length", ("deterioration", index))
            for run in runs if isinstance(record, PoorGrouting) else ():
                if run.pre_tensioned or run.tendon.bond != "bonded":
                    raise InputError(
                        f"the tendons {record.tendons} are not grouted", ("deterioration", index)
                    )
                self.prestress.ungrouted[run] = min(
                    self.prestress.ungrouted[run] + record.affected_pct / 100, 1
                )
        found = [
            (run, self.of(SILENT, run, record))
            for _, record in records
            if isinstance(record, TendonCorrosion)
            for run in self.runs_of(record)
        ]
        for run, bonding in self.prestress.bondings.items():
            found += [(run, self._around(SILENT, run, zone.start, zone.end, 1)) for zone in bonding.loose]
        for run, each in found:
            self.prestress.lost[run].append(each)

    def holds(self, sheet: Sheet, run: Run, record: TendonCorrosion) -> bool:
        """Whether the corroded wires still carry their prestress."""
        greatest = self.prestress.stresses(run, record.from_m, record.to_m).max() * self.prestress.bounds[1]
        strength = Term("f_pu", run.steel.strength) / Term("gamma_ms", run.steel.gamma())
        return transmission.wire_holds(
            sheet, Term("q", record.section_loss_pct), strength, Term("f_pe", greatest)
        )

    def _around(self, sheet: Sheet, run: Run, start: float, end: float, share: float) -> Break:
        """A pre-tensioned strand starts again as it does from the end of its unit."""
        bonding, least = self.prestress.bondings[run], self.prestress.stresses(run, run.start, run.end).min()
        reach = max(bonding.development(bonding.near(x), least) for x in (start, end))
        note = "The transmission length, and the length in which bond then develops the tendon's strength."
        sheet.given("8.37, 9.1", "Length lost on each side", "l_d", reach * 1e3, "mm", note)
        return Break(start - reach, end + reach, share, f"there and for {reach:.2f} m each way")

    def _links_hold(self, start: float, end: float) -> bool:
        member = self.prestress.member
        x = np.linspace(max(start, 1e-3), min(end, member.length - 1e-3), 9)
        x = np.append(x, [(e.start + e.end) / 2 for e in member.zones if start < e.start and e.end < end])
        for zone, rows in member.zones.each(x):
            if zone.builder.given.tendons:
                state = self.sections.sound(zone, x[rows])
                if not np.all(link_resistance(SILENT, state, geometry(SILENT, state)).value):
                    return False
        return True

    def _reanchored(self, sheet: Sheet, run: Run, record: TendonCorrosion) -> float | str:
        """The reanchorage length in m, or the reason that there is none."""
        if run.tendon.bond != "bonded" or self.prestress.ungrouted[run]:
            return "they are not bonded" if run.tendon.bond != "bonded" else "their grout is poor"
        if not record.grouted:
            return "their grout is not known to be complete"
        if run.tendon.strands is None:
            return "the number of strands in a tendon is not given"
        f_ci = self.prestress.given.transfer_strength_mpa
        try:
            lengths = {zone: float(length_in(SILENT, run, zone, f_ci)) for zone in run.tendons}
        except InputError as error:
            return error.problems[0].message
        most = max(lengths.values()) * run.tendon.strands**0.5 / 1e3
        near = (
            each for each in lengths if each.start - most < record.to_m and record.from_m < each.end + most
        )
        length = length_in(sheet, run, max(near, key=lambda each: lengths[each]), f_ci)
        reach = float(transmission.reanchorage_length(sheet, length, run.tendon.strands)) / 1e3
        return (
            reach
            if self._links_hold(record.from_m - reach, record.to_m + reach)
            else "the links are not effective"
        )

    def of(self, sheet: Sheet, run: Run, record: TendonCorrosion) -> Break:
        start, end, affected = record.from_m - _LEAST, record.to_m + _LEAST, Term("a", record.affected_pct)
        if self.holds(sheet, run, record):
            lost = affected * Term("q", record.section_loss_pct) / 100
            return Break(start, end, float(sheet.step("A2.3", "Area lost", "q_t", lost, "%")) / 100, "there")
        share = float(sheet.given("8.3", "Area that is ineffective", "q_t", affected.value, "%")) / 100
        if run.pre_tensioned:
            return self._around(sheet, run, start, end, share)
        reach = self._reanchored(sheet, run, record)
        if isinstance(reach, float):
            return Break(
                start - reach,
                end + reach,
                share,
                f"there and for {reach:.2f} m each way, until they reanchor",
            )
        sheet.remark("8.3.1", "Reanchorage", f"None is taken: {reach}.")
        return Break(run.start, run.end, share, f"from end to end, because {reach}")
