from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0008_now_fails"),
    ]

    operations = [
        migrations.AddField(
            model_name="structure",
            name="approved_input_changed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="structure",
            name="approved_loading_changed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="structure",
            name="limit_too_high",
            field=models.BooleanField(default=False, help_text="A weight limit is above the capacity."),
        ),
        migrations.AddField(
            model_name="structure",
            name="rated_input_changed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="structure",
            name="rated_loading_changed",
            field=models.BooleanField(default=False),
        ),
        # A generated column cannot be altered, so it is made again, with the index that holds it.
        migrations.RemoveIndex(model_name="structure", name="structure_in_brief"),
        migrations.RemoveField(model_name="structure", name="changed_after_approval"),
        migrations.AddField(
            model_name="structure",
            name="changed_after_approval",
            field=models.GeneratedField(
                db_persist=True,
                expression=models.Case(
                    models.When(
                        models.Q(
                            ("approved_input_changed", True),
                            ("approved_loading_changed", True),
                            _connector="OR",
                        ),
                        then=True,
                    ),
                    default=False,
                ),
                output_field=models.BooleanField(),
            ),
        ),
        migrations.RemoveField(model_name="structure", name="changed_after_rating"),
        migrations.AddField(
            model_name="structure",
            name="changed_after_rating",
            field=models.GeneratedField(
                db_persist=True,
                expression=models.Case(
                    models.When(
                        models.Q(
                            ("rated_input_changed", True), ("rated_loading_changed", True), _connector="OR"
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
