"""A corbel as one strut and one tie, with the node at its root placed to carry the most."""

import contextlib
import math

import numpy as np

from engine.bridge.elements.strut_and_tie import Corbel, NodeLoad, Strut, StrutAndTie, Tie, TrussNode
from engine.checks.elements.context import Context
from engine.checks.elements.details.statements import detail_statement
from engine.checks.elements.details.strut_and_tie import StrutAndTieChecker, checked_model
from engine.checks.elements.details.truss_limits import TrussLimits, scope
from engine.checks.elements.details.truss_model import refuse
from engine.checks.elements.point_loads import load_faults
from engine.errors import InputError
from engine.members.materials import Materials

_TRIALS = 12


def corbel_model(given: Corbel, height: float) -> StrutAndTie:
    """The origin is where the soffit meets the face. The root node is `height` deep, and evenly stressed."""
    h, back, tip, cover = given.depth_mm, given.support_depth_mm, given.projection_mm, given.tie_depth_mm
    # A horizontal force acts on the top face, so the resultant crosses the tie farther out.
    a, d = given.load_distance_mm + given.horizontal_ratio * cover, h - cover
    length = max(round(math.sqrt(a * a + 2 * height * (d - height / 2)) - a, 1), 1)
    above, below = round(1.3 * h), round(-0.3 * h)
    return StrutAndTie(
        **{
            key: getattr(given, key)
            for key in ("name", "note", "concrete", "thickness_mm", "links", "links_loss_pct")
        },
        type="strut_and_tie",
        outline_mm=(
            (-back, below),
            (0, below),
            (0, 0),
            (tip, h - given.tip_depth_mm),
            (tip, h),
            (0, h),
            (0, above),
            (-back, above),
        ),
        nodes=(
            TrussNode(
                name="A",
                x_mm=a,
                y_mm=d,
                bearing_mm=given.bearing_mm,
                bearing_breadth_mm=given.bearing_breadth_mm,
            ),
            TrussNode(
                name="B",
                x_mm=-length / 2,
                y_mm=height / 2,
                support="pinned",
                bearing_mm=length,
                side_bearing_mm=height,
            ),
            TrussNode(name="C", x_mm=-max(back - cover, back / 2), y_mm=d, support="horizontal"),
        ),
        struts=(Strut(start_node="A", end_node="B", width_mm=math.floor(math.hypot(length, height))),),
        ties=(Tie(**dict(given.tie), start_node="A", end_node="C", width_mm=2 * cover),),
        forces=(NodeLoad(nodes=("A",), horizontal_ratio=given.horizontal_ratio, loads=given.loads),),
    )


def _carried(given: Corbel, materials: Materials, height: float) -> float:
    with contextlib.suppress(InputError):
        limits = TrussLimits(checked_model(corbel_model(given, height)), materials).each
        return min(each.resistance / each.weights[0] for each in limits if each.weights[0] > 0)
    return -1


def best_model(given: Corbel, materials: Materials) -> StrutAndTie:
    """Any height gives a lower bound, so a coarse search and a fine one will do."""
    low, high = 2.0, 0.6 * (given.depth_mm - given.tie_depth_mm)
    for _ in range(2):
        heights = np.linspace(low, high, _TRIALS).round().tolist()
        best = int(np.argmax([_carried(given, materials, each) for each in heights]))
        low, high = heights[max(best - 1, 0)], heights[min(best + 1, _TRIALS - 1)]
    return corbel_model(given, heights[best])


class CorbelChecker(StrutAndTieChecker):
    title = "Corbel"

    def __init__(self, context: Context, given: Corbel) -> None:
        refuse(load_faults(given.loads, ("loads",), ("n_kn",)))
        scope(given, context.materials, given.depth_mm - given.tie_depth_mm)
        try:
            super().__init__(context, best_model(given, context.materials))
        except InputError as error:
            fault = error.problems[0].message
            raise InputError(f"no model of one strut and one tie suits it, so draw one: {fault}") from None
        sizes = f"{given.projection_mm:g} mm out, {given.depth_mm:g} mm deep, loaded at {given.load_distance_mm:g} mm"
        self.facts[:0] = [
            ("Corbel", sizes),
            ("Outward force", f"{given.horizontal_ratio:g} of the vertical load"),
        ]
        self.notices.not_assessed.append(detail_statement("corbel", name=given.name))
