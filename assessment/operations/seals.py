"""Make, take, keep and replace the keys that seal approved reports. Only the operator changes them."""

import contextlib
import datetime
from collections.abc import Iterator
from urllib.parse import urlsplit

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from assessment.accounts.models import Organisation
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.operations.models import SealCertificate
from engine.errors import InputError
from reports.seal import MAX_CERTIFICATE_BYTES, PrivateKey, SealKey, fingerprint_of, name_of

#: With no time stamp, a PDF reader may doubt a seal once its certificate has expired. Bridges last long.
LIFE = datetime.timedelta(days=36525)
LEAST_RSA_BITS = 2048
#: X.509's limit on a common name, in bytes.
LONGEST_NAME = 64


def new_key(name: str = "") -> SealKey:
    """A key whose certificate is its own, and which can issue no other."""
    name = name.strip() or f"Spanrate at {urlsplit(settings.SITE_URL).hostname}"[:LONGEST_NAME]
    if len(name.encode(errors="replace")) > LONGEST_NAME or not name.isprintable():
        raise InputError(f"the name should be one line of at most {LONGEST_NAME} bytes")
    private_key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(private_key.public_key())
        .serial_number(x509.random_serial_number())
        # A reader's clock may be behind.
        .not_valid_before(now - datetime.timedelta(days=1))
        .not_valid_after(now + LIFE)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private_key.public_key()), critical=False)
        .sign(private_key, hashes.SHA256())
    )
    return SealKey(private_key, certificate)


def _check_dates(certificate: x509.Certificate) -> None:
    first, last = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not first <= timezone.now() <= last:
        raise InputError(
            f"the seal's certificate, {name_of(certificate.subject)}, is valid only from {first:%Y-%m-%d} to "
            f"{last:%Y-%m-%d}; replace it with `spanrate seal use` or `spanrate seal new`"
        )


def read_key(content: bytes, password: str) -> SealKey:
    """From a PKCS #12 file, as a certificate authority gives it."""
    if len(content) > MAX_CERTIFICATE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_CERTIFICATE_BYTES // 1_000_000} MB")
    try:
        private_key, certificate, issuers = pkcs12.load_key_and_certificates(
            content, password.encode() or None
        )
    except (ValueError, UnsupportedAlgorithm):
        raise InputError("the password is wrong, or this is not a PKCS #12 file (.p12 or .pfx)") from None
    if private_key is None or certificate is None:
        raise InputError("the file should hold both a private key and its certificate")
    # A certificate may confine its RSA key to PSS padding, which a seal does not use.
    confined = certificate.public_key_algorithm_oid == x509.PublicKeyAlgorithmOID.RSASSA_PSS
    if (
        confined
        or not isinstance(private_key, PrivateKey)
        or (isinstance(private_key, rsa.RSAPrivateKey) and private_key.key_size < LEAST_RSA_BITS)
    ):
        raise InputError(
            f"the key should be ECDSA, or RSA of at least {LEAST_RSA_BITS} bits that is not RSA-PSS"
        )
    for usage in (each.value for each in certificate.extensions if isinstance(each.value, x509.KeyUsage)):
        if not (usage.digital_signature or usage.content_commitment):
            raise InputError("the certificate's key usage does not allow signing")
    _check_dates(certificate)
    return SealKey(private_key, certificate, tuple(issuers))


def _in_use() -> QuerySet[SealCertificate]:
    return SealCertificate.objects.filter(retired_at=None)


def _add(key: SealKey, owner: Organisation | None) -> SealCertificate:
    passphrase = settings.SEAL_PASSPHRASE.encode()
    lock = serialization.BestAvailableEncryption(passphrase) if passphrase else serialization.NoEncryption()
    row = SealCertificate.objects.create(
        owner=owner,
        name=key.name,
        fingerprint=fingerprint_of(key.certificate),
        chain=b"".join(each.public_bytes(Encoding.PEM) for each in (key.certificate, *key.issuers)).decode(),
        secret_key=key.private_key.private_bytes(
            Encoding.PEM, serialization.PrivateFormat.PKCS8, lock
        ).decode(),
    )
    summary = f"Began to seal approved reports as {row}"
    audit.record(None, "seal.added", row, summary, organisation=owner, after={"fingerprint": row.fingerprint})
    return row


@transaction.atomic
def use(key: SealKey, owner: Organisation | None = None) -> SealCertificate:
    """The certificate that it replaces stays published, for the reports that it sealed."""
    if SealCertificate.objects.filter(fingerprint=fingerprint_of(key.certificate), distrusted=True).exists():
        raise InputError("this certificate has been distrusted, and cannot be used again")
    _in_use().filter(owner=owner).update(retired_at=timezone.now(), secret_key="")
    return _add(key, owner)


@transaction.atomic
def distrust(fingerprint: str) -> SealCertificate:
    """For a key that someone else may hold. It seals no more, and is no longer published."""
    rows = SealCertificate.objects.filter(fingerprint=fingerprint.replace(":", "").strip().lower())
    rows.filter(retired_at=None).update(retired_at=timezone.now(), secret_key="")
    rows.update(distrusted=True)
    row = rows.first()
    if row is None:
        raise InputError(f"no certificate has the fingerprint {fingerprint}; `spanrate seal list` gives them")
    summary, after = f"Distrusted the seal of {row}", {"fingerprint": row.fingerprint}
    audit.record(None, "seal.distrusted", row, summary, organisation=row.owner, after=after)
    return row


def _opened(row: SealCertificate) -> SealKey:
    passphrase = settings.SEAL_PASSPHRASE.encode() if row.encrypted else None
    try:
        private_key = serialization.load_pem_private_key(row.secret_key.encode(), passphrase)
    except (TypeError, ValueError):
        raise InputError(
            f"the seal's key, {row}, cannot be opened; set SPANRATE_SEAL_PASSPHRASE as it was when the key "
            "was stored, or replace the key with `spanrate seal new`"
        ) from None
    assert isinstance(private_key, PrivateKey)
    certificate, *issuers = row.certificates
    _check_dates(certificate)
    return SealKey(private_key, certificate, tuple(issuers))


def key_for(owner: Organisation) -> SealKey:
    """The owner's, or else the installation's, which is made when it is first needed."""
    row = _in_use().filter(owner=owner).first() or _in_use().filter(owner=None).first()
    if row is None:
        # Another worker may make it first.
        with contextlib.suppress(IntegrityError), transaction.atomic():
            _add(new_key(), None)
        row = _in_use().get(owner=None)
    try:
        return _opened(row)
    except InputError as error:
        raise Conflict(f"The report cannot be sealed. Tell whoever runs Spanrate that {error}.") from None


def obstacles() -> Iterator[str]:
    """Why a key that is in use could not seal a report now."""
    for row in _in_use():
        try:
            _opened(row)
        except InputError as error:
            yield str(error)


def published() -> str:
    """Every certificate that has sealed reports here and is still trusted, in PEM, without its issuers."""
    rows = SealCertificate.objects.filter(distrusted=False)
    return "".join(dict.fromkeys(row.certificate.public_bytes(Encoding.PEM).decode() for row in rows))
