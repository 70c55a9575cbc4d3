"""Diagrams of load effects as they were read, so that a wrong sign, axis or position shows."""

from collections import defaultdict
from typing import Any

from markupsafe import Markup

from assessment.tables import Reading
from assessment.tables.effects import preview
from reports.drawings.canvas import DASHES, INK, RULE, SERIES
from reports.drawings.plot import Key, Plot, axis

Rows = list[dict[str, Any]]
#: Each effect's axis, and the answer under which the file's sign is reversed.
_EFFECTS = {
    "m_knm": ("Sagging moment, kNm", "hogging"),
    "v_kn": ("Shear, kN", "sagging_falls"),
    "n_kn": ("Compression, kN", "tension"),
    "t_knm": ("Torque, kNm", ""),
}


def _diagram(member: str, rows: Rows, key: str, sign: int, named: list[str]) -> Markup:
    """A case with several rows at a position is drawn as its greatest and least. So are all unnamed cases."""
    cases: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        cases[row["case"] if row["case"] in named else ""][row["at_m"]].append(sign * row[key])
    title = _EFFECTS[key][0]
    across = axis([0, *(row["at_m"] for row in rows)], f"Along {member}, m", 8, exact=True)
    plot = Plot(across, axis([0, *(sign * row[key] for row in rows)], title), 150, downward=key == "m_knm")
    plot.level(0, INK)
    keys = []
    for number, case in enumerate([*named, ""]):
        if case not in cases:
            continue
        colour, dash = (SERIES[number], DASHES[number % len(DASHES)]) if case else (RULE, "")
        positions = sorted(cases[case])
        for extreme in (min, max):
            points = plot.points(positions, (extreme(cases[case][x]) for x in positions))
            plot.line(points, colour, 1.6, dash)
            for point in points if len(points) <= 60 else ():
                plot.dot(point, 2.2, colour)
        keys.append(Key(case or "Envelope of the other cases", colour, dash=dash))
    return plot.finish(f"{member}: {title}", keys)


def diagrams(reading: Reading) -> dict[str, list[Markup]]:
    """For each member, its moment and shear, and its axial force and torque if it has any."""
    found, members = preview(reading), defaultdict(list)
    for row in reading.good_rows:
        members[row.values["member"]].append(row.values)
    return {
        name: [
            _diagram(
                name, rows, key, -1 if reverse in found.signs.values() else 1, found.cases[: len(SERIES)]
            )
            for key, (_, reverse) in _EFFECTS.items()
            if key in ("m_knm", "v_kn") or any(row.get(key) for row in rows)
        ]
        for name, rows in members.items()
    }


def page(title: str, reading: Reading) -> str:
    """Every diagram, as one HTML file."""
    parts = (
        Markup("<h2>{}</h2>{}").format(name, Markup().join(drawings))
        for name, drawings in diagrams(reading).items()
    )
    return Markup(
        '<!doctype html><html lang="en-GB"><meta charset="utf-8"><title>{0}</title>'
        '<body style="font-family: sans-serif"><h1>{0}</h1>{1}</body></html>'
    ).format(title, Markup().join(parts))
