"""Check an installation's records and files against the hashes that were kept with them."""

from collections.abc import Iterator, Mapping

from django.apps import apps
from django.db import models

from assessment.audit import services as audit
from assessment.core import extensions


def hash_field(model: type[models.Model], file_field: str) -> str | None:
    names = {each.name for each in model._meta.fields}
    wanted = [f"{file_field}_hash", *(("hash", "sha256") if file_field == "file" else ())]
    return next((name for name in wanted if name in names), None)


def file_fields() -> list[tuple[type[models.Model], str]]:
    return [
        (model, field.name)
        for model in apps.get_models()
        for field in model._meta.local_fields
        if isinstance(field, models.FileField)
    ]


def named_files() -> Iterator[tuple[str, str]]:
    """Each stored file that a record names, with its hash if the record keeps one."""
    for model, field in file_fields():
        rows = model._base_manager.filter(**{f"{field}__gt": ""}).order_by("pk")
        yield from rows.values_list(field, hash_field(model, field) or models.Value("")).iterator()


def examine(file_hashes: Mapping[str, str]) -> tuple[audit.Verdict, list[str]]:
    """The audit trail's verdict, and every fault. `file_hashes` is what the files hold now."""
    verdict = audit.verify()
    faults = [
        *(f"Audit trail: {each}" for each in verdict.faults),
    ]
    faults += [fault for check in extensions.record_checks for fault in check()]
    for name, expected in named_files():
        if name not in file_hashes:
            faults.append(f"The file {name} is missing.")
        elif expected and file_hashes[name] != expected:
            faults.append(f"The file {name} does not match its hash.")
    return verdict, faults
