"""Read, write and fingerprint bridge files."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from engine.bridge.deck_rules import deck_problems
from engine.bridge.document import read_document, write_document
from engine.bridge.drawn.notes import as_typed, worked
from engine.bridge.drawn.schema import as_people_type
from engine.bridge.drawn.working import Working
from engine.bridge.elements.rules import element_problems
from engine.bridge.explain import MAX_PROBLEMS, explain, shown
from engine.bridge.footbridge_rules import empty_footbridge, footbridge_problems
from engine.bridge.frame_rules import frame_problems
from engine.bridge.haunches import haunch_problems
from engine.bridge.imported_rules import imported_problems
from engine.bridge.model import Bridge
from engine.bridge.opinions import opinion_problems
from engine.bridge.plate_rules import plate_problems, with_plates_by_spans
from engine.bridge.section_rules import check_problems, section_problems
from engine.bridge.unit_rules import for_each_deck, joint_problems, name_problems
from engine.errors import InputError, Problem

Model = TypeVar("Model", bound=BaseModel)


def validated(model: type[Model], data: Any, *rules: Callable[[dict[str, Any]], Iterator[Problem]]) -> Model:
    """Build a model, or raise every problem that its schema and the rules find."""
    if not isinstance(data, dict):
        raise InputError(f"expected keys with values, starting with format: 1; found {shown(data)}")
    problems: list[Problem] = []
    made = None
    try:
        made = model.model_validate(data)
    except ValidationError as error:
        problems = explain(model, error)
    reported = {problem.path for problem in problems}
    if len(problems) < MAX_PROBLEMS:
        problems += [each for rule in rules for each in rule(data) if each.path not in reported][
            :MAX_PROBLEMS
        ]
    if problems or made is None:
        raise InputError(problems)
    return made


@contextmanager
def located(source: bytes | str) -> Iterator[Any]:
    """Give the data of a file, and add its line numbers to any refusal raised within."""
    document = read_document(source)
    try:
        yield document.data
    except InputError as error:
        raise document.refusal(error) from None


def plain_data(model: BaseModel) -> dict[str, Any]:
    """JSON-ready data without defaults, so that a key added to the format leaves old hashes unchanged."""

    def tidy(value: Any) -> Any:
        if isinstance(value, dict):
            tags = {key: value[key] for key in ("format", "type", "analysis") if key in value}
            return {key: tidy(each) for key, each in (tags | value).items()}
        if isinstance(value, list):
            return [tidy(each) for each in value]
        return int(value) if isinstance(value, float) and value.is_integer() else value

    result: dict[str, Any] = tidy(model.model_dump(mode="json", exclude_defaults=True))
    return result


def fingerprint(model: BaseModel) -> str:
    """SHA-256 of the content, whatever the layout, comments or order of keys."""
    text = json.dumps(plain_data(model), sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def bridge_from_data(data: Any) -> Bridge:
    decks = for_each_deck(
        deck_problems, imported_problems, frame_problems, plate_problems, joint_problems, footbridge_problems
    )
    rules = (section_problems, check_problems, name_problems, empty_footbridge, decks, element_problems)
    work = worked(with_plates_by_spans(data)) if isinstance(data, dict) else Working(data)
    try:
        bridge = validated(Bridge, work.data, *rules, haunch_problems, opinion_problems)
    except InputError as error:
        raise InputError(work.explained(error.problems) or error.problems) from None
    if work.problems:
        raise InputError(work.problems)
    if work.unknown:
        raise AssertionError(f"nothing was worked out at {work.unknown}, and no fault was found")
    return bridge


def read_bridge(source: bytes | str) -> Bridge:
    with located(source) as data:
        return bridge_from_data(data)


def bridge_data(bridge: Bridge) -> dict[str, Any]:
    return plain_data(bridge)


def dump_bridge(bridge: Bridge) -> str:
    return write_document(plain_data(bridge))


def dump_as_typed(bridge: Bridge) -> str:
    """For a person to edit. `dump_bridge` has the plain figures, which no later release can work out otherwise."""
    return write_document(as_typed(plain_data(bridge))) if bridge.as_drawn else dump_bridge(bridge)


def bridge_hash(bridge: Bridge) -> str:
    return fingerprint(bridge)


def json_schema() -> dict[str, Any]:
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **as_people_type(Bridge.model_json_schema()),
    }
