"""Bring what the result of one deck holds into that of the whole bridge."""

from typing import Any

from engine.bridge.model import analysis_of
from engine.bridge.units import Unit, title_of
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase
from engine.members.defects import defect_title
from engine.rating.assessment import Assessment
from engine.rating.decks import own_case
from engine.rating.outcomes import outcome
from engine.rating.result import DeckResult, Governing, RatingResult, SpecialCase
from engine.rating.workings import Workings
from engine.results.parts import DefectResult
from engine.results.traffic import Traffic


def filed_key(number: int, result: RatingResult, key: str) -> str:
    """The bridge's key for a calculation of one of its decks, from 0. A material's is the same in every deck."""
    return key if key in (each.working for each in result.materials) else f"deck:{number}:{key}"


class DeckResults:
    def __init__(self, whole: Assessment, workings: Workings, results: dict[Unit, RatingResult]) -> None:
        self.whole, self.workings, self.results = whole, workings, results
        for unit, result in results.items():
            for material in result.materials:
                workings.materials.setdefault(material.name, material)
                self._filed(unit, material.working)
            workings.defects += (self._defect(unit, each) for each in result.defects)
        workings.defects.sort(key=lambda each: each.index)

    def _title(self, unit: Unit) -> str:
        assert self.whole.decks
        return title_of(self.whole.decks.groups[unit])

    def _filed(self, unit: Unit, key: str, title: str = "") -> str:
        result = self.results[unit]
        filed, sheet = filed_key(list(self.results).index(unit), result, key), result.calculations[key]
        titled = (
            sheet
            if filed == key
            else sheet.model_copy(update={"title": title or f"{unit.name}. {sheet.title}"})
        )
        self.workings.calculations.setdefault(filed, titled)
        return filed

    def _defect(self, unit: Unit, own: DefectResult) -> DefectResult:
        record = unit.bridge.deterioration[own.index]
        along = {key: round(getattr(record, key) + unit.start, 9) for key in ("from_m", "to_m")}
        title = defect_title(record.model_copy(update=along)) + own.title.removeprefix(defect_title(record))
        title += f" ({unit.name})"
        index, working = unit.record_index(own.index), self._filed(unit, own.working, title)
        return own.model_copy(update=along | {"index": index, "title": title, "working": working})

    def _own(self, unit: Unit, case: LoadCase) -> Governing | None:
        deck = self.whole.parts[unit].deck
        known = deck and own_case(deck, case)
        return self.results[unit].cases[known.key] if known else None

    def worst(self, case: LoadCase, found: Finding) -> dict[str, Any]:
        """The fields of the worst of any deck. Its traffic and its drawings stay with that deck's result."""
        unit = self.whole.weakest[case]
        own, placed = self._own(unit, case), found.placed
        origin = f" (counted from the left end of {unit.name})" if unit.start else ""
        return dict(outcome(found)) | {
            "title": case.title,
            "deck_name": unit.name,
            "traffic": Traffic(kind=placed.kind, description=placed.description + origin),
            "working": tuple(self._filed(unit, key) for key in (own.working if own else ())),
            **({"members": ()} if case.kind == "level" else {}),
        }

    def lifts(self, case: LoadCase) -> tuple[str, ...]:
        owns = ((unit, self._own(unit, case)) for unit in self.results)
        return tuple(
            f"{place} in {self._title(unit)}"
            for unit, own in owns
            if isinstance(own, SpecialCase)
            for place in own.lifts
        )

    def each(self) -> tuple[DeckResult, ...]:
        return tuple(
            DeckResult(
                name=unit.name,
                title=self._title(unit),
                analysis=analysis_of(unit.bridge.deck).replace("_", " ").capitalize(),
                start_m=unit.start,
                result=result,
            )
            for unit, result in self.results.items()
        )
