"""A sealed report, and copies that were changed, as `spanrate verify` and Poppler see them."""

import hashlib
import io
import json
import socket
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import NameOID
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pypdf import PdfWriter

from assessment.cli.main import main
from reports.pdf import render_report
from reports.seal import examine, sealed
from tests.reports.samples import approved, pages_of, rated
from tests.support.seals import issued, pdfsig, pem

pytestmark = pytest.mark.slow
KEY, OTHER = issued(), issued()


@pytest.fixture(scope="module")
def report():
    case = rated("mill-lane-corroded", confirmed=True)
    return render_report(*case, replace(approved(case[2]), seal=KEY))


@pytest.fixture
def verify(tmp_path, capsys):
    def run(pdf, *trusted, as_json=False):
        (tmp_path / "report.pdf").write_bytes(pdf)
        flags = ["--json"] if as_json else []
        for number, content in enumerate(trusted):
            (tmp_path / f"{number}.pem").write_bytes(content)
            flags += ["--trust", str(tmp_path / f"{number}.pem")]
        status = main(["verify", str(tmp_path / "report.pdf"), *flags])
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if as_json else printed.out + printed.err

    return run


def saved(writer):
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def overprinted(pdf):
    """An incremental update, which leaves every sealed byte as it was, blanks part of the first page."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    patch = generic.StreamObject(stream_data=b"1 1 1 rg 50 500 300 200 re f")
    writer.add_stream_to_page(0, writer.add_object(patch))
    return saved(writer)


def one_byte_changed(pdf):
    """Within the photograph, so that the file still opens."""
    at = pdf.index(b"JFIF") + 1000
    return pdf[:at] + bytes([pdf[at] ^ 1]) + pdf[at + 1 :]


def saved_again(pdf):
    return saved(PdfWriter(clone_from=io.BytesIO(pdf)))


def cut_back(pdf):
    return pdf[: pdf.index(b"%%EOF") + 6]


def field_removed(pdf):
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    del writer.root["/AcroForm"], writer.root["/Perms"]
    writer.update_root()
    return saved(writer)


def test_the_report_says_whose_seal_it_has_and_poppler_agrees(report, tmp_path):
    last = pages_of(report)[-1]
    assert "sealed by Invented County Council" in last
    assert "not a person's signature" in last
    said = pdfsig(report, tmp_path)
    for words in (
        "Name: Invented County Council",
        "ETSI.CAdES.detached",
        "- Total document signed",
        "is Valid",
    ):
        assert words in said


def test_verify_says_who_sealed_it_and_whether_you_trust_them(verify, report):
    status, words = verify(report)
    assert (status, "Invented County Council" in words, "NOT one that you named" in words) == (0, True, True)
    der = KEY.certificate.public_bytes(Encoding.DER)
    status, found = verify(report, pem(OTHER.certificate), der, as_json=True)
    assert (status, found["seal"]["trusted"], found["seal"]["intact"]) == (0, True, True)
    assert found["seal"]["fingerprint"] == hashlib.sha256(der).hexdigest()
    windows = b"\xef\xbb\xbf" + pem(OTHER.certificate, KEY.certificate).replace(b"\n", b"\r\n")
    assert "You trust this key" in verify(report, windows)[1]


def test_neither_the_same_name_nor_the_issuer_gives_trust(verify, report):
    status, found = verify(report, pem(OTHER.certificate, *KEY.issuers), as_json=True)
    assert (status, found["seal"]["trusted"], found["seal"]["intact"]) == (1, False, True)


@pytest.mark.parametrize(
    ("change", "poppler"),
    [
        (overprinted, "Not total document signed"),
        (lambda pdf: pdf + b"% more\n", "Not total document signed"),
        (one_byte_changed, "Digest Mismatch"),
        (saved_again, "Not total document signed"),
    ],
)
def test_any_change_breaks_the_seal(verify, report, tmp_path, change, poppler):
    changed = change(report)
    status, found = verify(changed, pem(KEY.certificate), as_json=True)
    assert (status, found["superseded"], found["differences"]) == (1, False, [])
    assert found["seal"]["intact"] is False
    assert poppler in pdfsig(changed, tmp_path)


@pytest.mark.parametrize("strip", [cut_back, field_removed])
def test_a_stripped_seal_is_noticed(verify, report, strip):
    status, words = verify(strip(report))
    assert (status, "its seal has been removed" in words) == (1, True)


def test_a_changed_report_sealed_again_by_another_is_noticed(verify, report):
    status, words = verify(sealed(overprinted(cut_back(report)), OTHER))
    assert (status, "not the one printed" in words) == (1, True)


def test_a_report_with_no_seal_verifies_unless_one_is_asked_for(verify, draft_pdf):
    status, found = verify(draft_pdf, as_json=True)
    assert (status, found["seal"]) == (0, None)
    assert "sealed" not in pages_of(draft_pdf)[-1]
    assert verify(draft_pdf, pem(KEY.certificate))[0] == 1


@pytest.mark.parametrize(
    "content", [b"", b"words", b"-----BEGIN CERTIFICATE-----\nAAAA", b"0" * 1_000_001], ids=len
)
def test_a_file_that_holds_no_certificate_is_named(verify, report, content):
    status, words = verify(report, content)
    assert (status, "0.pem: " in words) == (2, True)


@pytest.mark.parametrize(
    "key",
    [
        issued(days=(-20, -10)),
        issued(private_key=rsa.generate_private_key(65537, 4096)),
        issued(kind=NameOID.ORGANIZATIONAL_UNIT_NAME),
    ],
    ids=["expired", "RSA", "no common name"],
)
def test_a_seal_outlives_its_certificate_and_needs_no_network(draft_pdf, key, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("The network was used."))
    seal, faults = examine(sealed(draft_pdf, key), key.claim.replace(" ", ""), [key.certificate])
    assert (seal.intact, seal.trusted, faults) == (True, True, [])
