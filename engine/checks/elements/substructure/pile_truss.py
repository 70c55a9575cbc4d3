"""A pile cap as a space truss: struts from the column's quarter points to the piles, tied by the bars (7.20.1)."""

import functools
from collections.abc import Iterator

import numpy as np

from engine.bridge.elements.foundation import PileCap
from engine.checks.check import Words
from engine.checks.elements.substructure.foundation import SIDES, FoundationChecker, State, across
from engine.checks.elements.substructure.piles import PileCheck, Piles
from engine.checks.elements.substructure.plan import area_of, outline
from engine.cs455 import bases, strut_and_tie
from engine.ec2.materials import cylinder_strength
from engine.errors import InputError
from engine.mechanics.perimeter import outward
from engine.record import PI, SILENT, Sheet, Term, cos, least, sin


class PileTruss:
    def __init__(self, cap: FoundationChecker, given: PileCap, piles: Piles, state: State) -> None:
        if state.damage.concrete.lightweight:
            raise InputError(
                "the limits on struts and nodes are for normal concrete; use bending", ("method",)
            )
        self.cap, self.given, self.piles, self.state = cap, given, piles, state
        faces, self.offsets = cap.faces, piles.points - cap.column.centre
        quarters = np.array([faces.right - faces.left, faces.far - faces.near]) / 4
        #: From the top of each strut to its pile, along x and y.
        self.reaches = np.maximum(np.abs(self.offsets) - quarters, 0)
        arms = {
            side: self.reaches[:, side // 2] * (outward(side) * self.offsets[:, side // 2] > 0)
            for side in range(4)
        }
        self.arms = {side: each for side, each in arms.items() if each.any()}
        self.z = min((float(self._tie(side, SILENT)[1]) for side in self.arms), default=given.depth_mm)
        self.angles = np.degrees(np.arctan2(self.z, np.hypot(*self.reaches.T)))
        if self.angles.min() <= strut_and_tie.LEAST_ANGLE:
            raise InputError(
                f"the strut to pile {self.angles.argmin() + 1} lies at {self.angles.min():.0f}°; CS 455 5.13.2 "
                f"needs over {strut_and_tie.LEAST_ANGLE}°, so use bending",
                ("method",),
            )

    def _strength(self, sheet: Sheet) -> tuple[Term, Term]:
        concrete = self.state.damage.concrete
        f_ck = cylinder_strength(sheet, concrete.fcu)
        f_cd = strut_and_tie.design_strength(sheet, f_ck, Term("gamma_mc", concrete.gamma_mc))
        return f_cd, strut_and_tie.softening(sheet, f_ck)

    def _tie(self, side: int, sheet: Sheet) -> tuple[Term, Term]:
        """Its resistance, with the bars anchored from the inner edge of the outermost piles; and its lever arm."""
        mat, piles, axis = self.state.mats[side // 2], self.piles, side // 2
        room = abs(self.cap.box[side]) - (outward(side) * piles.points[:, axis]).max() + piles.diameter / 2
        half = (self.given.strip_width_mm or piles.diameter) / 2
        strips = [(at - half, at + half) for at in piles.points[self.arms[side] > 0, 1 - axis].tolist()]
        layers = mat.section(sheet, "sagging", room).layers
        whole, within = (
            sum(e.area for e in each)
            for each in (layers, mat.section(SILENT, "sagging", room, strips).layers)
        )
        area = bases.effective_tie(sheet, Term("A_s", whole), Term("A_strips", within))
        weakest = min((min(e.stress_limit, float(e.design_stress())) for e in layers if e.area), default=0)
        stress = sheet.given(
            "5.15", "Stress in the bars: the lesser of yield and anchorage", "f_s", weakest, "MPa"
        )
        low, high = across(self.cap.faces, side)
        node, d = (
            strut_and_tie.node_limit(sheet, *self._strength(sheet), 0) * Term("b_col", high - low),
            Term("d", mat.depth()),
        )
        limits = ("", "The node under the column governs.")
        force = sheet.step(
            "5.15", "Resistance of the tie", "T_u", least(area * stress, node * d), "N", limits=limits
        )
        note = "To the middle of the node that balances the tie."
        return force, sheet.step(
            "5.13", "Lever arm", "z", least(d - force / node / 2, 0.95 * d), "mm", note=note
        )

    def _strut(self, index: int, sheet: Sheet) -> Term:
        """As a vertical load on the pile."""
        strength, size = self._strength(sheet), Term("phi_p", self.piles.diameter)
        theta = sheet.given("5.13.2", "Slope of the strut", "theta", self.angles[index], "°")
        pile = sheet.step("Geometry", "Area of the pile", "A_p", PI * size**2 / 4, "mm²")
        below = (
            self.given.depth_mm
            - sum(self.state.damage.removed.values())
            - max(e.depth() for e in self.state.mats)
        )
        zone = sheet.given(
            "5.12.2", "Depth of the node that the ties are centred in", "u", 2 * max(below, 0), "mm"
        )
        face = sheet.step(
            "5.13",
            "Section of the strut at the pile",
            "A_strut",
            pile * sin(theta) + size * zone * cos(theta),
            "mm²",
        )
        share = area_of(outline(self.cap.kind, *self.cap.sizes)) / len(self.angles)
        top = sheet.given("5.13", "Its share of the column's area", "A_top", share, "mm²")
        found = least(
            strut_and_tie.strut_limit(sheet, *strength, cracked=True) * face * sin(theta),
            strut_and_tie.node_limit(sheet, *strength, 2) * pile,
            strut_and_tie.node_limit(sheet, *strength, 0) * top,
        )
        limits = (
            "The strut governs.",
            "The node over the pile governs.",
            "The node under the column governs.",
        )
        return sheet.step(
            "5.15", "Load on the pile that its strut can carry", "R_u", found, "N", limits=limits
        )

    def checks(self) -> Iterator[PileCheck]:
        for side, arms in self.arms.items():
            check = Words("tie", "Tie in a pile cap", "7.20.1", f"towards {SIDES[side]}")
            yield PileCheck(check, arms / self.z, 0, lambda sheet, side=side: self._tie(side, sheet)[0])  # type: ignore[misc]
        for index, unit in enumerate(np.eye(len(self.angles))):
            check = Words("strut", "Strut in a pile cap", "5.15", f"to pile {index + 1}")
            yield PileCheck(check, unit, 0, functools.partial(self._strut, index))
