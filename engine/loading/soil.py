"""What cover and retained soil put on a structure."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from engine.bridge.cover import Cover
from engine.errors import InputError, Path
from engine.loading.buried import Buried
from engine.loading.cases import LoadCase
from engine.loading.combinations import Unchecked
from engine.loading.figures import unit_weight
from engine.loading.model import CROWD, LoadingSet


def soil_figures(loading: LoadingSet, path: Path) -> Buried:
    """`path` is the part of the bridge file that needs them."""
    if loading.buried is None:
        message = (
            f"the loading set “{loading.name}” has no figures for fill and soil; save a copy that has them"
        )
        raise InputError(message, path)
    return loading.buried


def surcharge(loading: LoadingSet, case: LoadCase, hb_units: float | None, given: float | None) -> float:
    """Beside a wall, in kN/m². Lighter levels take normal traffic's. `given` is the file's, for special vehicles."""
    figures = soil_figures(loading, ())
    if case.key == CROWD:
        return loading.footway_kn_m2.value
    if case.kind != "special":
        return figures.surcharge_kn_m2.value
    for units, known in ((30, figures.hb_30_surcharge_kn_m2), (45, figures.hb_45_surcharge_kn_m2)):
        if case.name == "HB" and hb_units and hb_units <= units:
            return known.value
    if given is None:
        raise Unchecked("its surcharge beside the walls is not known; give special_surcharge_kn_m2")
    return given


class Layer(NamedTuple):
    kind: Literal["surfacing", "fill"]
    title: str
    #: In kN/m², with no factor.
    weight: float


def is_deep(cover: Cover, loading: LoadingSet) -> bool:
    """Whether it is too deep for what lies under it to be loaded as a deck."""
    return cover.depth_m() > soil_figures(loading, ("deck", "cover")).shallow_cover_m.value + 1e-9


def drag_on(cover: Cover, figures: Buried) -> float:
    return cover.drag_factor or (figures.drag.value if cover.fill_mm else 1.0)


class Covering:
    def __init__(self, cover: Cover, spans: Sequence[float], loading: LoadingSet) -> None:
        path, densities = ("deck", "cover"), loading.other_densities_kg_m3
        self.figures, self.depth = soil_figures(loading, path), cover.depth_m()
        figures, self._contact = self.figures, loading.model_1.wheels.contact_m.value
        if self.depth > (most := figures.deepest_cover_m.value):
            raise InputError(
                f"{self.depth:g} m of cover is beyond the loading set's scope of {most:g} m", path
            )
        if self.depth > (most := figures.drag_cover_m.value) and not cover.drag_factor:
            raise InputError(
                f"missing; the loading set's holds only to {most:g} m of cover", (*path, "drag_factor")
            )
        self.deep = is_deep(cover, loading)
        if self.deep and max(spans) > (most := figures.longest_span_m.value):
            message = f"under {self.depth:g} m of cover, the loading set's scope ends at a span of {most:g} m"
            raise InputError(message, ("deck", "spans_m"))
        #: On its weight, where that is adverse.
        self.drag = drag_on(cover, figures)
        self.fill_weight = cover.fill_unit_weight_kn_m3 or unit_weight(densities.fill.value)
        surfacing = cover.surfacing_unit_weight_kn_m3 or unit_weight(densities.asphalt.value)
        layers = (
            Layer("surfacing", "Surfacing of the cover", surfacing * cover.surfacing_mm / 1e3),
            Layer("fill", "Fill of the cover", self.fill_weight * cover.fill_mm / 1e3),
        )
        self.layers = [each for each in layers if each.weight]

    def spread(self, depth: Any) -> Any:
        """What a depth of cover adds to each side of a wheel's contact area, both ways together, in m."""
        return 2 * self.figures.spread.value * depth

    @property
    def patch(self) -> float:
        """The side of the square that a wheel of model 1 loads, in m."""
        return float(self._contact + self.spread(self.depth))

    def impact(self, at_the_road: float) -> float:
        left = self.figures.impact_left
        return 1 + (at_the_road - 1) * left.value if left and self.deep else at_the_road
