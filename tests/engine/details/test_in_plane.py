"""In-plane forces, against closed forms and a search of every direction."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.cs455.in_plane import steel_resistances, yield_usage
from engine.record import SILENT, Term
from tests.engine.bridges import area_of, rated
from tests.engine.details.elements import FYD, checks, file_of, refusal

#: 16 mm bars at 200 mm, in kN/m.
LAYER = area_of(5, 16) * FYD / 1e3
YIELD, CRUSHING = "Yield under in-plane forces", "Crushing under in-plane forces"


def slab(live, dead=(0, 0, 0), angles=(0, 90), positive="stretches", **keys):
    def row(values, **case):
        return dict(zip(("nx_kn_m", "ny_kn_m", "nxy_kn_m"), values, strict=True)) | {"factored": True, **case}

    bars = {"steel": "bars", "diameter_mm": 16, "spacing_mm": 200, **keys}
    return {
        "type": "in_plane",
        "name": "slab",
        "concrete": "c30",
        "thickness_mm": 200,
        "positive_shear": positive,
        "layers": [{"name": str(angle), "angle_deg": angle, **bars} for angle in angles],
        "effects": [row(dead, name="dead", kind="fill"), row(live, name="live", kind="traffic", level="any")],
    }


@pytest.mark.parametrize(
    ("element", "expected"),
    [
        (slab((100, 0, 0)), LAYER / 100),
        (slab((0, 0, 100)), LAYER / 100),
        (slab((0, 0, -100)), LAYER / 100),
        (slab((0, 0, 100), (150, 0, 0)), math.sqrt((LAYER - 150) * LAYER) / 100),
        (slab((100, 0, 0), section_loss_pct=20, bending_pct=50), 0.4 * LAYER / 100),
        # Both brackets are negative, and their product would pass.
        (slab((1, 1, 0), (2 * LAYER, 2 * LAYER, 0)), 0),
        # One way only: nothing across the bars.
        (slab((100, 0, 0), angles=[0]), LAYER / 100),
        (slab((0, 100, 0), angles=[0]), 0),
        # Tension along the diagonal that has the bars, and along the other.
        (slab((50, 50, 50), angles=[45]), LAYER / 100),
        (slab((50, 50, -50), angles=[45], positive="shortens"), LAYER / 100),
        (slab((50, 50, -50), angles=[45]), 0),
    ],
)
def test_yield(element, expected):
    assert checks(element)[YIELD].capacity_factor == pytest.approx(expected, abs=1.1e-3)


def test_crushing():
    # N_c = 0.6 × 30 / 1.5 × 200 = 2,400 kN/m.
    assert checks(slab((-1000, 0, 0), (-400, 0, 0)))[CRUSHING].capacity_factor == pytest.approx(2, abs=1.1e-3)
    found = checks(slab((0, 0, 1000), (-1800, 0, 0)))[CRUSHING]
    assert found.capacity_factor == pytest.approx(math.sqrt(600 * 2400) / 1000, abs=1.1e-3)


def test_the_two_sides_are_printed_equal_at_the_limit():
    result = rated(file_of(slab((60, 20, -90), (-100, 0, 40), angles=(0, 70))))
    steps = {s.symbol: s.value for key in result.levels["3t"].working for s in result.calculations[key].steps}
    assert steps["L"] == pytest.approx(steps["R"], rel=1e-3)
    assert "in-plane-bending:slab" in [each.key for each in result.not_assessed]


def test_it_needs_traffic():
    element = slab((0, 0, 0))
    assert "expected effects of traffic" in refusal(file_of(element | {"effects": element["effects"][:1]}))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(20, 160), st.floats(50, 400), *[st.floats(-300, 300)] * 3)
def test_no_direction_needs_more_steel(angle, second, n_x, n_y, n_xy):
    theta = np.radians(np.arange(0, 180, 0.02))
    demand = n_x * np.cos(theta) ** 2 + n_y * np.sin(theta) ** 2 - n_xy * np.sin(2 * theta)
    steel = 200 * np.cos(theta) ** 2 + second * np.cos(math.radians(angle) - theta) ** 2
    layers = [(Term("N", 200), Term("a", 0)), (Term("N", second), Term("a", angle))]
    found = yield_usage(
        SILENT, steel_resistances(SILENT, layers), tuple(Term("N", e) for e in (n_x, n_y, n_xy))
    )
    assert float(found) == pytest.approx(max((demand / steel).max(), 0), rel=1e-3, abs=1e-4)
