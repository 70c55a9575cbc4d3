"""The prestress in each run after all its losses (8.5 to 8.14), on a close grid along the member."""

from __future__ import annotations

from typing import Any

import numpy as np

from engine.cs455.materials import short_term_modulus
from engine.cs455.prestress import losses
from engine.ec2 import time_effects
from engine.ec2.materials import cylinder_strength
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import restraint
from engine.members.prestress.friction import Jacking
from engine.members.prestress.laid import LaidTendons
from engine.members.prestress.runs import Run
from engine.record import SILENT, Sheet, Term, total

_CELLS, _ROUNDS = 80, 5
LOSS_TITLES = ("Friction", "Draw-in", "Elastic", "Relaxation", "Creep", "Shrinkage", "Other")


class Forces:
    def __init__(self, prestress: LaidTendons) -> None:
        self.prestress, self.member, self.given = prestress, prestress.member, prestress.given
        self.runs = runs = prestress.runs
        if self.given.transfer_strength_mpa is None:
            raise InputError("missing; CS 455 8.8 and 8.11 need it", ("prestress", "transfer_strength_mpa"))
        self.f_ci = Term("f_ci", self.given.transfer_strength_mpa)
        steps = [*self.member.zones.edges, *(x for run in runs for x in (run.start, run.end))]
        spread = [np.linspace(each.start, each.end, _CELLS + 1) for each in self.member.spans]
        places = np.concatenate(
            [*spread, prestress.transmission_edges(), np.add.outer(steps, [-1e-6, 1e-6]).ravel()]
        )
        self.x = x = np.unique(places.clip(1e-6, self.member.length - 1e-6))
        self._zones, self._sizes = list(self.member.zones.each(x)), np.gradient(x)
        self._jacks = {run: Jacking(run) for run in runs if not run.pre_tensioned}
        self._weights = prestress.transfer_moments(x)
        #: By run: the compression beside it at transfer, and the greatest in the section.
        self._concrete = {run: np.zeros((2, len(x))) for run in runs}
        for _ in range(_ROUNDS):
            self._compress({run: self._at_transfer(run) for run in runs})
        #: By the index of each run.
        self.stress = [self.after_losses(SILENT, run)[0].value for run in runs]
        for run, stress in zip(runs, self.stress, strict=True):
            if stress[run.covers(x)].min(initial=1) <= 0:
                raise InputError(
                    "the losses leave no prestress; check their figures", (*run.path, "stressing")
                )

    def _at_transfer(self, run: Run) -> Floats:
        """The force, in N."""
        assert run.given.stressing
        stressing, every = run.given.stressing, slice(None)
        early = [*self._immediate(SILENT, run, every), self._elastic(SILENT, run, every)]
        stress = stressing.jacking_mpa - stressing.steam_curing_loss_mpa - total(early).value
        found: Floats = run.tendon.area_mm2 * stress * self.prestress.share(run, self.x)
        return found

    def _compress(self, forces: dict[Run, Floats]) -> None:
        x, supports = self.x, self.prestress.beam.supports
        primary, rigidity = np.zeros(len(x)), np.ones(len(x))
        for zone, rows in self._zones:
            rigidity[rows] = zone.rigidity
            for run in (each for each in self.runs if each.late and zone in each.tendons):
                primary[rows] -= forces[run][rows] * (
                    run.depth(zone, x[rows]) - zone.builder.stages.whole.centroid
                )
        secondary = np.interp(x, supports, restraint(supports, x, self._sizes, rigidity, primary))
        for zone, rows in self._zones:
            stages, here = zone.builder.stages, [run for run in self.runs if zone in run.tendons]
            depths = {run: run.depth(zone, x[rows]) for run in here}
            for run in here:
                at = np.array(np.broadcast_arrays(depths[run], stages.unit_top, stages.unit_bottom))
                stress = self._weights[int(run.late), rows] * stages.precast.bending(at)
                stress += secondary[rows] * stages.whole.bending(at)
                for other in here:
                    stage = stages.whole if other.late else stages.precast
                    stress += forces[other][rows] * stage.pressing(depths[other], at)
                self._concrete[run][:, rows] = np.maximum([stress[0], stress[1:].max(axis=0)], 0)

    def _immediate(self, sheet: Sheet, run: Run, pick: Any) -> tuple[Term, ...]:
        return self._jacks[run].at(sheet, self.x[pick]) if run in self._jacks else ()

    def _beside(self, sheet: Sheet, run: Run, pick: Any, *, averaged: bool) -> Term:
        stress, note = self._concrete[run][0], "From the prestress and the weight at transfer."
        if averaged:
            mean = np.average(stress, weights=self._sizes * run.covers(self.x))
            title = "Mean compression along the tendons"
            return sheet.given("8.11.3", title, "sigma_cm", np.full(len(self.x), mean)[pick], "MPa", note)
        return sheet.given("8.8.1", "Compression beside the tendons", "sigma_c", stress[pick], "MPa", note)

    def _elastic(self, sheet: Sheet, run: Run, pick: Any) -> Term:
        share = 0.0 if self.given.stressed_together else 0.5
        if run.pre_tensioned or (not run.late and any(each.late for each in self.runs)):
            share = 1
        modulus = Term("E_ci", 1e3 * short_term_modulus(sheet, self.f_ci).value)
        stress = self._beside(sheet, run, pick, averaged=not run.pre_tensioned)
        return losses.elastic_loss(sheet, Term("E_s", run.steel.modulus), modulus, stress, share)

    def _eurocode_strains(self, sheet: Sheet, run: Run, stress: Term) -> tuple[Term, Term]:
        given = self.given.eurocode_ageing
        assert given
        builder = min((zone.builder for zone in run.tendons), key=lambda each: each.stages.precast.area)
        f_ck, area = cylinder_strength(sheet, builder.precast.fcu), Term("A_c", builder.stages.precast.area)
        size = time_effects.notional_size(sheet, area, Term("u", given.exposed_perimeter_mm))
        air, t_0, t = (
            Term("RH", given.humidity_pct),
            Term("t_0", given.transfer_days),
            Term("t", 365 * given.age_years),
        )
        t_s = Term("t_s", min(given.drying_from_days, given.transfer_days))
        try:
            phi = time_effects.creep_coefficient(sheet, f_ck, size, air, t_0, t, given.cement)
            creep = time_effects.creep_strain(sheet, f_ck, phi, stress, 0.8 * self.f_ci)
            before = time_effects.shrinkage_strain(SILENT, f_ck, size, air, t_s, t_0, given.cement)
            whole = time_effects.shrinkage_strain(sheet, f_ck, size, air, t_s, t, given.cement)
        except InputError as error:
            raise InputError(str(error), ("prestress", "eurocode_ageing")) from None
        since = whole - sheet.given("EC2 3.1.4", "Shrinkage before transfer", "epsilon_cs0", before.value)
        return creep, sheet.step("8.9.1 (2)", "Shrinkage after transfer", "epsilon_sh", since)

    def _strains(self, sheet: Sheet, run: Run, pick: Any) -> tuple[Term, Term]:
        """Of creep and of shrinkage."""
        bonded = run.tendon.bond == "bonded"
        stress = self._beside(sheet, run, pick, averaged=not bonded)
        if self.given.eurocode_ageing:
            return self._eurocode_strains(sheet, run, stress)
        if tested := self.given.tested_ageing:
            creep = Term("c", tested.creep_microstrain / 1e6) * stress
            return (
                sheet.step("8.8", "Creep strain, from tests", "epsilon_cc", creep),
                sheet.given(
                    "8.9", "Shrinkage strain, from tests", "epsilon_cs", tested.shrinkage_microstrain / 1e6
                ),
            )
        peaks = self._concrete[run][1]
        peak = peaks[pick] if bonded else peaks[run.covers(self.x)].max()
        peak = sheet.given("Table 8.8.3", "Greatest compression at transfer", "sigma_ci", peak, "MPa")
        return (
            losses.creep_strain(sheet, self.f_ci, peak, stress, pre_tensioned=run.pre_tensioned),
            losses.shrinkage_strain(sheet, self.given.exposure, pre_tensioned=run.pre_tensioned),
        )

    def after_losses(self, sheet: Sheet, run: Run, pick: Any = slice(None)) -> tuple[Term, list[Any]]:
        """At one index of `x` or at all. The losses are in the order of `LOSS_TITLES`."""
        stressing, e_s = run.given.stressing, Term("E_s", run.steel.modulus)
        assert stressing
        jacking = sheet.given("8.6", "Jacking stress", "sigma_0", stressing.jacking_mpa, "MPa")
        parts = [*self._immediate(sheet, run, pick), self._elastic(sheet, run, pick)]
        parts.append(losses.relaxation_loss(sheet, jacking, stressing.relaxation_pct))
        creep, shrinkage = self._strains(sheet, run, pick)
        parts.append(losses.creep_loss(sheet, e_s, creep, bonded=run.tendon.bond == "bonded"))
        parts.append(losses.shrinkage_loss(sheet, e_s, shrinkage))
        stated = (
            ("8.13", "Loss from steam curing", "Delta_t", stressing.steam_curing_loss_mpa),
            ("8.7", "Other losses", "Delta_o", stressing.other_loss_mpa),
        )
        others = [sheet.given(*each, "MPa", "As entered.") for each in stated if each[3]]
        left = sheet.step("8.5", "Prestress after losses", "f_pe", jacking - total([*parts, *others]), "MPa")
        return left, [
            *[0.0, 0.0] * run.pre_tensioned,
            *(e.value for e in parts),
            sum(e.value for e in others),
        ]
