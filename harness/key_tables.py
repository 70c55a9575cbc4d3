"""Write docs/file/keys.md from the bridge file's JSON Schema."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.bridge import json_schema
from engine.keys import humanised

Schema = dict[str, Any]

PAGE = Path(__file__).parents[1] / "docs" / "file" / "keys.md"
INTRODUCTION = """\
# Every key of the bridge file

`make keys` writes this page from the schema. The editor shows help for each key, and `spanrate schema` prints that
help with each key's range. A key ends in its unit, such as `_mm`, `_kn_m` for kN/m, or `_pct` for per cent.

Keys in **bold** are always required. Choices are in round brackets. A default is in square brackets, unless it is
nil, false or empty. An arrow names the part that a key holds, which has a row of its own.
"""
#: Each heading covers the parts that are first reached through these top-level keys.
HEADINGS = {
    "Traffic and materials": ("traffic", "materials"),
    "Sections": ("sections", "checks"),
    "Decks": ("deck", "other_decks"),
    "Prestress and deterioration": ("prestress", "deterioration"),
    "Elements": ("elements",),
    "Second opinions": ("eurocode", "second_opinions"),
}
TABLE_HEAD = "| Part | Keys |\n|---|---|"


def nested(schema: Schema) -> Iterator[Schema]:
    """A key's schema, with those of its alternatives and of its entries."""
    yield schema
    entries = [schema.get("items"), schema.get("additionalProperties")]
    for each in [*schema.get("anyOf", []), *schema.get("oneOf", []), *entries]:
        if isinstance(each, dict):
            yield from nested(each)


def parts_held(schema: Schema) -> list[str]:
    return [each["$ref"].rpartition("/")[2] for each in nested(schema) if "$ref" in each]


def part_title(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z][a-z])", " ", name).capitalize()


def key_entry(key: str, schema: Schema, required: bool) -> str:
    if "const" in schema:
        return f"**`{key}: {schema['const']}`**"
    words = [f"**`{key}`**" if required else f"`{key}`"]
    default, parts = schema.get("default"), parts_held(schema)
    if parts:
        lists = any(each.get("type") == "array" for each in nested(schema))
        words.append(f"→ {'list of ' if lists else ''}{', '.join(f'*{part_title(each)}*' for each in parts)}")
    elif schema.get("title", "").lower() != humanised(key).lower():
        words.append(schema.get("title", ""))
    if choices := [str(choice) for each in nested(schema) for choice in each.get("enum", [])]:
        words.append(f"({', '.join(f'`{choice}`' for choice in choices)})")
    if default and not parts:
        words.append(f"[{default if isinstance(default, str) else json.dumps(default)}]")
    return " ".join(words)


def row(title: str, part: Schema) -> str:
    required = part.get("required", [])
    entries = (key_entry(key, schema, key in required) for key, schema in part["properties"].items())
    return f"| {title} | {'<br>'.join(entries)} |"


def rows_from(schema: Schema, unlisted: dict[str, Schema]) -> Iterator[str]:
    """A row for each part that is reached from a key. Each is taken out of `unlisted`."""
    for name in parts_held(schema):
        if part := unlisted.pop(name, None):
            yield row(part_title(name), part)
            for each in part["properties"].values():
                yield from rows_from(each, unlisted)


def page() -> str:
    schema = json_schema()
    unlisted = dict(schema["$defs"])
    lines = [INTRODUCTION, TABLE_HEAD, row("The file", schema)]
    for heading, keys in HEADINGS.items():
        lines += [f"\n## {heading}\n", TABLE_HEAD]
        for key in keys:
            lines += rows_from(schema["properties"][key], unlisted)
    assert not unlisted, f"Add a heading for {sorted(unlisted)}."
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
