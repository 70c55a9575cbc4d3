"""Other packages' tables, and slips in exporting them.

Each is of an 8 m span whose own weight, 12 kN/m, gives end shears of 48 kN and a moment of 96 kNm.
"""

import pytest

from assessment.tables import Choices, read_table
from assessment.tables.effects import EFFECTS, preview, with_effects
from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating.plausibility import doubts
from tests.engine.bridges import CASES, case, rated

SIGNS = {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"}


def text_of(name):
    return (CASES / f"faults/effects/{name}.csv").read_text()


def read(name, answers=None, **columns):
    return read_table(text_of(name).encode(), EFFECTS, Choices(SIGNS | (answers or {}), columns))


def strip(reading):
    return with_effects(case("faults/effects/strip"), reading)


def rules(reading):
    found = doubts(bridge_from_data(strip(reading)), default_loading())
    assert all(each.may_overstate for each in found)
    return {each.key.partition(":")[0].removeprefix("doubt-") for each in found}


def factor(reading):
    return rated(strip(reading)).levels["normal_traffic"].capacity_factor


def test_the_right_axes_raise_no_doubt():
    """0.564 here, and 0.921 below, are from a separate model-written calculation."""
    reading = read("wrong-axis", v_kn="V2 (kN)", m_knm="M3 (kNm)")
    assert (rules(reading), factor(reading)) == (set(), pytest.approx(0.564, abs=0.002))


@pytest.mark.parametrize(
    ("name", "columns", "expected"),
    [
        ("wrong-axis", {"v_kn": "V3 (kN)", "m_knm": "M2 (kNm)"}, {"own-weight", "no-traffic"}),
        ("wrong-axis", {"v_kn": "V3 (kN)", "m_knm": "M3 (kNm)"}, {"own-weight"}),
        ("wrong-axis", {"v_kn": "V2 (kN)", "m_knm": "M2 (kNm)"}, {"statics"}),
        ("ends-only", {}, {"peak"}),
        ("all-but-midspan", {}, {"peak"}),
    ],
)
def test_a_slip_in_exporting_is_doubted(name, columns, expected):
    assert rules(read(name, **columns)) == expected


def test_the_peak_that_was_missed_is_given():
    (notice,) = doubts(bridge_from_data(strip(read("all-but-midspan"))), default_loading())
    assert "about 96 kNm at 4.0 m" in notice.text


def test_a_nil_column_is_pointed_out_before_there_is_a_bridge():
    assert any(
        "M2" in each and "nil" in each for each in preview(read("wrong-axis", v_kn="E", m_knm="G")).notes
    )


def test_an_envelope_is_asked_about_and_is_no_better_than_its_coexistent_effects():
    """With 160 kNm the true thrust is 40 kN, which gives 0.921. The envelope's Min row pairs it with 300 kN."""
    signs = {"axial": "tension"}
    assert [each.key for each in read("max-min-envelope", signs).open_questions] == ["envelope"]
    separate, together = (read("max-min-envelope", signs | {"envelope": e}) for e in ("separate", "together"))
    middle = [row.values for row in separate.rows if (row.values["case"], row.values["at_m"]) == ("LORRY", 4)]
    assert {(each["n_kn"], each["m_knm"]) for each in middle} == {(0, 0), (0, -160), (-300, 0), (-300, -160)}
    assert factor(separate) < factor(read("coexistent", signs)) == pytest.approx(0.921, abs=0.002)
    assert "envelope" in rules(together) - rules(separate) - rules(read("coexistent", signs))


def test_an_envelope_whose_cases_are_named_max_and_min_is_doubted():
    text = text_of("max-min-envelope").replace("LORRY,Max", "LORRY(max),").replace("LORRY,Min", "LORRY(min),")
    data = case("faults/effects/strip")
    dead, lorry = data["deck"]["load_cases"]
    data["deck"]["load_cases"] = [dead, *(lorry | {"name": f"LORRY({each})"} for each in ("max", "min"))]
    bridge = bridge_from_data(with_effects(data, read_table(text.encode(), EFFECTS, Choices(SIGNS))))
    assert "doubt-envelope:deck.members[0]" in [each.key for each in doubts(bridge, default_loading())]


SAP = {"column.v_kn": "G", "column.m_knm": "K", "shear": "sagging_falls", "envelope": "separate"}


def test_sap_is_read():
    reading = read("sap-kn-m-layout", SAP)
    assert preview(reading).columns["n_kn"] == ("F “P (KN)”", "kN")
    assert (rules(reading), factor(reading)) == (set(), pytest.approx(0.564, abs=0.002))


def test_sap_in_newtons_and_millimetres_is_read_as_its_headings_say():
    """Its figures are still those for kN and m, so its rows cover 8 mm."""
    reading = read("sap-n-mm-layout", SAP)
    assert preview(reading).members[0].ranges["at_m"] == (0, 0.008)
    assert rules(reading) == {"reach", "meganewtons"}


def test_saf_is_read():
    reading = read("saf-layout", {"column.v_kn": "L", "column.m_knm": "N"})
    assert not reading.open_questions
    assert [[row.values[key] for key in ("at_m", "v_kn", "m_knm")] for row in reading.good_rows] == [
        [0, 48, 0],
        [4, 0, 96],
        [8, -48, 0],
    ]


def test_too_many_rows_are_refused_before_their_cells_are_read():
    reading = read_table(b"Member,Position,Load case,V,M\n" + b"A,x,Dead,y,z\n" * 4001, EFFECTS)
    (problem,) = reading.problems
    assert "4,001 rows; the limit is 4,000" in problem.message
