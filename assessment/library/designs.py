"""What bridges of one design share: a model without what was found on, or is true of, only one of them."""

import copy
import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from engine.bridge import bridge_data, bridge_from_data
from engine.bridge.drawn.notes import NOTES, pointer
from engine.bridge.materials import Material
from engine.bridge.raw import attempt, holders
from engine.errors import InputError, Path, Problem, quoted

Data = dict[str, Any]
#: By the words for them, the keys that hold findings, wherever they are.
_FINDINGS = {
    "deterioration": ("deterioration", "section_loss_pct", "links_loss_pct", "corrosion_cracks", "bounds"),
    "condition factor": ("condition_factor",),
    "external results": ("result", "replaces"),
    "tests": ("cores", "tests", "grade_460", "tested_ratio", "tested_ageing", "load_tests"),
    "measured depths": ("depth_measured",),
}
#: These say where and when it was built. Each defaults to the most onerous, or is the register's.
_OF_THE_SITE = (
    *("reference", "year_built", "year", "note", "flow", "k_values"),
    *("environment", "exposure", "second_opinions"),
)
_STRENGTHS = {"concrete": "fcu_mpa", "reinforcement": "fy_mpa", "prestressing": "fpu_mpa"}


@dataclass(frozen=True)
class Blank:
    """A figure that was measured or tested, and so must be given again as it was designed."""

    path: Path
    label: str

    @property
    def key(self) -> str:
        return ".".join(map(str, self.path))


def _parts(data: Data) -> list[tuple[Path, Data]]:
    """Every mapping whose keys are the file's own, and not a user's names."""
    return [each for each in holders(data, ()) if each[0] not in (("materials",), ("sections",), (NOTES,))]


def _is_tested(material: Data) -> bool:
    return material.get("basis") != "characteristic" and not {"basis", "cores", "tests"}.isdisjoint(material)


def _material_references(section: Data) -> Iterator[tuple[Data, str]]:
    return ((part, key) for _, part in holders(section, ()) for key in ("concrete", "steel") if part.get(key))


def _notes_of(data: Data, group: str, name: str, new_name: str) -> dict[str, str]:
    """How one material or section was typed."""
    old, new = (f"{pointer((group, each))}/" for each in (name, new_name))
    return {new + key.removeprefix(old): v for key, v in data.get(NOTES, {}).items() if key.startswith(old)}


def one_section(data: Data, name: str) -> Data:
    """A model of only that section and its materials."""
    if name not in data.get("sections", {}):
        raise InputError(f"the model has no section {quoted(name)}", ("section",))
    return with_section({"format": data["format"]}, data, name)[0]


def findings(data: Data) -> list[str]:
    """In words, what a model holds that was found on its own bridge."""
    keys = {key for _, part in _parts(data) for key in part}
    keys |= {"tests" for each in data["materials"].values() if _is_tested(each)}
    found = [words for words, own in _FINDINGS.items() if keys.intersection(own)]
    return found + ["settlement"] * any(part.get("type") == "settlement" for _, part in _parts(data))


def blanks(data: Data) -> list[Blank]:
    strengths = [
        Blank(
            ("materials", name, _STRENGTHS[each["type"]]), f"Characteristic strength of {quoted(name)} (MPa)"
        )
        for name, each in data["materials"].items()
        if _is_tested(each)
    ]
    return strengths + [
        Blank((*path, "depth_mm"), f"Depth of {quoted(part['name'])} in {quoted(path[1])}, as drawn (mm)")
        for path, part in _parts(data)
        if part.get("depth_measured")
    ]


def _fill(data: Data, figures: Mapping[str, Any]) -> None:
    parts, wanted = dict(_parts(data)), blanks(data)
    problems = [
        Problem(f"missing; the model's figure is its own bridge's. {each.label}", (each.key,))
        for each in wanted
        if figures.get(each.key) in (None, "")
    ]
    unknown = figures.keys() - {each.key for each in wanted}
    if problems := problems + [Problem("no such figure is needed", (key,)) for key in sorted(unknown)]:
        raise InputError(problems)
    for each in wanted:
        part = parts[each.path[:-1]]
        part[str(each.path[-1])] = figures[each.key]
        data.get(NOTES, {}).pop(pointer(each.path), None)
        if each.path[0] == "materials":
            part["basis"] = "characteristic"
            part.pop("curve", None)


def design_of(model: Data, figures: Mapping[str, Any]) -> Data:
    """`figures` has a value for the key of each of the model's blanks."""
    data, keys = copy.deepcopy(model), {each.path: each.key for each in blanks(model)}
    _fill(data, figures)
    data.pop("name", None)
    data.get("traffic", {}).pop("surface", None)
    dropped = {*itertools.chain(*_FINDINGS.values()), *_OF_THE_SITE}
    for _, part in _parts(data):
        tested = {"concrete": ["modulus_gpa"], "external": ["spans"]}.get(part.get("type", ""), [])
        for key in part.keys() & {*dropped, *tested}:
            del part[key]
        if "movements" in part:
            part["movements"] = [each for each in part["movements"] if each["type"] != "settlement"]
    if NOTES in data:
        data[NOTES] = {key: v for key, v in data[NOTES].items() if dropped.isdisjoint(key.split("/"))}
    try:
        return bridge_data(bridge_from_data(data))
    except InputError as error:
        raise InputError(
            Problem(each.message, (keys[each.path],)) if each.path in keys else each
            for each in error.problems
        ) from None


def _unused(name: str, taken: Mapping[str, Any]) -> str:
    return next(
        e for e in itertools.chain([name], (f"{name[:90]} {n}" for n in itertools.count(2))) if e not in taken
    )


def with_section(model: Data, source: Data, name: str) -> tuple[Data, list[str]]:
    """The model with a section of the source and its materials, and what to tell the user. It may be a draft's.

    Nothing in the model changes. A material is shared only if it has the same name and the same figures.
    """
    section, notices = copy.deepcopy(source["sections"][name]), []
    materials, sections = (dict(model.get(key) or {}) for key in ("materials", "sections"))
    notes, names = dict(model.get(NOTES) or {}), {}
    for old in dict.fromkeys(part[key] for part, key in _material_references(section)):
        ours, theirs = materials.get(old), source["materials"][old]
        checked = attempt(Material, ours)
        if ours == theirs or (checked and checked == attempt(Material, theirs)):
            continue
        new = names[old] = _unused(old, materials if ours is None else materials | source["materials"])
        materials[new] = copy.deepcopy(theirs)
        notes |= _notes_of(source, "materials", old, new)
        if new != old:
            notices.append(
                f"The model's {quoted(old)} differs from the library's, which is added as {quoted(new)}. "
                f"Tests on {quoted(old)} do not apply to it."
            )
    for part, key in _material_references(section):
        part[key] = names.get(part[key], part[key])
    new = _unused(name, sections)
    notes |= _notes_of(source, "sections", name, new)
    notices.insert(0, f"Added the section {quoted(new)}. It is not rated until a member is given it.")
    added = {"materials": materials, "sections": sections | {new: section}}
    return model | added | ({NOTES: notes} if notes else {}), notices


def with_outline(model: Data, shape: Data, name: str) -> tuple[Data, list[str]]:
    """A draft's data with a new section of that shape, whose concrete and steel are still to be given."""
    sections = model.get("sections") or {}
    new = _unused(name, sections)
    notice = f"Added the section {quoted(new)}. Give it its concrete and steel."
    return model | {"sections": sections | {new: {"shape": shape}}}, [notice]


def strengths(design: Data) -> list[tuple[str, Any]]:
    """Each material's name, and its strength in MPa."""
    materials = bridge_from_data(design).materials
    return [(name, getattr(each, _STRENGTHS[each.type])) for name, each in materials.items()]
