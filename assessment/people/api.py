"""The API of an organisation: details, members, invitations and grants."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.accounts.access import organisations_of, roles_in
from assessment.accounts.api import OrganisationSerializer, TokenSerializer
from assessment.accounts.models import ApiToken, Membership, Organisation, Role
from assessment.audit.api import AuditEntrySerializer
from assessment.audit.models import AuditEntry
from assessment.core.http import actor
from assessment.people import invitations, members, organisations, serializers, sharing, views
from assessment.people.access import get_organisation
from assessment.people.models import Invitation
from assessment.people.serializers import given
from assessment.register.grants import GRANTORS
from assessment.register.models import AccessGrant, Structure


class OfOrganisation(APIView):
    # The roles that the view needs in the organisation in its path.
    roles: tuple[Role, ...] = (Role.ADMINISTRATOR,)

    @property
    def organisation(self) -> Organisation:
        return get_organisation(actor(self.request), self.kwargs["pk"], *self.roles)


class OrganisationList(generics.ListAPIView):
    """The organisations that you belong to."""

    queryset = Organisation.objects.none()
    serializer_class = serializers.OrganisationDetailSerializer

    def get_queryset(self) -> QuerySet[Organisation]:
        return organisations_of(actor(self.request))


@extend_schema(responses=serializers.OrganisationDetailSerializer)
class OrganisationDetail(OfOrganisation):
    def get(self, request: Request, pk: int) -> Response:
        """One of your organisations."""
        return Response(serializers.OrganisationDetailSerializer(get_organisation(actor(request), pk)).data)

    @extend_schema(request=serializers.OrganisationEditSerializer)
    @transaction.atomic
    def patch(self, request: Request, pk: int) -> Response:
        """Rename it, or say who gets the links of its invitations."""
        organisation, user = self.organisation, actor(request)
        changes = given(request.data, serializers.OrganisationEditSerializer)
        if "name" in changes:
            organisation = organisations.rename(user, organisation, changes["name"])
        if changes["private_invitations"] is not None:
            organisation = invitations.set_private(user, organisation, changes["private_invitations"])
        return Response(serializers.OrganisationDetailSerializer(organisation).data)


class Logo(OfOrganisation):
    @extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> Any:
        """The logo that reports print."""
        return views.logo(request, pk)

    @extend_schema(request=serializers.OrganisationLogoSerializer, responses={204: None})
    def put(self, request: Request, pk: int) -> Response:
        """Replace the logo."""
        organisation = self.organisation
        upload = given(request.data, serializers.OrganisationLogoSerializer)["logo"]
        picture = organisations.logo_picture(upload.read(organisations.MAX_LOGO_BYTES + 1))
        organisations.set_logo(actor(request), organisation, picture)
        return Response(status=204)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Remove the logo."""
        organisations.set_logo(actor(request), self.organisation, None)
        return Response(status=204)


class Trail(OfOrganisation, generics.ListAPIView):
    """The organisation's audit trail, newest first. Each structure has its own."""

    queryset = AuditEntry.objects.none()
    serializer_class = AuditEntrySerializer

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return organisations.trail(self.organisation)


class MemberList(OfOrganisation, generics.ListAPIView):
    """The members. To add one, send an invitation."""

    queryset = Membership.objects.none()
    serializer_class = serializers.MemberSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return members.members_of(self.organisation)


class MemberDetail(APIView):
    @extend_schema(responses=serializers.MemberSerializer)
    def get(self, request: Request, pk: int, member_pk: int) -> Response:
        """One member."""
        return Response(serializers.MemberSerializer(views.get_member(request, pk, member_pk)).data)

    @extend_schema(request=serializers.MemberEditSerializer, responses=serializers.MemberSerializer)
    def patch(self, request: Request, pk: int, member_pk: int) -> Response:
        """Change roles or team. The answer is 409 if no administrator would be left."""
        member = views.get_member(request, pk, member_pk)
        changes = given(request.data, serializers.MemberEditSerializer)
        return Response(
            serializers.MemberSerializer(members.change_member(actor(request), member, **changes)).data
        )

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, member_pk: int) -> Response:
        """Remove a member. The answer is 409 if no administrator would be left."""
        members.remove_member(actor(request), views.get_member(request, pk, member_pk))
        return Response(status=204)


class MemberTokens(generics.ListAPIView):
    """A member's live tokens. The answer is 403 if they also belong somewhere that you do not administer."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        user = views.get_member(self.request, **self.kwargs).user
        members.require_say_in_tokens(actor(self.request), user)
        return members.live_tokens(user)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, member_pk: int) -> Response:
        """Revoke them all."""
        members.revoke_member_tokens(actor(request), views.get_member(request, pk, member_pk))
        return Response(status=204)


class InvitationList(OfOrganisation, generics.ListAPIView):
    """Invitations, newest first. An asset manager sees and sends only those to other organisations."""

    roles = GRANTORS
    queryset = Invitation.objects.none()
    serializer_class = serializers.InvitationSerializer

    def get_queryset(self) -> QuerySet[Invitation]:
        organisation = self.organisation
        rows = organisation.invitations.select_related("invited_by")
        administers = Role.ADMINISTRATOR in roles_in(actor(self.request), organisation)
        return rows if administers else rows.exclude(new_organisation="")

    @extend_schema(
        request=serializers.NewInvitationSerializer, responses={201: serializers.SentInvitationSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Invite a person, or with `new_organisation` a consultant."""
        organisation = self.organisation
        details = given(request.data, serializers.NewInvitationSerializer)
        sent = invitations.invite(actor(request), organisation, **details)
        return Response(serializers.SentInvitationSerializer(sent).data, 201)


class InvitationRevoke(OfOrganisation):
    roles = GRANTORS

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, invitation_pk: int) -> Response:
        """Revoke an invitation."""
        invitation = get_object_or_404(self.organisation.invitations, pk=invitation_pk)
        invitations.revoke_invitation(actor(request), invitation)
        return Response(status=204)


class GranteeList(OfOrganisation, generics.ListAPIView):
    """The organisations that this owner can give access to."""

    roles = GRANTORS
    queryset = Organisation.objects.none()
    serializer_class = OrganisationSerializer

    def get_queryset(self) -> QuerySet[Organisation]:
        return sharing.grantees_for(self.organisation)


class Grants(OfOrganisation, generics.GenericAPIView):
    roles = GRANTORS
    queryset = AccessGrant.objects.none()
    serializer_class = serializers.GrantSerializer
    lookup_url_kwarg = "grant_pk"

    def get_queryset(self) -> QuerySet[AccessGrant]:
        return sharing.grants_of(self.organisation)


class GrantList(Grants, generics.ListAPIView):
    """The access that the organisation has given, and that it holds."""

    @extend_schema(request=serializers.NewGrantSerializer, responses={201: serializers.GrantSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Give another organisation access to chosen structures."""
        owner = self.organisation
        asked = given(request.data, serializers.NewGrantSerializer)
        grantee = sharing.grantees_for(owner).filter(pk=asked["grantee"]).first()
        if grantee is None:
            raise ValidationError({"grantee": "Choose an organisation from the list of grantees."})
        old = get_object_or_404(owner.grants_given, pk=asked["replaces"]) if "replaces" in asked else None
        grant = sharing.share(
            actor(request), owner, grantee, asked["roles"], asked["structures"], replacing=old
        )
        return Response(self.get_serializer(self.get_queryset().get(pk=grant.pk)).data, 201)


class GrantDetail(Grants, generics.RetrieveAPIView):
    """One grant."""

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, grant_pk: int) -> Response:
        """Revoke it."""
        sharing.end_access(actor(request), get_object_or_404(self.organisation.grants_given, pk=grant_pk))
        return Response(status=204)


class GrantStructures(OfOrganisation, generics.ListAPIView):
    """The structures of a grant."""

    roles = GRANTORS
    queryset = Structure.objects.none()
    serializer_class = serializers.GrantedStructureSerializer

    def get_queryset(self) -> QuerySet[Structure]:
        return get_object_or_404(
            sharing.grants_of(self.organisation), pk=self.kwargs["grant_pk"]
        ).structures.all()
