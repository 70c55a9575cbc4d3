"""A slab's moments and twisting moment, which are checked together in every direction."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from engine.analysis.grillage.mesh import Mesh
from engine.analysis.surfaces.sites import Site
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.grillage.grid import MOMENT_AT_START, TORQUE
from engine.mechanics.grillage.means import Window
from engine.members.member import Member
from engine.place import MemberKind, Place

#: A step in the steel that is nearer than this to a node, in m, is checked at the node.
_AT_A_NODE = 1.5e-3


def moment_field(mesh: Mesh, along: float, window: Window) -> tuple[Effect, Effect, Effect]:
    """M_x, M_y and M_xy for each metre, with the signs of Equation 6.2.1, as means about a place."""
    means, nodes = mesh.means, mesh.grid.part_at(along)
    sides = [side for side, end in ((-1, nodes[0]), (1, nodes[-1])) if along != mesh.along[end]]
    m_1 = combined((means.moment(window, along, side), 1 / len(sides)) for side in sides)
    t_1 = means.torque(along, window)
    m_2, t_2 = (means.across_the_deck(along, window.centre, each) for each in (MOMENT_AT_START, TORQUE))
    s, c = math.sin(math.radians(mesh.deck.skew_deg)), mesh.cos_skew
    return (
        combined([(m_1, 1), (m_2, s * s), (t_2, -s * c)]),
        combined([(m_2, c * c), (t_2, s * c)]),
        combined([(t_1, -0.5), (m_2, -s * c), (t_2, (c * c - s * s) / 2)]),
    )


@dataclass(eq=False, kw_only=True)
class FieldSite(Site):
    """Its actions are M_x, M_y and M_xy."""

    strip: Member
    #: They hold the bars across the deck on each side of the strip.
    panels: list[Member]


def field_sites(mesh: Mesh, nodes: list[int]) -> Iterator[FieldSite]:
    """At the nodes, and wherever within their bays the steel along or across the deck changes."""
    for window in itertools.chain(*mesh.means.windows):
        line = window.member
        strip, panels = mesh.members.longitudinal[line], mesh.members.panels[max(line - 1, 0) : line + 1]
        changes = [x for member in (strip, *panels) for x in member.steps]
        steps = sorted({round(x, 6) for x in (*changes, *(strip.prestress.edges if strip.prestress else ()))})
        for node in nodes:
            at, (start, end) = float(mesh.along[node]), mesh.bays[node].tolist()
            for along in (at, *(x for x in steps if start <= x < end and abs(x - at) > _AT_A_NODE)):
                bars = sorted({mesh.grid.bar_at(along, side)[0] for side in (-1, 1)})
                yield FieldSite(
                    place=Place(
                        mesh.deck.member_name(line + 1), MemberKind.STRIP, along, mesh.across(window)
                    ),
                    effects=dict(enumerate(moment_field(mesh, along, window))),
                    segments=tuple(mesh.segment_along(line, bar) for bar in bars),
                    family=(window, along),
                    line=line,
                    strip=strip,
                    panels=panels,
                )
