"""The actions on what spans across the deck: the slab, diaphragms and edge cantilevers."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.analysis.grillage.cells import cell_sites, sizes_in
from engine.analysis.grillage.layout import concentrated_at
from engine.analysis.grillage.local import Cut, cantilever_cuts, diaphragm_cuts, plain_cuts, slab_cuts
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.surfaces.sites import Site, TrafficOn
from engine.bridge.sections import Face
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, cross_force
from engine.mechanics.grillage.grid import MOMENT_AT_END, MOMENT_AT_START, SHEAR, TORQUE
from engine.mechanics.limits import M, T, V
from engine.members.member import Member
from engine.members.sections import FACES
from engine.place import MemberKind, Place
from engine.record import Sheet

SIDES = ("Near cantilever", "Far cantilever")


@dataclass(frozen=True, eq=False)
class Piece:
    """A transverse member between two lines, or a cantilever, at one position along the deck."""

    name: str
    kind: MemberKind
    member: Member
    along: float
    #: The length of deck within which its weakest section is taken.
    reach: tuple[float, float]
    segment: int
    #: The square of the cosine of the angle between its bars and its span, at worst.
    alignment: float = 1
    #: The faces that can be in tension.
    faces: tuple[Face, ...] = FACES
    #: Adds the working of its effective span to a sheet.
    span: Callable[[Sheet], object] = lambda sheet: None
    #: Adds the width that its effects are for.
    remark_on_width: Callable[[Sheet], None] = lambda sheet: None


@dataclass(eq=False, kw_only=True)
class CutSite(Site):
    """A moment, a shear, or a shear with a moment. Shear is positive in the sense that is adverse."""

    piece: Piece
    cut: Cut
    #: A local effect holds in only one sense: 1 if its moment is sagging, −1 if hogging, and nil if it has none.
    sense: int

    def describe(self, sheet: Sheet) -> None:
        self.piece.span(sheet)

    def break_down(self, sheet: Sheet, weights: Floats, traffic: TrafficOn) -> None:
        moment = self.cut.force == "moment"
        if self.cut.note:
            local = traffic(Effect(self.place.along, local=self.summed(weights).local))
            title = "Local part of the traffic's effect"
            sheet.given("6.1", title, "E_local", local, "kNm" if moment else "kN", self.cut.note)
        if self.piece.alignment < 1 and moment:
            note = f"A moment that is skew to the bars is divided by cos² of the angle, {self.piece.alignment:.3f}."
            sheet.remark("Eq 6.2.2", "Skew bars", note)
        self.piece.remark_on_width(sheet)


@dataclass(eq=False, kw_only=True)
class TwistedSite(Site):
    """In a diaphragm."""

    member: Member
    reports_torque = True


def _piece_sites(piece: Piece, actions: list[tuple[Cut, Effect]]) -> Iterator[Site]:
    def site(cut: Cut, effects: dict[int, Effect], sense: int) -> Site:
        return CutSite(
            place=Place(piece.name, piece.kind, piece.along, cut.across),
            effects=effects,
            segments=(piece.segment,),
            family=(piece.name, cut.force, cut.sign, cut.across),
            piece=piece,
            cut=cut,
            sense=sense,
        )

    moments = [(cut, action.times(cut.sign)) for cut, action in actions if cut.force == "moment"]
    shears = [(cut, action) for cut, action in actions if cut.force == "shear"]
    yield from (site(cut, {M: moment}, cut.sign) for cut, moment in moments)
    yield from (site(cut, {V: shear}, 0) for cut, shear in shears)
    if piece.member.builder(0).given.shear_steel():
        yield from (
            site(cut, {V: shear, M: moment}, bent.sign) for bent, moment in moments for cut, shear in shears
        )


def _twisted_sites(
    mesh: Mesh, beam: int, panel: int, piece: Piece, actions: list[tuple[Cut, Effect]]
) -> Iterator[Site]:
    """At a diaphragm's ends and its middle. `actions` are its moments and shears, with any wheel that stands on it."""
    torque = cross_force(mesh.grid, beam, panel, TORQUE)
    shears = [(cut.across, action.times(cut.sign)) for cut, action in actions if cut.force == "shear"]
    for cut, action in () if mesh.torsionless else actions:
        if cut.force == "moment" and cut.local:
            shear = min(shears, key=lambda each: abs(each[0] - cut.across))[1]
            yield TwistedSite(
                place=Place(piece.name, piece.kind, piece.along, cut.across),
                effects={T: torque, V: shear, M: action.times(cut.sign)},
                segments=(piece.segment,),
                family=(piece.name, cut.across),
                member=piece.member,
            )


class Transverse:
    def __init__(self, mesh: Mesh, loading: LoadingSet) -> None:
        self.mesh, self.loading, self.panels = mesh, loading, range(mesh.deck.members - 1)
        self.name = "Deck slab" if mesh.beams else "Across the deck"
        self._slab = [slab_cuts(mesh, loading, p) if mesh.beams else plain_cuts(mesh, p) for p in self.panels]
        if mesh.deck.form in ("solid_slab", "voided_slab"):
            self._slab = [[each for each in places if each.force == "shear"] for places in self._slab]
        self._diaphragm = [diaphragm_cuts(mesh, p) for p in self.panels] if mesh.deck.diaphragms else []
        #: By side.
        self.cantilevers = [cantilever_cuts(mesh, loading, side) for side in (0, 1)]
        loads = (concentrated_at(mesh.deck, each) for each in mesh.deck.permanent_loads)
        #: The nodes under concentrated permanent loads.
        self._loaded = {mesh.node_at(at) for at in loads if at is not None}
        skewed = mesh.cos_skew**2
        #: How well the bars line up with the transverse members, and with a span square to the edges.
        self._aligned = (skewed, 1.0) if mesh.deck.transverse.bars_run == "square_to_edges" else (1.0, skewed)

    def _action(self, beam: int, panel: int, cut: Cut, whole: float, local: float) -> Effect:
        grid = self.mesh.grid
        part = (cut.across - grid.lines[panel]) / (grid.lines[panel + 1] - grid.lines[panel])
        forces = (
            [(SHEAR, 1.0)] if cut.force == "shear" else [(MOMENT_AT_START, 1 - part), (MOMENT_AT_END, part)]
        )
        rows = tuple((grid.transverse(beam, panel, f), float(cut.sign * whole * w)) for f, w in forces if w)
        along = float(grid.along[grid.cross_beams[beam].node])
        return Effect(along, rows, local=((cut.local, local),) if cut.local else ())

    def _slab_action(self, node: int, panel: int, cut: Cut, width: float) -> Effect:
        mesh, moment = self.mesh, cut.force == "moment"
        with_member, with_span = self._aligned if moment else (1, 1)
        if mesh.beams:
            return self._action(
                node, panel, cut, width / mesh.bay_breadth(node) / with_member, width / with_span
            )
        mean = mesh.means.across_the_deck(mesh.along[node], cut.across, MOMENT_AT_START if moment else SHEAR)
        return mean.times(cut.sign * width / with_member)

    def _slab_sites(self, mesh: Mesh, node: int, panel: int) -> Iterator[Site]:
        member, along = mesh.members.panels[panel], float(mesh.along[node])
        width, with_member = member.width(along), self._aligned[0]
        piece = Piece(
            self.name,
            MemberKind.DECK_SLAB if mesh.beams else MemberKind.ACROSS,
            member,
            along,
            (float(mesh.bays[node, 0]), float(mesh.bays[node, 1])),
            mesh.segment_across(node, panel),
            min(self._aligned) if mesh.beams else with_member,
            FACES,
            lambda sheet: mesh.beams and slab_cuts(mesh, self.loading, panel, sheet),
            functools.partial(mesh.remark_on_means, width=width, along=True),
        )
        if mesh.deck.cells:
            yield from cell_sites(mesh, node, panel, self.name, with_member)
        if not mesh.deck.cells or None in sizes_in(mesh, node, panel):
            actions = [(p, self._slab_action(node, panel, p, width)) for p in self._slab[panel]]
            yield from _piece_sites(piece, actions)

    def _cantilever_sites(self, mesh: Mesh, node: int, side: int) -> Iterator[Site]:
        """The bays at the ends take the check of their neighbours, where the plate runs on both ways."""
        member, along, last = mesh.members.cantilevers[side], float(mesh.along[node]), len(mesh.along) - 1
        first_bay, last_bay = node - (node == 1), node + (node == last - 1)
        piece = Piece(
            SIDES[side],
            MemberKind.EDGE_CANTILEVER,
            member,
            along,
            (float(mesh.bays[first_bay, 0]), float(mesh.bays[last_bay, 1])),
            mesh.segment_across(len(mesh.grid.cross_beams), 0) + self.cantilever_segment(node, side),
            self._aligned[1],
            ("hogging",),
            lambda sheet: cantilever_cuts(mesh, self.loading, side, sheet),
            lambda sheet: sheet.remark("4.2", "Width", f"The ordinates are for {member.width(along):.3f} m."),
        )
        scales = {"moment": member.width(along) / piece.alignment, "shear": member.width(along)}
        actions = [
            (p, Effect(along, local=((p.local, scales[p.force]),))) for p in self.cantilevers[side] if p.local
        ]
        return _piece_sites(piece, actions)

    def cantilever_segment(self, node: int, side: int) -> int:
        return (
            min(max(node, 1), len(self.mesh.along) - 2)
            - 1
            + (len(self.mesh.along) - 2) * (side and bool(self.cantilevers[0]))
        )

    def sites(self, mesh: Mesh, nodes: list[int]) -> Iterator[Site]:
        """`mesh` may differ from the first in its damage alone."""
        for node in nodes:
            for panel in self.panels:
                yield from self._slab_sites(mesh, node, panel)
            for side in (0, 1):
                if self.cantilevers[side] and (0 < node < len(mesh.along) - 1 or node in self._loaded):
                    yield from self._cantilever_sites(mesh, node, side)
        for index, members in enumerate(mesh.members.diaphragms):
            beam = len(mesh.along) + index
            if (node := mesh.grid.cross_beams[beam].node) in nodes and node not in mesh.means.walls:
                at = float(mesh.along[node])
                for panel, member in enumerate(members):
                    segment = mesh.segment_across(beam, panel)
                    piece = Piece(
                        f"Diaphragm at {at:g} m",
                        MemberKind.DIAPHRAGM,
                        member,
                        at,
                        (at - 2e-3, at + 2e-3),
                        segment,
                    )
                    actions = [(p, self._action(beam, panel, p, 1, 1)) for p in self._diaphragm[panel]]
                    yield from _piece_sites(piece, actions)
                    yield from _twisted_sites(mesh, beam, panel, piece, actions)
