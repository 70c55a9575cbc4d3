"""Tendons with their losses, the SLS class, and the checks that take no traffic."""

from engine.bridge.prestress import Prestressed, TendonRun
from engine.loading import LEVEL_TITLES
from engine.record import Table
from engine.results.prestress import CLASS_TITLES, PrestressResult, ServiceResult, TendonResult
from reports.chapters.calculations import printed_keys
from reports.drawings.prestress import forces_svg, stresses_svg
from reports.figures import DASH, exact, fixed
from reports.layout import Chapter, Grid, number, strong, text, verdict
from reports.subject import Rated
from reports.words import spoken

#: With more runs than this, only the first few have their losses printed.
MOST_WORKED = 4


def _tendon(each: TendonResult) -> list[str]:
    least, greatest = (fixed(value, 0) for value in each.prestress_mpa)
    return [
        each.name,
        each.members.capitalize(),
        each.description,
        f"{exact(each.from_m)} to {exact(each.to_m)}",
        fixed(each.area_mm2, 0),
        fixed(each.jacking_mpa, 0) if each.jacking_mpa else "",
        least if least == greatest else f"{least} to {greatest}",
        fixed(each.transmission_length_mm, 0) if each.transmission_length_mm else "",
    ]


def _service(level: str, each: ServiceResult) -> list[str]:
    return [
        LEVEL_TITLES[level],
        strong(CLASS_TITLES[each.sls_class]),
        f"{each.place.removesuffix(' from the left end')}, {each.fibre.partition(' ')[0]}",
        fixed(each.tension_mpa, 2),
        fixed(each.class_2_limit_mpa, 2),
        fixed(each.class_3_limit_mpa, 2) if each.class_3_limit_mpa else DASH,
        f"{fixed(each.joint_mpa[0], 2)} at {fixed(each.joint_mpa[2], 2)} m" if each.joint_mpa else "",
    ]


def _losses(table: Table, members: str) -> Grid:
    rows = (
        [
            fixed(value, places) if isinstance(value, float) else ""
            for value, places in zip(row, table.decimals, strict=True)
        ]
        for row in table.rows
    )
    return Grid(
        table.title + (f", in {members}" if members else ""),
        [number(each, 1) for each in table.headings],
        rows,
    )


def _stressing(run: TendonRun) -> str:
    words = []
    if given := run.stressing:
        words += [f"relaxation {exact(given.relaxation_pct)}%"]
        if friction := given.friction:
            surface = (
                spoken(friction.surface).lower() if friction.surface else f"μ {exact(friction.coefficient)}"
            )
            words += [
                f"jacked from {'both ends' if given.jacked_from == 'both' else f'the {given.jacked_from}'}"
            ]
            words += [f"draw-in {exact(given.draw_in_mm)} mm", surface, f"{friction.duct} duct"]
            words += [f"{exact(friction.plan_angle_deg)}° in plan"] * bool(friction.plan_angle_deg)
    words += [f"stressed on the {run.stressed_on} section"] * bool(run.stressed_on)
    words += [f"restrained every {exact(run.restraint_spacing_m)} m"] * bool(run.restraint_spacing_m)
    joined = "; ".join([*words, *["held at deviators"] * run.held_at_deviators])
    return joined[:1].upper() + joined[1:]


def _as_entered(given: Prestressed) -> dict[str, object]:
    profiles = (
        "; ".join(f"{exact(e.depth_mm)} at {exact(e.at_m)}{', level' * e.level}" for e in run.profile)
        for run in given.runs
    )
    bounds, shrinkage = given.bounds, given.differential_shrinkage_microstrain
    return {
        "runs": Grid(
            "The runs as entered",
            [text("Tendons", 16), text("Stressing", 40), text("Profile: depth in mm, at a place in m", 44)],
            (
                [run.tendons, _stressing(run), profile]
                for run, profile in zip(given.runs, profiles, strict=True)
            ),
        ),
        "facts": [
            (
                "Strength at transfer",
                f"{exact(given.transfer_strength_mpa)} MPa" if given.transfer_strength_mpa else "",
            ),
            ("Bounds (8.4)", f"{exact(bounds.lower_pct)}% to {exact(bounds.upper_pct)}%" if bounds else ""),
            ("Differential shrinkage", f"{exact(shrinkage)} millionths" if shrinkage is not None else ""),
            (
                "Joints",
                "; ".join(
                    f"{exact(e.at_m)} m, {spoken(e.filler).lower()}, {e.surface}" for e in given.joints
                ),
            ),
        ],
    }


def grids(found: PrestressResult) -> dict[str, Grid]:
    """Each row belongs to the tendon, level or check in the same place in the result."""
    checks = (
        [
            e.title,
            e.clause,
            fixed(e.position_m, 2),
            f"{fixed(e.effect)} {e.unit}",
            f"{fixed(e.resistance)} {e.unit}",
            verdict(e.verdict),
        ]
        for e in found.checks
    )
    return {
        "tendons": Grid(
            "The tendons",
            [
                *(text("Tendons", 15), text("Members", 14), text("Kind", 27), text("Place, m", 13)),
                *(number("Area, mm²", 9), number("Jacking, MPa", 10), number("After losses, MPa", 14)),
                number("Transmission, mm", 15),
            ],
            map(_tendon, found.tendons),
        ),
        "service": Grid(
            "The SLS class, and the greatest tension with its limits, in MPa",
            [
                *(text("Level", 22), text("SLS class", 24), text("Place", 24), number("Tension", 10)),
                *(number("Class 2", 10), number("Class 3", 10), number("Least at a joint", 16)),
            ],
            (_service(*each) for each in found.service.items()),
        ),
        "checks": Grid(
            "Checks that take no traffic",
            [
                *(text("Check", 42), text("Clause", 11), number("At, m", 8), number("Effect", 14)),
                *(number("Resistance", 14), text("Verdict", 9)),
            ],
            checks,
        ),
    }


def chapter(subject: Rated) -> Chapter | None:
    if not (found := subject.result.prestress):
        return None
    printed, worked = printed_keys(subject), found.tendons[:MOST_WORKED]
    values = {
        **grids(found),
        **_as_entered(subject.bridge.prestress),
        "found": found,
        "forces": forces_svg(found.tendons),
        "stresses": stresses_svg(found.stresses) if found.stresses else "",
        "losses": [_losses(each.losses, each.members) for each in worked if each.losses],
        "worked": [each.working for each in worked if each.working not in printed],
        "level": LEVEL_TITLES[found.stresses.level].replace("Normal", "normal") if found.stresses else "",
    }
    return Chapter("prestress", "Prestress", values)
