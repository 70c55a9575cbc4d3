"""What a reading of load effects comes to: a preview, and a bridge file's deck."""

import contextlib
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from assessment.tables.effects.layouts import FORCES
from assessment.tables.effects.positions import metres
from assessment.tables.effects.signs import SIGNS
from assessment.tables.reader import folded
from assessment.tables.reading import Reading
from engine.errors import InputError, quoted
from engine.numbers import BadCell

#: As a share of a member's length. Lengths of elements are often typed rounded.
_SAME_LENGTH = 0.005


@dataclass(frozen=True)
class Extremes:
    member: str
    positions: int
    #: The least and greatest of `at_m` and each effect, in kN and m and with the file's own signs.
    ranges: dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Preview:
    rows: int
    cases: list[str]
    #: For each field, its column in the file and the unit that it was read in.
    columns: dict[str, tuple[str, str]]
    signs: dict[str, str]
    members: list[Extremes]
    notes: list[str]


def preview(reading: Reading) -> Preview:
    rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for row in reading.good_rows:
        rows[row.values["member"]].append(row.values)
    keys = [key for key in ("at_m", *FORCES) if key in reading.matches]
    return Preview(
        rows=len(reading.good_rows),
        cases=list(dict.fromkeys(row.values["case"] for row in reading.good_rows)),
        columns={key: (reading.place(key), reading.units.get(key, "")) for key in reading.matches},
        signs={each.key: each.answer for each in reading.questions if each.key in SIGNS},
        members=[
            Extremes(
                name,
                len({each["at_m"] for each in own}),
                {
                    key: (min(each[key] or 0 for each in own), max(each[key] or 0 for each in own))
                    for key in keys
                },
            )
            for name, own in rows.items()
        ],
        notes=[
            *reading.notes,
            *map(str, reading.warnings),
            *[f"Columns not read: {', '.join(reading.unread)}."] * bool(reading.unread),
        ],
    )


def member_lengths(data: Any) -> dict[str, float]:
    """Of the members in a bridge file's data, which need not be sound."""
    lengths = {}
    match data:
        case {"deck": {"members": list(members)}}:
            for member in members:
                match member:
                    case {"name": name, "length_m": str() | int() | float() as length}:
                        with contextlib.suppress(BadCell):
                            lengths[str(name)] = metres(str(length))
    return lengths


def with_effects(data: Any, reading: Reading) -> dict[str, Any]:
    """A bridge file's data with these effects and signs in its deck. Names take the deck's own spelling."""
    reading.require_sound()
    deck = data.get("deck") if isinstance(data, dict) else None
    if not isinstance(deck, dict) or deck.get("analysis") != "imported":
        raise InputError("expected a deck with analysis: imported, its members and its load_cases", ("deck",))
    effects = [dict(row.values) for row in reading.rows]
    for key, described in (("member", deck.get("members")), ("case", deck.get("load_cases"))):
        names = (
            [str(each.get("name")) for each in described if isinstance(each, dict)]
            if isinstance(described, list)
            else []
        )
        spellings = {folded(name): name for name in names}
        for row in effects:
            row[key] = row[key] if row[key] in names else spellings.get(folded(row[key]), row[key])
    for name, length in member_lengths(data).items():
        read = next((v for key, v in reading.lengths.items() if folded(key) == folded(name)), length)
        if abs(read - length) > _SAME_LENGTH * length:
            message = f"{quoted(name)} is {length:g} m long, but its positions were worked out for {read:g} m"
            raise InputError(message, ("deck", "members"))
    return {**data, "deck": {**deck, "signs": preview(reading).signs, "effects": effects}}
