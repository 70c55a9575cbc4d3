"""The working of a solution by strain compatibility, under any standard's curves."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.errors import InputError
from engine.mechanics import strain
from engine.record import Sheet, Table, Term, total


@dataclass(frozen=True, eq=False)
class Bending:
    moment: Term
    neutral_axis: float
    #: The sum of the forces in the steel that is in tension.
    tension: float
    greatest_strain: float
    #: In each layer.
    stresses: tuple[float, ...]


def flat_topped(design: float, modulus: float, *, in_compression: bool) -> tuple[tuple[float, float], ...]:
    """Elastic up to the design stress."""
    corner = design / modulus, design
    return ((-corner[0], -design) if in_compression else (0, 0)), corner


def bending(sheet: Sheet, clause: str, problem: strain.StrainProblem, names: Sequence[str]) -> Bending:
    """`names` has one for each layer of steel."""
    found, axial = strain.solve([problem]), problem.axial_force
    if not found.balanced[0]:
        if axial:
            raise InputError(f"{clause}: the section cannot carry the axial force alone")
        return Bending(
            sheet.given(clause, "Moment", "M_Rd", 0, "Nmm", "No steel can carry tension."),
            0,
            0,
            0,
            (0.0,) * len(names),
        )
    x = float(found.neutral_axis[0])
    if x > problem.profile.depth:
        raise InputError(
            f"{clause}: the whole section is in compression, which is a column's case, not a beam's"
        )
    note = f"Found by iteration, with a strain of {problem.concrete.ultimate_strain:.5f} at the compression face."
    sheet.given(clause, "Neutral axis depth", "x", x, "mm", note)
    force = float(found.concrete_force[0].sum())
    centre = float(found.concrete_moment[0].sum()) / force
    pulls = found.steel_force[0].tolist()[: len(names)]
    rows: list[tuple[str | float | None, ...]] = [("Concrete", centre, None, None, None, -force / 1e3)]
    terms = []
    for i, (name, layer, pull) in enumerate(zip(names, problem.steel, pulls, strict=True)):
        rows.append(
            (name, layer.depth, layer.area, found.steel_strain[0, i], found.steel_stress[0, i], pull / 1e3)
        )
        terms.append(Term(f"F_s{i + 1}", pull) * Term(f"d_{i + 1}", layer.depth))
    sheet.table(
        Table(
            title="Forces on the section, tension positive",
            headings=("Part", "Depth, mm", "Area, mm²", "Strain", "Stress, MPa", "Force, kN"),
            decimals=(0, 1, 0, 5, 1, 1),
            rows=tuple(rows),
        )
    )
    if axial:
        terms.append(Term("N", axial) * Term("y_g", problem.profile.centroid))
    moment = total(terms) - Term("F_c", force) * Term("y_c", centre)
    if moment.value < 0:
        raise InputError(f"{clause}: with this axial force the section has no resistance in this sense")
    tension = sum(each for each in pulls if each > 0)
    resistance = sheet.step(clause, "Moment of those forces", "M_Rd", moment, "Nmm")
    return Bending(
        resistance, x, tension, float(found.steel_strain[0].max()), tuple(found.steel_stress[0].tolist())
    )
