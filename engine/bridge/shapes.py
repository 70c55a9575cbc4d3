"""Named shapes and free polygons. Each gives its outline and voids, with depths from the top face."""

import itertools
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge import outline as plane
from engine.bridge.base import Depth, Part, Size
from engine.bridge.outline import Ring


class _Shape(Part):
    def outline(self) -> Ring:
        raise NotImplementedError

    def voids(self) -> tuple[Ring, ...]:
        return ()

    def overall_depth(self) -> float:
        return max(y for _, y in self.outline())

    def overall_width(self) -> float:
        across = [x for x, _ in self.outline()]
        return max(across) - min(across)

    def area(self) -> float:
        return abs(plane.signed_area(self.outline())) - sum(abs(plane.signed_area(v)) for v in self.voids())

    def solid_at(self, depth: float) -> list[tuple[float, float]]:
        """The stretches of concrete, as (left, right), that a horizontal line passes through."""
        xs = sorted(x for ring in (self.outline(), *self.voids()) for x in plane.crossings(ring, depth))
        return list(zip(xs[::2], xs[1::2], strict=True))

    def width_at(self, depth: float) -> float:
        """The breadth of concrete at a depth; at a step in the outline, the lesser."""
        return min(sum(b - a for a, b in self.solid_at(depth + nudge)) for nudge in (-1e-6, 1e-6))


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


class Rectangle(_Shape):
    type: Literal["rectangle"]
    width_mm: Size = Field(title="Width")
    depth_mm: Depth = Field(title="Overall depth")

    def outline(self) -> Ring:
        return plane.rectangle(self.width_mm, 0, self.depth_mm)


class Tee(_Shape):
    type: Literal["tee"]
    flange_width_mm: Size = Field(title="Flange width")
    flange_depth_mm: Size = Field(title="Flange depth")
    web_width_mm: Size = Field(title="Web width")
    depth_mm: Depth = Field(title="Overall depth")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _require(self.flange_depth_mm < self.depth_mm, "flange_depth_mm must be less than depth_mm")
        _require(self.web_width_mm <= self.flange_width_mm, "web_width_mm cannot exceed flange_width_mm")
        return self

    def outline(self) -> Ring:
        web = (self.web_width_mm, self.depth_mm - self.flange_depth_mm)
        return plane.stack((self.flange_width_mm, self.flange_depth_mm), web)


class _TwoFlanges(_Shape):
    depth_mm: Depth = Field(title="Overall depth")
    top_flange_depth_mm: Size = Field(title="Top flange depth")
    bottom_flange_depth_mm: Size = Field(title="Bottom flange depth")

    def _web_depth(self) -> float:
        return self.depth_mm - self.top_flange_depth_mm - self.bottom_flange_depth_mm

    @model_validator(mode="after")
    def _has_a_web(self) -> Self:
        _require(self._web_depth() > 0, "the two flange depths together must be less than depth_mm")
        return self


class ISection(_TwoFlanges):
    type: Literal["i"]
    top_flange_width_mm: Size = Field(title="Top flange width")
    bottom_flange_width_mm: Size = Field(title="Bottom flange width")
    web_width_mm: Size = Field(title="Web width")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        narrower = min(self.top_flange_width_mm, self.bottom_flange_width_mm)
        _require(self.web_width_mm <= narrower, "web_width_mm cannot exceed the width of either flange")
        return self

    def outline(self) -> Ring:
        return plane.stack(
            (self.top_flange_width_mm, self.top_flange_depth_mm),
            (self.web_width_mm, self._web_depth()),
            (self.bottom_flange_width_mm, self.bottom_flange_depth_mm),
        )


class Box(_TwoFlanges):
    type: Literal["box"]
    width_mm: Size = Field(title="Width over the webs")
    web_width_mm: Size = Field(title="Width of each web")
    top_flange_width_mm: Size | None = Field(None, title="Top flange width, if it overhangs")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _require(2 * self.web_width_mm < self.width_mm, "the two webs together must be less than width_mm")
        flange = self.top_flange_width_mm or self.width_mm
        _require(flange >= self.width_mm, "top_flange_width_mm cannot be less than width_mm")
        return self

    def outline(self) -> Ring:
        return plane.stack(
            (self.top_flange_width_mm or self.width_mm, self.top_flange_depth_mm),
            (self.width_mm, self.depth_mm - self.top_flange_depth_mm),
        )

    def voids(self) -> tuple[Ring, ...]:
        top = self.top_flange_depth_mm
        return (plane.rectangle(self.width_mm - 2 * self.web_width_mm, top, top + self._web_depth()),)


class Circle(_Shape):
    type: Literal["circle"]
    diameter_mm: Depth = Field(title="Diameter")

    def outline(self) -> Ring:
        return plane.circle(self.diameter_mm, (0, self.diameter_mm / 2))


class VoidedSlab(_Shape):
    """Circular voids, each in the middle of an equal share of the width."""

    type: Literal["voided_slab"]
    width_mm: Size = Field(title="Width")
    depth_mm: Depth = Field(title="Overall depth")
    void_diameter_mm: Size = Field(title="Void diameter")
    void_count: int = Field(1, ge=1, le=30, title="Number of voids")
    void_centre_depth_mm: Size | None = Field(None, title="Depth to the voids' centres, if not mid-depth")

    def _centre(self) -> float:
        return self.void_centre_depth_mm or self.depth_mm / 2

    @model_validator(mode="after")
    def _fits(self) -> Self:
        taken = self.void_diameter_mm + 10
        _require(taken * self.void_count <= self.width_mm, "the voids leave no ribs within width_mm")
        room = 2 * min(self._centre(), self.depth_mm - self._centre())
        _require(taken <= room, "the voids break through the top or bottom face")
        return self

    def outline(self) -> Ring:
        return plane.rectangle(self.width_mm, 0, self.depth_mm)

    def voids(self) -> tuple[Ring, ...]:
        pitch = self.width_mm / self.void_count
        centres = ((i + 0.5) * pitch - self.width_mm / 2 for i in range(self.void_count))
        return tuple(plane.circle(self.void_diameter_mm, (x, self._centre()), void=True) for x in centres)


Corner = tuple[Annotated[float, Field(ge=-50_000, le=50_000)], Annotated[float, Field(ge=0, le=15_000)]]
Corners = Annotated[tuple[Corner, ...], Field(min_length=3, max_length=200)]


def _ring(corners: Ring) -> Ring:
    """Drop repeated corners, such as the first one given again to close the figure."""
    return tuple(a for a, b in plane.edges(corners) if a != b)


class Polygon(_Shape):
    type: Literal["polygon"]
    points_mm: Corners = Field(title="Corners", description="Each is [across, depth below the top face].")
    voids_mm: tuple[Corners, ...] = Field((), max_length=20, title="Voids")

    @model_validator(mode="after")
    def _is_simple(self) -> Self:
        _require(sum(map(len, self.voids_mm)) <= 600, "the voids may have 600 corners in all")
        outer, voids = self.outline(), self.voids()
        for name, ring in [("points_mm", outer), *((f"voids_mm[{i}]", v) for i, v in enumerate(voids))]:
            _require(len(ring) > 2 and not plane.crosses_itself(ring), f"{name} crosses or touches itself")
            _require(abs(plane.signed_area(ring)) >= 100, f"{name} encloses under 100 mm²; is it in mm?")
        _require(min(y for _, y in outer) == 0, "the highest corner of points_mm must be at depth 0")
        _require(self.overall_depth() >= 50, "the section must be at least 50 mm deep")
        for i, void in enumerate(voids):
            inside = plane.contains(outer, void[0]) and not plane.touch(outer, void)
            _require(inside, f"voids_mm[{i}] must lie wholly inside points_mm")
        for (i, a), (j, b) in itertools.combinations(enumerate(voids), 2):
            overlap = plane.contains(a, b[0]) or plane.contains(b, a[0]) or plane.touch(a, b)
            _require(not overlap, f"voids_mm[{i}] and voids_mm[{j}] overlap")
        return self

    def outline(self) -> Ring:
        return _ring(self.points_mm)

    def voids(self) -> tuple[Ring, ...]:
        return tuple(map(_ring, self.voids_mm))


Shape = Annotated[
    Rectangle | Tee | ISection | Box | Circle | VoidedSlab | Polygon, Field(discriminator="type")
]
