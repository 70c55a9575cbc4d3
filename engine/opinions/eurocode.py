"""A section or a slab to Eurocode 2."""

import math
from collections.abc import Iterable
from dataclasses import replace

from engine.cs455 import materials as cs455
from engine.cs455.section import Layer, ShearSteel
from engine.ec2 import bending, materials, punching, shear
from engine.ec2.national import national_value
from engine.ec2.post_tensioning import unbonded_stress
from engine.ec2.punching_zone import Zone
from engine.errors import InputError
from engine.opinions.case import Case, Code, Work, effective_links, lever_arm, no_increase, normal_weight
from engine.opinions.tendons import with_unbonded
from engine.record import SILENT, Term, cot, greatest, least, sin, sqrt, total

#: Annex C.
WEAKEST_BARS, STRONGEST_BARS = 400, 600
#: The shares of an ungrouted and of a grouted duct that are taken from a web.
DUCTS = 1.2, 1.0


class Eurocode(Code):
    def concrete(self, work: Work, given: cs455.Concrete) -> materials.Concrete:
        normal_weight(given)
        f_ck, national = materials.cylinder_strength(work, given.fcu), self.bridge.eurocode
        return materials.Concrete(f_ck, national_value(work, national, "gamma_c"), national)

    def check_bars(self, work: Work, strengths: Iterable[float], *, permitted_by: str = "") -> None:
        """`permitted_by` is a clause of CS 455 that applies the model to old structures, mild steel and all."""
        grades = f"Eurocode 2 (Annex C) covers bars of {WEAKEST_BARS} to {STRONGEST_BARS} MPa"
        for strength in strengths:
            outside = f"{grades}; these have {strength:.0f} MPa"
            if strength > STRONGEST_BARS:
                raise InputError(outside)
            if strength >= WEAKEST_BARS:
                continue
            if permitted_by:
                work.caution(f"{outside}. CS 455 {permitted_by} permits this model with them.")
            elif self.bridge.second_opinions.mild_steel == "extend":
                work.caution(f"{outside}. Its rules are extended to them, as the bridge file asks.")
            else:
                raise InputError(f"{outside}. The model's second opinions can extend its rules to mild steel")

    def _at_failure(self, work: Work, case: Case, concrete: materials.Concrete) -> Case:
        layers, gamma_s = case.section.layers, Term("gamma_s", concrete.national.gamma_s)

        def stress(layer: Layer) -> float:
            if (run := case.detail.run(layer)) is None:
                return no_increase(work, layer)
            bonded = tuple(e if e.bonded else replace(e, bonded=True, stress_limit=math.inf) for e in layers)
            found = bending.moment_resistance(SILENT, replace(case.section, layers=bonded), concrete, gamma_s)
            reached = Term("sigma_pb", found.stresses[layers.index(layer)])
            work.given(
                "Floors note", f"Stress in “{layer.name}” if it were bonded", "sigma_pb", reached.value, "MPa"
            )
            sizes = Term("L_s", run[0]), Term("L_T", run[1])
            return float(
                unbonded_stress(work, concrete.national, Term("sigma_p", layer.prestress), *sizes, reached)
            )

        return replace(case, section=with_unbonded(case.section, stress))

    def moment(self, work: Work, case: Case) -> Term:
        section = case.section
        concrete = self.concrete(work, section.concrete)
        self.check_bars(work, (e.steel.strength for e in section.layers if not e.prestress))
        gamma_s = national_value(work, concrete.national, "gamma_s")
        section = self._at_failure(work, case, concrete).section
        return bending.moment_resistance(work, section, concrete, gamma_s, case.axial_force).moment

    def _links(
        self, work: Work, case: Case, concrete: materials.Concrete, b_w: Term, d: Term
    ) -> list[shear.Links]:
        def fault(each: ShearSteel, across: float) -> str:
            if each.angle < shear.FLATTEST_LINKS:
                return f"its angle is less than {shear.FLATTEST_LINKS}°"
            if each.spacing > float(shear.WIDEST_SPACING * d * (1 + cot(each.angle))):
                return f"its spacing exceeds {shear.WIDEST_SPACING}d (1 + cot α)"
            widest = min(shear.WIDEST_SPACING * d.value, shear.WIDEST_ACROSS_MM)
            widest = shear.WIDEST_ACROSS_SLAB * d.value if case.section.slab else widest
            return f"its spacing across the member exceeds {widest:.0f} mm" if across > widest else ""

        sets = effective_links(work, case, "EC2 9.2.2", fault, b_w.value)
        if not sets:
            return []
        gamma_s = national_value(work, concrete.national, "gamma_s").value
        links = [shear.Links(e.area, e.spacing, e.strength, gamma_s, e.angle, e.tag) for e in sets]
        ratio = total(
            [
                Term(f"A_sw{e.tag}", e.area) / (Term(f"s_w{e.tag}", e.spacing) * b_w * sin(e.alpha))
                for e in links
            ]
        )
        ratio = work.step("EC2 9.2.2", "Ratio of links", "rho_w", ratio)
        if (
            ratio.value
            < shear.least_link_ratio(work, concrete.f_ck, Term("f_yk", min(e.strength for e in sets))).value
        ):
            work.caution("The shear reinforcement is less than the code's least, so it does not count.")
            return []
        return links

    def _uncracked(
        self, work: Work, case: Case, concrete: materials.Concrete, b_w: Term, sigma_cp: Term
    ) -> Term | None:
        """Equation 6.4, for a single prestressed span without links, where the moment does not crack it."""
        profile, (compression, modulus) = case.section.profile, case.face_compression()
        known = case.detail.web is not None and not case.detail.composite
        if not (case.tendons and case.single_span and known) or case.moment is None:
            return None
        tension = case.moment / modulus - compression - case.axial_force / profile.area
        note = "From the moment and the prestress."
        work.given("EC2 6.2.2", "Stress at the tension face", "sigma_t", tension, "MPa", note)
        if tension >= materials.design_tensile_strength(work, concrete).value:
            return None
        b_w = case.detail.narrowed(work, "EC2 6.2.3", b_w, *DUCTS)
        above = profile.trimmed(0, profile.depth - profile.centroid, 0)
        first_moment = Term("S", above.area * (profile.centroid - above.centroid))
        work.caution("It holds only while the moment leaves the section uncracked.")
        return shear.uncracked_shear_resistance(
            work, concrete, Term("I", profile.inertia), first_moment, b_w, sigma_cp
        )

    def _truss(
        self,
        work: Work,
        case: Case,
        concrete: materials.Concrete,
        links: list[shear.Links],
        web: tuple[Term, Term],
        sigma_cp: Term | None,
    ) -> Term:
        self.check_bars(work, (each.strength for each in links), permitted_by="5.10")
        (b_w, d), gamma_s = web, Term("gamma_s", links[0].gamma)
        b_w, case = (
            case.detail.narrowed(work, "EC2 6.2.3", b_w, *DUCTS),
            self._at_failure(work, case, concrete),
        )
        flexure = bending.moment_resistance(SILENT, case.section, concrete, gamma_s)
        arm = least(0.9 * d, Term("z_M", lever_arm(flexure))) if case.tendons or case.axial_force else 0.9 * d
        z = work.step("EC2 6.2.3", "Lever arm", "z", arm, "mm")
        stresses = [bending.design_stress(SILENT, each, gamma_s) for each in case.section.tension]
        spare = case.spare_tension(work, "EC2 6.2.3", flexure, stresses)
        free = shear.truss_resistance(SILENT, concrete, links, b_w, z, sigma_cp)
        if free.resistance.value * free.cot_theta.value <= 2 * spare.value:
            return shear.truss_resistance(work, concrete, links, b_w, z, sigma_cp).resistance
        upright = Term("V_1", float(free.links / free.cot_theta))
        balanced = least(sqrt(2 * spare / upright), Term("c_0", free.cot_theta.value))
        note = "Steeper than c_0, to spare the main steel. V_1 is the links' resistance over cot θ."
        slope = shear.strut_angle(work, concrete, balanced, note)
        truss = shear.truss_resistance(work, concrete, links, b_w, z, sigma_cp, slope)
        limited = least(truss.resistance, 2 * spare / slope)
        return work.step(
            "EC2 6.2.3",
            "With the main steel's limit",
            "V_Rdt",
            limited,
            "N",
            limits=("", "The main steel governs."),
        )

    def shear(self, work: Work, case: Case) -> Term:
        return case.detail.lifted(work, self._shear(work, case))

    def _shear(self, work: Work, case: Case) -> Term:
        concrete = self.concrete(work, case.section.concrete)
        b_w, d, area = case.web(work, Term("gamma_s", concrete.national.gamma_s))
        sigma_cp, force = None, case.prestress[0] + case.axial_force
        if force:
            stress = Term("N", force) / Term("A_c", case.section.profile.area)
            sigma_cp = work.step("EC2 6.2.2", "Axial stress, with any prestress", "sigma_cp", stress, "MPa")
        if case.support_distance is not None and case.support_distance < 2 * d.value:
            beta = shear.near_support_factor(work, Term("a_v", case.support_distance), d)
            work.caution(
                f"The code reduces loads near a support, here to {beta.value:.2f} or more, where CS 455 raises the "
                "resistance. That relief is not counted."
            )
        links = self._links(work, case, concrete, b_w, d)
        plain = None if links or sigma_cp is None else self._uncracked(work, case, concrete, b_w, sigma_cp)
        plain = plain or shear.concrete_shear_resistance(work, concrete, b_w, d, area, sigma_cp)
        plain = least(plain, shear.crushing_without_links(work, concrete, b_w, d))
        if not links:
            if not case.section.slab:
                work.caution(
                    "A new beam would need links (9.2.2). This is the resistance of the concrete alone."
                )
            return work.step(
                "EC2 6.2.2", "Shear resistance", "V_R", plain, "N", limits=("", "Crushing governs.")
            )
        either = greatest(self._truss(work, case, concrete, links, (b_w, d), sigma_cp), plain)
        limits = (
            "The code adds no share for the concrete.",
            "The concrete alone resists more than the truss.",
        )
        return work.step("EC2 6.2.1", "Shear resistance", "V_R", either, "N", limits=limits)

    def punching(self, work: Work, zone: Zone, compression: float) -> Term:
        concrete = self.concrete(work, zone.slab.concrete)
        self.check_bars(work, [zone.slab.steel.strength] if zone.slab.steel else [])
        gamma_s = national_value(work if zone.slab.steel else SILENT, concrete.national, "gamma_s")
        sigma_cp = (
            work.given("Entered", "Compression in the slab", "sigma_cp", compression, "MPa")
            if compression
            else None
        )
        return punching.punching_resistance(work, zone, concrete, gamma_s, sigma_cp)
