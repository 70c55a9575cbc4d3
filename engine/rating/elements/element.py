"""One element's outcome under each loading, with its working."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from engine.bridge.deck import LineBeam
from engine.bridge.elements import Element
from engine.bridge.elements.rules import holders
from engine.bridge.grillage import Grillage
from engine.errors import InputError, Problem
from engine.loading import LEVELS
from engine.rating.elements.context import Context, Shared, material_names
from engine.rating.elements.contract import Check, Finding, Working
from engine.rating.elements.defects import element_defects
from engine.rating.elements.kinds import KINDS
from engine.rating.elements.loadings import MODEL_2
from engine.rating.elements.loads import Loading, Unchecked
from engine.rating.elements.long_decks import at_level, loaded_length, required_k
from engine.rating.outcomes import LARGEST_FACTOR, rounded_down
from engine.rating.result import ElementCase, ElementResult, Outcome, Traffic
from engine.record import Calculation

#: The `effect` of a loading that could not be checked.
UNCHECKED = "none"


def _rank(found: Finding) -> tuple[float, float]:
    """Of equal factors, the most overloaded."""
    demand = found.permanent + found.accompanying + found.traffic
    return round(found.multiple, 6), -demand / max(found.resistance, 1e-9)


def _lowest(found: list[Finding], others: list[Finding]) -> list[Finding]:
    """Each of the others takes the place of the findings of its effect, where it is the lower."""
    least = {each.check.effect: each.multiple for each in sorted(found, key=_rank, reverse=True)}
    lower = [each for each in others if each.multiple < least.get(each.check.effect, math.inf)]
    return lower + [each for each in found if all(each.check.effect != e.check.effect for e in lower)]


class RatedElement:
    def __init__(self, shared: Shared, index: int, given: Element) -> None:
        self.shared, self.index, self.given = shared, index, given
        #: The loadings that could not be checked, by the reason.
        self.unchecked: dict[str, list[Loading]] = {}
        with self._located():
            self.context = Context(shared, given)
            self.checker = KINDS[given.type](self.context, given)
            self.context.check_records()
        loaded = next((e for e in shared.bridge.elements if e.name == getattr(given, "carries", None)), given)
        parts = holders(loaded.model_dump(), ("elements", index))
        self.supports = sorted({each["support"] for path, each in parts if path[-2] == "reactions"})
        length = loaded_length(shared.bridge, self.supports)
        #: The loaded length of its reactions, if that is too long for model 1 alone.
        self.long = length * (length > shared.loading_set.model_1.longest_loaded_length_m.value + 1e-6)
        self.required_k = required_k(shared.bridge, shared.loading_set)

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            whole = ("deck", "traffic", "materials", "sections", "year_built")
            raise InputError(
                each
                if each.path and each.path[0] in whole
                else Problem(each.message, ("elements", self.index, *each.path))
                for each in error.problems
            ) from None

    def _checked(self, loading: Loading) -> list[Finding]:
        with self._located():
            if not (found := self.checker.findings(loading)):
                raise Unchecked("it has no check for it")
            if loading.accompanied and self.supports and any(each.multiple < 1 for each in found):
                failing = self.checker.findings(replace(loading, below_one=True))
                found = _lowest(found, [each for each in failing if each.multiple < 1])
            if self.long and loading.kind == "level" and (k := self.required_k.get(loading.name)):
                found = _lowest(found, [at_level(each, k) for each in self.checker.findings(MODEL_2)])
        return sorted(found, key=_rank)

    def findings(self, loading: Loading) -> list[Finding]:
        """The worst first. A loading that cannot be checked fails."""
        try:
            return self._checked(loading)
        except Unchecked as reason:
            self.unchecked.setdefault(str(reason), []).append(loading)
            check = Check(UNCHECKED, f"Not assessed: {reason}", "")
            return [Finding(check, 0, "", 0, 0, 0, lambda: Working(()))]

    def outcome(self, found: Finding) -> Outcome:
        check, name, deck = found.check, self.given.name, self.shared.bridge.deck
        demand = found.permanent + found.accompanying + found.traffic
        placed = isinstance(deck, LineBeam | Grillage) and self.supports
        spare = LARGEST_FACTOR if found.multiple else 0
        return Outcome(
            capacity_factor=rounded_down(found.multiple),
            verdict="pass" if found.multiple >= 1 else "fail",
            effect=check.effect,
            check=check.title,
            clause=check.clause,
            member=name,
            section=getattr(self.given, "section", None) or "",
            position_m=round(deck.supports()[self.supports[0] - 1], 3) if placed else 0,  # type: ignore[union-attr]
            place=f"{name}, {check.place}" if check.place else name,
            unit=found.unit,
            resistance=found.resistance,
            permanent_effect=found.permanent + 0,
            traffic_effect=found.traffic + 0,
            accompanying_effect=found.accompanying + 0,
            adequacy=rounded_down(found.resistance / demand if demand > 0 else spare),
            traffic=Traffic(kind="none", description=found.description),
            element=name,
            external=self.checker.external,
        )

    def _filed(self, own: Sequence[Calculation], key: str, calculations: dict[str, Calculation]) -> list[str]:
        """Loadings share the calculations that they have in common."""
        prefix, keys = f"element:{self.index}:", []
        for number, each in enumerate(own):
            each = each.model_copy(update={"title": f"{self.given.name}. {each.title}"})
            same = (name for name, other in calculations.items() if name.startswith(prefix) and other == each)
            keys.append(next(same, f"{prefix}{key}:{number}"))
            calculations[keys[-1]] = each
        return keys

    def result(self, loadings: Sequence[Loading], calculations: dict[str, Calculation]) -> ElementResult:
        defects, sheets = element_defects(self.context, f"element:{self.index}:defect")
        calculations |= sheets
        shared = [f"material:{name}" for name in material_names(self.shared.bridge, self.given)] + [*sheets]
        found = {each.key: self.findings(each) for each in loadings if self.checker.rated}
        checked = [level for level in LEVELS if found and found[level][0].check.effect != UNCHECKED]
        deciding = next(
            (key for key in reversed(checked) if found[key][0].multiple < 1), next(iter(checked), None)
        )
        cases = {}
        for loading in loadings if found else ():
            first, *others = (
                each.working() for each in found[loading.key][: None if loading.key == deciding else 1]
            )
            keys = self._filed(first.calculations, loading.key, calculations)
            rest = self._filed(
                [c for each in others for c in each.calculations], f"{loading.key}:other", calculations
            )
            cases[loading.key] = ElementCase(
                **dict(self.outcome(found[loading.key][0])),
                title=loading.title,
                working=(*shared, *keys) if keys else (),
                checks=tuple(map(self.outcome, found[loading.key])),
                figures=tuple(figure for each in (first, *others) for figure in each.figures),
                other_working=tuple(key for key in dict.fromkeys(rest) if key not in keys),
            )
        passed = (level for level in LEVELS if cases[level].verdict == "pass")
        return ElementResult(
            name=self.given.name,
            type=self.given.type,
            title=self.checker.title,
            facts=tuple(self.checker.facts),
            figures=tuple(self.checker.figures),
            cases=cases,
            rating=next(passed, "none") if cases else None,
            deciding_level=deciding,
            defects=tuple(defects),
        )
