"""The words of the notices about a deck's options: area loads, model 2, special vehicles and redistribution."""

from engine.record import wording

#: Title, clause and text, by key.
_STATEMENTS = {
    "accidental": (
        "Accidental loading",
        "CS 454",
        "Beside the traffic lanes, the member carries {footway} m of footway and {remaining} m of "
        "remaining carriageway, and nothing else. A vehicle on a footway or verge is not applied.",
    ),
    "area-loads": (
        "Footway and remaining carriageway",
        "CS 454",
        "They are loaded on every adverse length, for moment and shear separately, with no flow factor.",
    ),
    "strip-share": (
        "Lane share of a strip",
        "CS 454",
        "It is derived from a carriageway of {road} m. The strip lies within the carriageway, away from a free edge. "
        "Each axle spreads over its lane, which needs steel across the span; under deep cover it spreads through the "
        "cover alone, as far as the kerbs. A grillage or a plate also rates the edges. On a span of 5 m or less, "
        "a grillage may give up to a fifth less in shear.",
    ),
    "beam-share": (
        "Lane share of a beam",
        "CS 454",
        "It is derived from a carriageway of {road} m, for an inner beam among others at the spacing given. "
        "A wheel stands over it, and the slab is taken as simply supported between the beams. A grillage shares the "
        "load more widely, and also rates the edge beams.",
    ),
    "cover": (
        "Cover",
        "CS 459",
        "Through {depth} m of cover, each axle spreads over {patch} m of the span. Where two overlap their "
        "pressures add. The spread across the deck is left to the lane share. The cover's weight is multiplied by "
        "{drag} where it is adverse.",
    ),
    "model-2-governs": (
        "Model 2 lowers the result",
        "CS 454",
        "The loaded length is beyond model 1 alone, and model 2 gives less for {levels}. A level with no "
        "K of its own takes that of the next heavier level, which is safe but may be severe; give its K "
        "under the traffic.",
    ),
    "model-2-fails": (
        "Model 2 gives a lower result",
        "CS 454",
        "The deck carries K = {k}, less than {level} needs. Model 1 is enough for this loaded length, so "
        "the rating follows model 1.",
    ),
    "lane-load": (
        "Model 2 on a line beam",
        "CS 454",
        "The lane share applies to the lane load, with no flow factor. Moment and shear each take their "
        "own worst combination of whole adverse lengths. K does not multiply the footway load.",
    ),
    "special-share": (
        "Share of a special vehicle",
        "CS 458",
        "The member carries {vehicle} of a special vehicle{origin}. With it go {own} of the normal "
        "traffic in its lane, beyond the clear distance, and {others} of a lane's beside it. That traffic "
        "is placed for moment and shear separately.",
    ),
    "special-share-default": (
        "Reserve factors are lower bounds",
        "CS 458",
        "No share of a special vehicle is given, so the member takes twice its lane share, up to "
        "the whole of it. A share from a distribution analysis may give more reserve.",
    ),
    "rounded-hogging": (
        "Hogging at internal supports",
        "4.15.2",
        "It is reduced for bearings {breadth} mm broad, which are taken to give no restraint to rotation. "
        "Only the least permanent reaction counts.",
    ),
    "redistribution": (
        "Moments are redistributed",
        "4.5 to 4.7",
        "Hogging is reduced by {taken}, under every load, within the rotation capacity of Equation 4.5.1. "
        "Sagging moments, shears and reactions are the greater of those before and after.",
    ),
    "redistribution-unused": (
        "Moments are not redistributed",
        "4.5",
        "Redistribution was asked for, but none that is permitted improves the rating.",
    ),
    "no-redistribution": (
        "Redistribution is refused",
        "{clause}",
        "Support {support} is not allowed to rotate, because {reason}.",
    ),
    "redistribution-transverse": (
        "Transverse effects of redistribution, and service",
        "4.6",
        "A line beam does not show the change in transverse moments. Cracking under service loads is not "
        "checked.",
    ),
}


option_statement = wording(_STATEMENTS)
