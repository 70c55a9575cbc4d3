"""A plate's influence surfaces, tabulated as the sweep of traffic takes them, with its permanent effects."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from engine.analysis.plate.model import PlateModel
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.basis import Basis
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.surfaces import Surfaces
from engine.record import Table

#: So many cubic pieces lie along a window, and so many straight ones across it.
_PIECES, _STRIPS = 1.5, 5
#: What turns the values at the ends and the third points of a piece into the terms of its cubic.
_FIT = np.linalg.inv(np.linspace(0, 1, 4)[:, None] ** np.arange(4))
#: Right-hand sides in one solution, which bounds its memory.
_AT_ONCE = 256


class Lattice:
    """Positions along it start from the left end, or from x = 0 if the slab lies wholly to the right of that."""

    hinges = ()

    def __init__(self, model: PlateModel) -> None:
        layout, corners = model.layout, np.array(model.layout.outline.exterior.coords)
        along, across = corners[:, 0] - layout.slope * corners[:, 1], corners[:, 1]
        self.slope, self.origin, self.width = layout.slope, min(round(along.min(), 9), 0), float(across.max())
        self.length, start = float(along.max() - self.origin), along.min() - self.origin
        self.along = np.linspace(start, self.length, math.ceil(_PIECES * np.ptp(along) / model.window) + 1)
        self.along = np.append([0] * bool(start > 1e-6), self.along)
        strips = math.ceil(_STRIPS * np.ptp(across) * math.hypot(1, self.slope) ** 0.5 / model.window)
        self.knots = np.linspace(across.min(), across.max(), strips + 1)
        self.basis = Basis(self, -1, local=False)
        edges = self.basis.edges
        self._points = np.append(np.linspace(edges[:-1], edges[1:], 3, endpoint=False).T, edges[-1])
        self._rows = 3 * np.arange(len(edges) - 1)[:, None] + np.arange(4)

    def in_plan(self, along: Floats | float, across: Floats | float) -> Floats:
        """With x and y on a last axis."""
        return np.stack(np.broadcast_arrays(self.origin + along + self.slope * across, across), axis=-1)

    @property
    def places(self) -> Floats:
        """Where each surface is tabulated."""
        return self.in_plan(self._points[:, None], self.knots).reshape(-1, 2)

    def terms(self, values: Floats) -> Floats:
        """By term, surface and knot, from the values by surface and place."""
        table = values.reshape(len(values), len(self._points), -1).swapaxes(0, 1)[self._rows]
        return (_FIT @ table.reshape(len(table), 4, -1)).reshape(-1, *table.shape[2:])


class PlateSurfaces(Surfaces):
    #: Unfactored, by part of the permanent load and by effect.
    permanent: Floats


class Influences:
    def __init__(self, model: PlateModel, lattice: Lattice, rows: sparse.csr_array) -> None:
        """Each of the `rows` gives an effect from the plate's freedoms."""
        self.model, self.lattice, self.rows, plate = model, lattice, rows, model.plate
        # A wheel at an edge must lose nothing to the tabulation, so each surface holds its value for a little beyond.
        triangles, shares = plate.mesh.locate(lattice.places, model.window / _STRIPS)
        shares = shares.clip(0) / shares.clip(0).sum(axis=1, keepdims=True)
        self._deflections = sparse.diags_array((triangles >= 0) * 1.0) @ plate.deflections(triangles, shares)
        self._values: dict[int, Floats] = {}
        shapes = plate.balanced(np.transpose([plate.forces(each.parts) for each in model.parts]))
        self._weights, self._permanent = (plate.reactions @ shapes).sum(axis=0), rows @ shapes

    def _tabulate(self, rows: list[int]) -> None:
        """By Maxwell's theorem, a surface is the shape that the plate takes under its effect's own row."""
        for start in range(0, len(rows), _AT_ONCE):
            some = rows[start : start + _AT_ONCE]
            shapes = self.model.plate.solve(self.rows[some].toarray().T)
            self._values.update(
                zip(some, (self._deflections @ shapes).T.astype(np.float32, order="C"), strict=True)
            )

    def surfaces(self, effects: Sequence[Effect]) -> PlateSurfaces:
        index, row, weight = np.transpose(
            [(i, *pair) for i, each in enumerate(effects) for pair in each.forces]
        )
        used, column = np.unique(row.astype(int), return_inverse=True)
        self._tabulate([each for each in used.tolist() if each not in self._values])
        sums = sparse.csr_array((weight, (index.astype(int), column)), (len(effects), len(used)))
        values = sums @ np.array([self._values[each] for each in used.tolist()])
        found = PlateSurfaces(self.lattice.basis, self.lattice.knots, self.lattice.terms(values))
        found.permanent = (sums @ self._permanent[used]).T
        return found

    def worst(self, surfaces: PlateSurfaces) -> Floats:
        model, effects = self.model, surfaces.permanent
        found: Floats = model.loading.factors.gamma_f3.value * (model.gammas(effects > 0) * effects).sum(
            axis=0
        )
        return found

    def table(
        self, surface: PlateSurfaces, sense: str, unit: str, others: Sequence[tuple[str, float]] = ()
    ) -> tuple[Table, float]:
        effects, factors = surface.permanent[:, 0], self.model.gammas(surface.permanent[:, 0] > 0)
        whole, figures = (
            float(effects @ factors),
            np.transpose([self._weights, effects, factors, effects * factors]),
        )
        table = Table(
            title=f"Permanent {sense}: the plate is solved for each load",
            headings=("Load", "Weight, kN", f"Effect, {unit}", "γfL", f"Factored, {unit}"),
            decimals=(0, 1, 2, 2, 2),
            rows=tuple(
                (each.title, *row) for each, row in zip(self.model.parts, figures.tolist(), strict=True)
            ),
            total=("Sum", None, None, None, whole),
        )
        return table, whole
