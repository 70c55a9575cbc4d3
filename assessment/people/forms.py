from typing import Any

from django import forms
from django.contrib.auth.password_validation import password_validators_help_texts

from assessment.accounts.models import Organisation, Role
from assessment.people.sharing import GRANTABLE, grantees_for


def roles_field(choices: Any = Role.choices, **options: Any) -> forms.MultipleChoiceField:
    messages = {"required": "Choose at least one role."}
    return forms.MultipleChoiceField(
        choices=choices, widget=forms.CheckboxSelectMultiple, error_messages=messages, **options
    )


def team_field() -> forms.CharField:
    return forms.CharField(max_length=100, required=False, help_text="A category 2 check needs another team.")


def password_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, max_length=1000, widget=widget, help_text=help_text)


class InviteForm(forms.Form):
    email = forms.EmailField(label="Email address", max_length=254)
    team = team_field()
    roles = roles_field()


class InviteOrganisationForm(forms.Form):
    new_organisation = forms.CharField(label="Organisation's name", max_length=200)
    email = forms.EmailField(
        label="Contact's email address", max_length=254, help_text="They become its administrator."
    )
    roles = roles_field(GRANTABLE, label="Contact's other roles", required=False)


class MemberForm(forms.Form):
    team = team_field()
    roles = roles_field()
    seen = forms.CharField(widget=forms.HiddenInput)


class DetailsForm(forms.Form):
    name = forms.CharField(max_length=200)
    logo = forms.FileField(
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/gif,image/webp,image/bmp,image/tiff"}),
        help_text="PNG, JPEG, GIF, WebP, BMP or TIFF, up to 5 MB.",
    )
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)
    private_invitations = forms.BooleanField(
        label="Only the invitee gets an invitation's link",
        required=False,
        help_text="Senders no longer see links, here or in the organisations that your structures are shared "
        "with. Open invitations whose links they saw are revoked.",
    )


class GrantForm(forms.Form):
    grantee = forms.ModelChoiceField(Organisation.objects.none(), label="Organisation", empty_label="Choose…")
    roles = roles_field(GRANTABLE, help_text="Its members act in those of their own roles that you tick.")

    def __init__(self, *args: Any, owner: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["grantee"].queryset = grantees_for(owner)  # type: ignore[attr-defined]


class ResetRequestForm(forms.Form):
    email = forms.EmailField(label="Email address", max_length=254)


class NewPasswordForm(forms.Form):
    new_password = password_field("Password", " ".join(password_validators_help_texts()))
    again = password_field("Password again")

    def clean_again(self) -> str:
        if self.cleaned_data["again"] != self.data.get("new_password"):
            raise forms.ValidationError("The two passwords differ.")
        return self.cleaned_data["again"]


class NewAccountForm(NewPasswordForm):
    full_name = forms.CharField(max_length=200, help_text="As it should appear on certificates.")
    username = forms.CharField(max_length=150, widget=forms.TextInput({"autocomplete": "username"}))
    field_order = ["full_name", "username"]
