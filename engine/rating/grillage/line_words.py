"""Ask the line beam for the name and the working of a check in a longitudinal member."""

import numpy as np

from engine.mechanics.limits import Condition
from engine.rating.line_deck import Support
from engine.rating.modes import INDEX, LineLimits, Mode
from engine.rating.outcomes import Finding, line_shear_check
from engine.rating.result import Outcome
from engine.rating.search import Case
from engine.rating.working import resistance_working
from engine.record import Calculation


def _case(x: float, mode: Mode) -> Case:
    """A place with no traffic on it."""
    unloaded = Condition(*np.zeros((3, 1)))
    return Case(0, 0, 0, INDEX[mode], x, x, 0, unloaded, unloaded, 0)


def shear_check(limits: LineLimits, x: float, mode: Mode) -> tuple[str, str, Support | None]:
    return line_shear_check(limits, _case(x, mode), mode)


def section_working(
    limits: LineLimits, x: float, mode: Mode, failure: tuple[float, float] | None
) -> Calculation:
    support = shear_check(limits, x, mode)[2] if mode.effect == "shear" else None
    outcome = Outcome.model_construct(section=limits.deck.zones.at(x).builder.name)  # type: ignore[call-arg]
    return resistance_working(
        limits, Finding(_case(x, mode), mode, outcome, 0, np.empty(0), False, support, failure=failure)
    )
