"""What a grillage's rating leaves out, takes for granted, or reads one way of two."""

import itertools
import math
from collections.abc import Iterable, Iterator

from engine.bridge.elements.punching import ColumnPunching
from engine.cs455.stability import lateral_slenderness_limit
from engine.loading import LEVEL_TITLES, LEVELS
from engine.rating import notices as line
from engine.rating.beams.notices import BeamNotices, listed
from engine.rating.beams.statements import beam_statement
from engine.rating.grillage.findings import Finding
from engine.rating.grillage.layout import concentrated_at, over_a_wall
from engine.rating.grillage.members import Member
from engine.rating.grillage.model import Model
from engine.rating.grillage.statements import deck_statement
from engine.rating.grillage.uplift import lifted
from engine.rating.result import Model2Result
from engine.rating.sections import SectionBuilder
from engine.rating.statements import statement
from engine.rating.stations import first_stations
from engine.record import SILENT, Notice, Term

#: Beyond this skew, in degrees, the user is told what a skew mesh does to a slab.
_MILD_SKEW = 20
#: A width beyond this, with no live load, is more than a parapet or a kerb.
_PARAPET_M = 1
#: If the grillage gives less than this share of an effect, changing its stiffness would do little.
_MOSTLY_LOCAL = 0.2


def _once(notices: Iterable[Notice], *left_out: str) -> list[Notice]:
    return [each for key, each in {each.key: each for each in notices}.items() if key not in left_out]


def _builders(members: Iterable[Member]) -> list[SectionBuilder]:
    return [each for member in members for each in member.deck.builders.values()]


def _twisted(model: Model) -> list[SectionBuilder]:
    diaphragms = zip(model.deck.diaphragms, model.members.diaphragms, strict=True)
    spanning = (members for given, members in diaphragms if not over_a_wall(model.deck, given.at_m))
    members = [*model.members.longitudinal * model.mesh.beams, *itertools.chain(*spanning)]
    return [] if model.mesh.torsionless else _builders(members)


def _described(model: Model) -> BeamNotices:
    decks = (each.deck for each in model.members.longitudinal)
    twisted = (each for each in _twisted(model) if each.given.torsion)
    return BeamNotices.of(*decks, twisted=twisted, method=model.deck.torsion_method)


def technical_approval(model: Model) -> Iterator[Notice]:
    return _described(model).technical_approval()


def _slender(model: Model) -> Iterator[str]:
    """The slab holds the top of a beam. Where it hogs, only supports and diaphragms hold its soffit."""
    deck = model.deck
    held = sorted({*deck.supports(), *(each.at_m for each in deck.diaphragms)})
    for number, member in enumerate(model.members.longitudinal, 1):
        for start, end in itertools.pairwise(held):
            section = member.deck.section((start + end) / 2, "hogging")
            b_c = Term("b_c", section.profile.breadths(0, 0.1 * section.profile.depth)[1])
            d = Term("d", member.deck.effective_depth(section))
            if (end - start) * 1e3 > lateral_slenderness_limit(SILENT, b_c, d, cantilever=False).value:
                yield deck.member_name(number).lower()
                break


def _uplift(model: Model, level: str) -> Iterator[Notice]:
    if places := lifted(model, LEVELS.index(level)):
        words = LEVEL_TITLES[level].lower() + ("" if level == LEVELS[0] else " traffic")
        yield statement("uplift", level=words, places=" and ".join(places))


def _long_deck(model: Model, rating: str, model_2: Model2Result | None) -> Iterator[Notice]:
    member, limit = model.members.longitudinal[0], model.loading.model_1.longest_loaded_length_m.value
    if model.deck.length() > limit:
        found = line.not_assessed(
            member.deck, member.deck.beam(), first_stations(member.limits.shear), model.loading
        )
        for notice in (each for each in found if each.key == "model-2"):
            if model_2 is None:
                yield notice
            elif rating in LEVELS and model_2.level not in LEVELS[: LEVELS.index(rating) + 1]:
                yield deck_statement("lane-load-level", limit=f"{limit:g}", k=f"{model_2.k:.3f}")


def _at_cantilever_ends(model: Model) -> Iterator[str]:
    """The concentrated loads on a cantilever that are nearer to its free end than to its root."""
    deck = model.deck
    near, far = deck.body()
    for load in deck.permanent_loads:
        at, across = concentrated_at(deck, load), load.across_m
        if (
            at is not None
            and across is not None
            and min(at, deck.length() - at) < max(near - across, across - far)
        ):
            yield f"{load.name or load.type} at {at:g} m"


def not_assessed(model: Model, rating: str, model_2: Model2Result | None) -> Iterator[Notice]:
    deck, beams = model.deck, model.mesh.beams
    yield from _long_deck(model, rating, model_2)
    yield from _uplift(model, rating if rating in LEVELS else LEVELS[-1])
    yield from listed("beam-torsion", (each for each in _twisted(model) if not each.given.torsion))
    yield from _described(model).not_assessed()
    across = [*model.members.panels, *model.members.cantilevers, *itertools.chain(*model.members.diaphragms)]
    yield from listed("transverse-planes", (each for each in _builders(across) if each.given.shear_planes))
    loose = [
        bars.name
        for member in model.members.distinct
        for builder in member.deck.builders.values()
        for bars in builder.given.bars
        if bars.name not in member.deck.anchorages.detailed
    ]
    yield statement("anchorage", bars=", ".join(dict.fromkeys(loose)))
    if beams and len(deck.spans_m) > 1 and (slender := list(_slender(model))):
        yield statement("lateral-stability", members=" or ".join(slender))
    voided, infill = deck.form == "voided_slab", deck.form == "infill"
    plain = dict.fromkeys(
        each.name for each in _builders(model.members.longitudinal) if not each.given.infill
    )
    applies = {
        "deck-slab": beams,
        "voided-deck": voided and not deck.cells,
        "voided-flanges": voided,
        "infill": infill and bool(plain),
        "infill-twisting": infill and not model.mesh.torsionless,
        "punching": not beams,
        "bearing-punching": not beams
        and deck.has_separate_bearings()
        and not any(isinstance(each, ColumnPunching) for each in model.bridge.elements),
    }
    yield from (deck_statement(key, sections=", ".join(plain)) for key, wanted in applies.items() if wanted)
    if any(model.transverse.cantilevers):
        yield deck_statement("cantilever-ends")
    if names := list(_at_cantilever_ends(model)):
        yield deck_statement("cantilever-end-load", loads=" and ".join(names))
    yield statement("substructure")


def secondary_steel(model: Model, governing: Finding) -> Iterator[Notice]:
    """If such steel governs, and not just under the wheel that stands on it: what would shed its load."""
    check, mesh = governing.check, model.mesh
    if not check.of_secondary_steel:
        return
    shared = model.analysis.surfaces([check.action._replace(local=())])
    effect = governing.applied.effects(shared).sum() + model.analysis.weights.worst(shared)[0]
    if effect >= _MOSTLY_LOCAL * sum(governing.effects):
        untried = {
            "transverse_stiffness: cracked (4.2.1)": mesh.transverse_stiffness != "cracked",
            "torsionless: true (4.2.4)": not mesh.torsionless,
        }
        options = " or ".join(key for key, wanted in untried.items() if wanted)
        yield deck_statement(
            "secondary-steel",
            check=f"{governing.outcome.check} ({governing.outcome.place})",
            options=options or "a plastic analysis (4.10), entered as an external result",
        )


def warnings(model: Model, *, confirmed: bool) -> Iterator[Notice]:
    deck, mesh = model.deck, model.mesh
    found = (
        each for member in model.members.distinct for each in line.warnings(member.deck, confirmed=confirmed)
    )
    yield from _once(
        found, *(["no-surfacing"] * any(each.type == "surfacing" for each in deck.permanent_loads))
    )
    yield from _described(model).warnings()
    edges = [0, *sorted(y for each in (*deck.carriageways, *deck.footways) for y in (each.from_m, each.to_m))]
    gaps = zip(edges[::2], [*edges[1::2], deck.width_m], strict=True)
    if bands := [f"{start:g} to {end:g} m" for start, end in gaps if end - start > _PARAPET_M]:
        yield deck_statement("unloaded-width", bands=" and ".join(bands))
    if not mesh.beams and abs(deck.skew_deg) > _MILD_SKEW:
        yield deck_statement("skew-mesh", skew=f"{abs(deck.skew_deg):g}")
    if not mesh.beams and mesh.breadth(0) / mesh.split > mesh.means.across + 1e-3:
        needed = math.ceil(mesh.breadth(0) * deck.members / mesh.means.across - 1e-6)
        yield deck_statement("coarse-mesh", breadth=f"{mesh.breadth(0):.2f}", needed=str(needed))


def assumptions(model: Model) -> Iterator[Notice]:
    deck, traffic, mesh = model.deck, model.bridge.traffic, model.mesh
    yield deck_statement(
        "grillage",
        stiffness=mesh.stiffness() + (", no torsion (4.2.4)" if mesh.torsionless else ""),
        nodes=f"{len(mesh.along) * len(mesh.grid.lines):,}",
        flow=traffic.flow,
        surface=traffic.surface,
    )
    applies = {
        "no-top-steel": mesh.no_top_steel,
        "walls": bool(mesh.means.walls),
        "one-carriageway": len(model.analysis.road.carriageways) < len(deck.carriageways),
        "deck-permanent": True,
        "deck-search": True,
        "local-wheels": mesh.beams or any(model.transverse.cantilevers),
        "slab-directions": deck.form in ("solid_slab", "voided_slab"),
        "light-levels": not traffic.remaining_area_at_light_levels,
    }
    yield from (deck_statement(key) for key, wanted in applies.items() if wanted)
    found = (each for member in model.members.distinct for each in line.assumptions(member.deck))
    yield from (each for each in _once(found) if each.key in _OF_SECTIONS)


#: The line beam's assumptions that concern its sections, and so hold here too.
_OF_SECTIONS = ("level-axis", "links-anchored", "ribbed-slab", "overlaps", "undetailed-bond")


def readings(model: Model) -> Iterator[Notice]:
    mesh = model.mesh
    applies = {
        "lanes": True,
        "accompanying": bool(model.analysis.road.specials),
        "lane-load": model.bridge.traffic.model_2,
        "end-shear": True,
        "slab-means": not mesh.beams,
        "overhang-torque": mesh.grid.body != (0, mesh.grid.width),
        "cracked": (model.deck.longitudinal_stiffness, mesh.transverse_stiffness) != ("uncracked",) * 2,
    }
    window = {"along": f"{mesh.means.along:.2f}", "across": f"{mesh.means.across:.2f}"}
    yield from (deck_statement(key, **window) for key, wanted in applies.items() if wanted)
    yield from _once(each for member in model.members.distinct for each in line.readings(member.deck))
    yield from _described(model).readings()
    yield from [beam_statement("cells")] * bool(model.deck.cells)
