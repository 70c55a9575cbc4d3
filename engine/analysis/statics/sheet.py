"""The two sides of each test, and the calculation that sets them against each other. Loads have no factor."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.mechanics.arrays import Floats
from engine.record import Calculation, MayOverstate, Notice, Sheet, Table, Term, wording

TITLE = "Equilibrium, total moment and convergence"
#: The share by which two sides may differ, where they ought to be equal.
EXACT = 0.001

_statement = wording(
    {
        "equilibrium": MayOverstate(
            "The analysis is not in equilibrium",
            "",
            "For {load}, the loads come to {weight:,.1f} kN and the reactions to {reaction:,.1f} kN. "
            "Do not rely on the rating until that is explained.",
        ),
        "total-moment": MayOverstate(
            "The moments do not add up to the free moment",
            "",
            "In span {number}, the free moment of the permanent loads is {free:,.1f} kNm, and the moments of "
            "the analysis add up to {found:,.1f} kNm. Do not rely on the rating until that is explained.",
        ),
    }
)


class Span(NamedTuple):
    length: float
    #: From the loads alone, by load: the weight on the span, and its free moment at mid-span.
    weights: Floats
    free: Floats
    #: From the analysis: the sagging moments at the left end, at mid-span and at the right end.
    moments: Sequence[float]
    #: Whatever else carries the free moment.
    other: float = 0

    @property
    def found(self) -> float:
        left, middle, right = self.moments
        return middle - (left + right) / 2 + self.other


def on_span(loads: Floats, start: float, end: float) -> tuple[Floats, Floats]:
    """Each load's weight between two supports, and its free moment. Its row is: from, to and whole weight."""
    first, last, weights = loads.T
    middle, found = (start + end) / 2, np.zeros((2, len(loads)))
    for low, high, support in ((start, middle, start), (middle, end, end)):
        near, far = first.clip(low, high), last.clip(low, high)
        spread = (far - near) / np.maximum(last - first, 1e-12)
        within = weights * np.where(last > first, spread, (low < first) & (first <= high) & (first < end))
        found += within, within * np.abs((near + far) / 2 - support) / 2
    return found[0], found[1]


def _shown(*values: float) -> tuple[float, ...]:
    """Without the last traces of rounding."""
    return tuple(round(float(each), 4) + 0 for each in values)


@dataclass
class Statics:
    titles: Sequence[str]
    #: By load: from the load itself, and from the analysis.
    weights: Floats
    reactions: Floats
    spans: Sequence[Span]
    convergence: str
    #: How the analysis's side of the tests was found.
    method: str
    #: What `Span.other` is, if there is any.
    other: str = ""
    tolerance: float = EXACT
    _worked: int = field(init=False)

    def __post_init__(self) -> None:
        self._worked = int(np.argmax([round(float(each.free.sum()), 3) for each in self.spans]))

    def difference(self, span: Span) -> float:
        """As a share of the greatest free moment, so that a stub of a span is not held to more than the rest."""
        return float((span.found - span.free.sum()) / max(self.spans[self._worked].free.sum(), 1e-6))

    def notices(self) -> list[Notice]:
        found = [
            _statement("equilibrium", load=title.lower(), weight=weight, reaction=reaction)
            for title, weight, reaction in zip(self.titles, self.weights, self.reactions, strict=True)
            if not abs(reaction - weight) <= EXACT * self.weights.sum()
        ]
        return (
            found[:1]
            + [
                _statement("total-moment", number=number, free=each.free.sum(), found=each.found)
                for number, each in enumerate(self.spans, 1)
                if not abs(self.difference(each)) <= self.tolerance
            ][:1]
        )

    def _loads(self, span: Span, name: str) -> Table:
        arms = 2 * span.free / np.where(span.weights, span.weights, 1)
        figures = np.array([self.weights, self.reactions, span.weights, arms, span.free])
        weight, reaction, within, _, free = _shown(*figures.sum(axis=1))
        return Table(
            title=f"Permanent loads, with no factor. c is the mean distance of W from the nearer end of {name}",
            headings=("Load", "Weight, kN", "Reactions, kN", f"W, on {name}, kN", "c, m", "W c / 2, kNm"),
            decimals=(0, 1, 1, 1, 3, 1),
            rows=tuple((title, *_shown(*row)) for title, row in zip(self.titles, figures.T, strict=True)),
            total=("Sum", weight, reaction, within, None, free),
        )

    def _spans(self, other: bool) -> Table:
        headings = "Left end", "Mid-span", "Right end", *[self.other] * other, "Total", "Free moment"
        return Table(
            title="The total moment in each span, in kNm. Differences are shares of the greatest free moment",
            headings=("Span", *headings, "Difference, %"),
            decimals=(0, *[1] * len(headings), 2),
            rows=tuple(
                (
                    str(n),
                    *_shown(*e.moments, *[e.other] * other, e.found, e.free.sum(), 100 * self.difference(e)),
                )
                for n, e in enumerate(self.spans, 1)
            ),
        )

    def calculation(self) -> Calculation:
        sheet, span, several = Sheet(), self.spans[self._worked], len(self.spans) > 1
        name = f"span {self._worked + 1}" if several else "the span"
        other = any(abs(each.other) > 0.05 for each in self.spans)
        sheet.table(self._loads(span, name))
        if several:
            sheet.table(self._spans(other))
        weight, length, moment = float(span.weights.sum()), Term("L", span.length), float(span.free.sum())
        title = f"Free moment of {name}, from the loads alone"
        if abs(weight * span.length / 8 - moment) < 1e-6 * moment:
            sheet.step("", title, "M_0", Term("w", weight / span.length) * length**2 / 8, "kNm")
        else:
            sheet.given("", title, "M_0", moment, "kNm", "The sum of W c / 2.")
        left, middle, right = map(
            Term, ("M_left", "M_mid", "M_right"), (round(e, 3) + 0 for e in span.moments)
        )
        total = middle - (left + right) / 2
        total = total + Term("M_other", round(span.other, 3) + 0) if other else total
        note = self.method + (f" The last term is the moment of the {self.other.lower()}." if other else "")
        sheet.step("", "Total moment, from the analysis", "M_total", total, "kNm", note=note)
        difference = abs(self.difference(span))
        verdict = (
            "One of the tests fails: see the warnings."
            if self.notices()
            else f"The reactions equal the loads, to {EXACT:.1%}. The two moments differ by {difference:.2%}, "
            f"and {self.tolerance:.1%} is allowed."
        )
        scope = "Statics cannot show whether the stiffnesses share the moment rightly; a second analysis can."
        sheet.remark("", "Outcome", f"{verdict} {scope}")
        sheet.remark("", "Convergence", self.convergence)
        return sheet.calculation(TITLE)


def untested() -> Calculation:
    """For effects that were imported."""
    sheet = Sheet()
    sheet.remark(
        "",
        "Not checked",
        "The effects come from another program, without its loads, supports or mesh. So Spanrate cannot check "
        "equilibrium, the total moment or convergence. The checker must take them from that program's output.",
    )
    sheet.remark(
        "",
        "What can be checked",
        "The working quotes each imported effect with its factors, so it can be traced to that output. Any doubt "
        "about the sizes, signs or spacing of the effects is among the warnings.",
    )
    return sheet.calculation(TITLE)
