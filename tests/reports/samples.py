"""Invented bridges and contexts for the report's tests."""

import datetime
import functools
import io
import math
import random
import re
import subprocess
from dataclasses import replace
from pathlib import Path

from PIL import Image, ImageDraw
from pypdf import PdfReader

from engine.bridge import bridge_data, bridge_from_data, read_bridge
from engine.bridge.sections import Section
from engine.loading import default_loading
from engine.rating import rate
from reports.attachments import result_hash
from reports.context import (
    Aip,
    ApprovalItem,
    CheckComment,
    PastDefect,
    Photograph,
    Reading,
    ReportContext,
    Signature,
    StructureDetails,
    Survey,
)
from reports.document import report_html
from reports.subject import Rated

BRIDGES = Path(__file__).parents[2] / "fixtures" / "bridges"
DAY = datetime.date(2026, 3, 2)
OTHER_SCRIPTS = "Γέφυρα Мост 青马大桥 جسر النهر पुल Pont Tŷ'n-y-Graig"


def bridge(name):
    return read_bridge((BRIDGES / f"{name}.yaml").read_bytes())


@functools.cache
def rated(name, confirmed=False):
    """The bridge, the loading and the result."""
    return bridge(name), default_loading(), rate(bridge(name), default_loading(), confirmed=confirmed)


def html_of(case, context=None):
    model, loading, result = case
    return report_html(Rated(model, loading, context or ReportContext(), result))


def words_of(html):
    return " ".join(re.sub(r"<[^>]+>", "", re.sub(r"</(t[dh]|p|h\d|div)>", " ", html)).split())


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def placed_words(pdf):
    """Each word with its left and right edges and its foot, in points, as Poppler reads them."""
    found = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True, check=True)
    pattern = r'xMin="(\S+)" yMin="\S+" xMax="(\S+)" yMax="(\S+)">([^<]*)<'
    return [(word, *map(float, edges)) for *edges, word in re.findall(pattern, found.stdout.decode())]


def picture(size=(800, 600), kind="JPEG", **options):
    """Grey, with a red corner at the top left."""
    image = Image.new("RGB", size, "#9a9a94")
    ImageDraw.Draw(image).rectangle((0, 0, size[0] // 4, size[1] // 4), "#ff0000")
    saved = io.BytesIO()
    image.save(saved, kind, **options)
    return saved.getvalue()


def surveys():
    chance = random.Random(1)
    cover = [Reading(value=chance.randint(22, 48), position_m=1.5 * i) for i in range(12)]
    carbonation = [Reading(value=chance.randint(8, 38), label=f"C{i + 1}") for i in range(8)]
    chloride = [
        Reading(value=round(surface * math.exp(-depth / 30), 2), label=f"Hole {i}", depth_mm=depth)
        for i, surface in enumerate((1.6, 0.9, 0.4), 1)
        for depth in (7.5, 22.5, 37.5, 52.5, 67.5)
    ]
    potentials = [
        Reading(value=-150 - 18 * x - 25 * y + chance.randint(-20, 20), position_m=x / 2, offset_m=y / 2)
        for x in range(12)
        for y in range(4)
    ]
    common = {"location": "Soffit", "surveyed_on": DAY}
    return (
        Survey(kind="cover", readings=tuple(cover), cover_mm=30, **common),
        Survey(kind="carbonation", readings=tuple(carbonation), cover_mm=30, note="By indicator.", **common),
        Survey(kind="chloride", readings=tuple(chloride), cover_mm=30, threshold=0.3, **common),
        Survey(kind="half_cell", readings=tuple(potentials), threshold=-350, **common),
    )


def approved(result):
    signed = {
        "signed_at": datetime.datetime(2026, 3, 2, 14, 5, tzinfo=datetime.UTC),
        "input_hash": result.input_hash,
        "result_hash": result_hash(result),
        "pdf_hash": "ab" * 32,
    }
    return ReportContext(
        structure=StructureDetails(
            road="B0000",
            obstacle="Invented Brook",
            place="Nowhere",
            form="Beams",
            latitude=52.1,
            longitude=-1.2,
        ),
        owner="Invented County Council",
        logo=picture((600, 200), "PNG"),
        demonstration=True,
        date=DAY,
        reference="A-0007",
        revision=2,
        status="approved",
        category=2,
        aip=Aip(
            category=2,
            scope="The main beams, at the ultimate limit state.",
            methods=("Line beam", "Strain compatibility"),
            strengths=("Concrete from cores",),
            loading="Model 1",
            departures=("Cores are fewer than one to each 50 m³",),
            proposed_by="The assessor",
            proposed_on=datetime.date(2026, 1, 5),
            agreed_by="The approver",
            agreed_on=datetime.date(2026, 1, 12),
            expires_on=datetime.date(2029, 1, 12),
        ),
        approval_items=(ApprovalItem(title="Condition factor", text="The AIP did not state one."),),
        accepted_reasons={each.key: "Covered by a separate assessment." for each in result.not_assessed},
        conclusions="The beams are in fair condition.\n\nCorrosion is confined to the places shown.",
        recommendations="Renew the waterproofing within two years.",
        loading_confirmed_by="The asset manager",
        loading_confirmed_on=datetime.date(2026, 1, 8),
        review_date=datetime.date(2038, 3, 2),
        required_level="normal_traffic",
        signatures=(
            Signature(
                role="assessor", name="The assessor", organisation="Invented Ltd", team="North", **signed
            ),
            Signature(
                role="checker", name="The checker", organisation="Invented Ltd", team="South", **signed
            ),
            Signature(role="approver", name="The approver", organisation="Invented County Council", **signed),
        ),
        comments=(
            CheckComment(
                subject="Surfacing",
                text="Is the depth measured?",
                raised_by="The checker",
                raised_on=DAY,
                response="Yes, in two trial holes.",
                closed_by="The checker",
                closed_on=DAY,
            ),
        ),
        photographs=(
            Photograph(data=picture(), caption="East elevation", taken_on=DAY),
            Photograph(data=picture((600, 800)), caption="Pitted bars", taken_on=DAY, defect_index=0),
            Photograph(data=b"not a picture", caption="Soffit"),
        ),
        surveys=surveys(),
        past_defects=(
            PastDefect(title="Spalled cover", state="repaired", place="2 to 3 m", recorded_on=DAY),
        ),
        certificates=("cores-2026.pdf",),
    )


def long_note(lines):
    return "\n".join(
        f"Line{i:03d} of a note that goes on about the state of the soffit." for i in range(lines)
    )


@functools.cache
def awkward():
    """Mill Lane with names and notes as long as the format allows, in several scripts."""
    data = bridge_data(bridge("mill-lane-corroded"))
    section, bars = "Section" + "W" * 93, f"main {OTHER_SCRIPTS} " + "bars " * 8 + "end"
    data["name"] = f"{OTHER_SCRIPTS} " + "Llanfairpwllgwyngyllgogerychwyrndrobwll " * 6
    data["reference"] = "REF/" + "0123456789" * 12
    data["sections"] = {section: data["sections"]["strip"]}
    data["sections"][section]["bars"][0]["name"] = bars
    data["deck"]["regions"][0]["section"] = section
    data["deck"]["permanent_loads"][1]["name"] = "Surfacing" * 30
    data["deterioration"][0] |= {"bars": bars, "note": long_note(110), "label": OTHER_SCRIPTS}
    model = bridge_from_data(data)
    result = rate(model, default_loading())
    context = approved(result)
    context = replace(
        context,
        status="submitted",
        category=1,
        owner=f"{OTHER_SCRIPTS} " * 4,
        reference="A" * 80,
        structure=replace(context.structure, road="Road " * 40, notes="https://example.invalid/" + "x" * 400),
        signatures=(replace(context.signatures[0], name=f"{OTHER_SCRIPTS} " * 3),),
        photographs=(Photograph(data=picture((2000, 100)), caption=OTHER_SCRIPTS * 8),),
        surveys=(),
        conclusions=f"{OTHER_SCRIPTS}\x00\x1b\n" * 3,
    )
    return model, default_loading(), result, context


FLANGES = {"depth_mm": 900, "top_flange_depth_mm": 150, "bottom_flange_depth_mm": 180}
SHAPES = [
    {"type": "rectangle", "width_mm": 300, "depth_mm": 900},
    {"type": "rectangle", "width_mm": 12_000, "depth_mm": 900},
    {"type": "tee", "flange_width_mm": 1500, "flange_depth_mm": 150, "web_width_mm": 400, "depth_mm": 900},
    {"type": "i", "top_flange_width_mm": 600, "bottom_flange_width_mm": 750, "web_width_mm": 200, **FLANGES},
    {"type": "box", "width_mm": 1200, "web_width_mm": 200, "top_flange_width_mm": 2000, **FLANGES},
    {"type": "circle", "diameter_mm": 900},
    {"type": "voided_slab", "width_mm": 2400, "depth_mm": 900, "void_diameter_mm": 500, "void_count": 3},
    {"type": "polygon", "points_mm": [[0, 0], [1200, 0], [1200, 200], [500, 300], [400, 900], [0, 900]]},
]


def section(shape):
    steel = {"steel": "steel", "diameter_mm": 25}
    tendon = {"area_mm2": 1200, "depth_mm": 760, "system": "post_tensioned", "prestress_mpa": 900}
    return Section.model_validate(
        {
            "member": "beam",
            "shape": shape,
            "concrete": "concrete",
            "bars": [
                {"name": "top", "depth_mm": 70, "steel": "steel", "area_mm2": 900},
                {"name": "bottom", "depth_mm": 830, "count": 4, **steel},
            ],
            "links": {"name": "links", "legs": 2, "spacing_mm": 200, **steel, "diameter_mm": 10},
            "tendons": [{"name": "cable", "steel": "strand", **tendon}],
        }
    )
