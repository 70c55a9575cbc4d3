"""The calculation record: a clause is typed once, and gives both its number and its working.

A `Term` is a number, or an array of numbers, that remembers the arithmetic which made it. A clause does its
arithmetic on terms and hands the outcome to a `Sheet`. The search passes `SILENT`, which keeps nothing; the
cases that govern pass a real sheet, which keeps a `Step` for the report.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Frozen(BaseModel):
    """Base of every result."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Step(Frozen):
    """One line of working.

    `formula` is a Python expression in the symbols of `values`, and evaluates to `value`. It may use
    `+ - * / **`, `pi`, `min`, `max`, `abs`, `sqrt`, and `sin`, `cos` and `cot` of degrees. In a symbol, the
    first underscore starts the subscript, Greek letters are spelt out, and `_prime` at the end is a prime:
    `gamma_mv`, `A_s_prime`. A step with no formula states a given value; one with no value is a remark.
    """

    clause: str
    title: str
    symbol: str = ""
    formula: str = ""
    values: dict[str, float] = {}
    value: float | None = None
    unit: str = ""
    note: str = ""


class Table(Frozen):
    """Figures that a calculation sums. Headings carry the units; a number is shown to `decimals` places."""

    title: str
    headings: tuple[str, ...]
    decimals: tuple[int, ...]
    rows: tuple[tuple[str | float | None, ...], ...]
    total: tuple[str | float | None, ...] | None = None


class Calculation(Frozen):
    """A titled run of working. Its tables come before its steps."""

    title: str
    tables: tuple[Table, ...] = ()
    steps: tuple[Step, ...] = ()


class Notice(Frozen):
    """A statement that goes with a result. `key` is stable from one rating to the next."""

    key: str
    title: str
    text: str
    clause: str = ""
    #: Whether the rating may be too high because of it.
    may_overstate: bool = False


class MayOverstate(NamedTuple):
    """In a table for `wording`, marks a notice because of which the rating may be too high."""

    title: str
    clause: str
    text: str


def wording(statements: dict[str, tuple[str, str, str]], prefix: str = "") -> Callable[..., Notice]:
    """Makes notices from a table of titles, clauses and texts. An `instance` tells apart those of one key."""

    def notice(key: str, instance: str = "", **words: object) -> Notice:
        title, clause, text = (each.format(**words) for each in statements[key])
        name = f"{prefix}{key}:{instance}" if instance else prefix + key
        doubt = isinstance(statements[key], MayOverstate)
        return Notice(key=name, title=title, clause=clause, text=text, may_overstate=doubt)

    return notice


class Term:
    """A value and the expression that gave it."""

    __slots__ = ("operands", "operator", "value")
    __array_ufunc__ = None

    def __init__(self, operator: str, value: Any, operands: tuple[Term, ...] = ()) -> None:
        """With no operands, `operator` is the symbol's name."""
        self.operator, self.value, self.operands = operator, value, operands

    def __float__(self) -> float:
        return float(self.value)

    def __add__(self, other: Operand) -> Term:
        return _pair("+", np.add, self, other)

    def __radd__(self, other: float) -> Term:
        return _pair("+", np.add, other, self)

    def __sub__(self, other: Operand) -> Term:
        return _pair("-", np.subtract, self, other)

    def __rsub__(self, other: float) -> Term:
        return _pair("-", np.subtract, other, self)

    def __mul__(self, other: Operand) -> Term:
        return _pair("*", np.multiply, self, other)

    def __rmul__(self, other: float) -> Term:
        return _pair("*", np.multiply, other, self)

    def __truediv__(self, other: Operand) -> Term:
        return _pair("/", np.divide, self, other)

    def __rtruediv__(self, other: float) -> Term:
        return _pair("/", np.divide, other, self)

    def __pow__(self, other: Operand) -> Term:
        return _pair("**", np.power, self, other)

    def formula(self) -> str:
        return self._spell()[0]

    def symbols(self) -> dict[str, float]:
        if self.operands:
            return {name: value for term in self.operands for name, value in term.symbols().items()}
        return {self.operator: float(self)} if self.operator not in ("", "pi") else {}

    def _spell(self) -> tuple[str, int]:
        """The text, and how tightly it binds."""
        if not self.operands:
            return self.operator or f"{self.value:.12g}", _ATOM
        parts = [term._spell() for term in self.operands]
        if self.operator.isalpha():
            return f"{self.operator}({', '.join(text for text, _ in parts)})", _ATOM
        rank = {"+": _SUM, "-": _SUM, "**": _POWER}.get(self.operator, _PRODUCT)
        (left, left_rank), (right, right_rank) = parts
        if left_rank < rank or left_rank == rank == _POWER:
            left = f"({left})"
        if right_rank <= rank:
            right = f"({right})"
        return f"{left} {self.operator} {right}", rank


Operand = Term | float


def _term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else Term("", operand)


def _pair(operator: str, function: Callable[[Any, Any], Any], left: Operand, right: Operand) -> Term:
    left, right = _term(left), _term(right)
    return Term(operator, function(left.value, right.value), (left, right))


def _apply(operator: str, function: Callable[..., Any], *operands: Operand) -> Term:
    terms = tuple(map(_term, operands))
    return Term(operator, function(*[term.value for term in terms]), terms)


def least(*operands: Operand) -> Term:
    return _apply("min", lambda *values: functools.reduce(np.minimum, values), *operands)


def greatest(*operands: Operand) -> Term:
    return _apply("max", lambda *values: functools.reduce(np.maximum, values), *operands)


def total(terms: list[Term]) -> Term:
    return functools.reduce(Term.__add__, terms)


def sqrt(operand: Operand) -> Term:
    return _apply("sqrt", np.sqrt, operand)


def sin(degrees: Operand) -> Term:
    return _apply("sin", lambda angle: np.sin(np.radians(angle)), degrees)


def cos(degrees: Operand) -> Term:
    return _apply("cos", lambda angle: np.sin(np.radians(90 - angle)), degrees)


def cot(degrees: Operand) -> Term:
    return _apply("cot", lambda angle: np.tan(np.radians(90 - angle)), degrees)


PI = Term("pi", math.pi)
THIRD = Term("", 1) / 3


class Sheet:
    """Collects the steps of one calculation. Units are the engine's own (N, mm, MPa) unless a step says."""

    def __init__(self, *, keep: bool = True) -> None:
        self.keep = keep
        self.steps: list[Step] = []
        self.tables: list[Table] = []

    def _add(self, step: Step) -> None:
        """Leave out a step whose symbol already stands at the value that it gives."""
        last = next((each for each in reversed(self.steps) if each.symbol == step.symbol), None)
        if step != last:
            self.steps.append(step)

    def given(self, clause: str, title: str, symbol: str, value: Any, unit: str = "", note: str = "") -> Term:
        """State a value that was entered, looked up or worked out elsewhere."""
        if self.keep:
            self._add(
                Step(clause=clause, title=title, symbol=symbol, value=float(value), unit=unit, note=note)
            )
        return Term(symbol, value)

    def step(
        self,
        clause: str,
        title: str,
        symbol: str,
        term: Term,
        unit: str = "",
        *,
        note: str = "",
        limits: tuple[str, ...] = (),
    ) -> Term:
        """Name a result. For a `least` or `greatest`, `limits` holds the note for each operand that wins."""
        if self.keep:
            if limits:
                winner = next(i for i, each in enumerate(term.operands) if each.value == term.value)
                note = f"{limits[winner]} {note}".strip()
            self._add(
                Step(
                    clause=clause,
                    title=title,
                    symbol=symbol,
                    formula=term.formula(),
                    values=term.symbols(),
                    value=float(term),
                    unit=unit,
                    note=note,
                )
            )
        return Term(symbol, term.value)

    def remark(self, clause: str, title: str, note: str) -> None:
        if self.keep:
            self._add(Step(clause=clause, title=title, note=note))

    def table(self, table: Table) -> None:
        if self.keep:
            self.tables.append(table)

    def calculation(self, title: str) -> Calculation:
        return Calculation(title=title, tables=tuple(self.tables), steps=tuple(self.steps))


SILENT = Sheet(keep=False)


@dataclass
class Notices:
    """The notices of a rating, or of a part of one."""

    not_assessed: list[Notice] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    assumptions: list[Notice] = field(default_factory=list)
    readings: list[Notice] = field(default_factory=list)
    technical_approval: list[Notice] = field(default_factory=list)

    def __add__(self, other: Notices) -> Notices:
        """A notice that is in both stands once, where it came first."""
        return Notices(**{key: [*dict.fromkeys(own + vars(other)[key])] for key, own in vars(self).items()})
