"""The area and the stress that a member's tendons have at any position, after losses and defects."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from engine.cs455.prestress.cables import Cable
from engine.mechanics.arrays import Floats
from engine.members.prestress.forces import Forces
from engine.members.prestress.laid import LaidTendons
from engine.members.prestress.runs import Run
from engine.members.reinforced import ReinforcedMember
from engine.members.zones import Zone
from engine.record import SILENT


@dataclass(frozen=True)
class Break:
    """A share of a run's area that does not count between two places."""

    start: float
    end: float
    share: float
    words: str = ""


class StressedTendons(LaidTendons):
    def __init__(self, member: ReinforcedMember, earlier: StressedTendons | None = None) -> None:
        """`earlier` differs only in its defects, which change no loss of prestress."""
        super().__init__(member)
        self.forces: Forces | None = None
        if self.runs[0].given.stressing:
            self.forces = earlier.forces if earlier else Forces(self)
        #: By run, what defects take from it and the share that is not grouted. `Breaks` fills them in.
        self.lost: dict[Run, list[Break]] = {run: [] for run in self.runs}
        self.ungrouted = dict.fromkeys(self.runs, 0.0)

    def share_lost(self, run: Run, x: Floats) -> Floats:
        lost = sum((each.share * ((each.start <= x) & (x <= each.end)) for each in self.lost[run]), 0 * x)
        return np.minimum(lost, 1)

    def full_stress(self, run: Run, zone: Zone, x: Floats) -> Floats:
        """After losses, and once it is all transmitted."""
        if self.forces:
            return np.interp(x, self.forces.x, self.forces.stress[self.runs.index(run)])
        return np.full(np.shape(x), run.tendons[zone].prestress_mpa, dtype=float)

    def stresses(self, run: Run, start: float, end: float) -> Floats:
        """As `full_stress`, at places spread between two."""
        x = np.linspace(start, end, 41).clip(run.start + 1e-3, run.end - 1e-3)
        zones = [(zone, rows) for zone, rows in self.member.zones.each(x) if zone in run.tendons]
        return np.concatenate([self.full_stress(run, zone, x[rows]) for zone, rows in zones])

    def unbonded(self, run: Run) -> float:
        return 1 if run.tendon.bond != "bonded" else self.ungrouted[run]

    def _figures(self, run: Run, zone: Zone, x: Floats, *, sound: bool) -> tuple[Floats | float, ...]:
        """The bonded and the unbonded area, the depth, stress, angle, bond limit and additional strain."""
        stress, area = self.full_stress(run, zone, x), run.tendon.area_mm2
        left = 1 - (0 if sound else self.share_lost(run, x))
        # Wires that are lost are taken from the bonded tendons first.
        unbonded = np.minimum(self.unbonded(run), left) + 0 * x
        bonded = left - unbonded
        for start, end in self._ignored(run) if unbonded.any() else ():
            unbonded = unbonded * ~((start < x) & (x < end))
        limit = self.bondings[run].limit(SILENT, x, stress) if run.pre_tensioned else np.inf
        figures = run.depth(zone, x), stress * self.share(run, x), run.angle(x), limit
        strain = self.additional_strains[run] if unbonded.any() else 0
        return area * bonded, area * unbonded, *figures, strain

    def cables(self, zone: Zone, x: Floats, *, sound: bool = False) -> list[Cable]:
        """The same list all along a zone. A tendon has no area where it does not run."""
        found = []
        for tendon in zone.builder.given.tendons:
            runs = [run for run in self.runs if run.given.tendons == tendon.name and zone in run.tendons]
            figures = np.array([0, 0, tendon.depth_mm, 0, 0, np.inf, 0])[:, None] + 0 * x
            for run in runs:
                if (rows := run.covers(x)).any():
                    for row, each in zip(
                        figures, self._figures(run, zone, x[rows], sound=sound), strict=True
                    ):
                        row[rows] = each
            bonded, unbonded, depth, stress, angle, limit, strain = figures
            steel, late = self.member.materials.steels[tendon.steel], any(run.late for run in runs)
            cable = Cable(tendon, steel, bonded, depth, stress, angle, limit, late=late)
            found += [cable] if tendon.bond == "bonded" else []
            if tendon.bond != "bonded" or any(map(self.unbonded, runs)):
                found.append(replace(cable, area=unbonded, bonded=False, additional_strain=strain))
        return found
