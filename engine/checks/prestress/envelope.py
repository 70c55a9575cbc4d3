"""The additive rules of 8.22 and 8.25 as pairs of straight conditions on moment and shear, in kN and m.

A cracked section fails where V > V₀ + M₀ / (M / V − d / 2). So for each shear there is a least moment that fails,
and that curve is convex. It is divided into bands of shear, and each band has a straight line that is nowhere
above the curve within it. The last band's is a tangent where one load beside the section would reach the curve.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.cs455.prestress.shear import Basis
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import UNLIMITED
from engine.record import SILENT, Term

#: How many bands there are, with the links and without.
_BANDS = {"cracked": 15, "cracked_unlinked": 11}
BANDS = tuple(f"{family}:{band}" for family, count in _BANDS.items() for band in range(count))
KINDS = ("web", "web_unlinked", "crushed", *BANDS)
#: Bending fails first beyond the moment resistance, so the first bands end at only these multiples of it.
_BEYOND = np.array([[1.8], [1.25], [1]])
_TRIED = np.linspace(0, 1, 25)[:, None]

#: So much of the moment and of the shear, and the limit on their sum.
SecondLimit = tuple[Any, Any, Any]


@dataclass(frozen=True)
class Aim:
    """The moment and shear that stand, those from a load beside the section, and the moment resistance."""

    fixed: Floats
    moving: Floats
    strength: Floats


class _Curve:
    """With u = V − V₀, each of Equations 8.22e and 8.22f is M = M₀ + V d / 2 + M₀ V₀ / u."""

    def __init__(self, basis: Basis, added: Any, chord: SecondLimit | None) -> None:
        self.floor, self.m_cr, self.chord = basis.least_cracked() / 1e3 + added, basis.m_cr.value / 1e6, chord
        self.rules = [
            (
                rule.base.value / 1e3 + added,
                rule.moment.value / 1e6,
                rule.depth.value / 2e3,
                rule.applies & (rule.moment.value > 0),
            )
            for rule in basis.cracked
        ]

    def moment(self, shear: Floats) -> Floats:
        """The least that fails with this shear or with any more."""
        found = self.m_cr + 0 * shear
        for v_0, m_0, half, applies in self.rules:
            u = np.maximum(np.minimum(shear - v_0, np.sqrt(m_0 * v_0 / half)), 1e-9)
            found = np.maximum(found, applies * (m_0 + half * (v_0 + u) + m_0 * v_0 / u))
        if self.chord:
            found = np.maximum(found, (self.chord[2] - self.chord[1] * shear) / self.chord[0])
        return found

    def shear(self, moment: Floats) -> Floats:
        """The least that fails with this moment."""
        found = np.where(moment < self.m_cr, np.inf, self.floor)
        for v_0, m_0, half, applies in self.rules:
            spare = np.maximum(moment - m_0 - half * v_0, 0)
            square = spare**2 - 4 * half * m_0 * v_0
            u = np.where(square > 0, (spare - np.sqrt(np.abs(square))) / (2 * half), np.inf)
            found = np.maximum(found, np.where(applies, v_0 + u, 0))
        if self.chord:
            found = np.maximum(
                found, (self.chord[2] - self.chord[0] * moment) / np.maximum(self.chord[1], 1e-9)
            )
        return found

    def _reached(self, aim: Aim, cap: Floats) -> Floats:
        """The shear at which the load beside the section reaches the curve."""
        low, high = self.floor, cap
        for _ in range(2):
            shears = low + (high - low) * _TRIED
            path = aim.fixed[0] + (shears - aim.fixed[1]) * aim.moving[0] / np.maximum(aim.moving[1], 1e-6)
            beyond = (path >= self.moment(shears)) & (shears >= aim.fixed[1])
            beyond[-1] = True
            first, columns = np.maximum(beyond.argmax(axis=0), 1), np.arange(shears.shape[1])
            low, high = shears[first - 1, columns], shears[first, columns]
        return high

    def bands(self, count: int, aim: Aim, most: Floats) -> Iterator[tuple[Floats, SecondLimit]]:
        """`most` is the shear that the section fails at even uncracked."""
        floor, cap = self.floor, np.maximum(most, self.floor + 1e-3)
        top, origin = self._reached(aim, cap), 0.7 * floor
        ends = np.minimum(
            self.shear(_BEYOND * aim.strength), floor + (top - floor) * np.array([[0.3], [0.5], [0.7]])
        )
        close = origin + np.geomspace(ends[-1] - origin, top - origin, count - 2)[1:]
        ends = np.maximum(np.vstack([ends, close]), floor + 1e-6)
        # A chord onward from the end of a band passes under the band, and over the curve that traffic could reach.
        far = np.maximum(np.minimum(cap, 1.2 * top), 1.0001 * ends)
        far[-1] = 1.0001 * top
        moments = self.moment(ends)
        slopes = np.maximum((moments - self.moment(far)) / (far - ends), 0)
        for start, end, moment, slope in zip([floor, *ends[:-1]], ends, moments, slopes, strict=True):
            yield np.where(floor < most, start, UNLIMITED), (1, slope, moment + slope * end)


def _chord(basis: Basis) -> SecondLimit:
    """Equation 8.25.1."""
    assert basis.chord
    trials = ((0, 0), (1e6, 0), (0, 1e3))
    nil, moment, shear = (
        basis.chord.demand(SILENT, Term("M", m), Term("V", v)).value / 1e3 for m, v in trials
    )
    return moment - nil, np.maximum(shear - nil, 0), basis.chord.capacity.value / 1e3 - nil


def conditions(basis: Basis, sign: int, aim: Aim) -> dict[str, tuple[Floats, SecondLimit]]:
    """By kind of failure: the shear that must be exceeded, and the second condition."""
    links, web = basis.links.value / 1e3, basis.web(SILENT, sign).value / 1e3
    whole, cracked = (basis.crushing(SILENT, sign, cracked=each).value / 1e3 for each in (False, True))
    infill, most = (
        basis.infill_when_cracked(SILENT, Term("V_cr", 0)).value / 1e3,
        np.minimum(web + links, whole),
    )
    found: dict[str, tuple[Floats, SecondLimit]] = {
        "web": (most, (1, 0, 0)),
        "crushed": (np.where(cracked < most, cracked, UNLIMITED), (1, 0, basis.m_cr.value / 1e6)),
    }
    curves = {"cracked": (_Curve(basis, links + infill, None), most)}
    if basis.chord:
        chord = _chord(basis)
        # Where shear alone exceeds the steel's capacity, it is enough that the face is in tension.
        alone = chord[1] * np.where(aim.fixed[0] > 0, web, most) >= chord[2]
        second = np.where(alone, 1, chord[0]), chord[1] * ~alone, chord[2] * ~alone
        found["web_unlinked"] = np.where(links > 0, web, UNLIMITED), second
        unlinked = _Curve(basis, infill, chord)
        curves["cracked_unlinked"] = unlinked, most * (links > 0) * (unlinked.floor < web)
    for family, (curve, cap) in curves.items():
        found |= {f"{family}:{band}": each for band, each in enumerate(curve.bands(_BANDS[family], aim, cap))}
    return found
