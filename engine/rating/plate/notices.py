"""What a plate's rating leaves out, takes for granted, or reads one way of two."""

import itertools
from collections.abc import Iterator

from engine.analysis.plate.analysis import PlateAnalysis
from engine.analysis.plate.influences import Influences
from engine.analysis.plate.model import RADIUS, PlateModel
from engine.analysis.plate.sites import ALLOWANCE, PlateSite
from engine.bridge import Bridge
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.punching import ColumnPunching
from engine.bridge.grillage import Grillage
from engine.checks.directions import DirectionCheck
from engine.checks.slab_shear import SlabShearCheck
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.limits import LARGEST_FACTOR, factor_at_limit
from engine.members.notices import undetailed_bars
from engine.members.statements import statement
from engine.rating.plausibility.places import parts
from engine.rating.surfaces.findings import Placement
from engine.rating.surfaces.notices import road_notices
from engine.record import MayOverstate, Notice, Notices, wording

#: Halving the mesh may lower a factor by this share, or by this much, before the result is doubted.
_CONVERGED, _NEGLIGIBLE = 0.05, 0.02
#: Bars that cross at less than this, in degrees, are taken to be heavily skewed.
_HEAVILY_SKEWED = 45

plate_statement = wording(
    {
        "punching": (
            "Punching under wheels",
            "6.11",
            "It is not checked. Add an element for punching by a wheel, for a thin slab.",
        ),
        "bearing-punching": MayOverstate(
            "Punching at separate bearings",
            "6.11",
            "Shear is not checked within 3d of {supports}, where punching may govern, so the rating may be too high. "
            "Add an element for punching at a column.",
        ),
        "one-way": (
            "Cantilevers along the deck",
            "6.1",
            "No bars are known along an edge cantilever, so it is checked only across the deck. To check it both "
            "ways, describe the slab by its outline and zones.",
        ),
        "skewed-bars": MayOverstate(
            "Heavily skewed bars",
            "6.2.2",
            "In {zones}, bars cross at under {angle}°. Equation 6.2.2 then understates the depth in compression, "
            "so the rating may be too high.",
        ),
        "no-anchorage": (
            "No anchorage is known",
            "Eq 5.6d",
            "Within 3d of a support at an edge, only the lower bound on shear is used. Give the anchorage force.",
        ),
        "unconverged": MayOverstate(
            "The mesh is too coarse",
            "4.1",
            "With elements half the size, the factor that decides falls from {before:.3f} to {after:.3f}, so the "
            "rating may be too high. Give a smaller side for its elements.",
        ),
        "secondary-steel": (
            "Top or secondary steel governs",
            "4.10, 6.2",
            "The check that governs is this: {check}. An elastic plate gives such steel a moment that the slab may "
            "not need it to carry. A plastic analysis may show more.",
        ),
        "edge-zone": (
            "An edge zone governs",
            "6.13",
            "The twisting moment at a free edge of an uncracked plate is carried as shear in a narrow strip. Any "
            "links along that edge would raise this factor: describe them in a zone whose section is a beam. A "
            "grillage with torsionless: true has no twisting moment, and asks more of the bending steel instead.",
        ),
        "plate": (
            "Plate",
            "4.2.1",
            "The slab is a thin elastic plate of uncracked concrete, with Poisson's ratio {poisson:g}, in {count:,} "
            "triangles of about {size:.0f} mm.{ignored}{traffic}",
        ),
        "convergence": (
            "Convergence",
            "4.1",
            "With elements half the size and the same traffic, the factor that decides changes from {before:.3f} to "
            "{after:.3f}.",
        ),
        "lifted": (
            "The slab lifts",
            "4.1",
            "Under its permanent load it rises off part of {supports}, which is then taken to give it no support.",
        ),
        "plate-permanent": (
            "Permanent load",
            "4.1",
            "Lines through the supports cut the slab into panels, numbered from the left. Each load on each panel "
            "takes its full factor where it is adverse, and the relieving factor where it is not.",
        ),
        "origin": ("Positions of the traffic", "4.1", "They are measured along the road from x = {x:g} m."),
        "plate-means": (
            "Peaks in the plate",
            "4.1, 6.2, 6.5",
            "A plate's effects are infinite under a point load and at an obtuse corner. So wheels are point loads, "
            "and each effect is a mean over a width of {window:.2f} m: a wheel's spread down to the main steel, or a "
            "fifth of the span if that is less. The weight falls smoothly to nil at {radius:.2f} m, and no mean "
            "crosses a wall, a joint or a change of depth. Over a wall, the moment is that on its line. Every "
            "effect is then raised by {allowance:.0%}, for what the mean and the spacing of the checks can miss.",
        ),
        "plate-shear": (
            "Shear in the plate",
            "6.5, 6.13",
            "It is checked in 16 directions. In each, the steel is the sum of each layer's area times cos² of its "
            "angle, and d is that of the layer that gives most. Links count only within 45° of the direction square "
            "to the support, or of the main bars. A face that has no steel is never taken to be in tension.",
        ),
    },
    "plate-",
)


def _with_half_the_mesh(analysis: PlateAnalysis, placement: Placement) -> float:
    loaded, model = placement.loaded, analysis.model
    site = loaded.row.site
    assert isinstance(site, PlateSite)
    terms, limit = loaded.row.weighted(loaded.mix)
    finer, first = PlateModel(model.layout, model.loading, 2), 5 * site.segments[0]
    influences = Influences(finer, analysis.lattice, finer.means.of([site.window]))
    effects = [Effect(0, tuple((row - first, each) for row, each in e.forces)) for e, _ in terms]
    surfaces, weights = influences.surfaces(effects), [each for _, each in terms]
    traffic, fixed = placement.applied.effects(surfaces) @ weights
    return min(
        float(factor_at_limit(limit - influences.worst(surfaces) @ weights - fixed, traffic)), LARGEST_FACTOR
    )


def _of_the_worst(analysis: PlateAnalysis, placement: Placement) -> Notices:
    before, after = min(placement.factor, LARGEST_FACTOR), _with_half_the_mesh(analysis, placement)
    found, check = (
        Notices(assumptions=[plate_statement("convergence", before=before, after=after)]),
        placement.loaded.row.check,
    )
    if before - after > max(_CONVERGED * before, _NEGLIGIBLE):
        found.warnings.append(plate_statement("unconverged", before=before, after=after))
    if isinstance(check, SlabShearCheck) and check.rule.edge_zone and before < 1:
        found.warnings.append(plate_statement("edge-zone"))
    if isinstance(check, DirectionCheck) and before < 1 and not analysis.model.layout.deck.plastic:
        site = placement.loaded.row.site
        assert isinstance(site, PlateSite)
        main = analysis.sites.main_angle(site.cell)
        one_span = len(analysis.model.layout.panels) == 1
        if (one_span and check.face == "hogging") or 45 < (check.theta - main) % 180 < 135:
            words = f"{placement.finding.words.title} ({placement.finding.place.words})"
            found.warnings.append(plate_statement("secondary-steel", check=words))
    return found


def _not_assessed(bridge: Bridge, model: PlateModel) -> Iterator[Notice]:
    layout = model.layout
    yield from undetailed_bars(layout.members)
    yield plate_statement("punching")
    punching = (each for each in bridge.elements if isinstance(each, ColumnPunching))
    punched = {part.support for each in punching for _, part in parts(each) if isinstance(part, DeckReaction)}
    if bare := dict.fromkeys(
        str(e.number) for e in layout.bearings if e.shape.area and e.number not in punched
    ):
        yield plate_statement("bearing-punching", supports=f"support {', '.join(bare)}")
    if any(each.one_way for each in layout.cells):
        yield plate_statement("one-way")
    yield statement("substructure")


def _warnings(model: PlateModel) -> Iterator[Notice]:
    layout = model.layout
    skewed = (
        cell.name
        for cell in layout.cells
        for one, two in itertools.combinations(cell.layers, 2)
        if abs((one.angle - two.angle + 90) % 180 - 90) < _HEAVILY_SKEWED - 1e-6
    )
    if names := dict.fromkeys(skewed):
        yield plate_statement("skewed-bars", zones=", ".join(names).lower(), angle=_HEAVILY_SKEWED)
    if not isinstance(layout.deck, Grillage) and layout.deck.end_supports.anchorage_force_kn is None:
        yield plate_statement("no-anchorage")


def _assumptions(bridge: Bridge, analysis: PlateAnalysis) -> Iterator[Notice]:
    model, traffic, deck = analysis.model, bridge.traffic, analysis.model.layout.deck
    chosen = isinstance(deck, Grillage) and (
        deck.torsionless or deck.transverse_stiffness or deck.longitudinal_stiffness != "uncracked"
    )
    yield plate_statement(
        "plate",
        poisson=model.layout.poisson,
        count=len(model.plate.mesh.triangles),
        size=model.size * 1e3,
        ignored=" The file's choice of stiffness is for a grillage, and is not used." * bool(chosen),
        traffic=""
        if traffic.footbridge
        else f" Traffic is at {traffic.flow} flow on a {traffic.surface} surface.",
    )
    yield plate_statement("plate-permanent")
    if lifted := dict.fromkeys(
        model.layout.bearings[each].title for each in model.plate.owners[~model.plate.touching]
    ):
        yield plate_statement("lifted", supports=" and ".join(lifted))
    if analysis.lattice.origin:
        yield plate_statement("origin", x=analysis.lattice.origin)


def plate_notices(bridge: Bridge, analysis: PlateAnalysis, deciding: Placement | None) -> Notices:
    model = analysis.model
    means = plate_statement(
        "plate-means", window=model.window, radius=RADIUS * model.window, allowance=ALLOWANCE - 1
    )
    found = Notices(
        [*_not_assessed(bridge, model)],
        [*_warnings(model)],
        [*_assumptions(bridge, analysis)],
        [means, plate_statement("plate-shear")],
    )
    found += road_notices(model.layout.deck, analysis.road, model.layout.outline.bounds[1])
    return found + _of_the_worst(analysis, deciding) if deciding else found
