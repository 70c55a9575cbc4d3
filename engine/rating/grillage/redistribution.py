"""Choose how far the beams rotate over each internal support, within the capacity of the weakest (4.5.1)."""

from dataclasses import replace

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.hinges import Hinges
from engine.cs455.redistribution import Hinge, cracked_rigidity
from engine.loading.cases import rated_levels
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import moment
from engine.mechanics.limits import ROUNDING
from engine.members.hinges import hinge_at, hinge_reach, weakest_hinge
from engine.members.member import Member
from engine.members.sections import FACES
from engine.rating.grillage.checks import GrillageChecks
from engine.rating.grillage.narrowing import GrillageNarrowing
from engine.rating.redistribution import Redistribution, best_for_bending, best_shares
from engine.rating.surfaces.rows import Row
from engine.record import SILENT, Sheet, Term


def _cracked_share(members: list[Member]) -> float:
    """The least cracked rigidity over the uncracked, of any beam in either sense, without its damage."""
    builders = [each for member in members for each in member.builders.values()]
    sections = [each.build(SILENT, face, each.sound()) for each in builders for face in FACES]
    return min(
        1, *(cracked_rigidity(each) / (each.concrete.modulus * each.profile.inertia) for each in sections)
    )


def redistribute(elastic: GrillageAnalysis, checks: GrillageChecks) -> tuple[Hinges | None, Redistribution]:
    """All the beams on a support rotate alike."""
    mesh, analysis = elastic.mesh, elastic.of_levels()
    grid, members, internal = mesh.grid, mesh.members.longitudinal, mesh.deck.supports()[1:-1]
    stations, cracked = {each: checks.of(each).stations() for each in set(members)}, _cracked_share(members)
    weakest: list[tuple[Hinge, float, int]] = [
        min(
            ((*weakest_hinge(each, stations[each], x), line) for line, each in enumerate(members)),
            key=lambda found: (found[0].rotation, found[0].clause != "A2.2"),
        )
        for x in internal
    ]
    kinks = [
        cracked * e[0].rotation * grid.kinked(mesh.node_at(x)) for e, x in zip(weakest, internal, strict=True)
    ]
    reaches = [[hinge_reach(each, stations[each], i + 1) for each in members] for i in range(len(internal))]
    most, pairs = Hinges(np.array(kinks), np.array(reaches)), list(checks.between(0, grid.length))
    levels = range(len(rated_levels(analysis.road.traffic)))

    def for_bending(level: int) -> Floats:
        analysis.hinges = None
        rows = [
            Row(*each, pair)
            for each in pairs
            if each[1].effect == "moment"
            for pair in range(len(each[1].limits))
        ]
        permanent, curves = analysis.of(actions := [each.action for each in rows])
        demands = most.changes(actions).clip(0) - most.reliefs([each.hogging for each in rows])
        reserves = np.array([each.resistance for each in rows]) - permanent + ROUNDING
        return best_for_bending(curves[level, :, -1], demands, reserves) * most.forces.any(axis=1)

    def factors(shares: Floats) -> list[float]:
        analysis.hinges = replace(most, forces=most.forces * shares[:, None])
        narrowing = GrillageNarrowing(analysis, checks, pairs)
        narrowing.run(levels, refine=False)
        return [next(narrowing.ranked(case))[1] for case in levels]

    best = best_shares(len(internal), for_bending, factors, on_foot=bool(analysis.road.traffic.footbridge))
    hinges, sheet = replace(most, forces=most.forces * best[:, None]), Sheet()
    taken, refused = [], []
    note = "The least of any beam. A cracked deck needs more rotation than the grillage, to shed the same moment."
    k_cr = sheet.given("4.5", "Cracked rigidity over uncracked", "k_cr", cracked, note=note)
    for index, (x, (hinge, at, line)) in enumerate(zip(internal, weakest, strict=True)):
        number, name = str(index + 2), mesh.deck.member_name(line + 1).lower()
        title = f"Support {number}, at {x:g} m"
        if hinge.refusal:
            reason = f"in {name}, {hinge.refusal}"
            sheet.remark(hinge.clause, title, f"No beam is allowed to rotate: {reason}.")
            refused.append((index + 2, hinge.clause, reason))
            continue
        sheet.remark("4.5.1", title, f"The least capacity within one depth of it is that of {name}.")
        hinge_at(sheet, members[line], at)
        imposed = Term("theta_e", best[index] * cracked * hinge.rotation)
        note = "θ_e is the rotation that is imposed on the uncracked grillage."
        sheet.step(
            "4.5",
            "Rotation demanded, which is within the capacity",
            "theta",
            imposed / k_cr,
            "rad",
            note=note,
        )
        if best[index]:
            shed = hinges.changes([moment(grid, each, x, 1) for each in range(len(members))])[index]
            taken.append(f"up to {shed.max():.1f} kNm in each beam at support {number}")
    return hinges if taken else None, Redistribution(
        sheet.calculation("Redistribution of moments"), taken, refused
    )
