"""Real PDFs, read back."""

import http.server
import io
import re
import shutil
import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from pypdf import PdfReader

from engine.bridge import read_bridge
from engine.loading import default_loading, read_loading
from engine.rating import RatingResult
from engine.record import Calculation, Notice, Step, Table
from reports import STATIC_DIR
from reports.assets import BASE_URL, Assets
from reports.context import Aip, ReportContext, StructureDetails
from reports.pdf import render_aip, render_report
from reports.renderer import write_pdf
from reports.working import MOST_ROWS
from tests.reports.samples import DAY, approved, awkward, pages_of, picture, placed_words, rated

#: A4 less the margins, in points.
RIGHT_EDGE, FOOT = (210 - 17) * 72 / 25.4, 297 * 72 / 25.4
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler's pdftotext")


def test_the_first_page_gives_the_rating_and_its_limits(draft_pdf):
    first = pages_of(draft_pdf)[0]
    result = rated("mill-lane-corroded")[2]
    # The rating of corroded Mill Lane is 7.5 t, by the independent calculation of the reference cases.
    for words in (
        "Mill Lane slab",
        "Assessed capacity 7.5 t",
        "Sagging moment",
        "The loading is unconfirmed",
    ):
        assert words in first
    assert all(each.title in first for each in (*result.warnings, *result.not_assessed))


def test_contents_bookmarks_and_footers_agree_with_the_pages(draft_pdf):
    pages, reader = pages_of(draft_pdf), PdfReader(io.BytesIO(draft_pdf))
    marks = {
        each.title: reader.get_destination_page_number(each)
        for each in reader.outline
        if isinstance(each, dict)
    }
    assert len(marks) == 15
    contents = reader.pages[1].extract_text(extraction_mode="layout").replace("DRAFT", "")
    for title, page in list(marks.items())[2:]:
        name = title.partition(" ")[2]
        assert name in pages[page]
        assert re.search(rf"{name}\s+{page + 1}\b", contents), title
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "DRAFT" in page


def test_it_is_pdf_a_3b_with_its_inputs_and_results_attached(draft_pdf):
    model, loading, result = rated("mill-lane-corroded")
    reader = PdfReader(io.BytesIO(draft_pdf))
    root = reader.trailer["/Root"]
    metadata = root["/Metadata"].get_data().decode()
    assert re.search(r"pdfaid:part\W+3", metadata)
    assert re.search(r"pdfaid:conformance\W+B", metadata)
    assert root["/OutputIntents"]
    assert {each.get_object()["/AFRelationship"] for each in root["/AF"]} == {"/Source", "/Data"}
    assert read_bridge(reader.attachments["bridge.yaml"][0]) == model
    assert read_loading(reader.attachments["loading.yaml"][0]) == loading
    assert RatingResult.model_validate_json(reader.attachments["result.json"][0]) == result


def test_latin_greek_and_mathematics_use_only_our_own_fonts(draft_pdf):
    fonts = PdfReader(io.BytesIO(draft_pdf)).pages[0]["/Resources"]["/Font"].values()
    names = [each.get_object()["/BaseFont"] for each in fonts]
    assert names
    assert all("Spanrate" in name for name in names), names


@pytest.fixture(scope="module")
def awkward_pdf():
    """Long names, a note of two pages in one cell, many warnings, a wide table, a long one and a long line."""
    model, loading, result, context = awkward()
    wide = Table(
        title="Wide",
        headings=tuple(f"Heading{i}" for i in range(15)),
        decimals=(1,) * 15,
        rows=(tuple(7000.5 + i for i in range(15)),),
    )
    long = Table(
        title="Long", headings=("Row",), decimals=(0,), rows=tuple((f"Row{i}",) for i in range(9000))
    )
    values = {f"A_{i}": 123456.0 + i for i in range(30)}
    formula = f"min(sqrt(({' + '.join(values)}) / A_0), A_1)"
    line = Step(clause="1", title="Long line", symbol="R", formula=formula, values=values, value=5.4775)
    key = result.levels["18t"].working[-1]
    warnings = [
        Notice(key=f"w{i}", title=f"Warning number {i}", text="Words of warning. " * 20) for i in range(14)
    ]
    warnings += [
        Notice(key=f"d{i}", title=f"Doubt number {i}", text=f"Reason {i} in full.", may_overstate=True)
        for i in range(3)
    ]
    sheets = result.calculations | {key: Calculation(title="Awkward", tables=(wide, long), steps=(line,))}
    result = result.model_copy(update={"calculations": sheets, "warnings": (*result.warnings, *warnings)})
    return render_report(model, loading, result, replace(context, required_level=""))


def test_every_warning_stays_on_the_first_page(awkward_pdf):
    first, second = pages_of(awkward_pdf)[:2]
    assert all(f"Warning number {i}." in first for i in range(14))
    assert all(each.title in first for each in awkward()[2].not_assessed)
    assert "Contents" in second


def test_doubts_come_first_and_keep_their_words_on_a_crowded_page(awkward_pdf):
    first = pages_of(awkward_pdf)[0]
    places = [first.index(f"Doubt number {i}. Reason {i} in full.") for i in range(3)]
    assert (
        first.lower().index("may be too high")
        < min(places)
        < max(places)
        < first.lower().index("what governs")
    )


@needs_poppler
def test_every_column_and_line_is_on_the_page(awkward_pdf):
    placed = placed_words(awkward_pdf)
    assert [each for each in placed if each[2] > RIGHT_EDGE + 1 or each[3] > FOOT - 20] == []
    words = {each[0] for each in placed}
    assert {f"{7000.5 + i}" for i in range(15)} <= words
    assert {f"Line{i:03d}" for i in range(110)} <= words


def test_a_very_long_table_is_left_to_the_attachment(awkward_pdf):
    text = " ".join(pages_of(awkward_pdf))
    assert f"{9000 - MOST_ROWS} more rows are in the full results" in text
    assert "Row8999" not in text
    assert b"Row8999" in PdfReader(io.BytesIO(awkward_pdf)).attachments["result.json"][0]


@pytest.fixture
def own_server():
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_markup_in_a_name_stays_text(own_server):
    address, asked = own_server
    markup = f'"><img src="{address}/a.png">'
    context = ReportContext(structure=StructureDetails(name=markup), owner=markup, aip=Aip(scope=markup))
    assert (
        pages_of(render_aip(None, default_loading(), context))[0]
        .replace(" ", "")
        .count(markup.replace(" ", ""))
        >= 3
    )
    assert asked == []


def test_the_renderer_fetches_only_our_own_assets(own_server, tmp_path):
    address, asked = own_server
    file = tmp_path / "private.png"
    file.write_bytes(picture(kind="PNG"))
    html = f'<img src="{address}/a.png"><img src="{file.as_uri()}"><link rel="attachment" href="{file.as_uri()}">'
    reader = PdfReader(io.BytesIO(write_pdf(html, Assets())))
    assert asked == []
    assert not reader.pages[0].images
    assert not reader.attachments
    assert Assets().fetch(f"{BASE_URL}brace.svg")[0] == (STATIC_DIR / "reports" / "brace.svg").read_bytes()
    with pytest.raises(ValueError, match="may not fetch"):
        Assets().fetch(f"{BASE_URL}../brace.svg")


def test_a_character_with_no_font_is_named_and_not_boxed():
    # U+0378 is unassigned, so no font has it.
    context = ReportContext(structure=StructureDetails(name="Odd \u0378 bridge"))
    first = pages_of(render_aip(None, default_loading(), context))[0]
    assert "Odd [U+0378] bridge" in first
    assert "no font for some characters" in first


def test_an_aip_is_a_draft_until_it_is_agreed():
    model, loading, result = rated("three-span-tee")
    context = approved(result)
    agreed = pages_of(render_aip(model, loading, context))
    assert "Agreed by The approver, 12 January 2026" in agreed[0]
    assert "15 + 20 + 15 m, continuous" in " ".join(agreed)
    assert all("DRAFT" not in page and "DEMONSTRATION" in page for page in agreed)
    proposed = replace(context, aip=Aip(category=2, proposed_on=DAY))
    assert "DRAFT" in pages_of(render_aip(None, loading, proposed))[0]


def test_weasyprint_loads_only_when_wanted_and_missing_libraries_say_what_to_install(tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('advice'); raise OSError('cannot load library pango')")
    script = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
from engine.loading import default_loading
from reports.pdf import RendererMissing, render_aip
try:
    render_aip(None, default_loading())
except RendererMissing as error:
    print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.startswith("PDFs need the Pango libraries")
    assert "pango" in done.stdout.partition("with: ")[2]
