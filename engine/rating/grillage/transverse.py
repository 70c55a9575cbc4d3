"""Moment and shear in what spans across the deck: the slab, diaphragms and edge cantilevers."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.bridge.sections import Face
from engine.cs455 import shear
from engine.cs455.moment import moment_clause, moment_resistance
from engine.loading import LoadingSet
from engine.mechanics.grillage.effects import Effect, combined, cross_force
from engine.mechanics.grillage.grid import MOMENT_AT_END, MOMENT_AT_START, SHEAR
from engine.rating.grillage.cells import cell_checks, sizes_in
from engine.rating.grillage.check import Check, Failure, Tie, Words
from engine.rating.grillage.layout import concentrated_at
from engine.rating.grillage.local import Place, cantilever_places, diaphragm_places, plain_places, slab_places
from engine.rating.grillage.members import Member
from engine.rating.grillage.mesh import Mesh
from engine.rating.grillage.torsion import diaphragm_checks
from engine.rating.sections import FACES
from engine.record import SILENT, Calculation, Sheet, Term

SIDES = ("Near cantilever", "Far cantilever")


@dataclass(frozen=True)
class Piece:
    """A transverse member between two lines, or a cantilever, at one position along the deck."""

    name: str
    member: Member
    along: float
    #: The length of deck within which its weakest section is taken.
    reach: tuple[float, float]
    segment: int
    #: The square of the cosine of the angle between its bars and its span, at worst.
    alignment: float = 1
    #: Adds the working of its effective span to a sheet.
    span: Callable[[Sheet], object] = lambda sheet: None
    #: Adds the width that its effects are for.
    remark_on_width: Callable[[Sheet], None] = lambda sheet: None


@functools.lru_cache(256)
def _silent_basis(member: Member, x: float, face: Face, alignment: float) -> shear.ShearBasis:
    return _basis(SILENT, member, x, face, alignment)


def _basis(sheet: Sheet, member: Member, x: float, face: Face, alignment: float) -> shear.ShearBasis:
    section = member.deck.section(x, face, sheet)
    if alignment < 1:
        sheet.remark("6.1", "Skew bars", f"A_s is {alignment:.3f} of their area, as in Equation 6.2.2.")
    return shear.shear_basis(sheet, section, alignment * sum(each.area for each in section.tension))


@dataclass(eq=False, kw_only=True)
class CrossCheck(Check):
    piece: Piece
    place: Place
    face: Face
    #: Where the weakest section lies.
    x: float

    def words(self) -> Words:
        member, where = self.piece.member, f"{self.along:.2f} m from the left end, {self.across:.2f} m across"
        name, place, section = (
            member.builder(self.x).name,
            f"{self.member}, {where}",
            member.deck.section(self.x, self.face),
        )
        if self.effect == "moment":
            clause = moment_clause(section, member.deck.given.moment_method)
            return Words(f"Transverse {self.face} moment", clause, name, place, "kNm", f"{self.face} moment")
        if self.tie:
            check, clause = "Transverse shear, with links ruled out by the main steel", "5.9.1"
        else:
            links = _silent_basis(member, self.x, self.face, self.piece.alignment).links
            check, clause = (
                "Transverse shear",
                "Eq 5.9a" if links else "Eq 6.5" if section.solid_slab else "Eq 5.6b",
            )
        return Words(check, clause, name, place, "kN", "shear")

    def resistance_working(self, failure: Failure) -> Calculation:
        sheet, member, deck = Sheet(), self.piece.member, self.piece.member.deck
        self.piece.span(sheet)
        if self.effect == "moment":
            section = deck.section(self.x, self.face, sheet, links=False)
            resistance = moment_resistance(sheet, section, deck.given.moment_method)
        else:
            basis = _basis(sheet, member, self.x, self.face, self.piece.alignment)
            if self.tie:
                shear.flexural_lever_arm(sheet, basis.section)
                shear.longitudinal_capacity(sheet, basis.section)
                sheet.remark(
                    "5.9.1", "Shear reinforcement", "It counts for nothing once Equation 5.9.1 is not met."
                )
            resistance = shear.resistance_away_from_supports(
                sheet, basis.without_links() if self.tie else basis
            )
        if (condition := deck.given.condition_factor) < 1:
            unit = "Nmm" if self.effect == "moment" else "N"
            sheet.step(
                "2.12.1",
                "Resistance with the condition factor",
                "R",
                Term("F_c", condition) * resistance,
                unit,
            )
        what = f"{self.face.capitalize()} moment" if self.effect == "moment" else "Shear"
        return sheet.calculation(f"{what} resistance across the deck: section {member.builder(self.x).name}")

    def break_down(self, sheet: Sheet, traffic: Callable[[Effect], float]) -> None:
        if self.place.note:
            unit, local = (
                "kNm" if self.effect == "moment" else "kN",
                Effect(self.along, local=self.action.local),
            )
            sheet.given(
                "6.1", "Local part of the traffic's effect", "E_local", traffic(local), unit, self.place.note
            )
        if self.piece.alignment < 1 and self.effect == "moment":
            note = f"A moment that is skew to the bars is divided by cos² of the angle, {self.piece.alignment:.3f}."
            sheet.remark("Eq 6.2.2", "Skew bars", note)
        self.piece.remark_on_width(sheet)


def _piece_checks(
    piece: Piece, actions: list[tuple[Place, Effect]], faces: tuple[Face, ...] = FACES
) -> Iterator[Check]:
    """Shear is not enhanced near the beams, and takes the weaker face to be in tension."""
    member = piece.member

    def made(
        place: Place, action: Effect, face: Face, weakest: tuple[float, float], tie: Tie | None = None
    ) -> Check:
        return CrossCheck(
            action=action,
            resistance=weakest[0],
            tie=tie,
            effect=place.force,
            member=piece.name,
            across=place.across,
            segments=(piece.segment,),
            family=(piece.name, place.force, place.sign, place.across, tie and tie.sense),
            sources=(member,),
            piece=piece,
            place=place,
            face=face,
            x=weakest[1],
        )

    def least_shear(face: Face, *, links: bool) -> tuple[float, float]:
        def resistance(x: float) -> float:
            basis = _silent_basis(member, x, face, piece.alignment)
            return (
                float(shear.resistance_away_from_supports(SILENT, basis if links else basis.without_links()))
                / 1e3
            )

        return member.weakest(*piece.reach, resistance)

    def tension(x: float, face: Face) -> float:
        return float(shear.longitudinal_capacity(SILENT, member.deck.section(x, face))) / 1e3

    moments = [(place, action, FACES[place.sign < 0]) for place, action in actions if place.force == "moment"]
    shears = [pair for pair in actions if pair[0].force == "shear"]
    bending = {
        face: member.weakest(*piece.reach, functools.partial(member.moment, face=face)) for face in faces
    }
    yield from (made(place, action, face, bending[face]) for place, action, face in moments)
    weakest, weaker = min((least_shear(face, links=True), face) for face in faces)
    yield from (made(*pair, weaker, weakest) for pair in shears)
    for _, moment, face in moments if member.builder(0).given.shear_steel() else ():
        force, x = member.weakest(*piece.reach, functools.partial(tension, face=face))
        per_moment, per_shear, credit = member.limits.longitudinal(
            _silent_basis(member, x, face, piece.alignment)
        )
        limit = force + credit * member.deck.given.condition_factor
        tie = Tie(moment, per_moment, per_shear, limit, f"{face} moment", "links", "5.9.1")
        yield from (made(*pair, face, least_shear(face, links=False), tie) for pair in shears)


class Transverse:
    def __init__(self, mesh: Mesh, loading: LoadingSet) -> None:
        self.mesh, self.loading, self.panels = mesh, loading, range(mesh.deck.members - 1)
        self.name = "Deck slab" if mesh.beams else "Across the deck"
        self._slab = [
            slab_places(mesh, loading, p) if mesh.beams else plain_places(mesh, p) for p in self.panels
        ]
        if mesh.deck.form in ("solid_slab", "voided_slab"):
            self._slab = [[each for each in places if each.force == "shear"] for places in self._slab]
        self._diaphragm = [diaphragm_places(mesh, p) for p in self.panels] if mesh.deck.diaphragms else []
        #: By side.
        self.cantilevers = [cantilever_places(mesh, loading, side) for side in (0, 1)]
        loads = (concentrated_at(mesh.deck, each) for each in mesh.deck.permanent_loads)
        #: The nodes under concentrated permanent loads.
        self._loaded = {mesh.node_at(at) for at in loads if at is not None}
        skewed = mesh.cos_skew**2
        #: How well the bars line up with the transverse members, and with a span square to the edges.
        self._aligned = (skewed, 1.0) if mesh.deck.transverse.bars_run == "square_to_edges" else (1.0, skewed)

    def _action(self, beam: int, panel: int, place: Place, whole: float, local: float) -> Effect:
        grid = self.mesh.grid
        part = (place.across - grid.lines[panel]) / (grid.lines[panel + 1] - grid.lines[panel])
        forces = (
            [(SHEAR, 1.0)] if place.force == "shear" else [(MOMENT_AT_START, 1 - part), (MOMENT_AT_END, part)]
        )
        found = combined(
            (cross_force(grid, beam, panel, f), float(place.sign * whole * w)) for f, w in forces
        )
        return found._replace(local=((place.local, local),)) if place.local else found

    def _slab_action(self, node: int, panel: int, place: Place, width: float) -> Effect:
        mesh, moment = self.mesh, place.force == "moment"
        with_member, with_span = self._aligned if moment else (1, 1)
        if mesh.beams:
            return self._action(
                node, panel, place, width / mesh.bay_breadth(node) / with_member, width / with_span
            )
        mean = mesh.means.across_the_deck(
            mesh.along[node], place.across, MOMENT_AT_START if moment else SHEAR
        )
        return mean.times(place.sign * width / with_member)

    def _slab_checks(self, mesh: Mesh, node: int, panel: int) -> Iterator[Check]:
        member, along = mesh.members.panels[panel], float(mesh.along[node])
        width, with_member = member.width(along), self._aligned[0]
        piece = Piece(
            self.name,
            member,
            along,
            (float(mesh.bays[node, 0]), float(mesh.bays[node, 1])),
            mesh.segment_across(node, panel),
            min(self._aligned) if mesh.beams else with_member,
            lambda sheet: mesh.beams and slab_places(mesh, self.loading, panel, sheet),
            functools.partial(mesh.remark_on_means, width=width, along=True),
        )
        if mesh.deck.cells:
            yield from cell_checks(mesh, node, panel, self.name, with_member)
        if not mesh.deck.cells or None in sizes_in(mesh, node, panel):
            actions = [(p, self._slab_action(node, panel, p, width)) for p in self._slab[panel]]
            yield from _piece_checks(piece, actions)

    def _cantilever_checks(self, mesh: Mesh, node: int, side: int) -> Iterator[Check]:
        """The bays at the ends take the check of their neighbours, where the plate runs on both ways."""
        member, along, last = mesh.members.cantilevers[side], float(mesh.along[node]), len(mesh.along) - 1
        first_bay, last_bay = node - (node == 1), node + (node == last - 1)
        piece = Piece(
            SIDES[side],
            member,
            along,
            (float(mesh.bays[first_bay, 0]), float(mesh.bays[last_bay, 1])),
            mesh.segment_across(len(mesh.grid.cross_beams), 0) + self.cantilever_segment(node, side),
            self._aligned[1],
            lambda sheet: cantilever_places(mesh, self.loading, side, sheet),
            lambda sheet: sheet.remark("4.2", "Width", f"The ordinates are for {member.width(along):.3f} m."),
        )
        scales = {"moment": member.width(along) / piece.alignment, "shear": member.width(along)}
        actions = [
            (p, Effect(along, local=((p.local, scales[p.force]),))) for p in self.cantilevers[side] if p.local
        ]
        return _piece_checks(piece, actions, ("hogging",))

    def cantilever_segment(self, node: int, side: int) -> int:
        return (
            min(max(node, 1), len(self.mesh.along) - 2)
            - 1
            + (len(self.mesh.along) - 2) * (side and bool(self.cantilevers[0]))
        )

    def checks(self, mesh: Mesh, nodes: list[int]) -> Iterator[Check]:
        """`mesh` may differ from the first in its damage alone."""
        for node in nodes:
            for panel in self.panels:
                yield from self._slab_checks(mesh, node, panel)
            for side in (0, 1):
                if self.cantilevers[side] and (0 < node < len(mesh.along) - 1 or node in self._loaded):
                    yield from self._cantilever_checks(mesh, node, side)
        for index, members in enumerate(mesh.members.diaphragms):
            beam = len(mesh.along) + index
            if (node := mesh.grid.cross_beams[beam].node) in nodes and node not in mesh.means.walls:
                at = float(mesh.along[node])
                for panel, member in enumerate(members):
                    segment = mesh.segment_across(beam, panel)
                    piece = Piece(f"Diaphragm at {at:g} m", member, at, (at - 2e-3, at + 2e-3), segment)
                    actions = [(p, self._action(beam, panel, p, 1, 1)) for p in self._diaphragm[panel]]
                    yield from _piece_checks(piece, actions)
                    yield from diaphragm_checks(mesh, index, panel, piece.name, actions)
