"""The wheels and the spread loads on an influence surface, as the working of an effect."""

from collections import defaultdict
from itertools import compress

from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.analysis.surfaces.applied import ALLOWANCE, Applied
from engine.analysis.surfaces.sites import Hogging
from engine.loading.cases import LoadCase
from engine.loading.lane_load import lane_load
from engine.loading.special import axle_factor_working
from engine.mechanics.grillage.surfaces import Surfaces
from engine.record import Sheet, Table, Term, total

_PATCHES = {
    "lane": "Lane load",
    "knife_edge": "Knife edge",
    "remaining_area": "Remaining carriageway",
    "footway": "Footway",
}
_LANE_FACTOR = "Lane factor"
Row = tuple[str | float | None, ...]


def _with_lanes_if_any(table: Table, applied: Applied) -> Table:
    if not applied.road.traffic.footbridge:
        return table
    kept = [each != _LANE_FACTOR for each in table.headings]
    fields = {key: tuple(compress(getattr(table, key), kept)) for key in ("headings", "decimals", "total")}
    return table.model_copy(update=fields | {"rows": tuple(tuple(compress(e, kept)) for e in table.rows)})


def wheel_table(applied: Applied, surface: Surfaces, pair: int, title: str, unit: str) -> tuple[Table, float]:
    vehicles, rows = applied.arrangement.vehicles, list[Row]()
    whole = 0.0
    for wheel, ordinate in zip(applied.wheels, applied.ordinates(surface)[:, 0].tolist(), strict=True):
        number, along, across, load, factor, lane, accompanies = wheel
        if accompanies == pair:
            name = vehicles[number].train.name.partition(" (")[0] + (
                f", {number + 1}" if len(vehicles) > 1 else ""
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
        _LANE_FACTOR,
        "Ordinate",
        f"Effect, {unit}",
    )
    title = f"{title}: each wheel on the deck times the influence surface's ordinate"
    table = Table(
        title=title,
        headings=headings,
        decimals=(0, 3, 3, 2, 3, 1, 4, 2),
        rows=tuple(rows),
        total=("Sum", *[None] * 6, whole),
    )
    return _with_lanes_if_any(table, applied), whole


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
        _LANE_FACTOR,
        "Influence",
        f"Effect, {unit}",
    )
    title = f"{title}: each spread load times the volume, area or ordinate of the surface where it is adverse"
    table = Table(
        title=title,
        headings=headings,
        decimals=(0, 0, 0, 3, 1, 4, 2),
        rows=tuple(rows),
        total=("Sum", *[None] * 5, whole),
    )
    return _with_lanes_if_any(table, applied), whole


def loads_working(sheet: Sheet, case: LoadCase, applied: Applied) -> None:
    """The sizes of the loads."""
    for length in dict.fromkeys(p.loaded_length for p in applied.arrangement.patches if p.kind == "lane"):
        lane_load(sheet, applied.road.loading, length)
    if count := len(applied.road.wheels.points) * bool(applied.road.spread):
        note = (
            f"Each wheel's ordinate is the mean of {count} × {count} points over the area that it spreads to."
        )
        sheet.given("CS 459", "Spread of a wheel above the concrete", "s", applied.road.spread, "m", note)
    if case.vehicle:
        axle_factor_working(sheet, case.vehicle, case.speed)


def effect_working(
    sheet: Sheet,
    analysis: SurfaceAnalysis,
    applied: Applied,
    hogging: Hogging,
    sense: str,
    letter: str,
    unit: str,
) -> tuple[Term, Term]:
    """What stands on the deck whatever the factor, and what the factor multiplies."""
    surface, gamma_f3 = analysis.surfaces([hogging.effect]), Term("gamma_f3", analysis.road.gamma_f3)
    table, whole = analysis.weights.table(surface, sense, unit, analysis.restrained(hogging.effect))
    sheet.table(table)
    fixed = sheet.step(
        "CS 454", f"Permanent {sense}", f"{letter}_G", gamma_f3 * Term(f"{letter}_g", whole), unit
    )
    if change := analysis.redistributed(hogging):
        note = "Each hinge counts where it is adverse, and relieves only the hogging at its own section."
        fixed += sheet.given(
            "4.6", f"Change in {sense} from redistribution", f"{letter}_r", change, unit, note
        )
    live = Term(f"{letter}_Q", 0.0)
    for pair, (who, tag) in enumerate((("Traffic", "Q"), ("Accompanying", "A"))):
        terms = []
        for tabulate, kind in ((wheel_table, "w"), (patch_table, "u")):
            table, whole = tabulate(applied, surface, pair, f"{who} {sense}", unit)
            if table.rows:
                sheet.table(table)
                term, flow = Term(f"{letter}_{tag.lower()}{kind}", whole), applied.flows[pair]
                terms.append(Term("k_flow", flow) * term if kind == "w" and flow != 1 else term)
        if terms:
            factors = Term("gamma_fL", applied.gammas[pair]) * gamma_f3 * Term("k_step", ALLOWANCE)
            note = "From the sums of the tables. k_step allows for the steps in which the traffic is moved."
            summed = sheet.step(
                "CS 454", f"{who} {sense}", f"{letter}_{tag}", factors * total(terms), unit, note=note
            )
            fixed, live = (fixed + summed, live) if pair else (fixed, summed)
    return fixed, live
