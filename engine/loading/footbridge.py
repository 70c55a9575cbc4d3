"""A footbridge's loading, in the terms of model 1, so that every analysis places it as it places lorries.

The crowd is a level whose vehicle weighs nothing, and which alone loads the footways. The service vehicle is a
level whose one vehicle has the deck to itself.
"""

import math
from typing import Any, TypeVar, cast

from engine.bridge import Bridge
from engine.bridge.footbridge_rules import vehicle_bands
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.bridge.traffic import Footbridge, Traffic
from engine.loading.model import CROWD, SERVICE_VEHICLE, LaneFactors, LoadingSet, Vehicle

#: Beyond the deck's length and skew, in m: more than any cover spreads a wheel.
_CLEAR_M = 25
Wide = TypeVar("Wide", bound=Grillage | Plate | Frame)


class _OneLane(LaneFactors):
    def of(self, lanes: int) -> tuple[float, ...]:
        return (1.0,)


class _Applied(LoadingSet):
    """Its footway load is the required crowd."""

    unstated_kn_m2: float


def required_crowd(loading: LoadingSet, footbridge: Footbridge) -> float:
    """In kN/m²."""
    return footbridge.crowd_kn_m2 or loading.footway_kn_m2.value


def unstated_crowd(loading: LoadingSet, footbridge: Footbridge) -> float:
    """What effects and results from outside are taken to be for, unless they say. The lighter crowd is the safer."""
    return min(required_crowd(loading, footbridge), loading.footway_kn_m2.value)


def to_required_crowd(applied: LoadingSet, level: str | None, stated: float | None) -> tuple[float, str]:
    """The required crowd over that which a figure from outside is for; and words to follow the figure's name."""
    if level != CROWD or not isinstance(applied, _Applied):
        return 1, ""
    given, required = stated or applied.unstated_kn_m2, applied.footway_kn_m2.value
    return required / given, "" if given == required else f", scaled from {given:g} to {required:g} kN/m²"


def _with(part: Any, **values: Any) -> Any:
    """A number replaces the value of the figure that it names."""
    return part.model_copy(
        update={
            key: _with(getattr(part, key), value=each) if key != "value" and isinstance(each, float) else each
            for key, each in values.items()
        }
    )


def _vehicle(name: str, level: str, axles: tuple[float, ...], spacings: tuple[float, ...]) -> Vehicle:
    figures: dict[str, Any] = {"name": name, "level": level, "axles_kn": axles, "spacings_m": spacings}
    return Vehicle.model_construct(**figures, overhang_m=0, status="corrected", source="Bridge file")


def as_applied(loading: LoadingSet, bridge: Bridge) -> LoadingSet:
    """The set itself, for a road bridge."""
    if not (footbridge := bridge.traffic.footbridge):
        return loading
    model, own, deck = loading.model_1, footbridge.service_vehicle, bridge.deck
    vehicles, wheels = [_vehicle("Crowd", CROWD, (0, 0), (1,))], _with(model.wheels, track_m=0.0)
    if own:
        vehicles.append(_vehicle(own.name, SERVICE_VEHICLE, own.axles_kn, own.spacings_m))
        wheels = _with(wheels, track_m=own.track_m, contact_m=own.contact_mm / 1e3)
    lanes = _with(model.single_lanes, width_m=wheels.track_m.value + wheels.contact_m.value)
    reach = sum(getattr(deck, "spans_m", ())) + sum(dict(getattr(deck, "cantilevers_m", ())).values())
    reach += 2 * deck.length() if isinstance(deck, Plate) else 0
    model = _with(
        model,
        vehicles=tuple(vehicles),
        wheels=wheels,
        single_lanes=lanes,
        convoy_lanes=lanes,
        impact=_with(model.impact, poor=1.0, good=1.0),
        flow=_with(model.flow, high=1.0, medium=1.0, low=1.0),
        convoy_gap_m=float(reach + _CLEAR_M),
        mixed_convoys=None,
        longest_loaded_length_m=math.inf,
        remaining_area_kn_m2=0.0,
    )
    one_lane, crowd = _OneLane(**dict(loading.lane_factors)), required_crowd(loading, footbridge)
    found = _with(loading, model_1=model, lane_factors=one_lane, footway_kn_m2=float(crowd))
    return _Applied.model_construct(**dict(found), unstated_kn_m2=unstated_crowd(loading, footbridge))


def as_driven(deck: Wide, traffic: Traffic) -> Wide:
    """A footbridge's footways stand in for a carriageway, as far as its service vehicle can reach them."""
    if not traffic.footbridge:
        return deck
    vehicle, widest = traffic.footbridge.service_vehicle, max(deck.footways, key=lambda e: e.to_m - e.from_m)
    bands = vehicle_bands(deck.footways, vehicle.width()) if vehicle else [widest]
    return cast(Wide, deck.model_copy(update={"carriageways": tuple(bands)}))
