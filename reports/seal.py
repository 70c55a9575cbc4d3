"""Put a PAdES seal on a PDF, and examine one. Nothing here uses the network."""

import datetime
import io
import logging
import re
import warnings
from collections.abc import Collection
from dataclasses import dataclass, field

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.utils import CryptographyDeprecationWarning

from engine.errors import InputError

#: The PDF's signature field. `verify` looks for both of these in every report ever issued, so they never change.
FIELD = "SpanrateSeal"
LABEL = "Seal certificate SHA-256:"
MAX_CERTIFICATE_BYTES = 1_000_000

PrivateKey = rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey

# pyHanko imports DSA, which no seal of ours uses.
warnings.filterwarnings("ignore", category=CryptographyDeprecationWarning, module="pyhanko")


def fingerprint_of(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def name_of(name: x509.Name) -> str:
    """The common name and the organisation, or failing those the whole."""
    kinds = x509.NameOID.COMMON_NAME, x509.NameOID.ORGANIZATION_NAME
    parts = (str(each.value) for kind in kinds for each in name.get_attributes_for_oid(kind))
    return ", ".join(dict.fromkeys(parts)) or name.rfc4514_string()


def read_certificates(content: bytes) -> list[x509.Certificate]:
    """Any number in PEM, or one in DER."""
    if len(content) > MAX_CERTIFICATE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_CERTIFICATE_BYTES // 1_000_000} MB")
    try:
        if b"-----BEGIN" in content:
            return x509.load_pem_x509_certificates(content)
        return [x509.load_der_x509_certificate(content)]
    except ValueError:
        raise InputError("not a certificate in PEM or DER form, or damaged") from None


@dataclass(frozen=True)
class SealKey:
    private_key: PrivateKey = field(repr=False)
    certificate: x509.Certificate
    #: The certificates of those who issued it, for PDF readers.
    issuers: tuple[x509.Certificate, ...] = ()

    @property
    def name(self) -> str:
        return name_of(self.certificate.subject)

    @property
    def claim(self) -> str:
        """What a sealed report prints on its last page."""
        return f"{LABEL} {fingerprint_of(self.certificate)}"


@dataclass(frozen=True)
class Seal:
    """What a PDF's seal shows. Anyone can put any name on a key, so the name counts only if it is `trusted`."""

    name: str
    fingerprint: str
    #: By the clock of whoever sealed it, in ISO 8601.
    sealed_at: str
    #: It covers every byte of the file, and none has changed.
    intact: bool
    trusted: bool


def sealed(pdf: bytes, key: SealKey) -> bytes:
    """A certifying signature, of level B-B, which allows no later change."""
    from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    pem = serialization.Encoding.PEM
    chain = b"".join(each.public_bytes(pem) for each in (key.certificate, *key.issuers))
    certificate, *issuers = load_certs_from_pemder_data(chain)
    secret = key.private_key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    signer = signers.SimpleSigner(
        certificate,
        load_private_key_from_pemder_data(secret, None),
        SimpleCertificateStore.from_certs(issuers),
    )
    terms = signers.PdfSignatureMetadata(
        field_name=FIELD,
        name=key.name,
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
        reason="The seal of the service that issued this report. It is not a person's signature.",
    )
    output = io.BytesIO()
    signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), terms, signer, output=output)
    return output.getvalue()


def _seal_of(pdf: bytes, trusted: Collection[x509.Certificate]) -> Seal | None:
    """None if there is no seal that can be read."""
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        signatures = PdfFileReader(io.BytesIO(pdf), strict=False).embedded_signatures
        signature = next(each for each in signatures if each.field_name == FIELD)
        certificate = x509.load_der_x509_certificate(signature.signer_cert.dump())
        # pyHanko checks only the mathematics. Trust is in the very certificate, and never in whoever issued it.
        offline = ValidationContext(trust_roots=[signature.signer_cert], allow_fetching=False)
        status = validate_pdf_signature(signature, offline, offline, skip_diff=True)
        moment = status.signer_reported_dt
        return Seal(
            name=name_of(certificate.subject),
            fingerprint=fingerprint_of(certificate),
            sealed_at=moment.astimezone(datetime.UTC).isoformat() if moment else "",
            intact=status.intact and status.valid and status.coverage == SignatureCoverageLevel.ENTIRE_FILE,
            trusted=status.valid and certificate in trusted,
        )
    except Exception:  # pyHanko raises many kinds of error on a damaged file.
        return None


def examine(pdf: bytes, printed: str, trusted: Collection[x509.Certificate]) -> tuple[Seal | None, list[str]]:
    """The seal, and its faults. `printed` is the text of the last pages, without its spaces.

    If any certificate is `trusted`, the file must be sealed with one of them.
    """
    seal, faults = _seal_of(pdf, trusted), []
    claims = re.findall(LABEL.replace(" ", "") + "([0-9a-f]{64})", printed)
    if seal is None:
        if claims:
            faults.append("The report says that it is sealed, but its seal has been removed or damaged.")
        elif trusted:
            faults.append(
                "The report has no seal, so nothing shows that it came from a service that you trust."
            )
        return None, faults
    if not seal.intact:
        faults.append("The seal is broken: the file has been changed, or added to, since it was sealed.")
    if seal.fingerprint not in claims:
        faults.append("The seal's certificate is not the one printed in the report.")
    if trusted and not seal.trusted:
        faults.append("The seal was not made with a key that you trust.")
    return seal, faults
