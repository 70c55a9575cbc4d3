"""The actions on the flanges and ribs of a voided slab, between each two strips."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from engine.analysis.grillage.mesh import Mesh
from engine.analysis.surfaces.sites import Site
from engine.mechanics.grillage.grid import MOMENT_AT_START, SHEAR
from engine.mechanics.limits import M, V
from engine.members.member import Member
from engine.members.voids import CellSizes, cell_sizes
from engine.place import MemberKind, Place


def _within(member: Member, start: float, end: float) -> list[float]:
    """A position in each length of a bay over which the member does not change."""
    edges = [start, *(x for x in member.steps if start + 1e-3 < x < end - 1e-3)]
    return [x + 1e-3 for x in edges]


def sizes_in(mesh: Mesh, node: int, panel: int) -> list[CellSizes | None]:
    """Of the sections beside a transverse member. None stands for one that is solid."""
    members, bay = mesh.members.longitudinal[panel : panel + 2], mesh.bays[node].tolist()
    return list(
        dict.fromkeys(cell_sizes(m.builder(x).given.shape) for m in members for x in _within(m, *bay))
    )


@dataclass(eq=False, kw_only=True)
class CellSite(Site):
    #: The top flange, the bottom flange and the rib.
    parts: tuple[Member, ...]
    sizes: tuple[CellSizes, ...]
    #: A position in each length of the bay over which the parts do not change.
    positions: tuple[float, ...]
    #: The square of the cosine of the angle between the flanges' bars and their span.
    alignment: float
    #: The shear is the same at both ends of a cell, so it is checked alone only at the nearer.
    far_end: bool


def cell_sites(mesh: Mesh, node: int, panel: int, name: str, alignment: float) -> Iterator[CellSite]:
    parts, along = tuple(mesh.members.cells[panel]), float(mesh.along[node])
    positions = tuple(sorted({x for member in parts for x in _within(member, *mesh.bays[node].tolist())}))
    sizes = tuple(each for each in sizes_in(mesh, node, panel) if each)
    half, centres = mesh.means.across / 2, {y for sign in (1, -1) for y in mesh.means.for_shear(panel, sign)}
    for centre, side in itertools.product(sorted(centres), (-1, 1)):
        across = round(centre + side * half, 6)
        shear, moment = (
            mesh.means.across_the_deck(along, *each) for each in ((centre, SHEAR), (across, MOMENT_AT_START))
        )
        yield CellSite(
            place=Place(name, MemberKind.ACROSS, shear.along, across),
            effects={V: shear, M: moment},
            segments=(mesh.segment_across(node, panel),),
            family=(name, centre, side),
            parts=parts,
            sizes=sizes,
            positions=positions,
            alignment=alignment,
            far_end=side > 0,
        )
