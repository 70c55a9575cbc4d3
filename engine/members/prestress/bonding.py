"""How pre-tensioned tendons gain their force from each end, with the cover that they have (8.35 to 8.37)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.cs455 import bond
from engine.cs455.prestress import transmission
from engine.errors import InputError, Problem
from engine.members.covers import in_links, steel_exposed
from engine.members.prestress.runs import Run
from engine.members.zones import Zone
from engine.record import SILENT, Sheet, Term

#: The least cover factor of enclosed steel with any cover makes a transmission length this much longer.
_LONGEST = 3.1


def basic_length(sheet: Sheet, run: Run, f_ci: float | None) -> Term:
    if stated := run.given.transmission_length_mm:
        return sheet.given("8.35", "Transmission length", "l_t", stated, "mm", "As entered.")
    try:
        return transmission.transmission_length(
            sheet, run.tendon, f_ci, run.initial_stress / run.steel.strength
        )
    except InputError as error:
        message = f"{error}; else give the run's transmission_length_mm"
        missing = [*run.missing(message, "form")]
        missing += [] if f_ci else [Problem(message, ("prestress", "transfer_strength_mpa"))]
        raise InputError(missing or [Problem(message, run.path)]) from None


def length_in(sheet: Sheet, run: Run, zone: Zone, f_ci: float | None) -> Term:
    """The transmission length with any internal degradation."""
    length, found = basic_length(sheet, run, f_ci), zone.damage.concrete
    if found.fcu_bond >= zone.builder.concrete.fcu_bond:
        return length
    return transmission.in_degraded_concrete(sheet, length, f_ci or zone.builder.precast.fcu, found.fcu_bond)


def least_cover(run: Run, zone: Zone, size: float) -> float:
    """To steel or a duct of this diameter, after any delamination."""
    tendon, depths, removed = run.tendons[zone], run.depths_in(zone), zone.damage.removed
    soffit = zone.builder.profile.depth if run.late else zone.builder.stages.unit_bottom
    top, bottom = depths.min() - size / 2, soffit - depths.max() - size / 2
    # The side cover is not described, so the least cover that is known stands for it.
    side = min(top, bottom, np.inf if tendon.cover_mm is None else tendon.cover_mm)
    covers = {"top": side if top <= bottom else top, "bottom": side if bottom <= top else bottom}
    return float(
        min(covers.get(face, side) - removed.get(face, 0) for face in ("top", "bottom", "left", "right"))
    )


@dataclass(frozen=True)
class Grip:
    """The bond of a pre-tensioned run in one zone. A length of None means that it has none."""

    zone: Zone
    #: In mm, and in MPa for each mm.
    length: float | None
    gain: float


def grip(sheet: Sheet, run: Run, zone: Zone, f_ci: float | None) -> Grip:
    tendon, section = run.tendon, zone.builder.given
    assert tendon.count and tendon.diameter_mm
    phi, cover = Term("phi", tendon.diameter_mm), least_cover(run, zone, tendon.diameter_mm)
    depths = run.depths_in(zone)
    within = all(in_links(section, run.tendons[zone], float(each)) for each in (depths.min(), depths.max()))
    enclosed = within and cover >= 0 and not steel_exposed(section, zone.damage)
    c = sheet.given("8.36", f"Cover to “{tendon.name}”", "c", cover, "mm")
    length = transmission.with_low_cover(sheet, length_in(sheet, run, zone, f_ci), c, phi, enclosed=enclosed)
    breadth = zone.builder.stages.unit.breadths(depths.min() - 1e-3, depths.max() + 1e-3)[0]
    half_gap = max(breadth / tendon.count - tendon.diameter_mm, 0) / 2
    k_cov = bond.cover_factor(sheet, Term("c", min(cover, half_gap)), phi, enclosed=enclosed)
    concrete = zone.builder.precast if zone.damage.concrete is zone.builder.concrete else zone.damage.concrete
    f_ub = bond.bond_strength(sheet, concrete, "plain", k_cov, cracked=bool(zone.damage.removed))
    gain = (
        f_ub * bond.effective_perimeter(sheet, Term("n", tendon.count), phi, 1) / Term("A_p", tendon.area_mm2)
    )
    gain = sheet.step("Eq 9.1a", "Stress that bond adds in each mm", "g", gain, "MPa/mm")
    return Grip(zone, float(length) if length else None, float(gain))


class Bonding:
    """Each end takes the worst bond that lies within its reach."""

    def __init__(self, run: Run, f_ci: float | None) -> None:
        self.run, self.f_ci = run, f_ci
        grips = [grip(SILENT, run, zone, f_ci) for zone in run.tendons]
        self._held = [each for each in grips if each.length]
        #: Where the strands are not effective (8.36.2).
        self.loose = [each.zone for each in grips if not each.length]
        self.bared = [each for each in self.loose if least_cover(run, each, run.tendon.diameter_mm or 0) < 0]
        self._basic = max(float(length_in(SILENT, run, zone, f_ci)) for zone in run.tendons)
        self.ends = [self.near(x) for x in (run.start, run.end)]

    def near(self, x: float) -> Grip:
        """The longest transmission length and the least gain around an end or a break."""

        def within(reach: float) -> list[Grip]:
            return [e for e in self._held if e.zone.start - reach <= x <= e.zone.end + reach] or self._held

        if not self._held:
            return Grip(self.loose[0], self._basic, 0)
        longest = max(within(_LONGEST * self._basic / 1e3), key=lambda each: each.length or 0)
        slowest = min(each.gain for each in self._held)
        reach = ((longest.length or 0) + self.run.steel.strength / max(slowest, 1e-9)) / 1e3
        return Grip(longest.zone, longest.length, min(each.gain for each in within(reach)))

    def development(self, held: Grip, prestress: float) -> float:
        """From an end to where the tendon can reach its strength, in m."""
        left = self.run.steel.strength / self.run.steel.gamma(True) - prestress
        return ((held.length or 0) + max(left, 0) / max(held.gain, 1e-9)) / 1e3

    def _distances(self, x: Any) -> list[Any]:
        return [np.maximum(each, 0) * 1e3 for each in (x - self.run.start, self.run.end - x)]

    def share(self, x: Any) -> Any:
        shares = (
            transmission.transmitted_share(SILENT, Term("a", a), Term("l_t", end.length)).value
            for a, end in zip(self._distances(x), self.ends, strict=True)
        )
        return np.minimum(*shares)

    def limit(self, sheet: Sheet, x: Any, stress: Any) -> Any:
        """The most that bond develops. `stress` is the prestress once it is all transmitted."""
        found = []
        nearer = int(sheet.keep and x - self.run.start > self.run.end - x)
        for side, (a, end) in enumerate(zip(self._distances(x), self.ends, strict=True)):
            on = (
                sheet if sheet.keep and side == nearer and a / 1e3 < self.development(end, stress) else SILENT
            )
            if on.keep:
                grip(on, self.run, end.zone, self.f_ci)
            distance, length = Term("a", a), Term("l_t", end.length)
            share = transmission.transmitted_share(on, distance, length)
            beyond = Term("L_a", np.maximum(a - length.value, 0))
            found.append(
                transmission.developed_stress(
                    on, "", share * Term("f_pe", stress), Term("g", end.gain), beyond
                ).value
            )
        return np.minimum(*found)
