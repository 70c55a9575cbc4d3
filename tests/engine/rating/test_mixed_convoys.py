"""Convoys of mixed vehicles, against every vehicle tried at every 50 mm."""

import itertools

import numpy as np
import pytest

from engine.analysis.line_beam.supports import SupportTraffic
from engine.bridge import bridge_from_data
from engine.bridge.traffic import OwnVehicle, Traffic
from engine.checks.elements.details.wheels import level_groups
from engine.loading import LEVELS, default_loading, loading_data, loading_from_data, loading_hash
from engine.loading.accompanying import Accompanying
from engine.loading.deck.placing import Placing
from engine.loading.deck.sweep import Lines
from engine.loading.traffic import CONVOY, LineTraffic
from engine.loading.trains import trains
from engine.mechanics.beam import Beam, Influence, ReactionInfluence
from engine.rating import rate
from engine.screening.full import screen_fully
from engine.screening.prepared import prepare
from engine.screening.quick import screen_quickly
from engine.screening.verdict import Movement
from tests.engine.bridges import case, rated
from tests.engine.decks import beams, model, rows_of

STEP = 0.05
#: Of two equal spans, in m. Mixing the vehicles adds most to the hogging about here.
SPAN = 12


def stating(value):
    data = loading_data(default_loading())
    data["model_1"]["mixed_convoys"] = {"value": value, "status": "corrected", "source": "The owner"}
    return loading_from_data(data)


MIXED = stating(True)


def brute_force(ordinate, length, level="normal_traffic", before=np.inf):
    """The greatest effect of any convoy heading one way, with no axle beyond `before`."""
    starts, found = np.arange(-25, length + 25, STEP) + 0.013, 0
    for heading in ("left", "right"):
        options = []
        for train in trains(MIXED):
            if train.heading == heading and train.level in LEVELS[LEVELS.index(level) :]:
                axles = (starts + train.overhang)[:, None] + train.layout.offsets
                effects = ordinate(axles) @ train.loads * (axles[:, -1] <= before)
                options.append((effects, int(np.ceil(train.layout.pitch / STEP - 1e-9))))
        effects, pitches = (np.array(each) for each in zip(*options, strict=True))
        best = np.zeros(len(starts) + pitches.max())
        for i in reversed(range(len(starts))):
            best[i] = max(best[i + 1], (effects[:, i] + best[i + pitches]).max())
        found = max(found, best[0])
    return found


def line(influence, effect=0, sign=1):
    return lambda at: sign * influence.ordinates(at[..., None])[effect, ..., 0]


def traffic_on(beam, loading=MIXED):
    return LineTraffic(beam, loading, Traffic(flow="high", surface="good"), 1)


def two_spans(span):
    data = case("faults/flange-bars-enclosed")
    data["deck"] |= {"spans_m": [span, span], "regions": [{"from_m": 0, "to_m": 2 * span, "section": "beam"}]}
    data["sections"]["beam"]["bars"][0]["spacing_mm"] = 400
    del data["deck"]["detailing"]
    return data


def just_above(expected, by=0.01):
    """The brute force's own steps leave it a little low, and the search must not be lower."""
    return pytest.approx(expected * (1 + by / 2), abs=expected * (by / 2 + 5e-4))


def assert_feasible(vehicles):
    """Bodies are at least the default set's 1 m apart, less the search's allowance."""
    bodies = sorted(
        (min(a.at_m for a in each.axles) - each.overhang_m, max(a.at_m for a in each.axles) + each.overhang_m)
        for each in vehicles
    )
    assert all(b[0] - a[1] > 1 - SPAN / 300 for a, b in itertools.pairwise(bodies))


def test_a_set_that_does_not_ask_keeps_its_hash_and_meaning():
    """The hash is that of the built-in set in format 1's first release."""
    first = default_loading().model_copy(update={"version": "1", "buried": None})
    assert loading_hash(first) == "9e22deebbbe250566dc141867b9bb8b03c780d5019d268dd3fc8780211d671a7"
    plain, declined = (rated(two_spans(14), each) for each in (default_loading(), stating(False)))
    assert plain.levels == declined.levels
    assert "Mixed vehicles are not tried" in next(e.text for e in plain.readings if e.key == "convoys")


@pytest.mark.parametrize(
    ("beam", "x", "level"),
    [
        (Beam([0, 12, 24], 24), 12 - 1e-6, "normal_traffic"),
        (Beam([0, 20, 40], 40), 20 - 1e-6, "normal_traffic"),
        (Beam([0, 20, 40], 40), 31.3, "26t"),
        (Beam([0, 11, 29, 43], 46), 29.5, "normal_traffic"),
        (Beam([0, 34], 34), 9.1, "18t"),
    ],
)
def test_peaks_on_a_line_beam(beam, x, level):
    traffic, influence = traffic_on(beam), Influence(beam, np.array([x]))
    wanted = np.array([[each.level in LEVELS[LEVELS.index(level) :]] for each in traffic.trains])
    peaks = traffic.peaks(np.array([x]), wanted)[wanted[:, 0], CONVOY, ..., 0].max(axis=0) / traffic.scale
    expected = np.array(
        [[brute_force(line(influence, e, sign), beam.length, level) for e in (0, 1)] for sign in (1, -1)]
    )
    assert (peaks >= expected - 5e-4 * expected.max(axis=0)).all()
    assert (peaks <= expected + 0.012 * expected.max(axis=0)).all()


@pytest.mark.slow
def test_a_rating_shows_the_mixed_convoy_that_governs():
    alike, mixed = (rated(two_spans(SPAN), each) for each in (None, MIXED))
    level, beam = mixed.levels["normal_traffic"], Beam([0, SPAN, 2 * SPAN], 2 * SPAN)
    expected = brute_force(line(Influence(beam, np.array([SPAN - 1e-6])), 0, -1), beam.length)
    assert level.check == "Hogging moment"
    assert level.traffic_effect == just_above(1.5 * 1.1 * 0.65 * expected)
    assert level.traffic_effect > 1.06 * alike.levels["normal_traffic"].traffic_effect
    assert len({each.name for each in level.traffic.vehicles}) > 1
    assert_feasible(level.traffic.vehicles)
    assert "any mix" in next(each.text for each in mixed.readings if each.key == "convoys")
    assert all(mixed.levels[key].capacity_factor <= alike.levels[key].capacity_factor for key in LEVELS)


def test_reactions_and_the_traffic_beside_a_special_vehicle():
    analysis = model(two_spans(20), MIXED).line
    traffic, reaction = analysis.traffic, line(ReactionInfluence(analysis.traffic.beam, np.array([1])))
    expected = brute_force(reaction, 40)
    assert traffic.reactions()[:, 0, 1].max() / traffic.scale == just_above(expected)
    # The deck is symmetrical, so traffic before 33 m gives the same as traffic after 7 m.
    sides = SupportTraffic(analysis)._lane(1, np.array([33.0]), np.array([7.0]))[:, 0, 0] / (1.3 * 1.1)
    assert sides.tolist() == [just_above(brute_force(reaction, 40, before=33), 0.02)] * 2


def test_traffic_that_accompanies_a_special_vehicle():
    beam, x = Beam([0, SPAN, 2 * SPAN], 2 * SPAN), SPAN - 1e-6
    beside, hogging = Accompanying(traffic_on(beam)), line(Influence(beam, np.array([x])), 0, -1)
    whole, ends = beside.tables(np.array([x]))
    assert whole[1, 0, 0] == just_above(brute_force(hogging, beam.length))
    steps = ends.shape[3] - 2
    expected = brute_force(hogging, beam.length, before=(steps + 1) * beside.step)
    assert ends[:, 1, 0, steps, 0].tolist() == [just_above(expected, 0.02)] * 2
    for within, table in ((None, whole[1, 0, 0]), ((1, steps), ends[1, 1, 0, steps, 0])):
        usual, placed = beside.placed(x, 0, -1, within)
        pairs = zip(placed.trains or [usual] * len(placed.positions), placed.positions, strict=True)
        shown = sum(hogging(at + np.array(each.layout.offsets)) @ each.loads for each, at in pairs)
        assert shown == pytest.approx(table, rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("skew", [0, 20])
def test_a_lane_of_a_grillage(skew):
    data = beams((SPAN, SPAN), 5, 1.6, skew_deg=skew)
    built = model(data, MIXED)
    check = min(
        (e for e in rows_of(built) if e.hogging.x >= 0),
        key=lambda each: (round(abs(each.site.place.along - SPAN), 3), abs(each.site.place.across - 4)),
    )
    surface, road, across = built.analysis.surfaces([check.action]), built.analysis.road, 4.0

    def ordinate(at):
        wheels = [(o, across + o) for o in road.wheels.offsets]
        flat = at.ravel()
        each = [surface.ordinates(flat - road.grid.slope * o, 0 * flat + y) for o, y in wheels]
        return np.mean(each, axis=0).reshape(at.shape)

    expected, placing = (
        brute_force(ordinate, 2 * SPAN),
        Placing(built.analysis.envelope, surface, thorough=False),
    )
    lines = Lines(surface, road.wheels, road.wheels.weights(surface.knots, np.array([across])))
    peaks, own = built.analysis.envelope.by_train(lines, limits=road.limits("coarse"))
    coarse = peaks[CONVOY, :, 0]
    effect, vehicles = placing._lane(LEVELS[0], CONVOY, across, coarse)
    assert effect == just_above(expected)
    assert sum(ordinate(e.along + np.array(e.train.layout.offsets)) @ e.train.loads for e in vehicles) == (
        pytest.approx(effect, rel=1e-4)
    )
    assert coarse[road.included(LEVELS[0])].max() == pytest.approx(expected, rel=0.03)
    # What rules a row out is a sweep that stops at the corners, with the most that it can miss between stops.
    rise = surface.rise(*road.stops(surface.basis, "cornered"))
    bound = 0
    for each, care in ((surface, "cornered"), (rise, "coarse")):
        lines = Lines(each, road.wheels, road.wheels.weights(each.knots, np.array([across])))
        bound += built.analysis.envelope.by_train(lines, care)[0][CONVOY, road.included(LEVELS[0]), 0].max()
    assert bound == just_above(expected, 0.1)
    assert own.within[0, -1, 0] == pytest.approx(expected, rel=0.03)
    beside = placing._own_lane(across, 1.8 * SPAN, 3 * SPAN)
    shown = sum(ordinate(e.along + np.array(e.train.layout.offsets)) @ e.train.loads for e in beside)
    assert shown >= 0.998 * brute_force(ordinate, 2 * SPAN, before=1.8 * SPAN)


def test_wheels_of_different_vehicles_punch_together():
    def titles(loading):
        return {each.title for each in level_groups(loading, "normal_traffic", 1.8)}

    assert [any("of vehicles " in title for title in titles(e)) for e in (default_loading(), MIXED)] == [
        False,
        True,
    ]


@pytest.mark.slow
def test_a_whole_grillage_and_its_special_vehicle():
    data = beams((SPAN, SPAN), 4, 1.6) | {"traffic": {"special_vehicles": ["SV80"]}}
    data["sections"]["main"]["bars"][0]["count"] = 3
    alike, mixed = (rate(bridge_from_data(data), each, detail=False) for each in (None, MIXED))
    level = mixed.levels["normal_traffic"]
    assert level.capacity_factor < 0.98 * alike.levels["normal_traffic"].capacity_factor
    for across in {each.across_m for each in level.traffic.vehicles}:
        assert_feasible([each for each in level.traffic.vehicles if each.across_m == across])
    assert "any mix" in next(each.text for each in mixed.readings if each.key == "convoys")


@pytest.mark.slow
def test_screening_has_them_beside_the_vehicle():
    data = two_spans(SPAN)
    data["deck"] |= {"lane_share": 0.25, "other_lanes_share": 0.2}
    vehicle = {"name": "v", "axles_kn": [100, 100], "spacings_m": [1.5]}
    quick, full = [], []
    for loading in (default_loading(), MIXED):
        prepared = prepare(bridge_from_data(data), loading)
        (found,) = screen_quickly([prepared], loading, OwnVehicle(**vehicle), Movement())
        quick.append(found.reserve.factor)
        full.append(
            screen_fully(
                bridge_from_data(data), loading, OwnVehicle(**vehicle), Movement()
            ).screened.reserve.factor
        )
    assert full[1] < full[0]
    assert 0.97 * full[1] <= quick[1] <= full[1]
