"""Invented evidence for two of the demonstration bridges."""

import datetime
import io
import math
from typing import TYPE_CHECKING, Any

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw, ImageFont

from assessment.accounts.models import User
from assessment.evidence import attachments, decisions, defects, specimens, surveys
from assessment.register.models import Structure

if TYPE_CHECKING:
    from assessment.register.extensions import Demo

LABORATORY = "Demonstration Laboratory (invented)"
NOTE = "Invented for the demonstration."


def _june(year: int) -> datetime.date:
    return datetime.date(year, 6, 12)


def placeholder(words: str, stain: int, name: str = "invented.png") -> "ContentFile[bytes]":
    """A drawing of a stained bar that says it is no photograph."""
    image = Image.new("RGB", (720, 440), "#b9b9b2")
    draw = ImageDraw.Draw(image)
    draw.ellipse((360 - 3 * stain, 190 - stain, 360 + 3 * stain, 190 + stain), "#9b7653")
    draw.rectangle((360 - 2 * stain, 174, 360 + 2 * stain, 206), "#6b3a1e")
    draw.rectangle((0, 350, 720, 440), "#17222e")
    draw.text((20, 360), "INVENTED: a drawing, not a photograph", "#ffc857", ImageFont.load_default(30))
    draw.text((20, 402), words, "white", ImageFont.load_default(22))
    image.save(saved := io.BytesIO(), "PNG")
    return ContentFile(saved.getvalue(), name)


def _survey(user: User, structure: Structure, kind: str, year: int, location: str, **values: Any) -> None:
    surveys.create_survey(
        user, structure, kind, location=location, surveyed_on=_june(year), note=NOTE, **values
    )


def _viaduct(user: User, structure: Structure) -> None:
    cores = [
        {"label": f"C{number}", "measured_mpa": strength, "diameter_mm": 100, "length_mm": length}
        for number, (strength, length) in enumerate(
            [
                (52.5, 105),
                (57, 102),
                (49.5, 110),
                (60.5, 104),
                (54, 108),
                (47, 112),
                (58.5, 101),
                (55.5, 106),
            ],
            1,
        )
    ]
    cores[2]["bars"] = [{"diameter_mm": 12, "end_distance_mm": 30}]
    broken = {"label": "C9", "measured_mpa": 24.5, "excluded": "Cracked across its middle in drilling."}
    test_set = specimens.create_set(
        user,
        structure,
        "cores",
        location="Beam webs",
        laboratory=LABORATORY,
        tested_on=_june(2024),
        specimens=[*cores, cores[0] | broken],
    )
    reason = f"Eight sound cores from all three spans, with little scatter. {NOTE}"
    decisions.adopt(
        user,
        test_set,
        version=1,
        material="deck-concrete",
        method="en13791",
        design_strength_mpa=37.5,
        reason=reason,
    )
    pitting = {"type": "local_corrosion", "bars": "bottom", "from_m": 23, "to_m": 26, "note": NOTE}
    record = None
    for year, loss in ((2016, 4), (2020, 9), (2024, 15)):
        values = pitting | {"recorded_on": _june(year), "section_loss_pct": loss}
        if record:
            record = defects.supersede(user, record, values, version=1)
        else:
            record = defects.record_defect(user, structure, values)
        picture = placeholder(f"Bottom bars at midspan, {year}", 25 + 5 * loss, f"midspan-{year}.png")
        attachments.attach(user, record, picture, "Bottom bars below the drain outlet (invented)")
    spall = {"type": "delamination", "face": "bottom", "depth_mm": 40, "from_m": 0.5, "to_m": 2, "note": NOTE}
    record = defects.record_defect(user, structure, spall | {"recorded_on": _june(2020)})
    note = f"Broken out and recast, and the joint resealed. {NOTE}"
    defects.repair_defect(user, record, version=1, repaired_on=_june(2021), repair_note=note)
    for year, reach in ((2016, 24), (2024, 31)):
        profiles = [
            {
                "label": label,
                "position_m": at,
                "depth_mm": depth,
                "value": round(top * math.exp(-depth / reach), 2),
            }
            for label, at, top in (("P1", 24.5, 2.6), ("P2", 27, 1.5))
            for depth in (10, 25, 40, 55, 70)
        ]
        _survey(
            user,
            structure,
            "chloride",
            year,
            "Middle span soffit",
            basis="cement",
            cover_mm=42,
            readings=profiles,
        )
    potentials = [
        {
            "position_m": x,
            "offset_m": y,
            "value": round(-150 - 290 * math.exp(-((x - 24.5) ** 2) / 4 - 3 * y)),
        }
        for x in range(20, 31)
        for y in (0, 0.25, 0.5)
    ]
    _survey(user, structure, "half_cell", 2024, "Middle span soffit", basis="cu_cuso4", readings=potentials)


def _beams(user: User, structure: Structure) -> None:
    specimens.create_set(
        user,
        structure,
        "steel",
        location="Main bars, beyond the bearings",
        laboratory=LABORATORY,
        tested_on=_june(2024),
        diameter_mm=32,
        bar_type="plain round",
        specimens=[
            {"label": f"S{number}", "strength_mpa": strength}
            for number, strength in enumerate((268, 281, 274, 259, 277, 285), 1)
        ],
    )
    for kind, year, values in (
        ("cover", 2024, (34, 38, 29, 41, 36, 31, 39, 35)),
        ("carbonation", 2012, (24, 27, 22, 29, 25, 26)),
        ("carbonation", 2024, (26, 30, 24, 31, 28, 28)),
    ):
        readings = [{"label": f"T{number}", "value": value} for number, value in enumerate(values, 1)]
        _survey(user, structure, kind, year, "Beam soffits", cover_mm=37, readings=readings)


def load(demo: "Demo") -> None:
    """A bridge that a visitor has already remodelled is left alone, since the evidence may not fit it."""
    for name, add in (("three-span-tee", _viaduct), ("spalled-beam", _beams)):
        if (structure := demo.structures.get(name)) and structure.revisions.count() == 1:
            add(demo.users["assessor"], structure)
