"""Generate the grillage from the deck. Stiffness is that of the uncracked concrete (4.2.1 (1), 4.2.3 (1))."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from engine.bridge.grillage import Grillage
from engine.bridge.grillage_rules import MAX_NODES
from engine.bridge.shapes import Rectangle
from engine.cs455.spans import shear_modulus
from engine.errors import InputError, Problem
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.grid import Bearing, CrossBeam, Grid, MechanismError
from engine.mechanics.grillage.torsion import torsion_constant
from engine.rating.beams.voids import cell_problems
from engine.rating.grillage.members import Member, Members, overall_width
from engine.rating.sections import SectionBuilder
from engine.rating.zones import Zone, distinct
from engine.record import Calculation, Sheet, Table


def web_breadth(builder: SectionBuilder) -> float:
    """The least breadth of concrete, in m."""
    return builder.profile.breadths(0, builder.profile.depth)[0] / 1e3


def _nodes(deck: Grillage) -> Floats:
    """Each length between supports and diaphragms is divided equally."""
    supports, found = deck.supports(), [0.0]
    near = [each.at_m for each in deck.diaphragms if min(abs(each.at_m - x) for x in supports) > 0.05]
    for start, end in itertools.pairwise(distinct(near, deck.length(), supports)):
        span = deck.spans_m[int(np.searchsorted(supports, (start + end) / 2)) - 1]
        count = max(math.ceil((end - start) / span * deck.divisions - 1e-6), 1)
        found += np.linspace(start, end, count + 1)[1:].tolist()
    return np.round(found, 9)


def _tributaries(positions: Floats, start: float, end: float) -> Floats:
    """From half-way to one neighbour to half-way to the other, by position and edge."""
    edges = np.concatenate([[start], (positions[1:] + positions[:-1]) / 2, [end]])
    return np.stack([edges[:-1], edges[1:]], axis=1)


class Mesh:
    def __init__(self, members: Members) -> None:
        self.members, self.deck = members, members.deck
        deck = self.deck
        self.beams = deck.form == "beam_and_slab"
        self.along, lines = _nodes(deck), np.array(deck.lines())
        if (nodes := len(self.along) * len(lines)) > MAX_NODES:
            message = f"with its diaphragms the mesh has {nodes:,} nodes; expected at most {MAX_NODES:,}"
            raise InputError(message, ("deck", "divisions"))
        #: The part of the deck that each longitudinal and each transverse member stands for.
        self.strips = _tributaries(lines, *((0, deck.width_m) if self.beams else deck.body()))
        self.bays = _tributaries(self.along, 0, deck.length())
        self.cos_skew = math.cos(math.radians(deck.skew_deg))
        if problems := list(self._section_problems()):
            raise InputError(list(dict.fromkeys(problems)))
        self._rows: dict[tuple[str | float | None, ...], list[str]] = {}
        self._zones = [list(self._along(line)) for line in range(len(lines))]
        rigidities = np.array(
            [
                [self._longitudinal(j, *bar) for bar in itertools.pairwise(self.along.tolist())]
                for j in range(len(lines))
            ]
        )
        cross_beams = [self._slab(node) for node in range(len(self.along))]
        cross_beams += [self._diaphragm(index) for index in range(len(deck.diaphragms))]
        #: The support of each bearing, from 1.
        self.supports = [i for i in range(1, len(deck.spans_m) + 2) for _ in deck.bearings_at(i)]
        bearings = [
            Bearing(self.node_at(x), number - 1, 1e3 * stiffness if stiffness else math.inf)
            for support, x in enumerate(deck.supports(), 1)
            for number, stiffness in sorted(deck.bearings_at(support).items())
        ]
        try:
            self.grid = Grid(self.along, lines, deck.width_m, deck.slope(), rigidities, cross_beams, bearings)
        except MechanismError as error:
            raise InputError(f"the deck is a mechanism: {error}", ("deck", "bearings")) from None

    def node_at(self, along: float) -> int:
        return int(np.abs(self.along - along).argmin())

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
            for name, builder in member.deck.builders.items():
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
        if deck.cells:
            shapes = (
                b.given.shape for each in self.members.longitudinal for b in each.deck.builders.values()
            )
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

    def _note(
        self, name: str, builder: SectionBuilder, breadth: float | None, *figures: float
    ) -> tuple[float, float]:
        """Keep a row for the working, and give EI and GJ in kNm² from E, I and J in N and mm."""
        modulus, inertia, torsion = figures
        torsion *= not self.deck.torsionless
        row = (
            builder.name,
            breadth and round(breadth, 6),
            modulus / 1e3,
            round(inertia / 1e12, 9),
            round(torsion / 1e12, 9),
        )
        self._rows.setdefault(row, []).append(name)
        return modulus * inertia / 1e9, shear_modulus(modulus) * torsion / 1e9

    @staticmethod
    def _per_metre(member: Member, along: float) -> float:
        return member.builder(along).profile.inertia / member.width(along)

    def _slab_torsion(self, line: int, along: float) -> float:
        """For each metre: h³/6 in a solid slab, and else twice the mean of its two inertias."""
        across = self._per_metre(self.members.panels[0], along)
        return 2 * math.sqrt(
            across * (across if self.beams else self._per_metre(self.members.longitudinal[line], along))
        )

    def _longitudinal(self, line: int, start: float, end: float) -> Floats:
        """Where the section changes within a bar, its flexibilities add."""
        flexibility = np.zeros(2)
        for zone, found in self._zones[line]:
            flexibility += max(min(end, zone.end) - max(start, zone.start), 0) / np.maximum(found, 1e-30)
        return (end - start) / flexibility * (1, not self.deck.torsionless)

    def _along(self, line: int) -> Iterator[tuple[Zone, tuple[float, float]]]:
        for zone in self.members.longitudinal[line].deck.zones:
            builder, middle = zone.builder, (zone.start + zone.end) / 2
            torsion = (
                torsion_constant(builder.given.shape, builder.profile, with_slab=True)
                if self.beams
                else self._slab_torsion(line, middle) * self.breadth(line)
            )
            inertia = builder.profile.inertia * self.sections_in(line, middle)
            name, modulus = "Beams" if self.beams else "Strips", zone.damage.concrete.modulus
            yield zone, self._note(name, builder, self.breadth(line), modulus, inertia, torsion)

    def _slab(self, node: int) -> CrossBeam:
        along, breadth, member = float(self.along[node]), self.bay_breadth(node), self.members.panels[0]
        builder = member.builder(along)
        sides = [self._slab_torsion(self.deck.members // 2, along + side * 1e-3) for side in (-1, 1)]
        figures = builder.concrete.modulus, self._per_metre(member, along) * breadth, sum(sides) / 2 * breadth
        return CrossBeam(node, *self._note("Transverse", builder, breadth, *figures))

    def _diaphragm(self, index: int) -> CrossBeam:
        at = self.deck.diaphragms[index].at_m
        builder = self.members.diaphragms[index][0].builder(at)
        torsion = torsion_constant(builder.given.shape, builder.profile, with_slab=True)
        figures = builder.concrete.modulus, builder.profile.inertia, torsion
        return CrossBeam(self.node_at(at), *self._note("Diaphragms", builder, None, *figures))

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
        torsion = "J is nil (4.2.4)." if deck.torsionless else "G is E / 2.4 (3.6)."
        sheet.remark("4.2.1", "Stiffness", f"That of the uncracked concrete. {torsion}")
        sheet.remark("4.15.1", "Effective spans", "Between the centres of the supports, as entered.")
        sheet.remark(
            "4.16.1", "Effective widths", "At the ultimate limit state the whole flange is effective."
        )
        return sheet.calculation("The grillage")
