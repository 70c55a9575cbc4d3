"""The bridge file: its schema, and reading it with line-numbered errors."""

from engine.bridge.files import (
    bridge_data,
    bridge_from_data,
    bridge_hash,
    dump_bridge,
    json_schema,
    located,
    read_bridge,
)
from engine.bridge.model import Bridge

__all__ = [
    "Bridge",
    "bridge_data",
    "bridge_from_data",
    "bridge_hash",
    "dump_bridge",
    "json_schema",
    "located",
    "read_bridge",
]
