"""Refusals raised by services. Pages and the API turn each into the same message.

Besides these, a service raises Django's PermissionDenied (403) and ValidationError (400), and the engine's
InputError (400).
"""

import re
from dataclasses import dataclass

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from engine.errors import InputError, Problem, dotted
from engine.keys import humanised


class Conflict(Exception):
    """The request is sound, but the record's present state does not allow it (409)."""

    code = "conflict"


class StaleEdit(Conflict):
    """Someone else changed the record after the caller read it (409)."""

    code = "stale"


class Immutable(Exception):
    """Code tried to change a record that never changes."""


@dataclass(frozen=True)
class LinkedProblem(Problem):
    """A problem that is put right on the page of a record."""

    url: str = ""


def place_in_words(field: str) -> str:
    """A dotted path, as “Sections › strip › Bars › no. 1 › Depth”. The names that a user gave stay as typed."""
    words, named = [], False
    for key, index in re.findall(r"([^.\[\]]+)|\[(\d+)\]", field):
        words.append(f"no. {int(index) + 1}" if index else key if named else humanised(key))
        named = not named and key in ("materials", "sections")
    return " › ".join(words)


def problem_in_words(problem: Problem) -> str:
    """For a page. One that has a line is about a file, whose own keys are the way to find it."""
    if problem.line or not problem.path:
        return str(problem)
    return f"{place_in_words(dotted(problem.path))}: {problem.message}"


def problem_data(problem: Problem) -> dict[str, str | int | None]:
    return {"field": dotted(problem.path), "line": problem.line, "message": problem.message}


def problems_of(error: InputError | ValidationError) -> list[Problem]:
    if isinstance(error, InputError):
        return list(error.problems)
    fields = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    return [
        Problem(message, () if field == NON_FIELD_ERRORS else (field,))
        for field, messages in fields.items()
        for message in messages
    ]
