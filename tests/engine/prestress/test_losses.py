"""Losses, transmission and secondary effects, each worked from the clause or a closed form."""

import math

import numpy as np
import pytest

from engine.bridge.prestress import Friction
from engine.cs455.prestress import losses
from engine.mechanics.tendon import Line, drawn_in
from engine.record import SILENT, Term
from tests.engine.bridges import rated
from tests.engine.prestress.beams import (
    AREA,
    INERTIA,
    TRANSMISSION,
    beam,
    cable_at,
    cables,
    composite,
    jacked,
    keys,
    line,
    parabola,
    run,
    strands,
    tendons_at,
    worked,
)

E_CI = 1e3 * (20 + 0.27 * 36)


def pre_tensioned(**keys):
    stressing = {"jacking_mpa": 1250, "relaxation_pct": 2} | keys.pop("stressing", {})
    return beam(strands(prestress_mpa=None), runs=[run("strands", stressing=stressing)], **keys)


def post_tensioned(stressing=None, profile=None, tendon=None, **keys):
    given = run(stressing=jacked(**stressing or {}), profile=profile or [])
    return beam(cables(prestress_mpa=None, **tendon or {}), runs=[given], **keys)


def test_every_loss_of_a_pre_tensioned_beam_at_midspan():
    result = rated(pre_tensioned(stressing={"steam_curing_loss_mpa": 20, "other_loss_mpa": 5}))
    pressing, weight = 1400 * (1 / AREA + 280**2 / INERTIA), 7.68 * 18e6 * 280 / INERTIA
    stress = (1230 * pressing - weight) / (1 + 2e5 / E_CI * pressing)
    found = worked(result, "prestress:0")
    assert found["Delta_e"] == pytest.approx(2e5 / E_CI * stress, rel=1e-4)
    assert found["sigma_ci"] < 0.5 * 36
    rate = 48e-6 + 12e-6 * max(found["sigma_ci"] / 36 - 0.33, 0) / 0.17
    assert found["Delta_c"] == pytest.approx(2e5 * rate * 40 / 36 * stress, rel=1e-4)
    assert (found["Delta_r"], found["Delta_s"]) == pytest.approx((25, 60))
    assert found["f_pe"] == pytest.approx(1250 - 25 - 60 - 25 - found["Delta_e"] - found["Delta_c"])


@pytest.mark.parametrize(
    ("pre", "f_ci", "peak", "expected"),
    [(True, 50, 10, 48), (True, 50, 30, 60), (True, 32, 16, 75), (False, 40, 5, 36), (False, 40, 16.6, 40.5)],
)
def test_the_creep_table(pre, f_ci, peak, expected):
    strain = losses.creep_strain(SILENT, Term("f", f_ci), Term("p", peak), Term("s", 10), pre_tensioned=pre)
    assert strain.value == pytest.approx(expected * 1e-5)


@pytest.mark.parametrize(
    ("pre", "exposure", "expected"),
    [(True, "humid", 100), (True, "normal", 300), (False, "humid", 70), (False, "normal", 200)],
)
def test_the_shrinkage_table(pre, exposure, expected):
    assert losses.shrinkage_strain(SILENT, exposure, pre_tensioned=pre).value == pytest.approx(expected / 1e6)


@pytest.mark.parametrize(
    ("keys", "k", "mu"),
    [
        ({"surface": "steel_on_concrete"}, 33e-4, 0.55),
        ({"surface": "dry_wire_in_hdpe", "duct": "rigid"}, 17e-4, 0.17),
        ({"surface": "greased_monostrand", "duct": "free"}, 0, 0.05),
        ({"coefficient": 0.2, "wobble_per_m": 0.001}, 0.001, 0.2),
    ],
)
def test_the_constants_of_friction(keys, k, mu):
    friction = Friction(**keys)
    assert losses.wobble_constant(SILENT, friction, bonded=False).value == k
    assert losses.friction_coefficient(SILENT, friction).value == mu


@pytest.mark.parametrize(("jack", "far"), [("start", 12), ("end", 0), ("both", 6)])
def test_friction_adds_wobble_and_curvature(jack, far):
    table = rated(post_tensioned({"jacked_from": jack}, parabola())).prestress.tendons[0].losses
    turned, reach = math.atan(4 * 0.28 / 12) * (1 if jack == "both" else 2), 6 if jack == "both" else 12
    row = min(table.rows, key=lambda row: abs(row[0] - far))
    assert row[1] == pytest.approx(1250 * (2 - math.exp(-33e-4 * reach) - math.exp(-0.3 * turned)), rel=1e-4)


def test_a_kink_and_a_reverse_curve_turn_the_tendon():
    harped = Line([(0, 100, False), (4, 500, False), (8, 100, False)])
    assert harped.turned(np.array([3.9, 4.1])) == pytest.approx([0, 2 * math.atan(0.1)])
    reverse = Line([(0, 100, True), (4, 500, True)])
    assert reverse.depth(np.array([1, 2, 4])) == pytest.approx([150, 300, 500])
    assert reverse.turned(np.array([4])) == pytest.approx(2 * math.atan(0.2))


@pytest.mark.parametrize(("area", "ends"), [(1000, (2 * 5 * 200**0.5, 0)), (3000, (250, 50))])
def test_draw_in_mirrors_the_friction(area, ends):
    """With 5 MPa lost in each metre, the length that it reaches is √(area / 5), unless that is over 20 m."""
    x = np.linspace(0, 20, 401)
    assert drawn_in(x, 1200 - 5 * x, area)[[0, -1]] == pytest.approx(ends, abs=0.02)


def test_draw_in_without_friction_is_spread_along_the_tendon():
    friction = {"coefficient": 0, "wobble_per_m": 0}
    result = rated(post_tensioned({"draw_in_mm": 6, "friction": friction}))
    assert worked(result, "prestress:0")["Delta_a"] == pytest.approx(2e5 * 6 / 12e3)


@pytest.mark.parametrize(("together", "share"), [(False, 0.5), (True, 0)])
def test_post_tensioning_loses_half_of_the_mean_elastic_strain(together, share):
    data = post_tensioned({"friction": {"coefficient": 0, "wobble_per_m": 0}}, stressed_together=together)
    pressing, weight = 1400 * (1 / AREA + 280**2 / INERTIA), 7.68 * 12e6 * 280 / INERTIA
    mean = (1250 * pressing - weight) / (1 + share * 2e5 / E_CI * pressing)
    assert worked(rated(data), "prestress:0")["Delta_e"] == pytest.approx(share * 2e5 / E_CI * mean, rel=5e-3)


def test_an_unbonded_tendon_creeps_alike_along_its_length():
    table = rated(post_tensioned(tendon={"bond": "unbonded"})).prestress.tendons[0].losses
    assert np.ptp([row[table.headings.index("Creep")] for row in table.rows]) == 0


def test_creep_and_shrinkage_from_tests_or_the_eurocode():
    tested = rated(pre_tensioned(tested_ageing={"creep_microstrain": 30, "shrinkage_microstrain": 150}))
    found = worked(tested, "prestress:0")
    assert (found["Delta_c"], found["Delta_s"]) == pytest.approx((6 * found["sigma_c"], 30))
    assert "tested-ageing" in keys(tested.technical_approval)

    ageing = {
        "humidity_pct": 80,
        "drying_from_days": 3,
        "transfer_days": 3,
        "age_years": 50,
        "exposed_perimeter_mm": 2400,
    }
    result = rated(pre_tensioned(eurocode_ageing=ageing))
    found = worked(result, "prestress:0")
    # Annex B for f_cm = 48 MPa and h_0 = 267 mm.
    humid = (1 + 0.2 / (0.1 * 266.67 ** (1 / 3)) * (35 / 48) ** 0.7) * (35 / 48) ** 0.2
    creep = humid * 16.8 / 48**0.5 / (0.1 + 3**0.2) * 0.986
    assert found["Delta_c"] == pytest.approx(
        2e5 * creep * found["sigma_c"] / (1.05 * 22e3 * 4.8**0.3), rel=0.01
    )
    assert found["Delta_s"] == pytest.approx(
        2e5 * (found["epsilon_cs"] - 75e-6 * (1 - math.exp(-0.2 * 3**0.5)))
    )
    assert "eurocode-ageing" in keys(result.technical_approval)


@pytest.mark.parametrize(
    ("form", "k_t"), [("wire", 600), ("crimped_wire", 400), ("strand", 240), ("compacted_strand", 360)]
)
def test_prestress_grows_in_a_straight_line_over_the_transmission_length(form, k_t):
    data, length = beam(strands(form=form)), k_t * 15 / 6 / 1e3
    assert [tendons_at(data, x)[0].prestress for x in (length / 4, length, 6)] == pytest.approx(
        [250, 1000, 1000]
    )


def test_a_debonded_strand_starts_at_the_end_of_its_sleeve():
    data = beam(strands(count=6), strands("sleeved", 620, 4), runs=[run("sleeved", debonded_start_m=2)])
    assert tendons_at(data, 1.99)[1].area == 0
    assert tendons_at(data, 2.3)[1].prestress == pytest.approx(500)
    # The gap between four strands is 85 mm, so k_cov is 1.
    gain = 0.39 * 50**0.5 / 1.4 * math.pi * 15 / 140
    assert tendons_at(data, 2.9)[1].stress_limit == pytest.approx(1000 + 300 * gain)


@pytest.mark.parametrize(("cover", "length"), [(30, TRANSMISSION), (7.5, TRANSMISSION / 0.65)])
def test_low_cover_lengthens_the_transmission(cover, length):
    assert rated(beam(strands(cover_mm=cover))).prestress.tendons[0].transmission_length_mm == pytest.approx(
        length
    )


@pytest.mark.parametrize(("cover", "area"), [(30, 1400), (29, 0)])
def test_low_cover_without_links_leaves_nothing(cover, area):
    assert tendons_at(beam(strands(cover_mm=cover), section={"links": None}), 6)[0].area == area


def test_secondary_moments_and_reactions_of_a_straight_tendon():
    """Over two equal spans the secondary moment is 1.5 P e."""
    result, centred = (rated(beam(cables(depth=depth), spans=(12, 12))) for depth in (500, 400))
    assert result.prestress.secondary_moments_knm == pytest.approx((0, 1.5 * 1400 * 0.1, 0), abs=0.02)
    added = [
        a.permanent_kn[1] - b.permanent_kn[1]
        for a, b in zip(result.reactions, centred.reactions, strict=True)
    ]
    assert added == pytest.approx(1.1 * 210 / 12 * np.array([1, -2, 1]), abs=0.02)


def test_spans_made_continuous_take_the_worse_of_two_states():
    top = [{"name": "top", "area_mm2": 4000, "depth_mm": 60, "steel": "mild"}]
    data = beam(strands(depth=880), spans=(12, 12), section=composite(bars=top))
    assert cable_at(line(data), 12.0001).stress < 1
    result = rated(data)
    diagram = result.levels["3t"].diagram
    found = np.interp(6, diagram.positions_m, diagram.moment_knm.permanent)
    # As built, each span carries its 12.48 kN/m alone; cast whole, it has the secondary moment.
    loaded = 1.15 * 12.48 * 13.5 - 12.48 * 4.5 + 1.75 * 2 * 13.5 - 2 * 4.5
    whole, built = result.prestress.secondary_moments_knm[1] / 2, 1.15 * 12.48 * 9
    assert found == pytest.approx(1.1 * (loaded + max(whole, built)), rel=3e-3)
    assert "made-continuous" in keys(result.assumptions)
