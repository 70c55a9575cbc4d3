import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import assessment.core.models


class Migration(migrations.Migration):
    dependencies = [
        ("approval", "0001_initial"),
        ("ratings", "0002_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="assessment",
            name="needs_recall",
            field=models.BooleanField(
                default=False,
                help_text="Something has changed since it was submitted, so nobody can sign it.",
            ),
        ),
        migrations.AddField(
            model_name="capacity",
            name="disputed",
            field=models.BooleanField(
                default=False, help_text="Approved over an independent model that disagrees."
            ),
        ),
        migrations.AddField(
            model_name="intervals",
            name="check_tolerance_pct",
            field=models.PositiveSmallIntegerField(
                default=5,
                help_text="A checker's factor that is lower by more than this must be resolved or overruled.",
                validators=[django.core.validators.MaxValueValidator(25)],
                verbose_name="tolerance of an independent check (%)",
            ),
        ),
        migrations.AddField(
            model_name="signature",
            name="check_items",
            field=assessment.core.models.ExactJSONField(
                blank=True,
                help_text="The approver's: what the independent models showed, and why each was overruled.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="substandard",
            name="provisional_rating",
            field=models.ForeignKey(
                blank=True,
                help_text="Set if the level is not approved.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="ratings.rating",
            ),
        ),
        migrations.CreateModel(
            name="SetAside",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "checker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "model",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="set_aside",
                        to="approval.checkmodel",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
