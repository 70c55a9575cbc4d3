"""The shortest line at a given distance from a loaded area, which may run out to a slab's free edges."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.bridge.outline import Point
from engine.mechanics.perimeter import Box, Patch, Shadow, clear_length, outward

_CHORDS = 24


@dataclass(frozen=True)
class ControlPerimeter:
    #: Outside the shadows of openings.
    length: float
    #: The part of its whole length that is outside them.
    clear_share: float
    #: The sides, as indices into a Box, on which it is open to an edge.
    free: tuple[int, ...]


def _lines(
    core: Box, radius: float, edges: Box, free: Sequence[int]
) -> list[tuple[tuple[Point, Point], float]]:
    """Straight pieces, each with the length of perimeter that a unit of it stands for."""
    reach = Box(*(edges[side] if side in free else at for side, at in enumerate(core)))
    lines = [
        (reach.grown([radius * (each == side) for each in range(4)]).side(side), 1.0)
        for side in range(4)
        if side not in free
    ]
    turn = math.pi / 2 / _CHORDS
    for a, b in itertools.product((0, 1), (2, 3)):
        if a not in free and b not in free:
            points = [
                (
                    core[a] + outward(a) * radius * math.cos(i * turn),
                    core[b] + outward(b) * radius * math.sin(i * turn),
                )
                for i in range(_CHORDS + 1)
            ]
            lines += [(chord, turn / 2 / math.sin(turn / 2)) for chord in itertools.pairwise(points)]
    return lines


def control_perimeter(
    area: Patch, distance: float, edges: Box, shadows: Sequence[Shadow] = (), *, rounded: bool = True
) -> ControlPerimeter:
    if not rounded:
        core, radius = area.box.grown([distance] * 4), 0.0
    elif area.circular:
        core, radius = Box(area.x, area.x, area.y, area.y), area.size_x / 2 + distance
    else:
        core, radius = area.box, distance
    gaps = area.box.gaps(edges)
    sides = [side for side in range(4) if math.isfinite(gaps[side])]
    crossed = {side for side in sides if gaps[side] < distance}
    found = [ControlPerimeter(0, 1, (0, 1, 2, 3))] if len(crossed) == 4 else []
    for count in range(4):
        for free in (each for each in itertools.combinations(sides, count) if crossed <= set(each)):
            lines = _lines(core, radius, edges, free)
            whole = sum(math.dist(*line) * scale for line, scale in lines)
            clear = (
                sum(clear_length(line, area.centre, shadows) * scale for line, scale in lines)
                if shadows
                else whole
            )
            found.append(ControlPerimeter(clear, clear / whole if whole else 1, free))
    return min(found, key=lambda each: each.length)
