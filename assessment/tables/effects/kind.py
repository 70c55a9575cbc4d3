"""The columns of a table of load effects, and the rules that settle it."""

import itertools
import re
from collections import defaultdict
from typing import Any

from assessment.tables.effects.layouts import FORCES, arrange, match_the_rest, source
from assessment.tables.effects.positions import settle_coordinates, settle_distances, settle_nodes
from assessment.tables.effects.quantities import settle_units
from assessment.tables.effects.signs import settle_signs
from assessment.tables.kinds import Column, Kind
from assessment.tables.reading import Reading, Row
from engine.bridge.imported import MAX_EFFECTS

_ENVELOPES = {
    "separate": "The extreme of each effect by itself, so combine them in the worst way",
    "together": "Effects that act together",
}
_EXTREME = re.compile("max|min", re.IGNORECASE)
_TONS = "ton tons tonf mton"


def _settle_envelopes(reading: Reading) -> None:
    """An envelope's row holds the extreme of each effect, and those need not occur together."""
    places: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    marked = set()
    for row in reading.rows:
        named = source(row).extreme
        if _EXTREME.match(row.values.pop("extreme", "") or "") or named:
            marked.add(row.number)
        del row.values["source"]
    for row in (row for row in reading.good_rows if row.number in marked):
        places[tuple(row.values[key] for key in ("member", "at_m", "case"))].append(row)
    column = reading.place("extreme") or reading.place("case")
    question = f"Column {column} marks rows as greatest or least. What does each row hold?"
    if not places or reading.ask("envelope", question, _ENVELOPES) != "separate":
        return
    keys, replaced = [key for key in FORCES if key in reading.matches], set()
    for rows in list(places.values()):
        ranges = [[each.values[key] or 0 for each in rows] for key in keys]
        replaced |= {id(each) for each in rows}
        for corner in itertools.product(*(sorted({min(each), max(each)}) for each in ranges)):
            reading.rows.append(Row(rows[0].number, rows[0].values | dict(zip(keys, corner, strict=True))))
    reading.rows = sorted(
        (row for row in reading.rows if id(row) not in replaced), key=lambda row: row.number
    )
    reading.note("Each envelope has a row for every combination of its greatest and least effects.")


def _drop_repeats(reading: Reading) -> None:
    """Two joined elements both give the effects at the node between them."""
    if reading.choices.answers.get("members"):
        first = {tuple(row.values.values()): row for row in reversed(reading.good_rows)}
        reading.rows = [
            row for row in reading.rows if not row.sound or first[tuple(row.values.values())] is row
        ]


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
    settle_signs(reading)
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
            "x, distance, dist, station, chainage, location, offset, pos, section at, part",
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
        Column(
            "n_kn",
            "Axial force",
            "number",
            "n, axial, fx, nx, normal force, p",
            f"force axial n fx mn {_TONS}",
        ),
        Column(
            "v_kn",
            "Shear",
            "number",
            "v, fz, fy, vz, vy, v2, v3",
            f"force shear v y z fy fz mn {_TONS}",
            required=True,
        ),
        Column(
            "m_knm",
            "Moment",
            "number",
            "m, bending, my, mz, m2, m3, bm, myy, mzz",
            f"moment bending m y z my mz n nm nmm mnm {_TONS}",
            required=True,
        ),
        Column(
            "t_knm",
            "Torque",
            "number",
            "t, torsion, mx, mt, mxx",
            f"moment torsion t m mx n nm nmm mnm {_TONS}",
        ),
        Column(
            "extreme",
            "Max or min",
            names="step type, steptype, max min, envelope, env",
            fillers="text",
            written=False,
        ),
        Column("y", "Coordinate Y", "number", written=False),
        Column("z", "Coordinate Z", "number", written=False),
    ),
    rules=(
        settle_coordinates,
        settle_units,
        settle_nodes,
        settle_distances,
        _settle_envelopes,
        _drop_repeats,
        _settle_effects,
    ),
    match_the_rest=match_the_rest,
    arrange=arrange,
    too_long=_too_long,
)
