"""What the map draws: each structure in an area or, where there are too many, counts on a grid."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, F, Max, Min, QuerySet, Sum
from django.db.models.functions import Floor

from assessment.register.models import Structure, flag, overtaken
from assessment.stock.standing import STANDING, level_of

#: With more than this in view, they are counted in cells.
MOST_POINTS = 4000
Box = tuple[float, float, float, float]


@dataclass
class Cell:
    """`approved` counts approved capacities by level. The rest of `count` have none."""

    count: int = 0
    latitude: float = 0
    longitude: float = 0
    approved: Counter[str] = field(default_factory=Counter)


def extent(structures: QuerySet[Structure]) -> dict[str, Any]:
    """How many there are, how many have a position, and the box around those."""
    sides = {
        "west": Min("longitude"),
        "south": Min("latitude"),
        "east": Max("longitude"),
        "north": Max("latitude"),
    }
    found = structures.aggregate(count=Count("*"), placed=Count("latitude"), **sides)
    box = [found.pop(side) for side in sides]
    return {**found, "box": box if found["placed"] else None}


def _cells(structures: QuerySet[Any], box: Box, across: int) -> list[Cell]:
    """The grid is fixed to the earth, and its pitch to steps, so that cells stay put as the map is dragged."""
    west, south, east, north = box
    width = 2 ** (round(2 * math.log2(max(east - west, 1e-6) / across)) / 2)
    height = max(
        width * math.cos(math.radians(min(abs(round(south + north) / 2), 80))), (north - south) / 100
    )
    grid = {"x": Floor(F("longitude") / width), "y": Floor(F("latitude") / height)}
    cells: dict[tuple[float, float], Cell] = defaultdict(Cell)
    for x, y, rank, count, latitudes, longitudes in (
        structures.annotate(**grid)
        .values_list("x", "y", "approved_rank")
        .annotate(Count("pk"), Sum("latitude"), Sum("longitude"))
    ):
        cell = cells[x, y]
        cell.count += count
        cell.latitude += latitudes
        cell.longitude += longitudes
        if level := level_of(rank):
            cell.approved[level.value] = count
    for cell in cells.values():
        cell.latitude, cell.longitude = cell.latitude / cell.count, cell.longitude / cell.count
    return list(cells.values())


def markers(structures: QuerySet[Structure], box: Box, across: int) -> dict[str, Any]:
    """`structures` are those within the box, and `across` is roughly how many cells fit its width."""
    structures = structures.order_by()
    if structures.values("pk")[MOST_POINTS:].exists():
        cells = _cells(structures, box, across)
        return {"count": sum(cell.count for cell in cells), "points": [], "cells": [vars(c) for c in cells]}
    columns = ("id", "reference", "name", "latitude", "longitude")
    points = list(structures.values(*columns, **STANDING, overtaken=flag(overtaken()))[:MOST_POINTS])
    for point in points:
        point["level"] = level_of(point.pop("standing_rank"))
    return {"count": len(points), "points": points, "cells": []}
