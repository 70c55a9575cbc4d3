"""A crosshead as a member that spans between its columns."""

import itertools
import math
from collections.abc import Mapping

from engine.bridge import Bridge
from engine.bridge.deck import EndSupport, InternalSupport, section_names
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements.column import Column
from engine.bridge.elements.crosshead import Crosshead
from engine.bridge.imported import Imported
from engine.checks.elements.context import Context
from engine.errors import InputError
from engine.members.layout import Layout, Span, Support
from engine.members.member import Member


def half_width(column: Column) -> float:
    """Along the crosshead, in m."""
    return column.sizes()[1] / 2e3


def columns_under(bridge: Bridge, given: Crosshead) -> dict[float, Column]:
    """By position, in order."""
    found = sorted(
        (
            (on.at_m, each)
            for each in bridge.elements
            if isinstance(each, Column) and (on := each.loads.crosshead) and on.name == given.name
        ),
        key=lambda each: each[0],
    )
    if not found:
        raise InputError(
            "no column carries it; add one whose loads give this crosshead's name and a position"
        )
    for x, column in found:
        if min(x, given.length_m - x) < half_width(column) - 1e-6:
            raise InputError(
                f"{column.name}, at {x:g} m, is not wholly under its length of {given.length_m:g} m"
            )
    for (a, one), (b, other) in itertools.pairwise(found):
        if b - a <= half_width(one) + half_width(other):
            raise InputError(f"{one.name} and {other.name} overlap under it")
    for key in ("column_tops", "column_feet"):
        if len(found) == 1 and getattr(given, key) == "pinned":
            raise InputError(f"on {found[0][1].name} alone, a pin makes it a mechanism", (key,))
    return dict(found)


def _supports(given: Crosshead, columns: dict[float, Column]) -> list[Support]:
    """The faces of a rounded column are those of the rectangle within it."""
    found = []
    for index, (x, column) in enumerate(columns.items()):
        corner = 0 if column.outline == "rectangle" else min(column.sizes()) * (1 - math.sqrt(0.5))
        edge, inward = (
            min((column.sizes()[1] - corner) / 2, 3_000),
            (index == 0) - (index == len(columns) - 1),
        )
        end = EndSupport(bearing_edge_mm=edge, anchorage_force_kn=given.anchorage_force_kn)
        found.append(Support(x, end if inward else InternalSupport(bearing_edge_mm=edge), inward, True, ()))
    return found


def crosshead_member(context: Context, given: Crosshead, defects: Mapping[int, Deterioration]) -> Member:
    sections = [context.bridge.sections[name] for name in section_names(given.stretches())]
    if any(each.tendons for each in sections):
        raise InputError("a prestressed crosshead is not modelled; import its effects as a member instead")
    known = {bars.name for each in sections for bars in each.bars}
    for index, run in enumerate(given.detailing):
        if run.bars not in known:
            raise InputError(f"its sections have no bars named {run.bars}", ("detailing", index, "bars"))
    supports, length = _supports(given, columns_under(context.bridge, given)), given.length_m
    places = (0, *(each.x for each in supports), length)
    spans = tuple(
        Span(given.name, *ends, *held)
        for ends, held in zip(
            itertools.pairwise(places), itertools.pairwise([None, *supports, None]), strict=True
        )
    )
    tips = Support(0, InternalSupport(), 1, True), Support(length, InternalSupport(), -1, True)
    layout = Layout(
        # It stands for the usual methods of assessment, and no condition factor.
        Imported.model_construct(),  # type: ignore[call-arg]
        given.stretches(),
        spans,
        (supports[0], supports[-1]) if len(supports) > 1 else tips,
        places,
        detailing=given.detailing,
        detailing_path=("detailing",),
        concrete_extent=(0, length),
    )
    return Member(context.bridge, layout, context.materials, context.loading_set, defects)
