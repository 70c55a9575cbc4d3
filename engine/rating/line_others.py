"""Model 2 and the special vehicles in a line beam's rating, and what they mean for its levels."""

from collections.abc import Callable

from engine.loading import LEVEL_TITLES, LEVELS
from engine.loading.special import CASES, SpecialVehicle
from engine.rating.line_analysis import LineAnalysis
from engine.rating.line_lane_load import LineLaneLoad
from engine.rating.line_special import LineSpecials, Record
from engine.rating.line_statements import line_statement
from engine.rating.line_uplift import Uplift
from engine.rating.notices import beyond_model_1
from engine.rating.other_results import model_2_result
from engine.rating.result import LevelResult, Model2Result, Outcome, SpecialResult
from engine.record import Notice


class OtherLoadings:
    def __init__(self, line: LineAnalysis, record: Record, tick: Callable[[str], None]) -> None:
        self.line, self.record, self.tick = line, record, tick
        self.warnings: list[Notice] = []
        self.assumptions: list[Notice] = []
        #: On a deck too long for model 1 alone: the levels that a K covers, and those that it lowers.
        self.covered: list[str] = []
        self.lowered: dict[str, LevelResult] = {}

    def model_2(self, levels: dict[str, LevelResult]) -> Model2Result | None:
        line, loading, asked = self.line, self.line.traffic.loading, self.line.deck.bridge.traffic
        if not asked.model_2:
            return None
        self.tick("Placing the lane load")
        lanes = LineLaneLoad(line.traffic, line.limits, line.stations)
        result = model_2_result(lanes.governing("model-2", "Model 2", self.record), loading, asked)
        self.assumptions.append(line_statement("lane-load"))
        if beyond_model_1(line.deck, line.traffic.beam, line.stations, loading):
            self._lower(lanes, {each.level: each.k for each in result.required}, levels)
        elif failed := [
            e.level for e in result.required if (e.verdict, levels[e.level].verdict) == ("fail", "pass")
        ]:
            self.warnings.append(
                line_statement("model-2-fails", k=f"{result.k:.3f}", level=LEVEL_TITLES[failed[-1]].lower())
            )
        return result

    def _lower(self, lanes: LineLaneLoad, known: dict[str, float], levels: dict[str, LevelResult]) -> None:
        k = None
        for level in LEVELS:
            if not (k := known.get(level, k)):
                continue
            self.covered.append(level)
            found, own = (
                lanes.governing(f"model-2:{level}", LEVEL_TITLES[level], self.record, k),
                levels[level],
            )
            if found.capacity_factor < own.capacity_factor:
                outcome = Outcome(**{key: getattr(found, key) for key in Outcome.model_fields})
                members = tuple(
                    outcome if (each.member, each.effect) == (found.member, found.effect) else each
                    for each in own.members
                )
                self.lowered[level] = LevelResult(**dict(found), members=members, diagram=own.diagram)
        if self.lowered:
            titles = ", ".join(LEVEL_TITLES[level].lower() for level in self.lowered)
            self.warnings.append(line_statement("model-2-governs", levels=titles))

    def special_vehicles(self, vehicles: list[SpecialVehicle]) -> dict[str, SpecialResult]:
        if not vehicles:
            return {}
        self.tick("Placing the accompanying traffic")
        specials, found = LineSpecials(self.line.traffic, self.line.limits, self.line.stations), {}
        uplift = Uplift.of(self.line)
        for vehicle in vehicles:
            self.tick(f"Placing {vehicle.title}")
            lifts = [uplift.lifted(specials.beam, vehicle, specials.shares.vehicle, case) for case in CASES]
            found[vehicle.name] = specials.result(vehicle, self.record, lifts)
        shares, given = specials.shares, self.line.deck.given.special_share
        self.assumptions.append(
            line_statement(
                "special-share",
                vehicle=f"{shares.vehicle:g}",
                origin=", as entered" if given else "",
                own=f"{shares.own_lane:g}",
                others=f"{shares.other_lanes:g}",
            )
        )
        if not given and self.line.deck.given.lane_share < 1:
            self.warnings.append(line_statement("special-share-default"))
        return found
