"""Traffic as it stands on a line beam, each load with the sum that gives its effect."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.loading.adverse import Adverse
from engine.loading.traffic import AreaLoad
from engine.mechanics.beam import Beam
from engine.record import Table
from engine.results.traffic import PlacedLoad, PlacedVehicle

#: What it is, where, its size, its own factor, and the signed ordinate or area that it acts on.
Row = tuple[str, str | float, float, float, float]
#: Symbols and values.
Factors = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Load:
    """One kind of load's part in the moment (effect 0) or the shear (effect 1)."""

    effect: int
    title: str
    tag: str
    rows: tuple[Row, ...]
    factors: Factors
    #: Whether the capacity factor leaves it as it is.
    accompanying: bool = False
    vehicles: tuple[PlacedVehicle, ...] = ()
    placed: tuple[PlacedLoad, ...] = ()

    @property
    def unfactored(self) -> float:
        return sum(load * factor * influence for _, _, load, factor, influence in self.rows)

    @property
    def value(self) -> float:
        return math.prod(value for _, value in self.factors) * self.unfactored

    def table(self, sign: int, sense: str) -> Table:
        what = "each load times the influence line's ordinate, or the area under it"
        headings, decimals = (
            ("Load", "Place, m", "Load, kN or kN/m", "Factor", "Influence"),
            (0, 0, 2, 4, 4, 2),
        )
        if self.vehicles:
            what, round_figures = (
                "each axle times the influence line's ordinate",
                all(round(e[3], 2) == e[3] for e in self.rows),
            )
            headings = "Vehicle", "Position, m", "Axle, kN", "Factor", "Ordinate"
            decimals = 0, 3, 1, 2 if round_figures else 4, 4, 2
        return Table(
            title=f"{self.title}, {sense}: {what}",
            headings=(*headings, f"Effect, {'kN' if self.effect else 'kNm'}"),
            decimals=decimals,
            rows=tuple((*row[:4], sign * row[4] + 0, sign * math.prod(row[2:]) + 0) for row in self.rows),
            total=("Sum", None, None, None, None, sign * self.unfactored + 0),
        )


def axle_rows(beam: Beam, x: float, effect: int, vehicles: Sequence[PlacedVehicle]) -> tuple[Row, ...]:
    axles = [(number, vehicle, axle) for number, vehicle in enumerate(vehicles, 1) for axle in vehicle.axles]
    at = np.array([axle.at_m for *_, axle in axles])
    ordinates = beam.influence_at(x).ordinates(at[:, None])[effect, :, 0].tolist()
    return tuple(
        (
            vehicle.name.partition(" (")[0] + (f", {number}" if len(vehicles) > 1 else ""),
            axle.at_m,
            axle.load_kn,
            axle.factor * vehicle.share,
            ordinate,
        )
        for (number, vehicle, axle), ordinate in zip(axles, ordinates, strict=True)
    )


def lengths(
    adverse: Adverse, effect: int, sign: int, members: Sequence[int]
) -> list[tuple[float, float, float]]:
    """At the first section: from, to and the signed area."""
    at = int(sign < 0), effect
    return [
        (
            float(adverse.start[*at, i, 0]),
            float(adverse.end[*at, i, 0]),
            sign * float(adverse.area[*at, i, 0]),
        )
        for i in members
    ]


def area_loads(
    beam: Beam,
    x: float,
    senses: Sequence[tuple[int, int]],
    areas: Sequence[AreaLoad],
    factors: Factors,
    *,
    accompanying: bool = False,
) -> Iterator[Load]:
    """Footway and remaining carriageway on every adverse length, for each effect and sign."""
    if not areas:
        return
    adverse = Adverse(beam.influence_at(x))
    for effect, sign in senses:
        loaded = lengths(
            adverse, effect, sign, np.flatnonzero(adverse.area[int(sign < 0), effect, :, 0] > 1e-9).tolist()
        )
        parts = [(each, *length) for each in areas for length in loaded]
        rows = tuple(
            (each.title, f"{a:.2f} to {b:.2f}", each.line_load, 1.0, area) for each, a, b, area in parts
        )
        placed = tuple(
            PlacedLoad(
                kind=each.kind, from_m=a, to_m=b, load=each.line_load, unit="kN/m", accompanying=accompanying
            )
            for each, a, b, _ in parts
        )
        if rows:
            yield Load(effect, "Area loads", "w", rows, factors, accompanying, placed=placed)
