"""Choose how far the beams rotate over each internal support, within the capacity of the weakest (4.5.1)."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from engine.cs455.redistribution import Hinge, cracked_rigidity
from engine.loading import LEVELS
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import moment
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.check import Check
from engine.rating.grillage.hinges import Hinges
from engine.rating.grillage.members import Member
from engine.rating.grillage.model import Model
from engine.rating.grillage.search import Search
from engine.rating.line_redistribution import hinge_at, hinge_reach, weakest_hinge
from engine.rating.line_statements import line_statement
from engine.rating.sections import FACES
from engine.rating.stations import first_stations
from engine.record import SILENT, Calculation, Notice, Sheet, Term

#: Redistribution adds to some shears, so less of it than bending would like may serve better.
_PARTS = (0.25, 0.5, 0.75, 1)


@dataclass(frozen=True)
class Redistribution:
    hinges: Hinges | None
    working: Calculation
    assumption: Notice
    refusals: tuple[Notice, ...]


def _cracked_share(members: list[Member]) -> float:
    """The least cracked rigidity over the uncracked, of any beam in either sense, without its damage."""
    builders = [each for member in members for each in member.deck.builders.values()]
    sections = [each.build(SILENT, face, each.sound()) for each in builders for face in FACES]
    return min(
        1, *(cracked_rigidity(each) / (each.concrete.modulus * each.profile.inertia) for each in sections)
    )


def _merit(analysis: Analysis, checks: list[Check], hinges: Hinges | None) -> tuple[int, float]:
    """How many levels fail, and then the factor of the one that decides, negated so that less is better."""
    analysis.hinges = hinges
    search = Search(analysis, range(len(LEVELS)), by_member=False)
    search.add(checks)
    search.run(refine=False)
    factors = [next(search.ranked(case))[1] for case in search.cases]
    failing = sum(each < 1 for each in factors)
    return failing, -round(factors[max(failing - 1, 0)], 3)


def _best_shares(analysis: Analysis, checks: list[Check], most: Hinges, level: int) -> Floats:
    """Of each support's capacity: those that give a level its greatest factor in bending, and no more."""
    analysis.hinges = None
    bending = [each for each in checks if each.effect == "moment"]
    actions = [each.action for each in bending]
    permanent, curves = analysis.of(actions)
    demands = most.changes(actions).clip(0) - most.reliefs(bending)
    found = linprog(
        [-1, *[1e-4] * len(demands)],
        np.vstack([curves[level, :, -1], demands]).T,
        np.array([each.resistance for each in bending]) - permanent + 1e-7,
        bounds=[(0, 1e3), *[(0, 1)] * len(demands)],
    )
    return np.clip(found.x[1:], 0, 1) if found.success else np.zeros(len(demands))


def redistribute(model: Model, checks: list[Check]) -> Redistribution:
    """It is used only so far as it improves the rating. All the beams on a support rotate alike."""
    grid, members, analysis = model.mesh.grid, model.members.longitudinal, model.analysis.of_levels()
    internal, cracked = model.deck.supports()[1:-1], _cracked_share(members)
    stations = {each: first_stations(each.limits.shear) for each in set(members)}
    weakest: list[tuple[Hinge, float, int]] = [
        min(
            ((*weakest_hinge(each.deck, stations[each], x), line) for line, each in enumerate(members)),
            key=lambda found: (found[0].rotation, found[0].clause != "A2.2"),
        )
        for x in internal
    ]
    nodes = [model.mesh.node_at(x) for x in internal]
    most = Hinges(
        np.array(
            [
                cracked * each[0].rotation * grid.kinked(node)
                for each, node in zip(weakest, nodes, strict=True)
            ]
        ),
        np.array(
            [
                [hinge_reach(each.deck, stations[each], i + 1) for each in members]
                for i in range(len(internal))
            ]
        ),
    )
    best, merit, tried = np.zeros(len(internal)), _merit(analysis, checks, None), set()
    while most.forces.any() and (level := max(merit[0] - 1, 0)) not in tried:
        tried.add(level)
        shares = _best_shares(analysis, checks, most, level)
        for part in _PARTS if shares.any() else ():
            trial = replace(most, forces=most.forces * part * shares[:, None])
            if (found := _merit(analysis, checks, trial)) < merit:
                best, merit = part * shares, found
    hinges, sheet = replace(most, forces=most.forces * best[:, None]), Sheet()
    taken, refusals = [], []
    note = "The least of any beam. A cracked deck needs more rotation than the grillage, to shed the same moment."
    k_cr = sheet.given("4.5", "Cracked rigidity over uncracked", "k_cr", cracked, note=note)
    for index, (x, (hinge, at, line)) in enumerate(zip(internal, weakest, strict=True)):
        number, name = str(index + 2), model.deck.member_name(line + 1).lower()
        title = f"Support {number}, at {x:g} m"
        if hinge.refusal:
            reason = f"in {name}, {hinge.refusal}"
            sheet.remark(hinge.clause, title, f"No beam is allowed to rotate: {reason}.")
            refusals.append(
                line_statement(
                    "no-redistribution", number, clause=hinge.clause, support=number, reason=reason
                )
            )
            continue
        sheet.remark("4.5.1", title, f"The least capacity within one depth of it is that of {name}.")
        hinge_at(sheet, members[line].deck, at)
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
    assumption = (
        line_statement("redistribution", taken=" and ".join(taken))
        if taken
        else line_statement("redistribution-unused")
    )
    return Redistribution(
        hinges if taken else None, sheet.calculation("Redistribution of moments"), assumption, tuple(refusals)
    )
