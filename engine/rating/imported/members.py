"""An imported member as a length of line beam, so that the same rules give its resistances."""

import itertools
from dataclasses import dataclass

import numpy as np

from engine.bridge import Bridge
from engine.bridge.deck import EndSupport, InternalSupport, LineBeam
from engine.bridge.deterioration import TendonDefect
from engine.bridge.imported import SAME_POSITION, Imported
from engine.mechanics.arrays import Floats
from engine.rating.beams.member_torsion import MemberTorsion
from engine.rating.line_deck import LineDeck, Member, Support
from engine.rating.materials import Materials
from engine.rating.modes import Limits, LineLimits
from engine.rating.permanent import Permanent
from engine.rating.prestress.scope import holds_tendons
from engine.rating.stations import BESIDE, Stations
from engine.rating.ways import LoadPath


class _Unloaded(Permanent):
    def __init__(self) -> None:
        """The permanent effects are imported, so the limits leave them out."""

    def worst(self, x: Floats) -> Floats:
        return np.zeros((2, 2, len(x)))


class MemberDeck(LineDeck):
    def __init__(self, bridge: Bridge, deck: Imported, number: int, materials: Materials) -> None:
        given = deck.members[number - 1]
        self.name, length = given.name, given.length_m
        #: The index in the bridge file of each deterioration record that lies on this member.
        self.records = [
            index
            for index, each in enumerate(bridge.deterioration)
            if number in (each.members or (number,)) and each.from_m < length
            if not isinstance(each, TendonDefect) or holds_tendons(bridge, given.stretches(), each)
        ]
        line = LineBeam.model_construct(
            analysis="line_beam",
            spans_m=(length,),
            lane_share=1,
            permanent_loads=(),
            regions=given.stretches(),
            end_supports=EndSupport(anchorage_force_kn=0),
            moment_method=deck.moment_method,
            shear_method=deck.shear_method,
            condition_factor=deck.condition_factor,
        )
        records = tuple(bridge.deterioration[index] for index in self.records)
        super().__init__(bridge.model_copy(update={"deck": line, "deterioration": records}), materials)
        self.supports: dict[float, Support] = {}
        for each in given.supports:
            edge, force = each.bearing_edge_mm, each.anchorage_force_kn
            self.supports[each.at_m] = (
                Support(
                    each.at_m,
                    EndSupport(bearing_edge_mm=edge, anchorage_force_kn=force, held_down=True),
                    -1 if each.at_m else 1,
                    False,
                )
                if each.kind == "end"
                else Support(each.at_m, InternalSupport(bearing_edge_mm=edge), 0, False)
            )
        self.members = [
            Member(self.name, a, b, self.supports.get(a), self.supports.get(b))
            for a, b in itertools.pairwise(sorted({0, length, *self.supports}))
        ]
        self._starts = [member.start for member in self.members]
        self.ends = [
            held
            if (held := self.supports.get(x)) and held.inward
            else Support(x, InternalSupport(), inward, True)
            for x, inward in ((0, 1), (length, -1))
        ]
        self.limits = LineLimits(self, _Unloaded())
        axial = any(row.n_kn for row in deck.effects if row.member == self.name)
        self.torsion = MemberTorsion(self.limits.shear, deck.torsion_method, axial=axial)
        #: Where a resistance steps or turns.
        self.steps = [
            *self.limits.shear.edges,
            *self.supports,
            *self.limits.shear.critical_positions(),
            *self.torsion.edges(),
            *(x for way in self.limits.ways for x in way.edges() if 0 < x < length),
        ]

    def sites(self, position: float) -> list["Site"]:
        """Both sides of a position where anything steps there; else the position itself."""
        near = [x for x in self.steps if abs(x - position) <= SAME_POSITION]
        sides = (
            [x for x in (min(near) - BESIDE, max(near) + BESIDE) if 0 < x < self.length]
            if near
            else [position]
        )
        over = len(sides) == 2 and any(x in self.supports for x in near)
        return [self.site(x, int(np.sign(x - position)) * over) for x in sides]

    def site(self, x: float, flow: int = 0, path: LoadPath | None = None) -> "Site":
        at, member = np.array([x]), np.array([self.member_index(x)])
        return Site(self, x, self.limits.at(Stations(at, at, member, member, at < 0), path), flow)


@dataclass(frozen=True)
class Site:
    """A section of a member."""

    member: MemberDeck
    x: float
    limits: Limits
    #: Right over an internal support, the sign of the shear that belongs to this side of it; else 0.
    flow: int
