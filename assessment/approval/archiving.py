"""A structure does not leave the stock while someone owes work on it."""

from collections.abc import Iterator

from assessment.approval.models import Assessment, SubStandard
from assessment.register.models import Structure


def obstacles(structure: Structure) -> Iterator[str]:
    if Assessment.objects.open().filter(structure=structure).exists():
        yield "An assessment is in hand: finish or withdraw it."
    if SubStandard.objects.open().filter(structure=structure).exists():
        yield "It has an open sub-standard record: close it."
