"""Crack widths, and stresses in service and at transfer."""

from collections.abc import Iterator
from dataclasses import replace

from engine.bridge import Bridge
from engine.bridge.opinions import CrackWidth, ServiceStress
from engine.cs455.section import Layer, Section, effective_depth
from engine.ec2 import cracking, post_tensioning
from engine.ec2.materials import check_strength, cylinder_strength, mean_tensile_strength, secant_modulus
from engine.errors import InputError
from engine.hk2013 import cracking as hk_cracking
from engine.hk2013.materials import check_bars, modulus
from engine.mechanics.service import ElasticSection, ElasticSteel, Stresses
from engine.members.sections import SectionBuilder
from engine.opinions.case import Work, against, normal_weight
from engine.opinions.eurocode import Eurocode
from engine.opinions.result import Value
from engine.record import Sheet, Table, Term

#: The recommended limits in mm, without and with bonded tendons.
_WIDEST = (0.3, 0.2)


def elastic(section: Section, concrete_modulus: float) -> ElasticSection:
    steel = [ElasticSteel(e.area, e.depth, e.steel.modulus, e.prestress, e.bonded) for e in section.layers]
    return ElasticSection(section.profile, concrete_modulus, steel)


def _tabulated(sheet: Sheet, section: Section, found: Stresses, moment: float, state: str) -> None:
    rows: list[tuple[str | float | None, ...]] = [("Concrete", 0.0, None, found.top)]
    rows += [(e.name, e.depth, e.area, stress) for e, stress in zip(section.layers, found.steel, strict=True)]
    sheet.table(
        Table(
            title=f"Elastic stresses in the {state} section under {moment / 1e6:g} kNm, tension positive",
            headings=("Part", "Depth, mm", "Area, mm²", "Stress, MPa"),
            decimals=(0, 1, 0, 2),
            rows=tuple(rows),
        )
    )


def _width(work: Work, width: float, limit: float) -> list[Value]:
    work.remark("", "Limit", f"The width is compared with {limit:g} mm.")
    return [against("Crack width", width, "mm", limit)]


def _outer_bars(work: Work, builder: SectionBuilder, layer: Layer, h: float) -> tuple[Term, Term, Term]:
    """Their diameter, cover and spacing. A number of bars is spread as widely as that cover allows."""
    bars = next(each for each in builder.given.bars if each.name == layer.name)
    if bars.diameter_mm is None:
        raise InputError(f"a crack width depends on the diameter_mm of “{bars.name}”, which is not given")
    shape, cover = builder.given.shape, h - layer.depth - bars.diameter_mm / 2
    width, number = shape.width_at(bars.depth_mm), bars.number(shape) or 1
    spread = (width - 2 * cover - bars.diameter_mm) / (number - 1) if number > 1 else 0
    return (
        work.given("Geometry", f"Diameter of “{bars.name}”", "phi", bars.diameter_mm, "mm"),
        work.given("Geometry", "Their cover", "c", cover, "mm"),
        work.given("Geometry", "Their spacing", "s", bars.spacing_mm or max(width / number, spread), "mm"),
    )


def _cracked(work: Work, section: Section, e_c: float, moment: float) -> Stresses:
    found = elastic(section, e_c).stresses(moment)
    _tabulated(work, section, found, moment, "cracked")
    for layer, stress in zip(section.layers, found.steel, strict=True):
        if stress > layer.steel.strength:
            raise InputError(
                f"“{layer.name}” would yield under this moment, so there is no elastic crack width"
            )
    return found


def eurocode_crack(
    work: Work, bridge: Bridge, given: CrackWidth, builder: SectionBuilder, section: Section
) -> list[Value]:
    code = Eurocode(bridge)
    f_ck, limit = (
        code.concrete(work, section.concrete).f_ck,
        given.limit_mm or _WIDEST[any(each.prestress and each.bonded for each in section.layers)],
    )
    code.check_bars(work, (each.steel.strength for each in section.tension if not each.prestress))
    e_cm, f_ct = secant_modulus(work, f_ck), mean_tensile_strength(work, f_ck)
    found, h = _cracked(work, section, e_cm.value, given.moment_knm * 1e6), Term("h", section.profile.depth)
    if section.prestressed:
        work.caution("In chlorides the code asks for decompression at bonded tendons, not a width.")
    if found.bottom <= 0:
        work.remark("EC2 7.3.4", "Crack width", "The face is in compression, so any crack is closed.")
        return _width(work, 0, limit)
    x = work.given("EC2 7.3.4", "Neutral axis depth", "x", found.neutral_axis, "mm")
    bars = [each for each in section.tension if not each.prestress and each.depth > x.value]
    outer = max(bars or section.tension, key=lambda each: each.depth)
    e_s = Term("E_s", outer.steel.modulus)
    # With no bars, the strain is taken at the face, since the tendons may lie far from it.
    change = found.steel[section.layers.index(outer)] if bars else found.bottom * e_s.value / e_cm.value
    sigma_s = work.given(
        "EC2 7.3.4", "Stress in the outer steel, beyond decompression", "sigma_s", change, "MPa"
    )
    if not bars:
        strain = work.step("EC2 7.3.4", "Strain, with no stiffening", "epsilon_m", sigma_s / e_s)
        return _width(
            work, float(cracking.crack_width(work, cracking.wide_crack_spacing(work, h, x), strain)), limit
        )
    phi, cover, spacing = _outer_bars(work, builder, outer, h.value)
    d = sum(each.area * each.depth for each in bars) / sum(each.area for each in bars)
    height = cracking.effective_height(work, h, Term("d", d), x).value
    within = sum(each.area for each in bars if each is outer or each.depth >= h.value - height)
    ratio = Term("A_s", within) / Term("A_ceff", section.profile.trimmed(h.value - height, 0, 0).area)
    rho = work.step("EC2 Eq 7.10", "Effective ratio of the bars, leaving out any tendons", "rho_eff", ratio)
    strain = cracking.strain_difference(
        work, sigma_s, rho, f_ct, e_s, e_cm, long_term=given.duration == "long"
    )
    if not cracking.bars_are_close(spacing.value, cover.value, phi.value):
        reach = cracking.wide_crack_spacing(work, h, x)
    else:
        if outer.steel.surface is None:
            work.caution(f"The surface of {outer.steel.name} is not given, so the bars are taken as plain.")
        ribbed = outer.steel.surface not in (None, "plain")
        reach = cracking.crack_spacing(work, bridge.eurocode, cover, phi, rho, ribbed=ribbed)
    return _width(work, float(cracking.crack_width(work, reach, strain)), limit)


def hong_kong_crack(
    work: Work, bridge: Bridge, given: CrackWidth, builder: SectionBuilder, section: Section
) -> list[Value]:
    normal_weight(section.concrete)
    if section.prestressed:
        raise InputError("the Hong Kong code (7.2.3) calculates crack widths for reinforced sections only")
    e_c = modulus(work, Term("f_cu", section.concrete.fcu)) / 2
    e_c = work.step("HK 7.2.3", "Half of it, for long-term effects", "E_c2", e_c, "MPa")
    found, limit = (
        _cracked(work, section, e_c.value, given.moment_knm * 1e6),
        given.limit_mm or hk_cracking.WIDEST,
    )
    if found.bottom <= 0:
        return _width(work, 0, limit)
    outer, h = max(section.tension, key=lambda each: each.depth), Term("h", section.profile.depth)
    check_bars(outer.name, outer.steel.strength)
    x, d = (
        work.given("HK 7.2.3", "Neutral axis depth", "x", found.neutral_axis, "mm"),
        effective_depth(work, section),
    )
    stress = found.steel[section.layers.index(outer)]
    share = (d.value - x.value) / (outer.depth - x.value)
    if share <= 0:
        raise InputError("the centroid of the tension steel lies in the compression zone")
    f_s = work.given("HK 7.2.3", "Stress at the centroid of the tension steel", "f_s", stress * share, "MPa")
    area = Term("A_s", sum(each.area for each in section.tension))
    b_t = Term("b_t", section.profile.breadths(x.value, h.value)[0])
    strain = hk_cracking.mean_strain(
        work, f_s, outer.steel.strength * share, Term("E_s", outer.steel.modulus), area, b_t, h, d, x
    )
    phi, cover, spacing = _outer_bars(work, builder, outer, h.value)
    return _width(work, float(hk_cracking.crack_width(work, strain, spacing, cover, phi, h, x)), limit)


def _at_transfer(section: Section, given: ServiceStress) -> Section:
    assert given.transfer_fcu_mpa and given.transfer_prestress_mpa
    if not section.prestressed:
        raise InputError("there is no transfer in a section without tendons")
    layers = tuple(
        replace(e, prestress=given.transfer_prestress_mpa) if e.prestress else e for e in section.layers
    )
    return replace(section, layers=layers, concrete=replace(section.concrete, fcu=given.transfer_fcu_mpa))


def stresses(work: Work, given: ServiceStress, section: Section) -> Iterator[Value]:
    """`section` has its top face on top."""
    section = _at_transfer(section, given) if given.combination == "transfer" else section
    normal_weight(section.concrete)
    f_ck, moment = cylinder_strength(work, section.concrete.fcu), given.moment_knm * 1e6
    check_strength(f_ck.value)
    model = elastic(section, secant_modulus(work, f_ck).value)
    found = model.stresses(moment, cracked=False)
    work.given("Floors note", "Uncracked stress at the top, tension positive", "sigma_top", found.top, "MPa")
    work.given("Floors note", "The same at the bottom", "sigma_bot", found.bottom, "MPa")
    tension = max(found.top, found.bottom, 0)
    allowed = post_tensioning.tension_limit(work, f_ck, given.combination).value
    if cracked := tension > allowed:
        work.caution(
            "The section cracks, so bars must control the cracks. The other stresses are for a cracked section."
        )
        found = model.stresses(moment)
    _tabulated(work, section, found, moment, "cracked" if cracked else "uncracked")
    limit = post_tensioning.compression_limit(work, f_ck, given.combination).value
    yield against("Compression in the concrete", max(-found.top, -found.bottom, 0), "MPa", limit)
    pulled = against("Tension in the concrete, if uncracked", tension, "MPa", allowed)
    # A reinforced section is meant to crack.
    yield pulled if section.prestressed else pulled.model_copy(update={"verdict": None})
    for layer, stress in (
        zip(section.layers, found.steel, strict=True) if given.combination == "frequent" else ()
    ):
        limit = post_tensioning.steel_limit(
            work, layer.name, layer.steel.strength, tendon=bool(layer.prestress)
        ).value
        yield against(f"Stress in “{layer.name}”", abs(stress), "MPa", limit)
