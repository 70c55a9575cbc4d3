"""Read the public files, and build a specimen as the clauses see it."""

import csv
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from engine.bridge.shapes import Rectangle
from engine.cs455.factors import concrete_factors
from engine.cs455.materials import Concrete, Steel, short_term_modulus
from engine.cs455.section import Layer, Section, ShearSteel
from engine.errors import InputError
from engine.mechanics.profile import Profile
from engine.record import SILENT, Term

Row = dict[str, Any]
#: CS 455 Equation 5.10.1.
CYLINDER_OVER_CUBE = 0.8
STEEL_MODULUS = 200_000


def read(path: Path, sheet: str = "") -> list[Row]:
    if not path.is_file():
        raise InputError(f"{path} is missing; DATA must name the folder that holds the public files")
    if not sheet:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    headings, *rows = CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python()
    return [dict(zip(map(str, headings), row, strict=True)) for row in rows]


def factor(value: float, factored: bool) -> Term:
    return Term("gamma", value if factored else 1.0)


def concrete(cylinder: float, factored: bool) -> Concrete:
    cube = cylinder / CYLINDER_OVER_CUBE
    gammas = {
        name: float(factor(each, factored)) for name, each in concrete_factors("characteristic").items()
    }
    modulus = 1e3 * float(short_term_modulus(SILENT, Term("f_cu", cube)))
    return Concrete(
        "concrete", cube, gammas["gamma_mc"], gammas["gamma_mv"], gammas["gamma_mb"], modulus, cube, cube
    )


def beam(
    size: tuple[float, float, float],
    cylinder: float,
    area: float,
    f_y: float,
    factored: bool,
    links: tuple[float, float] = (0, 0),
) -> Section:
    """`size` is b, h and d. `links` is their ratio and strength; they are taken to be close enough to count."""
    (b, h, d), steel = size, Steel("bars", f_y, "characteristic", STEEL_MODULUS)
    gamma, shape = float(factor(steel.gamma(), factored)), Rectangle(type="rectangle", width_mm=b, depth_mm=h)
    vertical = ShearSteel("links", "", links[0] * b * d / 2, d / 2, 90, links[1], gamma, 2, d / 2)
    return Section(
        Profile.of(shape.outline(), ()),
        concrete(cylinder, factored),
        (Layer("bars", "", area, d, steel, gamma, True),),
        (vertical,) if links[0] and links[1] else (),
    )
