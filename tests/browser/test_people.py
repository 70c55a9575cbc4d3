import re

from playwright.sync_api import expect

PASSWORD = "a long test password"


def test_an_owner_invites_a_checking_firm_and_shares_one_bridge(sign_in, server, assert_accessible):
    owner = sign_in("administrator")
    owner.get_by_role("link", name="People").click()
    assert_accessible(owner)
    for link in ("viewer", "Settings", "^Audit", "Shared structures"):
        owner.get_by_role("link", name=re.compile(link, re.I)).first.click()
        assert_accessible(owner)
    owner.get_by_label("Organisation's name").fill("Invited Checkers (invented)")
    owner.get_by_label("Contact's email address").fill("contact@test.invalid")
    owner.get_by_label("Checker", exact=True).check()
    owner.get_by_role("button", name="Invite").click()
    link = owner.locator("#link").inner_text()
    assert_accessible(owner)

    guest = sign_in("viewer", width=390)
    guest.get_by_role("button", name="Log out").click()
    expect(guest.get_by_role("button", name="Log in")).to_be_visible()
    guest.goto(link)
    assert_accessible(guest)
    guest.get_by_label("Full name").fill("Invited checker")
    guest.get_by_label("Username").fill("invited-checker")
    for label in ("Password", "Password again"):
        guest.get_by_label(label, exact=True).fill(PASSWORD)
    guest.get_by_role("button", name="Make an account").click()
    expect(guest.get_by_text("There are no structures yet")).to_be_visible()

    owner.get_by_role("link", name="Share structures").click()
    owner.get_by_label("Organisation", exact=True).select_option(label="Invited Checkers (invented)")
    owner.get_by_label("Checker", exact=True).check()
    owner.get_by_label("DEMO-001", exact=True).check()
    owner.get_by_role("searchbox").fill("no such bridge")
    owner.get_by_role("searchbox").press("Enter")
    expect(owner.get_by_text("1 chosen so far")).to_be_visible()
    assert_accessible(owner)
    owner.get_by_role("button", name="Give access").click()
    expect(owner.get_by_text("Saved the access")).to_be_visible()
    assert_accessible(owner)
    guest.get_by_role("link", name="Structures", exact=True).click()
    expect(guest.locator("tbody tr")).to_have_text([re.compile("DEMO-001")])
    owner.get_by_role("button", name="Revoke").click()
    expect(owner.get_by_role("heading", name="Past access")).to_be_visible()
    guest.reload()
    expect(guest.get_by_text("There are no structures yet")).to_be_visible()

    guest.get_by_role("button", name="Log out").click()
    guest.get_by_role("link", name="Forgotten your password?").click()
    assert_accessible(guest)
    guest.get_by_label("Email address").fill("contact@test.invalid")
    guest.get_by_role("button", name="Send a link").click()
    expect(guest.get_by_text("a link is on its way")).to_be_visible()
    mail = "".join(each.read_text() for each in (server.home / "mail").iterdir())
    guest.goto(re.search(r"http\S+/password-reset/\S+", mail)[0])
    assert_accessible(guest)
    for label in ("Password", "Password again"):
        guest.get_by_label(label, exact=True).fill(PASSWORD + " 2")
    guest.get_by_role("button", name="Set the password").click()
    expect(guest.get_by_text("Your password is set")).to_be_visible()
