"""Whole ratings on a grillage."""

import functools
import math

import numpy as np
import pytest

from engine import record
from engine.analysis.grillage.field import moment_field
from engine.analysis.surfaces.applied import ALLOWANCE
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.means import Window
from engine.rating import RatingResult
from tests.engine.decks import (
    beams,
    fixture,
    model,
    rated,
    row,
    rows_of,
    slab,
    strip,
    under,
)

GAMMA = 1.5 * 1.1 * ALLOWANCE
FUNCTIONS = {"pi": math.pi, "sqrt": math.sqrt} | {
    name: lambda angle, name=name: float(getattr(record, name)(angle)) for name in ("sin", "cos", "cot")
}


@functools.cache
def example(name):
    data = fixture(name)
    return rated(data | {"deterioration": []})


def governing(result):
    specials = [case for each in result.special_vehicles.values() for case in each.cases]
    lane_load = [result.model_2.governing] if result.model_2 else []
    return [*result.levels.values(), *result.fire_engines.values(), *specials, *lane_load]


def keys(notices):
    return {each.key for each in notices}


def test_a_symmetric_deck_gives_symmetric_results():
    result = rated(beams((11, 11.5, 11), 3, 2.0, divisions=5))
    level = result.levels["normal_traffic"]
    for effect in ("moment", "shear"):
        assert row(result, "Beam 1", effect).capacity_factor == pytest.approx(
            row(result, "Beam 3", effect).capacity_factor, abs=0.002
        )
    diagram = level.diagram
    assert diagram.moment_knm.maximum == pytest.approx(diagram.moment_knm.maximum[::-1], rel=0.01, abs=3)
    assert diagram.shear_kn.maximum == pytest.approx(
        [-each for each in diagram.shear_kn.minimum[::-1]], rel=0.01, abs=2
    )
    for first, last in zip(
        result.reactions[:4], [result.reactions[i] for i in (12, 15, 14, 13)], strict=True
    ):
        assert first.permanent_kn == pytest.approx(last.permanent_kn, abs=0.11)
        assert first.traffic_kn["18t"] == pytest.approx(last.traffic_kn["18t"], rel=0.01, abs=0.3)


def test_refining_the_mesh_converges_on_one_rating():
    coarse, medium, fine = (
        row(rated(beams(members=3, divisions=count)), "Beam 2", "moment").capacity_factor
        for count in (4, 8, 16)
    )
    assert [coarse, medium] == pytest.approx([fine, fine], rel=0.005)


@pytest.mark.parametrize("name", ["beam-and-slab", "skew-slab", "continuous-deck"])
def test_a_calculator_can_follow_the_working_from_the_wheels_to_each_factor(name):
    result = example(name)
    assert RatingResult.model_validate_json(result.model_dump_json()) == result
    for calculation in result.calculations.values():
        for step in (each for each in calculation.steps if each.formula):
            assert eval(step.formula, FUNCTIONS, step.values) == pytest.approx(step.value), step
    for outcome in governing(result):
        resistance, sheet = (result.calculations[key] for key in outcome.working[-2:])
        steps = {each.symbol: each for each in sheet.steps}
        factor = next(steps[each].value for each in ("C", "RF", "K") if each in steps)
        assert -1e-6 <= factor - outcome.capacity_factor < 0.001
        used = {value for each in sheet.steps for value in each.values.values()}
        for table in sheet.tables:
            numbers = [[each for each in line if isinstance(each, float)] for line in table.rows]
            first = 2 if "Wheel, kN" in table.headings else 0
            assert sum(math.prod(each[first:-1]) for each in numbers) == pytest.approx(
                table.total[-1], abs=1e-6
            )
            assert table.total[-1] in used
        given = (steps.get("M_u") or steps["V_R"]).value
        scale = {"kNm": 1e6, "kN": 1e3, "kNm/m": 1}[outcome.unit]
        assert resistance.steps[-1].value / scale == pytest.approx(given, rel=1e-3)
        assert min(outcome.plan_factors) == outcome.capacity_factor
        assert len(outcome.plan_factors) == len(result.plan.segments)


def test_the_vehicles_that_are_reported_obey_the_rules_and_give_the_effect():
    result, built = example("beam-and-slab"), model(fixture("beam-and-slab"))
    assert list(result.special_vehicles) == ["SV80", "SV100", "SV196"]
    for case in (each for special in result.special_vehicles.values() for each in special.cases):
        special, *others = case.traffic.vehicles
        assert bool(others) == case.accompanied
        assert 1.9 + 1.5 <= special.across_m <= 9.2 - 1.5 + 1e-6
        for other in others:
            gap = min(abs(a.at_m - b.at_m) for a in special.axles for b in other.axles)
            clear = 25 if case.speed == "normal" else 5
            assert abs(other.across_m - special.across_m) > 2.75 - 1e-6 or gap > clear - 0.25
    case = result.special_vehicles["SV196"].cases[1]
    (vehicle,) = case.traffic.vehicles
    wheels = [
        (a.at_m, vehicle.across_m + y, a.load_kn * a.factor / 2)
        for a in vehicle.axles
        for y in (-1.325, 1.325)
    ]
    moments = [
        under(built, effects.moment(built.mesh.grid, 6, case.position_m, side), wheels) for side in (-1, 1)
    ]
    assert (case.member, case.check) == ("Beam 7", "Sagging moment")
    assert case.traffic_effect == pytest.approx(1.1 * 1.1 * ALLOWANCE * max(moments), rel=1e-3)


def test_a_barrier_keeps_the_accidental_vehicle_off_a_cantilever():
    def cantilever(protected):
        data = beams(members=3, edge_cantilevers={"near_m": 1.6, "far_m": 0.8}, width_m=5.6)
        data["deck"]["carriageways"] = [{"from_m": 1.8, "to_m": 5.4}]
        data["deck"]["footways"] = [{"from_m": 0, "to_m": 1.8, "protected": protected}]
        return row(rated(data), "Near cantilever", "moment")

    crowd, stray = cantilever(True), cantilever(False)
    # 5 kN/m² on the effective span: 1.4 m to the web's face, and half of d = 170 mm.
    assert crowd.traffic_effect == pytest.approx(GAMMA * 5 * 1.485**2 / 2, rel=0.06)
    assert crowd.traffic_effect > GAMMA * 5 * 1.485**2 / 2
    assert stray.traffic.kind == "accidental"
    assert stray.traffic.vehicles[0].across_m == pytest.approx(0.9 + 0.15)
    assert stray.traffic_effect > 5 * crowd.traffic_effect


@pytest.mark.parametrize("bars_run", ["parallel_to_supports", "square_to_edges"])
def test_a_slabs_worst_direction_is_the_one_that_a_scan_of_equation_6_2_finds(bars_run):
    data = slab(skew_deg=30, members=4, divisions=4, transverse={"section": "across", "bars_run": bars_run})
    data["sections"]["across"] = strip(500, 12, 16, "cross-")
    data["deck"]["permanent_loads"][0]["unit_weight_kn_m3"] = 14
    result, built = rated(data), model(data)
    worst = min(
        (each for each in result.levels["3t"].members if each.clause == "6.2"),
        key=lambda each: each.capacity_factor,
    )
    face, mesh = worst.check.split()[0].lower(), built.mesh
    node, line = mesh.node_at(worst.position_m), int(worst.member.split()[1]) - 1
    wheels = [
        (a.at_m - built.given.slope() * y, v.across_m + y, a.load_kn * a.factor * v.lane_factor / 2)
        for v in worst.traffic.vehicles
        for a in v.axles
        for y in v.wheels_m
    ]
    field, theta = (
        moment_field(mesh, mesh.along[node], Window(line, worst.across_m)),
        np.radians(np.arange(0, 180, 0.25)),
    )
    weights = np.array([np.cos(theta) ** 2, np.sin(theta) ** 2, -np.sin(2 * theta)]) * (
        1 if face == "sagging" else -1
    )
    live = GAMMA * np.array([under(built, each, wheels) for each in field]) @ weights
    own = 14 * 0.5 * built.analysis.surfaces(field).under(np.array([[0, 8, 0, 6]]))[0] @ weights
    along, across = (
        each.moment_resistance(4, face)
        for each in (built.mesh.members.longitudinal[0], built.mesh.members.panels[0])
    )
    alpha = math.radians(60 if bars_run == "parallel_to_supports" else 90)
    spare = (
        along * np.cos(theta) ** 2 + across * np.cos(alpha - theta) ** 2 - 1.1 * np.maximum(1.15 * own, own)
    )
    assert worst.capacity_factor == pytest.approx((spare / live.clip(1e-9)).min(), rel=0.002)


def test_a_beam_without_a_bearing_gets_no_enhancement_in_shear():
    def beside_the_support(bearings):
        return [
            each.resistance
            for each in rows_of(model(beams(members=3, bearings=bearings)))
            if (each.site.place.member, each.check.effect, each.site.place.along) == ("Beam 2", "shear", 0)
        ]

    borne, unborne = beside_the_support([]), beside_the_support([{"support": 1, "members": [1, 3]}])
    assert min(unborne) == min(borne)
    assert max(unborne) < 0.6 * max(borne)


@pytest.mark.parametrize("data", [beams(members=3, divisions=4), slab(members=4, divisions=4)])
def test_a_deck_that_cannot_carry_itself_is_rated_none(data):
    data["deck"]["permanent_loads"].append({"type": "fill", "load_kn_m2": 200})
    result = rated(data | {"traffic": {"special_vehicles": ["SV80"], "model_2": True}}, detail=False)
    assert (result.rating, result.model_2.level, result.special_vehicles["SV80"].reserve_factor) == (
        "none",
        "none",
        0,
    )
    assert result.warnings[0].key == "permanent-failure"


def test_what_is_left_out_is_said():
    assert {"beam-torsion", "deck-slab", "substructure"} <= keys(example("beam-and-slab").not_assessed)
    assert row(example("beam-and-slab"), "Beam 1", "shear").coexistent_torque_knm > 0
    assert "beam-torsion" not in keys(example("continuous-deck").not_assessed)
    result = rated(
        slab((3, 12), members=3, divisions=4, carriageways=[{"from_m": 0, "to_m": 4.5}]), detail=False
    )
    assert "uplift" in keys(result.not_assessed)
    assert {"unloaded-width", "no-surfacing"} <= keys(result.warnings)


def test_a_long_deck_needs_model_2_with_a_known_k():
    data = beams((30, 30), 2, divisions=4)
    data["sections"]["main"]["shape"]["depth_mm"] = 2400
    data["sections"]["main"]["bars"][1] |= {"depth_mm": 2330, "count": 9}
    data["sections"]["main"]["bars"][0]["count"] = 14
    assert "model-2" in keys(rated(data, detail=False).not_assessed)
    result = rated(data | {"traffic": {"model_2": True, "surface": "good"}}, detail=False)
    assert (result.rating != "none", result.model_2.level) == (True, None)
    assert "model-2" in keys(result.not_assessed)
    # Where its K asks more than model 1 does, model 2 governs the level.
    traffic = {"model_2": True, "surface": "good", "k_values": [{"level": "7.5t", "k": 0.9}]}
    result = rated(data | {"traffic": traffic}, detail=False)
    assert result.levels["7.5t"].capacity_factor == pytest.approx(result.model_2.k / 0.9, abs=2e-3)
    assert result.levels["7.5t"].traffic.kind == "lane_load"


@pytest.mark.parametrize(("form", "notice"), [("voided_slab", "voided-deck"), ("infill", "infill")])
def test_other_forms_are_rated_with_their_own_omissions(form, notice):
    data = slab(members=5, divisions=4, form=form, edge_cantilevers={"near_m": 0.5, "section": "edge"})
    voids = {"type": "voided_slab", "width_mm": 600, "depth_mm": 500, "void_diameter_mm": 250}
    data["sections"]["main"]["shape"], data["sections"]["edge"] = voids, strip(250, 16, 20, "edge-")
    result = rated(data)
    assert notice in keys(result.not_assessed)
    weight = 24 * 8 * (5.5 * (0.5 - math.pi * 0.125**2 / 0.6) + 0.5 * 0.25)
    assert result.reactions[0].permanent_kn == pytest.approx(
        (1.1 * weight / 2, 1.1 * 1.15 * weight / 2), rel=0.002
    )


def test_progress_rises_and_can_cancel():
    told = []
    rated(beams(members=2, divisions=4), progress=lambda fraction, text: told.append(fraction))
    assert told == sorted(told)
    assert 0 == told[0] < told[-1] <= 1

    def cancel(fraction, text):
        if fraction > 0.3:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        rated(beams(members=2, divisions=4), progress=cancel)


def test_other_traffic_never_helps_a_special_vehicle():
    """Here the estimate for bending with other traffic errs low, and shear lies between it and the truth."""
    data = beams(members=2, spacing=2.0) | {"traffic": {"hb_units": 20}}
    cases = rated(data, detail=False).special_vehicles["HB"].cases
    for accompanied, alone in zip(cases[::2], cases[1::2], strict=True):
        assert accompanied.capacity_factor <= alone.capacity_factor
