"""Special vehicles as rows of axles, with their dynamic and overload factors."""

import itertools
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from engine.bridge.explain import suggestion
from engine.bridge.traffic import OwnVehicle, Traffic
from engine.errors import InputError, Problem
from engine.loading.model import LoadingSet
from engine.loading.other_models import AbnormalVehicle
from engine.loading.trains import Layout, Train
from engine.mechanics.arrays import Floats
from engine.record import Sheet, Term, greatest

Speed = Literal["normal", "low"]
#: Speed, and whether other traffic accompanies the vehicle, in the order of a result's cases.
CASES: tuple[tuple[Speed, bool], ...] = (("normal", True), ("normal", False), ("low", True), ("low", False))


def case_words(speed: Speed, accompanied: bool) -> str:
    return f"at {speed} speed, {'with' if accompanied else 'without'} other traffic"


def dynamic_factor(loading: LoadingSet, axle_kn: Term) -> Term:
    rule = loading.special.dynamic
    return greatest(rule.coefficient * (rule.reference_kn / axle_kn) ** rule.exponent, rule.least)


def clear_distance(loading: LoadingSet, speed: Speed) -> float:
    """From the end axles to any other traffic in the lane."""
    return (loading.special.clear_normal_m if speed == "normal" else loading.special.clear_low_m).value


@dataclass(frozen=True, eq=False)
class SpecialVehicle:
    name: str
    title: str
    #: Each spacing and heading that differs. Their `level` is the vehicle's name.
    trains: tuple[Train, ...]
    #: Each wheel's distance from the centre line.
    wheels: tuple[float, ...]
    width: float
    gamma_fl: float
    loading: LoadingSet
    #: HB takes neither the dynamic nor the overload factors.
    amplified: bool = True

    def factors(self, train: Train, speed: Speed) -> tuple[float, ...]:
        """From the leftmost axle: the dynamic factor times the overload of an axle that is not critical."""
        loads = np.array(train.loads)
        found = np.full(len(loads), self.loading.special.overload_other.value if self.amplified else 1.0)
        if self.amplified and speed == "normal":
            found *= dynamic_factor(self.loading, Term("q", loads)).value
        return tuple(found.tolist())

    @cached_property
    def factored(self) -> dict[Speed, list[Floats]]:
        """Each train's axles, with every factor but `critical`."""
        gamma = self.gamma_fl * self.loading.factors.gamma_f3.value
        return {
            speed: [gamma * np.multiply(each.loads, self.factors(each, speed)) for each in self.trains]
            for speed, _ in CASES
        }

    @property
    def critical(self) -> float:
        """The further factor on the most critical axle, which acts as impact does in model 1."""
        rules = self.loading.special
        return rules.overload_critical.value / rules.overload_other.value if self.amplified else 1.0


def _trains(name: str, axles: tuple[float, ...], variants: list[tuple[float, ...]]) -> tuple[Train, ...]:
    found: dict[object, Train] = {}
    headings: tuple[tuple[Literal["left", "right"], int], ...] = (("left", 1), ("right", -1))
    for spacings, (heading, order) in itertools.product(variants, headings):
        offsets = tuple(round(x, 9) for x in itertools.accumulate(spacings[::order], initial=0.0))
        train = Train(name, name, heading, axles[::order], Layout(offsets, offsets[-1] + 1), 0)
        found.setdefault((train.loads, offsets), train)
    return tuple(found.values())


def _variants(vehicle: AbnormalVehicle) -> list[tuple[float, ...]]:
    spacings, at = vehicle.spacings_m, vehicle.varied_spacing or 1
    return [spacings, *((*spacings[: at - 1], gap, *spacings[at:]) for gap in vehicle.other_spacings_m)]


def _across(loading: LoadingSet, track: float | None, count: int) -> tuple[tuple[float, ...], float]:
    """The wheels, and a width that passes them by as much as an SV's does."""
    standard = loading.special.wheels.track_m.value
    track = track or standard
    wheels = tuple(np.linspace(-track / 2, track / 2, count).round(9).tolist())
    return wheels, round(track + loading.special.width_m.value - standard, 9)


def own_vehicle(loading: LoadingSet, own: OwnVehicle) -> SpecialVehicle:
    trains, gamma = _trains(own.name, own.axles_kn, [own.spacings_m]), loading.factors.special_vehicle.value
    return SpecialVehicle(
        own.name, own.name, trains, *_across(loading, own.track_m, own.wheels), gamma, loading
    )


def _hb(loading: LoadingSet, units: float) -> SpecialVehicle:
    hb = loading.special.hb
    trains = _trains("HB", tuple(units * axle for axle in hb.axles_kn), _variants(hb))
    across = _across(loading, hb.wheel_spacing_m * (hb.wheels - 1), hb.wheels)
    title = f"HB, {units:g} units"
    return SpecialVehicle("HB", title, trains, *across, loading.factors.hb.value, loading, amplified=False)


def special_vehicles(loading: LoadingSet, traffic: Traffic) -> list[SpecialVehicle]:
    """Those that a bridge file asks for."""
    known = {each.name: each for each in loading.special.vehicles}
    problems = [
        Problem(
            f"the loading set has no vehicle named {name}; {suggestion(name, known)}",
            ("traffic", "special_vehicles", index),
        )
        for index, name in enumerate(traffic.special_vehicles)
        if name not in known
    ]
    if problems:
        raise InputError(problems)
    gamma, across = loading.factors.special_vehicle.value, _across(loading, None, 2)
    found = [
        SpecialVehicle(
            name, name, _trains(name, known[name].axles_kn, _variants(known[name])), *across, gamma, loading
        )
        for name in traffic.special_vehicles
    ]
    found += [_hb(loading, traffic.hb_units)] if traffic.hb_units else []
    return found + [own_vehicle(loading, each) for each in traffic.own_vehicles]


def axle_factor_working(sheet: Sheet, vehicle: SpecialVehicle, speed: Speed) -> None:
    if not vehicle.amplified:
        return
    rules = vehicle.loading.special
    for load in sorted(set(vehicle.trains[0].loads)) if speed == "normal" else ():
        factor = dynamic_factor(vehicle.loading, Term("q", load))
        sheet.step("CS 458", f"Dynamic factor on an axle of {load:g} kN", "k_d", factor)
    dynamic = "its dynamic factor times " if speed == "normal" else ""
    note = (
        f"Each axle's factor in the table is {dynamic}{rules.overload_other.value:g}, "
        f"or {rules.overload_critical.value:g} on the most critical."
    )
    sheet.remark("CS 458", "Overload", note)
