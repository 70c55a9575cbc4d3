"""What retained fill, and the traffic on it, put on a wall that stands as a cantilever."""

from dataclasses import replace

import numpy as np

from engine.bridge.elements.retained import Retained
from engine.checks.check import Working
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase, level_case, rated_levels
from engine.loading.combinations import MY, VX, Action, Loads
from engine.loading.figures import unit_weight
from engine.loading.model import CROWD
from engine.loading.soil import soil_figures, surcharge
from engine.mechanics.arrays import Floats
from engine.record import Notices, Sheet, Term
from engine.results.pictures import Figure, Mark


class Earth:
    def __init__(self, context: Context, given: Retained, length: float, height: float) -> None:
        """The wall's `length`, and its `height` above the section, are in m."""
        self.context, self.given, self.length, self.height = context, given, length, height
        self.figures = soil_figures(context.loading_set, ("retains",))
        fill = context.loading_set.other_densities_kg_m3.fill
        self.weight = given.unit_weight_kn_m3 or unit_weight(fill.value)
        self.coefficient = getattr(self.figures, f"{given.pressure}_pressure").value

    def _effects(self, sheet: Sheet, what: str, tag: str, force: Term, arm: Term) -> Floats:
        shear = sheet.step("Statics", f"Thrust of the {what}", f"P_{tag}", force, "kN")
        moment = sheet.step("Statics", "Its moment", f"M_{tag}", shear * arm, "kNm")
        way = 1 if self.given.pushes == "positive_x" else -1
        return way * (float(shear) * np.eye(5)[VX] + float(moment) * np.eye(5)[MY])

    def _surcharge(self, case: LoadCase) -> float:
        return surcharge(
            self.context.loading_set,
            case,
            self.context.bridge.traffic.hb_units,
            self.given.special_surcharge_kn_m2,
        )

    def _unfactored(self, sheet: Sheet, case: LoadCase) -> tuple[Floats, Floats]:
        """Of the fill, and of the surcharge."""
        given, source = self.given, "Loading set"
        k = sheet.given(source, f"Coefficient of earth pressure, {self._state}", "K", self.coefficient)
        weight = sheet.given(source, "Unit weight of the fill", "gamma", self.weight, "kN/m³")
        q = sheet.given(source, "Surcharge from the traffic", "q", self._surcharge(case), "kN/m²")
        h = sheet.given("Geometry", "Height of the fill above the section", "H", given.height_m, "m")
        length = sheet.given("Geometry", "Length of the wall", "L", self.length, "m")
        return (
            self._effects(sheet, "fill", "e", k * weight * h**2 * length / 2, h / 3),
            self._effects(sheet, "surcharge", "q", k * q * h * length, h / 2),
        )

    @property
    def _state(self) -> str:
        return self.given.pressure.replace("_", " ")

    def loads(self, case: LoadCase) -> Loads:
        """Where it relieves, the fill has the least coefficient and there is no surcharge."""
        (fill, traffic), figures = self._unfactored(Sheet(keep=False), case), self.figures
        most, least = (
            self.context.loading_set.factors.gamma_f3.value * e.value
            for e in (figures.adverse, figures.relieving)
        )
        lightest = figures.least_pressure.value / self.coefficient
        pressures = (
            Action(f"Earth pressure, {self._state}", most * fill, most),
            Action(
                f"Earth pressure, least (K = {figures.least_pressure.value:g})",
                least * lightest * fill,
                least,
            ),
        )
        return Loads(
            (pressures,), ((Action("Surcharge", most * traffic, most), Action("Surcharge", 0 * traffic, 0)),)
        )

    def on_base(self, case: LoadCase, depth: float, heel: Floats, spread: float) -> list[Loads]:
        """At the underside of a base of that `depth` in m, in each way that it may act.

        `heel` is the effect of 1 kN/m² on the heel, and `spread` the fill that is already on the whole base.
        """
        whole = self.given.model_copy(update={"height_m": self.given.height_m + depth})
        beside = Earth(self.context, whole, self.length, self.height).loads(case).mapped(np.eye(len(heel), 5))
        weight = max(self.weight * self.given.height_m - spread, 0) * heel
        (weights,) = common.own_weight(self.context.loading_set, "Fill on the heel", weight, "fill").fixed
        pushing, absent = beside.traffic[0]
        assert pushing.factor
        both = pushing.effects + pushing.factor * self._surcharge(case) * heel
        traffic = (pushing, replace(pushing, title="Surcharge, on the heel too", effects=both), absent)
        return [Loads(((one,), (other,)), (traffic,)) for one in beside.fixed[0] for other in weights]

    def explained(self, finding: Finding) -> Finding:
        """With the fill's working before its own."""

        def working(case: LoadCase) -> Working:
            own, sheet = finding.working(case), Sheet()
            self._unfactored(sheet, case)
            return replace(
                own,
                calculations=[
                    sheet.calculation("Earth pressure and surcharge, unfactored"),
                    *own.calculations,
                ],
            )

        return replace(finding, working=working)

    def describe(self, wall: Checker, thickness: float) -> None:
        way = "+x" if self.given.pushes == "positive_x" else "−x"
        fill = f"{self.given.height_m:g} m of fill at {self.weight:.1f} kN/m³"
        wall.facts.append(
            ("Retains", f"{fill}, {self._state} (K = {self.coefficient:g}), pushing towards {way}")
        )
        wall.figures.append(self._figure(thickness))
        wall.notices += Notices(
            [stated("earth-stability", self.context.name)], assumptions=[stated("earth-cantilever")]
        )

    def _figure(self, thickness: float) -> Figure:
        way, depth, height = (
            1 if self.given.pushes == "positive_x" else -1,
            1e3 * self.given.height_m,
            1e3 * self.height,
        )
        first = rated_levels(self.context.bridge.traffic)[0]
        on_top, whose = (
            self._surcharge(level_case(first)),
            "the crowd's" if first == CROWD else "normal traffic's",
        )
        pressures = self.coefficient * np.array([on_top, on_top + self.weight * self.given.height_m])
        top, foot = (-0.6 * depth * pressures / pressures[1]).tolist()

        def mark(kind: str, role: str, *points: tuple[float, float], label: str = "") -> Mark:
            return common.mark(kind, role, *((way * x, y) for x, y in points), label=label)

        marks = (
            mark("area", "demand", (0, 0), (foot, 0), (top, depth), (0, depth)),
            mark("area", "concrete", (0, 0), (thickness, 0), (thickness, height), (0, height)),
            mark("text", "demand", (top - 0.16 * depth, depth), label=f"{pressures[0]:.1f} kN/m²"),
            mark("text", "demand", (foot - 0.16 * depth, 0), label=f"{pressures[1]:.1f} kN/m²"),
            mark(
                "dimension", "guide", *((thickness + 0.12 * depth, y) for y in (0, depth)), label=f"{depth:g}"
            ),
        )
        return Figure(title=f"Unfactored pressure of the fill, with {whose} surcharge", marks=marks)
