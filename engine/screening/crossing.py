"""A vehicle on prepared line beams: bounds to its effects, from a few sections and positions.

The vehicle's *lead* is how far its leftmost axle is to the right of the section. With the lead held, effects
change smoothly from section to section, except where an axle crosses an end of the deck. A *stretch* is a
range of leads, with one heading, in which no axle passes the section. An axle that may cross an end between
two samples is taken to be on the deck where it is adverse, and off it where it relieves.
"""

import math

import numpy as np

from engine.loading.special import SpecialVehicle, Speed, clear_distance
from engine.mechanics.arrays import Floats, Indices
from engine.screening.decks import Decks
from engine.screening.prepared import COARSE_STEPS, SPEEDS, Prepared

_BESIDE = 1e-7
#: Ordinates worked out at once: few enough for the processor's cache, and enough to let another thread run.
CHUNK = 72_000
#: On a continuous beam an effect rises above the line between two samples by less than this share of its peak,
#: times the square of their distance in shortest spans. The peak includes a share of that of the other sign.
CURVATURE, _OTHER_SIGN = 3.5, 0.08
#: The same for sagging on a simple span, where it is 2 at most.
_OWN_SPAN = 2.1


class Axles:
    """What a vehicle is on every deck. Arrays are by axle, from the leftmost, and heading."""

    def __init__(self, vehicle: SpecialVehicle) -> None:
        trains, loading = vehicle.trains, vehicle.loading
        self.offsets: Floats = np.array([train.layout.offsets for train in trains]).T
        self.size = float(self.offsets[-1].max())
        self.loads: dict[Speed, Floats] = {speed: np.array(vehicle.factored[speed]).T for speed in SPEEDS}
        self.clear = {speed: clear_distance(loading, speed) for speed in SPEEDS}
        #: The most critical axle takes this much more.
        self.extra = vehicle.critical - 1

    def total(self, each: Floats) -> Floats:
        """From the effect of each axle, which the first axis runs over."""
        result: Floats = each.sum(axis=0) + self.extra * each.max(axis=0)
        return result

    def steps(self, deck: Prepared) -> int:
        """How many evenly spaced leads take the vehicle from clear of one end to clear of the other."""
        return math.ceil((2 * deck.beam.length + self.size) / deck.shortest * COARSE_STEPS) + 2


class Crossing:
    def __init__(self, decks: Decks, axles: Axles) -> None:
        self.decks, self.axles, headings = decks, axles, axles.offsets.shape[1]
        count, step = max(map(axles.steps, decks.each)), decks.shortest[:, None] / COARSE_STEPS
        anchors = np.concatenate([-axles.offsets - _BESIDE, -axles.offsets + _BESIDE]).T
        leads = np.empty((len(decks.each), headings, count + anchors.shape[1]))
        leads[..., :count] = (decks.length[:, None] - step * (np.arange(count) - 0.4142))[:, None]
        leads[..., count:] = anchors
        leads.sort()
        #: By stretch; then by deck and stretch. `void` is infinite where two leads have no stretch between them.
        self.heading = np.repeat(np.arange(headings), leads.shape[2])
        self.lead = leads.reshape(len(leads), -1)
        self.width = np.diff(self.lead, append=-np.inf)
        self.void = np.where(self.width < 3 * _BESIDE, np.inf, 0).astype(np.float32)
        self.width[self.void > 0] = 0
        #: Bounds by speed, sign, effect, node and stretch.
        self.effects = np.empty((2, 2, 2, len(decks.nodes), len(self.heading)), dtype=np.float32)
        size = max(1, CHUNK // (len(axles.offsets) * len(self.heading)))
        for start in range(0, len(decks.nodes), size):
            self._fill(slice(start, start + size))
        peaks = self.effects.max(axis=4)
        self.effects[..., :-1] = np.maximum(self.effects[..., :-1], self.effects[..., 1:])
        scale = np.maximum(peaks, 0) + _OTHER_SIGN * np.maximum(peaks[:, ::-1], 0)
        curved = decks.supported & decks.continuous[decks.deck]
        #: What the curvature is in proportion to, by speed, sign, effect and station.
        self.scale = self._between(scale) * curved
        local = np.maximum(scale.take(decks.left, -1), scale.take(decks.left + 1, -1)) * (CURVATURE * curved)
        # Axles in a section's own span bend its sagging moment, whatever the peak there.
        first = np.flatnonzero(np.diff(decks.node_member, prepend=-1))
        own = np.where(decks.continuous | decks.cantilevered, 2 * _OWN_SPAN, _OWN_SPAN)[decks.deck]
        local[:, 0, 0] = own * np.maximum.reduceat(scale[:, 0, 0], first, axis=-1).take(decks.member, -1)
        slack = local * (4 * decks.along * (1 - decks.along)) + CURVATURE * self.scale
        #: What may lie between the samples, by speed, sign, effect and station.
        self.slack = (slack / COARSE_STEPS**2).astype(np.float32)
        self.peaks = self._between(peaks) + self.slack

    def _between(self, at_nodes: Floats) -> Floats:
        """Straight from the nodes to the stations."""
        left, along = self.decks.left, self.decks.along
        result: Floats = at_nodes.take(left, -1) * (1 - along) + at_nodes.take(left + 1, -1) * along
        return result

    def _fill(self, nodes: slice) -> None:
        """In single precision, which is twice as fast. Arrays are by axle, node and lead."""
        decks, axles, single = self.decks, self.axles, np.float32
        deck, x = decks.node_deck[nodes], decks.nodes[nodes, None].astype(single)
        length, reach = (each[deck, None].astype(single) for each in (decks.length, decks.shortest))
        ahead = (self.lead[deck] + axles.offsets[:, None, self.heading]).astype(single)
        at, passed = ahead + x, ahead < 0
        held = np.minimum(np.maximum(at, 0), length)
        crossing, on_deck = np.abs(at - length * ~passed) < reach * (2 / COARSE_STEPS), at == held
        adverse, relieving = (each.astype(single) for each in (on_deck | crossing, on_deck & ~crossing))
        share = decks.share[deck, None].astype(single)
        loads = [axles.loads[speed][:, None, self.heading].astype(single) for speed in SPEEDS]
        for effect, ordinates in enumerate(decks.ordinates(decks.node_member[nodes, None], x, held, passed)):
            one, other = ordinates * adverse, ordinates * relieving
            for sign, each in enumerate((np.maximum(one, other), -np.minimum(one, other))):
                for speed in (0, 1):
                    self.effects[speed, sign, effect, nodes] = axles.total(each * loads[speed]) * share

    def free_steps(self, speed: Speed, side: int, deck: Indices, at: Floats) -> Indices:
        """As `accompanying.free_steps`, for one end. `at` is the position of the leftmost axle."""
        length, per_m, clear = self.decks.length[deck], 1 / self.decks.step[deck], self.axles.clear[speed]
        free = length - self.axles.size - at if side else at
        return np.maximum(np.minimum(free, length) * per_m + (1 - clear * per_m), 0).astype(np.intp)
