from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class AccountsConfig(AppConfig):
    name = "assessment.accounts"

    def ready(self) -> None:
        from assessment.accounts.lockout import forget_tries

        user_logged_in.connect(forget_tries)
