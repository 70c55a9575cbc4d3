"""Each expected value is what the text means to a reader; text with two meanings must be refused."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessment.core import typed
from assessment.core.schema import spelt


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        (" 8.5 ", "m", 8.5),
        ("8,5", "m", 8.5),
        ("0,125", "m", 0.125),
        ("1,2500", "m", 1.25),
        (".4", "", 0.4),
        ("8.", "m", 8),
        ("−3", "m", -3),
        ("8 m", "m", 8),
        ("440MM", "mm", 440),
        ("25 N/mm²", "MPa", 25),
        ("24 kN/m3", "kN/m³", 24),
        ("25%", "%", 25),
        ("1,250.5", "mm", 1250.5),
        ("1e3", "mm", 1000),
    ],
)
def test_sure_readings(text, unit, value):
    assert typed.number(text, unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("1,250", "mm", "could mean 1250 or 1.25"),
        ("7/8", "mm", "has no unit"),
        ("20 tons", "kN", "which kind of ton"),
        ("2.3 kN/m2", "kN/m", "This is in kN/m"),
        ("40%", "", "This has no unit"),
        *((each, "mm", "not a number") for each in ("1 000", "1_000", "1.250,5", "nan", "8/2/1", "T32", "٣")),
    ],
)
def test_doubtful_numbers_are_refused(text, unit, message):
    with pytest.raises(typed.Unreadable, match=message):
        typed.number(text, unit)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False, min_value=-1e9, max_value=1e9))
def test_every_number_reads_back_as_it_was_shown(value):
    assert typed.number(spelt(value)) == value


@pytest.mark.parametrize("text", ["44.5 51", "44.5, 51", "44.5,51.0", "44.5\t51\n", "44.5 MPa; 51 MPa"])
def test_lists(text):
    assert typed.numbers(text, "MPa") == [44.5, 51]


@pytest.mark.parametrize("text", ["44,5", "44,5 51,0", "44,51,47"])
def test_a_comma_in_a_list_that_could_be_decimal_is_refused(text):
    with pytest.raises(typed.Unreadable, match="one number or several"):
        typed.numbers(text)


def test_tables():
    text = "0 0\n\n100,5\n[-20, 30]\n10,5\t20,25\n"
    assert typed.table(text, 2) == [[0, 0], [100, 5], [-20, 30], [10.5, 20.25]]
    with pytest.raises(typed.Unreadable, match=r"Line 2: .* should be 2 numbers"):
        typed.table("0 0\n10,5,20", 2)


def test_dates():
    assert {typed.date(each) for each in ("2024-03-31", "31/03/2024", "31 Mar 2024")} == {"2024-03-31"}
    with pytest.raises(typed.Unreadable, match="day or its month first"):
        typed.date("03/04/2024")
    with pytest.raises(typed.Unreadable, match="not a date"):
        typed.date("31/02/2024")
