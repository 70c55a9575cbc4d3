"""What tables of cores and of steel tests share."""

import re
import statistics
from collections import Counter
from typing import Any

from assessment.tables.kinds import Column
from assessment.tables.reading import Reading, Row
from engine.errors import quoted

_LABEL_WORDS = "id no nr number ref reference label mark name identification"
NEGATIVES = ("", "no", "n", "false", "0", "none", "-", "–", "—", "n/a", "na")

STRUCTURE = Column(
    "structure",
    "Structure",
    names="structure reference, structure ref, structure id, structure number, structure no, bridge",
    fillers="ref reference id no number",
    max_length=60,
    help="Its reference in the register.",
)
LOCATION = Column(
    "location",
    "Location",
    names="test set, set, test location, test region, element, member",
    help="Specimens from one location form one set.",
)
LABORATORY = Column("laboratory", "Laboratory", names="lab, tested by, test house", fillers="name testing")
TESTED_ON = Column("tested_on", "Date tested", "date", "test date, tested, testing date, date")
EXCLUDED = Column(
    "excluded",
    "Reason for exclusion",
    "note",
    "exclusion, exclude, exclusion reason, rejected, reject, omit, omitted",
    max_length=2_000,
    help="Leave empty to use the specimen.",
)


def label_column(title: str, names: str) -> Column:
    names += ", specimen, sample, id, ref, reference, no, nr, number, mark, name"
    return Column("label", title, names=names, fillers=f"{_LABEL_WORDS} {title.lower()}", max_length=100)


def check_specimens(reading: Reading) -> None:
    """Each row needs a label if any has one, and an exclusion needs its reason."""
    labelled = reading.has("label")
    for row in reading.rows:
        if labelled and row.values["label"] == "":
            reading.refuse(
                row, "label", "it is empty; name the specimen, or delete the row if it is a summary"
            )
        if reason := row.values.get("excluded"):
            if reason.casefold() in NEGATIVES:
                row.values["excluded"] = ""
            elif reason.casefold() in ("yes", "y", "true", "1", "x"):
                reading.refuse(row, "excluded", f"{quoted(reason)} is not a reason; say why it is excluded")


def _oddly_labelled(reading: Reading) -> list[Row]:
    """Closing rows with a new style of label, and either no number, a per cent sign or a summary above."""
    labels = [row.values["label"] or "" for row in reading.rows]
    styles = [re.sub(r"[\d\s]+", "", label.casefold()) for label in labels]
    usual = Counter(styles)
    numbered = sum(any(map(str.isdigit, label)) for label in labels) > len(labels) / 2
    odd: list[Row] = []
    for row, label, style in zip(reversed(reading.rows[3:][-10:]), labels[::-1], styles[::-1], strict=False):
        under_summary = bool(reading.summary_rows) and reading.summary_rows[0] < row.number
        wordy = "%" in label or not any(map(str.isdigit, label))
        if usual[style] > 1 or not (under_summary or (numbered and wordy)):
            break
        odd += [row] * row.sound
    return odd[::-1]


def doubt_last_rows(reading: Reading) -> None:
    """Ask about a closing row that may be a summary in words that we do not know."""
    key = next(key for key in reading.kind.one_of if key in reading.matches)
    doubtful: list[Row] = []
    if reading.has("label"):
        doubtful = _oddly_labelled(reading)
    elif len(reading.rows) > 3 and all(row.values[key] for row in reading.rows):
        *others, last = (row.values[key] for row in reading.rows)
        if len(set(others)) > 1 and abs(last - statistics.fmean(others)) < 0.051:
            doubtful = reading.rows[-1:]
    for row in doubtful:
        label = row.values.get("label")
        why = f"{quoted(label)} is not labelled like the others" if label else "it is the mean of those above"
        options = {"specimen": "A specimen: use it", "summary": "A summary: leave it out"}
        if (
            reading.ask(f"row.{row.number}", f"What is row {row.number}? {why[0].upper()}{why[1:]}.", options)
            == "summary"
        ):
            reading.rows.remove(row)
            reading.warn(row, "", "left out as a summary")


def specimen_data(row: Row, fields: tuple[str, ...]) -> dict[str, Any]:
    """A row as the bridge file holds a specimen."""
    given = {key: row.values[key] for key in fields if row.values.get(key) is not None}
    return {"label": row.values.get("label") or f"Row {row.number}", **given}
