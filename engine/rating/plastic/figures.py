"""Plans of a collapse: its yield lines, and the moments of its lower bound."""

import numpy as np
import shapely

from engine.analysis.plate.analysis import PlateAnalysis
from engine.analysis.plate.layout import SlabLayout
from engine.loading.cases import LoadCase
from engine.mechanics.arrays import Floats
from engine.mechanics.plastic.mechanism import Mechanism
from engine.rating.plastic.search import Collapse
from engine.rating.plate.figures import in_plan, load_key, moment_contours, slab_marks, wheel_marks
from engine.results.pictures import Figure

_SAMPLES = 1200


def samples(layout: SlabLayout) -> Floats:
    """Places spread evenly over the slab."""
    (left, near, right, far), spacing = layout.outline.bounds, (layout.outline.area / _SAMPLES) ** 0.5
    x, y = (
        np.linspace(a + 0.02, b - 0.02, round((b - a) / spacing) + 2) for a, b in ((left, right), (near, far))
    )
    places = np.reshape(np.meshgrid(x, y), (2, -1))
    found: Floats = places.T[shapely.contains_xy(layout.outline, *places)]
    return found


def collapse_figures(
    analysis: PlateAnalysis, case: LoadCase, found: Collapse, mechanism: Mechanism | None
) -> list[Figure]:
    layout, figures = analysis.model.layout, []
    slab, wheels = [*slab_marks(analysis, found.trial.applied)], [*wheel_marks(analysis, found.trial.applied)]
    if mechanism:
        marks = []
        for number, line in enumerate(mechanism.yield_lines, 1):
            role, ends = "resistance" if line.sagging else "demand", np.array([line.start, line.end])
            marks += [in_plan("line", role, ends), in_plan("text", role, ends.mean(axis=0), str(number))]
        title = f"{case.title}: the yield lines of the upper bound, numbered as in its table of work. "
        title += f"{load_key(analysis, found.trial.applied)}Sagging is blue, and hogging red"
        figures.append(Figure(title=title, marks=(*slab, *marks, *wheels)))
    places = samples(layout)
    moments = moment_contours(layout, places, found.bound.moments(places).T)
    title = f"{case.title}: principal moments of the lower bound, in kNm/m, with hogging red and negative"
    return [*figures, Figure(title=title, marks=(*slab, *moments, *wheels))]
