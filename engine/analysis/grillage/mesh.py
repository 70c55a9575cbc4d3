"""Generate the grillage from the deck."""

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.analysis.grillage.layout import (
    load_marks,
    nodes_along,
    over_a_wall,
    parts_of_a_strip,
    window_size,
)
from engine.analysis.grillage.members import Members
from engine.analysis.grillage.stiffness import stiffness_ratio, without_top_steel
from engine.bridge.grillage import Stiffness
from engine.bridge.shapes import Rectangle
from engine.cs455.spans import shear_modulus
from engine.errors import InputError, Problem
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.grid import AT_A_HINGE, Bearing, CrossBeam, Grid, MechanismError, stands
from engine.mechanics.grillage.means import Means, Window, tributaries
from engine.mechanics.grillage.torsion import torsion_constant
from engine.members.reinforced import overall_width
from engine.members.sections import SectionBuilder
from engine.members.voids import cell_problems
from engine.members.zones import Zone
from engine.record import Calculation, Sheet, Table

#: A wall is a cross beam this many times as stiff as a square piece of the slab is along the deck.
_WALL = 1e3


def web_breadth(builder: SectionBuilder) -> float:
    """The least breadth of concrete, in m."""
    return builder.profile.breadths(0, builder.profile.depth)[0] / 1e3


class Seat(NamedTuple):
    """A support or a hinge. Each kind is numbered from 1 at the left end."""

    number: int
    hinge: bool
    #: Whether a slab bears on it across the whole width.
    wall: bool
    #: By member, from 1: the indices of its bearings in the grid.
    bearings: dict[int, list[int]]

    @property
    def every(self) -> list[int]:
        return [*itertools.chain(*self.bearings.values())]


class Mesh:
    def __init__(self, members: Members, loading: LoadingSet) -> None:
        self.members, self.deck = members, members.deck
        deck = self.deck
        self.beams = deck.form == "beam_and_slab"
        window = window_size(members, loading)
        #: Across the deck, the centre line of each longitudinal member.
        self.lines = np.array(deck.lines())
        #: Each member is analysed as this many lines of the grid.
        self.split = parts_of_a_strip(deck, window[1])
        self.along = nodes_along(deck, deck.members * self.split, window[0] / (2 if deck.cells else 1))
        #: The part of the deck that each longitudinal and each transverse member stands for.
        self.strips = tributaries(self.lines, *((0, deck.width_m) if self.beams else deck.body()))
        self.bays = tributaries(self.along, 0, deck.length())
        self.cos_skew = math.cos(math.radians(deck.skew_deg))
        if problems := list(self._section_problems()):
            raise InputError(list(dict.fromkeys(problems)))
        parts = np.linspace(self.strips[:, 0], self.strips[:, 1], self.split + 1).T
        strips = np.stack([parts[:, :-1].ravel(), parts[:, 1:].ravel()], axis=1)
        lines = strips.mean(axis=1).round(9) if self.split > 1 else self.lines
        #: By support and member, both from 1: the indices of its bearings in the grid.
        self.bearings: dict[tuple[int, int], list[int]] = {}
        bearings: list[Bearing] = []
        for support, x in enumerate(deck.supports(), 1):
            given = sorted(deck.bearings_at(support).items())
            for node, (number, stiffness) in itertools.product(self.nodes_at(x), given):
                own = self.bearings.setdefault((support, number), [])
                own += range(len(bearings), len(bearings) + self.split)
                spring = 1e3 * (stiffness or math.inf) / self.split
                bearings += [Bearing(node, (number - 1) * self.split + i, spring) for i in range(self.split)]
        #: The same by hinge. They carry the part that bears on the other under a uniform load.
        self.hinge_bearings: dict[tuple[int, int], list[int]] = {}
        #: By the position of each hinge, that of the nodes which are carried.
        self.carried: dict[float, float] = {}
        senses = members.longitudinal[0].beam().hinge_senses.tolist() if deck.hinges_m else []
        for hinge, (x, sense) in enumerate(zip(sorted(deck.hinges_m), senses, strict=False), 1):
            node, on = (self.node_at(x + side * AT_A_HINGE) for side in (sense, -sense))
            self.carried[x] = float(self.along[node])
            for number, row in enumerate(np.arange(len(lines)).reshape(deck.members, -1), 1):
                self.hinge_bearings[hinge, number] = (len(bearings) + row).tolist()
            bearings += [Bearing(node, line, on=on) for line in range(len(lines))]
        #: Whether the slab is taken as cracked across, and as torsionless, for want of top steel.
        self.no_top_steel = without_top_steel(members) and stands(self.along, lines, bearings, twists=False)
        self.torsionless = deck.torsionless or self.no_top_steel
        self.transverse_stiffness: Stiffness = deck.transverse_stiffness or (
            "cracked" if self.no_top_steel else "uncracked"
        )
        self._rows: dict[tuple[str | float | None, ...], list[str]] = {}
        self._width = functools.cache(lambda builder: overall_width(builder.given))
        self._zones = [list(self._along(line)) for line in range(deck.members)]
        rigidities = (
            np.array(
                [
                    [self._longitudinal(j, *bar) for bar in itertools.pairwise(self.along.tolist())]
                    for j in range(deck.members)
                ]
            ).repeat(self.split, axis=0)
            / self.split
        )
        walls = {node for x in deck.supports() if over_a_wall(deck, x) for node in self.nodes_at(x)}
        cross_beams = [self._slab(node) for node in range(len(self.along))]
        for node in walls:
            cross_beams[node] = replace(cross_beams[node], bending=_WALL * rigidities[..., 0].max())
        cross_beams += [each for index in range(len(deck.diaphragms)) for each in self._diaphragms(index)]
        body = None if self.beams else deck.body()
        try:
            self.grid = Grid(
                self.along, lines, deck.width_m, deck.slope(), rigidities, cross_beams, bearings, body
            )
        except MechanismError as error:
            raise InputError(f"the deck is a mechanism: {error}", ("deck", "bearings")) from None
        middles = ((self.along[1:] + self.along[:-1]) / 2).tolist()
        kinds = [
            tuple(
                f"{each.builder(x).concrete.modulus * self._per_metre(each.builder(x)):.3g}" for x in middles
            )
            for each in members.longitudinal
        ]
        self.means = Means(self.grid, strips, self.bays, *window, kinds, walls, load_marks(deck, loading))

    def node_at(self, along: float) -> int:
        return int(np.abs(self.along - along).argmin())

    def nodes_at(self, along: float) -> list[int]:
        """A joint has two rows."""
        joint = next((x for x in self.deck.joints() if abs(x - along) <= 1e-3), None)
        places = [along] if joint is None else [joint - AT_A_HINGE, joint + AT_A_HINGE]
        return [*map(self.node_at, places)]

    def seats(self) -> Iterator[Seat]:
        """The supports, and then the hinges."""
        for hinge, bearings in ((False, self.bearings), (True, self.hinge_bearings)):
            for at in sorted({each for each, _ in bearings}):
                own = {number: each for (index, number), each in bearings.items() if index == at}
                yield Seat(at, hinge, not self.beams if hinge else self.deck.on_a_wall(at), own)

    def across(self, window: Window) -> float:
        """Where a check is said to be: on its member's centre line, unless that has several windows."""
        several = len(self.means.windows[window.member]) > 1
        return window.centre if several else float(self.lines[window.member])

    def segment_along(self, line: int, bar: int) -> int:
        """The index in the plan of a piece of a longitudinal member."""
        return line * (len(self.along) - 1) + bar

    def segment_across(self, beam: int, panel: int) -> int:
        """That of a cross beam, between a member and the next."""
        return self.segment_along(self.deck.members, beam * (self.deck.members - 1) + panel)

    def breadth(self, line: int) -> float:
        return float(self.strips[line, 1] - self.strips[line, 0])

    def bay_breadth(self, node: int) -> float:
        """Square to the transverse member."""
        return float(self.bays[node, 1] - self.bays[node, 0]) * self.cos_skew

    def sections_in(self, line: int, along: float) -> float:
        """How many of the section, as it was described, a longitudinal member holds."""
        return 1 if self.beams else self.breadth(line) / self.members.longitudinal[line].width(along)

    def _section_problems(self) -> Iterator[Problem]:
        deck = self.deck
        for line, member in enumerate(self.members.longitudinal):
            for name, builder in member.builders.items():
                section, path = builder.given, ("sections", name, "shape")
                if self.beams and section.member != "beam":
                    yield Problem("expected beam, in a beam_and_slab deck", ("sections", name, "member"))
                elif deck.form == "solid_slab" and not builder.solid_slab:
                    yield Problem(
                        "a solid_slab deck needs member: slab and a rectangle; else choose another form", path
                    )
                elif self.beams:
                    room = self.breadth(line) + (
                        web_breadth(builder) / 2 if line in (0, deck.members - 1) else 0
                    )
                    flange = overall_width(section)
                    if flange > self.breadth(line) + 2e-3 and flange > min(web_breadth(builder), room) + 2e-3:
                        message = (
                            f"it is {flange * 1e3:.0f} mm wide, but beam {line + 1} has only "
                            f"{self.breadth(line) * 1e3:.0f} mm of the deck (CS 455 4.16.1); narrow the flange, "
                            "or give that beam its own section under other_members"
                        )
                        yield Problem(message, path)
        yield from () if self.beams else self._haunch_problems()
        if deck.cells:
            shapes = (b.given.shape for each in self.members.longitudinal for b in each.builders.values())
            yield from cell_problems(deck.cells, self.members.bridge.sections, shapes)
        slabs = (
            {self.members.cantilever_section: ("deck", "edge_cantilevers", "section")}
            if deck.edge_cantilevers.near_m or deck.edge_cantilevers.far_m
            else {}
        )
        if deck.form in ("beam_and_slab", "solid_slab"):
            slabs[deck.transverse.section] = ("deck", "transverse", "section")
        for name, place in slabs.items():
            if not isinstance(self.members.bridge.sections[name].shape, Rectangle):
                yield Problem(f"expected a solid strip of slab here, but {name} is not a rectangle", place)

    def _haunch_problems(self) -> Iterator[Problem]:
        """Of a slab."""
        members, across = self.members, self.members.panels[0]
        for member in dict.fromkeys(members.longitudinal):
            for region, haunch in member.haunches.items():
                if len({overall_width(each.given) for each in haunch.ends}) > 1:
                    message = f"expected the width of {region.section}, from which it is haunched"
                    yield Problem(message, ("sections", str(region.to_section), "shape"))
            places = (x + side * 1e-3 for x in (*self.along.tolist(), *member.steps) for side in (-1, 1))
            if members.deepens and any(
                member.builder(x).profile.depth < across.builder(x).profile.depth - 1 for x in places
            ):
                message = "no strip of a haunched slab may be shallower than the deck's own regions"
                yield Problem(message, ("deck", "other_members"))

    def _note(
        self, name: str, builder: SectionBuilder, breadth: float | None, *figures: float
    ) -> tuple[float, float]:
        """Keep a row of E, I and J for the working, and give their `_stiffness`."""
        modulus, inertia, torsion = figures
        torsion *= not self.torsionless
        row = (
            builder.name,
            breadth and round(breadth, 6),
            modulus / 1e3,
            round(inertia / 1e12, 9),
            round(torsion / 1e12, 9),
        )
        self._rows.setdefault(row, []).append(name)
        return self._stiffness(*figures)

    def _stiffness(self, modulus: float, inertia: float, torsion: float) -> tuple[float, float]:
        """EI and GJ in kNm², from N and mm."""
        return modulus * inertia / 1e9, shear_modulus(modulus) * torsion * (not self.torsionless) / 1e9

    def _ratio(self, builder: SectionBuilder, *, across: bool) -> float:
        stiffness = self.transverse_stiffness if across else self.deck.longitudinal_stiffness
        return stiffness_ratio(builder, stiffness, across=across)

    def _per_metre(self, builder: SectionBuilder, *, across: bool = False) -> float:
        return builder.profile.inertia * self._ratio(builder, across=across) / self._width(builder)

    def _slab_torsion(self, builder: SectionBuilder, along: float) -> float:
        """For each metre: h³/6 in a solid slab, and else twice the mean of its two inertias."""
        across = self._per_metre(self.members.panels[0].builder(along), across=True)
        return 2 * math.sqrt(across * (across if self.beams else self._per_metre(builder)))

    def _longitudinal(self, line: int, start: float, end: float) -> Floats:
        """Where the section changes within a bar, its flexibilities add."""
        if end - start < 3 * AT_A_HINGE:
            return np.zeros(2)
        flexibility = np.zeros(2)
        for zone, found in self._zones[line]:
            flexibility += max(min(end, zone.end) - max(start, zone.start), 0) / np.maximum(found, 1e-30)
        return (end - start) / flexibility * (1, not self.torsionless)

    def rigidities(self, line: int, along: Floats) -> Floats:
        """The EI of a longitudinal member at some positions."""
        starts, found = np.array([(zone.start, each[0]) for zone, each in self._zones[line]]).T
        result: Floats = found[starts[1:].searchsorted(along)]
        return result

    def _along(self, line: int) -> Iterator[tuple[Zone, tuple[float, float]]]:
        """The working lists the ends of a haunch, and not its slices."""
        name, breadth = "Beams" if self.beams else "Strips", self.breadth(line)
        for zone in self.members.longitudinal[line].zones:
            if not zone.haunch:
                yield zone, self._note(name, zone.builder, breadth, *self._figures(line, zone))
                continue
            for x, builder in zip(
                (zone.haunch.region.from_m, zone.haunch.region.to_m), zone.haunch.ends, strict=True
            ):
                end = Zone(x, x, builder, zone.damage)
                self._note(name, end.builder, breadth, *self._figures(line, end))
            yield from ((each, self._stiffness(*self._figures(line, each))) for each in zone.slices())

    def _figures(self, line: int, zone: Zone) -> tuple[float, float, float]:
        """E, I and J, in N and mm."""
        builder, middle = zone.builder, (zone.start + zone.end) / 2
        ratio = self._ratio(builder, across=False)
        torsion = (
            ratio * torsion_constant(builder.given.shape, builder.profile, with_slab=True)
            if self.beams
            else self._slab_torsion(builder, middle) * self.breadth(line)
        )
        return (
            zone.damage.concrete.modulus,
            ratio * builder.profile.inertia * self.sections_in(line, middle),
            torsion,
        )

    def _slab(self, node: int) -> CrossBeam:
        along, breadth, member = float(self.along[node]), self.bay_breadth(node), self.members.panels[0]
        builder = member.builder(along)
        middle = self.members.longitudinal[self.deck.members // 2]
        sides = [self._slab_torsion(middle.builder(x), x) for x in (along - 1e-3, along + 1e-3)]
        inertia = self._per_metre(builder, across=True)
        figures = builder.concrete.modulus, inertia * breadth, sum(sides) / 2 * breadth
        return CrossBeam(node, *self._note("Transverse", builder, breadth, *figures))

    def _diaphragms(self, index: int) -> list[CrossBeam]:
        at = self.deck.diaphragms[index].at_m
        builder = self.members.diaphragms[index][0].builder(at)
        torsion = torsion_constant(builder.given.shape, builder.profile, with_slab=True)
        ratio = self._ratio(builder, across=True)
        figures = builder.concrete.modulus, ratio * builder.profile.inertia, ratio * torsion
        stiffness = self._note("Diaphragms", builder, None, *figures)
        return [CrossBeam(node, *stiffness) for node in self.nodes_at(at)]

    def remark_on_means(self, sheet: Sheet, width: float, *, along: bool) -> None:
        """`width` is that of the section as it was described."""
        means = self.means
        over = f"{means.across:.2f} m across the deck" + (
            f" and {means.along:.2f} m along it" if along else ""
        )
        mean = "" if self.beams else f", from their means over {over}"
        sheet.remark("4.2", "Width", f"The ordinates are for a width of {width:.3f} m{mean}.")

    def stiffness(self) -> str:
        along, across = self.deck.longitudinal_stiffness, self.transverse_stiffness
        return along if along == across else f"{along} along the deck and {across} across it"

    def working(self) -> Calculation:
        sheet, deck = Sheet(), self.deck
        sheet.table(
            Table(
                title="Stiffness of the members",
                headings=("Members", "Section", "Breadth, m", "E, GPa", "I, m⁴", "J, m⁴"),
                decimals=(0, 0, 3, 1, 6, 6),
                rows=tuple((names[0], *row) for row, names in self._rows.items()),
            )
        )
        lines = ", ".join(f"{y:.3f}" for y in deck.lines())
        sheet.remark("4.2", "Longitudinal members", f"At {lines} m from the near edge.")
        sheet.remark("4.2", "Transverse members", f"{len(self.along)}, parallel to the supports.")
        if deck.haunches():
            sheet.remark(
                "4.2",
                "Haunches",
                "Each bar has the flexibility of the depths along it. The table gives their ends.",
            )
        if self.split > 1:
            sheet.remark("4.2", "Strips", f"Each is analysed as {self.split} equal parts, side by side.")
        torsion = "J is nil (4.2.4)." if self.torsionless else "G is E / 2.4 (3.6)."
        sheet.remark("4.2.1", "Stiffness", f"{self.stiffness().capitalize()}. {torsion}")
        sheet.remark("4.15.1", "Effective spans", "Between the centres of the supports, as entered.")
        sheet.remark(
            "4.16.1", "Effective widths", "At the ultimate limit state the whole flange is effective."
        )
        return sheet.calculation("The grillage")
