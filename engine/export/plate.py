"""A plate as flat panels, which another program meshes for itself."""

import itertools
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import LineString, Polygon

from engine.analysis.plate.layout import polygons
from engine.export.model import RIGID, RX, RY, UX, UY, UZ, Model, OnSlab, Panel
from engine.mechanics.plate.slab import TOLERANCE, LineSupport, Load
from engine.rating.plate.deck import PlateDeck
from engine.rating.surfaces.findings import Placement

_FAR = 1e4


def _faces(areas: list[Polygon], joints: list[LineString]) -> list[Polygon]:
    """The areas, cut along each joint and through each hole, so that every face has one ring."""
    cuts = [*joints]
    for area in areas:
        cuts += area.exterior, *area.interiors
        inside = (Polygon(each).representative_point().x for each in area.interiors)
        cuts += (LineString([(x, -_FAR), (x, _FAR)]) for x in inside)
    for line in joints:
        for end, before in (np.array(line.coords)[:2], np.array(line.coords)[:-3:-1]):
            cuts.append(LineString([end, end + _FAR * (end - before) / np.hypot(*(end - before))]))
    faces, whole = (
        polygons(shapely.polygonize([shapely.union_all(cuts, grid_size=1e-5)])),
        shapely.union_all(areas),
    )
    return [shapely.orient_polygons(each) for each in faces if whole.covers(each.representative_point())]


def _on_slab(load: Load) -> Iterator[OnSlab]:
    shape, size = load.shape, -float(load.size)
    if isinstance(shape, Polygon):
        faces = _faces([shape], []) if shape.interiors else [shape]
        yield from (OnSlab([(x, y) for x, y in each.exterior.coords[:-1]], size) for each in faces)
    elif isinstance(shape, LineString):
        yield from (OnSlab([(x, y) for x, y in pair], size) for pair in itertools.pairwise(shape.coords))
    else:
        yield OnSlab([(shape.x, shape.y)], size)


def _structure(deck: PlateDeck) -> Model:
    layout, plate, numbers = deck.layout, deck.model.plate, dict[tuple[float, float], int]()
    model = Model(deck.members[0].zones[0].damage.concrete.modulus, layout.poisson)

    def node(x: float, y: float) -> int:
        near = (number for (a, b), number in numbers.items() if abs(x - a) + abs(y - b) < 1e-3)
        return next(near, None) or numbers.setdefault((x, y), len(numbers) + 1)

    faces = _faces([*plate.slab.regions], [each.line for each in layout.joints])
    corners = [[node(*each) - 1 for each in face.exterior.coords[:-1]] for face in faces]
    for index in np.flatnonzero(plate.touching).tolist():
        held = layout.bearings[plate.owners[index]].held
        own = model.supports.setdefault(
            node(*plate.spring_places[index].tolist()) - 1, {UX: RIGID, UY: RIGID}
        )
        own[UZ] = own.get(UZ, 0) + (float(plate.springs[index]) if held.stiffness else RIGID)
        if isinstance(held, LineSupport) and held.clamped:
            own |= {RX: RIGID, RY: RIGID}
    model.nodes, hinged = [(x, y, 0) for x, y in numbers], set[frozenset[int]]()
    places = shapely.points([*numbers])
    for face, ring in zip(faces, corners, strict=True):
        cell = layout.cells_at(np.array(face.representative_point().coords[0]))[0]
        released: dict[int, tuple[int, ...]] = {}
        for (edge, ends), joint in itertools.product(
            enumerate(itertools.pairwise([*ring, ring[0]])), layout.joints
        ):
            if (
                frozenset(ends) not in hinged
                and shapely.dwithin(joint.line, places[[*ends]], TOLERANCE).all()
            ):
                hinged.add(frozenset(ends))
                released[edge] = (RX,) if joint.carries_shear else (UZ, RX)
        inner = [
            each for each in np.flatnonzero(shapely.dwithin(face, places, 1e-3)).tolist() if each not in ring
        ]
        modulus = cell.rigidity(layout.poisson) * 12 * (1 - layout.poisson**2) / cell.depth**3 / 1e3
        model.panels.append(Panel(ring, cell.depth, modulus, inner, released))
    return model


def plate_model(deck: PlateDeck, placement: Placement) -> Model:
    model, gamma_f3 = _structure(deck), deck.loading.factors.gamma_f3.value
    effects = deck.analysis.weights.surfaces([placement.loaded.row.action]).permanent[:, 0]
    for part, gamma in zip(deck.model.parts, deck.model.gammas(effects > 0).tolist(), strict=True):
        case = model.case(part.name, gamma * gamma_f3, permanent=True)
        case += (each for load in part.parts for each in _on_slab(load))
    factor = placement.applied.gammas[0] * gamma_f3
    case = model.case("Traffic", factor, permanent=False)
    for (shape, size), _ in deck.analysis.loads(placement.applied):
        case += _on_slab(Load(shape, size / factor))
    model.notes += [
        (
            "Plate",
            f"It is a thin plate, with no shear deformation. The rating's effects are means over "
            f"{deck.model.window:.2f} m, with a small allowance, so they differ from values at a point.",
        ),
        (
            "Supports",
            "A wall is a point support at each node of the rating's mesh, except where the slab lifts off it. "
            "A column or a bearing is one point, though the rating spreads its reaction over its area.",
        ),
    ]
    if deck.layout.joints:
        model.notes.append(
            ("Joints", "They are releases on edges, counted from 0. Check that your program does so.")
        )
    return model
