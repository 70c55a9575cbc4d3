"""The factored effects at one place, and what a member check does with them.

Effects are N, V, M and T in kN and m, with compression, sagging and the shear at a span's start positive.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.bridge.imported import Effect, Imported, LoadCase
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.rating.beams.rules import T
from engine.rating.imported.members import Site
from engine.rating.outcomes import LARGEST_FACTOR, rounded_down
from engine.rating.result import Outcome, Traffic
from engine.record import Calculation, Sheet, Table, Term

UNITS = ("kN", "kN", "kNm", "kNm")


@dataclass(frozen=True, eq=False)
class Action:
    """One row of effects, and the factor that it is taken with."""

    case: LoadCase
    given: Floats
    factor: float

    @property
    def effects(self) -> Floats:
        return self.factor * self.given


def added(actions: Sequence[Action], effect: int) -> float:
    return float(sum(each.effects[effect] for each in actions))


@dataclass(frozen=True)
class Loads:
    #: For each case that the factor does not multiply, the ways in which it may act.
    standing: list[list[Action]]
    #: Each is tried alone.
    traffic: list[Action]

    def worst(self, effect: int, sign: int) -> list[Action]:
        return [max(ways, key=lambda each: sign * each.effects[effect]) for ways in self.standing]

    def corners(self, one: int, other: int) -> list[list[Action]]:
        """The combinations of standing cases that are extreme in some direction of the plane of two effects."""
        points = [np.array([each.effects[[one, other]] for each in ways]) for ways in self.standing]
        gaps = np.array([a - b for ways in points for a, b in itertools.combinations(ways, 2)])
        turns = np.arctan2(gaps[:, 0], -gaps[:, 1]) % np.pi
        turns = np.unique([0, *turns, *(turns + np.pi), 2 * np.pi])
        angles = (turns[1:] + turns[:-1]) / 2
        picks = np.array([(ways @ [np.cos(angles), np.sin(angles)]).argmax(axis=0) for ways in points])
        return [
            [ways[i] for ways, i in zip(self.standing, pick, strict=True)]
            for pick in np.unique(picks.T, axis=0)
        ]


class Factoring:
    def __init__(self, deck: Imported, loading: LoadingSet) -> None:
        self.cases, self.factors, signs = (
            {each.name: each for each in deck.load_cases},
            loading.factors,
            deck.signs,
        )
        flipped = (signs.axial == "tension", signs.shear == "sagging_falls", signs.moment == "hogging", False)
        self._signs = np.where(flipped, -1.0, 1.0)

    def action(self, row: Effect, *, relieving: bool = False) -> Action:
        """A factored permanent case that relieves has the loading set's γfL taken out again."""
        case = self.cases[row.case]
        gamma = getattr(self.factors, case.kind).value
        factor = 1 if case.factored else gamma * self.factors.gamma_f3.value
        if relieving:
            factor *= 0 if case.kind == "accompanying" else self.factors.relieving.value / gamma
        return Action(case, self._signs * [row.n_kn, row.v_kn, row.m_knm, row.t_knm] + 0, factor)

    def ways(self, rows: Sequence[Effect], name: str) -> list[Action]:
        return [
            self.action(row, relieving=each) for row in rows if row.case == name for each in (False, True)
        ]


@dataclass(frozen=True)
class Checked:
    """One check's worst case at a site. The rest is worked out only for those that are reported."""

    site: Site
    multiple: float
    #: Demand over resistance, which ranks the sections that fail with no traffic.
    usage: float
    #: Fills a sheet with the effects, and gives the outcome and the working of the resistance.
    explain: Callable[[Sheet], tuple[Outcome, Calculation]]


class MemberCheck(Protocol):
    def __call__(self, site: Site, loads: Loads) -> Checked | None: ...


def tabulated(
    sheet: Sheet, standing: Sequence[Action], live: Action, effect: int, sign: int, sense: str
) -> tuple[Term, Term]:
    """The standing and the traffic effect, positive in the sense named."""
    letter, unit, whole = "NVMT"[effect], UNITS[effect], sign * added(standing, effect) + 0
    sheet.table(
        Table(
            title=f"{sense.capitalize()} from standing cases; a factor is γfL × γf3, less any already applied",
            headings=("Load case", f"Imported, {unit}", "Factor", f"Effect, {unit}"),
            decimals=(0, 2, 4, 2),
            rows=tuple(
                (a.case.name, sign * a.given[effect] + 0, a.factor, sign * a.effects[effect] + 0)
                for a in standing
            ),
            total=("Sum", None, None, whole),
        )
    )
    moving = Term("gamma", live.factor) * Term(f"{letter}_q", sign * float(live.given[effect]) + 0)
    return (
        sheet.given("CS 454", f"Standing {sense}", f"{letter}_G", whole, unit),
        sheet.step(
            "CS 454", f"Traffic {sense}", f"{letter}_Q", moving, unit, note=f"Load case {live.case.name}."
        ),
    )


def outcome(
    site: Site,
    multiple: float,
    words: tuple[str, str, str],
    resistance: float,
    actions: tuple[Sequence[Action], Action],
    sense: tuple[int, int],
) -> Outcome:
    """`words` are the effect, the check and its clause; `sense` is the effect's index and sign."""
    (standing, live), (effect, sign), name = actions, sense, site.member.name
    beside = sign * added([each for each in standing if each.case.kind == "accompanying"], effect)
    whole, moving = sign * added(standing, effect), sign * float(live.effects[effect])
    return Outcome(
        capacity_factor=rounded_down(multiple),
        verdict="pass" if multiple >= 1 else "fail",
        effect=words[0],
        check=words[1],
        clause=words[2],
        member=name,
        section=site.member.zones.at(site.x).builder.name,
        position_m=round(site.x, 3),
        place=f"{name}, {site.x:.2f} m from its start",
        unit=UNITS[effect],
        resistance=resistance,
        permanent_effect=whole - beside,
        accompanying_effect=beside + 0,
        traffic_effect=moving,
        adequacy=rounded_down(resistance / (whole + moving) if whole + moving > 0 else LARGEST_FACTOR),
        traffic=Traffic(kind="none", description=f"Imported load case {live.case.name}"),
        coexistent_torque_knm=added([*standing, live], T) or None,
    )


def divided_out(sheet: Sheet, multiple: float, resistance: Term, standing: Term, live: Term) -> None:
    if multiple <= 0:
        sheet.given("2.16", "Capacity factor", "C", 0, note="The standing load alone exceeds the resistance.")
    elif multiple < LARGEST_FACTOR:
        note = "The multiple of the factored traffic that can be carried; 1.0 passes."
        sheet.step("2.16", "Capacity factor", "C", (resistance - standing) / live, note=note)
