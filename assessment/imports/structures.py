"""The register as a table. Rows are matched by reference."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessment.accounts.models import Organisation
from assessment.audit import services as audit
from assessment.audit.writes import Writes
from assessment.core.bulk import BATCH, batches
from assessment.evidence.rules import mark_changed
from assessment.imports.subject import NEW, UNCHANGED, Outcome, Subject, Target, differences
from assessment.register.access import KEEPERS
from assessment.register.duplicates import COMPARED, Lookalikes
from assessment.register.levels import REQUIRED_CHOICES
from assessment.register.models import Structure
from assessment.register.search import SEARCHED
from assessment.register.services import DETAILS, future_year
from assessment.tables import Column, Kind, Reading, Row, places
from assessment.tables.cells import NOTHING, spelling
from assessment.tables.reader import folded
from engine.errors import quoted

#: An empty cell leaves these as they are, since they cannot be empty.
NEVER_EMPTY = ("required_level", "is_invented")
_FORM_NAMES = {
    "slab": ("solid slab", "rc slab", "slab bridge"),
    "beam_and_slab": ("beam slab", "tee beam", "t beam"),
    "box_girder": ("box beam",),
    "frame": ("portal",),
    "culvert": ("box culvert",),
}
FORMS = {value: (str(label), *_FORM_NAMES.get(value, ())) for value, label in Structure.Form.choices}
_LEVEL_NAMES = {
    "normal_traffic": ("normal", "40", "44", "40t", "44t", "40/44", "40/44t", "40 tonnes", "44 tonnes"),
    "footbridge": ("footbridge", "pedestrian", "crowd"),
}
LEVELS = {
    value: (str(label), *_LEVEL_NAMES.get(value, (value[:-1], f"{value[:-1]} tonnes")))
    for value, label in REQUIRED_CHOICES
}


def _settle_forms(reading: Reading) -> None:
    """Registers hold many more forms than ours, and the form takes no part in a rating."""
    known = {spelling(name): value for value, names in FORMS.items() for name in (value, *names)}
    for row in reading.rows if "form" in reading.matches else ():
        text = row.values["form"] or ""
        if not text or text.casefold() in NOTHING:
            row.values["form"] = ""
        elif form := known.get(spelling(text)):
            row.values["form"] = form
        else:
            row.values["form"] = Structure.Form.OTHER.value
            reading.warn(
                row, "form", f"{quoted(text)} is not a form that the register lists, and is read as Other"
            )


STRUCTURES = Kind(
    "structures",
    "Structures",
    (
        Column(
            "reference",
            "Reference",
            names="structure reference, structure ref, ref, structure id, structure number, structure no, "
            "bridge reference, bridge ref, bridge id, bridge number, bridge no, structure key, asset id, "
            "asset number, asset ref, id, code, structure",
            fillers="no number",
            max_length=60,
            required=True,
            help="A row with a reference that is in the register updates that structure.",
        ),
        Column(
            "name",
            "Name",
            names="structure name, bridge name, asset name, structure, bridge, title",
            help="Needed for a new structure.",
        ),
        Column(
            "road",
            "Road carried",
            names="road number, road no, road name, route, carries, hwy name, highway, highway name, street",
        ),
        Column("obstacle", "Obstacle crossed", names="crosses, crossing, feature crossed, over"),
        Column("place", "Place", names="location, town, village, parish, locality, borough, district"),
        *places.COLUMNS,
        Column(
            "form",
            "Form",
            names="structural form, form of construction, structure type, bridge type, deck type, type",
            choices=FORMS,
        ),
        Column(
            "year_built",
            "Year built",
            "year",
            "built, year of construction, year constructed, date built, construction date, year",
            limits=(1000, 2100),
        ),
        Column(
            "required_level",
            "Required level",
            "choice",
            "required capacity, required rating",
            choices=LEVELS,
            help="Normal traffic, if a new structure has none.",
        ),
        Column("notes", "Notes", "note", "note, comments, comment, remarks", max_length=20_000),
        Column("is_invented", "Invented", "flag", help="Yes for demonstration or training."),
    ),
    identity=("reference",),
    rules=(places.resolve_positions, _settle_forms),
)


def _stored(owner: Organisation, rows: list[Row]) -> dict[str, dict[str, Any]]:
    """The owner's structures that the rows name, by their reference and by its folded form."""
    wanted = {folded(row.values["reference"]) for row in rows}
    register = Structure.objects.filter(owner=owner).order_by("pk")
    named = [
        pk for pk, text in register.values_list("pk", "reference").iterator(BATCH) if folded(text) in wanted
    ]
    found: dict[str, dict[str, Any]] = {}
    for batch in batches(named):
        for each in (
            Structure.objects.filter(pk__in=batch)
            .order_by("pk")
            .values("pk", "version", "archived_at", *DETAILS)
        ):
            found.setdefault(folded(each["reference"]), each)
            found[each["reference"]] = each
    return found


def _given(row: Row) -> dict[str, Any]:
    return {key: value for key, value in row.values.items() if value is not None or key not in NEVER_EMPTY}


def _outcome(reading: Reading, row: Row, stored: Mapping[str, Any] | None) -> Outcome | None:
    given = _given(row)
    if stored and stored["archived_at"] and row.sound:
        reading.warn(
            row, "reference", f"{quoted(stored['reference'])} is archived or merged, and is left as it is"
        )
        return UNCHANGED
    if given.get("name", "" if stored is None else None) == "":
        reading.refuse(row, "name", "a structure needs a name" if stored else "a new structure needs a name")
    if message := future_year(given.get("year_built"), stored["year_built"] if stored else None):
        reading.refuse(row, "year_built", message)
    if not row.sound:
        return None
    if stored is None:
        return NEW
    del given["reference"]
    changes = differences(stored, given)
    for key, (old, new) in changes.items():
        if new in (None, "") and key != "longitude":
            what = "the position" if key == "latitude" else quoted(old)
            reading.warn(row, key, f"the cell is empty, so {what} is cleared from the register")
    return Outcome("changed", changes) if changes else UNCHANGED


def _create(target: Target, row: Row, later: Writes) -> None:
    structure = Structure(owner=target.owner, **_given(row))
    summary, after = f"Added to the register from {target.source}", audit.values(structure, DETAILS)
    later.add(audit.Change("structure.created", structure, summary, structure, after=after))


def _update(target: Target, stored: Mapping[str, Any], outcome: Outcome, later: Writes) -> None:
    before = {key: old for key, (old, _) in outcome.changes.items()}
    after = {key: new for key, (_, new) in outcome.changes.items()}
    edit = {**after, "version": stored["version"] + 1, "updated_at": timezone.now()}
    structure = Structure(owner=target.owner, **{**stored, **edit})
    summary = f"Changed the details from {target.source}"
    later.add(
        audit.Change("structure.changed", structure, summary, structure, None, before, after),
        fields=[*sorted(edit), *(() if after.keys().isdisjoint(SEARCHED) else ("search_text",))],
        then=mark_changed
        if "year_built" in after
        else _tell_followers
        if "required_level" in after
        else None,
    )


def _tell_followers(structures: Sequence[int]) -> None:
    Structure.objects.filter(pk__in=structures).tell_followers()


def _warn_of_duplicates(target: Target, reading: Reading, fresh: list[Row], named: set[int]) -> None:
    """A structure that the file names as well is one that its author knows to be another."""
    held = target.owner.structures.in_use().order_by().values(*COMPARED).iterator(BATCH)
    lookalikes = Lookalikes(each for each in held if each["pk"] not in named)
    for row in fresh:
        for other, likeness in islice(lookalikes.of(row.values), 1):
            known = quoted(f"{other['reference']} {other['name']}")
            advice = "If they are one structure, correct its reference in the register or the file first"
            reading.warn(row, "reference", f"this adds a structure, but {known} has {likeness}. {advice}")


def merge(target: Target, reading: Reading, later: Writes | None) -> dict[int, Outcome]:
    rows = [row for row in reading.rows if row.values["reference"]]
    register, outcomes = _stored(target.owner, rows), {}
    fresh = []
    for row in rows:
        stored = register.get(row.values["reference"]) or register.get(folded(row.values["reference"]))
        if outcome := _outcome(reading, row, stored):
            outcomes[row.number] = outcome
            if stored is None:
                fresh.append(row)
            if later and stored is None:
                _create(target, row, later)
            elif later and stored and outcome.changes:
                _update(target, stored, outcome, later)
    if fresh:
        _warn_of_duplicates(target, reading, fresh, {each["pk"] for each in register.values()})
    return outcomes


def records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    return structures.values(*DETAILS).iterator(BATCH)


SUBJECT = Subject(STRUCTURES, KEEPERS, merge, records, rows_at_once=1000)
