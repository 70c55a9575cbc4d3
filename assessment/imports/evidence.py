"""What imports of evidence share: finding each row's structure, and passing the rows to its services."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from assessment.evidence.rules import RECORDERS, Merged
from assessment.imports.subject import Outcome, Target
from assessment.register.models import Structure
from assessment.tables import Reading, Row
from assessment.tables.reader import folded
from engine.errors import quoted

MAX_EVIDENCE_ROWS = 20_000
#: Given a structure and its rows, it returns what each row does.
Service = Callable[[Structure, list[dict[str, Any]]], list[Merged]]


def rows_by_structure(target: Target, reading: Reading) -> dict[Structure, list[Row]]:
    """A structure that the user may not change is refused in the same words as one that does not exist."""
    if len(reading.rows) > MAX_EVIDENCE_ROWS:
        reading.refuse(None, "", f"a file of evidence may hold {MAX_EVIDENCE_ROWS:,} rows; split it")
        return {}
    if target.structure:
        names = ("", target.structure.reference, target.structure.name, str(target.structure))
        known = {folded(name): target.structure.pk for name in names}
    elif "structure" in reading.matches or not reading.rows:
        allowed = Structure.objects.visible_to(target.actor, *RECORDERS).filter(owner=target.owner)
        references = dict(allowed.values_list("reference", "pk"))
        known = {folded(reference): pk for reference, pk in references.items()} | references
    else:
        advice = "Match one, or import the file from that structure's own Import tab (--structure)"
        reading.refuse(None, "", f"no column was recognised as the structure's reference. {advice}")
        return {}
    seen = Structure.objects.visible_to(target.actor).filter(owner=target.owner, archived_at__isnull=False)
    archived = {folded(each.reference): each for each in seen.select_related("merged_into")}
    grouped: dict[int, list[Row]] = defaultdict(list)
    for row in reading.rows:
        if (reference := row.values.get("structure", "")) is None:
            continue
        if pk := known.get(reference) or known.get(folded(reference)):
            grouped[pk] += [row] * row.sound
        elif target.structure:
            reading.refuse(row, "structure", f"{quoted(reference)} is not this structure, {target.structure}")
        elif reference:
            message = f"{target.owner} has no structure {quoted(reference)} on which you may record evidence"
            if gone := archived.get(folded(reference)):
                message = f"{quoted(reference)} {gone.archive_notice}, so nothing can be recorded on it"
            reading.refuse(row, "structure", message)
        else:
            reading.refuse(row, "structure", "it is empty; every row needs its structure's reference")
    structures = Structure.objects.in_bulk(grouped)
    return {structures[pk]: grouped[pk] for pk in sorted(grouped)}


def _values(rows: list[Row]) -> list[dict[str, Any]]:
    return [{key: value for key, value in row.values.items() if key != "structure"} for row in rows]


def merge_through(
    service: Service,
    reading: Reading,
    grouped: dict[Structure, list[Row]],
    sources: Mapping[str, tuple[str, ...]],
) -> dict[int, Outcome]:
    """`sources` gives the columns from which a value may have come, if not from one of its own name."""
    outcomes: dict[int, Outcome] = {}
    for structure, rows in grouped.items():
        # Without a refused row, another may no longer fit, so try again until all that are left do.
        while rows := [row for row in rows if row.sound]:
            merged = service(structure, _values(rows))
            for row, each in zip(rows, merged, strict=True):
                for problem in each.problems:
                    key = str(problem.path[0]) if problem.path else ""
                    column = next((name for name in sources.get(key, (key,)) if name in reading.matches), "")
                    reading.refuse(row, column, problem.message if column or not key else str(problem))
            if all(row.sound for row in rows):
                outcomes |= {
                    row.number: Outcome(m.action, m.changes, structure.pk)
                    for row, m in zip(rows, merged, strict=True)
                }
                break
    return outcomes
