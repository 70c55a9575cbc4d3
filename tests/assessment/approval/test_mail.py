import socket

import pytest

from assessment.accounts.models import Role
from assessment.approval import aips, signing
from assessment.register.services import update_structure


@pytest.fixture
def sent(django_capture_on_commit_callbacks, mailoutbox):
    """`sent(action)` gives the mail that goes when the action commits, and sees that none went before."""

    def run(action):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            action()
            assert not mailoutbox
        return list(mailoutbox)

    return run


def test_each_step_tells_those_who_act_next(world, flow, sent):
    world.member("colleague", world.owner, Role.CHECKER, team="Assessment")
    assert world.outsider
    expected = {
        "aip_proposed": {"approver"},
        "in_progress": {"assessor"},
        "submitted": {"checker"},
        "checked": {"approver"},
        "approved": {"assessor", "checker", "asset-manager"},
    }
    for state, names in expected.items():
        mail = sent(lambda state=state: flow.to(state))
        assert {each.to[0].split("@")[0] for each in mail} == names
        assert flow.now.get_absolute_url() in mail[-1].body


def test_users_text_stays_in_the_body(world, structure, flow, sent):
    update_structure(world.asset_manager, structure, version=structure.version, name="Ŵern <b>")
    flow.to("submitted")
    [mail] = sent(lambda: flow.step(signing.send_back, world.checker, note="No.\r\nBcc: other@test.invalid"))
    assert mail.subject == "[Spanrate] Your assessment has been returned"
    assert (mail.recipients(), mail.message()["Bcc"]) == (["assessor@test.invalid"], None)
    assert "Ŵern <b>" in mail.body


def test_a_mail_server_that_is_down_undoes_nothing(world, flow, sent, settings, caplog):
    flow.to("aip")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = deaf.getsockname()
        sent(lambda: flow.step(aips.propose_aip, world.assessor))
    assert flow.now.state == "aip_proposed"
    assert "mail was not sent" in caplog.text
