"""Punching under the wheels of each level and special vehicle."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.elements.punching import WheelPunching
from engine.checks.check import Quantity, Words, Working
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.slabs import (
    SlabState,
    condition_factor,
    plan_figure,
    slab_facts,
    slab_states,
    with_condition,
)
from engine.checks.elements.details.statements import detail_statement, other_punching
from engine.checks.elements.details.wheels import WheelGroup, accompanied_groups, level_groups, special_groups
from engine.checks.finding import Finding
from engine.checks.tabulated import divided
from engine.cs455.punching import checked_perimeters, maximum_punching_resistance, perimeter_resistance
from engine.cs455.punching_perimeters import TOUCHING, Perimeter, Slab
from engine.loading.cases import MODEL_2, LoadCase
from engine.loading.combinations import Action, Loads, Unchecked
from engine.loading.figures import unit_weight
from engine.loading.model import CROWD
from engine.loading.special import special_vehicles
from engine.mechanics.limits import LARGEST_FACTOR
from engine.mechanics.perimeter import Box, Patch
from engine.record import SILENT, Sheet, Term


@dataclass(frozen=True)
class _Failure:
    """The way that a loaded area punches most easily. With no perimeter, it crushes. Forces are in kN."""

    state: SlabState
    slab: Slab
    area: Patch
    perimeter: Perimeter | None
    resistance: float
    #: The slab that falls with the wheels, in m².
    enclosed: float


def _enclosed(perimeter: Perimeter) -> float:
    if perimeter.case != "(c)(ii)":
        return perimeter.box.area() / 1e6
    (a, b), (c, d) = perimeter.portions[0].line
    return abs((a - c) * (b - d)) / 2e6


class WheelPunchingChecker(Checker):
    title = "Punching under wheels"

    def __init__(self, context: Context, given: WheelPunching) -> None:
        super().__init__(context)
        self.given, self.states = given, slab_states(context, given)
        self.condition, self.rules = condition_factor(context, given), context.loading_set
        self.spread = 2 * self.rules.wheel_spread.surfacing.value * given.surfacing_mm
        self.weights = self._weights(self.states[0].sound_depth)
        self.pressure = sum(load * factor for _, load, factor in self.weights)
        self._failure = functools.cache(self._weakest)
        self.facts = [*slab_facts(self.states[0], given), ("Surfacing", f"{given.surfacing_mm:g} mm")]
        self.facts.append(("Unsupported edges", given.free_edges.capitalize()))
        self.notices.readings.append(detail_statement("punching-perimeters"))
        self.notices.assumptions += map(detail_statement, ("punching-bars", "punching-wheels"))
        self.notices.not_assessed += other_punching(context.bridge)
        if given.free_edges == "none":
            self.notices.assumptions.append(detail_statement("punching-edges", name=given.name))

    def _weights(self, depth: float) -> list[tuple[str, float, float]]:
        """Each permanent load in kN/m², with γfL × γf3."""
        rules, factors, others = self.rules, self.rules.factors, self.rules.other_densities_kg_m3
        surfacing = max(others.asphalt.value, others.macadam.value) * self.given.surfacing_mm
        found = (
            ("Slab", unit_weight(rules.concrete_density_kg_m3.value) * depth / 1e3, factors.concrete),
            ("Surfacing", unit_weight(surfacing) / 1e3, factors.surfacing),
            ("Superimposed load", self.given.other_load_kn_m2, factors.superimposed),
        )
        return [(title, load, gamma.value * factors.gamma_f3.value) for title, load, gamma in found if load]

    def _placings(self, slab: Slab, area: Patch) -> Iterator[Slab]:
        """Against the edges, and with the opening beside each side that has room for it."""
        given, box, edges = self.given, area.box, Box()
        if given.free_edges in ("end", "corner"):
            edges = edges._replace(left=box.left - max(given.end_clearance_mm - self.spread / 2, 0))
        if given.free_edges in ("side", "corner"):
            edges = edges._replace(near=box.near - max(given.side_clearance_mm - self.spread / 2, 0))
        yield replace(slab, edges=edges)
        if given.opening:
            hole = Patch(*given.opening.sizes(), circular=given.opening.diameter_mm is not None)
            x, y = (
                (a + b) / 2 + 2 * TOUCHING
                for a, b in ((area.size_x, hole.size_x), (area.size_y, hole.size_y))
            )
            for at in ((x, 0), (-x, 0), (0, y), (0, -y)):
                if min((placed := replace(hole, x=at[0], y=at[1])).box.gaps(edges)) >= 0 or max(at) > 0:
                    yield replace(slab, edges=edges, openings=(placed,))

    def _resistance(self, sheet: Sheet, slab: Slab, area: Patch, perimeter: Perimeter | None) -> float:
        if perimeter:
            found = perimeter_resistance(sheet, slab, area, perimeter)
        else:
            found = maximum_punching_resistance(sheet, slab, area)
        return float(with_condition(sheet, found, self.condition)) / 1e3

    def _weakest(self, size_x: float, size_y: float) -> _Failure:
        area = Patch(size_x, size_y)
        found = (
            _Failure(
                state,
                slab,
                area,
                each,
                self._resistance(SILENT, slab, area, each),
                _enclosed(each) if each else area.box.area() / 1e6,
            )
            for state in self.states
            for slab in self._placings(state.slab, area)
            for each in (*checked_perimeters(slab, area), None)
        )
        return min(found, key=lambda each: each.resistance - self.pressure * each.enclosed)

    def _groups(self, loading: LoadCase) -> tuple[list[WheelGroup], float, float]:
        """With the side of a tyre's contact in mm, and the factor on the wheels."""
        rules, traffic = self.rules, self.context.bridge.traffic
        impact, contact = (
            getattr(rules.model_1.impact, traffic.surface).value,
            rules.model_1.wheels.contact_m.value,
        )
        if loading.kind == "level":
            gamma = rules.factors.traffic.value * getattr(rules.model_1.flow, traffic.flow).value
            return list(level_groups(rules, loading.name, impact)), contact * 1e3, gamma
        vehicle = next((each for each in special_vehicles(rules, traffic) if each.name == loading.name), None)
        if vehicle is None:
            raise Unchecked("the vehicle's wheels are not known; list it under traffic")
        found, own = special_groups(vehicle, loading.speed), rules.special.wheels.contact_m.value
        found += list(accompanied_groups(vehicle, found, impact)) if loading.accompanied else []
        return found, (own if vehicle.amplified else min(own, contact)) * 1e3, vehicle.gamma_fl

    def _working(self, failure: _Failure, group: WheelGroup, contact: float) -> Working:
        sheet, slab, area = Sheet(), failure.slab, failure.area
        rate = Term("k", self.rules.wheel_spread.surfacing.value)
        side = Term("c_0", contact) + 2 * rate * Term("t", self.given.surfacing_mm)
        c = sheet.step("CS 454", "A wheel's patch on top of the slab", "c", side, "mm")
        for axis, spread in zip("xy", group.spread, strict=True):
            if spread:
                sheet.step(
                    "6.11.2", f"Loaded area along {axis}", f"c_{axis}", Term("s", spread * 1e3) + c, "mm"
                )
        if failure.perimeter:
            maximum_punching_resistance(sheet, slab, area)
        self._resistance(sheet, slab, area, failure.perimeter)
        middle = [(min(each) + max(each)) / 2 for each in zip(*group.wheels, strict=True)]
        wheels = [
            Patch(c.value, c.value, (x - middle[0]) * 1e3, (y - middle[1]) * 1e3) for x, y in group.wheels
        ]
        figure = plan_figure("The wheels", slab, wheels, failure.perimeter)
        return Working(
            [*failure.state.working, sheet.calculation(f"Punching resistance. {group.title}")], [figure]
        )

    def _failure_of(self, group: WheelGroup, contact: float) -> _Failure:
        return self._failure(*(round(each * 1e3 + contact + self.spread, 3) for each in group.spread))

    def _finding(self, group: WheelGroup, contact: float, gamma: float, beside: float) -> Finding:
        failure = self._failure_of(group, contact)
        fixed = [
            (
                Action(
                    f"{title}, {load:.2f} kN/m² on {failure.enclosed:.2f} m²",
                    np.array([factor * load * failure.enclosed]),
                    factor,
                ),
            )
            for title, load, factor in self.weights
        ]
        if group.accompanying:
            title = f"Accompanying wheels, {group.accompanying:.1f} kN"
            fixed.append((Action(title, np.array([beside * group.accompanying]), beside, True),))
        moving = Action(f"{group.title}: {group.load:.1f} kN", np.array([gamma * group.load]), gamma)
        title = "Punching under one wheel" if len(group.wheels) == 1 else "Punching under a group of wheels"
        clause = f"Eq 6.11b, case {failure.perimeter.case}" if failure.perimeter else "Eq 6.11a"
        working = functools.partial(self._working, failure, group, contact)
        loads = Loads(tuple(fixed), ((moving,),))
        return divided(
            Words("punching", title, clause), loads, np.ones(1), failure.resistance, "kN", working, ("V, kN",)
        )

    def _worst(self, loading: LoadCase) -> list[tuple[Finding, _Failure]]:
        (groups, contact, gamma), rules = self._groups(loading), self.rules
        flow = getattr(rules.model_1.flow, self.context.bridge.traffic.flow).value
        gamma, beside = (
            each * rules.factors.gamma_f3.value for each in (gamma, rules.factors.accompanying.value * flow)
        )
        panel = [(each or math.inf) / 1e3 for each in (self.given.panel_x_mm, self.given.panel_y_mm)]
        worst: dict[bool, tuple[float, WheelGroup]] = {}
        for group in (each for each in groups if each.spread[0] <= panel[0] and each.spread[1] <= panel[1]):
            failure = self._failure_of(group, contact)
            spare = failure.resistance - self.pressure * failure.enclosed - beside * group.accompanying
            found, single = (spare / group.load, group), len(group.wheels) == 1
            worst[single] = min(worst.get(single, found), found, key=lambda each: each[0])
        return [
            (self._finding(group, contact, gamma, beside), self._failure_of(group, contact))
            for _, group in worst.values()
        ]

    def findings(self, loading: LoadCase) -> list[Finding]:
        """The worst wheel, and the worst group."""
        if loading.key in (MODEL_2.key, CROWD):
            check = Words("punching", f"{loading.title} has no wheels", "6.11", quantity=Quantity(unit="kN"))
            return [Finding(check, LARGEST_FACTOR)]
        return [found for found, _ in self._worst(loading)]

    def punched(self, loading: LoadCase) -> tuple[Slab, Patch]:
        """The slab and the loaded area that govern."""
        _, failure = min(self._worst(loading), key=lambda each: each[0].factor)
        return failure.slab, failure.area
