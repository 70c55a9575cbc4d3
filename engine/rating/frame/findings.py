"""Turn a critical station of a frame into a finding, with its loads, its working and its picture."""

import copy
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.analysis.frame.analysis import FrameAnalysis, Way
from engine.analysis.frame.figures import Combined, combination_figure
from engine.analysis.placed import in_words, placed_vehicles
from engine.checks.axial import axial_finding, capacity_factor
from engine.checks.check import Working
from engine.checks.finding import Finding
from engine.checks.tabulated import Solved
from engine.loading.cases import LoadCase
from engine.loading.combinations import FRAME_HEADINGS, Action, Group, Loads
from engine.loading.crowd import crowd_words, loaded_lengths
from engine.loading.special import SpecialVehicle
from engine.loading.strip.across import Kind
from engine.loading.strip.along import Spread
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT, M
from engine.members.member import Member
from engine.place import MemberKind, Place
from engine.rating.frame.limits import clear_of_joints
from engine.rating.frame.narrowing import Critical, Narrowing
from engine.rating.frame.traffic import Loaded, on_lines
from engine.record import Table
from engine.results.traffic import PlacedLoad, PlacedVehicle, Traffic

#: Loads are tabulated in single precision.
_ROUNDING = 1e-4
#: No finding is further than this share above the straight limits that found it.
_INSIDE = 0.03


class Shown:
    def __init__(
        self,
        analysis: FrameAnalysis,
        narrowing: Narrowing,
        case: LoadCase,
        surcharge: float,
        critical: Critical,
    ) -> None:
        self.analysis, self.traffic, self.case, self.critical = analysis, narrowing.traffic, case, critical
        self.strip, self.lines, self.surcharge = (
            narrowing.traffic.strip,
            narrowing.lines(critical.pair),
            surcharge,
        )
        self.index, self.weights = (
            narrowing.limits.station.item(critical.pair),
            narrowing.limits.weights[critical.pair],
        )
        self.loaded = critical.worst.loaded
        self.others = list(self._others())

    def _others(self) -> Iterator[tuple[str, list[Loaded | None]]]:
        """The traffic that accompanies a special vehicle: the worst for each limit."""
        traffic, beside, start = self.traffic, self.critical.beside, self.loaded.arrangement.positions[0]
        if beside.single:
            yield "Beside it", traffic.alongside(self.lines, beside)
        if clear := traffic.clear(self.case):
            left, right = (
                start - clear + self.strip.step,
                start + self.loaded.train.layout.offsets[-1] + clear - self.strip.step,
            )
            sides = [
                [traffic.heaviest(e, lambda _: traffic.accompanying, allowed) for e in self.lines.T]
                for allowed in (lambda e: e.ends <= left, lambda e: e.positions >= right)
            ]
            total = sum(on_lines(each, self.lines) for each in sides)
            shares = (traffic.room(self.lines, beside) / np.maximum(total, 1e-9)).clip(max=1)
            for title, found in zip(("To its left", "To its right"), sides, strict=True):
                pairs = zip(found, shares, strict=True)
                yield title, [e and e._replace(cells=share * e.cells) for e, share in pairs]

    def _on_the_strip(self, loaded: Loaded) -> Floats:
        """By station and action."""
        scale = self.critical.beside.vehicle if loaded is self.loaded else 1
        return scale * np.tensordot(loaded.cells, self.traffic.influences, 1)

    def crowd(self) -> tuple[PlacedLoad, ...]:
        if self.loaded.run.kind != "crowd":
            return ()
        edges, pressure = self.strip.edges, self.strip.loading.footway_kn_m2.value
        shares = (self.loaded.cells / self.loaded.run.loads.diagonal()).round(6)
        return tuple(
            PlacedLoad(
                kind="footway",
                from_m=edges[cells.start],
                to_m=edges[cells.stop],
                load=share * pressure,
                unit="kN/m²",
            )
            for cells, share in loaded_lengths(edges, shares)
        )

    @property
    def words(self) -> str:
        loaded, case = self.loaded, self.case
        if loaded.run.kind == "crowd":
            return crowd_words(
                self.strip.loading.footway_kn_m2.value, [(e.from_m, e.to_m) for e in self.crowd()]
            )
        if not case.vehicle:
            return in_words(loaded.train, [loaded.arrangement])
        at = loaded.arrangement.positions[0]
        return f"{case.title}, heading {loaded.train.heading}, with its leftmost axle at {at:.2f} m"

    def _surcharge(self) -> Way:
        title, factor, effects = self.critical.soil.surcharges[self.critical.worst.surcharge]
        return Way(f"Surcharge of {self.surcharge:g} kN/m² on {title}", factor, self.surcharge * effects)

    def loads(self) -> Loads:
        def action(way: Way) -> Action:
            return Action(way.title, way.effects[self.index], way.factor)

        vehicle, factors = self.case.vehicle, self.strip.loading.factors
        fixed: list[Group] = [tuple(map(action, each)) for each in self.critical.soil.standing]
        for title, found in self.others:
            gamma = factors.accompanying.value * factors.gamma_f3.value
            actions = (
                Action(
                    f"{title}: {in_words(e.train, [e.arrangement])}",
                    self._on_the_strip(e)[self.index],
                    gamma,
                    True,
                )
                for e in found
                if e
            )
            fixed.append((Action("", np.zeros(LIMIT)), *actions))
        gamma = vehicle.gamma_fl * factors.gamma_f3.value if vehicle else self.strip.gamma
        moving = Way(self.words, gamma, self._on_the_strip(self.loaded)), self._surcharge()
        return Loads(tuple(fixed), tuple((action(each),) for each in moving))

    def vehicles(self) -> tuple[PlacedVehicle, ...]:
        loaded, special = self.loaded, self.case.vehicle
        if loaded.run.kind == "crowd":
            return ()
        factors = special.factors(loaded.train, self.case.speed) if special else ()
        found = placed_vehicles(
            loaded.train, [loaded.arrangement], special.critical if special else self.strip.impact, factors
        )
        others = (
            placed_vehicles(e.train, [e.arrangement], self.strip.impact) for _, (e, _) in self.others if e
        )
        return *found, *(each.model_copy(update={"accompanying": True}) for group in others for each in group)

    def _axles(self) -> Iterator[tuple[str, float, float, float, Spread]]:
        """Those of the load that the factor multiplies, where they reach the frame."""
        loaded, edges = self.loaded, self.strip.edges
        who: Kind | SpecialVehicle = self.case.vehicle or ("convoy" if loaded.run.lane else "single")
        trains = loaded.arrangement.trains or [loaded.train]
        for train, position, vehicle in zip(
            trains, loaded.arrangement.positions, self.vehicles(), strict=False
        ):
            spread = np.array(self.strip.spread(train, np.array([position]), who))[:, 0].T
            for axle, (start, end, share) in zip(
                sorted(vehicle.axles, key=lambda e: e.at_m), spread, strict=True
            ):
                if start < edges[-1] and edges[0] < end:
                    share *= self.critical.beside.vehicle * (1 if self.case.vehicle else self.strip.flow)
                    yield (
                        vehicle.name.partition(" (")[0],
                        axle.at_m,
                        axle.load_kn,
                        axle.factor,
                        Spread(start, end, share),
                    )

    def axle_table(self) -> Table:
        rows = (
            (
                name,
                at,
                load,
                factor,
                float(share),
                f"{start:.2f} to {end:.2f}",
                float(load * factor * share / (end - start)),
            )
            for name, at, load, factor, (start, end, share) in self._axles()
        )
        return Table(
            title="Axles on the strip, before γfL and γf3; the share holds any factor for traffic flow",
            headings=(
                "Vehicle",
                "Position, m",
                "Axle, kN",
                "Factor",
                "Share",
                "Spread over, m",
                "Load, kN/m",
            ),
            decimals=(0, 2, 1, 3, 4, 0, 1),
            rows=tuple(rows),
        )

    def combined(self) -> Combined:
        soil, surcharge = self.critical.soil, self._surcharge()
        chosen = [
            max(group, key=lambda each: float(self.weights[0] @ each.effects[self.index]))
            for group in soil.standing
        ]
        placed = [self.loaded, *(each for _, (each, _) in self.others if each)]
        effects = sum(each.effects for each in (*chosen, surcharge)) + sum(map(self._on_the_strip, placed))
        assert isinstance(effects, np.ndarray)
        axles = [
            (at, load * factor, float(e.start), float(e.end)) for _, at, load, factor, e in self._axles()
        ]
        sides = soil.surcharged[self.critical.worst.surcharge]
        return Combined(
            soil, [self.surcharge * each for each in sides], axles, effects[:, M], self.index, self.crowd()
        )


def finding(
    analysis: FrameAnalysis,
    member: Member,
    narrowing: Narrowing,
    case: LoadCase,
    surcharge: float,
    critical: Critical,
) -> Finding:
    shown, (index, check, number) = (
        Shown(analysis, narrowing, case, surcharge, critical),
        narrowing.limits.pairs[critical.pair],
    )
    station, loads, soil = analysis.stations[index], shown.loads(), critical.soil
    upright, x = analysis.mesh.lines[station.member].placed.upright, clear_of_joints(member, station.x)
    place = Place(member.span_at(x).name, MemberKind.WALL if upright else MemberKind.FRAME, station.x)
    if check:
        # Where the worst case only just meets the second limit, rounding must not undo that.
        eased = copy.copy(check)
        eased.limits = check.limits.copy()
        eased.limits[:, 1, LIMIT] -= _ROUNDING * abs(shown.weights[1] @ loads.extreme(shown.weights[1]).at(0))
        found = Solved([eased], loads).finding(number, place, FRAME_HEADINGS)
    else:
        factor, worst = capacity_factor(member, x, loads.extreme(shown.weights[0]).alone(), added=True)
        found = axial_finding(member, x, place, factor, worst, FRAME_HEADINGS)
    found = replace(found, factor=min(found.factor, (1 + _INSIDE) * critical.worst.factor + 1e-3))
    modulus = analysis.moduli[station.ground] if len(analysis.moduli) > 1 else None
    words = [shown.words, soil.title.lower(), f"springs of {modulus:,.0f} kN/m³" if modulus else ""]
    words += (
        [f"surcharge on {soil.surcharges[critical.worst.surcharge].title}"]
        if critical.worst.surcharge
        else []
    )

    def working(case: LoadCase) -> Working:
        *before, last = found.working(case).calculations
        if shown.vehicles():
            last = last.model_copy(update={"tables": (shown.axle_table(), *last.tables)})
        return Working([*before, last], [combination_figure(analysis, shown.combined(), case.title)])

    placed = Traffic(
        kind=shown.loaded.run.kind,
        description="; ".join(filter(None, words)),
        vehicles=shown.vehicles(),
        loads=shown.crowd(),
    )
    return replace(found, placed=placed, working=working, loads=shown)
