"""Model 2 on a line beam. Moment and shear each take their own worst lengths."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.line_beam.loads import Factors, Load, area_loads, lengths
from engine.analysis.line_beam.moving import Bounds, MovingLoad, Placed, Position, bounded_by
from engine.loading.adverse import Adverse
from engine.loading.cases import MODEL_2
from engine.loading.lane_load import lane_load
from engine.loading.traffic import Cases, LineTraffic
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Influence
from engine.mechanics.limits import Condition, in_sense, less
from engine.mechanics.paths import excess, least_along
from engine.record import Sheet
from engine.results.traffic import PlacedLoad, Traffic


class LaneLoad(MovingLoad):
    def __init__(self, traffic: LineTraffic) -> None:
        self.traffic, self.cases, self.classes = traffic, [MODEL_2], np.zeros(1, dtype=np.intp)
        self._footways = [each for each in traffic.areas if each.kind == "footway"]

    def _peaks(self, x: Floats) -> tuple[Floats, Floats]:
        """Of the lane load and of the footways, by sign, effect and section."""
        traffic, gamma = self.traffic, self.traffic.gamma_fl * self.traffic.gamma_f3
        adverse = Adverse(Influence(traffic.beam, x))
        footway = gamma * sum(each.line_load for each in self._footways) * adverse.area.sum(axis=2)
        return gamma * traffic.lane_share * adverse.lane_load(traffic.loading)[0], footway

    def bounds(self, x: Floats, wanted: Flags, first: Condition, second: Condition) -> Bounds:
        lane, footway = self._peaks(x)
        return bounded_by(*less(first, second, footway), lane[None, None])

    def worst(
        self,
        train: Indices,
        kind: Indices,
        x: Floats,
        first: Condition,
        second: Condition,
        *,
        fine: bool = False,
    ) -> Cases:
        lane, footway = self._peaks(x)
        first, second = less(first, second, footway)
        effects = in_sense(first, second, lane)
        one, two = (each.effect(*effects)[None, None] for each in (first, second))
        found = least_along(first, second, one, two)
        return Cases(
            found.factor, effects[0], excess(first, second, one, two, found), dict.fromkeys(range(len(x)), ())
        )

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
            (*rows, ("Knife edge", f"at {x:.3f}", knife_edge, 1.0, peak)),
            factors,
            placed=placed,
        )

    def placed(self, position: Position) -> Iterator[Placed]:
        traffic, x, sheet = self.traffic, position.x, Sheet()
        gammas: Factors = (("gamma_fL", traffic.gamma_fl), ("gamma_f3", traffic.gamma_f3))
        adverse, factors = (
            Adverse(Influence(traffic.beam, np.array([x]))),
            (*gammas, ("k_lane", traffic.lane_share)),
        )
        loads = [self._lane(sheet, adverse, *each, factors) for each in position.senses]
        spread = " and ".join(str(row[1]) for row in loads[0].rows[:-1])
        loads += area_loads(traffic.beam, x, position.senses, self._footways, gammas, accompanying=True)
        text = "Model 2: " + (f"lane load from {spread} m" if spread else "no length is adverse")
        yield Placed(Traffic(kind="lane_load", description=text), loads, sheet.steps)
