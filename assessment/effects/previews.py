"""Read a file of load effects, and say what was read, as plain data for the page and the API."""

from dataclasses import asdict, replace
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpResponse

from assessment.core.http import download
from assessment.register.models import Structure
from assessment.tables import CONTENT_TYPES, Choices, Reading, limits, read_table, write_table
from assessment.tables.effects import EFFECTS, member_lengths, preview
from assessment.tables.reading import letter
from engine.errors import InputError

MAX_MEGABYTES, MAX_MEMBERS, MAX_CASES = 2, 60, 500
#: The file is read in the web request, so a workbook may open out only so far.
MAX_UNPACKED, MAX_CELLS = 30 * limits.MEGABYTE, 500_000
HEADINGS = {
    "member": "Member",
    "at_m": "Position (m)",
    "case": "Load case",
    "n_kn": "N (kN)",
    "v_kn": "V (kN)",
    "m_knm": "M (kNm)",
    "t_knm": "T (kNm)",
}


def template(extension: str) -> HttpResponse:
    if extension not in CONTENT_TYPES:
        raise Http404
    content = write_table(EFFECTS.title, list(HEADINGS.values()), (), extension)
    return download(content, f"load-effects-template.{extension}", CONTENT_TYPES[extension])


def content_of(upload: UploadedFile) -> bytes:
    if (upload.size or 0) > MAX_MEGABYTES * limits.MEGABYTE:
        raise InputError(f"it is over the limit of {MAX_MEGABYTES} MB; export only the envelopes", ("file",))
    return upload.read()


def read(content: bytes, choices: Choices, structure: Structure) -> Reading:
    if structure.current_revision:
        choices = replace(choices, lengths=member_lengths(structure.current_revision.data))
    reading = read_table(content, EFFECTS, choices, allowance=limits.Allowance(MAX_UNPACKED, MAX_CELLS))
    for key, noun, limit, advice in (
        ("member", "members", MAX_MEMBERS, ", so join elements into members"),
        ("case", "load cases", MAX_CASES, ""),
    ):
        if (count := len({row.values.get(key) for row in reading.good_rows})) > limit:
            reading.refuse(None, key, f"there are {count:,} {noun}; the limit is {limit}{advice}")
    return reading


def describe(reading: Reading) -> dict[str, Any]:
    """No figure is given while a question is open, since its unit may be unknown."""
    complete = all(each.key in reading.matches for each in EFFECTS.columns if each.required)
    found = preview(reading) if complete and reading.good_rows and not reading.open_questions else None
    return {
        "ready": bool(found) and not reading.problems,
        "sheets": reading.sheets,
        "sheet": reading.sheet,
        "header_row": reading.header_row,
        "headings": {letter(index): each[:100] for index, each in enumerate(reading.headings) if each},
        "matches": {key: letter(index) for key, index in reading.matches.items()},
        "questions": [asdict(each) for each in reading.questions],
        "problems": [asdict(each) for each in sorted(reading.problems, key=lambda each: each.row or 0)],
        "effects": asdict(found) if found else None,
    }
