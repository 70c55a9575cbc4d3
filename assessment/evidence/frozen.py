"""What a rating keeps of the evidence, what its report prints of it, and what has changed since."""

import dataclasses
import datetime
import errno
import hashlib
import json
from collections.abc import Iterator
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from assessment.core.differences import ABSENT, Difference
from assessment.core.errors import LinkedProblem
from assessment.evidence import decisions, defects, surveys
from assessment.evidence.models import LIVE, Attachment, Defect, TestSet
from assessment.evidence.review import Review, review_of
from assessment.register.models import Structure
from engine.errors import InputError
from reports.context import ApprovalItem, PastDefect, Photograph, ReportContext
from reports.images import prepared

Data = dict[str, Any]
SOURCE = "evidence"
#: Each list of a snapshot. An entry has an `id`, a `version`, a `title` and a `summary`.
LISTS = ("sets", "defects", "surveys", "attachments")


def _set(test_set: TestSet) -> Data:
    use = "; ".join(map(str, decisions.in_force(test_set))) or "Not adopted"
    count = len(test_set.specimens)
    return {"title": str(test_set), "summary": f"{count} specimen{'s' * (count != 1)}. {use}"}


def _defects(review: Review) -> Iterator[tuple[Defect, Data]]:
    for history in review.histories.values():
        for record, later in zip(history, [*history[1:], None], strict=True):
            state = defects.state_of(record, review.histories)
            notes = (record.findings, record.data.get("note"), record.repair_note)
            yield (
                record,
                {
                    "title": f"Defect {record}",
                    "summary": ". ".join(
                        filter(None, (state.capitalize(), record.title, record.place, notes[0]))
                    ),
                    "name": f"{record.label}: {record.title.lower()}",
                    "state": state,
                    "place": record.place,
                    "recorded_on": record.recorded_on,
                    "closed_on": record.repaired_on or (later.recorded_on if later else None),
                    "note": " ".join(f"{each.rstrip('.')}." for each in notes if each),
                },
            )


def _attachment(attachment: Attachment, review: Review) -> Data:
    record, index = attachment.record, review.places.get(attachment.defect_id or 0)
    if isinstance(record, Defect):
        rated = index is not None or record.pk in review.paths
        of = f"Record {record}{'' if rated else ', not in this rating'}"
    else:
        of = str(record)
    return {
        "title": f"File {attachment}",
        "summary": f"Attached to {record}",
        "name": attachment.name,
        "sha256": attachment.sha256,
        "caption": ". ".join(filter(None, (of, attachment.caption))),
        "photograph": bool(attachment.thumbnail) and not attachment.test_set_id,
        "defect_index": index,
    }


def snapshot(structure: Structure, review: Review) -> Data:
    files = Attachment.objects.none()
    # Each file belongs to one of these.
    if review.sets or review.histories or review.surveys:
        files = Attachment.objects.filter(LIVE, structure=structure).select_related(
            "test_set", "defect", "survey"
        )
    records: dict[str, Any] = {
        "sets": [(each, _set(each)) for each in review.sets],
        "defects": _defects(review),
        "surveys": [
            (
                each,
                {
                    "title": str(each),
                    "summary": f"{len(each.readings)} readings",
                    "kind": each.kind,
                    "values": surveys.values_of(each),
                },
            )
            for each in review.surveys
        ],
        "attachments": [(each, _attachment(each, review)) for each in files if not each.record.void_reason],
    }
    data = {
        name: [{"id": row.pk, "version": row.version, **values} for row, values in records[name]]
        for name in LISTS
    } | {"cautions": [dataclasses.asdict(each) for each in review.cautions]}
    plain: Data = json.loads(json.dumps(data, cls=DjangoJSONEncoder))
    return plain


def contribute(structure: Structure, data: Data) -> tuple[Data, Data]:
    review = review_of(structure, data)
    if review.stops:
        raise InputError(LinkedProblem(f"{each.title}. {each.text}", url=each.url) for each in review.stops)
    return review.data, snapshot(structure, review)


def _standing(defect: Data) -> tuple[Any, Any]:
    """While these hold, a defect is unchanged, however a later release words its summary."""
    return defect.get("version"), defect.get("state")


def changes(then: Data, now: Data) -> list[Difference]:
    """The records that were added, changed or voided between two snapshots."""
    found = []
    for name in LISTS:
        old, new = ({each["id"]: each for each in side.get(name, ())} for side in (then, now))
        for key, entry in (old | new).items():
            if name == "defects" and _standing(old.get(key, {})) == _standing(new.get(key, {})):
                continue
            before = old[key]["summary"] if key in old else ABSENT
            after = new[key]["summary"] if key in new else "Voided"
            if before != after:
                found.append(Difference(entry["title"], before, after))
            elif old[key]["version"] != entry["version"]:
                found.append(Difference(entry["title"], before, f"{after} (edited)"))
    return found


def news(then: Data, now: Data) -> list[Difference]:
    """A survey, or cores that nobody has adopted, bears on the report. A photograph or certificate does not."""
    return changes(then | {"attachments": []}, now | {"attachments": []})


def _picture(entry: Data) -> bytes:
    """Empty if the file is not the one that was frozen, or has been given up for lost, which the report then says.

    Any fault of the store is raised, so that the job is tried again. A volume that is not mounted looks just like
    a lost file, so only a person can give one up, by voiding it.
    """
    attachment = Attachment.objects.get(pk=entry["id"])
    try:
        with attachment.file.open("rb") as file:
            data = file.read()
        return prepared(data).data if hashlib.sha256(data).hexdigest() == entry["sha256"] else b""
    except InputError:
        return b""
    except FileNotFoundError as error:
        if attachment.void_reason or attachment.record.void_reason:
            return b""
        advice = "ask the operator to check the store, or void the photograph if it is lost for good"
        missing = f"the photograph {attachment} of {attachment.record} is not in the file store; {advice}"
        raise OSError(errno.EIO, missing) from error


def _date(text: str | None) -> datetime.date | None:
    return datetime.date.fromisoformat(text) if text else None


def _caution(caution: Data) -> ApprovalItem:
    key = f"{SOURCE}:{caution['url']}:{caution['title']}"
    return ApprovalItem(title=caution["title"], text=caution["text"], clause=caution["clause"], key=key)


def cautions_in(snapshots: Data) -> tuple[ApprovalItem, ...]:
    """What the evidence asks the approver to accept in a rating."""
    return tuple(map(_caution, (snapshots.get(SOURCE) or {}).get("cautions", ())))


def add_to_report(structure: Structure, snapshots: Data, context: ReportContext) -> ReportContext:
    if not (kept := snapshots.get(SOURCE)):
        text = "This rating leaves out any tests and defects that are recorded for the structure."
        left_out = ApprovalItem(title="Recorded evidence is left out", text=text, key=f"{SOURCE}:none")
        return dataclasses.replace(context, approval_items=(*context.approval_items, left_out))
    files = kept["attachments"]
    return dataclasses.replace(
        context,
        approval_items=context.approval_items + cautions_in(snapshots),
        photographs=tuple(
            Photograph(data=_picture(e), caption=e["caption"], defect_index=e["defect_index"])
            for e in files
            if e["photograph"]
        ),
        certificates=tuple(f"{e['name']} ({e['caption']})" for e in files if not e["photograph"]),
        surveys=tuple(surveys.as_printed(each["kind"], each["values"]) for each in kept["surveys"]),
        past_defects=tuple(
            PastDefect(
                title=each["name"],
                state=each["state"],
                place=each["place"],
                recorded_on=_date(each["recorded_on"]),
                closed_on=_date(each["closed_on"]),
                note=each["note"],
            )
            for each in kept["defects"]
            if each["state"] != "open"
        ),
    )
