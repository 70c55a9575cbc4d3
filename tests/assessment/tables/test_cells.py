"""Numbers, dates and positions; limits; and writing. Expected values are the spellings' plain meanings."""

import csv
import datetime
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from assessment.tables import Choices, Column, Kind, limits, places, read_table, write_records
from assessment.tables.cells import clean
from engine.errors import InputError

THINGS = Kind(
    "things",
    "Things",
    (
        Column("key", "Key", required=True),
        Column("amount", "Amount", "number"),
        Column("loss", "Loss", "number", unit="%", limits=(0, 100)),
        Column("day", "Day", "date"),
        Column("note", "Note", "note"),
        Column("done", "Done", "flag"),
    ),
)
SPOTS = Kind("spots", "Spots", places.COLUMNS, rules=(places.resolve_positions,))


def read(key, *cells, **answers):
    text = f"key;{key}\n" + "".join(f"{i};{cell}\n" for i, cell in enumerate(cells))
    return read_table(text.encode(), THINGS, Choices(answers))


def values(reading, key):
    reading.require_sound()
    return [row.values[key] for row in reading.rows]


def book(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as workbook:
        fill(workbook, workbook.add_worksheet())
    return out.getvalue()


@pytest.mark.parametrize(
    "text", ["1234.5", "1,234.5", "1.234,5", "1\xa0234,5", "1'234.5", "1.2345E+03", "１２３４.５"]
)
def test_spellings_of_a_number(text):
    assert values(read("amount", text), "amount") == [1234.5]


@pytest.mark.parametrize(
    "text", ["12 34", "1,23,4", "1.2.3", "4-5", "inf", "1e999", "12 kg", "1_000", "<5", "30¹"]
)
def test_what_is_not_a_number(text):
    assert "not a number" in read("amount", text).problems[0].message


def test_a_mark_that_could_be_either_is_settled_by_its_neighbours_or_asked():
    assert values(read("amount", "1.234", "2,5"), "amount") == [1234, 2.5]
    assert values(read("amount", "1.234", "2.5"), "amount") == [1.234, 2.5]
    assert [question.key for question in read("amount", "1,234").open_questions] == ["decimal"]
    assert values(read("amount", "1,234", decimal="point"), "amount") == [1234]


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-14", "2024/3/14", "20240314", "14/03/2024", "3/14/24", "14.03.2024", "14-Mar-24", "45365"),
        *("14th March 2024", "Thursday, March 14, 2024", "2024-03-14T23:30:00Z", "14/03/2024 9:15 PM"),
    ],
)
def test_spellings_of_a_date(text):
    assert values(read("day", text), "day") == [datetime.date(2024, 3, 14)]


@pytest.mark.parametrize(
    "text",
    [
        "31/02/2024",
        "March 2024",
        "2024",
        "13/13/2024",
        "32/01/24",
        "14 March",
        "9:15",
        "14 Marzo 2024",
        "030424",
        "3-5 March 2024",
    ],
)
def test_what_is_not_a_date(text):
    assert "not a date" in read("day", text).problems[0].message


def test_day_or_month_first_is_settled_by_its_neighbours_or_asked():
    assert values(read("day", "05/02/2012", "04/13/2012"), "day")[0] == datetime.date(2012, 5, 2)
    for text in ("05/02/2012", "Sun 05/02/2012", "on 5/2/12 9:15", "5th/2/2012"):
        assert read("day", text).open_questions
        assert values(read("day", text, dates="day-first"), "day") == [datetime.date(2012, 2, 5)]
    assert read("day", "05/02/2012", "04/13/2012", "13/04/2012").open_questions
    assert read("day", "05/02/2012", dates="sideways").open_questions


def test_a_quarter_is_never_read_as_a_quarter_of_one_per_cent():
    def fill(workbook, sheet):
        sheet.write_column(0, 0, ["Key", "a", "b"])
        sheet.write_column(0, 1, ["Loss", 30])
        sheet.write(2, 1, 0.25, workbook.add_format({"num_format": "0.0%"}))

    assert values(read_table(book(fill), THINGS), "loss") == [30, 25]
    assert values(read("loss", "25%", "0.5%"), "loss") == [25, 0.5]
    assert read("loss", "0.25").open_questions
    assert values(read("loss", "0.25", **{"scale.loss": "fraction"}), "loss") == [25]


def test_merged_cells_errors_and_stray_dates_in_a_workbook():
    def fill(workbook, sheet):
        sheet.write_row(0, 0, ["Key", "Amount"])
        sheet.merge_range(1, 0, 2, 0, "Deck")
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
        sheet.write_datetime(2, 1, datetime.date(2024, 5, 4), workbook.add_format({"num_format": "d-mmm"}))

    reading = read_table(book(fill), THINGS)
    assert [row.values["key"] for row in reading.rows] == ["Deck", "Deck"]
    assert "spreadsheet error" in reading.problems[0].message
    assert "into a date" in reading.problems[1].message


def test_limits():
    def far(workbook, sheet):
        sheet.write(0, 0, "Key")
        sheet.write(1_048_575, 16_383, "x")

    padded = io.BytesIO(book(lambda workbook, sheet: sheet.write(0, 0, "Key")))
    with (
        zipfile.ZipFile(padded, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("pad", "w") as part,
    ):
        for _ in range(limits.MAX_UNPACKED_BYTES // limits.MEGABYTE):
            part.write(bytes(limits.MEGABYTE))
    for message, data in (
        ("25 MB", b"x" * (limits.MAX_BYTES + 1)),
        ("100,000 rows", b"key\n" + b"1\n" * 100_100),
        ("256 columns", b"key" + b",x" * 300),
        ("too long", b"key\n" + b"x" * 200_000),
        ("100,000 rows", book(far)),
        ("unpacks to over 150 MB", padded.getvalue()),
    ):
        with pytest.raises(InputError, match=message):
            read_table(data, THINGS)


AWKWARD = [
    "=1+1",
    "+44",
    "-",
    "@x",
    "'=1",
    "''-",
    '="007"',
    "007",
    "a;=1",
    "<r>x</r>",
    "_x000D_",
    'a"b',
    "a\nb,",
]


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.text(max_size=20), max_size=5), st.floats(-1e9, 1e9))
def test_what_is_written_reads_back(file_format, texts, number):
    notes = [clean(text, lines=True) for text in (*AWKWARD, *texts)]
    day = datetime.date(2024, 3, 4)
    records = [
        {"key": f"0{i}", "amount": number, "loss": 12.5, "day": day, "note": note, "done": bool(i % 2)}
        for i, note in enumerate(notes)
    ]
    reading = read_table(write_records(THINGS, records, file_format), THINGS)
    reading.require_sound()
    assert [row.values for row in reading.rows] == records


def test_text_never_becomes_a_formula():
    records = [{"key": text} for text in (*AWKWARD, "\t=1", "\r@x")]
    for row in csv.reader(io.StringIO(write_records(THINGS, records, "csv").decode("utf-8-sig"), newline="")):
        assert not row[0].lstrip().startswith(tuple("=+-@"))
    sheet = zipfile.ZipFile(io.BytesIO(write_records(THINGS, records, "xlsx"))).read(
        "xl/worksheets/sheet1.xml"
    )
    assert b"<f>" not in sheet


def position(text, **choices):
    (row,) = (reading := read_table(text.encode(), SPOTS, Choices(**choices))).rows
    reading.require_sound()
    return row.values["latitude"], row.values["longitude"]


def test_grid_references_name_the_centre_of_their_square():
    # TQ starts 500 km east and 100 km north of the origin; NN at 200 and 700; HP at 400 and 1200.
    assert places.grid_square("TQ 308 796") == (530_850, 179_650, 100)
    assert places.grid_square("nn16667127") == (216_665, 771_275, 10)
    assert places.grid_square("HP 61000 16000") == (461_000.5, 1_216_000.5, 1)


def test_the_true_origin_of_the_grid():
    # By definition 49°N 2°W on its own datum, which lies within 150 m of WGS 84.
    assert places.distance_m(places.from_grid(400_000, -100_000), (49, -2)) < 150


def test_degrees_and_minutes():
    assert position("Lat;Long\n51°30'36\"N;0° 7.5' W") == (51.51, -0.125)
    assert position("Lat;Long\n51,51;0,125W") == (51.51, -0.125)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Grid ref\nTQ30879", "6, 8 or 10 figures"),
        ("Grid ref\nJ338740", "British National Grid"),
        ("Grid ref\nTZ308796", "outside"),
        ("Lat,Long\n51.5,", "both latitude and longitude"),
        ("Lat,Long\n51.5W,0.1", "compass letter"),
        ("Lat,Long\n179642,530898", "out of range"),
        ("Easting,Northing\n5308,1796", "in the sea"),
    ],
)
def test_what_is_not_a_position(text, message):
    with pytest.raises(InputError, match=message):
        position(text)


@pytest.mark.parametrize("kept", [("grid_reference",), ("easting", "northing")])
def test_tfl_grid_positions_land_within_10_m_of_their_latitudes_and_longitudes(kept):
    path = Path(__file__).parents[4] / "shared/data/uk_tfl_height_restrictions_8_rows.csv"
    if not path.exists():
        pytest.skip("the public data is absent")
    published = [
        (float(row["Lat"]), float(row["Lng"])) for row in csv.DictReader(path.read_text().splitlines())
    ]
    unread = {column.key: "" for column in places.COLUMNS if column.key not in kept}
    reading = read_table(path.read_bytes(), SPOTS, Choices(columns=unread))
    found = zip(values(reading, "latitude"), values(reading, "longitude"), strict=True)
    assert len(published) == 8
    assert max(places.distance_m(a, b) for a, b in zip(found, published, strict=True)) < 10
