"""Faults between the parts of imported effects: names that match nothing, and cases missing at a place."""

from collections.abc import Iterator
from typing import Any

from engine.bridge.explain import MAX_PROBLEMS, suggestion
from engine.bridge.frame import Frame
from engine.bridge.imported import PERMANENT_KINDS, SAME_POSITION, Imported, LoadCase
from engine.bridge.raw import attempt, entries, mapping, refers
from engine.bridge.section_rules import steel_entries
from engine.errors import Problem

_MAX_STANDING_CASES = 20
_MAX_ALTERNATIVES = 4


def _names(deck: Imported, sections: list[str]) -> Iterator[Problem]:
    members, cases = {each.name: each for each in deck.members}, {each.name: each for each in deck.load_cases}
    used = {"members": {row.member for row in deck.effects}, "load_cases": {row.case for row in deck.effects}}
    for key, present in used.items():
        names = [each.name for each in getattr(deck, key)]
        for index, name in enumerate(names):
            if name in names[:index] or name not in present:
                fault = "is named twice" if name in present else "has no effects"
                yield Problem(f"{name} {fault}", ("deck", key, index, "name"))
    for index, member in enumerate(deck.members):
        for name in sorted({each.section for each in member.stretches()} - set(sections)):
            yield Problem(
                f"there is no section {name}; {suggestion(name, sections)}", ("deck", "members", index)
            )
    others = [each.name for each in deck.load_cases if each.kind == "accompanying"]
    for index, case in enumerate(deck.load_cases):
        if case.accompanied_by and case.accompanied_by not in others:
            yield Problem(
                "expected a load case of kind accompanying", ("deck", "load_cases", index, "accompanied_by")
            )
        if case.name in others and all(each.accompanied_by != case.name for each in deck.load_cases):
            yield Problem("no special vehicle names this under accompanied_by", ("deck", "load_cases", index))
    seen: set[tuple[str, str]] = set()
    for index, row in enumerate(deck.effects):
        for key, name, known, place in (
            ("member", row.member, [*members], "members"),
            ("case", row.case, [*cases], "load_cases"),
        ):
            if name not in known and (key, name) not in seen and len(seen) < MAX_PROBLEMS:
                seen.add((key, name))
                yield Problem(
                    f"{name} is not described under {place}; {suggestion(name, known)}",
                    ("deck", "effects", index, key),
                )
        if row.member in members and row.at_m > (length := members[row.member].length_m) + SAME_POSITION:
            yield Problem(
                f"{row.at_m:g} is off {row.member}, which is {length:g} m long",
                ("deck", "effects", index, "at_m"),
            )


def _group(case: LoadCase) -> str:
    """Every place needs a row from each group."""
    if case.vehicle:
        return f"{case.vehicle} at {case.speed} speed{' with other traffic' * bool(case.accompanied_by)}"
    return f"level {case.level}" if case.level else f"load case {case.name}"


def _coverage(deck: Imported) -> Iterator[Problem]:
    path, groups = ("deck", "load_cases"), {each.name: _group(each) for each in deck.load_cases}
    permanent = [each.name for each in deck.load_cases if each.kind in PERMANENT_KINDS]
    if all(each.kind != "concrete" for each in deck.load_cases):
        yield Problem("expected a load case of kind concrete, for the structure's own weight", path)
    if all(not each.level or each.level.startswith("fire") for each in deck.load_cases):
        yield Problem("expected a load case of kind traffic for at least one level of the rating", path)
    if len(permanent) > _MAX_STANDING_CASES:
        yield Problem(f"{len(permanent)} permanent cases; the limit is {_MAX_STANDING_CASES}", path)
    for member, x, rows in deck.by_place():
        names = [row.case for row in rows]
        if missing := sorted(set(groups.values()) - {groups[name] for name in names}):
            message = f"{member} at {x:g} m has no row for {', '.join(missing[:5])}; give zeros if there is no effect"
            yield Problem(message, ("deck", "effects"))
        for name in (name for name in permanent if names.count(name) > _MAX_ALTERNATIVES):
            yield Problem(
                f"{member} at {x:g} m has over {_MAX_ALTERNATIVES} rows for {name}", ("deck", "effects")
            )


def record_problems(data: dict[str, Any], deck: Imported | Frame) -> Iterator[Problem]:
    sections, members = mapping(data.get("sections")), deck.members
    for path, record in entries(data.get("deterioration"), ("deterioration",)):
        numbers = attempt(tuple[int, ...], record.get("members", ())) or range(1, len(members) + 1)
        start, end = (attempt(float, record.get(key)) for key in ("from_m", "to_m"))
        if not 1 <= min(numbers) <= max(numbers) <= len(members):
            yield Problem(f"expected members from 1 to {len(members)}", (*path, "members"))
        elif start is not None and end is not None:
            under = [
                r for n in numbers for r in members[n - 1].stretches() if r.from_m < end and start < r.to_m
            ]
            names = [
                str(steel.get("name")).strip()
                for region in under
                for where, steel in steel_entries(mapping(sections.get(region.section)), ())
                if where[0] == "bars" or record.get("type") == "local_corrosion"
            ]
            if under:
                yield from refers(record, "bars", path, list(dict.fromkeys(names)), "steel in that length")
            else:
                yield Problem(f"{start:g} is beyond the end of its members", (*path, "from_m"))


def imported_problems(data: dict[str, Any]) -> Iterator[Problem]:
    if mapping(data.get("deck")).get("analysis") != "imported":
        return
    for key in ("model_2", "special_vehicles", "hb_units", "own_vehicles"):
        if mapping(data.get("traffic")).get(key) not in (None, False, "false", [], ()):
            yield Problem(
                "no traffic is placed on imported effects; import it as a load case", ("traffic", key)
            )
    if deck := attempt(Imported, data["deck"]):
        yield from list(
            _names(deck, [str(name).strip() for name in mapping(data.get("sections"))])
        ) or _coverage(deck)
        yield from record_problems(data, deck)
