"""A footbridge's loads on a line beam. The moment and the shear in a check come from one and the same crowd."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis.line_beam.loads import Factors, Load
from engine.analysis.line_beam.moving import Placed, Position
from engine.analysis.line_beam.vehicles import Vehicles
from engine.loading.crowd import Crowding, crowd_words, loaded_lengths
from engine.loading.model import CROWD
from engine.loading.sweep import Arrangement, Worst
from engine.loading.traffic import SINGLE, Cases, LineTraffic
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import Beam, Influence
from engine.mechanics.limits import Condition
from engine.mechanics.paths import excess, least_along
from engine.results.traffic import PlacedLoad, Traffic

#: Cells on each side of the section, between each two supports or hinges. A cell is loaded as a whole.
_CELLS = 48
#: Cells times sections in one search, which bounds memory.
_BATCH = 100_000
_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2


@dataclass(frozen=True)
class _Standing(Arrangement):
    #: From, to, the share of the crowd, and the areas under the lines of moment and shear.
    lengths: tuple[tuple[float, float, float, Floats], ...] = ()


def _cells(beam: Beam, x: Floats) -> tuple[Floats, Floats]:
    """Their edges, by edge and section; and the areas under the lines, by effect, cell and section."""
    bounds = np.unique([0, *beam.supports, *beam.hinges, beam.length])
    marks = np.sort(np.vstack([bounds[:, None] + 0 * x, x]), axis=0)
    edges = np.linspace(marks[:-1], marks[1:], _CELLS, endpoint=False, axis=1).reshape(-1, len(x))
    edges = np.vstack([edges, marks[-1]])
    sizes, influence = np.diff(edges, axis=0), Influence(beam, x)
    return edges, np.mean([influence.ordinates(edges[:-1] + each * sizes) for each in _GAUSS], axis=0) * sizes


class Footbridge(Vehicles):
    def _crowd(self, x: Floats, first: Condition, second: Condition) -> Worst:
        traffic = self.traffic
        edges, areas = _cells(traffic.beam, x)
        effects = traffic.gamma_fl * traffic.gamma_f3 * traffic.areas[0].line_load * areas
        cells = first.effect(*effects), second.effect(*effects)
        crowding = Crowding(*cells)
        one, two, moments = (crowding.totals(each)[None] for each in (*cells, effects[0]))
        found = least_along(first, second, one, two)

        def standing(row: int) -> tuple[Arrangement, ...]:
            shares = crowding.shares(row, found.case.item(row), found.part.item(row))
            lengths = tuple(
                (edges.item(own.start, row), edges.item(own.stop, row), share, areas[:, own, row].sum(axis=1))
                for own, share in loaded_lengths(edges[:, row], shares)
            )
            return (_Standing((), None, lengths=lengths),)

        return Worst(found.factor, found.of(moments), excess(first, second, one, two, found), standing)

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
        crowded, found = (
            np.array([each.level == CROWD for each in self.traffic.trains])[train],
            Cases.empty(len(x)),
        )
        if len(rows := np.flatnonzero(~crowded)):
            alone = np.full(len(rows), SINGLE)
            own = super().worst(train[rows], alone, x[rows], first[rows], second[rows], fine=fine)
            found.put(
                rows, Worst(own.factor, own.moment, own.excess, own.arrangements.__getitem__), fine=fine
            )
        every, size = np.flatnonzero(crowded), _BATCH // (_CELLS * len(self.traffic.beam.bearings))
        for rows in (every[start : start + size] for start in range(0, len(every), size)):
            found.put(rows, self._crowd(x[rows], first[rows], second[rows]), fine=fine)
        return found

    def placed(self, position: Position) -> Iterator[Placed]:
        if not isinstance(crowd := position.arrangements[0], _Standing):
            yield from super().placed(position)
            return
        traffic, (area,) = self.traffic, self.traffic.areas
        gammas: Factors = (("gamma_fL", traffic.gamma_fl), ("gamma_f3", traffic.gamma_f3))
        placed = tuple(
            PlacedLoad(kind="footway", from_m=a, to_m=b, load=share * area.line_load, unit="kN/m")
            for a, b, share, _ in crowd.lengths
        )
        rows = [
            tuple(
                (area.title, f"{a:.2f} to {b:.2f}", area.line_load, share, areas.item(effect))
                for a, b, share, areas in crowd.lengths
            )
            for effect in (0, 1)
        ]
        loads = [
            Load(effect, "Crowd", "w", rows[effect], gammas, placed=placed) for effect, _ in position.senses
        ]
        text = crowd_words(traffic.loading.footway_kn_m2.value, [each[:2] for each in crowd.lengths])
        yield Placed(Traffic(kind="crowd", description=text), loads)


def model_1(traffic: LineTraffic, levels: Sequence[str]) -> Vehicles:
    """Lorries, or whatever stands in for them."""
    return (Footbridge if CROWD in traffic.levels else Vehicles)(traffic, levels)
