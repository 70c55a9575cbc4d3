"""What a screening finds for one bridge, and the verdict that follows."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.loading.special import CASES, Speed

Verdict = Literal["pass", "refer", "fail"]
Case = tuple[Speed, bool]
FOOTBRIDGE = "It is a footbridge, and carries no road traffic."


@dataclass(frozen=True)
class Movement:
    """The conditions that a vehicle is bound to keep on every bridge."""

    low_speed: bool = False
    alone: bool = False

    @property
    def cases(self) -> tuple[Case, ...]:
        """A vehicle that is free to go at normal speed may also have to crawl, with a lorry close behind."""
        return tuple(
            (speed, accompanied)
            for speed, accompanied in CASES
            if not (self.low_speed and speed == "normal") and not (self.alone and accompanied)
        )

    @property
    def words(self) -> str:
        parts = ["low speed"] * self.low_speed + ["no other traffic"] * self.alone
        return " and ".join(parts) or "no conditions"

    def stricter(self) -> tuple["Movement", ...]:
        """Those with one more condition, and then with both."""
        every = Movement(True, self.alone), Movement(self.low_speed, True), Movement(True, True)
        return tuple(each for each in dict.fromkeys(every) if each != self)


@dataclass(frozen=True)
class Reserve:
    """The least reserve factor, rounded down, with the check and the case that give it."""

    factor: float
    effect: str
    check: str
    place: str
    case: Case


@dataclass(frozen=True)
class Screened:
    #: None where nothing could be calculated.
    reserve: Reserve | None = None
    #: The lightest conditions under which a vehicle that fails would pass, each with its reserve factor.
    conditions: tuple[tuple[Movement, float], ...] = ()
    #: Why the numbers cannot be enough for a pass.
    referrals: tuple[str, ...] = ()
    #: No vehicle may cross, whatever it weighs.
    barred: bool = False

    @property
    def verdict(self) -> Verdict:
        if self.barred or (self.reserve and self.reserve.factor < 1):
            return "fail"
        return "pass" if self.reserve and not self.referrals else "refer"

    def referred(self, reasons: Iterable[str]) -> "Screened":
        """No condition lets a vehicle pass a bridge that has to be referred."""
        referrals = tuple(dict.fromkeys((*self.referrals, *reasons)))
        return Screened(self.reserve, () if referrals else self.conditions, referrals, self.barred)


def lightest(factors: dict[Movement, float]) -> tuple[tuple[Movement, float], ...]:
    """Of the movements that pass, those that hold no other."""
    passing = [each for each, factor in factors.items() if factor >= 1]
    return tuple(
        (each, factors[each]) for each in passing if not any(each in other.stricter() for other in passing)
    )


def worst(verdicts: Iterable[str]) -> Verdict:
    found = set(verdicts)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "refer"


def lifting(places: Iterable[str]) -> list[str]:
    """The reason to refer a vehicle that may lift the deck at these supports, if there are any."""
    words = " and ".join(dict.fromkeys(places))
    return [f"The vehicle may lift the deck off its supports at {words}."] if words else []
