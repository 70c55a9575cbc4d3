"""Each package's layout of one 8 m span under 12 kN/m: end shears of wL/2 = 48 kN, and wL²/8 = 96 kNm."""

import datetime
import io

import pytest
import xlsxwriter

from assessment.cli.main import main
from assessment.tables import Choices, read_table
from assessment.tables.effects import EFFECTS, preview, with_effects
from engine.bridge import read_bridge
from engine.errors import InputError
from tests.engine.bridges import CASES, case

FOLDER = CASES / "faults/effects"
SIGNS = {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"}
SPAN = [(0, 48, 0), (4, 0, 96), (8, -48, 0)]
FALLS, HOGS = {"shear": "sagging_falls"}, {"moment": "hogging"}
MIDAS = "Elem,Load,Part,Axial (kN),Shear-z (kN),Torsion (kN*m),Moment-y (kN*m)\n"
HALVES = (
    MIDAS
    + "7,SW,I[1],0,48,0,0\n7,SW,2/4,0,24,0,72\n7,SW,J[2],0,0,0,96\n8,SW,I[2],0,0,0,96\n8,SW,J[3],0,-48,0,0\n"
)


def read(text, answers=None, lengths=None):
    content = text.encode() if isinstance(text, str) else text
    return read_table(content, EFFECTS, Choices(SIGNS | (answers or {}), {}, lengths or {}))


def layout(name):
    return (FOLDER / f"{name}-layout.csv").read_text()


def axes(shear, moment):
    return {"column.v_kn": shear, "column.m_knm": moment}


def span(reading):
    """The first load case, with sagging and the shear at the start positive."""
    reading.require_sound()
    found = preview(reading)
    v, m = (-1 if word in found.signs.values() else 1 for word in ("sagging_falls", "hogging"))
    rows = (row.values for row in reading.rows if row.values["case"] == found.cases[0])
    return [(row["at_m"], v * row["v_kn"], m * row["m_knm"]) for row in rows]


def asked(reading):
    return {each.key: each for each in reading.open_questions}


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd-mmm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("midas", axes("F", "H") | FALLS | {"lengths": "8 m"}),
        ("sap-kn-m", axes("G", "K") | FALLS | {"envelope": "separate"}),
        ("staad", axes("E", "I") | HOGS),
        ("robot", {"lengths": "8"}),
        ("gsa", axes("F", "H") | FALLS | HOGS | {"lengths": "1: 8000 mm"}),
        (
            "lusas",
            axes("I", "K") | FALLS | HOGS | {"along": "coordinates", "unit.at_m": "m", "members": "1: 1-2"},
        ),
        ("saf", axes("L", "N")),
    ],
)
def test_each_layout_gives_the_same_span(name, answers):
    reading = read(layout(name), answers)
    assert span(reading) == SPAN
    assert not reading.warnings


@pytest.mark.parametrize(
    ("name", "question"), [("midas", "lengths"), ("robot", "lengths"), ("gsa", "lengths"), ("lusas", "along")]
)
def test_no_position_is_guessed(name, question):
    assert question in asked(read(layout(name)))


def test_a_question_on_columns_shows_their_values():
    assert list(asked(read(layout("staad")))["column.m_knm"].options.values()) == [
        "H “My kNm”: 0 throughout",
        "I “Mz kNm”: -200 to 0",
    ]


def test_a_maker_advises_on_signs_but_does_not_answer():
    reading = read_table(layout("staad").encode(), EFFECTS)
    assert "STAAD, where a positive Mz hogs" in asked(reading)["moment"].text


def test_signs_that_the_figures_contradict_are_pointed_out():
    (warning,) = read(layout("staad"), axes("E", "I")).warnings
    assert "one of their signs is wrong" in warning.message


@pytest.mark.parametrize(
    ("units", "answers", "expected"),
    [
        ("mm,N,N-mm", {}, (0.002, 0.003, 5e-6)),
        ("ft,Kip,Kip-ft", {}, (0.6096, 13.34466, 6.77909)),
        ("in,Lb,Lb-in", {}, (0.0508, 0.01334466, 5.649241e-4)),
        ("cm,Kgf,Kgf-cm", {}, (0.02, 0.02941995, 4.903325e-4)),
        ("m,Tonf,Tonf-m", {"ton": "tonne"}, (2, 29.41995, 49.03325)),
        ("ft,Ton,Ton-ft", {"ton": "short"}, (0.6096, 26.68933, 13.55818)),
        ("m,Mton,MTon-m", {}, (2, 29.41995, 49.03325)),
    ],
)
def test_sap_in_any_units(units, answers, expected):
    """From 1 lbf = 4.4482216 N, 1 kgf = 9.80665 N and 1 in = 25.4 mm."""
    text = f"Frame,OutputCase,StepNum,Station,V2,M3\nText,Text,Unitless,{units}\n1,D,,2,3,5\n"
    assert ("ton" in asked(read(text))) == bool(answers)
    nil = {"without.n_kn": "yes", "without.t_knm": "yes"}
    assert span(read(text, answers | nil)) == [pytest.approx(expected, rel=1e-6)]


def test_units_in_cells_need_none_in_the_heading():
    text = (
        "Member,Position,Case,V,M\n1,0 m,D,48 kN,0 kNm\n1,4000mm,D,0 N,96000 N·m\n1,8 m,D,-0.048 MN,0 kNm\n"
    )
    assert span(read(text)) == SPAN
    assert [row.values["at_m"] for row in read((FOLDER / "unit-in-cell.csv").read_text()).good_rows] == [
        0,
        8,
    ] * 2


@pytest.mark.parametrize("cell", ["96 kN", "96 kNm/m", "96 apples"])
def test_a_cell_in_the_wrong_kind_of_unit_is_refused(cell):
    (problem,) = read(f"Member,x (m),Case,V (kN),M (kNm)\n1,4,D,0,{cell}\n").problems
    assert (problem.row, problem.column[0]) == (2, "E")


def test_effects_for_each_metre_are_not_taken_for_the_whole():
    text = b"Member,x (m),Case,V (kN),M (kNm/m)\n1,4,D,0,96\n"
    assert read(text).problems
    assert "unit.m_knm" in asked(read_table(text, EFFECTS, Choices(SIGNS, {"m_knm": "E"})))


def test_elements_are_joined_into_a_member():
    reading = read(HALVES, {"members": "Deck: 7 to 8", "lengths": "4 m"})
    assert span(reading) == [SPAN[0], (2, 24, 72), *SPAN[1:]]
    assert [each.member for each in preview(reading).members] == ["Deck"]
    assert span(read(HALVES, {"members": "Deck: 7, 8", "lengths": "8: 1 m; 4 m"}))[-1][0] == 5


@pytest.mark.parametrize(
    ("members", "reason"),
    [
        ("Deck: 8, 7", "starts at node “1”, but the one before it ends at “3”"),
        ("Deck: 7 to 999999999", "no element “9”"),
        ("A: 7; B: 7", "listed twice"),
        ("8: 7", "also the name of an element"),
        ("Deck", "not a new member"),
    ],
)
def test_a_wrong_join_is_refused(members, reason):
    (problem,) = read(HALVES, {"members": members, "lengths": "4"}).problems
    assert reason in problem.message


@pytest.mark.parametrize("lengths", ["7: 4 m", "4 kN", "0", "1,200", "9: 4 m", "long"])
def test_lengths_are_asked_for_until_all_are_known(lengths):
    assert list(asked(read(HALVES, {"lengths": lengths}))) == ["lengths"]


def test_a_models_length_serves_for_a_whole_member_only():
    assert span(read(layout("robot"), lengths={"1": 8})) == SPAN
    assert "lengths" in asked(read(HALVES, {"members": "7: 7, 8"}, lengths={"7": 8, "8": 8}))


def test_a_member_must_be_as_long_as_its_positions_assumed():
    with pytest.raises(InputError, match="8 m long, but its positions were worked out for 7 m"):
        with_effects(case("faults/effects/strip"), read(layout("robot"), {"lengths": "7"}))


def test_a_point_beyond_its_element_is_refused():
    assert [each.row for each in read(layout("robot"), {"lengths": "3"}).problems] == [3]


@pytest.mark.parametrize("middle", [datetime.date(2026, 4, 2), datetime.date(2026, 2, 4), "02-Apr", "Feb-04"])
def test_a_quarter_point_that_a_spreadsheet_made_a_date(middle):
    rows = [
        [1, "SW", part, 0, v, 0, m] for part, (_, v, m) in zip(("I[1]", middle, "J[2]"), SPAN, strict=True)
    ]
    assert span(read(workbook(Sheet=[MIDAS.strip().split(","), *rows]), {"lengths": "8"})) == SPAN


def test_the_two_halves_of_a_midas_envelope_are_one_case():
    text = MIDAS + "1,MV(max),2/4,0,50,0,200\n1,MV(min),2/4,0,-50,0,0\n"
    assert "envelope" in asked(read(text, {"lengths": "8"}))
    reading = read(text, {"lengths": "8", "envelope": "separate"})
    assert set(span(reading)) == {(4, v, m) for v in (-50, 50) for m in (0, 200)}
    assert "max and min" in read(text.replace("(min)", "(all)")).problems[0].message


def test_forces_that_nodes_apply_are_reversed_at_the_far_end():
    """A fixed-ended span in 10 kN of thrust: STAAD gives wL²/12 = 64 kNm and the thrust with opposite signs."""
    text = "Beam,L/C,Node,Fx (kN),Fy (kN),Mz (kNm)\n1,1 DEAD,5,10,48,64\n,,3,-10,48,-64\n"
    assert "STAAD" in asked(read(text))["ends"].text
    reading = read(text, HOGS | {"ends": "applied", "lengths": "8"})
    assert span(reading) == [(0, 48, -64), (8, -48, -64)]
    assert [row.values["n_kn"] for row in reading.rows] == [10, 10]


def test_robot_by_node_and_with_labelled_points():
    head = "Bar/Node/Case;FZ (kN);MY (kNm)\n1/ 5/ 3 (C);48,00;-64,00\n1/ 3/ 3 (C);-48,00;-64,00\n"
    assert span(read(head, {"ends": "section", "lengths": "8"})) == [(0, 48, -64), (8, -48, -64)]
    text = layout("robot").replace("Bar/", "Member/").replace("auto x=4,00", "+/- MY x= 4,00 (+)")
    assert span(read(text, {"lengths": "8"})) == SPAN
    assert [each.row for each in read(layout("robot").replace("auto x=4,00", "2")).problems] == [3]


def test_gsa_with_its_markers_and_nodes_for_ends():
    text = (
        "START_TABLE Beam and Spring Forces and Moments\n\nElem,Case,Pos,Fz,Myy\n,,,[kN],[kNm]\n"
        "1,A1,11,48,0\n,,50.0%,0,96\n,,12,-48,0\nMaxima\n1,A1,50.0%,0,96\nEND_TABLE\n"
    )
    assert span(read(text, {"ends": "section", "lengths": "8"})) == SPAN


def test_positions_as_bare_fractions():
    text = "Elem,Case,Pos,Fz [kN],Myy [kNm]\n1,A1,0,48,0\n1,A1,0.5,0,96\n1,A1,1,-48,0\n"
    assert span(read(text, {"unit.at_m": "fraction", "lengths": "8"})) == SPAN


def test_a_stray_blank_is_not_filled_from_above():
    text = "Member,x (m),Case,V (kN),M (kNm)\n1,0,D,48,0\n1,4,D,0,96\n,8,D,-48,0\n"
    assert [each.row for each in read(text).problems] == [4]


def test_coordinates_are_measured_along_a_sloping_element():
    text = "Loadcase,Element,X [m],Y [m],Z [m],Fz [kN],My [kNm]\nD,1,10,2,1,1,0\nD,1,7,2,5,1,5\n"
    assert span(read(text, {"along": "coordinates"})) == [(0, 1, 0), (5, 1, 5)]


def test_a_saf_workbook_with_a_rib_and_a_combination():
    head = layout("saf").splitlines()[0].split(",")
    rows = [
        ["On rib", "", "R1", "Load combination", "", "CO1", "1.35*LC1", x, n, 0, 0, v, 0, m, 0]
        for n, (x, v, m) in enumerate(SPAN, 1)
    ]
    content = workbook(
        Model=[["Name", "Invented"], ["System of units", "Metric"]],
        StructuralCurveMember=[["Name", "Cross section", "Nodes", "Length [m]"], ["B1", "CS1", "N1;N2", 8]],
        StructuralPointAction=[
            ["Name", "Member", "Load case", "Position x [m]", "Value [kN]"],
            ["F", "B1", "LC1", 4, 9],
        ],
        ResultInternalForce1D=[head, *rows],
    )
    reading = read(content, axes("L", "N"))
    assert span(reading) == SPAN
    assert (preview(reading).members[0].member, preview(reading).cases) == ("R1", ["CO1"])


def test_the_command_takes_lengths_from_the_bridge_and_plots(tmp_path):
    lorry = "1/ origin (1)/ LORRY;0;100;0\n1/ x=4/ LORRY;0;50;200\n1/ end (2)/ LORRY;0;-100;0\n"
    (tmp_path / "robot.csv").write_text(layout("robot").replace("/ 1;", "/ DEAD;") + lorry)
    flags = [f"--answer={key}={value}" for key, value in SIGNS.items()]
    files = [
        f"--bridge={FOLDER / 'strip.yaml'}",
        f"--out={tmp_path / 'b.yaml'}",
        f"--plot={tmp_path / 'p.html'}",
    ]
    assert main(["effects", str(tmp_path / "robot.csv"), *flags, *files]) == 0
    effects = read_bridge((tmp_path / "b.yaml").read_text()).deck.effects
    assert [(each.at_m, each.v_kn, each.m_knm) for each in effects[:3]] == SPAN
    assert (tmp_path / "p.html").read_text().count("<svg") == 2


def test_an_elements_number_is_one_name_however_it_is_saved():
    text = "Member,x (m),Case,V (kN),M (kNm)\n1,0,D,48,0\n1.0,4,D,0,96\n１,8,D,-48,0\n"
    assert [each.member for each in preview(read(text)).members] == ["1"]
