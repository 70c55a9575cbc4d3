"""Elastic stresses in a section under a moment, with or without tension in the concrete. Tension is positive."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import SolverError
from engine.mechanics.arrays import Floats
from engine.mechanics.profile import Profile

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
#: What cracked concrete keeps of its stiffness, so that a trial with no compression can still be solved.
_RESIDUAL = 1e-9
_MAX_ITERATIONS = 200


@dataclass(frozen=True)
class ElasticSteel:
    """`prestress` is the stress when the section carries the prestress alone."""

    area: float
    depth: float
    modulus: float
    prestress: float = 0.0
    bonded: bool = True


@dataclass(frozen=True)
class Stresses:
    #: In the concrete, as if it took tension.
    top: float
    bottom: float
    steel: tuple[float, ...]
    #: The depth at which there is no strain, which may lie outside the section.
    neutral_axis: float


class ElasticSection:
    def __init__(self, profile: Profile, modulus: float, steel: Sequence[ElasticSteel]) -> None:
        self.profile, self.modulus = profile, modulus
        self._whole = self._concrete(0, profile.depth)
        self._places = np.array([(1, each.depth) for each in steel], dtype=float)
        area, self._prestress = np.array([(each.area, each.prestress) for each in steel], dtype=float).T
        self._moduli = np.array([each.modulus * each.bonded for each in steel], dtype=float)
        rigidity = area * self._moduli
        bars = self._places.T * (rigidity * (self._prestress == 0)) @ self._places
        self._steel = self._places.T * rigidity @ self._places
        first = np.linalg.solve(self._whole + bars, -(area * self._prestress) @ self._places)
        #: The stress in each layer when the concrete beside it has no strain.
        self.decompression = self._prestress - (self._prestress > 0) * self._moduli * (self._places @ first)
        self._load = -(area * self.decompression) @ self._places

    def _concrete(self, top: float, bottom: float) -> Floats:
        if bottom <= top or not (bands := self.profile.between(top, bottom)):
            return np.zeros((2, 2))
        start, end, first, last = np.array(bands).T[:, :, None]
        y = start + (end - start) * _GAUSS
        area = (end - start) / 2 * (first + (last - first) * _GAUSS)
        size, moment, inertia = (float((area * y**power).sum()) for power in range(3))
        return self.modulus * np.array([[size, moment], [moment, inertia]])

    def _compressed(self, plane: Floats) -> Floats:
        top, bottom = plane[0], plane[0] + plane[1] * self.profile.depth
        if min(top, bottom) >= 0 or max(top, bottom) <= 0:
            return self._whole * (top + bottom <= 0)
        axis = -plane[0] / plane[1]
        return self._concrete(0, axis) if top < 0 else self._concrete(axis, self.profile.depth)

    def stresses(self, moment: float, *, cracked: bool = True) -> Stresses:
        """`moment` is positive where it compresses the top."""
        load, scale = self._load + np.array([0, moment]), np.array([1, self.profile.depth])
        plane = np.linalg.solve(self._whole + self._steel, load)
        for _ in range(_MAX_ITERATIONS if cracked else 0):
            last, plane = (
                plane,
                np.linalg.solve(self._compressed(plane) + _RESIDUAL * self._whole + self._steel, load),
            )
            if np.abs((plane - last) * scale).max() <= 1e-7 * np.abs(plane * scale).max() + 1e-15:
                break
        else:
            if cracked:
                raise SolverError("the elastic stresses in a cracked section did not settle")
        top, curvature = plane.tolist()
        steel = self.decompression + self._moduli * (self._places @ plane)
        return Stresses(
            self.modulus * top,
            self.modulus * (top + curvature * self.profile.depth),
            tuple(steel.tolist()),
            -top / curvature if curvature else self.profile.depth,
        )
