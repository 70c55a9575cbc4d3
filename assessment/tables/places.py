"""Positions: latitude and longitude, eastings and northings, or a grid reference."""

import functools
import re
from typing import Any

import numpy as np

from assessment.tables.kinds import Column
from assessment.tables.reading import Reading, Row
from engine.errors import quoted
from engine.numbers import BadCell, tidy

COLUMNS = (
    Column(
        "latitude", "Latitude", "latitude", "lat", "wgs84 gps decimal dd", limits=(-90, 90), help="WGS 84."
    ),
    Column(
        "longitude",
        "Longitude",
        "longitude",
        "long, lon, lng",
        "wgs84 gps decimal dd",
        limits=(-180, 180),
        help="WGS 84. West is negative.",
    ),
    Column(
        "easting",
        "Easting",
        "number",
        "eastings, east, x",
        "os osgb osgb36 bng grid",
        "m",
        (0, 700_000),
        written=False,
    ),
    Column(
        "northing",
        "Northing",
        "number",
        "northings, north, y",
        "os osgb osgb36 bng grid",
        "m",
        (0, 1_300_000),
        written=False,
    ),
    Column(
        "grid_reference",
        "Grid reference",
        names="grid ref, gridref, ngr, osgr, os ref, os reference, os grid",
        fillers="os national",
        written=False,
        help="British National Grid, 6 to 10 figures, such as TQ 308 796.",
    ),
)
EARTH_RADIUS_M = 6_371_000
#: How far apart two positions in one row may be, beyond the size of a grid reference's square.
AGREEMENT_M = 100
_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
_REFERENCE = re.compile(r"([HNOST][A-HJ-Z])[-\s,/._]*(\d+)(?:[-\s,/._]+(\d+))?", re.ASCII)


def grid_square(reference: str) -> tuple[float, float, float]:
    """The easting and northing of the centre of the square that is named, and its side, in metres."""
    found = _REFERENCE.fullmatch(tidy(reference).replace("‐", "-").upper())
    digits = found[2] + (found[3] or "") if found else ""
    if not found or len(digits) not in (6, 8, 10) or (found[3] and len(found[2]) != len(found[3])):
        raise BadCell(
            f"{quoted(reference)} is not a British National Grid reference; "
            "expected two letters and 6, 8 or 10 figures, such as TQ 308 796"
        )
    # Each letter picks one of 25 squares, in rows from the north-west. The origin is the corner of SV.
    (major_row, major_column), (row, column) = (divmod(_LETTERS.index(each), 5) for each in found[1])
    half = len(digits) // 2
    side = 10 ** (5 - half)
    easting = (major_column - 2) * 500_000 + column * 100_000 + (int(digits[:half]) + 0.5) * side
    northing = (3 - major_row) * 500_000 + (4 - row) * 100_000 + (int(digits[half:]) + 0.5) * side
    if easting > 700_000 or northing > 1_300_000:
        raise BadCell(f"{quoted(reference)} lies outside the British National Grid; check its letters")
    return easting, northing, side


@functools.cache
def _transformer() -> Any:
    from pyproj import Transformer

    return Transformer.from_crs("EPSG:27700", "EPSG:4326")


def from_grid(easting: float, northing: float) -> tuple[float, float]:
    """Latitude and longitude, to a few metres."""
    latitude, longitude = _transformer().transform(easting, northing)
    return round(latitude, 6), round(longitude, 6)


def distance_m(a: Any, b: Any) -> Any:
    """Between two (latitude, longitude) pairs, of numbers or of arrays."""
    (lat_a, lon_a), (lat_b, lon_b) = np.radians(a), np.radians(b)
    chord = (
        np.sin((lat_a - lat_b) / 2) ** 2 + np.cos(lat_a) * np.cos(lat_b) * np.sin((lon_a - lon_b) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(np.minimum(chord, 1)))


def _pair(reading: Reading, row: Row, first: str, second: str) -> tuple[float, float] | None:
    a, b = row.values.get(first), row.values.get(second)
    if a is None or b is None:
        if (a, b) != (None, None) and row.sound:
            reading.refuse(row, first if a is None else second, f"give both {first} and {second}, or neither")
        return None
    if a == b == 0:
        reading.warn(row, first, "0, 0 was read as no position")
        return None
    return a, b


def _position(reading: Reading, row: Row) -> tuple[float, float] | None:
    """The most direct of the positions in a row, checked against the others."""
    found: list[tuple[str, tuple[float, float], float]] = []
    if pair := _pair(reading, row, "latitude", "longitude"):
        found.append(("latitude", pair, 0))
    if pair := _pair(reading, row, "easting", "northing"):
        if max(pair) < 100_000 and not (80_000 < pair[0] < 96_000 and pair[1] < 18_000):
            # Only the Isles of Scilly lie in the first square of the grid.
            reading.refuse(row, "easting", "this is in the sea; give whole eastings and northings, in metres")
        reading.note("Eastings and northings were read on the British National Grid.")
        found.append(("easting", from_grid(*pair), 0))
    if (reference := row.values.get("grid_reference")) and re.search(r"\d", reference):
        try:
            easting, northing, side = grid_square(reference)
            found.append(("grid_reference", from_grid(easting, northing), side))
        except BadCell as error:
            (reading.warn if found else reading.refuse)(row, "grid_reference", str(error))
    elif reference:
        reading.warn(row, "grid_reference", f"{quoted(reference)} was read as no grid reference")
    for key, position, side in found[1:]:
        if (gap := distance_m(found[0][1], position)) > AGREEMENT_M + side:
            reading.warn(row, key, f"this is {gap:,.0f} m from the position by {found[0][0]}, which is used")
    return found[0][1] if found else None


def _in_britain(latitude: float, longitude: float) -> bool:
    return 49 <= latitude <= 61 and -11 <= longitude <= 2


def _ask_if_swapped(reading: Reading) -> None:
    """Swapped throughout, no position stands out from the rest. Britain then lies in the Indian Ocean."""
    given = [(row, row.values.get("latitude"), row.values.get("longitude")) for row in reading.rows]
    pairs = [(row, north, east) for row, north, east in given if north is not None and east is not None]
    swapped = [(row, north, east) for row, north, east in pairs if _in_britain(east, north) or north < -62]
    if not swapped or len(swapped) < len(pairs) / 2:
        return
    row, north, east = swapped[0]
    question = (
        f"Latitude {north:g}, longitude {east:g}, in row {row.number}, is in the ocean or the Antarctic, as are "
        f"{len(swapped):,} of the {len(pairs):,} positions. Are their latitudes and longitudes swapped?"
    )
    options = {"swapped": "Yes: read them the other way round", "as-given": "No: keep them as they are"}
    if reading.ask("positions", question, options) == "swapped":
        for row, north, east in swapped:
            row.values["latitude"], row.values["longitude"] = east, north
            if abs(east) > 90:
                reading.refuse(row, "longitude", f"{east:g} cannot be a latitude")


def _warn_of_strays(reading: Reading) -> None:
    """A position far from all the rest has usually lost its sign, or has its two parts swapped."""
    rows = [row for row in reading.rows if row.values["latitude"] is not None]
    if len(rows) < 5:
        return
    points = np.array([(row.values["latitude"], row.values["longitude"]) for row in rows]).T
    centre = np.median(points, axis=1)
    distances = distance_m(points, centre)
    reach = max(50_000, 6 * float(np.quantile(distances, 0.8, method="lower")))
    for index in np.flatnonzero(distances > reach):
        latitude, longitude = map(float, points[:, index])
        slips = {
            "the longitude may have the wrong sign": (latitude, -longitude),
            "the latitude may have the wrong sign": (-latitude, longitude),
            "the two may be swapped": (longitude, latitude),
        }
        hint = next((text for text, point in slips.items() if distance_m(point, centre) <= reach), "check it")
        key = next(key for key in ("longitude", "easting", "grid_reference") if key in reading.matches)
        far = (
            f"{latitude:g}, {longitude:g} is {distances[index] / 1000:,.0f} km from the middle of the others"
        )
        reading.warn(rows[index], key, f"{far}; {hint}. It is kept as given")


def resolve_positions(reading: Reading) -> None:
    """Leave each row with a latitude and a longitude, whichever way the file gives its position."""
    if not any(column.key in reading.matches for column in COLUMNS):
        return
    _ask_if_swapped(reading)
    for row in reading.rows:
        position = _position(reading, row)
        for column in COLUMNS:
            row.values.pop(column.key, None)
        row.values["latitude"], row.values["longitude"] = position or (None, None)
    _warn_of_strays(reading)
