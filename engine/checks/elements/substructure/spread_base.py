"""A spread base: bending at the column's faces, shear, punching and overturning."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.elements.column import Wall
from engine.bridge.elements.foundation import SpreadBase
from engine.bridge.sections import Face
from engine.checks.check import Words
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.earth import Earth
from engine.checks.elements.substructure.foundation import (
    HEADINGS,
    SIDES,
    FoundationChecker,
    State,
    W,
    across,
)
from engine.checks.elements.substructure.mat import Mat
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.cs455.punching import checked_perimeters, maximum_punching_resistance, perimeter_resistance
from engine.loading.cases import LoadCase
from engine.loading.combinations import MX, MY, Loads, N
from engine.mechanics import contact
from engine.mechanics.arrays import Floats
from engine.mechanics.perimeter import Box, outward
from engine.record import SILENT, Sheet, Table, Term, greatest

#: The resultant may come this near to an edge, as a share of the base's size. Nearer, it overturns.
_EDGE = 0.01
_FACES: tuple[tuple[Face, int], ...] = (("sagging", 1), ("hogging", -1))
_HEEL = 6


def _moments(box: Box) -> Floats:
    """Its area, and that area's first moments along x and y. What two boxes share may be inside out."""
    area = max(box.right - box.left, 0) * max(box.far - box.near, 0)
    return area * np.array([1, (box.left + box.right) / 2, (box.near + box.far) / 2])


@dataclass(frozen=True)
class _Cut:
    """One check. Its demand is a weighted sum of the force on a box and that force's first moments."""

    title: str
    box: Box
    weights: tuple[float, float, float]
    resistance: Callable[[Sheet], Term]
    #: Whether the column's load is added, as it is for punching.
    punching: bool = False


class SpreadBaseChecker(FoundationChecker):
    title = "Spread base"

    def __init__(self, context: Context, given: SpreadBase) -> None:
        super().__init__(context, given)
        self.enhanced = given.enhance_shear
        self.figures.append(self.plan_figure())
        self.notices.not_assessed.append(stated("ground", given.name))
        self.notices.readings.append(stated("base-shear-enhanced" if self.enhanced else "base-shear"))
        #: The fill behind the wall that it carries, and the part of the base that lies under that fill.
        self.earth, self.heel = None, Box(0, 0, 0, 0)
        if self.carried and isinstance(wall := self.carried.given, Wall) and wall.retains:
            self.earth = Earth(context, wall.retains, wall.length_m, wall.height_m)
            self.heel = self.beyond(0 if wall.retains.pushes == "positive_x" else 1)
            self.notices.assumptions.append(stated("earth-base"))
        kinds = (
            (Words("moment", "Bending of a base", "7.18"), self._bending),
            (Words("shear", "Shear across a base", "7.21 (1)"), self._shear),
            (Words("punching", "Punching of a base", "7.21 (2)"), self._punching),
        )
        self.checks = [
            (
                state,
                check,
                functools.partial(
                    self._usage, check, cuts, np.array([float(e.resistance(SILENT)) for e in cuts])
                ),
            )
            for state in self.states
            for check, make in kinds
            if (cuts := list(make(state)))
        ]

    def loads(self, loading: LoadCase) -> list[Loads]:
        """With a seventh effect: the load on the heel, in kN/m²."""
        found = [each.mapped(np.eye(7, 6)) for each in super().loads(loading)]
        if not self.earth:
            return found
        unit = np.eye(7)[_HEEL]
        unit[[N, MY, MX]] = _moments(self.heel) / (1e6, 1e9, 1e9)
        ways = self.earth.on_base(loading, self.base.depth_mm / 1e3, unit, self.base.fill_kn_m2)
        return [each + way for each in found for way in ways]

    def _bending(self, state: State) -> Iterator[_Cut]:
        for side in self.projecting:
            for face, sign in _FACES:
                way = sign * outward(side)
                weights = (-way * self.faces[side], way * (side < 2), way * (side >= 2))
                moment = functools.partial(
                    state.mats[side // 2].moment,
                    face=face,
                    room=self.rooms[side],
                    column=across(self.faces, side),
                )
                yield _Cut(
                    f"{face.capitalize()} moment at the {SIDES[side]} face of the column",
                    self.beyond(side),
                    weights,
                    moment,
                )

    @staticmethod
    def _shear_resistance(mat: Mat, face: Face, room: float, span: float | None, sheet: Sheet) -> Term:
        plain, enhanced = mat.shear(sheet, face, room, span)
        return enhanced or plain

    def _shear(self, state: State) -> Iterator[_Cut]:
        for side, mat in ((side, state.mats[side // 2]) for side in range(4)):
            for face, sign in _FACES:
                # Bars on the far face leave a small depth, but the section is still that of the base.
                d = (
                    max(mat.depth(face), mat.depth())
                    if mat.depth(face) < self.base.depth_mm / 2
                    else mat.depth(face)
                )
                enhanced = self.enhanced and face == "sagging"
                for distance in d * np.linspace(1, 3, 21 if enhanced else 1):
                    if (room := self.rooms[side] - distance) > 0:
                        resistance = functools.partial(
                            self._shear_resistance, mat, face, room, distance if enhanced else None
                        )
                        title = (
                            f"Shear {distance:.0f} mm from the {SIDES[side]} face of the column, with {face}"
                        )
                        yield _Cut(title, self.beyond(side, distance), (sign, 0, 0), resistance)

    def _punching(self, state: State) -> Iterator[_Cut]:
        """The ground holds up the rim, so an edge counts only where the perimeter would pass it."""
        slab, area = self.slab(state, self.column, self.rooms), self.column
        passed = [gap < 1.5 * slab.d_across(side) for side, gap in enumerate(area.box.gaps(self.box))]
        slab = replace(
            slab, edges=Box(*(self.box[s] if passed[s] else outward(s) * math.inf for s in range(4)))
        )
        crushing = functools.partial(maximum_punching_resistance, slab=slab, area=area)
        yield _Cut("Load on the column", Box(0, 0, 0, 0), (0, 0, 0), crushing, True)
        if not (all(passed[:2]) or all(passed[2:])):
            for each in checked_perimeters(slab, area):
                resistance = functools.partial(perimeter_resistance, slab=slab, area=area, perimeter=each)
                title = "Load on the column, less the net pressure within the perimeter"
                yield _Cut(title, each.box.within(self.box), (-1, 0, 0), resistance, True)

    def _planes(self, effects: Floats) -> Floats:
        """A base that overturns fails by that check, so here its load is held just within the edge."""
        sizes, axial = (
            np.array([self.base.size_x_mm, self.base.size_y_mm]),
            np.maximum(effects[:, N : N + 1] * 1e3, 1),
        )
        offsets = (effects[:, [MY, MX]] * 1e6 / axial).clip((_EDGE - 0.5) * sizes, (0.5 - _EDGE) * sizes)
        return contact.pressure(np.hstack([axial, axial * offsets]), *sizes)

    def _pressures(self, plane: Floats, weight: float) -> Table:
        corners = [(x, y) for y in self.box[2:] for x in self.box[:2]]
        return Table(
            title=f"Ground pressure, nil where negative; the base and its fill take {weight * 1e3:.1f} kN/m²",
            headings=("Corner", "x, mm", "y, mm", "Plane of pressure, kN/m²"),
            decimals=(0, 0, 0, 1),
            rows=tuple((str(n), x, y, 1e3 * float(plane @ (1, x, y))) for n, (x, y) in enumerate(corners, 1)),
        )

    def _usage(
        self, check: Words, cuts: list[_Cut], resistances: Floats, sheet: Sheet, given: Floats
    ) -> Term:
        effects = np.atleast_2d(given)
        planes, weight = self._planes(effects), effects[:, W] * 1e3 / self.box.area()
        on_heel = effects[:, _HEEL] / 1e3
        column = (effects[:, N] - effects[:, W]) * 1e3 - on_heel * self.heel.area()
        boxes, demands = dict.fromkeys(each.box for each in cuts), []
        for box in boxes:
            above = np.outer(weight, _moments(box)) + np.outer(on_heel, _moments(box.within(self.heel)))
            boxes[box] = contact.resultant(planes, np.array(box, dtype=float)) - above
        for cut in cuts:
            demands.append(boxes[cut.box] @ np.array(cut.weights) + cut.punching * column)
        ratios = np.array(demands).T / np.maximum(resistances, common.TINY)
        if not sheet.keep:
            return Term("u", ratios.max(axis=1))
        index, bending = int(ratios.argmax()), check.effect == "moment"
        sheet.table(self._pressures(planes[0], float(weight[0])))
        note = (
            "" if cuts[index].punching else "From the net pressure beyond the section, over the whole width."
        )
        demand = sheet.given(
            check.clause,
            cuts[index].title,
            "M" if bending else "V",
            demands[index][0],
            "Nmm" if bending else "N",
            note,
        )
        return common.used(sheet, check.clause, demand, cuts[index].resistance(sheet))

    def _overturning(self, sheet: Sheet, effects: Floats) -> Term:
        """The least moment is there so that a base with no load on the ground fails."""
        axial = greatest(common.force(sheet, "Load on the ground", "N", effects[..., N]), common.TINY)
        shares = [
            greatest(common.moment(sheet, f"Moment about {about}", f"M_{about}", effects[..., index]), 1e3)
            / (axial * (0.5 - _EDGE) * Term(f"L_{along}", size))
            for about, along, index, size in (
                ("y", "x", MY, self.base.size_x_mm),
                ("x", "y", MX, self.base.size_y_mm),
            )
        ]
        return sheet.step("2.3.1", "How far the resultant lies towards an edge", "u", greatest(*shares))

    def findings(self, loading: LoadCase) -> list[Finding]:
        found = common.Lowest(self.states[0].damage, (*HEADINGS, "On the heel, kN/m²"))
        for loads in self.loads(loading):
            found.add(
                Words("overturning", "Overturning of a base", "2.3.1"), loads, self._overturning, found.sound
            )
            for state, check, usage in reversed(self.checks):
                found.add(check, loads, usage, state.damage)
        return found.findings()
