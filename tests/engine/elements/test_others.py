"""Bearing areas, plain walls and tension members. Every expected value is worked step by step."""

import pytest

from tests.engine.bridges import rated as rated_file
from tests.engine.elements.support import (
    F_YD,
    MATERIALS,
    alone,
    area,
    bearing,
    checks,
    keys,
    loads,
    rated,
    refusal,
    worked,
)

PLACE = {"from_m": 0, "to_m": 1}


def resistance(element):
    return rated(element).levels["3t"].resistance


def test_bearing_with_nothing_to_prevent_splitting():
    level = rated(bearing(edge_x_mm=200, edge_y_mm=200)).levels["normal_traffic"]
    assert (level.resistance, level.capacity_factor, level.clause) == (
        pytest.approx(600),
        pytest.approx(4, abs=0.0011),
        "10.6",
    )


@pytest.mark.parametrize(
    ("edges", "stress"),
    [
        ((0, 0), 20),
        ((50, 25), 3 * 20 / (1 + 2 * (50_000 / (300 * 300)) ** 0.5)),
        # A margin counts only up to the size of the contact area.
        ((900, 0), 3 * 20 / (1 + 2 * (1 / 3) ** 0.5)),
        ((200, 250), 1.5 * 20),
    ],
)
def test_bearing_where_splitting_is_prevented(edges, stress):
    given = bearing(splitting_prevented=True, edge_x_mm=edges[0], edge_y_mm=edges[1])
    assert resistance(given) == pytest.approx(stress * 50)


def test_bearing_takes_the_weaker_concrete_and_two_thirds_if_lightweight():
    assert resistance(bearing(other_concrete="c20")) == pytest.approx(400)
    assert resistance(bearing(concrete="c20", other_concrete="c30")) == pytest.approx(400)
    assert resistance(bearing(concrete="light")) == pytest.approx(400)
    assert resistance(bearing(other_concrete="light", splitting_prevented=True)) == pytest.approx(
        2 / 3 * 1000
    )


def test_an_eccentric_load_bears_on_the_area_around_it():
    result = rated(bearing(loads=loads({"n_kn": 200, "my_knm": 5}, n_kn=100, my_knm=2.5)))
    assert result.levels["3t"].capacity_factor == pytest.approx(
        (12 * 150 * 250 / 1e3 - 200) / 100, abs=0.0011
    )


def test_deterioration_of_a_bearing_area():
    spalled = [{"type": "delamination", "face": "left", "depth_mm": 60, **PLACE}]
    held = {"splitting_prevented": True, "edge_y_mm": 25, "deterioration": spalled}
    assert resistance(bearing(edge_x_mm=110, **held)) == pytest.approx(50 * 60 / (1 + 2 * (50 / 90) ** 0.5))
    assert resistance(bearing(edge_x_mm=40, **held)) == pytest.approx(12 * 180 * 250 / 1e3)
    degraded = [{"type": "internal_degradation", "ft_mpa": 1.65, "fc_mpa": 22, **PLACE}]
    assert resistance(bearing(deterioration=degraded)) == pytest.approx(0.6 * (1.65 / 0.11) / 1.5 * 50)


def test_a_bearing_that_lifts_says_so():
    assert "bearing-lifts" in keys(rated(bearing(loads=loads({"n_kn": 200}, n_kn=-180))).not_assessed)
    assert "bearing-lifts" not in keys(rated(bearing(loads=loads({"n_kn": 200}, n_kn=-170))).not_assessed)


def plain(standing, traffic, **changes):
    given = {"type": "plain_wall", "name": "Abutment", "concrete": "c20", "thickness_mm": 1000, "length_m": 5}
    return given | {"height_m": 5, "restrained": True, "loads": loads(standing, **traffic)} | changes


def factors(element):
    return {effect: each.capacity_factor for effect, each in checks(rated(element)).items()}


@pytest.mark.parametrize(("eccentricity", "counted"), [(0.02, 50), (0.15, 150)])
def test_the_axial_limit_of_a_plain_wall(eccentricity, counted):
    given = plain(
        {"n_kn": 4000, "my_knm": 4000 * eccentricity}, {"n_kn": 5000, "my_knm": 5000 * eccentricity}
    )
    limit = 0.675 * 20 / 2.25 * (1000 - 2 * counted) * 5
    assert factors(given)["axial"] == pytest.approx((limit - 4000) / 5000, abs=0.0012)


def test_a_worst_credible_strength_and_a_moment_in_the_plane():
    data = alone(plain({"n_kn": 4000}, {"n_kn": 5000, "mx_knm": 2500}))
    data["materials"] = MATERIALS | {"c20": MATERIALS["c20"] | {"basis": "worst_credible"}}
    limit, per_metre = 0.675 * 20 / 1.8 * 900, 5000 / 5 + 6 * 2500 / 25
    assert checks(rated_file(data))["axial"].capacity_factor == pytest.approx(
        (limit - 800) / per_metre, abs=0.0012
    )


def test_tension_in_a_plain_wall_is_worst_under_the_least_load():
    strength, stress = 0.12 * (20 / 1.5) ** 0.5, 6 * 500e6 / (5000 * 1000**2) + 6 * 1000e6 / (1000 * 5000**2)
    found = factors(plain({"n_kn": 4600}, {"my_knm": -500, "mx_knm": 1000}))
    assert found["tension"] == pytest.approx((strength + 4e6 / 5e6) / stress, abs=0.0012)


def test_a_plain_wall_that_bends_with_no_load_on_it_fails():
    assert factors(plain({"my_knm": 10}, {"my_knm": 10}))["axial"] == 0


@pytest.mark.parametrize(
    ("axial", "changes", "limit"),
    [
        (4600, {}, 0.30 * 5000),
        (9200, {}, 8000 / 4),
        (4600, {"printed_shear_limits": True}, 0.45 * 5000),
        (4600, {"printed_shear_limits": True, "concrete": "c30"}, 0.30 * 5000),
    ],
)
def test_shear_in_a_plain_wall(axial, changes, limit):
    found = factors(plain({"n_kn": axial}, {"vy_kn": 800, "vx_kn": 600}, **changes))
    assert found["shear"] == pytest.approx(limit / 1000, abs=0.0012)


def test_delamination_thins_a_plain_wall_and_moves_its_middle():
    given = plain(
        {"n_kn": 4000},
        {"n_kn": 5000},
        deterioration=[{"type": "delamination", "face": "left", "depth_mm": 120, **PLACE}],
    )
    assert factors(given)["axial"] == pytest.approx((6 * (880 - 2 * 60) * 5 - 4000) / 5000, abs=0.0012)


def test_the_scope_of_plain_walls():
    given = plain({"n_kn": 4000}, {"n_kn": 5000})
    assert "11.1 covers plain walls only up to 5" in refusal(given | {"height_m": 5.01})
    assert "11.1" in refusal(given | {"average_thickness_mm": 990})
    assert "does not cover plain lightweight" in refusal(given | {"concrete": "light"})
    assert keys(rated(given | {"restrained": False}).not_assessed) == [
        "no-deck",
        "plain-unrestrained",
        "local-bearing",
    ]
    assert "local-bearing" not in keys(rated(given, bearing()).not_assessed)


def tie(**changes):
    return {
        "type": "tension_member",
        "name": "Hanger",
        "concrete": "c30",
        "tendons": [{"name": "cable", "steel": "strand", "area_mm2": 1000, "prestress_mpa": 900}],
        "bars": [{"name": "bars", "steel": "hy", "diameter_mm": 20, "count": 4}],
        "loads": loads({"n_kn": -800}, n_kn=-500),
    } | changes


def test_a_tension_member():
    result, whole = rated(tie()), 1000 * 1800 / 1.15 + area(20, 4) * F_YD
    assert worked(result)["T_u"] == pytest.approx(whole)
    assert result.levels["3t"].capacity_factor == pytest.approx((whole / 1e3 - 800) / 500, abs=0.0011)
    assert "tie-bending" not in keys(result.not_assessed)
    assert "tie-bending" in keys(rated(tie(loads=loads({"n_kn": -800}, my_knm=5))).not_assessed)


@pytest.mark.parametrize(
    ("prestress", "loss", "left"), [(900, 40, 0.8), (900, 41, 0.5), (1200, 23, 0.885), (1200, 24, 0.5)]
)
def test_wires_that_have_lost_too_much_count_for_nothing(prestress, loss, left):
    """Half of the wires are affected. At 1200 MPa they can lose 1 − 1200 × 1.15 / 1800 = 23.3%."""
    pitted = [
        {"type": "local_corrosion", "bars": "cable", "section_loss_pct": loss, "affected_pct": 50, **PLACE}
    ]
    result = rated(
        tie(bars=[], tendons=[tie()["tendons"][0] | {"prestress_mpa": prestress}], deterioration=pitted)
    )
    assert result.levels["3t"].resistance == pytest.approx(left * 1800 / 1.15)
    assert ("tendon-ineffective" in keys(result.warnings)) == (left == 0.5)
    assert keys(result.technical_approval) == ["tendon-corrosion"]
