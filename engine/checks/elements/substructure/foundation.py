"""What a spread base and a pile cap share: the column on them, their loads, their steel and their plan.

Their effects are those at the middle of the underside. A sixth, W, is the part of N that is spread evenly.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from engine.bridge.elements.column import Column, Wall
from engine.bridge.explain import suggestion
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common, steel
from engine.checks.elements.substructure.column import at_foot
from engine.checks.elements.substructure.column_section import ColumnSection
from engine.checks.elements.substructure.crosshead_frame import upright_loads
from engine.checks.elements.substructure.mat import Foundation, Mat, Range
from engine.checks.elements.substructure.plan import Plan, outline
from engine.checks.elements.substructure.slenderness import Slenderness
from engine.checks.elements.substructure.statements import stated
from engine.cs455.punching_perimeters import Slab
from engine.errors import InputError
from engine.loading import combinations as effects
from engine.loading.cases import LoadCase
from engine.loading.combinations import MX, MY, VX, VY, Loads, N
from engine.mechanics.arrays import Floats
from engine.mechanics.perimeter import Box, Patch, outward
from engine.members.damage import Damage
from engine.members.statements import statement
from engine.results.pictures import Figure, Mark

W = 5
HEADINGS = (*effects.HEADINGS, "Of N, base and fill, kN")
SIDES = ("−x", "+x", "−y", "+y")


@dataclass(frozen=True, eq=False)
class State:
    """The base in one state of deterioration."""

    damage: Damage
    mats: tuple[Mat, Mat]


def across(box: Box, side: int) -> Range:
    return (box.near, box.far) if side < 2 else (box.left, box.right)


class FoundationChecker(Checker):
    def __init__(self, context: Context, given: Foundation) -> None:
        super().__init__(context)
        self.base, self.box = given, Patch(given.size_x_mm, given.size_y_mm).box
        self.carried = self._carried()
        if self.carried:
            self.kind, self.sizes = self.carried.section.plan.kind, self.carried.section.plan.sizes
        else:
            own = given.column
            assert own
            self.kind = "rectangle" if own.size_y_mm else "circle"
            self.sizes = own.size_x_mm, own.size_y_mm or own.size_x_mm
        centre = given.column_x_mm, given.column_y_mm
        if min(Patch(*self.sizes, *centre).box.gaps(self.box)) < -1e-6:
            raise InputError("the column or wall does not stand wholly on it")
        # The faces of a rounded column are those of the rectangle within it.
        corner = 0 if self.kind == "rectangle" else min(self.sizes) * (1 - math.sqrt(0.5))
        within = Patch(self.sizes[0] - corner, self.sizes[1] - corner, *centre)
        self.column = Patch(*self.sizes, *centre, circular=True) if self.kind == "circle" else within
        self.faces, self.rooms = within.box, within.box.gaps(self.box)
        #: The sides that are checked for bending. A ledge of under twice the cover is too short for any bar.
        self.projecting = [side for side in range(4) if self.rooms[side] > max(2 * given.end_cover_mm, 1)]
        sizes = min(given.size_x_mm, given.size_y_mm), given.depth_mm
        self.states = [
            State(each, (Mat(given, "x", context.materials, each), Mat(given, "y", context.materials, each)))
            for each in steel.damages(context, self.notices, sizes, given.concrete, given.bars)
        ]
        self._describe()

    def _carried(self) -> Slenderness | None:
        if not (name := self.base.carries):
            return None
        known = {each.name: each for each in self.context.bridge.elements if isinstance(each, Column | Wall)}
        if name not in known:
            raise InputError(
                f"there is no column or wall named {name}; {suggestion(name, known)}", ("carries",)
            )
        if (member := known[name].loads.member) and member.at_m is None:
            message = f"{name} takes every position of a member; give column, and loads with the position of its foot"
            raise InputError(message, ("carries",))
        wall = known[name]
        if (
            isinstance(wall, Wall)
            and wall.retains
            and (self.base.type != "base" or abs(wall.sizes()[1] - self.base.size_y_mm) > 1)
        ):
            message = (
                f"{name} retains fill, which is modelled only on a spread base that is as long as the wall"
            )
            raise InputError(message, ("carries",))
        materials = self.context.materials
        try:
            sound = Damage(materials.concretes[known[name].concrete])
            return Slenderness(ColumnSection(Plan(known[name]), materials, sound))
        except InputError:
            raise InputError(f"{name} has a fault of its own", ("carries",)) from None

    def _describe(self) -> None:
        base, notices = self.base, self.notices
        self.facts.append(
            (
                "Size",
                f"{base.size_x_mm:g} × {base.size_y_mm:g} mm, {base.depth_mm:g} mm deep, {base.concrete}",
            )
        )
        for bars in base.bars:
            text = f"{bars.diameter_mm:g} mm at {bars.spacing_mm:g} mm along {bars.direction}"
            text += f", {bars.depth_mm:g} mm from the top"
            banded = (bars.band_from_mm, bars.band_to_mm) != (None, None)
            self.facts.append(
                (
                    f"Bars “{bars.name}”",
                    f"{text}{', in a band' * banded}{', bent at the ends' * bool(bars.bend)}, {bars.steel}",
                )
            )
        self.facts += [("Fill", f"{base.fill_kn_m2:g} kN/m²")] * bool(base.fill_kn_m2)
        self.facts.append(
            common.load_sources(base.loads)
            if base.loads
            else ("Loads", f"Those at the foot of {base.carries}")
        )
        notices.assumptions += [stated("base-rigid"), *[stated("base-carries")] * bool(self.carried)]
        notices.readings += [statement("curves"), statement("bond")]

    def plan_figure(self, *under: Mark) -> Figure:
        base = self.base
        column = outline(self.kind, *self.sizes) + np.array([base.column_x_mm, base.column_y_mm])
        marks = (
            Mark(
                kind="area",
                role="concrete",
                points=common.points(outline("rectangle", base.size_x_mm, base.size_y_mm)),
            ),
            *under,
            Mark(kind="area", role="demand", points=common.points(column)),
            *common.dimensions(base.size_x_mm, base.size_y_mm),
        )
        return Figure(title="Plan, with x across the page", marks=marks)

    def _column_loads(self, loading: LoadCase) -> list[Loads]:
        """A column that is carried brings its tolerance and its additional moments, in each sense."""
        if not (carried := self.carried):
            assert self.base.loads
            return [self.context.loads(self.base.loads, loading)]
        top = upright_loads(self.context, carried.given.loads, loading)
        foot = at_foot(self.context, carried.section.plan, top) if carried.given.from_top() else top
        acting = np.any([part.any(axis=0) for each in (top, foot) for part in each.combinations()], axis=0)
        reach = carried.eccentricities({axis for axis, index in (("x", MX), ("y", MY)) if acting[index]})
        found = []
        for about_x, about_y in itertools.product(
            *(dict.fromkeys((reach[axis], -reach[axis])) for axis in "xy")
        ):
            matrix = np.eye(5)
            matrix[MX, N], matrix[MY, N] = about_x / 1e3, about_y / 1e3
            found.append(foot.mapped(matrix))
        return found

    def loads(self, loading: LoadCase) -> list[Loads]:
        base, matrix = self.base, np.eye(6, 5)
        matrix[MX, VY] = matrix[MY, VX] = base.depth_mm / 1e3
        matrix[MX, N], matrix[MY, N] = base.column_y_mm / 1e3, base.column_x_mm / 1e3
        spread: Floats = self.box.area() / 1e6 * (np.eye(6)[N] + np.eye(6)[W])
        weight = common.weight_of(
            self.context,
            base.concrete,
            base.name,
            f"{self.box.area() / 1e6:.5g} m² × {base.depth_mm / 1e3:g} m",
            spread * base.depth_mm / 1e3,
        )
        if base.fill_kn_m2:
            weight += common.own_weight(self.context.loading_set, "Fill", spread * base.fill_kn_m2, "fill")
        return [each.mapped(matrix) + weight for each in self._column_loads(loading)]

    def beyond(self, side: int, distance: float = 0) -> Box:
        """The part of the base that lies past a section, this far out from a face of the column."""
        limits = list(self.box)
        limits[side ^ 1] = self.faces[side] + outward(side) * min(distance, self.rooms[side])
        return Box(*limits)

    def slab(self, state: State, area: Patch, rooms: list[float]) -> Slab:
        """For punching around an area, with the bars near it as far as they anchor within `rooms`."""
        bars = []
        for side, mat in zip((0, 2), state.mats, strict=True):
            low, high = across(area.box, side)
            room = min((each for each in rooms[side : side + 2] if each > 1), default=0)
            bars.append(mat.punching_bars(room, (low - 1.5 * mat.depth(), high + 1.5 * mat.depth())))
        depth = self.base.depth_mm - sum(state.damage.removed.values())
        return Slab(state.damage.concrete, depth, bars[0], bars[1])
