"""Prestressed columns, against values worked step by step."""

import numpy as np
import pytest

from tests.engine.elements.support import (
    column,
    fibres,
    loads,
    rated,
    refusal,
    worked,
)
from tests.engine.elements.test_columns import factor


def prestressed(each_mm2, **changes):
    strands = [
        {
            "name": name,
            "steel": "strand",
            "area_mm2": each_mm2,
            "prestress_mpa": 1000,
            "count": 2,
            "x_mm": x,
            "y_mm": -200,
            "to_y_mm": 200,
        }
        for name, x in (("front", 100), ("back", -100))
    ]
    return column(tendons=strands, eccentricity_x_mm=0, eccentricity_y_mm=0, **changes)


def test_a_prestressed_column():
    result = rated(prestressed(400, bars=[], links=None, loads=loads({"n_kn": 500}, my_knm=100)))
    found, mean, design = worked(result), 1600 * 1000 / 240_000, 1800 / 1.15
    before = 1000 / 200e3 + mean / 28.1e3

    def strand(strain):
        return -np.interp(
            before - strain, [0, 0.8 * design / 200e3, 0.005 + design / 200e3], [0, 0.8 * design, design]
        )

    tendons = [(x, y, 400) for x in (100, -100) for y in (200, -200)]
    assert found["sigma_cp"] == pytest.approx(mean)
    assert found["M_uy"] / 1e6 == pytest.approx(
        fibres(found["N"] / 1e3, 0, tendons, steel=strand)[1], rel=0.003
    )
    assert result.elements[0].title == "Short prestressed column"
    assert "1.1 does not cover prestressed lightweight" in refusal(prestressed(400, concrete="light"))


def test_a_low_prestress_may_be_left_out():
    assert factor(prestressed(149, as_reinforced=True)) == factor(
        column(eccentricity_x_mm=0, eccentricity_y_mm=0)
    )
    assert "8.33.1" in refusal(prestressed(150, as_reinforced=True))
