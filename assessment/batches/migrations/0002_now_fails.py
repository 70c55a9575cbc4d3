from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("batches", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="now_fails",
            field=models.JSONField(
                blank=True,
                default=list,
                help_text="What fails, and passed as approved or in the rating before.",
            ),
        ),
        migrations.AlterField(
            model_name="item",
            name="below_approved",
            field=models.BooleanField(
                default=False, help_text="It fails a loading that the capacity approved at the time passed."
            ),
        ),
        migrations.AlterField(
            model_name="item",
            name="movement",
            field=models.CharField(
                blank=True,
                choices=[
                    ("lower", "Lower level"),
                    ("now_fails", "Same level, but a vehicle now fails"),
                    ("failed", "Failed"),
                    ("higher", "Higher level"),
                    ("factor_fell", "Same level, lower factor"),
                    ("factor_rose", "Same level, higher factor"),
                    ("first", "First rating"),
                    ("unchanged", "No change"),
                    ("skipped", "Rerated meanwhile"),
                    ("running", "Running"),
                    ("queued", "Waiting"),
                    ("cancelled", "Cancelled"),
                ],
                max_length=12,
            ),
        ),
    ]
