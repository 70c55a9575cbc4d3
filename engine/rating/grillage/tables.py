"""The wheels and the spread loads on an influence surface, as tables of the working."""

from collections import defaultdict

from engine.mechanics.grillage.surfaces import Surfaces
from engine.rating.grillage.findings import Applied
from engine.record import Table

_PATCHES = {
    "lane": "Lane load",
    "knife_edge": "Knife edge",
    "remaining_area": "Remaining carriageway",
    "footway": "Footway",
}
Row = tuple[str | float | None, ...]


def wheel_table(applied: Applied, surface: Surfaces, pair: int, title: str, unit: str) -> tuple[Table, float]:
    vehicles, rows = applied.arrangement.vehicles, list[Row]()
    whole = 0.0
    for wheel, ordinate in zip(
        applied.wheels.tolist(), applied.ordinates(surface)[:, 0].tolist(), strict=True
    ):
        number, along, across, load, factor, lane, accompanies = wheel
        if accompanies == pair:
            name = vehicles[int(number)].train.name.partition(" (")[0] + (
                f", {number + 1:.0f}" if len(vehicles) > 1 else ""
            )
            whole += load * factor * lane * ordinate
            rows.append(
                (name, along, across, load, factor, lane, ordinate + 0, load * factor * lane * ordinate + 0)
            )
    headings = (
        "Vehicle",
        "Along, m",
        "Across, m",
        "Wheel, kN",
        "Axle factor",
        "Lane factor",
        "Ordinate",
        f"Effect, {unit}",
    )
    title = f"{title}: each wheel on the deck times the influence surface's ordinate"
    return Table(
        title=title,
        headings=headings,
        decimals=(0, 3, 3, 2, 3, 1, 4, 2),
        rows=tuple(rows),
        total=("Sum", *[None] * 6, whole),
    ), whole


def patch_table(applied: Applied, surface: Surfaces, pair: int, title: str, unit: str) -> tuple[Table, float]:
    """Patches of one kind that lie side by side share a row."""
    bands: dict[tuple[str, float, float], list[list[float]]] = defaultdict(list)
    figures = zip(applied.arrangement.patches, applied.influences(surface)[:, 0].tolist(), strict=True)
    for patch, influence in sorted(figures, key=lambda each: each[0].across):
        if patch.accompanying == pair:
            band = bands[patch.kind, patch.load, patch.lane_factor]
            if band and patch.kind in ("remaining_area", "footway") and patch.across[0] < band[-1][3] + 1e-6:
                start, end, near, far, before = band.pop()
                band.append(
                    [
                        min(start, patch.along[0]),
                        max(end, patch.along[1]),
                        near,
                        max(far, patch.across[1]),
                        before + influence,
                    ]
                )
            else:
                band.append([*patch.along, *patch.across, influence])
    rows = [
        (
            _PATCHES[kind],
            f"{a:.2f} to {b:.2f}" if b > a else f"at {a:.2f}",
            f"{c:.2f} to {d:.2f}",
            load,
            lane,
            value,
            load * lane * value,
        )
        for (kind, load, lane), band in bands.items()
        for a, b, c, d, value in band
    ]
    whole = sum(row[-1] for row in rows)
    headings = (
        "Load",
        "Along, m",
        "Across, m",
        "Load, kN/m², kN/m or kN",
        "Lane factor",
        "Influence",
        f"Effect, {unit}",
    )
    title = f"{title}: each spread load times the volume, area or ordinate of the surface where it is adverse"
    return Table(
        title=title,
        headings=headings,
        decimals=(0, 0, 0, 3, 1, 4, 2),
        rows=tuple(rows),
        total=("Sum", *[None] * 5, whole),
    ), whole
