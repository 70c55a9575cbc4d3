"""Bring back each loss of a level that a later, shorter forecast took from the stock's outlook."""

from typing import Any

from django.db import migrations

LEVELS = ("none", "3t", "7.5t", "18t", "26t", "normal_traffic")


def stops_short(later: dict[str, Any], known: dict[str, Any]) -> bool:
    loss, later_loss = known["levels"].get(known["rating"]), later["levels"].get(later["rating"])
    if not (loss and loss["year"]) or LEVELS.index(later["rating"]) < LEVELS.index(known["rating"]):
        return False
    if later_loss is None:
        return bool(later["input_hash"] == known["input_hash"])
    return bool(later_loss["year"] is None and later["last_year"] < loss["year"])


def fill(apps: Any, schema_editor: Any) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("forecast", name).objects.using(schema_editor.connection.alias)

    for structure in list(rows("Outlook").filter(year=None).values_list("pk", flat=True)):
        made = rows("Forecast").filter(structure=structure).order_by("frozen_at", "pk")
        known, known_at = None, None
        for result, frozen_at in made.values_list("result", "frozen_at"):
            if known is None or not stops_short(result, known):
                known, known_at = result, frozen_at
        if known and (loss := known["levels"].get(known["rating"])) and loss["year"]:
            rows("Outlook").filter(pk=structure).update(
                level=known["rating"],
                year=loss["year"],
                earliest_year=loss["earliest_year"],
                last_year=known["last_year"],
                partial=bool(known.get("left_out")),
                frozen_at=known_at,
                current_at=None,
                engine_version=known["engine_version"],
            )


class Migration(migrations.Migration):
    dependencies = [("forecast", "0003_current_at")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
