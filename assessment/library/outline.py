"""A section's outline from a DXF drawing."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import shapely

from assessment.library.dxf import GAP, SAG, Figure, figures_in, open_drawing
from assessment.tables import Question
from engine.bridge.files import validated
from engine.bridge.shapes import Polygon
from engine.errors import InputError, quoted
from engine.units import unit_named

#: By their codes in a drawing.
_UNITS = {4: "mm", 5: "cm", 6: "m", 1: "in", 2: "ft"}
_NAMES = {"mm": "Millimetres", "cm": "Centimetres", "m": "Metres", "in": "Inches", "ft": "Feet"}
#: In mm. A figure no larger than this either way is a bar, a strand or a mark.
BAR = 51
MOST_OFFERED = 30
#: In mm, the coarsest that an outline may be made so that it has few enough corners.
_TOLERANCES = (SAG, 0.25, 0.5, 1, 2)


@dataclass
class Outline:
    """There is a shape once every question has an answer, unless there is a problem with the one chosen."""

    shape: Polygon | None = None
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problem: str = ""


def _size(figure: Figure) -> tuple[float, float]:
    left, bottom, right, top = figure.area.bounds
    return right - left, top - bottom


def _described(figure: Figure) -> str:
    (width, depth), left = _size(figure), figure.area.bounds[0]
    return f"{width:,.0f} wide and {depth:,.0f} mm deep, on layer {quoted(figure.layer)}, from x = {left:,.0f} mm"


def _outermost(figures: list[Figure]) -> list[Figure]:
    found: list[Figure] = []
    for each in figures:
        if not any(outer.area.covers(each.area) for outer in found):
            found.append(each)
    return found


def _polygon(outer: Figure, voids: list[Figure]) -> Polygon:
    """Across from its middle, and down from its top."""
    (width, depth), (left, _, _, top) = _size(outer), outer.area.bounds
    if not 50 <= depth <= 15_000 or width > 100_000:
        raise InputError(f"It is {width:,.0f} mm wide and {depth:,.0f} mm deep. Check the drawing's unit")
    if len(voids) > 20:
        raise InputError(f"It has {len(voids)} voids, and a section may have 20")
    for tolerance in _TOLERANCES:
        rings = [each.area.simplify(tolerance).exterior.coords[:-1] for each in (outer, *voids)]
        if max(map(len, rings)) <= 200 and sum(map(len, rings[1:])) <= 600:
            break
    else:
        raise InputError("It has too many corners. An outline may have 200, and its voids 600 in all")
    top = max(y for _, y in rings[0])
    first, *rest = ([(round(x - left - width / 2, 2), round(top - y, 2)) for x, y in ring] for ring in rings)
    try:
        return validated(Polygon, {"type": "polygon", "points_mm": first, "voids_mm": rest})
    except InputError:
        raise InputError("Its voids touch each other, or it is too thin somewhere") from None


class _Reader:
    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers, self.found = answers, Outline()

    def ask(self, key: str, text: str, options: dict[str, str], default: str) -> str:
        given = self.answers.get(key) or default
        self.found.questions.append(Question(key, text, options, given if given in options else ""))
        return self.found.questions[-1].answer

    def outer(self, figures: list[Figure]) -> Figure | None:
        """A figure that holds another which holds a third may be the border of the sheet."""
        offered = {str(n): each for n, each in enumerate(figures[:MOST_OFFERED], 1)}
        inner = [each for each in figures[1:] if figures[0].area.contains_properly(each.area)]
        alone = len(inner) == len(figures) - 1 and len(_outermost(inner)) == len(inner)
        options = {key: _described(each) for key, each in offered.items()}
        if len(figures) == 1:
            return figures[0]
        return offered.get(
            self.ask("outline", "Which is the section's outline?", options, "1" if alone else "")
        )

    def voids(self, outer: Figure, inner: list[Figure]) -> list[Figure] | None:
        """On another layer they may be links, ducts or a precast unit."""
        if not inner:
            return []
        layers = Counter(each.layer for each in inner)
        options = {
            "all": f"All {len(inner)}" if inner[1:] else "It is a void",
            "none": "None: the section is solid",
        }
        if len(layers) > 1:
            options |= {f"layer {name}": f"The {n} on layer {quoted(name)}" for name, n in layers.items()}
        default = "all" if set(layers) == {outer.layer} else ""
        answer = self.ask("voids", "Which of the figures inside it are voids?", options, default)
        chosen = [each for each in inner if answer in ("all", f"layer {each.layer}")]
        return _outermost(chosen) if answer else None

    def shape(self, figures: list[Figure], loose: list[shapely.LineString]) -> Polygon | None:
        if crossed := next(
            (each for each in figures if not each.area.is_valid and max(_size(each)) > BAR), None
        ):
            self.found.notes.append(f"A figure that crosses itself was left out: {_described(crossed)}.")
        figures = [each for each in figures if each.area.is_valid]
        large = [each for each in figures if max(_size(each)) > BAR]
        if not large:
            raise InputError(_nothing_closed(figures, loose))
        if not (outer := self.outer(large)):
            return None
        voids = self.voids(outer, [each for each in large if outer.area.contains_properly(each.area)])
        if bars := sum(outer.area.contains(each.area) for each in figures if max(_size(each)) <= BAR):
            self.found.notes.append(
                f"Figures the size of a bar were left out: {bars}. Enter bars in the editor."
            )
        if strays := sum(outer.area.contains_properly(each) for each in loose):
            self.found.notes.append(
                f"Lines inside it that close nothing were left out: {strays}. Check that no void is missing."
            )
        runs = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(loose)))
        if any(each.convex_hull.contains(outer.area) for each in runs):
            self.found.notes.append(
                "The lines around it do not close. Check that it is not a void of theirs."
            )
        return None if voids is None else _polygon(outer, voids)


def _nothing_closed(figures: list[Figure], loose: list[shapely.LineString]) -> str:
    if figures and not loose:
        return f"Nothing in it is over {BAR} mm across. Check the drawing's unit"
    ends = Counter(line.coords[end] for line in loose for end in (0, -1))
    if free := next((point for point, count in ends.items() if count == 1), None):
        return (
            f"No outline is closed. A line ends at x = {free[0]:,.1f}, y = {free[1]:,.1f} mm, with no other "
            f"end within {GAP:g} mm"
        )
    return "It has no closed outline in model space, on a layer that is shown"


def read_outline(content: bytes, answers: Mapping[str, str] | None = None) -> Outline:
    """`answers` are by the keys `unit`, `outline` and `voids`. Raises InputError if it is no drawing."""
    drawing, reader = open_drawing(content), _Reader(answers or {})
    if unit := unit_named(reader.ask("unit", "What is it drawn in?", _NAMES, _UNITS.get(drawing.unit, ""))):
        try:
            reader.found.shape = reader.shape(*figures_in(drawing, unit.size))
        except InputError as error:
            reader.found.problem = f"{str(error)[0].upper()}{str(error)[1:]}."
    return reader.found
