"""What a kind of element is given, and what it gives back for each loading."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.mechanics.arrays import Floats
from engine.rating.elements.context import Context
from engine.rating.elements.loads import HEADINGS, Combination, Loading, Loads, Usage
from engine.rating.outcomes import LARGEST_FACTOR
from engine.rating.result import Figure
from engine.record import Calculation, Notice, Sheet, Term

#: A greater use of a resistance, in per cent, is reported as this.
LARGEST_USE = 999.0


@dataclass(frozen=True)
class Working:
    calculations: Sequence[Calculation]
    figures: Sequence[Figure] = ()


@dataclass(frozen=True)
class Check:
    """The words for one check. `effect` is short, such as `moment`, `shear`, `axial` or `bearing`."""

    effect: str
    title: str
    clause: str
    #: Within the element, such as "at its foot".
    place: str = ""


@dataclass(frozen=True)
class Finding:
    """One check's worst case under one loading. Effects are in `unit`, positive in the sense checked."""

    check: Check
    multiple: float
    unit: str
    resistance: float
    permanent: float
    traffic: float
    #: Called only for what is printed.
    working: Callable[[], Working]
    accompanying: float = 0.0
    #: The traffic that governs, in words.
    description: str = ""


@dataclass
class Notices:
    """Those with one key are printed once, so put the element's name in the key of any that names it."""

    not_assessed: list[Notice] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    assumptions: list[Notice] = field(default_factory=list)
    readings: list[Notice] = field(default_factory=list)
    technical_approval: list[Notice] = field(default_factory=list)


class Checker(ABC):
    """One element. Building it places no traffic, and raises `InputError` with a path within the element."""

    title: str
    #: Its factors were found outside Spanrate.
    external = False
    #: False for a feature that is only listed as not assessed.
    rated = True

    def __init__(self, context: Context) -> None:
        self.context, self.notices = context, Notices()
        self.facts: list[tuple[str, str]] = []
        self.figures: list[Figure] = []

    @abstractmethod
    def findings(self, loading: Loading) -> list[Finding]:
        """The worst case of each check. Raise `Unchecked` if the loading cannot be checked."""


def _described(found: Combination) -> str:
    return "; ".join(each.title for each in found.moving if each.effects.any())


def divided(
    check: Check,
    loads: Loads,
    weights: Floats,
    resistance: float,
    unit: str,
    working: Callable[[], Working],
    headings: Sequence[str] = HEADINGS,
) -> Finding:
    """A weighted sum of the effects against a fixed resistance. `working` gives that of the resistance."""
    found = loads.extreme(weights)
    permanent, standing, moving = (float(weights @ e) for e in (found.permanent, found.at(0), found.traffic))
    multiple = (
        0 if standing > resistance else min((resistance - standing) / max(moving, 1e-12), LARGEST_FACTOR)
    )
    multiple = LARGEST_FACTOR if moving <= 0 and standing <= resistance else multiple

    def whole() -> Working:
        sheet, own = Sheet(), working()
        sheet.table(found.table(headings))
        spare = sheet.given(check.clause, "Resistance", "R", resistance, unit)
        spare -= sheet.given("CS 454", "Standing effect", "G", standing + 0, unit)
        live = sheet.given("CS 454", "Traffic effect", "Q", moving + 0, unit)
        _factor(sheet, multiple, spare / live if moving > 0 else None)
        return Working(
            [*own.calculations, sheet.calculation(f"{check.title}: effects and factor")], own.figures
        )

    return Finding(
        check, multiple, unit, resistance, permanent, moving, whole, standing - permanent, _described(found)
    )


def _factor(sheet: Sheet, multiple: float, formula: Term | None) -> None:
    note = "The multiple of the factored traffic that can be carried; 1.0 passes."
    if multiple <= 0:
        sheet.given("2.16", "Capacity factor", "C", 0, note="The standing effects leave nothing for traffic.")
    elif multiple >= LARGEST_FACTOR:
        sheet.given("2.16", "Capacity factor", "C", LARGEST_FACTOR, note="The traffic does not govern.")
    elif formula is None:
        sheet.given("2.16", "Capacity factor", "C", multiple, note=f"Solved for G + C × Q. {note}")
    else:
        sheet.step("2.16", "Capacity factor", "C", formula, note=note)


def solved(
    check: Check,
    loads: Loads,
    usage: Callable[[Sheet, Floats], Term],
    figures: Callable[[Combination, float], Sequence[Figure]] = lambda found, multiple: (),
    headings: Sequence[str] = HEADINGS,
    before: Callable[[], Sequence[Calculation]] = tuple,
    place: Callable[[Floats], str] | None = None,
) -> Finding:
    """A check whose resistance depends on the load. It is reported as the percentage used under G + Q.

    `usage` gives demand over resistance, from effects whose last axis runs over N, Vx and so on. It gets many
    rows with a silent sheet, and one with a real sheet. `before` is working that no load changes. `place`
    names the place from the effects that govern, where it depends on them.
    """
    silent: Usage = lambda effects: usage(Sheet(keep=False), effects).value  # noqa: E731
    multiple, found = loads.least_multiple(silent)
    at = 1 if multiple >= LARGEST_FACTOR else multiple
    check = replace(check, place=place(found.at(at))) if place else check
    with np.errstate(all="ignore"):
        used = 100 * silent(np.array([found.permanent, found.at(0), found.at(1)]))
    permanent, standing, total = np.nan_to_num(used, nan=LARGEST_USE).clip(0, LARGEST_USE).tolist()

    def whole() -> Working:
        sheet, limit = Sheet(), Sheet()
        sheet.table(found.table(headings))
        _factor(sheet, multiple, None)
        usage(limit, found.at(at))
        under = "G + Q" if at != multiple else "G + C × Q" if multiple else "G"
        own = [sheet.calculation(f"{check.title}: effects and factor")]
        own.append(limit.calculation(f"{check.title}: the check under {under}"))
        return Working([*before(), *own], figures(found, multiple))

    return Finding(
        check, multiple, "%", 100, permanent, total - standing, whole, standing - permanent, _described(found)
    )
