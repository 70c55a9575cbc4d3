"""Every Eurocode value that structuralcodes also gives agrees with it, well within 0.5%."""

import itertools
import math

import pytest

from engine.cs455.materials import Steel
from engine.cs455.section import Layer, Section
from engine.ec2 import bending, cracking, materials, shear, time_effects
from engine.ec2.national import RECOMMENDED
from engine.mechanics.profile import Profile
from engine.record import SILENT, Term

peer = pytest.importorskip("structuralcodes.codes.ec2_2004")
STRENGTHS = [12, 24, 35, 50, 55, 72, 90]


def close(ours, theirs):
    assert float(ours) == pytest.approx(float(theirs), rel=1e-3)


def concrete(fck):
    return materials.Concrete(Term("f_ck", fck), Term("gamma_c", 1.5), RECOMMENDED)


def terms(*values):
    return [Term("x", value) for value in values]


@pytest.mark.parametrize("fck", STRENGTHS)
def test_material_properties(fck):
    f_ck, fcm = Term("f_ck", fck), peer.fcm(fck)
    close(materials.mean_tensile_strength(SILENT, f_ck), peer.fctm(fck))
    close(materials.secant_modulus(SILENT, f_ck), peer.Ecm(fcm))
    close(materials.design_strength(SILENT, concrete(fck)), peer.fcd(fck, 1, 1.5))
    close(
        materials.design_tensile_strength(SILENT, concrete(fck)),
        peer.fctd(peer.fctk_5(peer.fctm(fck)), 1, 1.5),
    )
    theirs = peer.eps_c2(fck), peer.eps_cu2(fck), peer.n_parabolic_rectangular(fck)
    for ours, other in zip(materials.parabola(SILENT, f_ck), theirs, strict=True):
        close(ours, other)
    for cement, days in itertools.product("SNR", (3, 28, 9000)):
        strength, modulus = materials.strength_at_age(SILENT, f_ck, Term("t", days), cement)
        aged = peer.fcm_time(fcm, peer.beta_cc(days, peer.s_time_development(cement)))
        close(strength, aged)
        close(modulus, peer.Ecm_time(fcm, aged, peer.Ecm(fcm)))


@pytest.mark.parametrize("fck", STRENGTHS)
def test_shear_without_links(fck):
    for d, area, stress in itertools.product((150, 400, 1400), (100, 3000, 30000), (-9, -1, 0, 2, 15)):
        ours = shear.concrete_shear_resistance(SILENT, concrete(fck), *terms(400, d, area, stress))
        close(ours, peer.VRdc(fck, d, area, 400, stress * 1e5, 1e5, fck / 1.5))
    close(
        shear.crushing_without_links(SILENT, concrete(fck), *terms(400, 500)),
        peer.VEdmax_unreinf(400, 500, fck, fck / 1.5),
    )
    fctd = peer.fctd(peer.fctk_5(peer.fctm(fck)), 1, 1.5)
    ours = shear.uncracked_shear_resistance(SILENT, concrete(fck), *terms(1.7e10, 3.2e7, 400, 4.5))
    close(ours, peer.VRdc_prin_stress(1.7e10, 400, 3.2e7, fctd, 4.5e5, 1e5))


@pytest.mark.parametrize("fck", STRENGTHS)
def test_the_truss_finds_the_best_angle_of_those_allowed(fck):
    angles = [math.degrees(math.atan(1 / (1 + 1.5 * i / 600))) for i in range(601)]
    for area, alpha, share in itertools.product((100, 900, 4000), (90, 45), (0, 0.1, 0.4, 0.8)):
        stress, links = share * fck / 1.5, [shear.Links(area, 150, 500, 1.15, alpha)]
        ours = shear.truss_resistance(SILENT, concrete(fck), links, *terms(300, 700, stress))
        best = max(
            min(
                peer.VRds(area, 150, 700, theta, 500, alpha),
                peer.VRdmax(300, 700, fck, theta, stress * 1e5, 1e5, fck / 1.5, alpha),
            )
            for theta in angles
        )
        close(ours.resistance, best)


@pytest.mark.parametrize("fck", STRENGTHS)
def test_creep_and_shrinkage(fck):
    fcm = peer.fcm(fck)
    for size, rh, cement, age in itertools.product((80, 250, 900), (50, 85), "SNR", (40, 20000)):
        given = terms(fck, size, rh, 7, age)
        humid = peer.phi_RH(size, fcm, rh, peer.alpha_1(fcm), peer.alpha_2(fcm))
        notional = peer.phi_0(
            humid, peer.beta_fcm(fcm), peer.beta_t0(peer.t0_adj(7, peer.alpha_cement(cement)))
        )
        progress = peer.beta_c(7, age, peer.beta_H(size, fcm, rh, peer.alpha_3(fcm)))
        close(time_effects.creep_coefficient(SILENT, *given, cement), peer.phi(notional, progress))
        basic = peer.eps_cd_0(peer.alpha_ds1(cement), peer.alpha_ds2(cement), fcm, peer.beta_RH(rh))
        drying = peer.eps_cd(peer.beta_ds(age, 7, size), peer.k_h(size), basic)
        sealed = peer.eps_ca(peer.beta_as(age), peer.eps_ca_inf(fck))
        close(time_effects.shrinkage_strain(SILENT, *given, cement), drying + sealed)


def test_crack_width():
    for stress, rho, long_term, ribbed in itertools.product(
        (90, 300), (0.004, 0.03), (True, False), (True, False)
    ):
        strain = cracking.strain_difference(SILENT, *terms(stress, rho, 2.9, 2e5, 33e3), long_term=long_term)
        spacing = cracking.crack_spacing(SILENT, RECOMMENDED, *terms(35, 20, rho), ribbed=ribbed)
        theirs = peer.eps_sm_eps_cm(
            stress, 2e5 / 33e3, rho, peer.kt("long" if long_term else "short"), 2.9, 2e5
        )
        reach = peer.sr_max_close(35, 20, rho, peer.k1("bond" if ribbed else "plain"), peer.k2(0))
        close(cracking.crack_width(SILENT, spacing, strain), peer.wk(reach, theirs))
    close(cracking.wide_crack_spacing(SILENT, *terms(500, 120)), peer.sr_max_far(500, 120))
    widest = peer.w_spacing(35, 20)
    assert [cracking.bars_are_close(each, 35, 20) for each in (widest, widest + 1)] == [True, False]
    close(cracking.effective_height(SILENT, *terms(500, 450, 160)), peer.hc_eff(500, 450, 160))


@pytest.mark.parametrize(("fck", "bars"), [(24, 3), (24, 9), (45, 6), (70, 8)])
def test_bending_of_a_tee(fck, bars):
    from shapely import Polygon
    from structuralcodes import geometry, sections
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004

    outline = [(-300, 0), (300, 0), (300, 100), (150, 100), (150, 600), (-150, 600), (-150, 100), (-300, 100)]
    law = "parabolarectangle" if fck <= 50 else "bilinearcompression"
    shape = geometry.SurfaceGeometry(
        Polygon([(x, -y) for x, y in outline]), ConcreteEC2_2004(fck, alpha_cc=1, constitutive_law=law)
    )
    steel = ReinforcementEC2_2004(500, 2e5, 500, 0.2, constitutive_law="elasticperfectlyplastic")
    shape = geometry.add_reinforcement_line(shape, (-130, -540), (130, -540), 32, steel, n=bars)
    theirs = sections.BeamSection(shape).section_calculator.calculate_bending_strength().m_y
    layer = Layer(
        "bars", "", bars * math.pi * 256, 540, Steel("steel", 500, "characteristic", 2e5), 1.15, True
    )
    section = Section(Profile.of(tuple(outline)), None, (layer,))
    close(
        bending.moment_resistance(SILENT, section, concrete(fck), Term("gamma_s", 1.15)).moment, abs(theirs)
    )
