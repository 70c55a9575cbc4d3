"""The resistance of every strut, tie and node of a model."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.bridge.elements.half_joint import HalfJoint
from engine.bridge.elements.strut_and_tie import Corbel, Strut, StrutAndTie, Tie, TieEnd
from engine.bridge.outline import rectangle
from engine.bridge.sections import bar_area
from engine.checks.check import Words
from engine.checks.elements.details.truss_model import TrussModel
from engine.cs455 import bond
from engine.cs455 import strut_and_tie as clauses
from engine.cs455.materials import Concrete, Steel
from engine.cs455.section import Section, ShearSteel
from engine.cs455.shear import link_resistance
from engine.ec2.materials import check_strength, cylinder_strength
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.profile import Profile
from engine.members.materials import Materials
from engine.record import PI, SILENT, Calculation, Sheet, Term


@dataclass(frozen=True, eq=False)
class Limit:
    words: Words
    #: The force that is checked, for each entry of the model's load vector.
    weights: Floats
    #: In kN.
    resistance: float
    working: Calculation
    member: int | None = None


def scope(given: StrutAndTie | Corbel | HalfJoint, materials: Materials, depth: float) -> Calculation:
    """Refuses what 5.11 does not cover. `depth` stands for d in the limits on the links' spacing."""
    sheet, links, concrete = Sheet(), given.links, materials.concretes[given.concrete]
    if concrete.lightweight:
        message = "CS 455 5.15 takes its limits from BS EN 1992-2, whose rules for lightweight concrete are not held"
        raise InputError(message, ("concrete",))
    try:
        check_strength(float(cylinder_strength(Sheet(), concrete.fcu)))
    except InputError as error:
        raise InputError(str(error), ("concrete",)) from None
    steel, area = materials.steels[links.steel], links.legs * bar_area(links.diameter_mm)
    found = ShearSteel(
        links.name,
        "",
        area * (1 - getattr(given, "links_loss_pct", 0) / 100),
        links.spacing_mm,
        links.angle_deg,
        steel.strength,
        steel.gamma(),
        links.legs,
        links.leg_spacing_mm,
        "" if bond.link_is_anchored(links) else "the links are not anchored as 9.2 requires",
    )
    section = Section(Profile.of(rectangle(given.thickness_mm, 0, depth)), concrete, (), (found,))
    if link_resistance(sheet, section, Term("b_w", given.thickness_mm), Term("d", depth))[0] is None:
        step = sheet.steps[-1]
        message = (
            f"CS 455 5.11 is for members with effective shear reinforcement. By {step.clause}: {step.note}"
        )
        raise InputError(message.rstrip("."), ("links",))
    return Calculation(title="Shear reinforcement, which 5.11 requires", steps=tuple(sheet.steps[:-1]))


def design_stresses(sheet: Sheet, concrete: Concrete) -> tuple[Term, Term]:
    """f_cd and ν′."""
    f_ck = cylinder_strength(sheet, concrete.fcu)
    return clauses.design_strength(sheet, f_ck, Term("gamma_mc", concrete.gamma_mc)), clauses.softening(
        sheet, f_ck
    )


def _yield_force(sheet: Sheet, tie: Tie, steel: Steel) -> Term:
    area = Term("n", tie.count) * PI * Term("phi", tie.diameter_mm) ** 2 / 4
    area = area * (1 - Term("q", tie.section_loss_pct) / 100) if tie.section_loss_pct else area
    area = sheet.step("5.12", "Area of the bars", "A_s", area, "mm²")
    return clauses.tie_resistance(sheet, area, Term("f_y", steel.strength), Term("gamma_ms", steel.gamma()))


def _anchorage(sheet: Sheet, tie: Tie, end: TieEnd, length: float, concrete: Concrete, steel: Steel) -> Term:
    assert tie.cover_mm is not None
    phi, number = Term("phi", tie.diameter_mm), Term("n", tie.count)
    centres = tie.spacing_mm if tie.spacing_mm and tie.count > 1 else np.inf
    half_gap = (centres - tie.diameter_mm) / 2
    note = "Half the clear spacing governs." if half_gap < tie.cover_mm else ""
    cover = sheet.given("9.1", "Cover", "c", min(tie.cover_mm, half_gap), "mm", note)
    k_cov = bond.cover_factor(sheet, cover, phi, enclosed=tie.in_links and tie.cover_mm > 0)
    cracked = tie.corrosion_cracks or tie.cover_mm <= 0
    f_ub = bond.bond_strength(sheet, concrete, steel.surface, k_cov, cracked=cracked)
    p = bond.effective_perimeter(sheet, number, phi, 1)
    force = bond.anchorage_resistance(sheet, "Straight length", "F_ub", f_ub, p, Term("L_a", length))
    if end.bend is None:
        return force
    a_b = min(centres, max(tie.cover_mm, 0) + tie.diameter_mm)
    bend = bond.bend_resistance(
        sheet, end.bend, concrete, f_ub, p, phi, number, a_b=a_b, thickness=tie.width_mm
    )
    return sheet.step("5.14, 5.15 (2)", "Anchorage", "F_R", force + bend, "N")


def tie_strengths(tie: Tie, concrete: Concrete, steel: Steel) -> list[float]:
    """In kN: its yield force, and then the anchorage of each bonded end, if the concrete has room for it all."""
    ends = [(each, each.length_mm) for each in (tie.start, tie.end) if each.length_mm is not None]
    forces = _yield_force(SILENT, tie, steel), *(_anchorage(SILENT, tie, *e, concrete, steel) for e in ends)
    return [float(each) / 1e3 for each in forces]


class TrussLimits:
    def __init__(self, model: TrussModel, materials: Materials, concrete: Concrete | None = None) -> None:
        """`concrete` is given where it has degraded."""
        self.model, self.materials, sheet = model, materials, Sheet()
        self.concrete = concrete or materials.concretes[model.given.concrete]
        strengths = design_stresses(sheet, self.concrete)
        self._strut = {
            state: clauses.strut_limit(sheet, *strengths, cracked=state)
            for state in sorted({each.cracked for each in model.given.struts})
        }
        directions = [model.tie_directions(node) for node in range(len(model.nodes))]
        self._node = [clauses.node_limit(sheet, *strengths, each) for each in directions]
        self.stresses = sheet.calculation("Limits of stress")
        self.each: list[Limit] = []
        #: Each tie's end that the concrete cuts short: its place, and the straight length that is left in mm.
        self.shortened: dict[str, float] = {}
        #: The ties that cannot be relied on to yield and go on carrying load.
        self.brittle: set[int] = set()
        for number, member in enumerate(model.members):
            given = member.given
            self.each += (
                self._tie(number, given) if isinstance(given, Tie) else self._strut_limits(number, given)
            )
        self.each += [limit for node in range(len(model.nodes)) for limit in self._bearings(node)]

    def _limit(self, number: int, check: Words, force: Term, sheet: Sheet) -> Limit:
        weights = self.model.members[number].sign * self.model.tensions[number]
        return Limit(
            check, weights, float(force) / 1e3, sheet.calculation(f"{check.title}: {check.part}"), number
        )

    def _face(self, sheet: Sheet, number: int, node: int, stress: Term) -> Term:
        model, width = self.model, self.model.widths[number, node]
        note = "The node allows no more." if width < model.members[number].given.width_mm - 0.05 else ""
        w = sheet.given("5.13", f"Width at node {model.nodes[node].name}", "w", width, "mm", note)
        return clauses.face_resistance(sheet, "Resistance", stress, w, Term("b", model.breadth(node)))

    def _strut_limits(self, number: int, given: Strut) -> Iterator[Limit]:
        model, member, sheet = self.model, self.model.members[number], Sheet()
        narrowest = min(member.ends, key=lambda node: model.widths[number, node] * model.breadth(node))
        if model.widths[number, narrowest] < 1 and model.tensions[number].any():
            message = f"nothing at node {model.nodes[narrowest].name} gives {member.title} a face to bear on"
            raise InputError(message, member.path)
        force = self._face(sheet, number, narrowest, self._strut[given.cracked])
        yield self._limit(number, Words("strut", "Crushing of a strut", "5.15", member.title), force, sheet)
        for node in member.ends:
            sheet, place = Sheet(), f"node {model.nodes[node].name}, {member.title}"
            force = self._face(sheet, number, node, self._node[node])
            yield self._limit(number, Words("node", "Crushing of a node", "5.15", place), force, sheet)

    def _tie(self, number: int, tie: Tie) -> Iterator[Limit]:
        member, steel, sheet = self.model.members[number], self.materials.steels[tie.steel], Sheet()
        force = _yield_force(sheet, tie, steel)
        if tie.section_loss_pct:
            self.brittle.add(number)
        yield self._limit(number, Words("tie", "Yield of a tie", "5.15 (1)", member.title), force, sheet)
        for name, end in ((tie.start_node, tie.start), (tie.end_node, tie.end)):
            if self.model.is_bonded(number, name, end):
                yield self._bonded_end(number, tie, name, end, float(force))

    def _bonded_end(self, number: int, tie: Tie, node: str, end: TieEnd, strength: float) -> Limit:
        """Bars that run on need give no cover or spacing. They then lie evenly in the middle of their band."""
        model, sheet, place = self.model, Sheet(), f"node {node}, {self.model.members[number].title}"
        cover = (tie.width_mm - tie.diameter_mm) / 2 if tie.cover_mm is None else tie.cover_mm
        spacing = tie.spacing_mm or model.given.thickness_mm / tie.count
        turn = end.bend.internal_radius_mm + tie.diameter_mm if end.bend else 0
        room = max(model.anchorage_room(number, model.index[node]) - max(cover, 0) - turn, 0)
        length = min(room, math.inf if end.length_mm is None else end.length_mm)
        if cut := length != end.length_mm:
            sheet.given("5.14", "Straight length", "L_a", length, "mm", "The concrete has room for no more.")
        placed = tie.model_copy(update={"cover_mm": cover, "spacing_mm": spacing})
        force = _anchorage(sheet, placed, end, length, self.concrete, self.materials.steels[tie.steel])
        if float(force) < strength:
            self.brittle.add(number)
            if cut:
                self.shortened[place] = length
        return self._limit(number, Words("anchorage", "Anchorage of a tie", "5.15 (2)", place), force, sheet)

    def _bearings(self, node: int) -> Iterator[Limit]:
        """A load and a reaction on one node are each checked on the face, in either sense."""
        model = self.model
        for axis, face in ((axis, face) for axis, face in enumerate(model.faces(node)) if face):
            sheet, place = Sheet(), f"node {model.nodes[node].name}, {('upright', 'level')[axis]} face"
            sizes = Term("l", face), Term("b", model.breadth(node))
            force = float(clauses.face_resistance(sheet, "Resistance", self._node[node], *sizes)) / 1e3
            check = Words("bearing", "Bearing on a node", "5.15", place)
            working = sheet.calculation(f"{check.title}: {place}")
            for weights in (
                each for each in (model.applied[node, axis], model.reactions[node, axis]) if each.any()
            ):
                yield from (Limit(check, sign * weights, force, working) for sign in (1, -1))
