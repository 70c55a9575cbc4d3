"""The lines of a DXF drawing, and the closed figures that they make."""

import io
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import shapely

from engine.errors import InputError

MAX_MEGABYTES, MAX_ENTITIES, MAX_NESTING, MAX_POINTS, MAX_FIGURES = 3, 20_000, 8, 200_000, 1_000
#: In mm: how far a chord may lie from its curve, and the greatest gap that is closed between two lines.
SAG, GAP = 0.1, 0.5
_LINES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_CUT_DOWN = "copy the section into a drawing of its own"


@dataclass(frozen=True)
class Figure:
    """In mm. It has no holes."""

    area: shapely.Polygon
    layer: str


@dataclass(frozen=True)
class Drawing:
    #: The code of its unit, as $INSUNITS gives it.
    unit: int
    #: Each line or curve of model space, with its layer.
    paths: list[tuple[Any, str]]


def _paths(document: Any) -> Iterator[tuple[Any, str]]:
    from ezdxf.path import make_path

    hidden = {each.dxf.name.casefold() for each in document.layers if each.is_off() or each.is_frozen()}
    seen = 0

    def within(entities: Iterable[Any], outer_layer: str, depth: int) -> Iterator[tuple[Any, str]]:
        nonlocal seen
        if depth > MAX_NESTING:
            raise InputError(f"its blocks are nested over {MAX_NESTING} deep; {_CUT_DOWN}")
        for entity in entities:
            kind = entity.dxftype()
            seen += max(entity.mcount, 1) if kind == "INSERT" else 1
            if seen > MAX_ENTITIES:
                raise InputError(f"it has over {MAX_ENTITIES:,} entities; {_CUT_DOWN}")
            if kind not in (*_LINES, "INSERT"):
                continue
            layer = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            if layer.casefold() in hidden or entity.dxf.invisible:
                continue
            if kind == "INSERT":
                for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    yield from within(each.virtual_entities(), layer, depth + 1)
            elif kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline:
                yield make_path(entity), layer

    return within(document.modelspace(), "0", 0)


def open_drawing(content: bytes) -> Drawing:
    # ezdxf takes half a second to load.
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if len(content) > MAX_MEGABYTES * 1_000_000:
        raise InputError(f"it is over the limit of {MAX_MEGABYTES} MB; {_CUT_DOWN}")
    if content.startswith(b"AC10"):
        raise InputError("this is a DWG drawing; save it as DXF")
    try:
        if content.startswith(b"AutoCAD Binary DXF"):
            document = Document.load(binary_tags_loader(content))
        elif content.rstrip(b"\r\n\t \x00\x1a").endswith((b"\nEOF", b"\rEOF")):
            document = recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf")))[0]
        else:
            raise InputError("this is not a DXF drawing, or it is cut short")
        # ezdxf supplies a header, in metres, to a drawing that has none.
        unit = document.units if b"$INSUNITS" in content else 0
        return Drawing(unit, [each for each in _paths(document) if len(each[0])])
    except InputError:
        raise
    except Exception as error:
        # A damaged drawing fails in many ways.
        raise InputError(
            "the drawing is damaged; open it in a CAD program, and save it as DXF again"
        ) from error


def _lines(drawing: Drawing, scale: float) -> Iterator[tuple[list[tuple[float, float]], str]]:
    count = 0
    for path, layer in drawing.paths:
        reach = [path.start.distance(each) for each in path.control_vertices()]
        if not all(math.isfinite(each) for each in reach) or max(*reach, path.start.magnitude) > 1e12:
            raise InputError("the drawing is damaged: a coordinate is out of range")
        points = path.flattening(max(SAG / scale, max(reach) / 1e5), segments=2)
        line = [(each.x * scale, each.y * scale) for each in points]
        if (count := count + len(line)) > MAX_POINTS:
            raise InputError(f"its curves need over {MAX_POINTS:,} points; {_CUT_DOWN}")
        yield line, layer


def _meet(lines: list[list[tuple[float, float]]]) -> None:
    """Move ends that nearly meet onto one point."""
    cells: dict[tuple[int, int], tuple[float, float]] = {}
    for line in lines:
        for end in (0, -1):
            i, j = (math.floor(each / GAP * 2) for each in line[end])
            near = (cells.get((i + a, j + b)) for a in range(-2, 3) for b in range(-2, 3))
            met = next((each for each in near if each and math.dist(each, line[end]) <= GAP), None)
            line[end] = met or cells.setdefault((i, j), line[end])


def figures_in(drawing: Drawing, scale: float) -> tuple[list[Figure], list[shapely.LineString]]:
    """The closed figures, largest first, and the lines that close nothing. `scale` is the mm in one unit.

    Lines join only at their ends, so a centre line does not cut an outline in two.
    """
    lines = list(_lines(drawing, scale))
    _meet([line for line, _ in lines])
    layers = {line[0]: layer for line, layer in lines}
    closed = [(line, layer) for line, layer in lines if line[0] == line[-1] and len(line) > 3]
    figures = [Figure(shapely.Polygon(line), layer) for line, layer in closed]
    loose = {shapely.LineString(line).normalize(): None for line, _ in lines if line[0] != line[-1]}
    faces, *left_over = shapely.polygonize_full(list(loose))
    filled = [shapely.Polygon(each.exterior) for each in faces.geoms]
    # A line across a figure, such as a construction joint, makes two. The whole is offered as well.
    for each in (*filled, *shapely.get_parts(shapely.union_all(filled))):
        layer = next((layers[point] for point in each.exterior.coords if point in layers), "0")
        figures.append(Figure(shapely.Polygon(each.exterior), layer))
    if len(figures) > MAX_FIGURES:
        raise InputError(f"it has over {MAX_FIGURES:,} closed figures; {_CUT_DOWN}")
    distinct = {
        tuple(
            round(value) for value in (*each.area.bounds, each.area.length, *each.area.centroid.coords[0])
        ): each
        for each in reversed(figures)
    }
    largest_first = sorted(
        distinct.values(), key=lambda each: (-round(each.area.envelope.area), -each.area.area)
    )
    return largest_first, [line for part in left_over for line in part.geoms]
