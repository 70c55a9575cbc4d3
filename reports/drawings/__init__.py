"""Drawings as self-contained SVG, for pages and the PDF. They hold no ids, styles or scripts."""

from reports.drawings.cross_section import cross_section_svg
from reports.drawings.diagrams import influence_svg, moment_svg, shear_svg
from reports.drawings.element import figure_svg
from reports.drawings.elevation import elevation_svg
from reports.drawings.factors import levels_svg, sensitivity_svg
from reports.drawings.plan import plan_svg
from reports.drawings.plan_results import capacity_plan_svg, surface_svg
from reports.drawings.plate_plan import plate_plan_svg
from reports.drawings.section import section_svg
from reports.drawings.specimens import specimens_svg
from reports.drawings.surveys import survey_svg

__all__ = [
    "capacity_plan_svg",
    "cross_section_svg",
    "elevation_svg",
    "figure_svg",
    "influence_svg",
    "levels_svg",
    "moment_svg",
    "plan_svg",
    "plate_plan_svg",
    "section_svg",
    "sensitivity_svg",
    "shear_svg",
    "specimens_svg",
    "surface_svg",
    "survey_svg",
]
