"""Whether bars may count in compression (5.3, 6.2.3, 6.2.4).

The file's `restrained` flag vouches for what only a drawing shows: that links pass round the bars, or that a
slab has its secondary steel. What can be tested from the numbers is tested here. Bars that fail count for
nothing (5.3.2 (1)).
"""

from engine.bridge.sections import Links


def restraint_fault(
    diameter: float | None,
    links: Links | None,
    link_loss: float,
    *,
    slab_depth: float | None,
    breadth: float,
    steel_ratio: float,
) -> tuple[str, str] | None:
    """The clause and the reason, if bars are not restrained. `slab_depth` is given for a solid slab only."""
    if slab_depth is not None and steel_ratio <= 0.01:
        return None
    clause = "5.3.1" if slab_depth is None else "6.2.4"
    if links is None:
        return clause, "there are no links" + (
            "" if slab_depth is None else ", and their area is over 1% of bd"
        )
    if diameter is None:
        return clause, "their diameter is not given"
    size = links.diameter_mm * (1 - link_loss) ** 0.5
    if slab_depth is None:
        small, spacing = size < diameter / 4, 12 * diameter
    else:
        small, spacing = size <= max(6, diameter / 4), min(2 * slab_depth, 16 * diameter)
    if small:
        return clause, f"links of {size:.1f} mm are too small"
    if links.spacing_mm > spacing:
        return clause, f"the links are more than {spacing:g} mm apart"
    if slab_depth is not None and (links.leg_spacing_mm or breadth / links.legs) > 2 * slab_depth:
        return clause, f"the links' legs are more than {2 * slab_depth:g} mm apart across the slab"
    return None
