"""Slabs in every direction, their compression bars and their edge zones. Values are model-calculated."""

import pytest

from engine.bridge.sections import Links
from engine.cs455.restraint import restraint_fault
from engine.cs455.slabs import edge_zone_shear, moment_in_direction, resistance_in_direction
from engine.record import SILENT, Term


def terms(*values):
    return [Term("t", each) for each in values]


def test_the_moment_in_a_direction():
    # 100 × 0.75 + 40 × 0.25 − 2 × 20 × 0.5 × 0.866.
    assert float(moment_in_direction(SILENT, *terms(100, 40, 20, 30))) == pytest.approx(67.679, abs=1e-3)


def test_the_resistance_of_skew_layers():
    # 200 cos² 30° + 80 cos² 45°.
    assert float(
        resistance_in_direction(SILENT, [terms(200, 0), terms(80, 75)], *terms(30))
    ) == pytest.approx(190)


def test_shear_in_an_edge_zone():
    assert float(edge_zone_shear(SILENT, *terms(120, 0.5, 25))) == pytest.approx(85)


@pytest.mark.parametrize(
    ("ratio", "bar", "link", "spacing", "restrained"),
    [
        (0.01, 20, None, 0, True),
        (0.0101, 20, None, 0, False),
        (0.02, 20, 8, 320, True),
        (0.02, 20, 8, 321, False),
        (0.02, 20, 6, 200, False),
        (0.02, 32, 8, 200, False),
        (0.02, 32, 10, 400, True),
        (0.02, 32, 10, 401, False),
    ],
)
def test_heavy_compression_steel_in_a_slab_needs_links(ratio, bar, link, spacing, restrained):
    links = link and Links(name="links", steel="mild", diameter_mm=link, spacing_mm=spacing, legs=4)
    assert (
        restraint_fault(bar, links, 0, slab_depth=200, breadth=1000, steel_ratio=ratio) is None
    ) == restrained
