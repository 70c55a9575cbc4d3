from typing import Any

from django.db import migrations
from django.db.models import F


def fill(apps: Any, schema_editor: Any) -> None:
    """Only the time of the last change was kept, so any later change counts until the next is compared."""
    structures = apps.get_model("register", "Structure").objects.using(schema_editor.connection.alias)
    structures.filter(inputs_changed_at__gt=F("rated_at")).update(rated_input_changed=True)
    structures.filter(inputs_changed_at__gt=F("approved_at")).update(approved_input_changed=True)


class Migration(migrations.Migration):
    dependencies = [("register", "0009_out_of_date")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
