"""Each form carries the version, and a signing form the hashes, that its page was drawn from."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.html import format_html

from assessment.approval.disagreements import check_items
from assessment.approval.intervals import NAMES
from assessment.approval.models import Category, Intervals, Measure, Submission
from assessment.approval.signing import Hashes
from assessment.approval.terms import Term
from assessment.approval.text import LONGEST_CHAPTER, LONGEST_NOTE
from assessment.ratings.models import Rating
from assessment.register.forms import BRIDGE_FILES
from reports.symbols import prose_html


def _text(
    label: str, help_text: str = "", *, required: bool = True, rows: int = 3, longest: int = LONGEST_NOTE
) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(
        label=label, help_text=help_text, required=required, max_length=longest, widget=widget
    )


def _date(label: str, help_text: str) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, help_text=help_text, required=False, widget=widget)


def _name(key: str) -> str:
    """A field's name for a key that may hold anything."""
    return f"k{hashlib.sha256(key.encode()).hexdigest()[:12]}"


class VersionForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)


class NoteForm(VersionForm):
    note = _text("Reason", rows=5)


class AgreeForm(VersionForm):
    conditions = _text("Conditions", "They are printed on the AIP and in the report.", required=False)


class AipForm(VersionForm):
    category = forms.TypedChoiceField(choices=[("", "Choose"), *Category.choices], coerce=int)
    scope = _text("Scope", "What is to be assessed, and for which traffic.")

    def __init__(self, *args: Any, terms: list[Term], earlier: dict[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.terms = terms
        for term in terms:
            value = earlier.get(term.key, term.value)
            shared: dict[str, Any] = {
                "label": term.label,
                "initial": value,
                "help_text": f"In use now: {term.value}." if value != term.value else "",
            }
            self.fields[_name(term.key)] = (
                forms.ChoiceField(choices=[(o, o) for o in dict.fromkeys((*term.options, value))], **shared)
                if term.options
                else forms.CharField(max_length=LONGEST_NOTE, **shared)
            )
        self.fields["departures"] = _text("Departures from the standards", "One to a line.", required=False)

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        titles = {"method": "Methods", "strength": "Strengths", "loading": "Loading"}
        found = [(titles[g], [self[_name(t.key)] for t in self.terms if t.group == g]) for g in titles]
        return [(title, fields) for title, fields in found if fields]

    def proposal(self) -> dict[str, Any]:
        data = self.cleaned_data
        terms = {term.key: data[_name(term.key)] for term in self.terms}
        return {name: data[name] for name in ("category", "scope", "departures")} | {"terms": terms}


class PrepareForm(VersionForm):
    rating = forms.IntegerField(widget=forms.HiddenInput)
    conclusions = _text("Conclusions", rows=5, longest=LONGEST_CHAPTER)
    recommendations = _text("Recommendations", required=False, rows=5, longest=LONGEST_CHAPTER)

    def __init__(self, *args: Any, rating: Rating, earlier: dict[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.keys = [notice.key for notice in rating.outcome.not_assessed]
        for notice in rating.outcome.not_assessed:
            label, why = f"Reason for not assessing: {notice.title}", prose_html(notice.text)
            field = self.fields[_name(notice.key)] = _text(label, why, required=False, rows=2)
            field.initial = earlier.get(notice.key, "")

    def reasons(self) -> dict[str, str]:
        return {key: self.cleaned_data[_name(key)] for key in self.keys}


class SignForm(VersionForm):
    input_hash = forms.CharField(widget=forms.HiddenInput)
    result_hash = forms.CharField(widget=forms.HiddenInput)
    pdf_hash = forms.CharField(widget=forms.HiddenInput)
    read = forms.BooleanField(label="I have read this revision of the report, and I sign it")

    def hashes(self) -> Hashes:
        data = self.cleaned_data
        return Hashes(data["input_hash"], data["result_hash"], data["pdf_hash"])


def _ticks(label: str, entries: Iterable[tuple[str, str, str]]) -> forms.MultipleChoiceField:
    choices = [
        (key, format_html("<span><strong>{}</strong><br>{}</span>", *words)) for key, *words in entries
    ]
    return forms.MultipleChoiceField(
        label=label, choices=choices, required=False, widget=forms.CheckboxSelectMultiple
    )


def _with_reason(text: str, reason: str | None) -> str:
    return format_html(
        '<span class="muted">{}</span><br>Reason: {}', prose_html(text), reason or "none is given."
    )


class ApproveForm(SignForm):
    review_on = _date("Review by", "The end of the owner's interval, or an earlier day.")

    def __init__(self, *args: Any, submission: Submission, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        of_check = check_items(submission)
        self.disputes = {_name(each.key): each for each in of_check if each.needs_reason}
        for name, each in self.disputes.items():
            self.fields[name] = _text(f"Your reason for overruling: {each.title.lower()}", each.text, rows=4)
        if items := [
            *submission.items,
            *(asdict(e) for e in of_check if e.needs_tick and not e.needs_reason),
        ]:
            self.fields["acknowledged"] = _ticks(
                "Acknowledge each item that needs technical approval, departs from the AIP or questions the result",
                (
                    (i["key"], i["title"] + (i["clause"] and f" ({i['clause']})"), prose_html(i["text"]))
                    for i in items
                ),
            )
        if omitted := submission.rating.outcome.not_assessed:
            self.fields["accepted"] = _ticks(
                "Accept the reason for each required check that was not assessed",
                ((n.key, n.title, _with_reason(n.text, submission.reasons.get(n.key))) for n in omitted),
            )
        self.order_fields([*self.disputes, "acknowledged", "accepted", "review_on", "read"])

    def clean(self) -> dict[str, Any]:
        reasons = {each.key: self.cleaned_data.get(name, "") for name, each in self.disputes.items()}
        return {**self.cleaned_data, "overruled": reasons}


class SetAsideForm(forms.Form):
    reason = _text("Reason", "Why this model is wrong, or no longer applies.", rows=5)


class CommentForm(VersionForm):
    text = _text("Comment", rows=5)

    def __init__(self, *args: Any, subjects: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", "The assessment in general"), *((each, each) for each in subjects)]
        self.fields["subject"] = forms.ChoiceField(label="About", required=False, choices=choices)
        self.order_fields(["subject"])


class AnswerForm(VersionForm):
    answer = _text("Answer", rows=5)


class CheckFileForm(forms.Form):
    file = forms.FileField(label="Bridge file", widget=BRIDGE_FILES, help_text="YAML or JSON.")
    note = forms.CharField(max_length=500, required=False, help_text="How it was built.")


class MeasureForm(VersionForm):
    kind = forms.ChoiceField(label="Measure", choices=Measure.Kind.choices)
    limit = forms.ChoiceField(
        label="Limit",
        choices=[("", "None"), *Measure.LIMITS],
        required=False,
        help_text="For a weight limit.",
    )
    started_on = _date("In force since", "Today, if left empty.")
    review_on = _date("Review by", "At the latest, the owner's interval after it came into force.")
    description = _text("Description", "What was done, and where.")

    def __init__(self, *args: Any, on_foot: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others = Measure.OF_ROADS if on_foot else Measure.OF_FOOTBRIDGES
        self.fields["kind"].widget.choices = [each for each in Measure.Kind.choices if each[0] not in others]
        if on_foot:
            del self.fields["limit"]


class ReviewForm(VersionForm):
    note = _text("Findings", rows=5)
    review_on = _date("Next review by", "The end of the owner's interval, if left empty.")
    end = forms.BooleanField(label="End this measure", required=False)


class IntervalsForm(forms.ModelForm):
    version = forms.IntegerField(widget=forms.HiddenInput)

    class Meta:
        model = Intervals
        fields = NAMES
