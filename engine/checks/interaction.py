"""A section's moment resistance over the range of axial force that it can carry."""

import functools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.cs455.moment import strain_problem
from engine.cs455.section import Section
from engine.mechanics import strain
from engine.mechanics.arrays import Floats
from engine.record import SILENT

#: Shares of the steel's force in tension, and of the squash load.
_FINE = np.linspace(-0.999, 0, 60), np.linspace(0, 1, 240) ** 1.5
_COARSE = (
    np.array([-0.999, -0.5, -0.1]),
    np.array([0, 1, 2.5, 5, 8, 12, 17, 23, 30, 38, 47, 57, 70, 85, 97]) / 100,
)


def _curves(sections: Sequence[Section], shares: tuple[Floats, Floats]) -> list[tuple[Floats, Floats]]:
    problems, forces = [strain_problem(SILENT, each) for each in sections], []
    for section, problem in zip(sections, problems, strict=True):
        steel = sum(layer.developed_force().value for layer in section.layers)
        squash = problem.concrete.plateau * section.profile.area + steel
        forces.append(np.unique([*(steel * shares[0]), *(squash * shares[1])]))
    found = strain.solve(
        [replace(p, axial_force=e) for p, own in zip(problems, forces, strict=True) for e in own.tolist()]
    )
    cuts = np.cumsum([len(each) for each in forces])[:-1]
    # A section with no steel left still stands under no load.
    rows = zip(
        forces, np.split(found.balanced, cuts), np.split(found.moment * found.balanced, cuts), strict=True
    )
    return [(own[kept | (own == 0)] / 1e3, moments[kept | (own == 0)] / 1e6) for own, kept, moments in rows]


@functools.lru_cache(maxsize=256)
def interaction(section: Section) -> tuple[Floats, Floats]:
    """Axial forces that the section can carry, in kN, and its moment resistance with each, in kNm."""
    return _curves([section], _FINE)[0]


def outlines(sections: Sequence[Section]) -> dict[Section, tuple[Floats, Floats]]:
    """A few points of each `interaction`. The straight lines between them lie just inside it."""
    distinct = [*dict.fromkeys(sections)]
    return dict(zip(distinct, _curves(distinct, _COARSE), strict=True))
