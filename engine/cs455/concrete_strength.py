"""The worst credible strength of concrete from cores: CS 455 3.1.4 to 3.1.8."""

import math
from collections.abc import Callable

from engine.bridge.materials import Cores
from engine.cs455 import samples
from engine.cs455.cores import CUBE, CYLINDER, corrected_specimens
from engine.cs455.samples import LEAST_SPECIMENS, Sample, Unavailable
from engine.cs455.strength_record import Estimate, Statistics
from engine.errors import InputError
from engine.record import Notice, Sheet, Term, greatest, least, sqrt

#: Equation 3.1.8a: the coefficient of variation that needs no justification, and the 5% normal deviate.
ASSUMED_COV, DEVIATE = 0.2, 1.64
VOLUME_FOR_EACH_CORE_M3 = 50
EN13791_LEAST_CORES = 8
#: The margin M on the lowest cylinder strength, by the least value of that strength, in MPa.
EN13791_MARGINS = ((20, 4), (16, 3), (12, 2), (0, 1))
#: Table 2.13a: γmc on a characteristic strength of standard cubes, and on a worst credible one in situ.
GAMMA_CUBES, GAMMA_IN_SITU = 1.5, 1.2
USE_COV = ("known_cov", "bayesian")


def _quantile(sheet: Sheet, clause: str, mean: Term, n: Term, v_p: Term) -> Term:
    """Equation 3.1.8a."""
    quantile = mean * (1 - DEVIATE * sqrt(1 / n + 1) * v_p)
    return sheet.step(clause, "Worst credible strength", "f_cu", quantile, "MPa")


def _state_cov(sheet: Sheet, cores: Cores) -> Term:
    note = "The value that the clause allows to be assumed." if cores.cov == ASSUMED_COV else "As entered."
    return sheet.given("Eq 3.1.8a", "Known coefficient of variation", "V_P", cores.cov, note=note)


def known_cov_strength(sheet: Sheet, sample: Sample, cores: Cores) -> Term:
    """3.1.8 (1)."""
    n, f_m = sample.state_mean(sheet, "Eq 3.1.8a")
    return _quantile(sheet, "Eq 3.1.8a", f_m, n, _state_cov(sheet, cores))


def en13791_strength(sheet: Sheet, sample: Sample, cores: Cores) -> Term:
    """3.1.8 (2). The method works on 2:1 cylinders, so the cube strengths go there and back."""
    clause = "BS EN 13791"
    if sample.count < EN13791_LEAST_CORES:
        raise Unavailable(
            f"BS EN 13791 needs at least eight cores (3.1.8 (2)); this set uses {sample.count}."
        )
    n, f_m = sample.state_mean(sheet, clause)
    s = sample.state_deviation(sheet, clause)
    f_low = sheet.given(clause, "Lowest cube strength", "f_low", min(sample.values), "MPa")
    k_c = sheet.step(
        clause,
        "Cylinder strength over cube strength",
        "K_c",
        Term("", CYLINDER) / CUBE,
        note="The ratio of the two shape corrections of a core.",
    )
    mean = sheet.step(clause, "Mean cylinder strength", "f_mc", k_c * f_m, "MPa")
    lowest = sheet.step(clause, "Lowest cylinder strength", "f_lowc", k_c * f_low, "MPa")
    s_c = sheet.step(
        clause,
        "Standard deviation of cylinder strengths",
        "s_c",
        greatest(k_c * s, 0.08 * mean),
        "MPa",
        limits=("The sample's own scatter governs.", "The floor of 8% of the mean governs."),
    )
    t = samples.t_value(sheet, "Table 3.1.8", 0.05, sample.count)
    k_n = sheet.step(clause, "Factor for the 5% quantile", "k_n", t * sqrt(1 + 1 / n))
    allowed = next(margin for floor, margin in EN13791_MARGINS if float(lowest) >= floor)
    margin = sheet.given(clause, "Margin on the lowest result", "M", allowed, "MPa")
    f_ck = sheet.step(
        clause,
        "Characteristic in-situ cylinder strength",
        "f_ck",
        least(mean - k_n * s_c, lowest + margin),
        "MPa",
        limits=("The 5% quantile governs.", "The lowest result governs."),
    )
    return sheet.step(clause, "Worst credible strength, as a cube", "f_cu", f_ck / k_c, "MPa")


def bayesian_strength(sheet: Sheet, sample: Sample, cores: Cores) -> Term:
    """3.1.8 (3): a normal prior on the mean, with the coefficient of variation known."""
    clause = "3.1.8 (3)"
    if cores.design_strength_mpa is None:
        raise Unavailable("Bayesian updating needs the design strength for its prior (3.1.8 (3)).")
    sheet.remark(
        clause,
        "Method",
        "Strength is taken as normal, with a known coefficient of variation. The prior on its mean counts as "
        "a stated number of cores, and the cores update it. The result is the 5% quantile of the predictive "
        "distribution; with no weight on the prior, it is Equation 3.1.8a.",
    )
    n, f_m = sample.state_mean(sheet, clause)
    v_p = _state_cov(sheet, cores)
    f_design = sheet.given(clause, "Design cube strength", "f_design", cores.design_strength_mpa, "MPa")
    n_0 = sheet.given(clause, "Weight of the prior, as a number of cores", "n_0", cores.prior_cores)
    f_k0 = sheet.step(
        "Table 2.13a",
        "Prior 5% quantile in situ",
        "f_k0",
        f_design * GAMMA_IN_SITU / GAMMA_CUBES,
        "MPa",
        note="The design strength is of standard cubes. The whole step between the two values of γmc is "
        "taken as the loss in situ, and no gain with age is assumed.",
    )
    f_m0 = sheet.step(
        clause,
        "Prior mean in situ",
        "f_m0",
        f_k0 / (1 - DEVIATE * least(v_p, ASSUMED_COV)),
        "MPa",
        note="More variable concrete does not earn a higher prior mean.",
    )
    credible = sheet.step(
        clause,
        "Lowest mean of the cores that agrees with the prior",
        "f_agree",
        f_m0 * (1 - DEVIATE * sqrt(1 / n + 1 / n_0) * least(v_p, ASSUMED_COV)),
        "MPa",
        note="The prior's own 5% quantile for that mean. Below it, the method is refused.",
    )
    if float(f_m) < float(credible):
        raise Unavailable(
            f"The cores contradict the design strength: their mean is {float(f_m):.1f} MPa, and the prior "
            f"expects at least {float(credible):.1f} MPa. Updating it would flatter them (3.1.8 (3))."
        )
    n_1 = sheet.step(clause, "Updated number of cores", "n_1", n + n_0)
    f_m1 = sheet.step(
        clause,
        "Updated mean",
        "f_m1",
        least((n * f_m + n_0 * f_m0) / n_1, f_m),
        "MPa",
        limits=("", "The prior is not allowed to lift the mean above that of the cores."),
    )
    return _quantile(sheet, clause, f_m1, n_1, v_p)


def mean_lower_bound_strength(sheet: Sheet, sample: Sample, cores: Cores) -> Term:
    """3.1.8 (4)."""
    sheet.remark(
        "3.1.8 (4)", "Scope", "An estimate of the mean: only for global or ductile failure mechanisms."
    )
    return samples.lower_bound_to_mean(sheet, sample, "Eq 3.1.8b", "Table 3.1.8", 0.05, "f_cu")


METHODS: dict[str, tuple[str, str, Callable[[Sheet, Sample, Cores], Term]]] = {
    "known_cov": ("Known coefficient of variation", "3.1.8 (1)", known_cov_strength),
    "en13791": ("BS EN 13791", "3.1.8 (2)", en13791_strength),
    "bayesian": ("Bayesian updating", "3.1.8 (3)", bayesian_strength),
    "mean_lower_bound": ("Lower bound to the mean", "3.1.8 (4)", mean_lower_bound_strength),
}


def _require_enough(sample: Sample, cores: Cores) -> None:
    """3.1.6 and 3.1.7."""
    if sample.count < LEAST_SPECIMENS:
        raise Unavailable(f"A location needs at least five cores (3.1.6); this set uses {sample.count}.")
    needed = math.ceil((cores.volume_m3 or 0) / VOLUME_FOR_EACH_CORE_M3)
    if sample.count < needed:
        raise Unavailable(
            f"{cores.volume_m3:g} m³ of concrete needs at least {needed} cores, one for each 50 m³ (3.1.7); "
            f"this set uses {sample.count}."
        )


def _estimate(method: str, sample: Sample, cores: Cores) -> Estimate:
    title, clause, strength = METHODS[method]
    sheet = Sheet()
    try:
        _require_enough(sample, cores)
        return samples.estimate(method, title, clause, sheet, strength(sheet, sample, cores))
    except Unavailable as reason:
        return samples.estimate(method, title, clause, sheet, reason)


def _scatter(sample: Sample, cores: Cores) -> list[Notice]:
    if sample.count < 2 or sample.deviation <= cores.cov * sample.mean:
        return []
    return [
        Notice(
            key="cores.scatter",
            title="The cores scatter more than is assumed",
            text=f"Their coefficient of variation is {sample.deviation / sample.mean:.3f}, but the known "
            f"coefficient of variation and Bayesian methods assume {cores.cov:g}, so both may be too high. "
            "Use a higher value, split the location, or take more cores.",
            clause="Eq 3.1.8a",
            may_overstate=cores.method in ("known_cov", "bayesian"),
        )
    ]


def core_statistics(cores: Cores) -> Statistics:
    """All four methods side by side. One that cannot be used says why; a thin sample is not an error."""
    specimens, corrections, doubts = corrected_specimens(cores)
    specimens, outliers = samples.flag_outliers(specimens, "cores", "3.1.4")
    sample = Sample.of(specimens)
    estimates = [_estimate(method, sample, cores) for method in METHODS]
    return samples.summarise(
        specimens, estimates, [*outliers, *_scatter(sample, cores), *doubts], corrections
    )


def adopted_cores(cores: Cores) -> tuple[Statistics, Estimate]:
    """The estimate by `cores.method`. An error's path is relative to the cores."""
    statistics = core_statistics(cores)
    adopted = next(each for each in statistics.estimates if each.method == cores.method)
    if adopted.strength_mpa is None:
        raise InputError(adopted.unavailable, ("method",))
    if not cores.justification.strip():
        if cores.method == "mean_lower_bound":
            raise InputError(
                "the lower bound to the mean needs a justification: say why the failure mechanism is global "
                "or ductile (3.1.8 (4))",
                ("justification",),
            )
        if cores.method in USE_COV and cores.cov < ASSUMED_COV:
            raise InputError(
                "a coefficient of variation below 0.2 needs a justification (Equation 3.1.8a)",
                ("justification",),
            )
    return statistics, adopted
