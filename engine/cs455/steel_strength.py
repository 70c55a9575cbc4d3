"""The worst credible strength of reinforcement or prestressing steel from tests: CS 455 3.8.5 to 3.8.7."""

from engine.bridge.materials import SteelTests
from engine.cs455 import samples
from engine.cs455.samples import LEAST_SPECIMENS, Sample, Unavailable
from engine.cs455.strength_record import Estimate, Specimen, Statistics
from engine.errors import InputError
from engine.record import Sheet, Term


def _specimens(tests: SteelTests) -> list[Specimen]:
    return [Specimen(label=str(i), strength_mpa=value) for i, value in enumerate(tests.strengths_mpa, 1)] + [
        Specimen(
            label=each.label,
            strength_mpa=each.strength_mpa,
            used=not each.excluded.strip(),
            exclusion=each.excluded.strip(),
        )
        for each in tests.specimens
    ]


def _strength(sheet: Sheet, sample: Sample) -> Term | Unavailable:
    if sample.count < LEAST_SPECIMENS:
        return Unavailable(f"Table 3.8.7 starts at five specimens; this set uses {sample.count}.")
    sheet.remark("3.8.5", "Scope", "For steel of one size and type, from a single batch.")
    return samples.lower_bound_to_mean(sheet, sample, "Eq 3.8.7", "Table 3.8.7", 0.01, "f_y")


def steel_statistics(tests: SteelTests) -> Statistics:
    """The one method of 3.8.7, or why it gives no number. A thin sample is not an error."""
    specimens, outliers = samples.flag_outliers(_specimens(tests), "steel", "3.8.5")
    sheet = Sheet()
    strength = _strength(sheet, Sample.of(specimens))
    estimate = samples.estimate("mean_lower_bound", "Lower bound to the mean", "3.8.7", sheet, strength)
    return samples.summarise(specimens, [estimate], outliers)


def adopted_steel(tests: SteelTests) -> tuple[Statistics, Estimate]:
    """The estimate by 3.8.7. An error's path is relative to the tests."""
    statistics = steel_statistics(tests)
    (adopted,) = statistics.estimates
    if adopted.strength_mpa is None:
        raise InputError(adopted.unavailable, ("specimens" if tests.specimens else "strengths_mpa",))
    return statistics, adopted
