"""Screen any bridge by rating it for the vehicle, so that every check of its rating is made."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.imported import Imported
from engine.bridge.traffic import OwnVehicle
from engine.bridge.units import named_decks
from engine.loading import LoadingSet
from engine.loading.special import CASES
from engine.rating import RatingResult
from engine.rating.assessment import Assessment
from engine.rating.build import build_result
from engine.rating.deck import Progress
from engine.rating.deck_notices import OF_DECK
from engine.rating.notices import vehicle_uplift
from engine.rating.plausibility import doubts
from engine.rating.result import Outcome
from engine.rating.workings import Workings
from engine.record import Calculation
from engine.screening.elements import element_reserves
from engine.screening.verdict import FOOTBRIDGE, Case, Movement, Reserve, Screened, lifting, lightest

IMPORTED = "Its load effects were imported, so they cannot take a new vehicle."
DEFAULT_SHARE = "Its model gives no share of a special vehicle, so the factor is a lower bound."
NO_DECK = "Its model has no deck, so the vehicle cannot be placed."


@dataclass(frozen=True)
class Rated:
    screened: Screened
    #: The rating with the vehicle in it, without detail.
    result: RatingResult | None = None
    #: That of the case that governs.
    working: Callable[[], Sequence[Calculation]] = tuple


def cannot_take_vehicles(bridge: Bridge) -> str:
    """The reason, or nothing."""
    if bridge.traffic.footbridge:
        return FOOTBRIDGE
    return NO_DECK if bridge.deck is None else IMPORTED if isinstance(bridge.deck, Imported) else ""


def takes_default_share(bridge: Bridge) -> bool:
    """Whether a line beam carries twice its lane share of a vehicle, for want of a better figure."""
    decks = (each.bridge.deck for each in named_decks(bridge))
    return any(isinstance(e, LineBeam) and e.special_share is None and e.lane_share < 1 for e in decks)


def _carrying(bridge: Bridge, *vehicles: OwnVehicle) -> Bridge:
    only = {"special_vehicles": (), "hb_units": None, "own_vehicles": vehicles}
    return bridge.model_copy(update={"traffic": bridge.traffic.model_copy(update=only)})


def doubted(bridge: Bridge, loading: LoadingSet, result: RatingResult) -> list[str]:
    """The reasons to refer any vehicle, from the notices of a rating that may be too high.

    What is said only of the rating's special vehicles is left out: the one screened is tried for itself.
    """
    if not result.doubts:
        return []
    theirs = set(doubts(bridge, loading)) - set(doubts(_carrying(bridge), loading))
    keys = {each.key for each in (*theirs, *vehicle_uplift(result.special_vehicles))}
    kept = (each for each in result.doubts if each.key.partition(OF_DECK)[0] not in keys)
    return [f"The rating may be too high: {each.title}." for each in kept]


def _least(outcomes: list[tuple[Case, Outcome]], movement: Movement) -> Reserve:
    allowed = (each for each in outcomes if each[0] in movement.cases)
    case, found = min(allowed, key=lambda each: each[1].capacity_factor)
    check = f"{found.check} ({found.clause})" if found.clause else found.check
    return Reserve(found.capacity_factor, found.effect, check, found.place, case)


def screen_fully(
    bridge: Bridge,
    loading: LoadingSet,
    vehicle: OwnVehicle,
    movement: Movement,
    progress: Progress | None = None,
) -> Rated:
    if reason := cannot_take_vehicles(bridge):
        return Rated(Screened(referrals=(reason,), barred=bool(bridge.traffic.footbridge)))
    loaded = _carrying(bridge, vehicle)
    elements = element_reserves(bridge, loading, loaded.traffic) if bridge.elements else []
    referrals = [
        f"{each.element} is not checked: {each.reason}." for each in elements if each.outcome is None
    ]
    # A rating would give an element that it cannot check a factor of nil, which is not a failure.
    loaded = loaded.model_copy(update={"elements": ()}) if referrals else loaded
    whole = Assessment(loaded, loading, progress)
    result = build_result(whole, detail=False)
    cases = {(each.speed, each.accompanied): each for each in result.special_vehicles[vehicle.name].cases}
    assert set(cases) == set(CASES)
    for reason in (
        found.not_assessed
        for each in whole.cases
        if each.vehicle
        if (found := whole.worst(each)).not_assessed
    ):
        return Rated(Screened(referrals=(f"It is not checked: {reason}.",)))
    referrals += lifting(place for case in movement.cases for place in cases[case].lifts)
    outcomes: list[tuple[Case, Outcome]] = list(cases.items())
    outcomes += [((each.speed, each.accompanied), each.outcome) for each in elements if each.outcome]
    referrals += doubted(loaded, loading, result)
    reserve = _least(outcomes, movement)
    others = {each: _least(outcomes, each).factor for each in movement.stricter() if reserve.factor < 1}
    worst = next(
        each for each in whole.cases if each.vehicle and (each.speed, each.accompanied) == reserve.case
    )
    screened = Screened(reserve, lightest(others)).referred(referrals)
    return Rated(screened, result, lambda: Workings(whole).of_governing(worst))
