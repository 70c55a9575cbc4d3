from django.urls import path

from assessment.people import api, public_api

ONE = "organisations/<int:pk>/"

urlpatterns = [
    path("organisations/", api.OrganisationList.as_view(), name="people-organisations"),
    path(ONE, api.OrganisationDetail.as_view(), name="people-organisation"),
    path(ONE + "logo/", api.Logo.as_view(), name="people-logo"),
    path(ONE + "audit/", api.Trail.as_view(), name="people-audit"),
    path(ONE + "members/", api.MemberList.as_view(), name="people-members"),
    path(ONE + "members/<int:member_pk>/", api.MemberDetail.as_view(), name="people-member"),
    path(ONE + "members/<int:member_pk>/tokens/", api.MemberTokens.as_view(), name="people-tokens"),
    path(ONE + "invitations/", api.InvitationList.as_view(), name="people-invitations"),
    path(ONE + "invitations/<int:invitation_pk>/", api.InvitationRevoke.as_view(), name="people-invitation"),
    path(ONE + "grantees/", api.GranteeList.as_view(), name="people-grantees"),
    path(ONE + "grants/", api.GrantList.as_view(), name="people-grants"),
    path(ONE + "grants/<int:grant_pk>/", api.GrantDetail.as_view(), name="people-grant"),
    path(ONE + "grants/<int:grant_pk>/structures/", api.GrantStructures.as_view(), name="people-granted"),
    path("invitations/accept/", public_api.Accept.as_view(), name="people-accept"),
    path("invitations/accept-as-new/", public_api.AcceptAsNew.as_view(), name="people-accept-as-new"),
    path("password-change/", public_api.PasswordChange.as_view(), name="people-password"),
    path("password-reset/", public_api.PasswordReset.as_view(), name="people-reset"),
    path("password-reset/confirm/", public_api.PasswordResetConfirm.as_view(), name="people-reset-confirm"),
]
