"""Tests of steel and of concrete, and the strength that each would have to show."""

import math
from collections.abc import Callable

import numpy as np

from engine.bridge import Bridge
from engine.bridge.materials import Concrete, Material, Reinforcement
from engine.studies.changes import changed

_KEYS = {"concrete": "fcu_mpa", "reinforcement": "fy_mpa", "prestressing": "fpu_mpa"}
#: Strengths tried across the range. More strength can lower a factor, as where it leaves too little ductility.
_SCAN = 4


def strength_range(material: Material) -> tuple[int, int]:
    """What a bridge file allows, in MPa."""
    limits = type(material).model_fields[_KEYS[material.type]].metadata
    low, high = (next(getattr(e, key) for e in limits if hasattr(e, key)) for key in ("ge", "le"))
    return low, high


def title_of(name: str, material: Material) -> str:
    return f"{'Cores' if isinstance(material, Concrete) else 'Steel tests'} of {name}"


def tested(name: str, strength: float, bridge: Bridge) -> tuple[Bridge, str]:
    material = bridge.materials[name]
    concrete = isinstance(material, Concrete)
    values = {
        _KEYS[material.type]: strength,
        "cores" if concrete else "tests": None,
        "basis": "worst_credible",
    }
    if isinstance(material, Reinforcement):
        specified = material.basis == "characteristic" and material.fy_mpa == 460
        values["grade_460"] = material.grade_460 or specified
    words = f"Suppose a worst credible strength of {strength:.4g} MPa, with the factors of Table 2.13a."
    words += "" if concrete else " Each size of bar or tendon needs its own tests (3.8.5)."
    return changed(bridge, materials=bridge.materials | {name: changed(material, **values)}), words


def scanned(start: float, greatest: int) -> list[int]:
    return sorted({round(each) for each in np.linspace(math.ceil(start), greatest, _SCAN)})


def least_strength(factor: Callable[[int], float], floor: int, trials: list[int]) -> int | None:
    """The whole strength at which the factor first reaches 1, from `floor` up. None if no trial does."""
    high = next((each for each in trials if factor(each) >= 1), None)
    if high is None:
        return None
    low = max((each for each in trials if each < high), default=min(floor, high))
    if factor(low) >= 1:
        return low
    count = 0
    while high - low > 1:
        share = (1 - factor(low)) / (factor(high) - factor(low)) if count < 4 else 0.5
        trial = min(max(low + math.ceil(share * (high - low)), low + 1), high - 1)
        low, high = (low, trial) if factor(trial) >= 1 else (trial, high)
        count += 1
    return high
