"""Rerun the files inside a report, and compare the outcome with the results that it holds."""

import hashlib
import io
import json
import logging
import math
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pypdf import PdfReader

from engine.bridge import bridge_hash, read_bridge
from engine.errors import InputError, Path, SolverError, dotted
from engine.loading import loading_hash, read_loading
from engine.rating import rate
from engine.version import VERSION
from reports.attachments import BRIDGE, LOADING, RESULT, data_hash

MAX_BYTES = 200_000_000
#: The hashes are printed in the last appendix.
PAGES_SEARCHED = 3
RELATIVE_TOLERANCE = ABSOLUTE_TOLERANCE = 1e-6
#: These are rounded down to three places, so the least change can move them by one in the last.
_ROUNDED = {"capacity_factor", "capacity_factors", "adequacy"}
_WORDING = {"title", "text", "note", "description", "headings", "origin", "unavailable", "place"}
_ABSENT = "(absent)"


@dataclass(frozen=True)
class Difference:
    place: str
    report: Any
    rerun: Any


@dataclass(frozen=True)
class Verification:
    name: str
    pdf_hash: str
    report_engine: str
    rerun_engine: str
    report_rating: str
    #: Empty if the attachments could not be rated.
    rerun_rating: str
    #: Hashes that do not match, and any refusal to rate.
    faults: tuple[str, ...]
    differences: tuple[Difference, ...]
    #: Wording and new keys that come of another engine version. They do not count against agreement.
    version_changes: tuple[Difference, ...]

    @property
    def agrees(self) -> bool:
        return not self.faults and not self.differences


def _opened(pdf: bytes) -> tuple[dict[str, bytes], str]:
    """The three attachments, and the text of the last pages without its spaces."""
    if len(pdf) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 1_000_000} MB")
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = PdfReader(io.BytesIO(pdf))
        if reader.is_encrypted and not reader.decrypt(""):
            raise InputError("the PDF is locked with a password; use the report as it was issued")
        found = reader.attachments
        files = {name: found[name] for name in (BRIDGE, LOADING, RESULT) if name in found}
        if missing := [name for name in (BRIDGE, LOADING, RESULT) if name not in files]:
            raise InputError(
                f"not a Spanrate assessment report: it has no attachment named {' or '.join(missing)}. "
                "Printing a report to another PDF loses its attachments"
            )
        if repeated := [name for name, copies in files.items() if len(copies) > 1]:
            raise InputError(
                f"it has more than one attachment named {repeated[0]}; use the report as it was issued"
            )
        text = "".join(page.extract_text() for page in reader.pages[-PAGES_SEARCHED:])
    except InputError:
        raise
    except Exception:  # pypdf raises many kinds of error on a damaged file.
        raise InputError("not a PDF, or damaged") from None
    return {name: copies[0] for name, copies in files.items()}, "".join(
        unicodedata.normalize("NFKC", text).split()
    )


def _stored(content: bytes) -> dict[str, Any]:
    """Plain data, so that the results of any engine version can be read."""

    def refuse(constant: str) -> None:
        raise ValueError(constant)

    try:
        data: dict[str, Any] = json.loads(content, parse_constant=refuse)
        words = (data["engine_version"], data["rating"], data["input_hash"], data["loading"]["hash"])
        if all(isinstance(each, str) for each in words) and isinstance(data["loading"]["confirmed"], bool):
            return data
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InputError(f"not a Spanrate assessment report: {RESULT} does not hold the results of a rating")


def _brief(value: Any) -> Any:
    if isinstance(value, dict | list):
        return f"({len(value)} entries)"
    return value


def _compared(report: Any, rerun: Any, path: Path = ()) -> Iterator[tuple[Path, Any, Any]]:
    if isinstance(report, dict) and isinstance(rerun, dict):
        for key in report | rerun:
            yield from _compared(report.get(key, _ABSENT), rerun.get(key, _ABSENT), (*path, key))
    elif isinstance(report, list) and isinstance(rerun, list) and len(report) == len(rerun):
        for i, pair in enumerate(zip(report, rerun, strict=True)):
            yield from _compared(*pair, (*path, i))
    elif type(report) is float and type(rerun) is float:
        allowed = 0.001 + 1e-9 if _ROUNDED.intersection(path) else ABSOLUTE_TOLERANCE
        if not math.isclose(report, rerun, rel_tol=RELATIVE_TOLERANCE, abs_tol=allowed):
            yield path, report, rerun
    elif report != rerun:
        yield path, _brief(report), _brief(rerun)


def _rerun(files: dict[str, bytes], stored: dict[str, Any], faults: list[str]) -> dict[str, Any] | None:
    stage = BRIDGE
    try:
        bridge = read_bridge(files[BRIDGE])
        if bridge_hash(bridge) != stored["input_hash"]:
            faults.append(f"{BRIDGE} is not the input that the results were made from: its hash differs.")
        stage = LOADING
        loading = read_loading(files[LOADING])
        if loading_hash(loading) != stored["loading"]["hash"]:
            faults.append(f"{LOADING} is not the loading that the results were made from: its hash differs.")
        stage = BRIDGE
        return rate(bridge, loading, confirmed=stored["loading"]["confirmed"]).model_dump(mode="json")
    except (InputError, SolverError) as error:
        faults += [f"This engine refuses {stage}: {line}" for line in str(error).splitlines()]
        return None


def verify(pdf: bytes) -> Verification:
    """Raises `InputError` if the file is not one of our reports."""
    files, printed = _opened(pdf)
    stored = _stored(files[RESULT])
    hashes = {BRIDGE: stored["input_hash"], LOADING: stored["loading"]["hash"], RESULT: data_hash(stored)}
    faults = [
        f"The hash of {name} is not the one printed in the report."
        for name, each in hashes.items()
        if each not in printed
    ]
    rerun = _rerun(files, stored, faults)
    differences: list[Difference] = []
    changes: list[Difference] = []
    for path, before, after in _compared(stored, rerun) if rerun else ():
        if path != ("engine_version",):
            cosmetic = before == _ABSENT or (
                isinstance(before, str) and bool(_WORDING.intersection(path[-2:]))
            )
            found = changes if cosmetic and stored["engine_version"] != VERSION else differences
            found.append(Difference(dotted(path), before, after))
    return Verification(
        name=" ".join(str(stored.get(key) or "") for key in ("reference", "name")).strip(),
        pdf_hash=hashlib.sha256(pdf).hexdigest(),
        report_engine=stored["engine_version"],
        rerun_engine=VERSION,
        report_rating=stored["rating"],
        rerun_rating=rerun["rating"] if rerun else "",
        faults=tuple(faults),
        differences=tuple(differences),
        version_changes=tuple(changes),
    )
