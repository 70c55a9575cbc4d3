"""Django's admin shows every subject's records and changes none, so no rule can be bypassed there."""

from typing import Any

from django.apps import apps
from django.contrib import admin
from django.http import HttpRequest

SECRETS = ("password", "digest", "token", "secret")


class ReadOnlyAdmin(admin.ModelAdmin):
    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        names = (field.name for field in self.opts.fields)
        return [name for name in names if not any(secret in name for secret in SECRETS)]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


admin.site.site_header = admin.site.site_title = "Spanrate records"
for model in apps.get_models():
    if model.__module__.startswith("assessment."):
        admin.site.register(model, ReadOnlyAdmin)
