"""The loads on equal piles under a rigid cap, and the checks that follow from them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.bridge.elements.foundation import PileCap
from engine.checks.check import Words, Working
from engine.checks.elements.substructure.foundation import HEADINGS, W
from engine.checks.finding import Finding
from engine.checks.tabulated import divided
from engine.loading.combinations import MX, MY, Loads, N
from engine.mechanics.arrays import Floats
from engine.record import SILENT, Sheet, Table, Term


@dataclass(frozen=True)
class PileCheck:
    words: Words
    #: What each pile's load is multiplied by, to give the effect; then the same for the cap's weight.
    arms: Floats
    weight: float
    #: In N, or in Nmm for a moment.
    resistance: Callable[[Sheet], Term]


class Piles:
    def __init__(self, cap: PileCap) -> None:
        self.points, self.diameter = np.array([(e.x_mm, e.y_mm) for e in cap.piles]), cap.pile_diameter_mm
        centre = self.points.mean(axis=0) / 1e3
        arms = self.points / 1e3 - centre
        inverse = np.linalg.pinv(arms.T @ arms, rcond=1e-6)
        #: Piles in one line cannot resist a moment about it by their axial loads.
        self.in_line = bool(np.linalg.matrix_rank(inverse) < 2)
        #: The load on each pile for a unit of each effect.
        self.shares = np.zeros((len(arms), 6))
        self.shares[:, [MY, MX]] = arms @ inverse
        self.shares[:, N] = 1 / len(arms) - arms @ inverse @ centre
        self._resistances: dict[int, float] = {}

    def range(self, loads: Loads) -> tuple[float, float]:
        """The least and greatest load on any pile."""
        found = [float(each @ loads.extreme(sign * each).at(1)) for each in self.shares for sign in (1, -1)]
        return min(found), max(found)

    def finding(self, given: PileCheck, loads: Loads) -> Finding:
        weights, bending = (
            given.arms @ self.shares + given.weight * np.eye(6)[W],
            given.words.effect == "moment",
        )
        if id(given) not in self._resistances:
            self._resistances[id(given)] = float(given.resistance(SILENT)) / (1e6 if bending else 1e3)

        def working() -> Working:
            found, sheet, resisting = loads.extreme(weights), Sheet(), Sheet()
            columns = (*self.points.T, self.shares @ found.at(0), self.shares @ found.traffic, given.arms + 0)
            rows: list[tuple[str | float | None, ...]] = [
                (f"Pile {number}", *row) for number, row in enumerate(np.column_stack(columns).tolist(), 1)
            ]
            rows += [("Cap and fill", None, None, found.at(0)[W], 0, given.weight)] * bool(given.weight)
            sheet.table(
                Table(
                    title="Loads on the piles of a rigid cap; the effect is the sum of each load times its multiplier",
                    headings=(
                        "Part",
                        "x, mm",
                        "y, mm",
                        "G, kN",
                        "Q, kN",
                        "Multiplier" + (", m" if bending else ""),
                    ),
                    decimals=(0, 0, 0, 1, 1, 4),
                    rows=tuple(rows),
                )
            )
            given.resistance(resisting)
            title = given.words.title
            return Working(
                [resisting.calculation(f"{title}: resistance"), sheet.calculation(f"{title}: pile loads")]
            )

        unit = "kNm" if bending else "kN"
        return divided(given.words, loads, weights, self._resistances[id(given)], unit, working, HEADINGS)
