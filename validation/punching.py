"""Slabs with no shear reinforcement that punched round a central column."""

from pathlib import Path

from engine.cs455.punching import punching_resistance
from engine.cs455.punching_perimeters import Bars, Slab
from engine.ec2 import materials as ec2_materials
from engine.ec2 import punching as ec2
from engine.ec2.national import RECOMMENDED
from engine.ec2.punching_zone import Zone
from engine.hk2013 import materials as hk_materials
from engine.hk2013 import punching as hk
from engine.mc90 import materials as mc90_materials
from engine.mc90 import punching as mc90
from engine.mechanics.perimeter import Patch
from engine.record import SILENT, Term
from validation.comparison import Model, compare, scatter, shared, table
from validation.specimens import Row, concrete, factor, read

#: No shear reinforcement, so its partial factor has no effect.
UNUSED = Term("gamma_s", 1.0)


def _zone(row: Row, factored: bool) -> Zone:
    bars = Bars(row["d"], row["rho_l"] / 100 * row["d"])
    column = Patch(row["c1"], row["c2"] if row["Stütze"] == "r" else row["c1"], circular=row["Stütze"] == "k")
    return Zone(Slab(concrete(row["fcm,cyl"], factored), row["h"], bars, bars), column)


def cs455(row: Row, factored: bool) -> float:
    zone = _zone(row, factored)
    return 1e6 * row["V_test"] / float(punching_resistance(SILENT, zone.slab, zone.area).resistance)


def eurocode(row: Row, factored: bool) -> float:
    mix = ec2_materials.Concrete(
        Term("f_ck", row["fcm,cyl"]), factor(RECOMMENDED.gamma_c, factored), RECOMMENDED
    )
    return 1e6 * row["V_test"] / float(ec2.punching_resistance(SILENT, _zone(row, factored), mix, UNUSED))


def model_code(row: Row, factored: bool) -> float:
    f_ck, gamma_c = Term("f_ck", row["fcm,cyl"]), factor(mc90_materials.GAMMA_C, factored)
    return (
        1e6
        * row["V_test"]
        / float(mc90.punching_resistance(SILENT, _zone(row, factored), f_ck, gamma_c, UNUSED))
    )


def hong_kong(row: Row, factored: bool) -> float:
    zone = _zone(row, factored)
    hk_materials.check_strength(zone.slab.concrete.fcu)
    return (
        1e6
        * row["V_test"]
        / float(hk.punching_resistance(SILENT, zone, factor(hk_materials.GAMMA_V, factored), UNUSED))
    )


CODES: dict[str, Model] = {
    "CS 455": cs455,
    "Eurocode 2": eurocode,
    "Model Code 1990": model_code,
    "Hong Kong 2013": hong_kong,
}


def results(folder: Path) -> dict[str, str]:
    rows = read(folder / "punching_siburg_336.xlsx", "Tabelle1")
    codes = {name: compare(model, rows) for name, model in CODES.items()}
    ours = codes["CS 455"]
    return {
        "punching": table(
            {
                "All": ours,
                "d under 100 mm": [each for each in ours if each.row["d"] < 100],
                "d from 100 to 199 mm": [each for each in ours if 100 <= each.row["d"] < 200],
                "d of 200 mm or more": [each for each in ours if each.row["d"] >= 200],
                "Round columns": [each for each in ours if each.row["Stütze"] == "k"],
                "Square and oblong columns": [each for each in ours if each.row["Stütze"] != "k"],
            }
        ),
        "punching-codes": table(shared(codes)),
        "punching.svg": scatter("Punching by CS 455", ours, "Effective depth, mm", lambda row: row["d"]),
    }
