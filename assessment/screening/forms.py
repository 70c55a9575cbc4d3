from typing import Any

from django import forms

from assessment.accounts.models import User
from assessment.core.fields import FigureField
from assessment.screening.axles import LONGEST_TEXT
from assessment.screening.models import Route


def _structures(*, required: bool) -> forms.CharField:
    return forms.CharField(
        label="Structures",
        required=required,
        max_length=400_000,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
        help_text="One reference to a line, in the order in which they are crossed.",
    )


class ScreeningForm(forms.Form):
    title = forms.CharField(
        label="Movement", required=False, max_length=200, help_text="Such as its reference."
    )
    haulier = forms.CharField(required=False, max_length=200)
    axles = forms.CharField(
        label="Axle weights",
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 2, "spellcheck": "false"}),
        help_text="From the front, as in “7.5, 11, 4 x 12”. A row or column from a spreadsheet will do.",
    )
    unit = forms.ChoiceField(
        label="Unit of the weights",
        required=False,
        choices=[("", "As written with them"), ("t", "Tonnes"), ("kN", "kN"), ("kg", "kg")],
    )
    spacings = forms.CharField(
        label="Axle spacings",
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 2, "spellcheck": "false"}),
        help_text="From each axle to the next, in metres unless marked mm.",
    )
    track_m = FigureField("Between the outer wheels", "m", help_text="If left empty, that of an SV vehicle.")
    wheels = forms.IntegerField(
        label="Wheels on each axle", required=False, help_text="If left empty, 2. They are evenly spaced."
    )
    low_speed = forms.BooleanField(label="It will cross every structure at low speed", required=False)
    no_other_traffic = forms.BooleanField(
        label="Every structure will be cleared of other traffic", required=False
    )
    route = forms.ModelChoiceField(
        Route.objects.none(), label="Saved route", required=False, empty_label="None"
    )
    structures = _structures(required=False)
    everything = forms.BooleanField(label="Every structure that I may screen", required=False)

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        route = self.fields["route"]
        assert isinstance(route, forms.ModelChoiceField)
        route.queryset = Route.objects.visible_to(user)


class RouteForm(forms.Form):
    name = forms.CharField(max_length=200)
    description = forms.CharField(required=False, max_length=2_000, widget=forms.Textarea({"rows": 2}))
    structures = _structures(required=True)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
