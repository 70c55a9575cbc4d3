"""Tendons, elements and outside results. Each is compared with the rating of a file written for that year."""

import pytest

from engine.bridge import bridge_from_data
from engine.rating.trials import all_defects
from engine.studies import site
from tests.engine.bridges import case, fixture, rated
from tests.engine.details.test_external import outside
from tests.engine.forecast.test_forecasting import RATE, deck, findings, made, pitting

TENDONS = {"type": "tendon_corrosion", "label": "T1", "tendons": "strands", "from_m": 3, "to_m": 5}


def prestressed(loss, affected):
    data = case()
    data["materials"]["deck-concrete"]["fcu_mpa"] = 50
    data["materials"]["strand"] = {"type": "prestressing", "fpu_mpa": 1700, "basis": "characteristic"}
    tendons = {"name": "strands", "area_mm2": 1390, "depth_mm": 400, "steel": "strand", "count": 10}
    tendons |= {"system": "pre_tensioned", "prestress_mpa": 900, "form": "strand", "diameter_mm": 15.2}
    data["sections"]["strip"] |= {"bars": [], "tendons": [tendons]}
    data["deck"]["moment_method"] = "strain_compatibility"
    runs = [{"tendons": "strands", "from_m": -0.5, "to_m": 8.5}]
    data["prestress"] = {"runs": runs, "transfer_strength_mpa": 40, "bounds": {"lower_pct": 95}}
    record = {"section_loss_pct": loss, "affected_pct": affected, "recorded_on": "2021-01-01"}
    return data | {"deterioration": [TENDONS | record]}


def factors(course, index):
    return {level: each[index] for level, each in course.capacity_factors.items()}


def rated_factors(data):
    return pytest.approx(
        {level: each.capacity_factor for level, each in rated(data).levels.items()}, abs=0.003
    )


def test_a_tendon_needs_a_rate_for_each_figure_that_can_still_grow():
    assert len(findings(prestressed(40, 50)).missing) == 2
    assert "share of the wires" in " ".join(findings(prestressed(41, 50)).missing)
    assert len(findings(prestressed(41, 50)).missing) == len(findings(prestressed(20, 100)).missing) == 1


def test_tendons_corrode():
    rates = [
        {"defect": "T1", "pct_per_year": 5},
        {"defect": "T1", "quantity": "share_affected", "pct_per_year": 4},
    ]
    line = made(prestressed(20, 30), rates=rates, years=5).line
    assert factors(line, -1) == rated_factors(prestressed(50, 54))
    assert factors(line, -1)["3t"] < factors(line, 0)["3t"]


def test_the_repair_of_a_tendon_must_restore_its_prestress():
    bridge = bridge_from_data(prestressed(20, 30))
    repaired, words = site.repair(all_defects(bridge)[0], bridge)
    assert (repaired.deterioration, "prestress" in words) == ((), True)


def test_a_pier_corrodes():
    data = fixture("pier") | {"traffic": {}}
    data["elements"] = data["elements"][1:2]
    line = made(data, rates=[{"defect": "#Pier column/2", "pct_per_year": 5}], years=5).line
    data["elements"][0]["deterioration"][1]["section_loss_pct"] = 15 + 5 * 6
    assert factors(line, -1) == rated_factors(data)
    assert factors(line, -1)["3t"] < factors(line, 0)["3t"]


def test_an_outside_result_does_not_hide_corrosion():
    plastic = outside("plastic_analysis", {"normal_traffic": 9}, "slab_bending")
    result = made(deck(pitting(2020, 3.2)) | {"elements": [plastic]}, rates=[RATE], years=10)
    assert (result.levels["18t"].year, result.left_out[0].key) == (2030, "outside")
