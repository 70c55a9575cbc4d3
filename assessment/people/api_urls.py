from django.urls import path

from assessment.core.viewsets import routes
from assessment.people import api, public_api

ONE = "organisations/<int:pk>/"

urlpatterns = [
    *routes(
        organisation=("organisations", api.Organisations),
        member=(ONE + "members", api.Members),
        invitation=(ONE + "invitations", api.Invitations),
        grant=(ONE + "grants", api.Grants),
    ),
    path("invitations/accept/", public_api.Accept.as_view(), name="people-accept"),
    path("invitations/accept-as-new/", public_api.AcceptAsNew.as_view(), name="people-accept-as-new"),
    path("password-change/", public_api.PasswordChange.as_view(), name="people-password"),
    path("password-reset/", public_api.PasswordReset.as_view(), name="people-reset"),
    path("password-reset/confirm/", public_api.PasswordResetConfirm.as_view(), name="people-reset-confirm"),
]
