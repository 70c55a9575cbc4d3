"""Torsion and longitudinal shear in a deck of composite, pre-tensioned beams."""

import math

import pytest

from tests.engine.decks import fixture, rated, row, strip
from tests.engine.rating.test_other_loadings import check_working


def test_a_prestressed_grillage_is_checked_for_both():
    data = fixture("pre-tensioned-deck")
    link = {"link_width_mm": 100, "link_height_mm": 1040, "corner_bar_mm": 12}
    data["sections"]["beam"]["torsion"] = {"closed_links": link | {"enclosed_bars": ["slab bars", "bottom"]}}
    data["sections"]["beam"]["links"]["spacing_mm"] = 150
    across = strip(160, 12, 12, "cross-") | {"concrete": "slab"}
    data["sections"]["across"] = across | {
        "bars": [each | {"steel": "high-yield"} for each in across["bars"]]
    }
    data["deck"] = {key: data["deck"][key] for key in ("spans_m", "regions")} | {
        **{"analysis": "grillage", "form": "beam_and_slab", "width_m": 3, "members": 3, "divisions": 4},
        "edge_cantilevers": {"near_m": 0.5, "far_m": 0.5},
        "carriageways": [{"from_m": 0, "to_m": 3}],
        "transverse": {"section": "across"},
        "permanent_loads": [{"type": "self_weight", "unit_weight_kn_m3": 24}],
    }
    result = rated(data)
    # The concrete alone, in the 160 mm web and the weaker mix, is the least that it can have.
    least = 160**2 / 2 * (1120 - 160 / 3) * 0.082 * math.sqrt(37 / 1.5) / 1e6
    assert row(result, "Beam 1", "torsion").resistance >= least * 0.999
    assert row(result, "Beam 1", "torsion").check == "Torsion with shear and bending"
    line = row(
        rated(fixture("pre-tensioned-deck") | {"sections": {"beam": data["sections"]["beam"]}}),
        "Span 1",
        "longitudinal shear",
    )
    assert row(result, "Beam 1", "longitudinal shear").resistance == pytest.approx(line.resistance)
    check_working(result)
