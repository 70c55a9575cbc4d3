"""A section's moment resistance over the range of axial force that it can carry."""

import functools

import numpy as np

from engine.cs455.moment import strain_problem
from engine.cs455.section import Section
from engine.mechanics import strain
from engine.mechanics.arrays import Floats
from engine.record import SILENT


@functools.lru_cache(maxsize=256)
def interaction(section: Section) -> tuple[Floats, Floats]:
    """Axial forces that the section can carry, in kN, and its moment resistance with each, in kNm."""
    problem = strain_problem(SILENT, section)
    steel = sum(layer.developed_force().value for layer in section.layers)
    squash = problem.concrete.plateau * section.profile.area + steel
    forces = np.unique([*np.linspace(-0.999 * steel, 0, 60), *(squash * np.linspace(0, 1, 240) ** 1.5)])
    found = strain.solve([strain_problem(SILENT, section, each) for each in forces.tolist()])
    # A section with no steel left still stands under no load.
    kept = found.balanced | (forces == 0)
    return forces[kept] / 1e3, (found.moment * found.balanced)[kept] / 1e6
