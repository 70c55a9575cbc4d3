"""An alternative, as a change to a bridge."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel

from engine.bridge import Bridge

Model = TypeVar("Model", bound=BaseModel)


class Unavailable(Exception):
    """The message says why an alternative cannot be run, or what it needs."""


@dataclass(frozen=True)
class Change:
    key: str
    title: str
    #: It gives the changed bridge and says what it did, or raises `Unavailable`.
    apply: Callable[[Bridge], tuple[Bridge, str]]
    #: The material, if it is a test.
    material: str = ""
    #: Whether it gives the deck another analysis. That is done before any other change, and only once.
    remodels: bool = False
    #: Whether it takes too long to be tried in pairs.
    slow: bool = False


def changed(part: Model, **values: Any) -> Model:
    return part.model_copy(update=values)
