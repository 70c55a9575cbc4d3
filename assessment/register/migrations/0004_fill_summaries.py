from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery


def fill(apps: Any, editor: Any) -> None:
    latest = apps.get_model("ratings", "Rating").objects.filter(pk=OuterRef("latest_rating"))
    apps.get_model("register", "Structure").objects.exclude(latest_rating=None).update(
        rated_rank=Subquery(latest.values("rank")),
        rated_at=Subquery(latest.values("frozen_at")),
        rated_by_engine=Subquery(latest.values("engine_version")),
    )


class Migration(migrations.Migration):
    dependencies = [("register", "0003_summaries"), ("ratings", "0002_initial")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
