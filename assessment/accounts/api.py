from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.accounts import services
from assessment.accounts.models import ApiToken, Membership, Organisation, Role, User
from assessment.core.http import actor
from assessment.core.viewsets import Endpoints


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


@extend_schema(tags=["account"])
class Tokens(mixins.ListModelMixin, Endpoints):
    """Your tokens. They are made on the account page, so that one token cannot make another."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        return self.user.tokens.all()

    def destroy(self, request: Request, pk: int) -> Response:
        """Revoke a token."""
        services.revoke_token(self.user, self.get_object())
        return Response(status=204)
