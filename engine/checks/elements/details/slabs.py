"""The slab that the punching clauses work on, in each state that deterioration leaves it."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from engine.bridge.elements.punching import ColumnPunching, WheelPunching
from engine.bridge.sections import Face
from engine.checks.elements.context import Context
from engine.cs455.bond import CRACKED_BOND
from engine.cs455.punching_perimeters import Bars, Perimeter, PunchingSteel, Slab
from engine.cs455.section import Section, effective_depth
from engine.errors import InputError
from engine.mechanics.perimeter import Box, Patch
from engine.members.covers import bond_is_damaged, surface_cover
from engine.members.damage import Damage, damage_at
from engine.members.sections import SectionBuilder
from engine.record import Calculation, Sheet, Term
from engine.results.pictures import Figure, Mark

MAX_STATES = 12
_FACES: dict[str, tuple[Face, ...]] = {
    "bottom": ("sagging",),
    "top": ("hogging",),
    "either": ("sagging", "hogging"),
}


@dataclass(frozen=True)
class SlabState:
    slab: Slab
    working: tuple[Calculation, ...]
    #: Some tension bars have no cover left, so they anchor no shear reinforcement.
    exposed: bool
    sound_depth: float


def _together(one: Damage, other: Damage) -> Damage:
    """As `damage_at` combines records that overlap."""
    names = {*one.losses, *other.losses}
    covers = {
        name: min((c for each in (one, other) if (c := each.cracked.get(name)) is not None), default=None)
        for name in {*one.cracked, *other.cracked}
    }
    faces = {*one.removed, *other.removed}
    return Damage(
        min(one.concrete, other.concrete, key=lambda each: each.fcu),
        {name: min(one.losses.get(name, 0) + other.losses.get(name, 0), 100) for name in names},
        covers,
        {face: max(one.removed.get(face, 0), other.removed.get(face, 0)) for face in faces},
    )


def _middles(records: Iterable[object]) -> list[float]:
    ends = sorted({getattr(each, key) for each in records for key in ("from_m", "to_m")})
    return [(start + end) / 2 for start, end in itertools.pairwise(ends)]


def _damages(context: Context, builders: list[SectionBuilder], in_deck: bool) -> Iterator[list[Damage]]:
    """The element's own states, with each of the deck's. A state has the damage of each section."""
    for each in builders:
        context.damages(each.given, each.concrete)
    deck, seen = context.bridge.deterioration if in_deck else (), []
    for own, there in itertools.product([-1, *_middles(context.records)], [-1, *_middles(deck)]):
        try:
            others = [damage_at(there, dict(enumerate(deck)), each.given, each.concrete) for each in builders]
        except InputError as error:
            raise InputError(f"the deck's deterioration does not fit this slab: {error}") from None
        found = [
            _together(damage_at(own, dict(enumerate(context.records)), each.given, each.concrete), other)
            for each, other in zip(builders, others, strict=True)
        ]
        if found not in seen:
            seen.append(found)
            yield found


def _bars(sheet: Sheet, builder: SectionBuilder, section: Section, damage: Damage) -> tuple[Bars, bool]:
    given, layers, exposed = {each.name: each for each in builder.given.bars}, [], False
    for layer in (each for each in section.tension if each.name in given):
        bars, share = given[layer.name], 1.0
        if surface_cover(builder.given, bars, damage) <= 0:
            share, exposed = 0, True
        elif bond_is_damaged(builder.given, bars, damage, builder.concrete):
            share = CRACKED_BOND
        if share < 1:
            sheet.remark(
                "Table 6.11, A2.1", f"Bars “{bars.name}”", f"Their bond is damaged, so {share:.0%} count."
            )
        layers.append(replace(layer, area=layer.area * share))
    d = effective_depth(sheet, replace(section, layers=tuple(layers)))
    return Bars(float(d), sum(each.area for each in layers) / builder.given.shape.width_at(1)), exposed


def _grid(builder: SectionBuilder, section: Section) -> PunchingSteel | None:
    if builder.given.links is None:
        return None
    links, width = section.shear_steel[0], builder.given.shape.width_at(1)
    return PunchingSteel(
        links.strength,
        links.gamma,
        links.angle,
        density=links.area / links.spacing / width,
        spacing=max(links.spacing, links.leg_spacing or width / links.legs),
        unanchored=links.unanchored,
    )


def _builders(context: Context, given: WheelPunching | ColumnPunching) -> list[SectionBuilder]:
    found = [context.builder(given.section), context.builder(given.cross_section)]
    for key, builder in zip(("section", "cross_section"), found, strict=True):
        if not builder.solid_slab:
            raise InputError(
                "CS 455 6.11 is for a solid slab; expected a rectangle with member: slab", (key,)
            )
        for face in _FACES[given.tension_face]:
            half = builder.profile.depth / 2
            if not any(
                (each.depth_mm - half) * (1 if face == "sagging" else -1) >= 0 for each in builder.given.bars
            ):
                raise InputError(
                    f"it has no bars in its {'bottom' if face == 'sagging' else 'top'} half", (key,)
                )
    if (
        abs(found[0].profile.depth - found[1].profile.depth) > 1
        or found[0].given.concrete != found[1].given.concrete
    ):
        raise InputError(
            "the two sections are of one slab; expected the same depth and concrete", ("cross_section",)
        )
    return found


def _no_better(one: SlabState, other: SlabState) -> bool:
    """Whether the two differ only in that the first has no more tension steel either way."""
    a, b = one.slab, other.slab
    alike = replace(a, x=replace(a.x, area=b.x.area), y=replace(a.y, area=b.y.area)) == b
    return alike and one.exposed == other.exposed and a.x.area <= b.x.area and a.y.area <= b.y.area


def slab_states(context: Context, given: WheelPunching | ColumnPunching) -> list[SlabState]:
    """Its links are those of the first section that has any."""
    builders = _builders(context, given)
    found: dict[tuple[Slab, bool], SlabState] = {}
    for damages, face in itertools.product(
        _damages(context, builders, given.part_of_deck), _FACES[given.tension_face]
    ):
        bars, grids, working, exposed, depth = [], [], [], False, math.inf
        for axis, builder, damage in zip("xy", builders, damages, strict=True):
            sheet = Sheet()
            section = builder.build(sheet, face, damage)
            own, bare = _bars(sheet, builder, section, damage)
            # What the section says of its compression bars has no bearing on punching.
            sheet.steps = [each for each in sheet.steps if not each.clause.startswith(("5.3", "6.2"))]
            bars.append(own)
            grids.append(_grid(builder, section))
            working.append(sheet.calculation(f"Bars along {axis}: section {builder.name}, {face}"))
            exposed, depth = exposed or bare, min(depth, section.profile.depth)
        slab = Slab(damages[0].concrete, depth, bars[0], bars[1], grids[0] or grids[1])
        found.setdefault((slab, exposed), SlabState(slab, tuple(working), exposed, builders[0].profile.depth))
    states = list(found.values())
    weakest = [
        each for each in states if not any(other is not each and _no_better(other, each) for other in states)
    ]
    if len(weakest) > MAX_STATES:
        raise InputError(
            f"its deterioration gives over {MAX_STATES} states that could govern; merge some records"
        )
    return weakest


def condition_factor(context: Context, given: WheelPunching | ColumnPunching) -> float:
    return context.bridge.deck.condition_factor if context.bridge.deck and given.part_of_deck else 1.0


def with_condition(sheet: Sheet, resistance: Term, factor: float) -> Term:
    if factor == 1:
        return resistance
    return sheet.step("2.12.1", "With the condition factor", "R", Term("F_c", factor) * resistance, "N")


def slab_facts(state: SlabState, given: WheelPunching | ColumnPunching) -> list[tuple[str, str]]:
    slab = state.slab
    return [
        (
            "Slab",
            f"{state.sound_depth:g} mm of {slab.concrete.name}; sections {given.section} and {given.cross_section}",
        ),
        ("Face in tension", given.tension_face.capitalize()),
    ]


def _patch(patch: Patch, role: Literal["lost", "demand"], label: str = "") -> Mark:
    box = patch.box
    if patch.circular:
        return Mark(kind="circle", role=role, points=(patch.centre,), radius=patch.size_x / 2, label=label)
    return Mark(kind="area", role=role, points=_corners(box), label=label)


def _corners(box: Box) -> tuple[tuple[float, float], ...]:
    return (box.left, box.near), (box.right, box.near), (box.right, box.far), (box.left, box.far)


def plan_figure(title: str, slab: Slab, areas: list[Patch], perimeter: Perimeter | None) -> Figure:
    """The slab is drawn as far as its edges, or a little beyond the perimeter."""
    lines = [each.line for each in perimeter.portions] if perimeter else []
    shown = Patch.around([*areas, *slab.openings, *(Patch(0, 0, *end) for line in lines for end in line)]).box
    shown = shown.grown([1.5 * slab.depth] * 4).within(slab.edges)
    marks = [Mark(kind="area", role="concrete", points=_corners(shown))]
    marks += [_patch(each, "lost") for each in slab.openings] + [_patch(each, "demand") for each in areas]
    clear = [(shown.far - shown.near) * each for each in (0.16, 0.16, 0.06, 0.06)]
    for side in range(4):
        if shown[side] == slab.edges[side]:
            marks.append(Mark(kind="line", role="steel", points=shown.side(side)))
            beyond = Patch.around(Patch(0, 0, *end) for end in shown.grown(clear).side(side))
            marks.append(Mark(kind="text", role="guide", points=(beyond.centre,), label="Free edge"))
        if shown.gaps(slab.supports)[side] < 0:
            marks.append(Mark(kind="line", role="guide", points=shown.within(slab.supports).side(side)))
    marks += [Mark(kind="line", role="resistance", points=line) for line in lines]
    for a, b in {abs(a[0] - b[0]) > abs(a[1] - b[1]): (a, b) for a, b in lines}.values():
        words, middle = f"{math.dist(a, b):,.0f}", ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
        if a[0] == b[0] or a[1] == b[1]:
            marks.append(Mark(kind="dimension", role="guide", points=(a, b), label=words))
        else:
            marks.append(Mark(kind="text", role="guide", points=(middle,), label=words))
    case = f", with the perimeter of case {perimeter.case}" if perimeter else ""
    return Figure(title=f"{title} in plan{case}; x runs to the right", marks=tuple(marks))
