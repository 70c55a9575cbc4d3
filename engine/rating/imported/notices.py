"""What a rating from imported effects leaves out or takes for granted."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.bridge.imported import Imported
from engine.cs455.columns import SHORT_COLUMN
from engine.rating import notices as line
from engine.rating.beams.rules import N, T
from engine.rating.beams.twisted import checks_torsion
from engine.rating.imported.loads import Loads, added
from engine.rating.imported.members import MemberDeck, Site
from engine.rating.sections import SectionBuilder
from engine.record import MayOverstate, Notice, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    "no-case": (
        "Levels with no load case",
        "CS 454",
        "Nothing was imported for {levels}. A level is shown as failing, or takes the result of a heavier "
        "one that has a case; a fire engine is left out.",
    ),
    "special-cases": MayOverstate(
        "Special vehicles in some conditions only",
        "CS 458",
        "Not both speeds, with and without other traffic, were imported for {names}. The reserve factor "
        "covers only the cases shown.",
    ),
    "torsion": MayOverstate(
        "Torsion",
        "5.17 to 5.27",
        "Torque is not checked in slabs, or in flanged sections whose torsion is not described, so the rating "
        "may be too high. The greatest factored torque is {places}.",
    ),
    "column": MayOverstate(
        "Slenderness and least eccentricity",
        "5.2.1, 7",
        "The factored compression reaches 0.1 f_cu A: {places}. Sections are checked for the imported "
        "moments alone, so the rating may be too high.",
    ),
    "slender": MayOverstate(
        "Slender members in compression",
        "4.19, 7.2, 7.9",
        "A length between supports is at least 12 times the depth, and the factored compression is {places}. "
        "Buckling in the plane of bending, and the moment that deflection adds, are not checked, so the rating "
        "may be too high. Import the effects of a second-order analysis, or check it as a column.",
    ),
    "tension": MayOverstate(
        "Shear with axial tension",
        "5.6",
        "The shear rules do not cover tension, so the rating may be too high. The greatest factored "
        "tension is {places}.",
    ),
    "positions": MayOverstate(
        "Critical sections with no effects",
        "5.6",
        "No imported position lies within a quarter of the depth of these ends, supports, steps in resistance or "
        "edges of defects, so their effects are at best interpolated: {places}.",
    ),
    "imported-scope": (
        "The analysis, and other checks",
        "4.1",
        "The model and the placing of its traffic are not checked here. Nor are bending about the other "
        "axis, joints, anchorage and laps, lateral stability, punching, uplift, bearings or foundations.",
    ),
    "imported-sensitivity": (
        "Sensitivity to further corrosion",
        "A2.5",
        "It is not worked out for imported effects.",
    ),
    "imported": (
        "Imported effects",
        "4.1",
        "They come from: {source}. Positive N is {axial}, positive M is {moment}, and V is positive where "
        "{shear} along the member. Traffic cases hold their impact, lane and flow factors, and each acts "
        "alone.",
    ),
    "imported-standing": (
        "Permanent load cases",
        "4.1",
        "Each is adverse or relieving as a whole, for shear separately from moment. One that is already "
        "factored is taken to hold the loading set's γfL, which is removed where it relieves. Right over "
        "an internal support, shear is taken to flow into it.",
    ),
    "imported-axial": (
        "Axial force",
        "5.2, 5.9.1",
        "It acts at the centroid of the concrete, and moment then follows strain compatibility. "
        "Compression adds nothing to the shear resistance; all of any tension adds to the force of "
        "Equation 5.9.1.",
    ),
}
_SHOWN = 8
#: Of the Euler load of the uncracked section. Cracked, it then gains about a tenth in moment.
_NEGLIGIBLE_THRUST = 0.03


stated = wording(_STATEMENTS)


def _listed(items: Sequence[str]) -> str:
    return "; ".join(items[:_SHOWN]) + (f"; and {len(items) - _SHOWN} more" if len(items) > _SHOWN else "")


def _is_column(member: MemberDeck) -> bool:
    """Whether an element checks the whole of it as a column or a wall."""
    loaded = (each.loads.member for each in member.bridge.elements if each.type in ("column", "wall"))
    return any(each and each.name == member.name and each.at_m is None for each in loaded)


class Unchecked:
    """The greatest effects that no check covers, by member."""

    def __init__(self) -> None:
        self._most: dict[str, dict[str, float]] = defaultdict(dict)
        #: The sections that carry a torque.
        self.twisted: dict[str, SectionBuilder] = {}

    def see(self, site: Site, loads: Loads) -> None:
        def peak(effect: int, sign: int) -> float:
            traffic = max(0, *(sign * float(each.effects[effect]) for each in loads.traffic))
            return sign * added(loads.worst(effect, sign), effect) + traffic

        section, name = site.member.section(site.x, "sagging"), site.member.name
        builder, torque = site.member.zones.at(site.x).builder, max(peak(T, 1), peak(T, -1))
        if torque > 0:
            self.twisted[builder.name] = builder
        thrust = 0 if _is_column(site.member) else peak(N, 1)
        span = site.member.members[site.member.member_index(site.x)]
        length, profile = (span.end - span.start) * 1e3, section.profile
        slender = length >= SHORT_COLUMN * profile.depth
        euler = math.pi**2 * section.concrete.modulus * profile.inertia / length**2 / 1e3
        for key, value, least in (
            ("torsion", 0 if checks_torsion(builder.given) else torque, 0.05),
            ("tension", peak(N, -1), 0.05),
            ("column", thrust, 0.1 * section.concrete.fcu * profile.area / 1e3),
            ("slender", thrust if slender else 0, _NEGLIGIBLE_THRUST * euler),
        ):
            if value >= least:
                self._most[key][name] = max(value, self._most[key].get(name, 0))

    def notices(self) -> Iterator[Notice]:
        for key, found in self._most.items():
            unit = "kNm" if key == "torsion" else "kN"
            ranked = sorted(found, key=lambda name: -found[name])
            yield stated(key, places=_listed([f"{found[name]:.1f} {unit} in {name}" for name in ranked]))


def unseen_positions(members: Sequence[MemberDeck], positions: dict[str, list[float]]) -> Iterator[Notice]:
    places = []
    for member in members:
        critical = {round(x, 2) for x in member.steps}
        far = [
            f"{x:g}"
            for x in sorted(critical)
            if min(abs(x - each) for each in positions[member.name])
            > member.zones.at(x).builder.profile.depth / 4e3
        ]
        places += [f"{member.name} at {', '.join(far)} m"] if far else []
    if places:
        yield stated("positions", places=_listed(places))


def _distinct(notices: Iterator[Notice], *unwanted: str) -> list[Notice]:
    return list({each.key: each for each in notices if each.key not in unwanted}.values())


def warnings(deck: Imported, members: Sequence[MemberDeck], *, confirmed: bool) -> list[Notice]:
    surfaced = any(each.kind == "surfacing" for each in deck.load_cases)
    found = (notice for each in members for notice in line.warnings(each, confirmed=confirmed))
    return _distinct(found, *["no-surfacing"] * surfaced)


def assumptions(deck: Imported, members: Sequence[MemberDeck]) -> list[Notice]:
    signs = deck.signs
    own = [
        stated(
            "imported",
            source=deck.source,
            axial=signs.axial,
            moment=signs.moment,
            shear=signs.shear.replace("_", " "),
        ),
        stated("imported-standing"),
        *[stated("imported-axial")] * any(row.n_kn for row in deck.effects),
    ]
    return own + _distinct(
        (notice for each in members for notice in line.assumptions(each)), "line-beam", "continuity"
    )


def readings(members: Sequence[MemberDeck]) -> list[Notice]:
    return _distinct(notice for each in members for notice in line.readings(each))
