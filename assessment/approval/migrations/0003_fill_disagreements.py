"""Bring stored assessments under the rules on disagreeing models, open comments and weight limits."""

from typing import Any

from django.db import migrations
from django.db.models import F

LEVELS = ("none", "3t", "7.5t", "18t", "26t", "normal_traffic")
CLOSED = ("approved", "withdrawn", "superseded")
DEFAULT_TOLERANCE = 0.05


def loadings(result: dict[str, Any]) -> dict[Any, Any]:
    found = {**result["levels"], **result["fire_engines"]}
    for name, vehicle in result.get("special_vehicles", {}).items():
        found |= {(name, case["speed"], case["accompanied"]): case for case in vehicle["cases"]}
    if model := result.get("model_2"):
        found["model 2"] = model["governing"]
        for each in model["required"]:
            found["model 2", each["level"]] = {
                "capacity_factor": model["k"] / each["k"],
                "verdict": each["verdict"],
                "effect": model["governing"]["effect"],
            }
    return found


def disagree(submitted: dict[str, Any], checked: dict[str, Any], same_input: bool) -> bool:
    ours, theirs = loadings(submitted), loadings(checked)
    for key in ours.keys() & theirs.keys():
        one, two = ours[key], theirs[key]
        claimed = key in LEVELS and one["verdict"] == "pass"
        if one["effect"] == "none" or (two["effect"] == "none" and not claimed):
            continue
        if one["verdict"] != two["verdict"] and (same_input or two["verdict"] == "fail"):
            return True
        if one["capacity_factor"] * (1 - DEFAULT_TOLERANCE) - two["capacity_factor"] > 1e-9:
            return True
    return False


def fill(apps: Any, schema_editor: Any) -> None:
    def rows(name: str, app: str = "approval") -> Any:
        return apps.get_model(app, name).objects.using(schema_editor.connection.alias)

    for model in (
        rows("CheckModel").filter(assessment__state="approved", job__rating__isnull=False).iterator()
    ):
        approved = model.assessment.submission.rating
        same_input = model.submission.rating.input_hash == approved.input_hash
        if disagree(approved.result, model.job.rating.result, same_input):
            rows("Capacity").filter(assessment=model.assessment_id).update(disputed=True)

    for assessment in rows("Assessment").exclude(state__in=CLOSED).iterator():
        left_open = rows("Comment").filter(assessment__structure=assessment.structure_id, closed_at=None)
        left_open.update(assessment=assessment)
    handed_in = rows("Assessment").filter(state__in=("submitted", "checked"))
    handed_in.filter(structure__inputs_changed_at__gt=F("updated_at")).update(needs_recall=True)

    for measure in (
        rows("Measure").filter(ended_on=None).exclude(limit="").select_related("record__structure")
    ):
        rank, structure = LEVELS.index(measure.limit), measure.record.structure
        passed = min(structure.approved_rank or 0, structure.rated_rank or 0) >= rank
        if rank > LEVELS.index(measure.record.level) and not passed:
            rows("Structure", "register").filter(pk=structure.pk).update(limit_too_high=True)


class Migration(migrations.Migration):
    dependencies = [("approval", "0002_disagreements"), ("register", "0009_out_of_date")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
