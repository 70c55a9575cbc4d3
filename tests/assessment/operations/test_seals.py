"""The keys that seal approved reports."""

import datetime
import io

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from django.db import IntegrityError
from django.test import Client
from django.utils import timezone

from assessment.approval import documents
from assessment.audit.models import AuditEntry
from assessment.cli.main import main
from assessment.core.errors import Conflict
from assessment.operations import seals
from assessment.operations.models import SealCertificate
from reports.seal import fingerprint_of
from reports.verification import verify
from tests.assessment.approval.conftest import flow, quick_pdfs  # noqa: F401
from tests.assessment.approval.steps import Flow
from tests.support.seals import issued, p12


@pytest.fixture
def seal(db, capsys, monkeypatch, tmp_path):
    """The command. `file` is the content of one that it is given, and `typed` its standard input."""
    monkeypatch.setattr("assessment.core.installation.open_installation", lambda: None)

    def run(*words, file=None, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        if file is not None:
            (tmp_path / "key.p12").write_bytes(file)
            words = (*words, str(tmp_path / "key.p12"))
        status = main(["seal", *words])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


def published():
    return x509.load_pem_x509_certificates(Client().get("/seals/certificates.pem").content)


@pytest.mark.slow
def test_an_approved_report_is_sealed_and_stays_trusted_until_its_key_is_distrusted(world, structure, seal):
    approval = Flow(world, structure)
    approval.to("approved")
    submission = approval.now.submission
    draft, approved = map(documents.content_of, (submission.draft, submission.approved))
    assert verify(draft).seal is None
    assert seal("new")[0] == 0
    found = verify(approved, published())
    assert (found.agrees, found.seal.trusted, found.seal.name) == (True, True, "Spanrate at 127.0.0.1")
    assert seal("distrust", found.seal.fingerprint.upper())[0] == 0
    assert not verify(approved, published()).agrees
    assert "Distrusted" in Client().get("/seals/").text


def test_the_first_key_is_made_once_and_a_replaced_one_is_erased(world, seal):
    assert Client().get("/seals/certificates.pem").status_code == 404
    assert (seal("list")[0], seal("export")[0]) == (0, 2)
    first = seals.key_for(world.owner).certificate
    assert seals.key_for(world.owner).certificate == first
    assert seal("new", "--name", "<b>Bridges</b>")[0] == 0
    second = seals.key_for(world.owner).certificate
    assert published() == x509.load_pem_x509_certificates(seal("export")[1].encode()) == [second, first]
    assert [bool(each.secret_key) for each in SealCertificate.objects.all()] == [True, False]
    assert AuditEntry.objects.filter(action="seal.added").count() == 2
    page = Client().get("/seals/").text
    assert fingerprint_of(first) in page
    assert "&lt;b&gt;Bridges" in page
    assert "PRIVATE" not in page + seal("export")[1] + seal("list")[1]
    with pytest.raises(IntegrityError):
        SealCertificate.objects.create(name="A second in use")


@pytest.mark.parametrize("password", ["", " pâss word "])
def test_an_owners_certificate_seals_only_that_owners_reports(world, seal, password):
    key, owner = issued(), ("--owner", world.owner.name.upper())
    assert seal("use", *owner, file=p12(key, password), typed=f"{password}\r\n")[0] == 0
    used = seals.key_for(world.owner)
    assert (used.certificate, used.issuers) == (key.certificate, key.issuers)
    assert published() == [key.certificate]
    assert seals.key_for(world.consultant).certificate != key.certificate
    seal("distrust", fingerprint_of(key.certificate))
    assert seals.key_for(world.owner).certificate != key.certificate
    assert "cannot be used again" in seal("use", file=p12(key, ""))[1]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (lambda: p12(issued(), "another"), "password is wrong"),
        (lambda: b"", "not a PKCS #12"),
        (lambda: b"0" * 1_000_001, "limit of 1 MB"),
        (lambda: p12(issued(days=(-9, -2)), ""), "is valid only from"),
        (lambda: p12(issued(days=(2, 9)), ""), "is valid only from"),
        (lambda: p12(issued(signs=False), ""), "does not allow signing"),
        (lambda: p12(issued(private_key=rsa.generate_private_key(65537, 1024)), ""), "at least 2048"),
        (lambda: p12(issued(private_key=ed25519.Ed25519PrivateKey.generate()), ""), "should be ECDSA"),
        (
            lambda: pkcs12.serialize_key_and_certificates(
                b"", None, issued().certificate, None, NoEncryption()
            ),
            "both a private key and its certificate",
        ),
    ],
)
def test_an_unfit_file_is_refused_and_the_key_in_use_stays(world, seal, file, words):
    before = seals.key_for(world.owner).certificate
    status, said = seal("use", file=file())
    assert (status, "key.p12: " in said, words in said) == (2, True, True)
    assert seals.key_for(world.owner).certificate == before


@pytest.mark.parametrize(
    "words",
    [
        ("new", "--name", "é" * 33),
        ("new", "--name", "a\nb"),
        ("new", "--owner", "Nobody"),
        ("distrust", "ab"),
    ],
)
def test_a_wrong_name_changes_nothing(seal, words):
    assert (seal(*words)[0], SealCertificate.objects.count()) == (2, 0)


@pytest.mark.parametrize("wrong", ["", "another"])
def test_a_locked_key_holds_up_the_pdf_and_not_the_approval(world, flow, seal, settings, run_jobs, wrong):  # noqa: F811
    settings.SEAL_PASSPHRASE = "a long passphrase"
    assert "not encrypted" not in seal("new")[1]
    settings.SEAL_PASSPHRASE = wrong
    flow.to("approved")
    assert (flow.now.state, flow.now.job.state, flow.now.submission.approved) == ("approved", "failed", None)
    assert "SPANRATE_SEAL_PASSPHRASE" in flow.now.job.error
    assert seal("list")[0] == 1
    settings.SEAL_PASSPHRASE = "a long passphrase"
    documents.render_again(world.approver, flow.now)
    run_jobs()
    assert flow.now.submission.approved


def test_an_expired_certificate_seals_nothing(world, monkeypatch):
    seals.use(issued(days=(-1, 30)))
    later = timezone.now() + datetime.timedelta(31)
    monkeypatch.setattr(timezone, "now", lambda: later)
    with pytest.raises(Conflict, match="is valid only from"):
        seals.key_for(world.owner)
