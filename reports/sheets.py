"""The calculations of one document. What has been printed once is referred to, and not repeated."""

from markupsafe import Markup

from engine.record import Calculation, Step, Table
from reports.working import calculation_html


class Sheets:
    def __init__(self) -> None:
        #: By the content of each step and table, the anchor of the calculation that first printed it.
        self._first: dict[str, str] = {}
        self._count = 0

    def html(self, calculation: Calculation, *, heading: int = 3, anchor: str = "") -> Markup:
        self._count += 1
        anchor = anchor or f"sheet-{self._count}"
        parts: list[Step | Table] = [*calculation.tables, *calculation.steps]
        contents = [each.model_dump_json() for each in parts]
        earlier = {
            id(part): self._first[key]
            for part, key in zip(parts, contents, strict=True)
            if key in self._first
        }
        for key in contents:
            self._first.setdefault(key, anchor)
        return calculation_html(calculation, heading=heading, anchor=anchor, earlier=earlier)
