from typing import Any

from rest_framework import serializers

from assessment.accounts.models import Membership, Organisation, Role
from assessment.core.api import StrictSerializer
from assessment.people.models import Invitation
from assessment.people.sharing import GRANTABLE
from assessment.register.models import AccessGrant, Structure


def roles_field(choices: Any = Role.choices, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField(choices), allow_empty=False, **options)


def password_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(trim_whitespace=False, max_length=1000, write_only=True, **options)


class OrganisationDetailSerializer(serializers.ModelSerializer):
    has_logo = serializers.SerializerMethodField()

    class Meta:
        model = Organisation
        fields = ["id", "name", "kind", "is_demonstration", "has_logo", "private_invitations"]

    def get_has_logo(self, organisation: Organisation) -> bool:
        return bool(organisation.logo)


class OrganisationEditSerializer(StrictSerializer):
    name = serializers.CharField(max_length=200, required=False)
    private_invitations = serializers.BooleanField(
        default=None, allow_null=True, help_text="True: only the invitee gets each link."
    )


class OrganisationLogoSerializer(StrictSerializer):
    logo = serializers.FileField()


class MemberSerializer(serializers.ModelSerializer):
    username = serializers.CharField(source="user.username")
    full_name = serializers.CharField(source="user.full_name")
    email = serializers.CharField(source="user.email")
    roles = roles_field()

    class Meta:
        model = Membership
        fields = ["id", "organisation", "username", "full_name", "email", "roles", "team"]


class MemberEditSerializer(StrictSerializer):
    roles = roles_field(required=False)
    team = serializers.CharField(max_length=100, allow_blank=True, required=False)


class InvitationSerializer(serializers.ModelSerializer):
    roles = roles_field()
    state = serializers.ChoiceField(["open", "accepted", "revoked", "expired"])
    invited_by = serializers.CharField()

    class Meta:
        model = Invitation
        fields = [
            "id",
            "email",
            "roles",
            "team",
            "new_organisation",
            "state",
            "invited_by",
            "expires_at",
            "joined",
        ]


class NewInvitationSerializer(StrictSerializer):
    email = serializers.EmailField(max_length=254)
    roles = roles_field()
    team = serializers.CharField(max_length=100, allow_blank=True, default="")
    new_organisation = serializers.CharField(
        max_length=200, allow_blank=True, default="", help_text="To invite a consultant that is not here yet."
    )


class SentInvitationSerializer(serializers.Serializer):
    invitation = InvitationSerializer()
    link = serializers.CharField(
        allow_null=True, help_text="Given only this once. Null if invitations are private."
    )
    mailed = serializers.BooleanField(help_text="Whether a mail server took the message.")


class InvitationSecretSerializer(StrictSerializer):
    secret = serializers.CharField(max_length=100, help_text="The last part of the invitation's link.")


class InvitedAccountSerializer(InvitationSecretSerializer):
    username = serializers.CharField(max_length=150)
    full_name = serializers.CharField(max_length=200)
    new_password = password_field()


class GrantSerializer(serializers.ModelSerializer):
    roles = roles_field(GRANTABLE)
    grantee_name = serializers.CharField(source="grantee.name")
    granted_by = serializers.CharField()
    structure_count = serializers.IntegerField()

    class Meta:
        model = AccessGrant
        fields = [
            *("id", "owner", "grantee", "grantee_name", "roles"),
            *("structure_count", "granted_by", "created_at", "revoked_at"),
        ]


class NewGrantSerializer(StrictSerializer):
    grantee = serializers.IntegerField(min_value=1, max_value=2**53)
    roles = roles_field(GRANTABLE)
    structures = serializers.ListField(child=serializers.IntegerField(), allow_empty=False)
    replaces = serializers.IntegerField(
        min_value=1, max_value=2**53, required=False, help_text="A grant to revoke in the same step."
    )


class GrantedStructureSerializer(serializers.ModelSerializer):
    class Meta:
        model = Structure
        fields = ["id", "reference", "name"]


class PasswordResetSerializer(StrictSerializer):
    email = serializers.EmailField(max_length=254)


class PasswordResetConfirmSerializer(StrictSerializer):
    uid = serializers.CharField(max_length=24, help_text="The last part but one of the link.")
    token = serializers.CharField(max_length=100, help_text="The last part of the link.")
    new_password = password_field()


class PasswordChangeSerializer(StrictSerializer):
    old_password = password_field()
    new_password = password_field()
