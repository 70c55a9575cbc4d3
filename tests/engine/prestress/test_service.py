"""Stresses in service and the SLS class, against elastic theory."""

import numpy as np
import pytest

from engine.cs455.prestress import service
from engine.record import SILENT
from tests.engine.bridges import fixture, rated
from tests.engine.prestress.beams import (
    AREA,
    INERTIA,
    MODULUS,
    beam,
    cables,
    composite,
    grouting,
    keys,
    strands,
    worked,
)

SOFFIT = 1400e3 * (1 / AREA + 280 / MODULUS)


def at_midspan(stresses, values):
    return np.interp(6, stresses.positions_m, values)


def test_stresses_in_a_beam_cast_in_one():
    result = rated(beam(strands()))
    stresses, diagram = result.prestress.stresses, result.levels[result.rating].diagram.moment_knm
    permanent = (7.68 + 1.2 * 2) * 18e6 / MODULUS
    assert at_midspan(stresses, stresses.permanent_soffit_mpa) == pytest.approx(SOFFIT - permanent, abs=2e-3)
    positions = result.levels[result.rating].diagram.positions_m
    traffic = (
        np.interp(6, positions, np.subtract(diagram.maximum, diagram.permanent)) * 1.2 / 1.65 * 1e6 / MODULUS
    )
    assert at_midspan(stresses, stresses.soffit_mpa) == pytest.approx(SOFFIT - permanent - traffic, abs=0.03)


def test_stresses_follow_the_stages_and_differential_shrinkage():
    data = beam(strands(depth=880), section=composite(), differential_shrinkage_microstrain=100)
    stresses = rated(data).prestress.stresses
    slab = 200e3 * 28.1 / 33.5
    centroid = (slab * 100 + AREA * 600) / (slab + AREA)
    inertia = INERTIA + AREA * (600 - centroid) ** 2 + slab * (200**2 / 12 + (centroid - 100) ** 2)
    force, modulus = 100e-6 * 28.1e3 * 200e3, inertia / (1000 - centroid)
    shrinkage = force / (slab + AREA) - force * (centroid - 100) / modulus
    expected = SOFFIT - 12.48 * 18e6 / MODULUS - 2.4 * 18e6 / modulus + shrinkage
    assert at_midspan(stresses, stresses.permanent_soffit_mpa) == pytest.approx(expected, abs=2e-3)


def test_without_differential_shrinkage_the_result_says_so():
    assert "shrinkage" in keys(rated(beam(strands(depth=880), section=composite())).not_assessed)


def test_a_wide_flange_is_cut_to_its_effective_width():
    def modulus(width):
        shape = {
            "type": "tee",
            "flange_width_mm": width,
            "flange_depth_mm": 150,
            "web_width_mm": 400,
            "depth_mm": 800,
        }
        result = rated(beam(strands(), section={"shape": shape}))
        return next(s.values["I"] for s in result.calculations["service:3t"].steps if s.symbol == "sigma_2")

    assert modulus(2700) < modulus(2800) == pytest.approx(modulus(4000))


def test_each_class_in_turn():
    """The tendon lies within the kern, so only the soffit comes into tension."""
    data = beam(cables(depth=530), deck={"lane_share": 0.42}, environment="severe")
    found = rated(data).prestress.service
    assert (found["3t"].class_2_limit_mpa, found["3t"].class_3_limit_mpa) == pytest.approx(
        (0.56 / 1.55 * 50**0.5, 5.04)
    )
    for each in found.values():
        limits = (0, each.class_2_limit_mpa, each.class_3_limit_mpa)
        assert each.sls_class == ("1", "2", "3", "none")[sum(each.tension_mpa >= limit for limit in limits)]
    assert len({each.sls_class for each in found.values()}) >= 3


@pytest.mark.parametrize(
    ("fcu", "depth", "environment", "spread", "limit"),
    [
        (30, 200, "very_severe", False, 3.85),
        (45, 400, "extreme", False, 4.45),
        (39, 400, "extreme", False, None),
        (60, 1500, "moderate", True, 5.46),
        (39, 400, "severe", True, None),
        (29, 400, "severe", False, None),
    ],
)
def test_the_limits_of_class_3(fcu, depth, environment, spread, limit):
    found = service.class_3_limit(SILENT, fcu, depth, environment, distributed=spread)
    assert (found and found.value) == (limit and pytest.approx(limit))


@pytest.mark.parametrize(("tension", "number"), [(-0.1, 1), (0.1, 2), (2.9, 2), (3, 3), (4.9, 3), (5, 4)])
def test_the_boundaries_of_the_classes(tension, number):
    assert service.service_class(tension, 3, 5) == number


@pytest.mark.parametrize(
    ("basis", "factors"),
    [("characteristic", (1.25, 1.67, 1.25, 1.55)), ("worst_credible", (1.13, 1.5, 1.13, 1.4))],
)
def test_the_factors_in_service(basis, factors):
    found = [service.compression_limit(SILENT, 49, basis, axial=each).value for each in (False, True)]
    found += [service.class_2_limit(SILENT, 49, basis, pre_tensioned=each).value for each in (True, False)]
    assert found == pytest.approx(np.array([24.5, 24.5, 3.92, 3.92]) / factors)


def test_too_much_compression_meets_no_class():
    result = rated(beam(cables(depth=420, count=7, duct_mm=20)))
    found = result.prestress.service["3t"]
    assert (found.sls_class, found.compression_limit_mpa) == ("none", pytest.approx(25 / 1.67))
    assert found.tension_mpa < 0
    assert "class" in keys(result.warnings)


def test_unbonded_tendons_have_no_class_3():
    tendon = {"depth": 530, "count": 8, "area_mm2": 1400, "duct_mm": 20}
    built = rated(beam(cables(**tendon, bond="unbonded")))
    assert built.prestress.service["normal_traffic"].sls_class == "not required"
    found = rated(beam(cables(**tendon), defects=[grouting(affected_pct=25)]))
    assert found.prestress.service["normal_traffic"].sls_class == "not assessed"
    assert "crack-widths" in keys(found.not_assessed)


@pytest.mark.parametrize(("filler", "limit"), [("mortar", 1.5), ("match_cast", 0)])
def test_a_joint_must_stay_in_compression(filler, limit):
    result = rated(beam(cables(depth=530), joints=[{"at_m": 6, "filler": filler}]))
    found = result.prestress.service["3t"]
    steps = worked(result, found.working)
    stress = 1400e3 * (1 / AREA + 130 / MODULUS) - (10.08 * 18e6 + steps["M_Q"]) / MODULUS
    assert found.joint_mpa == pytest.approx((stress, limit, 6), abs=2e-3)
    assert "joint-opens" in keys(result.warnings)


@pytest.mark.parametrize(("modulus", "stated"), [(200, True), (165, False)])
def test_the_modulus_of_wire_is_an_assumption(modulus, stated):
    data = fixture("pre-tensioned-deck")
    for material in data["materials"].values():
        if material["type"] == "prestressing":
            material["modulus_gpa"] = modulus
    assert any(each.title == "Kind of tendon" for each in rated(data).assumptions) == stated
