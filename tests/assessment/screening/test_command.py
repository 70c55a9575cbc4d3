import json

import pytest
import yaml

from assessment.cli.main import main
from engine.bridge import bridge_from_data
from engine.rating import rate
from tests.engine.decks import BRIDGES, fixture

MILL_LANE = str(BRIDGES / "mill-lane.yaml")


def screened(capsys, *args):
    assert main(["screen", *map(str, args), "--json"]) == 0
    return json.loads(capsys.readouterr().out)["structures"]


@pytest.mark.parametrize(("kn", "verdict"), [(40, "pass"), (300, "fail")])
def test_it_gives_the_reserve_factor_of_a_rating(capsys, kn, verdict):
    data = fixture("mill-lane")
    data["traffic"]["own_vehicles"] = [{"name": "v", "axles_kn": [kn, kn], "spacings_m": [3]}]
    found = screened(capsys, MILL_LANE, "--axles", f"{kn},{kn}", "--spacings", "3")["DEMO-001"]
    assert found["verdict"] == verdict
    assert found["reserve_factor"] == rate(bridge_from_data(data)).special_vehicles["v"].reserve_factor


def with_bearing(tmp_path, loads):
    bearing = {
        "type": "bearing_stress",
        "name": "Plinth",
        "contact_x_mm": 100,
        "contact_y_mm": 100,
        "loads": loads,
    }
    data = fixture("mill-lane")
    data["elements"] = [bearing | {"concrete": next(iter(data["materials"]))}]
    (path := tmp_path / "bridge.yaml").write_text(yaml.safe_dump(data))
    return path


def test_a_bridge_never_passes_on_its_deck_alone(capsys, tmp_path):
    light = ("--axles", "40,40", "--spacings", "3")
    weak = screened(capsys, with_bearing(tmp_path, {"reactions": [{"support": 1}]}), *light)["DEMO-001"]
    assert (weak["verdict"], "Plinth" in weak["place"]) == ("fail", True)
    dead = {"name": "Dead", "kind": "concrete", "n_kn": 5}
    given = {"effects": [dead, {"name": "Lorries", "kind": "traffic", "level": "any", "n_kn": 5}]}
    unknown = screened(capsys, with_bearing(tmp_path, given), *light)["DEMO-001"]
    assert (unknown["verdict"], unknown["reserve_factor"] > 1) == ("refer", True)
    assert unknown["reasons"][0].startswith("Plinth is not checked")


def test_a_file_with_no_deck_is_referred(capsys):
    (found,) = screened(capsys, BRIDGES.parents[1] / "tests/cases/sections.yaml", "--axles", "4t").values()
    assert (found["verdict"], found["reserve_factor"]) == ("refer", None)


def test_bad_axles_and_the_working(capsys):
    assert main(["screen", MILL_LANE, "--axles", "100,x", "--spacings", "3"]) == 2
    assert "--axles: axle 2" in capsys.readouterr().err
    assert main(["screen", MILL_LANE, "--axles", "4", "--unit", "t", "--working", "--low-speed"]) == 0
    shown = capsys.readouterr().out
    assert "4.0 t (39 kN) on 1 axle, with low speed: pass" in shown
    assert "Reserve factor [" in shown or "C = " in shown


def test_a_lawful_lorry_is_not_said_to_be_normal_traffic_on_a_footbridge(capsys):
    lorry = ("--axles", "50,90", "--spacings", "4")
    for path, said in ((MILL_LANE, True), (MILL_LANE.replace("mill-lane", "footbridge"), False)):
        assert main(["screen", path, *lorry]) == 0
        assert ("ordinary limits" in capsys.readouterr().out) == said
