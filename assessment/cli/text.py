"""Plain-text layout for the commands."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from engine.errors import InputError, Problem

if TYPE_CHECKING:
    from pydantic import BaseModel

    from engine.loading import LoadingSet
    from engine.record import Calculation, Notice

Model = TypeVar("Model", bound="BaseModel")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def show(*lines: str) -> None:
    """Print, leaving out characters in users' text that a terminal would act on."""
    print(_CONTROL.sub(" ", "\n".join(lines)))


def read_limited(path: Path) -> bytes:
    """Just enough of a file for the reader to accept it, or to refuse it as too large."""
    from engine.bridge.document import MAX_BYTES

    with path.open("rb") as file:
        return file.read(MAX_BYTES + 1)


def loading_set(path: Path | None) -> "LoadingSet":
    from engine.loading import default_loading, read_loading

    try:
        return read_loading(read_limited(path)) if path else default_loading()
    except InputError as error:
        raise InputError(Problem(f"in the loading set {path}: {each}") for each in error.problems) from None


def part(model: type[Model], path: Path | None) -> Model:
    """A file of further inputs, or their defaults."""
    from engine.bridge.files import located, validated

    try:
        with located(read_limited(path) if path else "{}") as data:
            return validated(model, data)
    except InputError as error:
        raise InputError(Problem(f"in {path}: {each}") for each in error.problems) from None


def table(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> str:
    widths, numeric = [max(map(len, column)) for column in zip(*rows, strict=True)], set(right)
    return "\n".join(
        "  ".join(
            cell.rjust(widths[i]) if i in numeric else cell.ljust(widths[i]) for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    )


def notices(heading: str, items: Sequence["Notice"]) -> list[str]:
    texts = (f"{each.title}{f' ({each.clause})' if each.clause else ''}. {each.text}" for each in items)
    return (
        [
            "",
            heading,
            *(textwrap.fill(each, 100, initial_indent="  - ", subsequent_indent="    ") for each in texts),
        ]
        if items
        else []
    )


def working(calculation: "Calculation") -> list[str]:
    lines = ["", calculation.title]
    for each in calculation.tables:
        rows = [
            [
                f"{cell:.{places}f}" if isinstance(cell, float) else cell or ""
                for cell, places in zip(row, each.decimals, strict=True)
            ]
            for row in (*each.rows, *([each.total] if each.total else []))
        ]
        lines += [
            f"  {each.title}",
            textwrap.indent(table([each.headings, *rows], range(1, len(each.headings))), "    "),
        ]
    for step in calculation.steps:
        lines.append(
            f"  {step.title}{f' [{step.clause}]' if step.clause else ''}{f'. {step.note}' if step.note else ''}"
        )
        if step.value is not None:
            lines.append(
                f"    {' = '.join(filter(None, (step.symbol, step.formula)))} = {step.value:.6g} {step.unit}".rstrip()
            )
        if step.values:
            lines.append(
                f"    with {', '.join(f'{name} = {value:.6g}' for name, value in step.values.items())}"
            )
    return lines
