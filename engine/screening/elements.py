"""The elements' reserve factors for a vehicle that the bridge file does not list."""

from dataclasses import dataclass

from engine.bridge import Bridge
from engine.bridge.raw import holders
from engine.bridge.traffic import Traffic
from engine.loading import LoadingSet
from engine.loading.cases import special_cases
from engine.loading.special import CASES, Speed, special_vehicles
from engine.rating.assessment import build_decks
from engine.rating.elements.element import RatedElement, rated_elements
from engine.rating.outcomes import outcome
from engine.rating.result import Outcome


@dataclass(frozen=True)
class Reserve:
    """One element under one case of the vehicle. With no outcome it must be referred, for `reason`."""

    element: str
    speed: Speed
    accompanied: bool
    outcome: Outcome | None
    reason: str = ""


def _referral(element: RatedElement, *, listed: bool) -> str:
    """Effects and results from outside hold only for the vehicles that they were found for."""
    if not element.checker.rated:
        return "it is not assessed"
    if listed:
        return ""
    if element.checker.external:
        return "its result was found outside Spanrate, for other vehicles"
    if getattr(getattr(element.given, "retains", None), "special_surcharge_kn_m2", None) is not None:
        return "its surcharge was given for other vehicles"
    for path, holder in holders(element.given.model_dump(), ("elements", element.index)):
        moves = any(isinstance(value, float) and value for key, value in holder.items() if key != "gamma_fl")
        if path[-1] == "member" or holder.get("vehicle") or (holder.get("level") == "any" and moves):
            return "its traffic effects were given for other vehicles"
    return ""


def element_reserves(
    bridge: Bridge,
    loading_set: LoadingSet,
    traffic: Traffic,
    cases: tuple[tuple[Speed, bool], ...] = CASES,
) -> list[Reserve]:
    """`traffic` is the bridge's own, but with exactly one special vehicle: the one to be screened."""
    (vehicle,), own = special_vehicles(loading_set, traffic), bridge.traffic
    listed = (
        any(name in own.special_vehicles for name in traffic.special_vehicles)
        or any(each in own.own_vehicles for each in traffic.own_vehicles)
        or bool(traffic.hb_units and traffic.hb_units == own.hb_units)
    )
    loaded, found = bridge.model_copy(update={"traffic": traffic}), []
    for element in rated_elements(loaded, loading_set, build_decks(loaded, loading_set)):
        for case in (each for each in special_cases(vehicle) if (each.speed, each.accompanied) in cases):
            reason = _referral(element, listed=listed)
            worst = None if reason else element.findings(case)[0]
            reason = worst.not_assessed if worst else reason
            shown = outcome(worst, element) if worst and not reason else None
            found.append(Reserve(element.given.name, case.speed, case.accompanied, shown, reason))
    return found
