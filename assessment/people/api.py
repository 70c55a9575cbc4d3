"""The API of an organisation: details, members, invitations and grants."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from assessment.accounts.access import organisations_of, roles_in
from assessment.accounts.api import OrganisationSerializer, TokenSerializer
from assessment.accounts.models import Membership, Organisation, Role
from assessment.audit.serializers import AuditEntrySerializer
from assessment.core.viewsets import Endpoints, Readable, download
from assessment.people import invitations, members, organisations, serializers, sharing, views
from assessment.people.access import get_organisation
from assessment.people.models import Invitation
from assessment.register.grants import GRANTORS
from assessment.register.models import AccessGrant


class OfOrganisation(Endpoints):
    # The roles that are needed in the organisation in the path.
    roles: tuple[Role, ...] = (Role.ADMINISTRATOR,)

    @property
    def organisation(self) -> Organisation:
        return get_organisation(self.user, self.kwargs["pk"], *self.roles)

    def page_of(self, rows: QuerySet[Any], shape: type[Serializer]) -> Response:
        return self.get_paginated_response(shape(self.paginate_queryset(rows), many=True).data)


class Organisations(OfOrganisation, Readable):
    """The organisations that you belong to."""

    queryset = Organisation.objects.none()
    serializer_class = serializers.OrganisationDetailSerializer

    def get_queryset(self) -> QuerySet[Organisation]:
        return organisations_of(self.user)

    @extend_schema(request=serializers.OrganisationEditSerializer)
    @transaction.atomic
    def partial_update(self, request: Request, pk: int) -> Response:
        """Rename it, or say who gets the links of its invitations."""
        organisation, changes = self.organisation, self.body(serializers.OrganisationEditSerializer)
        if "name" in changes:
            organisation = organisations.rename(self.user, organisation, changes["name"])
        if changes["private_invitations"] is not None:
            organisation = invitations.set_private(self.user, organisation, changes["private_invitations"])
        return self.reply(organisation)

    @download("image/png")
    def logo(self, request: Request, pk: int) -> Any:
        """The logo that reports print."""
        return views.logo(request, pk)

    @extend_schema(request=serializers.OrganisationLogoSerializer, responses={204: None})
    @logo.mapping.put
    def replace_logo(self, request: Request, pk: int) -> Response:
        """Replace the logo."""
        organisation, upload = self.organisation, self.body(serializers.OrganisationLogoSerializer)["logo"]
        picture = organisations.logo_picture(upload.read(organisations.MAX_LOGO_BYTES + 1))
        organisations.set_logo(self.user, organisation, picture)
        return Response(status=204)

    @extend_schema(responses={204: None})
    @logo.mapping.delete
    def remove_logo(self, request: Request, pk: int) -> Response:
        """Remove the logo."""
        organisations.set_logo(self.user, self.organisation, None)
        return Response(status=204)

    @extend_schema(responses=AuditEntrySerializer(many=True))
    @action(detail=True)
    def audit(self, request: Request, pk: int) -> Response:
        """The organisation's audit trail, newest first. Each structure has its own."""
        return self.page_of(organisations.trail(self.organisation), AuditEntrySerializer)

    @extend_schema(responses=OrganisationSerializer(many=True))
    @action(detail=True, roles=GRANTORS)
    def grantees(self, request: Request, pk: int) -> Response:
        """The organisations that this owner can give access to."""
        return self.page_of(sharing.grantees_for(self.organisation), OrganisationSerializer)


class Members(OfOrganisation, Readable):
    """The members. To add one, send an invitation."""

    queryset = Membership.objects.none()
    serializer_class = serializers.MemberSerializer
    lookup_url_kwarg = "member_pk"

    def get_queryset(self) -> QuerySet[Membership]:
        return members.members_of(self.organisation)

    @extend_schema(request=serializers.MemberEditSerializer)
    def partial_update(self, request: Request, pk: int, member_pk: int) -> Response:
        """Change roles or team. The answer is 409 if no administrator would be left."""
        member, changes = self.get_object(), self.body(serializers.MemberEditSerializer)
        return self.reply(members.change_member(self.user, member, **changes))

    def destroy(self, request: Request, pk: int, member_pk: int) -> Response:
        """Remove a member. The answer is 409 if no administrator would be left."""
        members.remove_member(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(responses=TokenSerializer(many=True))
    @action(detail=True)
    def tokens(self, request: Request, pk: int, member_pk: int) -> Response:
        """A member's live tokens. The answer is 403 if they also belong somewhere that you do not administer."""
        holder = self.get_object().user
        members.require_say_in_tokens(self.user, holder)
        return self.page_of(members.live_tokens(holder), TokenSerializer)

    @extend_schema(responses={204: None})
    @tokens.mapping.delete
    def revoke_tokens(self, request: Request, pk: int, member_pk: int) -> Response:
        """Revoke them all."""
        members.revoke_member_tokens(self.user, self.get_object())
        return Response(status=204)


class Invitations(OfOrganisation, mixins.ListModelMixin):
    """Invitations, newest first. An asset manager sees and sends only those to other organisations."""

    roles = GRANTORS
    queryset = Invitation.objects.none()
    serializer_class = serializers.InvitationSerializer
    lookup_url_kwarg = "invitation_pk"

    def get_queryset(self) -> QuerySet[Invitation]:
        organisation = self.organisation
        rows = organisation.invitations.select_related("invited_by")
        administers = Role.ADMINISTRATOR in roles_in(self.user, organisation)
        return rows if administers else rows.exclude(new_organisation="")

    @extend_schema(
        request=serializers.NewInvitationSerializer, responses={201: serializers.SentInvitationSerializer}
    )
    def create(self, request: Request, pk: int) -> Response:
        """Invite a person, or with `new_organisation` a consultant."""
        sent = invitations.invite(
            self.user, self.organisation, **self.body(serializers.NewInvitationSerializer)
        )
        return Response(serializers.SentInvitationSerializer(sent).data, 201)

    def destroy(self, request: Request, pk: int, invitation_pk: int) -> Response:
        """Revoke an invitation."""
        invitations.revoke_invitation(
            self.user, get_object_or_404(self.organisation.invitations, pk=invitation_pk)
        )
        return Response(status=204)


class Grants(OfOrganisation, Readable):
    """The access that the organisation has given, and that it holds."""

    roles = GRANTORS
    queryset = AccessGrant.objects.none()
    serializer_class = serializers.GrantSerializer
    lookup_url_kwarg = "grant_pk"

    def get_queryset(self) -> QuerySet[AccessGrant]:
        return sharing.grants_of(self.organisation)

    @extend_schema(request=serializers.NewGrantSerializer)
    def create(self, request: Request, pk: int) -> Response:
        """Give another organisation access to chosen structures."""
        owner, asked = self.organisation, self.body(serializers.NewGrantSerializer)
        grantee = sharing.grantees_for(owner).filter(pk=asked["grantee"]).first()
        if grantee is None:
            raise ValidationError({"grantee": "Choose an organisation from the list of grantees."})
        old = get_object_or_404(owner.grants_given, pk=asked["replaces"]) if "replaces" in asked else None
        grant = sharing.share(self.user, owner, grantee, asked["roles"], asked["structures"], replacing=old)
        return self.reply(self.get_queryset().get(pk=grant.pk), 201)

    def destroy(self, request: Request, pk: int, grant_pk: int) -> Response:
        """Revoke it."""
        sharing.end_access(self.user, get_object_or_404(self.organisation.grants_given, pk=grant_pk))
        return Response(status=204)

    @extend_schema(responses=serializers.GrantedStructureSerializer(many=True))
    @action(detail=True)
    def structures(self, request: Request, pk: int, grant_pk: int) -> Response:
        """The structures of a grant."""
        return self.page_of(self.get_object().structures.all(), serializers.GrantedStructureSerializer)
