"""The calculations of one document. What has been printed once is referred to, and not repeated."""

from markupsafe import Markup

from engine.record import Calculation, Step, Table
from reports.working import Earlier, calculation_html


class Sheets:
    def __init__(self) -> None:
        #: By the content of each step and table, where it was first printed.
        self._first: dict[str, Earlier] = {}
        self._count = 0

    def html(self, calculation: Calculation, *, heading: int = 3, anchor: str = "") -> Markup:
        self._count += 1
        anchor = anchor or f"sheet-{self._count}"
        earlier: dict[int, Earlier] = {}
        parts: list[Step | Table] = [*calculation.tables, *calculation.steps]
        for index, part in enumerate(parts):
            here = Earlier(anchor, index)
            # Two clauses may ask for the same sum.
            first = self._first.setdefault(part.model_dump_json(exclude={"clause"}), here)
            earlier |= {index: first} if first is not here else {}
        return calculation_html(calculation, heading=heading, anchor=anchor, earlier=earlier)
