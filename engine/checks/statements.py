"""The words of the notices about the truss, torsion, longitudinal shear, infill and voided slabs."""

from engine.record import MayOverstate, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "flange-shear": (
        "Longitudinal shear in flanges",
        "5.28 (2)",
        "No upright shear plane is described for {sections}.",
    ),
    "interface-shear": MayOverstate(
        "Longitudinal shear between precast and in-situ concrete",
        "5.28 (1)",
        "No level shear plane is described for {sections}. The parts are taken to act together, "
        "so the rating may be too high.",
    ),
    "transverse-planes": (
        "Longitudinal shear in members across the deck",
        "5.28",
        "The shear planes of {sections} are checked only where those sections run along the deck.",
    ),
    "beam-torsion": MayOverstate(
        "Torsion in beams and diaphragms",
        "5.17 to 5.27",
        "The analysis relies on the torsional stiffness of {sections}, but torsion is not described there, so "
        "the rating may be too high. Describe it, or use a torsionless analysis (4.2.4).",
    ),
    # Warnings
    "torsion-unreinforced": (
        "Torsion without closed links",
        "5.19, 5.21",
        "No effective closed links are described for {sections}, so no reinforcement counts in torsion there. "
        "This is a lower bound; describe any under the section's torsion.",
    ),
    "void-criteria": (
        "Equation 6.7.1 is not used",
        "6.7.1",
        "In {section} the ribs are taken as beams in {face}, because {reason}.",
    ),
    # Technical approval
    "variable-angle-truss": (
        "Shear by the variable angle truss",
        "5.10",
        "Where links are effective, shear follows EN 1992-1-1 6.2.3, with cot θ from {least:g} to {most:g} and "
        "the partial factors of CS 455. EN 1992-2 and the UK annexes have not been consulted.",
    ),
    "eurocode-torsion": (
        "Torsion by the Eurocode",
        "5.22 (2)",
        "Where a reinforced section has effective closed links, torsion with shear follows EN 1992-1-1 6.3.2, "
        "with cot θ from {least:g} to {most:g} and the partial factors of CS 455. EN 1992-2 and the UK annexes "
        "have not been consulted.",
    ),
    "tested-infill": (
        "Shear in infill concrete, from tests",
        "10.1",
        "The infill of {section} may add up to {ratio:g} of the precast beam's V_c, in place of 0.5.",
    ),
    # Readings
    "truss": (
        "The variable angle truss",
        "5.10",
        "f_ck is 0.8 f_cu. The truss is as deep as the lever arm, up to 0.9d, and gains nothing near supports "
        "or from axial force. Bent-up bars count for no more than the links. Without effective links at 45° or "
        "more, and across a deck, the other rules apply. Equation 5.10.4 is applied at end supports and wherever "
        "stronger steel lies within the shift of 5.10.4 (2); elsewhere the moment checks meet 5.10.4 (2).",
    ),
    "torsion": (
        "Torsion with shear and bending",
        "5.20, 5.21, 5.23.1, 5.26",
        "The longitudinal steel is twice what is left in the weaker of the top and the bottom. Links are shared "
        "with shear without enhancement, and with the weaker face in tension. 5.21 (2) is read as "
        "(x_1 + y_1) / 4. A T, L or I section's web runs its whole depth, and has no resistance without closed "
        "links. Flanges count only where the section has not deteriorated.",
    ),
    "torsion-prestressed": (
        "Torsion in a prestressed section",
        "5.20, Eq 8.32",
        "f_pe takes the 0.87 of Table 2.9, which the equation does not show. The links are taken to carry all "
        "of the shear, and only what is left of them resists torsion.",
    ),
    "torsion-tube": (
        "Torsion by the Eurocode",
        "5.22 (2)",
        "Only the web or the box counts. The tension from shear is added to that from the moment everywhere, "
        "and Equation 6.31 is not used to waive the check.",
    ),
    "shear-planes": (
        "Longitudinal shear",
        "5.28.1, Eq 5.29b, 5.30",
        "All of the shear acts on the whole, uncracked section. The weakest of its concretes counts. The limit "
        "on f_s is read as 10 L_s / A_e, and the spacing limits hold on every plane. Corrosion is applied to "
        "the links, but other bars that cross a plane are taken as entered.",
    ),
    "infill-shear": (
        "Infill concrete",
        "10.1",
        "The infill is taken to hold no longitudinal steel, and to be tied to the beams by transverse bars "
        "through their webs. It adds nothing to the crushing limit or to a truss, and short anchorage reduces it.",
    ),
    "cells": (
        "The cells of the voided slab",
        "6.3.1, 6.8, 6.9",
        "Each flange and rib keeps its least thickness over the whole size of a void, and has a hinge at each "
        "end. Links are ignored in their transverse shear. The outer rib takes all of the twisting at an edge.",
    ),
    "lightweight": (
        "Lightweight aggregate concrete",
        "1.1, 5.6.2, 9.1",
        "Its strength must exceed 25 MPa. The 0.9 on V_uc also reduces the lower bound of Equation 5.6c. It "
        "holds foamed slag unless the input rules that out. Its weight is as the permanent loads give it.",
    ),
}


beam_statement = wording(_STATEMENTS)
