"""The words of every notice about prestress."""

from engine.record import MayOverstate, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "bounds": MayOverstate(
        "Bounds to the prestress",
        "8.4",
        "Tendons are corroded or poorly grouted, and no bounds to the prestress are given. If corrosion may"
        " have cost prestress, the rating may be too high.",
    ),
    "end-blocks": MayOverstate(
        "End blocks and deviators",
        "8.39",
        "No end block is described for the anchorages of {tendons}, which are unbonded.",
    ),
    "anchorage-zones": (
        "Equilibrium and spalling of end blocks, and deviators",
        "8.39, 8.42",
        "Only the bursting of the prisms that are described is checked.",
    ),
    "vibration": (
        "Vibration of external tendons",
        "8.45.2",
        "The restraints of {tendons} are over 12 m apart.",
    ),
    "shrinkage": (
        "Differential shrinkage",
        "2.8",
        "No figure is given, so the stresses in service leave it out and the SLS class may be too good.",
    ),
    "crack-widths": (
        "Crack widths",
        "8.15, Table 8.15b",
        "With bonded and unbonded tendons together, class 3 needs crack widths by BS 5400-4.",
    ),
    "imported-service": (
        "SLS class",
        "2.4, 8.15",
        "The imported effects are for the ultimate limit state, so the SLS class is not determined.",
    ),
    "imported-secondary": MayOverstate(
        "Secondary effects of prestress",
        "4.4",
        "They are not calculated for imported members. Unless a permanent load case holds them, the rating "
        "of a continuous or restrained member may be too high.",
    ),
    # Warnings
    "class": (
        "The deck does not meet SLS class 3",
        "8.15",
        "Under {level}, cracking or compression in service is expected to exceed the criteria for "
        "durability. The rating is for the ultimate limit state alone.",
    ),
    "joint-opens": (
        "A joint has too little compression in service",
        "8.16",
        "Under {level}, the joint at {place} m has {stress} MPa, and needs more than {limit} MPa.",
    ),
    "duct-cover": (
        "Low cover to ducts",
        "8.38",
        "The ducts of {tendons} have {cover} mm of cover, which is less than 50 mm.",
    ),
    "loose": (
        "Strands with low cover",
        "8.36.2",
        "Some lengths of {tendons} have under two diameters of cover and no links round them, so they are "
        "not effective there. Strands in a flange are taken to lie outside the links. If the links do enclose "
        "them, mark them as enclosed.",
    ),
    "standing": (
        "{what} fails",
        "",
        "It takes no traffic, so every capacity factor is nil.",
    ),
    "future": (
        "Corroded tendons",
        "A2.5, 2.6",
        "Wires can break without warning as corrosion goes on. Allow for it, decide whether fatigue needs "
        "assessing, and propose monitoring or repair.",
    ),
    # Assumptions
    "stated": (
        "Prestress as entered",
        "8.5, 8.35",
        "The prestress after losses was entered, not calculated. Where Equation 8.35 is used, the initial "
        "force is taken as within 75% of the tendons' strength.",
    ),
    "modulus": (
        "Kind of tendon",
        "3.14.2, 3.14.3",
        "The modulus of {steels} is 200 GPa, as for wire and 7-wire strand. Alloy bars and 19-wire strand have "
        "165 or 175 GPa, which can lower the moment resistance.",
    ),
    "ages": (
        "Ages at transfer",
        "Tables 8.8.3, 8.9.1",
        "Transfer is taken to have been at 3 to 5 days for pre-tensioning, and at 7 to 14 days for "
        "post-tensioning, in {exposure} exposure.",
    ),
    "stages": (
        "Construction in stages",
        "4.3",
        "Each precast unit carried, unpropped and alone, the self weight and any load of type concrete. "
        "That counts in the cracking moment and in service. The moment resistance is the finished "
        "section's, in the weaker concrete.",
    ),
    "made-continuous": (
        "Spans made continuous",
        "4.3, 4.4",
        "Creep moves the deck from the state it was built in towards that of one cast and stressed whole. "
        "Each check takes the worse of the two.",
    ),
    "bare-span": (
        "A span has no tendons",
        "8.5",
        "The sections of {spans} have tendons, but no run lies there, so they count for nothing. "
        "Give a run for each span.",
    ),
    "grillage": (
        "Prestress on a grillage",
        "4.4",
        "The grillage restrains the curvature that each member's tendons give it, which gives the secondary effects. "
        "Where statics alone gives a member's moments, tendons that were stressed on its precast units have none. "
        "No prestress passes from one member into its neighbours.",
    ),
    "service": (
        "Stresses in service",
        "8.15",
        "They are from prestress, permanent load and {traffic}. Temperature, settlement, model 2 and "
        "special vehicles are left out, and in-situ concrete in tension is taken as reinforced. The "
        "environment is {environment}.",
    ),
    # Readings
    "factors": (
        "Factors on prestress",
        "2.9, 8.4",
        "Each effect of prestress on shear takes 0.87 where it helps and 1.15 where it does not, each with "
        "the worse bound. Secondary effects take 1.0 and γf3.",
    ),
    "shear": (
        "Cracked shear",
        "8.22",
        "Eq 8.22d is read as the greater of V_cr1 and V_cr2, and f_t as 0.32 √(f_cu / γ_mc). Every "
        "coexistent moment and shear is tried, against a straight limit that is never above the clause's "
        "curve. Equation 8.25.1 applies beside internal supports too.",
    ),
    "tension-zone": (
        "Steel in the tension zone",
        "8.22, 8.25.1, 8.26",
        "It is the bars in the far half, and the tendons below twice the depth of the stress block or below "
        "mid-depth; shallower tendons count in part. Links are taken as upright, and as anchored round the "
        "deepest bars or pre-tensioned tendons. M₀ is the lesser of its values at d and d_s.",
    ),
    "degradation": (
        "Prestress in degraded concrete",
        "B3",
        "The strength for bond also serves for M_cr, f_t, the limits of tension in service, and transmission "
        "and reanchorage lengths.",
    ),
    "joints": (
        "Joints between segments",
        "Table 8.16, Eq 8.28",
        "Grout takes the limit for mortar. With only unbonded tendons, d_t2 is the distance from the joint, "
        "but not less than half the depth.",
    ),
    "composite": (
        "Composite sections in shear",
        "Eq 8.22a, 8.22b",
        "V_co is the lesser of the precast unit's and the composite section's. Infill adds no more than "
        "half of the least V_cr to a cracked section.",
    ),
    "ducts": (
        "Ducts",
        "8.23",
        "A duct narrows the section at every level that it passes through within one depth along the "
        "member, in every shear rule.",
    ),
    "strand-bond": (
        "Bond of pre-tensioned tendons",
        "8.17 (6), 9.1",
        "Beyond the transmission length they gain stress as plain bars would. A broken strand counts again "
        "only once it can develop its strength. Strands in a flange lie outside the links, unless they are "
        "marked as enclosed.",
    ),
    "creep": (
        "Creep",
        "Table 8.8.3",
        "The figure for high stress in strong pre-tensioned concrete is read as 60, not 48, millionths. "
        "Creep is from the stress at transfer, with no relief from later loads or losses.",
    ),
    "unbonded": (
        "Unbonded tendons",
        "8.1, Table 8.17.1",
        "They gain strain only if they lie near the soffit from end to end; the table's empty cells are "
        "nil. The tendons that fail in 8.1 are counted in this member alone, and its shear then takes the "
        "additive rules.",
    ),
    "defects": (
        "Defects of tendons",
        "8.2.1, 8.3, 8.3.1",
        "A poorly grouted tendon is unbonded from end to end. A corroded wire must hold its prestress at "
        "f_pu / γ_ms. Ineffective wires count for nothing within their reanchorage length, and losses that "
        "overlap add.",
    ),
    "compression": (
        "Compression in service",
        "Tables 2.13b, 8.15a",
        "The factor for axial load is used wherever both faces of a concrete are in compression. γ_me is "
        "read as γ_mc.",
    ),
    # Technical approval
    "criteria": (
        "Post-tensioning with poor grout or corrosion",
        "8.2",
        "The criteria for assessing {tendons} are those of 8.2.1, 8.3 and A2.3.",
    ),
    "eurocode-ageing": (
        "Creep and shrinkage by Eurocode 2",
        "8.8.3, 8.9.1",
        "The losses use the strains of BS EN 1992, in place of Tables 8.8.3 and 8.9.1.",
    ),
    "tested-ageing": (
        "Creep and shrinkage from tests",
        "8.8, 8.9",
        "The losses use strains that were entered from experimental evidence.",
    ),
    "eurocode-shear": (
        "Prestressed shear by Eurocode 2",
        "8.19 (2)",
        "The truss of BS EN 1992 is used in place of the additive approach. Without links, every section is"
        " taken as cracked.",
    ),
    "match-cast": (
        "Match-cast joints",
        "8.29",
        "They are checked by Equation 8.27, on friction alone.",
    ),
}


stated = wording(_STATEMENTS, "prestress-")
