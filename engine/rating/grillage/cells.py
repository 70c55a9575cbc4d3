"""The flanges and ribs of a voided slab, between each two strips (6.3, 6.9)."""

import functools
import itertools
from collections.abc import Iterator

from engine.mechanics.grillage.grid import MOMENT_AT_START, SHEAR
from engine.rating.beams.cells import Cell, Strip
from engine.rating.beams.rules import M, Rule, V
from engine.rating.beams.voids import CellSizes, cell_sizes
from engine.rating.grillage.check import Check
from engine.rating.grillage.combined import Site
from engine.rating.grillage.members import Member
from engine.rating.grillage.mesh import Mesh

_NAMES = ("top flange", "bottom flange", "rib")


def _within(member: Member, start: float, end: float) -> list[float]:
    """A position in each length of a bay over which the member does not change."""
    edges = [start, *(x for x in member.limits.shear.edges if start + 1e-3 < x < end - 1e-3)]
    return [x + 1e-3 for x in edges]


def sizes_in(mesh: Mesh, node: int, panel: int) -> list[CellSizes | None]:
    """Of the sections beside a transverse member. None stands for one that is solid."""
    members, bay = mesh.members.longitudinal[panel : panel + 2], mesh.bays[node].tolist()
    return list(
        dict.fromkeys(cell_sizes(m.builder(x).given.shape) for m in members for x in _within(m, *bay))
    )


@functools.lru_cache(64)
def _rules(cell: Cell) -> list[Rule]:
    return cell.rules()


def cell_checks(mesh: Mesh, node: int, panel: int, name: str, alignment: float) -> Iterator[Check]:
    members, along = mesh.members.cells[panel], float(mesh.along[node])
    places = sorted({x for member in members for x in _within(member, *mesh.bays[node].tolist())})
    cells = {
        Cell(sizes, top, bottom, rib, mesh.cos_skew, alignment): x
        for sizes in sizes_in(mesh, node, panel)
        for x in places
        for top, bottom, rib in [
            [
                Strip(part, (m.deck.section(x, "sagging"), m.deck.section(x, "hogging")), m.width(x))
                for part, m in zip(_NAMES, members, strict=True)
            ]
        ]
        if sizes
    }
    half, centres = mesh.means.across / 2, {y for sign in (1, -1) for y in mesh.means.for_shear(panel, sign)}
    for centre, side in itertools.product(sorted(centres), (-1, 1)):
        across = round(centre + side * half, 6)
        shear, moment = (
            mesh.means.across_the_deck(along, *each) for each in ((centre, SHEAR), (across, MOMENT_AT_START))
        )
        effects = {V: shear, M: moment}
        where = f"{name}, {shear.along:.2f} m from the left end, {across:.2f} m across"
        for cell, x in cells.items():
            for index, member in enumerate(members):
                shared = {
                    "member": name,
                    "across": across,
                    "segments": (mesh.segment_across(node, panel),),
                    "sources": (member,),
                }
                site = Site(
                    effects,
                    member.builder(x).name,
                    where,
                    mesh.deck.condition_factor,
                    shared,
                    (name, centre, side),
                )
                rules = _rules(cell)[2 * index : 2 * index + 2]
                yield from site.checks([each for each in rules if side < 0 or each.faces[..., M].any()])
