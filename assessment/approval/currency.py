"""Whether a rating still answers to everything that is known about its structure."""

from typing import Any

from assessment.core.differences import Difference
from assessment.evidence import frozen
from assessment.ratings.changes import changes_since
from assessment.ratings.freezing import freeze
from assessment.ratings.models import Rating
from assessment.register.models import Structure


def _records(snapshots: dict[str, Any]) -> dict[str, Any]:
    return {**(snapshots.get(frozen.SOURCE) or {}), "attachments": []}


def news_since(rating: Rating) -> list[Difference]:
    """Changes to the rating's input or, failing those, evidence that it has not seen.

    A survey, or cores that nobody has adopted, can leave the input as it was and still bear on the report.
    A new photograph or certificate does not count.
    """
    if changes := changes_since(rating):
        return changes
    now = freeze(Structure.objects.get(pk=rating.structure_id))
    return frozen.changes(_records(rating.snapshots), _records(now.snapshots))
