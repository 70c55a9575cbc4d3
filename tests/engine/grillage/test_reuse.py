"""Studies and forecasts reuse a grillage's sweeps only where its effects are the same."""

import copy

import pytest

from engine.bridge import bridge_from_data
from engine.loading.cases import level_case
from engine.rating.assessment import Assessment
from engine.rating.trials import earlier_decks
from tests.engine.decks import FEW_VEHICLES, beams

SPRINGS = [{"support": 1, "members": [1], "stiffness_kn_mm": 50}, {"support": 1, "members": [2, 3]}]


def assessed(data, earlier=None):
    return Assessment(bridge_from_data(data), FEW_VEHICLES, only=["18t"], earlier=earlier)


@pytest.mark.parametrize(
    ("deck", "path", "value", "shared"),
    [
        ({}, ("materials", "concrete", "fcu_mpa"), 25, True),
        ({"bearings": SPRINGS}, ("materials", "concrete", "fcu_mpa"), 25, False),
        ({}, ("sections", "across", "shape", "depth_mm"), 230, False),
        ({}, ("traffic",), {"flow": "low"}, False),
    ],
)
def test_a_rerun_is_a_fresh_rating(deck, path, value, shared):
    data, earlier = beams(members=3, divisions=4, **deck), earlier_decks()
    holder = changed = copy.deepcopy(data)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    first, rerun, fresh = assessed(data, earlier), assessed(changed, earlier), assessed(changed)
    assert (rerun.deck.analysis is first.deck.analysis) == shared
    before, found, expected = (each.worst(level_case("18t")).factor for each in (first, rerun, fresh))
    assert found == pytest.approx(expected, rel=1e-6)
    assert found != pytest.approx(before, rel=1e-4)
