"""The arrangements of struts and ties in a nib.

Each is drawn as a lower nib that points left. The origin is on the soffit, under the face above the nib.

A is under the bearing, on the horizontal bars, which anchor beyond D. The hangers run from B up to C, and the
diagonal bars from H up to G. D bears on the member's compression zone at E, or hangs from J by the member's links.
The member takes over at E, and at F on its main bars.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from engine.bridge.elements.half_joint import HalfJoint, Nib, NibBars
from engine.bridge.elements.strut_and_tie import NodeLoad, Strut, StrutAndTie, Tie, TieEnd, TrussNode
from engine.bridge.outline import Point
from engine.checks.elements.substructure.common import lost
from engine.cs455.bond import CRACKED_BOND
from engine.cs455.strut_and_tie import LEAST_ANGLE
from engine.members.damage import Damage

_FIXED, _RUNS_ON = TieEnd(held_by="fixing"), TieEnd(held_by="running_on")
_FLATTEST = 1 / math.tan(math.radians(LEAST_ANGLE))


class Layout(NamedTuple):
    points: dict[str, Point]
    #: Each is named by its two nodes.
    struts: tuple[str, ...]
    ties: tuple[Tie, ...]


#: From three numbers between 0 and 1, which place the nodes that are free to move.
Arrangement = Callable[[float, float, float], Layout]


@dataclass(frozen=True)
class NibState:
    """A nib in one state of deterioration."""

    joint: HalfJoint
    nib: Nib
    damage: Damage
    upper: bool

    @property
    def soffit(self) -> float:
        return lost(self.damage, "top" if self.upper else "bottom")

    @property
    def top(self) -> float:
        return self.joint.depth_mm - lost(self.damage, "bottom" if self.upper else "top")

    @property
    def thickness(self) -> float:
        return self.joint.thickness_mm - lost(self.damage, "left") - lost(self.damage, "right")

    @property
    def main_level(self) -> float:
        return self.joint.depth_mm - self.nib.main.depth_mm

    @property
    def lowest(self) -> float:
        """A node lies inside the bend of the bars that hold it."""
        bars = self.nib.hangers or self.nib.diagonal
        assert bars
        return max(self.joint.cover_mm, self.soffit) + bars.diameter_mm

    def _tie(
        self, ends: str, bars: NibBars, width: float, start: TieEnd, end: TieEnd, *, runs: bool = False
    ) -> Tie:
        """Where bond is not calculated, cracked cover takes its share from the bars themselves (A2.1)."""
        damage, spalled = self.damage, self.damage.cracked.get(bars.name)
        # The main and horizontal bars lie far from the nib's soffit.
        soffit = ("top" if self.upper else "bottom") if runs or bars is self.nib.horizontal else None
        faces = [each for each in damage.removed if each != soffit]
        removed = max((lost(damage, face) for face in faces), default=0)
        cover = min(self.joint.cover_mm - removed, math.inf if spalled is None else spalled)
        left = 1 - damage.losses.get(bars.name, 0) / 100
        calculated = start.held_by == "bond" and (runs or end.held_by == "bond")
        if (bars.name in damage.cracked or cover <= 0) and not calculated:
            left *= CRACKED_BOND if cover >= -bars.diameter_mm / 2 else 0
        return Tie.model_construct(
            start_node=ends[0],
            end_node=ends[1],
            width_mm=max(width, 1),
            steel=bars.steel,
            diameter_mm=bars.diameter_mm,
            count=bars.count,  # type: ignore[arg-type]  # A strip of slab may hold part of a bar.
            cover_mm=cover,
            spacing_mm=getattr(bars, "spacing_mm", None),
            in_links=getattr(bars, "in_links", False),
            section_loss_pct=100 * (1 - left),
            corrosion_cracks=bars.name in damage.cracked,
            start=start,
            end=end,
        )

    def _main(self, points: dict[str, Point]) -> list[Tie]:
        """The main bars, from node to node. Their anchorage was measured from the hangers, or else the face."""
        main, start = self.nib.main, self.nib.hangers.distance_mm if self.nib.hangers else 0
        names, found = sorted(set("CGJF") & set(points), key=lambda each: (points[each], each)), []
        for first, second in itertools.pairwise(names):
            held = main.end
            if held.length_mm is not None:
                held = held.model_copy(
                    update={"length_mm": max(held.length_mm + points[first][0] - start, 0)}
                )
            width = 2 * (self.top - self.main_level)
            found.append(self._tie(first + second, main, width, held, _RUNS_ON, runs=True))
        return found

    def _links(self, x: float, clear_of: float) -> Tie:
        """Those within a band about x that is clear of the hangers, and no wider than the member is deep."""
        links, width = self.joint.links, min(2 * (x - clear_of), self.main_level - self.lowest)
        count = links.legs * max(width, 0) / links.spacing_mm
        bars = NibBars.model_construct(
            name=links.name, steel=links.steel, diameter_mm=links.diameter_mm, count=count
        )
        return self._tie("DJ", bars, width, _FIXED, _FIXED)

    def _load_point(self, depth: float) -> Point:
        """A horizontal force acts on the bearing's face, so the resultant passes farther out below it."""
        return -self.nib.load_distance_mm - self.joint.horizontal_ratio * depth, self.nib.depth_mm - depth

    def _chord(self, share: float) -> float:
        return round(self.lowest + share**2 * max(self.nib.depth_mm / 2 - self.lowest, 0))

    def _beyond(self, start: float, y: float, share: float) -> dict[str, Point]:
        """E is at least one lever arm on, so that the member's own check of shear holds from there."""
        x = round(start + (self.main_level - y) * (1 + share * (_FLATTEST - 1)))
        return {"E": (x, y), "F": (x, self.main_level)}

    def _diagonal(self) -> tuple[dict[str, Point], Tie]:
        """H is where the load's line meets the bars, if that is within the concrete."""
        bars, nib, ratio = self.nib.diagonal, self.nib, self.joint.horizontal_ratio
        assert bars
        sin, cos = math.sin(math.radians(bars.angle_deg)), math.cos(math.radians(bars.angle_deg))

        def at(y: float) -> Point:
            return (bars.distance_mm + (y - nib.depth_mm) * cos) / sin, y

        depth = (bars.distance_mm + nib.load_distance_mm * sin) / max(cos - ratio * sin, 1e-9)
        x, y = at(max(nib.depth_mm - depth, self.lowest))
        rooms = (y - self.soffit) / cos, (self.top - self.main_level) / cos, (nib.length_mm + x) / sin
        tie = self._tie("HG", bars, 2 * min(bars.distance_mm, *rooms), bars.end, bars.far_end)
        return {"H": (x, y), "G": at(self.main_level)}, tie

    def orthogonal(self, chord: float, anchor: float, reach: float, *, hung: bool, braced: bool) -> Layout:
        """Without the strut that braces B to D, the hangers carry just the load, and equilibrium places D or E."""
        bars, hangers, y, top = self.nib.horizontal, self.nib.hangers, self._chord(chord), self.main_level
        assert bars and hangers
        (a, level), x = self._load_point(bars.depth_mm), hangers.distance_mm
        pull = (x - a) / max(level - y, 1) + self.joint.horizontal_ratio
        farthest = min(bars.length_mm - x, (pull if hung else _FLATTEST) * (top - level))
        d = x + (pull * (top - level) if hung and not braced else round(anchor * farthest))
        points = {"A": (a, level), "B": (x, y), "C": (x, top), "D": (d, level)}
        if hung:
            points |= {"J": (d, top), **self._beyond(d, y, reach)}
        elif braced:
            points |= self._beyond(x, y, reach)
        else:
            # If that is too near, it is left out of balance, and so is passed over.
            e = max(d + (level - y) * ((d - x) / (top - level) - pull), x + top - y)
            points |= {"E": (e, y), "F": (e, top)}
        inner = TieEnd.model_construct(held_by="bond", length_mm=max(bars.length_mm - d, 0), bend=None)
        ties = (
            self._tie("AD", bars, 2 * bars.depth_mm, bars.end, inner),
            self._tie("BC", hangers, 2 * x, _FIXED, _FIXED),
            *([self._links(d, 2 * x)] if hung else []),
        )
        struts = ("AB", "BE", "CD", "JE" if hung else "DE", *(["BD"] if braced else []))
        return Layout(points, struts, (*ties, *self._main(points)))

    def diagonal(self, chord: float, _: float, reach: float) -> Layout:
        points, tie = self._diagonal()
        a = self._load_point((self.nib.depth_mm - points["H"][1]) / 4)
        points |= {"A": a, **self._beyond(0, self._chord(chord), reach)}
        return Layout(points, ("AH", "HE", "GE"), (tie, *self._main(points)))

    def combined(self, chord: float, anchor: float, reach: float, *, hung: bool) -> Layout:
        points, struts, ties = self.orthogonal(chord, anchor, reach, hung=hung, braced=True)
        own, diagonal = self._diagonal()
        points |= own
        struts += ("AH", "HB", "GD" if points["G"][0] < points["D"][0] else "GE")
        return Layout(points, struts, (*ties[: 2 + hung], diagonal, *self._main(points)))

    def arrangements(self) -> Iterator[tuple[str, Arrangement]]:
        """Those that its bars allow, each with what it is called."""
        nib, ways = self.nib, (False, True) if self.joint.links.angle_deg == 90 else (False,)
        for hung in ways if nib.horizontal and nib.hangers else ():
            for braced in (False, True):
                yield (
                    "horizontal bars and hangers",
                    functools.partial(self.orthogonal, hung=hung, braced=braced),
                )
            if nib.diagonal and not any(self.damage.losses.get(each.name) for each in nib.bars()):
                yield (
                    "horizontal bars, hangers and diagonal bars together",
                    functools.partial(self.combined, hung=hung),
                )
        if nib.diagonal:
            yield "diagonal bars", self.diagonal

    def obstacle(self) -> str:
        """What rules out every arrangement, if that is plain."""
        found, bars, hangers = [], self.nib.horizontal, self.nib.hangers
        if bars and hangers:
            x, y = self._load_point(bars.depth_mm)
            if (angle := math.degrees(math.atan2(y - self.lowest, hangers.distance_mm - x))) > LEAST_ANGLE:
                return ""
            found.append(
                f"the strut from the bearing to the hangers lies at {angle:.1f}°, "
                f"and CS 455 5.13.2 expects over {LEAST_ANGLE}°"
            )
        if self.nib.diagonal:
            if self._diagonal()[0]["H"][1] > self.lowest:
                return ""
            found.append("the diagonal bars meet the soffit before they pass under the load")
        return "; and ".join(found)

    def outline(self, length: float) -> tuple[Point, ...]:
        tip, depth = -self.nib.length_mm, self.nib.depth_mm
        return (
            (tip, self.soffit),
            (length, self.soffit),
            (length, self.top),
            (0, self.top),
            (0, depth),
            (tip, depth),
        )

    def model(self, layout: Layout, widths: list[float]) -> StrutAndTie:
        joint, (x, y), bars = self.joint, layout.points["E"], self.nib.horizontal
        spread = (self.main_level - y) / 2
        nodes = {
            name: TrussNode.model_construct(name=name, x_mm=p[0], y_mm=p[1])
            for name, p in layout.points.items()
        }
        for name, keys in (
            ("A", {"bearing_mm": joint.bearing_mm, "bearing_breadth_mm": joint.bearing_breadth_mm}),
            ("E", {"support": "pinned", "bearing_mm": spread, "side_bearing_mm": 2 * (y - self.soffit)}),
            ("F", {"support": "horizontal"}),
        ):
            nodes[name] = nodes[name].model_copy(update=keys)
        return StrutAndTie.model_construct(
            **{key: getattr(joint, key) for key in ("name", "concrete", "links")},
            type="strut_and_tie",
            thickness_mm=self.thickness,
            links_loss_pct=self.damage.losses.get(joint.links.name, 0),
            outline_mm=self.outline(max(x + spread, (bars.length_mm if bars else 0) + joint.cover_mm + 1)),
            nodes=tuple(nodes[name] for name in sorted(nodes)),
            struts=tuple(
                Strut.model_construct(start_node=ends[0], end_node=ends[1], width_mm=width)
                for ends, width in zip(layout.struts, widths, strict=True)
            ),
            ties=layout.ties,
            forces=(NodeLoad(nodes=("A",), horizontal_ratio=-joint.horizontal_ratio, loads=joint.loads),),
        )
