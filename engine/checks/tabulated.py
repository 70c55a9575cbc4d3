"""The capacity factor of a check whose effects are tabulated, as an element's and an imported member's are."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.checks.check import Check, Parts, Quantity, Words, Working
from engine.checks.finding import Finding
from engine.checks.working import factor_title, linear_working, state_factor
from engine.loading.cases import LoadCase
from engine.loading.combinations import HEADINGS, Action, Combination, Loads, Usage
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LARGEST_FACTOR, ROUNDING, Condition, M, factor_at_limit, failure
from engine.place import NOWHERE, Place
from engine.record import Calculation, Sheet, Term, total
from engine.results.pictures import Figure
from engine.results.traffic import Traffic

#: A greater use of a resistance, in per cent, is reported as this.
LARGEST_USE = 999.0


def described(found: Combination) -> Traffic:
    return Traffic(
        kind="none", description="; ".join(each.title for each in found.moving if each.effects.any())
    )


def tabulate(
    loads: Loads,
    traffic: tuple[Action, ...],
    headings: Sequence[str],
    sheet: Sheet,
    weights: Floats,
    quantity: Quantity,
) -> Parts:
    found = Combination(loads.extreme(weights).fixed, traffic)
    if (table := found.table(headings)) not in sheet.tables:
        sheet.table(table)
    used, parts = np.flatnonzero(weights).tolist(), []
    for who, tag, effects in (("Standing", "G", found.at(0)), ("Traffic", "Q", found.traffic)):
        title, symbol = f"{who} {quantity.name}", "_".join(filter(None, (quantity.letter, tag)))
        if len(used) == 1 or not quantity.letter:
            parts.append(sheet.given("CS 454", title, symbol, float(weights @ effects) + 0, quantity.unit))
        else:
            letters = [each.partition(",")[0] for each in headings]
            terms = [
                Term(f"k_{letters[i]}", float(weights[i])) * Term(letters[i], float(effects[i])) for i in used
            ]
            parts.append(sheet.step("CS 454", title, symbol, total(terms), quantity.unit))
    return Parts(*parts)


class Solved:
    """Every pair of limits of some checks, under every way in which the traffic may act."""

    def __init__(self, checks: Sequence[Check], loads: Loads) -> None:
        self.loads, self.pairs = loads, [(each, pair) for each in checks for pair in range(len(each.limits))]
        limits = np.concatenate([each.limits for each in checks])
        weights, apart = limits[..., :-1], np.array([[each.actions_apart] for each, _ in self.pairs])
        reserves = limits[..., -1] + (ROUNDING, 0)
        for group in loads.fixed:
            effects = weights[..., None] * np.array([each.effects for each in group]).T
            reserves -= np.where(apart, effects.max(axis=-1).sum(axis=-1), effects.sum(axis=-2).max(axis=-1))
        if len(loads.traffic) == 1:
            self.traffic: list[tuple[Action, ...]] = [(each,) for each in loads.traffic[0]]
        else:
            # Only an element has several groups, and its checks have one limit each.
            self.traffic = [loads.extreme(each).moving for each in weights[:, 0]]
        moving = (
            weights @ np.array([sum((e.effects for e in way), 0 * weights[0, 0]) for way in self.traffic]).T
        )
        if weights[:, 1].any():
            # With no moment at all, as at a pinned end, the bottom is taken as the face in tension.
            reserves[:, 1] -= ROUNDING * (weights[:, 1, M] > 0)
        first, second = (Condition(np.empty(0), np.empty(0), reserves[:, i, None]) for i in (0, 1))
        factors = failure(first, second, moving[:, 0], moving[:, 1])
        self._rows = np.lexsort((-moving[:, 0], factors))[:, 0]
        each = np.arange(len(limits))
        #: By pair.
        self.factors: Floats = factors[each, self._rows]
        self._waits = factor_at_limit(reserves[:, 0], moving[each, 0, self._rows]) < self.factors

    def _actions(self, index: int) -> Floats:
        (check, pair), traffic = self.pairs[index], self.traffic[self._rows[index]]
        first, second = check.limits[pair, :, :-1]
        found = Combination(self.loads.extreme(second if self._waits[index] else first).fixed, traffic)
        fixed = found.at(0)
        for action in np.flatnonzero(first + second) if check.actions_apart else ():
            own = np.eye(len(first))[action] * (first[action] or second[action])
            fixed[action] = self.loads.extreme(own).at(0)[action]
        return np.array([fixed, found.traffic])

    def finding(self, index: int, place: Place = NOWHERE, headings: Sequence[str] = HEADINGS) -> Finding:
        (check, pair), traffic = self.pairs[index], self.traffic[self._rows[index]]
        weights, resistance = check.limits[pair, 0, :-1], float(check.limits[pair, 0, -1])
        loads, factor = Combination(self.loads.extreme(weights).fixed, traffic), float(self.factors[index])
        permanent, fixed, moving = (
            float(weights @ e) + 0 for e in (loads.permanent, loads.at(0), loads.traffic)
        )
        waits = bool(self._waits[index]) and factor < LARGEST_FACTOR
        write_out = functools.partial(tabulate, self.loads, traffic, headings)
        found: Finding = Finding(
            check.words,
            min(factor, LARGEST_FACTOR),
            fixed + factor * moving if waits else resistance,
            permanent,
            moving,
            fixed - permanent,
            described(loads),
            place,
            check,
            working=lambda case: linear_working(
                Sheet(), case, found, pair, write_out, math.inf if waits else 0
            ),
            actions=functools.partial(self._actions, index),
        )
        return found


@dataclass(eq=False)
class _FixedResistance(Check):
    limits: Floats
    stated: Words
    resistance_working: Callable[[], Working]

    @property
    def words(self) -> Words:
        return self.stated

    def working(self, actions: Floats, *, failed: bool) -> Working:
        return self.resistance_working()


def divided(
    words: Words,
    loads: Loads,
    weights: Floats,
    resistance: float,
    unit: str,
    working: Callable[[], Working],
    headings: Sequence[str] = HEADINGS,
) -> Finding:
    """A weighted sum of the effects against a fixed resistance. `working` gives that of the resistance."""
    limits = np.array([[[*weights, resistance], [*0 * weights, -1]]])
    check = _FixedResistance(limits, replace(words, quantity=Quantity(unit=unit)), working)
    return Solved([check], loads).finding(0, headings=headings)


def solved(
    words: Words,
    loads: Loads,
    usage: Callable[[Sheet, Floats], Term],
    figures: Callable[[Combination, float], Sequence[Figure]] = lambda found, factor: (),
    headings: Sequence[str] = HEADINGS,
    before: Callable[[], Sequence[Calculation]] = tuple,
    place: Callable[[Floats], str] | None = None,
) -> Finding:
    """A check whose resistance depends on the load. It is reported as the percentage used under G + Q.

    `usage` gives demand over resistance, from effects whose last axis runs over N, Vx and so on. It gets many
    rows with a silent sheet, and one with a real sheet. `before` is working that no load changes. `place`
    names the part from the effects that govern, where it depends on them.
    """
    silent: Usage = lambda effects: usage(Sheet(keep=False), effects).value  # noqa: E731
    factor, worst = loads.capacity_factor(silent)
    at = 1 if factor >= LARGEST_FACTOR else factor
    words = replace(words, part=place(worst.at(at)) if place else words.part, quantity=Quantity(unit="%"))
    with np.errstate(all="ignore"):
        used = 100 * silent(np.array([worst.permanent, worst.at(0), worst.at(1)]))
    permanent, fixed, whole = np.nan_to_num(used, nan=LARGEST_USE).clip(0, LARGEST_USE).tolist()

    def working(case: LoadCase) -> Working:
        sheet, limit = Sheet(), Sheet()
        sheet.table(worst.table(headings, at))
        state_factor(sheet, case, found, None, "Solved for G + C × Q.")
        usage(limit, worst.at(at))
        under = "G + Q" if at != factor else "G + C × Q" if factor else "G"
        own = (
            sheet.calculation(factor_title(case, found)),
            limit.calculation(f"{words.title}: the check under {under}"),
        )
        return Working([*before(), *own], figures(worst, factor))

    found = Finding(
        words, factor, 100, permanent, whole - fixed, fixed - permanent, described(worst), working=working
    )
    return found
