"""What a wheel does to the slab or diaphragm that it stands on, before its load reaches the grillage."""

import functools
from dataclasses import dataclass

import numpy as np

from engine.analysis.grillage.layout import wheel_spread
from engine.analysis.grillage.mesh import Mesh, web_breadth
from engine.cs455.spans import POISSON, cantilever_span, slab_span
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.basis import NEAR
from engine.mechanics.grillage.effects import Local
from engine.mechanics.grillage.plate import Edge, Force, strip_influence
from engine.members.member import Member
from engine.record import SILENT, Sheet, Term

#: An overhang shorter than this, in m, is no cantilever.
_SHORTEST = 0.05
_PINNED: tuple[Edge, Edge] = ("pinned", "pinned")
_FIXED: tuple[Edge, Edge] = ("fixed", "fixed")
_CANTILEVER: tuple[Edge, Edge] = ("fixed", "free")


@dataclass(frozen=True)
class Cut:
    """One section of a transverse member, in one sense."""

    force: Force
    sign: int
    across: float
    #: For each metre of a slab, or for the whole of a diaphragm. Positive where it is adverse.
    local: Local | None = None
    note: str = ""


@functools.lru_cache(64)
def strip_table(
    span: float,
    edges: tuple[Edge, Edge],
    force: Force,
    at: float,
    patch: float,
    slope: float,
    places: tuple[float, ...],
) -> Floats:
    across = np.array(places)
    return strip_influence(
        span, edges, force, at, patch, POISSON, NEAR[:, None] + slope * (across - at), across
    )


class _Strip:
    """A slab that spans from `origin`, toward the far edge if `way` is 1."""

    def __init__(
        self, mesh: Mesh, origin: float, way: int, span: float, patch: float, more: list[float]
    ) -> None:
        self.origin, self.way, self.span, self.patch, self.slope = origin, way, span, patch, mesh.grid.slope
        own = origin + way * np.array([*np.linspace(-patch / 2, 0, 2), *np.linspace(0, span, 9)[1:], *more])
        knots = mesh.grid.knots.tolist()
        for y in own.clip(0, mesh.grid.width).round(6).tolist():
            knots += [y] if min(abs(y - each) for each in knots) > 0.02 else []
        self.knots = tuple(sorted(knots))

    def cut(self, edges: tuple[Edge, Edge], force: Force, sign: int, at: float, note: str) -> Cut:
        places = (self.way * (np.array(self.knots) - self.origin)).round(6)
        near = (places > -self.patch / 2) & (places < self.span + self.patch / 2)
        ordinates = np.zeros((len(NEAR), len(places)))
        figures = round(self.span, 6), edges, force, round(at, 6), self.patch, self.way * self.slope
        ordinates[:, near] = sign * strip_table(*figures, tuple(places[near].tolist()))
        note = f"{note} It spans {self.span:.3f} m, and a wheel spreads to {self.patch:.3f} m square."
        return Cut(
            force, sign, self.origin + self.way * at, Local(self.knots, ordinates, self.patch).shared(), note
        )

    def plain(self, sign: int, across: float) -> Cut:
        """A moment to which the plate adds nothing."""
        return Cut(
            "moment",
            sign,
            across,
            Local(self.knots, np.zeros((len(NEAR), len(self.knots))), self.patch).shared(),
        )


def _half_web(mesh: Mesh, line: int) -> float:
    return min(map(web_breadth, mesh.members.longitudinal[line].builders.values())) / 2


def _depths(member: Member, loading: LoadingSet, mesh: Mesh) -> tuple[float, float]:
    """The undamaged slab's effective depth in hogging, and the side of a wheel's patch, in m."""
    builder = member.builder(0)
    d = member.effective_depth(builder.build(SILENT, "hogging", builder.sound()))
    return d / 1e3, wheel_spread(mesh.deck, loading, builder.profile.depth / 2e3)


def slab_cuts(mesh: Mesh, loading: LoadingSet, panel: int, sheet: Sheet = SILENT) -> list[Cut]:
    """Between two beams. Sagging is that of a pinned strip, and hogging and shear those of a fixed one."""
    near, far = mesh.lines[panel : panel + 2].tolist()
    faces = near + _half_web(mesh, panel), far - _half_web(mesh, panel + 1)
    clear = max(faces[1] - faces[0], _SHORTEST)
    d, patch = _depths(mesh.members.panels[panel], loading, mesh)
    sizes = Term("L_c", clear * 1e3), Term("s", (far - near) * 1e3), Term("d", d * 1e3)
    span = float(slab_span(sheet, *sizes)) / 1e3
    near_face = (span - clear) / 2 + min(3 * d, clear / 3)
    more = [near_face + patch / 2, span - near_face - patch / 2, span + patch / 2]
    origin, knots = (sum(faces) - span) / 2, mesh.grid.overhang_knots()
    more += [y - origin for y in knots[:2] * (panel == 0) + knots[2:] * (panel == mesh.deck.members - 2)]
    strip = _Strip(mesh, origin, 1, span, patch, more)
    pinned, fixed = (
        f"The ordinates include the local effect in a plate {how} at the beams."
        for how in ("pinned", "fixed")
    )
    return [
        *(strip.cut(_PINNED, "moment", 1, span * part, pinned) for part in (0.25, 0.5, 0.75)),
        *(strip.cut(_FIXED, "moment", -1, at, fixed) for at in (0, span)),
        *(
            strip.cut(_FIXED, "shear", sign, at, fixed)
            for sign, at in ((1, near_face), (-1, span - near_face))
        ),
        *(strip.plain(1, y) for y in (strip.origin, strip.origin + span)),
    ]


def cantilever_cuts(mesh: Mesh, loading: LoadingSet, side: int, sheet: Sheet = SILENT) -> list[Cut]:
    """`side` is 0 for the near edge and 1 for the far."""
    edge, way = (mesh.grid.width, 1) if side else (0, -1)
    to_face = abs(edge - mesh.deck.body()[side]) - (_half_web(mesh, -side) if mesh.beams else 0)
    if to_face < _SHORTEST:
        return []
    d, patch = _depths(mesh.members.cantilevers[side], loading, mesh)
    span = float(cantilever_span(sheet, Term("L_c", to_face * 1e3), Term("d", d * 1e3))) / 1e3
    cut = d / 2 + min(3 * d, to_face / 3)
    strip = _Strip(mesh, edge - way * span, way, span, patch, [min(cut + patch / 2, span)])
    note = "The ordinates are those of a cantilever plate that is fixed at its root."
    return [strip.cut(_CANTILEVER, "moment", -1, 0, note), strip.cut(_CANTILEVER, "shear", 1, cut, note)]


def plain_cuts(mesh: Mesh, panel: int) -> list[Cut]:
    """Between two strips, which are too close for a wheel to bend what joins them."""
    windows = [each for member in (panel, panel + 1) for each in mesh.means.windows[member]]
    moments = [Cut("moment", sign, each.centre) for sign in (1, -1) for each in windows]
    return [
        *moments,
        *(Cut("shear", sign, y) for sign in (1, -1) for y in mesh.means.for_shear(panel, sign)),
    ]


def diaphragm_cuts(mesh: Mesh, panel: int) -> list[Cut]:
    """It takes all of a wheel that stands on it, and none of one that is as far away as it is long."""
    near, far = mesh.lines[panel : panel + 2].tolist()
    own = np.array([near - 0.1, *np.linspace(near, far, 7), far + 0.1])
    knots = np.unique(np.append(mesh.grid.knots, own.clip(0, mesh.grid.width)).round(9))
    u = (knots - near) / (far - near)
    on, v, length = (u > -1e-6) & (u < 1 + 1e-6), 1 - u, (far - near) / mesh.cos_skew
    share = (1 - np.abs(NEAR) / length).clip(0)[:, None] * on
    note = "The ordinates include the local effect of a load on the diaphragm, between the members that carry it."
    rows: list[tuple[Force, int, float, Floats]] = [
        ("moment", 1, (near + far) / 2, length * np.minimum(u, v) / 2),
        ("moment", -1, near, length * u * v * v),
        ("moment", -1, far, length * u * u * v),
        ("shear", 1, near, np.maximum(v, v * v * (1 + 2 * u))),
        ("shear", -1, far, np.maximum(u, u * u * (1 + 2 * v))),
    ]
    found = [Cut(*row[:3], Local(tuple(knots.tolist()), share * row[3]).shared(), note) for row in rows]
    return [*found, Cut("moment", 1, near), Cut("moment", 1, far)]
