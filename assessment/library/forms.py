from collections.abc import Iterable
from typing import Any

from django import forms

from assessment.library.designs import Blank
from assessment.library.dxf import MAX_MEGABYTES
from assessment.tables import Question


class EntryForm(forms.Form):
    name = forms.CharField(label="Name in the library", max_length=100)
    note = forms.CharField(max_length=500, required=False, help_text="Such as the drawing's number.")


class DesignForm(EntryForm):
    based_on = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, blanks: Iterable[Blank], based_on: int) -> None:
        super().__init__(data, initial={"based_on": based_on})
        self.current = based_on
        for each in blanks:
            self.fields[each.key] = forms.CharField(label=each.label, max_length=60)

    def clean(self) -> None:
        if self.cleaned_data.pop("based_on", None) != self.current:
            raise forms.ValidationError("The model has changed since this page was opened. Open it again.")


class CopyForm(forms.Form):
    based_on = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)


class DrawingForm(forms.Form):
    file = forms.FileField(
        label="Drawing",
        widget=forms.FileInput({"accept": ".dxf"}),
        help_text=f"DXF of up to {MAX_MEGABYTES} MB, with the section at full size and the right way up.",
    )


def question_form(questions: Iterable[Question]) -> forms.Form:
    form = forms.Form()
    for each in questions:
        form.fields[each.key] = forms.ChoiceField(
            label=each.text, choices=list(each.options.items()), initial=each.answer, widget=forms.RadioSelect
        )
    return form
