"""The moment that a section resists at any axial load, in any direction (7.4, 7.4.1, 7.7.2).

Curves are read along straight lines between their points. They bulge outward, so that errs low.
"""

import functools
from collections.abc import Sequence

import numpy as np

from engine.checks.elements.substructure.column_section import ColumnSection
from engine.checks.elements.substructure.common import TINY, either
from engine.cs455 import columns
from engine.cs455.curves import ULTIMATE_STRAIN, reinforcement_curve
from engine.cs455.moment import moment_by_strains, strain_problem
from engine.cs455.section import Layer, Section
from engine.errors import InputError
from engine.mechanics import strain
from engine.mechanics.arrays import Floats
from engine.record import SILENT, Sheet, Term, greatest, total

_RATIOS = np.array(
    [0, *np.geomspace(2e-3, 0.1, 30), *np.linspace(0.11, 1.3, 120), *np.geomspace(1.33, 12, 30), 1e4]
)
_LOADS, _DIRECTIONS = 400, 72
#: Mx compresses the +y face, and My the +x face.
FACES = {("x", 1): (0, 1), ("x", -1): (0, -1), ("y", 1): (1, 0), ("y", -1): (-1, 0)}


class Curves:
    """By strain compatibility, for several sections that differ only in their direction."""

    def __init__(self, sections: Sequence[Section]) -> None:
        self.sections = sections
        self._last: tuple[Floats, Floats] = np.empty(0), np.empty(0)
        axial, moment = strain.interaction([strain_problem(SILENT, each) for each in sections], _RATIOS)
        axial = np.maximum.accumulate(axial)
        self.loads: Floats = np.linspace(axial[0].max(), axial[-1].min(), _LOADS)
        self.moments: Floats = np.array(
            [np.interp(self.loads, *e) for e in zip(axial.T, moment.T, strict=True)]
        ).T

    def at(self, axial: Floats) -> Floats:
        """The last axis runs over the sections. Each sense of bending asks about the same loads in turn."""
        if np.array_equal(axial, self._last[0]):
            return self._last[1]
        place = ((axial - self.loads[0]) / (self.loads[1] - self.loads[0])).clip(0, _LOADS - 1 - 1e-9)
        index = np.floor(place).astype(np.intp)
        along = np.asarray(place - index)[..., None]
        result: Floats = self.moments[index] * (1 - along) + self.moments[index + 1] * along
        self._last = axial, result
        return result

    def moment(self, sheet: Sheet, index: int, axial: Term, about: str) -> Term:
        """The working solves the same strains again at this load, and may come out a trifle higher."""
        value = self.at(np.asarray(axial.value))[..., index]
        if sheet.keep:
            own = Sheet()
            moment_by_strains(own, self.sections[index], float(axial))
            title = f"Forces for bending about {about}, tension positive; a bar's force allows for what it displaces"
            sheet.tables += [each.model_copy(update={"title": title}) for each in own.tables]
            # The curves of the materials need be stated only once, however many layers and axes there are.
            for each in own.steps:
                if each.clause in ("5.2", "8.17"):
                    sheet.steps.append(each.model_copy(update={"clause": "7.4"}))
                elif all(each.title != other.title for other in sheet.steps):
                    sheet.steps.append(each)
        return Term("M_u", value)


class FormulaCurve:
    """Equations 7.4.1a and 7.4.1b, with the outer row of bars on each face."""

    def __init__(self, section: Section) -> None:
        self.section, self.h, depths = section, section.profile.depth, [each.depth for each in section.layers]
        if not depths or not min(depths) < self.h / 2 - 1 < self.h / 2 + 1 < max(depths):
            raise InputError(
                "CS 455 7.4.1 needs bars on opposite faces; use strain_compatibility", ("moment_method",)
            )
        self.near, self.far = (
            [e for e in section.layers if abs(e.depth - f(depths)) < 1] for f in (min, max)
        )
        self.covers = min(depths), self.h - max(depths)
        self._depths = np.linspace(2 * self.covers[0], self.h, _LOADS)
        axial, moment = (each.value for each in self._resistances(SILENT, self._depths))
        pulls = [-sum(float(each.developed_force()) for each in face) for face in (self.near, self.far)]
        in_tension = pulls[0] * (self.h / 2 - self.covers[0]) - pulls[1] * (self.h / 2 - self.covers[1])
        self.loads, self.moments = np.array([sum(pulls), *axial]), np.array([in_tension, *moment])

    def _far_force(self, layer: Layer, d_c: Floats) -> Term:
        curve = np.array(reinforcement_curve(layer.steel, layer.gamma, in_compression=layer.restrained))
        stress = -np.interp(ULTIMATE_STRAIN * (layer.depth / d_c - 1), *curve.T)
        return (
            Term(f"sigma_s{layer.tag}", stress.clip(-layer.stress_limit, layer.stress_limit))
            * layer.area_term()
        )

    def _resistances(self, sheet: Sheet, depth: Floats) -> tuple[Term, Term]:
        concrete, b = self.section.concrete, Term("b", self.section.profile.top_rectangle[0])
        d_c = sheet.given("7.4.1", "Depth of concrete in compression, at which N_u is N", "d_c", depth, "mm")
        near = total(
            [each.developed_force() for each in self.near if each.restrained] or [Term("F_s_prime", 0)]
        )
        far = total([self._far_force(each, depth) for each in self.far])
        faces = (near, Term("d_prime", self.covers[0])), (far, Term("d_2", self.covers[1]))
        return (
            columns.rectangular_axial(sheet, concrete, b, d_c, near, far),
            columns.rectangular_moment(sheet, concrete, b, Term("h", self.h), d_c, *faces),
        )

    def moment(self, sheet: Sheet, axial: Term) -> Term:
        def part(on: Sheet, covered: bool) -> Term:
            if covered:
                return self._resistances(on, np.interp(axial.value, self.loads[1:], self._depths))[1]
            on.remark(
                "7.4.1",
                "Low axial load",
                "d_c would be under 2d′, so the moment is read from a straight line.",
            )
            return Term("M_u", np.interp(axial.value, self.loads, self.moments))

        return either(sheet, axial.value >= self.loads[1], part)


class Interaction:
    def __init__(self, section: ColumnSection, *, formula: bool, inclined: bool) -> None:
        self.section, self.inclined = section, inclined
        #: Bending about one axis may then cause a moment about the other, which only inclined axes allow for.
        self.lopsided = section.lopsided()
        self.faces = {face: section.towards(*direction) for face, direction in FACES.items()}
        self.axes = Curves(list(self.faces.values()))
        self.formulae = {face: FormulaCurve(each) for face, each in self.faces.items()} if formula else {}
        loads = [each.loads for each in self.formulae.values()] or [self.axes.loads]
        self.limits = max(float(each[0]) for each in loads), min(float(each[-1]) for each in loads)

    @functools.cached_property
    def _every_way(self) -> tuple[Floats, Curves]:
        angles = 2 * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
        units = np.column_stack([np.cos(angles), np.sin(angles)]) / self.section.sizes
        units = (units / np.hypot(*units.T)[:, None]).round(12)
        return units, Curves([self.section.towards(*each) for each in units.tolist()])

    def curve(self, axis: str, sense: int) -> tuple[Floats, Floats]:
        """Loads and moments."""
        if self.formulae:
            return self.formulae[axis, sense].loads, self.formulae[axis, sense].moments
        return self.axes.loads, self.axes.moments[:, list(FACES).index((axis, sense))]

    def axial_ratio(self, sheet: Sheet, axial: Term) -> Term:
        """Over 1 where the section cannot carry the axial load with any moment."""
        most = sheet.given("7.4", "Greatest compression", "N_max", self.limits[1], "N")
        pull = sheet.given("7.4", "Greatest tension", "T_max", max(-self.limits[0], TINY), "N")
        return sheet.step(
            "7.4",
            "Share of the axial resistance that is used",
            "u",
            greatest(axial / most, (0 - axial) / pull),
        )

    def ratio(self, sheet: Sheet, axis: str, sense: int, moment: Term, axial: Term) -> Term:
        """A section that needs a moment in order to carry the axial load at all is taken to fail."""
        if self.formulae:
            found = self.formulae[axis, sense].moment(sheet, axial)
        else:
            found = self.axes.moment(sheet, list(FACES).index((axis, sense)), axial, axis)
        face = f"{'+' if sense > 0 else '−'}{'y' if axis == 'x' else 'x'}"
        note = f"From the interaction curve, with the {face} face in compression."
        resistance = sheet.given(
            "7.4",
            f"Resistance about {axis} at this load",
            f"M_u{axis}",
            np.maximum(found.value, TINY),
            "Nmm",
            note,
        )
        demand = moment if np.all(moment.value > 1) else greatest(moment, 1)
        return sheet.step("7.4", f"Share that is used about {axis}", f"u_{axis}", demand / resistance)

    def squash(self, sheet: Sheet) -> Term:
        """All of the steel counts, restrained or not, since that gives the lower exponent."""
        force = sum(each.layer.area * each.layer.steel.strength for each in self.section.bars)
        steel = sheet.given("Eq 7.7.2c", "Strength of all the steel, f_y A_sc", "F_sc", force, "N")
        return columns.squash_load(sheet, self.section.concrete, Term("A_c", self.section.area), steel)

    def inclined_ratio(self, sheet: Sheet, m_x: Term, m_y: Term, axial: Term) -> Term:
        """About every inclination of the neutral axis, the moment must be within that axis's resistance."""
        units, curves = self._every_way
        demands = np.stack([m_y.value, m_x.value], axis=-1) @ units.T
        ratios = np.maximum(demands, 1) / np.maximum(curves.at(np.asarray(axial.value)), TINY)
        if not sheet.keep:
            return Term("u", ratios.max(axis=-1))
        index = int(ratios.argmax())
        note = f"The worst of {_DIRECTIONS}, from +x towards +y."
        angle = np.degrees(np.arctan2(units[index, 1], units[index, 0])) % 360
        sheet.given("7.4", "Direction of the compression face", "theta", angle, "°", note)
        demand = m_y * Term("c", units[index, 0]) + m_x * Term("s", units[index, 1])
        demand = sheet.step(
            "7.4", "Moment about that neutral axis", "M_n", demand, "Nmm", note="c and s are cos θ and sin θ."
        )
        found = max(float(curves.moment(sheet, index, axial, "the inclined axis")), TINY)
        resistance = sheet.given(
            "7.4", "Resistance at this load", "M_un", found, "Nmm", "From the interaction curve."
        )
        return sheet.step(
            "7.4", "Share of the resistance that is used", "u", greatest(demand, 1) / resistance
        )

    def criterion(
        self, sheet: Sheet, moments: tuple[Term, Term], senses: tuple[int, int], axial: Term
    ) -> Term:
        """Equation 7.7.2a. The moments are about x and y, and positive in those senses."""
        ratios = [self.ratio(sheet, *each, axial) for each in zip("xy", senses, moments, strict=True)]
        return columns.biaxial_criterion(sheet, ratios[0], ratios[1], axial, self.squash(sheet))
