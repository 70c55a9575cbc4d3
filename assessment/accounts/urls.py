from django.contrib.auth.views import LogoutView
from django.urls import path

from assessment.accounts import single_sign_on, views

app_name = "accounts"
urlpatterns = [
    path("login/", views.Login.as_view(), name="login"),
    path("login/sso/", single_sign_on.start, name="sign_on"),
    path("login/sso/return/", single_sign_on.returned, name="sign_on_return"),
    path("account/sso/unlink/", single_sign_on.unlink, name="unlink"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("account/", views.account, name="account"),
    path("account/password/", views.PasswordChange.as_view(), name="password"),
    path("account/tokens/<int:pk>/revoke/", views.revoke_token, name="revoke_token"),
]
