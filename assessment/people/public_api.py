"""The API for joining, and for passwords."""

from typing import Any

from django.contrib.auth.views import PasswordResetConfirmView
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import given
from assessment.core.http import actor
from assessment.people import invitations, passwords, serializers


class Open(APIView):
    def get_permissions(self) -> Any:
        """A POST needs no token: the link's secret, if there is one, is the proof."""
        return [] if self.request.method == "POST" else super().get_permissions()


@extend_schema(tags=["account"])
class Accept(APIView):
    @extend_schema(
        request=serializers.InvitationSecretSerializer, responses={201: serializers.MemberSerializer}
    )
    def post(self, request: Request) -> Response:
        """Accept an invitation with the account that you have."""
        secret = given(serializers.InvitationSecretSerializer, request.data)["secret"]
        return Response(serializers.MemberSerializer(invitations.accept(actor(request), secret)).data, 201)


@extend_schema(tags=["account"], auth=[])
class AcceptAsNew(Open):
    @extend_schema(
        request=serializers.InvitedAccountSerializer, responses={201: serializers.MemberSerializer}
    )
    def post(self, request: Request) -> Response:
        """Accept an invitation by making an account."""
        details = given(serializers.InvitedAccountSerializer, request.data)
        member = invitations.accept_as_new(password=details.pop("new_password"), **details)
        return Response(serializers.MemberSerializer(member).data, 201)


@extend_schema(tags=["account"], auth=[])
class PasswordReset(Open):
    @extend_schema(request=serializers.PasswordResetSerializer, responses={202: None})
    def post(self, request: Request) -> Response:
        """Ask for a reset link. The answer is the same whether or not the address has an account."""
        email = given(serializers.PasswordResetSerializer, request.data)["email"]
        passwords.request_reset(email, request.META.get("REMOTE_ADDR", ""))
        return Response(status=202)


@extend_schema(tags=["account"], auth=[])
class PasswordResetConfirm(Open):
    @extend_schema(request=serializers.PasswordResetConfirmSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Set a password from a reset link. This revokes the account's tokens."""
        details = given(serializers.PasswordResetConfirmSerializer, request.data)
        user: Any = PasswordResetConfirmView().get_user(details["uid"])
        passwords.reset_password(user, details["token"], details["new_password"])
        return Response(status=204)


@extend_schema(tags=["account"])
class PasswordChange(APIView):
    @extend_schema(request=serializers.PasswordChangeSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Change your password."""
        details = given(serializers.PasswordChangeSerializer, request.data)
        passwords.change_password(actor(request), details["old_password"], details["new_password"])
        return Response(status=204)
