"""A beam of 400 × 800 mm in 30 MPa concrete with mild steel, and its figures worked from the standard."""

import math

import pytest

from tests.engine.bridges import bar, checked, links, rectangle

FYD, D = 250 / 1.15, 740
BARS = [bar(60, 2000, "top"), bar(D, 3000, "bottom")]
#: One leg of 12 mm at 150 mm, in N/mm.
LEG = math.pi * 36 / 150 * FYD
V_UC = 0.24 / 1.25 * (500 / D) ** 0.25 * (100 * 3000 / 400 / D * 30) ** (1 / 3) * 400 * D
V_MAX = 0.36 * (0.7 - 30 / 250) * 20
#: Equation 5.2.2b.
Z = (1 - 0.84 * 3000 * FYD / (20 * 400 * D)) * D


def beam(check=None, shape=None, bars=BARS, **keys):
    return checked(shape or rectangle(400, 800), bars, check, **{"links": links(12, 150)} | keys)


def figures(result):
    """Every value in a check's working, by symbol; a later one replaces an earlier. Each formula must give it."""
    names = {"pi": math.pi, "sqrt": math.sqrt, "min": min, "max": max}
    names |= {"sin": lambda a: math.sin(math.radians(a)), "cos": lambda a: math.cos(math.radians(a))}
    names["cot"] = lambda a: math.tan(math.radians(90 - a))
    steps = [step for sheet in result.working for step in sheet.steps]
    for step in (each for each in steps if each.formula):
        assert eval(step.formula, names | step.values) == pytest.approx(step.value, abs=1e-6)
    return {step.symbol: step.value for step in steps}


def notes(result):
    return " ".join(f"{step.clause}: {step.note}" for sheet in result.working for step in sheet.steps)


def keys(notices):
    return {each.key.partition(":")[0] for each in notices}
