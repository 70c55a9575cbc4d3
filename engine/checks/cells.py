"""The cells of a voided slab under transverse shear and bending, as a Vierendeel frame (6.3, 6.9).

Effects are for each metre of the deck's length. Each flange and rib keeps its least thickness over the whole
size of a void, and fails with a hinge at each end.
"""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.checks.check import ALWAYS, Quantity, Words, limit_on
from engine.checks.combined import CombinedCheck, mirrored
from engine.checks.interaction import interaction
from engine.cs455 import shear, voided_slabs
from engine.cs455.moment import moment_by_strains
from engine.cs455.section import Section
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import M, V
from engine.members.member import Member
from engine.members.voids import CellSizes
from engine.record import SILENT, Sheet, Term

#: Of the axial force in a flange, from all that it can carry in tension to all that it can in compression.
_TENSIONS, _COMPRESSIONS = np.linspace(1, 0, 7), np.array([0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1])


class Strip(NamedTuple):
    """A flange or a rib: its sections in sagging and hogging, and its width in m."""

    name: str
    sections: tuple[Section, Section]
    width: float

    @property
    def thickness(self) -> float:
        return self.sections[0].profile.depth

    def steel_depth(self) -> float:
        layers = self.sections[0].layers
        forces = [each.developed_force().value + 1e-9 for each in layers]
        return float(np.average([each.depth for each in layers], weights=forces))


@dataclass(frozen=True)
class Cell:
    sizes: CellSizes
    top: Strip
    bottom: Strip
    rib: Strip
    #: The cosine of the skew, and the square of that of the angle between the flanges' bars and their span.
    cos_skew: float
    alignment: float

    def _lever(self, sheet: Sheet) -> Term:
        top, bottom = self.top, self.bottom
        upper = max(top.thickness / 2, top.steel_depth()) + self.sizes.top - top.thickness
        lower = (
            max(bottom.thickness / 2, bottom.thickness - bottom.steel_depth())
            + self.sizes.bottom
            - bottom.thickness
        )
        note = "Between the flanges' centres, or their steel where that is nearer the void."
        return sheet.given(
            "6.3.1", "Lever arm between the flanges", "z", (self.sizes.depth - upper - lower) / 1e3, "m", note
        )

    def _effect(self, sheet: Sheet, strip: Strip, effects: Floats, which: int) -> Term:
        what, unit = ("shear", "kN") if which == V else ("moment", "kNm")
        value = abs(effects[V]) if which == V else effects[M]
        note = f"On the {strip.width:g} m of its section."
        return sheet.given("6.3", f"Transverse {what}", "NVM"[which], value * strip.width, unit, note)

    def _shear(self, sheet: Sheet, strip: Strip, effects: Floats) -> Term:
        force = self._effect(sheet, strip, effects, V)
        if strip is self.rib:
            centres = Term("b", self.sizes.centres / 1e3 / self.cos_skew)
            return voided_slabs.rib_shear(sheet, force, centres, self._lever(sheet))
        other = self.bottom if strip is self.top else self.top
        return voided_slabs.flange_shear(
            sheet, force, Term("h_f", strip.thickness), Term("h_o", other.thickness)
        )

    def _shear_resistance(self, sheet: Sheet, strip: Strip) -> Term:
        def resistance(sheet: Sheet, section: Section) -> Term:
            area = self.alignment * sum(each.area for each in section.tension)
            return shear.resistance_away_from_supports(
                sheet, shear.shear_basis(sheet, section, area).without_links()
            )

        sheet.remark(
            "6.9", strip.name.capitalize(), "A solid slab without links, with its weaker face in tension."
        )
        return resistance(sheet, min(strip.sections, key=lambda each: resistance(SILENT, each).value))

    def _shear_working(self, strip: Strip, sheet: Sheet, effects: Floats) -> None:
        self._shear(sheet, strip, effects)
        self._shear_resistance(sheet, strip)

    def _actions(self, sheet: Sheet, strip: Strip, effects: Floats) -> tuple[Term, Term]:
        """The compression and the mean end moment, over the alignment of the bars."""
        clear = self.sizes.height if strip is self.rib else self.sizes.width / self.cos_skew
        moment = voided_slabs.frame_moment(
            sheet, self._shear(sheet, strip, effects), Term("l_c", clear / 1e3)
        )
        if strip is self.rib:
            return Term("N_f", 0), moment
        bending = Term("M", self._effect(sheet, strip, effects, M).value * (1 if strip is self.top else -1))
        axial = voided_slabs.chord_force(sheet, bending, self._lever(sheet))
        if self.alignment < 1:
            sheet.remark(
                "Eq 6.2.2", "Skew bars", f"Both are divided by cos² of the angle, {self.alignment:.3f}."
            )
        return axial / self.alignment, moment / self.alignment

    def _frame_working(self, strip: Strip, sheet: Sheet, effects: Floats) -> None:
        axial, ends = float(self._actions(sheet, strip, effects)[0]) * 1e3, []
        for tag, sense, section in zip("sh", ("sags", "hogs"), strip.sections, strict=True):
            sheet.remark("6.3.1", f"The end that {sense}", "Its resistance with that axial force follows.")
            ends.append(Term(f"M_u{tag}", float(moment_by_strains(sheet, section, axial) or 0)))
        sheet.step("6.3.1", "Mean resistance of the two ends", "M_fu", (ends[0] + ends[1]) / 2, "Nmm")

    def _frame_faces(self, strip: Strip) -> Iterator[Floats]:
        """Chords of the mean resistance against the axial force, each lowered until it is inside the curve."""
        curves = [interaction(each) for each in strip.sections]
        least, most = max(each[0][0] for each in curves), min(each[0][-1] for each in curves)

        def mean(forces: Floats) -> Floats:
            result: Floats = np.mean([np.interp(forces, *each) for each in curves], axis=0)
            return result

        per_moment = float(self._actions(SILENT, strip, limit_on(m=1))[0])
        per_shear = float(self._actions(SILENT, strip, limit_on(v=1))[1])
        if strip is self.rib:
            yield limit_on(v=per_shear, limit=max(float(mean(np.zeros(1))[0]), 0))
            return
        for start, end in itertools.pairwise(np.unique([*least * _TENSIONS, *most * _COMPRESSIONS]).tolist()):
            forces = np.linspace(start, end, 12)
            resistances = mean(forces)
            slope = (resistances[-1] - resistances[0]) / (end - start)
            yield limit_on(
                v=per_shear, m=-slope * per_moment, limit=float((resistances - slope * forces).min())
            )
        lever = strip.thickness / 2e3
        yield from (
            limit_on(m=sign * lever * per_moment, limit=sign * lever * end)
            for sign, end in ((-1, least), (1, most))
        )

    def checks(self) -> list[CombinedCheck]:
        found = []
        for strip in (self.top, self.bottom, self.rib):
            name, share = strip.name, float(self._shear(SILENT, strip, limit_on(v=1)))
            sheared = [(limit_on(v=share, limit=float(self._shear_resistance(SILENT, strip)) / 1e3), ALWAYS)]
            bent = [(each, ALWAYS) for each in self._frame_faces(strip)]
            clause, sense = "6.3" if strip is self.rib else "6.9", f"moment in the {name}"
            sense += "" if strip is self.rib else ", with its axial force as more moment"
            found += [
                CombinedCheck(
                    Words(
                        "shear",
                        f"Transverse shear in the {name}",
                        clause,
                        quantity=Quantity(f"shear in the {name}", "V", "kN"),
                    ),
                    mirrored(sheared, V),
                    functools.partial(self._shear_working, strip),
                ),
                CombinedCheck(
                    Words(
                        "moment", f"Frame action in the {name}", "6.3", quantity=Quantity(sense, "M", "kNm")
                    ),
                    mirrored(bent, V),
                    functools.partial(self._frame_working, strip),
                ),
            ]
        return found


@functools.lru_cache(64)
def _checks_of(cell: Cell) -> list[CombinedCheck]:
    return cell.checks()


def cell_checks(
    parts: Sequence[Member],
    sizes: Sequence[CellSizes],
    positions: Sequence[float],
    cos_skew: float,
    alignment: float,
) -> list[CombinedCheck]:
    """Of each different cell at some positions. `parts` are the top flange, the bottom flange and the rib."""

    def strips(x: float) -> tuple[Strip, Strip, Strip]:
        top, bottom, rib = (
            Strip(name, (each.section(x, "sagging"), each.section(x, "hogging")), each.width(x))
            for name, each in zip(("top flange", "bottom flange", "rib"), parts, strict=True)
        )
        return top, bottom, rib

    cells = {Cell(each, *strips(x), cos_skew, alignment): x for each in sizes for x in positions}
    return [
        check.on(parts[i // 2], x) for cell, x in cells.items() for i, check in enumerate(_checks_of(cell))
    ]
