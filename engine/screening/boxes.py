"""Bounds to a vehicle's multiple in one case, for rows and for boxes.

A *box* is a part of a row and a range of leads. Boxes are the columns of one array.
"""

import numpy as np

from engine.loading.special import Speed
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER
from engine.screening.crossing import CURVATURE, Crossing
from engine.screening.prepared import SPEEDS

#: A box's bound, deck, cell and heading; its start and size as shares of the row; its lead and range of leads.
BOUND, DECK, CELL, HEADING, START, SIZE, LEAD, WIDTH = range(8)
_NOISE = 1e-10
_CORNERS = slice(-1), slice(1, None)
_HALVES, _END = np.linspace(0, 1, 3)[:, None], np.arange(2)[:, None]


def _onset(reserve: Floats, effect: Floats) -> Floats:
    """By condition and end of a row: the least multiple that could meet both. It is negative if they are met."""
    each = reserve / np.maximum(effect, _NOISE)
    result: Floats = np.maximum(np.minimum(each[0, 0], each[0, 1]), np.minimum(each[1, 0], each[1, 1]))
    return result


def _failure(reserve: Floats, effect: Floats) -> Floats:
    """As `limits.failure`, where each condition may be met at any of the corners on the second axis."""
    if len(reserve) == 1:
        return np.minimum((np.maximum(reserve[0], 0) / np.maximum(effect[0], _NOISE**2)).min(axis=0), NEVER)
    met = reserve < 0
    one, two = (np.abs(reserve) / np.maximum(effect, _NOISE) + NEVER * (met | (effect <= _NOISE))).min(axis=1)
    until = (np.minimum(reserve, 0) / np.minimum(effect, -(_NOISE**2)) - ~met).max(axis=1)
    first, second = one + NEVER * (one > until[1]), two + NEVER * (two > until[0])
    result: Floats = np.minimum(np.maximum(one, two), np.minimum(first, second)) * (until.min(axis=0) < 0)
    return result


class Bounds:
    def __init__(self, crossing: Crossing, speed: Speed, accompanied: bool) -> None:
        self.crossing, self.decks, self.speed = crossing, crossing.decks, speed
        decks, self._speed = self.decks, SPEEDS.index(speed)
        shares = decks.conditions[:, :2]
        #: The sign of the traffic that acts against each cell, by effect; as `adverse.in_sense`.
        self._sense = np.stack([shares[0, 0] + shares[1, 0] <= 0, shares[0, 1] <= 0])
        #: What each condition takes of that traffic, by condition, effect and cell.
        self._takes = shares * (1 - 2 * self._sense.astype(np.float32))
        self._reserve = decks.conditions[:, 2]
        if accompanied and decks.beside.any():
            self._reserve = self._reserve - self._standing(decks.beside)
        #: Whether traffic in the vehicle's own lane reaches any deck.
        self.followed = accompanied and bool(decks.most[self._speed].any())

    def _standing(self, peaks: Floats) -> Floats:
        positive, negative = peaks.take(self.decks.station, -1)
        each = self._takes * np.where(self._sense, negative, positive)
        result: Floats = each[:, 0] + each[:, 1]
        return result

    def of_rows(self) -> Floats:
        """From the vehicle's peaks, with the most traffic that its lane can hold."""
        decks, shares = self.decks, self.decks.conditions[:, :2]
        positive, negative = self.crossing.peaks[self._speed].take(decks.station, -1)
        each = np.maximum(shares, 0) * positive - np.minimum(shares, 0) * negative
        reserve = self._reserve - self._standing(decks.most[self._speed]) if self.followed else self._reserve

        def ends(values: Floats) -> Floats:
            return np.stack([values[:, :-1], values[:, 1:]], axis=1)

        return _onset(ends(reserve) - decks.dip[:, None, :-1], ends(each[:, 0] + each[:, 1]))[decks.rows]

    def _lane(self, side: int, effect: int, cell: Indices, steps: Indices) -> Floats:
        """Traffic in the lane, by end of the row; then as `steps`, which `cell` broadcasts with."""
        decks, shape = self.decks, (2, *[1] * (steps.ndim - cell.ndim), *cell.shape)
        station, table = (
            decks.station[cell.ravel()] + _END,
            4 * side + 2 * self._sense[effect, cell.ravel()] + effect,
        )
        counts = decks.ends.take(
            (decks.first_end[station] + table * decks.steps[station]).reshape(shape) + steps
        )
        result: Floats = counts * decks.unit.take(table * len(decks.x) + station).reshape(shape)
        return result

    def _coarse(self, condition: int, cell: Indices, stretch: Indices | None) -> tuple[Floats, Floats]:
        """A condition's reserve and a bound to its effect, by end of the row, row, and its stretch or every one."""
        crossing, decks, cells = self.crossing, self.decks, cell + _END
        ends, effects = decks.station[cells], crossing.effects[self._speed].reshape(-1, len(crossing.heading))
        along, deck = decks.along[ends], decks.deck[ends[0]]

        def rows(values: Floats, index: Indices) -> Floats:
            result: Floats = values.take(index, 0) if stretch is None else values[index, stretch][..., None]
            return result

        reserve = (self._reserve[condition].take(cells) - decks.dip[condition].take(cell))[..., None]
        most = np.zeros_like(reserve)
        if self.followed:
            x, lead = decks.traffic_x[ends, None], rows(crossing.lead, deck)
            steps = [
                crossing.free_steps(self.speed, side, deck[:, None], at)
                for side, at in enumerate((x[1] + lead + rows(crossing.width, deck), x[0] + lead))
            ]
        for effect in (0, 1):
            share = decks.conditions[condition, effect].take(cells)
            if not share.any():
                continue
            table, size = 2 * (share < 0) + effect, np.abs(share)
            nodes = table * len(decks.nodes) + decks.left[ends]
            most = most + (size * crossing.slack[self._speed].take(table * len(decks.x) + ends))[..., None]
            most = most + rows(effects, nodes) * (size * (1 - along))[..., None]
            most += rows(effects, nodes + 1) * (size * along)[..., None]
            if self.followed:
                left, right = (self._lane(side, effect, cell[:, None], steps[side]) for side in (0, 1))
                reserve = reserve - self._takes[condition, effect].take(cells)[..., None] * (left + right)
        return reserve, most

    def opened(self, cell: Indices, limit: Floats | None) -> Floats:
        """The boxes of these rows whose first condition could be met under each row's limit; else the lowest."""
        crossing, deck = self.crossing, self.decks.deck[self.decks.station[cell]]
        shape = 2, len(cell), len(crossing.heading)
        reserve, most = (np.broadcast_to(each, shape) for each in self._coarse(0, cell, None))
        ratio = reserve / np.maximum(most, _NOISE)
        ratio = np.minimum(ratio[0], ratio[1]) + crossing.void[deck]
        if limit is None:
            row, stretch = np.arange(len(cell)), ratio.argmin(axis=1)
        else:
            row, stretch = np.divmod(np.flatnonzero(ratio < limit[:, None]), ratio.shape[1])
        cell, deck, start = cell[row], deck[row], np.zeros(len(row))
        bound = np.maximum(ratio[row, stretch], 0)
        if self.tied(cell).any():
            second = self._coarse(1, cell, stretch)
            pairs = zip((reserve, most), second, strict=True)
            bound = _failure(*(np.stack([one[:, row, stretch], two[..., 0]]) for one, two in pairs))
        leads = crossing.lead[deck, stretch], crossing.width[deck, stretch]
        return np.array([bound, deck, cell, crossing.heading[stretch], start, start + 1, *leads])

    def tied(self, cell: Indices) -> Flags:
        """Whether the row has a second condition that is not always met."""
        second = self.decks.conditions[1].take(cell + _END, -1)
        result: Flags = (second[:2] != 0).any(axis=(0, 1)) | (second[2] >= 0).any(axis=0)
        return result

    def _effects(self, boxes: Floats, x: Floats, lead: Floats, shares: Floats) -> tuple[Floats, Floats]:
        """On each condition at the places tried, and a bound to it there that holds as far as the next place."""
        decks, axles = self.decks, self.crossing.axles
        deck, cell, heading = boxes[DECK : HEADING + 1].astype(np.intp)
        length, at = decks.length[deck], x + lead + axles.offsets[:, None, None, heading]
        held = np.minimum(np.maximum(at, 0), length)
        moment, shear = decks.ordinates(decks.member[decks.station[cell]], x, held, at <= x)
        each = shares[:, None, 0] * moment[:, None]
        each += shares[:, None, 1] * shear[:, None]
        each *= (decks.share[deck] * axles.loads[self.speed][:, heading])[:, None, None, None]
        on_deck, low, high = (at == held)[:, None], at[:, :1, :1], at[:, -1:, -1:]
        leaves = ((low < 0) & (high > 0)) | ((low < length) & (high > length))
        effect = axles.total(each * on_deck)
        most = effect.copy()
        if len(some := np.flatnonzero(leaves.any(axis=0))):
            each, on_deck, leaves = (
                each.take(some, -1),
                on_deck.take(some, -1),
                leaves[:, None].take(some, -1),
            )
            most[..., some] = axles.total(np.maximum(each * (on_deck | leaves), each * (on_deck & ~leaves)))
        return effect, most

    def divided(self, boxes: Floats) -> tuple[Floats, Floats, Floats]:
        """Try nine places in each box. Gives the least multiple in each, how far along that is, and its quarters.

        Arrays end with lead, place along the row, and box.
        """
        crossing, decks = self.crossing, self.decks
        deck, cell = boxes[DECK : CELL + 1].astype(np.intp)
        along, lead = boxes[START] + boxes[SIZE] * _HALVES, (boxes[LEAD] + boxes[WIDTH] * _HALVES)[:, None]
        cells = cell + _END
        ends = decks.station[cells]

        def straight(values: Floats, part: Floats = along) -> Floats:
            result: Floats = values[..., :1, :] * (1 - part) + values[..., 1:, :] * part
            return result

        count = 1 + bool(self.tied(cell).any())
        x, shares = straight(decks.traffic_x[ends]), straight(decks.conditions[:count, :2].take(cells, -1))
        reserve = straight(self._reserve[:count].take(cells, -1))
        reserve -= decks.dip[:count].take(cell, -1)[:, None] * (4 * along * (1 - along))
        effect, most = self._effects(boxes, x, lead, shares)
        apart = (x[1] - x[0] + boxes[WIDTH] / 2) / decks.shortest[deck]
        positive, negative = straight(crossing.scale[self._speed].take(ends, -1))
        scale = np.maximum(shares * positive, -shares * negative).sum(axis=1)
        most = np.maximum(most[:, 1:], most[:, :-1]) + (CURVATURE * apart**2 * scale)[:, None]
        reserve = reserve[:, None]
        least = np.stack([reserve[:, :, :-1], reserve[:, :, 1:]], axis=1)
        steps = [crossing.free_steps(self.speed, side, deck, x + lead) for side in (0, 1) if self.followed]
        for index in np.flatnonzero(shares.any(axis=(0, 2, 3))).tolist() if steps else ():
            left, right = (self._lane(side, index, cell, steps[side]) for side in (0, 1))
            takes = straight(self._takes[:count, index].take(cells, -1))[:, None]
            # Traffic on the left has most room when the vehicle is furthest right, and the other way about.
            here, worst = left + right, left[:, 1:, 1:] + right[:, :-1, :-1]
            reserve = reserve - takes * (here[0] + (here[1] - here[0]) * along)
            corners = [takes[:, :, at] * (worst[0] + (worst[1] - worst[0]) * along[at]) for at in _CORNERS]
            least = least - np.stack(corners, axis=1)
        tried = _failure(reserve[:, None], effect[:, None]).min(axis=0)
        quarters = np.empty((len(boxes), 2, 2, len(cell)))
        quarters[:] = boxes[:, None, None]
        bound = _failure(least, np.stack([most[:, :, :-1], most[:, :, 1:]], axis=1))
        quarters[BOUND], quarters[START], quarters[LEAD] = (
            np.maximum(bound, boxes[BOUND]),
            along[:-1],
            lead[:-1],
        )
        quarters[[SIZE, WIDTH]] /= 2
        return (
            tried.min(axis=0),
            boxes[START] + boxes[SIZE] * tried.argmin(axis=0) / 2,
            quarters.reshape(len(boxes), -1),
        )
