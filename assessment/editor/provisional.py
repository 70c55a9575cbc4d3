"""A rating of the model as it stands in the form. Nothing is stored."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import engine.rating
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.errors import InputError, SolverError
from engine.loading import LoadingSet
from engine.rating.result import RatingResult

#: Seconds of processor time, as the user types and when they ask. A longer rating is for a worker.
WHILE_TYPING, WHEN_ASKED = 3, 20


class _TooLong(Exception):
    pass


@dataclass(frozen=True)
class Provisional:
    result: RatingResult | None = None
    #: Why there is none. With neither, the user may ask for one.
    fault: str = ""


def provisional(
    bridge: Bridge, loading: LoadingSet, as_rated: Callable[[Bridge], Bridge], *, asked: bool
) -> Provisional:
    """`as_rated` adds what a real rating would, such as cores and defects."""
    decks = (bridge.deck, *(each.deck for each in bridge.other_decks))
    if not asked and (bridge.elements or not all(isinstance(each, LineBeam) for each in decks)):
        return Provisional()
    deadline = time.thread_time() + (WHEN_ASKED if asked else WHILE_TYPING)

    def progress(*_: object) -> None:
        if time.thread_time() > deadline:
            raise _TooLong

    try:
        return Provisional(engine.rating.rate(as_rated(bridge), loading, progress=progress, detail=False))
    except _TooLong:
        return Provisional(
            fault="This model takes too long to rate here. Save it, then rate it." if asked else ""
        )
    except (InputError, SolverError) as error:
        reason = error.problems[0].message if isinstance(error, InputError) else error
        return Provisional(fault=f"It cannot be rated as it stands: {reason}.")
