"""Defects. The columns come from the bridge file's schema, so a new kind of defect brings its own."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import QuerySet

from assessment.audit.writes import Writes
from assessment.evidence import kinds
from assessment.evidence.defects import defect_rows, merge_defects
from assessment.evidence.rules import RECORDERS
from assessment.imports.evidence import merge_through, rows_by_structure
from assessment.imports.subject import Outcome, Subject, Target
from assessment.register.models import Structure
from assessment.tables import Column, Kind, Reading
from assessment.tables.kinds import CellType
from assessment.tables.specimens import STRUCTURE

_HEADINGS = {
    "from_m": "start, start chainage, from chainage",
    "to_m": "end, end chainage, to chainage",
    "bars": "bar, links, bar group, reinforcement",
    "section_loss_pct": "loss, area loss, steel loss",
    "note": "notes, comment, comments, remarks, description",
}
_SPELLINGS = {
    "local_corrosion": ("pitting", "pitting corrosion", "localised corrosion", "section loss"),
    "delamination": ("delaminated cover",),
    "bottom": ("soffit",),
}
_TYPES: dict[str, CellType] = {"number": "number", "flag": "flag", "choice": "choice"}
_FIELDS = {field.key: field for kind in reversed(kinds.KINDS) for field in kinds.fields_of(kind)}
_LISTS = [key for key, field in _FIELDS.items() if field.node.is_flat_list]


def _choices(values: Any) -> dict[str, tuple[str, ...]]:
    return {value: (kinds.title(value), *_SPELLINGS.get(value, ())) for value in values}


def _column(field: kinds.Field) -> Column:
    node = field.node
    shared = sum(other.node.title == node.title for other in _FIELDS.values()) > 1
    users = [
        kinds.title(kind).lower()
        for kind in kinds.KINDS
        if any(f.key == field.key for f in kinds.fields_of(kind))
    ]
    scope = f"For {', '.join(users)}." if len(users) < len(kinds.KINDS) else ""
    return Column(
        field.key,
        f"{node.title}, {field.key.replace('_', ' ')}" if shared else node.title,
        _TYPES.get(node.kind, "note" if field.key == "note" else "text"),
        _HEADINGS.get(field.key, ""),
        unit=node.unit,
        max_length=10_000,
        choices=_choices(node.choices if node.kind == "choice" else ()),
        help=f"{scope} {node.description} {'Separate them with semicolons.' * (field.key in _LISTS)}".strip(),
    )


def _settle(reading: Reading) -> None:
    """Split lists, and drop a “no” in a column that belongs to another kind of defect."""
    for row in reading.good_rows:
        own = {field.key for field in kinds.fields_of(row.values["type"])}
        for key, value in row.values.items():
            if value is False and key not in own:
                row.values[key] = None
            elif key in _LISTS:
                row.values[key] = [part.strip() for part in value.split(";") if part.strip()] or None


_ORDER = dict.fromkeys(
    field.key for kind in kinds.KINDS for field in kinds.fields_of(kind) if field.key != "note"
)
DEFECTS = Kind(
    "defects",
    "Defects",
    (
        STRUCTURE,
        Column(
            "label",
            "Label",
            names="defect id, defect ref, defect no, defect number, id, ref, reference, defect",
            max_length=100,
            help="Rows with one label are surveys of one defect, and the latest counts.",
        ),
        Column(
            "recorded_on",
            "Date of survey",
            "date",
            "inspection date, date recorded, surveyed, date",
            required=True,
        ),
        Column(
            "type",
            "Type",
            "choice",
            "defect type, kind, kind of defect, defect",
            choices=_choices(kinds.KINDS),
            required=True,
        ),
        *(_column(_FIELDS[key]) for key in (*_ORDER, "note")),
        Column(
            "repaired_on",
            "Date of repair",
            "date",
            "repaired, date repaired",
            help="A repair closes the defect.",
        ),
        Column("repair_note", "Repair", "note", max_length=10_000, help="What was done."),
    ),
    identity=("structure", "recorded_on", "label"),
    rules=(_settle,),
)


def merge(target: Target, reading: Reading, later: Writes | None) -> dict[int, Outcome]:
    def service(structure: Structure, rows: list[dict[str, Any]]) -> Any:
        return merge_defects(target.actor, structure, rows, later=later)

    return merge_through(service, reading, rows_by_structure(target, reading), {})


def records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    for row in defect_rows(structures):
        yield row | {key: "; ".join(map(str, row[key])) for key in _LISTS if key in row}


SUBJECT = Subject(DEFECTS, RECORDERS, merge, records, rows_at_once=100)
