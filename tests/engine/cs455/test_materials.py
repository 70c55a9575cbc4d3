"""Partial factors, strengths, moduli and curves. Values are model-calculated from sections 2 and 3."""

from dataclasses import astuple

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.bridge.materials import Cores
from engine.cs455.concrete_strength import adopted_cores
from engine.cs455.curves import concrete_curve, reinforcement_curve, tendon_curve
from engine.cs455.spans import shear_modulus
from engine.members.materials import resolve_materials
from engine.record import SILENT
from tests.engine.bridges import bar, rectangle, section_file

#: Their mean is 40 MPa, and s = √(250 / 4), so s / √5 = 3.5355.
CORES = [30, 35, 40, 45, 50]


def resolved(**material):
    data = section_file(rectangle(), [bar(550, 2000)], materials={"x": material})
    found = resolve_materials(bridge_from_data(data), [], dated=False, also=["x"])
    return (found.concretes | found.steels)["x"]


def concrete(**keys):
    return resolved(**{"type": "concrete", "fcu_mpa": 37.5, "basis": "characteristic"} | keys)


@pytest.mark.parametrize(
    ("basis", "factors"), [("characteristic", (1.5, 1.25, 1.4)), ("worst_credible", (1.2, 1.15, 1.25))]
)
def test_partial_factors_for_concrete(basis, factors):
    found = concrete(basis=basis)
    assert (found.fcu, found.gamma_mc, found.gamma_mv, found.gamma_mb) == (37.5, *factors)


@pytest.mark.parametrize(("cov", "expected"), [(0.2, 25.628), (0.3, 18.442)])
def test_equation_3_1_8a(cov, expected):
    # 1.64 √1.2 = 1.79653, so 40 × (1 − 0.35931) and 40 × (1 − 0.53896).
    found = adopted_cores(Cores(method="known_cov", strengths_mpa=CORES, cov=cov))[1]
    assert found.strength_mpa == pytest.approx(expected, abs=1e-3)


def test_equation_3_1_8b():
    # 40 − 2.132 × 3.5355, with t from statistical tables for four degrees of freedom.
    cores = Cores(method="mean_lower_bound", strengths_mpa=CORES, justification="A ductile slab")
    assert adopted_cores(cores)[1].strength_mpa == pytest.approx(32.462, abs=2e-3)


def test_the_concrete_curve():
    # f_cu / γ = 25, so σ = 27,500 ε − 11,287,313 ε² as far as ε = 0.00122, where it is 16.75 MPa.
    law = concrete_curve(SILENT, concrete())
    slope, square, peak, plateau, last = astuple(law)
    assert slope * 0.0005 - square * 0.0005**2 == pytest.approx(13.75 - 2.82183, abs=1e-5)
    assert (peak, plateau, last) == pytest.approx((0.00122, 16.75, 0.0035))
    assert slope * peak - square * peak**2 == pytest.approx(plateau, abs=1e-3)


def test_the_modulus_is_by_equation_3_5a_unless_it_was_tested():
    # 20 + 0.27 × 37.5 = 30.125 GPa.
    assert concrete().modulus == pytest.approx(30_125)
    assert concrete(modulus_gpa=24).modulus == 24_000


def test_poissons_ratio():
    assert shear_modulus(30_000) == pytest.approx(30_000 / (2 * 1.2))


@pytest.mark.parametrize(
    ("strain", "stress"), [(0.001, 200), (0.0016, 320), (0.0028, 360), (0.004, 400), (0.02, 400)]
)
def test_the_reinforcement_curve(strain, stress):
    # f_d = 400 MPa: elastic at 200 GPa to 320 MPa, then straight to 400 MPa at 0.002 + 0.002.
    steel = resolved(type="reinforcement", fy_mpa=440, basis="worst_credible")
    curve = reinforcement_curve(steel, 1.1, in_compression=False)
    assert np.interp(strain, *zip(*curve, strict=True)) == pytest.approx(stress)


@pytest.mark.parametrize(
    ("keys", "elastic", "top"),
    [
        ({}, (0.0056, 1120), 0.012),
        ({"modulus_gpa": 165}, (0.00678788, 1120), 0.01348485),
        ({"modulus_gpa": 175, "as_drawn": True}, (0.0048, 840), 0.013),
    ],
)
def test_the_tendon_curves(keys, elastic, top):
    # f_d = 1,610 / 1.15 = 1,400 MPa, which is reached at 0.005 + f_d / E.
    steel = resolved(type="prestressing", fpu_mpa=1610, basis="characteristic", **keys)
    assert np.ravel(tendon_curve(steel, 1.15)) == pytest.approx((0, 0, *elastic, top, 1400))
