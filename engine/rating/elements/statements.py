"""The words of the notices that hold for every kind of element."""

from engine.record import MayOverstate, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    "element-unchecked": (
        "{name}: loadings that were not checked",
        "",
        "{name} could not be checked for {loadings}, because {reason}. None is taken to be carried.",
    ),
    "element-vehicles": (
        "Special vehicles that were not rated",
        "CS 458",
        "An element has effects for {names}, but the deck is not rated for that, so there is no reserve factor.",
    ),
    "substructure": (
        "Other parts of the bridge",
        "7, 10.5 to 10.7",
        "Beside the deck, only these are checked: {names}. No other support, bearing or foundation is, nor is "
        "the ground or overall stability.",
    ),
    "no-deck": (
        "The deck",
        "",
        "This file has no deck. The rating is that of {names} alone, under the effects that were given, and is "
        "not a rating of the bridge.",
    ),
    "element-model-2": MayOverstate(
        "Lane loading on {name}",
        "CS 454",
        "The loaded length of its reactions reaches {length} m, which is too long for model 1 alone, so its "
        "factors may be too high. Under the traffic, ask for model 2 and give the level's K.",
    ),
    "element-one-nib": MayOverstate(
        "The rest of the joint at hinge {hinge}",
        "10.2",
        "Fewer than its two nibs are checked in {names}. One that is not may be weaker, and the rating too high.",
    ),
    "element-one-deck": MayOverstate(
        "{name} carries one deck only",
        "",
        "It takes the reactions of {deck}, and of no other deck. If another bears on it, its load is too low: add "
        "that deck's reaction. If none does, say that it carries only this one.",
    ),
    "element-one-span": MayOverstate(
        "{name} carries one side of a joint only",
        "",
        "It takes the reaction of one of the two spans at a joint. If both bear on it, its load is too low: leave "
        "out side. If not, say that it carries only this one.",
    ),
    "element-joint": MayOverstate(
        "{name}: the two lines of bearings at a joint",
        "7",
        "Both spans' reactions are taken on one line, so the moment that one loaded span gives it is left out. A "
        "column, a wall or a base takes that from the distance between "
        "the bearings; give 0 if the bearings share one line.",
    ),
    "element-two-lines": MayOverstate(
        "{name}: the bearings of two decks or spans",
        "7",
        "Their reactions are taken on one line, so the moment that it has when only one is loaded is left out. A "
        "column, a wall or a base takes that from each reaction's offset. If the bearings do share one line, give "
        "each reaction 0 as the distance between them.",
    ),
    "element-joint-reactions": (
        "Reactions under a joint",
        "CS 454",
        "The traffic's force is that of one placing on both spans, and is shared between them in the worst way that "
        "each span's own peak allows. Each span's permanent load is adverse or relieving.",
    ),
    "element-decks": (
        "Elements under more than one deck",
        "CS 454",
        "Each deck's reaction takes its own worst value, as if the same vehicle stood on both. That errs on the safe "
        "side. Their loaded lengths are added.",
    ),
    "element-standing": (
        "{name} has nothing left for traffic",
        "2.16",
        "With the partial factors applied, it fails under the loads that are not traffic. Check the input, and "
        "consider interim measures at once.",
    ),
    "element-governs": (
        "An element governs",
        "",
        "The capacity factor for {levels} is that of {names}. The deck's other checks give more.",
    ),
    "element-model-2-fails": (
        "Model 2 gives a lower result in an element",
        "CS 454",
        "{name} carries K = {k}, less than {level} needs. The rating follows model 1.",
    ),
    "element-condition": (
        "The condition factor is the deck's alone",
        "2.12.1",
        "It is not applied to the elements. Record their deterioration on each.",
    ),
    "element-alternatives": MayOverstate(
        "Permanent loads on {name} that do not add",
        "",
        "Rows with one name are alternatives, so only one row of {cases} acts at a time. If they act together, "
        "give each its own name.",
    ),
    "element-any": (
        "Traffic cases on {name} that add",
        "",
        "{cases} have level: any, so they may all act together. If they are alternatives, give them one name.",
    ),
    "element-effects": (
        "Effects that are given with an element",
        "CS 454",
        "Each permanent case is adverse or relieving as a whole. The rows of traffic for one level or vehicle "
        "are alternatives, of which the worst acts, and cases for any level add to it. "
        "They hold their impact, lane, dynamic and overload factors.",
    ),
    "element-reactions": (
        "Reactions on elements",
        "CS 454",
        "Each reaction that an element lists takes its worst value, whatever the others do, "
        "and so do permanent load and accompanying traffic. A reaction is vertical: braking, wind, earth "
        "pressure (but for a wall's retained fill), bearing friction and impact count only where they are given "
        "as effects. A line "
        "beam's reaction has no moment along the support but that of the eccentricity that is given.",
    ),
}


element_statement = wording(_STATEMENTS)
