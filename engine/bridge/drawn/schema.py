"""The published JSON Schema, which allows what people type as well as what it is worked into."""

from typing import Any

from engine.keys import unit_of

#: By part, the keys that it needs but that can be worked out.
_DERIVABLE = {
    "BarLayer": ("depth_mm",),
    "Links": ("diameter_mm", "spacing_mm"),
    "BarRun": ("from_m", "to_m"),
    "Region": ("from_m", "to_m"),
    "TendonRun": ("from_m", "to_m"),
    "LineBeam": ("spans_m",),
    "Grillage": ("spans_m",),
    "Frame": ("spans_m", "height_m"),
}


def _with_units(node: Any) -> None:
    """Limits on a number do not apply to text."""
    if isinstance(node, dict) and node.get("type") == "number":
        node["type"] = ["number", "string"]
    for each in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        _with_units(each)


def as_people_type(schema: dict[str, Any]) -> dict[str, Any]:
    for name, part in schema["$defs"].items():
        if name in _DERIVABLE:
            part["required"] = [each for each in part["required"] if each not in _DERIVABLE[name]]
        _with_units(
            [
                each
                for key, each in part.get("properties", {}).items()
                if unit_of(key) or name == "Cantilevers"
            ]
        )
    return schema
