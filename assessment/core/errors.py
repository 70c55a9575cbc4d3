"""Refusals raised by services. Pages and the API turn each into the same message.

Besides these, a service raises Django's PermissionDenied (403) and ValidationError (400), and the engine's
InputError (400).
"""

from dataclasses import dataclass

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from engine.errors import InputError, Problem, dotted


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
