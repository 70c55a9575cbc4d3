"""A slab on its walls: against Lévy's series and statics, on finer meshes, and with no top steel."""

import math

import numpy as np
import pytest

from engine.analysis.grillage.field import moment_field
from engine.analysis.grillage.longitudinal import Station
from engine.loading.cases import level_case
from engine.mechanics.grillage.grid import MOMENT_AT_START, SHEAR
from engine.mechanics.grillage.means import Window
from engine.mechanics.grillage.plate import strip_influence
from engine.mechanics.limits import V
from tests.engine.decks import FEW_VEHICLES, beams, case, governing, model, rated, slab, strip, under

#: The test slab's window: a 0.3 m wheel, spread at 45° to bars 0.45 m down.
WINDOW = 1.2
#: With G = E / 2.4 and J = h³/6, a grillage is a plate with no Poisson coupling and 1/1.2 of the twisting.
AS_A_GRILLAGE, ISOTROPIC = (1 / 1.2, 0), (0.8, 0.2)


def levy(span, width, x, y, patch, twisting, poisson, window=0):
    """M_x, M_y, M_xy and V_x in a plate with two pinned and two free edges, under a unit pressure on a patch.

    Lévy's single series for w_xxxx + 2 H w_xxyy + w_yyyy = q, with H = poisson + twisting, each term solved
    across the width by central differences. Each is a mean across `window`; M_y and M_xy are along it too.
    """
    count, found = 300, np.zeros(4)
    h = width / count
    ys = np.arange(count + 1) * h
    pressure = (np.minimum(ys + h / 2, patch[3]) - np.maximum(ys - h / 2, patch[2])).clip(0) / h
    pressure[[0, -1]] *= 2
    held = (np.minimum(ys + h / 2, y + window / 2 + 1e-6) - np.maximum(ys - h / 2, y - window / 2)).clip(0)
    second, third = np.array([0, 1, -2, 1, 0]) / h**2, np.array([-1, 2, 0, -2, 1]) / 2 / h**3
    first, unit, fourth = np.array([0, -1, 0, 1, 0]) / 2 / h, np.eye(5)[2], np.array([1, -4, 6, -4, 1]) / h**4
    for m in range(1, 80):
        k = m * math.pi / span
        matrix = np.zeros((count + 5, count + 5))
        for i in range(count + 1):
            matrix[i, i : i + 5] = fourth - 2 * (poisson + twisting) * k**2 * second + k**4 * unit
        for row, i in ((-4, 0), (-2, count)):
            matrix[row, i : i + 5] = second - poisson * k**2 * unit
            matrix[row + 1, i : i + 5] = third - (poisson + 2 * twisting) * k**2 * first
        size = 2 / (k * span) * (math.cos(k * patch[0]) - math.cos(k * patch[1]))
        w = np.linalg.solve(matrix, np.append(size * pressure, np.zeros(4)))
        w = held @ np.lib.stride_tricks.sliding_window_view(w, 5) / held.sum()
        along, across, mean = k**2 * w[2], -(second @ w), np.sinc(k * window / 2 / math.pi)
        found += (
            (along + poisson * across) * math.sin(k * x),
            (across + poisson * along) * math.sin(k * x) * mean,
            twisting * k * (first @ w) * math.cos(k * x) * mean,
            k * (along + (poisson + twisting) * across) * math.cos(k * x),
        )
    return found


def slab_effects(strips, divisions, x, y, patch):
    built = model(slab((8,), 6, strips, divisions=divisions))
    line = int(y / 6 * strips)
    shear = built.checks.lines[line].site(Station(x, 1, 0, (0, 0))).effects[V]
    field = built.analysis.surfaces([*moment_field(built.mesh, x, Window(line, y)), shear])
    return field.under(np.array([patch]))[0]


@pytest.mark.parametrize(("x", "y"), [(4, 1.8), (4, 3), (2, 4.2)])
@pytest.mark.parametrize(("strips", "divisions", "within"), [(5, 8, 0.06), (15, 24, 0.03)])
def test_a_slabs_means_agree_with_the_series_solution_for_a_plate(x, y, strips, divisions, within):
    # The main moment at the middle is about 3.5, so these are 2% and 1% of it.
    band = (0, 8, 0.4, 2.8)
    expected = levy(8, 6, x, y, band, *AS_A_GRILLAGE, WINDOW)
    assert slab_effects(strips, divisions, x, y, band) == pytest.approx(expected, abs=within)


@pytest.mark.parametrize(("strips", "divisions"), [(5, 8), (15, 24)])
def test_a_wheels_main_moment_is_a_little_over_that_of_a_real_patch_on_an_isotropic_plate(strips, divisions):
    # The wheel has spread to 0.8 m square at the middle of the slab's depth.
    expected = levy(8, 6, 4, 3, (3.6, 4.4, 2.6, 3.4), *ISOTROPIC)[0] / 0.8**2
    assert expected < slab_effects(strips, divisions, 4, 3, (4, 4, 3, 3))[0] < 1.12 * expected


@pytest.mark.parametrize("deck", [{}, {"skew_deg": 30}, {"torsionless": True}])
def test_a_load_over_a_wall_goes_straight_into_it(deck):
    built = model(slab((6, 7), 6, 5, **deck))
    mesh, wheels = built.mesh, [(x, y, 100) for x in (0, 6) for y in (0.05, 0.9, 2.6)]
    effects = [each for x in mesh.along for each in moment_field(mesh, x, Window(0, 0))]
    effects += [mesh.means.across_the_deck(x, 0.6, f) for x in (0, 6) for f in (MOMENT_AT_START, SHEAR)]
    assert max(abs(under(built, each, wheels)) for each in effects) < 0.05


def test_a_stiff_edge_strip_shares_no_mean_with_the_slab():
    data = slab(
        other_members=[{"members": [1], "regions": [{"from_m": 0, "to_m": 8, "section": "deep"}]}], members=12
    )
    data["sections"]["deep"] = strip(900, 32, 20)
    means = model(data).mesh.means
    assert means.of_strips(Window(0, 0.25)) == [(0, pytest.approx(2))]
    assert [line for line, _ in means.of_strips(Window(1, 0.75))] == [1, 2, 3]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "coarse", "fine"),
    [
        ("faults/slab-mesh", {"members": 8, "divisions": 8}, {"members": 16, "divisions": 16}),
        (
            "faults/slab-mesh",
            {"members": 6, "divisions": 6, "skew_deg": 20},
            {"members": 12, "divisions": 12},
        ),
        ("typical/slab-1934", {"members": 6}, {"members": 12, "divisions": 16}),
        ("faults/torsionless-cantilever", {"divisions": 12}, {"divisions": 24}),
        ("faults/torsionless-cantilever", {"divisions": 24}, {"divisions": 48}),
    ],
)
def test_halving_the_mesh_changes_a_rating_by_under_5_per_cent(name, coarse, fine):
    first, second = (
        governing(case(name, **each), FEW_VEHICLES).capacity_factor for each in (coarse, coarse | fine)
    )
    assert first == pytest.approx(second, rel=0.05)


@pytest.mark.slow
def test_the_slab_behind_a_torsionless_cantilever_rates_a_little_under_the_plate():
    # A separate, model-calculated plate analysis gave about 1.2.
    assert 1 < governing(case("faults/torsionless-cantilever")).capacity_factor < 1.2


@pytest.mark.parametrize(
    ("name", "as_a_strip"),
    [pytest.param("slab-no-top-steel", 2.528, marks=pytest.mark.slow), ("slab-1934", 0.505)],
)
def test_a_slab_with_no_top_steel_rates_much_as_a_strip_does(name, as_a_strip):
    # The strip has no parapet, and no edge zone.
    found = governing(case(f"typical/{name}"))
    assert 0.85 * as_a_strip < found.capacity_factor < 1.1 * as_a_strip
    assert found.member in ("Strip 1", "Strip 8")


@pytest.mark.slow
def test_inverted_t_beams_on_a_wall_are_governed_by_the_beams():
    data = case("typical/inverted-t") | {"traffic": {"flow": "medium", "surface": "good"}}
    found = governing(data, FEW_VEHICLES)
    assert (found.verdict, found.effect, found.member.split()[0]) == ("pass", "shear", "Strip")


def test_cracked_stiffness_is_that_of_the_transformed_section():
    def cracked(area, d, other, other_depth, m=200 / (20 + 0.27 * 40)):
        """For each metre, in mm⁴: b x² / 2 = Σ m A (d − x), then the parallel axes."""
        x = max(np.roots([500, m * (area + other), -m * (area * d + other * other_depth)]))
        return 1000 * x**3 / 3 + m * (area * (d - x) ** 2 + other * (other_depth - x) ** 2)

    def rigidities(**deck):
        grid = model(slab(**deck)).mesh.grid
        return np.array([*grid.rigidities[0, 0], grid.cross_beams[3].bending])

    a_32, a_20, a_16 = (math.pi * size**2 / 4 / 0.15 for size in (32, 20, 16))
    along, across = (
        each / (1000 * 500**3 / 12) for each in (cracked(a_32, 450, a_20, 50), cracked(a_16, 450, a_20, 50))
    )
    both = rigidities(longitudinal_stiffness="cracked", transverse_stiffness="cracked")
    assert both / rigidities() == pytest.approx([along, math.sqrt(along * across), across], rel=1e-3)
    between = rigidities(transverse_stiffness="intermediate")
    assert between / rigidities() == pytest.approx([1, across**0.25, across**0.5], rel=1e-3)


def notice(result, key):
    return next((each for each in (*result.warnings, *result.not_assessed) if each.key == key), None)


@pytest.mark.slow
def test_when_light_transverse_steel_governs_the_option_that_is_named_helps():
    def light(**deck):
        data = slab((5,), 6, 4, divisions=4, **deck)
        data["sections"]["across"] = strip(500, 8, 8, "cross-")
        for bars in data["sections"]["across"]["bars"]:
            bars["spacing_mm"] = 300
        return rated(data)

    first, second = light(), light(transverse_stiffness="cracked", torsionless=True)
    assert (
        "a cracked stiffness across the deck (4.2.1) or a torsionless analysis"
        in notice(first, "secondary-steel").text
    )
    assert (
        second.levels["normal_traffic"].capacity_factor > 1.3 * first.levels["normal_traffic"].capacity_factor
    )
    assert "Try a plastic analysis" in notice(second, "secondary-steel").text
    assert notice(first, "uplift") is None


def test_whole_strips_that_are_wider_than_the_window_and_separate_bearings_are_doubts():
    result = rated(slab((5,), 4.5, 3, divisions=4, bearings=[{"support": 1, "members": [1, 3]}]))
    assert notice(result, "coarse-mesh").text.endswith("at least 4 members.")
    assert notice(result, "coarse-mesh").may_overstate
    assert notice(result, "bearing-punching").may_overstate


@pytest.mark.parametrize("members", [3, 6])
def test_a_point_load_between_two_strips_is_seen_whole(members):
    data = slab((8,), 6, members, torsionless=True, transverse_stiffness="cracked")
    data["deck"]["permanent_loads"].append({"type": "superimposed", "load_kn": 250, "across_m": 2, "at_m": 4})
    built = model(data)
    centres = [each.window.centre for each in built.checks.lines]
    assert pytest.approx(2) in centres
    assert max(np.diff(sorted([-WINDOW / 2, *centres, 6 + WINDOW / 2]))) <= WINDOW + 1e-9


def test_bearings_that_are_listed_under_every_strip_are_not_a_wall():
    listed, whole = (
        model(slab(members=3, bearings=[{"support": 1} | each])).mesh for each in ({"members": [1, 2, 3]}, {})
    )
    assert (len(listed.means.walls), listed.split) == (1, 1)
    assert len(whole.means.walls) == 2


@pytest.mark.parametrize("deck", [{}, {"edge_cantilevers": {"near_m": 0.5, "far_m": 0.5}}])
def test_a_plain_slab_does_not_lift_off_its_walls(deck):
    assert model(slab((5,), 5, 10, **deck)).lifts(level_case("normal_traffic")) == ()


def test_a_wheel_on_a_wing_bends_the_slab_behind_it_no_more_than_the_wings_fixed_root():
    mesh = (built := model(slab((6,), 7, 4, edge_cantilevers={"near_m": 1.5, "far_m": 1.5}))).mesh
    root = strip_influence(1.5, ("fixed", "free"), "moment", 0, 0.3, 0.2, np.zeros((1, 1)), np.array([1.35]))[
        0, 0
    ]
    behind = under(built, mesh.means.across_the_deck(3, 1.5, MOMENT_AT_START), [(3, 0.15, 1)])
    assert 0.7 < behind / root < 1


def test_a_load_at_the_end_of_a_cantilever_is_checked_and_doubted():
    data = beams(members=3, edge_cantilevers={"near_m": 1.6, "far_m": 0.8}, width_m=5.6)
    data["deck"]["permanent_loads"].append(
        {"type": "superimposed", "load_kn": 300, "across_m": 0.2, "at_m": 0}
    )
    result = rated(data)
    assert (result.levels["3t"].member, result.levels["3t"].position_m) == ("Near cantilever", 0)
    assert notice(result, "cantilever-end-load").may_overstate
