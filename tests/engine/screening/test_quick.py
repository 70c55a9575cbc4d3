"""The quick search against the rating's own, which test_other_loadings.py holds to a brute-force assessment."""

import functools
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from bench._bridges import bridge_file
from engine.bridge import bridge_from_data, read_bridge
from engine.bridge.traffic import OwnVehicle
from engine.loading import default_loading
from engine.mechanics.limits import rounded_down
from engine.rating.assessment import build_deck
from engine.screening.full import screen_fully
from engine.screening.prepared import Prepared, prepare
from engine.screening.quick import screen_quickly
from engine.screening.verdict import Movement
from tests.engine.prestress.separate import random_beam
from tests.engine.reference import FYD, D, Deck, random_deck

LOADING = default_loading()
MOVEMENTS = (Movement(), *Movement().stricter())


def varied_deck(seed):
    """Stock bridges, and beams with cantilevers, footways, other lanes, corrosion and redistribution.

    From 100 up they are prestressed, and from 200 up their shear is by the truss.
    """
    if seed >= 100:
        data = random_beam(seed % 100)[0].data()
        data["deck"] |= {"shear_method": "variable_angle_truss"} if seed >= 200 else {}
        return data
    if seed % 3 == 0:
        return bridge_file(seed, seed=7)
    model, random = random_deck(seed)
    data, length = model.data(), sum(model.spans)
    deck = data["deck"]
    for bars in data["sections"]["beam"]["bars"]:
        bars["diameter_mm"] = 25
    if random.random() < 0.4:
        deck["cantilevers_m"] = {
            "left": round(random.uniform(0.5, 3), 1),
            "right": float(random.choice([0, 2])),
        }
        deck["regions"][0]["to_m"] = round(length + sum(deck["cantilevers_m"].values()), 6)
    if random.random() < 0.4:
        deck |= {"footway_width_m": 0.3, "other_lanes_share": 0.05}
    if len(model.spans) > 1 and random.random() < 0.3:
        deck |= {"bearing_breadth_mm": 400, "redistribute": bool(random.random() < 0.5)}
    if random.random() < 0.3:
        start, left = round(random.uniform(0, length - 1), 1), {"x_mm": 21, "y_mm": 21}
        data["deterioration"] = [
            {
                "type": "local_corrosion",
                "bars": "bottom",
                "from_m": start,
                "to_m": start + 0.8,
                "remaining": left,
            }
        ]
    return data


def varied_vehicle(random):
    count = int(random.choice([1, 2, 3, 5, 8, 12]))
    gaps = np.where(
        random.random(count - 1) < 0.7, random.uniform(0.9, 2, count - 1), random.uniform(2, 14, count - 1)
    )
    weights = random.uniform(20, random.choice([60, 200]), count)
    return OwnVehicle(name="v", axles_kn=tuple(weights.round()), spacings_m=tuple(gaps.round(2)))


@functools.cache
def prepared(seed):
    return Prepared.from_bytes(prepare(bridge_from_data(varied_deck(seed)), LOADING).to_bytes())


def pairs(seed, vehicles):
    """The quick factor and the rating's, for each vehicle and movement."""
    data, random = varied_deck(seed), np.random.default_rng(seed % 100)
    for _ in range(vehicles):
        vehicle = varied_vehicle(random)
        traffic = data.get("traffic", {}) | {"own_vehicles": [vehicle.model_dump(mode="json")]}
        deck = build_deck(bridge_from_data(data | {"traffic": traffic}), LOADING)
        full = {
            (case.speed, case.accompanied): rounded_down(deck.findings(case)[0].factor)
            for case in deck.cases
            if case.name == vehicle.name
        }
        for movement in MOVEMENTS:
            (quick,) = screen_quickly([prepared(seed)], LOADING, vehicle, movement)
            yield movement, quick.reserve.factor, min(full[case] for case in movement.cases)


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5, 6, 7, 8, 200, 201])
def test_it_is_never_above_the_rating_and_close_to_it(seed):
    for movement, quick, full in pairs(seed, 1):
        # Other traffic can leave little for the vehicle, and then rounding it up weighs more.
        assert (full * 0.99 - 0.002 if movement.alone else full * 0.98 - 0.01) <= quick <= full


AXLE = OwnVehicle(name="v", axles_kn=(200,))


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_deck_whose_cracked_shear_may_govern_is_left_to_a_full_rating():
    """The quick search has only a line that touches the curve of 8.22, which is safe but may be far too low."""
    bridge = read_bridge(
        (Path(__file__).parents[3] / "fixtures/bridges/post-tensioned-deck.yaml").read_bytes()
    )
    deck, movement = prepare(bridge, LOADING), Movement(True, True)
    quick, bound = screen_quickly([deck, replace(deck, curved=deck.curved & False)], LOADING, AXLE, movement)
    assert quick is None
    assert 1 < bound.reserve.factor <= screen_fully(bridge, LOADING, AXLE, movement).screened.reserve.factor


@pytest.mark.slow
def test_the_rating_keeps_the_lorry_that_only_just_fits_beside_the_vehicle(monkeypatch):
    """Shear and hogging reach their limits together, at the last position that leaves the lorry room."""

    def factor():
        rated = screen_fully(bridge_from_data(varied_deck(109)), LOADING, AXLE, Movement(low_speed=True))
        return rated.result.special_vehicles["v"].cases[2].capacity_factor

    found = factor()
    monkeypatch.setattr("engine.analysis.line_beam.special._STEPS", 400)
    monkeypatch.setattr("engine.analysis.line_beam.special._FINE_STEPS", 1200)
    assert found == pytest.approx(factor(), rel=0.005)


def test_a_deck_gives_the_same_alone_as_among_others():
    decks, vehicle = [prepared(seed) for seed in (0, 1, 3, 4, 5, 6)], varied_vehicle(np.random.default_rng(4))
    for deck, together in zip(decks, screen_quickly(decks, LOADING, vehicle, Movement()), strict=True):
        (alone,) = screen_quickly([deck], LOADING, vehicle, Movement())
        assert together.reserve.factor == pytest.approx(alone.reserve.factor, rel=0.005, abs=0.001)
        assert together.reserve.check == alone.reserve.check


def one_axle(kn, movement=MOVEMENTS[0], **keys):
    data = Deck([4], 900, 900, 100, 900, 0.05).data()
    data["deck"] |= {"special_share": 0.5, **keys}
    deck = prepare(bridge_from_data(data), LOADING)
    return screen_quickly([deck], LOADING, OwnVehicle(name="v", axles_kn=(kn,)), movement)[0]


#: Equation 5.2.2a with z = 0.95d, less wL²/8, over the factored PL/4 of 1 kN at low speed.
CARRIED_KN = (900 * FYD * 0.95 * D / 1e6 - 1.1 * (1.15 * 7.68 + 1.75 * 2) * 2) / (1.1 * 1.1 * 1.2 * 0.5)


def test_one_axle_on_one_span():
    found = one_axle(100)
    assert 0.993 < found.reserve.factor / (CARRIED_KN / 100 / (1.7 * 10**-0.15)) <= 1
    assert (found.verdict, found.reserve.check, found.conditions) == ("pass", "Sagging moment", ())
    assert found.reserve.place.startswith(("Span 1, 2.00 m", "Span 1, 1.9"))


def test_the_lightest_condition_that_passes_is_offered():
    slow = one_axle(CARRIED_KN / 1.05)
    assert (slow.verdict, [each for each, _ in slow.conditions]) == ("fail", [Movement(low_speed=True)])
    assert slow.conditions[0][1] == pytest.approx(1.05, rel=0.007)
    assert one_axle(CARRIED_KN / 1.05, Movement(low_speed=True)).verdict == "pass"
    assert [each for each, _ in one_axle(CARRIED_KN / 1.05, other_lanes_share=0.1).conditions] == [
        Movement(True, True)
    ]
    assert [each for each, _ in one_axle(CARRIED_KN / 1.2, other_lanes_share=0.15).conditions] == [
        Movement(alone=True)
    ]
    assert (one_axle(CARRIED_KN * 1.001).verdict, one_axle(CARRIED_KN * 1.001).conditions) == ("fail", ())
