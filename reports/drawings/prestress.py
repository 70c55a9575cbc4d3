"""The force in each tendon, and the stresses in service, along a member."""

from collections.abc import Sequence

from markupsafe import Markup

from engine.results.prestress import ServiceStresses, TendonResult
from reports.drawings.canvas import AMBER, BLUE, DASHES, RED, RULE, SERIES
from reports.drawings.plot import Key, Plot, axis

_ALONG = "Distance from the left end, m"


def forces_svg(tendons: Sequence[TendonResult]) -> Markup:
    """Runs of one name in the same members share a colour."""
    across = axis([0, *(x for each in tendons for x in each.positions_m)], _ALONG, 8, exact=True)
    plot = Plot(across, axis([0, *(force for each in tendons for force in each.force_kn)], "Force, kN"), 150)
    several = len({each.members for each in tendons}) > 1
    keys: dict[str, Key] = {}
    for each in tendons:
        name, number = f"{each.name}, {each.members}" if several else each.name, len(keys)
        key = keys.setdefault(
            name, Key(name, SERIES[number % len(SERIES)], dash=DASHES[number % len(DASHES)])
        )
        plot.line(plot.points(each.positions_m, each.force_kn), key.colour, 1.8, key.dash)
    return plot.finish("The force in each tendon after losses", list(keys.values()))


def stresses_svg(stresses: ServiceStresses) -> Markup:
    lines = (
        (Key("Soffit", BLUE), stresses.soffit_mpa),
        (Key("Soffit, with no traffic", BLUE, dash="2 3"), stresses.permanent_soffit_mpa),
        (Key("Top", AMBER), stresses.top_mpa),
        (Key("Top, with no traffic", AMBER, dash="2 3"), stresses.permanent_top_mpa),
        (Key("Limit of class 2", RED, dash="7 3"), [-each for each in stresses.class_2_limit_mpa]),
    )
    up = axis([0, *(value for _, values in lines for value in values)], "Compression, MPa")
    plot = Plot(axis([0, *stresses.positions_m], _ALONG, 8, exact=True), up, 170)
    plot.level(0, RULE)
    for key, values in lines:
        plot.line(plot.points(stresses.positions_m, values), key.colour, 1.2 if key.dash else 1.8, key.dash)
    return plot.finish("The least stress in the prestressed concrete in service", [key for key, _ in lines])
