"""Calculation sheets. Printed lines are read back from the HTML and worked, as a checker would work them."""

import math
import re
from html import unescape

import pytest

from engine.record import Calculation, Step, Table
from reports import figures
from reports.maths import LINE, typeset
from reports.working import calculation_html, prose_html, symbol_html
from tests.reports.samples import BRIDGES, html_of, rated, words_of

LINE_BEAMS = ["mill-lane-corroded", "three-span-tee", "spalled-beam", "cantilevered-voided-slab", "as-drawn"]
FIXTURES = [
    pytest.param(each.stem, marks=() if each.stem in LINE_BEAMS else pytest.mark.slow)
    for each in sorted(BRIDGES.glob("*.yaml"))
]
CALCULATOR = {
    "sqrt": math.sqrt,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "cot": lambda angle: 1 / math.tan(math.radians(angle)),
    "π": math.pi,
}


def sheet(*steps, tables=()):
    return calculation_html(Calculation(title="Sheet", steps=steps, tables=tables))


def step(formula, value, unit="", title="Quantity", **values):
    return Step(clause="1.1", title=title, symbol="R", formula=formula, values=values, value=value, unit=unit)


def keyed_in(html):
    """Work the visible markup of a substituted formula, innermost pieces first."""
    text = re.sub(r'<span class="tall">(.)</span>', r"\1", html)
    text = re.sub(r"<sup[^>]*>", "**(", text).replace("</sup>", ")")
    text = re.sub(r"(sin|cos|cot)\xa0([\d.]+)°", r"\1(\2)", text)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text)
    while "<span" in text:
        text = re.sub(r"<span>([^<]*)</span>", r"[\1]", text)
        text = re.sub(r'<span class="frac">\[([^<]*)\]\[([^<]*)\]</span>', r"((\1)/(\2))", text)
        text = re.sub(r'<span class="root">([^<]*)</span>', r"sqrt(\1)", text)
        text = re.sub(
            r'<span class="brace">\[([^<]*)\]</span>', lambda m: f"({m[1].replace('][', ',')})", text
        )
    swaps = {"×": "*", "−": "-", ";": ",", "{": "(", "}": ")", "√": "sqrt", "\u202f": "", "\xa0": " "}
    return eval(text.translate(str.maketrans(swaps)), dict(CALCULATOR))


def pieces_of(html):
    lines = re.findall(r'<div class="maths"[^>]*>(.*?)</div>', html)
    return [piece for line in lines for piece in line.split(" =\xa0")[1:]]


def substitution(html):
    return pieces_of(html)[1]


def last_place(figure):
    """What one in its last printed figure is worth."""
    digits, _, power = figure.replace("\u202f", "").partition("×")
    return 10.0 ** -len(digits.partition(".")[2]) * (1e6 if power else 1)


@pytest.mark.parametrize("name", FIXTURES)
def test_every_printed_line_gives_its_printed_result_on_a_calculator(name):
    html, count = html_of(rated(name)), 0
    for working, result, unit in re.findall(
        r'<td>((?:(?!</td>).)*)</td><td class="result">(?:(?!</td>).)*?<b>(.*?)(?:\xa0([^<]*)|[%°])?</b>',
        html,
    ):
        pieces = pieces_of(working)
        # A force or a moment is given once more, in the units of its sum.
        restated = bool(pieces and re.search(r"\xa0N(mm)?$", pieces[-1]))
        if len(pieces) - restated == 2:
            worked, count = (
                keyed_in(pieces[1]) / ({"kN": 1e3, "kNm": 1e6}[unit] if restated else 1),
                count + 1,
            )
            # A capacity factor is rounded down, to three places.
            allowed = 1.1e-4 * abs(worked) + min(last_place(result), 1e-3)
            assert worked == pytest.approx(keyed_in(result), abs=allowed), words_of(working)
    assert count > 20
    assert not re.findall(r"0\.0{8}\d+", words_of(html))


@pytest.mark.parametrize("name", FIXTURES)
def test_every_printed_sum_is_that_of_its_printed_rows(name):
    tables = re.findall(r'<table class="sums.*?</table>', html_of(rated(name)), re.S)
    summed = [each for each in tables if '<tr class="total"><td>Sum<' in each and "more rows" not in each]
    assert summed
    for table in summed:
        *rows, total = re.findall(r'<td class="number">([^<]+)</td></tr>', table)
        allowed = last_place(total) * (len(rows) + 1) / 2
        assert sum(map(keyed_in, rows)) == pytest.approx(keyed_in(total), abs=allowed), words_of(table)


@pytest.mark.parametrize(
    "formula",
    [
        "a - (b - c)",
        "a / (b * c)",
        "(a / b) / (c / a)",
        "a * (b / c) / (a - b)",
        "(a / b * c) / a",
        "c ** 2 - c",
        "(a / b) ** (1 / 3)",
        "(a ** 2) ** 0.25",
        "a / big",
        "(a / big) / b",
        "big ** 2",
        "-(a + b) * c",
        "sqrt(a / b + 1) ** 3",
        "min(max(100 * a / (b * a), 0.15), 3)",
        "cot(a + b) * sin(a)",
        " + ".join(["a * b / (big - c)"] * 12),
        f"({' + '.join(['a * big'] * 12)}) / (b * c)",
        f"sqrt({' + '.join(['a * big'] * 12)})",
    ],
)
def test_brackets_keep_the_meaning(formula):
    values = {"a": 7.0, "b": 3.0, "c": -2.0, "big": 2.5e8}
    # Python's own reading of the formula is the reference.
    assert keyed_in(typeset(formula, values).html) == pytest.approx(eval(formula, CALCULATOR | values))


def test_a_difference_of_close_numbers_gets_more_figures():
    html = sheet(step("a - b", 0.0123, a=1000.0246, b=1000.0123))
    assert "1000.0246 − 1000.0123" in words_of(html)


def test_forces_and_moments_are_given_in_kn_and_knm():
    assert "= 312.46 kN" in words_of(sheet(step("2 * a", 312_456, "N", a=156_228)))
    assert "= 593.21 kNm" in words_of(sheet(step("2 * a", 593_210_000, "Nmm", a=296_605_000)))


def test_a_capacity_factor_is_never_rounded_up():
    assert "R = 0.999" in words_of(sheet(step("a / b", 0.999996, title="Capacity factor", a=999_996, b=1e6)))
    assert [figures.factor(each) for each in (0.999, 1.0, 1.009, 0.29, 4.35)] == [
        "0.99",
        "1.00",
        "1.00",
        "0.29",
        "4.35",
    ]


def test_numbers_are_grouped_and_zero_has_no_sign():
    assert figures.fixed(-12345.678, 1) == "−12\u202f345.7"
    assert figures.fixed(-0.004, 2) == "0.00"
    assert figures.significant(0.000123456) == "0.00012346"
    assert figures.significant(1200.0) == "1200"


def test_symbols_have_greek_letters_subscripts_and_primes():
    assert symbol_html("gamma_mv") == "<var>γ</var><sub>mv</sub>"
    assert symbol_html("A_s_prime") == "<var>A′</var><sub>s</sub>"
    assert prose_html("main_bars at f_cu & γfL") == (
        "main_bars at <var>f</var><sub>cu</sub> &amp; <var>γ</var><sub>fL</sub>"
    )


def test_a_fraction_too_wide_for_the_line_is_set_where_it_can_break():
    wide = typeset(f"({' + '.join(f'A_{i} * d_{i}' for i in range(20))}) / A")
    assert wide.width > LINE
    assert "frac" not in wide.html
    assert "frac" in typeset("(A_1 * d_1 + A_2 * d_2) / A").html


def test_a_formula_that_cannot_be_set_is_shown_as_typed():
    assert "a if b else <c" in unescape(sheet(step("a if b else <c", 1, a=1)))


def test_words_stay_text_and_need_no_inline_style():
    markup = '<b style="x">&'
    table = Table(title=markup, headings=(markup,), decimals=(0,), rows=((markup,),))
    html = sheet(
        Step(clause=markup, title=markup, symbol=markup, value=1, unit=markup, note=markup), tables=(table,)
    )
    assert "<b style" not in html
    assert unescape(html).count(markup) == 8
