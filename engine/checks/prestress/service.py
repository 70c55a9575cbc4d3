"""The SLS class of a prestressed deck under each level of traffic (2.4, 8.15, 8.16)."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.checks.prestress.stresses import FIBRES, Moments, Stresses
from engine.cs455.prestress import service
from engine.cs455.prestress.shear import cracking_strength
from engine.loading import LEVEL_TITLES
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.stages import Stages
from engine.members.zones import Zone
from engine.record import SILENT, Calculation, Sheet, Term
from engine.results.prestress import CLASS_TITLES, ServiceClass, ServiceResult, ServiceStresses

_ORDER = list(CLASS_TITLES)
_BY_TENSION: dict[int, ServiceClass] = {1: "1", 2: "2", 3: "3"}


@dataclass(frozen=True)
class _Worst:
    """A stress, ranked so that the greatest decides."""

    rank: tuple[float, float]
    stress: float
    limit: float
    x: float
    place: str
    fibre: str
    explain: Callable[[Sheet], object]
    third: float | None = None


class _Part:
    def __init__(self, stresses: Stresses, zone: Zone, stages: Stages, rows: Indices) -> None:
        self.stresses, self.zone, self.stages, self.rows = stresses, zone, stages, rows
        self.prestress, self.x = stresses.prestress, stresses.moments.x[rows]
        self.unit, self.topping = self.prestress.sections.concretes(zone)
        names = {each.name for each in zone.builder.given.tendons}
        runs = [each for each in self.prestress.runs if each.given.tendons in names]
        self.pre_tensioned = all(each.pre_tensioned for each in runs)
        #: The class beyond class 2, where Table 8.15b does not apply.
        self.beyond: ServiceClass | None = None
        if any(map(self.prestress.unbonded, runs)):
            self.beyond = (
                "not required" if all(each.tendon.bond != "bonded" for each in runs) else "not assessed"
            )
        self._known: dict[object, Floats] = {}

    def stress(self, fibre: str, level: str | None, sense: int) -> Floats:
        if (key := (fibre, level, sense)) not in self._known:
            self._known[key] = self.stresses.at(SILENT, self.zone, self.stages, self.rows, *key).value
        return self._known[key]

    def _worst(
        self, rank: tuple[float, float], row: int, key: tuple[str, str | None, int], limit: float,
        limits: Callable[[Sheet], object], third: float | None = None,
    ) -> _Worst:  # fmt: skip
        x, name = (
            float(self.x[row]),
            self.stresses.moments.name or self.prestress.member.span_at(float(self.x[row])).name,
        )

        def explain(sheet: Sheet) -> None:
            self.stresses.at(sheet, self.zone, self.stages, self.rows[row], *key)
            limits(sheet)

        place = f"{name}, {x:.2f} m from the left end"
        return _Worst(rank, float(self.stress(*key)[row]), limit, x, place, FIBRES[key[0]], explain, third)

    def limits(self, sheet: Sheet) -> tuple[Term, Term | None]:
        given, basis = self.prestress.given, self.prestress.member.materials.results[self.unit.name].basis
        second = service.class_2_limit(
            sheet, cracking_strength(self.unit), basis, pre_tensioned=self.pre_tensioned
        )
        if self.beyond:
            return second, None
        spread = given.distributed and self.pre_tensioned
        return second, service.class_3_limit(
            sheet,
            cracking_strength(self.unit),
            self.zone.builder.profile.depth,
            given.environment,
            distributed=spread,
        )

    def tension(self, level: str) -> Iterator[_Worst]:
        second, third = self.limits(SILENT)
        for fibre in ("soffit", "top"):
            tension = -self.stress(fibre, level, -1)
            row = int(tension.argmax())
            number = int(service.service_class(tension[row], second.value, third.value if third else -np.inf))
            rank = (
                _ORDER.index(_BY_TENSION.get(number) or self.beyond or "none"),
                float(tension[row] / second.value),
            )
            yield self._worst(
                rank, row, (fibre, level, -1), float(second), self.limits, float(third) if third else None
            )

    def compression(self) -> Iterator[_Worst]:
        for concrete, fibres in ((self.unit, ("soffit", "top")), (self.topping, ("slab", "under slab"))):
            if concrete is None:
                continue
            basis = self.prestress.member.materials.results[concrete.name].basis
            for fibre, other in (fibres, fibres[::-1]):
                axial = self.stress(other, None, 1) > 0
                options = [
                    service.compression_limit(SILENT, concrete.fcu, basis, axial=e).value
                    for e in (True, False)
                ]
                limits = np.where(axial, *options)
                row = int((usage := self.stress(fibre, None, 1) / limits).argmax())
                limit = functools.partial(
                    service.compression_limit, fcu=concrete.fcu, basis=basis, axial=bool(axial[row])
                )
                yield self._worst((0, float(usage[row])), row, (fibre, None, 1), float(limits[row]), limit)

    def joints(self, level: str) -> Iterator[_Worst]:
        for row, x in enumerate(self.x.tolist() if self.prestress.given.joints else ()):
            if (joint := self.prestress.joint_at(x)) and not joint.reinforced:
                least = service.MORTAR_JOINT_STRESS if joint.filler in ("mortar", "grout") else 0

                def limit(sheet: Sheet, least: float = least) -> Term:
                    return sheet.given(
                        "Table 8.16", "Least compression at the joint", "sigma_j", least, "MPa"
                    )

                for key in (("soffit", level, -1), ("top", level, -1)):
                    yield self._worst((0, least - float(self.stress(*key)[row])), row, key, least, limit)


class Service:
    def __init__(self, members: Sequence[Moments]) -> None:
        self.members = members
        self._parts = [
            _Part(stresses, *each) for stresses in map(Stresses, members) for each in stresses.parts()
        ]
        self._compression = max(
            (each for part in self._parts for each in part.compression()), key=lambda e: e.rank
        )

    def of(self, level: str) -> tuple[ServiceResult, Calculation]:
        tension = max((each for part in self._parts for each in part.tension(level)), key=lambda e: e.rank)
        joint = max(
            (each for part in self._parts for each in part.joints(level)), key=lambda e: e.rank, default=None
        )
        compression, sheet = self._compression, Sheet()
        found = "none" if compression.stress >= compression.limit else _ORDER[int(tension.rank[0])]
        for clause, title, each in (
            ("8.15", "Tension, with traffic", tension),
            ("8.15", "Compression, under permanent load", compression),
            ("8.16", "Joint between segments", joint),
        ):
            if each:
                sheet.remark(clause, title, f"{each.place}, at the {each.fibre}.")
                each.explain(sheet)
        sheet.remark("Table 8.15a", "SLS class", f"{CLASS_TITLES[found]}.")
        result = ServiceResult(
            sls_class=found,
            place=tension.place,
            fibre=tension.fibre,
            tension_mpa=0 - tension.stress,
            class_2_limit_mpa=tension.limit,
            class_3_limit_mpa=tension.third,
            compression_mpa=compression.stress,
            compression_limit_mpa=compression.limit,
            joint_mpa=(joint.stress, joint.limit, round(joint.x, 3)) if joint else None,
            working=f"service:{level}",
        )
        return result, sheet.calculation(f"{LEVEL_TITLES[level]}: stresses in service")

    def diagram(self, level: str) -> ServiceStresses:
        """Of the member that has the most tension."""
        worst = max(self._parts, key=lambda part: max(each.rank for each in part.tension(level))).stresses
        parts = [each for each in self._parts if each.stresses is worst]
        order = np.argsort(np.concatenate([each.x for each in parts]), kind="stable")

        def joined(values: Callable[[_Part], Floats]) -> tuple[float, ...]:
            return tuple((np.concatenate([values(each) for each in parts])[order].round(3) + 0).tolist())

        return ServiceStresses(
            member=worst.moments.name,
            level=level,
            positions_m=joined(lambda part: part.x),
            permanent_top_mpa=joined(lambda part: part.stress("top", None, -1)),
            permanent_soffit_mpa=joined(lambda part: part.stress("soffit", None, -1)),
            top_mpa=joined(lambda part: part.stress("top", level, -1)),
            soffit_mpa=joined(lambda part: part.stress("soffit", level, -1)),
            class_2_limit_mpa=joined(lambda part: part.limits(SILENT)[0].value + 0 * part.x),
        )
