"""A column's or a wall's section in one state of deterioration, seen from any direction."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.deck import Lap
from engine.bridge.elements.column import Column, ColumnBars, ColumnTendons, Wall, WallBars
from engine.bridge.sections import bar_area
from engine.checks.elements.substructure.common import lost
from engine.checks.elements.substructure.plan import Group, Plan, area_of, outline
from engine.checks.elements.substructure.steel import left
from engine.cs455 import bond, columns
from engine.cs455.section import Layer, Section
from engine.cs455.ties import LOW_PRESTRESS, mean_prestress
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.profile import Profile
from engine.members.damage import Damage
from engine.members.materials import Materials
from engine.record import SILENT, Sheet, Table, Term


@dataclass(frozen=True)
class Bar:
    """From the middle of the concrete that is left. Its layer has no depth yet."""

    x: float
    y: float
    layer: Layer


class ColumnSection:
    def __init__(self, plan: Plan, materials: Materials, damage: Damage) -> None:
        self.plan, self.materials, self.damage, self.concrete = plan, materials, damage, damage.concrete
        low = np.array([lost(damage, "left"), lost(damage, "bottom")])
        high = np.array([lost(damage, "right"), lost(damage, "top")])
        self.sizes: list[float] = (np.array(plan.sizes) - low - high).tolist()
        self.centre: Floats = (low - high) / 2
        self.ring = outline(plan.kind, *self.sizes)
        self.area, self.sheet = area_of(self.ring), Sheet()
        self.groups = [each for each in plan.groups if each.diameter]
        self._covers = {each: self._cover(each) for each in self.groups}
        self.exposed = any(each.min() < 0 for each in self._covers.values())
        #: The share of its strength that each set of bars has in compression.
        self.restraint = {each.given.name: self._restraint(each) for each in self.groups}
        self.bars = [bar for group in self.groups for bar in self._bars(group)]
        self.bars += self._tendons([each for each in plan.groups if not each.diameter])
        self._describe()

    def _cover(self, group: Group) -> Floats:
        covers = self.plan.covers(group, self.ring + self.centre)
        spalled = self.damage.cracked.get(group.given.name)
        return covers if spalled is None else np.minimum(covers, spalled)

    def _size(self, name: str, diameter: float) -> float:
        return diameter * math.sqrt(left(self.damage, name))

    def _wall_restraint(self, wall: Wall, bars: WallBars) -> float:
        if not (tying := wall.horizontal):
            return 0
        d, size = wall.thickness_mm / 2 + abs(bars.x_mm), self._size(tying.name, tying.diameter_mm)
        face = [each for each in wall.bars if each.x_mm * bars.x_mm >= 0]
        main = max(each.diameter_mm for each in face)
        ratio = bar_area(size) / tying.spacing_mm / d
        share = columns.secondary_restraint(ratio, size, tying.spacing_mm, main, high_yield=tying.high_yield)
        if sum(bar_area(each.diameter_mm) / each.spacing_mm for each in face) <= 0.01 * d:
            return share
        if not (links := wall.links):
            return 0
        spacings, size = (
            (links.spacing_mm, links.horizontal_spacing_mm),
            self._size(links.name, links.diameter_mm),
        )
        return min(share, columns.wall_link_restraint(size, *spacings, main, wall.thickness_mm))

    def _restraint(self, group: Group) -> float:
        given, bars = self.plan.given, group.given
        if isinstance(given, Wall):
            assert isinstance(bars, WallBars)
            return self._wall_restraint(given, bars)
        if not (isinstance(bars, ColumnBars) and bars.restrained and given.links):
            return 0
        sizes = [each.diameter_mm for each in given.bars if each.restrained]
        size = self._size(given.links.name, given.links.diameter_mm)
        return columns.column_restraint(size, given.links.spacing_mm, max(sizes), min(sizes))

    def _bond(self, sheet: Sheet, group: Group, cover: float, *, sound: bool = False) -> Term:
        name, steel = group.given.name, self.materials.steels[group.given.steel]
        # Half of the gap matters to a lap. In a ratio of two strengths it could only hide a loss.
        lapped = getattr(group.given, "lap_mm", None)
        c = sheet.given(
            "9.1", f"Cover to “{name}”", "c", min(cover, max(group.gap, 0) / 2) if lapped else cover, "mm"
        )
        enclosed = (
            isinstance(self.plan.given, Column)
            and bool(self.plan.given.links)
            and (sound or not self.exposed)
        )
        k_cov = bond.cover_factor(sheet, c, Term("phi", group.diameter), enclosed=enclosed)
        concrete = self.materials.concretes[self.concrete.name] if sound else self.concrete
        return bond.bond_strength(
            sheet, concrete, steel.surface, k_cov, cracked=not sound and self._corroded(group, cover)
        )

    def _corroded(self, group: Group, cover: float) -> bool:
        """Delamination that eats into the least cover is taken to come from corrosion."""
        return (
            group.given.name in self.damage.cracked
            or cover < self.plan.covers(group, self.plan.ring).min() - 1e-6
        )

    def _stress_limit(self, sheet: Sheet, group: Group, cover: float) -> float:
        bars, phi = group.given, Term("phi", group.diameter)
        assert not isinstance(bars, ColumnTendons)
        title, steel = f"Stress that bond develops in “{bars.name}”", self.materials.steels[bars.steel]
        if bars.lap_mm:
            lap = Lap(
                from_m=0,
                to_m=bars.lap_mm / 1e3,
                low_top_cover=False,
                close_laps=bars.close_laps,
                low_corner_cover=False,
            )
            perimeter = bond.effective_perimeter(sheet, Term("n", 1), phi, 1)
            force = bond.lap_resistance(sheet, lap, self._bond(sheet, group, cover), perimeter, phi)
            return float(
                sheet.step("7.4 (5)", title, "f_b", force / Term("A", bar_area(group.diameter)), "MPa")
            )
        before = self._bond(SILENT, group, float(self.plan.covers(group, self.plan.ring).min()), sound=True)
        if self._bond(SILENT, group, cover).value >= before.value * (1 - 1e-9):
            return math.inf
        share = self._bond(sheet, group, cover) / Term("f_ub0", before.value)
        stress = share * Term("f_y", steel.strength) / Term("gamma_ms", steel.gamma())
        return float(
            sheet.step("A2.1", title, "f_b", stress, "MPa", note="f_ub0 is the sound bond strength.")
        )

    def _bars(self, group: Group) -> list[Bar]:
        name, steel, covers = group.given.name, self.materials.steels[group.given.steel], self._covers[group]
        self._stress_limit(self.sheet, group, float(covers.min()))
        limits = {cover: self._stress_limit(SILENT, group, cover) for cover in set(covers.tolist())}
        found = []
        for (x, y), cover in zip((group.points - self.centre).tolist(), covers.tolist(), strict=True):
            held, area = self.restraint[name] * (cover > 0), group.area * left(self.damage, name)
            for share, restrained in ((held, True), (1 - held, False)):
                if share * area * min(limits[cover], 1) > 0:
                    layer = Layer(
                        name, "", share * area, 0, steel, steel.gamma(), False, restrained, limits[cover]
                    )
                    found.append(Bar(x, y, layer))
        return found

    def _tendons(self, groups: list[Group]) -> list[Bar]:
        """A tendon's strain when the concrete beside it has none is its own plus the concrete's under prestress."""
        sets = [(each, each.given) for each in groups if isinstance(each.given, ColumnTendons)]
        if not sets:
            return []
        force = sum(g.area * len(g.points) * left(self.damage, t.name) * t.prestress_mpa for g, t in sets)
        mean = float(mean_prestress(self.sheet, Term("P", force), Term("A_c", self.area)))
        if getattr(self.plan.given, "as_reinforced", False):
            if mean >= LOW_PRESTRESS:
                message = (
                    f"the mean prestress is {mean:.2f} MPa; CS 455 8.33.1 needs it under {LOW_PRESTRESS}"
                )
                raise InputError(message, ("as_reinforced",))
            self.sheet.remark(
                "8.33.1", "Tendons", "The mean prestress is under 2.5 MPa, so they are left out."
            )
            return []
        found = []
        for group, tendons in sets:
            steel, area = self.materials.steels[tendons.steel], group.area * left(self.damage, tendons.name)
            ratio = Term("E_p", steel.modulus) / Term("E_cm", self.concrete.modulus)
            title, stress = (
                f"Stress in “{tendons.name}” at decompression",
                Term("f_pe", tendons.prestress_mpa),
            )
            stress = self.sheet.step("8.33", title, "f_p0", stress + ratio * Term("sigma_cp", mean), "MPa")
            layer = Layer(tendons.name, "", area, 0, steel, steel.gamma(), False, prestress=float(stress))
            found += [Bar(x, y, layer) for x, y in (group.points - self.centre).tolist() if area]
        return found

    def _describe(self) -> None:
        for side, depth in self.damage.removed.items():
            self.sheet.remark(
                "A2.1", "Delamination", f"{depth:g} mm of concrete is ignored at the {side} face."
            )
        rows = []
        for group in self.plan.groups:
            own = [each.layer for each in self.bars if each.layer.name == group.given.name]
            stress = min((min(e.stress_limit, float(e.design_stress())) for e in own), default=0)
            areas = [sum(e.area for e in own if e.restrained or not held) for held in (False, True)]
            rows.append((group.given.name, group.area * len(group.points), *areas, stress))
        clause = "7.15" if isinstance(self.plan.given, Wall) else "7.6"
        self.sheet.table(
            Table(
                title=f"Steel. Bars count in compression as far as they are restrained ({clause}) and have cover",
                headings=(
                    "Steel",
                    "As built, mm²",
                    "Counted, mm²",
                    "In compression, mm²",
                    "Least strength, MPa",
                ),
                decimals=(0, 0, 0, 0, 1),
                rows=tuple(rows),
            )
        )

    def lopsided(self) -> bool:
        """Whether the steel differs when mirrored in either axis."""

        def mirrored(sx: int, sy: int) -> dict[object, float]:
            found: dict[object, float] = defaultdict(float)
            for bar in self.bars:
                layer = bar.layer
                strength = min(layer.stress_limit, float(layer.design_stress()))
                found[round(sx * bar.x), round(sy * bar.y), layer.restrained] += layer.area * strength
            return {key: round(value) for key, value in found.items()}

        return not mirrored(1, 1) == mirrored(-1, 1) == mirrored(1, -1)

    def towards(self, x: float, y: float) -> Section:
        """With the compression face in the direction of this unit vector."""
        reach = self.ring @ (x, y)
        top = float(reach.max())
        turned = np.column_stack([self.ring @ (y, -x), top - reach]).round(5) + 0
        merged: dict[Layer, float] = defaultdict(float)
        for bar in self.bars:
            depth = max(round(top - bar.x * x - bar.y * y, 3), 1e-3)
            merged[replace(bar.layer, area=0, depth=depth)] += bar.layer.area
        deepest = max((each.depth for each in merged), default=0)
        layers = tuple(
            replace(
                each,
                tag=str(n),
                area=merged[each],
                in_tension=each.depth > top + 0.5 or each.depth == deepest,
            )
            for n, each in enumerate(sorted(merged, key=lambda each: each.depth), 1)
        )
        wall = isinstance(self.plan.given, Wall)
        profile = Profile.of(tuple(map(tuple, turned.tolist())))
        return Section(profile, self.concrete, layers, slab=wall, solid_slab=wall)
