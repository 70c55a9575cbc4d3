"""A prestressed tension member."""

import functools

import numpy as np

from engine.bridge.elements.tie import TensionMember, TieBars, TieTendons
from engine.bridge.sections import bar_area
from engine.checks.check import Words, Working
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common, steel
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.checks.tabulated import divided
from engine.cs455.ties import tensile_resistance
from engine.loading.cases import LoadCase
from engine.loading.combinations import Loads, N
from engine.members.damage import Damage
from engine.record import SILENT, Sheet, Term

_TENSION = -np.eye(5)[N]


class TieChecker(Checker):
    title = "Prestressed tension member"

    def __init__(self, context: Context, given: TensionMember) -> None:
        super().__init__(context)
        self.given = given
        common.refuse_lightweight(context.materials.concretes[given.concrete], "prestressed")
        self.damages = steel.damages(context, self.notices, (1, 1), given.concrete, given.bars, given.tendons)
        self.facts += [
            *((f"Tendons “{e.name}”", f"{e.area_mm2:g} mm² of {e.steel}") for e in given.tendons),
            *((f"Bars “{e.name}”", f"{e.count} of {e.diameter_mm:g} mm, {e.steel}") for e in given.bars),
            common.load_sources(given.loads),
        ]
        self.notices.not_assessed.append(stated("prestressed-service", given.name))

    def _resistance(self, sheet: Sheet, damage: Damage) -> Term:
        parts = []
        sets: list[TieTendons | TieBars] = [*self.given.tendons, *self.given.bars]
        for number, each in enumerate(sets, 1):
            if each.name in damage.cracked:
                sheet.remark("A2.1", f"Bars “{each.name}”", "Their bond is reduced, so they are left out.")
                continue
            tendon, material = isinstance(each, TieTendons), self.context.materials.steels[each.steel]
            gross = each.area_mm2 if isinstance(each, TieTendons) else each.count * bar_area(each.diameter_mm)
            note = "After corrosion." if each.name in damage.losses else ""
            area = gross * steel.left(damage, each.name)
            parts.append(
                (
                    sheet.given("Geometry", f"Area of “{each.name}”", f"A_{number}", area, "mm²", note),
                    Term(f"f_{'pu' if tendon else 'y'}{number}", material.strength),
                    Term(f"gamma_ms{number}", material.gamma()),
                )
            )
        return tensile_resistance(sheet, parts)

    def _working(self, damage: Damage) -> Working:
        self._resistance(sheet := Sheet(), damage)
        return Working([sheet.calculation("Tensile resistance")])

    def _loads(self, loading: LoadCase) -> Loads:
        loads = self.given.loads
        hung = self.context.loads(loads.model_copy(update={"member": None, "effects": ()}), loading)
        rest = self.context.loads(loads.model_copy(update={"reactions": ()}), loading)
        return (hung.mapped(-np.eye(5)) if self.given.hangs_the_deck else hung) + rest

    def findings(self, loading: LoadCase) -> list[Finding]:
        loads, check = self._loads(loading), Words("tension", "Tension", "8.34")
        fixed, moving = loads.combinations()
        if np.abs(fixed + moving)[:, 1:].max() > 0.05 or loads.extreme(-_TENSION).at(1)[N] > 0.05:
            self.notices.not_assessed.append(stated("tie-bending", self.given.name))
        damage = min(self.damages, key=lambda each: float(self._resistance(SILENT, each)))
        resistance = float(self._resistance(SILENT, damage)) / 1e3
        found = divided(check, loads, _TENSION, resistance, "kN", functools.partial(self._working, damage))
        return [common.where_damaged(found, damage, self.damages[0])]
