import re

import pytest

from assessment.screening.axles import caution, ordinary, read_vehicle, units_typed
from engine.errors import InputError
from reports.screening import vehicle_drawing

G = 9.80665


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("7.5,11,12,12", "t"),
        ("7.5, 11, 12, 12,", "t"),
        ("7.5 11 12 12 tonnes", ""),
        ("7.5t / 11t / 12t / 12t", ""),
        ("7.5 Te + 11 Te + 2 × 12 Te", ""),
        ("7.5\t11\t12\t12\r\n", "t"),
        ("\ufeff7.5\r\n11\r\n\r\n12\r\n12", "t"),
        ("7,5; 11; 12; 12", "t"),
        ("7,5 11,0 12t x 2", ""),
        ("7.5 - 11 - 2@12", "t"),
        ("7.5\u00a0t, 11\u00a0t, 12\u00a0t, 12\u00a0t", "t"),
        ("Axle weights (tonnes): 7.5 11 12 12", ""),
        ("Axle 1: 7.5 t\nAxle 2: 11 t\nAxle 3: 12 t\nAxle 4: 12 t", ""),
        ("Axle 1\t7.5\nAxle 2\t11\nAxle 3\t12\nAxle 4\t12", "t"),
        ("7,500 kg, 11,000 kg, 12,000 kg, 12,000 kg", ""),
        ("7500,11000,12000,12000", "kg"),
        ("73.549875kN 11t 12t 12000kg", ""),
    ],
)
def test_weights_as_hauliers_write_them(text, unit):
    assert read_vehicle(text, "3,1.35,1.35", unit).axles_kn == pytest.approx(
        [7.5 * G, 11 * G, 12 * G, 12 * G]
    )


@pytest.mark.parametrize(
    "text", ["3 1.35 1.35", "3m, 2 x 1.35m", "3; 1,35; 1,35", "3000 1350 1350 mm", "3, 1.35x2"]
)
def test_spacings(text):
    assert read_vehicle("4x100", text, "kN").spacings_m == (3, 1.35, 1.35)


@pytest.mark.parametrize(
    ("axles", "spacings", "unit", "message"),
    [
        ("10 10", "2", "", "unit: say whether"),
        ("10t 10", "2", "kN", "axle 2 has no unit, and both kN and t"),
        ("10 abc 10", "2 2", "t", "axle 2 is “abc”"),
        ("10 -10", "2", "t", "axle 2 is “-10”"),
        ("10,,10", "2 2", "t", "axle 2 is empty"),
        ("10\t\t10", "2 2", "t", "axle 2 is empty"),
        ("10 nan", "2", "t", "axle 2 is “nan”"),
        ("10 0", "2", "t", "axle 2 is 0 t"),
        ("10 120", "2", "t", "axle 2 is 120 t; expected 0.102 to 102 t"),
        ("10 tons 10 tons", "2", "", "axle 1 is in “tons”"),
        ("10 1,200", "2", "kN", "axle 2 is “1,200”, which could be read two ways"),
        ("10 10 10", "2 1350", "t", "spacing 2 (axles 2 to 3) is 1350 m"),
        ("10 10 10", "2", "t", "3 axles need 2 spacings; found 1, so axle 3 has none"),
        ("10 10", "2 2", "t", "spacing 2 has no axle after it"),
        ("41 x 10", "40 x 1", "t", "at most 40 axles"),
        ("6 x 10", "5 x 45", "t", "at most 200 m"),
        ("", "", "t", "give the weight of each axle"),
    ],
)
def test_errors_name_the_axle(axles, spacings, unit, message):
    with pytest.raises(InputError) as raised:
        read_vehicle(axles, spacings, unit)
    assert message in str(raised.value)


def test_weights_that_look_like_tonnes_carry_a_caution():
    assert "only 2.4 t" in caution(read_vehicle("12 12", "2", "kN"))
    assert not caution(read_vehicle("12 12", "2", "t"))


@pytest.mark.parametrize(
    ("typed", "within"),
    [
        ("6 10.5 5 3x7.5", True),
        ("6 10.5 5.1 3x7.5", False),
        ("6.5 11.5", True),
        ("6 11.6", False),
        ("4x10", False),
    ],
)
def test_ordinary_limits_depend_on_the_axles(typed, within):
    count = sum(int(each.partition("x")[0]) if "x" in each else 1 for each in typed.split())
    assert bool(ordinary(read_vehicle(typed, "2 " * (count - 1), "t"))) == within


@pytest.mark.parametrize(
    ("typed", "drawn"),
    [
        (("7.25t 11t", "1350mm", ""), {"7.25", "11", "1350"}),
        (("7,500; 11,250", "1.35", "kg"), {"7500", "11250", "1.35"}),
        (("Axles (kN): 75 112.5", "3", ""), {"75", "112.5", "3"}),
    ],
)
def test_the_vehicle_is_drawn_as_it_was_typed(typed, drawn):
    drawing = vehicle_drawing(read_vehicle(*typed), units_typed(*typed))
    assert set(re.findall(r">([\d.]+)</text>", drawing)) == drawn
