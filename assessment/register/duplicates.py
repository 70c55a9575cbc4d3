"""Structures that are probably one structure, entered twice."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from assessment.register.models import Structure
from assessment.register.search import plain

COMPARED = ("pk", "reference", "name", "road", "latitude", "longitude")
NEAR_M, METRES_A_DEGREE = 50, 111_200
#: A name that more structures share, such as Culvert, says nothing.
MOST_NAMESAKES = 20
Details = Mapping[str, Any]
_MISTYPED = str.maketrans("oil", "011")


def _shape(reference: str) -> tuple[str, ...]:
    """The same for KC/005O and KC-50, for 0042 and 42, and for 12.10 and 12.1."""
    text = re.sub(r"^(\d+\.\d*[1-9])0+$", r"\1", plain(reference))
    text = re.sub(r"[oil]*\d[\doil]*", lambda run: run[0].translate(_MISTYPED), text)
    return tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", text)) or (text,)


def _same_place(one: Details, other: Details) -> bool:
    if one.get("latitude") is None or other.get("latitude") is None:
        roads = {plain(each.get("road") or "") for each in (one, other)}
        return len(roads - {""}) <= 1
    north = one["latitude"] - other["latitude"]
    east = (one["longitude"] - other["longitude"]) * math.cos(math.radians(one["latitude"]))
    return math.hypot(north, east) * METRES_A_DEGREE <= NEAR_M


class Lookalikes:
    def __init__(self, held: Iterable[Details]) -> None:
        self._references: dict[tuple[str, ...], list[Details]] = defaultdict(list)
        self._names: dict[str, list[Details]] = defaultdict(list)
        for each in held:
            self._references[_shape(each["reference"])].append(each)
            self._names[plain(each["name"])].append(each)

    def of(self, given: Details) -> Iterator[tuple[Details, str]]:
        """Each that is like this one, and how."""
        alike = self._references.get(_shape(given["reference"]), [])
        yield from ((each, "nearly the same reference") for each in alike)
        namesakes = self._names.get(plain(given.get("name") or ""), [])
        for each in namesakes if len(namesakes) <= MOST_NAMESAKES else ():
            if each not in alike and _same_place(each, given):
                yield each, "the same name, and may be in the same place"


def likely_duplicates(structure: Structure) -> list[tuple[Details, str]]:
    others = Structure.objects.in_use().filter(owner=structure.owner_id).exclude(pk=structure.pk)
    given = {name: getattr(structure, name) for name in COMPARED}
    return list(Lookalikes(others.values(*COMPARED).iterator()).of(given))[:10]
