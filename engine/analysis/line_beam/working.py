"""How the loads on a line beam give a moment or a shear, and the influence line that they stand on."""

import functools
from collections.abc import Sequence

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.loads import Load
from engine.mechanics.beam import Beam
from engine.record import Sheet, Term, total
from engine.results.pictures import InfluenceLine

_CS454 = "CS 454"


def effect_working(
    sheet: Sheet,
    line: LineAnalysis,
    x: float,
    loads: Sequence[Load],
    effect: int,
    sign: int,
    sense: str,
    *,
    relieved: bool,
) -> tuple[Term, Term]:
    """What the factor leaves alone, and what it multiplies. `relieved` marks the check of hogging moment."""
    letter, unit = ("V", "kN") if effect else ("M", "kNm")
    table, whole = line.permanent.table(x, effect, sign, sense)
    sheet.table(table)
    fixed = Term("gamma_f3", line.permanent.gamma_f3) * Term(f"{letter}_g", whole)
    if line.adjustment:
        fixed = line.adjustment.applied(sheet, fixed, x, effect, sign, hogging=relieved)
    fixed = sheet.step(_CS454, f"Permanent {sense}", f"{letter}_G", fixed, unit)
    own = [each for each in loads if each.effect == effect]
    terms: dict[bool, list[Term]] = {False: [], True: []}
    for load in own:
        sheet.table(load.table(sign, sense))
        term = functools.reduce(Term.__mul__, [Term(*each) for each in load.factors])
        term *= Term(f"{letter}_{load.tag if len(own) > 1 else 'q'}", sign * load.unfactored)
        if len(own) > 1:
            term = sheet.step(
                _CS454, f"{load.title}, factored {sense}", f"{letter}_{load.tag.upper()}", term, unit
            )
        terms[load.accompanying].append(term)
    if terms[True]:
        title = f"Permanent and accompanying {sense}"
        fixed = sheet.step(_CS454, title, f"{letter}_P", total([fixed, *terms[True]]), unit)
    note = (
        "The sum of the table, times the load factors, any factor for traffic flow, and the member's share."
        if len(own) == 1
        else ""
    )
    return fixed, sheet.step(_CS454, f"Traffic {sense}", f"{letter}_Q", total(terms[False]), unit, note=note)


def influence_line(beam: Beam, x: float, effect: int) -> InfluenceLine:
    even = np.linspace(0, beam.length, 24 * len(beam.supports) + 1)
    positions = np.sort(np.concatenate([even, beam.bearings, [x - 1e-7, x + 1e-7]]))
    ordinates = beam.influence_at(x).ordinates(positions[:, None])[effect, :, 0]
    return InfluenceLine(
        title=f"{'Shear' if effect else 'Moment'} at {x:.2f} m",
        unit="kN/kN" if effect else "kNm/kN",
        positions_m=tuple(positions.round(4).tolist()),
        ordinates=tuple((ordinates.round(5) + 0).tolist()),
    )
