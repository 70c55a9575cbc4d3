"""From a core's measured strength to its in-situ cube strength (the f_cui of Equation 3.1.8a)."""

from engine.bridge.materials import Core, Cores
from engine.cs455.strength_record import Specimen
from engine.record import Calculation, Notice, Sheet, Term, least, total

CLAUSE = "BS EN 12504-1"
#: The numerator of the shape factor, for a cube and for a 2:1 cylinder.
CUBE, CYLINDER = 2.5, 2.0
#: Length over diameter: the shape factor runs from the proportions of a cube to those of a cylinder.
SQUAT, SLENDER = 1.0, 2.0
AXIAL_BAR = "Rejected: a bar lies along its axis."


def in_situ_cube_strength(sheet: Sheet, core: Core) -> float:
    """Correct a measured strength for shape and for transverse bars. A corrected one is left alone."""
    if core.strength_mpa is not None:
        return core.strength_mpa
    f_core = Term("f_core", core.measured_mpa)
    phi, length = Term("phi_c", core.diameter_mm), Term("L", core.length_mm)
    ratio = sheet.step(
        CLAUSE,
        f"{core.label}: length over diameter",
        "r",
        least(length / phi, SLENDER),
        limits=("", "No credit is taken for a length beyond two diameters."),
    )
    strength = f_core * sheet.step(CLAUSE, f"{core.label}: shape factor", "K_is", CUBE / (1.5 + 1 / ratio))
    if core.bars:
        moments = [
            Term(f"phi_{i}", bar.diameter_mm) * Term(f"d_{i}", bar.end_distance_mm)
            for i, bar in enumerate(core.bars, 1)
        ]
        factor = 1 + 1.5 * total(moments) / (phi * length)
        strength *= sheet.step(CLAUSE, f"{core.label}: factor for transverse bars", "K_s", factor)
    return float(sheet.step(CLAUSE, f"{core.label}: in-situ cube strength", "f_cui", strength, "MPa"))


def corrected_specimens(cores: Cores) -> tuple[list[Specimen], Calculation | None, list[Notice]]:
    """Every core, used or not, with the working of its correction and any doubt about it."""
    specimens = [Specimen(label=str(i), strength_mpa=value) for i, value in enumerate(cores.strengths_mpa, 1)]
    sheet = Sheet()
    for core in cores.specimens:
        exclusion = f"{AXIAL_BAR} {core.excluded}".strip() if core.axial_bar else core.excluded.strip()
        specimens.append(
            Specimen(
                label=core.label,
                strength_mpa=core.strength_mpa if core.axial_bar else in_situ_cube_strength(sheet, core),
                measured_mpa=core.measured_mpa,
                used=not exclusion,
                exclusion=exclusion,
            )
        )
    odd = [
        core.label
        for core, specimen in zip(cores.specimens, specimens, strict=False)
        if specimen.used and core.diameter_mm and core.length_mm
        if not SQUAT <= core.length_mm / core.diameter_mm <= SLENDER
    ]
    notices = [
        Notice(
            key="cores.shape",
            title="Cores of unusual proportions",
            text=f"The length is not between one and two diameters for {', '.join(odd)}, so the correction "
            "for shape is uncertain. Check that the length is the one tested, not the one drilled.",
            clause="3.1.8",
            may_overstate=True,
        )
    ]
    working = sheet.calculation("Correction of measured core strengths") if sheet.steps else None
    return specimens, working, notices if odd else []
