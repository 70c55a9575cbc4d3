from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet

from assessment.accounts.models import Organisation
from assessment.register.archiving import LONGEST_REASON
from assessment.register.models import Structure
from assessment.register.services import DETAILS
from engine.bridge.document import MAX_BYTES

BRIDGE_FILES = forms.FileInput({"accept": ".yaml,.yml,.json"})


def file_content(upload: UploadedFile) -> bytes:
    """No more of a file than the reader needs in order to refuse it."""
    return upload.read(MAX_BYTES + 1)


class OwnerField(forms.ModelChoiceField):
    def __init__(self, owners: QuerySet[Organisation]) -> None:
        super().__init__(owners, empty_label=None)


class StructureForm(forms.ModelForm):
    version = forms.IntegerField(widget=forms.HiddenInput, initial=1)

    class Meta:
        model = Structure
        fields = DETAILS
        labels = {"is_invented": "This structure is invented, for demonstration or training"}
        help_texts = {
            "reference": "The owner's number for the structure.",
            "place": "In words, such as the nearest village.",
            "latitude": "Degrees north (WGS 84).",
            "longitude": "Degrees east; west is negative.",
            "year_built": "It sets limits on the strengths of old materials.",
            "required_level": "The traffic that the structure has to carry. A footbridge's model gives its crowd.",
        }
        widgets = {"notes": forms.Textarea({"rows": 4})}

    def __init__(self, *args: Any, owners: QuerySet[Organisation] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["form"].widget.choices = [("", "Not stated"), *Structure.Form.choices]
        if owners is not None:
            self.fields = {"owner": OwnerField(owners), **self.fields}

    def details(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in DETAILS}


class ArchiveForm(forms.Form):
    reason = forms.CharField(max_length=LONGEST_REASON, help_text="It is kept in the audit trail.")


class MergeForm(ArchiveForm):
    into = forms.CharField(label="Reference of the structure to keep", max_length=60)
    take_reference = forms.BooleanField(required=False)
    field_order = ["into", "take_reference", "reason"]

    def __init__(self, data: Any, structure: Structure) -> None:
        super().__init__(data, auto_id="merge_%s")
        self.others = structure.owner.structures.in_use().exclude(pk=structure.pk)
        self.fields[
            "take_reference"
        ].label = f"{structure.reference} is the right reference: give it to the one kept"

    def clean_into(self) -> Structure:
        if found := self.others.filter(reference__iexact=self.cleaned_data["into"]).first():
            return found
        raise forms.ValidationError("The owner has no other structure with this reference.")


class NewFromFileForm(forms.Form):
    file = forms.FileField(label="Bridge file", widget=BRIDGE_FILES, help_text="YAML or JSON.")

    def __init__(self, *args: Any, owners: QuerySet[Organisation], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"owner": OwnerField(owners), **self.fields}


class ModelUploadForm(forms.Form):
    file = forms.FileField(label="Bridge file", widget=BRIDGE_FILES, help_text="YAML or JSON.")
    note = forms.CharField(max_length=500, required=False, help_text="What changed, and why.")
    year_from = forms.ChoiceField(
        label="If the file's year differs from the register's",
        required=False,
        choices=[
            ("", "Stop and tell me"),
            ("register", "Keep the register's year"),
            ("file", "Change the register to the file's year"),
        ],
    )
    based_on = forms.IntegerField(widget=forms.HiddenInput)
