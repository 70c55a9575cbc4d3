"""Spanrate installed away from the checkout. Its dependencies are borrowed from this environment."""

import json
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from urllib.request import urlopen

import pypdf
import pytest

from harness.installation import BRIDGES, environment
from tests.support.needs import missing
from tests.support.server import Server

ROOT = Path(__file__).parents[2]
PACKAGES = ("assessment", "engine", "fixtures", "reports", "workers")
OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--disable-pip-version-check")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """`install(source, files)` gives the installed command, once each of the files is known to be installed."""

    def installed(source, files):
        venv.create(tmp_path / "venv")
        python = tmp_path / "venv/bin/python"
        [packages] = tmp_path.glob("venv/lib/*/site-packages")
        (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        monkeypatch.chdir(tmp_path)
        monkeypatch.delenv("PYTHONPATH", raising=False)
        command = [python, "-m", "pip", "install", *OFFLINE, "--no-compile", "--ignore-installed", source]
        subprocess.run(command, check=True)
        where = subprocess.check_output([python, "-c", "import engine; print(engine.__file__)"], text=True)
        assert where.startswith(str(packages))
        assert files and [each for each in files if not (packages / each).exists()] == []
        return tmp_path / "venv/bin/spanrate"

    return installed


def test_an_installation_from_git_has_every_committed_file(install, tmp_path):
    if not (ROOT / ".git").exists():
        missing("This is not a git checkout")
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD", *PACKAGES]
    files = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    spanrate = install(f"git+{ROOT.as_uri()}", files)
    assert json.loads(subprocess.check_output([spanrate, "schema"], env=environment(tmp_path)))["properties"]


def test_an_installed_wheel_rates_reports_and_serves(install, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT], check=True
    )
    ours = (
        each for name in PACKAGES for each in (ROOT / name).rglob("*.*") if "__pycache__" not in each.parts
    )
    spanrate = install(next(tmp_path.glob("spanrate-*.whl")), [each.relative_to(ROOT) for each in ours])

    command = [spanrate, "rate", BRIDGES / "mill-lane.yaml", "--json", "--pdf", "report.pdf"]
    result = json.loads(subprocess.check_output(command, env=environment(tmp_path / "home")))
    expected = json.loads((ROOT / "tests/cases/expected.json").read_text())
    assert result["rating"] == expected["mill-lane.yaml"]["rating"]
    fonts = pypdf.PdfReader("report.pdf").pages[0]["/Resources"]["/Font"].values()
    assert any("Spanrate-Sans" in each.get_object()["/BaseFont"] for each in fonts)

    (tmp_path / "home").mkdir(exist_ok=True)
    server = Server(tmp_path / "home", "--demo", "--concurrency=1", program=[spanrate])
    try:
        assert "Log in" in urlopen(server.url).read().decode()
        for name in ("spanrate/layout.css", "reports/working.css", "django_htmx/htmx-2.min.js"):
            assert urlopen(f"{server.url}/static/{name}").status == 200
        assert server.password
    finally:
        assert server.stop() == 0
    assert "Traceback" not in server.output()
