from django.urls import path

from assessment.accounts import api
from assessment.core.viewsets import routes

urlpatterns = [path("me/", api.Me.as_view(), name="me"), *routes(token=("tokens", api.Tokens))]
