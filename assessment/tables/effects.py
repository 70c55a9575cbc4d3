"""A table of load effects from another package. Its units and signs are stated or asked for, never assumed."""

import itertools
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from assessment.tables.kinds import Column, Kind
from assessment.tables.reader import folded
from assessment.tables.reading import Reading, Row
from engine.bridge.imported import MAX_EFFECTS
from engine.errors import InputError

_FORCES = ("n_kn", "v_kn", "m_knm", "t_knm")
_SIGNS = {
    "axial": ("What is a positive axial force?", {"compression": "Compression", "tension": "Tension"}),
    "moment": (
        "What is a positive moment?",
        {"sagging": "Tension in the bottom face", "hogging": "Tension in the top face"},
    ),
    "shear": (
        "Where is shear positive?",
        {
            "sagging_rises": "At the start of a simple span under its own weight",
            "sagging_falls": "At its far end",
        },
    ),
}
_ENVELOPES = {
    "separate": "The extreme of each effect by itself, so combine them in the worst way",
    "together": "Effects that act together",
}
_EXTREME = re.compile("max|min", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[].*")
_FORCE_UNITS = {"kN": 1, "N": 1e-3, "MN": 1e3}
_MOMENT_UNITS = {"kNm": 1, "Nm": 1e-3, "Nmm": 1e-6, "MNm": 1e3}
#: Each as a multiple of the bridge file's unit. They are settled here because the headings N, M and T are
#: also the names of units.
_UNITS: dict[str, dict[str, float]] = {
    "at_m": {"m": 1, "mm": 1e-3, "cm": 1e-2},
    "n_kn": _FORCE_UNITS,
    "v_kn": _FORCE_UNITS,
    "m_knm": _MOMENT_UNITS,
    "t_knm": _MOMENT_UNITS,
}


def _unit(reading: Reading, key: str) -> str:
    """From the heading's brackets or its last word; else the user's answer, or "" while there is none."""
    heading, options = reading.headings[reading.matches[key]], _UNITS[key]
    bracket = re.search(r"[(\[]([^()\[\]]*)[)\]]\W*$", heading)
    word = bracket[1] if bracket else "".join(re.split(r"[\s_,]+", heading)[1:][-1:])
    spelt = re.sub(r"[\s.*·-]", "", word).casefold()
    named = next((each for each in options if each.casefold() == spelt), "")
    # In “Axial force N” the N may be a symbol.
    if named and (bracket or named != "N"):
        return named
    question = f"What is the unit of column {reading.place(key)}? Convert the column if it is none of these."
    return reading.ask(f"unit.{key}", question, {each: each for each in options})


def _settle_units(reading: Reading) -> None:
    for key in (key for key in _UNITS if key in reading.matches):
        if (size := _UNITS[key].get(_unit(reading, key), 1)) != 1:
            for row in (row for row in reading.rows if row.values[key] is not None):
                row.values[key] = float(f"{row.values[key] * size:.10g}")


def _settle_position(reading: Reading) -> None:
    """Beside Y and Z, an X is a node's place in the model, and not a distance along its member."""
    names = [folded(_BRACKETED.sub("", each)) for each in reading.headings]
    if names[reading.matches["at_m"]] == "x" and {"y", "z"} & set(names):
        question = (
            f"Column {reading.place('at_m')} looks like a coordinate of a node. Add a column of distance along "
            "each member and match it to the field at_m, or confirm that this is one."
        )
        reading.ask("along", question, {"yes": "It is the distance from the start of each member"})


def _settle_envelopes(reading: Reading) -> None:
    """An envelope's row holds the extreme of each effect, and those need not occur together."""
    places: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    marked = {row.number for row in reading.rows if _EXTREME.match(row.values.pop("extreme", "") or "")}
    for row in (row for row in reading.good_rows if row.number in marked):
        places[tuple(row.values[key] for key in ("member", "at_m", "case"))].append(row)
    question = f"Column {reading.place('extreme')} marks rows as greatest or least. What does each row hold?"
    if not places or reading.ask("envelope", question, _ENVELOPES) != "separate":
        return
    keys, replaced = [key for key in _FORCES if key in reading.matches], set()
    for rows in list(places.values()):
        ranges = [[each.values[key] or 0 for each in rows] for key in keys]
        replaced |= {id(each) for each in rows}
        for corner in itertools.product(*(sorted({min(each), max(each)}) for each in ranges)):
            reading.rows.append(Row(rows[0].number, rows[0].values | dict(zip(keys, corner, strict=True))))
    reading.rows = sorted(
        (row for row in reading.rows if id(row) not in replaced), key=lambda row: row.number
    )
    reading.note("Each envelope has a row for every combination of its greatest and least effects.")


def _warn_of_nil(reading: Reading) -> None:
    for key in ("v_kn", "m_knm"):
        if reading.good_rows and not any(row.values[key] for row in reading.good_rows):
            reading.warn(None, key, "it is nil in every row; is it the right axis?")


def _too_long(reading: Reading) -> bool:
    if over := len(reading.rows) > MAX_EFFECTS:
        reading.refuse(
            None,
            "",
            f"there are {len(reading.rows):,} rows; the limit is {MAX_EFFECTS:,}, so export only each peak, "
            "with its coexistent effects",
        )
    return over


def _settle_effects(reading: Reading) -> None:
    # Again, since each envelope has become several rows.
    if _too_long(reading):
        return
    for key, (text, options) in _SIGNS.items():
        reading.ask(key, text, options)
    for key in ("n_kn", "t_knm"):
        title = reading.kind.column(key).title.lower()
        if key in reading.matches:
            for row in (row for row in reading.good_rows if row.values[key] is None):
                reading.refuse(row, key, f"there is no {title}; give 0 if there is none")
        elif reading.unread and key not in reading.choices.columns:
            question = (
                f"No column was recognised as the {title}, and some are unread: "
                f"{', '.join(reading.unread[:10])}. Match one to the field {key}, or confirm that there is "
                "none."
            )
            reading.ask(f"without.{key}", question, {"yes": f"There is no {title}"})
        else:
            reading.note(f"There is no column of {title}, so it is taken as nil.")
    _warn_of_nil(reading)
    if reading.summary_rows:
        rows = ", ".join(map(str, reading.summary_rows[:10]))
        reading.warn(None, "", f"these rows were left out as summaries: {rows}")


EFFECTS = Kind(
    "effects",
    "Load effects",
    (
        Column(
            "member",
            "Member",
            names="element, beam, elem, frame, bar",
            fillers="name no number id ref text",
            max_length=100,
            required=True,
        ),
        Column(
            "at_m",
            "Position",
            "number",
            "x, distance, dist, station, chainage, location, offset, pos, section at",
            "along from start member",
            required=True,
        ),
        Column(
            "case",
            "Load case",
            names="case, loadcase, lc, l/c, load, output case, outputcase",
            fillers="name no number id text",
            max_length=100,
            required=True,
        ),
        Column("n_kn", "Axial force", "number", "n, axial, fx, nx, normal force, p", "force axial n fx mn"),
        Column(
            "v_kn",
            "Shear",
            "number",
            "v, fz, fy, vz, vy, v2, v3",
            "force shear v y z fy fz mn",
            required=True,
        ),
        Column(
            "m_knm",
            "Moment",
            "number",
            "m, bending, my, mz, m2, m3, bm, myy, mzz",
            "moment bending m y z my mz n nm nmm mnm",
            required=True,
        ),
        Column("t_knm", "Torque", "number", "t, torsion, mx, mt, mxx", "moment torsion t mx n nm nmm mnm"),
        Column(
            "extreme",
            "Max or min",
            names="step type, steptype, max min, envelope",
            fillers="text",
            written=False,
        ),
    ),
    rules=(_settle_position, _settle_units, _settle_envelopes, _settle_effects),
    too_long=_too_long,
)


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
    keys = [key for key in ("at_m", *_FORCES) if key in reading.matches]
    return Preview(
        rows=len(reading.good_rows),
        cases=list(dict.fromkeys(row.values["case"] for row in reading.good_rows)),
        columns={
            key: (reading.place(key), _unit(reading, key) if key in _UNITS else "") for key in reading.matches
        },
        signs={each.key: each.answer for each in reading.questions if each.key in _SIGNS},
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
    return {**data, "deck": {**deck, "signs": preview(reading).signs, "effects": effects}}
