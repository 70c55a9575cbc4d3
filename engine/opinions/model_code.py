"""A section or a slab to Model Code 1990."""

from dataclasses import replace
from functools import partial

from engine.cs455.materials import Concrete
from engine.cs455.section import ShearSteel
from engine.ec2.materials import cylinder_strength
from engine.ec2.punching_zone import Zone
from engine.errors import InputError
from engine.mc90 import bending, materials, punching, shear
from engine.opinions.case import Case, Code, Work, effective_links, lever_arm, no_increase, normal_weight
from engine.opinions.tendons import with_unbonded
from engine.record import SILENT, Term, cot, greatest, least

#: 6.3.3.1: the deepest neutral axis over d, and the widest spacing of links over d and in mm.
DEEPEST_AXIS, WIDEST_SPACING, WIDEST_MM = 0.6, 0.75, 800
#: 9.2.1.2.2: the greatest spacing across a slab, over d.
WIDEST_ACROSS_SLAB = 1.5
#: The strain at which the least ductile steel that the code covers may break (2.2.4.4).
LEAST_DUCTILITY = 0.025


def _materials(work: Work, concrete: Concrete) -> tuple[Term, Term, Term]:
    normal_weight(concrete)
    f_ck = cylinder_strength(work, concrete.fcu)
    materials.check_strength(f_ck.value)
    gamma_c = work.given("MC90 Table 1.6.2", "Partial factor for concrete", "gamma_c", materials.GAMMA_C)
    return f_ck, gamma_c, Term("gamma_s", materials.GAMMA_S)


def _links(work: Work, case: Case, f_ck: Term, b_w: Term, d: Term) -> list[ShearSteel]:
    def fault(each: ShearSteel, across: float) -> str:
        if each.angle < 45:
            return "its angle is less than 45°"
        if case.section.slab:
            if across > min(WIDEST_ACROSS_SLAB * d.value, WIDEST_MM):
                return f"its spacing across the member exceeds {WIDEST_ACROSS_SLAB}d or {WIDEST_MM} mm"
            wide = each.spacing > float(WIDEST_SPACING * d * (1 + cot(each.angle)))
            return f"its spacing exceeds {WIDEST_SPACING}d (1 + cot α)" if wide else ""
        wide = max(each.spacing, across) > min(WIDEST_SPACING * d.value, WIDEST_MM)
        return (
            f"its spacing along or across the member exceeds {WIDEST_SPACING}d or {WIDEST_MM} mm"
            if wide
            else ""
        )

    sets = effective_links(work, case, "MC90 6.3.3.1", fault, b_w.value)
    for each in sets:
        materials.check_bars(each.name, each.strength)
    if (
        sets
        and shear.link_ratio(work, sets, b_w, materials.mean_tensile_strength(work, f_ck)).value
        < shear.LEAST_LINK_RATIO
    ):
        work.caution(
            f"The links' mechanical ratio is less than {shear.LEAST_LINK_RATIO}, so they do not count."
        )
        return []
    if sets and not case.section.slab:
        work.caution(
            "The links meet 6.3.3.1. The closer spacings that 9.2.2 asks of a new beam are not checked."
        )
    return sets


class ModelCode(Code):
    def moment(self, work: Work, case: Case) -> Term:
        section = with_unbonded(case.section, partial(no_increase, work))
        found = bending.moment_resistance(
            work, section, *_materials(work, case.section.concrete), case.axial_force
        )
        if found.greatest_strain > LEAST_DUCTILITY:
            work.caution(
                f"The steel must stretch by {found.greatest_strain:.1%}; its ductility (6.3.2) is not checked."
            )
        return found.moment

    def _truss(
        self,
        work: Work,
        case: Case,
        sets: list[ShearSteel],
        factors: tuple[Term, Term, Term],
        b_w: Term,
        d: Term,
    ) -> Term:
        f_ck, gamma_c, gamma_s = factors
        b_w = case.detail.narrowed(work, "MC90 6.2.2.4", b_w, 1.2, 0.5)
        case = replace(case, section=with_unbonded(case.section, partial(no_increase, work)))
        flexure = bending.moment_resistance(SILENT, case.section, *factors)
        if flexure.neutral_axis > DEEPEST_AXIS * d.value:
            raise InputError(
                f"the truss of Model Code 1990 (6.3.3.1) needs x / d of at most {DEEPEST_AXIS}; "
                f"it is {flexure.neutral_axis / d.value:.2f}"
            )
        if not flexure.tension:
            return work.given(
                "MC90 6.3.3.2", "Resistance of the truss", "V_Rd", 0, "N", "It has no tension chord."
            )
        arm = least(Term("z_M", lever_arm(flexure)), d)
        z = work.step("MC90 6.3.3.2", "Lever arm, as at the moment resistance", "z", arm, "mm")
        stresses = [bending.design_stress(SILENT, each, gamma_s) for each in case.section.tension]
        spare = case.spare_tension(work, "MC90 Eq 6.3-4", flexure, stresses)
        return shear.truss_resistance(
            work, materials.cracked_strength(work, f_ck, gamma_c), gamma_s, sets, b_w, z, spare
        )

    def shear(self, work: Work, case: Case) -> Term:
        return case.detail.lifted(work, self._shear(work, case))

    def _shear(self, work: Work, case: Case) -> Term:
        f_ck, gamma_c, gamma_s = factors = _materials(work, case.section.concrete)
        b_w, d, area = case.web(work, gamma_s)
        sets = _links(work, case, f_ck, b_w, d)
        if case.tendons:
            work.caution(
                "No share of the load is given to the prestress as an arch, so this is a lower bound."
            )
        if case.support_distance is not None and case.support_distance < 3 * d.value:
            work.caution("Arch action near the support is not counted.")
        if not case.section.slab:
            if not sets:
                raise InputError(
                    "Model Code 1990 covers shear in a beam only with links that meet 6.3.3.1, and its rule for "
                    "concrete alone (6.4.2) is for slabs"
                )
            return self._truss(work, case, sets, factors, b_w, d)
        if case.axial_force < 0:
            f_yk = Term("f_yk", min(each.steel.strength for each in case.section.tension))
            left = greatest(area - Term("N_t", -case.axial_force) * gamma_s / f_yk, 0)
            area = work.step("MC90 6.4.2.3", "Less the steel that the tension needs", "A_sn", left, "mm²")
        b_red = case.detail.narrowed(work, "MC90 Eq 6.4-8", b_w, 1, 1)
        plain = shear.concrete_shear_resistance(work, f_ck, gamma_c, b_w, d, area, b_red)
        if not sets:
            return plain
        either = greatest(self._truss(work, case, sets, factors, b_w, d), plain)
        return work.step("MC90 6.4.2.4", "Shear resistance", "V_R", either, "N")

    def punching(self, work: Work, zone: Zone, compression: float) -> Term:
        if compression < 0:
            raise InputError("Model Code 1990 (6.4.3) does not cover punching in a slab that is in tension")
        if zone.column and not zone.factored:
            work.caution("No moment passes between the column and the slab, except inward from an edge.")
        return punching.punching_resistance(work, zone, *_materials(work, zone.slab.concrete))
