"""The result page for each kind of deck, with real results. It must show what the stored result holds."""

import re
from pathlib import Path

from django.utils.html import escape

from assessment.register.services import create_from_bridge
from engine.bridge import bridge_data, bridge_from_data, read_bridge
from tests.support.small_deck import small_deck
from tests.support.world import bridge

PORTAL = Path(__file__).parents[2] / "cases" / "imported" / "portal-frame.yaml"


def rated(world, model):
    return world.rate(create_from_bridge(world.assessor, world.owner, model))


def captions(page):
    return [each.split(".")[0].split(",")[0] for each in re.findall(r"</svg><figcaption>([^<]*)", page)]


def test_a_grillage(world, login):
    rating, client = rated(world, small_deck(model_2=True)), login(world.viewer)
    address, result = rating.get_absolute_url(), rating.outcome
    page = client.get(address, {"level": "18t"}).text
    assert captions(page) == ["Capacity factor in plan", "Influence surface", "Bending moment", "Shear"]
    assert "Reactions: 18 t" in page
    for each in result.reactions:
        assert f">{each.traffic_kn['18t'][1]:,.1f}<" in page
    assert len(rating.other_loadings) == 5
    for key, case in rating.other_loadings.items():
        assert f'href="?level={key}#diagrams"' in page
        shown = client.get(address, {"level": key}).text
        plan = [] if case == rating.outcome.model_2.governing else ["Reserve factor in plan"]
        assert captions(shown) == [*plan, "Influence surface"]
        assert f"{escape(case.traffic.description)}</figcaption>" in shown
        working = client.get(f"{address}working/", {"level": key}).text
        assert all(escape(result.calculations[each].title) in working for each in case.working)
    assert client.get(f"{address}working/", {"of": result.plan.working}).status_code == 200


def test_a_special_vehicle_on_a_line_beam(world, login):
    model = bridge_from_data(bridge_data(bridge()) | {"traffic": {"hb_units": 30, "model_2": True}})
    address, client = rated(world, model).get_absolute_url(), login(world.viewer)
    for key in ("special-0-0", "model-2"):
        page = client.get(address, {"level": key}).text
        assert captions(page) == ["Governing traffic", "Influence line"]
        assert "Support 2" in page
        assert "At each bearing" not in page


def test_imported_effects_have_no_figures(world, login):
    data = bridge_data(read_bridge(PORTAL.read_bytes()))
    for key, name in (("load_cases", "name"), ("effects", "case")):
        data["deck"][key] = [each for each in data["deck"][key] if not each[name].startswith("40 t")]
    rating, client = rated(world, bridge_from_data(data)), login(world.viewer)
    for key in (*rating.all_levels, *rating.other_loadings):
        page = client.get(rating.get_absolute_url(), {"level": key}).text
        assert "<figure" not in page
        assert "Reactions" not in page
        assert "No load case covers this level." in page
        assert client.get(f"{rating.get_absolute_url()}working/", {"level": key}).status_code == 200
