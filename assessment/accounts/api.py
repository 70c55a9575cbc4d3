from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from assessment.accounts import services
from assessment.accounts.models import ApiToken, Membership, Organisation, Role, User
from assessment.core.http import actor


class OrganisationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Organisation
        fields = ["id", "name", "kind", "is_demonstration"]


class OwnMembershipSerializer(serializers.ModelSerializer):
    organisation = OrganisationSerializer()
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))

    class Meta:
        model = Membership
        fields = ["organisation", "roles", "team"]


class MeSerializer(serializers.ModelSerializer):
    memberships = OwnMembershipSerializer(many=True)

    class Meta:
        model = User
        fields = ["username", "full_name", "email", "memberships"]


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "created_at", "expires_at", "last_used_at", "revoked_at"]


@extend_schema(tags=["account"])
class Me(generics.RetrieveAPIView):
    """Who you are, with your organisations and roles."""

    serializer_class = MeSerializer

    def get_object(self) -> User:
        return actor(self.request)


class OwnTokens(generics.GenericAPIView):
    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        return actor(self.request).tokens.all()


@extend_schema(tags=["account"])
class TokenList(OwnTokens, generics.ListAPIView):
    """Your tokens. They are made on the account page, so that one token cannot make another."""


@extend_schema(tags=["account"])
class TokenRevoke(OwnTokens, generics.DestroyAPIView):
    """Revoke a token."""

    def perform_destroy(self, instance: Any) -> None:
        services.revoke_token(actor(self.request), instance)
