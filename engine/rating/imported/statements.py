"""The words of the notices about imported effects."""

from engine.record import MayOverstate, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    "no-case": (
        "Levels with no load case",
        "CS 454",
        "Nothing was imported for {levels}. A level is not assessed, or takes the result of a heavier "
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
        "axis, joints, anchorage and laps, lateral stability, punching, bearings or foundations.",
    ),
    "reactions": (
        "Uplift at some supports",
        "4.1",
        "The imported rows do not give the reactions at {places}, so uplift is not checked there. That needs "
        "the shear close to each side of a support, in one member with no axial force.",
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


stated = wording(_STATEMENTS)
