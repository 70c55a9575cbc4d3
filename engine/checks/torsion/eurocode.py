"""Torsion with coexistent shear and bending, by the Eurocode's thin-walled tube (5.22 (2)).

Shear and torque share one slope of strut: the steepest, of those tried, with which the closed links carry both.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.bridge.eurocode import NationalValues
from engine.checks.check import ALWAYS, limit_on
from engine.checks.combined import CombinedCheck, mirrored
from engine.checks.torsion.cs455 import torsion_words
from engine.checks.torsion.twisted import Twisted, stated_effects
from engine.checks.truss import eurocode_concrete, eurocode_links
from engine.cs455 import shear as cs455
from engine.cs455.section import ShearSteel
from engine.cs455.torsion import ClosedLink
from engine.ec2 import shear, torsion
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import T, V
from engine.record import SILENT, Sheet, Term, greatest, least

_SLOPES = 31


class _Model(NamedTuple):
    tube: torsion.Tube
    links: shear.Links
    leg: shear.Links
    f_cw: Term
    b_w: Term
    z: Term


class _Limits(NamedTuple):
    """The shear and the torque that each yield the links or crush the concrete alone, in N and mm."""

    link_shear: Term
    link_torque: Term
    crushing_shear: Term
    crushing_torque: Term


class EurocodeTorsion:
    def __init__(
        self, place: Twisted, closed: tuple[ClosedLink, ShearSteel], national: NationalValues
    ) -> None:
        self.place, (self.link, self.steel), self.national = place, closed, national
        self.slopes = np.unique(np.linspace(national.cot_theta_min, national.cot_theta_max, _SLOPES)).tolist()
        self.model = self._model(SILENT)

    def _model(self, sheet: Sheet) -> _Model:
        place, link = self.place, self.link
        concrete, links = (
            eurocode_concrete(sheet, place.damage.concrete, self.national),
            eurocode_links(sheet, self.steel),
        )
        sides = place.sides()
        cover = max(outer - inner for outer, inner in zip(sides, link.sides, strict=True)) / 2
        edge = sheet.given(
            "5.22",
            "From the face to the corner bars",
            "e",
            cover + (link.diameter + link.corner_bar) / 2,
            "mm",
        )
        wall = Term("h_w", min(place.walls())) if place.box else None
        try:
            tube = torsion.rectangular_tube(sheet, Term("b", sides[0]), Term("h", sides[1]), edge, wall)
        except InputError as error:
            raise InputError(
                str(error), ("sections", place.builder.name, "torsion", "closed_links")
            ) from None
        bases = place.reinforced_bases()
        depths = [min(float(cs455.flexural_lever_arm(SILENT, e.section)), 0.9 * e.d.value) for e in bases]
        note = "The lever arm, and no more than 0.9d, for the weaker face."
        return _Model(
            tube,
            links,
            replace(links, area=link.area, tag="t"),
            shear.web_strength(sheet, concrete, None),
            sheet.given("5.6", "Breadth of the web", "b_w", min(each.b_w.value for each in bases), "mm"),
            sheet.given("5.10", "Depth of the truss", "z_v", max(min(depths), 1e-3), "mm", note),
        )

    @staticmethod
    def _limits(sheet: Sheet, model: _Model, slope: Term) -> _Limits:
        return _Limits(
            shear.link_resistance(sheet, [model.links], model.z, slope),
            torsion.link_torque(sheet, model.leg, model.tube, slope),
            shear.crushing_resistance(sheet, model.f_cw, model.b_w, model.z, slope),
            torsion.crushing_torque(sheet, model.f_cw, model.tube, slope),
        )

    def _at(self, sheet: Sheet, model: _Model, slope: Term, effects: tuple[Term, ...]) -> Term:
        (tension, force, moment, _), limits = effects, self._limits(sheet, model, slope)
        spare = self.place.spare_force(sheet, moment, shear.added_tension(sheet, force, slope), tension)
        links = limits.link_torque * (1 - force / limits.link_shear)
        crushing = limits.crushing_torque * (1 - force / limits.crushing_shear)
        torques = (
            sheet.step("EC2 6.3.2", "Torque for which this shear leaves links", "T_s", links, "Nmm"),
            torsion.longitudinal_torque(sheet, spare, model.tube, slope),
            sheet.step("EC2 Eq 6.29", "Torque that crushes the web with this shear", "T_c", crushing, "Nmm"),
        )
        notes = ("The links govern.", "The longitudinal steel governs.", "Crushing governs.")
        found = sheet.step(
            "5.22", "Torque that the section resists", "T_R", least(*torques), "Nmm", limits=notes
        )
        return (
            found
            if found.value >= 0
            else sheet.step("5.22", "No torque can be carried", "T_R", greatest(found, 0), "Nmm")
        )

    def resistance(self, sheet: Sheet, effects: Floats) -> Term:
        """The greatest torque that goes with the other effects, in Nmm."""
        stated, model = stated_effects(sheet, effects), self._model(sheet)
        best = max(self.slopes, key=lambda each: self._at(SILENT, model, Term("c", each), stated).value)
        note = f"The best of {len(self.slopes)} from {self.slopes[0]:g} to {self.slopes[-1]:g}."
        return self._at(
            sheet,
            model,
            sheet.given("5.22", "Slope of the struts, cot θ", "c_theta", best, note=note),
            stated,
        )

    def checks(self, *, axial: bool) -> list[CombinedCheck]:
        lines, pairs, before = self.place.spare_lines(axial=axial), [], None
        for value in self.slopes:
            slope = Term("c", value)
            v_s, t_s, v_max, t_max = (float(e) for e in self._limits(SILENT, self.model, slope))
            rate = float(torsion.longitudinal_torque(SILENT, Term("F", 1e3), self.model.tube, slope)) / 1e6
            pull = limit_on(v=2 * float(shear.added_tension(SILENT, Term("V", 1.0), slope)))
            seconds = [limit_on(t=1) + rate * (line + pulled * pull) for line, pulled in lines]
            seconds.append(limit_on(t=1, v=t_max / v_max / 1e3, limit=t_max / 1e6))
            # This slope is needed once the links cannot carry the effects with the one before.
            links = limit_on(t=1, v=t_s / v_s / 1e3, limit=t_s / 1e6)
            pairs += [(links * [1, 1, 1, 1, 0] if before is None else before, each) for each in seconds]
            before = links
        assert before is not None
        words = (
            "Torsion with shear and bending, by the Eurocode",
            "5.22 (2)",
            "torque, with the shear as more torque",
        )
        return [
            CombinedCheck(torsion_words(*words), mirrored([*pairs, (before, ALWAYS)], V, T), self.resistance)
        ]
