"""Examine a report's seal, rerun the files inside it, and compare the outcome with the results that it holds."""

import hashlib
import io
import json
import logging
import math
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from cryptography import x509
from pypdf import PdfReader

from engine.bridge import bridge_hash, read_bridge
from engine.bridge.raw import attempt
from engine.errors import InputError, Path, SolverError, dotted
from engine.loading import loading_hash, read_loading
from engine.rating import RatingResult, rate
from engine.rating.result import FootbridgeResult, same_factor
from engine.version import VERSION
from reports.attachments import BRIDGE, LOADING, RESULT, data_hash
from reports.changes import changes
from reports.seal import Seal, examine

MAX_BYTES = 200_000_000
#: The hashes are printed in the last appendix.
PAGES_SEARCHED = 3
RELATIVE_TOLERANCE = ABSOLUTE_TOLERANCE = 1e-6
#: These are rounded down to three places, so the least change can move them by one in the last.
_ROUNDED = {"capacity_factor", "capacity_factors", "adequacy"}
_NOTICES = {"warnings", "not_assessed", "assumptions", "readings", "technical_approval"}
_LOADINGS = {"levels", "fire_engines", "special_vehicles"}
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
    #: Hashes that do not match, faults of the seal, and any refusal to rate.
    faults: tuple[str, ...]
    differences: tuple[Difference, ...]
    #: Whatever else another engine gives differently, such as its wording, its tables or a factor within 0.5%.
    #: They do not count against agreement.
    version_changes: tuple[Difference, ...]
    #: Each loading whose factor differs, by its title.
    factors: tuple[Difference, ...] = ()
    #: Reasons why the rating may be too high, which the rerun gives and the report does not.
    new_doubts: tuple[str, ...] = ()
    #: Of a footbridge, in the report and in the rerun.
    headlines: tuple[str, ...] = "", ""
    seal: Seal | None = None

    @property
    def agrees(self) -> bool:
        return not self.faults and not self.differences

    @property
    def superseded(self) -> bool:
        """The file is intact, but this engine gives another result than the one that wrote it."""
        return not self.faults and bool(self.differences) and self.report_engine != self.rerun_engine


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


def _compared(report: Any, rerun: Any) -> Iterator[tuple[Path, Any, Any]]:
    for each in changes(report, rerun, absent=_ABSENT):
        allowed = 0.001 + 1e-9 if _ROUNDED.intersection(each.path) else ABSOLUTE_TOLERANCE
        figures = type(each.before) is float and type(each.after) is float
        if not (
            figures and math.isclose(each.before, each.after, rel_tol=RELATIVE_TOLERANCE, abs_tol=allowed)
        ):
            yield each.path, _brief(each.before), _brief(each.after)


def _by_key(result: dict[str, Any]) -> dict[str, Any]:
    """Notices as their titles by key, so that a new one does not displace the rest."""
    return result | {
        name: {str(each.get("key")): each.get("title") for each in result[name] if isinstance(each, dict)}
        for name in _NOTICES
        if isinstance(result.get(name), list)
    }


def _disagrees(path: Path, before: Any, after: Any, governing: Collection[Path]) -> bool:
    """Between engines only the rating counts, and the factor and the passing of what governs each loading."""
    if path == ("rating",) or (after == _ABSENT and path[0] in _LOADINGS and len(path) == 2):
        return True
    if path[:-1] not in governing or before == _ABSENT:
        return False
    if path[-1] == "capacity_factor":
        return not (isinstance(before, float | int) and same_factor(before, after))
    return path[-1] == "verdict" and "pass" in (before, after)


def _governing(rerun: RatingResult) -> dict[Path, str]:
    """Where the result holds what governs each loading, with its title."""
    found: dict[Path, str] = {("model_2", "governing"): "K of model 2"}
    for name, levels in (("levels", rerun.levels), ("fire_engines", rerun.fire_engines)):
        found |= {(name, key): each.title for key, each in levels.items()}
    for name, vehicle in rerun.special_vehicles.items():
        found |= {("special_vehicles", name, "cases", i): case.title for i, case in enumerate(vehicle.cases)}
    return found


def _factors(rerun: RatingResult, differences: list[Difference]) -> Iterator[Difference]:
    places = {dotted((*path, "capacity_factor")): title for path, title in _governing(rerun).items()}
    return (Difference(places[e.place], e.report, e.rerun) for e in differences if e.place in places)


def _rerun(files: dict[str, bytes], stored: dict[str, Any], faults: list[str]) -> RatingResult | None:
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
        return rate(bridge, loading, confirmed=stored["loading"]["confirmed"])
    except (InputError, SolverError) as error:
        faults += [f"This engine refuses {stage}: {line}" for line in str(error).splitlines()]
        return None


def verify(pdf: bytes, trusted: Collection[x509.Certificate] = ()) -> Verification:
    """Raises `InputError` if the file is not one of our reports. With `trusted`, one of them must have sealed it."""
    files, printed = _opened(pdf)
    stored = _stored(files[RESULT])
    hashes = {BRIDGE: stored["input_hash"], LOADING: stored["loading"]["hash"], RESULT: data_hash(stored)}
    seal, faults = examine(pdf, printed, trusted)
    faults += [
        f"The hash of {name} is not the one printed in the report."
        for name, each in hashes.items()
        if each not in printed
    ]
    rerun = _rerun(files, stored, faults)
    differences: list[Difference] = []
    changes: list[Difference] = []
    other_engine, doubts = stored["engine_version"] != VERSION, []
    if rerun:
        then, now, governing = stored, rerun.model_dump(mode="json"), _governing(rerun)
        if other_engine:
            then, now = _by_key(then), _by_key(now)
        for path, before, after in _compared(then, now):
            if path != ("engine_version",):
                found = (
                    changes
                    if other_engine and not _disagrees(path, before, after, governing)
                    else differences
                )
                found.append(Difference(dotted(path), before, after))
        added = {each.place for each in changes if each.report == _ABSENT}
        doubts = [
            f"{each.title}. {each.text}"
            for each in rerun.doubts
            if any(dotted((name, each.key)) in added for name in _NOTICES)
        ]
    crowds = attempt(FootbridgeResult, stored.get("footbridge")), rerun.footbridge if rerun else None
    return Verification(
        name=" ".join(str(stored.get(key) or "") for key in ("reference", "name")).strip(),
        pdf_hash=hashlib.sha256(pdf).hexdigest(),
        report_engine=stored["engine_version"],
        rerun_engine=VERSION,
        report_rating=stored["rating"],
        rerun_rating=rerun.rating if rerun else "",
        faults=tuple(faults),
        differences=tuple(differences),
        version_changes=tuple(changes),
        factors=tuple(_factors(rerun, differences)) if rerun else (),
        new_doubts=tuple(doubts),
        headlines=tuple(each.headline if each else "" for each in crowds),
        seal=seal,
    )
