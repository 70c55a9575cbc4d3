"""What a grillage's rating leaves out, takes for granted, or reads one way of two."""

import itertools
import math
from collections.abc import Iterable, Iterator

from engine.analysis.grillage.layout import concentrated_at, over_a_wall
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.transverse import Transverse
from engine.bridge.elements.punching import ColumnPunching
from engine.bridge.grillage import Grillage
from engine.bridge.movements import Temperature
from engine.checks.directions import DirectionCheck
from engine.checks.notices import BeamNotices, listed
from engine.checks.statements import beam_statement
from engine.checks.table import ModeCheck
from engine.cs455.stability import lateral_slenderness_limit
from engine.loading.deck.road import Road
from engine.members.member import Member
from engine.members.notices import undetailed_bars
from engine.members.sections import SectionBuilder
from engine.members.statements import statement
from engine.rating.grillage.statements import deck_statement
from engine.rating.surfaces.findings import Placement
from engine.rating.surfaces.notices import road_notices
from engine.rating.surfaces.rows import Row
from engine.record import SILENT, Notice, Notices, Term

#: Beyond this skew, in degrees, the user is told what a skew mesh does to a slab.
_MILD_SKEW = 20
#: If the grillage gives less than this share of an effect, changing its stiffness would do little.
_MOSTLY_LOCAL = 0.2


def _builders(members: Iterable[Member]) -> list[SectionBuilder]:
    return [each for member in members for each in member.builders.values()]


def _twisted(mesh: Mesh) -> list[SectionBuilder]:
    diaphragms = zip(mesh.deck.diaphragms, mesh.members.diaphragms, strict=True)
    spanning = (members for given, members in diaphragms if not over_a_wall(mesh.deck, given.at_m))
    members = [*mesh.members.longitudinal * mesh.beams, *itertools.chain(*spanning)]
    return [] if mesh.torsionless else _builders(members)


def _described(mesh: Mesh) -> BeamNotices:
    twisted = (each for each in _twisted(mesh) if each.given.torsion)
    return BeamNotices.of(*mesh.members.longitudinal, twisted=twisted, method=mesh.deck.torsion_method)


def _slender(mesh: Mesh) -> Iterator[str]:
    """The slab holds the top of a beam. Where it hogs, only supports and diaphragms hold its soffit."""
    deck = mesh.deck
    held = sorted({*deck.supports(), *(each.at_m for each in deck.diaphragms)})
    for number, member in enumerate(mesh.members.longitudinal, 1):
        for start, end in itertools.pairwise(held):
            section = member.section((start + end) / 2, "hogging")
            b_c = Term("b_c", section.profile.breadths(0, 0.1 * section.profile.depth)[1])
            d = Term("d", member.effective_depth(section))
            if (end - start) * 1e3 > lateral_slenderness_limit(SILENT, b_c, d, cantilever=False).value:
                yield deck.member_name(number).lower()
                break


def _at_cantilever_ends(mesh: Mesh) -> Iterator[str]:
    """The concentrated loads on a cantilever that are nearer to its free end than to its root."""
    deck = mesh.deck
    near, far = deck.body()
    for load in deck.permanent_loads:
        at, across = concentrated_at(deck, load), load.across_m
        if (
            at is not None
            and across is not None
            and min(abs(at - x) for x in (0, *deck.hinges_m, deck.length()))
            < max(near - across, across - far)
        ):
            yield f"{load.name or load.type} at {at:g} m"


def _not_assessed(mesh: Mesh, transverse: Transverse) -> Iterator[Notice]:
    deck, beams = mesh.deck, mesh.beams
    yield from listed("beam-torsion", (each for each in _twisted(mesh) if not each.given.torsion))
    across = [*mesh.members.panels, *mesh.members.cantilevers, *itertools.chain(*mesh.members.diaphragms)]
    yield from listed("transverse-planes", (each for each in _builders(across) if each.given.shear_planes))
    yield from undetailed_bars(mesh.members.distinct)
    if beams and len(deck.spans_m) > 1 and (slender := list(_slender(mesh))):
        yield statement("lateral-stability", members=" or ".join(slender))
    voided, infill = deck.form == "voided_slab", deck.form == "infill"
    plain = dict.fromkeys(each.name for each in _builders(mesh.members.longitudinal) if not each.given.infill)
    applies = {
        "deck-slab": beams,
        "voided-deck": voided and not deck.cells,
        "voided-flanges": voided,
        "infill": infill and bool(plain),
        "infill-twisting": infill and not mesh.torsionless,
        "punching": not beams,
        "bearing-punching": not beams
        and deck.has_separate_bearings()
        and not any(isinstance(each, ColumnPunching) for each in mesh.members.bridge.elements),
    }
    yield from (deck_statement(key, sections=", ".join(plain)) for key, wanted in applies.items() if wanted)
    if any(transverse.cantilevers):
        yield deck_statement("cantilever-ends")
    if names := list(_at_cantilever_ends(mesh)):
        yield deck_statement("cantilever-end-load", loads=" and ".join(names))
    yield statement("substructure")


def _tests_secondary_steel(row: Row, deck: Grillage) -> bool:
    """Steel that is there to share out the load, and not to span between supports."""
    check, simple = row.check, len(deck.spans_m) == 1
    if isinstance(check, ModeCheck):
        return simple and check.mode.face == "hogging" and not check.owner.member.prestress
    if isinstance(check, DirectionCheck):
        return (simple and check.face == "hogging") or abs(check.theta - 90) < 45
    return not row.along_the_deck and bool(row.action.forces)


def _secondary_steel(mesh: Mesh, governing: Placement) -> Iterator[Notice]:
    """If such steel governs, and not just under the wheel that stands on it: what would shed its load."""
    row, analysis, found = governing.loaded.row, governing.loaded.analysis, governing.finding
    if not _tests_secondary_steel(row, mesh.deck):
        return
    shared = analysis.surfaces([row.action._replace(local=())])
    if (
        governing.applied.effects(shared).sum() + analysis.weights.worst(shared)[0]
        >= _MOSTLY_LOCAL * found.demand
    ):
        untried = {
            "a cracked stiffness across the deck (4.2.1)": mesh.transverse_stiffness != "cracked",
            "a torsionless analysis (4.2.4)": not mesh.torsionless,
        }
        options = " or ".join(key for key, wanted in untried.items() if wanted)
        yield deck_statement(
            "secondary-steel",
            check=f"{found.words.title} ({found.place.words})",
            options=options or "a plastic analysis (4.10), entered as an external result",
        )


def _warnings(mesh: Mesh) -> Iterator[Notice]:
    deck = mesh.deck
    if not mesh.beams and abs(deck.skew_deg) > _MILD_SKEW:
        yield deck_statement("skew-mesh", skew=f"{abs(deck.skew_deg):g}")
    if not mesh.beams and mesh.breadth(0) / mesh.split > mesh.means.across + 1e-3:
        needed = math.ceil(mesh.breadth(0) * deck.members / mesh.means.across - 1e-6)
        yield deck_statement("coarse-mesh", breadth=f"{mesh.breadth(0):.2f}", needed=str(needed))


def _assumptions(mesh: Mesh, transverse: Transverse) -> Iterator[Notice]:
    deck, traffic = mesh.deck, mesh.members.bridge.traffic
    yield deck_statement(
        "grillage",
        stiffness=mesh.stiffness() + (", no torsion (4.2.4)" if mesh.torsionless else ""),
        nodes=f"{len(mesh.along) * len(mesh.grid.lines):,}",
        traffic=""
        if traffic.footbridge
        else f" Traffic is at {traffic.flow} flow on a {traffic.surface} surface.",
    )
    applies = {
        "no-top-steel": mesh.no_top_steel,
        "walls": bool(mesh.means.walls),
        "deck-hinges": bool(deck.hinges_m),
        "haunched-slab": mesh.members.deepens,
        "deck-temperature": any(isinstance(each, Temperature) for each in deck.movements),
        "deck-permanent": True,
        "local-wheels": mesh.beams or any(transverse.cantilevers),
        "slab-directions": deck.form in ("solid_slab", "voided_slab"),
    }
    wheels = "the service vehicle's, if there is one" if traffic.footbridge else "model 1"
    yield from (deck_statement(key, wheels=wheels) for key, wanted in applies.items() if wanted)


def _readings(mesh: Mesh) -> Iterator[Notice]:
    applies = {
        "end-shear": True,
        "slab-means": not mesh.beams,
        "overhang-torque": mesh.grid.body != (0, mesh.grid.width),
        "cracked": (mesh.deck.longitudinal_stiffness, mesh.transverse_stiffness) != ("uncracked",) * 2,
    }
    window = {"along": f"{mesh.means.along:.2f}", "across": f"{mesh.means.across:.2f}"}
    yield from (deck_statement(key, **window) for key, wanted in applies.items() if wanted)
    yield from [beam_statement("cells")] * bool(mesh.deck.cells)


def grillage_notices(mesh: Mesh, transverse: Transverse, road: Road, deciding: Placement | None) -> Notices:
    found = Notices(
        [*_not_assessed(mesh, transverse)],
        [*_warnings(mesh), *(_secondary_steel(mesh, deciding) if deciding else ())],
        [*_assumptions(mesh, transverse)],
        [*_readings(mesh)],
    )
    return found + road_notices(mesh.deck, road) + _described(mesh).all()
