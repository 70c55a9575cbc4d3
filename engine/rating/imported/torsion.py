"""Torque with its coexistent shear, moment and axial tension."""

import numpy as np

from engine.mechanics.arrays import Floats
from engine.mechanics.limits import Condition, failure, onset
from engine.rating.beams.rules import LIMIT, Rule, T, weighted, working_at
from engine.rating.imported.loads import Action, Checked, Loads, divided_out, outcome, tabulated
from engine.rating.imported.members import Site
from engine.rating.outcomes import LARGEST_FACTOR, rounded_down
from engine.rating.result import Outcome
from engine.record import Calculation, Sheet, Term

_SENSES = ("compression", "shear", "sagging moment", "torque")


def _standing(loads: Loads, face: Floats) -> list[Action]:
    return [max(ways, key=lambda each: float(face[:LIMIT] @ each.effects)) for ways in loads.standing]


def _sums(sheet: Sheet, rule: Rule, face: Floats, loads: Loads, live: Action, tag: str) -> tuple[Term, Term]:
    """A face's sum for the standing cases and for the traffic."""
    standing = _standing(loads, face)
    for effect in np.flatnonzero(face[:LIMIT]).tolist():
        tabulated(sheet, standing, live, effect, 1, _SENSES[effect])
    title = rule.sense if tag == "E" else "sum for the reinforcement"
    return (
        weighted(
            sheet,
            rule,
            f"Standing {title}",
            f"{tag}_G",
            face,
            np.sum([e.effects for e in standing], axis=0),
        ),
        weighted(sheet, rule, f"Traffic {title}", f"{tag}_Q", face, live.effects),
    )


def _checked(site: Site, loads: Loads, rule: Rule) -> Checked:
    condition, weights = site.member.given.condition_factor, rule.faces[..., :LIMIT]
    fixed = sum(
        (weights @ np.array([each.effects for each in ways]).T).max(axis=-1) for ways in loads.standing
    )
    limits = condition * rule.faces[..., LIMIT]
    reserves, moving = (
        (limits - fixed + 1e-7)[..., None],
        weights @ np.array([each.effects for each in loads.traffic]).T,
    )
    first, second = (Condition(np.empty(0), np.empty(0), reserves[:, i]) for i in (0, 1))
    multiples = failure(first, second, moving[:, 0], moving[:, 1])
    row, column = divmod(int(multiples.argmin()), len(loads.traffic))
    multiple, live, pair = float(multiples[row, column]), loads.traffic[column], rule.faces[row]
    waits = float(onset(reserves[row, 0, 0], moving[row, 0, column])) < multiple < LARGEST_FACTOR

    def explain(sheet: Sheet) -> tuple[Outcome, Calculation]:
        standing, traffic = _sums(sheet, rule, pair[0], loads, live, "E")
        note = "The check fails only if a second limit is passed as well." * bool(pair[1, :LIMIT].any())
        resistance = sheet.given(
            rule.clause, f"Limit on the {rule.sense}", "T_0", limits[row, 0], rule.unit, note
        )
        if waits:
            own, added = _sums(sheet, rule, pair[1], loads, live, "S")
            limit = sheet.given(rule.clause, "Limit on that sum", "S_0", limits[row, 1], rule.unit)
            factor = sheet.step(
                "2.16",
                "Capacity factor",
                "C",
                (limit - own) / added,
                note="The first limit is passed by then.",
            )
            resistance = sheet.step(
                "2.16", "The first sum at failure", "T_F", standing + factor * traffic, rule.unit
            )
        else:
            divided_out(sheet, multiple, resistance, standing, traffic)
        cases, working = _standing(loads, pair[int(waits)]), Sheet()
        effects = (
            np.sum([each.effects for each in cases], axis=0)
            + (multiple if multiple < LARGEST_FACTOR else 1) * live.effects
        )
        working_at(working, rule, effects, condition)
        found = outcome(
            site, multiple, (rule.effect, rule.check, rule.clause), float(resistance), (cases, live), (T, 1)
        )
        beside = sum(
            float(pair[0, :LIMIT] @ e.effects)
            for e in _standing(loads, pair[0])
            if e.case.kind == "accompanying"
        )
        demand = float(standing + traffic)
        adequacy = rounded_down(float(resistance) / demand if demand > 0 else LARGEST_FACTOR)
        figures = {
            "permanent_effect": float(standing) - beside,
            "accompanying_effect": beside + 0.0,
            "traffic_effect": float(traffic),
            "adequacy": adequacy if (adequacy >= 1) == (multiple >= 1) else rounded_down(multiple),
        }
        title = f"{rule.check}: {site.member.name} at {site.x:.2f} m"
        return found.model_copy(update=figures), working.calculation(title)

    return Checked(site, multiple, 1 - float(reserves[row, 0, 0]) / (limits[row, 0] + 1e-9), explain)


def check_torsion(site: Site, loads: Loads) -> Checked | None:
    """None where there is no torque, or the section is not described for it."""
    if not any(each.given[T] for ways in (*loads.standing, loads.traffic) for each in ways):
        return None
    found = (_checked(site, loads, rule) for rule in site.member.torsion.rules(site.x))
    return min(found, key=lambda each: (each.multiple, -each.usage), default=None)
