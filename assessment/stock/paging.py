from collections.abc import Callable
from functools import cached_property

from assessment.register.models import Structure, StructureQuerySet


class Paged:
    """Structures for a paginator. Only ids are sorted and skipped, and from whichever end is nearer."""

    def __init__(
        self, found: StructureQuerySet, in_full: Callable[[StructureQuerySet], StructureQuerySet]
    ) -> None:
        self._ids, self._in_full = found.values_list("pk", flat=True), in_full

    @cached_property
    def _count(self) -> int:
        return self._ids.count()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, rows: slice) -> list[Structure]:
        start, stop, _ = rows.indices(self._count)
        if start > self._count - stop:
            ids = list(self._ids.reverse()[self._count - stop : self._count - start])[::-1]
        else:
            ids = list(self._ids[start:stop])
        found = {each.pk: each for each in self._in_full(Structure.objects.filter(pk__in=ids).order_by())}
        return [found[pk] for pk in ids]
