from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery


def fill(apps: Any, editor: Any) -> None:
    own = apps.get_model("approval", "Capacity").objects.filter(structure=OuterRef("pk"))
    apps.get_model("register", "Structure").objects.exclude(capacity=None).update(
        approved_rank=Subquery(own.values("rank")),
        approved_rating=Subquery(own.values("rating")),
        approved_at=Subquery(own.values("approved_at")),
        approved_by_engine=Subquery(own.values("engine_version")),
    )


class Migration(migrations.Migration):
    dependencies = [("register", "0005_approved_summary"), ("approval", "0001_initial")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
