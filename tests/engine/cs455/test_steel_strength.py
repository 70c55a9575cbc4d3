"""Expected values are worked by steps from Equation 3.8.7 and Table 3.8.7."""

import pytest

from engine.bridge.materials import SteelTests
from engine.cs455.steel_strength import adopted_steel, steel_statistics
from engine.errors import InputError


def test_lower_bound_to_the_mean():
    # Mean 265, s = √125, so s/√5 = 5; the table's 3.75 is above the exact 3.747.
    assert adopted_steel(SteelTests(strengths_mpa=[250, 260, 270, 280, 265]))[1].strength_mpa == 246.25


def test_the_exact_t_is_used_where_the_table_rounds_down():
    # Mean 260, s/√6 = √20; t(0.01, 5) is 3.3649 in statistical tables, and 3.36 in Table 3.8.7.
    found = adopted_steel(SteelTests(strengths_mpa=[250, 270] * 3))[1].strength_mpa
    assert found == pytest.approx(260 - 3.3649 * 20**0.5, abs=0.001)


def test_an_exclusion_can_leave_too_few():
    specimens = [{"label": f"S{i}", "strength_mpa": 260 + i} for i in range(5)]
    specimens[0]["excluded"] = "Broke in the grips"
    tests = SteelTests(specimens=specimens)
    assert steel_statistics(tests).count == 4
    with pytest.raises(InputError, match=r"Table 3\.8\.7 starts at five"):
        adopted_steel(tests)


def test_a_bar_from_another_batch_is_flagged():
    statistics = steel_statistics(SteelTests(strengths_mpa=[260, 262, 258, 261, 259, 480]))
    assert [each.label for each in statistics.specimens if each.outlier] == ["6"]
