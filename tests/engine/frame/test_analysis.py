"""A frame's effects against closed forms and a separate solution, and what it refuses."""

import math

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.rating.assessment import build_deck
from tests.engine.bridges import case, fixture
from tests.engine.frame.separate import Ring


def box(**keys):
    data = case("box-culvert")
    data["deck"] = {key: value for key, value in (data["deck"] | keys).items() if value is not None}
    return data


def portal(feet="fixed", **keys):
    return box(form="portal", base=None, ground=None, feet={"type": feet, "anchorage_force_kn": 300}, **keys)


def deck_of(data, loading=None):
    return build_deck(bridge_from_data(data), loading or default_loading())


def services(data, x, y):
    return deck_of(data).analysed(x, y, None).loads["services"]


def test_a_box_under_a_uniform_load():
    """Its corners take wL² / 12 / (1 + k)."""
    corner = 2 * 4.3**2 / 12 / (1 + (350 / 300) ** 3 * 2.85 / 4.3)
    for place in ((0, 2.85), (4.3, 0), (0, 1.4), (4.3, 2)):
        assert services(box(), *place).moment_knm == pytest.approx(-corner, rel=1e-4)
    for level in (0, 2.85):
        assert services(box(), 2.15, level).moment_knm == pytest.approx(2 * 4.3**2 / 8 - corner, rel=1e-4)
    roof, wall = services(box(), 1, 2.85), services(box(), 4.3, 1)
    assert (roof.shear_kn, roof.reaction_kn, wall.axial_kn) == pytest.approx((2.3, 8.6, 4.3), rel=1e-4)


def test_a_box_agrees_with_a_second_solver():
    """Recorded from anaStruct by `_their_moment` in bench/frames.py. Its members also shorten."""
    assert services(box(), 2.15, 2.85).moment_knm == pytest.approx(3.12107, rel=1e-3)


def test_a_pinned_portal_under_a_uniform_load():
    """Its knees take wL² / 4 / (2k + 3)."""
    knee = 2 * 4.3**2 / 4 / (2 * (350 / 300) ** 3 * 2.85 / 4.3 + 3)
    assert services(portal("pinned"), 0, 2.85).moment_knm == pytest.approx(-knee, rel=3e-3)
    assert services(portal("pinned"), 2, 2.85).axial_kn == pytest.approx(knee / 2.85, rel=3e-3)


def test_a_three_pinned_parabolic_arch_has_no_moment_under_a_uniform_load():
    data = fixture("arch")
    loads = [{"type": "self_weight"}, {"type": "superimposed", "name": "services", "load_kn_m": 10}]
    data["deck"] |= {
        "feet": {"type": "pinned", "anchorage_force_kn": 300},
        "hinges_m": [7],
        "permanent_loads": loads,
    }
    assert services(data, 3.5, 2.1).moment_knm == pytest.approx(0, abs=0.05)
    assert services(data, 7, 2.8).axial_kn == pytest.approx(10 * 14**2 / 8 / 2.8, rel=1e-3)


@pytest.mark.parametrize("closed", [True, False])
def test_a_load_on_part_of_the_roof_and_a_surcharge_on_one_wall(closed):
    part = {"type": "superimposed", "name": "services", "load_kn_m": 50, "from_m": 0.6, "to_m": 1.7}
    data = (box if closed else portal)(permanent_loads=[{"type": "self_weight"}, part])
    ring = Ring(4.3, 2.85, 350, 300, 350 * closed)
    expected = ring.moments(ring.on_the_roof(0.6, 1.7, 50))
    for place in ((1.2, 2.85), (0, 2.5), (4.3, 0.3), (3.9, 2.85)):
        assert services(data, *place).moment_knm == pytest.approx(ring.at(expected, *place), abs=0.2)
    # The engine also loads the halves of the roof's and the base's thickness, at the corners.
    forces = ring.on_the_left_wall(np.ones_like)
    forces[2000, 0] += 0.175
    analysis, expected = deck_of(data).analysis, ring.moments(forces)
    found = analysis.effects(analysis.standing.surcharge(0))[0, :, 2]
    for station, moment in zip(analysis.stations, found, strict=True):
        place = analysis.mesh.geometry.points(
            analysis.mesh.geometry.members[station.member], np.array(station.x)
        )
        assert moment == pytest.approx(ring.at(expected, *place), abs=0.02)


def test_soft_springs_give_a_straight_pressure_and_stiff_ones_relieve_the_base():
    def base(modulus):
        return services(box(ground={"type": "springs", "modulus_kn_m3": modulus}), 2.15, 0).moment_knm

    assert base(1_000) == pytest.approx(3.121, rel=0.01)
    assert base(1_000_000) < 0.6 * 3.121


def test_the_effective_height_of_a_portal_that_sways():
    """With pinned feet, u tan u = 6 (I_roof / L) / (I_wall / H), and l_e = π H / u, if the walls weigh nothing."""
    u = np.linspace(0.5, 1.57, 10_000)
    u = u[np.abs(u * np.tan(u) - 6 * (350 / 300) ** 3 * 2.85 / 4.3).argmin()]
    steps = deck_of(portal("pinned")).analysis.sheet.steps
    assert [e.value for e in steps if e.symbol == "l_e"][1] == pytest.approx(math.pi * 2850 / u, rel=0.03)


def test_a_pinned_portal_settles_freely():
    settlement = {"type": "settlement", "support": 1, "down_mm": 20, "gamma_fl": 1.2}
    still, moved = (
        deck_of(portal("pinned", movements=each)).findings(level_case("18t"))[0].factor
        for each in ([], [settlement])
    )
    assert moved == pytest.approx(still, rel=1e-4)


def test_walls_that_are_wider_than_the_roof_and_a_bend_that_cannot_fit_are_refused():
    data = box()
    data["sections"]["wall"]["shape"]["width_mm"] = 3000
    with pytest.raises(InputError, match=r"deck.walls.*3000 mm wide"):
        deck_of(data)
    with pytest.raises(InputError, match=r"internal_radius_mm.*does not fit"):
        deck_of(box(corners={"bars": ["outer"], "internal_radius_mm": 1000, "extension_mm": 500}))


def test_a_rise_in_temperature_thrusts_on_pinned_feet():
    """H = α T L E / (2 h³ / 3 I_wall + h² L / I_roof)."""
    warm = {"type": "temperature", "rise_c": 20, "expansion_microstrain": 12, "gamma_fl": 1}
    deck = deck_of(portal("pinned", movements=[warm]))
    modulus, analysis = deck.members[0].builder(1).concrete.modulus * 1e3, deck.analysis
    thrust = 12e-6 * 20 * 4.3 * modulus / (2 * 2.85**3 / 3 / (0.3**3 / 12) + 2.85**2 * 4.3 / (0.35**3 / 12))
    found = analysis.effects(analysis.standing.moved(deck.given.movements[0]))[0, 5]
    assert found[[0, 2]] == pytest.approx([thrust, -thrust * 2.85], rel=5e-3)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (box(base=None), "form: box needs base"),
        (box(feet={"type": "fixed"}), "form: box takes no feet"),
        (box(walls={"section": "wal"}), "deck.walls.section.*there is no section named wal"),
        (box(hinges_m=[1, 2, 3]), "span 1 of the roof has 3 hinges"),
        (portal("pinned", hinges_m=[1, 3]), "span 1 of the roof has 2 hinges"),
        (box(roof={"regions": [{"from_m": 0, "to_m": 3, "section": "slab"}]}), "the regions stop at 3 m"),
        (box(roof={"section": "slab", "haunch": {"section": "wall"}}), "the two sections differ in the bars"),
        (box(spans_m=[16]), "scope ends at a span of 15 m"),
        (box(cover={"fill_mm": 9000}), "drag_factor.*holds only to 8 m"),
        (box(cover={"fill_mm": 12000}), "beyond the loading set's scope of 11 m"),
        (box(headwalls_m=[1, 9]), "enclose the road"),
        (
            box(corners={"bars": ["outr"], "internal_radius_mm": 50, "extension_mm": 500}),
            "no layer of bars named outr",
        ),
        (portal("pinned", height_m=12), "left wall: its effective height is .* 4.19"),
        (box(form="portal", base=None, ground=None, feet={"type": "pinned"}), "deck.feet.anchorage_force_kn"),
    ],
)
def test_what_is_refused_is_named(data, words):
    with pytest.raises(InputError, match=words):
        deck_of(data)


def test_a_set_with_no_figures_for_soil_says_so():
    with pytest.raises(InputError, match="has no figures for fill and soil"):
        deck_of(box(), default_loading().model_copy(update={"buried": None}))
