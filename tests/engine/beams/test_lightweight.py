"""Lightweight aggregate concrete, against the same section in normal-weight concrete."""

import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.rating import check_sections
from tests.engine.beams.common import V_MAX, V_UC, D, beam, figures, keys
from tests.engine.bridges import bar, case, links, rated, rectangle, section_file


def light(fcu=30, density=1800, modulus=None, **keys):
    concrete = {"type": "concrete", "fcu_mpa": fcu, "basis": "characteristic", "modulus_gpa": modulus}
    return {
        "concrete": "l",
        "materials": {"l": concrete | {"lightweight": {"density_kg_m3": density, **keys}}},
    }


def modulus(**keys):
    result = check_sections(bridge_from_data(section_file(rectangle(), [bar(550, 900)], **light(**keys))))
    return next(s.value for each in result.materials for s in each.steps if s.symbol == "E_cm")


def test_the_modulus_falls_with_the_square_of_the_density():
    assert modulus() == pytest.approx(0.61248 * 28.1, rel=1e-4)
    assert modulus(density=1400) == pytest.approx(0.37051 * 28.1, rel=1e-4)
    assert modulus(density=1399, modulus=11) == 11
    with pytest.raises(InputError, match=r"3\.5b holds from 1400"):
        modulus(density=1399)


def test_weak_or_prestressed_lightweight_concrete_is_refused():
    assert modulus(fcu=25.5) > 0
    with pytest.raises(InputError, match=r"1\.1 covers lightweight"):
        modulus(fcu=25)
    tendon = {"name": "t", "area_mm2": 500, "depth_mm": 700, "steel": "strand", "system": "pre_tensioned"}
    with pytest.raises(InputError, match=r"1\.1 does not cover prestressed"):
        beam(tendons=[tendon | {"prestress_mpa": 1000}], **light())


def test_shear_in_beams_and_slabs():
    found = figures(beam(links=None, **light()))
    assert found["V_uc"] == pytest.approx(0.9 * V_UC)
    assert found["V_max"] == pytest.approx(0.8 * V_MAX * 400 * D)
    assert beam(links=None, member="slab", **light()).shear_resistance_kn == pytest.approx(
        0.9 * 0.27 / 0.24 * V_UC / 1e3
    )


def test_the_lower_bound_near_a_support_falls_too():
    near = {"support_distance_mm": 1000, "anchorage_force_kn": 0}
    floor = 0.24 / 1.25 * (500 / D) ** 0.25 * 4.5 ** (1 / 3) * 400 * D / 1e3
    assert beam(near, links=None, **light()).shear_resistance_kn == pytest.approx(0.9 * floor)


@pytest.mark.parametrize(("aggregate", "k"), [({}, 0.5), ({"foamed_slag": False}, 0.8)])
def test_bond_and_bearing_inside_a_bend(aggregate, k):
    bend = {"angle_deg": 90, "internal_radius_mm": 75, "extension_mm": 300}
    check = {"support_distance_mm": 900, "anchorage": {"length_mm": 200, "bend": bend}}
    bars = [bar(D, diameter_mm=25, count=4)]
    normal, found = (
        figures(beam(check, bars=bars, links=links(), **keys)) for keys in ({}, light(**aggregate))
    )
    assert found["f_ub"] == pytest.approx(k * normal["f_ub"])
    assert found["sigma_b"] == pytest.approx(0.67 * normal["sigma_b"])


def test_longitudinal_shear_loses_a_quarter():
    found = figures(beam(shear_planes=[{"name": "p", "depth_mm": 200, "surface": "type_1"}], **light()))
    assert (found["v_1"], found["k_1"]) == pytest.approx((0.75 * 1.2, 0.75 * 0.24))


def test_the_eurocode_models_refuse_it():
    with pytest.raises(InputError, match="section 11"):
        beam({"shear_method": "variable_angle_truss"}, **light())


def test_it_lowers_a_rating_in_shear():
    def shear(result):
        return next(each.resistance for each in result.levels["3t"].members if each.effect == "shear")

    data = case()
    name = next(key for key, each in data["materials"].items() if each["type"] == "concrete")
    data["materials"][name] = {"type": "concrete", "fcu_mpa": 30, "basis": "characteristic"}
    data["deck"]["end_supports"] = {"anchorage_force_kn": 5000}
    normal = rated(data)
    data["materials"][name]["lightweight"] = {"density_kg_m3": 1800}
    result = rated(data)
    assert shear(result) == pytest.approx(0.9 * shear(normal))
    assert "lightweight" in keys(result.readings) - keys(normal.readings)
