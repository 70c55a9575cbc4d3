from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_identity"),
    ]

    operations = [
        migrations.AddField(
            model_name="organisation",
            name="private_invitations",
            field=models.BooleanField(
                default=False,
                help_text="Only the invitee gets the link, here and wherever its structures are shared.",
            ),
        ),
    ]
