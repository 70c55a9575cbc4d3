"""The files inside a report, from which it can be rerun."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from engine.bridge import Bridge, dump_bridge
from engine.loading import LoadingSet, dump_loading
from engine.rating.result import RatingResult
from engine.version import VERSION

BRIDGE, LOADING, RESULT = "bridge.yaml", "loading.yaml", "result.json"


@dataclass(frozen=True)
class Attached:
    name: str
    description: str
    #: In PDF/A-3's terms: `Source` or `Data`.
    relationship: str
    media_type: str
    content: bytes


def data_hash(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _as_made(result: RatingResult) -> dict[str, Any]:
    """A result of an earlier engine gains none of the keys added since, so it keeps the hash that was signed."""
    return result.model_dump(mode="json", exclude_unset=result.engine_version != VERSION)


def result_hash(result: RatingResult) -> str:
    return data_hash(_as_made(result))


def attached(bridge: Bridge | None, loading: LoadingSet, result: RatingResult | None) -> list[Attached]:
    files = []
    if bridge:
        content = dump_bridge(bridge).encode()
        files.append(Attached(BRIDGE, "The bridge file", "Source", "application/yaml", content))
    files.append(
        Attached(LOADING, "The loading set", "Source", "application/yaml", dump_loading(loading).encode())
    )
    if result:
        content = json.dumps(_as_made(result), indent=1, ensure_ascii=False).encode()
        files.append(
            Attached(RESULT, "The full results, with all the working", "Data", "application/json", content)
        )
    return files
