"""What a plastic analysis may rely on in a slab's section: the steel that can yield, and go on yielding."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.bridge.deterioration import GeneralCorrosion, LocalCorrosion
from engine.bridge.sections import Face
from engine.cs455.moment import moment_resistance
from engine.cs455.redistribution import Hinge, cracked_rigidity, hinge
from engine.cs455.section import Layer, Section
from engine.members.member import Member
from engine.record import SILENT, Sheet, Term

#: In m. Where bond makes a resistance vary, it is taken in steps of this length.
_STEP = 0.25


def _reach(member: Member) -> float:
    """A yield line is taken to spread over one overall depth on each side, in m."""
    return max(each.profile.depth for each in member.builders.values()) / 1e3


def _corrosion(member: Member) -> list[LocalCorrosion | GeneralCorrosion]:
    records = (
        each for each in member.defects.values() if isinstance(each, LocalCorrosion | GeneralCorrosion)
    )
    return [each for each in records if isinstance(each, GeneralCorrosion) or each.section_loss_pct != 0]


def ductile_steps(member: Member) -> list[float]:
    """Between these, and the member's own steps, the least resistance is at one end."""
    reach = _reach(member)
    steps = [x for each in _corrosion(member) for x in (each.from_m - reach, each.to_m + reach)]
    return steps + (np.arange(0, member.length, _STEP).tolist() if member.anchorages.detailed else [])


def _runs_onto_an_end(member: Member, x: float, name: str) -> bool:
    """There, statics keeps the moment low, and the bars are not asked to yield."""
    span = member.span_at(x)
    return any(
        abs(x - end.x) < (span.end - span.start) / 4
        and any(
            each.name == name and each.stress_limit > 0
            for each in member.section(member.front_face(end), "sagging").layers
        )
        for end in member.ends
    )


def _kept(member: Member, x: float, face: Face, layer: Layer) -> tuple[Layer, str]:
    """With the reason for any that is left out."""
    builder, reach = member.builder(x), _reach(member)
    share = sum(
        each.affected_pct / 100 if isinstance(each, LocalCorrosion) else 1
        for each in _corrosion(member)
        if each.bars == layer.name and each.from_m - reach <= x <= each.to_m + reach
    )
    if (
        layer.in_tension
        and layer.bond_limited
        and not (face == "sagging" and _runs_onto_an_end(member, x, layer.name))
    ):
        return replace(layer, area=0), f"bars {layer.name}, where bond keeps them from yielding (9.1.2)"
    if not share:
        return layer, ""
    whole = next(each.area(builder.given.shape) for each in builder.given.bars if each.name == layer.name)
    area = min(layer.area, whole * max(1 - share, 0))
    return replace(layer, area=area), f"corroded bars {layer.name} (A2.2)"


class Ductile(NamedTuple):
    """One face of one member, at one place."""

    member: Member
    x: float
    #: None if no steel is left on that face. It then cracks freely, and resists nothing.
    section: Section | None
    left_out: tuple[str, ...]

    def resistance(self, sheet: Sheet = SILENT, symbol: str = "m") -> Term:
        """In kNm/m."""
        member, title = self.member, "Resistance of each metre"
        for each in self.left_out:
            sheet.remark("4.10", "Left out", f"{each[0].upper()}{each[1:]}.")
        if not self.section:
            return sheet.given("4.10", title, symbol, 0, "kNm/m", "That face has no steel that can yield.")
        moment = moment_resistance(sheet, self.section, member.moment_method)
        return sheet.step("6.2.2", title, symbol, member.moment_of_each_metre(self.x, moment), "kNm/m")

    def hinge(self, sheet: Sheet = SILENT) -> Hinge:
        assert self.section
        diameters = {each.name: each.diameter_mm for each in self.member.builder(self.x).given.bars}
        return hinge(sheet, self.section, diameters)

    def rigidity(self) -> float:
        """Cracked, in kNm²/m."""
        return cracked_rigidity(self.section) / 1e9 / self.member.width(self.x) if self.section else 0


def ductile(member: Member, x: float, face: Face) -> Ductile:
    section, reasons = member.section(x, face), []

    def layers() -> Iterator[Layer]:
        for layer in section.layers:
            own = layer.in_tension and 2 * layer.depth >= section.profile.depth
            kept, reason = _kept(member, x, face, replace(layer, in_tension=own))
            reasons.append(reason * own)
            yield from [kept] * (kept.area > 0)

    left = replace(section, layers=tuple(layers()))
    return Ductile(member, x, left if left.tension else None, tuple(filter(None, reasons)))
