"""The working of a deck's own weight and of its cover, from their dimensions."""

from collections.abc import Iterable, Mapping

from engine.bridge import Bridge
from engine.bridge.shapes import Circle, ISection, Polygon, Rectangle, Shape, Tee, VoidedSlab
from engine.loading import LoadingSet
from engine.loading.figures import GRAVITY
from engine.loading.soil import Covering, drag_on, soil_figures
from engine.record import PI, Sheet, Table, Term

_CLAUSE = "CS 454"


def _area(shape: Shape) -> Term | None:
    """None for a shape that is known by its corners."""
    if isinstance(shape, Polygon):
        return None
    if isinstance(shape, Circle):
        return PI * Term("D", shape.diameter_mm) ** 2 / 4
    h = Term("h", shape.depth_mm)
    if isinstance(shape, VoidedSlab):
        voids = Term("n", shape.void_count) * PI * Term("D", shape.void_diameter_mm) ** 2 / 4
        return Term("b", shape.width_mm) * h - voids
    if isinstance(shape, Rectangle):
        return Term("b", shape.width_mm) * h
    b_w = Term("b_w", shape.web_width_mm)
    if isinstance(shape, Tee):
        h_f = Term("h_f", shape.flange_depth_mm)
        return Term("b_f", shape.flange_width_mm) * h_f + b_w * (h - h_f)
    h_t, h_b = Term("h_t", shape.top_flange_depth_mm), Term("h_b", shape.bottom_flange_depth_mm)
    if isinstance(shape, ISection):
        flanges = (
            Term("b_t", shape.top_flange_width_mm) * h_t + Term("b_b", shape.bottom_flange_width_mm) * h_b
        )
        return flanges + b_w * (h - h_t - h_b)
    flanges = Term("b_t", shape.top_flange_width_mm or shape.width_mm) * h_t + Term("b", shape.width_mm) * h_b
    return flanges + 2 * b_w * (h - h_t - h_b)


def section_area(sheet: Sheet, bridge: Bridge, name: str) -> Term:
    shape, title = bridge.sections[name].shape, f"Area of section “{name}”"
    if (area := _area(shape)) is not None:
        return sheet.step("Geometry", title, "A", area, "mm²")
    note = "Within the outline that is drawn" + (", less its voids." if shape.voids() else ".")
    return sheet.given("Geometry", title, "A", shape.area(), "mm²", note)


def _unit_weight(sheet: Sheet, what: str, symbol: str, stated: float | None, density: float) -> Term:
    title = f"Unit weight of {what}"
    if stated:
        return sheet.given(_CLAUSE, title, symbol, stated, "kN/m³", "As entered.")
    return sheet.step(_CLAUSE, title, symbol, Term("rho", density) * Term("g", GRAVITY) / 1000, "kN/m³")


def concrete_weight(sheet: Sheet, bridge: Bridge, loading: LoadingSet) -> Term:
    stated = next(
        e.unit_weight_kn_m3 for e in getattr(bridge.deck, "permanent_loads", ()) if e.type == "self_weight"
    )
    return _unit_weight(sheet, "concrete", "gamma_c", stated, loading.concrete_density_kg_m3.value)


def self_weights(
    sheet: Sheet, bridge: Bridge, loading: LoadingSet, names: Iterable[str], *, slab: bool
) -> None:
    """Of each section, for a metre of its length or, in a `slab`, for a square metre."""
    weight = concrete_weight(sheet, bridge, loading)
    for name in names:
        title = f"Self weight of section “{name}”"
        if slab:
            depth = Term("h", bridge.sections[name].shape.overall_depth())
            sheet.step(_CLAUSE, title, "w", weight * depth / 1000, "kN/m²")
        else:
            sheet.step(_CLAUSE, title, "w", weight * section_area(sheet, bridge, name) / 1e6, "kN/m")


def cover_weights(sheet: Sheet, bridge: Bridge, loading: LoadingSet, breadth: float | None = None) -> None:
    """For a square metre, or over a member's `breadth` in m."""
    if not (cover := getattr(bridge.deck, "cover", None)):
        return
    densities, drag = loading.other_densities_kg_m3, drag_on(cover, soil_figures(loading, ("deck", "cover")))
    note = (
        f"Where it is adverse, its γfL is multiplied by {drag:g} for the drag of the soil beside it."
        if drag != 1
        else ""
    )
    for what, depth, stated, density in (
        ("surfacing", cover.surfacing_mm, cover.surfacing_unit_weight_kn_m3, densities.asphalt),
        ("fill", cover.fill_mm, cover.fill_unit_weight_kn_m3, densities.fill),
    ):
        if depth:
            weight = _unit_weight(sheet, f"the {what}", f"gamma_{what[0]}", stated, density.value) * Term(
                "t", depth
            )
            load = (weight * Term("b", breadth) if breadth else weight) / 1000
            sheet.step(
                _CLAUSE,
                f"{what.capitalize()} of the cover",
                "w",
                load,
                "kN/m" if breadth else "kN/m²",
                note=note,
            )


def earth_pressures(sheet: Sheet, cover: Covering, depths: Mapping[str, float]) -> None:
    """At some places, by their depths below the cover in m."""
    over, figures = Term("w_c", sum(each.weight for each in cover.layers)), cover.figures
    stresses = {
        place: sheet.step(
            "CS 459",
            f"Vertical stress in the fill at {place}",
            "sigma_v",
            over + Term("gamma_f", cover.fill_weight) * Term("z", depth),
            "kN/m²",
            note="w_c is the weight of the whole cover on a square metre, and z is the depth below the cover.",
        ).value
        for place, depth in depths.items()
    }
    coefficients = [
        each.value for each in (figures.least_pressure, figures.active_pressure, figures.at_rest_pressure)
    ]
    sheet.table(
        Table(
            title="Earth pressure in kN/m², unfactored: K times the vertical stress, straight between these places. "
            "A loading's surcharge adds to the vertical stress",
            headings=("From", "Vertical stress", *(f"K = {each:g}" for each in coefficients)),
            decimals=(0, 2, *[2] * len(coefficients)),
            rows=tuple(
                (name.capitalize(), stress, *(stress * each for each in coefficients))
                for name, stress in stresses.items()
            ),
        )
    )
