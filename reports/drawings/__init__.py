"""Drawings as self-contained SVG, for pages and the PDF. They hold no ids, styles or scripts."""

from reports.drawings.diagrams import influence_svg, moment_svg, shear_svg
from reports.drawings.elevation import elevation_svg
from reports.drawings.factors import levels_svg, sensitivity_svg
from reports.drawings.section import section_svg
from reports.drawings.specimens import specimens_svg
from reports.drawings.surveys import survey_svg

__all__ = [
    "elevation_svg",
    "influence_svg",
    "levels_svg",
    "moment_svg",
    "section_svg",
    "sensitivity_svg",
    "shear_svg",
    "specimens_svg",
    "survey_svg",
]
