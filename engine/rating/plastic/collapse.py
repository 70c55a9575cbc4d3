"""A collapse as a finding, with the working of both bounds."""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from engine.analysis.plate.layout import Cell
from engine.analysis.plate.yielding import weakest
from engine.analysis.surfaces.placed import placed_traffic
from engine.checks.check import Check, Quantity, Words, Working
from engine.checks.finding import Finding
from engine.errors import SolverError
from engine.loading.cases import LoadCase
from engine.mechanics.limits import LARGEST_FACTOR
from engine.mechanics.plastic.mechanism import Mechanism
from engine.mechanics.plastic.plan import extent
from engine.mechanics.plate.slab import Load
from engine.members.member import Member
from engine.members.sections import FACES
from engine.place import MemberKind, Place
from engine.rating.plastic.figures import collapse_figures, samples
from engine.rating.plastic.search import ALLOWANCE, Collapse, Search
from engine.record import Calculation, Sheet, Table, Term

Row = tuple[str | float | None, ...]


def _weight(loads: Iterable[Load]) -> float:
    return float(sum(size * extent(shape) for shape, size in loads))


def _summed(
    title: str, headings: Sequence[str], decimals: Sequence[int], rows: Sequence[Row]
) -> tuple[Table, float]:
    """With the sum of its last column."""
    whole = float(sum(each[-1] for each in rows if isinstance(each[-1], float)))
    total = ("Sum", *[None] * (len(headings) - 2), whole)
    return Table(
        title=title, headings=tuple(headings), decimals=tuple(decimals), rows=tuple(rows), total=total
    ), whole


@dataclass(eq=False)
class _Bending(Check):
    cell: Cell
    effect = "moment"

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [(each.member, each.x) for each in weakest(self.cell, "sagging")]


class Collapsed:
    """Its resistance and its effects are the whole factored loads on the slab."""

    def __init__(self, search: Search, case: LoadCase, found: Collapse) -> None:
        self.search, self.case, self.found, self.yielding = search, case, found, search.yielding
        layout, places = self.yielding.layout, samples(search.layout)
        deflections = found.bound.deflection(places)
        moving = places[deflections >= 0.9 * deflections.max()]
        deepest = moving[np.hypot(*(moving - moving.mean(axis=0)).T).argmin()]
        self.cell = layout.cells_at(deepest)[0]
        permanent, beside, traffic = sum(map(_weight, found.permanent)), *map(_weight, found[2:4])
        self.finding = Finding(
            Words("moment", "Plastic collapse in bending", "4.10", quantity=Quantity("load", "W", "kN")),
            found.factor,
            permanent + beside + found.factor * traffic if found.factor else 0,
            permanent,
            traffic,
            beside,
            placed_traffic(case, found.trial.applied.arrangement),
            Place(self.cell.name, MemberKind.PLATE, round(layout.along(deepest), 4), round(deepest[1], 4)),
            _Bending(self.cell),
            working=lambda case: self._working,
        )

    @functools.cached_property
    def mechanism(self) -> Mechanism | None:
        """None if none was found. One below the lower bound would show a fault in either, so it stops the rating."""
        try:
            found = self.search.mechanism(self.found)
        except SolverError:
            return None
        if found.factor < self.found.factor < LARGEST_FACTOR:
            raise SolverError("the lower bound is above the upper bound")
        return found

    def _resistances(self) -> Calculation:
        sheet, rows = Sheet(), list[Row]()
        for face in FACES:
            for number, (each, layer) in enumerate(
                zip(weakest(self.cell, face), self.cell.layers, strict=True), 1
            ):
                name = each.member.builder(each.x).name
                title, first = f"{face.capitalize()}, bars at {layer.angle:g}°", len(sheet.tables)
                sheet.remark("6.2.2", title, f"Section {name}.")
                each.resistance(sheet, f"m_{face[0]}{number}")
                own = sheet.tables[first:]
                sheet.tables[first:] = [e.model_copy(update={"title": f"{title}. {e.title}"}) for e in own]
        for (area, cell), strength in zip(self.yielding.regions, self.yielding.strengths, strict=True):
            x, y = shapely.get_coordinates(area).T
            along = x - self.yielding.layout.slope * y
            where = (
                cell.name,
                f"{along.min() + 0:.2f} to {along.max():.2f}",
                f"{y.min():.2f} to {y.max():.2f}",
            )
            rows += ((*where, angle, sags, hogs) for (sags, angle), (hogs, _) in zip(*strength, strict=True))
        sheet.table(
            Table(
                title="Across a yield line, each layer gives its resistance times cos² of its angle to the normal",
                headings=(
                    "Region",
                    "Along, m",
                    "Across, m",
                    "Bars at, °",
                    "Sagging, kNm/m",
                    "Hogging, kNm/m",
                ),
                decimals=(0, 0, 0, 0, 1, 1),
                rows=tuple(rows),
            )
        )
        return sheet.calculation("Resistances for the plastic analysis")

    def _lower(self, sheet: Sheet) -> None:
        found, finding, plate = self.found, self.finding, self.search.analysis.model.plate
        bound, tried = found.bound, self.search.tried[self.case]
        sheet.remark(
            "CS 454", "Traffic", f"{finding.placed.description}. It is the worst of {tried} that were solved."
        )
        permanent = sheet.given("CS 454", "Factored permanent load", "W_G", finding.permanent, "kN")
        if finding.accompanying:
            permanent += sheet.given(
                "CS 454", "Factored accompanying load", "W_A", finding.accompanying, "kN"
            )
        traffic = sheet.given("CS 454", "Factored traffic on the slab", "W_Q", finding.traffic, "kN")
        if not 0 < found.factor < LARGEST_FACTOR:
            words = (
                "The traffic cannot collapse it." if found.factor else "The permanent load alone is too much."
            )
            sheet.remark("4.10", "Lower bound", words)
            return
        note = "A field of moments carries it, which was checked for equilibrium and for yield."
        factor = sheet.given(
            "4.10", "Multiple of the traffic that is carried", "lambda_L", bound.factor, note=note
        )
        sheet.step("4.10", "Whole load at that multiple", "W", permanent + factor * traffic, "kN")
        loads = [*found.fixed, *(Load(shape, size * bound.factor) for shape, size in found.live)]
        elastic = np.bincount(
            plate.owners, plate.reactions @ plate.balanced(plate.forces(loads)[:, None])[:, 0]
        )
        plastic = np.append(bound.reactions.line_supports, bound.reactions.point_supports)
        names = (each.title.capitalize() for each in self.search.layout.bearings)
        rows = [*zip(names, elastic.tolist(), plastic.tolist(), strict=True)]
        headings = ("Support", "Elastic plate, kN", "Lower bound, kN")
        sheet.table(_summed("Reactions under that load", headings, (0, 0, 0), rows)[0])
        note = "k_search allows for the positions of the traffic that were not solved."
        sheet.step(
            "4.10", "Lower bound, as a capacity factor", "C", factor / Term("k_search", ALLOWANCE), note=note
        )

    def _upper(self, sheet: Sheet, mechanism: Mechanism) -> None:
        found, works = self.found, iter(mechanism.fixed_work)
        panels = zip(mechanism.panels.shapes, mechanism.panels.planes.round(9) + 0, strict=True)
        sheet.table(
            Table(
                title="Rigid panels, each of which sinks by a + b·x + c·y. A line's rotation is the change of slope",
                headings=("Panel at x, m", "y, m", "Area, m²", "a, m", "b", "c"),
                decimals=(2, 2, 2, 4, 4, 4),
                rows=tuple(
                    (*e.representative_point().coords[0], e.area, *plane.tolist()) for e, plane in panels
                ),
            )
        )
        lines = list[Row]()
        for number, each in enumerate(mechanism.yield_lines, 1):
            name = f"{number}, {'sagging' if each.sagging else 'hogging'}"
            lines.append(
                (name, *each.start, *each.end, each.length, each.resistance, each.rotation, each.work)
            )
        headings = [
            "Line",
            "x₁, m",
            "y₁, m",
            "x₂, m",
            "y₂, m",
            "Length, m",
            "m, kNm/m",
            "Rotation",
            "Work, kNm",
        ]
        title = "Work in the yield lines, for a greatest deflection of 1 m: length × m × rotation"
        table, internal = _summed(title, headings, (0, 2, 2, 2, 2, 3, 1, 4, 1), lines)
        sheet.table(table)

        def row(name: str, weight: float, work: float) -> Row:
            return name, weight, work / weight if weight else 0, float(work)

        groups = [*zip((e.title for e in self.search.parts), found.permanent, strict=True)]
        groups += [("Accompanying traffic", found.accompanying)] * bool(found.accompanying)
        rows = [row(name, _weight(own), sum(next(works) for _ in own)) for name, own in groups]
        headings = ["Load", "Factored, kN", "Mean deflection, m", "Work, kNm"]
        table, fixed = _summed(
            "Work of the loads that the factor does not multiply", headings, (0, 1, 4, 1), rows
        )
        sheet.table(table)
        rows = [
            row("At {:.2f}, {:.2f}".format(*load.shape.centroid.coords[0]), _weight([load]), work)
            for load, work in zip(found.live, mechanism.live_work, strict=True)
            if abs(work) > 1e-9
        ]
        table, live = _summed(
            "Work of each wheel, and each spread load of traffic", headings, (0, 1, 4, 1), rows
        )
        sheet.table(table)
        if mechanism.factor:
            factor = (Term("D", internal) - Term("E_G", fixed)) / Term("E_Q", live)
            note = "From the sums of the three tables. The true collapse load lies between the bounds."
            sheet.step("4.11", "Upper bound on the multiple of the traffic", "lambda_U", factor, note=note)

    @functools.cached_property
    def _working(self) -> Working:
        sheet = Sheet()
        self._lower(sheet)
        if self.mechanism:
            self._upper(sheet, self.mechanism)
        return Working(
            [self._resistances(), sheet.calculation(f"{self.case.title}: bounds on plastic collapse")],
            collapse_figures(self.search.analysis, self.case, self.found, self.mechanism),
        )
