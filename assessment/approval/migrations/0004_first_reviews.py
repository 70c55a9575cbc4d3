"""Count the first review of each stored interim measure from the day on which it came into force."""

from typing import Any

from dateutil.relativedelta import relativedelta
from django.db import migrations

DEFAULT_MONTHS = 24


def fill(apps: Any, schema_editor: Any) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("approval", name).objects.using(schema_editor.connection.alias)

    months = dict(rows("Intervals").values_list("owner", "measure_months"))
    for measure in rows("Measure").filter(ended_on=None, reviews=None).select_related("record"):
        due = measure.started_on + relativedelta(months=months.get(measure.record.owner_id, DEFAULT_MONTHS))
        rows("Measure").filter(pk=measure.pk, review_on__gt=due).update(review_on=due)
        rows("SubStandard").filter(pk=measure.record_id, review_on__gt=due).update(review_on=due)


class Migration(migrations.Migration):
    dependencies = [("approval", "0003_fill_disagreements")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
