"""The loadings that a bridge's elements are rated for."""

from collections.abc import Iterable

from engine.bridge import Bridge
from engine.bridge.elements.rules import holders
from engine.errors import Path
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.special import CASES, Speed, case_words, special_vehicles
from engine.rating.elements.loads import Loading
from engine.rating.result import RatingResult

MODEL_2 = Loading("model_2", "Model 2", "model_2", "model_2")


def level_loading(level: str) -> Loading:
    return Loading(level, LEVEL_TITLES[level], "level", level)


def special_loadings(name: str, title: str, cases: Iterable[tuple[Speed, bool]] = CASES) -> list[Loading]:
    return [
        Loading(f"special:{name}:{index}", f"{title} {case_words(*case)}", "special", name, *case)
        for index, case in enumerate(cases)
    ]


def _named(bridge: Bridge, key: str) -> dict[str, Path]:
    """Each value that the elements give to `level`, `vehicle` or `kind`, and where."""
    found = holders({"elements": [each.model_dump() for each in bridge.elements]}, ())
    return {holder[key]: (*path, key) for path, holder in found if isinstance(holder.get(key), str)}


def deck_loadings(deck: RatingResult) -> list[Loading]:
    found = [level_loading(each) for each in (*deck.levels, *deck.fire_engines)]
    for name, vehicle in deck.special_vehicles.items():
        found += special_loadings(name, vehicle.title, [(e.speed, e.accompanied) for e in vehicle.cases])
    return found + [MODEL_2] * bool(deck.model_2)


def own_loadings(bridge: Bridge, loading_set: LoadingSet) -> list[Loading]:
    """With no deck: the levels, and whatever else the traffic or an element's effects name."""
    engines = sorted(each for each in _named(bridge, "level") if each.startswith("fire_engine"))
    found = [level_loading(each) for each in (*LEVELS, *engines)]
    titles = {name: name for name in _named(bridge, "vehicle")}
    titles |= {each.name: each.title for each in special_vehicles(loading_set, bridge.traffic)}
    for name, title in titles.items():
        found += special_loadings(name, title)
    return found + [MODEL_2] * (bridge.traffic.model_2 or "lane_load" in _named(bridge, "kind"))


def unrated_vehicles(bridge: Bridge, loadings: list[Loading]) -> list[str]:
    """Those that an element has effects for, and that the deck is not rated for."""
    rated = {each.name for each in loadings if each.kind == "special"}
    return [name for name in _named(bridge, "vehicle") if name not in rated]
