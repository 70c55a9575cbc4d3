"""A deck, ready to be rated: its members, its grillage, its traffic, and every check on it."""

import copy
from collections.abc import Iterator

import numpy as np

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.loading import LoadingSet
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.check import Check
from engine.rating.grillage.directions import direction_checks
from engine.rating.grillage.longitudinal import Line, lines
from engine.rating.grillage.members import Members
from engine.rating.grillage.mesh import Mesh
from engine.rating.grillage.torsion import beam_checks
from engine.rating.grillage.transverse import Transverse
from engine.rating.replaced import check_replaced


class Model:
    def __init__(self, bridge: Bridge, loading: LoadingSet) -> None:
        assert isinstance(bridge.deck, Grillage)
        self.bridge, self.deck, self.loading = bridge, bridge.deck, loading
        self.members = Members(bridge, self.deck)
        self.mesh = Mesh(self.members, loading)
        self.analysis = Analysis(self.mesh, loading, bridge.traffic)
        self.transverse = Transverse(self.mesh, loading)
        self.lines = lines(self.mesh)

    def checks(self) -> list[Check]:
        found = self._checks(self.mesh, self.lines, 0, self.deck.length())
        return [each for each in found if not check_replaced(self.bridge, each.effect, each.member)]

    def checks_of(self, bridge: Bridge, start: float, end: float, record: int | None) -> list[Check]:
        """Between two positions, on a bridge that differs from this one only in its corrosion.

        Given the index of a record, only the members that it lies on are checked.
        """
        mesh = copy.copy(self.mesh)
        mesh.members = Members(bridge, self.deck, self.members.materials)
        members = [each for each in lines(mesh) if record is None or record in each.member.records]
        checks = self._checks(mesh, members, start, end)
        return [c for c in checks if record is None or any(record in each.records for each in c.sources)]

    def _checks(self, mesh: Mesh, members: list[Line], start: float, end: float) -> Iterator[Check]:
        for line in members:
            stations = [e for e in line.stations() if start - e.gaps[1] <= e.along <= end + e.gaps[0]]
            yield from line.checks(stations)
            yield from beam_checks(line, stations)
        reach = np.diff(mesh.along).max()
        nodes = np.flatnonzero((mesh.bays[:, 0] - reach < end) & (mesh.bays[:, 1] + reach > start)).tolist()
        if self.deck.form in ("solid_slab", "voided_slab"):
            yield from direction_checks(mesh, nodes)
        yield from self.transverse.checks(mesh, nodes)
