"""Special vehicles on a line beam: reserve factors, with their working."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.deck import LineBeam
from engine.loading.accompanying import Accompanying, free_steps
from engine.loading.adverse import Adverse
from engine.loading.special import CASES, SpecialVehicle, Speed, case_words, clear_distance, dynamic_factor
from engine.loading.traffic import LineTraffic
from engine.mechanics.beam import Influence
from engine.rating.line_loads import Factors, Load, area_loads, axle_rows
from engine.rating.line_places import Least, Places, close_stations
from engine.rating.line_special_search import SpecialSearch
from engine.rating.modes import MODES, LineLimits
from engine.rating.other_results import special_result
from engine.rating.outcomes import Finding, concluded, influence_line, placed_vehicles, senses
from engine.rating.result import SpecialCase, SpecialResult, Traffic
from engine.rating.search import Case
from engine.rating.stations import Stations
from engine.rating.working import effects_working
from engine.record import Calculation, Sheet, Term

#: Files a finding's working under a key, and gives every key that it needs.
Record = Callable[[str, Finding, Calculation], tuple[str, ...]]


@dataclass(frozen=True)
class Shares:
    """What the member carries of a special vehicle, of the traffic in its lane, and of that in the others."""

    vehicle: float
    own_lane: float
    other_lanes: float

    @classmethod
    def of(cls, deck: LineBeam) -> "Shares":
        """One of a lorry's two lines of wheels gives at most the whole lane share, so two give at most twice it."""
        vehicle = deck.special_share or min(2 * deck.lane_share, 1)
        own = min(deck.lane_share, 1)
        if deck.other_lanes_share is not None:
            return cls(vehicle, own, deck.other_lanes_share)
        own = min(own, vehicle)
        return cls(vehicle, own, round(deck.lane_share - own, 9))


class LineSpecials:
    def __init__(self, traffic: LineTraffic, limits: LineLimits, stations: Stations) -> None:
        self.traffic, self.limits, self.beam = traffic, limits, traffic.beam
        self.shares, self.accompanying = Shares.of(limits.deck.given), Accompanying(traffic)
        gamma = traffic.loading.factors.accompanying.value
        self._factors: Factors = (("gamma_fL", gamma), ("gamma_f3", traffic.gamma_f3))
        self.places = self._places(close_stations(stations))

    def _places(self, stations: Stations) -> Places:
        traffic, gamma = self.traffic, self._factors[0][1] * self.traffic.gamma_f3
        lane, ends = (
            gamma * traffic.flow_factor * each for each in self.accompanying.tables(stations.traffic_x)
        )
        beside = self.shares.other_lanes * lane
        if traffic.areas:
            adverse = Adverse(Influence(self.beam, stations.traffic_x)).area.sum(axis=2)
            beside += gamma * sum(each.line_load for each in traffic.areas) * adverse
        return Places.of(self.limits, stations, (beside, (self.shares.own_lane * ends).astype(np.float32)))

    def _others(self, case: Case, steps: list[int]) -> Iterator[Load]:
        x, wanted, shares = case.traffic_x, senses(MODES[case.mode]), self.shares
        lanes = (
            ("Traffic in the other lanes", "o", shares.other_lanes, None),
            ("Traffic in the lane, to the left", "l", shares.own_lane * bool(steps[0]), (0, steps[0])),
            ("Traffic in the lane, to the right", "r", shares.own_lane * bool(steps[1]), (1, steps[1])),
        )
        for effect, sign in wanted:
            for title, tag, share, within in lanes:
                if share and (found := self.accompanying.placed(x, effect, sign, within)):
                    vehicles = tuple(
                        each.model_copy(update={"accompanying": True})
                        for each in placed_vehicles(found[0], [found[1]], self.traffic.impact)
                    )
                    factors = (*self._factors, ("k_flow", self.traffic.flow_factor), ("k_lane", share))
                    yield Load(
                        effect, title, tag, axle_rows(self.beam, x, effect, vehicles), factors, True, vehicles
                    )
        yield from area_loads(self.beam, x, wanted, self.traffic.areas, self._factors, accompanying=True)

    def _finding(self, search: SpecialSearch, least: Least, speed: Speed, accompanied: bool) -> Finding:
        vehicle, train = search.vehicle, search.vehicle.trains[least.train]
        places = self._places(least.station) if accompanied else Places.of(self.limits, least.station)
        mode = places.modes.tolist().index(least.mode)
        rows = np.array([mode]), np.array([0])
        worst = search.worst(places, least.train, rows, (speed, accompanied), fine=True)
        case = replace(places.case(mode, 0, float(worst.multiple[0])), arrangements=worst.arrangements(0))
        vehicles = placed_vehicles(train, case.arrangements, vehicle.critical, vehicle.factors(train, speed))
        factors = (
            ("gamma_fL", vehicle.gamma_fl),
            ("gamma_f3", self.traffic.gamma_f3),
            ("k_sv", self.shares.vehicle),
        )
        loads = [
            Load(
                effect,
                vehicle.title,
                "s",
                axle_rows(self.beam, case.traffic_x, effect, vehicles),
                factors,
                False,
                vehicles,
            )
            for effect, _ in senses(MODES[case.mode])
        ]
        text = (
            f"{vehicle.title} {case_words(speed, accompanied)}, heading {train.heading}, with its front axle "
            f"at {vehicles[0].axles[0].at_m:.2f} m"
        )
        placed = Traffic(kind="special", description=text)
        if not accompanied:
            return concluded(self.limits, case, placed, loads)
        at, clear = case.arrangements[0].positions[0], clear_distance(vehicle.loading, speed)
        # Between two of its positions the search takes the heavier traffic of the two, and so must the result.
        for reach in (0, search.fine_step):
            steps = free_steps(self.beam, train, np.array([at - reach, at + reach]), clear).max(axis=1)
            found = concluded(self.limits, case, placed, [*loads, *self._others(case, steps.tolist())])
            if found.multiple <= case.multiple * 1.001:
                break
        return found

    @staticmethod
    def _axle_factors(vehicle: SpecialVehicle, speed: Speed) -> Sheet:
        sheet, rules = Sheet(), vehicle.loading.special
        if not vehicle.amplified:
            return sheet
        for load in sorted(set(vehicle.trains[0].loads)) if speed == "normal" else ():
            factor = dynamic_factor(vehicle.loading, Term("q", load))
            sheet.step("CS 458", f"Dynamic factor on an axle of {load:g} kN", "k_d", factor)
        note = (
            f"Each axle's factor in the table is {'its dynamic factor times ' * (speed == 'normal')}"
            f"{rules.overload_other.value:g}, or {rules.overload_critical.value:g} on the most critical."
        )
        sheet.remark("CS 458", "Overload", note)
        return sheet

    def result(
        self, vehicle: SpecialVehicle, record: Record, lifts: Sequence[tuple[str, ...]]
    ) -> SpecialResult:
        """`lifts` holds, for each case, the supports that may lift."""
        search, cases = SpecialSearch(self.beam, self.places, vehicle, self.shares.vehicle), []
        for number, (speed, accompanied) in enumerate(CASES):
            found = self._finding(search, search.least(speed, accompanied, polish=True), speed, accompanied)
            title = f"{vehicle.title} {case_words(speed, accompanied)}"
            sheet = self._axle_factors(vehicle, speed)
            effects = effects_working(None, self.limits, found, title, factor="Reserve factor", sheet=sheet)
            cases.append(
                SpecialCase(
                    **dict(found.outcome),
                    title=title,
                    working=record(f"special:{vehicle.name}:{number}", found, effects),
                    influence=influence_line(self.traffic, found),
                    speed=speed,
                    accompanied=accompanied,
                    lifts=lifts[number],
                )
            )
        return special_result(vehicle.title, cases)
