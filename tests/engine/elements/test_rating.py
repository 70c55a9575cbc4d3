"""How elements join a rating. The bearing of `support` resists 600 kN, so each factor is a closed form."""

import copy

import pytest
import yaml

from engine.bridge import bridge_data, bridge_from_data, bridge_hash, dump_bridge, read_bridge
from engine.errors import InputError
from engine.loading import LEVELS
from engine.rating import RatingResult, rate
from tests.engine.bridges import CASES, bar, case, fixture, rectangle
from tests.engine.bridges import rated as rated_file
from tests.engine.elements.support import (
    MATERIALS,
    alone,
    bearing,
    checks,
    column,
    fibres,
    keys,
    loads,
    rated,
    refusal,
    worked,
)


def effects(*rows, standing=200):
    given = ({"name": f"Case {n}", "factored": True, **row} for n, row in enumerate(rows))
    return {"effects": [{"name": "G", "kind": "concrete", "factored": True, "n_kn": standing}, *given]}


def level(name, load):
    return {"kind": "traffic", "level": name, "n_kn": load}


def on_mill_lane(*elements, name="mill-lane", **traffic):
    data = case(name)
    data["materials"] |= {"c30": MATERIALS["c30"]}
    return data | {"elements": list(elements), "traffic": data.get("traffic", {}) | traffic}


def factors(result):
    return {key: each.capacity_factor for key, each in (result.levels | result.fire_engines).items()}


def test_an_element_that_governs_lowers_everything_and_keeps_the_deck_beside_it():
    traffic = {"special_vehicles": ["SV80"], "model_2": True, "k_values": [{"level": "3t", "k": 0.3}]}
    deck = rated_file(on_mill_lane(**traffic))
    result = rated_file(on_mill_lane(bearing(loads=effects(level("any", 4000))), **traffic))
    assert (result.rating, result.deciding_level) == ("none", "3t") != (deck.rating, deck.deciding_level)
    assert set(factors(result).values()) == {0.1}
    assert (result.model_2.k, result.model_2.level, result.model_2.governing.element) == (
        0.1,
        "none",
        "Bearing",
    )
    assert result.special_vehicles["SV80"].reserve_factor == min(
        0.1, deck.special_vehicles["SV80"].reserve_factor
    )
    for key, each in result.levels.items():
        assert each.deck == deck.levels[key]
        assert (each.element, each.diagram, each.influence) == ("Bearing", None, None)
        assert each.members[:-1] == deck.levels[key].members
        assert each.members[-1].member == "Bearing"
        assert set(each.working) <= set(result.calculations)
    assert "element-governs" in keys(result.warnings)
    assert RatingResult.model_validate_json(result.model_dump_json()) == result


def test_an_element_that_does_not_govern_changes_no_factor():
    deck, result = (
        rated_file(on_mill_lane()),
        rated_file(on_mill_lane(bearing(loads=effects(level("any", 1))))),
    )
    assert (factors(result), result.rating) == (factors(deck), deck.rating)
    assert (result.levels["3t"].deck, result.levels["3t"].diagram) == (None, deck.levels["3t"].diagram)
    assert "c30" in [each.name for each in result.materials]
    assert "Bearing" in next(each.text for each in result.not_assessed if each.key == "substructure")


def test_a_loading_with_no_effects_is_not_assessed_and_is_named():
    given = effects(
        level("18t", 100), level("3t", 20), {"kind": "special_vehicle", "vehicle": "SV80", "n_kn": 1}
    )
    result = rated_file(on_mill_lane(bearing(loads=given), special_vehicles=["SV80", "SV100"], model_2=True))
    own = {key: each.capacity_factor for key, each in result.elements[0].cases.items()}
    assert [own[key] for key in LEVELS] == [0, 0, 4, 4, 20]
    assert [own[f"special:SV80:{index}"] for index in range(4)] == [0, 400, 0, 400]
    assert (own["fire_engine_1"], own["special:SV100:1"], result.model_2.k) == (0, 0, 0)
    assert (result.levels["26t"].verdict, result.levels["26t"].check) == (
        "not_assessed",
        "Not assessed: no effects are given for it",
    )
    assert result.levels[result.deciding_level].working
    first = result.not_assessed[0]
    assert first.key.startswith("element-unchecked:")
    assert all(words in first.text for words in ("26 t", "fire engine, group 2", "SV100", "Model 2"))


def test_given_effects_take_the_loading_sets_factors():
    rows = [
        {"name": "Deck", "kind": "concrete", "n_kn": 100},
        {"name": "Surfacing", "kind": "surfacing", "n_kn": 20},
        {"name": "Counterweight", "kind": "fill", "n_kn": -30},
        {"name": "Wind", "kind": "variable", "gamma_fl": 1.4, "n_kn": 10},
        {"name": "Wind", "kind": "variable", "gamma_fl": 1.4, "n_kn": -50},
        {"name": "Lorry", "kind": "traffic", "level": "normal_traffic", "n_kn": 60},
        {"name": "Van", "kind": "traffic", "level": "3t", "n_kn": 70},
        {"name": "Braking", "kind": "traffic", "level": "any", "n_kn": 5},
        {"name": "Trailer", "kind": "special_vehicle", "vehicle": "Trailer", "n_kn": 200},
        {
            "name": "Trailer, slowly",
            "kind": "special_vehicle",
            "vehicle": "Trailer",
            "speed": "low",
            "n_kn": 150,
        },
        {"name": "Others", "kind": "accompanying", "n_kn": 40},
        {"name": "Lanes", "kind": "lane_load", "n_kn": 90},
    ]
    result = rated(bearing(loads={"effects": rows}))
    spare = 600 / 1.1 - (115 + 35 - 30 + 14)
    expected = [(spare - 1.3 * 40 * beside) / (1.1 * load + 7.5) for load in (200, 150) for beside in (1, 0)]
    assert [each.capacity_factor for each in result.special_vehicles["Trailer"].cases] == pytest.approx(
        expected, abs=0.001
    )
    # A level includes the lighter ones.
    assert result.levels["normal_traffic"].capacity_factor == pytest.approx(spare / (1.5 * 75), abs=0.001)
    assert result.model_2.k == pytest.approx(spare / (1.5 * 95), abs=0.001)


def test_permanent_rows_with_one_name_are_alternatives_and_say_so():
    result = rated(bearing(loads=effects({"name": "G", "kind": "concrete", "n_kn": 300}, level("any", 100))))
    assert result.levels["3t"].permanent_effect == 300
    assert "element-alternatives" in keys(result.warnings)


def test_tested_steel_holds_only_for_its_size():
    tests = {"diameter_mm": 20, "strengths_mpa": [450, 460, 470, 455, 465]}
    data = alone(column()) | {"materials": MATERIALS | {"hy": {"type": "reinforcement", "tests": tests}}}
    assert "elements[0].bars[0].steel: hy was tested as 20 mm bars" in refusal(data=data)


def test_the_demonstration_pier_governs_its_bridge():
    """Its bearing resists 3 × 20 / (1 + 2 √(105 000 / 300 000)) MPa on 300 × 350 mm."""
    result = rate(bridge_from_data(fixture("pier")), detail=False)
    assert (result.rating, result.levels["26t"].element, result.levels["26t"].deck.verdict) == (
        "18t",
        "Pier column",
        "pass",
    )
    found = result.elements[0].cases["normal_traffic"]
    assert found.resistance == pytest.approx(60 / (1 + 2 * 0.35**0.5) * 105)


def test_a_pier_alone_says_that_it_is_not_the_bridge():
    result = rated(bearing())
    assert (result.rating, result.fire_engines, result.not_assessed[0].key) == (
        "normal_traffic",
        {},
        "no-deck",
    )
    assert "loading-unconfirmed" in keys(result.warnings)


def test_the_decks_sensitivity_is_held_to_the_elements():
    result = rated_file(
        on_mill_lane(
            bearing(loads=effects(level("normal_traffic", 800), level("7.5t", 380))),
            name="mill-lane-corroded",
        )
    )
    (study,) = result.sensitivity
    assert max(study.capacity_factors["18t"]) == 0.5
    assert (study.failing_loss_pct["18t"], max(study.capacity_factors["3t"])) == (0, 1.052)
    assert study.failing_loss_pct["3t"] > 0


def portal(element):
    data = yaml.safe_load((CASES / "imported" / "portal-frame.yaml").read_text())
    data["materials"] |= copy.deepcopy(MATERIALS)
    return data | {"elements": [element]}


def test_a_column_takes_every_position_of_an_imported_member():
    data = portal(column(eccentricity_x_mm=0, eccentricity_y_mm=0, loads={"member": {"name": "Leg"}}))
    section = {
        "member": "beam",
        "shape": rectangle(400, 600),
        "concrete": "c30",
        "bars": [bar(540, 900, steel="hy")],
    }
    rows = [{"at_m": x, "case": "G", "n_kn": -800, "m_knm": 0} for x in (0, 1, 3)]
    rows += [{"at_m": x, "case": "Q", "m_knm": m} for x, m in ((0, 20), (1, -60), (3, -10))]
    data["deck"] |= {
        "signs": {"axial": "tension", "moment": "hogging", "shear": "sagging_rises"},
        "members": [{"name": "Leg", "length_m": 3, "section": "leg", "supports": []}],
        "load_cases": [
            {"name": "G", "kind": "concrete", "factored": False},
            {"name": "Q", "kind": "traffic", "level": "26t", "factored": False},
        ],
        "effects": [{"member": "Leg", "v_kn": 0, **each} for each in rows],
    }
    data |= {"deterioration": [], "sections": {"leg": section}}
    result = rated_file(data)
    found = checks(result, level="18t")["axial and bending"]
    assert (worked(result)["N"], found.place) == (pytest.approx(880e3), "Column, 1.00 m along Leg")
    assert found.capacity_factor == pytest.approx(fibres(880, 90)[0] / (60 * 1.65), abs=0.005)
    assert result.elements[0].cases["normal_traffic"].effect == "none"
    assert "column" not in keys(result.not_assessed)
    one_place = data | {"elements": [column(loads={"member": {"name": "Leg", "at_m": 3}})]}
    assert "column" in keys(rated_file(one_place).not_assessed)
    assert "expected one of 0, 1, 3" in refusal(
        data=data | {"elements": [bearing(loads={"member": {"name": "Leg", "at_m": 2}})]}
    )
    assert "only a column or a wall" in refusal(
        data=data | {"elements": [bearing(loads={"member": {"name": "Leg"}})]}
    )


def test_a_file_keeps_its_elements_and_one_without_keeps_its_hash():
    bridge = bridge_from_data(alone(column(), bearing()))
    assert bridge_hash(read_bridge(dump_bridge(bridge))) == bridge_hash(bridge)
    assert "elements" not in bridge_data(bridge_from_data(case()))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (alone(bearing(), bearing()), "elements[1].name: another element has that name"),
        (
            alone(bearing(other_concrete="c3")),
            "elements[0].other_concrete: there is no concrete material named c3",
        ),
        (alone(bearing(type="colum")), "did you mean column?"),
        (
            alone(bearing(loads={"reactions": [{"support": 1}]})),
            "only a line beam, a grillage or a plate has reactions",
        ),
        (
            alone(bearing(loads={"member": {"name": "Leg"}})),
            "only a deck of imported effects has named members",
        ),
        (alone(bearing(loads=effects())), "expected effects of traffic"),
        (alone(bearing(loads={"effects": loads()["effects"][1:]})), "a permanent load case"),
        (
            alone(bearing(loads=effects(level("3t", 1), {"kind": "variable", "factored": False}))),
            "needs gamma_fl",
        ),
        (alone(), "sections: missing"),
        (on_mill_lane(bearing(loads={"reactions": [{"support": 3}]})), "the deck has supports 1 to 2"),
        (on_mill_lane(bearing(loads={"reactions": [{"support": 1, "members": [1]}]})), "are for a grillage"),
        (portal(bearing(loads={"member": {"name": "Nowhere"}})), "there is no imported member named Nowhere"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(data=data)


def test_a_refusal_gives_the_line():
    text = yaml.safe_dump(alone(bearing(contact_x_mm=2)), sort_keys=False)
    line = text.splitlines().index("  contact_x_mm: 2") + 1
    with pytest.raises(InputError, match=rf"line {line}, elements\[0\].contact_x_mm: 2 is out of range"):
        read_bridge(text)
