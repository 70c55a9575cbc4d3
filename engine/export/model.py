"""The model, in kN and m. X runs along the deck, Y across it and Z up. Moments follow the right-hand rule."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float, float]
#: The six freedoms of a node: movements along X, Y and Z, and then rotations about them.
UX, UY, UZ, RX, RY, RZ = range(6)
RIGID = math.inf
POISSON = 0.2


class Section(NamedTuple):
    """A rectangle that stands in for a member's stiffness, with the properties that were analysed."""

    depth: float
    breadth: float
    inertia: float
    #: None where nothing twists.
    torsion: float | None = None

    @classmethod
    def in_a_plane(cls, area: float, inertia: float) -> "Section":
        depth = math.sqrt(12 * inertia / area)
        return cls(depth, area / depth, inertia)


class Bar(NamedTuple):
    start: int
    end: int
    section: Section
    member: str
    #: The freedoms, in its own axes, that are not joined to the node at its start.
    released: tuple[int, ...] = ()


class Panel(NamedTuple):
    corners: list[int]
    thickness: float
    #: In MPa.
    modulus: float
    #: The nodes that lie within it or on its edges, other than its corners.
    inner: list[int]
    #: By the index of an edge: the freedoms that do not pass across it.
    released: dict[int, tuple[int, ...]]


class OnBar(NamedTuple):
    """Along an axis. It is in kN/m, or in kN if it has no length. Its ends are measured from the bar's start."""

    bar: int
    axis: int
    size: float
    start: float
    end: float


class AtNode(NamedTuple):
    node: int
    freedom: int
    size: float


class OnSlab(NamedTuple):
    """Upward: in kN at one place, in kN/m between two, and in kN/m² within more."""

    places: list[tuple[float, float]]
    size: float


class Case(NamedTuple):
    title: str
    permanent: bool
    #: γfL × γf3, in the combination that governs.
    factor: float


@dataclass
class Model:
    #: Of every bar, in MPa.
    modulus: float
    poisson: float = POISSON
    nodes: list[Point] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    #: By node and freedom: the stiffness of what holds it.
    supports: dict[int, dict[int, float]] = field(default_factory=dict)
    cases: dict[Case, list[OnBar | AtNode | OnSlab]] = field(default_factory=dict)
    #: Headings with text: what governs, and how the model differs from that which was rated.
    notes: list[tuple[str, str | float]] = field(default_factory=list)

    def case(self, title: str, factor: float, *, permanent: bool) -> list[OnBar | AtNode | OnSlab]:
        """Its loads. The parts of a load that take one factor share a case."""
        title = title[:1].upper() + title[1:].replace("_", " ")
        return self.cases.setdefault(Case(title, permanent, round(float(factor), 9)), [])

    def length(self, bar: int) -> float:
        return math.dist(self.nodes[self.bars[bar].start], self.nodes[self.bars[bar].end])

    def downward(self, bars: range, edges: list[float], start: float, end: float, load: float) -> list[OnBar]:
        """A line load or a point load on a row of bars, whose ends are at `edges`. What misses them is left out."""
        found = []
        for bar, first, last in zip(bars, edges, edges[1:], strict=False):
            low, high, scale = max(start, first), min(end, last), self.length(bar) / (last - first)
            if start == end and first - 1e-9 <= start <= last + 1e-9:
                at = (min(low, last) - first) * scale
                return [OnBar(bar, UZ, -load, at, at)]
            if high - low > 1e-6:
                found.append(OnBar(bar, UZ, -load / scale, (low - first) * scale, (high - first) * scale))
        return found
