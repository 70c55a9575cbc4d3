"""Revisions and ratings, against the hashes that were kept with them."""

from collections.abc import Iterator

from assessment.ratings.models import Rating
from assessment.ratings.services import result_hash
from assessment.register.models import ModelRevision


def faults() -> Iterator[str]:
    """Inputs are stored in the form that was hashed, so no schema is needed to check them."""
    for revision in ModelRevision.objects.order_by("pk").iterator(100):
        if result_hash(revision.data) != revision.hash:
            yield f"{revision} of structure {revision.structure_id} does not match its hash."
    for rating in Rating.objects.order_by("pk").iterator(100):
        for part in ("input", "loading", "result"):
            if result_hash(getattr(rating, part)) != getattr(rating, f"{part}_hash"):
                yield f"{rating} of structure {rating.structure_id}: its {part} does not match its hash."
