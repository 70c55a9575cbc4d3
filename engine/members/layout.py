"""How a member is laid out: its spans and supports, its sections along it, and how they are assessed."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.bridge import sections as given
from engine.bridge.deck import BarRun, EndSupport, InternalSupport, LineBeam, PermanentLoad, Region
from engine.bridge.deck_rules import CLEAR_OF_A_HINGE_M
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.movements import Movement
from engine.bridge.plate import Plate
from engine.errors import InputError, Path, Problem
from engine.mechanics.beam import is_mechanism

#: The traffic search steps in proportion to the shortest span, so this bounds its work.
MAX_LENGTH_OVER_SHORTEST_SPAN = 60


class CoverLoad(PermanentLoad):
    """The weight of a layer of cover."""

    #: On its factor, where it is adverse.
    drag: float = 1


@dataclass(frozen=True, eq=False)
class Support:
    x: float
    given: InternalSupport
    #: For an end support, 1 if its span lies to the right and -1 if to the left; else 0.
    inward: int
    cantilevered: bool = False
    #: Where the bridge file describes it.
    path: Path = ("deck",)

    @property
    def held_down(self) -> bool:
        return isinstance(self.given, EndSupport) and self.given.held_down

    def distance(self, x: float) -> float:
        """From the edge of the bearing, in mm."""
        return abs(x - self.x) * 1e3 - self.given.bearing_edge_mm


@dataclass(frozen=True)
class Span:
    """Between two supports, or a cantilever."""

    name: str
    start: float
    end: float
    left: Support | None
    right: Support | None

    def supports(self) -> list[Support]:
        return [each for each in (self.left, self.right) if each]


@dataclass(frozen=True)
class Layout:
    #: It gives the methods of assessment and the condition factor.
    deck: LineBeam | Grillage | Plate | Frame | Imported
    regions: tuple[Region, ...]
    spans: tuple[Span, ...]
    #: The left and right end supports. Where a member runs on, it has one that is cantilevered.
    ends: tuple[Support, Support]
    #: The positions that carry its weight when it is prestressed.
    supports: tuple[float, ...]
    #: Its own weight, and any other loads that act on it alone.
    permanent_loads: tuple[PermanentLoad, ...] = ()
    detailing: tuple[BarRun, ...] = ()
    detailing_path: Path = ("deck", "detailing")
    #: The tips of its cantilevers. How far the concrete runs past a simple end support is not known.
    concrete_extent: tuple[float, float] = (-math.inf, math.inf)
    #: The supports at which it has no bearing of its own, so that nothing presses up on it.
    unborne: tuple[float, ...] = ()
    #: Whether it spans across the deck. Positions along the deck then only say which damage it has.
    across: bool = False
    hinges: tuple[float, ...] = ()
    #: The supports over which it is jointed. Such a member gives only the reactions to traffic, and is not checked.
    joints: tuple[float, ...] = ()
    #: Those that act on it alone.
    movements: tuple[Movement, ...] = ()


def _problems(deck: LineBeam | Grillage, spans: Sequence[Span]) -> Iterator[Problem]:
    if deck.length() > MAX_LENGTH_OVER_SHORTEST_SPAN * min(deck.spans_m):
        message = (
            f"the deck is over {MAX_LENGTH_OVER_SHORTEST_SPAN} times as long as its shortest span, which "
            "is the limit"
        )
        yield Problem(message, ("deck", "spans_m"))
    for key in ("left", "right"):
        if 0 < getattr(deck.cantilevers_m, key) < 0.1:
            yield Problem("expected 0, or at least 0.1 m", ("deck", "cantilevers_m", key))
    for span in spans:
        if span.left and span.right and span.left.distance(span.end) <= span.right.given.bearing_edge_mm:
            message = f"the bearings' edges meet within {span.name.lower()}; check bearing_edge_mm"
            yield Problem(message, ("deck",))


def _hinge_problems(deck: LineBeam | Grillage, spans: Sequence[Span]) -> Iterator[Problem]:
    supports = deck.supports()
    for index, x in enumerate(deck.hinges_m):
        path, earlier = ("deck", "hinges_m", index), deck.hinges_m[:index]
        if min(abs(x - each) for each in (*supports, *earlier)) < CLEAR_OF_A_HINGE_M:
            message = (
                f"{x:g} is within {CLEAR_OF_A_HINGE_M:g} m of a support or another hinge; for spans that "
                "are not continuous, give joints_at_supports"
            )
            yield Problem(message, path)
        elif not supports[0] < x < supports[-1]:
            yield Problem(f"{x:g} is not within a span; expected {supports[0]:g} to {supports[-1]:g}", path)
        elif is_mechanism(supports, [*earlier, x]):
            name = next(each.name for each in spans if each.start < x < each.end)
            yield Problem(f"with a hinge at {x:g} m, {name.lower()} is a mechanism", path)
            return


def _anchored(
    end: Support, sections: Mapping[str, given.Section], regions: Sequence[Region], runs: Sequence[BarRun]
) -> Support:
    """A prestressed end needs no anchorage for its bars; where none is known they have none."""
    x = end.x - (1e-6 if end.inward < 0 else 0)
    section = sections[max((e for e in regions if e.from_m <= x), key=lambda each: each.from_m).section]
    bottom = {each.name for each in section.bars if 2 * each.depth_mm >= section.shape.overall_depth()}
    assert isinstance(end.given, EndSupport)
    if section.tendons and end.given.anchorage_force_kn is None and bottom.isdisjoint(e.bars for e in runs):
        return replace(end, given=end.given.model_copy(update={"anchorage_force_kn": 0}))
    return end


def end_supports(deck: LineBeam | Grillage) -> tuple[Support, Support]:
    xs, overhang = deck.supports(), deck.cantilevers_m
    right = "right_support" if deck.right_support else "end_supports"
    return (
        Support(xs[0], deck.end_supports, 1, overhang.left > 0, ("deck", "end_supports")),
        Support(xs[-1], getattr(deck, right), -1, overhang.right > 0, ("deck", right)),
    )


def spanning(
    deck: LineBeam | Grillage,
    sections: Mapping[str, given.Section],
    regions: tuple[Region, ...],
    ends: Sequence[Support],
    detailing: tuple[BarRun, ...],
    loads: tuple[PermanentLoad, ...],
) -> Layout:
    """A member that runs over every support of a deck."""
    xs, length = deck.supports(), deck.length()
    left, right = (_anchored(each, sections, regions, detailing) for each in ends)
    supports = [left, *(Support(x, deck.internal_supports, 0) for x in xs[1:-1]), right]
    between = enumerate(itertools.pairwise(supports), deck.first_span)
    spans = [Span(f"Span {number}", a.x, b.x, a, b) for number, (a, b) in between]
    if left.cantilevered:
        spans.insert(0, Span("Left cantilever", 0, left.x, None, left))
    if right.cantilevered:
        spans.append(Span("Right cantilever", right.x, length, right, None))
    if problems := [*_problems(deck, spans), *_hinge_problems(deck, spans)]:
        raise InputError(problems)
    tips = 0 if left.cantilevered else -math.inf, length if right.cantilevered else math.inf
    return Layout(
        deck,
        regions,
        tuple(spans),
        (left, right),
        tuple(xs),
        loads,
        detailing,
        concrete_extent=tips,
        hinges=tuple(sorted(deck.hinges_m)),
        joints=deck.joints(),
    )


def across_the_deck(deck: Grillage | Plate, regions: Sequence[Region], length: float) -> Layout:
    """A member that does not span along the deck."""
    ends = Support(0, InternalSupport(), 1, True), Support(length, InternalSupport(), -1, True)
    spans = (Span(regions[0].section, 0, length, None, None),)
    return Layout(deck, tuple(regions), spans, ends, (0, length), across=True)
