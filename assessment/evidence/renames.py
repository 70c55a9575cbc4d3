"""Keep adoptions and defects with the parts that they name, when a new model gives those parts other names.

A part counts as renamed only if nothing else about it has changed, so evidence never moves to a different one.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from assessment.accounts.models import User
from assessment.core.errors import LinkedProblem
from assessment.evidence import decisions, deck, defects, elements, rules
from assessment.evidence.models import LIVE, Defect
from assessment.register.models import Structure
from engine.bridge import Bridge, bridge_data
from engine.bridge.elements.rules import names_of
from engine.bridge.raw import holders
from engine.errors import InputError, Problem

Data = dict[str, Any]


def _renamed(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, str]:
    """Each old name's new one, where just one changed part on each side has the same content."""
    old = {name: each for name, each in before.items() if after.get(name) != each}
    new = {name: each for name, each in after.items() if before.get(name) != each}
    found = {}
    for name, content in old.items():
        alike = [other for other, each in new.items() if each == content]
        if len(alike) == 1 == list(old.values()).count(content):
            found[name] = alike[0]
    return {name: other for name, other in found.items() if name not in after or name in found.values()}


def _elements(model: Data) -> Data:
    return {each["name"]: each for each in model.get("elements", ())}


def _steel(part: Data) -> Data:
    """The layers of bars, links and tendons within a section or an element, by name."""
    return {each["name"]: each for _, each in holders(part, ()) if "steel" in each and "name" in each}


def _names(model: Data) -> set[str]:
    named = (each.get("name") for _, each in holders(model, ()))
    return {*model["materials"], *model.get("sections", ()), *(e for e in named if isinstance(e, str))}


class Renames:
    """What two models call the same parts."""

    def __init__(self, before: Bridge, after: Bridge) -> None:
        self.before, self.after = bridge_data(before), bridge_data(after)
        self._names = _names(self.before) | _names(self.after)
        self.sections = self._same_parts(self.before.get("sections", {}), self.after.get("sections", {}))
        self.elements = self._same_parts(_elements(self.before), _elements(self.after))

    def _without_names(self, part: Any) -> Any:
        if isinstance(part, dict):
            return {key: self._without_names(each) for key, each in part.items()}
        if isinstance(part, list):
            return [self._without_names(each) for each in part]
        return "" if isinstance(part, str) and part in self._names else part

    def _same_parts(self, before: Data, after: Data) -> dict[str, str]:
        """The name now of each part that is still there. Two that change places may only have been corrected."""
        moved = _renamed(self._without_names(before), self._without_names(after))
        exchanged = moved.keys() == set(moved.values())
        return {name: name for name in before if name in after} | ({} if exchanged else moved)

    def _pairs(self, sections: list[str], elements: list[str]) -> Iterator[tuple[Data, Data]]:
        """Those of these parts that are still there, as they were and as they are."""
        for name in sorted(self.sections.keys() & sections):
            yield self.before["sections"][name], self.after["sections"][self.sections[name]]
        for name in sorted(self.elements.keys() & elements):
            yield _elements(self.before)[name], _elements(self.after)[self.elements[name]]

    def materials(self) -> dict[str, str]:
        """A material is known by its figures, and by the sections and elements that are made of it."""
        pairs = list(self._pairs(list(self.sections), list(self.elements)))

        def described(model: Data, parts: list[Data]) -> Data:
            values = [[value for _, each in holders(part, ()) for value in each.values()] for part in parts]
            return {
                name: (each, [name in own for own in values]) for name, each in model["materials"].items()
            }

        return _renamed(
            described(self.before, [old for old, _ in pairs]),
            described(self.after, [new for _, new in pairs]),
        )

    def steel(self, name: str, sections: list[str], elements: list[str]) -> set[str]:
        """What these parts now call their steel of this name."""
        now = (self._same_parts(_steel(old), _steel(new)) for old, new in self._pairs(sections, elements))
        return {each[name] for each in now if name in each}


def _sections_under(record: Defect, before: Bridge, model: Data) -> list[str]:
    if name := record.data.get(elements.KEY):
        parts = [part for _, part in holders(_elements(model).get(name, {}), ())]
        return [part[key] for part in parts for key in names_of(part, "section")]
    entry = deck.entry_in(model, record)
    return deck.sections_under(deck.holding(before, entry), entry)


def _follow_defect(actor: User, record: Defect, before: Bridge, renames: Renames) -> Iterator[Problem]:
    data, element = dict(record.data), record.data.get(elements.KEY)
    if element:
        data[elements.KEY] = renames.elements.get(element, element)
    for key in data.keys() & {"bars", "tendons"}:
        sections = _sections_under(record, before, renames.before)
        now = sorted(renames.steel(data[key], sections, [element] if element else []))
        if len(now) > 1:
            yield LinkedProblem(
                f"Defect {record} lies on {data[key]}, which this model calls {' and '.join(now)} along its "
                "length. Give that steel one name there, or first divide the defect into one for each section.",
                url=record.get_absolute_url(),
            )
        elif now:
            data[key] = now[0]
    if changes := rules.changed(record.data, data):
        record.data = data
        rules.keep(actor, "defect.renamed", record, f"Defect {record} follows the model's new names", changes)


def _follow_adoptions(actor: User, structure: Structure, renames: Renames) -> Iterator[Problem]:
    materials = renames.materials()
    for decision in decisions.adoptions_on(structure):
        name, test_set = decision.material, decision.test_set
        if name in materials:
            decision.material = materials[name]
            decision.save()
            summary = f"The adoption of {test_set} follows {name}, now named {decision.material}"
            changes = {"material": (name, decision.material)}
            rules.note_change(actor, "strength.renamed", decision, summary, structure, changes)
        elif name in renames.before["materials"] and name not in renames.after["materials"]:
            yield LinkedProblem(
                f"“{test_set}” is adopted for {name}, and this model has no material of that name. To rename it, "
                "save the new name with no other change to the material or to what is made of it, and the tests "
                "will follow. To remove it, first withdraw the adoption on the Evidence tab.",
                url=test_set.get_absolute_url(),
            )


def follow(actor: User, structure: Structure, before: Bridge, after: Bridge) -> None:
    """Superseded surveys follow too, since voiding a later one brings them back. Only open ones stop a save."""
    records = list(Defect.objects.filter(LIVE, structure=structure).select_related("structure", "revision"))
    if not (records or decisions.adoptions_on(structure).exists()):
        return
    renames, counting = Renames(before, after), defects.open_defects(defects.histories(records))
    problems = list(_follow_adoptions(actor, structure, renames))
    for record in records:
        found = list(_follow_defect(actor, record, before, renames))
        problems += found if record in counting else []
    if problems:
        raise InputError(problems)
