"""Random decks, put together in one file, must each rate as they do alone."""

import copy

import pytest

from engine.bridge import bridge_from_data
from engine.rating import rate
from tests.engine.decks import FEW_VEHICLES
from tests.engine.properties.test_properties import generated, seeds

#: Of each hundred bridges.
SHARES = {"line_beam": 25, "prestressed": 4, "grillage": 1}
KINDS = [
    pytest.param(kind, seed, marks=() if kind == "line_beam" else pytest.mark.slow)
    for kind, share in SHARES.items()
    for seed in seeds(share)
]


def factors(result):
    return {key: each.capacity_factor for key, each in result.cases.items()}


def rated(data):
    return rate(bridge_from_data(data), FEW_VEHICLES, detail=False)


def further(value, length, supports):
    """The same, on a second deck of that length which follows the first."""
    if isinstance(value, list):
        return [further(each, length, supports) for each in value]
    if not isinstance(value, dict):
        return value
    by = {"from_m": length, "to_m": length, "at_m": length, "support": supports}
    return {k: round(v + by[k], 9) if k in by else further(v, length, supports) for k, v in value.items()}


def twice(data):
    """End to end, with a joint between."""
    whole = copy.deepcopy(data)
    deck, length, count = whole["deck"], round(sum(data["deck"]["spans_m"]), 9), len(data["deck"]["spans_m"])
    for load in deck["permanent_loads"]:
        if "load_kn_m" in load or "load_kn_m2" in load:
            load |= {"from_m": load.get("from_m", 0), "to_m": load.get("to_m", length)}
    for holder in (whole, deck, whole.get("prestress", {}), *deck.get("other_members", ())):
        for key in {
            "deterioration",
            "regions",
            "detailing",
            "permanent_loads",
            "runs",
            "end_blocks",
        } & holder.keys():
            own = [each for each in holder[key] if each.get("type") != "self_weight"]
            holder[key] += further(own, length, count)
    for key, place, joint in (("diaphragms", "at_m", length), ("bearings", "support", count + 1)):
        if key in deck:
            deck[key] += [each for each in further(deck[key], length, count) if each[place] != joint]
    deck |= {"spans_m": deck["spans_m"] * 2, "joints_at_supports": [count + 1]}
    if count == 1:
        deck.pop("internal_supports", None)
    return whole


@pytest.mark.parametrize(("kind", "seed"), KINDS)
def test_a_deck_beyond_a_joint_rates_as_it_does_alone(kind, seed):
    data = generated(kind, seed)
    deck = data["deck"]
    if any(deck.pop("cantilevers_m", {}).values()):
        deck |= {"regions": [deck["regions"][0] | {"from_m": 0, "to_m": round(sum(deck["spans_m"]), 9)}]}
        deck |= {"detailing": [], "permanent_loads": deck["permanent_loads"][:2]}
        deck["end_supports"] = {"anchorage_force_kn": 500}
        data["deterioration"] = []
    deck.pop("right_support", None)
    deck.pop("bearings", None)
    alone = factors(rated(data))
    for each in rated(twice(data)).decks:
        assert factors(each.result) == pytest.approx(alone, abs=0.0011)


@pytest.mark.parametrize(("kind", "seed"), KINDS)
def test_the_least_of_two_decks_governs(kind, seed):
    other = generated(kind, seed)
    first = generated("line_beam", seed + 1000)
    names = {name: f"first {name}" for name in (*first["sections"], *first["materials"])}

    def renamed(value, key=""):
        if isinstance(value, dict):
            return {
                names[k] if key in ("sections", "materials") else k: renamed(v, k) for k, v in value.items()
            }
        if isinstance(value, list):
            return [*map(renamed, value)]
        return names[value] if key in ("section", "concrete", "steel") else value

    first = renamed(first) | {key: other.get(key, {}) for key in ("traffic", "year_built")}
    whole = first | {key: first[key] | other[key] for key in ("sections", "materials")}
    whole["other_decks"] = [{"name": "Other", "deck": other["deck"], "prestress": other.get("prestress", {})}]
    records = (each | {"deck": "Other"} for each in other.get("deterioration", ()))
    whole["deterioration"] = [*records, *(e | {"deck": "Main deck"} for e in first.get("deterioration", ()))]
    alone = factors(rated(first)), factors(rated(other))
    assert factors(rated(whole)) == {key: min(each[key] for each in alone) for key in alone[0]}
