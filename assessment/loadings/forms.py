from django import forms

from assessment.register.forms import BRIDGE_FILES

NOTE = "What changed, and why."


class HashForm(forms.Form):
    hash = forms.CharField(widget=forms.HiddenInput)


class CopyForm(HashForm):
    name = forms.CharField(label="Name of the set", max_length=100)
    version = forms.CharField(max_length=100)
    source = forms.CharField(
        label="Source of your corrections",
        max_length=300,
        required=False,
        help_text="Document, revision and table. A row can give its own instead.",
    )
    note = forms.CharField(max_length=500, required=False, help_text=NOTE)


class UploadForm(HashForm):
    file = forms.FileField(label="Loading set file", widget=BRIDGE_FILES, help_text="YAML or JSON.")
    note = forms.CharField(max_length=500, required=False, help_text=NOTE)


class ConfirmForm(HashForm):
    documents = forms.CharField(
        label="Documents checked against",
        max_length=1000,
        widget=forms.Textarea({"rows": 2}),
        help_text="Each with its revision.",
    )
    checked = forms.BooleanField(label="I have checked every figure on this page against these documents")


class WithdrawForm(forms.Form):
    reason = forms.CharField(label="Reason for withdrawing", max_length=1000)
