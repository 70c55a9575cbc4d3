"""Fatigue of one layer of steel, from the deck's own influence lines and the user's traffic counts."""

import functools
from collections.abc import Callable, Iterator

import numpy as np

from engine.bridge import Bridge
from engine.bridge import sections as given_sections
from engine.bridge.opinions import Fatigue, FatigueTraffic
from engine.cs455.section import Layer, Section, ShearSteel, effective_depth
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.mc90 import fatigue
from engine.mc90.materials import GAMMA_S, check_bars
from engine.mc90.shear import FLATTEST_STRUT
from engine.mechanics import rainflow
from engine.mechanics.arrays import Floats
from engine.opinions.case import Work, against, normal_weight
from engine.opinions.crossings import Site, histories, site
from engine.opinions.result import Value
from engine.opinions.service import elastic
from engine.record import SILENT, Term

#: In a prestressed section, stresses are found at so many moments, up to twice what the steel could carry.
_MOMENTS_TRIED = 1001
#: A cycle of less than this, in MPa, does less than 1e-10 of damage on any curve, and is left out.
_SMALLEST_RANGE = 0.5
#: A history of moment and shear, with the permanent load, gives one of stress.
Stress = Callable[[Floats], Floats]


def _curves(work: Work, given: Fatigue, described: given_sections.Section) -> list[fatigue.Curve]:
    tendon = next((each for each in described.tendons if each.name == given.bars), None)
    if tendon:
        detail = given.detail or ("curved" if tendon.system == "post_tensioned" else "straight")
        if detail in ("bent", "welded") or given.marine:
            raise InputError("Model Code 1990 (Table 6.7.2) has no curve for bent, welded or marine tendons")
        others = {"straight": [], "curved": [fatigue.CURVED_TENDON], "coupler": [fatigue.TENDON_COUPLER]}
        return [fatigue.STRAIGHT_TENDON, *others[detail]]
    diameter = next(
        e.diameter_mm for e in (*described.bars, *described.shear_steel()) if e.name == given.bars
    )
    if diameter is None:
        raise InputError(f"fatigue depends on the diameter_mm of “{given.bars}”, which is not given")
    link = any(each.name == given.bars for each in described.shear_steel())
    bent = link or given.detail in ("bent", "curved") or given.mandrel_mm is not None
    if bent and given.mandrel_mm is None:
        work.caution("No mandrel_mm is given, so the bend is taken at its sharpest, which is a lower bound.")
    curves = [fatigue.bar_curve(work, diameter, (given.mandrel_mm or 0) if bent else None)]
    return (
        curves + [fatigue.WELDED] * (given.detail in ("welded", "coupler")) + [fatigue.MARINE] * given.marine
    )


def _bond_factor(work: Work, section: Section, layer: Layer, described: given_sections.Section) -> float:
    tendons, sizes = (
        [e for e in section.layers if e.prestress and e.bonded],
        [e.diameter_mm for e in described.bars if e.diameter_mm],
    )
    if layer.prestress or not sum(each.area for each in tendons):
        return 1
    side = [e for e in section.layers if not e.prestress and e.in_tension == layer.in_tension]
    zeta = min(fatigue.LEAST_BOND["pre_tensioned" if e.pre_tensioned else "post_tensioned"] for e in tendons)
    areas = Term("A_s", sum(each.area for each in side)), Term("A_p", sum(each.area for each in tendons))
    bond = work.given("MC90 6.7.2", "Least ratio of bond strengths for the system", "zeta", zeta)
    return float(fatigue.bond_factor(work, *areas, Term("phi_s", min(sizes, default=0)), bond))


def _in_bending(work: Work, section: Section, layer: Layer, factor: float) -> Stress:
    work.given("MC90 6.7.2", "Modular ratio, in the cracked section", "alpha", fatigue.MODULAR_RATIO)
    model, index = elastic(section, layer.steel.modulus / fatigue.MODULAR_RATIO), section.layers.index(layer)

    reach = 2 * section.profile.depth * sum(each.area * each.steel.strength for each in section.layers) / 1e6
    grid = np.linspace(-reach, reach, _MOMENTS_TRIED) if section.prestressed else np.zeros(1)

    @functools.cache
    def under(moment: float) -> float:
        return model.stresses(moment * 1e6).steel[index]

    def stress(effects: Floats) -> Floats:
        low, high = effects[0].min(), effects[0].max()
        tried = [low, *grid[(low < grid) & (grid < high)], high]
        result: Floats = factor * np.interp(effects[0], tried, [under(float(each)) for each in tried])
        return result

    return stress


def _in_links(work: Work, place: Site, links: ShearSteel) -> Stress:
    if links.angle != 90:
        raise InputError("fatigue of shear reinforcement is found for upright links only")
    depths = [
        effective_depth(SILENT, place.member.section(place.x, face)).value for face in ("sagging", "hogging")
    ]
    z = work.step("MC90 6.3.3.2", "Lever arm", "z", 0.9 * Term("d", depths[place.permanent[0] < 0]), "mm")
    note = f"The steepest strut, which gives the most stress; the code allows up to {FLATTEST_STRUT}."
    slope = work.given("MC90 6.7.6", "Slope of the struts, cot θ", "c_theta", 1, note=note)
    each = fatigue.link_stress(
        work, Term("V", 1e3), Term("A_sw", links.area), Term("s_w", links.spacing), z, slope
    )
    return lambda effects: float(each) * np.abs(effects[1])


def _crossings(place: Site, loading: LoadingSet, given: Fatigue, traffic: FatigueTraffic) -> Iterator[Floats]:
    if traffic.greatest_moment_knm is not None:
        yield np.array(
            [np.linspace(traffic.least_moment_knm or 0, traffic.greatest_moment_knm, 41), np.zeros(41)]
        )
    else:
        fixed = np.array(place.permanent)[:, None]
        yield from (fixed + given.dynamic_factor * each for each in histories(place, loading, traffic))


def _steel(work: Work, place: Site, given: Fatigue) -> tuple[Stress, float]:
    """How its stress is found, and its strength."""
    section, described = (
        place.member.section(place.x, "sagging", work),
        place.member.zones.at(place.x).builder.given,
    )
    normal_weight(section.concrete)
    if described.in_situ:
        raise InputError(
            "the stresses in a composite section depend on its stages, which only a rating follows"
        )
    every: list[Layer | ShearSteel] = [*section.layers, *section.shear_steel]
    steel = next((each for each in every if each.name == given.bars), None)
    if steel is None:
        raise InputError(f"the section at {given.position_m:g} m has no steel named {given.bars}")
    if isinstance(steel, Layer) and not steel.bonded:
        raise InputError("Model Code 1990 (Table 6.7.2) covers only tendons that are embedded in concrete")
    if steel.area <= 0:
        raise InputError(f"nothing of “{given.bars}” carries load at {given.position_m:g} m")
    if isinstance(steel, ShearSteel):
        if any(each.greatest_moment_knm is not None for each in given.traffic):
            raise InputError("a range of moment gives no stress in links; they need vehicles")
        check_bars(steel.name, steel.strength)
        return _in_links(work, place, steel), steel.strength
    if not steel.prestress:
        check_bars(steel.name, steel.steel.strength)
    strength = steel.steel.strength * (0.9 if steel.prestress else 1)
    return _in_bending(work, section, steel, _bond_factor(work, section, steel, described)), strength


def _spectrum(
    work: Work, place: Site, loading: LoadingSet, given: Fatigue, stress: Stress, curves: list[fatigue.Curve]
) -> tuple[list[tuple[str, float, float]], float]:
    """Each cycle with its number, for each vehicle's worst direction and variant; and the greatest stress."""
    gamma = fatigue.GAMMA_SD * fatigue.GAMMA_FAT / (1 - (given.strength_reduction_pct or 0) / 100)

    def harm(ranges: list[float]) -> float:
        return sum(1 / min(curve.endurance(gamma * each) for curve in curves) for each in ranges)

    spectrum, greatest = [], 0.0
    for number, traffic in enumerate(given.traffic, 1):
        found = [stress(each) for each in _crossings(place, loading, given, traffic)]
        cycles = ([each for each in rainflow.ranges(history) if each >= _SMALLEST_RANGE] for history in found)
        name = f"Vehicle {traffic.vehicle}" if traffic.vehicle else f"Entry {number}"
        spectrum += [(name, each, traffic.per_year * given.years) for each in max(cycles, key=harm)]
        greatest = max(greatest, *(float(np.abs(history).max()) for history in found))
    if any(each.greatest_moment_knm is None for each in given.traffic):
        work.given("Analysis", "Permanent moment, unfactored", "M_g", place.permanent[0], "kNm")
        work.given("Entered", "Dynamic factor on every axle", "k_dyn", given.dynamic_factor, note=place.note)
        work.caution(
            "Each vehicle crosses alone, in its worse direction. Vehicles that meet on the deck would do more damage."
        )
    return spectrum, greatest


def damage(work: Work, bridge: Bridge, loading: LoadingSet, given: Fatigue) -> Iterator[Value]:
    place = site(bridge, loading, given)
    zone, (stress, strength) = place.member.zones.at(place.x), _steel(work, place, given)
    curves = _curves(work, given, zone.builder.given)
    spectrum, greatest = _spectrum(work, place, loading, given, stress, curves)
    total = float(fatigue.damage(work, curves, spectrum, given.strength_reduction_pct or 0))
    yields = work.step(
        "MC90 Table 6.7.1 (e)",
        "Design yield stress",
        "f_yd",
        Term("f_yk", strength) / Term("gamma_s", GAMMA_S),
        "MPa",
    )
    found, peak = (
        against("Damage", total, "", given.damage_limit),
        against("Greatest stress", greatest, "MPa", yields.value),
    )
    doubtful = peak.verdict == "fail"
    if doubtful:
        work.caution("The steel passes its design yield stress, and the curves do not hold there.")
    if given.strength_reduction_pct is None:
        work.caution("The curves are for uncorroded steel, and no reduction has been supplied.")
        if zone.damage.losses.get(given.bars):
            doubtful = True
            work.caution(
                "This steel is corroded. Its loss of area is counted, but pits harm fatigue strength far more."
            )
    work.caution(
        "An assessment of fatigue is subject to technical approval (CS 455 2.6). The concrete is not checked."
    )
    yield Value(
        quantity="Greatest stress range", value=max((each for _, each, _ in spectrum), default=0), unit="MPa"
    )
    yield peak
    yield (
        found.model_copy(update={"verdict": "not assessed"})
        if doubtful and found.verdict == "pass"
        else found
    )
    if total > given.damage_limit * given.years / 1000 and not doubtful:
        yield Value(
            quantity="Life under this traffic", value=given.years * given.damage_limit / total, unit="years"
        )
