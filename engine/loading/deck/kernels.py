"""The inner loops of a sweep over a deck, which Numba compiles on their first use and then keeps.

Some lines along the deck are given by two arguments: the `edges` of their pieces, and their `cubics`, by term and line.
Some trains are given by two: their `axles`, by train, offset or load, and axle; and their `figures`, by train: the
number of axles, the pitch of a convoy, and what the most critical axle adds.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

from engine.mechanics.arrays import Flags, Floats, Indices

#: Sweeps are in single precision, for speed. What governs is worked out again in double.
SINGLE: Any = np.float32
_OPTIONS: dict[str, Any] = {"fastmath": {"nsz", "nnan", "contract"}, "error_model": "numpy"}


def _compiled(function: Callable[..., Any]) -> Any:
    """Where no folder can be written to, each process compiles it again."""
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        return njit(**_OPTIONS)(function)


@_compiled
def _gain(value: float, best: float) -> float:
    """What raises `best` to `value`. To add this is thrice as fast as a store that is sometimes skipped."""
    found: float = max(value - best, SINGLE(0))
    return found


@_compiled
def _positions(
    offsets: Floats, pitch: float, step: float, marks: Floats, edges: Floats
) -> tuple[Floats, int]:
    """Of the leftmost axle, in order; and how many there are in each pitch. With no pitch, one spans the run."""
    origin, end = edges[0] - offsets[-1] - 1e-3, edges[-1]
    pitch = pitch or end - origin + 0.01
    even = math.ceil(pitch / step)
    phases, count = np.empty(even + len(marks) * len(offsets)), even
    for index in range(even):
        phases[index] = index * pitch / even
    for mark in marks:
        for offset in offsets:
            phases[count] = (mark - offset - origin) % pitch
            count += 1
    phases.sort()
    found = np.empty((math.ceil((end - origin) / pitch), count))
    for block in range(len(found)):
        for index in range(count):
            found[block, index] = origin + block * pitch + phases[index]
    return found.ravel()[: np.searchsorted(found.ravel(), end, "right")], count


@_compiled
def effects(
    edges: Floats, cubics: Floats, positions: Floats, offsets: Floats, loads: Floats, extra: float
) -> tuple[Floats, Floats]:
    """By position and line, without and with the `extra` on the most critical axle. The positions are in order."""
    lines, last = cubics.shape[1], len(edges) - 2
    plain, single = np.zeros((len(positions), lines), SINGLE), np.zeros((len(positions), lines), SINGLE)
    terms = cubics.reshape(last + 1, 4, lines)
    for axle in range(len(offsets)):
        piece, load = 0, SINGLE(loads[axle])
        for row in range(len(positions)):
            x = positions[row] + offsets[axle]
            if not edges[0] - 1e-9 < x < edges[-1] + 1e-9:
                continue
            while piece < last and x >= edges[piece + 1]:
                piece += 1
            u = SINGLE(min(max((x - edges[piece]) / (edges[piece + 1] - edges[piece]), 0), 1))
            for line in range(lines):
                upper = terms[piece, 2, line] + u * terms[piece, 3, line]
                own = load * (terms[piece, 0, line] + u * (terms[piece, 1, line] + u * upper))
                plain[row, line] += own
                single[row, line] += _gain(own, single[row, line])
    totals, greatest = plain.ravel(), single.ravel()
    for index in range(len(totals)):
        greatest[index] = totals[index] + SINGLE(extra) * greatest[index]
    return plain, single


@_compiled
def train_effects(
    edges: Floats, cubics: Floats, axles: Floats, figures: Floats, step: float, marks: Floats
) -> tuple[Floats, int, Floats, Floats]:
    """One train's positions, how many there are in each pitch, and its `effects` there."""
    offsets, loads = axles[0, : int(figures[0])], axles[1, : int(figures[0])]
    positions, period = _positions(offsets, figures[1], step, marks, edges)
    plain, single = effects(edges, cubics, positions, offsets, loads, figures[2])
    return positions, period, plain, single


@_compiled
def crossing(
    edges: Floats, cubics: Floats, axles: Floats, figures: Floats, step: float, marks: Floats, lines: int
) -> tuple[Indices, Floats, Floats, Floats]:
    """With a row for each position of each train: the train, the position, and the effect on some of the lines.

    Last comes the greatest on each of those, or nil.
    """
    swept = [train_effects(edges, cubics, axles[i], figures[i], step, marks) for i in range(len(axles))]
    count, row = sum([len(each[0]) for each in swept]), 0
    trains, places = np.empty(count, np.intp), np.empty(count)
    found, most = np.empty((count, lines), SINGLE), np.zeros(cubics.shape[1], SINGLE)
    for train, (positions, _, _, single) in enumerate(swept):
        for index in range(len(positions)):
            trains[row], places[row], own = train, positions[index], single[index]
            for line in range(len(most)):
                most[line] += _gain(own[line], most[line])
            for line in range(lines):
                found[row, line] = own[line]
            row += 1
    return trains, places, found, most[:lines]


@_compiled
def lane_gains(factor: float, effects: Floats, displaced: Floats) -> Floats:
    """By position and column: what a lane adds, less the other load that it displaces."""
    found = np.empty(effects.shape, SINGLE)
    for row in range(len(found)):
        for column in range(found.shape[1]):
            found[row, column] = factor * effects[row, column] - displaced[row, column]
    return found


@_compiled
def add_lane(best: Floats, gains: Floats, others: Floats, before: Indices) -> None:
    """Raise `best`, by how many positions may be used, to a lane's gain with that of the `others` `before` it."""
    for row in range(len(gains)):
        most, so_far, own, rest = best[row + 1], best[row], gains[row], others[before[row]]
        for column in range(len(own)):
            most[column] += _gain(max(so_far[column], own[column] + rest[column]), most[column])


@_compiled
def running(plain: Floats, single: Floats, period: int, way: int) -> Floats:
    """The greatest effect of one vehicle and of a convoy, by how many positions they may use, and by line.

    They are counted from the left if `way` is 1, and from the right if it is −1.
    """
    count, lines = plain.shape
    best = np.empty((2, count + 1, lines), SINGLE)
    best[:, 0] = 0
    for used in range(count):
        row, behind = used if way > 0 else count - 1 - used, max(used + 1 - period, 0)
        for line in range(lines):
            best[0, used + 1, line] = max(best[0, used, line], single[row, line])
        for line in range(lines):
            best[1, used + 1, line] = max(best[1, used, line], best[1, behind, line] + plain[row, line])
    return best


@_compiled
def open_to(positions: Floats, size: float, mark: float, side: int) -> int:
    """How many positions keep a train to the left of a mark or, for side 1, to its right."""
    if side:
        return len(positions) - int(np.searchsorted(positions, mark))
    return int(np.searchsorted(positions, mark - size, "right"))


@_compiled
def peaks(
    edges: Floats,
    cubics: Floats,
    axles: Floats,
    figures: Floats,
    step: float,
    marks: Floats,
    counted: Flags,
    limits: Floats,
) -> tuple[Floats, Floats]:
    """By kind (single, convoy), train and line. Then, of the `counted` trains together, by side of each limit."""
    lines = cubics.shape[1]
    found, within = np.empty((2, len(axles), lines), SINGLE), np.zeros((2, len(limits), lines), SINGLE)
    for train in range(len(axles)):
        positions, period, plain, single = train_effects(
            edges, cubics, axles[train], figures[train], step, marks
        )
        size = axles[train, 0, int(figures[train, 0]) - 1]
        limited = counted[train] and len(limits) > 0
        for side in range(1 + limited):
            best = running(plain, single, period, 1 - 2 * side)
            for line in range(0 if side else lines):
                found[0, train, line], found[1, train, line] = best[0, -1, line], best[1, -1, line]
            for index in range(len(limits) * limited):
                used = open_to(positions, size, limits[index], side)
                for line in range(lines):
                    either = max(best[0, used, line], best[1, used, line])
                    within[side, index, line] += _gain(either, within[side, index, line])
    return found, within


@_compiled
def peaks_with_others(
    single: Floats, multiples: Floats, within: Floats, left: Indices, right: Indices
) -> Floats:
    """By multiple of a vehicle's effect and by line, with the traffic `within` a limit on each side of it."""
    found = np.zeros((len(multiples), single.shape[1]), SINGLE)
    for row in range(len(single)):
        own, before, after = single[row], within[0, left[row]], within[1, right[row]]
        for index in range(len(multiples)):
            multiple, most = SINGLE(multiples[index]), found[index]
            for line in range(len(own)):
                most[line] += _gain(multiple * own[line] + before[line] + after[line], most[line])
    return found


@_compiled
def filled(ordinates: Floats, ends: Indices) -> Floats:
    """By cell and line: the greatest ordinate from one of the `ends` to the next, once the hollows are filled."""
    count, lines = len(ends) - 1, ordinates.shape[1]
    heights = np.zeros((count, lines), SINGLE)
    for cell in range(count):
        for row in range(ends[cell], ends[cell + 1] + 1):
            for line in range(lines):
                heights[cell, line] += _gain(ordinates[row, line], heights[cell, line])
    found, before, beyond = np.empty((count, lines), SINGLE), np.zeros(lines, SINGLE), np.zeros(lines, SINGLE)
    for cell in range(count):
        for line in range(lines):
            before[line] += _gain(heights[cell, line], before[line])
            found[cell, line] = before[line]
    for cell in range(count - 1, -1, -1):
        for line in range(lines):
            beyond[line] += _gain(heights[cell, line], beyond[line])
            heights[cell, line] = min(found[cell, line], beyond[line])
    return heights
