"""Carbonation and chlorides in hardened concrete (2.1.9.2). Depths are in mm, and ages in years.

The code says that its coefficients cannot predict a structure in service, so only the form of each law is
taken from it. The coefficients are fitted to measurements.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import erfc, erfcinv

from engine.mechanics.arrays import Floats
from engine.record import Sheet, Term, sqrt

#: 1e-12 m²/s, in mm² a year.
DIFFUSION_UNIT = 1e-6 * 365.25 * 86_400
#: 2.1.9.2.3, over Portland and slag cements, in 1e-12 m²/s.
USUAL_DIFFUSION = (0.3, 10)
#: The search for a coefficient, in the same unit.
_SEARCHED = (1e-3, 1e3)


def carbonation_coefficient(sheet: Sheet, depth: Term, age: Term) -> Term:
    """Eq 2.1-115 makes the square of the depth proportional to time."""
    return sheet.step("Eq 2.1-115", "Coefficient of carbonation", "k", depth / sqrt(age), "mm/√year")


def carbonation_age(sheet: Sheet, coefficient: Term, depth: Term) -> Term:
    title = "Age at which carbonation reaches that depth"
    return sheet.step("Eq 2.1-115", title, "t_i", (depth / coefficient) ** 2, "years")


@dataclass(frozen=True)
class Diffusion:
    """Eq 2.1-109b, solved for a constant content at the surface and a constant coefficient."""

    #: The content at the surface. None is taken to have been cast in.
    surface: float
    #: In mm² a year.
    coefficient: float
    #: Of the logarithms of those two.
    covariance: Floats


def chloride_content(surface: float, coefficient: float, depths: Floats, age: float) -> Floats:
    found: Floats = surface * erfc(depths / (2 * np.sqrt(coefficient * age)))
    return found


def fit_diffusion(depths: Floats, contents: Floats, age: float) -> Diffusion | None:
    """Least squares on three depths or more. None if the content does not fall as diffusion would make it."""

    def fitted(log: float) -> tuple[float, float]:
        shape = chloride_content(1, np.exp(log), depths, age)
        surface = float(shape @ contents / max(float(shape @ shape), 1e-200))
        return surface, float(np.sum((contents - surface * shape) ** 2))

    low, high = (np.log(each * DIFFUSION_UNIT) for each in _SEARCHED)
    logs = np.linspace(low, high, 121)
    best = int(np.argmin([fitted(each)[1] for each in logs]))
    if best in (0, len(logs) - 1):
        return None
    bounds = (logs[best - 1], logs[best + 1])
    log = minimize_scalar(lambda x: fitted(x)[1], bounds=bounds, options={"xatol": 1e-9}).x
    (surface, squares), coefficient = fitted(log), float(np.exp(log))
    z = depths / (2 * np.sqrt(coefficient * age))
    slopes = surface * np.column_stack([erfc(z), z * np.exp(-(z**2)) / np.sqrt(np.pi)])
    if surface <= 0 or np.linalg.cond(slopes) > 1e6:
        return None
    return Diffusion(surface, coefficient, squares / (len(depths) - 2) * np.linalg.inv(slopes.T @ slopes))


def chloride_age(sheet: Sheet, surface: Term, coefficient: Term, threshold: Term, cover: Term) -> Term:
    """The threshold must be under the content at the surface."""
    clause = "Eq 2.1-109b"
    ratio = sheet.step(clause, "Threshold as a share of the content at the surface", "r", threshold / surface)
    z = sheet.given(clause, "Depth in the solution", "z", erfcinv(ratio.value), note="From erfc(z) = r.")
    age = (cover / (2 * z)) ** 2 / coefficient
    return sheet.step(clause, "Age at which the threshold reaches the bars", "t_i", age, "years")
