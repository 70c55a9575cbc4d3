from django.urls import path

from assessment.people import public_views, sharing_views, views

ONE = "organisations/<int:pk>/"
MEMBER = ONE + "members/<int:member_pk>/"
GRANT = ONE + "access/<int:grant_pk>/"

app_name = "people"
urlpatterns = [
    path("organisations/", views.index, name="index"),
    path(ONE, views.home, name="organisation"),
    path(ONE + "details/", views.details, name="details"),
    path(ONE + "logo/", views.logo, name="logo"),
    path(ONE + "audit/", views.trail, name="audit"),
    path(ONE + "members/", views.member_list, name="members"),
    path(MEMBER, views.member_detail, name="member"),
    path(MEMBER + "remove/", views.remove_member, name="remove_member"),
    path(MEMBER + "revoke-tokens/", views.revoke_tokens, name="revoke_tokens"),
    path(ONE + "invitations/<int:invitation_pk>/revoke/", views.revoke_invitation, name="revoke_invitation"),
    path(ONE + "access/", sharing_views.access, name="access"),
    path(ONE + "access/new/", sharing_views.choose_structures, name="share"),
    path(GRANT, sharing_views.grant_detail, name="grant"),
    path(GRANT + "change/", sharing_views.choose_structures, name="change_grant"),
    path(GRANT + "revoke/", sharing_views.revoke_grant, name="revoke_grant"),
    path("invitations/<str:secret>/", public_views.accept, name="accept"),
    path("password-reset/", public_views.password_reset, name="password_reset"),
    path(
        "password-reset/<uidb64>/<token>/",
        public_views.PasswordResetConfirm.as_view(),
        name="password_reset_confirm",
    ),
]
