"""Choose how far each internal support of a line beam rotates, within its capacity (4.5 to 4.7)."""

from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.deterioration import GeneralCorrosion, LocalCorrosion
from engine.cs455.redistribution import Hinge, cracked_rigidity, hinge
from engine.loading import LEVELS
from engine.loading.traffic import LineTraffic
from engine.mechanics.arrays import Floats
from engine.rating.line_adjustment import Adjustment
from engine.rating.line_deck import LineDeck
from engine.rating.line_statements import line_statement
from engine.rating.modes import LineLimits
from engine.rating.search import Search
from engine.rating.stations import Stations, first_stations
from engine.record import SILENT, Calculation, Notice, Sheet, Table, Term, total

_CELLS = 60
#: No section is taken as more flexible than this share of the whole concrete's rigidity.
_LEAST_RIGIDITY = 0.01


@dataclass(frozen=True)
class Redistribution:
    adjustment: Adjustment
    working: Calculation
    assumption: Notice
    refusals: tuple[Notice, ...]


def hinge_at(sheet: Sheet, deck: LineDeck, x: float) -> Hinge:
    zone = deck.zones.at(x)
    corroded = {
        record.bars
        for record in deck.bridge.deterioration
        if isinstance(record, LocalCorrosion | GeneralCorrosion)
        if record.from_m - 1e-3 <= x <= record.to_m + 1e-3
    }
    diameters = {bars.name: bars.diameter_mm for bars in zone.builder.given.bars}
    return hinge(sheet, deck.section(x, "hogging"), diameters, corroded)


def weakest_hinge(deck: LineDeck, stations: Stations, support: float) -> tuple[Hinge, float]:
    """The hinge is taken to spread over one overall depth on each side."""
    depth = deck.zones.at(support).builder.profile.depth / 1e3
    places = [support - depth, *stations.x[np.abs(stations.x - support) < depth].tolist(), support + depth]
    found = [(hinge_at(SILENT, deck, x), x) for x in places if 0 < x < deck.length]
    return min(found, key=lambda each: (each[0].rotation, each[0].clause != "A2.2", abs(each[1] - support)))


def hinge_reach(deck: LineDeck, stations: Stations, number: int) -> list[float]:
    """As far as the section is that at the support. A weaker one might fail before the hinge had formed."""
    supports, found = deck.given.supports(), []
    right = int(np.searchsorted(stations.x, supports[number]))
    for side, run in ((-1, stations.x[:right][::-1].tolist()), (1, stations.x[right:].tolist())):
        zone, end = deck.zones.at(run[0]), supports[number]
        for x in run:
            weaker = deck.zones.at(x) is not zone or any(
                each.bond_limited for each in deck.section(x, "hogging").layers
            )
            if weaker or 2 * abs(x - supports[number]) > abs(supports[number + side] - supports[number]):
                break
            end = x
        found.append(round(end, 4))
    return found


def _flexibility(limits: LineLimits) -> Floats:
    """The rotation at each internal support from a unit moment at each, in rad/kNm, with the deck cracked."""
    deck, supports = limits.deck, np.array(limits.deck.given.supports())
    edges = np.unique([*np.linspace(supports[:-1], supports[1:], _CELLS + 1).ravel(), *deck.zones.edges])
    middles, sizes = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    moments, rigidities = limits.permanent.worst(middles)[:, 0], []
    for x, sags in zip(middles.tolist(), moments[0] >= moments[1], strict=True):
        section = deck.shear_section(x, "sagging" if sags else "hogging")
        whole = section.concrete.modulus * section.profile.inertia
        rigidities.append(min(max(cracked_rigidity(section), _LEAST_RIGIDITY * whole), whole) / 1e9)
    points = middles + sizes * np.array([[-0.5], [0.5]]) / np.sqrt(3)
    hats = np.array([np.interp(points, supports, each) for each in np.eye(len(supports))[1:-1]])
    result: Floats = np.einsum("igp,jgp,p->ij", hats, hats, sizes / 2 / np.array(rigidities))
    return result


def _best_rotations(
    traffic: LineTraffic, limits: LineLimits, unit: Adjustment, most: Floats, level: str
) -> Floats:
    """Those that give a level its greatest factor in bending, and no more than that needs."""
    # It is slow to import, and only this option needs it.
    from scipy.optimize import linprog

    stations = first_stations(limits.shear, unit.edges())
    trains = [train.level in LEVELS[LEVELS.index(level) :] for train in traffic.trains]
    peaks = traffic.peaks(stations.traffic_x, np.ones((len(trains), len(stations)), dtype=bool))
    changes = unit.changes(stations.x)[0]
    demands = (
        np.hstack([np.maximum(changes, 0), np.maximum(-changes, 0) - unit.shed(stations.x)]) * most[:, None]
    )
    found = linprog(
        [-1, *[1e-4] * len(most)],
        np.vstack([peaks[trains].max(axis=(0, 1))[:, 0].ravel(), demands]).T,
        limits.at(stations).first.reserve[:2].ravel(),
        bounds=[(0, 1e3), *[(0, 1)] * len(most)],
    )
    return most * np.clip(found.x[1:], 0, 1) if found.success else 0 * most


def _merit(traffic: LineTraffic, limits: LineLimits, adjustment: Adjustment) -> tuple[int, float]:
    """How many levels fail, and then the factor of the one that decides, negated so that less is better."""
    trial = LineLimits(limits.deck, limits.permanent, adjustment)
    cases = Search(traffic, trial, LEVELS, by_member=False).run(trial.stations())
    factors = [
        min(c.multiple for key, c in cases.items() if key[0] in LEVELS[i:]) for i in range(len(LEVELS))
    ]
    failing = sum(each < 1 for each in factors)
    return failing, -round(factors[max(failing - 1, 0)], 3)


def _working(
    deck: LineDeck, places: list[tuple[Hinge, float]], flexibility: Floats, moments: Floats
) -> Calculation:
    sheet, numbers, supports = Sheet(), range(2, len(places) + 2), deck.given.supports()
    shed = moments.sum(axis=0)[1:-1]
    for number, (found, x), row in zip(numbers, places, flexibility, strict=True):
        title = f"Support {number}, at {supports[number - 1]:g} m"
        if found.refusal:
            sheet.remark(found.clause, title, f"It is not allowed to rotate: {found.refusal}.")
            continue
        sheet.remark("4.5.1", title, "The section with the least capacity within one depth of it is used.")
        hinge_at(sheet, deck, x)
        terms = [
            Term(f"f_{j}", f) * Term(f"M_{j}", m) for j, f, m in zip(numbers, row, shed, strict=True) if f
        ]
        note = (
            "M is the hogging taken from a support. Each f is ∫ m_i m_j / EI dx, in rad/kNm, with EI cracked."
        )
        sheet.step(
            "4.5", "Rotation demanded, which is within the capacity", "theta", total(terms), "rad", note=note
        )
    sheet.table(
        Table(
            title="Sagging moment that each hinge leaves at each support, kNm",
            headings=("Hinge at support", "Acts at support", "Moment, kNm"),
            decimals=(0, 0, 2),
            rows=tuple(
                (str(i + 2), str(j + 1), float(m)) for (i, j), m in np.ndenumerate(moments) if abs(m) > 0.005
            ),
        )
    )
    return sheet.calculation("Redistribution of moments")


def redistribute(traffic: LineTraffic, limits: LineLimits, plain: Adjustment) -> Redistribution:
    """`limits` and `plain` hold no redistribution. It is used only so far as it improves the rating."""
    deck, stations = limits.deck, first_stations(limits.shear)
    internal = range(1, len(plain.supports) - 1)
    places = [weakest_hinge(deck, stations, float(plain.supports[i])) for i in internal]
    most, flexibility = np.array([found.rotation for found, _ in places]), _flexibility(limits)
    reaches = np.array([hinge_reach(deck, stations, i) for i in internal])
    unit = replace(plain, moments=np.pad(np.linalg.inv(flexibility), ((0, 0), (1, 1))), reaches=reaches)
    best, merit, tried = replace(unit, moments=0 * unit.moments), _merit(traffic, limits, plain), set()
    while most.any() and (level := LEVELS[max(merit[0] - 1, 0)]) not in tried:
        tried.add(level)
        rotations = _best_rotations(traffic, limits, unit, most, level)
        # Redistribution adds to some shears, so less of it may serve better.
        for part in (0.25, 0.5, 0.75, 1) if rotations.any() else ():
            trial = replace(unit, moments=unit.moments * part * rotations[:, None])
            if (found_merit := _merit(traffic, limits, trial)) < merit:
                best, merit = trial, found_merit
    taken = [
        f"{best.moments[:, i].sum():.1f} kNm at support {i + 1}"
        for i in internal
        if best.moments[i - 1].any()
    ]
    refusals = tuple(
        line_statement(
            "no-redistribution", str(i + 1), clause=found.clause, support=str(i + 1), reason=found.refusal
        )
        for i, (found, _) in zip(internal, places, strict=True)
        if found.refusal
    )
    assumption = (
        line_statement("redistribution", taken=" and ".join(taken))
        if taken
        else line_statement("redistribution-unused")
    )
    return Redistribution(best, _working(deck, places, flexibility, best.moments), assumption, refusals)
