"""Mail through a real SMTP server on loopback, with STARTTLS and a password."""

import asyncio
import email.policy
import socket
import ssl

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from assessment.approval import mail
from assessment.people import invitations
from assessment.people.models import Invitation


class Inbox:
    def __init__(self):
        self.messages, self.refused, self.hangs = [], "", False

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.hangs:
            await asyncio.Event().wait()
        return (
            "550 No such mailbox"
            if address == self.refused
            else envelope.rcpt_tos.append(address) or "250 OK"
        )

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def inbox(settings, monkeypatch, tmp_path):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    with socket.create_server(("127.0.0.1", 0)) as free:
        settings.EMAIL_HOST, settings.EMAIL_PORT = free.getsockname()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "spanrate", "a test password"
    server = Controller(
        Inbox(),
        settings.EMAIL_HOST,
        settings.EMAIL_PORT,
        tls_context=context,
        require_starttls=True,
        auth_required=True,
        authenticator=lambda *given: AuthResult(
            success=given[-1].password == b"a test password", handled=False
        ),
    )
    server.start()
    yield server.handler
    server.stop()


def invite(world):
    return invitations.invite(world.administrator, world.owner, "new@test.invalid", ["viewer"])


@pytest.fixture
def tell(world, rating, django_capture_on_commit_callbacks):
    def told():
        with django_capture_on_commit_callbacks(execute=True):
            mail.notify(None, [world.approver, world.assessor, world.checker], "News", rating)

    return told


def test_an_invitation_arrives_with_its_link_whole(world, inbox):
    world.owner.name = "Cyngor Ŵern"
    sent = invite(world)
    [message] = inbox.messages
    assert (sent.mailed, message["To"]) == (True, "new@test.invalid")
    assert message["Subject"] == "An invitation from Cyngor Ŵern"
    assert sent.link in message.get_content().splitlines()


def test_one_refused_address_does_not_stop_the_rest(inbox, tell, caplog):
    inbox.refused = "assessor@test.invalid"
    tell()
    assert [each["To"] for each in inbox.messages] == ["approver@test.invalid", "checker@test.invalid"]
    assert "No such mailbox" in caplog.text


@pytest.mark.parametrize("fault", ["refuses the address", "refuses the password", "is not trusted", "hangs"])
def test_a_failing_server_undoes_nothing_and_is_reported(
    world, inbox, tell, settings, monkeypatch, caplog, fault
):
    if fault == "refuses the address":
        inbox.refused = "new@test.invalid"
    elif fault == "refuses the password":
        settings.EMAIL_HOST_PASSWORD = "another"
    elif fault == "is not trusted":
        monkeypatch.delenv("SSL_CERT_FILE")
    else:
        inbox.hangs, settings.EMAIL_TIMEOUT = True, 0.3
    assert (invite(world).mailed, Invitation.objects.get().state, inbox.messages) == (False, "open", [])
    tell()
    assert ("not sent" in caplog.text) == (fault != "refuses the address")
