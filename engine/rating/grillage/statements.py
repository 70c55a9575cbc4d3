"""The words of the notices that only a grillage's rating carries."""

from engine.record import MayOverstate, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "deck-slab": (
        "Deck slab: punching, bending along the deck, and free ends",
        "6.1, 6.11",
        "The slab is checked for moment and shear across the deck. Punching, its bending along the deck under "
        "a wheel, its twisting, and any end without a diaphragm are not.",
    ),
    "cantilever-ends": (
        "Cantilevers: punching, parapet impact, and free ends",
        "6.1, 6.11",
        "A cantilever is checked at its root, as part of a long plate. A wheel at the very end of the deck "
        "bends it more.",
    ),
    "punching": ("Punching", "6.11", "Neither wheels nor bearings are checked for punching."),
    "cantilever-end-load": MayOverstate(
        "A load at the end of a cantilever",
        "6.1",
        "{loads} is checked as if the cantilever ran on past it. At a free end it bends the root more, so the "
        "rating may be too high.",
    ),
    "bearing-punching": MayOverstate(
        "Punching at separate bearings",
        "6.11",
        "The slab stands on separate bearings, where punching may govern, so the rating may be too high. Add an "
        "element for punching at a column.",
    ),
    "voided-deck": MayOverstate(
        "Voided slab: frame action, transverse shear and edge ribs",
        "6.3, 6.8, 6.9",
        "They are checked only where the deck's cells are described, so the rating may be too high.",
    ),
    "voided-flanges": (
        "Voided slab: wheels on the top flange, and distortion",
        "4.2.2, 6.10",
        "A wheel's local bending and punching of the top flange are not part of the deck's checks; punching can "
        "be added as an element. The analysis takes the cells not to distort, which spreads load too widely "
        "where the voids are large.",
    ),
    "infill": MayOverstate(
        "Infill concrete",
        "10.1",
        "No infill is described in {sections}, so all of the concrete counts in shear, and the rating may be "
        "too high.",
    ),
    "infill-twisting": MayOverstate(
        "Twisting in an infill deck",
        "6.12",
        "The analysis relies on it, but it is not checked, so the rating may be too high. A torsionless "
        "analysis (4.2.4) does without it.",
    ),
    # Warnings
    "skew-mesh": (
        "A slab on a skew mesh",
        "4.2",
        "At {skew}° of skew, transverse members that follow the supports only approximate an elastic plate. "
        "The moments are in equilibrium.",
    ),
    "secondary-steel": (
        "Transverse or top steel governs",
        "4.2.1, 4.2.4",
        "The check that governs is this: {check}. That steel takes load in proportion to the stiffness that the "
        "analysis gives it, and the main steel may have more to spare. Try {options}.",
    ),
    "coarse-mesh": MayOverstate(
        "The strips are too wide",
        "4.1",
        "They are {breadth} m wide, which can miss a peak under a wheel, so the rating may be too high. Use at "
        "least {needed} members.",
    ),
    # Assumptions
    "grillage": (
        "Grillage",
        "4.2.1",
        "The analysis is elastic, with {nodes} nodes. Sections are {stiffness}. A "
        "load divides between the members beside it by the lever rule.{traffic} "
        "Hogging is not rounded off over bearings.",
    ),
    "no-top-steel": (
        "A slab with no top steel",
        "4.2.1, 4.2.4",
        "It cannot resist twisting or transverse hogging, so it is analysed as torsionless and as cracked across "
        "the deck. Give the stiffness across the deck to choose otherwise.",
    ),
    "walls": (
        "Line supports",
        "4.1",
        "Where no bearings are described, the slab rests on a rigid support across its whole width, and a load "
        "over that support goes straight into it. If the slab spans between bearings, describe them.",
    ),
    "deck-hinges": (
        "Hinges",
        "4.1",
        "At a hinge, one part of the deck bears on the other through a rigid bearing under each beam, or across the "
        "whole of a slab. No moment or torque passes. Each part has a free end there, and its shear is not enhanced.",
    ),
    "haunched-slab": (
        "Across a haunched slab",
        "4.2",
        "The transverse section takes the depth of the slab at each place. Its bars keep their distance from the "
        "nearer face.",
    ),
    "deck-temperature": (
        "Temperature across the deck",
        "2.10.1",
        "What spans across has the gradient of the beams or strips beside it, and the bearings restrain that too.",
    ),
    "deck-permanent": (
        "Permanent load",
        "4.1",
        "Each load on each span takes its full factor where it is adverse as a whole, and the relieving "
        "factor where it is not, for moment and shear separately. It all acts on the finished deck (4.3.1).",
    ),
    "local-wheels": (
        "Wheels on the slab",
        "4.15, 6.1",
        "A wheel's local effect is that in an elastic plate, without membrane action, and is added to the "
        "grillage's for the same traffic. Shear is taken 3d from the face, or a third of the clear span if "
        "that is less, with no enhancement. Every wheel has the contact area of {wheels}.",
    ),
    "slab-directions": (
        "Moments and shears in the slab",
        "6.2, 6.2.2, 6.5",
        "Every direction is checked at each node and change of steel, with each set of bars acting alone. Each "
        "strip is also checked as a beam. Shear is checked along the strips and across them, each by itself.",
    ),
    # Readings
    "end-shear": (
        "The face in tension beside an end support",
        "Eq 5.6b",
        "Within d of the bearing, or in a slab within the length of its means, the bottom bars count for shear, "
        "whatever moment the transverse members put into the end of the member.",
    ),
    "slab-means": (
        "Peaks in the slab",
        "4.1, 6.2, 6.5, 6.13",
        "An elastic slab's effects are infinite under a point load and at an obtuse corner. So wheels are point "
        "loads, and every moment and shear is a mean over {across} m across the deck: a wheel's spread down to "
        "the main steel, or one cell of a voided slab. Twisting, and what spans across, are also means over "
        "{along} m along it. Strips of different stiffness share no mean.",
    ),
    "overhang-torque": (
        "A wheel on a cantilever, and the slab behind it",
        "4.1, 6.1",
        "As at the root of an elastic plate, its moment reaches a deck slab over π times its arm plus its own "
        "spread, and the body of a slab over twice its arm.",
    ),
    "cracked": (
        "Cracked stiffness",
        "4.2.1, 4.2.3",
        "A member along the deck takes the cracked transformed section of its stronger face, and one across it "
        "that of its weaker. Intermediate is the geometric mean of cracked and uncracked. Torsional stiffness "
        "falls in proportion.",
    ),
}


deck_statement = wording(_STATEMENTS)
