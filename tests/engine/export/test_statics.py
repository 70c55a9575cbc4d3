"""The tests of an analysis: they agree with closed forms, and they notice an analysis that is wrong."""

import math
import re

import pytest

from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.mechanics.beam import Influence
from engine.mechanics.frame import PlaneFrame
from engine.mechanics.grillage.surfaces import Surfaces
from engine.rating import RatingResult, rate
from engine.rating.assessment import build_deck
from engine.record import Notices
from tests.engine.bridges import case, fixture, rated
from tests.engine.plate.slabs import slab
from tests.reports.samples import html_of, words_of


def deck_of(data):
    return build_deck(bridge_from_data(data), default_loading())


def values(sheet):
    return {each.symbol: each for each in sheet.steps}


def keys(deck):
    return [each.key for each in deck.statics(Notices()).notices() if each.may_overstate]


def test_a_simple_span_has_w_l_squared_over_8():
    data = case()
    result, (span,) = rated(data), data["deck"]["spans_m"]
    steps, weight = values(result.statics), result.statics.tables[0].total[1]
    assert steps["M_0"].formula == "w * L ** 2 / 8"
    assert steps["M_total"].value == pytest.approx(weight * span / 8, abs=0.01)
    words = words_of(html_of((bridge_from_data(data), default_loading(), result)))
    assert "Tests of the analysis" in words and "influence lines are exact" in words


def test_two_spans_with_a_point_load():
    """By the three-moment equation, P at the middle of one of two equal spans gives 3PL/32 and 13PL/64."""
    data, before = case(), case()
    for each in (data, before):
        each["deck"]["spans_m"] = [8, 8]
        each["deck"]["regions"][0]["to_m"] = 16
    data["deck"]["permanent_loads"].append({"type": "superimposed", "name": "Post", "load_kn": 64, "at_m": 4})
    span, without = (deck_of(each).statics(Notices()).spans[0] for each in (data, before))
    assert [a - b for a, b in zip(span.moments, without.moments, strict=True)] == pytest.approx(
        [0, 104, -48], abs=1e-3
    )
    assert span.free[-1] == pytest.approx(64 * 8 / 4)


@pytest.mark.parametrize(
    "name", ["half-joints", "skew-slab", "continuous-deck", "arch", "box-culvert", "portal", "plastic-slab"]
)
def test_each_kind_of_analysis_closes(name):
    statics = deck_of(fixture(name)).statics(Notices())
    assert statics.reactions == pytest.approx(statics.weights, rel=1e-5)
    assert max(abs(statics.difference(each)) for each in statics.spans) < 1e-3
    for step in statics.calculation().steps:
        if step.formula:
            assert math.isclose(eval(step.formula, {}, dict(step.values)), step.value)


def test_a_clamped_plate_has_end_moments_of_w_l_squared_over_12():
    """With no Poisson effect it bends as a beam: 11 kN/m² on a slab 5 m wide, over 6 m."""
    (span,) = deck_of(slab(support={"clamped": True}, poisson=0)).statics(Notices()).spans
    assert span.moments == pytest.approx([-55 * 36 / 12, 55 * 36 / 24, -55 * 36 / 12], rel=0.005)


def test_the_finer_grid_is_that_of_a_deck_with_twice_the_divisions():
    def moments(divisions):
        data = fixture("skew-slab")
        data["deck"]["divisions"] = divisions
        return [*map(float, re.findall(r"([\d.]+) kNm", deck_of(data).statics(Notices()).convergence))]

    (coarse, doubled), (fine, _) = moments(16), moments(32)
    assert doubled == pytest.approx(fine, rel=0.002) and doubled != coarse


def test_a_line_beam_that_loses_load_is_noticed(monkeypatch):
    areas = Influence.areas
    monkeypatch.setattr(Influence, "areas", lambda *given: 0.99 * areas(*given))
    assert {"equilibrium", "total-moment"} <= {each.key for each in rated(case()).doubts}


def test_a_grillage_that_loses_load_is_noticed(monkeypatch):
    deck, under = deck_of(fixture("beam-and-slab")), Surfaces.under
    monkeypatch.setattr(Surfaces, "under", lambda *given: 0.99 * under(*given))
    assert keys(deck) == ["equilibrium", "total-moment"]


def test_a_frame_whose_moments_are_low_is_noticed(monkeypatch):
    deck, solve = deck_of(fixture("portal")), PlaneFrame.solve
    monkeypatch.setattr(PlaneFrame, "solve", lambda *e: solve(*e)._replace(actions=0.99 * solve(*e).actions))
    assert keys(deck) == ["total-moment"]


def test_a_plate_whose_moments_are_low_is_noticed():
    deck = deck_of(fixture("plastic-slab"))
    deck.model.plate.moments = [0.95 * each for each in deck.model.plate.moments]
    assert keys(deck) == ["total-moment"]


def test_imported_effects_say_what_cannot_be_checked():
    sheet = rated(case("typical/arch-imported")).statics
    assert not sheet.tables and "cannot check equilibrium" in sheet.steps[0].note


def test_a_result_without_them_still_opens():
    result = rate(bridge_from_data(case()), detail=False)
    assert "statics" not in result.model_dump()
    assert RatingResult.model_validate_json(result.model_dump_json()).statics is None
