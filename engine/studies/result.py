"""A study. Each standing in it is a rerun of the rating on a changed bridge."""

from typing import Literal

from engine.loading.model import FOOT_RATINGS
from engine.rating.result import LoadingStamp
from engine.record import Calculation, Frozen, Notice

#: The keys of the alternatives that change nothing but the analysis.
ANALYSES = ("grillage", "plate", "plastic")


class Standing(Frozen):
    rating: str
    capacity_factors: dict[str, float]
    #: The check that governs the lightest level that fails, or normal traffic if none does.
    check: str


def nothing_higher(present: Standing) -> str:
    """The summary of a study that has no level to aim at."""
    highest = "its footbridge loading" if present.rating in FOOT_RATINGS else "normal traffic"
    return f"The model carries {highest}, so there is no higher level to study."


class Needed(Frozen):
    """The worst credible strength that a test must show for a level, rounded up to a whole MPa."""

    level: str
    #: None if no strength would do.
    strength_mpa: float | None
    words: str


class Alternative(Frozen):
    key: str
    title: str
    #: What was changed, and what that takes for granted.
    change: str
    standing: Standing
    #: How many levels it gains.
    gain: int
    needed: tuple[Needed, ...] = ()
    #: Warnings, checks not made and methods for approval that the present rating does not have.
    notices: tuple[Notice, ...] = ()
    working: tuple[Calculation, ...] = ()

    @property
    def is_an_analysis(self) -> bool:
        return self.key in ANALYSES


class Combination(Frozen):
    keys: tuple[str, ...]
    title: str
    standing: Standing
    gain: int
    #: Where one of them is a test that must show more than it was ranked on.
    condition: str = ""


class NotRun(Frozen):
    key: str
    title: str
    reason: str


class StudyResult(Frozen):
    format: Literal[1] = 1
    kind: Literal["study"] = "study"
    engine_version: str
    input_hash: str
    loading: LoadingStamp
    present: Standing
    #: The level above the present rating, whose factor orders alternatives of equal gain.
    target: str | None
    summary: str
    #: Best first.
    alternatives: tuple[Alternative, ...] = ()
    #: Pairs that reach a level which neither reaches alone.
    pairs: tuple[Combination, ...] = ()
    together: Combination | None = None
    not_run: tuple[NotRun, ...] = ()
    assumptions: tuple[Notice, ...] = ()
    reruns: int
