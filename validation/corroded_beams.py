"""Beams that were corroded, and then failed in bending."""

from pathlib import Path

from engine.cs455.moment import moment_resistance
from engine.record import SILENT
from validation.comparison import Point, compare, scatter, table
from validation.specimens import Row, beam, read


def _loss(row: Row) -> float:
    return float(row["Mass Loss (%)"])


def _moment(row: Row, factored: bool, loss: float = 0) -> float:
    b, h, cover, ratio, f_c, f_y = (
        float(row[key])
        for key in ("W (mm)", "D (mm)", "Bottom Cover (mm)", "Tension Ratio (%)", "fc (MPa)", "fy (MPa)")
    )
    section = beam((b, h, h - cover), f_c, ratio / 100 * b * h * (1 - loss / 100), f_y, factored)
    return float(moment_resistance(SILENT, section, "strain_compatibility"))


def strength(row: Row, factored: bool) -> float:
    """The file's yield strength is already reduced for corrosion, so the area is not."""
    return 1e6 * float(row["M_max_exp"]) / _moment(row, factored)


def residual(row: Row, factored: bool) -> float:
    """The share of its sound twin's strength that a beam kept, over the share that the loss of area leaves."""
    return row["R_exp"] / 100 / (_moment(row, factored, _loss(row)) / _moment(row, factored))


def _by_loss(points: list[Point]) -> dict[str, list[Point]]:
    bands = {
        "Not corroded": (-1, 0),
        "Loss up to 10%": (0, 10),
        "Loss of 10% to 20%": (10, 20),
        "Loss over 20%": (20, 100),
    }
    return {"All": points} | {
        name: [p for p in points if low < _loss(p.row) <= high] for name, (low, high) in bands.items()
    }


def results(folder: Path) -> dict[str, str]:
    moments = compare(strength, read(folder / "corroded_beams_flexure_matthews_725.csv"))
    rows = read(folder / "corroded_beams_flexure_matthews_all_responses.xlsx", "R_exp")
    shares = compare(residual, [row for row in rows if _loss(row)])
    return {
        "corroded-beams": table(_by_loss(moments)),
        "residual": table(_by_loss(shares)),
        "corroded-beams.svg": scatter("Corroded beams by CS 455", moments, "Average loss of mass, %", _loss),
    }
