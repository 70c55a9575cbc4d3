"""The reader of load effects. Expected values are those typed into each file."""

import pytest

from assessment.tables import Choices, read_table
from assessment.tables.effects import EFFECTS, preview, with_effects
from engine.bridge import bridge_from_data
from tests.engine.bridges import CASES, case

SIGNS = {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"}


def read(text, **answers):
    return read_table(text.encode(), EFFECTS, Choices(answers))


def test_the_sample_gives_the_sample_bridge():
    data, reading = (
        case("imported/portal-frame"),
        read((CASES / "imported/portal-frame-effects.csv").read_text(), **SIGNS),
    )
    bare = data | {
        "deck": {key: value for key, value in data["deck"].items() if key not in ("effects", "signs")}
    }
    assert bridge_from_data(with_effects(bare, reading)) == bridge_from_data(data)


def test_units_and_signs_are_asked_for():
    text = "Member,x,Case,N,V,M\nB1,2500,Dead,1000,-2000,3000000\n"
    units = {"unit.at_m": "mm", "unit.n_kn": "N", "unit.v_kn": "N", "unit.m_knm": "Nmm"}
    assert {each.key for each in read(text).open_questions} == {*SIGNS, *units}
    found = preview(read(text, **SIGNS, **units))
    assert found.members[0].ranges == {"at_m": (2.5, 2.5), "n_kn": (1, 1), "v_kn": (-2, -2), "m_knm": (3, 3)}


@pytest.mark.parametrize(
    ("headings", "question"),
    [("V (kN),My (kNm),Mz (kNm)", "column.m_knm"), ("V (kN),M (kNm),Thrust (kN)", "without.n_kn")],
)
def test_no_effect_is_chosen_or_dropped_silently(headings, question):
    reading = read(f"Member,x (m),Case,{headings}\nB1,0,Dead,1,2,3\n", **SIGNS)
    assert question in {each.key for each in reading.open_questions}


def test_a_symbol_is_not_taken_for_a_unit():
    reading = read("Member,x (mm),Case,Axial force N,V [MN],M (N.m)\nB1,500,Dead,1,2,3000\n", **SIGNS)
    assert [each.key for each in reading.open_questions] == ["unit.n_kn"]
    assert [reading.rows[0].values[key] for key in ("at_m", "v_kn", "m_knm")] == [0.5, 2000, 3]
