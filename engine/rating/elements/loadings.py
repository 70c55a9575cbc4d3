"""The loadings that a bridge's elements are rated for."""

from collections.abc import Sequence

from engine.bridge import Bridge
from engine.bridge.raw import holders
from engine.errors import Path
from engine.loading import LoadingSet
from engine.loading.cases import MODEL_2, LoadCase, level_case, special_cases, with_fire_engines
from engine.loading.special import SpecialVehicle, special_vehicles


def _named(bridge: Bridge, key: str) -> dict[str, Path]:
    """Each value that the elements give to `level`, `vehicle` or `kind`, and where."""
    found = holders({"elements": [each.model_dump() for each in bridge.elements]}, ())
    return {holder[key]: (*path, key) for path, holder in found if isinstance(holder.get(key), str)}


def cases_without_a_deck(bridge: Bridge, loading_set: LoadingSet) -> list[LoadCase]:
    """The levels, and whatever else the traffic or an element's effects name."""
    found = [*map(level_case, with_fire_engines(bridge.traffic, set(_named(bridge, "level")) - {"any"}))]
    vehicles: dict[str, SpecialVehicle | str] = {name: name for name in _named(bridge, "vehicle")}
    vehicles |= {each.name: each for each in special_vehicles(loading_set, bridge.traffic)}
    found += [case for each in vehicles.values() for case in special_cases(each)]
    return [*found, MODEL_2] if bridge.traffic.model_2 or "lane_load" in _named(bridge, "kind") else found


def unrated_vehicles(bridge: Bridge, loadings: Sequence[LoadCase]) -> list[str]:
    """Those that an element has effects for, and that the deck is not rated for."""
    rated = {each.name for each in loadings if each.kind == "special"}
    return [name for name in _named(bridge, "vehicle") if name not in rated]
