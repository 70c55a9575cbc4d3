"""A slab meshed as an elastic plate, and resting on its supports under its permanent loads."""

import functools
import math

import numpy as np
import shapely
from shapely import LineString

from engine.analysis.grillage.layout import wheel_spread
from engine.analysis.plate.layout import Cell, SlabLayout
from engine.analysis.plate.loads import Permanent, permanent_loads, slab_cover
from engine.bridge.plate import Plate
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.plate.elastic import ElasticPlate, Unstable
from engine.mechanics.plate.means import Means, Window
from engine.mechanics.plate.mesh import triangulated
from engine.mechanics.plate.slab import LineSupport
from engine.results.analysed import Analysed, PlateEffects, by_name

MAX_NODES = 5_000
#: So many elements lie along the side of a window, or at least so many where that would be too many nodes.
_IN_A_WINDOW, _FEWEST_IN_A_WINDOW = 4, 2
#: So many windows fit in the shortest span, at the least.
_IN_A_SPAN = 5
#: At the end of a support, where moments may be infinite, the elements are so many times as small.
_FINER = 5
#: The radius of a circle whose weights spread as widely as those of an even square of side 1.
RADIUS = math.sqrt(0.5)


class PlateModel:
    def __init__(self, layout: SlabLayout, loading: LoadingSet, refinement: float = 1) -> None:
        """Its elements are `refinement` times as small as usual."""
        self.layout, self.loading, deck = layout, loading, layout.deck
        self.cover = slab_cover(layout, loading)
        self.loads = [*permanent_loads(layout, loading, self.cover)]
        large = [cell for area, cell in layout.of_one_depth if area.area > 0.2 * layout.outline.area]
        #: The side of the square over which the main part of the slab shares an effect, in m.
        self.window = min(map(self.window_in, large or layout.cells))
        whole = min(wheel_spread(deck, loading, each.steel_depth) for each in layout.cells)
        #: Where deep surfacing spreads a wheel wider than that, the side of the square that makes up the difference.
        self.further_spread = math.sqrt(whole**2 - self.window**2) if whole > 1.2 * self.window else 0
        self.size = self._size() / refinement
        regions = layout.merged([each.rigidity(layout.poisson) for each in layout.cells])
        slab = layout.slab([area for area, _ in regions])
        mesh = triangulated(slab, self.size, [(*each, self.size / _FINER) for each in self._singular()])
        try:
            self.plate = ElasticPlate(
                slab, mesh, [e.rigidity(layout.poisson) for _, e in regions], layout.poisson
            )
            #: By freedom and load.
            self.forces = np.transpose([self.plate.forces(each.parts) for each in self.loads])
            self.plate.rest_under(self.forces @ [each.gamma for each in self.loads])
        except Unstable as error:
            x, y = error.place
            message = (
                f"the slab has no stable support: the part at {x:.2f}, {y:.2f} is free to tip or to fall"
            )
            raise InputError(message, ("deck",)) from None

    @functools.cached_property
    def parts(self) -> list[Permanent]:
        """Each permanent load on each panel, which takes its own factor."""
        return [each for load in self.loads for each in load.by_panel(self.layout.panels)]

    def gammas(self, adverse: Flags) -> Floats:
        """Before γf3, by part and by whatever else `adverse` is."""
        full = np.reshape([each.gamma for each in self.parts], (-1, *[1] * (adverse.ndim - 1)))
        return np.where(adverse, full, self.loading.factors.relieving.value)

    def window_in(self, cell: Cell) -> float:
        """A wheel's spread down to the main steel."""
        spread = wheel_spread(self.layout.deck, self.loading, cell.steel_depth)
        return min(spread, self.layout.shortest_span / _IN_A_SPAN)

    def _size(self) -> float:
        deck, least = self.layout.deck, math.sqrt(self.layout.outline.area / MAX_NODES / math.sqrt(0.75))
        if isinstance(deck, Plate) and deck.mesh_mm:
            if deck.mesh_mm > (most := math.floor(1e3 * self.window / _FEWEST_IN_A_WINDOW)):
                raise InputError(
                    f"that is too coarse for a wheel; expected at most {most}", ("deck", "mesh_mm")
                )
            if deck.mesh_mm / 1e3 < least:
                message = (
                    f"that would be over {MAX_NODES:,} nodes; expected at least {math.ceil(least * 1e3)}"
                )
                raise InputError(message, ("deck", "mesh_mm"))
            return deck.mesh_mm / 1e3
        if least > self.window / _FEWEST_IN_A_WINDOW:
            message = (
                f"a slab so large and thin needs over {MAX_NODES:,} nodes; rate it in parts, or as a grillage"
            )
            raise InputError(message, ("deck",))
        return max(self.window / _IN_A_WINDOW, least)

    def _singular(self) -> list[tuple[float, float]]:
        """The ends of the line supports, and the point supports."""
        shapes = [
            e.shape if isinstance(e.held, LineSupport) else e.shape.centroid for e in self.layout.bearings
        ]
        return [(x, y) for x, y in shapely.get_coordinates(shapes).tolist()]

    @functools.cached_property
    def depth_changes(self) -> shapely.Geometry:
        edges = shapely.union_all([area.boundary for area, _ in self.layout.of_one_depth], grid_size=1e-4)
        return edges & self.layout.outline.buffer(-1e-3)

    @functools.cached_property
    def barriers(self) -> list[LineString]:
        """No mean reaches across a wall, a joint or a change of depth."""
        slab, steps = self.plate.slab, shapely.get_parts(self.depth_changes)
        return [
            *(e.line for e in slab.line_supports),
            *(e.line for e in slab.joints),
            *(e for e in steps if e.length),
        ]

    @functools.cached_property
    def means(self) -> Means:
        return Means(self.plate, self.barriers)

    def touches(self, bearing: int, place: Floats) -> bool:
        """Whether any of a support, within half a window of a place, bears on the slab."""
        plate = self.plate
        distances = np.hypot(*(plate.spring_places - place).T) + np.where(plate.owners == bearing, 0, np.inf)
        return bool(plate.touching[distances <= distances.min() + self.window / 2].any())

    def analysed(self, along: float, across: float | None) -> Analysed:
        """As near to a value at a point as the mesh allows."""
        if across is None:
            raise InputError("a place on a plate is X,Y")
        layout, place = self.layout, np.array([along + self.layout.slope * across, across])
        if layout.outline.distance(shapely.Point(place)) > 1e-3:
            raise InputError(f"{along:g}, {across:g} is off the slab")
        # Just to the right of a wall or a joint, if there is any slab there.
        beside = shapely.Point(place[0] + 1e-5, place[1] + 1e-6)
        inner = np.array(shapely.shortest_line(layout.outline.buffer(-1e-3), beside).coords[0])
        shapes = self.plate.balanced(self.forces)
        values = self.means.of([Window(inner, self.size, self.size, at_centre=True)]) @ shapes
        totals = (self.plate.reactions @ shapes).sum(axis=0)
        effects = (
            PlateEffects(mx_knm_m=mx, my_knm_m=my, mxy_knm_m=mxy, vx_kn_m=vx, vy_kn_m=vy, reaction_kn=total)
            for mx, my, mxy, vx, vy, total in np.vstack([values, totals]).T.tolist()
        )
        loads = by_name(zip((each.name for each in self.loads), effects, strict=True))
        return Analysed(member=layout.cells_at(place)[0].name, position_m=along, across_m=across, loads=loads)
