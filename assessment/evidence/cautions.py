"""What does not stop a rating, but must stand on its page and in its report."""

import itertools
import statistics
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from assessment.evidence import decisions, deck, kinds
from assessment.evidence.defects import open_defects
from assessment.evidence.models import Decision, Defect, Survey, TestSet
from engine.bridge import Bridge, bridge_from_data
from engine.cs455.strength_record import Statistics


@dataclass(frozen=True)
class Finding:
    title: str
    text: str
    clause: str = ""
    #: The page of the record that it is about.
    url: str = ""


def _about(record: TestSet | Defect | Survey, title: str, text: str, clause: str = "") -> Finding:
    return Finding(title, text, clause, record.get_absolute_url())


def unused(
    test_set: TestSet, found: Statistics, said: str, aside: Decision | None, *, weaker: bool
) -> Finding:
    text = f"{said}."
    if left_out := [f"{each.label} ({each.exclusion})" for each in found.specimens if not each.used]:
        text += f" Left out of it: {'; '.join(left_out)}."
    clause = "3.1.4" if test_set.kind == TestSet.Kind.CORES else "3.8.5"
    if aside is None or aside.overtaken:
        return _about(test_set, "Tests that the rating does not use", text, clause)
    title = "Weaker tests were set aside" if weaker else "Tests were set aside"
    return _about(test_set, title, f"{text} Set aside by {aside.made_by}: {aside.reason}", clause)


def on_replacing(material: Mapping[str, Any], decision: Decision) -> Iterator[Finding]:
    test_set, name = decision.test_set, decision.material
    own = material.get(decisions.tests_key(test_set))
    if own and own.get("specimens") != test_set.specimens:
        text = f"The model holds its own tests of {name}. They are not used, since “{test_set}” is adopted."
        yield _about(test_set, "Tests in the model are replaced", text)
    if material.get("curve"):
        text = f"{name} keeps the stress-strain curve in the model. Check it against “{test_set}”."
        yield _about(test_set, "A curve may not match the tests", text, "3.14.1")


def on_adoption(bridge: Bridge, decision: Decision) -> Iterator[Finding]:
    test_set, name = decision.test_set, decision.material
    if name not in bridge.materials:
        return
    if name not in deck.materials_in_use(bridge):
        text = f"“{test_set}” was adopted for {name}, and no part of the deck is made of it."
        yield _about(test_set, "An adopted strength is not used", text)
    elif None in deck.sizes(bridge, name):
        text = (
            f"The model gives some of {name} by area, so its size cannot be checked against “{test_set}”. "
            "The strength holds only for the size and type that were tested."
        )
        yield _about(test_set, "The size of tested steel is not checked", text, "3.8.7")


def counted_once(record: Defect) -> Finding:
    text = (
        f"The model's own deterioration repeats defect {record}. It is counted once. Remove it from the "
        "model, or it will outlast a later survey or a repair."
    )
    return _about(record, "A defect is in both the model and the records", text)


def overlaps_element(record: Defect) -> Finding:
    text = (
        f"The element's own deterioration overlaps defect {record}. Both count. If they are one defect, remove "
        "it from the model."
    )
    return _about(record, "A defect may be counted twice", text)


def on_overlaps(
    histories: Mapping[str, list[Defect]], in_model: Mapping[int, Mapping[str, Any]]
) -> Iterator[Finding]:
    title, current = "A defect may be counted twice", open_defects(histories)
    for (index, entry), history in itertools.product(in_model.items(), histories.values()):
        if any(kinds.same_spot(entry, each.data) for each in history):
            last = history[-1]
            counted = (
                "The record is repaired, but the entry still counts" if last.repaired_on else "Both count"
            )
            text = (
                f"Entry {index + 1} of the model's own deterioration ({kinds.place(entry)}) overlaps defect "
                f"{last.label}. {counted}. If they are one defect, remove it from the model."
            )
            yield _about(last, title, text)
    for one, other in itertools.combinations(current, 2):
        if kinds.same_spot(one.data, other.data):
            text = (
                f"Defects {one} and {other} are of one kind and overlap ({other.place}). Both count. If they "
                "are one defect, void the second and record it as a later survey of the first."
            )
            yield _about(other, title, text)


def on_placing(bridge: Bridge, record: Defect, entry: Mapping[str, Any]) -> Iterator[Finding]:
    """`entry` is the record as the model takes it, on the deck that it has followed."""
    if gaps := deck.lengths_without(bridge, entry):
        where = " and ".join(f"from {start:g} to {end:g} m" for start, end in dict.fromkeys(gaps))
        text = f"The steel that defect {record} names is not in the model {where}, so it has no effect there."
        yield _about(record, "Part of a defect has no effect", text)
    revision = record.revision
    now = deck.supports(deck.holding(bridge, entry))
    if revision and deck.supports(deck.holding(bridge_from_data(revision.data), record.data)) != now:
        text = (
            f"Defect {record} was placed on revision {revision.number} of the model, whose supports lay "
            f"elsewhere. It is still taken at {record.place}. Correct it, or save it as it is to confirm that."
        )
        yield _about(record, "The deck has changed under a defect", text)


def on_cover(surveys: Iterable[Survey]) -> Iterator[Finding]:
    for survey in surveys:
        if survey.kind == Survey.Kind.COVER and survey.cover_mm is not None:
            median = statistics.median(each["value"] for each in survey.readings)
            if median > survey.cover_mm:
                text = (
                    f"“{survey}” has a median of {median:g} mm, against {survey.cover_mm:g} mm specified. More "
                    "cover means less effective depth, and a survey does not move the bars in the model."
                )
                yield _about(survey, "Measured cover is more than was specified", text)
