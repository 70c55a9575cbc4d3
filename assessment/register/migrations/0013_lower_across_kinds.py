from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0012_footbridges"),
    ]

    operations = [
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
                                models.Q(
                                    models.Q(
                                        ("rated_rank__lt", models.F("approved_rank")),
                                        models.Q(
                                            ("rated_rank__gt", 5),
                                            ("rated_rank", 0),
                                            ("approved_rank__lte", 5),
                                            _connector="OR",
                                        ),
                                    ),
                                    models.Q(("rated_rank__gt", 5), ("approved_rank__range", (1, 5))),
                                    _connector="OR",
                                ),
                                ("latest_rating__gt", models.F("approved_rating")),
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
                    "archived_at",
                ],
                name="structure_in_brief",
            ),
        ),
    ]
