"""What a plastic rating rests on."""

from engine.mechanics.plate.slab import LineSupport
from engine.rating.plastic.search import ALLOWANCE, Search
from engine.record import MayOverstate, Notices, wording

_statement = wording(
    {
        "method": (
            "Plastic analysis",
            "4.10",
            "The slab's bending is rated on a lower bound to its collapse load. An upper bound is given beside it "
            "(4.11). Shear, edge zones and punching are checked on the elastic plate.",
        ),
        "traffic": (
            "Traffic in the plastic analysis",
            "4.10, 4.11",
            "The lower bound holds for each position of the traffic that was solved. Those are the worst for the "
            "elastic plate, and for every shape of collapse that was found, local or across the whole width. It is "
            "divided by {allowance:g} for the positions between them. A wheel presses on a square of {side:.2f} m, "
            "at the middle of the slab's depth. Supports are rigid, and no membrane action is counted.",
        ),
        "rotation": (
            "Rotation capacity",
            "4.5.1",
            "CS 455 gives no way to find the rotation that a slab needs. It is estimated as 2 M L / (3 EI), where M "
            "is the elastic moment beyond the resistance, L is the longest span and EI is the cracked rigidity. The "
            "factor is limited so that this is within Equation 4.5.1. A face with no steel cracks freely.",
        ),
        "left-out": (
            "Steel that is left out",
            "9.1.2, A2.2",
            "The plastic analysis does not rely on {steel}. Corroded bars are left out for one depth of the slab "
            "beyond each end of their record. Where the elastic factor is then the greater, it stands.",
        ),
        "shear": MayOverstate(
            "Shear after the slab yields",
            "4.6, 4.7",
            "Shears and reactions are those of the elastic plate. This slab can move load from one support to "
            "another as it yields, so some may be greater, and the rating may be too high. Compare the two sets of "
            "reactions in the plastic working.",
        ),
    },
    "plastic-",
)


def plastic_notices(search: Search, *, redistributes: bool) -> Notices:
    """`redistributes` says that elastic bending fails under some loading."""
    side, held = search.patch + search.road.spread, [each.held for each in search.layout.bearings]
    found = Notices(
        assumptions=[_statement("traffic", allowance=ALLOWANCE, side=side)],
        readings=[_statement("rotation")],
        technical_approval=[_statement("method")],
    )
    if steel := search.yielding.left_out():
        found.assumptions.append(_statement("left-out", steel="; or on ".join(steel)))
    if redistributes and (len(held) > 2 or any(isinstance(e, LineSupport) and e.clamped for e in held)):
        found.warnings.append(_statement("shear"))
    return found
