"""Beams that failed in shear under a load within 2.5d of a support."""

from pathlib import Path

from engine.cs455 import shear
from engine.cs455.moment import moment_resistance
from engine.cs455.moment_formulae import yield_force
from engine.cs455.section import Section
from engine.ec2 import materials as ec2_materials
from engine.ec2 import shear as ec2
from engine.ec2.national import RECOMMENDED
from engine.errors import InputError
from engine.hk2013 import materials as hk_materials
from engine.hk2013 import shear as hk
from engine.mc90 import materials as mc90_materials
from engine.mc90 import shear as mc90
from engine.record import SILENT, Term
from validation.comparison import Model, compare, scatter, shared, table
from validation.specimens import Row, beam, factor, read


def _section(row: Row, factored: bool) -> Section:
    size, area = (row["b"], row["h"], row["d"]), row["rho"] * row["b"] * row["d"]
    return beam(size, row["fck"], area, row["fy"], factored, (row["rho_v"], row["fyv"]))


def _clear_span(row: Row) -> float:
    return max(row["a"] - (row["w_tp"] + row["w_bp"]) / 2, 1)


def _linked(row: Row) -> bool:
    return bool(row["rho_v"] and row["fyv"])


def cs455(row: Row, factored: bool) -> float:
    section = _section(row, factored)
    basis, z = shear.shear_basis(SILENT, section), shear.flexural_lever_arm(SILENT, section)
    anchored = shear.anchorage_factor(SILENT, basis, z, yield_force(SILENT, section))
    return 1e3 * row["V"] / float(shear.resistance_near_support(SILENT, basis, _clear_span(row), anchored))


def cs455_with_bending(row: Row, factored: bool) -> float:
    moment = float(moment_resistance(SILENT, _section(row, factored), "strain_compatibility"))
    return max(cs455(row, factored), 1e3 * row["V"] * row["a"] / moment)


def eurocode(row: Row, factored: bool) -> float:
    section, b, d = _section(row, factored), Term("b", row["b"]), Term("d", row["d"])
    concrete = ec2_materials.Concrete(
        Term("f_ck", row["fck"]), factor(RECOMMENDED.gamma_c, factored), RECOMMENDED
    )
    plain = ec2.concrete_shear_resistance(SILENT, concrete, b, d, section.layers[0].area_term())
    relief = ec2.near_support_factor(SILENT, Term("a_v", min(_clear_span(row), 2 * row["d"])), d)
    found = min(float(plain / relief), float(ec2.crushing_without_links(SILENT, concrete, b, d)))
    gamma = float(factor(RECOMMENDED.gamma_s, factored))
    if links := [ec2.Links(each.area, each.spacing, each.strength, gamma) for each in section.shear_steel]:
        found = max(found, float(ec2.truss_resistance(SILENT, concrete, links, b, 0.9 * d).resistance))
    return 1e3 * row["V"] / found


def model_code(row: Row, factored: bool) -> float:
    if not _linked(row):
        raise InputError("Model Code 1990 keeps its rule for members without links to slabs")
    mc90_materials.check_strength(row["fck"])
    gamma_c, gamma_s = (factor(each, factored) for each in (mc90_materials.GAMMA_C, mc90_materials.GAMMA_S))
    web, links = (
        mc90_materials.cracked_strength(SILENT, Term("f_ck", row["fck"]), gamma_c),
        _section(row, factored).shear_steel,
    )
    return (
        1e3
        * row["V"]
        / float(
            mc90.truss_resistance(SILENT, web, gamma_s, links, Term("b", row["b"]), Term("z", 0.9 * row["d"]))
        )
    )


def hong_kong(row: Row, factored: bool) -> float:
    section, b, d = _section(row, factored), row["b"], Term("d", row["d"])
    gamma_v, gamma_s = (factor(each, factored) for each in (hk_materials.GAMMA_V, hk_materials.GAMMA_S))
    hk_materials.check_strength(section.concrete.fcu)
    f_cu = Term("f_cu", section.concrete.fcu)
    stress = hk.concrete_shear_stress(SILENT, f_cu, gamma_v, d, Term("rho", row["rho"]), links=_linked(row))
    stress = hk.near_support(SILENT, stress, d, Term("a_v", min(_clear_span(row), 2 * row["d"])))
    found = float(stress * b * d) + sum(
        float(hk.steel_resistance(SILENT, e, gamma_s, d)) for e in section.shear_steel
    )
    return 1e3 * row["V"] / min(found, float(hk.greatest_stress(SILENT, f_cu, gamma_v) * b * d))


CODES: dict[str, Model] = {
    "CS 455": cs455,
    "Eurocode 2": eurocode,
    "Model Code 1990": model_code,
    "Hong Kong 2013": hong_kong,
}


def results(folder: Path) -> dict[str, str]:
    rows = read(folder / "beam_shear_deep_megahed_840.xlsx", "all")
    codes = {name: compare(model, rows) for name, model in CODES.items()}
    ours = codes["CS 455"]
    linked = shared({name: [p for p in points if _linked(p.row)] for name, points in codes.items()})
    plain = shared(
        {
            name: found
            for name, points in codes.items()
            if (found := [p for p in points if not _linked(p.row)])
        }
    )
    return {
        "deep-beams": table(
            {
                "All": ours,
                "Without links": [each for each in ours if not _linked(each.row)],
                "With links": [each for each in ours if _linked(each.row)],
                "d over 1 m": [each for each in ours if each.row["d"] > 1000],
                "Cylinder strength over 60 MPa": [each for each in ours if each.row["fck"] > 60],
                "All, by the lesser of shear and bending": compare(cs455_with_bending, rows),
            }
        ),
        "shear-codes": table(
            {f"Without links: {name}": each for name, each in plain.items()}
            | {f"With links: {name}": each for name, each in linked.items()}
        ),
        "deep-beams.svg": scatter(
            "Deep beams by CS 455",
            ours,
            "Clear shear span over effective depth",
            lambda row: _clear_span(row) / row["d"],
        ),
    }
