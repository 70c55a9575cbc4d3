"""Refusals that tell the user what to put right."""

from collections.abc import Iterable
from dataclasses import dataclass, field

Path = tuple[str | int, ...]


def dotted(path: Path) -> str:
    """Spell a path as `sections.strip.bars[0].depth_mm`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).removeprefix(".")


def quoted(value: object) -> str:
    """A user's text for a message: short, and on one line."""
    text = "".join(each for each in " ".join(str(value)[:200].split()) if each.isprintable())
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


@dataclass(frozen=True)
class Problem:
    """One fault in an input: where it is, and what was expected."""

    message: str
    path: Path = ()
    line: int | None = None
    #: For a program to act on: `range` for a number beyond its limits, `one_of` for a choice among keys, and `more`
    #: for the count of those that are not listed.
    kind: str = field(default="", compare=False)

    def __str__(self) -> str:
        place = [f"line {self.line}"] if self.line else []
        if self.path:
            place.append(dotted(self.path))
        return f"{', '.join(place)}: {self.message}" if place else self.message


class InputError(Exception):
    """The input is wrong, or lies outside a clause's scope. It holds every problem that was found."""

    def __init__(self, problems: str | Iterable[Problem], path: Path = ()) -> None:
        self.problems = (Problem(problems, path),) if isinstance(problems, str) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class SolverError(Exception):
    """A solution failed its own check, so no number is given."""
