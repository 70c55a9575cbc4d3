"""A mesh fills its slab and follows its lines."""

import random

import numpy as np
import pytest
from shapely import LineString, Polygon

from engine.mechanics.plate.mesh import triangulated
from engine.mechanics.plate.slab import LineSupport, Slab


@pytest.mark.parametrize("seed", range(8))
def test_it_fills_a_slab_of_unequal_skews_and_follows_a_support_that_nearly_meets_its_edges(seed):
    pick = random.Random(seed)
    span, width, left, right = (
        pick.uniform(12, 20),
        pick.uniform(4, 9),
        pick.uniform(0, 9),
        pick.uniform(0, 12),
    )
    outline = Polygon([(0, 0), (span, 0), (span + right, width), (left, width)])
    band = outline & Polygon([(-1, -1), (50, -1), (50, 0.7), (-1, 0.7)])
    wall = LineString([(span / 2, 0.005), ((span + left + right) / 2, width - 0.005)])
    mesh = triangulated(Slab(outline, (outline - band, band), (LineSupport(wall),)), 0.5, [(span, 0, 0.05)])
    assert mesh.areas.min() > 1e-5
    assert np.bincount(mesh.region, mesh.areas) == pytest.approx(
        [outline.area - band.area, band.area], abs=0.1
    )
    ends = mesh.points[mesh.edges[mesh.edges_on(wall)]]
    assert np.hypot(*(ends[:, 1] - ends[:, 0]).T).sum() == pytest.approx(wall.length, abs=0.03)
    triangles, shares = mesh.locate(np.array([[span - 1, 1], [-1, 0]]))
    assert triangles[1] == -1
    assert shares[0] @ mesh.corners[triangles[0]] == pytest.approx([span - 1, 1])
