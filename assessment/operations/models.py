from cryptography import x509
from django.db import models
from django.db.models.functions import Coalesce
from django.utils import timezone

from assessment.accounts.models import Organisation


class SealCertificate(models.Model):
    """A certificate that seals approved reports, or once did. Its private key is erased when it is replaced."""

    owner = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Empty for the installation's, which serves every owner that has none.",
    )
    name = models.TextField()
    fingerprint = models.CharField(max_length=64)
    chain = models.TextField(help_text="In PEM: the certificate, and then those of its issuers.")
    secret_key = models.TextField(blank=True, help_text="In PEM, encrypted if there was a passphrase.")
    created_at = models.DateTimeField(default=timezone.now)
    retired_at = models.DateTimeField(null=True, blank=True)
    distrusted = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                Coalesce("owner", 0, output_field=models.BigIntegerField()),
                condition=models.Q(retired_at=None),
                name="one_seal_in_use",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def certificates(self) -> list[x509.Certificate]:
        return x509.load_pem_x509_certificates(self.chain.encode())

    @property
    def certificate(self) -> x509.Certificate:
        return self.certificates[0]

    @property
    def encrypted(self) -> bool:
        return self.secret_key.startswith("-----BEGIN ENCRYPTED")

    @property
    def state(self) -> str:
        return "Distrusted" if self.distrusted else "Replaced" if self.retired_at else "In use"
