"""Certificates from outside Spanrate, and other programs' opinions of a PDF."""

import datetime
import json
import subprocess

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12

from reports.seal import SealKey
from tests.support.needs import program


def issued(
    name="Invented County Council",
    private_key=None,
    days=(-1, 365),
    signs=True,
    kind=x509.NameOID.COMMON_NAME,
):
    """A key whose certificate comes from an authority of its own."""
    authority, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    private_key = private_key or ec.generate_private_key(ec.SECP256R1())

    def certificate(subject, key, extension):
        first, last = (now + datetime.timedelta(each) for each in days)
        by, of = (x509.Name([x509.NameAttribute(kind, e)]) for e in ("Authority", subject))
        builder = x509.CertificateBuilder(by, of, key.public_key(), x509.random_serial_number(), first, last)
        return builder.add_extension(extension, critical=True).sign(authority, hashes.SHA256())

    own = certificate(name, private_key, x509.KeyUsage(signs, False, not signs, *[False] * 6))
    return SealKey(
        private_key, own, (certificate("Authority", authority, x509.BasicConstraints(True, None)),)
    )


def p12(key, password):
    lock = (
        serialization.BestAvailableEncryption(password.encode()) if password else serialization.NoEncryption()
    )
    return pkcs12.serialize_key_and_certificates(b"seal", key.private_key, key.certificate, key.issuers, lock)


def pem(*certificates):
    return b"".join(each.public_bytes(serialization.Encoding.PEM) for each in certificates)


def pdfsig(pdf, folder):
    """What Poppler says of the signatures."""
    (folder / "signed.pdf").write_bytes(pdf)
    command = [program("pdfsig"), "-nocert", folder / "signed.pdf"]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.stdout + done.stderr


def broken_rules(pdfs, folder):
    """The rules of PDF/A-3b that veraPDF finds each of the named PDFs to break, in one run."""
    files = {str(folder / f"{number}.pdf"): name for number, name in enumerate(pdfs)}
    for number, pdf in enumerate(pdfs.values()):
        (folder / f"{number}.pdf").write_bytes(pdf)
    command = [program("verapdf"), "--flavour", "3b", "--format", "json", *files]
    found = {}
    for job in json.loads(subprocess.run(command, capture_output=True).stdout)["report"]["jobs"]:
        (result,) = job["validationResult"]
        rules = [f"{each['clause']}-{each['testNumber']}" for each in result["details"]["ruleSummaries"]]
        assert result["compliant"] == (not rules)
        found[files[job["itemDetails"]["name"]]] = rules
    return found
