"""Figures and call-ups as drawings give them. Expected values come from 25.4 mm, 4.44822 N and 2,240 lb."""

import pytest

from engine.bridge.drawn.call_ups import read_call_up
from engine.errors import InputError
from engine.numbers import BadCell
from engine.quantities import read_figure

LENGTHS = {
    **dict.fromkeys(
        ["21' 6\"", "21'-6\"", "21'6''", "21′ 6″", "21’ 6”", "21 ft 6 in", "21ft. 6ins.", "21'-6"], 258
    ),
    **dict.fromkeys(
        ["1 ft 4½ in", "1' 4 1/2\"", "1'-4-1/2\"", '16½"', "16.5 inches", "1.375 ft", "1⅜ ft"], 16.5
    ),
    **dict.fromkeys(["7/8 in", "7/8in", '⅞"', "0' 7/8\""], 0.875),
    "-0' 6\"": -6,
    "−1' 6\"": -18,
}


@pytest.mark.parametrize("text", LENGTHS)
def test_feet_and_inches_are_exact(text):
    assert read_figure(text, "mm") == (pytest.approx(25.4 * LENGTHS[text], rel=1e-11), True)
    assert read_figure(text, "m").value == pytest.approx(0.0254 * LENGTHS[text], rel=1e-11)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("3000 psi", "MPa", 20.68),
        ("3,000 lb/sq in", "MPa", 20.68),
        ("3000 lbs per sq. in.", "MPa", 20.68),
        ("16 ton/in2", "MPa", 247.1),
        ("16 tons/in²", "MPa", 247.1),
        ("250 kg/cm2", "MPa", 24.52),
        ("20 long tons", "kN", 199.3),
        ("11.5 t", "kN", 112.8),
        ("150 lb/ft3", "kN/m³", 23.56),
        ("100 lb/ft2", "kN/m²", 4.788),
        ("0.6 sq in", "mm²", 387.096),
        ("4572 mm", "m", 4.572),
        ("205123 MPa", "GPa", 205.123),
    ],
)
def test_other_conversions_keep_no_more_figures_than_they_deserve(text, unit, expected):
    assert read_figure(text, unit) == (expected, True)


def test_a_figure_in_its_own_unit_is_not_converted():
    assert read_figure("25 N/mm²", "MPa") == (25, False)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("20 tons", "kN", "which kind of ton"),
        ("16 tons", "MPa", "Write ton/in2"),
        ("7/8", "mm", "has no unit"),
        ("1½", "mm", "has no unit"),
        ("11/2 in", "mm", "not a fraction of a drawing"),
        ("150/200 mm", "m", "not a fraction of a drawing"),
        ("1/0 in", "mm", "not a fraction of a drawing"),
        ("1' 14\"", "mm", "not feet and inches"),
        ("1'200 mm", "mm", "not feet and inches"),
        ("1,200 mm", "m", "could mean 1200 or 1.2"),
        ("3000 psi", "mm", "This is in mm"),
        ("12 furlongs", "m", "This is in m"),
        ("6\" 21'", "m", "This is in m"),
        ("9e999 in", "mm", "not a number"),
        ("1 " * 500, "mm", "not a number"),
    ],
)
def test_a_doubtful_figure_is_refused(text, unit, message):
    with pytest.raises(BadCell, match=message):
        read_figure(text, unit)


CALL_UPS = {
    **dict.fromkeys(
        [
            "T25 @ 150",
            "T25@150",
            "H25-150",
            "Y25 at 150 crs",
            "25 mm dia at 150 c/c",
            "Ø25 @ 150mm",
            "T25 @ 15 cm",
        ],
        (25, None, 150),
    ),
    **dict.fromkeys(
        ["6T25", "6 T 25", "6-T25", "6 No. 25 mm bars", "6no 25", "6 x 25", "6Ø25", "6H25-01"], (25, 6, None)
    ),
    **dict.fromkeys(
        ['7/8" at 5" c/c', "⅞ in dia. bars at 5 in centres", '7/8"φ @ 5" crs.'], (22.225, None, 127)
    ),
    **dict.fromkeys(['1 1/8" at 1\' 0"', '1⅛" @ 1 ft'], (28.575, None, 304.8)),
    '4 no. 1 1/8"': (28.575, 4, None),
    '7/8" @ 5-1/2"': (22.225, None, 139.7),
    '4-1"': (25.4, 4, None),
    "20T25-03-150": (25, 20, 150),
    "20 T25 @ 150": (25, 20, 150),
}


@pytest.mark.parametrize("text", CALL_UPS)
def test_call_ups(text):
    assert read_call_up(text)[:3] == CALL_UPS[text]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T25", "neither a number of bars nor a spacing"),
        ("T25-03", "neither a number of bars nor a spacing"),
        ('4-7/8"', "two ways"),
        ('2-3/8" stirrups at 12"', "two ways"),
        ('1 - 1/8" @ 6"', "two ways"),
        ("6T25-150", "bar mark or a spacing"),
        ('7/8 at 5"', "has no unit"),
        ('7/8" at 5', "spacing has no unit"),
        ('1 at 5"', "the size has none"),
        ("20H16-01-200 B1", "leave “B1” out"),
        ("T16 @ 150 EF", "leave “EF” out"),
        ("T25 @ 150/200", "has no unit"),
        ("#6 @ 150", "not a call-up"),
        ("2T25 + 2T20", "not a call-up"),
    ],
)
def test_a_doubtful_call_up_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_call_up(text)
