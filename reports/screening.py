"""The record of an abnormal load's screening, on one page."""

import datetime
import itertools
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from engine.bridge.traffic import OwnVehicle
from engine.rating.result import PlacedAxle, PlacedVehicle
from engine.screening.verdict import Movement
from reports.assets import Assets
from reports.attachments import Attached
from reports.document import _UNPRINTABLE, _environment
from reports.drawings.canvas import RULE, Canvas
from reports.drawings.lorries import draw_lorries
from reports.renderer import MISSING_NOTE, page_count, write_pdf

#: Rows to try, until the page holds them.
_ROWS = (22, 17, 14, 12, 10, 8, 5, 2, 0)
_ORDER = {"fail": 0, "refer": 1, "pass": 2}
_MOST_OMITTED = 6


@dataclass(frozen=True)
class Sheet:
    number: int
    made_at: datetime.datetime
    #: The whole record, which is attached, and its hash.
    content: Mapping[str, Any]
    hash: str
    vehicle: OwnVehicle
    weight: str
    #: Each axle's tonnes and kN, and its distance from the one before.
    axles: Sequence[tuple[float, float, float | None]]
    movement: Movement
    caution: str


def headline(counts: Mapping[str, int], movement: Movement) -> str:
    total, bound = sum(counts.values()), movement != Movement()
    if counts["pass"] == total:
        which = "the structure" if total == 1 else f"all {total:,} structures"
        return f"The vehicle may cross {which}{f', but only with {movement.words}' * bound}."
    parts = [f"fails on {counts['fail']:,}"] * bool(counts["fail"])
    parts += [f"must be referred to an engineer for {counts['refer']:,}"] * bool(counts["refer"])
    return (
        f"The movement is not cleared{f', even with {movement.words}' * bound}. "
        f"Of {total:,} structure{'s' * (total > 1)}, the vehicle {' and '.join(parts)}."
    )


def vehicle_drawing(vehicle: OwnVehicle) -> Markup:
    places, canvas = list(itertools.accumulate(vehicle.spacings_m, initial=0.0)), Canvas()
    scale = min(canvas.width / (places[-1] + 4), 26)

    def x(along: float) -> float:
        return canvas.width / 2 + scale * (along - places[-1] / 2)

    axles = tuple(
        PlacedAxle(at_m=at, load_kn=round(kn, 1)) for at, kn in zip(places, vehicle.axles_kn, strict=True)
    )
    placed = PlacedVehicle(name=vehicle.name, heading="left", axles=axles, overhang_m=1.2)
    top = draw_lorries(canvas, [placed], x, 0, places[-1])
    canvas.line([(0, 0), (canvas.width, 0)], RULE)
    if vehicle.spacings_m:
        canvas.dimensions([x(each) for each in places], 24, [f"{each:g}" for each in vehicle.spacings_m])
    return canvas.svg("The vehicle's axle loads and spacings", 44, top - 4)


def _html(sheet: Sheet, most: int) -> str:
    """If they do not all fit: those that fail, then those referred, then the least reserve."""
    rows = list(enumerate(sheet.content["structures"], 1))
    if len(rows) > most:
        rows.sort(key=lambda row: (_ORDER[row[1]["verdict"]], row[1]["reserve_factor"] or 0))
    omitted = Counter(title for _, each in rows if each["check"] for title in set(each["not_assessed"]))
    titles = sorted(omitted.items(), key=lambda item: (-item[1], item[0]))
    template = _environment().get_template("screening.html")
    html = template.render(
        sheet=sheet,
        record=sheet.content,
        headline=headline(sheet.content["counts"], sheet.movement),
        drawing=vehicle_drawing(sheet.vehicle),
        rows=rows[:most],
        left_out=Counter(each["verdict"] for _, each in rows[most:]),
        omitted=titles[:_MOST_OMITTED],
        more_omitted=len(titles) > _MOST_OMITTED,
        invented=any(each["invented"] for _, each in rows),
        missing_note=Markup(MISSING_NOTE),
    )
    return _UNPRINTABLE.sub(" ", html)


def render_screening(sheet: Sheet) -> bytes:
    assets, count = Assets(), len(sheet.content["structures"])
    for most in dict.fromkeys(min(each, count) for each in _ROWS):
        html = _html(sheet, most)
        # Room is kept for the note on characters that no font has.
        if page_count(html.replace(MISSING_NOTE, '<p class="room"></p>'), assets) == 1:
            break
    content = json.dumps(sheet.content, sort_keys=True, separators=(",", ":")).encode()
    whole = Attached("screening.json", "The whole record", "Data", "application/json", content)
    return write_pdf(html, assets, [whole])
