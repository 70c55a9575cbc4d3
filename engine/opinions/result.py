"""What the companion codes say. Where a code gives no number, the reason stands in its place."""

from collections.abc import Iterable
from typing import Literal

from engine.errors import InputError
from engine.rating.checks import CheckResult, ChecksResult
from engine.record import Calculation, Frozen, Notice

TITLES = {"ec2": "Eurocode 2", "mc90": "Model Code 1990", "hk2013": "Hong Kong 2013"}
ALL_CODES = tuple(TITLES)
Verdict = Literal["pass", "fail", "not assessed"]


def chosen_codes(names: Iterable[str]) -> tuple[str, ...]:
    """Each name may be a list with commas, and `all` stands for the three."""
    asked = {part.strip().lower() for name in names for part in name.split(",")} - {""}
    if not asked or asked - {"all", *TITLES}:
        found = ", ".join(repr(each[:20]) for each in sorted(asked - {"all", *TITLES})[:5]) or "none"
        raise InputError(f"expected codes from {', '.join(TITLES)}, or all; found {found}")
    return tuple(key for key in TITLES if asked & {key, "all"})


class Opinion(Frozen):
    """One code's resistance, in the unit of its comparison."""

    code: str
    title: str
    resistance: float | None = None
    #: Over the CS 455 resistance.
    ratio: float | None = None
    #: The multiple of the same traffic that this resistance would carry at the same place. It is not a rating.
    indicative_factor: float | None = None
    #: Why there is no number.
    reason: str = ""
    cautions: tuple[str, ...] = ()
    working: Calculation | None = None

    @property
    def note(self) -> str:
        return " ".join([self.reason, *self.cautions]).strip()


class Comparison(Frozen):
    """A check that governs a rating, with each code's resistance at its place."""

    #: The level, vehicle or model.
    loading: str
    check: str
    clause: str
    place: str
    unit: str
    #: To CS 455.
    resistance: float
    capacity_factor: float
    #: Permanent effects and all traffic together, factored.
    demand: float
    opinions: tuple[Opinion, ...]
    #: Why the check has no counterpart in any code.
    reason: str = ""
    #: The section or slab as the rating found it.
    subject: Calculation | None = None


class Value(Frozen):
    quantity: str
    #: None where the code gives no number.
    value: float | None
    unit: str = ""
    limit: float | None = None
    verdict: Verdict | None = None


class Answer(Frozen):
    """One code's answer to one entry of the bridge file's `second_opinions`, or to a punching element."""

    topic: str
    name: str
    code: str
    title: str
    values: tuple[Value, ...] = ()
    reason: str = ""
    cautions: tuple[str, ...] = ()
    working: Calculation | None = None


class RatingOpinions(Frozen):
    engine_version: str
    input_hash: str
    codes: tuple[str, ...]
    comparisons: tuple[Comparison, ...]
    answers: tuple[Answer, ...]
    notices: tuple[Notice, ...]


class SectionOpinion(Frozen):
    title: str
    moment_resistance_knm: float | None
    #: Cautions, or the reason why there is no number.
    moment_notes: tuple[str, ...]
    shear_resistance_kn: float | None
    shear_notes: tuple[str, ...]
    #: Only where CS 455 gives one.
    torsion_resistance_knm: float | None = None
    torsion_notes: tuple[str, ...] = ()
    working: tuple[Calculation, ...]


class ComparedCheck(CheckResult):
    comparisons: dict[str, SectionOpinion]


class ComparedChecks(ChecksResult):
    checks: dict[str, ComparedCheck]  # type: ignore[assignment]
    answers: tuple[Answer, ...]
    opinion_notices: tuple[Notice, ...]
