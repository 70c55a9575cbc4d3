"""A section or a slab to the Hong Kong code."""

import math

from engine.cs455.materials import Concrete
from engine.cs455.section import Layer, ShearSteel
from engine.cs455.shear import web_breadth
from engine.ec2.punching_zone import Zone
from engine.errors import InputError
from engine.hk2013 import bending, materials, punching, shear
from engine.opinions.case import Case, Code, Work, effective_links, no_increase, normal_weight
from engine.opinions.tendons import with_unbonded
from engine.record import SILENT, Term, least, total

_GAMMA_C, _GAMMA_V = Term("gamma_m", materials.GAMMA_C), Term("gamma_mv", materials.GAMMA_V)
_GAMMA_S = Term("gamma_ms", materials.GAMMA_S)


def _strength(work: Work, concrete: Concrete, composite: bool = False) -> Term:
    if composite:
        raise InputError("the Hong Kong code (1.1) leaves precast and composite construction to another code")
    normal_weight(concrete)
    materials.check_strength(concrete.fcu)
    return work.given("HK 3.1.3", "Cube strength", "f_cu", concrete.fcu, "MPa")


def _unbonded(work: Work, case: Case, f_cu: Term, layer: Layer) -> float:
    if (run := case.detail.run(layer)) is None or not layer.in_tension:
        return min(no_increase(work, layer), 0.7 * layer.steel.strength)
    section, f_pu = case.section, layer.steel.strength
    area = sum(each.area * each.steel.strength for each in section.tension) / f_pu
    sizes = (
        Term("A_ps", area),
        Term("b", section.profile.breadths(0, layer.depth / 4)[0]),
        Term("d", layer.depth),
    )
    stress = bending.unbonded_stress(
        work, f_cu, Term("f_pu", f_pu), Term("f_pe", layer.prestress), *sizes, Term("l", run[1])
    )
    return max(float(stress), 0)


def _steel(work: Work, case: Case, f_cu: Term, b_v: Term, d: Term) -> tuple[Term | None, float]:
    """The resistance of the shear reinforcement, if there is enough of it to count, and its widest spacing."""
    widest_breadth = case.section.profile.breadths(0, case.section.profile.depth)[1]
    web = web_breadth(SILENT, case.section, d).value
    thickness = web / case.detail.webs if widest_breadth > web else math.inf

    def fault(each: ShearSteel, across: float) -> str:
        if case.section.slab and case.section.profile.depth < shear.THINNEST_SLAB:
            return f"the slab is less than {shear.THINNEST_SLAB} mm thick"
        if each.angle < shear.FLATTEST_BARS:
            return f"its angle is less than {shear.FLATTEST_BARS}°"
        widest = 1 if case.section.slab else shear.WIDEST_SPACING if each.angle == 90 else 1.5
        if case.tendons:
            widest = shear.WIDEST_SPACING
            if each.spacing > shear.WEB_THICKNESSES * thickness:
                return f"its spacing exceeds {shear.WEB_THICKNESSES} times the web's thickness"
        elif across > 2 * shear.FURTHEST_BAR_MM and not case.section.slab:
            work.caution(
                f"The code also wants every tension bar within {shear.FURTHEST_BAR_MM} mm of a leg, which is "
                "not checked."
            )
        if each.spacing > widest * d.value:
            return f"its spacing exceeds {widest:g}d"
        return "its spacing across the member exceeds d" if across > d.value else ""

    sets = effective_links(work, case, "HK 12.3.8.10" if case.tendons else "HK 6.1.2.5 (d)", fault, b_v.value)
    for each in sets:
        materials.check_bars(each.name, each.strength)
    parts = [(each.angle == 90, shear.steel_resistance(work, each, _GAMMA_S, d)) for each in sets]
    if not parts:
        return None, 0
    force, upright = total([part for _, part in parts]), [part for is_link, part in parts if is_link]
    if len(upright) < len(parts) and not case.section.slab:
        halved = least(force, 2 * total(upright) if upright else 0)
        force = work.step("HK Table 6.2", "With no more than half from inclined bars", "V_s", halved, "N")
    if force.value < (shear.least_link_stress(work, f_cu) * b_v * d).value:
        work.caution("The shear reinforcement is less than the code's least, so it does not count.")
        return None, 0
    return force, max(each.spacing for each in sets)


def _at_junction(work: Work, case: Case, f_cp: Term) -> Term:
    """Where the centroid lies in a flange, the prestress that counts is that where the flange meets the web."""
    profile, (_, moment) = case.section.profile, case.prestress
    web = profile.breadths(0, profile.depth)[0]
    ends = (
        end
        for band in profile.bands
        for end, breadth in zip(band[:2], band[2:], strict=True)
        if breadth <= 1.5 * web
    )
    arm = min(ends, key=lambda depth: abs(depth - profile.centroid)) - profile.centroid
    stress = f_cp + Term("M_p", moment) * Term("y", arm) / Term("I", profile.inertia)
    return work.step(
        "HK 12.3.8.4", "The lesser of that and the prestress at the web", "f_cj", least(f_cp, stress), "MPa"
    )


def _prestressed(work: Work, case: Case, f_cu: Term, v_c: Term, b_v: Term, d: Term) -> Term:
    profile, (force, _), (compression, modulus) = (
        case.section.profile,
        case.prestress,
        case.face_compression(),
    )
    if case.axial_force < 0:
        raise InputError("the Hong Kong code (12.3.8) does not cover axial tension in a prestressed beam")
    f_cp = work.step(
        "HK 12.3.8.4",
        "Prestress at the centroid",
        "f_cp",
        Term("P", force) / Term("A_c", profile.area),
        "MPa",
    )
    if (
        profile.breadths(profile.centroid - 1, profile.centroid + 1)[0]
        > 1.5 * profile.breadths(0, d.value)[0]
    ):
        f_cp = _at_junction(work, case, f_cp)
    uncracked = shear.uncracked_resistance(work, f_cu, b_v, Term("h", profile.depth), f_cp)
    m_0 = 0.8 * Term("f_pt", compression) * Term("Z", modulus)
    m_0 = work.step("HK 12.3.8.1", "Moment that leaves no stress at the tension face", "M_0", m_0, "Nmm")
    decompression = None
    if case.moment is None or case.shear is None:
        work.caution(
            "The moment is not known, so the section is taken as cracked with no M_0 V / M: a lower bound."
        )
    elif case.moment < m_0.value:
        work.caution("It holds only while the moment is less than M_0.")
        return case.detail.lifted(work, uncracked)
    elif m_0.value > 0:
        decompression = m_0 * Term("V", case.shear) / Term("M", case.moment)
    tension = case.section.tension
    strength = sum(each.area * each.steel.strength for each in tension)
    level = sum(each.area * each.prestress for each in tension) / strength if strength else 0
    ratio = work.given("HK 12.3.8.1", "Prestress over the strength of the tension steel", "k_p", level)
    cracked = shear.cracked_resistance(work, f_cu, v_c, b_v, d, ratio, decompression)
    either = work.step("HK 12.3.8.3", "Resistance of the concrete", "V_c", least(uncracked, cracked), "N")
    return case.detail.lifted(work, either, helps=False)


def _reinforced(work: Work, case: Case, v_c: Term, b_v: Term, d: Term) -> Term:
    profile, a_v = case.section.profile, case.support_distance
    if case.axial_force:
        known = case.shear * profile.depth / abs(case.moment) if case.moment and case.shear else 0
        reach = work.given(
            "HK Eq 6.22", "V h / M, or its worst value", "k_M", 1 if case.axial_force < 0 else known
        )
        v_c = shear.with_axial_force(
            work, v_c, Term("N", case.axial_force) / Term("A_c", profile.area), reach
        )
    elif a_v is not None and a_v < 2 * d.value and not case.short_anchorage:
        v_c = shear.near_support(work, v_c, d, Term("a_v", a_v))
    return work.step("HK Eq 6.19", "Resistance of the concrete", "V_c", v_c * b_v * d, "N")


class HongKong(Code):
    def moment(self, work: Work, case: Case) -> Term:
        f_cu = _strength(work, case.section.concrete, case.detail.composite)
        section = with_unbonded(case.section, lambda layer: _unbonded(work, case, f_cu, layer))
        return bending.moment_resistance(work, section, _GAMMA_C, _GAMMA_S, case.axial_force).moment

    def shear(self, work: Work, case: Case) -> Term:
        f_cu = _strength(work, case.section.concrete, case.detail.composite)
        b_v, d, area = case.web(work, _GAMMA_S)
        b_v = case.detail.narrowed(work, "HK 12.3.8.1", b_v, 1, 2 / 3)
        steel, spacing = _steel(work, case, f_cu, b_v, d)
        v_c = shear.concrete_shear_stress(work, f_cu, _GAMMA_V, d, area / (b_v * d), links=steel is not None)
        concrete = (
            _prestressed(work, case, f_cu, v_c, b_v, d)
            if case.tendons
            else _reinforced(work, case, v_c, b_v, d)
        )
        if steel is None and not case.section.slab:
            work.caution(
                "This is the concrete alone. The code wants links in a beam whose shear is over half of it."
            )
        if steel is not None and case.tendons and spacing > shear.CLOSE_SPACING * d.value:
            title = f"What links add when over {shear.CLOSE_SPACING:g}d apart"
            limits = ("", f"V is held to {shear.HIGH_SHEAR:g} V_c.")
            held = least(steel, (shear.HIGH_SHEAR - 1) * concrete)
            steel = work.step("HK 12.3.8.10", title, "V_sw", held, "N", limits=limits)
        limit = shear.greatest_stress(work, f_cu, _GAMMA_V) * b_v * d
        either = least(concrete if steel is None else concrete + steel, limit)
        return work.step(
            "HK 6.1.2.5", "Shear resistance", "V_R", either, "N", limits=("", "Crushing governs.")
        )

    def punching(self, work: Work, zone: Zone, compression: float) -> Term:
        _strength(work, zone.slab.concrete)
        if compression < 0:
            raise InputError(
                "the Hong Kong code (6.1.5.7) does not cover punching in a slab that is in tension"
            )
        return punching.punching_resistance(work, zone, _GAMMA_V, _GAMMA_S)
