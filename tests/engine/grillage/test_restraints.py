"""Secondary effects of prestress, temperature and settlement on a grillage, against closed forms and the line beam."""

import pytest

from engine.analysis.grillage.field import field_sites
from engine.loading.cases import level_case
from engine.mechanics.grillage.effects import combined, cross_force, moment, reaction
from engine.mechanics.grillage.grid import MOMENT_AT_START
from tests.engine.decks import (
    FEW_VEHICLES,
    beams,
    case,
    centred_loading,
    fixture,
    model,
    narrow,
    rated,
    row,
    slab,
    strip,
)
from tests.engine.prestress.beams import beam, cables, composite, corrosion, keys, strands

SETTLED = {"type": "settlement", "support": 2, "down_mm": 10, "gamma_fl": 1.2}
WARMED = {"type": "temperature", "top_warmer_c": 10, "expansion_microstrain": 12, "gamma_fl": 1}


def extremes(built, effect):
    """The least and the greatest that restraint adds, before γf3."""
    return built.analysis.restraints.worst([effect.times(-1), effect]) * (-1, 1) / 1.1


def whole_moment(built, x):
    grid = built.mesh.grid
    return combined((moment(grid, line, x, 1), 1) for line in range(len(grid.lines)))


def rigidity(built):
    return built.mesh.grid.rigidities[:, 0, 0].sum()


@pytest.mark.parametrize("make", [beams, slab])
def test_settlement_of_the_middle_support(make):
    built = model(make((10, 10), movements=[SETTLED]))
    sagging = 1.2 * 3 * rigidity(built) * 0.01 / 10**2
    assert extremes(built, whole_moment(built, 10)) == pytest.approx([0, sagging], abs=1e-3)
    pier = reaction(built.mesh.grid, [*built.mesh.seats()][1].every)
    assert extremes(built, pier) == pytest.approx([-2 * sagging / 10, 0], abs=1e-3)


def test_springs_take_up_some_of_a_settlement():
    built = model(beams((10, 10), movements=[SETTLED], bearings=[{"support": 2, "stiffness_kn_mm": 20}]))
    force = 1.2 * 0.01 / (20**3 / 48 / rigidity(built) + 1 / (4 * 20e3))
    pier = reaction(built.mesh.grid, [*built.mesh.seats()][1].every)
    assert extremes(built, pier)[0] == pytest.approx(-force)
    assert extremes(built, whole_moment(built, 10))[1] == pytest.approx(force * 20 / 4)


def test_a_deck_that_statics_holds_up_settles_freely():
    built = model(beams((12, 18, 12), hinges_m=[15.5, 26.5], movements=[SETTLED]))
    assert extremes(built, whole_moment(built, 12)) == pytest.approx([0, 0], abs=1e-3)


def test_one_temperature_acts_at_a_time_along_the_deck_and_across_it():
    built = model(beams((10, 10), 3, movements=[WARMED, WARMED | {"top_warmer_c": -4}]))
    curvature = 12e-6 * 10 / 0.9
    sagging = 1.5 * rigidity(built) * curvature
    assert extremes(built, whole_moment(built, 10)) == pytest.approx([-0.4 * sagging, sagging], rel=0.01)
    # Over three rigid bearings, a cross beam with no torsion beside it is a beam of two spans too.
    built = model(beams((10, 10), 3, movements=[WARMED], torsionless=True))
    over_the_middle = cross_force(built.mesh.grid, 0, 1, MOMENT_AT_START)
    assert extremes(built, over_the_middle)[1] == pytest.approx(
        1.5 * built.mesh.grid.cross_beams[0].bending * curvature
    )


@pytest.mark.slow
def test_movements_lower_a_narrow_deck_as_they_do_the_line_beam():
    data, line = narrow((9, 12), True)
    before = row(rated(data, centred_loading()), "Beam 1", "moment").capacity_factor
    for each in (data, line):
        each["deck"]["movements"] = [SETTLED, WARMED]
    result, members = (
        rated(data, centred_loading()),
        rated(line, centred_loading()).levels["normal_traffic"].members,
    )
    found = row(result, "Beam 1", "moment").capacity_factor
    assert found == pytest.approx(min(e.capacity_factor for e in members if e.effect == "moment"), rel=0.005)
    assert found < 0.9 * before
    assert {"movements", "deck-temperature"} <= {each.key for each in result.assumptions}


def on_a_grillage(line, form, breadth, **deck):
    """Two of a line beam's members, side by side under one lane."""
    across = strip(200 if form == "beam_and_slab" else 800, 25, 25, "cross-") | {"concrete": "c"}
    across["bars"] = [each | {"steel": "mild"} for each in across["bars"]]
    given = {key: line["deck"][key] for key in ("spans_m", "regions")} | {
        "analysis": "grillage",
        "form": form,
        "members": 2,
        "width_m": 2 * breadth,
        "carriageways": [{"from_m": 0, "to_m": 2 * breadth}],
        "transverse": {"section": "across"},
        "permanent_loads": line["deck"]["permanent_loads"][:1],
    }
    if form == "beam_and_slab":
        given["edge_cantilevers"] = {"near_m": breadth / 2, "far_m": breadth / 2}
    line["deck"] |= {"permanent_loads": given["permanent_loads"], "lane_share": 0.5}
    return line | {"sections": line["sections"] | {"across": across}, "deck": given | deck}


def post_tensioned_slab(spans=(12, 12), **keys):
    section = {
        "member": "slab",
        "shape": {"type": "rectangle", "width_mm": 1250, "depth_mm": 800},
        "links": None,
    }
    section["bars"] = [
        {"name": name, "diameter_mm": 25, "count": 10, "depth_mm": depth, "steel": "mild"}
        for name, depth in (("top", 60), ("bottom", 740))
    ]
    return beam(cables(depth=600, count=4), spans=spans, section=section, **keys)


def made_continuous():
    section = composite(
        bars=[{"name": "top", "diameter_mm": 32, "count": 10, "depth_mm": 70, "steel": "mild"}]
    )
    section["shape"]["flange_width_mm"] = 1250
    return beam(strands(depth=880), spans=(12, 12), section=section)


def test_a_straight_tendon_gives_half_as_much_again_as_its_primary_moment():
    line = post_tensioned_slab()
    built = model(on_a_grillage(line, "solid_slab", 1.25))
    primary = 2 * 2800 * 1000 * (600 - 400) / 1e6
    assert extremes(built, whole_moment(built, 12)) == pytest.approx([1.5 * primary] * 2, rel=1e-3)


def test_a_skew_slab_of_one_span_is_restrained_by_its_corners_alone():
    def secondary(skew):
        built = model(on_a_grillage(post_tensioned_slab((12,)), "solid_slab", 1.25, skew_deg=skew))
        walls = [reaction(built.mesh.grid, each.every) for each in built.mesh.seats()]
        assert [extremes(built, each)[1] for each in walls] == pytest.approx([0, 0], abs=1e-3)
        return extremes(built, whole_moment(built, 6))[1], built.mesh.grid.rigidities[0, 0]

    assert secondary(0)[0] == pytest.approx(0, abs=1e-3)
    # A bar between skew supports: the end moment M and the torque M / tan φ undo the turn of its ends.
    found, (bending, torsion) = secondary(30)
    assert found == pytest.approx(1120 / (1 + bending / torsion * 3), rel=1e-3)


def test_precast_beams_lie_between_how_they_were_built_and_a_deck_cast_whole():
    line = made_continuous()
    built, alone = model(on_a_grillage(line, "beam_and_slab", 1.25)), model(line).member
    weight = 24 * (1.25 * 0.2 + 0.4 * 0.8) * 12**2 / 8
    states = [
        float(forces[built.mesh.grid.longitudinal(0, built.mesh.node_at(12), 0)])
        for _, forces in built.analysis.restraints.prestress
    ]
    assert states[1:] == pytest.approx([1.15 * weight, weight], rel=1e-3)
    assert states[0] == pytest.approx(alone.prestress.secondary()[1], rel=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "form"), [(made_continuous, "beam_and_slab"), (post_tensioned_slab, "solid_slab")]
)
def test_a_narrow_prestressed_deck_rates_as_the_line_beam_does(make, form):
    line = make()
    found, expected = (rated(each, centred_loading()) for each in (on_a_grillage(line, form, 1.25), line))
    name = "Beam 1" if form == "beam_and_slab" else "Strip 1"
    # A slab's shear is a mean over a window, which here does not quite hold both wheels.
    for effect, within in (("moment", 0.01), ("shear", 0.01 if form == "beam_and_slab" else 0.05)):
        least = min(
            e.capacity_factor for e in expected.levels["normal_traffic"].members if e.effect == effect
        )
        assert row(found, name, effect).capacity_factor == pytest.approx(least, rel=within)
    ours, theirs = (each.prestress.service["normal_traffic"] for each in (found, expected))
    assert ours.tension_mpa == pytest.approx(theirs.tension_mpa, rel=0.03, abs=0.05)
    assert ours.compression_mpa == pytest.approx(theirs.compression_mpa, rel=0.03)


@pytest.mark.slow
def test_another_loss_of_tendons_brings_its_own_secondary_effects():
    def damaged(affected):
        line = post_tensioned_slab(defects=[corrosion(affected=affected, start=4, end=5, members=[1])])
        return model(on_a_grillage(line, "solid_slab", 1.25), FEW_VEHICLES)

    fresh, changed = damaged(75), damaged(25).with_records(damaged(75).records, 0)
    at_the_pier = whole_moment(fresh, 12)
    assert extremes(changed, at_the_pier) == pytest.approx(extremes(fresh, at_the_pier))
    assert extremes(fresh, at_the_pier)[0] < extremes(damaged(25), at_the_pier)[0] - 1
    found, expected = (each.findings(level_case("18t"))[0].factor for each in (changed, fresh))
    assert found == pytest.approx(expected, rel=1e-3)


def test_a_slab_is_checked_in_every_direction_where_its_tendons_are_lost():
    line = post_tensioned_slab(defects=[corrosion(start=4.3, end=4.4)])
    mesh = model(on_a_grillage(line, "solid_slab", 1.25)).mesh
    (lost,) = next(iter(mesh.members.longitudinal[0].prestress.lost.values()))
    places = {each.place.along for each in field_sites(mesh, [*range(len(mesh.along))])}
    assert {round(lost.start, 6), round(lost.end, 6)} <= places


@pytest.mark.slow
def test_a_pre_tensioned_suspended_span_rates_as_the_line_beam_does():
    line = made_continuous()
    bars = [
        {"name": n, "diameter_mm": 40, "count": 8, "depth_mm": d, "steel": "mild"}
        for n, d in (("t", 70), ("b", 920))
    ]
    line["sections"]["anchor"] = line["sections"]["beam"] | {"tendons": [], "bars": bars, "in_situ": None}
    parts = ((0, 14, "anchor"), (14, 28, "beam"), (28, 42, "anchor"))
    ends = {"hinges_m": [14, 28], "end_supports": {"anchorage_force_kn": 2000, "held_down": True}}
    line["deck"] |= ends | {
        "spans_m": [12, 18, 12],
        "regions": [{"from_m": a, "to_m": b, "section": name} for a, b, name in parts],
    }
    found, expected = (
        rated(e, centred_loading()) for e in (on_a_grillage(line, "beam_and_slab", 1.25, **ends), line)
    )
    assert "strands-at-a-hinge:14" in {each.key for each in expected.warnings}
    least = min(e.capacity_factor for e in expected.levels["normal_traffic"].members if e.effect == "moment")
    assert row(found, "Beam 1", "moment").capacity_factor == pytest.approx(least, rel=0.01)
    ours, theirs = (each.prestress.service["normal_traffic"].tension_mpa for each in (found, expected))
    assert ours == pytest.approx(theirs, rel=0.03)


@pytest.mark.slow
def test_the_demonstration_deck_shows_its_secondary_effects():
    result = rated(fixture("continuous-precast-deck"))
    assert {"made-continuous", "grillage"} <= keys(result.assumptions)
    working = result.calculations.values()
    rows = [row[0] for each in working for table in each.tables for row in table.rows]
    assert "Secondary effect of prestress (4.4)" in rows


@pytest.mark.slow
def test_a_span_with_no_run_of_tendons_is_named():
    result = rated(case("typical/m-beam-continuous") | {"traffic": {}}, detail=False)
    assert "bare-span" in keys(result.warnings)
    found = result.levels["normal_traffic"]
    assert (found.capacity_factor, found.resistance) == (0, 0)
    assert found.position_m > 21
