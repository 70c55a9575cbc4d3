"""Say what a schema violation means, in the words of the file."""

import difflib
import functools
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from engine.bridge.base import NotOneOf
from engine.errors import Path, Problem

MAX_PROBLEMS = 100

_EXPECTED = {
    "float": "a number, with a decimal point",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text",
    "date": "a date such as 2024-03-31",
    "tuple": "a list",
    "dict": "keys with values",
    "model": "keys with values",
}


def suggestion(word: object, choices: Iterable[str]) -> str:
    options = list(choices)
    close = difflib.get_close_matches(str(word).lower()[:100], options, n=1)
    hint = f"did you mean {close[0]}? " if close else ""
    return (
        f"{hint}{'Expected' if close else 'expected'} one of: {', '.join(options[:40]) or '(none defined)'}"
    )


def shown(value: object) -> str:
    if isinstance(value, dict | list | tuple):
        return "keys with values" if isinstance(value, dict) else "a list"
    text = "nothing" if value is None else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


@functools.cache
def _schema(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema()


def keys_at(model: type[BaseModel], data: Any, path: Path) -> list[str]:
    """Those that the part at a path in a file may have."""
    location: Path = ()
    for key in path:
        data = data[key]
        location += (key,)
        tag = _follow(model, location)[1].get("discriminator", {}).get("propertyName")
        location += (str(data.get(tag)),) if tag and isinstance(data, dict) else ()
    return [*_follow(model, location)[1].get("properties", ())]


def _follow(model: type[BaseModel], location: Path) -> tuple[Path, dict[str, Any], dict[str, Any]]:
    """Walk the schema along an error's location: the path in the file, its schema and its parent's."""
    root = _schema(model)

    def settle(node: dict[str, Any]) -> dict[str, Any]:
        while "$ref" in node or "anyOf" in node:
            node = root["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node["anyOf"][0]
        return node

    path: list[str | int] = []
    node = parent = root
    for part in location:
        if tagged := node.get("discriminator", {}).get("mapping", {}).get(part):
            node = settle({"$ref": tagged})
        elif part != "[key]":
            path.append(part)
            child: dict[str, Any]
            if isinstance(part, int):
                child = node.get("items") or next(iter(node.get("prefixItems", [])[part:]), {})
            else:
                child = node.get("properties", {}).get(part) or node.get("additionalProperties") or {}
            parent, node = node, settle(child)
    return tuple(path), node, parent


def _range(node: dict[str, Any]) -> str:
    low, high = node.get("minimum"), node.get("maximum")
    if low is not None and high is not None:
        return f"from {low:.10g} to {high:.10g}"
    words = {"exclusiveMinimum": "above", "minimum": "at least", "maximum": "at most"}
    return " and ".join(f"{word} {node[key]:.10g}" for key, word in words.items() if key in node)


def _problem(model: type[BaseModel], error: ErrorDetails) -> Problem:
    path, node, parent = _follow(model, error["loc"])
    kind, value, context = error["type"], error["input"], error.get("ctx", {})
    if kind == "extra_forbidden":
        return Problem(f"unknown key; {suggestion(path[-1], parent.get('properties', {}))}", path)
    if kind.startswith("union_tag") and "discriminator" in node:
        tag, choices = node["discriminator"]["propertyName"], node["discriminator"]["mapping"]
        fault = f"{shown(context['tag'])} is not known" if "tag" in context else "missing"
        return Problem(f"{fault}; {suggestion(context.get('tag', ''), choices)}", (*path, tag))
    choices = [str(each) for each in node.get("enum", [node["const"]] if "const" in node else [])]
    if kind == "missing":
        wanted = f"a number {_range(node)}" if _range(node) else " or ".join(choices)
        message = f"missing; expected {wanted}" if wanted else "missing, and required"
    elif kind == "literal_error":
        message = f"{shown(value)} is not known; {suggestion(value, choices)}"
    elif kind.startswith(("greater_than", "less_than")):
        return Problem(
            f"{shown(value)} is out of range; expected a number {_range(node)}", path, kind="range"
        )
    elif kind in ("too_short", "too_long"):
        limit = f"least {context['min_length']}" if kind == "too_short" else f"most {context['max_length']}"
        message = f"has {len(value)} entries; expected at {limit}"
    elif kind == "value_error":
        return Problem(str(context["error"]), path, kind="one_of" * isinstance(context["error"], NotOneOf))
    elif kind.partition("_")[0] in _EXPECTED and "too" not in kind:
        message = f"expected {_EXPECTED[kind.partition('_')[0]]}; found {shown(value)}"
    else:
        message = error["msg"]
    return Problem(message, path)


def explain(model: type[BaseModel], error: ValidationError) -> list[Problem]:
    # A list whose entries were refused is reported as too short as well, which would mislead.
    details = [
        each
        for each in error.errors(include_url=False)
        if each["type"] != "too_short" or len(each["input"]) < each["ctx"]["min_length"]
    ]
    problems = [_problem(model, each) for each in details[:MAX_PROBLEMS]]
    if len(details) > MAX_PROBLEMS:
        problems.append(Problem(f"and {len(details) - MAX_PROBLEMS} more problems", kind="more"))
    return problems
