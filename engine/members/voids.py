"""The sizes of a voided slab's cells, and whether its flanges and ribs were described to suit."""

import functools
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from engine.bridge.beams import CELL_KEYS, Cells
from engine.bridge.sections import Section
from engine.bridge.shapes import Rectangle, Shape
from engine.errors import Problem


class CellSizes(NamedTuple):
    """In mm. Where the voids differ, each is the most onerous."""

    depth: float
    top: float
    bottom: float
    width: float
    height: float
    centres: float
    #: The least concrete between two voids, and that between a side face and a void.
    rib: float
    edge: float


@functools.lru_cache(64)
def cell_sizes(shape: Shape) -> CellSizes | None:
    """None for a solid section. The section is taken to repeat across the deck."""
    if not (voids := shape.voids()):
        return None
    left, right = min(x for x, _ in shape.outline()), max(x for x, _ in shape.outline())
    low, high = (
        np.array([each(void, axis=0) for void in sorted(voids, key=min)]) for each in (np.min, np.max)
    )
    edges, depth = (low[0, 0] - left, right - high[-1, 0]), shape.overall_depth()
    ribs, (width, height) = [*(low[1:, 0] - high[:-1, 0]), sum(edges)], (high - low).max(axis=0)
    sizes = (
        depth,
        low[:, 1].min(),
        depth - high[:, 1].max(),
        width,
        height,
        width + max(ribs),
        min(ribs),
        min(edges),
    )
    return CellSizes(*(float(round(each)) for each in sizes))


def cell_problems(
    cells: Cells, sections: Mapping[str, Section], shapes: Iterable[Shape]
) -> Iterator[Problem]:
    """`shapes` are those along the deck."""
    if not (sizes := [found for each in shapes if (found := cell_sizes(each))]):
        yield Problem("no section along the deck has voids", ("deck", "cells"))
        return
    for key in CELL_KEYS:
        section, most = (
            sections[getattr(cells, key)],
            min(getattr(each, key.partition("_")[0]) for each in sizes),
        )
        if not (isinstance(section.shape, Rectangle) and section.member == "slab"):
            yield Problem("expected a section of member: slab that is a rectangle", ("deck", "cells", key))
        elif section.shape.depth_mm > most + 1:
            message = f"it is {section.shape.depth_mm:g} mm thick, but the voids leave only {most:g} mm"
            yield Problem(message, ("deck", "cells", key))
