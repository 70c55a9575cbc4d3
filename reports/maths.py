"""Set a step's formula in mathematical type, as HTML that both browsers and WeasyPrint lay out.

A built-up fraction, radical or brace cannot break across lines. So each piece carries an estimate of its
width, and one that would not fit is set along the line instead, where it can break at any operator.
"""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, replace

from markupsafe import escape

from reports.figures import exact, significant
from reports.symbols import split_symbol, symbol_html

#: The width of the working's column, in em.
LINE = 36.5
MILLIONS_FROM = 1e7
#: A figure that is smaller is what rounding has left of nil.
NIL = 1e-9
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_ANGLES = ("sin", "cos", "tan", "cot")


@dataclass(frozen=True)
class Piece:
    html: str
    #: The same on one line, for screen readers.
    text: str
    #: In em.
    width: float
    rank: int = _ATOM
    tall: bool = False
    #: A built-up fraction, which needs no brackets as a factor.
    fraction: bool = False


def _plain(text: str, rank: int = _ATOM) -> Piece:
    return Piece(str(escape(text)), text, 0.52 * len(text), rank)


def number(value: float, figures: int) -> Piece:
    if abs(value) >= MILLIONS_FROM:
        digits = significant(value / 1e6, figures)
        html = f"{digits}\u202f×\u202f10<sup>6</sup>"
        return Piece(html, f"{digits} × 10^6", 0.52 * len(digits) + 2.4, _SUM if value < 0 else _PRODUCT)
    digits = significant(value if abs(value) >= NIL else 0, figures)
    return _plain(digits, _SUM if digits.startswith("−") else _ATOM)


def symbol(name: str) -> Piece:
    base, subscript = split_symbol(name)
    return Piece(str(symbol_html(name)), base + subscript, 0.7 * len(base) + 0.4 * len(subscript))


def _bracketed(piece: Piece, needed: bool = True) -> Piece:
    if not needed:
        return piece
    left, right = (f'<span class="tall">{mark}</span>' if piece.tall else mark for mark in "()")
    width = piece.width + (1.2 if piece.tall else 0.7)
    return Piece(left + piece.html + right, f"({piece.text})", width, _ATOM, piece.tall)


def _joined(left: Piece, sign: str, right: Piece, rank: int) -> Piece:
    """A line may break before the sign."""
    html = f"{left.html} {sign}\u00a0{right.html}" if sign else f"{left.html} {right.html}"
    width = left.width + right.width + (1.2 if sign else 0.3)
    return Piece(html, f"{left.text} {sign or '×'} {right.text}", width, rank, left.tall or right.tall)


class _Setter:
    """`flat` keeps a piece to the height of one line, as within a fraction or an exponent."""

    def __init__(self, values: Mapping[str, float] | None, figures: int) -> None:
        self.values, self.figures = values, figures

    def set(self, node: ast.expr, flat: bool = False) -> Piece:
        match node:
            case ast.Constant(value=int() | float() as value):
                return number(value, 10) if value >= MILLIONS_FROM else _plain(exact(value))
            case ast.Name(id="pi"):
                return _plain("π")
            case ast.Name(id=name):
                if self.values is None or name not in self.values:
                    return symbol(name)
                return number(self.values[name], self.figures)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                inner = self.set(operand, flat)
                inner = _bracketed(inner, inner.rank == _SUM)
                return Piece(f"−{inner.html}", f"−{inner.text}", inner.width + 0.6, _SUM, inner.tall)
            case ast.BinOp(op=ast.Div()):
                return self.quotient(node, flat)
            case ast.BinOp(op=ast.Pow()):
                return self.power(node, flat)
            case ast.BinOp(op=ast.Mult()):
                return self.product(node, flat)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                left, right = self.set(node.left, flat), self.set(node.right, flat)
                sign = "+" if isinstance(node.op, ast.Add) else "−"
                return _joined(left, sign, _bracketed(right, right.rank == _SUM), _SUM)
            case ast.Call(func=ast.Name(id=name), args=arguments) if arguments:
                return self.call(name, arguments, flat)
        raise ValueError(f"cannot set {ast.unparse(node)}")

    def product(self, node: ast.BinOp, flat: bool) -> Piece:
        left, right = self.set(node.left, flat), self.set(node.right, flat)
        after_solidus = _is(node.left, ast.Div) and not left.fraction
        left = _bracketed(left, left.rank == _SUM or after_solidus)
        right = _bracketed(right, right.rank == _SUM or (_is(node.right, ast.Div) and not right.fraction))
        needs_sign = self.values is not None or right.text[0].isdigit() or right.fraction
        return _joined(left, "×" if needs_sign else "", right, _PRODUCT)

    def quotient(self, node: ast.BinOp, flat: bool) -> Piece:
        over, under = self.set(node.left, True), self.set(node.right, True)
        width = max(over.width, under.width) + 0.6
        if flat or width > LINE - 6:
            over = _bracketed(over, over.rank == _SUM or _is(node.left, ast.Div))
            return _joined(over, "/", _bracketed(under, under.rank <= _PRODUCT), _PRODUCT)
        html = f'<span class="frac"><span>{over.html}</span><span>{under.html}</span></span>'
        return Piece(html, f"({over.text}) / ({under.text})", width, _PRODUCT, tall=True, fraction=True)

    def power(self, node: ast.BinOp, flat: bool) -> Piece:
        base, exponent = self.set(node.left, flat), self.set(node.right, True)
        base = _bracketed(base, base.rank < _ATOM)
        opening = '<sup class="high">' if base.tall else "<sup>"
        raised = exponent.html.replace(" /\u00a0", "/")
        text = f"{base.text}^({exponent.text})"
        return Piece(
            f"{base.html}{opening}{raised}</sup>", text, base.width + 0.6 * exponent.width, _POWER, base.tall
        )

    def call(self, name: str, arguments: list[ast.expr], flat: bool) -> Piece:
        pieces = [self.set(each, flat) for each in arguments]
        first, text = pieces[0], f"{name}({', '.join(each.text for each in pieces)})"
        widest = max(each.width for each in pieces)
        if name == "sqrt" and widest < LINE - 6:
            return Piece(f'<span class="root">{first.html}</span>', text, widest + 1.1, _POWER, first.tall)
        if name == "abs":
            return replace(first, html=f"|{first.html}|", text=text, rank=_ATOM, fraction=False)
        if name in _ANGLES and isinstance(arguments[0], ast.Name | ast.Constant) and first.rank == _ATOM:
            degrees = "°" if first.text[0].isdigit() else ""
            return Piece(f"{name}\u00a0{first.html}{degrees}", text, first.width + 2.2, _POWER)
        short = sum(each.width for each in pieces) < 22 and not any(each.tall for each in pieces)
        if name in ("min", "max") and not flat and not short and widest < LINE - 8:
            rows = "".join(f"<span>{each.html}</span>" for each in pieces)
            return Piece(f'{name}\u00a0<span class="brace">{rows}</span>', text, widest + 3.4, _POWER, True)
        tall = any(each.tall for each in pieces)
        listed = Piece(
            "; ".join(each.html for each in pieces), "", sum(p.width + 0.6 for p in pieces), 0, tall
        )
        listed = _bracketed(listed)
        html = listed.html
        if name in ("min", "max") and not tall:
            html = f"{{{html[1:-1]}}}"
        return Piece(
            f"{'√' if name == 'sqrt' else escape(name)}{html}", text, listed.width + 1.9, _POWER, tall
        )


def _is(node: ast.expr, operator: type[ast.operator]) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, operator)


def typeset(formula: str, values: Mapping[str, float] | None = None, figures: int = 5) -> Piece:
    """The formula in symbols, or with `values` in their place. One that cannot be set is shown as typed."""
    try:
        return _Setter(values, figures).set(ast.parse(formula, mode="eval").body)
    except (SyntaxError, ValueError, RecursionError):
        given = ", ".join(f"{name} = {significant(value, figures)}" for name, value in (values or {}).items())
        return _plain(f"{formula}, with {given}" if given else formula)
