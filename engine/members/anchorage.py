"""The force that bond lets each layer of bars develop along the deck (5.1 (5), section 9, A2.1).

A layer with `detailing` gathers force from each end of its run, and from each lap. A layer without is taken to
be fully anchored while its bond is sound. Where that bond is damaged, a lap or an anchorage that was only just
long enough might lie anywhere, so its stress falls in proportion to the bond for an anchorage length around.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Literal

from engine.bridge.deck import BarRun, Lap
from engine.bridge.sections import Bend
from engine.cs455 import bond
from engine.errors import InputError
from engine.members.covers import Bond, bend_force, bond_is_damaged, layer_bond
from engine.members.layout import Layout
from engine.members.zones import Zone, Zones
from engine.record import PI, SILENT, Sheet, Term, total

Source = Lap | Literal["start", "end"]


@dataclass(frozen=True)
class WeakBond:
    """A length over which a layer may have only `share` of its sound anchorage, because of `zone`."""

    bars: str
    start: float
    end: float
    share: float
    zone: Zone


def _bond(sheet: Sheet, zone: Zone, name: str, *, sound: bool = False, diameter: float | None = None) -> Bond:
    bars, builder = zone.bars(name), zone.builder
    assert bars
    if bars.diameter_mm is None:
        index = builder.given.bars.index(bars)
        message = "missing; the bond of these bars is needed (CS 455 9.1), and depends on their diameter"
        raise InputError(message, ("sections", builder.name, "bars", index, "diameter_mm"))
    damage = builder.sound() if sound else zone.damage
    return layer_bond(sheet, builder.given, bars, builder.materials.steels[bars.steel], damage, diameter)


def _weak_bonds(zones: Zones) -> list[WeakBond]:
    found = []
    for zone in zones:
        builder = zone.builder
        for bars in builder.given.bars:
            if bond_is_damaged(builder.given, bars, zone.damage, builder.concrete):
                sound, damaged = (_bond(SILENT, zone, bars.name, sound=each).per_mm for each in (True, False))
                steel = builder.materials.steels[bars.steel]
                reach = (
                    builder.areas[bars.name] * steel.strength / steel.gamma(bars.depth_measured) / sound / 1e3
                )
                found.append(
                    WeakBond(bars.name, zone.start - reach, zone.end + reach, min(damaged / sound, 1), zone)
                )
    return found


def _in_concrete(layout: Layout, run: BarRun) -> BarRun:
    """Bars may run past an end support, but no bond is gathered beyond the tip of a cantilever."""
    start, end = layout.concrete_extent
    return run.model_copy(update={"from_m": max(run.from_m, start), "to_m": min(run.to_m, end)})


class Anchorages:
    def __init__(self, layout: Layout, zones: Zones) -> None:
        self.runs, self.zones = [_in_concrete(layout, run) for run in layout.detailing], zones
        self.weak = _weak_bonds(zones)
        self.detailed = {run.bars for run in layout.detailing}
        self._sources: dict[int, list[tuple[float, float, float]]] = {}
        self._per_mm: dict[tuple[Zone, str], float] = {}
        for index, run in enumerate(self.runs):
            parts = self._parts(run, run.from_m, run.to_m)
            self._per_mm |= {(zone, run.bars): _bond(SILENT, zone, run.bars).per_mm for zone, _ in parts}
            if (
                len(
                    {
                        round(zone.builder.areas[bars.name])
                        for zone, _ in parts
                        if (bars := zone.bars(run.bars))
                    }
                )
                > 1
            ):
                message = f"the area of {run.bars} changes along this run; give the bars that stop a name of their own"
                raise InputError(message, (*layout.detailing_path, index))

    def edges(self) -> list[float]:
        runs = [x for run in self.runs for x in (run.from_m, run.to_m)]
        runs += [x for run in self.runs for lap in run.laps for x in (lap.from_m, lap.to_m)]
        return runs + [x for each in self.weak for x in (each.start, each.end)]

    def _parts(self, run: BarRun, start: float, end: float) -> list[tuple[Zone, float]]:
        """The zones between two positions that hold the bars, and the length in each, in mm."""
        cuts = [start, *(x for x in self.zones.edges[1:-1] if start < x < end), end]
        parts = ((self.zones.at((a + b) / 2), (b - a) * 1e3) for a, b in itertools.pairwise(cuts) if b > a)
        return [(zone, length) for zone, length in parts if zone.bars(run.bars)]

    def run_at(self, name: str, x: float) -> BarRun | None:
        return next((run for run in self.runs if run.bars == name and run.from_m <= x <= run.to_m), None)

    def weakest(self, name: str, x: float) -> WeakBond | None:
        found = (each for each in self.weak if each.bars == name and each.start <= x <= each.end)
        return min(found, key=lambda each: each.share, default=None)

    def bond_share(self, sheet: Sheet, weak: WeakBond, tag: str) -> Term:
        if not sheet.keep:
            return Term(f"k_b{tag}", weak.share)
        sheet.remark("9.1", f"Bond of “{weak.bars}” when sound", "For comparison with the damaged bond.")
        sound = _bond(sheet, weak.zone, weak.bars, sound=True).strength
        sheet.remark(
            "A2.1", f"Bond of “{weak.bars}” as found", f"From {weak.zone.start:g} m to {weak.zone.end:g} m."
        )
        ratio = _bond(sheet, weak.zone, weak.bars).strength / Term("f_ub0", sound.value)
        return sheet.step("A2.1", "Share of the sound bond that is left", f"k_b{tag}", ratio)

    def _bend(self, sheet: Sheet, run: BarRun, bend: Bend | None, x: float) -> list[Term]:
        zone = self.zones.at(x)
        if bend is None or (bars := zone.bars(run.bars)) is None:
            return []
        return [bend_force(sheet, zone.builder.given, bars, bend, _bond(sheet, zone, run.bars), zone.damage)]

    def _lap(self, sheet: Sheet, run: BarRun, lap: Lap) -> list[Term]:
        """The worst bond anywhere along the lap is taken for all of it."""
        zones = [zone for zone, _ in self._parts(run, lap.from_m, lap.to_m)]
        if not zones:
            return []
        worst = min(zones, key=lambda zone: self._per_mm[zone, run.bars])
        found = _bond(sheet, worst, run.bars, diameter=lap.smaller_diameter_mm)
        force = bond.lap_resistance(sheet, lap, found.strength, found.perimeter, found.diameter)
        bars = worst.bars(run.bars)
        assert bars and bars.diameter_mm
        if found.diameter.value == bars.diameter_mm:
            return [force]
        area = found.number * PI * found.diameter**2 / 4
        if loss := max(zone.damage.losses.get(run.bars, 0) for zone in zones):
            area *= 1 - Term("q", loss) / 100
        area = sheet.step("9.4", "Area of the smaller bars", "A_lap", area, "mm²")
        steel = worst.builder.materials.steels[bars.steel]
        strength = Term("f_y", steel.strength), Term("gamma_ms", steel.gamma(bars.depth_measured))
        return [bond.lap_to_smaller_bars(sheet, force, area, *strength)]

    def _source(self, sheet: Sheet, run: BarRun, source: Source) -> tuple[float, float, list[Term]]:
        """Where an end of the run or a lap lies, and the force that the bars have there."""
        if isinstance(source, Lap):
            return source.from_m, source.to_m, self._lap(sheet, run, source)
        x, bend, inward = (
            (run.from_m, run.start_bend, 1e-6) if source == "start" else (run.to_m, run.end_bend, -1e-6)
        )
        return x, x, self._bend(sheet, run, bend, x + inward)

    def _gathered(self, sheet: Sheet, run: BarRun, source: Source, x: float) -> Term:
        """The working of the force at `x` that comes from one source."""
        start, end, parts = self._source(sheet, run, source)
        origin = min(max(x, start), end)
        for number, (zone, length) in enumerate(self._parts(run, min(origin, x), max(origin, x)), 1):
            found = _bond(sheet, zone, run.bars)
            title = f"Anchorage along {length:.0f} mm of straight bar"
            parts.append(
                bond.anchorage_resistance(
                    sheet, title, f"F_{number}", found.strength, found.perimeter, Term("L_a", length)
                )
            )
        name = f"the lap from {start:g} m to {end:g} m" if end > start else f"their end at {start:g} m"
        title = f"Force that the bars “{run.bars}” can develop from {name}"
        if len(parts) < 2:
            return sheet.given("9.1", title, "F_ub", parts[0].value if parts else 0, "N")
        return sheet.step("9.1", title, "F_ub", total(parts), "N")

    def _bond_from_start(self, run: BarRun, x: float) -> float:
        return sum(self._per_mm[zone, run.bars] * length for zone, length in self._parts(run, run.from_m, x))

    def developed(self, sheet: Sheet, name: str, x: float) -> Term:
        """The force that a detailed layer can develop, whatever the strength of its steel."""
        if (run := self.run_at(name, x)) is None:
            return sheet.given(
                "9.1", f"Force in {name}", "F_ub", 0, "N", "The bars do not reach this section."
            )
        sources: list[Source] = ["start", "end", *run.laps]
        if id(run) not in self._sources:
            self._sources[id(run)] = [
                (self._bond_from_start(run, start), self._bond_from_start(run, end), sum(map(float, parts)))
                for start, end, parts in (self._source(SILENT, run, each) for each in sources)
            ]
        here = self._bond_from_start(run, x)
        forces = [force + max(start - here, here - end, 0) for start, end, force in self._sources[id(run)]]
        if sheet.keep:
            return self._gathered(sheet, run, sources[forces.index(min(forces))], x)
        return Term("F_ub", min(forces))

    def limits(self, sheet: Sheet, zone: Zone, x: float, shown: set[str] | None = None) -> dict[str, float]:
        """The stress that bond allows, for each layer that it keeps from yielding. Only `shown` are recorded."""
        found, builder = {}, zone.builder
        for number, bars in enumerate(builder.given.bars if self.detailed or self.weak else (), 1):
            tag, steel = (
                str(number) if len(builder.given.bars) > 1 else "",
                builder.materials.steels[bars.steel],
            )
            design = Term(f"f_y{tag}", steel.strength) / Term(
                f"gamma_ms{tag}", steel.gamma(bars.depth_measured)
            )
            on, title = (
                sheet if shown and bars.name in shown else SILENT,
                f"Stress that bond allows in “{bars.name}”",
            )
            area = builder.areas[bars.name] * (1 - zone.damage.losses.get(bars.name, 0) / 100)
            stress = math.inf
            if bars.name in self.detailed and area:
                stress = float(
                    on.step(
                        "5.1 (5)",
                        title,
                        f"f_b{tag}",
                        self.developed(on, bars.name, x) / Term(f"A_s{tag}", area),
                        "MPa",
                    )
                )
            elif bars.name not in self.detailed and (weak := self.weakest(bars.name, x)):
                note = "A lower bound, because the bars' ends and laps are not described."
                stress = float(
                    on.step(
                        "5.1 (5)",
                        title,
                        f"f_b{tag}",
                        self.bond_share(on, weak, tag) * design,
                        "MPa",
                        note=note,
                    )
                )
            if stress < design.value:
                found[bars.name] = stress
        return found
