"""Second opinions in words and figures, for pages, the report and the command line."""

from engine.opinions.result import Value
from reports.figures import significant


def value_cells(value: Value) -> tuple[str, str, str, str, str]:
    """The quantity, its value, its unit, its limit and its verdict."""
    figure, limit = significant(value.value, 3), significant(value.limit, 3)
    if figure == limit and value.verdict == "fail":
        figure, limit = significant(value.value, 6), significant(value.limit, 6)
    return (
        value.quantity,
        figure,
        value.unit,
        f"limit {limit}" if value.limit is not None else "",
        (value.verdict or "").capitalize(),
    )
