"""A pile cap: bending or its truss, shear across it, and punching at the column and at each pile."""

import functools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.bridge.elements.foundation import PileCap
from engine.bridge.sections import Face
from engine.checks.check import Words
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.foundation import SIDES, FoundationChecker, State, across
from engine.checks.elements.substructure.mat import Mat, covered
from engine.checks.elements.substructure.pile_truss import PileTruss
from engine.checks.elements.substructure.piles import PileCheck, Piles
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.cs455 import bases
from engine.cs455.punching import (
    checked_perimeters,
    maximum_punching_resistance,
    perimeter_resistance,
    punching_resistance,
)
from engine.cs455.punching_perimeters import Perimeter, Slab
from engine.loading.cases import LoadCase
from engine.mechanics.perimeter import Box, Patch, outward
from engine.record import SILENT, Sheet, Term, least
from engine.results.pictures import Mark


class PileCapChecker(FoundationChecker):
    title = "Pile cap"

    def __init__(self, context: Context, given: PileCap) -> None:
        super().__init__(context, given)
        self.given, self.piles, self.size = given, Piles(given), given.pile_diameter_mm
        #: From each face of the column out to each pile's centre, by side.
        self.out = np.array(
            [outward(s) * (self.piles.points[:, s // 2] - self.faces[s]) for s in range(4)]
        ).round(3)
        self.checks = [(state, each) for state in self.states for each in self._checks(state)]
        self._ranges: dict[str, tuple[float, float]] = {}
        places = common.points(self.piles.points)
        numbers = (
            Mark(kind="text", role="guide", points=(at,), label=str(n)) for n, at in enumerate(places, 1)
        )
        self.figures.append(
            self.plan_figure(Mark(kind="circle", role="guide", points=places, radius=self.size / 2), *numbers)
        )
        method = "bending theory" if given.method == "bending" else "strut and tie"
        self.facts.insert(1, ("Piles", f"{len(places)} of {self.size:g} mm; the cap is assessed by {method}"))
        self.notices.not_assessed += [stated("piles-in-line", given.name)] * self.piles.in_line
        self.notices.readings += [stated("cap-shear"), *[stated("cap-truss")] * (given.method != "bending")]

    def _checks(self, state: State) -> Iterator[PileCheck]:
        truss = self.given.method == "strut_and_tie"
        if truss:
            yield from PileTruss(self, self.given, self.piles, state).checks()
        for side in (side for side in range(4) if side in self.projecting or self.out[side].max() > 0):
            yield from self._bending(state.mats[side // 2], side, truss=truss)
            yield from self._shear(state.mats[side // 2], side)
        yield from self._column_punching(state)
        yield from self._pile_punching(state)

    def _bending(self, mat: Mat, side: int, *, truss: bool) -> Iterator[PileCheck]:
        """A truss stands for sagging alone, so the pull of piles in tension is still taken in bending."""
        arms = self.out[side].clip(0) / 1e3
        weight = self.beyond(side).area() / self.box.area() * self.rooms[side] / 2e3
        faces: tuple[tuple[Face, int], ...] = (("hogging", -1), ("sagging", 1))
        for face, sign in faces[: 1 if truss else 2]:
            check = Words(
                "moment",
                f"{face.capitalize()} of a pile cap",
                "7.18, 7.20",
                f"at the {SIDES[side]} face of the column",
            )
            moment = functools.partial(
                mat.moment, face=face, room=self.rooms[side], column=across(self.faces, side)
            )
            yield PileCheck(check, sign * arms, -sign * weight, moment)

    def _row_shear(self, mat: Mat, side: int, out: float, face: Face, sheet: Sheet) -> Term:
        size, room = Term("phi_p", self.size), min(self.rooms[side] - out + self.size / 2, self.rooms[side])
        if face == "hogging":
            return mat.shear(sheet, face, room, None)[0]
        span = bases.pile_shear_span(sheet, Term("a_clear", out - self.size / 2), size)
        plain, enhanced = mat.shear(sheet, face, room, float(span))
        if not enhanced:
            return plain
        half, row = (
            bases.ENHANCED_STRIP * self.size / 2,
            self.piles.points[self.out[side] == out, 1 - side // 2],
        )
        breadth = covered([(at - half, at + half) for at in row.tolist()], -mat.width / 2, mat.width / 2)
        strips = sheet.given("7.21.1", "Width of the strips over the piles", "b_s", breadth, "mm")
        return bases.averaged_shear(sheet, Term("b", mat.width), strips, enhanced, plain)

    def _shear(self, mat: Mat, side: int) -> Iterator[PileCheck]:
        """Just inside each row of piles, which carries that row and those beyond it."""
        faces: tuple[tuple[Face, int], ...] = (("sagging", 1), ("hogging", -1))
        for out in np.unique(self.out[side][self.out[side] > 0]).tolist():
            span = max(out - (0.5 - bases.INTO_PILE) * self.size, 0)
            place = f"inside the piles {out:.0f} mm from the {SIDES[side]} face of the column"
            for face, sign in faces:
                # The cap's weight relieves least at the piles, and adds most at the column.
                weight = self.beyond(side, span * (sign > 0)).area() / self.box.area()
                resistance = functools.partial(self._row_shear, mat, side, out, face)
                check = Words("shear", "Shear across a pile cap", "7.21 (1)", place)
                yield PileCheck(check, sign * (self.out[side] >= out), -sign * weight, resistance)

    def _column_punching(self, state: State) -> Iterator[PileCheck]:
        """A perimeter stops at each ring of piles in turn, and carries the load of those that are outside it."""
        slab, area = replace(self.slab(state, self.column, self.rooms), edges=self.box), self.column
        check, rings = (
            Words("punching", "Punching of a pile cap", "7.21 (2)", "around the column"),
            self.out.max(axis=0),
        )
        yield PileCheck(
            check,
            np.ones(len(rings)),
            -1,
            functools.partial(maximum_punching_resistance, slab=slab, area=area),
        )
        into = (0.5 - bases.INTO_PILE) * self.size
        for ring in np.unique(rings[rings > 0]).tolist():
            outside = rings >= ring
            # The piles stop every side that they lie beyond; or only the side that each lies farthest beyond.
            stopping = (self.out > 0, self.out == rings)
            stops = (
                tuple(
                    min(out[outside & own] - into, default=math.inf)
                    for out, own in zip(self.out, each, strict=True)
                )
                for each in stopping
            )
            for gaps in dict.fromkeys(stops):
                held = replace(slab, supports=Box(*self.faces.grown([max(gap, 0) for gap in gaps])))
                inside = area.box.grown(
                    [min(max(gap, 0), 1.5 * slab.d_across(s)) for s, gap in enumerate(gaps)]
                )
                relief = 0 if math.inf in gaps else 1 - inside.within(self.box).area() / self.box.area()
                # A perimeter that cuts right across the cap is the section of 7.21 (1), which has its own check.
                around = [each for each in checked_perimeters(held, area) if not each.cuts_across]
                if around:
                    resistance = functools.partial(self._around, held, around)
                    yield PileCheck(check, outside.astype(float), -relief * bool(outside.all()), resistance)

    def _around(self, slab: Slab, perimeters: list[Perimeter], sheet: Sheet) -> Term:
        return punching_resistance(sheet, slab, self.column, perimeters).resistance

    def _on_perimeter(self, sheet: Sheet, slab: Slab, pile: Patch, perimeter: Perimeter, span: float) -> Term:
        found = perimeter_resistance(sheet, slab, pile, perimeter)
        if perimeter.case != "(c)(ii)":
            return found
        length, d = Term("b", perimeter.portions[0].length), Term("d", (slab.x.d + slab.y.d) / 2)
        return bases.corner_pile_shear(sheet, found, length, Term("phi_p", self.size), d, Term("a_v", span))

    def _pile_resistance(self, state: State, index: int, sheet: Sheet) -> Term:
        """The column stops a perimeter at its true distance, though it may lie only across a corner."""
        x, y = self.piles.points[index].tolist()
        pile = Patch(self.size, self.size, x, y, circular=True)
        clear = Term("a_clear", pile.gap(self.column))
        span = max(float(bases.pile_shear_span(sheet, clear, Term("phi_p", self.size))), 0)
        stops = [span if self.out[side ^ 1, index] > 0 else math.inf for side in range(4)]
        rooms = [gap + self.size for gap in pile.box.gaps(self.box)]
        slab = replace(self.slab(state, pile, rooms), edges=self.box, supports=pile.box.grown(stops))
        limit, found = maximum_punching_resistance(sheet, slab, pile), list(checked_perimeters(slab, pile))
        if not found:
            return limit
        weakest = min(found, key=lambda each: float(self._on_perimeter(SILENT, slab, pile, each, span)))
        resistance = least(self._on_perimeter(sheet, slab, pile, weakest, span), limit)
        return sheet.step(
            "6.11", "Punching resistance", "V_R", resistance, "N", limits=("", "Crushing governs.")
        )

    def _pile_punching(self, state: State) -> Iterator[PileCheck]:
        for index, unit in enumerate(np.eye(len(self.piles.points))):
            if self.out[:, index].max() > 0:
                check = Words("punching", "Punching of a pile cap", "7.21 (2)", f"at pile {index + 1}")
                yield PileCheck(check, unit, 0, functools.partial(self._pile_resistance, state, index))

    def findings(self, loading: LoadCase) -> list[Finding]:
        every, sound = self.loads(loading), self.states[0].damage
        ranges = np.array([self.piles.range(each) for each in every])
        self._ranges[loading.key] = ranges.min(), ranges.max()
        least_load, most = min(e[0] for e in self._ranges.values()), max(e[1] for e in self._ranges.values())
        notice = stated("piles", self.given.name, least=f"{least_load:,.0f}", most=f"{most:,.0f}")
        self.notices.not_assessed[:] = [
            notice,
            *(e for e in self.notices.not_assessed if e.key != notice.key),
        ]
        return common.worst_of_each(
            common.where_damaged(self.piles.finding(check, loads), state.damage, sound)
            for loads in every
            for state, check in self.checks
        )
