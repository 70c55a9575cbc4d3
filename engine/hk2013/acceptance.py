"""The acceptance of cores (10.3.4.3), and recovery in a load test (13.4)."""

from statistics import fmean
from typing import Literal

from engine.cs455.strength_record import Statistics
from engine.errors import InputError
from engine.hk2013.materials import check_strength
from engine.record import Calculation, Frozen, Sheet, Term

#: The least recovery in per cent, for each kind of member.
LEAST_RECOVERY = {"reinforced": 75, "class_3": 75, "class_2": 85, "class_1": 85}
#: Recovery means nothing where the deflection is less than the span over this.
SMALL_DEFLECTION = 1000


class CoreAcceptance(Frozen):
    """Strengths are estimated in-situ cube strengths."""

    verdict: Literal["pass", "fail"]
    grade_mpa: float
    lowest_mpa: float
    lowest_limit_mpa: float
    mean_mpa: float
    mean_limit_mpa: float
    note: str
    working: Calculation


def core_acceptance(cores: Statistics, grade: float) -> CoreAcceptance:
    """Cores that are excluded from the statistics are left out here too."""
    check_strength(grade)
    strengths = [each.strength_mpa for each in cores.specimens if each.used and each.strength_mpa is not None]
    if not strengths:
        raise InputError("no core is in use")
    sheet, clause = Sheet(), "HK 10.3.4.3"
    f_cu = sheet.given(clause, "Specified grade", "f_cu", grade, "MPa")
    lowest = float(sheet.given(clause, f"Lowest of {len(strengths)} cores", "f_min", min(strengths), "MPa"))
    each = float(sheet.step(clause, "Least that any core may have", "f_1", 0.75 * f_cu, "MPa"))
    mean = float(sheet.given(clause, "Their mean", "f_m", fmean(strengths), "MPa"))
    together = float(sheet.step(clause, "Least mean", "f_2", 0.85 * f_cu, "MPa"))
    return CoreAcceptance(
        verdict="pass" if lowest >= each - 1e-9 and mean >= together - 1e-9 else "fail",
        grade_mpa=grade,
        lowest_mpa=lowest,
        lowest_limit_mpa=each,
        mean_mpa=mean,
        mean_limit_mpa=together,
        note="The rule is for new work and for cores from one location, which must also show no segregation or "
        "honeycombing. It expects strengths corrected by Hong Kong's standard CS1, and takes these as they stand. "
        "It changes no strength that is used in a rating.",
        working=sheet.calculation("Acceptance of the cores to the Hong Kong code"),
    )


def recovery(sheet: Sheet, loading: int, deflection: float, residual: float) -> Term:
    """Both are measured from where the structure stood as that loading began."""
    loaded, left = Term(f"delta_{loading}", deflection), Term(f"delta_r{loading}", residual)
    title = f"Recovery after the {('first', 'second')[loading - 1]} loading"
    return sheet.step("HK 13.4", title, f"r_{loading}", 100 * (loaded - left) / loaded, "%")
