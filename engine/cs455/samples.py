"""What cores and steel specimens share: moments, Student's t, outliers, and the lower bound to the mean."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from engine.cs455.strength_record import Estimate, Specimen, Statistics
from engine.record import Calculation, Notice, Sheet, Term, sqrt

#: 3.1.6, and the first row of Tables 3.1.8 and 3.8.7.
LEAST_SPECIMENS = 5
GRUBBS_SIGNIFICANCE = 0.01
MOST_OUTLIERS = 2
#: Tables 3.1.8 and 3.8.7, for 5 to 20 specimens.
T_TABLES = {
    0.05: (2.13, 2.02, 1.94, 1.89, 1.86, 1.83, 1.81, 1.80, 1.78, 1.77, 1.76, 1.75, 1.75, 1.74, 1.73, 1.73),
    0.01: (3.75, 3.36, 3.14, 3.00, 2.90, 2.82, 2.76, 2.72, 2.68, 2.65, 2.62, 2.60, 2.58, 2.57, 2.55, 2.54),
}


class Unavailable(Exception):
    """A method gives no number for this sample. The message says why, and names the clause."""


def student_t(tail: float, freedom: int) -> float:
    """The value that Student's t exceeds with probability `tail`."""
    from scipy.special import stdtrit

    return -float(stdtrit(freedom, tail))


def t_value(sheet: Sheet, clause: str, tail: float, count: int) -> Term:
    """The standard allows its table or the exact value. The greater gives the lower strength."""
    value, note = student_t(tail, count - 1), f"Exact, for {count - 1} degrees of freedom."
    table, row = T_TABLES[tail], count - LEAST_SPECIMENS
    if 0 <= row < len(table):
        if table[row] >= value:
            value, note = table[row], "From the table, which is not below the exact value."
        else:
            note += f" The table rounds it down to {table[row]:.2f}."
    return sheet.given(
        clause, f"Student's t, {tail:.0%} in one tail", f"t_{tail * 100:02.0f}", value, note=note
    )


@dataclass(frozen=True)
class Sample:
    """The strengths that are used, in MPa."""

    values: tuple[float, ...]

    @classmethod
    def of(cls, specimens: Sequence[Specimen]) -> "Sample":
        return cls(tuple(each.strength_mpa for each in specimens if each.used and each.strength_mpa))

    @property
    def count(self) -> int:
        return len(self.values)

    @property
    def mean(self) -> float:
        return statistics.fmean(self.values)

    @property
    def deviation(self) -> float:
        mean = self.mean
        return math.sqrt(math.fsum((value - mean) ** 2 for value in self.values) / (self.count - 1))

    def state_mean(self, sheet: Sheet, clause: str) -> tuple[Term, Term]:
        """Write down the count and the mean."""
        n = sheet.given(clause, "Number of specimens used", "n", self.count)
        total = sheet.given(clause, "Sum of their strengths", "f_sum", math.fsum(self.values), "MPa")
        return n, sheet.step(clause, "Mean strength", "f_m", total / n, "MPa")

    def state_deviation(self, sheet: Sheet, clause: str) -> Term:
        return sheet.given(clause, "Sample standard deviation", "s", self.deviation, "MPa", "With n − 1.")


def lower_bound_to_mean(
    sheet: Sheet, sample: Sample, clause: str, table: str, tail: float, symbol: str
) -> Term:
    """Equations 3.1.8b and 3.8.7, which differ only in their confidence."""
    n, f_m = sample.state_mean(sheet, clause)
    s = sample.state_deviation(sheet, clause)
    t = t_value(sheet, table, tail, sample.count)
    return sheet.step(clause, "Worst credible strength", symbol, f_m - t * s / sqrt(n), "MPa")


def estimate(method: str, title: str, clause: str, sheet: Sheet, strength: Term | Unavailable) -> Estimate:
    """Record a method's outcome. A strength that is not positive is no strength."""
    if isinstance(strength, Term) and not float(strength) > 0:
        strength = Unavailable(f"The scatter is so great that {clause} gives no positive strength.")
    if isinstance(strength, Unavailable):
        return Estimate(
            method=method, title=title, clause=clause, strength_mpa=None, unavailable=str(strength)
        )
    working = sheet.calculation(f"Worst credible strength ({title})")
    return Estimate(method=method, title=title, clause=clause, strength_mpa=float(strength), working=working)


def grubbs_limit(count: int) -> float:
    """Grubbs' critical value, two-sided, in standard deviations from the mean."""
    t = student_t(GRUBBS_SIGNIFICANCE / (2 * count), count - 2)
    return (count - 1) / math.sqrt(count) * math.sqrt(t**2 / (count - 2 + t**2))


def flag_outliers(
    specimens: Sequence[Specimen], key: str, clause: str
) -> tuple[list[Specimen], list[Notice]]:
    """Grubbs' test, repeated once without the first outlier. A flagged specimen is still used."""
    flagged = list(specimens)
    notices: list[Notice] = []
    rest = {i: each.strength_mpa for i, each in enumerate(specimens) if each.used and each.strength_mpa}
    while len(rest) >= 4 and len(notices) < MOST_OUTLIERS:
        sample = Sample(tuple(rest.values()))
        mean, deviation, limit = sample.mean, sample.deviation, grubbs_limit(sample.count)
        distance, index = max((abs(value - mean), i) for i, value in rest.items())
        if deviation < 1e-9 or distance <= limit * deviation:
            break
        value, label = rest.pop(index), specimens[index].label
        flagged[index] = specimens[index].model_copy(update={"outlier": True})
        notices.append(
            Notice(
                key=f"{key}.outlier.{label}",
                title=f"{label} may be an outlier",
                text=f"At {value:.1f} MPa, {label} lies {distance / deviation:.2f} standard deviations "
                f"{'above' if value > mean else 'below'} the mean; Grubbs' test at 1% allows {limit:.2f}. "
                "It is used unless the assessor excludes it, with a reason.",
                clause=clause,
                may_overstate=bool(value > mean),
            )
        )
    return flagged, notices


def summarise(
    specimens: Sequence[Specimen],
    estimates: Sequence[Estimate],
    warnings: Sequence[Notice],
    corrections: Calculation | None = None,
) -> Statistics:
    sample = Sample.of(specimens)
    return Statistics(
        specimens=tuple(specimens),
        count=sample.count,
        mean_mpa=sample.mean if sample.count else None,
        deviation_mpa=sample.deviation if sample.count > 1 else None,
        cov=sample.deviation / sample.mean if sample.count > 1 else None,
        estimates=tuple(estimates),
        corrections=corrections,
        warnings=tuple(warnings),
    )
