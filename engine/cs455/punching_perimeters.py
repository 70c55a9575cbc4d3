"""The perimeters on which a slab may punch (Table 6.11, 6.11.2, 6.11.4, 6.11.5, 6.11.7, 6.11.8)."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.bridge.outline import Point
from engine.cs455.materials import Concrete
from engine.mechanics.perimeter import UNBOUNDED, Box, Patch, Shadow, clear_length, corner_line

#: In effective depths: to the critical perimeter, to each further one, and to the farthest opening that counts.
CRITICAL, FURTHER, OPENING_REACH = 1.5, 0.75, 6
#: Things that are no farther apart than this, in mm, touch.
TOUCHING = 1.0


@dataclass(frozen=True)
class Bars:
    """The effectively anchored tension steel that runs in one direction."""

    d: float
    #: In mm² for each mm of breadth.
    area: float


@dataclass(frozen=True)
class PunchingSteel:
    """Shear reinforcement, as rings of (distance from the loaded area, area), or as an even grid."""

    strength: float
    gamma: float
    angle: float = 90.0
    rings: tuple[tuple[float, float], ...] = ()
    #: The area of the grid's legs for each unit of plan area, and the wider of its two spacings.
    density: float = 0.0
    spacing: float = 0.0
    #: Why it cannot be relied on, whatever its amount (6.11.3 (4) and (5)).
    unanchored: str = ""


@dataclass(frozen=True)
class Slab:
    concrete: Concrete
    depth: float
    x: Bars
    y: Bars
    steel: PunchingSteel | None = None
    #: Unsupported edges: nothing between the load and such an edge holds the slab up.
    edges: Box = UNBOUNDED
    #: The faces of supports, which a perimeter cannot pass.
    supports: Box = UNBOUNDED
    openings: tuple[Patch, ...] = ()

    def d_across(self, side: int) -> float:
        """The effective depth of the bars that cross a side of a perimeter."""
        return (self.x if side < 2 else self.y).d


@dataclass(frozen=True)
class Portion:
    #: An index into a Box. None for the line of case (c)(ii).
    side: int | None
    line: tuple[Point, Point]
    #: Outside the shadows of openings.
    length: float
    #: From the loaded area.
    distance: float


@dataclass(frozen=True)
class Perimeter:
    #: As Table 6.11 names it, such as "(c)(i)".
    case: str
    #: 0 for the critical perimeter, and one more for each 0.75d beyond it.
    number: int
    #: What it encloses. For case (c)(ii), only the part between the loaded area and the corner.
    box: Box
    portions: tuple[Portion, ...]

    @property
    def cuts_across(self) -> bool:
        """Whether it runs from one edge to the opposite one."""
        axes = {each.side // 2 for each in self.portions if each.side is not None}
        return len(axes) == 1


def counted_openings(slab: Slab, area: Patch) -> list[Patch]:
    """Those within 6d, unless there is just one, and it is small and touches the loaded area."""
    near = [each for each in slab.openings if each.gap(area) < OPENING_REACH * max(slab.x.d, slab.y.d)]
    if len(near) == 1 and near[0].gap(area) <= TOUCHING:
        small = min(area.size_x / 4, area.size_y / 4, slab.depth / 2)
        return near if max(near[0].size_x, near[0].size_y) >= small else []
    return near


@functools.lru_cache(16)
def shadows(slab: Slab, area: Patch) -> list[Shadow]:
    return [each.shadow(area.centre) for each in counted_openings(slab, area)]


def distances(slab: Slab, area: Patch, number: int) -> list[float]:
    """From the loaded area to each side of a perimeter, which stops at a support (6.11.5)."""
    room = area.box.gaps(slab.supports)
    return [max(min((CRITICAL + FURTHER * number) * slab.d_across(side), room[side]), 0) for side in range(4)]


def _case(free: tuple[int, ...]) -> str:
    corner = len(free) == 2 and free[0] < 2 <= free[1]
    return "(a)" if not free else "(c)(i)" if corner else "(b)"


def _free_sides(slab: Slab, area: Patch) -> list[int]:
    to_edge, to_support = area.box.gaps(slab.edges), area.box.gaps(slab.supports)
    return [side for side in range(4) if to_edge[side] < to_support[side]]


def perimeters(slab: Slab, area: Patch, number: int) -> Iterator[Perimeter]:
    """Every square-cornered perimeter at one distance: closed, or run out to any of the unsupported edges."""
    reach, to_edge = distances(slab, area, number), area.box.gaps(slab.edges)
    free, shaded = _free_sides(slab, area), shadows(slab, area)
    beyond = {side for side in free if to_edge[side] < reach[side]}
    for count in range(4):
        for chosen in (each for each in itertools.combinations(free, count) if beyond <= set(each)):
            box = area.box.grown([to_edge[side] if side in chosen else reach[side] for side in range(4)])
            portions = tuple(
                Portion(side, box.side(side), clear_length(box.side(side), area.centre, shaded), reach[side])
                for side in range(4)
                if side not in chosen
            )
            yield Perimeter(_case(chosen), number, box, portions)


def corner_lines(slab: Slab, area: Patch) -> Iterator[Perimeter]:
    """Case (c)(ii), at each corner between two unsupported edges."""
    free, to_edge = _free_sides(slab, area), area.box.gaps(slab.edges)
    for sides in itertools.product((0, 1), (2, 3)):
        if set(sides) <= set(free):
            line = corner_line(area, slab.edges, *sides)
            box = area.box.grown([to_edge[side] if side in sides else 0 for side in range(4)])
            portion = Portion(None, line, clear_length(line, area.centre, shadows(slab, area)), 0)
            yield Perimeter("(c)(ii)", 0, box, (portion,))


def groups(areas: Sequence[Patch]) -> list[tuple[int, ...]]:
    """6.11.2: each area singly, and every set that a rectangle can take in. Use `Patch.around` for its area."""
    xs, ys = (sorted({each.centre[axis] for each in areas}) for axis in (0, 1))
    found: dict[tuple[int, ...], None] = {(index,): None for index in range(len(areas))}
    ranges = (itertools.combinations_with_replacement(each, 2) for each in (xs, ys))
    for (left, right), (near, far) in itertools.product(*ranges):
        held = (i for i, each in enumerate(areas) if left <= each.x <= right and near <= each.y <= far)
        found[tuple(held)] = None
    return [each for each in found if each]
