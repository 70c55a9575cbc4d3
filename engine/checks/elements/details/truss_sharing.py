"""How a statically indeterminate model shares its load.

Any forces that balance the loads give a lower bound, so the best are found by linear programming. That needs ties
which can yield and go on carrying load. Where one cannot, it is left out, or the ties that would share with it are.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from engine.checks.elements.details.truss_limits import Limit, TrussLimits
from engine.loading.combinations import Loads, Unchecked
from engine.mechanics.arrays import Floats

#: No more ways of leaving ties out are tried than this. Each gives a lower bound.
_MOST_WAYS = 40
#: In kN. A tie that has corroded away is given this, so that there is always a best share.
_LEAST_RESISTANCE = 1e-3


def brittle_ties(limits: TrussLimits) -> list[int]:
    """Those that would share load, and are corroded (A2.2) or would slip before they yield (9.1.2)."""
    return [number for number in limits.model.sharing() if number in limits.brittle]


def _left_out(limits: TrussLimits) -> Iterator[Sequence[int]]:
    yield (brittle := brittle_ties(limits))
    if brittle:
        model = limits.model
        ties = [number for number in model.sharing() if model.members[number].is_tie]
        states = model.tensions[:, model.entries :]
        rank = np.linalg.matrix_rank(states[ties], 1e-6)
        ways = itertools.islice(itertools.combinations(ties, rank), _MOST_WAYS**2)
        single = (each for each in ways if np.linalg.matrix_rank(states[list(each)], 1e-6) == rank)
        yield from itertools.islice(single, _MOST_WAYS)


def _best(limits: TrussLimits, checks: Sequence[Limit], cases: Floats) -> Floats | None:
    """The redundants for each entry of the load vector that use least of any resistance, under rows of loads."""
    # It is slow to import, and most models are determinate.
    from scipy.optimize import linprog

    model, size, found = limits.model, limits.model.entries, []
    cases = cases / max(np.abs(cases).max(), 1e-9)
    for idle in _left_out(limits):
        weights = np.array([*(each.weights for each in checks), *model.tensions[list(idle)]])
        resistances = [
            0 if e.words.effect == "reversal" else max(e.resistance, _LEAST_RESISTANCE) for e in checks
        ]
        allowed = np.repeat([*resistances, *np.zeros(len(idle))], len(cases)) / max(resistances)
        matrix = np.column_stack([np.kron(weights[:, size:], cases), -allowed])
        cost = np.eye(matrix.shape[1])[-1]
        bounds = [(None, None)] * (len(cost) - 1) + [(0, None)]
        result = linprog(cost, matrix, -(weights[:, :size] @ cases.T).ravel(), bounds=bounds)
        found += [result.x] if result.success else []
    return min(found, key=lambda each: each[-1])[:-1].reshape(-1, size) if found else None


def shared(limits: TrussLimits, checks: Sequence[Limit], loads: Loads) -> Loads:
    """With the redundants that are best for G + Q or, if the traffic must reverse a member, for G."""
    size = limits.model.entries
    if not limits.model.sharing():
        return loads.mapped(np.eye(limits.model.tensions.shape[1], size))
    ways = np.vstack([np.ones(size), np.eye(size), 2 * np.eye(size) - 1])
    extremes = [loads.extreme(sign * each) for each in ways for sign in (1, -1)]
    for factors in ((0, 1), (0,)):
        cases = np.unique([each.at(factor) for each in extremes for factor in factors], axis=0)
        if (redundants := _best(limits, checks, cases)) is not None:
            return loads.mapped(np.vstack([np.eye(size), redundants]))
    raise Unchecked("no share of the load keeps every strut in compression and every tie in tension")
