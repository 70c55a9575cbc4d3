"""The words of the notices about a frame."""

from engine.record import MayOverstate, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    "corners": MayOverstate(
        "Bars at the corners",
        "9.1, 9.5, 9.6",
        "They are not described, so every bar is taken to be anchored through each joint. If they stop short or bend "
        "tightly, the rating is too high. Describe them under corners.",
    ),
    "opening-corners": MayOverstate(
        "Corners that open",
        "5.11",
        "The weights and the soil can open a corner with a moment of {moment} kNm. The bars are checked, but not the "
        "diagonal tension within the joint, so the rating may be too high.",
    ),
    "ground": (
        "Sliding, bearing pressure and flotation",
        "CS 459",
        "Friction under the base is taken to balance unequal pressures, and the base to stay on the ground. Neither "
        "is checked, and nor are headwalls and wing walls.",
    ),
    "foundations": (
        "Foundations, sliding and bearing pressure",
        "CS 459",
        "The feet are taken not to spread or settle, unless a settlement is given. Foundations, headwalls, wing "
        "walls and spandrel walls are not checked.",
    ),
    "across": (
        "Bending across the strip, twisting and punching",
        "6.1, 6.11, 6.13",
        "A plane frame carries load along its span only, and is taken to be square to the road.",
    ),
    "other-loads": (
        "Other loads",
        "CS 454",
        "{loads} not applied{crowd}.",
    ),
    "headwalls": (
        "The spread of wheels is a lower bound",
        "CS 459",
        "No headwalls are given, so they are taken at the edges of the road, where they cut short the spread of a "
        "wheel. If the structure is wider, giving its headwalls may give a higher rating.",
    ),
    "frame": (
        "Plane frame",
        "4.2.1",
        "A strip {width} m wide is analysed elastically on its centre lines, with the stiffness of the whole concrete "
        "section. {held} Each load on each span is adverse or relieving as a whole.",
    ),
    "buried": (
        "Traffic under cover",
        "CS 459",
        "Through {depth} m of cover, a wheel loads a square of side {patch} m. Wheels whose areas overlap share the "
        "whole, which stops at a headwall or a joint. The strip carries the greatest pressure across the road, with "
        "no help from its neighbours.",
    ),
    "as-a-deck": (
        "Traffic as on a deck",
        "CS 454",
        "Under {depth} m of cover, each axle is spread over {patch} m of the span and over the width of its lane. "
        "That needs enough steel across the strip. From a distribution analysis, give a lane share.",
    ),
    "given-share": (
        "Lane share",
        "CS 454",
        "The strip carries {share} of one lane's traffic, as entered, and twice that of a special vehicle, up to the "
        "whole.",
    ),
    "earth": (
        "Earth pressure",
        "CS 459",
        "Both sides are tried at K = {least_pressure} and at {at_rest_pressure}. Each is then tried at "
        "{at_rest_pressure} against {active_pressure} on the other, each with its own adverse or relieving factor. "
        "The fill gives no restraint to sway.",
    ),
    "braced": (
        "Earth pressure, with no sway",
        "CS 459",
        "As entered, the fill holds the frame against sway. So both sides are tried together, at K = "
        "{least_pressure} and at {at_rest_pressure}, and unequal pressures are not.",
    ),
    "surcharge": (
        "Surcharge",
        "CS 459",
        "It acts only where it is adverse, and the capacity factor multiplies it. No figure is known for lighter "
        "traffic, so every level takes the {surcharge_kn_m2} kN/m² of normal traffic.",
    ),
    "drag": (
        "Drag on the cover",
        "CS 459",
        "Its weight is multiplied by {drag} where it is adverse. On hard ground, give your own factor.",
    ),
    "centre-lines": (
        "Moments at the joints",
        "4.15",
        "As entered, the moment at the centre of each joint is checked against the section at its face.",
    ),
    "faces": (
        "Moments at the joints",
        "4.15",
        "Each member is checked as far as the face of the one that it joins, since the joints are monolithic. "
        "Checking at their centres gives a lower rating.",
    ),
    "slenderness": (
        "Slenderness and tolerances",
        "7.7, 7.9, 7.14",
        "Every member is checked as a column in the plane of the frame. Its tolerance and its whole additional moment "
        "act at every section. The roof and the base also take what sway adds to the walls.",
    ),
    "axial-shear": (
        "Shear with axial force",
        "5.4.2, 7.10.1",
        "The factor for columns serves every member, with the coexistent force, and lowers the resistance in tension.",
    ),
}

stated = wording(_STATEMENTS, "frame-")
