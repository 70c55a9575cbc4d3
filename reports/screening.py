"""The record of an abnormal load's screening."""

import datetime
import itertools
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from engine.bridge.traffic import OwnVehicle
from engine.results.traffic import PlacedAxle, PlacedVehicle
from engine.screening.verdict import Movement
from reports.assets import Assets
from reports.attachments import Attached
from reports.document import _UNPRINTABLE, _environment
from reports.drawings.canvas import RULE, Canvas
from reports.drawings.lorries import draw_lorries
from reports.renderer import MISSING_NOTE, write_pdf

#: The table takes this many structures. The rest are listed by reference, which is far quicker to typeset.
MOST_ROWS = 200
_ORDER = {"fail": 0, "refer": 1, "pass": 2}


@dataclass(frozen=True)
class Units:
    """Those in which a vehicle was typed, each with its size in kN or m."""

    weight: str
    weight_kn: float
    length: str
    length_m: float

    def load(self, kn: float) -> str:
        return f"{round(kn / self.weight_kn, 3):g}"

    def spacing(self, metres: float) -> str:
        return f"{round(metres / self.length_m, 3):g}"


@dataclass(frozen=True)
class Sheet:
    number: int
    made_at: datetime.datetime
    #: The whole record, which is attached, and its hash.
    content: Mapping[str, Any]
    hash: str
    vehicle: OwnVehicle
    weight: str
    units: Units
    movement: Movement
    caution: str
    ordinary: str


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


def vehicle_drawing(vehicle: OwnVehicle, units: Units) -> Markup:
    places, canvas = list(itertools.accumulate(vehicle.spacings_m, initial=0.0)), Canvas()
    scale = min(canvas.width / (places[-1] + 4), 26)

    def x(along: float) -> float:
        return canvas.width / 2 + scale * (along - places[-1] / 2)

    axles = tuple(PlacedAxle(at_m=at, load_kn=kn) for at, kn in zip(places, vehicle.axles_kn, strict=True))
    placed = PlacedVehicle(name=vehicle.name, heading="left", axles=axles, overhang_m=1.2)
    top = draw_lorries(canvas, [placed], x, 0, places[-1], lambda axle: units.load(axle.load_kn))
    canvas.line([(0, 0), (canvas.width, 0)], RULE)
    if vehicle.spacings_m:
        canvas.dimensions([x(each) for each in places], 24, list(map(units.spacing, vehicle.spacings_m)))
    return canvas.svg("The vehicle's axle loads and spacings", 44, top - 4)


def _html(sheet: Sheet) -> str:
    """Those that fail come first, then those referred, each in the order of the route."""
    rows = sorted(enumerate(sheet.content["structures"], 1), key=lambda row: _ORDER[row[1]["verdict"]])
    rest = itertools.groupby((each for _, each in rows[MOST_ROWS:]), lambda each: each["verdict"])
    omitted = Counter(title for _, each in rows if each["check"] for title in set(each["not_assessed"]))
    titles = sorted(omitted.items(), key=lambda item: (-item[1], item[0]))
    template = _environment().get_template("screening.html")
    html = template.render(
        sheet=sheet,
        record=sheet.content,
        headline=headline(sheet.content["counts"], sheet.movement),
        drawing=vehicle_drawing(sheet.vehicle, sheet.units),
        rows=rows[:MOST_ROWS],
        rest={verdict: [each["reference"] for each in group] for verdict, group in rest},
        omitted=titles,
        invented=any(each["invented"] for _, each in rows),
        missing_note=Markup(MISSING_NOTE),
    )
    return _UNPRINTABLE.sub(" ", html)


def render_screening(sheet: Sheet) -> bytes:
    content = json.dumps(sheet.content, sort_keys=True, separators=(",", ":")).encode()
    whole = Attached("screening.json", "The whole record", "Data", "application/json", content)
    return write_pdf(_html(sheet), Assets(), [whole])
