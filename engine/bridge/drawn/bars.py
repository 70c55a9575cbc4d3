"""Bars from their call-ups, and their depths from cover and layers."""

from engine.bridge.drawn.working import Data, Unsound, Working, figure, read, refuse_both
from engine.bridge.materials import STRONGEST_PLAIN_BAR_MPA, Reinforcement
from engine.bridge.raw import attempt, entries, mapping
from engine.bridge.sections import BarLayer, Links
from engine.bridge.shapes import Shape
from engine.errors import InputError, Path, quoted

_AMOUNTS = ("diameter_mm", "count", "spacing_mm", "area_mm2")
_PLACING = ("face", "layer", "gap_mm", "cross_bars_mm")


def _call_up(work: Working, steel: Data, path: Path, *, by_spacing: bool) -> None:
    """With `by_spacing`, a number beside the spacing counts the bars of the whole slab, or the links along a beam."""
    from engine.bridge.drawn.call_ups import read_call_up

    refuse_both(steel, "call_up", _AMOUNTS)
    typed, source = read(BarLayer, steel, "call_up"), (*path, "call_up")
    try:
        bars = read_call_up(typed)
    except InputError as error:
        raise InputError(str(error), ("call_up",)) from None
    if path[-1] == "links" and not bars.spacing:
        raise InputError(f"{quoted(typed)} has no spacing. Write it like R10 @ 200", ("call_up",))
    if by_spacing and not bars.spacing:
        message = f"{quoted(typed)} has no spacing, and a slab's drawing counts the bars of its whole width"
        raise InputError(f"{message}. Write it like T25 @ 150", ("call_up",))
    if bars.number and bars.spacing and not by_spacing:
        message = f"{quoted(typed)} gives both a number and a spacing. In a beam, keep the one that holds"
        raise InputError(message, ("call_up",))
    material = attempt(Reinforcement, mapping(work.data.get("materials")).get(str(steel.get("steel"))))
    if bars.mild and material and (material.fy_mpa or 0) > STRONGEST_PLAIN_BAR_MPA:
        message = (
            f"R is mild steel, but {steel['steel']} has {material.fy_mpa:g} MPa. Give it a steel of its own"
        )
        raise InputError(message, ("call_up",))
    key, amount = ("spacing_mm", bars.spacing) if bars.spacing else ("count", bars.number or 0)
    for name, value in (("diameter_mm", bars.diameter), (key, amount)):
        steel[name] = work.give((*path, name), value, source, typed)
    del steel["call_up"]


def _is_by_cover(bars: Data) -> bool:
    placed = any(bars.get(key) is not None for key in _PLACING)
    return placed or (bars.get("depth_mm") is None and bars.get("cover_mm") is not None)


def _diameter(steel: Data, model: type[BarLayer | Links] = BarLayer) -> float:
    if (diameter := read(model, steel, "diameter_mm")) is None:
        raise Unsound
    return float(diameter)


def _outside(section: Data, bars: Data, placed: list[Data]) -> list[tuple[float, str]]:
    """What lies between the face and these bars, from the face inwards."""
    layer = read(BarLayer, bars, "layer") or 1
    if layer == 1:
        if (cover := read(BarLayer, bars, "cover_mm")) is None:
            raise InputError("missing; the first layer needs its cover", ("cover_mm",))
        if bars.get("gap_mm") is not None:
            raise InputError("the first layer has no layer outside it; leave this out", ("gap_mm",))
        links = _diameter(section["links"], Links) if isinstance(section.get("links"), dict) else 0
        return [(cover, "cover"), (links, "links"), (read(BarLayer, bars, "cross_bars_mm"), "cross bars")]
    outer = [
        each
        for each in placed
        if each.get("face") == bars.get("face") and (read(BarLayer, each, "layer") or 1) == layer - 1
    ]
    if not outer:
        raise InputError(f"no bars at this face are placed by cover in layer {layer - 1}", ("layer",))
    if (gap := read(BarLayer, bars, "gap_mm")) is None:
        raise InputError(f"missing; expected the clear gap to layer {layer - 1}", ("gap_mm",))
    if bars.get("cross_bars_mm") is not None:
        raise InputError("count cross bars between two layers in gap_mm", ("cross_bars_mm",))
    try:
        stacks = [[*_outside(section, e, placed), (_diameter(e), f"layer {layer - 1}")] for e in outer]
    except InputError:
        raise Unsound from None
    return [*max(stacks, key=lambda stack: sum(size or 0 for size, _ in stack)), (gap, "gap")]


def _depth(work: Working, section: Data, bars: Data, placed: list[Data], path: Path) -> float:
    refuse_both(bars, next((key for key in _PLACING if bars.get(key) is not None), "cover_mm"), ["depth_mm"])
    face = read(BarLayer, bars, "face")
    if face is None and len(section["bars"]) > 1:
        raise InputError("missing; with several layers, say whether it is the bottom or the top", ("face",))
    if bars.get("diameter_mm") is None and bars.get("call_up") is None:
        raise InputError("missing; bars that are placed by their cover need it", ("diameter_mm",))
    if (read(BarLayer, bars, "bundle") or 1) > 1:
        raise InputError("the cover does not place the centre of a bundle; give depth_mm", ("bundle",))
    if not (shape := attempt(Shape, section.get("shape"))):
        raise Unsound
    stack, diameter = [each for each in _outside(section, bars, placed) if each[0]], _diameter(bars)
    inward = sum(size for size, _ in stack) + diameter / 2
    terms = [*(f"{figure(size)} {name}" for size, name in stack), f"{figure(diameter)} / 2"]
    if face == "top":
        depth, how = inward, " + ".join(terms)
    else:
        depth, how = shape.overall_depth() - inward, " − ".join([figure(shape.overall_depth()), *terms])
    source = "cover_mm" if bars.get("gap_mm") is None else "gap_mm"
    return work.give((*path, "depth_mm"), round(depth, 1), (*path, source), how)


def _place(work: Working, section: Data, layers: list[tuple[Path, Data]]) -> None:
    placed, depths = [each for _, each in layers], []
    for path, bars in layers:
        with work.deriving(path, "depth_mm"):
            depths.append((bars, _depth(work, section, bars, placed, path)))
    links = attempt(float, mapping(section.get("links")).get("diameter_mm")) or 0
    for bars, depth in depths:
        bars["depth_mm"] = depth
        # From here on it is the least cover to the bars themselves, which lie inside the links.
        if links and bars.get("cover_mm") is not None:
            bars["cover_mm"] = round(float(bars["cover_mm"]) + links, 9)
        for key in _PLACING:
            bars.pop(key, None)


def work_bars(work: Working) -> None:
    for start, section in entries(work.data.get("sections"), ("sections",)):
        layers = [*entries(section.get("bars"), (*start, "bars"))]
        for path, steel in (*layers, *entries({"links": section.get("links")}, start)):
            if steel.get("call_up") is not None:
                with work.deriving(path, *_AMOUNTS):
                    by_spacing = path[-1] == "links" or section.get("member") == "slab"
                    _call_up(work, steel, path, by_spacing=by_spacing)
        _place(work, section, [(path, each) for path, each in layers if _is_by_cover(each)])
