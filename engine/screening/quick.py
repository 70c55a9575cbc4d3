"""Screen one vehicle over many prepared line beams."""

import itertools
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.traffic import OwnVehicle
from engine.bridge.units import is_divided
from engine.loading import LoadingSet
from engine.loading.special import SpecialVehicle, own_vehicle
from engine.mechanics.arrays import Flags
from engine.mechanics.limits import rounded_down
from engine.screening.crossing import Axles, Crossing
from engine.screening.decks import Decks
from engine.screening.prepared import Prepared
from engine.screening.search import Least, least
from engine.screening.verdict import Case, Movement, Reserve, Screened, lifting, lightest

#: Taken off each factor, for what the rating's own search finds between stations.
_ALLOWANCE = 0.002
#: Bounds further apart than this share, and this much, have not settled.
_GAP, _SMALL_GAP = 0.01, 0.002
#: The resistance of a prestressed deck curves between its stations, so a narrower pass is rated in full.
_CLEAR = 1.01
#: Nodes times leads in one batch, and on one deck, which bounds memory.
_BATCH, _LARGEST = 250_000, 4_000_000
#: numpy lets go of the interpreter for enough of the time to keep two batches going, but no more.
_THREADS = 2


def is_quick(bridge: Bridge) -> bool:
    """Whether every check of its rating is one that a prepared deck holds."""
    if not isinstance(deck := bridge.deck, LineBeam) or is_divided(bridge):
        return False
    return not (
        bridge.elements or deck.hinges_m or deck.cover or any(each.to_section for each in deck.regions)
    )


def _batches(decks: Sequence[Prepared], axles: Axles) -> Iterator[list[int]]:
    """Decks that need about as many leads go together."""
    leads = [axles.offsets.shape[1] * (axles.steps(each) + 2 * len(axles.offsets)) for each in decks]
    batch: list[int] = []
    nodes = 0
    for index in sorted(range(len(decks)), key=leads.__getitem__):
        if len(decks[index].nodes) * leads[index] > _LARGEST:
            continue
        nodes += len(decks[index].nodes)
        if batch and nodes * leads[index] > _BATCH:
            yield batch
            batch, nodes = [], len(decks[index].nodes)
        batch.append(index)
    if batch:
        yield batch


def _cases(movement: Movement) -> list[Case]:
    """Other traffic is only ever placed where it is adverse, so a case without it cannot be lower."""
    return [case for case in movement.cases if case[1] or movement.alone]


def _factors(found: Least) -> list[float]:
    return [rounded_down(each) for each in (found.bound * (1 - _ALLOWANCE)).tolist()]


def _conditions(crossing: Crossing, movement: Movement, failing: Flags) -> list[dict[Movement, float]]:
    """The strictest goes first: where that fails, so do the rest."""
    factors: list[dict[Movement, float]] = [{} for _ in failing]
    for number, each in enumerate(reversed(movement.stricter())):
        if not failing.any():
            break
        found = least(crossing, _cases(each), failing, floor=1)
        passing, values = failing & (found.bound >= 1), _factors(found)
        for index in np.flatnonzero(passing).tolist():
            factors[index] = {each: values[index], **factors[index]}
        failing = failing if number else passing
    return factors


def _screened(decks: Decks, axles: Axles, movement: Movement) -> Iterator[Screened | None]:
    crossing, cases = Crossing(decks, axles), _cases(movement)
    found = least(crossing, cases, np.ones(len(decks.each), dtype=bool))
    factors, station = _factors(found), decks.station[found.cell]
    conditions = _conditions(crossing, movement, np.array(factors) < 1)
    x = decks.x[station] + found.along * (decks.x[station + 1] - decks.x[station])
    settled = (found.bound >= found.tried * (1 - _GAP) - _SMALL_GAP) & (
        decks.deck[station] == np.arange(len(x))
    )
    for index, deck in enumerate(decks.each):
        # A line that only touches a curve shows that the curve does not govern, and no more.
        bounded = (
            deck.curved[decks.mode[found.cell[index]]] if factors[index] >= _CLEAR else deck.curved.any()
        )
        if bounded or not settled[index]:
            yield None
            continue
        effect, check = deck.checks[decks.mode[found.cell[index]]]
        member = deck.members[decks.member[station[index]] - decks.first_member[index]]
        place = f"{member}, {x[index]:.2f} m from the left end"
        reserve = Reserve(factors[index], effect, check, place, cases[found.case[index]])
        yield Screened(reserve, lightest(conditions[index]))


def _with_uplift(found: Screened, deck: Prepared, vehicle: SpecialVehicle, movement: Movement) -> Screened:
    if found.verdict == "fail" and not found.conditions:
        return found
    places = (deck.uplift.lifted(deck.beam, vehicle, deck.share, case) for case in _cases(movement))
    return found.referred(lifting(itertools.chain(*places)))


def screen_quickly(
    decks: Sequence[Prepared], loading: LoadingSet, vehicle: OwnVehicle, movement: Movement
) -> list[Screened | None]:
    """The decks must have been prepared with this loading set. None is one that needs `screen_fully`."""
    special = own_vehicle(loading, vehicle)
    axles = Axles(special)

    def screened(batch: list[int]) -> dict[int, Screened]:
        found = zip(batch, _screened(Decks([decks[each] for each in batch]), axles, movement), strict=True)
        return {key: _with_uplift(each, decks[key], special, movement) for key, each in found if each}

    pool = ThreadPoolExecutor(_THREADS)
    try:
        found = {
            key: each for part in pool.map(screened, _batches(decks, axles)) for key, each in part.items()
        }
    finally:
        pool.shutdown(cancel_futures=True)
    return [found.get(index) for index in range(len(decks))]
