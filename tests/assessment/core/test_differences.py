from pydantic import BaseModel

from assessment.core.differences import Difference, differences


class Bearing(BaseModel):
    name: str
    stiffness_kn_mm: float


class Deck(BaseModel):
    bearings: tuple[Bearing, ...]


def test_a_figure_has_its_whole_unit_and_an_insertion_shifts_nothing():
    before = Deck(bearings=[{"name": "B", "stiffness_kn_mm": 500}])
    after = Deck(bearings=[{"name": "A", "stiffness_kn_mm": 9}, {"name": "B", "stiffness_kn_mm": 750}])
    assert differences(before, after) == [
        Difference("Bearings › A", "none", "A; stiffness: 9 kN/mm"),
        Difference("Bearings › B › Stiffness", "500 kN/mm", "750 kN/mm"),
    ]


def test_thousands_of_entries_are_matched_by_name_whatever_their_order():
    before = Deck(bearings=[{"name": f"B{n}", "stiffness_kn_mm": 1} for n in range(4000)])
    after = Deck(bearings=[{"name": f"B{n}", "stiffness_kn_mm": 1 + n % 2} for n in range(3999, 0, -1)])
    *changed, removed = differences(before, after)
    assert [each.place for each in changed] == [f"Bearings › B{n} › Stiffness" for n in range(3999, 0, -2)]
    assert removed == Difference("Bearings › B0", "B0; stiffness: 1 kN/mm", "none")
