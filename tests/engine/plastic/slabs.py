"""Slabs whose collapse loads are known, and random ones."""

import math
import random
from typing import NamedTuple

from shapely import LineString, Point, Polygon, box

from engine.mechanics.plastic.strength import Strength
from engine.mechanics.plate.slab import Joint, LineSupport, Load, PointSupport, Slab

BOTH_WAYS = ((100.0, 0.0), (100.0, 90.0))
EVEN = Strength(BOTH_WAYS, BOTH_WAYS)
NO_TOP = Strength(BOTH_WAYS, ())
SQUARE, STRIP = box(0, 0, 10, 10), box(0, 0, 10, 4)
SKEW = Polygon([(0, 0), (10, 0), (18, 8), (8, 8)])


class Case(NamedTuple):
    slab: Slab
    strengths: list[Strength]
    fixed: list[Load]
    live: list[Load]


def wall(x, **how):
    return LineSupport(LineString([(x, 0), (x, 4)]), **how)


def round_edge(outline, **how):
    return [LineSupport(LineString(outline.exterior.coords), **how)]


def case(outline, walls, strength=EVEN, live=None, fixed=(), columns=(), joints=()):
    slab = Slab(outline, (outline,), tuple(walls), tuple(columns), tuple(joints))
    return Case(slab, [strength], list(fixed), live or [Load(outline, 1)])


def skew_ends(**how):
    return [LineSupport(LineString([(x, 0), (x + 8, 8)]), **how) for x in (0, 10)]


ENDS = [wall(0), wall(10)]
CLAMPED_ENDS = [wall(0, clamped=True), wall(10, clamped=True)]
CLAMPED = round_edge(SQUARE, clamped=True, held_down=True)
HALVES = box(0, 0, 3, 4), box(3, 0, 10, 4)
ALONG = Joint(LineString([(0, 1), (10, 1)]), carries_shear=False)
ACROSS = Joint(LineString([(4, 0), (4, 4)]), carries_shear=True)
LANE = [Load(box(3 + i / 50, 0, 3 + (i + 1) / 50, 4), 1) for i in range(200)]

#: With m = 100 kNm/m. Each has its collapse factor, or the least and the most that it can be.
KNOWN = {
    # 24 m / L², exact.
    "square": (case(SQUARE, round_edge(SQUARE, held_down=True)), 24),
    # Fox, 1974.
    "clamped square": (case(SQUARE, CLAMPED), 42.851),
    # A separate trial's lower bound; and one yield line, 8 m / (10 sin 45°)².
    "skew": (case(SKEW, skew_ends(held_down=True)), (15.81, 16)),
    # The rest of the strips are beams, worked by statics. 8 m / L², and 16 m / L².
    "one way": (case(STRIP, ENDS), 8),
    "one way, clamped": (case(STRIP, CLAMPED_ENDS), 16),
    "one way, no top steel": (case(STRIP, ENDS, NO_TOP), 8),
    "fixed load": (case(STRIP, ENDS, fixed=[Load(STRIP, 5)]), 8 - 5),
    # 2 m′ / L², with no bottom steel.
    "cantilever": (case(STRIP, [wall(0, clamped=True)], Strength((), BOTH_WAYS)), 2),
    # q L = m′.
    "line load on a tip": (case(STRIP, [wall(0, clamped=True)], live=[Load(wall(10).line, 1)]), 10),
    # q a b / L = m.
    "line load": (case(STRIP, ENDS, live=[Load(LineString([(3.3, -1), (3.3, 5)]), 1)]), 1000 / 3.3 / 6.7),
    # q c (2 L − c) / 8 = m, with c = 4.
    "narrow patches": (case(STRIP, ENDS, live=LANE), 12.5),
    # (6 + 4√2) m / L², with L = 5.
    "two spans": (case(STRIP, [*ENDS, wall(5)]), 4 * (6 + 4 * math.sqrt(2))),
    # 16 m / L² for the clamped span of 6 m. The wall keeps the other from helping or hindering.
    "clamped pier": (case(STRIP, [*CLAMPED_ENDS, wall(6, clamped=True)]), 1600 / 36),
    # The overhang of 2 m tips the slab: q 2² / 2 = 1 × 8² / 2 − 1 × 2² / 2.
    "tipping": (
        case(STRIP, [wall(0), wall(8)], live=[Load(box(8, 0, 10, 4), 1)], fixed=[Load(STRIP, 1)]),
        15,
    ),
    # The cantilever of 4 m carries half of the other 6 m: q (4² / 2 + 3 × 4) = m′.
    "hinge": (case(STRIP, [wall(0, clamped=True), wall(10)], joints=[ACROSS]), 5),
    # The loaded metre has no help from the rest.
    "open joint": (case(STRIP, ENDS, live=[Load(box(0, 0, 10, 1), 1)], joints=[ALONG]), 8),
    # The weaker region yields at its end: q 3 × 7 / 2 = 50.
    "regions": (
        Case(
            Slab(STRIP, HALVES, tuple(ENDS)),
            [Strength(((50, 0), (50, 90)), BOTH_WAYS), EVEN],
            [],
            [Load(STRIP, 1)],
        ),
        100 / 21,
    ),
    # Even pressure on 1 m at each end: 5 q (5 − 0.5) − 5² q / 2 = m.
    "bearings": (case(STRIP, [], columns=[PointSupport(box(x, 0, x + 1, 4)) for x in (0, 9)]), 10),
    # 2π (m + m′).
    "point load": (
        case(SQUARE, CLAMPED, Strength(BOTH_WAYS, ((50, 0), (50, 90))), [Load(Point(5, 5), 1)]),
        300 * math.pi,
    ),
    # Strips along the only bars, which span 4 / sin 45° between the long edges: 8 m / L².
    "skew bars": (
        case(
            Polygon([(0, 0), (10, 0), (14, 4), (4, 4)]),
            [LineSupport(LineString([(y, y), (y + 10, y)])) for y in (0, 4)],
            Strength(((100, 45),), ()),
        ),
        25,
    ),
    # Strips give 16 m / L². Holding the corners down gives 24, and corner levers with no top steel 22.
    "lifting corners": (case(SQUARE, round_edge(SQUARE)), (16, 24)),
    "square, no top steel": (case(SQUARE, round_edge(SQUARE, held_down=True), NO_TOP), (16, 22)),
}


def lorry(x, y, side=1.0):
    axles = ((0, 30), (3, 57), (4.3, 33), (8.3, 40), (9.65, 40), (11, 40))
    return [
        Load(box(x + along, y + across, x + along + side, y + across + side), weight / side**2)
        for along, weight in axles
        for across in (0, 1.8)
    ]


def random_case(seed):
    pick = random.Random(seed)
    span, width = pick.uniform(6, 16), pick.uniform(4, 11)
    skew = pick.choice([0, pick.uniform(0, 65), pick.uniform(0, 65)])
    left = width * math.tan(math.radians(skew))
    right = max(
        width * math.tan(math.radians(min(65, skew + pick.choice([0, pick.uniform(-15, 15)])))),
        left - span / 2,
    )
    outline = Polygon([(0, 0), (span, 0), (span + right, width), (left, width)])

    def at(along, across):
        return along * span + across * (left + along * (right - left)), across * width

    def line(along):
        return LineString([at(along, 0), at(along, 1)])

    def strength():
        main, angle = pick.uniform(300, 900), pick.choice([0, -skew])
        sagging = ((main, angle), (main * pick.uniform(0.15, 0.8), pick.choice([angle + 90, 90 - skew])))
        return Strength(sagging, tuple((top * each, turn) for each, turn in sagging) if top else ())

    form = pick.choice(["simple", "simple", "clamped", "continuous", "cantilever", "columns", "bearings"])
    top = pick.uniform(0.2, 1) * (form in ("cantilever", "bearings") or pick.random() < 0.65)
    held_down = pick.random() < 0.5
    places = {"continuous": (0, pick.uniform(0.4, 0.6), 1), "cantilever": (0, 0.82), "bearings": (0,)}.get(
        form, (0, 1)
    )
    walls = tuple(LineSupport(line(each), form == "clamped", held_down) for each in places)
    row = {"columns": 0.5, "bearings": 0.93}.get(form)
    columns = tuple(
        PointSupport(Point(at(row, each)).buffer(0.25, cap_style="square"))
        for each in (0.15, 0.5, 0.85)
        if row
    )
    band = outline & box(-50, -1, 80, pick.uniform(0.5, 2))
    regions = (outline - band, band) if pick.random() < 0.3 else (outline,)
    across = pick.uniform(0.3, 0.7)
    joints = (Joint(LineString([at(0, across), at(1, across)]), pick.random() < 0.5),) * (pick.random() < 0.2)
    slab = Slab(outline, regions, walls, columns, joints)
    x, y = at(pick.uniform(0.1, 0.9), pick.uniform(0.1, 0.9))
    live = pick.choice(
        [
            [Load(outline, 10)],
            [Load(box(x - 0.5, y - 0.5, x + 0.5, y + 0.5), 100)],
            [Load(Point(x, y), 100)],
            [
                Load(box(-50, y - 1.25, 80, y + 1.25), 10),
                Load(LineString([(x, y - 1.25), (x, y + 1.25)]), 33),
            ],
            lorry(x - 4, y - 1.4, pick.uniform(0.5, 1.4)),
            [*lorry(x - 4, 0.3), *lorry(x - pick.uniform(0, 8), 3.3), Load(box(-50, 6.2, 80, 20), 5)],
        ]
    )
    return Case(slab, [strength() for _ in regions], [Load(outline, pick.uniform(3, 10))], live)
