"""The report and the drawings of prestressed decks."""

import re

from engine.bridge import bridge_from_data
from reports.drawings import elevation_svg, section_svg
from reports.drawings.canvas import AMBER
from tests.engine.bridges import fixture


def test_each_strand_and_the_in_situ_slab_are_drawn():
    svg = section_svg(bridge_from_data(fixture("pre-tensioned-deck")).sections["beam"])
    assert len(re.findall(f'<circle[^>]*fill="{AMBER}"', svg)) == 12 + 6 + 2
    assert "in situ" in svg


def test_a_debonded_strand_stops_short_in_the_elevation():
    svg = elevation_svg(bridge_from_data(fixture("pre-tensioned-deck")))
    path = re.search(f'<path d="([^"]*)" fill="none" stroke="{AMBER}"', svg)[1]
    starts = [float(each) for each in re.findall(r"M([\d.]+)", path)]
    assert [round((each - starts[0]) / (760 - 68) * 20, 1) for each in starts] == [0, 2.2, 0]
