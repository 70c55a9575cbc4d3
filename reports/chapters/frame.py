"""The description of a frame, and of the cover and movements that any deck may have."""

from engine.bridge.cover import Cover
from engine.bridge.frame import Frame, Springs
from engine.bridge.movements import Movement, Temperature
from reports.figures import exact


def _weighing(depth: float, name: str, weight: float | None) -> str:
    return f"{exact(depth)} mm of {name}" + (f" at {exact(weight)} kN/m³" if weight else "") if depth else ""


def cover_and_movements(cover: Cover | None, movements: tuple[Movement, ...]) -> list[tuple[str, str]]:
    cover = cover or Cover()
    layers = (
        _weighing(cover.surfacing_mm, "surfacing", cover.surfacing_unit_weight_kn_m3),
        _weighing(cover.fill_mm, "fill", cover.fill_unit_weight_kn_m3),
    )
    moves = (
        e.model_copy(update={"name": ""}).title
        + (
            f", at {exact(e.expansion_microstrain)} microstrain a degree"
            if isinstance(e, Temperature)
            else ""
        )
        + f"; γfL {exact(e.gamma_fl)}"
        for e in movements
    )
    return [("Cover", " on ".join(filter(None, layers))), *(("Movement", each) for each in moves)]


def _held(deck: Frame) -> tuple[str, str]:
    if deck.feet:
        force = deck.feet.anchorage_force_kn
        return "Feet", deck.feet.type.capitalize() + (
            "" if force is None else f"; anchorage force {exact(force)} kN"
        )
    if isinstance(deck.ground, Springs):
        moduli = filter(None, (deck.ground.modulus_kn_m3, deck.ground.other_modulus_kn_m3))
        return "Ground", f"Springs of {' or '.join(map(exact, moduli))} kN/m³"
    return "Ground", "A pressure that varies in a straight line"


def frame_facts(deck: Frame) -> list[tuple[str, str]]:
    corners, water, (near, far) = deck.corners, deck.water, deck.width()
    fill = (
        "Holds it against sway"
        if deck.braced
        else "Presses on it, and gives no restraint"
        if deck.backfill
        else "None"
    )
    bend = (
        corners
        and f"internal radius {exact(corners.internal_radius_mm)} mm, then {exact(corners.extension_mm)} mm"
    )
    levels = (
        water
        and f"{exact(water.outside_m)} m outside and {exact(water.inside_m)} m inside; γfL {exact(water.gamma_fl)}"
    )
    bands = [
        (name, ", ".join(f"{exact(e.from_m)} to {exact(e.to_m)} m" for e in own))
        for name, own in (("Carriageways", deck.carriageways), ("Footways and verges", deck.footways))
    ]
    return [
        ("Form", f"{deck.arch_shape or ''} {deck.form}".strip().capitalize()),
        (
            "Spans" if deck.spans_m[1:] else "Span",
            f"{' + '.join(map(exact, deck.spans_m))} m, between centre lines",
        ),
        ("Rise" if deck.arch else "Height", f"{exact(deck.height_m)} m"),
        _held(deck),
        ("Hinges", ", ".join(f"{exact(each)} m" for each in deck.hinges_m)),
        ("Bars that turn the corners", f"{', '.join(corners.bars)}; {bend}" if corners else ""),
        ("Fill beside it", fill),
        *cover_and_movements(deck.cover, deck.movements),
        ("Water", levels or ""),
        *bands,
        ("Headwalls", f"At {exact(near)} and {exact(far)} m" if deck.headwalls_m else "Not given"),
        ("Joints", ", ".join(f"{exact(each)} m" for each in deck.joints_m)),
        (
            "Surcharge under a special vehicle",
            f"{exact(given)} kN/m²" if (given := deck.special_surcharge_kn_m2) else "",
        ),
    ]
