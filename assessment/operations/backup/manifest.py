"""What a backup says that it holds."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel

NAME = "manifest.json"


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal[1]
    version: str
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    #: The SHA-256 of every other member of the zip.
    hashes: dict[str, str]
    audit_entries: int
    audit_hash: str
    #: What was already missing or damaged when the backup was made.
    faults: list[str]

    @property
    def files(self) -> list[str]:
        return [name.removeprefix("files/") for name in self.hashes if name.startswith("files/")]

    def summary(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return (
            f"{rows:,} records and {len(self.files):,} files, from Spanrate {self.version} at "
            f"{self.made_at:%Y-%m-%d %H:%M} UTC.\n"
            f"The audit trail has {self.audit_entries:,} entries. Last hash: {self.audit_hash}"
        )
