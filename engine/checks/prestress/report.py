"""What a result says of prestress: the tendons, the stresses in service, and the checks without traffic."""

from collections.abc import Sequence
from typing import get_args

import numpy as np

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.checks.prestress.lost_tendons import TrafficFreeCheck
from engine.checks.prestress.notices import PrestressNotices
from engine.checks.prestress.service import Service
from engine.checks.prestress.stresses import Moments
from engine.loading.cases import levels_in_use, rated_levels
from engine.members.prestress.bonding import grip
from engine.members.prestress.forces import LOSS_TITLES, Forces
from engine.members.prestress.runs import Run
from engine.members.prestress.state import Prestress
from engine.record import SILENT, Calculation, Notices, Sheet, Table
from engine.results.prestress import PrestressResult, ServiceClass, TendonResult, TrafficFreeResult

_TABLE_ROWS, _PLOT_POINTS = 7, 41


def _description(run: Run) -> str:
    tendon = run.tendon
    words = [tendon.system.replace("_", "-").capitalize(), *([] if run.pre_tensioned else [tendon.bond])]
    words += ["profiled" if run.line else "straight"]
    lengths = (run.given.debonded_start_m, run.given.debonded_end_m)
    return ", ".join(
        [*words, *([f"debonded for {lengths[0]:g} m and {lengths[1]:g} m"] if any(lengths) else [])]
    )


def _losses(forces: Forces, run: Run, places: Sequence[int]) -> Table:
    left, losses = forces.after_losses(SILENT, run)
    assert run.given.stressing
    columns = [
        (title, each + 0 * forces.x) for title, each in zip(LOSS_TITLES, losses, strict=True) if np.any(each)
    ]
    lost = 100 * (1 - left.value / run.given.stressing.jacking_mpa)
    columns = [("At, m", forces.x), *columns, ("Left", left.value), ("Lost, %", lost)]
    return Table(
        title=f"Losses in {run.title}, in MPa, from {run.given.stressing.jacking_mpa:g} MPa at the jack",
        headings=tuple(title for title, _ in columns),
        decimals=(2, *[1] * (len(columns) - 1)),
        rows=tuple(tuple(float(values[i]) for _, values in columns) for i in places),
    )


def _tendon(prestress: Prestress, run: Run, members: str, key: str) -> tuple[TendonResult, Calculation]:
    sheet, member, table, title = Sheet(), prestress.member, None, f"Prestress in {run.title}"
    start, end = max(run.start, 0) + 1e-5, min(run.end, member.length) - 1e-5
    if forces := prestress.forces:
        own, within = forces.runs[prestress.runs.index(run)], np.flatnonzero(run.covers(forces.x))
        places = within[
            np.abs(np.subtract.outer(np.linspace(start, end, _TABLE_ROWS), forces.x[within])).argmin(axis=1)
        ]
        table, middle = _losses(forces, own, places.tolist()), int(places[_TABLE_ROWS // 2])
        forces.after_losses(sheet, own, middle)
        title += f", at {forces.x[middle]:.2f} m"
    stresses, bonding = prestress.stresses(run, start, end), prestress.bondings.get(run)
    if not forces:
        sheet.given("8.5", "Prestress after losses", "f_pe", stresses.min(), "MPa", "As entered.")
    longest = bonding and max(bonding.ends, key=lambda each: each.length or 0)
    if longest:
        grip(sheet, run, longest.zone, prestress.given.transfer_strength_mpa)
    steps = [x + side for x in prestress.edges for side in (-1e-5, 1e-5) if start < x < end]
    x = np.unique([*np.linspace(start, end, _PLOT_POINTS), *steps])
    force = np.zeros(len(x))
    for zone, rows in member.zones.each(x):
        force[rows] = sum(
            each.force for each in prestress.cables(zone, x[rows]) if each.given.name == run.given.tendons
        )
    result = TendonResult(
        name=run.given.tendons,
        members=members,
        description=_description(run),
        from_m=run.given.from_m,
        to_m=run.given.to_m,
        area_mm2=run.tendon.area_mm2,
        jacking_mpa=run.given.stressing.jacking_mpa if run.given.stressing else None,
        prestress_mpa=(round(stresses.min(), 1), round(stresses.max(), 1)),
        transmission_length_mm=longest.length if longest else None,
        positions_m=tuple(x.round(4).tolist()),
        force_kn=tuple((force / 1e3).round(1).tolist()),
        losses=table,
        working=key,
    )
    return result, sheet.calculation(title + (f", in {members}" if members else ""))


def _without_traffic(check: TrafficFreeCheck, key: str) -> tuple[TrafficFreeResult, Calculation]:
    sheet = Sheet()
    check.explain(sheet)
    sheet.given(check.clause, "Effect to be carried", "S", check.effect, check.unit)
    result = TrafficFreeResult(
        title=check.title,
        clause=check.clause,
        position_m=round(check.x, 3),
        effect=check.effect,
        resistance=check.resistance,
        unit=check.unit,
        verdict="pass" if check.effect <= check.resistance else "fail",
        working=key,
    )
    return result, sheet.calculation(f"{check.title}, at {check.x:.2f} m")


def prestress_result(
    bridge: Bridge,
    members: dict[Prestress, str],
    service: Sequence[Moments],
    checks: Sequence[TrafficFreeCheck],
    rating: str,
) -> tuple[PrestressResult, Notices, dict[str, Calculation]]:
    """`members` holds the names of those that share each prestress; a line beam has none."""
    runs = [(prestress, run, names) for prestress, names in members.items() for run in prestress.runs]
    tendons = [_tendon(*each, f"prestress:{i}") for i, each in enumerate(runs)]
    without_traffic = [_without_traffic(each, f"standing:{i}") for i, each in enumerate(checks)]
    stresses, used = Service(service) if service else None, levels_in_use(rating, bridge.traffic)
    classes = {each: stresses.of(each) for each in rated_levels(bridge.traffic)} if stresses else {}
    level = max(used, key=lambda e: get_args(ServiceClass).index(classes[e][0].sls_class) if classes else 0)
    secondary = next(iter(members)).secondary()
    found = PrestressResult(
        tendons=tuple(each for each, _ in tendons),
        secondary_moments_knm=tuple((secondary.round(2) + 0).tolist())
        if len(secondary) > 2 and not isinstance(bridge.deck, Grillage)
        else (),
        service={each: pair[0] for each, pair in classes.items()},
        stresses=stresses.diagram(level) if stresses else None,
        checks=tuple(each for each, _ in without_traffic),
    )
    notices = PrestressNotices(bridge, list(members), found, level).all()
    sheets = {e.working: sheet for e, sheet in tendons} | {e.working: sheet for e, sheet in without_traffic}
    sheets |= {e.working: sheet for e, sheet in classes.values()}
    return found, notices, sheets
