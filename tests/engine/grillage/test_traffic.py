"""The search for the worst traffic."""

import itertools

import numpy as np
import pytest

from engine.loading import LEVELS
from engine.loading.deck.lanes import LaneChoice
from engine.rating.grillage.findings import ALLOWANCE, Finder
from engine.rating.grillage.search import Search
from tests.engine.brute_force import BruteForce
from tests.engine.decks import FEW_VEHICLES, beams, model, slab


def random_deck(draw):
    spans = draw.uniform(4, 13, draw.integers(1, 3)).round(1).tolist()
    skew = float(draw.choice([0, draw.uniform(-40, 40)]))
    if draw.random() < 0.6:
        data = beams(spans, int(draw.integers(5, 7)), round(draw.uniform(1.4, 1.9), 1), skew_deg=skew)
    else:
        data = slab(spans, round(draw.uniform(7.5, 10), 1), 6, skew_deg=skew)
    kerb = round(draw.uniform(0.3, 1.8), 1)
    data["deck"] |= {
        "carriageways": [{"from_m": kerb, "to_m": round(data["deck"]["width_m"] - 0.2, 1)}],
        "footways": [{"from_m": 0, "to_m": kerb, "protected": bool(draw.integers(2))}],
        "torsionless": bool(draw.integers(2)),
    }
    return data | {"traffic": {"special_vehicles": ["SV80"]}}


def brute_force(built, check):
    surface = built.analysis.surfaces([check.action])
    return BruteForce(built.deck, lambda s, y: surface.ordinates(s.ravel(), y.ravel()).reshape(s.shape))


def placed(built, check, case):
    search = Search(built.analysis, [case], by_member=False)
    search.add([check])
    return Finder(search).finding(case, 0)


@pytest.mark.parametrize("seed", range(8))
def test_the_search_is_never_below_brute_force_on_small_random_decks(seed):
    draw = np.random.default_rng(seed)
    built = model(random_deck(draw))
    checks = [each for each in built.checks() if not each.tie]
    check, level = checks[draw.integers(len(checks))], int(draw.choice([0, 1, 2, 3, 4]))
    check.resistance += 3_000
    brute = brute_force(built, check)
    expected, found = 1.5 * 1.1 * brute.model_1(LEVELS[level]), placed(built, check, level)
    assert expected - 0.01 <= found.effects[1] <= 1.4 * expected + 1
    accompanied = seed % 2 == 0
    special = placed(built, check, 9 if accompanied else 10)
    assert special.multiple <= brute.sv80(check.resistance - special.effects[0], accompanied=accompanied)


@pytest.mark.parametrize("seed", range(3))
def test_no_check_is_worse_than_the_one_that_governs(seed):
    draw = np.random.default_rng(100 + seed)
    built = model(random_deck(draw), FEW_VEHICLES)
    special = next(
        index for index, each in enumerate(built.analysis.cases) if each.speed == "low" and each.accompanied
    )
    search = Search(built.analysis, [0, special], by_member=False)
    search.add(built.checks())
    search.run()
    finder = Finder(search)
    for case in (0, special):
        least = finder.governing(case)[0].multiple
        plain = [i for i in np.argsort(search.values[case]) if not (search.tied[i] or search.checks[i].bound)]
        assert least <= ALLOWANCE * min(finder.finding(case, i).multiple for i in plain[:25])


@pytest.mark.parametrize("seed", range(10))
def test_lanes_and_their_factors_are_the_worst_of_every_permutation(seed):
    draw = np.random.default_rng(seed)
    positions, factors = np.sort(draw.uniform(0, 12, 9)), (1.0, 1.0, 0.5, 0.4)
    effects, lost, place = draw.normal(5, 6, 9), draw.uniform(0, 2, 9), draw.uniform(0, 12)
    choice = LaneChoice(positions, 2.5, factors, effects[:, None], lost[:, None])

    def gain(lanes):
        return sum(factor * effects[i] - lost[i] for i, factor in lanes)

    def best(free):
        sets = (
            c
            for n in range(5)
            for c in itertools.combinations(free, n)
            if (np.diff(positions[list(c)]) >= 2.5).all()
        )
        return max(
            gain(zip(c, order, strict=False)) for c in sets for order in itertools.permutations(factors)
        )

    assert choice.total()[0] == pytest.approx(best(range(9))) == gain(choice.lanes())
    beside = best([i for i in range(9) if abs(positions[i] - place) >= 2.75])
    assert (
        choice.beside(np.array([place]), 2.75)[0, 0]
        == pytest.approx(beside)
        == gain(choice.lanes_beside(place, 2.75))
    )
