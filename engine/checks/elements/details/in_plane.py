"""In-plane forces at one place in a slab."""

from collections.abc import Callable

import numpy as np

from engine.bridge.elements.in_plane import InPlane
from engine.checks.check import Words
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.statements import detail_statement, warn_of_deck_defects
from engine.checks.finding import Finding
from engine.checks.tabulated import solved
from engine.cs455 import in_plane as clauses
from engine.loading.cases import LoadCase
from engine.loading.given import given_loads
from engine.mechanics.arrays import Floats
from engine.record import PI, Sheet, Term

_HEADINGS = ("Nx, kN/m", "Ny, kN/m", "Nxy, kN/m")


def _forces(sheet: Sheet, effects: Floats) -> clauses.Forces:
    """A kN/m is a N/mm."""
    n_x, n_y, n_xy = (
        sheet.given("6.4.1", title, symbol, value, "N/mm")
        for title, symbol, value in zip(
            ("Force in x", "Force in y", "Shear"),
            ("N_x", "N_y", "N_xy"),
            np.moveaxis(effects, -1, 0),
            strict=True,
        )
    )
    return n_x, n_y, n_xy


class InPlaneChecker(Checker):
    title = "In-plane forces in a slab"

    def __init__(self, context: Context, given: InPlane) -> None:
        super().__init__(context)
        self.given, steel, concrete = given, Sheet(), Sheet()
        self.steel = clauses.steel_resistances(
            steel, [self._layer(steel, i) for i in range(len(given.layers))]
        )
        thickness = Term("h", given.thickness_mm)
        self.concrete = clauses.compressive_resistance(
            concrete, context.materials.concretes[given.concrete], thickness
        )
        self.working = (
            steel.calculation("Resistance of the bars"),
            concrete.calculation("Resistance of the concrete"),
        )
        layers = (
            f"{e.diameter_mm:g} mm at {e.spacing_mm:g} mm, {e.angle_deg:g}° from x" for e in given.layers
        )
        self.facts = [
            ("Slab", f"{given.thickness_mm:g} mm thick, of {given.concrete}"),
            ("Bars", "; ".join(layers)),
        ]
        if given.positive_shear == "stretches":
            self.facts.append(("Sign of Nxy", "Reversed in the working, to that of Equation 6.4.1a"))
        self.notices.readings.append(detail_statement("in-plane"))
        self.notices.not_assessed.append(detail_statement("in-plane-bending", name=given.name))
        self.notices.warnings += warn_of_deck_defects(context.bridge, given.name)

    def _layer(self, sheet: Sheet, index: int) -> tuple[Term, Term]:
        layer, tag = self.given.layers[index], str(index + 1)
        steel, area = self.context.materials.steels[layer.steel], PI * Term("phi", layer.diameter_mm) ** 2 / 4
        area /= Term("s", layer.spacing_mm)
        for symbol, share in (("q", layer.section_loss_pct), ("q_m", layer.bending_pct)):
            area = area * (1 - Term(symbol, share) / 100) if share else area
        area = sheet.step("Geometry", f"Area of “{layer.name}” that counts", f"a_s{tag}", area, "mm²/mm")
        strengths = Term("f_y", steel.strength), Term("gamma_ms", steel.gamma())
        resistance = clauses.layer_resistance(sheet, "Its resistance", tag, area, *strengths)
        return resistance, Term(f"alpha_{tag}", layer.angle_deg)

    def _yielding(self, sheet: Sheet, effects: Floats) -> Term:
        return clauses.yield_usage(sheet, self.steel, _forces(sheet, effects))

    def _crushing(self, sheet: Sheet, effects: Floats) -> Term:
        return clauses.crushing_usage(sheet, self.concrete, _forces(sheet, effects))

    def findings(self, loading: LoadCase) -> list[Finding]:
        sign = -1 if self.given.positive_shear == "stretches" else 1
        rows = [(each, (each.nx_kn_m, each.ny_kn_m, sign * each.nxy_kn_m)) for each in self.given.effects]
        loads = given_loads(rows, loading, self.context.loading_set)
        checks: tuple[tuple[str, str, Callable[[Sheet, Floats], Term]], ...] = (
            ("Yield under in-plane forces", "Eq 6.4.1a", self._yielding),
            ("Crushing under in-plane forces", "Eq 6.4.1b", self._crushing),
        )
        return [
            solved(Words("in-plane", title, clause), loads, usage, headings=_HEADINGS, before=[own].copy)
            for (title, clause, usage), own in zip(checks, self.working, strict=True)
        ]
