"""Moment resistance: by strain compatibility (5.1, 5.2, 8.17), or by the formulae where they are chosen."""

import functools
from collections.abc import Sequence

from engine.bridge.sections import MomentMethod
from engine.cs455.curves import concrete_curve, reinforcement_curve, tendon_curve
from engine.cs455.moment_formulae import prestressed_moment, reinforced_moment
from engine.cs455.section import Layer, Section
from engine.mechanics import strain
from engine.record import SILENT, Sheet, Table, Term, total

_silent_curve = functools.lru_cache(maxsize=64)(functools.partial(concrete_curve, SILENT))


@functools.lru_cache(maxsize=16)
def _solved(problem: strain.StrainProblem) -> strain.StrainSolution:
    """The levels of a rating often share a section, and each writes out its working."""
    return strain.solve([problem])


def _steel_layer(layer: Layer) -> strain.SteelLayer:
    if not layer.bonded:
        return strain.SteelLayer(layer.area, layer.depth, ((0, layer.stress_limit), (1, layer.stress_limit)))
    if layer.prestress:
        # A slack tendon keeps a trace of stress, so that the concrete it displaces does not come and go.
        curve = ((0.0, 1e-9), *tendon_curve(layer.steel, layer.gamma)[1:])
    else:
        curve = reinforcement_curve(layer.steel, layer.gamma, in_compression=layer.restrained)
    prestrain = layer.prestress / layer.steel.modulus
    return strain.SteelLayer(layer.area, layer.depth, curve, prestrain, layer.stress_limit)


def strain_problem(sheet: Sheet, section: Section, axial_force: float = 0) -> strain.StrainProblem:
    law = concrete_curve(sheet, section.concrete) if sheet.keep else _silent_curve(section.concrete)
    return strain.StrainProblem(section.profile, law, tuple(map(_steel_layer, section.layers)), axial_force)


def _forces_table(section: Section, found: strain.StrainSolution) -> tuple[Table, list[Term]]:
    """Each force on the section, tension positive, and its moment about the compression face."""
    rows: list[tuple[str | float | None, ...]] = []
    force, moment = float(found.concrete_force[0].sum()), float(found.concrete_moment[0].sum())
    zones = zip(
        ("constant stress", "parabolic"), found.concrete_force[0], found.concrete_moment[0], strict=True
    )
    for zone, part, its_moment in zones:
        if part > 0:
            rows.append((f"Concrete, {zone}", its_moment / part, None, None, None, -part / 1e3))
    terms = []
    for i, layer in enumerate(section.layers):
        pull = float(found.steel_force[0, i])
        strain_and_stress = found.steel_strain[0, i], found.steel_stress[0, i]
        rows.append((layer.name, layer.depth, layer.area, *strain_and_stress, pull / 1e3))
        if pull:
            terms.append(
                Term(f"F_s{layer.tag}", pull) * Term(f"d_{layer.tag}" if layer.tag else "d", layer.depth)
            )
    table = Table(
        title="Forces on the section, tension positive; a bar's force allows for concrete that it displaces",
        headings=("Part", "Depth, mm", "Area, mm²", "Strain", "Stress, MPa", "Force, kN"),
        decimals=(0, 1, 0, 5, 1, 1),
        rows=tuple(rows),
        total=(
            "Sum",
            None,
            None,
            None,
            None,
            round((float(found.steel_force[0].sum()) - force) / 1e3, 3) + 0,
        ),
    )
    return table, [*terms, Term("F_c", force) * Term("y_c", moment / force)]


def moment_by_strains(sheet: Sheet, section: Section, axial_force: float = 0) -> Term | None:
    """None if no neutral axis balances the axial force. With an axial force the moment may be negative."""
    found = _solved(strain_problem(sheet, section, axial_force))
    clause = moment_clause(section)
    if not found.balanced[0]:
        if axial_force:
            sheet.remark(clause, "Equilibrium", "The section cannot carry the axial force alone.")
            return None
        return sheet.given(clause, "Moment resistance", "M_u", 0, "Nmm", "No steel can carry tension.")
    for layer in (each for each in section.layers if each.bonded):
        figure = "Fig 3.14.1" if layer.prestress else "Fig 3.13.1"
        points = [f"{stress:.1f} MPa at {at:.5f}" for at, stress in _steel_layer(layer).curve if at > 0]
        note = f"Straight lines through {' and '.join(points)}, then flat."
        sheet.step(
            figure,
            f"Greatest stress in “{layer.name}”",
            f"f_d{layer.tag}",
            layer.design_stress(),
            "MPa",
            note=note,
        )
    note = "Found by iteration so that the forces balance, with a strain of 0.0035 at the compression face."
    sheet.given(clause, "Neutral axis depth", "x", found.neutral_axis[0], "mm", note)
    table, (*steel, concrete) = _forces_table(section, found)
    sheet.table(table)
    if axial_force:
        steel.append(Term("N", axial_force) * Term("y_g", section.profile.centroid))
    about = "the centroid of the concrete, at depth y_g" if axial_force else "the compression face"
    note = f"Moments of the tabulated forces about {about}. The concrete's force acts at depth y_c."
    return sheet.step(
        clause,
        "Moment resistance",
        "M_u",
        total(steel) - concrete if steel else 0 - concrete,
        "Nmm",
        note=note,
    )


def uses_formulae(section: Section, method: MomentMethod) -> bool:
    """The formulae need bars that can reach yield (5.2.2 (3))."""
    counted = (layer for layer in section.layers if layer.in_tension or layer.restrained)
    if method != "formula" or section.strains_only or not all(layer.bonded for layer in section.layers):
        return False
    return not any(layer.bond_limited for layer in counted)


def moment_clause(section: Section, method: MomentMethod = "strain_compatibility") -> str:
    clauses = ("8.17", "8.18.1") if section.prestressed else ("5.2", "5.2.2")
    return clauses[uses_formulae(section, method)]


def moment_resistance(sheet: Sheet, section: Section, method: MomentMethod) -> Term:
    if uses_formulae(section, method):
        return (prestressed_moment if section.prestressed else reinforced_moment)(sheet, section)
    if method == "formula" and section.prestressed:
        sheet.remark(
            "8.18.1", "Method", "The formulae do not cover this section, so strain compatibility is used."
        )
    elif method == "formula":
        sheet.remark(
            "5.2.2 (3)", "Method", "Bond keeps the bars from yielding, so strain compatibility is used."
        )
    moment = moment_by_strains(sheet, section)
    assert moment is not None
    return (
        moment
        if moment.value >= 0
        else sheet.given(moment_clause(section), "Moment resistance", "M_u", 0, "Nmm")
    )


def moment_resistances(sections: Sequence[Section], method: MomentMethod) -> list[float]:
    """As `moment_resistance`, with all of the strain compatibility solved in one batch."""
    results = {
        i: float(moment_resistance(SILENT, s, method))
        for i, s in enumerate(sections)
        if uses_formulae(s, method)
    }
    if rest := [i for i in range(len(sections)) if i not in results]:
        found = strain.solve([strain_problem(SILENT, sections[i]) for i in rest])
        results.update(zip(rest, (found.moment.clip(0) * found.balanced).tolist(), strict=True))
    return [results[i] for i in range(len(sections))]
