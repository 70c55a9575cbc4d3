from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet

from assessment.accounts.models import Organisation
from assessment.imports.catalogue import SUBJECTS
from assessment.imports.models import Import
from assessment.tables import limits

#: These move the table itself, so every other choice starts afresh.
LAYOUT = ("sheet", "header_row")


def file_content(upload: UploadedFile) -> bytes:
    limits.check_size(upload.size or 0)
    return upload.read()


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label="The file holds")
    file = forms.FileField(
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
        help_text=f"CSV or a workbook, up to {limits.MAX_BYTES // limits.MEGABYTE} MB.",
    )

    def __init__(
        self, *args: Any, kinds: list[str], owners: QuerySet[Organisation] | None, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        choices = [(name, SUBJECTS[name].kind.title) for name in kinds]
        self.fields["kind"] = forms.ChoiceField(label="The file holds", choices=choices)
        if owners is not None and len(owners) > 1:
            self.fields["owner"] = forms.ModelChoiceField(
                owners, label="Owner of the structures", empty_label="Choose…"
            )


class ReadingForm(forms.Form):
    """The questions about a file, and the column that each field is read from."""

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, record: Import) -> None:
        super().__init__(data, initial={"version": record.version})
        self.record, preview = record, record.preview
        self.questions = [f"answer-{question['key']}" for question in preview["questions"]]
        for name, question in zip(self.questions, preview["questions"], strict=True):
            few = len(question["options"]) <= 4
            self.fields[name] = forms.ChoiceField(
                label=question["text"],
                choices=[("", "Choose one")] * (not few) + list(question["options"].items()),
                initial=question["answer"],
                required=False,
                widget=forms.RadioSelect if few else forms.Select,
            )
        if len(preview["sheets"]) > 1 and "answer-sheet" not in self.fields:
            sheets = [(name, name) for name in preview["sheets"]]
            self.fields["answer-sheet"] = forms.ChoiceField(
                label="Sheet", choices=sheets, initial=preview["sheet"]
            )
        self.fields["answer-header_row"] = forms.IntegerField(
            label="Row of the headings", min_value=1, max_value=limits.MAX_ROWS, initial=preview["header_row"]
        )
        headings = [
            (each["letter"], f"{each['letter']}: {each['heading'][:50]}") for each in preview["headings"]
        ]
        examples = {each["letter"]: each["example"] for each in preview["headings"]}
        for column in SUBJECTS[record.kind].kind.columns:
            match = preview["matches"].get(column.key, "")
            self.fields[f"column-{column.key}"] = forms.ChoiceField(
                label=column.heading,
                choices=[("", "Not in the file"), *headings],
                initial=match,
                required=False,
                help_text=examples.get(match, ""),
            )

    def question_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.questions]

    def layout_fields(self) -> list[forms.BoundField]:
        names = (f"answer-{key}" for key in LAYOUT)
        return [self[name] for name in names if name in self.fields and name not in self.questions]

    def column_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith("column-")]

    def _changed(self, prefix: str) -> dict[str, str]:
        names = (name for name in self.changed_data if name.startswith(prefix))
        return {name.removeprefix(prefix): str(self.cleaned_data[name]) for name in names}

    def choices(self) -> dict[str, dict[str, str]]:
        """The earlier choices with these changes. An answer about a column does not outlive its match."""
        answers, columns = self._changed("answer-"), self._changed("column-")
        if "sheet" in answers:
            return {"columns": {}, "answers": {"sheet": answers["sheet"]}}
        merged = {**self.record.answers, **answers}
        if "header_row" in answers:
            return {
                "columns": {},
                "answers": {key: merged[key] for key in (*LAYOUT, "encoding") if key in merged},
            }
        if not columns.keys().isdisjoint(SUBJECTS[self.record.kind].kind.one_of):
            # Once one result column is chosen, none is matched by itself, so keep all that were shown.
            for key in SUBJECTS[self.record.kind].kind.one_of:
                columns.setdefault(key, self.cleaned_data[f"column-{key}"])
        moved = self._changed("column-")
        kept = {key: value for key, value in merged.items() if value and key.rpartition(".")[2] not in moved}
        chosen = {key: f"column {letter}" if letter else "" for key, letter in columns.items()}
        return {"columns": {**self.record.columns, **chosen}, "answers": kept}


class SaveForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    only_good_rows = forms.BooleanField(required=False)
