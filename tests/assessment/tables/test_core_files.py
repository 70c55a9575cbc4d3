"""Files of cores as people save them. Each holds Mill Lane's six strengths, from tests/cases/cores.csv."""

import io
import json
import math
from pathlib import Path

import pytest
import xlsxwriter

from assessment.cli.main import main

ROOT = Path(__file__).parents[3]
VALUES = [44.5, 51.0, 47.5, 39.0, 54.5, 48.0]


def table(header="core,strength_mpa", row="C{i},{v}", before="", after="", scale=1):
    rows = (
        row.format(i=i, v=round(v * scale, 3), c=str(v).replace(".", ",")) for i, v in enumerate(VALUES, 1)
    )
    return f"{before}{header}\n" + "".join(f"{each}\n" for each in rows) + after


def workbook(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number + 1, 1, row)
    return out.getvalue()


CELLS = [["Core", "Strength (N/mm²)"], *([i, v] for i, v in enumerate(VALUES, 1))]


@pytest.fixture
def strength(tmp_path, capsys):
    """The command's JSON, or its message if it refuses."""

    def run(content, *flags):
        path = tmp_path / "cores.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["strength", str(path), "--json", *flags])
        out, error = capsys.readouterr()
        assert (status, bool(out), bool(error)) in ((0, True, False), (2, False, True))
        return json.loads(out) if status == 0 else error

    return run


def strengths(result):
    assert isinstance(result, dict), result
    return [each["strength_mpa"] for each in result["specimens"]]


def test_the_case_matches_the_independent_calculation(strength):
    expected = json.loads((ROOT / "tests/cases/expected.json").read_text())["cores.csv"]
    result = strength((ROOT / "tests/cases/cores.csv").read_bytes())
    assert (result["count"], result["mean_mpa"]) == (6, pytest.approx(expected["mean_mpa"], abs=0.01))
    for method, value in expected["estimates_mpa"].items():
        assert result["estimates_mpa"][method] == pytest.approx(value, abs=0.02)
    assert "in-situ cube strength" in result["notes"][0]


def test_the_text_rounds_down_and_says_why_a_method_is_missing(capsys):
    assert main(["strength", str(ROOT / "tests/cases/cores.csv"), "--design-strength", "30"]) == 0
    out = capsys.readouterr().out
    assert all(text in out for text in ("30.6 MPa", "29.7 MPa", "43.0 MPa", "at least eight cores"))


SAME = {
    "byte-order mark": table().encode("utf-8-sig"),
    "UTF-16 with tabs": table().replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": table().encode("utf-16-le"),
    "Windows code page": table("Core,Strength (N/mm²)").encode("cp1252"),
    "saved twice": table("Core,Strength (N/mmÂ²)"),
    "old Mac line ends": table().replace("\n", "\r"),
    "decimal commas": table("Core;Strength [MPa]", "C{i};{c}"),
    "quoted decimal commas": table(row='C{i},"{c}"'),
    "one column of decimal commas": table("Strength", "{c}"),
    "separator line": table("core;strength", "C{i};{v}", before="sep=;\n"),
    "titles": table(before="Core test report, 14 March\nStructure,Mill Lane\n\n"),
    "title that is a heading": table(before="Compressive strength\n\n"),
    "laboratory headings": table("CORE ID,Compressive Strength N/mm2"),
    "program headings": table("coreId,strength_n_mm2"),
    "in-situ heading": table("Sample No.,Estimated in-situ cube strength (MPa)"),
    "units row": table("Core,Strength\n,N/mm²"),
    "units in cells": table("Core,Strength", "C{i},{v} MPa"),
    "mean": table(after="\nMean,47.4\nStd. dev.,5.3\nn = 6,\nCoV (%),11.3\nCharacteristic strength,30.6\n"),
    "mean of six": table(after="Average of 6 cores:,47.42\n"),
    "mean beside a structure": table("Structure,Core,Strength", "B1,C{i},{v}", after="B1,Mean,47.4\n"),
    "mean in a spare column": table("Core,Note,Strength", "{i},,{v}", after=",Mean,47.4\n"),
    "mean in one cell": table(after="Mean: 47.4 MPa\n"),
    "serial numbers": table("No.,Core ID,Strength", "1,C{i},{v}"),
    "header again": table(after="core,strength_mpa\n"),
    "footnote": table(after="\nTested to BS EN 12504-1\n"),
    "labels like statistics": table(row="SD {i},{v}"),
    "row twice": table(after="C2,51\n"),
    "ambiguous date": table("Core,Date,Strength", "C{i},03/04/2024,{v}"),
    "both strengths": table("Core,Measured strength,Corrected strength,Dia,Length", "C{i},30,{v},100,200"),
    "sub-headings": table("Core,Strength (MPa),\n,Measured,Corrected", "C{i},30,{v}"),
    "not excluded": table("Core,Strength,Excluded", "C{i},{v},No"),
    "psi": table("Core,Strength (psi)", scale=145.0377),
    "psi in a units row": table("Core,Strength\n,psi", scale=145.0377),
    "kgf/cm²": table("Core,Strength kgf/cm²", scale=10.19716),
    "load": table("Core,Failure load (kN),Diameter,Length", "C{i},{v},100,100", scale=math.pi * 2.5),
    "sizes in cm": table("Core,Measured strength,Diameter (cm),Length (cm)", "C{i},{v},10,10"),
    "workbook": workbook(Cover=[["Report on cores"]], Results=[["Mill Lane"], [], *CELLS, ["Mean", 47.4]]),
}


@pytest.mark.parametrize("name", SAME)
def test_an_ordinary_variant_gives_the_same_strengths(strength, name):
    assert strengths(strength(SAME[name])) == pytest.approx(VALUES, abs=0.002)


SIZED = table("Core,Strength,Diameter,Length", "C{i},{v},100,200")
TWO_PLACES = table("Location,Core,Strength", "Deck,C{i},{v}", after="Pier,C1,20\n")
ASKED = [
    (SIZED, "--measured", ["--corrected"]),
    (table("Core,Strength 7,Strength 28", "C{i},20,{v}"), "no column was recognised", ["--column", "C"]),
    (table("Core,Strength,Result", "C{i},20,{v}"), "More than one column", ["--column", "Result"]),
    (table("Core,Strength,Corrected", "C{i},{v},99"), "", ["--column", "Strength"]),
    (
        table("Core,Strength", before="Results in psi\n", scale=145.0377),
        "unit",
        ["--answer", "unit.strength=psi"],
    ),
    (table(after="Gemiddelde,47.4\n"), "row 8", ["--answer", "row.8=summary"]),
    (table("Strength", "{v}", after="47.42\n"), "mean of those above", ["--answer", "row.8=summary"]),
    (table(after="Mean,47.4\n5% fractile,30.6\n"), "row 9", ["--answer", "row.9=summary"]),
    (workbook(Deck=CELLS, Pier=CELLS[:3]), "--sheet Pier", ["--sheet", "deck"]),
    (TWO_PLACES, "2 locations", ["--answer", "location=Deck"]),
    (table(row="Керн {i},{v}").encode("cp1251"), "Керн 1", ["--encoding", "cp1251"]),
]


@pytest.mark.parametrize(("content", "question", "flags"), ASKED, ids=[" ".join(each[2]) for each in ASKED])
def test_what_is_ambiguous_is_asked_and_a_flag_settles_it(strength, content, question, flags):
    assert not question or question in strength(content)
    assert strengths(strength(content, *flags)) == pytest.approx(VALUES, abs=0.002)


def test_measured_strengths_are_corrected_once(strength):
    # A 2:1 core: 2.5 / (1.5 + 0.5).
    assert strengths(strength(SIZED, "--measured")) == pytest.approx([1.25 * value for value in VALUES])


REFUSED = {
    "row 2, column B “strength_mpa”: a comma seems to split the number 44,5": table(row="C{i},{c}"),
    "split the number 44,5": table("Core,Strength,Note", "C{i},{c},"),
    "6454.178 MPa is out of range": table(scale=145.0377),
    "needs the core's diameter and length": table("Core,Strength (kN)", scale=3),
    "a measured result needs": table("Core,Measured strength"),
    "no column was recognised": table("Core,Strength (t/ha)"),
    "row 8, column B “strength_mpa”: “>60” is not a number": table(after="C7,>60\n"),
    "row 8, column B “strength_mpa”: there is no strength": table(after="C7,\n"),
    "row 8, column A “core”: it is empty": table(after=",47.4\n"),
    "“C2” is also in row 8": table(after="C2,30\n"),
    "not a reason": table("Core,Strength,Excluded", "C{i},{v},yes"),
    "line 2: a quotation mark": table(row='"C{i},{v}'),
    "line 2: a quotation mark (": table("Core,Strength,Note", 'C{i},{v},"'),
    "cannot exceed half": table("Core,Measured,Dia,Length,Bars", "C{i},{v},100,100,12 @ 70"),
    "spreadsheet error": workbook(Cores=[*CELLS, [7, "#DIV/0!"]]),
    "no rows of data": "core,strength\n",
    "is empty": " \n,,\n",
    "a PDF": b"%PDF-1.7",
    "web page": "<html><table>",
    "not text": bytes(range(256)) * 9,
    "damaged": workbook(Cores=CELLS)[:2000],
    "500 specimens": "strength\n" + "40\n" * 501,
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_wrong_is_refused_by_place_and_cause(strength, message):
    assert message in strength(REFUSED[message])


def test_a_flag_out_of_range_is_named(strength):
    assert "--cov should be less than or equal to 0.5" in strength(table(), "--cov", "20")


def test_the_sample_of_measured_cores(strength):
    result = strength((ROOT / "fixtures/imports/measured-cores.csv").read_bytes())
    # E3: 43 × 2.5 / (1.5 + 1/1.1) × (1 + 1.5 × 12 × 30 / 11000). E6 has a bar along its axis.
    assert (result["count"], strengths(result)[2]) == (8, pytest.approx(46.813, abs=0.001))


def test_steel_is_known_by_its_yield_strength(strength):
    # Mean 272, s = √(309.5 / 4) = 8.796; 272 − 3.75 × 8.796 / √5.
    result = strength((ROOT / "fixtures/imports/steel-tests.csv").read_bytes())
    assert result["estimates_mpa"] == {"mean_lower_bound": pytest.approx(257.248, abs=0.001)}


def test_a_tensile_strength_is_never_taken_for_a_yield_strength(strength):
    both = table("Bar,Tensile strength,Yield strength", "S{i},600,{v}", scale=6)
    assert strengths(strength(both))[0] == 267
    assert strengths(strength(both, "--answer", "steel=tendon"))[0] == 600
    only = table("Bar,UTS (MPa)", scale=10)
    assert "What steel was tested?" in strength(only, "--steel")
    assert "needs its yield strength" in strength(only, "--steel", "--answer", "steel=reinforcement")


def test_sizes_of_bar_are_not_mixed(strength):
    mixed = table("Bar,Size,Yield", "S{i},32,{v}", scale=6, after="S7,12,460\n")
    assert "2 sizes" in strength(mixed)
    assert strength(mixed, "--answer", "diameter_mm=32")["count"] == 6


def test_the_bam_round_robin(strength):
    path = ROOT.parent / "shared/data/cores_bam_round_robin_20.csv"
    if not path.exists():
        pytest.skip("the public data is absent")
    expected = [float(line.split(",")[1]) for line in path.read_text().splitlines()[1:]]
    assert strengths(strength(path.read_bytes())) == expected
