"""What a road bridge must give and a footbridge must not, and the other way about."""

from collections.abc import Iterable, Iterator
from typing import Any, get_args

from engine.bridge.grillage import Band, Footway
from engine.bridge.raw import attempt, holders, mapping
from engine.bridge.traffic import FootLevel, RatedLevel, ServiceVehicle, Traffic
from engine.errors import Problem

_NO_ROAD = "a footbridge carries no road traffic"
ROAD_KEYS = (
    *("carriageways", "remaining_width_m", "special_share", "other_lanes_share", "special_surcharge_kn_m2"),
    "carriageway_width_m",
)
_ROAD_KINDS = ("special_vehicle", "hb", "accompanying", "lane_load")


def vehicle_bands(footways: Iterable[Footway], width: float) -> list[Band]:
    """Where a vehicle of some width can go. Footways that touch are one, unless a barrier keeps it off either."""
    joined: list[tuple[float, float]] = []
    for each in sorted((e for e in footways if not e.protected), key=lambda e: e.from_m):
        joined.append(
            (joined.pop()[0] if joined and each.from_m - joined[-1][1] < 1e-6 else each.from_m, each.to_m)
        )
    return [Band(from_m=start, to_m=end) for start, end in joined if end - start > width - 1e-9]


def _given(deck: dict[str, Any], key: str) -> bool:
    return deck.get(key) not in (None, [], ()) and attempt(float, deck[key]) != 0


def _road_deck(deck: dict[str, Any]) -> Iterator[Problem]:
    if deck.get("analysis") == "line_beam" and not (
        _given(deck, "lane_share") or _given(deck, "carriageway_width_m")
    ):
        yield Problem(
            "missing; expected a number from 0.05 to 6, or carriageway_width_m to derive it from",
            ("deck", "lane_share"),
        )
    if deck.get("analysis") in ("grillage", "frame") and not _given(deck, "carriageways"):
        yield Problem("missing; a road bridge needs a carriageway", ("deck", "carriageways"))


def _walkway(deck: dict[str, Any], vehicle: ServiceVehicle | None) -> Iterator[Problem]:
    path, footways = ("deck", "footways"), attempt(tuple[Footway, ...], deck.get("footways") or ())
    if footways is None:
        return
    if all(each.kind != "footway" for each in footways):
        yield Problem("missing; a footbridge needs a footway for its crowd to stand on", path)
    elif vehicle and not vehicle_bands(footways, vehicle.width()):
        message = (
            f"the service vehicle needs {vehicle.width():g} m between barriers, and no footway gives it that"
        )
        yield Problem(message, path)


def _foot_deck(deck: dict[str, Any], vehicle: Any) -> Iterator[Problem]:
    yield from (Problem(f"{_NO_ROAD}; leave it out", ("deck", key)) for key in ROAD_KEYS if _given(deck, key))
    if deck.get("analysis") in ("grillage", "plate", "frame"):
        yield from _walkway(deck, attempt(ServiceVehicle, vehicle))
    if deck.get("analysis") == "line_beam":
        if not _given(deck, "footway_width_m"):
            message = "missing; expected the width of the crowd that the member carries"
            yield Problem(message, ("deck", "footway_width_m"))
        if vehicle and not _given(deck, "lane_share"):
            message = "missing; expected the share of the service vehicle that the member carries"
            yield Problem(message, ("deck", "lane_share"))


def _given_cases(data: dict[str, Any], footbridge: dict[str, Any] | None) -> Iterator[Problem]:
    """Imported load cases, the effects that are given with an element, and external results."""
    named = {
        "deck": {"load_cases": mapping(data.get("deck")).get("load_cases")},
        "elements": data.get("elements"),
    }
    for path, case in holders(named, ()):
        level, at = case.get("level"), (*path, "level")
        if footbridge is None:
            if level in get_args(FootLevel):
                yield Problem(f"{level} is for a footbridge; add footbridge under traffic", at)
        elif level == "service_vehicle" and not footbridge.get(level):
            yield Problem("describe the service_vehicle under traffic.footbridge", at)
        elif level in get_args(RatedLevel) and level not in get_args(FootLevel):
            yield Problem(f"{_NO_ROAD}; expected crowd or service_vehicle", at)
        elif case.get("kind") in _ROAD_KINDS:
            yield Problem(f"{_NO_ROAD}; expected traffic, at level crowd or service_vehicle", (*path, "kind"))


def empty_footbridge(data: dict[str, Any]) -> Iterator[Problem]:
    """An author means a footbridge by the bare key. A program that writes out every key means a road bridge."""
    traffic = mapping(data.get("traffic"))
    if traffic.get("footbridge", {}) is None and not traffic.keys() >= Traffic.model_fields.keys():
        message = "is empty; write footbridge: {} for a footbridge, or leave it out for a road bridge"
        yield Problem(message, ("traffic", "footbridge"))


def footbridge_problems(data: dict[str, Any]) -> Iterator[Problem]:
    deck, given = mapping(data.get("deck")), mapping(data.get("traffic")).get("footbridge")
    footbridge = None if given is None else mapping(given)
    yield from _road_deck(deck) if footbridge is None else _foot_deck(deck, footbridge.get("service_vehicle"))
    yield from _given_cases(data, footbridge)
