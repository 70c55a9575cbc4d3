from django.urls import path

from assessment.accounts import api

urlpatterns = [
    path("me/", api.Me.as_view(), name="me"),
    path("tokens/", api.TokenList.as_view(), name="token-list"),
    path("tokens/<int:pk>/", api.TokenRevoke.as_view(), name="token-revoke"),
]
