"""Symbols in mathematical type, alone or within the engine's words."""

import re

from markupsafe import Markup, escape

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_SMALL = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL | {name.title(): letter.upper() for name, letter in _SMALL.items()} | {"eps": "ε"}

# Only a single letter or a Greek name can carry a subscript, so that a name such as main_bars is left alone.
_IN_PROSE = re.compile(
    rf"(?<![\w/.-])(?:(?:[A-Za-zΑ-ω]|{'|'.join(GREEK)})_[A-Za-z0-9]+(?:_prime)?|γ[fm][A-Za-z0-9]{{0,2}})(?!\w)"
)


def split_symbol(symbol: str) -> tuple[str, str]:
    """The letter, with any prime, and the subscript."""
    stem = symbol.removesuffix("_prime")
    base, _, subscript = stem.partition("_")
    parts = (GREEK.get(part, part) for part in subscript.split("_") if part)
    return GREEK.get(base, base) + ("′" if stem != symbol else ""), ",".join(parts)


def symbol_html(symbol: str) -> Markup:
    base, subscript = split_symbol(symbol)
    # A name of several letters, such as CF, is upright so that it does not read as a product.
    letter = Markup("<var>{}</var>").format(base) if len(base.rstrip("′")) == 1 else escape(base)
    return letter + Markup("<sub>{}</sub>").format(subscript) if subscript else letter


def prose_html(text: str) -> Markup:
    """Escape the text, and set symbols such as `f_cu` and `γfL` with their subscripts."""
    parts: list[str] = []
    reached = 0
    for found in _IN_PROSE.finditer(text):
        symbol = found[0] if "_" in found[0] else f"γ_{found[0][1:]}"
        parts += [text[reached : found.start()], symbol_html(symbol)]
        reached = found.end()
    return Markup().join([*parts, text[reached:]])
