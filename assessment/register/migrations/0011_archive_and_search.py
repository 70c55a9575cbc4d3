from importlib import import_module
from typing import Any

import django.db.models.deletion
from django.db import migrations, models

from assessment.register.search import SEARCHED, SearchTextField, plain

# The index of words goes with the column that it was on.
words = import_module("assessment.register.migrations.0007_search_index")


def fill(apps: Any, editor: Any) -> None:
    structures = apps.get_model("register", "Structure").objects.using(editor.connection.alias)
    rows = [(plain(" ".join(texts)), pk) for pk, *texts in structures.values_list("pk", *SEARCHED)]
    with editor.connection.cursor() as cursor:
        cursor.executemany("UPDATE register_structure SET search_text = %s WHERE id = %s", rows)
    editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_private_invitations"),
        ("ratings", "0002_initial"),
        ("register", "0010_fill_out_of_date"),
        ("stock", "0002_several_earlier_ratings_a_year"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="structure",
            name="structure_in_brief",
        ),
        migrations.AddField(
            model_name="structure",
            name="archive_reason",
            field=models.CharField(blank=True, max_length=500),
        ),
        migrations.AddField(
            model_name="structure",
            name="archived_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="structure",
            name="merged_into",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="duplicates",
                to="register.structure",
            ),
        ),
        migrations.RemoveField(model_name="structure", name="search_text"),
        migrations.AddField(
            model_name="structure",
            name="search_text",
            field=SearchTextField(default="", editable=False),
        ),
        migrations.AddIndex(
            model_name="structure",
            index=models.Index(
                fields=[
                    "owner",
                    "id",
                    "required_rank",
                    "has_model",
                    "changed_after_rating",
                    "changed_after_approval",
                    "rated_lower",
                    "approved_rank",
                    "rated_rank",
                    "earlier_rank",
                    "year_built",
                    "rated_by_engine",
                    "approved_by_engine",
                    "form",
                    "archived_at",
                ],
                name="structure_in_brief",
            ),
        ),
        migrations.AddIndex(
            model_name="structure",
            index=models.Index(
                condition=models.Q(("archived_at__isnull", False)),
                fields=["merged_into"],
                name="structure_archived",
            ),
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
        migrations.RunPython(words.add, words.remove),
    ]
