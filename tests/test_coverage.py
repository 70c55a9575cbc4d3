"""docs/coverage.md has one row for each clause and equation of CS 455, and what it names exists."""

import functools
import os
import pkgutil
import re
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "coverage.md").read_text(encoding="utf-8")
#: In the standard's order. A dagger marks a number that the transcription has lost.
STORED = (ROOT / "tests" / "cs455_numbers.txt").read_text(encoding="utf-8").split()
STANDARD = (ROOT / os.environ.get("DATA", "../shared/data")).parent / "standards" / "cs455.txt"
#: These packages cite the equations of other codes without naming them.
OTHER_CODES = {"ec2", "hk2013", "mc90", "opinions", "forecast"}
EQUATION = r"\d+(?:\.\d+)+(?:N\d|[a-z])?"


class Row(NamedTuple):
    number: str
    subject: str
    answer: str
    tests: str

    @property
    def functions(self):
        return [] if self.answer.startswith("Not ") else quoted(self.answer)


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def cells(text):
    """The rows of every table, without their headings."""
    lines = re.sub(r"^.*\n\|---.*\n", "", text, flags=re.M).splitlines()
    return [[each.strip() for each in line.split("|")[1:-1]] for line in lines if line.startswith("|")]


SUMMARY, CLAUSES = (cells(each) for each in PAGE.split("\n## 1. "))
ROWS = [Row(number.replace(" ", ""), *rest) for number, *rest in CLAUSES]
BY_NUMBER = {row.number.rstrip("†"): row for row in ROWS}


@functools.cache
def names_in(path):
    source = (ROOT / "tests" / "engine" / path).read_text(encoding="utf-8")
    return re.findall(r"^def (test_\w+)", source, re.M)


def test_each_number_has_one_row_in_order():
    assert [row.number for row in ROWS] == STORED
    assert len(BY_NUMBER) == len(STORED)


def test_each_row_has_a_function_and_a_test_or_a_reason():
    for row in ROWS:
        reason = re.fullmatch(r"Not (a calculation|implemented): .+", row.answer)
        assert row.subject, row
        assert reason or (row.functions and quoted(row.tests)), row


def test_each_function_imports():
    for name in {name for row in ROWS for name in row.functions}:
        assert callable(pkgutil.resolve_name(f"engine.{name}")), name


def test_each_test_exists():
    named = {tuple(each.split("::")) for row in ROWS for each in quoted(row.tests)}
    assert sorted((path, name) for path, name in named if name not in names_in(path)) == []


def test_the_summary_lists_what_is_not_implemented():
    listed = [number for *_, numbers in SUMMARY for number in numbers.split(", ")]
    gaps = [n for n, row in BY_NUMBER.items() if "not implemented" in f"{row.subject} {row.answer}".lower()]
    assert sorted(listed) == sorted(gaps)


def cited_equations():
    """Each with a file that cites it. A citation that follows the name of another code is not CS 455's."""
    pattern = rf"(EC2 |HK |MC90 |EN 1992\S* )?\b(?:Eq|Equations?) ({EQUATION})(?![\w-])"
    for path in sorted((ROOT / "engine").rglob("*.py")):
        if path.relative_to(ROOT / "engine").parts[0] not in OTHER_CODES:
            for other, number in re.findall(pattern, path.read_text(encoding="utf-8")):
                if not other:
                    yield number, str(path.relative_to(ROOT))


def test_each_equation_that_the_engine_cites_has_a_function():
    worked = {number[2:] for number, row in BY_NUMBER.items() if number.startswith("Eq") and row.functions}
    # Equation 7.9.5 stands for 7.9.5a and 7.9.5b together.
    known = worked | {number.removesuffix("a") for number in worked}
    cited = set(cited_equations())
    eurocode = {("6.31", "engine/checks/statements.py")}
    assert sorted(each for each in cited - eurocode if each[0] not in known) == []
    assert ("5.6b", "engine/cs455/shear.py") in cited


def test_the_clauses_run_without_a_gap():
    for number in (each for each in BY_NUMBER if not each.startswith("Eq")):
        stem, last = re.fullmatch(r"(.*?)(\d+)", number).groups()
        before = f"{stem}{int(last) - 1}" if last != "1" else stem.rstrip(".")
        assert before in BY_NUMBER or (last == "1" and "." not in before), number


@pytest.mark.skipif(not STANDARD.exists(), reason="needs the text of CS 455")
def test_the_stored_numbers_are_those_of_the_standard():
    body = STANDARD.read_text(encoding="utf-8").split("\n# 1. Scope")[1]
    clauses = re.findall(r"^(?:- |#+ )?(\d+\.\d[\d.]*|[AB]\d[\d.]*) [A-Z]", body, re.M)
    equations = [f"Eq{each}" for each in re.findall(rf"^#+ \**Equation ({EQUATION})", body, re.M)]
    assert sorted([*clauses, *equations]) == sorted(each for each in STORED if not each.endswith("†"))
