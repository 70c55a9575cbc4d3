"""Bearing stress on a contact area."""

import functools

import numpy as np

from engine.bridge.elements.bearing import BearingStress
from engine.checks.check import Words, Working
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.checks.tabulated import divided, solved
from engine.cs455.bearing import bearing_strength, supporting_area
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.loading.combinations import MX, MY, N
from engine.mechanics.arrays import Floats
from engine.members.damage import Damage
from engine.record import SILENT, Sheet, Term, greatest


class BearingChecker(Checker):
    title = "Bearing area"

    def __init__(self, context: Context, given: BearingStress) -> None:
        super().__init__(context)
        self.given, concretes = given, context.materials.concretes
        sizes = given.contact_x_mm + 2 * given.edge_x_mm, given.contact_y_mm + 2 * given.edge_y_mm
        self.damages = context.damages(
            common.plain_section(*sizes, given.concrete), concretes[given.concrete]
        )
        self.others = [concretes[given.other_concrete]] if given.other_concrete else []
        if any(min(self._geometry(each)[0]) <= 0 for each in self.damages):
            raise InputError("the delamination leaves no contact area", ("deterioration",))
        self.facts += [
            ("Contact area", f"{given.contact_x_mm:g} × {given.contact_y_mm:g} mm"),
            ("Distances to the edges", f"{given.edge_x_mm:g} and {given.edge_y_mm:g} mm"),
            ("Splitting and spalling", "Prevented" if given.splitting_prevented else "Not prevented"),
            common.load_sources(given.loads),
        ]
        self.notices.not_assessed.append(stated("bearing-itself"))

    def _geometry(self, damage: Damage) -> tuple[list[float], list[float] | None]:
        """The contact area's sides; and its margins, unless 10.6 applies. Lost concrete eats into both."""
        given, sides, margins = self.given, [], []
        for size, edge, faces in (
            (given.contact_x_mm, given.edge_x_mm, ("left", "right")),
            (given.contact_y_mm, given.edge_y_mm, ("top", "bottom")),
        ):
            left = [edge - common.lost(damage, face) for face in faces]
            sides.append(size + sum(min(each, 0) for each in left))
            margins.append(min(left))
        return sides, margins if given.splitting_prevented and min(margins) >= 0 else None

    def _resistance(self, sheet: Sheet, damage: Damage, offsets: tuple[Term, Term] | None = None) -> Term:
        """An eccentric load bears on the area that is centred on it."""
        (side_x, side_y), margins = self._geometry(damage)
        note = "What delamination leaves." if damage.removed else ""
        b_x = sheet.given("Geometry", "Contact area along x", "b_x", side_x, "mm", note)
        b_y = sheet.given("Geometry", "Contact area along y", "b_y", side_y, "mm", note)
        if offsets:
            b_x, b_y = (
                sheet.step("10.7", f"Loaded length along {axis}", f"b_e{axis}", greatest(b - 2 * e, 1), "mm")
                for axis, b, e in zip("xy", (b_x, b_y), offsets, strict=True)
            )
        contact, areas = sheet.step("10.7", "Contact area", "A_con", b_x * b_y, "mm²"), None
        if margins:
            areas = (
                contact,
                supporting_area(sheet, b_x, b_y, Term("c_x", margins[0]), Term("c_y", margins[1])),
            )
        weakest = min((damage.concrete, *self.others), key=lambda each: float(bearing_strength(SILENT, each)))
        if self.others:
            sheet.remark("10.7.1", "Two concretes", f"{weakest.name} is the weaker in bearing.")
        resistance = bearing_strength(sheet, weakest, areas) * contact
        return sheet.step("10.7" if areas else "10.6", "Bearing resistance", "N_u", resistance, "N")

    def _usage(self, damage: Damage, sheet: Sheet, effects: Floats) -> Term:
        axial = common.force(sheet, "Load on the bearing", "N", effects[..., N])
        size = Term("N", np.maximum(np.abs(axial.value), 1))
        e_x, e_y = (
            sheet.step(
                "10.7", f"Eccentricity along {a}", f"e_{a}", Term(f"M_{b}", np.abs(m) * 1e6) / size, "mm"
            )
            for a, b, m in (("x", "y", effects[..., MY]), ("y", "x", effects[..., MX]))
        )
        return common.used(sheet, "10.7", axial, self._resistance(sheet, damage, (e_x, e_y)))

    def _working(self, damage: Damage) -> Working:
        self._resistance(sheet := Sheet(), damage)
        return Working([sheet.calculation("Bearing resistance")])

    def lifts(self, loading: LoadCase, multiple: float = 1) -> bool:
        return bool(self.context.loads(self.given.loads, loading).extreme(-np.eye(5)[N]).at(multiple)[N] < 0)

    def findings(self, loading: LoadCase) -> list[Finding]:
        loads, found = self.context.loads(self.given.loads, loading), []
        eccentric = any(each[:, [MX, MY]].any() for each in loads.combinations())
        if self.lifts(loading):
            self.notices.not_assessed.append(stated("bearing-lifts", self.given.name))
        for damage in self.damages:
            check = Words("bearing", "Bearing stress", "10.7" if self._geometry(damage)[1] else "10.6")
            if eccentric:
                self.notices.assumptions.append(stated("bearing-eccentric"))
                each = solved(check, loads, functools.partial(self._usage, damage))
            else:
                resistance = float(self._resistance(SILENT, damage)) / 1e3
                each = divided(
                    check, loads, np.eye(5)[N], resistance, "kN", functools.partial(self._working, damage)
                )
            found.append(common.where_damaged(each, damage, self.damages[0]))
        return common.worst_of_each(found)
