"""The words of the notices that columns, walls, bases and bearing areas can carry."""

from engine.record import MayOverstate, Notice, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "bearing-itself": (
        "The bearings themselves",
        "10.5",
        "Only the stress on the concrete is checked. A bearing is assessed to CS 459.",
    ),
    "bearing-lifts": MayOverstate(
        "{name} may lift",
        "10.5",
        "Under some loading the least load on {name} is upward. Nothing that holds it down is checked, so the "
        "rating may be too high.",
    ),
    "local-bearing": (
        "Local bearing on {name}",
        "7.12, 11.4",
        "The stress under a bearing or other concentrated load on {name} is not checked. Add an element for "
        "bearing stress.",
    ),
    "plain-unrestrained": MayOverstate(
        "{name} is not restrained in position",
        "11.5",
        "Section 11 gives no axial limit for such a wall. Eq 11.5 is applied as one that it must meet at "
        "least; its sway, overturning and sliding are not checked.",
    ),
    "column-anchorage": (
        "Laps and anchorage in {name}",
        "7.4 (5), 9",
        "No lap is given for {bars}, so they are taken to develop their full strength. The anchorage of "
        "starter bars is not checked.",
    ),
    "prestressed-service": (
        "Serviceability of {name}",
        "8.33, 8.34",
        "Only the ultimate limit state is checked, with the tendons bonded and anchored at the section.",
    ),
    "tie-bending": MayOverstate(
        "{name} is not in tension alone",
        "8.34",
        "Under some loading it carries compression, shear or moment, none of which is checked, so the rating "
        "may be too high. For those, enter it as a column with tendons.",
    ),
    "ground": (
        "The ground under {name}",
        "7.18",
        "Bearing capacity, sliding and settlement are not checked. The working gives the factored pressures.",
    ),
    "piles": (
        "The piles under {name}",
        "7.20",
        "The piles, their fixing and the ground are not checked. Over every loading that was rated, the "
        "factored load on a pile runs from {least} to {most} kN, with compression positive.",
    ),
    "piles-in-line": (
        "Moment about the line of piles under {name}",
        "7.20",
        "The piles lie in one line, so they must take any moment about it in bending. That, and the torsion "
        "that it causes in the cap, are not checked.",
    ),
    "crosshead-plane": MayOverstate(
        "{name}: torsion, horizontal loads and joints",
        "5.17, 7",
        "It is checked for vertical loads on its centre line. Torsion, braking, wind, impact, temperature and the "
        "joints with its columns are not checked. Effects that are given with a column do not reach it.",
    ),
    "crosshead-anchorage": (
        "Laps and anchorage in {name}",
        "9",
        "No ends are given for {bars}, so they are taken to develop their full strength everywhere, even under "
        "a bearing near a tip.",
    ),
    "earth-stability": (
        "Stability of {name}",
        "CS 459",
        "Sliding, bearing pressure, slip of the ground, water pressure, and the wing walls and ballast wall are "
        "not checked. Nor is overturning, unless a base carries it.",
    ),
    # Warnings
    "crosshead-bearings": MayOverstate(
        "Bearings that {name} does not carry",
        "",
        "At support {support}, it has no bearing under members {members}. If they sit on it, add them.",
    ),
    "earth-propped": MayOverstate(
        "{name} may be propped",
        "Table 7.2",
        "Its top is held in position for buckling, but it carries the fill as a cantilever. A prop would lower the "
        "moment at its foot, and put its front face in tension higher up, which is not checked.",
    ),
    "column-restraint": (
        "Compression bars in {name}",
        "7.6, 7.15",
        "Not all of the bars are fully restrained, so their strength in compression is reduced: {bars}.",
    ),
    "column-sways": (
        "The equivalent moment is not used in {name}",
        "7.9.2",
        "An effective height is at least the clear height, so an end may sway, and the greater end moment is "
        "taken. If both ends are held in position, give a case of Table 7.2.",
    ),
    "tendon-ineffective": (
        "Ineffective wires in {name}",
        "8.3, A2.3",
        "The affected wires of {bars} have lost over 40% of their area, or cannot sustain their prestress, so "
        "all of their area is ignored.",
    ),
    # Technical approval
    "tendon-corrosion": (
        "Corroded tendons in {name}",
        "8.2",
        "If they are post-tensioned, the criteria for their assessment need approval.",
    ),
    # Assumptions
    "crosshead-frame": (
        "Crossheads",
        "4.2.1",
        "Each is an elastic frame with its columns, free to sway, with the stiffness of the whole concrete. A "
        "grillage's traffic is placed for each effect, so that its reactions coexist. Bearings are point loads. "
        "Moments are taken to the columns' centres, and shear to their faces. Tension from the frame adds its "
        "moment about the compression face, and compression is ignored.",
    ),
    "crosshead-apart": (
        "Loads on {name} that act independently",
        "",
        "A line beam's reactions, and effects that are given, are not known to coexist. Each bearing takes its "
        "greatest or its least, whichever is worse for the check, which is safe but may be severe.",
    ),
    "earth-cantilever": (
        "Walls that retain fill",
        "CS 459",
        "Each is a cantilever, checked at its foot, under level, drained fill with no wall friction. The surcharge "
        "is traffic, so the capacity factor multiplies it, and lighter levels take that of normal traffic. Where "
        "the fill relieves, it has the least coefficient. The figures are the loading set's.",
    ),
    "earth-base": (
        "Bases of walls that retain fill",
        "7.18",
        "The fill pushes on the whole height down to the underside of the base, and weighs on the heel, each "
        "adversely or not. Surcharge is tried beside the heel, and on it too. Nothing resists in front of the toe.",
    ),
    "end-fixity": (
        "Fixed ends of {name}",
        "7.2.1",
        "Table 7.2 is used, so each fixed end is taken to have a rotational stiffness of over {needed}.",
    ),
    "column-top": (
        "Loads from the top of a column or wall",
        "7.7",
        "The moment at the foot is that at the top plus the shear times the height. Forces from a restraint "
        "at the top, and loads within the height, count only where they are given.",
    ),
    "column-damage": (
        "Deterioration of a column or wall",
        "A2",
        "Each deteriorated section is checked for the worst effects anywhere in the height. Where bond is "
        "reduced and no lap is given, the bars' stress falls in the same proportion.",
    ),
    "wall-length": (
        "Length of a wall",
        "7.13",
        "The whole of the length that is given acts as one section, however the loads are spread along it.",
    ),
    "bearing-eccentric": (
        "Eccentric load on a bearing",
        "10.6, 10.7",
        "The load bears evenly on the part of the contact area that is centred on it.",
    ),
    "base-rigid": (
        "Bases and pile caps",
        "7.18 to 7.21",
        "Each is rigid and carries one column or wall. Ground takes no tension, and piles are equal and "
        "vertical. Moments are found at the faces of the column, or of the rectangle within a rounded one. "
        "Links and compression bars are ignored, and any deterioration is taken to lie everywhere.",
    ),
    "base-carries": (
        "Moments from a column on its base",
        "7.7, 7.9",
        "They include the column's construction tolerance and any additional moment, in the worst sense.",
    ),
    # Readings
    "base-shear": (
        "Shear in a spread base",
        "7.21 (1)",
        "The section at d from the column takes no enhancement for being near a support.",
    ),
    "base-shear-enhanced": (
        "Shear in a spread base",
        "7.21 (1), 5.6",
        "At the assessor's choice, sections from d to 3d take the enhancement of Eq 5.6c, with the bars "
        "anchored beyond each.",
    ),
    "cap-shear": (
        "Shear in a pile cap",
        "7.21.1 to 7.21.4",
        "A pile whose centre is past a section loads it in full. A shear span under d is taken as d, and "
        "one over 3d as 3d, so that a short anchorage lowers the resistance wherever the piles stand. A corner "
        "pile takes the enhancement for punching of 6.11.6, which is less than that of Eq 5.6c.",
    ),
    "cap-truss": (
        "The truss in a pile cap",
        "7.20.1",
        "The text gives no width for the strips that link the piles, so they are one diameter wide unless a "
        "width is entered. Struts are taken as cracked, and shear is checked as well.",
    ),
    "column-tolerance": (
        "Construction tolerance",
        "7.7.1",
        "It acts about both axes at once, in whichever sense is worse. Where the sides are equal, both axes "
        "are minor.",
    ),
    "column-slender": (
        "Slender columns and walls",
        "7.2, 7.9",
        "A column exactly at the limit is slender. 0.02N is N times 0.02 m. The last bracket of Eq 7.9.5a "
        "divides, as printed. A slender member must also pass as a short one, and one that is bent about both "
        "axes must also pass Eq 7.9.1 and 7.9.3.",
    ),
    "column-shear": (
        "Shear in columns and walls",
        "7.10.1, 5.9.1",
        "Tension reduces the factor of Eq 7.10.1, down to nothing. No enhancement is taken near a support. "
        "Links count only while the bars meet Eq 5.9.1 with no help from axial compression.",
    ),
    "column-formula": (
        "The formulae for rectangular columns",
        "7.4.1",
        "Only the outer row of bars on each face counts, and the neutral axis is taken at d_c. Below the load "
        "at which d_c is 2d′, the moment falls in a straight line to the bars' strength in tension.",
    ),
    "column-prestress": (
        "Prestressed columns",
        "8.33",
        "The prestress is allowed for in the strains. Slenderness follows section 7, and shear takes no "
        "benefit from the prestress.",
    ),
    "plain-shear": (
        "Shear in a plain wall",
        "11.6",
        "The text gives the weaker concrete the higher stress, so 0.30 MPa is taken at every strength. The "
        "limits are applied to the resultant of the forces in and across the plane of the wall.",
    ),
    "plain-shear-printed": (
        "Shear in a plain wall",
        "11.6",
        "At the assessor's choice, 0.45 MPa is taken up to a cube strength of 25 MPa, as the text has it, "
        "though its two stresses may be reversed. The limits are applied to the resultant horizontal force.",
    ),
}


_notice = wording(_STATEMENTS)


def stated(key: str, name: str = "", **words: str) -> Notice:
    """`name` is that of the element, where the notice names it."""
    return _notice(key, name, name=name, **words)
