"""Version 2 of the built-in set adds figures for soil. An owner who confirmed version 1 keeps it, as a saved set."""

from typing import Any

from django.db import migrations
from django.db.models import Max


def keep(apps: Any, schema_editor: Any) -> None:
    versions, choices = (
        apps.get_model("loadings", name).objects for name in ("LoadingVersion", "LoadingChoice")
    )
    for confirmation in apps.get_model("loadings", "Confirmation").objects.filter(withdrawal=None):
        owner, data = confirmation.owner_id, confirmation.data
        built_in = (data["name"], data["version"]) == ("Spanrate default loading", "1")
        if built_in and not choices.filter(owner=owner).exclude(version=None).exists():
            version = versions.create(
                owner_id=owner,
                number=(versions.filter(owner=owner).aggregate(last=Max("number"))["last"] or 0) + 1,
                data=data,
                hash=confirmation.hash,
                parent_data=data,
                author_id=confirmation.confirmed_by_id,
                note="The built-in set as it was confirmed, before it gained figures for fill and soil.",
            )
            choices.update_or_create(owner_id=owner, defaults={"version": version})


class Migration(migrations.Migration):
    dependencies = [("loadings", "0001_initial")]
    operations = [migrations.RunPython(keep, migrations.RunPython.noop)]
