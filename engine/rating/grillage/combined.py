"""Checks whose resistance depends on several effects at once.

All of a rule's faces start as one bound, from the separate peaks of the effects. While that could govern, its
lowest faces are taken out of it, each as a check with a surface of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.loading.deck.survey import multiples
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined
from engine.rating.beams.rules import LIMIT, Rule, weighted, working_at
from engine.rating.grillage.check import Check, Failure, Tie, Words
from engine.record import Calculation, Sheet

if TYPE_CHECKING:
    from engine.rating.grillage.analysis import Analysis

_AT_ONCE = 3


@dataclass(frozen=True, eq=False)
class Site:
    """Where rules are checked. `effects` are by their index in a face."""

    effects: Mapping[int, Effect]
    section: str
    place: str
    condition: float
    #: The fields that its checks share, but for their effect and family.
    shared: Mapping[str, Any]
    family: object
    #: As `Check.slack`, and the sites on either side of it.
    slack: float = 0
    neighbours: Callable[[], list[Check]] = list

    def checks(self, rules: list[Rule]) -> Iterator[Check]:
        return (_Faces.of(self, rule, rule.faces) for rule in rules)

    def summed(self, face: Floats) -> Effect:
        return combined((effect, float(face[index])) for index, effect in self.effects.items())


@dataclass(eq=False, kw_only=True)
class _RuleCheck(Check):
    site: Site
    rule: Rule

    @property
    def along_the_deck(self) -> bool:
        return self.line is not None


@dataclass(eq=False, kw_only=True)
class _Faces(_RuleCheck):
    pairs: Floats
    #: By case and pair.
    estimates: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, site: Site, rule: Rule, pairs: Floats) -> _Faces:
        action = next(iter(site.effects.values()))
        return cls(
            effect=rule.effect,
            family=None,
            **site.shared,
            action=action,
            resistance=0,
            bound=True,
            site=site,
            rule=rule,
            pairs=pairs,
        )

    def needs(self) -> list[Effect]:
        return [effect.times(sign) for sign in (1, -1) for effect in self.site.effects.values()]

    def lower_bound(self, analysis: Analysis) -> Floats:
        permanent, curves = analysis.of(self.needs())
        weights = self.pairs[..., list(self.site.effects)]
        weights = np.concatenate([weights, -weights], axis=-1).clip(0).reshape(-1, len(permanent))
        reserves = self.site.condition * self.pairs[..., LIMIT].ravel() - weights @ permanent
        self.estimates = multiples(reserves, weights @ curves).reshape(len(curves), -1, 2).max(axis=2)
        result: Floats = self.estimates.min(axis=1)
        return result

    def finer(self) -> list[Check]:
        closeness = ((self.estimates + 1e-9) / (self.estimates.min(axis=1, keepdims=True) + 1e-9)).min(axis=0)
        order = self.pairs[np.argsort(closeness, kind="stable")]
        rest = [_Faces.of(self.site, self.rule, order[_AT_ONCE:])] if len(order) > _AT_ONCE else []
        return [*(_Face.of(self.site, self.rule, each) for each in order[:_AT_ONCE]), *rest]


@dataclass(eq=False, kw_only=True)
class _Face(_RuleCheck):
    pair: Floats

    @classmethod
    def of(cls, site: Site, rule: Rule, pair: Floats) -> _Face:
        (first, second), tie = pair, None
        if second[:LIMIT].any():
            limit = site.condition * float(second[LIMIT])
            tie = Tie(site.summed(second), 1, 0, limit, "sum for the reinforcement", "sum", rule.clause)
        return cls(
            **site.shared,
            action=site.summed(first),
            resistance=site.condition * float(first[LIMIT]),
            tie=tie,
            effect=rule.effect,
            family=(site.family, rule.check, pair.round(9).tobytes()),
            site=site,
            rule=rule,
            pair=pair,
        )

    def slack(self, tied: bool) -> float:
        return self.site.slack

    def finer(self) -> list[Check]:
        return self.site.neighbours()

    def words(self) -> Words:
        rule = self.rule
        return Words(
            rule.check, rule.clause, self.site.section, self.site.place, rule.unit, rule.sense, rule.letter
        )

    def _effects(self, value: Callable[[Effect], float]) -> Floats:
        return np.array([value(self.site.effects[i]) if i in self.site.effects else 0 for i in range(LIMIT)])

    def resistance_working(self, failure: Failure) -> Calculation:
        sheet = Sheet()
        working_at(sheet, self.rule, self._effects(lambda effect: failure(effect, True)), self.site.condition)
        return sheet.calculation(f"{self.rule.check}: section {self.site.section} at {self.along:.2f} m")

    def break_down(self, sheet: Sheet, traffic: Callable[[Effect], float]) -> None:
        for face, sense, symbol in zip(
            self.pair, (self.rule.sense, self.tie and self.tie.sense), ("E", "S"), strict=True
        ):
            if sense and np.abs(face[:LIMIT]).tolist() != [0, 0, 0, 1]:
                weighted(
                    sheet,
                    self.rule,
                    f"What makes up the traffic's {sense}",
                    f"{symbol}_q",
                    face,
                    self._effects(traffic),
                )
