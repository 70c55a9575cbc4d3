"""A column's section, and its interaction plots."""

from collections.abc import Iterable

import numpy as np

from engine.bridge.elements.column import Wall
from engine.checks.elements.substructure.column_bending import Bending
from engine.checks.elements.substructure.column_section import ColumnSection
from engine.checks.elements.substructure.common import dimensions, points
from engine.checks.elements.substructure.interaction import Interaction
from engine.loading.combinations import Combination, N
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LARGEST_FACTOR
from engine.record import SILENT, Term
from engine.results.pictures import Figure, Mark

_SHOWN = 45
#: Where both axes use this share of their resistance, the plot of the two moments says most, and comes first.
_BIAXIAL = 0.25


def section_figure(section: ColumnSection, title: str) -> Figure:
    plan = section.plan
    marks = [Mark(kind="area", role="lost", points=points(plan.ring))] if section.damage.removed else []
    marks.append(Mark(kind="area", role="concrete", points=points(section.ring + section.centre)))
    for group in plan.groups:
        at, spacing = group.points, getattr(group.given, "spacing_mm", None)
        if isinstance(plan.given, Wall) and spacing:
            count = min(max(int(plan.sizes[1] // spacing), 1), 200)
            at = np.column_stack(
                [np.full(count, at[0, 0]), plan.sizes[1] / count * (np.arange(count) - (count - 1) / 2)]
            )
        harmed = group.given.name in (*section.damage.losses, *section.damage.cracked)
        radius = group.diameter / 2 or float(np.sqrt(group.area / np.pi))
        marks.append(
            Mark(kind="circle", role="demand" if harmed else "steel", points=points(at), radius=radius)
        )
    return Figure(title=title, marks=(*marks, *dimensions(*plan.sizes)))


def _curve(interaction: Interaction, axis: str) -> Mark:
    loads = np.linspace(*interaction.limits, _SHOWN)
    one, other = (sense * np.interp(loads, *interaction.curve(axis, sense)) for sense in (1, -1))
    ring = np.column_stack([[*one, *other[::-1], one[0]], [*loads, *loads[::-1], loads[0]]]) / (1e6, 1e3)
    return Mark(kind="line", role="resistance", points=points(ring), label="Resistance")


def _contour(interaction: Interaction, axial: float) -> Mark:
    """Where the criterion is just met, along rays from the origin."""
    reach = [max(float(np.interp(axial, *interaction.curve(a, s))) for s in (1, -1)) for a in "xy"]
    angles = np.linspace(0, 2 * np.pi, 73)
    rays = np.column_stack([np.cos(angles), np.sin(angles)]) * np.maximum(reach, 1)
    load, scale = Term("N", np.full(len(rays), axial)), np.zeros(len(rays))
    if interaction.inclined or interaction.lopsided:
        scale = interaction.inclined_ratio(SILENT, Term("", rays[:, 0]), Term("", rays[:, 1]), load).value
    for senses in ((1, 1), (1, -1), (-1, 1), (-1, -1)) if not interaction.inclined else ():
        own = rays * senses
        once, twice = (
            interaction.criterion(
                SILENT, (Term("", k * own[:, 0]), Term("", k * own[:, 1])), senses, load
            ).value
            for k in (1, 2)
        )
        # The criterion grows as a power of the moments, which these two values give.
        power = np.log2(twice / once).clip(1, 2)
        scale = np.where((own > -1e-6).all(axis=1), np.maximum(scale, once ** (1 / power)), scale)
    ring = rays / np.maximum(scale, 1e-9)[:, None] / 1e6
    return Mark(kind="line", role="resistance", points=points(ring), label="Resistance")


def _dots(places: Iterable[Floats], labels: Iterable[str]) -> list[Mark]:
    roles = ("permanent", "demand", "guide")
    return [
        Mark(kind="dot", role=role, points=points([at]), label=label)
        for at, role, label in zip(places, roles, labels, strict=False)
    ]


def interaction_figures(bending: Bending, found: Combination, traffic_factor: float) -> list[Figure]:
    """The moments hold the tolerance and any additional moment."""
    interaction, limited = bending.interaction, 0 < traffic_factor < LARGEST_FACTOR
    last = traffic_factor if limited else 0 if traffic_factor == 0 else 1
    senses = dict(zip("xy", bending.worst_senses(found.at(last)), strict=True))
    traffic_factors = np.array([0, 1, *[traffic_factor] * limited, *np.linspace(0, max(last, 1), 9)])
    effects = np.array([found.at(each) for each in traffic_factors])
    moments = {a: s * bending.moment(SILENT, a, s, effects).value / 1e6 for a, s in senses.items()}
    labels = ["Standing load, G", "With the traffic, G + Q", *["At the limit, G + C × Q"] * limited]
    axial, index = float(found.at(last)[N]), 2 if limited else int(last)
    shares = {
        a: abs(moments[a][index])
        * 1e6
        / max(float(np.interp(axial * 1e3, *interaction.curve(a, senses[a]))), 1)
        for a in bending.rule.axis or "xy"
    }
    figures = []
    for axis in sorted(shares, key=lambda each: -shares[each]):
        path = np.column_stack([moments[axis], effects[:, N]])
        marks = (
            _curve(interaction, axis),
            Mark(kind="line", role="guide", points=points(path[len(labels) :])),
        )
        title, axes = f"Axial load and moment about {axis}", (f"M{axis}, kNm", "N, kN")
        figures.append(Figure(title=title, marks=(*marks, *_dots(path, labels)), axes=axes))
    if not bending.rule.axis and interaction.limits[0] < axial * 1e3 < interaction.limits[1]:
        dot = _dots(np.column_stack([moments["x"], moments["y"]]), labels)[index]
        title = f"Moments about both axes, at N = {axial:,.0f} kN"
        contour = Figure(
            title=title, marks=(_contour(interaction, axial * 1e3), dot), axes=("Mx, kNm", "My, kNm")
        )
        figures.insert(0 if min(shares.values()) > _BIAXIAL else len(figures), contour)
    return figures
