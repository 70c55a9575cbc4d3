"""A grillage in plan, with its near edge at the bottom. Other decks have no plan, but for a plate."""

import itertools
from collections.abc import Sequence

from markupsafe import Markup

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.rating.result import Outcome
from reports.drawings.canvas import (
    BLUE,
    FOOTWAY,
    INK,
    MUTED,
    RED,
    ROAD,
    RULE,
    VERGE,
    WHITE,
    WIDTH,
    Canvas,
    Point,
    shortened,
    text_width,
)
from reports.drawings.plate_plan import plate_plan_svg
from reports.drawings.plot import Key, draw_keys
from reports.figures import fixed, significant
from reports.words import defect_tags

LEFT, RIGHT, TOP = 62, 46, 14
LEAST_HEIGHT, MOST_HEIGHT = 130, 290
HAUNCH = "#b9aed6"
Range = tuple[float, float]


def grillage_of(bridge: Bridge) -> Grillage | None:
    return bridge.deck if isinstance(bridge.deck, Grillage) else None


class DeckPlan(Canvas):
    """To scale, unless a slender deck's width must be stretched. `beyond` are more x to show."""

    def __init__(self, deck: Grillage, beyond: Sequence[float] = ()) -> None:
        super().__init__(WIDTH)
        self.deck, self.slope = deck, deck.slope()
        self.length: Range = (0, deck.length())
        self.breadth: Range = (0, deck.width_m)
        xs = [*(a + self.slope * b for a in self.length for b in self.breadth), *beyond]
        room, extent = WIDTH - LEFT - RIGHT, max(xs) - min(xs)
        self.scale = min(room / extent, MOST_HEIGHT / deck.width_m)
        slender = self.scale * deck.width_m < 0.8 * LEAST_HEIGHT
        self.rise = LEAST_HEIGHT / deck.width_m if slender else self.scale
        self.left = LEFT + (room - extent * self.scale) / 2
        self.right = self.left + extent * self.scale
        self.origin = self.left - min(xs) * self.scale
        self.bottom = TOP + deck.width_m * self.rise

    def true(self, x: float, y: float) -> Point:
        return self.origin + x * self.scale, self.bottom - y * self.rise

    def at(self, along: float, across: float) -> Point:
        return self.true(along + self.slope * across, across)

    def patch(self, along: Range, across: Range) -> list[Point]:
        (a, b), (p, q) = along, across
        return [self.at(a, p), self.at(b, p), self.at(b, q), self.at(a, q)]

    def strip(self, number: int) -> Range:
        """The part of the width that a member stands for."""
        edges = [0, *((a + b) / 2 for a, b in itertools.pairwise(self.deck.lines())), self.deck.width_m]
        return edges[number - 1], edges[number]

    def frame(self, aside: bool = False) -> None:
        """The edges, the lines of support with their bearings, and the members' names, `aside` of any traffic."""
        deck, lines = self.deck, self.deck.lines()
        self.polygon(self.patch(self.length, self.breadth), "", INK, 1.3)
        self.lines(([self.at(x, y) for y in self.breadth] for x in deck.supports()[1:-1]), INK, 1, "9 3 2 3")
        for x in (*deck.hinges_m, *deck.joints()):
            self.line([self.at(x, y) for y in self.breadth], INK, 4)
            self.line([self.at(x, y) for y in self.breadth], WHITE, 2)
            self.text(
                (self.at(x, deck.width_m)[0], TOP - 4),
                "Hinge" if x in deck.hinges_m else "Joint",
                fill=MUTED,
                size=10,
            )
        size = min(3.6, max(self.rise * deck.width_m / deck.members / 3, 1.2))
        for support, position in enumerate(deck.supports(), 1):
            if deck.on_a_wall(support):
                self.line([self.at(position, y) for y in deck.body()], INK, 3.4)
                continue
            for number, stiffness in deck.bearings_at(support).items():
                self.dot(self.at(position, lines[number - 1]), size, WHITE if stiffness else INK, INK, 1.1)
        reached = 1e9
        for number, line in enumerate(lines, 1):
            x, y = self.at(0, line)
            if reached - y >= 11:
                self.text(
                    ((self.left if aside else x) - 10, y + 4), deck.member_name(number), "end", MUTED, size=11
                )
                reached = y

    def bearing_keys(self) -> list[Key]:
        supports = range(1, len(self.deck.spans_m) + 2)
        apart = [n for n in supports if not self.deck.on_a_wall(n)]
        springs = {bool(each) for n in apart for each in self.deck.bearings_at(n).values()}
        kinds = {False: Key("Rigid bearing", INK, "dot"), True: Key("Spring bearing", INK, "ring")}
        walls = [Key("Line support", INK)] if len(apart) < len(supports) else []
        return [*walls, *(kinds[each] for each in sorted(springs))]

    def mark(self, outcome: Outcome) -> list[Key]:
        if outcome.across_m is None:
            return []
        self.target(self.at(outcome.position_m, outcome.across_m))
        place = f"{fixed(outcome.position_m, 2)} m along, {fixed(outcome.across_m, 2)} m across"
        return [Key(f"Governs: {place}", INK, "target")]

    def finish(self, title: str, keys: Sequence[Key], note: str = "") -> Markup:
        deck, level = self.deck, self.bottom + 24
        spans = [f"{significant(each)} m" for each in deck.spans_m]
        self.dimensions([self.at(each, 0)[0] for each in deck.supports()], level, spans)
        self.dimensions([TOP, self.bottom], self.right + 28, [f"{significant(deck.width_m)} m"], True)
        stretch = self.rise / self.scale
        notes = [
            "To scale." if stretch < 1.01 else f"Width drawn × {significant(stretch, 2)}.",
            "The near edge is at the bottom.",
            f"Skew {significant(deck.skew_deg)}°." if deck.skew_deg else "",
            note,
        ]
        level = draw_keys(self, keys, level + 26, 24) + 18
        self.text((WIDTH / 2, level), " ".join(filter(None, notes)), fill=MUTED, size=10)
        return self.svg(title, level + 6)


def _defects(plan: DeckPlan, bridge: Bridge) -> None:
    taken: list[tuple[float, float, float]] = []
    for record, tag in zip(bridge.deterioration, defect_tags(bridge), strict=True):
        along = (record.from_m, record.to_m)
        bands = [plan.strip(number) for number in record.members] or [plan.breadth]
        for band in bands:
            plan.polygon(plan.patch(along, band), RED, RED, 0.9, opacity=0.3)
        x, y = plan.at(sum(along) / 2, sum(bands[0]) / 2)
        words = shortened(tag, 80)
        half = text_width(words) / 2 + 3
        for level in (y + 4, y - 12, y + 20):
            if all(abs(x - a) > half + room or abs(level - b) >= 15 for a, b, room in taken):
                plan.label((x, level), words, RED, bold=True)
                taken.append((x, level, half))
                break


def plan_svg(bridge: Bridge) -> Markup:
    """From the bridge file alone, so that it can be redrawn as a form is filled in."""
    if (deck := grillage_of(bridge)) is None:
        return plate_plan_svg(bridge)
    plan, lines, beams = DeckPlan(deck), deck.lines(), deck.form == "beam_and_slab"
    plan.polygon(plan.patch(plan.length, plan.breadth), "#f6f7f8")
    bands = [("Carriageway", ROAD, each) for each in deck.carriageways]
    bands += [(f.kind.capitalize(), VERGE if f.kind == "verge" else FOOTWAY, f) for f in deck.footways]
    for _, colour, band in bands:
        plan.polygon(plan.patch(plan.length, (band.from_m, band.to_m)), colour, RULE, 0.5)
    keys = list(dict.fromkeys(Key(words, colour, "area") for words, colour, _ in bands))
    for number in range(1, deck.members + 1):
        for region in (each for each in deck.regions_of(number) if each.to_section):
            plan.polygon(plan.patch((region.from_m, region.to_m), plan.strip(number)), HAUNCH, opacity=0.5)
    keys += [Key("Haunch", HAUNCH, "area")] * bool(deck.haunches())
    dash = "" if beams else "9 3"
    plan.lines(([plan.at(x, y) for x in plan.length] for y in lines), BLUE, 2 if beams else 0.9, dash)
    keys.append(Key("Beam" if beams else "Centre of a strip", BLUE, dash=dash))
    if not beams and (sides := [y for y in deck.body() if 0 < y < deck.width_m]):
        plan.lines(([plan.at(x, y) for x in plan.length] for y in sides), MUTED, 0.9, "2 3")
        keys.append(Key("Root of a cantilever", MUTED, dash="2 3"))
    for each in deck.diaphragms:
        shape = bridge.sections[each.section].shape
        half = max(shape.width_at(0.6 * shape.overall_depth()) / 2000, 2 / plan.scale)
        ends = (each.at_m - half, each.at_m + half)
        plan.polygon(plan.patch(ends, (lines[0], lines[-1])), "#8fadcb", BLUE, 0.8)
    keys += [Key("Diaphragm", "#8fadcb", "area")] * bool(deck.diaphragms)
    _defects(plan, bridge)
    plan.frame()
    keys += [*plan.bearing_keys(), *[Key("Defect", "#e3bdbb", "area")] * bool(bridge.deterioration)]
    title = (
        f"Plan of the deck, {significant(deck.width_m)} m wide, with {deck.members} "
        f"{'beams' if beams else 'strips'} and spans of {', '.join(map(significant, deck.spans_m))} m"
    )
    return plan.finish(title, keys)
