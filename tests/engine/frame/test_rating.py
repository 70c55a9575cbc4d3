"""Traffic on a frame, and its rating."""

import copy
import random

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.bridge.traffic import OwnVehicle
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.members import stations
from engine.rating import rate
from engine.rating.frame.traffic import on_lines
from engine.screening.full import screen_fully
from engine.screening.verdict import Movement
from engine.studies.inputs import StudyInputs
from engine.studies.study import study
from tests.engine.bridges import fixture, rated, steps
from tests.engine.frame.separate import Ring
from tests.engine.frame.test_analysis import box, deck_of, portal
from tests.engine.rating.test_other_loadings import check_working

WIDE = [-5, 12.3]


@pytest.mark.parametrize(
    ("keys", "single", "convoy"),
    [
        # A wheel spreads over 1.2 m. In convoy, two lorries' wheels are 0.7 m apart, and share 1.9 m.
        ({"headwalls_m": WIDE}, 0.5 / 1.2, 1 / 1.9),
        # Against a headwall or a joint it has 0.15 m on one side, and 0.6 m on the other.
        ({}, 0.5 / 0.75, 0.5 / 0.75),
        ({"headwalls_m": WIDE, "joints_m": [3.65]}, 0.5 / 0.75, 1 / 1.45),
        # Under 3 m, the four wheels of two lorries share one area.
        ({"headwalls_m": WIDE, "cover": {"fill_mm": 3000}}, 2 / 8.1, 2 / 7.6),
        ({"cover": {"fill_mm": 600}}, 1 / 3, 1 / 2.5),
        # As a deck, a unit 1 m long carries one wheel, or in convoy two, and shares them with no other.
        ({"cover": {"fill_mm": 500}, "joints_m": [2, 3]}, 0.5, 1),
        ({"lane_share": 0.3}, 0.3, 0.3),
    ],
)
def test_the_share_of_an_axle(keys, single, convoy):
    strip = deck_of(box(**keys)).strip
    assert [strip.across.share(each, strip.cover.depth) for each in ("single", "convoy")] == pytest.approx(
        [single, convoy]
    )


def test_axles_whose_lengths_overlap_share_them():
    """Under 1.5 m each spreads over 1.8 m. Vehicle J's are at 0, 3.42 and 4.72 m."""
    strip = deck_of(box(cover={"fill_mm": 1500})).strip
    train = next(e for run in strip.runs for e in run.trains if (e.name, e.heading) == ("J", "left"))
    spread = strip.spread(train, np.zeros(1), "single")
    assert np.ravel([spread.start, spread.end]) == pytest.approx([-0.9, 2.52, 2.52, 0.9, 5.62, 5.62])


def test_the_roof_of_a_box_against_a_separate_calculation():
    """Vehicle M's heavy axle at mid-span, with the least earth pressure. Its other axle is 3 m away."""
    deck = deck_of(box(headwalls_m=WIDE, braced=True))
    found = next(e for e in deck.findings(level_case("18t"), by_member=True) if e.place.member == "Roof")
    ring, at = Ring(4.3, 2.85, 350, 300, 350), (2.15, 2.85)
    fixed, traffic = found.actions()
    wheel = ring.moments(ring.on_the_roof(1.55, 2.75, 113 * 1.8 * 0.5 / 1.2 / 1.2))
    assert (found.words.title, found.place.along) == ("Sagging moment with axial force", pytest.approx(2.15))
    assert traffic[2] == pytest.approx(1.5 * 1.1 * ring.at(wheel, *at), rel=3e-3)
    weights = np.zeros_like(ring.points)
    weights[:, 1] = -24 * ring.sizes * np.where(ring.side % 2, 0.35, 0.3)
    cover = 1.15 * (1.75 * 0.1 * 2.3 * 9.80665 + 1.2 * 16)
    down = 1.15 * weights + ring.on_the_roof(0, 4.3, 1.2 * 2 + cover)
    down[[2000, 3999], 1] -= 0.15 * cover
    # The two sides' earth pressures have the same effect at mid-span.
    earth = ring.on_the_left_wall(lambda y: 2 * 0.2 * (18.256 + 20 * (3.025 - y)))
    assert fixed[2] == pytest.approx(1.1 * ring.at(ring.moments(down + earth), *at), rel=5e-3)
    # 2,094 mm² at 356.5 MPa, 300 mm deep, in a block of 0.6 × 30 / 1.5.
    force = 2094.4 * 410 / 1.15
    assert found.resistance == pytest.approx(force * (300 - force / 12 / 2000) / 1e6, rel=0.03)
    assert found.factor == pytest.approx((found.resistance - found.permanent) / found.traffic, rel=2e-3)


def test_the_culvert_rates_unchanged_and_its_working_adds_up():
    result = rated(box())
    check_working(result)
    assert {each.member for each in result.levels["18t"].members} == {
        "Roof",
        "Left wall",
        "Right wall",
        "Base",
    }
    assert "unequal earth pressure" in result.levels["normal_traffic"].traffic.description
    assert [each.key for each in result.doubts] == ["frame-corners"]
    assert {"frame-ground", "frame-other-loads"} <= {each.key for each in result.not_assessed}
    assert result.levels["18t"].figures and "frame-headwalls" in {each.key for each in result.warnings}


def test_compression_adds_to_the_shear_resistance_by_equation_7_10_1():
    data = portal(headwalls_m=WIDE, height_m=5, braced=True)
    found = deck_of(data).findings(level_case("18t"), by_member=True)
    wall = next(e for e in found if (e.place.member, e.words.effect) == ("Left wall", "shear"))
    axial, shear = np.array([1, wall.factor]) @ wall.actions()[:, :2]
    assert abs(shear) == pytest.approx(wall.resistance * (1 + 0.15 * axial / 300), rel=1e-3)


def test_bars_with_a_short_tail_weaken_a_corner():
    def factor(extension):
        corners = {"bars": ["outer", "wall-outer"], "internal_radius_mm": 100, "extension_mm": extension}
        return rate(bridge_from_data(box(corners=corners)), detail=False).levels["7.5t"].capacity_factor

    undescribed = rate(bridge_from_data(box()), detail=False).levels["7.5t"].capacity_factor
    assert factor(900) == pytest.approx(undescribed, rel=2e-3)
    assert factor(200) < 0.7 * undescribed


def test_corrosion_within_a_joint_is_checked_at_its_face():
    def factor(end):
        corroded = {"type": "local_corrosion", "members": [1], "bars": "outer", "section_loss_pct": 70}
        return factors(box() | {"deterioration": [corroded | {"from_m": 0, "to_m": end}]})

    assert factor(0.1) == pytest.approx(factor(0.17), abs=2e-3)
    assert (factor(0.1) < 0.8 * factors(box())).all()


def test_fillets_take_nothing_from_the_shear_resistance():
    def shear(data):
        found = deck_of(data).findings(level_case("18t"), by_member=True)
        return next(e.factor for e in found if (e.place.member, e.words.effect) == ("Roof", "shear"))

    data = box(roof={"section": "slab", "haunch": {"section": "fillet", "length_m": 0.35}})
    slab = data["sections"]["slab"]
    bars = [e | {"depth_mm": e["depth_mm"] + 350 * (e["depth_mm"] > 175)} for e in slab["bars"]]
    data["sections"]["fillet"] = slab | {"shape": slab["shape"] | {"depth_mm": 700}, "bars": bars}
    assert shear(data) > 0.95 * shear(box())


def test_a_special_vehicle_needs_its_surcharge_but_hb_has_one():
    data = box() | {"traffic": {"special_vehicles": ["SV80"], "hb_units": 30}}
    result = rate(bridge_from_data(data), detail=False)
    assert result.special_vehicles["SV80"].verdict == "not_assessed"
    assert result.special_vehicles["HB"].verdict != "not_assessed"
    load = OwnVehicle(name="Load", axles_kn=(60, 60), spacings_m=(3,))
    screened = screen_fully(bridge_from_data(box()), default_loading(), load, Movement()).screened
    assert screened.verdict == "refer" and "special_surcharge_kn_m2" in screened.referrals[0]


def test_the_traffic_that_accompanies_a_special_vehicle_does_no_more_than_normal_traffic():
    data = fixture("arch") | {"deterioration": []}
    data["traffic"] = data["traffic"] | {"special_vehicles": ["SV80"]}
    data["deck"] |= {"cover": {"fill_mm": 800}, "special_surcharge_kn_m2": 10, "headwalls_m": WIDE}
    deck = deck_of(data)
    case = next(e for e in deck.cases if e.accompanied and e.speed == "low")
    traffic, lines = deck._traffic, deck._narrowing.lines(0)
    most = traffic.accompanying * max(e.totals(lines[:, :1]).max() for e in traffic.normal)
    for beside in traffic.across(case):
        own = traffic.own_lane(lines, traffic.clear(case), beside)(traffic.runs(case)[0])[:, 0].max()
        assert own + on_lines(traffic.alongside(lines, beside), lines)[0] == pytest.approx(most, rel=1e-3)


@pytest.mark.slow
def test_the_demonstration_frames_have_a_sensitivity_a_study_and_sound_working():
    for name in ("portal", "arch"):
        check_working(rated(fixture(name)))
    data = fixture("box-culvert")
    result = rated(data)
    check_working(result)
    assert steps(result, "normal_traffic")
    data["deterioration"][0]["section_loss_pct"] = 40
    fresh = rate(bridge_from_data(data), detail=False).levels["18t"].capacity_factor
    (sensitivity,) = result.sensitivity
    assert sensitivity.capacity_factors["18t"][sensitivity.losses_pct.index(40)] == pytest.approx(
        fresh, abs=2e-3
    )
    alternatives = study(bridge_from_data(data), StudyInputs(), default_loading()).alternatives
    assert {"surface", "repair:#1"} <= {each.key for each in alternatives}


def random_frame(seed):
    pick = random.Random(seed)
    spans = [round(pick.uniform(2.5, 5), 2) for _ in range(pick.choice([1, 1, 2]))]
    cover = {"surfacing_mm": 100, "fill_mm": pick.choice([0, 400, 900, 2500])}
    keys = {
        "spans_m": spans,
        "height_m": round(pick.uniform(1.8, 3.2), 2),
        "cover": cover,
        "headwalls_m": WIDE,
    }
    data = pick.choice([box, portal])(**keys, braced=pick.random() < 0.5)
    if len(spans) > 1:
        # An inner wall's two faces change places in the mirror.
        wall = data["sections"]["wall"]
        first, depth = wall["bars"][0], wall["shape"]["depth_mm"]
        wall["bars"][1] = first | {"name": wall["bars"][1]["name"], "depth_mm": depth - first["depth_mm"]}
    start, loss = round(pick.uniform(0.3, 1.5), 2), pick.randint(10, 40)
    corroded = {"type": "local_corrosion", "bars": "inner", "members": [1], "section_loss_pct": loss}
    return data | {"deterioration": [corroded | {"from_m": start, "to_m": start + 0.7}]}


def factors(data):
    deck = deck_of(data)
    return np.array([deck.findings(level_case(each))[0].factor for each in ("normal_traffic", "7.5t")]).clip(
        max=5
    )


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(each, marks=pytest.mark.slow) for each in range(2, 12))]
)
def test_a_mirror_image_and_closer_sections_rate_alike_and_more_load_does_not_help(seed, monkeypatch):
    data = random_frame(seed)
    before, other, length = factors(data), copy.deepcopy(data), sum(data["deck"]["spans_m"])
    other["deck"]["spans_m"].reverse()
    (record,) = other["deterioration"]
    record["from_m"], record["to_m"] = round(length - record["to_m"], 2), round(length - record["from_m"], 2)
    assert factors(other) == pytest.approx(before, rel=3e-3, abs=2e-3)
    other["deck"]["condition_factor"] = 0.9
    assert (factors(other) <= before).all()
    monkeypatch.setattr(stations, "_STEPS_IN_A_SPAN", 40)
    assert factors(data) == pytest.approx(before, rel=5e-3, abs=2e-3)
