"""A concrete's properties at an age, with its creep and shrinkage."""

from collections.abc import Iterator

from engine.bridge.opinions import TimeEffects
from engine.cs455.materials import Concrete
from engine.ec2 import materials, time_effects
from engine.errors import InputError
from engine.mc90 import materials as mc90_materials
from engine.mc90 import time_effects as mc90
from engine.opinions.case import Work, normal_weight
from engine.opinions.result import Value
from engine.record import SILENT, Term

_CLASSES: dict[str, materials.Cement] = {"slow": "S", "normal": "N", "rapid": "R"}


def _creep_strain(work: Work, code: str, given: TimeEffects, f_ck: Term, phi: Term) -> Term:
    stress, t_0, cement = (
        Term("sigma_c", given.stress_mpa),
        Term("t_0", given.loaded_at_days),
        _CLASSES[given.cement],
    )
    if code == "mc90":
        return mc90.creep_strain(work, f_ck, phi, stress, t_0, cement)
    strength = min(materials.strength_at_age(SILENT, f_ck, t_0, cement)[0].value - 8, f_ck.value)
    if stress.value > 0.6 * strength:
        raise InputError(
            "Eurocode 2 (5.10.2.2) limits the stress to 0.6 of the characteristic strength at loading"
        )
    return time_effects.creep_strain(work, f_ck, phi, stress, Term("f_ck0", strength))


def properties(work: Work, code: str, given: TimeEffects, concrete: Concrete) -> Iterator[Value]:
    """`code` is `ec2` or `mc90`."""
    normal_weight(concrete)
    f_ck, cement, t = (
        materials.cylinder_strength(work, concrete.fcu),
        _CLASSES[given.cement],
        Term("t", given.age_days),
    )
    materials.check_strength(f_ck.value) if code == "ec2" else mc90_materials.check_strength(f_ck.value)
    h, humidity = Term("h_0", given.notional_size_mm), Term("RH", given.humidity_pct)
    t_0, t_s = Term("t_0", given.loaded_at_days), Term("t_s", given.drying_from_days)
    own, ageing, kind = (
        (materials, materials, "Secant") if code == "ec2" else (mc90_materials, mc90, "Tangent")
    )
    model = time_effects if code == "ec2" else mc90
    strength, modulus = ageing.strength_at_age(work, f_ck, t, cement)
    yield Value(
        quantity="Mean tensile strength at 28 days",
        value=float(own.mean_tensile_strength(work, f_ck)),
        unit="MPa",
    )
    yield Value(quantity="Mean cylinder strength at that age", value=float(strength), unit="MPa")
    yield Value(quantity=f"{kind} modulus at that age", value=float(modulus) / 1e3, unit="GPa")
    phi = model.creep_coefficient(work, f_ck, h, humidity, t_0, t, cement)
    yield Value(quantity="Creep coefficient", value=float(phi))
    if given.stress_mpa:
        try:
            creep = float(_creep_strain(work, code, given, f_ck, phi)) * 1e6
        except InputError as error:
            creep = None
            work.caution(f"No creep strain: {error}.")
        yield Value(quantity="Creep strain", value=creep, unit="× 10⁻⁶")
    shrinkage = model.shrinkage_strain(work, f_ck, h, humidity, t_s, t, cement)
    yield Value(quantity="Shrinkage strain", value=float(shrinkage) * 1e6, unit="× 10⁻⁶")
    work.caution(
        "These are mean values at 20 °C. The concrete's strength is taken as that at 28 days, which cores overstate."
    )
