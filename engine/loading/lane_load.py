"""Model 2: the load on a lane for a loaded length, the number of lanes, and the K values that are known."""

import bisect

import numpy as np

from engine.bridge.traffic import Traffic
from engine.errors import InputError
from engine.loading.model import LEVELS, LoadingSet
from engine.loading.other_models import LaneLoadBand
from engine.mechanics.arrays import Floats, Indices
from engine.record import SILENT, Sheet, Term


def _band_load(sheet: Sheet, band: LaneLoadBand, length: Term) -> tuple[Term, Term]:
    udl, knife_edge = band.udl_kn_m / length**band.exponent, Term("", band.knife_edge_kn)
    if (band.divisor, band.divisor_per_m) != (1, 0):
        divisor = band.divisor - band.divisor_per_m * length
        udl, knife_edge = udl / divisor, knife_edge / divisor
    return (
        sheet.step("CS 454", "Lane load", "w", udl, "kN/m"),
        sheet.step("CS 454", "Knife edge load", "P", knife_edge, "kN"),
    )


def _bands(loading: LoadingSet, lengths: Floats) -> tuple[Indices, Floats]:
    """A length below the shortest that the model covers takes that length's load."""
    model = loading.model_2
    lengths = np.maximum(lengths, model.shortest_loaded_length_m.value)
    return np.searchsorted([band.up_to_m or np.inf for band in model.bands], lengths - 1e-9), lengths


def lane_load(sheet: Sheet, loading: LoadingSet, length: float) -> tuple[Term, Term]:
    """The UDL in kN/m and the knife edge in kN, with their working."""
    index, lengths = _bands(loading, np.array([length]))
    loaded = sheet.given("CS 454", "Loaded length", "L", float(lengths[0]), "m")
    return _band_load(sheet, loading.model_2.bands[int(index[0])], loaded)


def lane_loads(loading: LoadingSet, lengths: Floats) -> tuple[Floats, Floats]:
    """As `lane_load`, for an array of any shape."""
    index, lengths = _bands(loading, lengths)
    udl, knife_edge = np.empty(lengths.shape), np.empty(lengths.shape)
    for number, band in enumerate(loading.model_2.bands):
        within = index == number
        udl[within], knife_edge[within] = (
            t.value for t in _band_load(SILENT, band, Term("L", lengths[within]))
        )
    return udl, knife_edge


def notional_lanes(loading: LoadingSet, carriageway: float) -> int:
    widths = loading.model_2.notional_lanes.widths_m
    if carriageway < widths[0] - 1e-9:
        return 1
    if carriageway > widths[-1] + 1e-9:
        message = f"the loading set gives no notional lanes for a carriageway over {widths[-1]:g} m wide"
        raise InputError(message, ("traffic", "model_2"))
    return max(bisect.bisect_left(widths, carriageway - 1e-9) + 1, 2)


def known_k(loading: LoadingSet, traffic: Traffic) -> dict[str, tuple[float, str]]:
    """K and its source, for each level that has one, heaviest first. The bridge file's values prevail."""
    found: dict[str, tuple[float, str]] = {
        each.level: (each.value, "Loading set")
        for each in loading.model_2.k_values
        if (each.flow, each.surface) == (traffic.flow, traffic.surface)
    }
    found |= {each.level: (each.k, "Bridge file") for each in traffic.k_values}
    return {level: found[level] for level in LEVELS if level in found}
