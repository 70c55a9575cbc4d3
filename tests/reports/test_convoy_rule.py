"""The loading chapter says which convoys were tried."""

from engine.loading import default_loading
from engine.rating import rate
from tests.engine.rating.test_mixed_convoys import MIXED
from tests.reports.samples import bridge, html_of, words_of


def test_the_report_gives_the_rule_and_its_source():
    model = bridge("mill-lane-corroded")
    alike, mixed = (
        words_of(html_of((model, each, rate(model, each)))) for each in (default_loading(), MIXED)
    )
    assert "Vehicles in a convoy All the same Not stated" in alike
    assert "lighter vehicles Corrected The owner" in mixed
