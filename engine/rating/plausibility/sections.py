"""Steel that does not suit the concrete round it, or its own strength."""

import re
from collections.abc import Iterator

from engine.bridge import Bridge
from engine.bridge.deterioration import LocalCorrosion, PoorGrouting
from engine.bridge.materials import STRONGEST_PLAIN_BAR_MPA, Prestressing, Reinforcement
from engine.bridge.sections import BarLayer, Section, bar_area
from engine.bridge.tendons import Tendon
from engine.errors import Path
from engine.rating.plausibility.figures import LARGEST_BAR, LEAST_CENTRES
from engine.rating.plausibility.places import parts
from engine.rating.plausibility.statements import doubt
from engine.record import Notice

#: In mm. The thinnest cover that was ever specified is half an inch.
_LEAST_COVER = 10
#: Of the tensile strength. Tendons start at about this, and then lose some.
_MOST_PRESTRESS = 0.7
#: Of the cube strength, over the whole section.
_MOST_MEAN_PRESTRESS = 0.4


def fit(path: Path, count: float, each: float, room: float) -> Iterator[Notice]:
    """`each` is the breadth that one bar needs."""
    if count * each > room + 1e-6:
        yield doubt("fit", path, count=count, needed=count * each, room=room)


def _abreast(bars: BarLayer, section: Section) -> tuple[float, float]:
    """How many bars lie side by side, and their size. An area alone is taken as the largest bars."""
    size = bars.diameter_mm or LARGEST_BAR
    return bars.area(section.shape) / bar_area(size) / (2 if bars.bundle > 2 else 1), size


def _bars(path: Path, section: Section) -> Iterator[Notice]:
    height = section.shape.overall_depth()
    for index, bars in enumerate(section.bars):
        where, depth, radius = (*path, "bars", index), bars.depth_mm, (bars.diameter_mm or 0) / 2
        row = [_abreast(e, section) for e in section.bars[: index + 1] if abs(e.depth_mm - depth) <= radius]
        count = sum(number for number, _ in row)
        yield from fit(where, count, sum(n * size for n, size in row) / count, section.shape.width_at(depth))
        if 2 * radius > LARGEST_BAR:
            yield doubt("diameter", (*where, "diameter_mm"), value=bars.diameter_mm)
        if (cover := min(depth, height - depth) - radius) < _LEAST_COVER:
            yield doubt("cover", (*where, "depth_mm"), value=depth, cover=cover)
        # In a flanged beam, the bottom bars of the slab do lie near the top.
        in_flange = section.shape.width_at(depth) > section.shape.width_at(height - depth)
        if re.search("bottom|soffit", bars.name, re.IGNORECASE) and depth < height / 3 and not in_flange:
            yield doubt("wrong-face", (*where, "depth_mm"), value=depth, name=bars.name, meant=height - depth)


def _shear_steel(path: Path, section: Section) -> Iterator[Notice]:
    web = section.shape.width_at(section.shape.overall_depth() / 2)
    if links := section.links:
        yield from fit((*path, "links", "legs"), links.legs, LEAST_CENTRES, web + LEAST_CENTRES)
    if bent := section.bent_up_bars:
        yield from fit((*path, "bent_up_bars", "count"), bent.count, bent.diameter_mm, web)


def _tendon(path: Path, tendon: Tendon) -> Iterator[Notice]:
    if not tendon.count:
        return
    where, area, wires = (*path, "area_mm2"), tendon.area_mm2, tendon.strands or 1
    known = tendon.diameter_mm and (tendon.strands or tendon.system == "pre_tensioned")
    solid = tendon.count * wires * bar_area(tendon.diameter_mm or 0) if known else 0
    ducts = tendon.count * bar_area(tendon.duct_mm or 0)
    for size, most in (("diameter", solid), ("ducts", ducts)):
        # A nominal area may be a little over that of the nominal diameter.
        if 0 < 1.05 * most < area:
            yield doubt("tendon-area", where, value=area, size=size, most=most)
            return
    if tendon.count > 1 and area <= solid / 2:
        yield doubt("tendon-area-low", where, value=area, count=tendon.count, meant=area * tendon.count)


def mean_prestress(bridge: Bridge, path: Path, force: float, area: float, concrete: str) -> Iterator[Notice]:
    strength = getattr(bridge.materials[concrete], "fcu_mpa", None)
    if strength and force / area > _MOST_MEAN_PRESTRESS * strength:
        yield doubt("mean-prestress", (*path, "tendons"), value=force / area, strength=strength)


def _strengths(bridge: Bridge) -> Iterator[Notice]:
    for path, part in parts(bridge):
        if isinstance(part, Reinforcement):
            if part.surface == "plain" and (part.fy_mpa or 0) > STRONGEST_PLAIN_BAR_MPA:
                yield doubt("plain-strength", (*path, "fy_mpa"), value=part.fy_mpa)
        elif stress := vars(part).get("prestress_mpa"):
            steel = bridge.materials.get(vars(part).get("steel", ""))
            if (
                isinstance(steel, Prestressing)
                and steel.fpu_mpa
                and stress >= _MOST_PRESTRESS * steel.fpu_mpa
            ):
                yield doubt("losses", (*path, "prestress_mpa"), value=stress, share=stress / steel.fpu_mpa)


def _shares(bridge: Bridge) -> Iterator[Notice]:
    """A share of bars that are counted cannot be much less than one of them."""
    for index, record in enumerate(bridge.deterioration):
        if isinstance(record, LocalCorrosion):
            counts = [e.count for s in bridge.sections.values() for e in s.bars if e.name == record.bars]
        elif isinstance(record, PoorGrouting):
            counts = [
                e.count for s in bridge.sections.values() for e in s.tendons if e.name == record.tendons
            ]
        else:
            continue
        count = max(each or 0 for each in counts) if counts and all(counts) else 0
        if count > 1 and 1 < record.affected_pct < 90 / count:
            path = ("deterioration", index, "affected_pct")
            yield doubt("share-of-one", path, value=record.affected_pct, count=count, one=100 / count)


def odd_sections(bridge: Bridge) -> Iterator[Notice]:
    for name, section in bridge.sections.items():
        path = ("sections", name)
        yield from _bars(path, section)
        yield from _shear_steel(path, section)
        for index, tendon in enumerate(section.tendons):
            yield from _tendon((*path, "tendons", index), tendon)
        force = sum(each.area_mm2 * (each.prestress_mpa or 0) for each in section.tendons)
        yield from mean_prestress(bridge, path, force, section.shape.area(), section.concrete)
    yield from _strengths(bridge)
    yield from _shares(bridge)
