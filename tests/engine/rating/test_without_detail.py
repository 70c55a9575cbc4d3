"""Leaving out the detail changes nothing that decides."""

import random

import pytest

from engine.bridge import bridge_from_data
from engine.rating import rate
from tests.engine.decks import FEW_VEHICLES
from tests.engine.properties.generate import KINDS


def headlines(result):
    governing = {
        key: (each.capacity_factor, each.verdict, each.check, each.place, each.traffic)
        for key, each in result.cases.items()
    }
    notices = (*result.warnings, *result.not_assessed, *result.assumptions)
    return result.rating, result.deciding_level, governing, [each for each in notices if each.may_overstate]


@pytest.mark.parametrize(
    "kind",
    [pytest.param(each, marks=[pytest.mark.slow] * (each in ("grillage", "prestressed"))) for each in KINDS],
)
def test_the_ratings_what_governs_and_the_doubts_are_the_same(kind):
    bridge = bridge_from_data(KINDS[kind](random.Random(f"{kind} 3")))
    brief, whole = (rate(bridge, FEW_VEHICLES, detail=each) for each in (False, True))
    assert headlines(brief) == headlines(whole)
    level, detailed = brief.levels[brief.deciding_level], whole.levels[whole.deciding_level]
    assert detailed.members
    assert detailed.working
    assert not (level.members or level.working or level.diagram or brief.sensitivity)
