"""Model 2 on a line beam: the K that the deck can carry."""

import numpy as np

from engine.loading.adverse import Adverse, in_sense
from engine.loading.lane_load import lane_load
from engine.loading.traffic import LineTraffic
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Influence
from engine.mechanics.limits import failure
from engine.rating.line_loads import Factors, Load, area_loads, lengths
from engine.rating.line_places import Places, close_stations, least_multiple, less
from engine.rating.line_special import Record
from engine.rating.modes import MODES, LineLimits
from engine.rating.outcomes import concluded, influence_line, senses
from engine.rating.result import Governing, PlacedLoad, Traffic
from engine.rating.stations import Stations
from engine.rating.working import effects_working
from engine.record import Sheet


class LineLaneLoad:
    def __init__(self, traffic: LineTraffic, limits: LineLimits, stations: Stations) -> None:
        self.traffic, self.limits = traffic, limits
        self._footways = [each for each in traffic.areas if each.kind == "footway"]
        places = Places.of(limits, close_stations(stations))
        self._least = least_multiple(places, lambda each, slack: self._multiples(each)[None], polish=True)

    def _multiples(self, places: Places) -> Floats:
        traffic, gamma = self.traffic, self.traffic.gamma_fl * self.traffic.gamma_f3
        adverse = Adverse(Influence(traffic.beam, places.stations.traffic_x))
        footway = gamma * sum(each.line_load for each in self._footways) * adverse.area.sum(axis=2)
        first, second = less(places.first, places.second, footway)
        effects = in_sense(first, second, gamma * traffic.lane_share * adverse.lane_load(traffic.loading)[0])
        return failure(first, second, first.effect(*effects), second.effect(*effects))

    def _lane(self, sheet: Sheet, adverse: Adverse, effect: int, sign: int, factors: Factors) -> Load:
        at, loading = (int(sign < 0), effect), self.traffic.loading
        members = np.flatnonzero(adverse.lane_load(loading)[1][*at, :, 0]).tolist()
        if not (loaded := lengths(adverse, effect, sign, members)):
            return Load(effect, "Lane load", "u", (), factors)
        places = [f"{a:.2f} to {b:.2f}" for a, b, _ in loaded]
        note = f"Of every combination of adverse lengths, the worst is {' and '.join(places)} m."
        sheet.remark("CS 454", f"Loaded for {'shear' if effect else 'moment'}", note)
        udl, knife_edge = map(float, lane_load(sheet, loading, sum(b - a for a, b, _ in loaded)))
        top = max(members, key=lambda member: adverse.peak[*at, member, 0])
        x, peak = float(adverse.peak_at[*at, top, 0]), sign * float(adverse.peak[*at, top, 0])
        rows = [
            ("Lane load", place, udl, 1.0, area) for place, (_, _, area) in zip(places, loaded, strict=True)
        ]
        placed = (
            *(PlacedLoad(kind="lane", from_m=a, to_m=b, load=udl, unit="kN/m") for a, b, _ in loaded),
            PlacedLoad(kind="knife_edge", from_m=x, to_m=x, load=knife_edge, unit="kN"),
        )
        return Load(
            effect,
            "Lane load",
            "u",
            (*rows, ("Knife edge", f"{x:.3f}", knife_edge, 1.0, peak)),
            factors,
            placed=placed,
        )

    def governing(self, key: str, title: str, record: Record, k: float | None = None) -> Governing:
        """With `k`, the capacity factor of the level that has that K; without, K itself."""
        traffic, least, sheet = self.traffic, self._least, Sheet()
        places = Places.of(self.limits, least.station)
        case = places.case(places.modes.tolist().index(least.mode), 0, least.multiple / (k or 1))
        gammas: Factors = (("gamma_fL", traffic.gamma_fl), ("gamma_f3", traffic.gamma_f3))
        factors = (*gammas, ("k_lane", traffic.lane_share), *([("K_level", k)] if k else []))
        adverse, wanted = Adverse(Influence(traffic.beam, least.station.traffic_x)), senses(MODES[case.mode])
        loads = [self._lane(sheet, adverse, *each, factors) for each in wanted]
        spread = " and ".join(row[1] for row in loads[0].rows[:-1])
        loads += area_loads(traffic.beam, case.traffic_x, wanted, self._footways, gammas, accompanying=True)
        text = f"Model 2{f' with K = {k:g}' if k else ''}: " + (
            f"lane load from {spread} m" if spread else "no length is adverse"
        )
        found = concluded(self.limits, case, Traffic(kind="lane_load", description=text), loads)
        factor = "Capacity factor" if k else "Factor K"
        return Governing(
            **dict(found.outcome),
            title=title,
            working=record(
                key, found, effects_working(None, self.limits, found, title, factor=factor, sheet=sheet)
            ),
            influence=influence_line(traffic, found),
        )
