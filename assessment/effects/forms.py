"""The file, and the questions about how to read it."""

from typing import Any

from django import forms

from assessment.effects.models import Draft
from assessment.effects.previews import MAX_MEGABYTES
from assessment.tables import Choices, limits
from assessment.tables.effects import EFFECTS
from engine.bridge.imported import MAX_EFFECTS


class UploadForm(forms.Form):
    file = forms.FileField(
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
        help_text=f"CSV or a workbook, up to {MAX_MEGABYTES} MB and {MAX_EFFECTS:,} rows.",
    )


def _typed(label: str, initial: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, initial=initial, help_text=help_text, max_length=10_000, required=False
    )


class ReadingForm(forms.Form):
    """The questions about a file, and the column that each field is read from."""

    stamp = forms.CharField(widget=forms.HiddenInput(attrs={"id": "reading-stamp"}))

    def __init__(self, data: Any, draft: Draft, preview: dict[str, Any]) -> None:
        super().__init__(data, initial={"stamp": draft.stamp})
        self.draft = draft
        self.questions = [f"answer-{question['key']}" for question in preview["questions"]]
        for name, question in zip(self.questions, preview["questions"], strict=True):
            if not question["options"]:
                typed = draft.answers.get(question["key"]) or question["answer"]
                self.fields[name] = _typed(question["text"], typed)
                continue
            self.fields[name] = forms.ChoiceField(
                label=question["text"],
                choices=list(question["options"].items()),
                initial=question["answer"],
                required=False,
                widget=forms.RadioSelect,
            )
        self.questions.append("answer-members")
        self.fields["answer-members"] = _typed(
            "If a member is made of several elements, list them in order from its start.",
            draft.answers.get("members", ""),
            "Such as “Deck: 1 to 10; Left leg: 11, 12”. An element that is not listed is a member by itself.",
        )
        if len(preview["sheets"]) > 1 and "answer-sheet" not in self.fields:
            sheets = [(name, name) for name in preview["sheets"]]
            self.fields["answer-sheet"] = forms.ChoiceField(
                label="Sheet", choices=sheets, initial=preview["sheet"]
            )
        if "answer-header_row" not in self.fields:
            self.fields["answer-header_row"] = forms.IntegerField(
                label="Row of the headings",
                min_value=1,
                max_value=limits.MAX_ROWS,
                initial=preview["header_row"] or None,
                required=False,
            )
        headings = [(letter, f"{letter}: {text[:50]}") for letter, text in preview["headings"].items()]
        for column in EFFECTS.columns:
            if column.key in ("y", "z") and column.key not in preview["matches"]:
                continue
            self.fields[f"column-{column.key}"] = forms.ChoiceField(
                label=column.title,
                choices=[("", "Not in the file"), *headings],
                initial=preview["matches"].get(column.key, ""),
                required=False,
            )

    def question_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.questions]

    def column_fields(self) -> list[forms.BoundField]:
        return [each for each in self.visible_fields() if each.name not in self.questions]

    def _changed(self, prefix: str) -> dict[str, str]:
        names = (name for name in self.changed_data if name.startswith(prefix))
        return {name.removeprefix(prefix): str(self.cleaned_data[name] or "") for name in names}

    def choices(self) -> Choices:
        """The earlier choices with these changes. An answer about a column does not outlive its match."""
        changed, moved = self._changed("answer-"), self._changed("column-")
        answers = {key: value for key, value in (self.draft.answers | changed).items() if value}
        if "sheet" in changed or "header_row" in changed:
            kept = ("sheet",) if "sheet" in changed else ("sheet", "header_row", "encoding")
            return Choices({key: answers[key] for key in kept if key in answers})
        return Choices(
            {key: value for key, value in answers.items() if key.rpartition(".")[2] not in moved},
            self.draft.columns | {key: f"column {each}" if each else "" for key, each in moved.items()},
        )
