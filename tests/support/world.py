"""Invented organisations, and one account for each role."""

from functools import cached_property
from pathlib import Path

from assessment.accounts import services as accounts
from assessment.accounts.models import Role
from assessment.jobs.runner import run_queued
from assessment.ratings.services import request_rating
from assessment.register import services as register
from assessment.register.grants import grant_access
from engine.bridge import read_bridge

BRIDGES = Path(__file__).parents[2] / "fixtures" / "bridges"
PASSWORD = "a test password"


def bridge_text(name="mill-lane"):
    return (BRIDGES / f"{name}.yaml").read_text()


def bridge(name="mill-lane", *replacements):
    """A demonstration bridge, after any (old, new) replacements in its text."""
    text = bridge_text(name)
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return read_bridge(text)


class World:
    """The owner has one account a role. The consultant's accounts see nothing until `share` is called."""

    def __init__(self):
        self.owner = accounts.create_organisation("Test Highways (invented)")
        self.viewer = self.member("viewer", self.owner, Role.VIEWER)
        self.asset_manager = self.member("asset-manager", self.owner, Role.ASSET_MANAGER)
        self.assessor = self.member("assessor", self.owner, Role.ASSESSOR, team="Assessment")
        self.checker = self.member("checker", self.owner, Role.CHECKER, team="Checking")
        self.approver = self.member("approver", self.owner, Role.APPROVER)
        self.administrator = self.member("administrator", self.owner, Role.ADMINISTRATOR)

    @cached_property
    def consultant(self):
        return accounts.create_organisation("Test Consultants (invented)", "consultant")

    @cached_property
    def consultant_assessor(self):
        return self.member("consultant-assessor", self.consultant, Role.ASSESSOR, team="Assessment")

    @cached_property
    def consultant_checker(self):
        return self.member("consultant-checker", self.consultant, Role.CHECKER, team="Checking")

    @cached_property
    def other_owner(self):
        return accounts.create_organisation("Other Highways (invented)")

    @cached_property
    def outsider(self):
        """Holds every role, in another owner."""
        return self.member("outsider", self.other_owner, *Role)

    def member(self, username, organisation, *roles, team=""):
        user = accounts.create_user(None, username, password=PASSWORD, email=f"{username}@test.invalid")
        accounts.set_membership(None, organisation, user, roles, team)
        return user

    def add_structure(self, reference="T-1", **details):
        """A register entry with no model."""
        details = {"name": f"Test bridge {reference}", "is_invented": True, **details}
        return register.create_structure(self.asset_manager, self.owner, reference=reference, **details)

    def add_bridge(self, name="mill-lane", **details):
        return register.create_from_bridge(
            self.assessor, self.owner, bridge(name), is_invented=True, **details
        )

    def share(self, structure, *roles, organisation=None):
        roles = roles or (Role.ASSESSOR, Role.CHECKER)
        return grant_access(
            self.administrator, self.owner, organisation or self.consultant, roles, [structure]
        )

    def rate(self, structure, user=None, *, with_pdf=False, **options):
        job = request_rating(user or self.assessor, structure, with_pdf=with_pdf, **options)
        run_queued(heartbeat=False)
        job.refresh_from_db()
        assert job.state == "succeeded", (job.error, job.problems)
        structure.refresh_from_db()
        return job.rating
