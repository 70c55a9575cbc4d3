"""The lower bound as a second-order cone program: exact equilibrium, and Johansen's criterion at control points."""

from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from engine.errors import SolverError
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.plastic.field import CONTROL, Balances, squared
from engine.mechanics.plastic.plan import FallsAlone, measured
from engine.mechanics.plastic.strength import product

#: The solver looks no further than this multiple, so that a load on a support has an answer.
_FURTHEST = 1e4


class Optimum(NamedTuple):
    #: By triangle, control point and moment.
    controls: Floats
    #: Of each column of loads.
    multiples: Floats
    #: From the dual, for unit work of the first column: by balance, and the rotation that each triangle holds.
    deflections: Floats
    turning: Floats
    #: By triangle, a symmetric matrix for `Field.most_used`.
    squares: Floats


def _rows(numbers: Indices, values: Floats, count: int) -> sparse.csr_array:
    """Sums values by triangle, …, control point and moment into rows numbered by triangle and …."""
    columns = np.arange(18 * len(values)).reshape(-1, *[1] * (numbers.ndim - 1), 6, 3)
    row, column = np.broadcast_arrays(numbers[..., None, None], columns)
    kept = np.abs(values) > 1e-13
    return sparse.csr_array((values[kept], (row[kept], column[kept])), (count, 18 * len(values)))


def _equilibrium(balances: Balances) -> tuple[sparse.csr_array, sparse.csr_array]:
    """From the control moments: the load that each balance carries, and the steps in moment across the edges."""
    mesh, pick = balances.mesh, np.eye(6)[CONTROL]
    length, along, left = measured(balances.ends)
    gradients, twist, ends = mesh.gradients, product(-left, along), np.array([[0, 1], [1, 2], [2, 0]])
    curvature = np.einsum("ijc,tijm->tcm", pick, product(gradients[:, :, None], gradients[:, None]))
    # By triangle, side and corner: what Kirchhoff's shear takes from the moments' slope towards that corner.
    slope = product(-left[:, :, None], gradients[:, None])
    slope += (along @ gradients.swapaxes(1, 2))[..., None] * twist[:, :, None]
    shear = np.einsum("sejc,tsjm,ts->tsecm", pick[ends], slope, length)
    corner = np.einsum("sc,tsm->tscm", np.eye(6)[:3], twist - np.roll(twist, 1, axis=1))
    carried = (
        _rows(np.arange(len(length)), -2 * mesh.areas[:, None, None] * curvature, balances.count)
        + _rows(balances.side, shear, balances.count)
        + _rows(balances.corner, corner, balances.count)
    )
    sense = np.sign(np.roll(mesh.triangles, -1, axis=1) - mesh.triangles) * ~balances.clamped
    on_side = np.eye(6)[[[0, 3, 1], [1, 4, 2], [2, 5, 0]]]
    numbers = 3 * balances.hinge[..., None] + 1 + sense[..., None] * np.arange(-1, 2)
    steps = _rows(
        numbers, np.einsum("skc,tsm,ts->tskcm", on_side, product(left, left), sense), numbers.max() + 1
    )
    return carried, steps[np.diff(steps.indptr) > 0]


def optimum(
    balances: Balances, resistances: Floats, fixed: Floats, columns: Floats, held_down: Flags, bare: Flags
) -> Optimum:
    """Carries the fixed loads and a multiple of each column: the live loads, as great as can be, then bearings.

    Beside a free edge with no top steel, control points that must not hog would forbid all twisting, and the
    bound could be under half the true load. So the `bare` triangles may add a sum of squares, which never hogs.
    """
    carried, steps = _equilibrium(balances)
    # A symmetric tensor has no negative direction if (x + y, x − y, 2xy) lies in the second-order cone.
    cone = np.array([[1, 1, 0], [1, -1, 0], [0, 0, 2]])
    controls = 6 * len(resistances)
    free, lifts = balances.support < 0, (balances.support >= 0) & ~balances.held_down
    signs = np.eye(len(columns))[np.append(True, ~held_down)] * np.append(
        1 / _FURTHEST, -np.ones(len(held_down))
    )
    loads = sparse.csr_array(-columns.T)
    # Each bare triangle has a 6 × 6 matrix of unknowns too, packed as the solver packs a semidefinite cone.
    unpacked = np.zeros((21, 6, 6))
    for each, row, column in zip(unpacked, *np.tril_indices(6), strict=True):
        each[row, column] = each[column, row] = 1 if row == column else 0.5**0.5
    relief = np.pad(squared(unpacked) @ cone.T, ((0, 0), (0, 0), (3, 0))).reshape(21, 36).T
    both_faces = sparse.kron(sparse.eye_array(controls), sparse.csr_array(np.vstack([cone, -cone])), "csr")
    relieved = sparse.kron(
        sparse.eye_array(len(bare), format="csc")[:, bare], sparse.csr_array(relief), "csr"
    )
    matrix = sparse.block_array(
        [
            [steps, None, None],
            [carried[free], loads[free], None],
            [carried[lifts], loads[lifts], None],
            [None, sparse.csr_array(signs), None],
            [None, None, -sparse.eye_array(21 * bare.sum())],
            [both_faces, None, relieved],
        ],
        format="csc",
    )
    limits = (resistances @ cone.T).repeat(6, axis=0).ravel()
    right = np.concatenate(
        [
            np.zeros(steps.shape[0]),
            fixed[free],
            fixed[lifts],
            signs[:, 0] > 0,
            np.zeros(21 * bare.sum()),
            limits,
        ]
    )
    cones = [
        clarabel.ZeroConeT(steps.shape[0] + free.sum()),
        clarabel.NonnegativeConeT(lifts.sum() + len(signs)),
        *[clarabel.PSDTriangleConeT(6)] * bare.sum(),
        *[clarabel.SecondOrderConeT(3)] * (2 * controls),
    ]
    cost = np.zeros(matrix.shape[1])
    cost[3 * controls] = -1
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.direct_solve_method = False, "qdldl"
    # With less regularisation than this, the solver stalls on slabs that have no top steel.
    settings.static_regularization_constant, settings.tol_feas, settings.tol_gap_rel = 1e-7, 1e-7, 1e-4
    solution = clarabel.DefaultSolver(
        sparse.csc_array((len(cost),) * 2), cost, matrix, right, cones, settings
    ).solve()
    if str(solution.status).endswith("PrimalInfeasible"):
        raise FallsAlone
    # The solver may stall just short of its tolerances. The field is checked anyway, so nearly the best will do.
    gap = abs(solution.obj_val - solution.obj_val_dual)
    if not (gap < 0.005 * abs(solution.obj_val) + 1e-4 and solution.r_dual < 1e-4):
        raise SolverError(f"the lower bound was not found ({solution.status})")
    dual, deflections = np.array(solution.z), np.zeros(balances.count)
    rows = np.append(np.flatnonzero(free), np.flatnonzero(lifts))
    deflections[rows] = -dual[steps.shape[0] :][: len(rows)]
    moments, multiples, packed = np.split(np.array(solution.x), [3 * controls, 3 * controls + len(columns)])
    squares = np.zeros((len(bare), 6, 6))
    squares[bare] = np.tensordot(packed.reshape(-1, 21), unpacked, 1)
    turning = 2 * dual[-len(limits) :: 3].reshape(-1, 12).sum(axis=1)
    return Optimum(moments.reshape(-1, 6, 3), multiples, deflections, turning, squares)
