"""Workbooks, and registers that were once misread. Expected values are what each file shows its reader."""

import datetime
import io
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from assessment.imports.structures import STRUCTURES
from assessment.tables import Choices, limits, read_table
from assessment.tables.cores import CORES
from assessment.tables.formats import formatted
from engine.errors import InputError

FAULTS = Path(__file__).parents[2] / "cases/faults/tables"


def read(name, kind=STRUCTURES, **answers):
    return read_table((FAULTS / name).read_bytes(), kind, Choices(answers))


def column(reading, key):
    reading.require_sound()
    return [row.values[key] for row in reading.rows]


def test_a_reference_is_read_as_it_is_shown():
    assert column(read("formatted-references.xlsx"), "reference") == ["0042", "12.10"]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (42, '"KC/"0000', "KC/0042"),
        (1234, r"00\-000;[Red]0", "01-234"),
        (123456, "0000", "123456"),
        (7.5, '0.0" t"', "7.5 t"),
        (7.5, "#.00", "7.50"),
        # A format that rounds would raise this capacity to the next level.
        (17.6, "0", None),
        (1234, "#,##0", None),
    ],
)
def test_number_formats(value, code, shown):
    cell = formatted(value, code)
    assert (cell, getattr(cell, "shown", None)) == (value, shown)


def test_an_open_document_keeps_its_formats_and_errors():
    def cell(text, **attributes):
        named = " ".join(
            f'{key.replace("_", ":", 1).replace("_", "-")}="{v}"' for key, v in attributes.items()
        )
        return f"<table:table-cell {named}><text:p>{text}</text:p></table:table-cell>"

    words = {"office_value_type": "string"}
    rows = (
        cell("Ref", **words) + cell("Year built", **words),
        cell("0042", office_value_type="float", office_value=42)
        + cell("#REF!", office_string_value="", calcext_value_type="error", **words),
    )
    body = "".join(f"<table:table-row>{each}</table:table-row>" for each in rows)
    with zipfile.ZipFile(out := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr(
            "content.xml",
            f'<office:spreadsheet><table:table table:name="A">{body}</table:table></office:spreadsheet>',
        )
    reading = read_table(out.getvalue(), STRUCTURES)
    assert reading.rows[0].values["reference"] == "0042"
    assert "#REF! is a spreadsheet error" in reading.problems[0].message


def test_a_count_of_days_follows_the_workbooks_own_calendar():
    # 42,807 days after 1 January 1904.
    assert column(read("day-count-1904.xlsx", CORES), "tested_on") == [datetime.date(2021, 3, 14)] * 2


def test_an_error_in_an_old_workbook_is_not_an_empty_cell():
    [problem] = read("error-cell.xls").problems
    assert (problem.row, problem.column[0], problem.message[:5]) == (2, "C", "#REF!")


def test_a_stray_cell_is_refused_before_its_rectangle_is_made():
    tracemalloc.start()
    with pytest.raises(InputError, match="3,000,000 cells"):
        read("stray-cell.xls")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50 * limits.MEGABYTE


def test_grid_references_with_hyphens():
    spaced = b"Ref,Grid ref\n1,SP 463 271\n2,SP 4521 2687\n3,SP 4521 2687\n"
    assert column(read("hyphens.csv"), "latitude") == column(read_table(spaced, STRUCTURES), "latitude")


def test_a_row_of_flags_is_not_the_header():
    assert read("header-guess.csv").header_row == 1
    assert read_table(b"KEY_1,LABEL_2,LIT_3,OLD_4\nA,Bridge,X,Y\n", STRUCTURES).header_row == 1


def test_positions_that_are_swapped_throughout_are_asked_about():
    assert [each.key for each in read("all-swapped.csv").open_questions] == ["positions"]
    assert column(read("all-swapped.csv", positions="swapped"), "latitude")[0] == 51.9385
    assert column(read("all-swapped.csv", positions="as-given"), "latitude")[0] == -1.3437


def test_a_date_gives_its_year():
    assert column(read_table(b"Ref,Built\nA,03/04/98\nB,3 Apr 62\n", STRUCTURES), "year_built") == [
        1998,
        1962,
    ]


@pytest.mark.parametrize(
    ("name", "encoding", "asked"),
    [
        ("Pont y Llân, Ynys Môn", "cp1252", False),
        ("St Mary’s Café", "cp1252", False),
        ("Ŵ 橋 ±§¶", "utf-8", False),
        ("Ŵ 橋", "utf-16-be", False),
        ("Ŵ 橋", "utf-32", False),
        ("Most Świętokrzyski", "cp1250", True),
        ("Café", "mac_roman", True),
        ("南京长江大桥", "gbk", True),
    ],
)
def test_a_code_page_is_asked_about_unless_it_reads_as_everyday_western_text(name, encoding, asked):
    data = f'Ref,Name\nA,"{name}"\n'.encode(encoding)
    assert bool(read_table(data, STRUCTURES).open_questions) == asked
    assert column(read_table(data, STRUCTURES, Choices({"encoding": encoding} if asked else {})), "name") == [
        name
    ]
