"""What is said of the traffic on a grillage or a plate."""

from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.loading.deck.road import Road
from engine.members.statements import convoy_reading, statement
from engine.record import MayOverstate, Notices, wording

#: A width beyond this, with no live load, is more than a parapet or a kerb.
_PARAPET_M = 1

#: Title, clause and text, by key.
_STATEMENTS = {
    "unloaded-width": MayOverstate(
        "Part of the width has no live load",
        "CS 454",
        "From {bands} across, the deck is neither carriageway, footway nor verge. If people or a stray vehicle "
        "can reach it, the rating may be too high.",
    ),
    "deck-cover": (
        "Cover",
        "CS 459",
        "It lies on the whole width, and its weight is multiplied by {drag} where it is adverse. Through {depth} m, "
        "each wheel spreads by {spread} m along the deck and across it. Where two overlap their pressures add. What "
        "would pass an edge acts on that edge.",
    ),
    "one-carriageway": (
        "Carriageways that touch",
        "CS 454",
        "Less than a wheel's width lies between them, with no barrier, so they are loaded as one.",
    ),
    "deck-search": (
        "Checks that do not govern",
        "4.1",
        "Only the checks near the worst are refined. The factors of other members, the plan's colours and "
        "the diagrams may be a few per cent too high or too low, or up to 10% for torsion and frame action.",
    ),
    "light-levels": (
        "Remaining carriageway",
        "CS 454",
        "Its load is optional at 7.5 t and 3 t, and was left out at those levels.",
    ),
    "lanes": (
        "Lanes",
        "CS 454",
        "As many lanes as fit may be loaded, anywhere across the carriageway, with a wheel as far out as the "
        "kerb. Each has its own worst vehicle. Any width that they leave takes the remaining-area load where "
        "it is adverse. The flow factor applies to the vehicles in lanes alone.",
    ),
    "accompanying": (
        "Traffic with a special vehicle",
        "CS 458",
        "It is normal traffic of model 1, with the footways and the remaining carriageway, and its lanes take "
        "the greatest lane factors. In the vehicle's own lane, the clear distance is from axle to axle, "
        "and may be short by one step of the search, which is at most 0.14 m.",
    ),
    "lane-load": (
        "Model 2",
        "CS 454",
        "Each lane takes its own worst set of whole adverse lengths. The footway load is not multiplied by K. "
        "On a grillage it is applied to the beams or strips alone, and on a plate to every check.",
    ),
}
_statement = wording(_STATEMENTS)


def road_notices(deck: Grillage | Plate, road: Road, near_edge: float = 0) -> Notices:
    found, traffic = Notices(), road.traffic
    if all(each.type != "surfacing" for each in deck.permanent_loads) and not (
        deck.cover and deck.cover.surfacing_mm
    ):
        found.warnings.append(statement("no-surfacing"))
    loaded = (*(() if traffic.footbridge else deck.carriageways), *deck.footways)
    edges = [near_edge, *sorted(y for each in loaded for y in (each.from_m, each.to_m)), road.grid.width]
    gaps = zip(edges[::2], edges[1::2], strict=True)
    if bands := [f"{start:g} to {end:g} m" for start, end in gaps if end - start > _PARAPET_M]:
        found.warnings.append(_statement("unloaded-width", bands=" and ".join(bands)))
    assumed = {
        "one-carriageway": len(road.carriageways) < len(deck.carriageways) and not traffic.footbridge,
        "deck-search": True,
        "light-levels": not traffic.remaining_area_at_light_levels,
    }
    found.assumptions += [_statement(key) for key, wanted in assumed.items() if wanted]
    if cover := road.cover:
        words = {"depth": f"{cover.depth:g}", "spread": f"{road.spread:.2f}", "drag": f"{cover.drag:g}"}
        found.assumptions.append(_statement("deck-cover", **words))
    read = {"lanes": True, "accompanying": bool(road.specials), "lane-load": traffic.model_2}
    found.readings += [
        convoy_reading(road.loading),
        *(_statement(key) for key, wanted in read.items() if wanted),
    ]
    return found
