"""What the description says of a plate that is given by its outline and zones."""

from collections.abc import Iterable, Iterator

from engine.bridge.outline import Point
from engine.bridge.plate import Plate
from reports.chapters.whole_deck import Use, road_facts
from reports.figures import exact
from reports.layout import Grid, text


def _places(points: Iterable[Point], between: str = ", ") -> str:
    return between.join(f"({exact(x)},\u00a0{exact(y)})" for x, y in points)


def _held(stiffness: float | None, unit: str, held_down: bool) -> str:
    spring = f"Spring of {exact(stiffness)} {unit}" if stiffness else "Rigid"
    return spring + "; held down" * held_down


def plate_facts(deck: Plate) -> list[tuple[str, str]]:
    joints = (
        f"{_places((e.from_m, e.to_m), ' to ')} m; it carries {'shear' if e.carries_shear else 'nothing'}"
        for e in deck.joints
    )
    return [
        ("Form of deck", "Solid slab, as a plate"),
        ("Corners", f"{_places(deck.outline_m)} m"),
        ("Joints", "\n".join(joints)),
        *road_facts(deck),
        ("Poisson's ratio", exact(deck.poisson)),
        ("Mesh", f"Elements of {exact(deck.mesh_mm)} mm" if deck.mesh_mm else "Chosen automatically"),
    ]


def plate_uses(deck: Plate) -> Iterator[Use]:
    for number, zone in enumerate(deck.zones, 1):
        for each in zone.reinforcement:
            yield each.section, f"{deck.zone_name(number)} (bars at {exact(each.angle_deg)}°)"


def plate_tables(deck: Plate) -> list[Grid]:
    lines = (
        [
            "Line" + ", clamped" * each.clamped,
            _places((each.from_m, each.to_m), " to "),
            _held(each.stiffness_kn_mm_m, "kN/mm for each metre", each.held_down),
        ]
        for each in deck.line_supports
    )
    points = (
        [
            f"{exact(each.size_mm)} mm square",
            _places([each.at_m]),
            _held(each.stiffness_kn_mm, "kN/mm", each.held_down),
        ]
        for each in deck.point_supports
    )
    zones = (
        [
            str(number),
            deck.zone_name(number),
            _places(zone.outline_m) if zone.outline_m else "The whole slab",
            "\n".join(f"{each.section}, at {exact(each.angle_deg)}°" for each in zone.reinforcement),
        ]
        for number, zone in enumerate(deck.zones, 1)
    )
    return [
        Grid(
            "Supports",
            [text("Support", 10), text("Kind", 20), text("Place, m", 38), text("Restraint", 32)],
            ([str(number), *row] for number, row in enumerate([*lines, *points], 1)),
        ),
        Grid(
            "Zones. A later one overrides those before it",
            [text("Zone", 10), text("Name", 20), text("Corners, m", 38), text("Sections and their bars", 32)],
            zones,
        ),
    ]
