"""The words of every notice that a rating or a section check can carry."""

from engine.loading import LoadingSet
from engine.record import MayOverstate, Notice, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "model-2": MayOverstate(
        "Lane loading on a long deck",
        "CS 454",
        "The loaded length reaches {length} m. Model 1 alone is not enough beyond {limit} m, so the "
        "rating may be too high. Under the traffic, ask for model 2 and give the level's K.",
    ),
    "uplift": MayOverstate(
        "Uplift at supports",
        "4.1",
        "Under {level} the deck may lift off at {places}. The analysis takes it to be held down, so the "
        "rating may be too high.",
    ),
    "crowd-uplift": MayOverstate(
        "Uplift under more than the required crowd",
        "4.1",
        "The required crowd does not lift the deck at {places}, but the heavier crowd in the result may. The "
        "analysis takes it to be held down, so that figure may be too high.",
    ),
    "vehicle-uplift": MayOverstate(
        "Uplift under {vehicle}",
        "4.1",
        "With {vehicle} {case}, the deck may lift off at {places}. The analysis takes it to be held down, so "
        "the reserve factor may be too high.",
    ),
    "anchorage": (
        "Anchorage and laps",
        "9.1, 9.3",
        "The ends and laps of {bars} are not described. The bars are taken as effective wherever their "
        "section applies.",
    ),
    "lateral-stability": MayOverstate(
        "Lateral stability",
        "4.17, 4.18",
        "Unless it is restrained sideways, {members} is too slender to do without this check, so the rating "
        "may be too high.",
    ),
    "slab-transverse": (
        "Transverse bending, twisting and punching",
        "6.1, 6.11, 6.13",
        "A line beam carries load along the span only.",
    ),
    "voided-slab": (
        "Flanges of the voided slab",
        "6.3, 6.9, 6.10",
        "Transverse shear and wheel loads on the flanges are not checked.",
    ),
    "beam-transverse": (
        "Deck slab and torsion",
        "5.17, 6.1",
        "A line beam has no torque, and carries load along the span only.",
    ),
    "other-traffic": (
        "Footways, remaining carriageway and accidental loading",
        "CS 454",
        "Only vehicles in the traffic lanes are applied.",
    ),
    "substructure": ("Bearings and substructure", "7, 10.5 to 10.7", "Only the deck is modelled."),
    "loads-on-top": (
        "Restrained movements, and hung loads",
        "2.10.1, 5.5",
        "Creep, shrinkage, temperature and settlement are left out at the ultimate limit state, which needs a "
        "ductile structure with no distress from movement. Loads are taken to act on top of each member.",
    ),
    "creep-and-hung-loads": (
        "Creep and shrinkage, and hung loads",
        "2.10.1, 5.5",
        "Of restrained movements, only the temperatures and settlements that were given are applied. Loads are "
        "taken to act on top of each member.",
    ),
    "hinges": MayOverstate(
        "Half joints or hinges",
        "10.2, 10.4",
        "No joint is described at {places} m. Its nibs may be weaker than the deck, so the rating may be too high. "
        "Add an element that takes the hinge's reaction.",
    ),
    "column": MayOverstate(
        "Column checks",
        "5.2.1, 7",
        "The axial force is at least 0.1 f_cu A, so least eccentricity and slenderness need checking.",
    ),
    # Warnings
    "loading-unconfirmed": (
        "The loading is unconfirmed",
        "CS 454",
        "Its figures are recalled or second-hand until the owner confirms them against their own "
        "standards. No certificate can be signed before then.",
    ),
    "no-surfacing": MayOverstate(
        "No surfacing load",
        "",
        "The deck carries no permanent load of type surfacing. If it is surfaced, the rating is too high.",
    ),
    "tendons-stop-short": (
        "Tendons stop at or before a bearing",
        "8.37",
        "No tendon is anchored beyond the centre of the bearing at {place} m, so the end has little or no "
        "prestress, and the rating may be far too low. If they run on to the end of the beam, say so under "
        "the tendons' runs, which may start before the first support and end beyond the last.",
    ),
    "strands-at-a-hinge": (
        "Strands that end at a hinge",
        "8.37",
        "They have no force at {place} m, so only bars hold the shear there, and the rating may be far too low. "
        "If bars are anchored at the joint, add them to the section.",
    ),
    "bars-stop-short": (
        "Bars stop at or before a bearing",
        "5.6, 9.1",
        "The detailing ends {bars} at or before the centre of the bearing at {place} m, so they have little or "
        "no anchorage, and the rating may be far too low. If they run on, they may start before the "
        "first support, and end beyond the last. Give any hook or bend.",
    ),
    "beyond-tip": (
        "Steel runs past a free end",
        "9.1",
        "As entered, {steel} would leave the concrete at the tip of a cantilever. They are taken to stop there.",
    ),
    "smaller-bars": MayOverstate(
        "A lap to smaller bars",
        "9.4",
        "The lap in {bars} at {place} m passes on no more than {diameter} mm bars can carry, but the section's "
        "own bars count on both sides of it. If the smaller bars run on, the rating may be too high: give them "
        "a layer and a region of their own.",
    ),
    "corroded-links": MayOverstate(
        "Corroded links near a support",
        "Eq 5.9c",
        "Links have corroded within 3d of a support, where the shear resistance is enhanced. In tests of corroded "
        "beams, nearly all that failed below their predicted resistance had a shear span under 2.5d. If the rating "
        "relies on that enhancement, it may be too high.",
    ),
    "fatigue": (
        "Pitted bars and fatigue",
        "2.6, A1.2.2",
        "Local corrosion can reduce fatigue strength out of proportion. Decide and record whether fatigue "
        "needs assessing.",
    ),
    "condition-factor": (
        "Condition factor and deterioration together",
        "2.12.1",
        "Both are applied. The factor should be 1.0 where the deterioration is modelled.",
    ),
    "restraint": (
        "Compression bars are ignored",
        "5.3",
        "{bars} in {section} are marked as restrained, but {reason}.",
    ),
    "permanent-failure": (
        "The deck fails under its permanent load",
        "2.16",
        "With the partial factors applied, nothing is left for traffic. Check the input, and consider "
        "interim measures at once.",
    ),
    "undamaged": MayOverstate(
        "Sections are checked undamaged",
        "2.12",
        "Deterioration lies along the deck, so only a rating applies it.",
    ),
    "sensitivity-limit": (
        "Not every defect has a sensitivity analysis",
        "A2.5",
        "{shown} of the {count} corroded places have one: any at the governing place, then those with "
        "most loss.",
    ),
    # Assumptions
    "line-beam": (
        "Line beam",
        "4.2.1",
        "The analysis is elastic, on rigid supports, with the stiffness of the whole concrete section.{traffic}",
    ),
    "continuity": (
        "Permanent load on several spans",
        "4.1",
        "Each load on each span takes its full factor where it is adverse and the relieving factor where "
        "it is not, for moment and shear separately.{hogging}",
    ),
    "movements": (
        "Temperature and settlement",
        "2.10.1",
        "Each acts where it is adverse, with one temperature at a time. It is restrained by the short-term "
        "stiffness of the uncracked concrete, with no relief from creep or cracking.",
    ),
    "level-axis": (
        "Level neutral axis",
        "5.1",
        "The rest of the deck is taken to hold the member against bending sideways, so a lopsided section "
        "or a loss on one side does not tilt the neutral axis.",
    ),
    "links-anchored": (
        "Anchorage of shear reinforcement",
        "5.7.1, 5.8.1, 9.2",
        "Links whose ends are not described, and bent-up bars, are taken as anchored and effective "
        "wherever their section applies.",
    ),
    "ribbed-slab": (
        "Ribs as beams",
        "6.7",
        "A slab that is not a solid rectangle takes the shear rules for beams, on its least breadth.",
    ),
    "overlaps": (
        "Overlapping defects",
        "2.12",
        "Losses of section add. The least cover, the deepest delamination of each face and the lowest "
        "strengths hold. Bond is reduced by 30% once.",
    ),
    "undetailed-bond": (
        "Damaged bond without detailing",
        "A2.1",
        "A lap or anchorage that was only just long enough is taken to lie in the damage. Describing the "
        "bars' ends and laps may give a higher rating.",
    ),
    # Readings
    "convoys": (
        "Convoys",
        "CS 454",
        "A convoy is any number of one vehicle, all heading one way, each at its own worst gap. Mixed "
        "vehicles are not tried, since the loading set does not ask for them. On two spans of 12 m they add "
        "7.5% to the traffic's hogging moment.",
    ),
    "mixed-convoys": (
        "Convoys",
        "CS 454",
        "As the loading set asks, a convoy is any mix of the vehicles of its level and the lighter ones, all "
        "heading one way, each at its own worst gap. A gap may be under the least by up to 1/300 of the shortest "
        "span, so that the steps of the search err on the safe side.",
    ),
    "near-support": (
        "Shear near a support",
        "Eq 5.6c, 5.6d",
        "Closer than d, a_v is d. Both sides of the step at 3d are checked. Only shear that flows to the "
        "support is enhanced. V_ua is read as V_uc.",
    ),
    "haunch": (
        "Shear in a haunch",
        "5.4.1",
        "The shear that is checked and printed is V − M z′/z, where z is the lever arm of the elastic concrete "
        "section and z′ its slope. That is less than V where the depth grows with the moment, and more where it "
        "does not; both are taken.",
    ),
    "continuing-steel": (
        "Steel that counts for shear",
        "Eq 5.6b",
        "It is the least area, after corrosion, within d on either side of the section, and as far as any "
        "support within 3d.",
    ),
    "slab-floor": (
        "Slabs near a support",
        "6.5, Eq 5.6c",
        "Only V_uc takes the slab's 0.27; the lower bound keeps 0.24.",
    ),
    "longitudinal-steel": (
        "Links and longitudinal steel",
        "5.9.1",
        "The rule applies beside internal supports too, with coexistent moment and shear and the tension "
        "steel at the section itself.",
    ),
    "curves": (
        "Stress-strain curves",
        "3.4.1, 3.13.1, 3.14.1",
        "Their shapes are recalled from BS 5400-4, and have not been checked against the printed figures.",
    ),
    "compression-steel": (
        "Compression bars in the formulae",
        "Eq 5.2.2c",
        "Their stress is read as f_y / (γ_ms + f_y / 2000), and x is held to 0.5d.",
    ),
    "grade-460": (
        "Grade 460",
        "Table 2.13a",
        "A characteristic strength of 460 MPa is grade 460. Tested steel is so only if the input says.",
    ),
    "bond": (
        "Bond",
        "9.1, Eq 9.6a, A2.1",
        "Bond is not enhanced over bearings, the coefficient for tension serves in compression too, γ_mu "
        "is read as γ_mc, and delamination into a layer's cover brings the 30% reduction. Bars in a flange "
        "lie outside the links, unless they are marked as enclosed.",
    ),
    "degradation": (
        "Internal degradation",
        "B3",
        "The strengths are substituted whether or not B1 confirms degradation, but only where they are lower, "
        "and keep the partial factors of the undamaged concrete. Those for bond and bearing are no more than "
        "that for flexure.",
    ),
}


statement = wording(_STATEMENTS)


def convoy_reading(loading: LoadingSet) -> Notice:
    if loading.model_1.mixes_convoys:
        return statement("mixed-convoys").model_copy(update={"key": "convoys"})
    return statement("convoys")
