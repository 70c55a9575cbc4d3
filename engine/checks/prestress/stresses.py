"""Stresses at the serviceability limit state along a prestressed member, on the uncracked section."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.cs455.prestress.cables import stress_from
from engine.cs455.prestress.geometry import web_breadth, web_count
from engine.cs455.prestress.service import differential_shrinkage_force
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.stages import Stages
from engine.members.prestress.state import Prestress
from engine.members.zones import Zone
from engine.record import SILENT, Sheet, Term, total


def with_factors(loading: LoadingSet, **values: float) -> LoadingSet:
    changes = {
        key: getattr(loading.factors, key).model_copy(update={"value": v}) for key, v in values.items()
    }
    return loading.model_copy(update={"factors": loading.factors.model_copy(update=changes)})


def in_service(loading: LoadingSet) -> LoadingSet:
    """With the factors of the serviceability limit state on its permanent loads."""
    given = loading.service_factors
    others = dict.fromkeys(("concrete", "superimposed", "fill"), given.other.value)
    return with_factors(
        loading, surfacing=given.surfacing.value, relieving=1, gamma_f3=given.gamma_f3.value, **others
    )


def traffic_share(loading: LoadingSet) -> float:
    """Traffic in service, over that at the ultimate limit state."""
    service, ultimate = loading.service_factors, loading.factors
    return service.traffic.value * service.gamma_f3.value / (ultimate.traffic.value * ultimate.gamma_f3.value)


@dataclass(frozen=True, eq=False)
class Moments:
    """On one member in service, in kNm. Pairs of rows are the greatest sagging and the greatest hogging."""

    name: str
    prestress: Prestress
    x: Floats
    #: The part of the permanent moment that a precast unit carries alone.
    early: Floats
    permanent: Floats
    traffic: dict[str, Floats]


def _shrinkage(sheet: Sheet, prestress: Prestress, zone: Zone) -> Term | None:
    strain, builder = prestress.given.differential_shrinkage_microstrain, zone.builder
    if not (strain and builder.topping):
        return None
    return differential_shrinkage_force(
        sheet, strain / 1e6, builder.topping.modulus, builder.stages.topping.area
    )


class Stresses:
    def __init__(self, moments: Moments) -> None:
        self.moments, self.prestress, self.member = moments, moments.prestress, moments.prestress.member
        held = self.prestress.restraint(self._shrinkage_moment)
        self._held = 1e6 * np.interp(moments.x, self.prestress.beam.supports, held)
        self._lengths = self._between_zeros()

    def _shrinkage_moment(self, zone: Zone, x: Floats) -> Floats:
        force, stages = _shrinkage(SILENT, self.prestress, zone), zone.builder.stages
        return np.full(
            len(x), force.value * (stages.whole.centroid - stages.topping.centroid) if force else 0.0
        )

    def _between_zeros(self) -> Floats:
        """For each position, the distance between the points of no moment on either side, in mm."""
        x, length = self.moments.x, self.member.length
        if len(self.member.spans) == 1:
            return np.full(len(x), length * 1e3)
        sags = self.prestress.weights.moments(x, "self_weight") > 0
        zeros = np.array([0, *((x[:-1] + x[1:]) / 2)[sags[:-1] != sags[1:]], length])
        found: Floats = 1e3 * np.diff(zeros)[np.searchsorted(zeros[1:-1], x)]
        return found

    def parts(self) -> Iterator[tuple[Zone, Stages, Indices]]:
        """Lengths that have one section, each with the flanges that 4.16.2 allows."""
        for zone, rows in self.member.zones.each(self.moments.x):
            left, given = self.prestress.sections.left(zone), zone.builder.given
            for length in np.unique(self._lengths[rows]).tolist() if given.tendons else ():
                widest = web_breadth(left) + web_count(given, zone.builder.stages) * length / 5
                whole = given.member == "slab" or widest >= left.outline.breadths(0, left.soffit)[1]
                yield zone, left if whole else left.narrowed(widest), rows[self._lengths[rows] == length]

    def at(
        self, sheet: Sheet, zone: Zone, stages: Stages, rows: Any, fibre: str, level: str | None, sense: int
    ) -> Term:
        """The least compression if `sense` is −1, and the greatest if it is 1. With no level, there is no traffic."""
        depth = {
            "soffit": stages.unit_bottom,
            "top": stages.unit_top,
            "slab": stages.top,
            "under slab": stages.unit_top,
        }[fibre]
        slab, moments, shape = "slab" in fibre, self.moments, np.shape(rows)
        cables = self.prestress.sections.cables(zone, np.atleast_1d(moments.x[rows]))
        pressed = stress_from([each for each in cables if each.late or not slab], zone.builder.stages, depth)
        pressed = (pressed + np.zeros(np.size(rows))).reshape(shape)
        pressed = pressed * np.where(sense * pressed > 0, *self.prestress.bounds[::-1])
        parts = [
            sheet.given(
                "8.15", "Stress from prestress", "sigma_p", pressed, "MPa", "Compression is positive."
            )
        ]
        y, inertia = Term("y", stages.whole.centroid - depth), Term("I", stages.whole.inertia)
        side = int(sense * y.value < 0)
        sign, note = 1e6 * (1 - 2 * side), "Sagging is positive."
        moment = sheet.given(
            "CS 454", "Permanent moment in service", "M_G", sign * moments.permanent[side, rows], "Nmm", note
        )
        if stages.composite:
            early = sheet.given(
                "4.3", "Its part on the precast unit alone", "M_1", 1e6 * moments.early[rows], "Nmm"
            )
            moment -= early
            on_unit = (
                early * Term("y_p", stages.precast.centroid - depth) / Term("I_p", stages.precast.inertia)
            )
            parts += [] if slab else [sheet.step("4.3", "Stress from that part", "sigma_1", on_unit, "MPa")]
        if level:
            moment += sheet.given(
                "CS 454", "Traffic moment in service", "M_Q", sign * moments.traffic[level][side, rows], "Nmm"
            )
        note = "y is the height above the centroid of the section, with the flanges of 4.16.2."
        parts.append(
            sheet.step(
                "8.15",
                "Stress from load on the whole section",
                "sigma_2",
                moment * y / inertia,
                "MPa",
                note=note,
            )
        )
        if force := _shrinkage(sheet, self.prestress, zone):
            built = zone.builder.stages
            bending = force * Term("a", built.whole.centroid - built.topping.centroid) + Term(
                "M_r", self._held[rows]
            )
            stress = force / Term("A", built.whole.area) + bending * y / inertia
            stress = (
                stress - force / Term("n", built.ratio) / Term("A_cf", built.topping.area) if slab else stress
            )
            note = (
                "M_r is the moment from the supports' restraint. The stress counts only where it is adverse."
            )
            stress = sheet.step(
                "2.8", "Stress from differential shrinkage", "sigma_d", stress, "MPa", note=note
            )
            parts.append(Term("sigma_d", stress.value * (sense * stress.value > 0)))
        found = Term("n", stages.ratio) * total(parts) if slab else total(parts)
        return sheet.step("8.15", f"Stress at the {FIBRES[fibre]}", "sigma", found, "MPa")


FIBRES = {
    "soffit": "soffit",
    "top": "top of the prestressed concrete",
    "slab": "top of the in-situ concrete",
    "under slab": "bottom of the in-situ slab",
}
