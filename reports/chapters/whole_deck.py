"""What the description says of a grillage, and of members whose load effects are imported."""

from collections.abc import Iterable, Iterator

from engine.bridge.cover import Cover
from engine.bridge.deck import Region
from engine.bridge.grillage import Band, Grillage, OtherMembers
from engine.bridge.imported import Imported, MemberSupport
from engine.bridge.plate import Plate
from reports.figures import exact, significant
from reports.layout import Grid, number, text
from reports.words import spoken

_FORMS = {"beam_and_slab": "Beam and slab", "infill": "Infill deck"}
_SHEAR = {"sagging_rises": "rises", "sagging_falls": "falls"}
#: A section's name, and where it is used.
Use = tuple[str, str]


def _band(band: Band) -> str:
    return f"{exact(band.from_m)} to {exact(band.to_m)} m across"


def _members(deck: Grillage, numbers: Iterable[int]) -> str:
    listed, noun = sorted(numbers), "beam" if deck.form == "beam_and_slab" else "strip"
    if len(listed) == deck.members:
        return f"every {noun}"
    if len(listed) > 2 and listed[-1] - listed[0] == len(listed) - 1:
        return f"{noun}s {listed[0]} to {listed[-1]}"
    return f"{noun}{'s' * (len(listed) > 1)} {', '.join(map(str, listed))}"


def _bearings(deck: Grillage) -> str:
    supports: dict[str, list[str]] = {}
    for support in range(1, len(deck.spans_m) + 2):
        bearings = deck.bearings_at(support)
        words = "; ".join(
            f"{f'springs of {exact(stiffness)} kN/mm' if stiffness else 'rigid'} under "
            + _members(deck, (n for n, each in bearings.items() if each == stiffness))
            for stiffness in dict.fromkeys(bearings.values())
        )
        supports.setdefault("rigid across the whole width" if deck.on_a_wall(support) else words, []).append(
            str(support)
        )
    return "\n".join(f"Support{'s' * (len(n) > 1)} {', '.join(n)}: {words}" for words, n in supports.items())


def _cover(cover: Cover) -> str:
    layers = (("surfacing", cover.surfacing_mm), ("fill", cover.fill_mm))
    return " on ".join(f"{exact(depth)} mm of {name}" for name, depth in layers if depth)


def road_facts(deck: Grillage | Plate) -> list[tuple[str, str]]:
    footways = (
        f"{each.kind.capitalize()}, {_band(each)}{', behind a barrier' * each.protected}"
        for each in deck.footways
    )
    return [
        ("Carriageway", "\n".join(map(_band, deck.carriageways))),
        ("Footways and verges", "\n".join(footways)),
        (
            "Depth of surfacing",
            f"{exact(deck.surfacing_mm)} mm, to spread wheels" if deck.surfacing_mm else "",
        ),
        ("Cover", _cover(deck.cover) if deck.cover else ""),
    ]


def _mesh(deck: Grillage) -> list[tuple[str, str]]:
    if deck.as_plate:
        return [("Mesh", "Chosen automatically. The strips only place sections, bearings and defects")]
    stiffness = (
        ("along the deck", deck.longitudinal_stiffness),
        ("across the deck", deck.transverse_stiffness),
    )
    return [
        (
            "Stiffness",
            ", ".join(f"{each} {way}" for way, each in stiffness if each not in (None, "uncracked")),
        ),
        ("Mesh", f"At least {deck.divisions} divisions of each span{', torsionless' * deck.torsionless}"),
    ]


def grillage_facts(deck: Grillage) -> list[tuple[str, str]]:
    lines, arms = deck.lines(), deck.edge_cantilevers
    spacings = ", ".join(map(exact, deck.beam_spacings_m)) or significant(lines[1] - lines[0], 4)
    members = f"beams at {spacings} m" if deck.form == "beam_and_slab" else f"strips, each {spacings} m wide"
    sides = (("near", arms.near_m), ("far", arms.far_m))
    return [
        ("Form of deck", _FORMS.get(deck.form, spoken(deck.form)) + ", as a plate" * deck.as_plate),
        ("Overall width", f"{exact(deck.width_m)} m"),
        ("Skew", f"{exact(deck.skew_deg)}°" if deck.skew_deg else "None"),
        ("Members", f"{deck.members} {members}, numbered from the near edge"),
        ("Edge cantilevers", ", ".join(f"{exact(m)} m at the {side} edge" for side, m in sides if m)),
        ("Transverse bars", spoken(deck.transverse.bars_run)),
        *road_facts(deck),
        ("Bearings", _bearings(deck)),
        (
            "Hinges",
            f"At {', '.join(map(exact, sorted(deck.hinges_m)))} m, parallel to the supports"
            * bool(deck.hinges_m),
        ),
        ("Movements", "\n".join(f"{each.title}; γfL {exact(each.gamma_fl)}" for each in deck.movements)),
        *_mesh(deck),
    ]


def region_uses(regions: Iterable[Region], member: str = "") -> Iterator[Use]:
    for each in sorted(regions, key=lambda region: region.from_m):
        where = f"{member}{', ' * bool(member)}{exact(each.from_m)} to {exact(each.to_m)} m"
        if each.to_section:
            yield each.section, f"{where}, at the start of a {each.curve} haunch"
            yield each.to_section, f"{where}, at the end of a {each.curve} haunch"
        else:
            yield each.section, where


def grillage_uses(deck: Grillage) -> Iterator[Use]:
    if usual := [n for n in range(1, deck.members + 1) if not deck.other(n)]:
        yield from region_uses(deck.regions, _members(deck, usual))
    for other in deck.other_members:
        yield from region_uses(other.regions, _members(deck, other.members))
    yield deck.transverse.section, "across the deck"
    if cells := deck.cells:
        edge = f"; the edge ribs are {exact(cells.edge_rib_mm)} mm thick" if cells.edge_rib_mm else ""
        yield cells.top_section, "the top flange, across the deck"
        yield cells.bottom_section, "the bottom flange, across the deck"
        yield cells.rib_section, f"a rib, on its side{edge}"
    if deck.edge_cantilevers.section:
        yield deck.edge_cantilevers.section, "edge cantilevers"
    yield from ((each.section, f"diaphragm at {exact(each.at_m)} m") for each in deck.diaphragms)


def other_members(deck: Grillage) -> Iterator[tuple[str, OtherMembers]]:
    return ((_members(deck, each.members), each) for each in deck.other_members)


def imported_facts(deck: Imported) -> list[tuple[str, str]]:
    signs = deck.signs
    return [
        ("Source of the effects", deck.source),
        ("Units", "Positions in m, N and V in kN, M and T in kNm"),
        ("Positive N", spoken(signs.axial)),
        ("Positive M", f"{spoken(signs.moment)}. The top face is the one that depths are measured from"),
        ("Positive V", f"Where the sagging moment {_SHEAR[signs.shear]} along the member"),
        ("Load effects", f"{len(deck.effects)} rows, all of which are in the bridge file"),
    ]


def _support(support: MemberSupport) -> str:
    words = [f"{spoken(support.kind)} at {exact(support.at_m)} m"]
    words += [f"face {exact(support.bearing_edge_mm)} mm away"] * bool(support.bearing_edge_mm)
    if support.anchorage_force_kn is not None:
        words.append(f"anchorage force {exact(support.anchorage_force_kn)} kN")
    return ", ".join(words)


def imported_members(deck: Imported) -> Grid:
    rows = (
        [
            each.name,
            exact(each.length_m),
            each.section or "\n".join(f"{name}, {where}" for name, where in region_uses(each.regions)),
            "\n".join(map(_support, each.supports)) or "None",
        ]
        for each in deck.members
    )
    columns = [text("Member", 20), number("Length, m", 11), text("Section", 24), text("Supports", 45)]
    return Grid("Members. Positions run from the start of each", columns, rows)
