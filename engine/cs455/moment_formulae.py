"""Moment resistance by the formulae of 5.2.2 to 5.2.4 and 8.18.1."""

from engine.cs455.section import Layer, Section, centroid_depth, effective_depth
from engine.errors import InputError
from engine.record import SILENT, Sheet, Term, greatest, least, total

_USE_STRAINS = "use moment_method: strain_compatibility"
_TITLE = "Moment resistance"


def yield_force(sheet: Sheet, section: Section) -> Term:
    forces = total([layer.yield_force() for layer in section.tension])
    return sheet.step("5.2.2", "Yield force of the tension steel", "F_s", forces, "N")


def lever_arm(sheet: Sheet, section: Section, force: Term, b: Term, d: Term) -> Term:
    fcu, gamma_mc = section.cube_strength()
    arm = (1 - 0.84 * force / (fcu * b * d / gamma_mc)) * d
    if arm.value < 0:
        return sheet.given("Eq 5.2.2b", "Lever arm", "z", 0, "mm", "The equation gives less than zero.")
    limits = ("", "The limit of 0.95d governs.")
    return sheet.step("Eq 5.2.2b", "Lever arm", "z", least(arm, 0.95 * d), "mm", limits=limits)


def _concrete_limit(section: Section, b: Term, d: Term) -> Term:
    fcu, gamma_mc = section.cube_strength()
    return 0.225 * fcu / gamma_mc * b * d**2


def _singly_reinforced(sheet: Sheet, section: Section, force: Term, b: Term, d: Term) -> Term:
    z = lever_arm(sheet, section, force, b, d)
    concrete = _concrete_limit(section, b, d)
    if z.value < d.value / 2:
        note = "The concrete governs: there is more steel than it can balance."
        return sheet.step("Eq 5.2.2a", _TITLE, "M_u", concrete, "Nmm", note=note)
    limits = ("The steel governs.", "The concrete governs.")
    return sheet.step("Eq 5.2.2a", _TITLE, "M_u", least(force * z, concrete), "Nmm", limits=limits)


def _flanged(sheet: Sheet, section: Section, force: Term, b: Term, d: Term) -> Term:
    fcu, gamma_mc = section.cube_strength()
    note = "The neutral axis lies below the flange."
    h_f = sheet.given("5.2.4", "Depth of the flange", "h_f", section.profile.top_rectangle[1], "mm", note)
    arm = d - h_f / 2
    moment = least(force * arm, 0.6 * fcu / gamma_mc * b * h_f * arm)
    return sheet.step(
        "Eq 5.2.4", _TITLE, "M_u", moment, "Nmm", limits=("The steel governs.", "The flange governs.")
    )


def _compression_force(sheet: Sheet, layer: Layer) -> Term:
    f_y, gamma_ms = Term(f"f_y{layer.tag}", layer.steel.strength), Term(f"gamma_ms{layer.tag}", layer.gamma)
    title = f"Stress in the compression bars “{layer.name}”"
    stress = sheet.step("Eq 5.2.2c", title, f"f_s{layer.tag}_prime", f_y / (gamma_ms + f_y / 2000), "MPa")
    return stress * layer.area_term()


def _doubly_reinforced(sheet: Sheet, section: Section, force: Term, b: Term, d: Term) -> Term | None:
    """None where there are no compression bars that count, or the compression zone is not rectangular."""
    layers = [each for each in section.layers if each.restrained and each.area and not each.in_tension]
    fcu, gamma_mc = section.cube_strength()

    def neutral_axis(on: Sheet) -> tuple[Term, list[Term]]:
        forces = [_compression_force(on, layer) for layer in layers]
        x = least((force - total(forces)) / (0.6 * fcu / gamma_mc * b), 0.5 * d)
        limits = ("", "Held to 0.5d, as in Equation 5.2.2a, so that the tension steel yields.")
        return on.step("Eq 5.2.2d", "Neutral axis depth", "x", x, "mm", limits=limits), forces

    while layers:
        depth = neutral_axis(SILENT)[0].value
        deepest = max(layers, key=lambda layer: layer.depth)
        if deepest.depth <= 0.429 * depth:
            break
        sheet.remark("5.2.3", f"Compression bars “{deepest.name}”", "Ignored, because d′ exceeds 0.429x.")
        layers.remove(deepest)
    if not layers or depth > section.profile.top_rectangle[1]:
        return None
    x, forces = neutral_axis(sheet)
    d_prime = centroid_depth(sheet, "Depth to the compression bars", "d_prime", layers, forces)
    moment = 0.6 * fcu / gamma_mc * b * x * (d - 0.5 * x) + total(forces) * (d - d_prime)
    return sheet.step("Eq 5.2.2c", _TITLE, "M_u", moment, "Nmm")


def _face_breadth(sheet: Sheet, section: Section, clause: str) -> Term:
    breadth, depth = section.profile.top_rectangle
    if not depth or not breadth:
        raise InputError(f"CS 455 {clause} needs a rectangular compression zone; {_USE_STRAINS}")
    return sheet.given(clause, "Breadth of the compression face", "b", breadth, "mm")


def reinforced_moment(sheet: Sheet, section: Section) -> Term:
    b = _face_breadth(sheet, section, "5.2.2")
    layers = section.tension
    d = centroid_depth(sheet, "Effective depth", "d", layers, [layer.yield_force() for layer in layers])
    force = yield_force(sheet, section)
    if moment := _doubly_reinforced(sheet, section, force, b, d):
        return moment
    flange = section.profile.top_rectangle[1]
    block = force.value / (0.6 * section.concrete.fcu / section.concrete.gamma_mc * b.value)
    # Equation 5.2.2a uses no concrete below 0.5d, so a flange that deep is as good as a rectangle.
    if block > flange and flange < d.value / 2:
        return _flanged(sheet, section, force, b, d)
    return _singly_reinforced(sheet, section, force, b, d)


def prestressed_moment(sheet: Sheet, section: Section) -> Term:
    """Bonded tendons alone: any bars are ignored."""
    tendons = tuple(layer for layer in section.tension if layer.prestress)
    if len({(each.steel, each.gamma) for each in tendons}) != 1:
        raise InputError(f"CS 455 8.18.1 needs tendons of one steel in the tension zone; {_USE_STRAINS}")
    fcu, gamma_mc = section.cube_strength()
    b = _face_breadth(sheet, section, "8.18.1")
    d = effective_depth(sheet, Section(section.profile, section.concrete, tendons))
    area = sheet.step(
        "8.18.1", "Area of tendons", "A_ps", total([each.area_term() for each in tendons]), "mm²"
    )
    pre_tensioned = all(each.pre_tensioned for each in tendons)
    system = "pre-tensioning" if pre_tensioned else "post-tensioning"
    alpha = sheet.given("Eq 8.18.1b", f"Factor for {system}", "alpha", 1.3 if pre_tensioned else 1.15)
    f_pu = Term("f_pu", tendons[0].steel.strength)
    design = f_pu / Term("gamma_ms", tendons[0].gamma)
    stress = sheet.step(
        "Eq 8.18.1b",
        "Tendon stress at failure",
        "sigma_pb",
        least(greatest(alpha - f_pu * area / (fcu * b * d), 0) * design, design),
        "MPa",
        limits=("The tendons do not reach their strength.", "The tendons reach their strength."),
    )
    x = sheet.step("Eq 8.18.1c", "Neutral axis depth", "x", stress * area * gamma_mc / (0.6 * fcu * b), "mm")
    if x.value > section.profile.top_rectangle[1]:
        raise InputError(f"CS 455 8.18.1 needs the neutral axis within the flange; {_USE_STRAINS}")
    if any(layer.prestress and layer.depth < x.value for layer in section.layers):
        raise InputError(f"CS 455 8.18.1 allows no tendons in the compression zone; {_USE_STRAINS}")
    return sheet.step("Eq 8.18.1a", _TITLE, "M_u", stress * area * (d - 0.5 * x), "Nmm")
