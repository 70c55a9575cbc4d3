"""The generated grillage against statics, closed forms, the line beam and a peer program."""

import math

import numpy as np
import pytest

from engine.analysis.grillage.field import moment_field
from engine.bridge.shapes import Box, Tee
from engine.mechanics.beam import Beam, Influence
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.means import Window
from engine.mechanics.grillage.plate import strip_influence
from engine.mechanics.grillage.torsion import rectangle_torsion, torsion_constant
from engine.mechanics.limits import V
from engine.mechanics.profile import Profile
from tests.engine.decks import beams, fixture, model, slab, under

SPRINGS = [{"support": 1, "stiffness_kn_mm": 300}, {"support": 2, "members": [1, 3], "stiffness_kn_mm": 900}]


@pytest.mark.parametrize(
    "data",
    [
        beams(skew_deg=30),
        beams((9, 12), skew_deg=-20, bearings=SPRINGS, diaphragms=[{"at_m": 9, "section": "main"}]),
        slab((6, 7, 6), skew_deg=40, torsionless=True, edge_cantilevers={"near_m": 0.8}),
    ],
)
def test_reactions_balance_a_load_anywhere_in_force_and_in_both_moments(data):
    built = model(data)
    grid = built.mesh.grid
    along, across = (np.random.default_rng(1).uniform(0, size, 200) for size in (grid.length, grid.width))
    reactions = np.hstack(
        [
            built.analysis.surfaces([effects.reaction(grid, [index])]).ordinates(along, across)
            for index in range(len(grid.bearings))
        ]
    )
    places = np.array([(1, grid.along[each.node], grid.lines[each.line]) for each in grid.bearings])
    assert reactions @ places == pytest.approx(np.stack([along**0, along, across], axis=1), abs=1e-8)


def test_self_weight_is_the_volume_of_the_concrete():
    built = model(beams(skew_deg=30, diaphragms=[{"at_m": 0, "section": "main"}]))
    grid = built.mesh.grid
    total = sum(
        built.analysis.of([effects.reaction(grid, list(bearings))])[0][0]
        for bearings in (range(4), range(4, 8))
    )
    # The slab, four webs below it, and one more web along the skew between the outer beams.
    volume = 6.4 * 0.22 * 10 + 0.4 * 0.68 * (4 * 10 + 4.8 / math.cos(math.radians(30)))
    assert total == pytest.approx(1.1 * 1.15 * 24 * volume)


@pytest.mark.parametrize("section", [0.73, 5.0, 10.9, 13.4])
def test_a_narrow_grillage_has_the_influence_lines_of_a_line_beam_between_its_nodes_too(section):
    built = model(beams((11, 11.5, 11), members=2))
    along = np.linspace(0.01, 33.49, 300)
    expected = Influence(Beam([0, 11, 22.5, 33.5], 33.5), np.array([section])).ordinates(along[:, None])[
        ..., 0
    ]
    both = [effects.moment(built.mesh.grid, 0, section, 1), effects.shear(built.mesh.grid, 0, section, 1)]
    assert (
        pytest.approx(expected, abs=1e-9)
        == 2 * built.analysis.surfaces(both).ordinates(along, 0 * along + 1.6).T
    )


def test_pure_twist_gives_its_twisting_moment_and_the_same_shear_in_each_edge_zone():
    # On three corners with P at the fourth, M_xy = P / 2 throughout a plate. A grillage
    # builds it up over a strip or two from the edge.
    built = model(
        slab(
            (8,),
            6,
            15,
            divisions=20,
            bearings=[{"support": 1, "members": [1, 15]}, {"support": 2, "members": [1]}],
        )
    )
    load = [(8, 5.8, 100)]
    m_x, m_y, m_xy = (under(built, each, load) for each in moment_field(built.mesh, 4, Window(7, 3)))
    assert (m_x, m_y, m_xy) == pytest.approx((0, 0, 50), abs=1.5)
    for zone, sign in zip(built.checks.lines[-2:], (-1, 1), strict=True):
        station = min(built.checks.stations(zone), key=lambda each: abs(each.along - 4))
        assert under(built, zone.site(station).effects[V].times(sign), load) == pytest.approx(m_xy, rel=0.08)


def test_on_a_skew_mesh_the_moment_field_is_in_equilibrium():
    # Virtual work with w = s (L − s), where s = x − y tan(skew): the load's work equals that of the moments.
    built = model(slab((8,), 6, 6, divisions=8, skew_deg=35))
    mesh, slope, work = built.mesh, math.tan(math.radians(35)), 0
    for node in range(len(mesh.along)):
        for line in range(6):
            m_x, m_y, m_xy = (
                under(built, each, [(3, 2.5, 100)])
                for each in moment_field(mesh, mesh.along[node], mesh.means.windows[line][0])
            )
            work += (
                2 * (m_x + m_y * slope**2 + 2 * m_xy * slope) * mesh.breadth(line) * np.ptp(mesh.bays[node])
            )
    # The field is one of means, whose windows move inward at the edges.
    assert work == pytest.approx(100 * 3 * 5, rel=0.01)


WHEELS = [(6.25, 2.5, 100), (7.5, 4.3, 100), (3.75, 3.0, 60), (8.75, 7.2, 80)]
#: From ospgrillage 0.6.0, by `bench._ospgrillage.peer_forces`, for beams 1 to 7.
PEER = {
    "moment": [126.24, 178.41, 217.14, 199.86, 138.99, 105.24, 64.74],
    "torque": [-5.248, -7.908, -10.571, -9.090, -5.725, -2.284, -0.725],
    "shear": [22.805, 40.188, 45.391, 32.349, 21.463, 14.583, 9.888],
}


def skew_deck():
    data = fixture("beam-and-slab")
    data["deck"]["skew_deg"] = 25
    return model(data)


def test_a_skew_beam_and_slab_deck_agrees_with_what_ospgrillage_gave():
    built = skew_deck()
    for name, along, side in (("moment", 7.5, -1), ("torque", 7.5, -1), ("shear", 0, 1)):
        found = [
            under(built, getattr(effects, name)(built.mesh.grid, j, along, side), WHEELS) for j in range(7)
        ]
        assert found == pytest.approx(PEER[name], rel=0.002)


def test_ospgrillage_still_gives_those_figures():
    pytest.importorskip("ospgrillage")
    from bench._ospgrillage import peer_forces

    for name, found in peer_forces(skew_deck().mesh.grid, WHEELS).items():
        assert found == pytest.approx(PEER[name], rel=0.002)


@pytest.mark.parametrize(
    ("edges", "force", "at", "expected"),
    [
        (("pinned", "pinned"), "moment", 1.0, 0.4),
        (("fixed", "fixed"), "moment", 0, -0.8 * 1.2**2 / 4),
        (("fixed", "fixed"), "shear", 0.3, 1.2**2 * (2 + 1.6) / 8),
        (("fixed", "free"), "moment", 0, -0.8),
        (("fixed", "free"), "shear", 0.3, 1),
    ],
)
def test_a_line_of_wheels_bends_a_plate_strip_as_a_beam(edges, force, at, expected):
    # The beam formulae for a unit load 0.8 m into a 2 m span.
    along = np.linspace(-12, 12, 1201)[:, None]
    ordinates = strip_influence(2, edges, force, at, 0.1, 0.2, along, np.array([0.8]))
    assert ordinates.sum() * 0.02 == pytest.approx(expected, rel=0.01)


def test_a_load_on_the_very_tip_of_a_cantilever_counts():
    along = np.linspace(-12, 12, 1201)[:, None]
    ordinates = strip_influence(2, ("fixed", "free"), "moment", 0, 0.5, 0.2, along, np.array([2.0]))
    assert ordinates.sum() * 0.02 == pytest.approx(-2, rel=0.01)


def test_a_wheel_on_a_plate_strip_gives_the_classical_moments():
    def moment(span, edges, at, load, patch):
        return strip_influence(span, edges, "moment", at, patch, 0.2, np.zeros((1, 1)), np.array([load]))[
            0, 0
        ]

    # Beside a fixed edge the moment tends to −P / π (Pucher).
    assert moment(10, ("fixed", "free"), 0, 0.6, 0.1) == pytest.approx(-1 / math.pi, rel=0.03)
    # A small square of side u at midspan (Woinowsky-Krieger), whose equivalent circle has a radius of 0.57 u.
    expected = (1.2 * math.log(2 * 2 / (math.pi * 0.57 * 0.2)) + 1) / (4 * math.pi)
    assert moment(2, ("pinned", "pinned"), 1, 1, 0.2) == pytest.approx(expected, rel=0.02)


def test_torsion_constants():
    # Saint-Venant's coefficients: 0.141 for a square and 0.229 at 2 to 1. A box is by Bredt's formula.
    assert rectangle_torsion(100, 100) == pytest.approx(0.141e8, rel=0.005)
    shape = Tee(type="tee", flange_width_mm=1500, flange_depth_mm=200, web_width_mm=400, depth_mm=1000)
    found = torsion_constant(shape, Profile.of(shape.outline()), with_slab=True)
    assert found == pytest.approx(1500 * 200**3 / 6 + 0.229 * 800 * 400**3, rel=0.005)
    box = Box(
        type="box",
        width_mm=1100,
        depth_mm=1100,
        web_width_mm=100,
        top_flange_depth_mm=100,
        bottom_flange_depth_mm=100,
    )
    assert torsion_constant(box, Profile.of(box.outline(), box.voids()), with_slab=True) == pytest.approx(
        1e11
    )
