"""A member with its tendons, if it has any, and the moment that each of its sections resists."""

from __future__ import annotations

import copy
import functools
from collections.abc import Mapping, Sequence

import numpy as np

from engine.bridge.deterioration import Deterioration
from engine.bridge.sections import Face
from engine.cs455.moment import moment_resistances
from engine.cs455.section import Section
from engine.cs455.shear import longitudinal_capacity
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam
from engine.members.prestress.state import Prestress
from engine.members.prestress.steps import steps
from engine.members.reinforced import ReinforcedMember
from engine.members.stations import Stations
from engine.members.weights import Permanent
from engine.record import SILENT, Sheet


class Member(ReinforcedMember):
    prestress: Prestress | None

    def _damage(self, defects: Mapping[int, Deterioration]) -> None:
        super()._damage(defects)
        tendons = not self.layout.joints and any(each.given.tendons for each in self.builders.values())
        self.prestress = Prestress(self, vars(self).get("prestress")) if tendons else None

    @functools.cached_property
    def tendon_steps(self) -> list[float]:
        """A member that is made from this one, with other defects, keeps them."""
        return steps(self.prestress) if self.prestress else []

    def permanent(self, beam: Beam, loading: LoadingSet) -> Permanent:
        """The effects of the loads that act on it alone."""
        return Permanent(self, beam, loading, self.prestress.locked(loading) if self.prestress else ())

    def with_defects(self, defects: Mapping[int, Deterioration]) -> Member:
        other = copy.copy(self)
        other._damage(defects)
        return other

    def section(self, x: float, face: Face, sheet: Sheet = SILENT, *, links: bool = True) -> Section:
        if self.prestress and self.zones.at(x).builder.given.tendons:
            return self.prestress.sections.one(sheet, x, face, links=links)
        return self.passive(x, face, sheet, links=links)

    def sections(self, x: Floats, face: Face) -> list[Section]:
        if self.prestress:
            self.prestress.sections.prepare(x, face)
        return [self.section(each, face) for each in x.tolist()]

    def capacities_along(self, stations: Stations, faces: Sequence[Face]) -> Floats:
        """By face: the moment resistance and the force that the tension steel can carry, in kNm and kN, by station."""
        x, spread = stations.x, np.arange(len(stations))
        # Only bond, prestress and haunches make a section vary along a piece.
        if not (self.anchorages.detailed or self.prestress or self.haunches):
            _, first, spread = np.unique(stations.piece, return_index=True, return_inverse=True)
            x = x[first]
        sections = [each for face in faces for each in self.sections(x, face)]
        self._find_capacities(sections)
        found = np.array([self._capacities[each] for each in sections]).reshape(len(faces), len(x), 2)
        return found[:, spread].swapaxes(1, 2)

    def _find_capacities(self, sections: Sequence[Section]) -> None:
        if new := [each for each in dict.fromkeys(sections) if each not in self._capacities]:
            for section, moment in zip(new, moment_resistances(new, self.moment_method), strict=True):
                force = 0 if section.prestressed else float(longitudinal_capacity(SILENT, section))
                self._capacities[section] = moment / 1e6, force / 1e3

    def moment_resistance(self, x: float, face: Face) -> float:
        """In kNm, before the condition factor."""
        section = self.section(x, face)
        self._find_capacities([section])
        return self._capacities[section][0]
