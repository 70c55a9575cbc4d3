"""The additive rules of 8.22 and 8.25 as pairs of straight conditions on moment and shear, in kN and m.

A cracked section fails where V > V₀ + M₀ / (M / V − d / 2). That region is bounded by a hyperbola and is convex,
so it lies wholly beyond each of its tangents, and a tangent is never too high. The one that is taken touches it
where the load is expected to reach it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.cs455.prestress.shear import Basis, Cracked
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import onset
from engine.rating.ways import UNLIMITED
from engine.record import SILENT, Term

KINDS = ("web", "web_unlinked", "cracked", "cracked_unlinked", "cracked_crushing")

#: So much of the moment and of the shear, and the limit on their sum.
Tie = tuple[Any, Any, Any]


@dataclass(frozen=True)
class Aim:
    """The moment and shear that stand, and the proportion in which traffic is expected to add to them."""

    standing: Floats
    moving: Floats
    #: The moment resistance. Nothing beyond it can govern.
    furthest: Floats

    def strongest(self, *ties: Tie) -> Tie:
        """Of conditions that are all met at failure, the one that this load meets last."""
        table = np.array([np.broadcast_arrays(*each, self.furthest)[:3] for each in ties], dtype=float)
        reserve = table[:, 2] - (table[:, :2] * self.standing).sum(axis=1)
        multiple = onset(reserve, (table[:, :2] * self.moving).sum(axis=1))
        order = np.where(reserve < 0, reserve / (np.abs(table[:, 2]) + 1), multiple)
        first, second, limit = table[order.argmax(axis=0), :, np.arange(table.shape[2])].T
        return first, second, limit


def _tangent(rule: Cracked, added: Any, aim: Aim) -> Tie:
    """With u = V − V₀ and w = M − V d / 2 − M₀, the boundary is u w = M₀ V₀."""
    v_0, half = np.maximum(rule.base.value / 1e3 + added, 1e-6), rule.depth.value / 2e3
    m_0 = np.maximum(rule.moment.value / 1e6, 1e-9)
    (moment, shear), product = aim.moving, m_0 * v_0
    du, dw = np.maximum(shear, 1e-6), np.maximum(moment - half * shear, 1e-6)
    # Along the load's path u dw − w du does not change.
    constant = (aim.standing[1] - v_0) * dw - (aim.standing[0] - half * aim.standing[1] - m_0) * du
    u = (constant + np.sqrt(constant**2 + 4 * du * dw * product)) / (2 * dw)
    u = np.maximum(u, product / np.maximum(aim.furthest - m_0 - half * v_0, 1e-6))
    # Beyond this the boundary turns back, as more shear shortens the span that cracks.
    u = np.minimum(u, np.sqrt(product / half))
    share = u**2 / product
    limit = np.where(rule.applies & (rule.moment.value > 0), 2 * u + v_0 + share * m_0, -1)
    return share, np.maximum(1 - share * half, 0), limit


def _chord(basis: Basis) -> Tie:
    """Equation 8.25.1."""
    assert basis.chord
    trials = ((0, 0), (1e6, 0), (0, 1e3))
    nil, moment, shear = (
        basis.chord.demand(SILENT, Term("M", m), Term("V", v)).value / 1e3 for m, v in trials
    )
    return moment - nil, np.maximum(shear - nil, 0), basis.chord.capacity.value / 1e3 - nil


def conditions(basis: Basis, sign: int, aim: Aim) -> dict[str, tuple[Floats, Tie]]:
    """By kind of failure: the shear that must be exceeded, and the second condition."""
    links, m_cr = basis.links.value / 1e3, basis.m_cr.value / 1e6
    web = basis.web(SILENT, sign).value / 1e3
    whole, cracked = (basis.crushing(SILENT, sign, cracked=each).value / 1e3 for each in (False, True))
    infill = basis.infill_when_cracked(SILENT, Term("V_cr", 0)).value / 1e3
    lowest = basis.least_cracked() / 1e3 + infill
    in_tension, cracks = (1, 0, 0), (1, 0, m_cr)

    def curve(added: Any, *further: Tie) -> Tie:
        return aim.strongest(
            cracks, *(_tangent(rule, added + infill, aim) for rule in basis.cracked), *further
        )

    def where(happens: Any, resistance: Any) -> Floats:
        return np.where(happens, resistance, UNLIMITED)

    found = {
        "web": (np.minimum(web + links, whole), in_tension),
        "cracked": (where(lowest < web, lowest + links), curve(links)),
        "cracked_crushing": (where(cracked < np.minimum(web + links, whole), cracked), cracks),
    }
    if basis.chord:
        chord = _chord(basis)
        found["web_unlinked"] = where(links > 0, web), aim.strongest(chord, in_tension)
        found["cracked_unlinked"] = where((links > 0) & (lowest < web), lowest), curve(0, chord)
    return found
