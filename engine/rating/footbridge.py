"""What is said of a footbridge: the crowd that it carries, and the notices that differ from a road bridge's."""

import math
from collections.abc import Iterator, Mapping

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.imported import Imported
from engine.bridge.raw import holders
from engine.loading import LoadingSet
from engine.loading.footbridge import required_crowd, unstated_crowd
from engine.loading.model import CROWD, SERVICE_VEHICLE
from engine.rating.result import FootbridgeResult, LevelResult
from engine.record import MayOverstate, Notice, Notices, wording

#: The keys of the notices that are true only of road traffic.
_OF_ROADS = frozenset(
    (
        *("accidental", "area-loads", "other-traffic", "convoys", "lanes", "light-levels"),
        *("frame-buried", "frame-as-a-deck", "frame-given-share", "frame-surcharge", "frame-headwalls"),
    )
)
#: Title, clause and text, by key.
_STATEMENTS = {
    "vibration": (
        "Vibration and wind",
        "",
        "The footbridge's response to people walking or running is not checked, and no wind is applied.",
    ),
    "parapets": (
        "Parapets",
        "",
        "They are not checked, and nor is a crowd's push on them applied to the deck.",
    ),
    "collision": (
        "Collision",
        "",
        "Neither the supports nor the deck are checked for a blow from a vehicle that passes beneath.",
    ),
    "accidental": (
        "Accidental vehicles",
        "CS 454",
        "No vehicle is applied{other}. Bollards or barriers must keep {which} off the footbridge.",
    ),
    "light-crowd": MayOverstate(
        "A lighter crowd than the loading set's",
        "CS 454",
        "The bridge file requires {required:g} kN/m², where the loading set's footway load is {usual:g} kN/m². "
        "The verdict holds only if the lighter figure is justified.",
    ),
    "crowd": (
        "Crowd",
        "CS 454",
        "It weighs {required:g} kN/m², as {source} gives, whatever the loaded length, and takes the partial factors "
        "of traffic. {placed}",
    ),
    "unstated-crowd": (
        "Figures from outside that do not state their crowd",
        "",
        "Effects or results for the crowd are given with no crowd load. They are taken to be for {unstated:g} kN/m², "
        "the lighter of the required crowd and the loading set's. Give each the crowd that it was calculated for.",
    ),
    "any-level": (
        "Effects for any level, beside the crowd",
        "",
        "They act in full with the crowd, and its capacity factor does not multiply them. If they alone fail a "
        "check, no crowd is carried.",
    ),
    "vehicle": (
        "Service vehicle",
        "CS 454",
        "It crosses alone, either way, with no crowd. Its axles are taken to hold any dynamic allowance, and take "
        "the partial factors of traffic.{share}",
    ),
    "frame": (
        "A footbridge as a frame",
        "CS 459",
        "The strip takes the crowd's whole pressure, with no spread through any cover. Beside a wall, the crowd is "
        "its own surcharge, and a service vehicle takes that of normal traffic. With no share given, an axle spreads "
        "over the vehicle's own width, or through deep cover as a lorry's does.",
    ),
}
_stated = wording(_STATEMENTS, "footbridge-")


def footbridge_result(
    bridge: Bridge, loading: LoadingSet, levels: Mapping[str, LevelResult]
) -> FootbridgeResult | None:
    if not (given := bridge.traffic.footbridge):
        return None
    required, crowd, vehicle = required_crowd(loading, given), levels[CROWD], levels.get(SERVICE_VEHICLE)
    return FootbridgeResult(
        required_kn_m2=required,
        crowd_kn_m2=math.floor(100 * crowd.capacity_factor * required + 1e-9) / 100
        if crowd.assessed
        else None,
        service_vehicle_factor=vehicle.capacity_factor if vehicle else None,
        service_vehicle_verdict=vehicle.verdict if vehicle else None,
    )


def _assumptions(bridge: Bridge, required: float) -> Iterator[Notice]:
    deck, given = bridge.deck, bridge.traffic.footbridge
    assert given
    placed = "It stands only where it is adverse, and the effects in each check come from one crowd."
    if isinstance(deck, LineBeam):
        placed += f" The member carries {deck.footway_width_m:g} m of its width."
    if deck is None or isinstance(deck, Imported):
        placed = "The effects that are given for it must come from the adverse areas, and are scaled to that figure."
    source = "the bridge file" if given.crowd_kn_m2 else "the loading set"
    yield _stated("crowd", required=required, source=source, placed=placed)
    if given.service_vehicle:
        share = getattr(deck, "lane_share", None)
        yield _stated("vehicle", share=f" The member's share of it is {share:g}." if share else "")
    if deck and deck.analysis == "frame":
        yield _stated("frame")


def of_given_figures(bridge: Bridge, loading: LoadingSet) -> Notices:
    """How a footbridge's crowd is matched to imported effects, given effects and external results."""
    found = Notices()
    if not (given := bridge.traffic.footbridge):
        return found
    rows = [each for _, each in holders(bridge.model_dump(include={"deck", "other_decks", "elements"}), ())]
    if any(each.get("level") == CROWD and not each["crowd_kn_m2"] for each in rows):
        alike = required_crowd(loading, given) == loading.footway_kn_m2.value
        notice = _stated("unstated-crowd", unstated=unstated_crowd(loading, given))
        (found.assumptions if alike else found.warnings).append(notice)
    if any(each.get("level") == "any" for each in rows):
        found.assumptions.append(_stated("any-level"))
    return found


def for_a_footbridge(bridge: Bridge, loading: LoadingSet, notices: Notices) -> Notices:
    """A road bridge's are left as they are."""
    if not (given := bridge.traffic.footbridge):
        return notices
    required, usual = required_crowd(loading, given), loading.footway_kn_m2.value
    other, which = (" but the service vehicle", "all others") if given.service_vehicle else ("", "them")
    own = Notices(
        [
            *map(_stated, ("vibration", "parapets", "collision")),
            _stated("accidental", other=other, which=which),
        ],
        [_stated("light-crowd", required=required, usual=usual)] if required < usual else [],
        [*_assumptions(bridge, required)],
    )
    return own + Notices(
        **{key: [e for e in each if e.key not in _OF_ROADS] for key, each in vars(notices).items()}
    )
