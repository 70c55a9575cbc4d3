"""Lay a member's tendons along it, and refuse those that cannot be rated as they are described."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.bridge.prestress import TendonRun
from engine.bridge.tendons import Tendon
from engine.cs455.materials import Steel
from engine.cs455.prestress.end_blocks import GREATEST_RESTRAINT_SPACING
from engine.errors import InputError, Path, Problem
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.tendon import Line
from engine.members.reinforced import ReinforcedMember
from engine.members.zones import SAME_PLACE, Zone

#: A precast unit that passes an internal support by no more than this, in m, is taken to end on it.
_OVERRUN = 0.5
#: What may differ between the sections along one run.
_MAY_DIFFER = {"depth_mm", "prestress_mpa", "depth_measured", "cover_mm", "ducts_abreast", "in_links"}


def tendon_in(zone: Zone, name: str) -> Tendon | None:
    return next((each for each in zone.builder.given.tendons if each.name == name), None)


@dataclass(frozen=True, eq=False)
class Run:
    given: TendonRun
    #: As each zone that it passes through describes it.
    tendons: dict[Zone, Tendon]
    steel: Steel
    line: Line | None
    path: Path

    @property
    def tendon(self) -> Tendon:
        return next(iter(self.tendons.values()))

    def missing(self, message: str, *keys: str) -> Iterator[Problem]:
        """A problem at each of these keys that its tendons lack."""
        for zone, tendon in self.tendons.items():
            path = ("sections", zone.builder.name, "tendons", zone.builder.given.tendons.index(tendon))
            yield from (Problem(message, (*path, key)) for key in keys if not getattr(tendon, key))

    @property
    def pre_tensioned(self) -> bool:
        return self.tendon.system == "pre_tensioned"

    @property
    def late(self) -> bool:
        """Whether it was stressed on the finished member."""
        return not self.pre_tensioned and self.given.stressed_on != "precast"

    @property
    def start(self) -> float:
        return self.given.from_m + self.given.debonded_start_m

    @property
    def end(self) -> float:
        return self.given.to_m - self.given.debonded_end_m

    @property
    def title(self) -> str:
        return f"“{self.given.tendons}”, {self.given.from_m:g} to {self.given.to_m:g} m"

    @property
    def initial_stress(self) -> float:
        """Where only the prestress after losses is known, that."""
        stressing = self.given.stressing
        return (
            stressing.jacking_mpa if stressing else max(e.prestress_mpa or 0 for e in self.tendons.values())
        )

    def covers(self, x: Floats) -> Flags:
        return (self.start <= x) & (x <= self.end)

    def depth(self, zone: Zone, x: Floats) -> Floats:
        return self.line.depth(x) if self.line else np.full(np.shape(x), self.tendons[zone].depth_mm)

    def angle(self, x: Floats) -> Floats:
        return self.line.angle(x) if self.line else np.zeros(np.shape(x))

    def depths_in(self, zone: Zone) -> Floats:
        return self.depth(zone, np.linspace(max(zone.start, self.start), min(zone.end, self.end), 50))


def _implied(member: ReinforcedMember, name: str) -> Iterator[TendonRun]:
    """With no run given, tendons go as far as their sections do. They stop at hinges, and strands at supports."""
    stretches: list[list[float]] = []
    for zone in member.zones:
        if tendon := tendon_in(zone, name):
            supports = member.layout.supports[1:-1] if tendon.system == "pre_tensioned" else ()
            stops = sorted([*supports, *member.layout.hinges])
            cuts = [zone.start, *(x for x in stops if zone.start < x < zone.end), zone.end]
            for start, end in itertools.pairwise(cuts):
                if stretches and stretches[-1][1] == start and start not in stops:
                    stretches[-1][1] = end
                else:
                    stretches.append([start, end])
    return (TendonRun.model_construct(tendons=name, from_m=a, to_m=b) for a, b in stretches)


def _stressing_faults(run: Run) -> Iterator[Problem]:
    stressing, stated = run.given.stressing, [each.prestress_mpa for each in run.tendons.values()]
    if run.initial_stress >= run.steel.strength:
        message = f"a stress of {run.initial_stress:g} MPa is not less than the strength of {run.steel.name}"
        yield Problem(message, (*run.path, "stressing", "jacking_mpa") if stressing else run.path)
    if stressing is None:
        message = "CS 455 8.5 needs the tendons' prestress_mpa after losses, or a run with their stressing"
        yield from run.missing(message, "prestress_mpa")
        return
    if any(stated):
        yield Problem("give this, or prestress_mpa in the sections, but not both", (*run.path, "stressing"))
    for key in ("jacked_from", "draw_in_mm", "friction"):
        if (getattr(stressing, key) is None) != run.pre_tensioned:
            fault = (
                "does not apply to pre-tensioning" if run.pre_tensioned else "is missing; CS 455 8.7 needs it"
            )
            yield Problem(f"{key} {fault}", (*run.path, "stressing", key))
    if run.line is None and len({each.depth_mm for each in run.tendons.values()}) > 1:
        yield Problem("missing; the sections put these tendons at different depths", (*run.path, "profile"))


def _faults(member: ReinforcedMember, run: Run) -> Iterator[Problem]:
    given, tendon, zones = run.given, run.tendon, list(run.tendons)

    def fault(message: str, key: str = "") -> Problem:
        """A run that the file does not list has no keys, and is known by its tendons."""
        return Problem(message, (*run.path, key) if key and run.path[0] == "prestress" else run.path)

    yield from _stressing_faults(run)
    if given.to_m > member.length + 5:
        yield fault(f"{given.to_m:g} is over 5 m beyond the end of the deck", "to_m")
    if (given.debonded_start_m or given.debonded_end_m) and not run.pre_tensioned:
        yield fault("only pre-tensioned tendons are debonded; end the run at its anchorages")
    if run.pre_tensioned:
        message = (
            "pre-tensioned tendons need their count and diameter_mm, for their bond (CS 455 8.35 to 8.37)"
        )
        yield from run.missing(message, "count", "diameter_mm")
    elif tendon.bond != "external":
        yield from run.missing(
            "internal post-tensioned tendons need their duct_mm and count (CS 455 8.23)", "duct_mm"
        )
    if not run.pre_tensioned and given.stressed_on is None and any(e.builder.topping for e in zones):
        message = (
            "in a composite member, a run must say whether the tendons were stressed_on the precast unit"
        )
        yield fault(message, "stressed_on")
    if given.stressed_on == "composite" and run.pre_tensioned:
        yield fault("pre-tensioned tendons are stressed on the precast unit", "stressed_on")
    if not run.late and any(run.start + 1e-3 < x < run.end - 1e-3 for x in member.layout.supports[1:-1]):
        yield fault(
            "a precast unit that runs over an internal support is not modelled; give a run for each span"
        )
    for zone in zones:
        stages, depths = zone.builder.stages, run.depths_in(zone)
        top, bottom = (0, zone.builder.profile.depth) if run.late else (stages.unit_top, stages.unit_bottom)
        if depths.min() <= top or depths.max() >= bottom:
            yield fault(f"they leave the {'precast unit' if top else 'depth'} of section {zone.builder.name}")
    if tendon.bond == "external":
        most = GREATEST_RESTRAINT_SPACING * min(each.builder.profile.depth for each in zones) / 1e3
        if (given.restraint_spacing_m or np.inf) > most:
            message = (
                f"external tendons need a run with a restraint_spacing_m of no more than {most:g} m; "
                "second-order effects (CS 455 8.45) are not analysed"
            )
            yield fault(message, "restraint_spacing_m")


def _run(member: ReinforcedMember, given: TendonRun, path: Path) -> Run:
    zones = [e for e in member.zones if min(e.end, given.to_m) - max(e.start, given.from_m) > SAME_PLACE]
    tendons = {zone: tendon for zone in zones if (tendon := tendon_in(zone, given.tendons))}
    if not zones or len(tendons) < len(zones):
        raise InputError(f"every section along this run must have tendons named {given.tendons}", path)
    for x in (each for each in member.layout.hinges if given.from_m < each < given.to_m):
        raise InputError(f"it passes through the hinge at {x:g} m; end it there", path)
    first = next(iter(tendons.values()))
    line = Line([(e.at_m, e.depth_mm, e.level) for e in given.profile]) if given.profile else None
    if any(
        each.model_dump(exclude=_MAY_DIFFER) != first.model_dump(exclude=_MAY_DIFFER)
        for each in tendons.values()
    ):
        raise InputError(
            f"the tendons {given.tendons} differ between sections; give each kind its own name", path
        )
    if first.system == "pre_tensioned":
        # Strands take up no force beyond the tip of a cantilever, or where a unit just passes a pier.
        start, end = member.layout.concrete_extent
        for x in member.layout.supports[1:-1]:
            start = x if 0 < x - given.from_m <= _OVERRUN < given.to_m - x else start
            end = x if 0 < given.to_m - x <= _OVERRUN < x - given.from_m else end
        given = given.model_copy(update={"from_m": max(given.from_m, start), "to_m": min(given.to_m, end)})
    return Run(given, tendons, member.materials.steels[first.steel], line, path)


def _named(member: ReinforcedMember, name: str, home: Path) -> list[Run]:
    listed = [(i, each) for i, each in enumerate(member.bridge.prestress.runs) if each.tendons == name]
    runs = [_run(member, each, ("prestress", "runs", i)) for i, each in listed]
    for index, run in enumerate(runs):
        for other in runs[:index]:
            if other.given.from_m < run.given.to_m and run.given.from_m < other.given.to_m:
                raise InputError(
                    f"overlaps another run of {name}; give these tendons their own name", run.path
                )
            if other.late != run.late:
                raise InputError(f"every run of {name} must be stressed at the same stage", run.path)
    return runs or [_run(member, each, home) for each in _implied(member, name)]


def lay_runs(member: ReinforcedMember) -> list[Run]:
    homes: dict[str, Path] = {}
    for name, builder in member.builders.items():
        for index, tendon in enumerate(builder.given.tendons):
            homes.setdefault(tendon.name, ("sections", name, "tendons", index))
    runs: list[Run] = []
    problems: list[Problem] = []
    for name, home in homes.items():
        try:
            runs += _named(member, name, home)
        except InputError as error:
            problems += error.problems
    for run in runs:
        problems += _faults(member, run)
    if not problems and len({run.given.stressing is None for run in runs}) > 1:
        message = (
            "the losses of a member's tendons depend on one another, so give the stressing of all or of none"
        )
        problems.append(Problem(message, next(run.path for run in runs if run.given.stressing is None)))
    if problems:
        raise InputError(dict.fromkeys(problems))
    return runs
