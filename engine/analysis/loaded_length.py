"""The loaded length, beyond a limit on which model 1 alone is not enough."""

import numpy as np

from engine.bridge.deck import LineBeam
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.loading import LoadingSet
from engine.mechanics.beam import Influence
from engine.members.member import Member
from engine.members.stations import stations_between
from engine.members.zones import distinct

Carried = LineBeam | Grillage | Plate


def if_too_long(length: float, loading: LoadingSet) -> float:
    return length if length > loading.model_1.longest_loaded_length_m.value + 1e-6 else 0


def long_along(member: Member, loading: LoadingSet) -> float:
    """The greatest adverse length of any influence line of a member; or nil, if that is within the limit."""
    if not if_too_long(member.length, loading):
        return 0
    beam, layout = member.beam(), member.layout
    x = stations_between(layout, distinct([], member.length, [*layout.supports])).x
    edges = np.linspace(beam.knots[:-1], beam.knots[1:], 9).T
    middles, sizes = ((edges[:, 1:] + edges[:, :-1]) / 2).ravel(), np.diff(edges).ravel()
    ordinates = Influence(beam, x).ordinates(middles[:, None] + 0 * x)
    return if_too_long(float(max((sizes @ (sign * ordinates > 1e-9)).max() for sign in (1, -1))), loading)


def long_at_supports(
    deck: Carried,
    supports: list[int],
    loading: LoadingSet,
    *others: tuple[Carried, list[int]],
) -> float:
    """The same for some reactions, in either sense. Any other decks are taken to lie end to end with it."""
    return if_too_long(sum(_loaded(*each) for each in ((deck, supports), *others)), loading)


def _loaded(deck: Carried, supports: list[int]) -> float:
    """Adverse spans alternate away from a support, as far as a joint. All of a plate may be adverse."""
    if isinstance(deck, Plate):
        return deck.extent()
    lengths = [deck.cantilevers_m.left, *deck.spans_m, deck.cantilevers_m.right]
    found = [0.0]
    for support in supports:
        first = max((each for each in deck.joints_at_supports if each < support), default=0)
        last = min((each for each in deck.joints_at_supports if each > support), default=None)
        left, right = lengths[first:support][::-1], lengths[support:last]
        found += [sum(left[start::2]) + sum(right[start::2]) for start in (0, 1)]
    return max(found)
