"""What other subjects add to a rating, in `AppConfig.ready`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from django.http import HttpRequest

    from assessment.ratings.models import Rating
    from assessment.register.extensions import Data


@dataclass(frozen=True)
class RatingPanel:
    """A template on a rating's page. `context` returns None to leave the panel out."""

    template: str
    context: Callable[[HttpRequest, Rating], Data | None]
    order: int = 50
    #: Whether it is also on the page of one deck of several.
    of_each_deck: bool = False


rating_panels: list[RatingPanel] = []
# Each is told of a structure's new latest rating, in the transaction that saves it and holds the structure's lock.
rating_followers: list[Callable[[Rating], None]] = []
