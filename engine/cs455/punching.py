"""Punching shear resistance of solid slabs (6.11)."""

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from engine.bridge.outline import rectangle
from engine.cs455.materials import Concrete, for_aggregate
from engine.cs455.punching_perimeters import (
    CRITICAL,
    FURTHER,
    TOUCHING,
    Bars,
    Perimeter,
    Slab,
    corner_lines,
    counted_openings,
    perimeters,
    shadows,
)
from engine.cs455.punching_steel import objection, steel_component
from engine.cs455.section import Section
from engine.cs455.shear import (
    concrete_shear_resistance,
    depth_factor,
)
from engine.mechanics.perimeter import Patch, clear_length, clear_turn
from engine.mechanics.profile import Profile
from engine.record import SILENT, Sheet, Term, greatest, least, total

#: Table 6.11, where a perimeter runs out to an unsupported edge.
EDGE_FACTOR = 0.8
_STRIP = 1000
_SIDES = ("least x", "greatest x", "least y", "greatest y")


@dataclass(frozen=True)
class Punching:
    resistance: Term
    #: The weakest. None where the slab is too small to hold any perimeter.
    perimeter: Perimeter | None


def _mean_depth(sheet: Sheet, slab: Slab) -> Term:
    return sheet.step(
        "6.11", "Mean effective depth", "d", (Term("d_x", slab.x.d) + Term("d_y", slab.y.d)) / 2, "mm"
    )


def maximum_punching_resistance(sheet: Sheet, slab: Slab, area: Patch) -> Term:
    """A face that lies on an unsupported edge carries nothing, and nor does a part that an opening shades."""
    shaded = shadows(slab, area)
    faces = [side for side, gap in enumerate(area.box.gaps(slab.edges)) if gap > TOUCHING]
    if area.circular:
        length = math.pi * area.size_x * max(clear_turn(shaded) - (4 - len(faces)) / 4, 0)
    else:
        length = sum(clear_length(area.box.side(side), area.centre, shaded) for side in faces)
    note = "Less what lies on an edge or faces an opening." if shaded or len(faces) < 4 else ""
    u_o = sheet.given("Eq 6.11a", "Perimeter of the loaded area", "u_o", length, "mm", note)
    fcu, gamma_mc = Term("f_cu", slab.concrete.fcu), Term("gamma_mc", slab.concrete.gamma_mc)
    limit = 0.36 * (0.7 - fcu / 250) * (fcu / gamma_mc) * _mean_depth(sheet, slab) * u_o
    clause, limit = for_aggregate(slab.concrete, "Eq 6.11a", limit, "6.11.1", 0.8)
    return sheet.step(clause, "Greatest punching shear, limited by crushing", "V_Pmax", limit, "N")


def _per_length(sheet: Sheet, slab: Slab, symbol: str, d: Term, xi: Term, area: Term) -> Term:
    """Equation 6.5 on a metre of the perimeter."""
    strip = Section(
        Profile.of(rectangle(_STRIP, 0, slab.depth)), slab.concrete, (), slab=True, solid_slab=True
    )
    b_w = Term("b_w", _STRIP)
    resistance = concrete_shear_resistance(sheet, strip, area, xi, b_w, d)
    return sheet.step("Eq 6.5", "For each mm of the perimeter", symbol, resistance / b_w, "N/mm")


def _across_bars(sheet: Sheet, slab: Slab, axis: str) -> Term:
    bars = slab.x if axis == "x" else slab.y
    d = sheet.given("Table 6.11", f"Effective depth of the bars along {axis}", f"d_{axis}", bars.d, "mm")
    area = sheet.given("Table 6.11", "Their area in a metre", f"A_s{axis}", bars.area * _STRIP, "mm²")
    return _per_length(sheet, slab, f"v_{axis}", d, depth_factor(sheet, d), area)


def _across_corner(sheet: Sheet, slab: Slab) -> Term:
    d, both = _mean_depth(sheet, slab), (slab.x, slab.y)
    factors = [
        Term(f"xi_s{axis}", depth_factor(SILENT, Term("d", each.d)).value)
        for axis, each in zip("xy", both, strict=True)
    ]
    xi = sheet.step("Table 6.11", "Mean depth factor", "xi_s", total(factors) / 2)
    ratios = [
        Term(f"A_s{axis}", each.area * _STRIP) / Term(f"d_{axis}", each.d)
        for axis, each in zip("xy", both, strict=True)
    ]
    area = sheet.step(
        "Table 6.11", "Steel in a metre, at the mean ratio", "A_s", total(ratios) / 2 * d, "mm²"
    )
    return _per_length(sheet, slab, "v_c", d, xi, area)


def _worked(sheet: Sheet, slab: Slab, way: str) -> Term:
    return _across_corner(sheet, slab) if way == "corner" else _across_bars(sheet, slab, way)


@functools.lru_cache(64)
def _remembered(concrete: Concrete, depth: float, x: Bars, y: Bars, way: str) -> Term:
    return _worked(SILENT, Slab(concrete, depth, x, y), way)


def _resistance_per_mm(sheet: Sheet, slab: Slab, way: str) -> Term:
    """`way` is x, y or corner. A search asks for the same slab's over and over."""
    return (
        _worked(sheet, slab, way)
        if sheet.keep
        else _remembered(slab.concrete, slab.depth, slab.x, slab.y, way)
    )


def concrete_component(sheet: Sheet, slab: Slab, perimeter: Perimeter) -> Term:
    """Table 6.11, with the enhancement of 6.11.6, for which a_v is taken as no less than d / 2."""
    clause, parts = f"Table 6.11 {perimeter.case}", []
    axes = dict.fromkeys("xy"[each.side // 2] for each in perimeter.portions if each.side is not None)
    stresses = {axis: _resistance_per_mm(sheet, slab, axis) for axis in axes}
    for number, portion in enumerate(perimeter.portions, 1):
        note = (
            "Outside the shadows of openings (6.11.7)."
            if portion.length < math.dist(*portion.line) - 1e-6
            else ""
        )
        if portion.side is None:
            stress, title = (
                _resistance_per_mm(sheet, slab, "corner"),
                "Shortest line that touches the loaded area",
            )
            parts.append(stress * sheet.given(clause, title, "b", portion.length, "mm", note))
            continue
        axis, title = "xy"[portion.side // 2], f"Portion at the {_SIDES[portion.side]}"
        part = stresses[axis] * sheet.given(clause, title, f"b_{number}", portion.length, "mm", note)
        d = Term(f"d_{axis}", slab.d_across(portion.side))
        if portion.distance < CRITICAL * d.value - 1e-9:
            a_v = sheet.given(
                "6.11.5", "Its distance, as a support stops it", f"a_v{number}", portion.distance, "mm"
            )
            part = part * sheet.step(
                "6.11.6", "Its enhancement", f"k_{number}", CRITICAL * d / greatest(a_v, d / 2)
            )
        parts.append(part)
    found = EDGE_FACTOR * total(parts) if perimeter.case in ("(b)", "(c)(i)") else total(parts)
    return sheet.step(clause, "Concrete component", "V_Pc", found, "N")


def perimeter_resistance(sheet: Sheet, slab: Slab, area: Patch, perimeter: Perimeter) -> Term:
    if perimeter.number:
        reach = CRITICAL + FURTHER * perimeter.number
        sheet.remark("6.11.4", "Perimeter", f"It lies {reach:g}d from the loaded area.")
    if near := counted_openings(slab, area):
        sheet.remark("6.11.7", "Openings", f"{len(near)} within 6d of the loaded area.")
    v_pc, title = concrete_component(sheet, slab, perimeter), "Resistance on the perimeter"
    if (v_ps := steel_component(sheet, slab, area, perimeter)) is None:
        return sheet.step("Eq 6.11b", title, "V_Pu", v_pc, "N")
    limits = ("", "The second line governs.", "Twice the concrete component governs.")
    return sheet.step(
        "Eq 6.11b", title, "V_Pu", least(v_pc + v_ps, 1.4 * v_pc + 0.3 * v_ps, 2 * v_pc), "N", limits=limits
    )


def checked_perimeters(slab: Slab, area: Patch) -> Iterator[Perimeter]:
    """The critical perimeters, and further ones until the shear reinforcement is left behind (6.11.4)."""
    steel, count = slab.steel, 1
    if steel and not objection(slab, steel):
        # A grid does not end, so a few perimeters show that the farther ones are no weaker.
        last = max((distance for distance, _ in steel.rings), default=0)
        count = 3 if steel.density else math.ceil(last / (FURTHER * min(slab.x.d, slab.y.d))) + 1
    for number in range(count):
        yield from perimeters(slab, area, number)
    yield from corner_lines(slab, area)


def punching_resistance(sheet: Sheet, slab: Slab, area: Patch, among: Iterable[Perimeter] = ()) -> Punching:
    """The lesser of V_Pmax and V_Pu on the weakest perimeter. Only that perimeter's working is kept."""
    found = among or checked_perimeters(slab, area)
    weakest = min(found, key=lambda each: float(perimeter_resistance(SILENT, slab, area, each)), default=None)
    v_pu = perimeter_resistance(sheet, slab, area, weakest) if weakest else None
    v_pmax = maximum_punching_resistance(sheet, slab, area)
    if v_pu is None:
        return Punching(v_pmax, None)
    limits = ("", "Crushing governs.")
    return Punching(
        sheet.step("6.11", "Punching resistance", "V_R", least(v_pu, v_pmax), "N", limits=limits), weakest
    )
