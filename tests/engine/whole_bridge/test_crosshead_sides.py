"""A crosshead under a joint, whose bearings are listed by side."""

from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating.assessment import build_decks
from engine.rating.elements.element import rated_elements
from tests.engine.bridges import fixture


def warnings(right):
    """Every member bears on it from the left, and the first few from the right."""
    data = fixture("crosshead-and-abutment")
    deck = data["deck"]
    deck |= {"spans_m": [15, 15], "joints_at_supports": [2], "divisions": 6}
    deck |= {"diaphragms": [], "detailing": [], "movements": [], "internal_supports": {}}
    for holder in (deck, *deck.get("other_members", ())):
        holder["regions"] = [holder["regions"][0] | {"from_m": 0, "to_m": 30}]
    elements = [each for each in data["elements"] if each["type"] in ("crosshead", "column")]
    for number, bearing in enumerate(elements[0]["bearings"]):
        sides = ["left", "right"] if number < right else ["left"]
        bearing["reactions"] = [bearing["reactions"][0] | {"side": side} for side in sides]
    bridge, loading = bridge_from_data(data | {"elements": elements}), default_loading()
    checker = rated_elements(bridge, loading, build_decks(bridge, loading))[0].checker
    return [each.key for each in checker.notices.warnings if "crosshead-bearings" in each.key]


def test_the_bearings_that_one_side_lacks_are_doubted():
    assert warnings(1)
    assert not warnings(99)
