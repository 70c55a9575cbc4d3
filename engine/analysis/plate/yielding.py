"""A slab as limit analysis takes it: regions of one strength, from the steel that can yield."""

import functools
import itertools
from collections.abc import Iterator
from dataclasses import replace

from engine.analysis.plate.layout import Cell, SlabLayout, cut_along
from engine.bridge.sections import Face
from engine.errors import InputError
from engine.mechanics.plastic.strength import Strength
from engine.members.ductile import Ductile, ductile, ductile_steps
from engine.members.sections import FACES


@functools.lru_cache(1024)
def weakest(cell: Cell, face: Face) -> tuple[Ductile, ...]:
    """By layer, for a cell of a `Yielding`."""
    ends = cell.within(cell.start), cell.within(cell.end)
    return tuple(
        min((ductile(layer.member, x, face) for x in ends), key=lambda each: float(each.resistance()))
        for layer in cell.layers
    )


def _strength(cell: Cell) -> Strength:
    def layers(face: Face) -> Iterator[tuple[float, float]]:
        for each, layer in zip(weakest(cell, face), cell.layers, strict=True):
            yield round(float(each.resistance()), 6), layer.angle

    return Strength(*(tuple(layers(face)) for face in FACES))


def _cut(cell: Cell, slope: float) -> Iterator[Cell]:
    inner = (
        x for e in cell.layers for x in ductile_steps(e.member) if cell.start + 0.05 < x < cell.end - 0.05
    )
    steps = [cell.start, *sorted({round(x, 2) for x in inner}), cell.end]
    for (start, end), area in zip(itertools.pairwise(steps), cut_along(cell.area, steps, slope), strict=True):
        if area.area > 1e-6:
            yield replace(cell, area=area, start=start, end=end)


class Yielding:
    def __init__(self, layout: SlabLayout) -> None:
        if any(each.one_way for each in layout.cells):
            message = (
                "a plastic analysis needs the bars along each edge cantilever too; describe the slab by its outline "
                "and zones"
            )
            raise InputError(message, ("deck", "edge_cantilevers"))
        cells = [part for each in layout.cells for part in _cut(each, layout.slope)]
        self.layout = replace(layout, cells=cells)
        #: Each with one of its cells.
        self.regions = self.layout.merged([*map(_strength, cells)])
        self.slab = layout.slab([area for area, _ in self.regions])
        self.strengths = [_strength(cell) for _, cell in self.regions]
        self.likeness = tuple(zip(self.slab.regions, self.strengths, strict=True))

    def left_out(self) -> list[str]:
        """In words, the steel that is not relied on."""
        faces = (each for cell in self.layout.cells for face in FACES for each in weakest(cell, face))
        return [*dict.fromkeys(reason for each in faces for reason in each.left_out)]
