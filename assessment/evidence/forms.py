"""Forms for evidence. They gather values; the services judge them."""

from collections.abc import Mapping
from typing import Any

from django import forms

from assessment.core.fields import FigureField, field_for
from assessment.evidence import attachments, decisions, deck, kinds
from assessment.evidence.models import TestSet
from assessment.evidence.surveys import Measure
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.frame import Frame
from engine.bridge.imported import Imported
from engine.bridge.plate import Plate
from engine.bridge.units import named_decks
from engine.cs455.concrete_strength import METHODS
from engine.errors import InputError

CHOOSE = ("", "Choose…")
FILE_HELP = f"PDF, JPEG, PNG, WebP or TIFF, up to {attachments.MAX_BYTES // 1_000_000} MB."


def date_field(label: str, required: bool = True) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, required=required, widget=widget, input_formats=["%Y-%m-%d"])


def prose_field(label: str, required: bool = True, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(label=label, required=required, help_text=help_text, widget=widget)


def number_field(label: str, help_text: str = "") -> forms.FloatField:
    return forms.FloatField(label=label, required=False, help_text=help_text)


class VersionedForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)

    def values(self) -> dict[str, Any]:
        return {key: value for key, value in self.cleaned_data.items() if key != "version"}


class ReasonForm(VersionedForm):
    reason = prose_field("Reason")


class RepairForm(VersionedForm):
    repaired_on = date_field("Date of repair")
    repair_note = prose_field(
        "What was done", help_text="Record any loss that remains as a later survey instead."
    )


class AttachmentForm(forms.Form):
    file = forms.FileField(help_text=FILE_HELP)
    caption = forms.CharField(required=False, max_length=300)


class CoresForm(VersionedForm):
    location = forms.CharField(required=False, help_text="Where in the structure the specimens came from.")
    laboratory = forms.CharField(required=False)
    tested_on = date_field("Date tested", required=False)


class SteelForm(CoresForm):
    diameter_mm = FigureField("Bar size", "mm", help_text="Each size forms its own set (3.8.7).")
    bar_type = forms.CharField(required=False, help_text="Such as plain round, or 7-wire strand.")


class AdoptionForm(VersionedForm):
    material = forms.ChoiceField()
    method = forms.ChoiceField(
        choices=[(key, f"{title}, {clause}") for key, (title, clause, _) in METHODS.items()],
        widget=forms.RadioSelect,
    )
    reason = prose_field("Reason for adopting")
    justification = prose_field(
        "Justification",
        required=False,
        help_text="For the lower bound to the mean, why failure is global or ductile (3.1.8 (4)); "
        "or why a coefficient of variation below 0.2 holds.",
    )
    cov = number_field("Coefficient of variation", "0.2 if left empty.")
    design_strength_mpa = FigureField(
        "Design cube strength", "MPa", help_text="The prior for Bayesian updating."
    )
    prior_cores = number_field("Weight of the prior (cores)", "1 if left empty.")
    volume_m3 = FigureField(
        "Volume of concrete", "m³", help_text="Needed if the cores stand for a whole structure (3.1.7)."
    )

    ASSUMPTIONS = ("cov", "design_strength_mpa", "prior_cores", "volume_m3")

    def __init__(self, *args: Any, test_set: TestSet, materials: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["material"] = forms.ChoiceField(choices=[CHOOSE, *((each, each) for each in materials)])
        for name in decisions.OPTIONS if test_set.kind == TestSet.Kind.STEEL else ():
            del self.fields[name]

    def assumptions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.ASSUMPTIONS if name in self.fields]


def _defect_field(spec: kinds.Field, names: list[str]) -> forms.Field:
    node = spec.node
    if spec.key == "note":
        return prose_field(node.title, required=False)
    usual = (
        f"{kinds.spelt(spec, node.default)} if left empty." if node.default and node.kind != "flag" else ""
    )
    placed = "From the left end of the deck." if spec.key in kinds.EXTENT else ""
    listed = " Separate them with commas." if node.is_flat_list else ""
    return field_for(
        node,
        choices={each: each for each in names} if node.kind == "text" else None,
        blank=CHOOSE[1],
        required=node.required and not spec.group,
        help_text=f"{node.description or placed or usual}{listed}".strip(),
        initial=node.default if node.kind == "flag" else None,
    )


#: The ways to give the loss of a corroded bar, by the key that holds each. A defect has just one.
LOSSES = {
    "section_loss_pct": "As a percentage of the bar's area",
    "remaining": "By two widths of the cleaned bar",
    "pit": "By the depth and width of a pit",
}


def _way(key: str) -> str:
    return key.partition(".")[0]


class DefectForm(VersionedForm):
    """Its fields are those of the kind in the bridge file."""

    label = forms.CharField(help_text="Later surveys of this defect keep it.")
    recorded_on = date_field("Date of survey")
    loss_given = forms.ChoiceField(
        label="How is the loss given?", choices=LOSSES.items(), required=False, widget=forms.RadioSelect
    )
    photograph = forms.FileField(required=False, help_text=f"{FILE_HELP} More can be attached afterwards.")

    def __init__(self, *args: Any, kind: str, bridge: Bridge | None, labelled: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = kind
        if LOSSES.keys() <= {_way(each.key) for each in kinds.fields_of(kind)}:
            given = (_way(key) for key in self.initial if _way(key) in LOSSES)
            self.initial["loss_given"] = next(given, "section_loss_pct")
        else:
            del self.fields["loss_given"]
        if not labelled:
            del self.fields["label"]
        for spec in sorted(kinds.fields_of(kind), key=lambda each: each.key == "note"):
            names = deck.names_for(bridge, spec.key) if bridge else []
            # A name that the model has lost stays on offer, so that no other takes its place unseen.
            held = [self.initial[spec.key]] if names and spec.key in self.initial else []
            self.fields[spec.key] = _defect_field(spec, list(dict.fromkeys(names + held)))
        if isinstance(chooser := self.fields.get("element"), forms.ChoiceField):
            chooser.choices = [("", "The deck"), *list(chooser.choices)[1:]]  # type: ignore[arg-type]
        elif chooser and not self.initial.get("element"):
            # The model has no element that could hold the defect.
            del self.fields["element"]
        if bridge and bridge.other_decks:
            self.fields["deck"].help_text = "Leave it empty only for a defect on an element."
            self.order_fields(["label", "recorded_on", "deck"])
        elif not self.initial.get("deck"):
            del self.fields["deck"]
        decks = [each.bridge.deck for each in named_decks(bridge)] if bridge else []
        if decks and all(isinstance(each, LineBeam) for each in decks) and not self.initial.get("members"):
            del self.fields["members"]
        numbered, zoned = [], []
        for each in named_decks(bridge) if bridge else ():
            if isinstance(own := each.bridge.deck, Imported | Frame):
                names = [member.name for member in own.members]
                listed = "; ".join(f"{n} is {name}" for n, name in enumerate(names, 1))
                numbered.append(f"in {each.name}, {listed}" if each.among_others else listed)
            elif isinstance(own, Plate):
                listed = "; ".join(f"{n} is {own.zone_name(n)}" for n in range(1, len(own.zones) + 1))
                zoned.append(f"in {each.name}, {listed}" if each.among_others else listed)
        if bridge and (numbered or zoned):
            members = self.fields["members"]
            members.label = (
                "Members or zones" if zoned and bridge.other_decks else "Zones" if zoned else "Members"
            )
            members.help_text = (
                f"By number, with commas, or empty for all: {'; and '.join(numbered + zoned)}."
            )
            start = "From the left end of the deck or, in a frame, from" if bridge.other_decks else "From"
            notes = [f"{start} the start of each member."] * bool(numbered)
            notes += ["On a plate, this is a value of x."] * bool(zoned)
            for key in kinds.EXTENT:
                self.fields[key].help_text = " ".join(notes)

    def groups(self) -> list[tuple[str, list[tuple[forms.BoundField, str]]]]:
        """Each field comes with the way of giving a loss that it belongs to, if any."""
        parts = (each.key for each in kinds.fields_of(self.kind) if each.names_a_part)
        where = {"label", "recorded_on", *kinds.EXTENT, *parts}
        shown, notes = [each.name for each in self.visible_fields()], ["note", "photograph"]
        groups = {
            "When and where": [name for name in shown if name in where],
            "What was found": [name for name in shown if name not in where and name not in notes],
            "For the report": notes,
        }
        ways = LOSSES if "loss_given" in self.fields else ()
        return [
            (title, [(self[name], _way(name) if _way(name) in ways else "") for name in names])
            for title, names in groups.items()
        ]

    def values(self) -> dict[str, Any]:
        return {k: v for k, v in super().values().items() if k not in ("loss_given", "photograph")}

    def clean_photograph(self) -> Any:
        """Judged now, so that a defect is not saved without it."""
        if file := self.cleaned_data["photograph"]:
            try:
                attachments.examined(file.read(attachments.MAX_BYTES + 1))
            except InputError as error:
                raise forms.ValidationError([each.message for each in error.problems]) from None
            file.seek(0)
        return file

    def _keep_one_loss(self, chosen: str) -> None:
        """The fields of the other ways are out of sight, so whatever is left in them does not count."""
        for name in (each for each in self.fields if _way(each) in LOSSES):
            if _way(name) != chosen:
                self.errors.pop(name, None)
                self.cleaned_data[name] = None
            elif name not in self.errors and self.cleaned_data[name] is None:
                self.add_error(name, self.fields[name].error_messages["required"])

    def clean(self) -> None:
        if chosen := self.cleaned_data.get("loss_given"):
            self._keep_one_loss(chosen)
        placed = self.cleaned_data.get("deck") or self.cleaned_data.get("element") or "deck" in self.errors
        if isinstance(self.fields.get("deck"), forms.ChoiceField) and not placed:
            self.add_error("deck", "The bridge has several decks. Choose the one that it is on.")

    def in_words(self, message: str, groups: Mapping[str, str]) -> str:
        """A message of the engine's, with this form's labels in place of the file's keys."""
        labels = {key: str(each.label) for key, each in self.fields.items() if "_" in key} | dict(groups)
        words = [each.rstrip(",;") for each in message.split(" ")]
        return " ".join(
            whole.replace(word, f"“{labels[word]}”") if word in labels else whole
            for word, whole in zip(words, message.split(" "), strict=True)
        )


class SurveyForm(VersionedForm):
    location = forms.CharField(help_text="Keep one wording, so that surveys of one place can be compared.")
    surveyed_on = date_field("Date of survey")
    basis = forms.ChoiceField()
    cover_mm = FigureField("Cover to the bars", "mm", help_text="Drawn as a line.")
    threshold = number_field("Threshold", "Your own figure, drawn as a line.")
    note = prose_field("Note", required=False)
    pasted = forms.CharField(
        label="Or paste from a spreadsheet",
        required=False,
        strip=False,
        max_length=500_000,
        widget=forms.Textarea({"rows": 5}),
        help_text="With headings like those of the table, or with its columns in order. They are added to it.",
    )

    def __init__(self, *args: Any, measure: Measure, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["basis"] = forms.ChoiceField(label="Unit", choices=[CHOOSE, *measure.bases.items()])
        self.fields["threshold"].label = f"Threshold ({measure.unit})"
        if measure.quantity == "Cover":
            self.fields["cover_mm"].label = "Specified cover (mm)"
        for name in {"basis", "cover_mm", "threshold"} - set(measure.details):
            del self.fields[name]
