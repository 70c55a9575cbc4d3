"""Screening refers a bridge on a notice's flag, whatever its words and wherever it is listed."""

import functools

import pytest

from engine.bridge import bridge_data, bridge_from_data
from engine.bridge.traffic import OwnVehicle
from engine.loading import default_loading
from engine.rating import RatingResult, rate
from engine.record import Notice
from engine.screening.full import doubted, screen_fully
from engine.screening.verdict import Movement
from tests.engine.reference import Deck

LIGHT = OwnVehicle(name="v", axles_kn=(60,))


def slab(*, surfaced=True):
    data = Deck([4], 900, 900, 100, 100, 0.15).data()
    if not surfaced:
        loads = data["deck"]["permanent_loads"]
        loads[:] = [each for each in loads if each["type"] != "surfacing"]
    return bridge_from_data(data)


@functools.cache
def screened(*, surfaced):
    return screen_fully(slab(surfaced=surfaced), default_loading(), LIGHT, Movement())


def test_an_ordinary_bridge_has_no_doubt_and_passes():
    found = screened(surfaced=True)
    assert "special-share-default" in [each.key for each in found.result.warnings]
    assert (found.result.doubts, found.screened.verdict) == ((), "pass")


def test_a_warning_refers_a_vehicle_that_the_numbers_pass():
    found = screened(surfaced=False).screened
    assert (found.verdict, found.referrals) == ("refer", ("The rating may be too high: No surfacing load.",))
    assert found.reserve.factor > 1


def test_a_slip_in_one_of_the_ratings_own_vehicles_refers_no_other():
    data = bridge_data(slab()) | {"traffic": {"own_vehicles": [{"name": "Crane", "axles_kn": [12]}]}}
    bridge = bridge_from_data(data)
    result = rate(bridge)
    assert (len(result.doubts), doubted(bridge, default_loading(), result)) == (1, [])


@pytest.mark.parametrize("listed", ["warnings", "not_assessed"])
def test_only_the_flag_counts(listed):
    notices = (
        Notice(key="special-uplift", title="Words", text="The rating may be too high."),
        Notice(key="no-surfacing", title="Key", text=""),
        Notice(key="other", title="Flag", text="All is well.", may_overstate=True),
    )
    result = screened(surfaced=True).result.model_copy(update={listed: notices})
    assert doubted(slab(), default_loading(), result) == ["The rating may be too high: Flag."]


def test_a_result_of_the_first_release_keeps_its_doubts():
    stored = rate(slab(surfaced=False)).model_dump(mode="json") | {"engine_version": "0.1.0"}
    for each in (*stored["warnings"], *stored["not_assessed"]):
        del each["may_overstate"]
    reasons = doubted(slab(surfaced=False), default_loading(), RatingResult.model_validate(stored))
    assert reasons == ["The rating may be too high: No surfacing load."]
