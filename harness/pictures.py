"""Follow docs/first-bridge.md and take its pictures. It needs chromium-headless-shell and poppler."""

import re
import shutil
import sqlite3
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, expect, sync_playwright

from harness.installation import SPANRATE, environment
from harness.servers import wait_until

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
NAME = "My first slab"
PATIENCE_MS = 60_000
DRAWING = {
    "Clear span (m)": "14' 0\"",
    "Bearing width (mm)": "1 ft",
    "Carriageway width (m)": "18 ft",
    "Slab depth (mm)": "13 in",
    "Bottom bars": '7/8" at 5" c/c',
    "Cover to them (mm)": "1 in",
    "Surfacing (mm)": "4 in",
    "Fill (mm)": "1' 6\"",
    "Straight past the abutment’s face (mm)": "10½ in",
    "Angle (°)": "180",
    "Internal radius (mm)": "1¾ in",
    "Straight length beyond the bend (mm)": "3½ in",
}


@contextmanager
def demonstration(home: Path) -> Iterator[tuple[str, str]]:
    """Gives its address and its password. The stock's own jobs are cancelled, to leave the worker free."""
    log = home / "serve.log"
    with log.open("w") as output:
        command = [*SPANRATE, "serve", "--demo", "--port=0"]
        server = subprocess.Popen(command, env=environment(home), stdout=output, stderr=output)
    try:
        address = wait_until(lambda: re.search(r"running at (http://[\d.:]+)", log.read_text()), 300)
        password = wait_until(lambda: re.search(r"Password for all of them: (\S+)", log.read_text()))
        with closing(sqlite3.connect(home / "spanrate.sqlite3", timeout=90)) as database, database:
            database.execute("UPDATE jobs_job SET state = 'cancelled' WHERE state IN ('queued', 'running')")
        yield address[1], password[1]
    finally:
        server.terminate()
        server.wait(60)


def log_in(browser: Browser, address: str, password: str, username: str) -> Page:
    page = browser.new_page(base_url=address, viewport={"width": 1280, "height": 760})
    page.set_default_timeout(PATIENCE_MS)
    page.goto("/login/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    press(page, "Log in")
    return page


def follow(page: Page, name: str) -> None:
    page.get_by_role("link", name=name, exact=True).first.click()


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).first.click()


def open_from_inbox(page: Page) -> None:
    follow(page, "Inbox")
    page.get_by_role("link", name=NAME).click()


def sign(page: Page, step: str) -> None:
    follow(page, step)
    page.get_by_label("I have read this revision").check()
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, step)


def shrink(name: str) -> None:
    with Image.open(PICTURES / name) as picture:
        picture.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(PICTURES / name, optimize=True)


def take(page: Page, name: str) -> None:
    page.screenshot(path=PICTURES / name)
    shrink(name)


def confirm_loading(approver: Page) -> None:
    follow(approver, "Loading")
    approver.get_by_role("row", name="Demonstration Highways").get_by_role("link").last.click()
    approver.get_by_label("Documents checked against").fill("None: this is a demonstration")
    approver.get_by_label("I have checked every figure").check()
    press(approver, "Confirm")


def enter_and_rate(assessor: Page) -> None:
    follow(assessor, "Structures")
    follow(assessor, "Add a structure")
    assessor.get_by_label("Reference").fill("FIRST-1")
    assessor.get_by_label("Name", exact=True).fill(NAME)
    assessor.get_by_label("Year built").fill("1934")
    assessor.get_by_label("This structure is invented").check()
    press(assessor, "Add the structure")
    follow(assessor, "Enter the model")
    assessor.get_by_role("link", name="Plain slab").click()
    press(assessor, "Add a hook or bend")
    for label, text in DRAWING.items():
        assessor.get_by_label(label, exact=True).and_(assessor.locator("input")).fill(text)
    assessor.get_by_label("Heavy vehicle flow", exact=True).select_option(label="Low")
    expect(assessor.locator("#editor-rating strong")).to_have_text("7.5 t", timeout=PATIENCE_MS)
    take(assessor, "editor.png")
    press(assessor, "Save model")
    press(assessor, "Rate")
    assessor.locator(".verdict").wait_for()
    take(assessor, "rating.png")


def approve(assessor: Page, checker: Page, approver: Page, report: Path) -> None:
    follow(assessor, "Approval")
    follow(assessor, "Start an assessment")
    assessor.get_by_label("Category").select_option("1")
    press(assessor, "Save and propose")
    open_from_inbox(approver)
    follow(approver, "Agree")
    press(approver, "Agree")
    open_from_inbox(assessor)
    follow(assessor, "Prepare the report")
    assessor.get_by_label("Conclusions").fill("Sagging moment limits the slab to 7.5 t.")
    assessor.get_by_label("Recommendations").fill("Restrict the traffic, and test the steel.")
    for reason in assessor.get_by_label("Reason for not assessing").all():
        reason.fill("Outside the scope of this example.")
    press(assessor, "Write the PDF")
    sign(assessor, "Sign and submit")
    open_from_inbox(checker)
    sign(checker, "Sign the check")
    open_from_inbox(approver)
    sign(approver, "Approve")
    with approver.expect_download() as download:
        follow(approver, "Approved report (PDF)")
    download.value.save_as(report)
    take(approver, "approval.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "report.pdf"
        with demonstration(Path(folder)) as (address, password):
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium-headless-shell"))
            assessor, checker, approver = (
                log_in(browser, address, password, name) for name in ("assessor", "checker", "approver")
            )
            confirm_loading(approver)
            enter_and_rate(assessor)
            approve(assessor, checker, approver, report)
        subprocess.run(
            ["pdftoppm", "-png", "-singlefile", "-r", "90", report, PICTURES / "report"], check=True
        )
        shrink("report.png")


if __name__ == "__main__":
    main()
