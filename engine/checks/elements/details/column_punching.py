"""Punching at columns, bearings and other concentrated loads, singly and in groups."""

import functools
import itertools
import math
import operator
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.bridge.deck import LineBeam
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.punching import ColumnPunching, PunchedArea, SlabLines, SlabOpening
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.bridge.sections import bar_area
from engine.checks.check import Words, Working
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
from engine.checks.finding import Finding
from engine.checks.tabulated import divided
from engine.cs455.punching import punching_resistance
from engine.cs455.punching_perimeters import TOUCHING, PunchingSteel, Slab, groups
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.loading.combinations import Loads, N
from engine.mechanics.perimeter import UNBOUNDED, Box, Patch
from engine.record import SILENT, Sheet


def _patch(given: PunchedArea | SlabOpening) -> Patch:
    return Patch(*given.sizes(), given.x_mm, given.y_mm, circular=given.diameter_mm is not None)


def _box(lines: SlabLines) -> Box:
    given = lines.least_x_mm, lines.greatest_x_mm, lines.least_y_mm, lines.greatest_y_mm
    return Box(*(far if at is None else at for at, far in zip(given, UNBOUNDED, strict=True)))


class ColumnPunchingChecker(Checker):
    title = "Punching at a concentrated load"

    def __init__(self, context: Context, given: ColumnPunching) -> None:
        super().__init__(context)
        self.given, self.areas = given, [_patch(each) for each in given.areas]
        self.edges, self.supports = _box(given.edges), _box(given.supports)
        self.openings = tuple(map(_patch, given.openings))
        self._refuse_clashes()
        self.states, self.condition = slab_states(context, given), condition_factor(context, given)
        #: For each group, its least resistance in N, and the state that gives it.
        self.weakest = {
            group: min(
                ((self._resistance(SILENT, each, group), each) for each in self.states), key=lambda e: e[0]
            )
            for group in groups(self.areas)
        }
        sizes = (
            f"{each.name}, "
            + (
                f"{each.diameter_mm:g} mm across"
                if each.diameter_mm
                else "{:g} × {:g} mm".format(*each.sizes())
            )
            for each in given.areas
        )
        self.facts = [*slab_facts(self.states[0], given), ("Loaded areas", "; ".join(sizes))]
        self.figures = [plan_figure("The slab", self._slab(self.states[0], (0,)), self.areas, None)]
        self.notices.readings.append(detail_statement("punching-perimeters"))
        self.notices.assumptions.append(detail_statement("punching-bars"))
        self.notices.not_assessed += other_punching(context.bridge)
        if given.part_of_deck and (ends := self._ends_without_an_edge()):
            self.notices.warnings.append(detail_statement("punching-at-an-end", name=given.name, ends=ends))
        elif (
            given.part_of_deck
            and self.edges == UNBOUNDED
            and any(isinstance(deck, Plate) for _, deck in self._reactions())
        ):
            self.notices.warnings.append(detail_statement("punching-on-a-plate", name=given.name))
        elif self.edges == UNBOUNDED:
            self.notices.assumptions.append(detail_statement("punching-edges", name=given.name))
        if given.moment_factor == 1:
            self.notices.not_assessed.append(detail_statement("moment-transfer", name=given.name))

    def _reactions(self) -> Iterator[tuple[DeckReaction, object]]:
        """Each that it takes, with the deck that gives it."""
        for each in (reaction for area in self.given.areas for reaction in area.loads.reactions):
            yield each, self.context.shared.bridges[self.context.bridge.deck_of(each)].deck

    def _ends_without_an_edge(self) -> str:
        """The supports and hinges whose reactions it takes, and at which the slab stops, if no edge shows that."""
        if math.isfinite(self.edges.left) or math.isfinite(self.edges.right):
            return ""
        ends = []
        for each, deck in self._reactions():
            if isinstance(deck, LineBeam | Grillage) and (
                each.hinge or each.support in (1, len(deck.supports()), *deck.joints_at_supports)
            ):
                ends.append(each.title.lower())
        return " and ".join(dict.fromkeys(ends))

    def _refuse_clashes(self) -> None:
        for index, area in enumerate(self.areas):
            for lines, what in ((self.edges, "an edge"), (self.supports, "the face of a support")):
                if min(area.box.gaps(lines)) < -TOUCHING:
                    raise InputError(
                        f"it lies beyond {what}; each is given by its coordinate", ("areas", index)
                    )
            if any(area.gap(each) < -TOUCHING for each in (*self.areas[:index], *self.openings)):
                raise InputError("it overlaps another loaded area or an opening", ("areas", index))
        if all(math.isfinite(each) for each in self.edges) and self.supports == UNBOUNDED:
            raise InputError(
                "a slab with four unsupported edges needs a support; rate a footing as a base", ("edges",)
            )

    def _slab(self, state: SlabState, group: tuple[int, ...]) -> Slab:
        """Rings lie around each area, so they do not count for a group."""
        slab = replace(state.slab, edges=self.edges, supports=self.supports, openings=self.openings)
        if (rings := self.given.shear_rings) is None:
            return slab
        steel, leg = self.context.materials.steels[rings.steel], bar_area(rings.diameter_mm)
        rows = tuple((e.distance_mm, e.legs * leg * (1 - rings.section_loss_pct / 100)) for e in rings.rings)
        loose = "the bars that anchor it have lost their cover" if state.exposed else ""
        found = PunchingSteel(steel.strength, steel.gamma(), rings.angle_deg, rows, unanchored=loose)
        return replace(slab, steel=found if len(group) == 1 else None)

    def _resistance(self, sheet: Sheet, state: SlabState, group: tuple[int, ...]) -> float:
        area = Patch.around(self.areas[i] for i in group)
        found = punching_resistance(sheet, self._slab(state, group), area)
        return float(with_condition(sheet, found.resistance, self.condition))

    def _working(self, group: tuple[int, ...], names: str) -> Working:
        sheet, (_, state), areas = Sheet(), self.weakest[group], [self.areas[i] for i in group]
        if (factor := self.given.moment_factor) != 1:
            sheet.given("6.11", "Factor on the load for moment transfer", "beta", factor, note="As entered.")
        self._resistance(sheet, state, group)
        slab = self._slab(state, group)
        figure = plan_figure(
            names, slab, areas, punching_resistance(SILENT, slab, Patch.around(areas)).perimeter
        )
        return Working([*state.working, sheet.calculation(f"Punching resistance at {names}")], [figure])

    def _finding(self, group: tuple[int, ...], loads: list[Loads]) -> Finding:
        names = " and ".join(self.given.areas[i].name for i in group)
        check = Words(
            "punching", "Punching" if len(group) == 1 else "Punching of a group", "6.11", f"at {names}"
        )
        whole, resistance = (
            functools.reduce(operator.add, (loads[i] for i in group)),
            self.weakest[group][0] / 1e3,
        )
        working, weights = (
            functools.partial(self._working, group, names),
            self.given.moment_factor * np.eye(5)[N],
        )
        # A load that pulls punches as one that pushes does.
        senses = (divided(check, whole, sign * weights, resistance, "kN", working) for sign in (1, -1))
        return min(senses, key=lambda each: each.factor)

    def findings(self, loading: LoadCase) -> list[Finding]:
        """Each area alone, and the worst group."""
        loads = [self.context.loads(each.loads, loading) for each in self.given.areas]
        found = [self._finding(group, loads) for group in self.weakest]
        several = sorted(found[len(loads) :], key=lambda each: each.factor)
        return [*found[: len(loads)], *itertools.islice(several, 1)]

    def punched(self, loading: LoadCase) -> tuple[Slab, Patch]:
        """The slab and the loaded area that govern."""
        loads = [self.context.loads(each.loads, loading) for each in self.given.areas]
        group = min(self.weakest, key=lambda each: self._finding(each, loads).factor)
        return self._slab(self.weakest[group][1], group), Patch.around(self.areas[i] for i in group)
