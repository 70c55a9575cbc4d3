"""The unfactored moment and shear at one place as vehicles cross the deck, each on its own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.frame.geometry import Geometry
from engine.analysis.frame.members import frame_members
from engine.analysis.imported.members import imported_members
from engine.analysis.line_beam.analysis import line_member
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.model import analysis_of
from engine.bridge.opinions import Fatigue, FatigueTraffic
from engine.bridge.plate import Plate
from engine.bridge.units import is_divided, unit_at
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.footbridge import as_applied
from engine.loading.trains import trains
from engine.loading.worked import with_loads_worked
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Influence
from engine.mechanics.limits import M, V
from engine.members.member import Member

_STEPS, _BESIDE = 2000, 1e-5
_STAGED = "the permanent moments of a deck that was made continuous in stages are not known well enough"
#: The effects of a unit axle, by effect and position, given the positions and the vehicle's centre line.
Ordinates = Callable[[Floats, float | None], Floats]


@dataclass(frozen=True)
class Site:
    member: Member
    x: float
    #: Moment and shear, in kNm and kN, on the section as it was described.
    permanent: tuple[float, float] = (0, 0)
    #: None where the effects come from another analysis.
    ordinates: Ordinates | None = None
    #: How the traffic reaches the member.
    note: str = ""


def _unfactored(loading: LoadingSet) -> LoadingSet:
    ones = {key: each.model_copy(update={"value": 1.0}) for key, each in loading.factors}
    return loading.model_copy(update={"factors": loading.factors.model_copy(update=ones)})


def _within(given: Fatigue, length: float) -> float:
    if given.position_m > length:
        raise InputError(f"position_m is {given.position_m:g}, and the member is {length:g} m long")
    return given.position_m + (_BESIDE if given.position_m < length - _BESIDE else -_BESIDE)


def _member(given: Fatigue, count: int) -> int:
    if given.member is None or given.member > count:
        raise InputError(f"this deck needs member, from 1 to {count}")
    return given.member - 1


def _on_line_beam(bridge: Bridge, deck: LineBeam, loading: LoadingSet, given: Fatigue) -> Site:
    if not deck.lane_share:
        raise InputError("fatigue needs lane_share, the share of a vehicle that the member carries")
    member = line_member(bridge, deck, loading)
    beam, x, share = member.beam(), _within(given, member.length), deck.lane_share
    moment, shear = member.permanent(beam, loading).worst(np.array([x]))[0, :, 0].tolist()
    if (prestress := member.prestress) and not beam.determinate:
        if prestress.staged:
            raise InputError(_STAGED)
        locked = np.interp(x + np.array([0, -_BESIDE / 2, _BESIDE / 2]), beam.supports, prestress.secondary())
        moment, shear = moment + locked[0], shear + (locked[2] - locked[1]) / _BESIDE
    influence = Influence(beam, np.array([x]))
    note = f"The member takes {share:g} of each axle, which is its lane share."
    return Site(
        member, x, (moment, shear), lambda at, _: share * influence.ordinates(at[:, None])[..., 0], note
    )


def _on_grillage(bridge: Bridge, deck: Grillage, loading: LoadingSet, given: Fatigue) -> Site:
    # Only a grillage needs sparse matrices, which are slow to import.
    from engine.analysis.grillage.longitudinal import Station
    from engine.rating.grillage.deck import GrillageDeck

    model = GrillageDeck(bridge, deck, as_applied(loading, bridge))
    line, x = model.checks.lines[_member(given, deck.members)], _within(given, deck.length())
    if (prestress := line.member.prestress) and prestress.staged and not prestress.beam.determinate:
        raise InputError(_STAGED)
    actions = line.site(Station(given.position_m, 1 if x > given.position_m else -1, 0, (0, 0))).effects
    surfaces = model.analysis.surfaces([actions[M], actions[V]])
    track = loading.model_1.wheels.track_m.value

    def ordinates(at: Floats, centre: float | None) -> Floats:
        if centre is None or not track / 2 <= centre <= deck.width_m - track / 2:
            raise InputError(
                f"a vehicle on this grillage needs lane_centre_m, from {track / 2:g} to {deck.width_m - track / 2:g}"
            )
        wheels = [
            surfaces.ordinates(at - model.mesh.grid.slope * offset, np.full(len(at), centre + offset))
            for offset in (-track / 2, track / 2)
        ]
        result: Floats = (wheels[0] + wheels[1]).T / 2
        return result

    moment, shear = (
        model.analysis.weights.worst(surfaces) + model.analysis.added([actions[M], actions[V]])
    ).tolist()
    note = f"Each axle is two wheels {track:g} m apart, on the influence surface of {line.name.lower()}."
    return Site(line.member, x, (moment, shear), ordinates, note)


def site(bridge: Bridge, loading: LoadingSet, given: Fatigue) -> Site:
    unit = unit_at(bridge, given.deck, given.position_m).without_lane_load()
    with unit.located():
        found = _site(
            unit.bridge, loading, given.model_copy(update={"position_m": given.position_m - unit.start})
        )
    origin = f" It is in {unit.name}, from whose left end the working counts." if is_divided(bridge) else ""
    return replace(found, note=(found.note + origin).strip())


def _site(bridge: Bridge, loading: LoadingSet, given: Fatigue) -> Site:
    bridge = with_loads_worked(bridge, loading)
    if isinstance(deck := bridge.deck, Plate) or analysis_of(deck) == "plate":
        raise InputError(
            "fatigue is checked in a member, and a plate has none; use a grillage or a strip", ("deck",)
        )
    if isinstance(deck, Grillage):
        return _on_grillage(bridge, deck, _unfactored(loading), given)
    if isinstance(deck, Imported | Frame):
        members = (
            frame_members(bridge, Geometry(bridge, deck), loading)
            if isinstance(deck, Frame)
            else imported_members(bridge, deck, loading)
        )
        member = members[_member(given, len(members))]
        return Site(member, _within(given, member.length))
    if deck is None:
        raise InputError("missing; fatigue is checked at a place on the deck", ("deck",))
    return _on_line_beam(bridge, deck, _unfactored(loading), given)


def _axles(loading: LoadingSet, traffic: FatigueTraffic) -> Iterator[tuple[Floats, Floats]]:
    """Loads and offsets, for each direction and each variant of the vehicle."""
    if traffic.vehicle is None:
        offsets = np.cumsum([0, *traffic.spacings_m])
        yield from ((np.array(traffic.axles_kn), way * offsets) for way in (1, -1))
        return
    names = [each.name for each in loading.model_1.vehicles]
    if traffic.vehicle not in names:
        raise InputError(f"the loading set has no vehicle named {traffic.vehicle}; it has {', '.join(names)}")
    own = tuple(each for each in loading.model_1.vehicles if each.name == traffic.vehicle)
    alone = loading.model_copy(update={"model_1": loading.model_1.model_copy(update={"vehicles": own})})
    yield from ((np.array(each.loads), np.array(each.layout.offsets)) for each in trains(alone))


def histories(place: Site, loading: LoadingSet, traffic: FatigueTraffic) -> Iterator[Floats]:
    """What the vehicle adds, by effect and position. Each axle stands in turn on both sides of the section."""
    if place.ordinates is None:
        raise InputError(
            "an imported deck has no moving loads, so its traffic must be given as ranges of moment"
        )
    length = place.member.length
    for loads, offsets in _axles(loading, traffic):
        reach = np.abs(offsets).max() + 10
        events = (
            np.array([0, place.x, length])[:, None, None] - offsets[:, None] + np.array([-3, 0, 3]) * _BESIDE
        )
        travel = np.unique(np.append(np.linspace(-reach, length + reach, _STEPS), events))
        found = place.ordinates((travel + offsets[:, None]).ravel(), traffic.lane_centre_m)
        yield loads @ found.reshape(2, len(loads), -1)
