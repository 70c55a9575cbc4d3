"""The stiffness that a deck's members are given, within what 4.2.1, 4.2.3 and 4.2.4 allow."""

import functools

from engine.analysis.grillage.members import Members
from engine.bridge.grillage import Stiffness
from engine.bridge.sections import BarLayer, Section
from engine.bridge.tendons import Tendon
from engine.mechanics.service import ElasticSection, ElasticSteel
from engine.members.sections import SectionBuilder

#: The power of the ratio of cracked to uncracked stiffness. `intermediate` is their geometric mean.
_POWERS: dict[Stiffness, float] = {"uncracked": 0, "intermediate": 0.5, "cracked": 1}


@functools.lru_cache(256)
def _cracked_ratios(builder: SectionBuilder) -> tuple[float, float]:
    """In sagging and in hogging: the cracked transformed section over the whole concrete, and at most 1."""
    given, profile, modulus = builder.given, builder.profile, builder.concrete.modulus
    layers: list[tuple[float, BarLayer | Tendon]] = [(builder.areas[each.name], each) for each in given.bars]
    layers += [(each.area_mm2, each) for each in given.tendons]
    steel = [ElasticSteel(area, e.depth_mm, builder.materials.steels[e.steel].modulus) for area, e in layers]
    section = ElasticSection(profile, modulus, steel)

    def ratio(moment: float) -> float:
        stresses = section.stresses(moment)
        return min(moment * profile.depth / (stresses.bottom - stresses.top) / profile.inertia, 1)

    return ratio(1e6), ratio(-1e6)


def stiffness_ratio(builder: SectionBuilder, stiffness: Stiffness, *, across: bool) -> float:
    """A member along the deck cracks on its stronger face. One across it bends both ways, so on its weaker."""
    power = _POWERS[stiffness]
    return (min if across else max)(_cracked_ratios(builder)) ** power if power else 1


def _has_top_bars(section: Section) -> bool:
    return any(2 * each.depth_mm < section.shape.overall_depth() for each in section.bars)


def without_top_steel(members: Members) -> bool:
    """Whether it is a slab with no top bars across it, nor along it at its ends, and the stiffness is left to us.

    Such a slab cracks under the least twisting or transverse hogging, and its strips then carry the load.
    """
    deck = members.deck
    ends = [each.builder(x) for each in members.longitudinal for x in (1e-3, deck.length() - 1e-3)]
    return (
        deck.form != "beam_and_slab"
        and deck.transverse_stiffness is None
        and not _has_top_bars(members.panels[0].builder(0).given)
        and not all(_has_top_bars(each.given) for each in ends)
    )
