"""Moment with its coexistent axial force. The resistance changes as the traffic grows, so it is solved for."""

import numpy as np

from engine.cs455.moment import moment_by_strains, moment_resistance
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import onset
from engine.rating.beams.rules import M, N
from engine.rating.imported.loads import Action, Checked, Loads, added, divided_out, outcome, tabulated
from engine.rating.imported.members import Site
from engine.rating.interaction import interaction
from engine.rating.outcomes import LARGEST_FACTOR
from engine.rating.result import Outcome
from engine.rating.sections import FACES
from engine.record import Calculation, Sheet, Term

_BISECTIONS = 34


def _resistances(site: Site, axial: Floats) -> Floats:
    """Sagging, then hogging; minus infinity where the axial force alone is too great."""
    condition = site.member.given.condition_factor
    curves = (interaction(site.member.section(site.x, face)) for face in FACES)
    return np.array(
        [condition * np.interp(axial / condition, *each, left=-np.inf, right=-np.inf) for each in curves]
    )


def _resistance(site: Site, side: int, axial: float | None) -> tuple[float, Calculation]:
    sheet, deck = Sheet(), site.member
    section, condition = (
        deck.section(site.x, FACES[side], sheet, links=False),
        Term("F_c", deck.given.condition_factor),
    )
    if axial is None:
        moment = moment_resistance(sheet, section, deck.given.moment_method)
    else:
        note = "At failure, compression positive" + (
            ", over the condition factor." if condition.value < 1 else "."
        )
        force = sheet.given("5.2", "Axial force", "N", axial * 1e3 / condition.value, "N", note)
        moment = moment_by_strains(sheet, section, force.value) or Term("M_u", 0)
    if condition.value < 1:
        moment = sheet.step("2.12.1", "Resistance with the condition factor", "R", condition * moment, "Nmm")
    title = f"{FACES[side].capitalize()} moment resistance: {deck.name} at {site.x:.2f} m"
    return max(float(moment), 0) / 1e6, sheet.calculation(title)


def _without_axial(site: Site, loads: Loads) -> Checked:
    standing = [loads.worst(M, sign) for sign in (1, -1)]
    moments = np.array([[added(standing[0], M)], [-added(standing[1], M)]])
    resistances, moving = (
        site.limits.resistance[:2],
        np.outer([1, -1], [each.effects[M] for each in loads.traffic]),
    )
    multiples = onset(resistances - moments + 1e-7, moving)
    side, row = divmod(int(multiples.argmin()), len(loads.traffic))
    multiple, sign, live = float(multiples[side, row]), 1 - 2 * side, loads.traffic[row]

    def explain(sheet: Sheet) -> tuple[Outcome, Calculation]:
        resistance, working = _resistance(site, side, None)
        effects = tabulated(sheet, standing[side], live, M, sign, f"{FACES[side]} moment")
        divided_out(sheet, multiple, sheet.given("", "Resistance", "M_u", resistance, "kNm"), *effects)
        clause = site.member.limits.moment_clause(site.x, FACES[side])
        words = "moment", f"{FACES[side].capitalize()} moment", clause
        return outcome(site, multiple, words, resistance, (standing[side], live), (M, sign)), working

    return Checked(site, multiple, float(moments[side, 0] / (resistances[side, 0] + 1e-9)), explain)


def _explained(
    sheet: Sheet, site: Site, standing: list[Action], live: Action, low: float, high: float
) -> tuple[Outcome, Calculation]:
    """`low` is the multiple, and `high` one just above it that fails."""
    axial, moment = (added(standing, each) + high * float(live.effects[each]) for each in (N, M))
    margins = _resistances(site, np.array(axial)) - [moment, -moment]
    if np.isinf(margins).any():
        sign, sense = (1, "compression") if axial > 0 else (-1, "tension")
        ends = [sign * interaction(site.member.section(site.x, face))[0][-(sign > 0)] for face in FACES]
        limit, own = float(min(ends)) * site.member.given.condition_factor + 0, Sheet()
        note = "The greatest force tried for which strain compatibility finds a balance, with any condition factor."
        resistance = own.given("5.2", f"Resistance in {sense}", "N_u", limit, "kN", note)
        divided_out(sheet, low, resistance, *tabulated(sheet, standing, live, N, sign, sense))
        found = outcome(site, low, ("axial", f"Axial {sense}", "5.2"), limit, (standing, live), (N, sign))
        return found, own.calculation(f"Axial resistance: {site.member.name} at {site.x:.2f} m")
    side = int(margins.argmin())
    sign, sense = 1 - 2 * side, f"{FACES[side]} moment"
    forces, moments = (
        tabulated(sheet, standing, live, N, 1, "compression"),
        tabulated(sheet, standing, live, M, sign, sense),
    )
    note = (
        "Found by iteration, so that the moment reaches the resistance at the axial force that goes with it."
    )
    factor = sheet.given(
        "2.16", "Capacity factor", "C", low, note=note if low else "The standing load alone is too great."
    )
    force = sheet.step("2.16", "Axial force at that factor", "N_F", forces[0] + factor * forces[1], "kN")
    sheet.step("2.16", "Moment at that factor", "M_F", moments[0] + factor * moments[1], "kNm")
    value, working = _resistance(site, side, force.value)
    sheet.given("", "Resistance with that axial force", "M_u", value, "kNm")
    found = outcome(
        site,
        low,
        ("moment", f"{sense.capitalize()} with axial force", "5.2"),
        value,
        (standing, live),
        (M, sign),
    )
    # The resistance at failure is not that under the traffic itself, so the adequacy must not flatter a failure.
    return found.model_copy(update={"adequacy": min(found.adequacy, 0.999)}) if low < 1 else found, working


def check_bending(site: Site, loads: Loads) -> Checked:
    if not any(each.given[N] for ways in (*loads.standing, loads.traffic) for each in ways):
        return _without_axial(site, loads)
    corners = loads.corners(N, M)
    start = np.array([[added(each, effect) for each in corners] for effect in (N, M)])[..., None]
    moving = np.array([each.effects[[N, M]] for each in loads.traffic]).T[:, None]

    def excess(multiple: Floats) -> Floats:
        axial, moment = start + multiple * moving
        result: Floats = (np.array([moment, -moment]) - _resistances(site, axial)).max(axis=0)
        return result

    low = np.zeros((len(corners), len(loads.traffic)))
    unloaded = excess(low)
    high = np.where(unloaded > 1e-7, 0, LARGEST_FACTOR + 1)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        fails = excess(middle) > 1e-7
        low, high = np.where(fails, low, middle), np.where(fails, middle, high)
    at = divmod(int(np.lexsort((-unloaded.ravel(), low.ravel()))[0]), len(loads.traffic))
    multiple, beyond = float(low[at]), float(high[at])
    return Checked(
        site,
        multiple,
        1 + float(unloaded[at] / (site.limits.resistance[:2].max() + 1e-9)),
        lambda sheet: _explained(sheet, site, corners[at[0]], loads.traffic[at[1]], multiple, beyond),
    )
