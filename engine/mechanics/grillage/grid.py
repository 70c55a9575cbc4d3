"""The stiffness of a grillage, factorised once.

Units are kN and m. Nodes lie where parallel longitudinal lines cross parallel transverse beams; in plan,
x = along + slope × across. Each node has a deflection w, downward, and the slopes ∂w/∂x and ∂w/∂y. Sagging is
positive, shear is the rate of change of the moment, and torque has the sign of −∂²w/∂t∂n, with t along the bar
and n to its left.

At a hinge each part has its own row of nodes. The bars between the two rows have no stiffness, and bearings join them.
A joint over a support has two rows likewise, each on bearings of its own.
"""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from engine.errors import SolverError
from engine.mechanics.arrays import Floats

#: The forces of a bar, in the order of their rows.
MOMENT_AT_START, MOMENT_AT_END, SHEAR, TORQUE = range(4)
#: The nodes of a hinge lie this far to each side of it, in m.
AT_A_HINGE = 2e-7
_IMBALANCE = 1e-5
#: So many influences of single forces are kept, which bounds their memory.
_KEPT = 10_000_000


class MechanismError(Exception):
    """The bearings do not hold the deck still."""


@dataclass(frozen=True)
class CrossBeam:
    """From the first line to the last, at one of the positions along."""

    node: int
    bending: float
    torsion: float


@dataclass(frozen=True)
class Bearing:
    node: int
    line: int
    stiffness: float = math.inf
    #: At a hinge, the node that it stands on. It is then rigid.
    on: int | None = None


def _hinges(along: Floats) -> list[float]:
    """And the joints."""
    found: list[float] = ((along[:-1] + along[1:]) / 2)[np.diff(along) < 3 * AT_A_HINGE].tolist()
    return found


def stands(along: Floats, lines: Floats, bearings: Sequence[Bearing], *, twists: bool) -> bool:
    """Whether the bearings hold a deck still. Without torsion it can also warp, with every bar still straight."""
    s, y = np.array([(along[e.node] / along[-1], lines[e.line]) for e in bearings if e.on is None]).T
    movements = [s**0, s, *((s - each / along[-1]).clip(0) for each in _hinges(along))]
    movements += [y] if twists else [y * each for each in movements]
    return bool(np.linalg.matrix_rank(movements, tol=1e-7) == len(movements))


class Grid:
    def __init__(
        self,
        along: Floats,
        lines: Floats,
        width: float,
        slope: float,
        rigidities: Floats,
        cross_beams: Sequence[CrossBeam],
        bearings: Sequence[Bearing],
        body: tuple[float, float] | None = None,
    ) -> None:
        """`rigidities` holds EI and GJ of the longitudinal bars, by line and by bar.

        `body` is the width that a slab's lines stand for. The rest overhangs.
        """
        self.body, self.slab = body or (float(lines[0]), float(lines[-1])), body is not None
        self.along, self.lines, self.width, self.slope = along, lines, width, slope
        self.rigidities, self.cross_beams, self.bearings = rigidities, cross_beams, bearings
        self.length, self.hinges = float(along[-1]), _hinges(along)
        #: Across the deck, where an influence surface has a crease: at each line, root and edge.
        self.knots = np.unique([0, *lines, *self.body, width, *(self.overhang_knots() if self.slab else ())])
        self._check_bearings()
        stiffness, bar_forces = self._assemble()
        self._first_reaction, size = bar_forces.shape
        held = np.array([3 * (each.node * len(lines) + each.line) for each in bearings])
        springs = np.array([each.stiffness for each in bearings])
        rigid = np.isinf(springs)
        picked = sparse.csr_array((np.ones(len(held)), (np.arange(len(held)), held)), (len(held), size))
        self._rigid = (sparse.diags_array(rigid * 1.0) @ picked).tocsr()
        self._sprung = sparse.diags_array(np.where(rigid, 0, springs)) @ picked
        self._forces = sparse.vstack([bar_forces, self._sprung - self._rigid @ stiffness], format="csr")
        self._stiffness = (stiffness + picked.T @ self._sprung).tocsr()
        follows = np.arange(size)
        for index, each in zip(held, bearings, strict=True):
            follows[index] = index if each.on is None else 3 * (each.on * len(lines) + each.line)
        #: By freedom and unknown.
        self._free = sparse.eye_array(size, format="csr")[follows][
            :, np.setdiff1d(np.arange(size), held[rigid])
        ]
        self._unknowns = self._free.T.tocsr()
        self._factors = splu(
            (self._unknowns @ self._stiffness @ self._free).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        self._solved: dict[int, Floats] = {}
        self._check_balance()

    def bends_like(self, other: "Grid") -> bool:
        """Whether every force under any load is the same: the layout is, and the stiffnesses are in one ratio."""

        def layout(grid: Grid) -> object:
            nodes = [each.node for each in grid.cross_beams], [(e.node, e.line, e.on) for e in grid.bearings]
            return (
                grid.along.tolist(),
                grid.lines.tolist(),
                grid.width,
                grid.slope,
                grid.body,
                grid.slab,
                nodes,
            )

        def stiffnesses(grid: Grid) -> Floats:
            across = [(each.bending, each.torsion) for each in grid.cross_beams]
            springs = [each.stiffness for each in grid.bearings]
            found: Floats = (
                np.concatenate([grid.rigidities, across, springs], axis=None) / grid.rigidities.max()
            )
            return found

        return layout(self) == layout(other) and np.allclose(stiffnesses(self), stiffnesses(other), 1e-9, 0)

    def overhang_knots(self) -> list[float]:
        """Where a slab spreads an overhang's torque, a load's effect is not linear in its arm."""
        overhangs = zip(self.body, (0, self.width), strict=True)
        return [root + part * (edge - root) for root, edge in overhangs for part in (0.3, 0.6)]

    def is_reaction(self, row: int) -> bool:
        return bool(row >= self._first_reaction)

    def _check_bearings(self) -> None:
        if not stands(self.along, self.lines, self.bearings, twists=True):
            raise MechanismError("the bearings lie on one straight line, so the deck would roll over")
        twists = self.rigidities[..., 1].any() or any(each.torsion for each in self.cross_beams)
        if not stands(self.along, self.lines, self.bearings, twists=bool(twists)):
            raise MechanismError("on these bearings the deck needs torsion to stand (CS 455 4.2.4)")

    def _check_balance(self) -> None:
        """The reactions to a load on any node must add up to it."""
        rows = [self.reaction(index) for index, each in enumerate(self.bearings) if each.on is None]
        total = self.shapes([[(row, 1.0) for row in rows]])[..., 0, 0]
        if not np.abs(total - 1).max() < _IMBALANCE:
            raise SolverError("the grillage's reactions do not balance; its stiffnesses differ too widely")

    def _assemble(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        count, lines = len(self.along), len(self.lines)
        nodes = np.arange(count * lines).reshape(count, lines)
        crossed = nodes[[each.node for each in self.cross_beams]]
        start = np.concatenate([nodes[:-1].T.ravel(), crossed[:, :-1].ravel()])
        end = np.concatenate([nodes[1:].T.ravel(), crossed[:, 1:].ravel()])
        across = np.repeat([(each.bending, each.torsion) for each in self.cross_beams], lines - 1, axis=0)
        bending, torsion = np.vstack([self.rigidities.reshape(-1, 2), across]).T
        y = np.tile(self.lines, count)
        x = np.repeat(self.along, lines) + self.slope * y
        size = np.hypot(x[end] - x[start], y[end] - y[start])
        self._bending, self._sizes = bending, size
        c, s, nil, chord = (x[end] - x[start]) / size, (y[end] - y[start]) / size, 0 * size, 6 / size
        # Curvature at each end and twist, from the freedoms of the two nodes.
        first = np.stack([chord, 4 * c, 4 * s, -chord, 2 * c, 2 * s]) / size
        last = np.stack([-chord, -2 * c, -2 * s, chord, -4 * c, -4 * s]) / size
        twist = np.stack([nil, -s, c, nil, s, -c]) / size
        freedoms = np.concatenate([3 * node + np.arange(3)[:, None] for node in (start, end)])

        def matrix(*rows: Floats) -> sparse.csr_array:
            values = np.stack(rows).transpose(2, 0, 1)
            columns = np.broadcast_to(freedoms.T[:, None], values.shape).ravel()
            pointers = np.arange(0, values.size + 1, 6)
            return sparse.csr_array((values.ravel(), columns, pointers), (values.size // 6, 3 * nodes.size))

        work = bending * size / 6
        stiffness = matrix(first, last, twist).T @ matrix(
            work * (2 * first + last), work * (first + 2 * last), torsion * size * twist
        )
        return stiffness, matrix(
            bending * first, bending * last, bending * (last - first) / size, torsion * twist
        )

    def longitudinal(self, line: int, bar: int, force: int) -> int:
        """The row of one force in a longitudinal bar."""
        return 4 * (line * (len(self.along) - 1) + bar) + force

    def transverse(self, beam: int, panel: int, force: int) -> int:
        """The row of one force in a cross beam, between a line and the next."""
        return self.longitudinal(len(self.lines), beam * (len(self.lines) - 1) + panel, force)

    def reaction(self, bearing: int) -> int:
        return int(self._first_reaction + bearing)

    def restrained(
        self, along: Floats | float = 0, across: Floats | float = 0, settled: Floats | float = 0
    ) -> Floats:
        """Every force, when the deck is held against bending of its own, and its bearings have `settled`.

        `along` is by line, bar and end: the sagging rotation that a bar would take from its chord, if it were free.
        `across` is the free curvature by cross beam and panel.
        """
        first, count = self.rigidities[..., 0].size, self._first_reaction
        rotations, imposed = np.zeros((2, len(self._sizes), 4))
        rotations[:first, :2] = (along + 0 * self.rigidities).reshape(-1, 2)
        rotations[first:, :2] = (np.ravel(across) * self._sizes[first:] / 2)[:, None]
        imposed[:, :2] = rotations[:, :2] @ [[-4, 2], [2, -4]] * (self._bending / self._sizes)[:, None]
        imposed[:, SHEAR] = (imposed[:, MOMENT_AT_END] - imposed[:, MOMENT_AT_START]) / self._sizes
        loads, settled = self._forces[:count].T @ rotations.ravel(), settled + np.zeros(len(self.bearings))
        moved = self._rigid.T @ settled
        moved += self._deflected(loads + self._sprung.T @ settled - self._stiffness @ moved)
        at_bearings = self._rigid @ loads - self._sprung.sum(axis=1) * settled
        found: Floats = np.append(imposed, at_bearings) + self._forces @ moved
        return found

    def kinked(self, node: int) -> Floats:
        """Every force, when each line takes a unit hogging rotation at a node: half on each side of it."""
        rotations = np.zeros(self.rigidities.shape)
        rotations[:, node - 1, MOMENT_AT_END] = rotations[:, node, MOMENT_AT_START] = -0.5
        return self.restrained(rotations)

    def part_at(self, along: float) -> range:
        """The nodes between the hinges, or the ends, on each side of a position."""
        firsts = [0, *self.along.searchsorted(self.hinges).tolist(), len(self.along)]
        index = bisect.bisect(self.hinges, along)
        return range(firsts[index], firsts[index + 1])

    def bar_at(self, along: float, side: int) -> tuple[int, float]:
        """The longitudinal bar just to one side of a position, and how far along it that is, from 0 to 1."""
        bar = min(max(int(self.along.searchsorted(along + side * 1e-9)) - 1, 0), len(self.along) - 2)
        if self.hinges and self.along[bar + 1] - self.along[bar] < 3 * AT_A_HINGE:
            bar += side
        return bar, float((along - self.along[bar]) / (self.along[bar + 1] - self.along[bar]))

    def _deflected(self, loads: Floats) -> Floats:
        found: Floats = self._free @ self._factors.solve(self._unknowns @ loads)
        return found

    def _solve(self, rows: list[int]) -> Floats:
        """By reciprocity: by row, the influence of a load on each freedom."""
        loads, at = self._forces[rows].toarray(), np.array(rows) - self._first_reaction
        found = np.ascontiguousarray(self._deflected(loads.T).T)
        if (at >= 0).any():
            found[at >= 0] += self._rigid[at[at >= 0]].toarray()
        return found

    def shapes(self, sums: Sequence[Sequence[tuple[int, float]]]) -> Floats:
        """The influence of a load on each freedom on each weighted sum of rows.

        The axes are the position along, the line, the freedom and the sum.
        """
        pairs, size = np.array([pair for each in sums for pair in each]).reshape(-1, 2), self._forces.shape[1]
        distinct, which = np.unique(pairs[:, 0].astype(int), return_inverse=True)
        rows, weights = distinct.tolist(), np.zeros((len(distinct), len(sums)))
        np.add.at(weights, (which, np.arange(len(sums)).repeat([*map(len, sums)])), pairs[:, 1])
        if len(self._solved) * size > _KEPT:
            self._solved = {}
        if new := [each for each in rows if each not in self._solved]:
            self._solved.update(zip(new, self._solve(new), strict=True))
        found: Floats = np.reshape([self._solved[each] for each in rows], (-1, size)).T @ weights
        return found.reshape(len(self.along), len(self.lines), 3, -1)
