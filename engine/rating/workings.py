"""The calculations of a result, each filed once under a key."""

from collections.abc import Iterator, Sequence

from engine.bridge.deterioration import LocalCorrosion
from engine.checks.check import Working
from engine.checks.elements.context import material_names
from engine.checks.elements.defects import element_defects
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase
from engine.members.defects import describe_defect
from engine.members.materials import materials_in
from engine.rating.assessment import Assessment
from engine.rating.deck import Deck
from engine.rating.decks import own_case
from engine.rating.elements.element import RatedElement
from engine.record import Calculation
from engine.results.parts import DefectResult, MaterialResult

#: What each calculation of a deck's finding is, in order. Only a level that model 2 governs has the last.
_OF_A_DECK = ("resistance", "effects", "model-2")


def _defects(deck: Deck) -> Iterator[tuple[DefectResult, Calculation]]:
    """Each is described on the first of its members in which it has an effect."""
    for index in range(len(deck.records)):
        found = [
            describe_defect(each, index, deck.record_title(index))
            for each in deck.members
            if index in each.defects
        ]
        yield from sorted(found, key=lambda each: not each[0].effect)[:1]


class Workings:
    def __init__(self, whole: Assessment) -> None:
        self.whole, self.calculations = whole, dict[str, Calculation]()
        self.materials: dict[str, MaterialResult] = {}
        self.defects: list[DefectResult] = []
        self.element_defects: dict[RatedElement, list[DefectResult]] = {}
        sources = [
            *(e.shared.materials for e in whole.elements[:1]),
            *([whole.deck.members[0].materials] if whole.deck else []),
        ]
        for each in sources:
            self.materials |= each.results
            self.calculations |= each.calculations
        self._analysis = whole.deck.calculations() if whole.deck else {}
        self.calculations |= self._analysis
        for defect, sheet in _defects(whole.deck) if whole.deck else ():
            self.defects.append(defect)
            self.calculations[defect.working] = sheet
        for element in whole.elements:
            self.element_defects[element], sheets = element_defects(
                element.context, f"element:{element.index}:defect"
            )
            self.calculations |= sheets

    def _filed(self, key: str, calculation: Calculation, prefix: str) -> str:
        """Loadings share the calculations that they have in common."""
        same = (
            name
            for name, each in self.calculations.items()
            if name.startswith(prefix) and each == calculation
        )
        key = next(same, key)
        self.calculations[key] = calculation
        return key

    def of_deck(self, case: LoadCase, found: Finding, working: Working, tag: str = "") -> tuple[str, ...]:
        """The keys of the whole working, in reading order."""
        if not found.check:
            return ()
        sections, near = found.check.sections, set()
        names = materials_in(self.whole.bridge, [member.builder(x).given for member, x in sections])
        for member, x in sections:
            reach = 5e-3 if found.words.effect == "moment" else 3 * member.builder(x).profile.depth / 1e3
            near |= {
                index
                for index, each in member.defects.items()
                if not isinstance(each, LocalCorrosion) or each.from_m - reach <= x <= each.to_m + reach
            }
        own = zip(_OF_A_DECK, working.calculations, strict=False)
        return (
            *(f"material:{name}" for name in names),
            *(f"defect:{index}" for index in sorted(near)),
            *self._analysis,
            *(self._filed(f"{kind}:{tag}{case.key}", each, kind) for kind, each in own),
        )

    def of_element(self, element: RatedElement, key: str, own: Sequence[Calculation]) -> list[str]:
        prefix, name = f"element:{element.index}:", element.given.name
        return [
            self._filed(
                f"{prefix}{key}:{number}", each.model_copy(update={"title": f"{name}. {each.title}"}), prefix
            )
            for number, each in enumerate(own)
        ]

    def shared_by(self, element: RatedElement) -> list[str]:
        """The keys of its materials and its defects."""
        materials = (f"material:{name}" for name in material_names(self.whole.bridge, element.given))
        return [*materials, *(each.working for each in self.element_defects[element])]

    def of_governing(self, case: LoadCase) -> tuple[Calculation, ...]:
        found, element = self.whole.governing(case)
        if not element and (unit := self.whole.weakest.get(case)):
            part = self.whole.parts[unit]
            own = part.deck and own_case(part.deck, case)
            sheets = Workings(part).of_governing(own) if own else ()
            return tuple(e.model_copy(update={"title": f"{unit.name}. {e.title}"}) for e in sheets)
        if element:
            keys = (
                *self.shared_by(element),
                *self.of_element(element, case.key, found.working(case).calculations),
            )
        else:
            keys = self.of_deck(case, found, found.working(case))
        return tuple(self.calculations[each] for each in keys)
