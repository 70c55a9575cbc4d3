from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0007_search_index"),
    ]

    operations = [
        migrations.AddField(
            model_name="structure",
            name="now_fails",
            field=models.TextField(
                blank=True, help_text="What the approved rating passes and the latest fails, in words."
            ),
        ),
        # A generated column cannot be altered, so it is made again, with the index that holds it.
        migrations.RemoveIndex(model_name="structure", name="structure_in_brief"),
        migrations.RemoveField(model_name="structure", name="rated_lower"),
        migrations.AddField(
            model_name="structure",
            name="rated_lower",
            field=models.GeneratedField(
                db_persist=True,
                expression=models.Case(
                    models.When(
                        models.Q(
                            models.Q(
                                ("latest_rating__gt", models.F("approved_rating")),
                                ("rated_rank__lt", models.F("approved_rank")),
                            ),
                            models.Q(("now_fails", ""), _negated=True),
                            _connector="OR",
                        ),
                        then=True,
                    ),
                    default=False,
                ),
                output_field=models.BooleanField(),
            ),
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
                ],
                name="structure_in_brief",
            ),
        ),
    ]
