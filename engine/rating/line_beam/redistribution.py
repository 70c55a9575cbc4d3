"""Choose how far each internal support of a line beam rotates, within its capacity (4.5 to 4.7)."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.crowd import model_1
from engine.checks.member import MemberChecks
from engine.cs455.redistribution import Hinge, cracked_rigidity
from engine.loading.cases import included_levels, rated_levels
from engine.mechanics.arrays import Floats
from engine.members.hinges import hinge_at, hinge_reach, weakest_hinge
from engine.members.member import Member
from engine.rating.line_beam.narrowing import Narrowing, Reserves, level_factors
from engine.rating.redistribution import Redistribution, best_for_bending, best_shares
from engine.record import Calculation, Sheet, Table, Term, total

_CELLS = 60
#: No section is taken as more flexible than this share of the whole concrete's rigidity.
_LEAST_RIGIDITY = 0.01


def _flexibility(line: LineAnalysis) -> Floats:
    """The rotation at each internal support from a unit moment at each, in rad/kNm, with the deck cracked."""
    member, supports = line.member, line.beam.supports
    edges = np.unique([*np.linspace(supports[:-1], supports[1:], _CELLS + 1).ravel(), *member.zones.edges])
    middles, sizes = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    moments, rigidities = line.permanent.worst(middles)[:, 0], []
    for x, sags in zip(middles.tolist(), moments[0] >= moments[1], strict=True):
        section = member.shear_section(x, "sagging" if sags else "hogging")
        whole = section.concrete.modulus * section.profile.inertia
        rigidities.append(min(max(cracked_rigidity(section), _LEAST_RIGIDITY * whole), whole) / 1e9)
    points = middles + sizes * np.array([[-0.5], [0.5]]) / np.sqrt(3)
    hats = np.array([np.interp(points, supports, each) for each in np.eye(len(supports))[1:-1]])
    result: Floats = np.einsum("igp,jgp,p->ij", hats, hats, sizes / 2 / np.array(rigidities))
    return result


def _working(
    member: Member, places: list[tuple[Hinge, float]], flexibility: Floats, moments: Floats
) -> Calculation:
    sheet, numbers, supports = Sheet(), range(2, len(places) + 2), member.layout.supports
    shed = moments.sum(axis=0)[1:-1]
    for number, (found, x), row in zip(numbers, places, flexibility, strict=True):
        title = f"Support {number}, at {supports[number - 1]:g} m"
        if found.refusal:
            sheet.remark(found.clause, title, f"It is not allowed to rotate: {found.refusal}.")
            continue
        sheet.remark("4.5.1", title, "The section with the least capacity within one depth of it is used.")
        hinge_at(sheet, member, x)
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


def redistribute(line: LineAnalysis, checks: MemberChecks) -> tuple[LineAnalysis, Redistribution]:
    member, plain, traffic, stations = line.member, line.adjustment, line.traffic, checks.stations()
    assert plain
    levels = rated_levels(member.bridge.traffic)
    internal = range(1, len(plain.supports) - 1)
    places = [weakest_hinge(member, stations, float(plain.supports[i])) for i in internal]
    most, flexibility = np.array([found.rotation for found, _ in places]), _flexibility(line)
    reaches = np.array([hinge_reach(member, stations, i) for i in internal])
    whole = replace(
        plain, moments=np.pad(np.linalg.inv(flexibility), ((0, 0), (1, 1))) * most[:, None], reaches=reaches
    )
    stations = checks.stations(whole.edges())

    def with_shares(shares: Floats) -> LineAnalysis:
        return line.adjusted(replace(whole, moments=whole.moments * shares[:, None]))

    def for_bending(level: int) -> Floats:
        trains = [train.level in included_levels(levels[level]) for train in traffic.trains]
        peaks = traffic.peaks(stations.traffic_x, np.ones((len(trains), len(stations)), dtype=bool))
        changes = whole.changes(stations.x)[0]
        demands = np.hstack([np.maximum(changes, 0), np.maximum(-changes, 0) - whole.shed(stations.x)])
        reserves = Reserves.at(line, checks, stations).left.first.reserve[:2]
        return best_for_bending(peaks[trains].max(axis=(0, 1))[:, 0].ravel(), demands, reserves.ravel()) * (
            most > 0
        )

    def factors(shares: Floats) -> Iterable[float]:
        trial = with_shares(shares)
        found = Narrowing(trial, checks, model_1(traffic, levels)).run(Reserves.at(trial, checks, stations))
        return level_factors(found).values()

    shares = best_shares(len(most), for_bending, factors, on_foot=bool(member.bridge.traffic.footbridge))
    moments = whole.moments * shares[:, None]
    taken = [f"{moments[:, i].sum():.1f} kNm at support {i + 1}" for i in internal if moments[i - 1].any()]
    refused = [(i + 1, e.clause, e.refusal) for i, (e, _) in zip(internal, places, strict=True) if e.refusal]
    return with_shares(shares), Redistribution(_working(member, places, flexibility, moments), taken, refused)
