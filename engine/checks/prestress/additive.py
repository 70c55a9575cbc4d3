"""The ways in which the additive rules of 8.20 to 8.25 let a section fail in shear, in kN and m."""

from typing import NamedTuple

import numpy as np

from engine.checks.curve import Curve, Line
from engine.cs455.prestress.shear import Basis
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import UNLIMITED
from engine.record import SILENT, Term

KINDS = ("web", "web_unlinked", "crushed", "cracked", "cracked_unlinked")
_IN_TENSION: Line = (0, 0)


class Way(NamedTuple):
    #: The shear that must be exceeded, and what must be passed as well.
    shear: Floats
    line: Line
    #: If the line only touches the limit.
    curve: Curve | None = None

    def below(self, most: Floats) -> "Way":
        """Only where it comes before a shear that fails the section anyway."""
        return self._replace(shear=np.where(self.shear < most, self.shear, UNLIMITED))

    def usage(self, moment: Floats, shear: Floats) -> Floats:
        """The share that these are of the effects that fail it, if they grow together."""
        least = np.maximum(
            self.shear, self.curve.shear(moment / np.maximum(shear, 1e-6)) if self.curve else 1e-6
        )
        found: Floats = np.minimum(
            shear / np.maximum(least, 1e-6), (moment + self.line[0] * shear) / np.maximum(self.line[1], 1e-9)
        )
        return found


def _chord(basis: Basis) -> Line:
    """Equation 8.25.1, times the lever arm."""
    assert basis.chord
    trials = ((0, 0), (1e6, 0), (0, 1e3))
    nil, moment, shear = (
        basis.chord.demand(SILENT, Term("M", m), Term("V", v)).value / 1e3 for m, v in trials
    )
    return np.maximum(shear - nil, 0) / (moment - nil), (basis.chord.capacity.value / 1e3 - nil) / (
        moment - nil
    )


class Ways:
    def __init__(self, basis: Basis, strength: Floats, factor: float) -> None:
        """`strength` is the moment resistance, and `factor` the condition factor."""
        self.basis, self.strength, self.factor = basis, strength, factor
        self.links, self.chord = basis.links.value / 1e3, basis.chord and _chord(basis)
        infill = basis.infill_when_cracked(SILENT, Term("V_cr", 0)).value / 1e3
        self._linked = self._cracked(self.links + infill, _IN_TENSION)
        self._unlinked = self.chord and self._cracked(infill, self.chord)

    def _cracked(self, added: Floats, line: Line) -> Way:
        basis, rules = self.basis, []
        for each in basis.cracked:
            counts = each.applies & (each.moment.value > 0)
            parts = each.base.value / 1e3 + added, each.moment.value / 1e6, each.depth.value / 1e3
            rules.append([counts * part for part in parts])
        floor, curve = (
            basis.least_cracked() / 1e3 + added,
            Curve.of(basis.m_cr.value / 1e6, line, rules, self.factor),
        )
        # Any line will do to start with. The curve matters most between the cracked and uncracked resistances.
        ratio = 2 * self.strength / np.maximum(floor + added + basis.uncracked.value / 1e3, 1e-6)
        slope, limit = curve.touching(ratio)
        return Way(floor, (slope, limit / self.factor), curve)

    def of(self, sign: int) -> dict[str, Way]:
        """By kind, for shear of one sign."""
        basis, links = self.basis, self.links
        web = basis.web(SILENT, sign).value / 1e3
        whole, cracked = (basis.crushing(SILENT, sign, cracked=each).value / 1e3 for each in (False, True))
        most = np.minimum(web + links, whole)
        found = {
            "web": Way(most, _IN_TENSION),
            "crushed": Way(cracked, (0, basis.m_cr.value / 1e6)).below(most),
            "cracked": self._linked.below(most),
        }
        if self.chord and self._unlinked:
            slope, limit = self.chord
            # Where shear alone can exceed the steel's capacity, the face must still be in tension.
            alone, curve = slope * web >= limit, None
            if np.any(corner := ~alone & (slope * most > limit)):
                curve = Curve(Curve.of(0 * web, self.chord, [], self.factor).figures * corner[:, None])
            line = slope * ~alone, limit * ~alone
            found["web_unlinked"] = Way(np.where(links > 0, web, UNLIMITED), line, curve)
            found["cracked_unlinked"] = self._unlinked.below(np.minimum(web, most) * (links > 0))
        return found
