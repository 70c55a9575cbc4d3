"""Turn a case that the search found into the figures that are reported."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.loading.sweep import Arrangement
from engine.loading.traffic import CONVOY, LineTraffic
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import onset
from engine.rating.line_deck import Support
from engine.rating.line_loads import Load, area_loads
from engine.rating.modes import MODES, LineLimits, Mode
from engine.rating.result import InfluenceLine, Outcome, PlacedAxle, PlacedVehicle, Traffic
from engine.rating.search import Case
from engine.record import SILENT

#: Larger capacity factors and adequacies are reported as this.
LARGEST_FACTOR = 999.0


def rounded_down(value: float) -> float:
    return math.floor(min(max(value, 0), LARGEST_FACTOR) * 1000) / 1000


@dataclass(frozen=True)
class Finding:
    """A case, with its effects worked out again from its axles."""

    case: Case
    mode: Mode
    outcome: Outcome
    multiple: float
    #: By effect and axle, in the order of the outcome's vehicles.
    ordinates: Floats
    #: Whether the failure waits on the second condition: the face coming into tension, or Equation 5.9.1.
    waits: bool
    #: For shear, the support whose rule governs.
    support: Support | None
    #: Every load but the vehicles of model 1, which `ordinates` belong to.
    loads: Sequence[Load] = ()
    #: The moment and shear at failure, each in the sense of the mode. Only a `Way` is given them.
    failure: tuple[float, float] | None = None


def senses(mode: Mode) -> list[tuple[int, int]]:
    """The effects that a mode depends on, each with its sign. The one that is checked comes first."""
    moment, shear = (0, mode.face_sign), (1, mode.sign)
    return [moment] if mode.kind == "moment" else [shear, moment] if mode.tied else [shear]


def placed_vehicles(
    usual: Train, arrangements: Sequence[Arrangement], critical: float, factors: Sequence[float] = ()
) -> tuple[PlacedVehicle, ...]:
    """`critical` multiplies the critical axle, and `factors` each axle from the leftmost."""
    found = []
    for arrangement in arrangements:
        trains = arrangement.trains or [usual] * len(arrangement.positions)
        for train, position in zip(trains, arrangement.positions, strict=True):
            axles = [
                PlacedAxle(
                    at_m=position + offset,
                    load_kn=load,
                    factor=(critical if i == arrangement.critical_axle else 1)
                    * (factors[i] if factors else 1),
                )
                for i, (offset, load) in enumerate(zip(train.layout.offsets, train.loads, strict=True))
            ]
            ordered = tuple(axles if train.heading == "left" else axles[::-1])
            found.append(
                PlacedVehicle(
                    name=train.name,
                    heading=train.heading,
                    axles=ordered,
                    overhang_m=train.overhang,
                    share=arrangement.share,
                )
            )
    return tuple(found)


def _traffic(traffic: LineTraffic, case: Case) -> Traffic:
    train = traffic.trains[case.train]
    vehicles = placed_vehicles(train, case.arrangements, traffic.impact)
    if case.kind == CONVOY:
        count = max(len(each.positions) for each in case.arrangements)
        names = list(dict.fromkeys(each.name for each in vehicles)) or [train.name]
        kinds = dict.fromkeys(name.partition(" (")[0] for name in names)
        which = f"vehicle {names[0]}"
        if len(names) > 1:
            which = f"mixed {'vehicles' if len(kinds) > 1 else 'forms of vehicle'} {', '.join(kinds)}"
        text = f"Convoy of {count}, {which}, heading {train.heading}"
    else:
        axle = next(each for each in vehicles[0].axles if each.factor == traffic.impact)
        text = (
            f"Vehicle {train.name}, heading {train.heading}, with impact on the {axle.load_kn:g} kN axle "
            f"at {axle.at_m:.2f} m"
        )
    if len(case.arrangements) > 1:
        text += "; the worst case lies between the two arrangements shown"
    return Traffic(kind="convoy" if case.kind == CONVOY else "single", description=text, vehicles=vehicles)


def line_shear_check(limits: LineLimits, case: Case, mode: Mode) -> tuple[str, str, Support | None]:
    if way := limits.way(mode):
        return *way.words(case.x, mode), None
    rule = limits.shear.rule(case.x, mode.face, mode.sign)
    basis = rule.basis.without_links() if mode.kind == "unlinked" else rule.basis
    values = [
        limits.shear.resistance(SILENT, np.array([case.x]), mode.face, basis, each).value
        for each in rule.supports
    ]
    support = rule.supports[int(np.argmin([np.min(each) for each in values]))]
    if mode.kind == "unlinked":
        return "Shear, with links ruled out by the longitudinal steel", "5.9.1", support
    if np.isclose(min(np.min(each) for each in values), basis.crushing.value):
        return "Shear, limited by crushing", "Eq 5.6a", support
    if support:
        return "Shear within 3d of a support", "Eq 5.9c" if basis.links else "Eq 5.6c", support
    return "Shear", "Eq 5.9a" if basis.links else "Eq 6.5" if basis.section.solid_slab else "Eq 5.6b", None


def _multiple(case: Case, reserves: tuple[Floats, Floats], one: Floats, two: Floats) -> tuple[float, bool]:
    own, wait = float(onset(reserves[0], one)[0]), float(onset(reserves[1], two)[0])
    # Where the two conditions are reached together, rounding decides which is later; the first is then shown.
    return (wait, True) if wait > own * (1 + 1e-3) and wait < 2 * case.multiple + 1e-9 else (own, False)


def finding(traffic: LineTraffic, limits: LineLimits, case: Case) -> Finding:
    placed = _traffic(traffic, case)
    at, loads = (
        np.array([(a.at_m, a.load_kn * a.factor * v.share) for v in placed.vehicles for a in v.axles])
        .reshape(-1, 2)
        .T
    )
    ordinates = traffic.beam.influence_at(case.traffic_x).ordinates(at[:, None])[..., 0]
    factors = (("gamma_fL", traffic.gamma_fl), ("gamma_f3", traffic.gamma_f3))
    areas = area_loads(
        traffic.beam, case.traffic_x, senses(MODES[case.mode]), traffic.areas_with(case.train), factors
    )
    found = concluded(limits, case, placed, list(areas), traffic.scale * (ordinates @ loads))
    return replace(found, ordinates=ordinates)


def concluded(
    limits: LineLimits, case: Case, placed: Traffic, loads: Sequence[Load], vehicles: Floats | None = None
) -> Finding:
    """`vehicles` is the factored moment and shear of those already in `placed`."""
    mode, deck, first, second = MODES[case.mode], limits.deck, case.first, case.second
    # By whether it only accompanies, and by effect.
    totals = np.zeros((2, 2))
    totals[0] = 0 if vehicles is None else vehicles
    for load in loads:
        totals[int(load.accompanying), load.effect] += load.value
    if shown := [load for load in loads if load.effect == senses(mode)[0][0]]:
        placed = placed.model_copy(
            update={
                "vehicles": (*placed.vehicles, *(each for load in shown for each in load.vehicles)),
                "loads": tuple(each for load in shown for each in load.placed),
            }
        )
    effect, beside = first.effect(*totals[0]), float(first.effect(*totals[1])[0])
    reserves = first.reserve - beside, second.reserve - second.effect(*totals[1])
    multiple, waits = _multiple(case, reserves, effect, second.effect(*totals[0]))
    permanent, live = case.resistance - float(first.reserve[0]), float(effect[0])
    way = limits.way(mode)
    if mode.standing:
        placed, live, multiple = Traffic(kind="none", description="This check takes no traffic"), 0, 0
        beside = 0
    resistance = permanent + beside + multiple * live if waits else case.resistance
    demand = permanent + beside + live
    support = None
    if mode.effect == "shear" or way:
        check, clause, support = line_shear_check(limits, case, mode)
    elif mode.kind == "moment":
        check, clause = (
            f"{mode.face.capitalize()} moment",
            limits.moment_clause(case.x, mode.face),
        )
    else:
        check, clause = "Overturning, as the support lifts", "2.3.1"
    member = deck.members[case.member].name
    outcome = Outcome(
        capacity_factor=rounded_down(multiple),
        verdict="pass" if multiple >= 1 else "fail",
        effect=mode.effect,
        check=check,
        clause=clause,
        member=member,
        section=deck.zones.at(case.x).builder.name,
        position_m=round(case.x, 3),
        place=f"{member}, {case.x:.2f} m from the left end",
        unit=way.unit(case.x, mode) if way else "kNm" if mode.kind == "moment" else "kN",
        resistance=resistance,
        permanent_effect=permanent,
        traffic_effect=live,
        adequacy=rounded_down(resistance / demand if demand > 0 else LARGEST_FACTOR),
        traffic=placed,
        accompanying_effect=beside,
    )
    failure = None
    if way and multiple < LARGEST_FACTOR:
        moment, force = (totals[1] + multiple * totals[0]) * (mode.face_sign, mode.sign)
        failure = limits.standing(case.x)[int(mode.face_sign < 0), 0, 0] + moment, permanent + force
    return Finding(case, mode, outcome, multiple, np.empty(0), waits, support, loads, failure)


def influence_line(traffic: LineTraffic, found: Finding) -> InfluenceLine:
    beam, x, bending = traffic.beam, found.case.traffic_x, found.mode.kind == "moment"
    even = np.linspace(0, beam.length, 24 * len(beam.supports) + 1)
    positions = np.sort(np.concatenate([even, beam.supports, [x - 1e-7, x + 1e-7]]))
    ordinates = beam.influence_at(x).ordinates(positions[:, None])[0 if bending else 1, :, 0]
    return InfluenceLine(
        title=f"{'Moment' if bending else 'Shear'} at {x:.2f} m",
        unit="kNm/kN" if bending else "kN/kN",
        positions_m=tuple(positions.round(4).tolist()),
        ordinates=tuple((ordinates.round(5) + 0).tolist()),
    )
