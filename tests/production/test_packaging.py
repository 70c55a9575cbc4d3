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


def wheel(folder):
    subprocess.run([sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", folder, ROOT], check=True)
    return next(folder.glob("spanrate-*.whl"))


def git_url(folder):
    if not (ROOT / ".git").exists():
        missing("This is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_rates_reports_and_serves(source, tmp_path, monkeypatch):
    venv.create(tmp_path / "venv")
    python, spanrate = tmp_path / "venv/bin/python", tmp_path / "venv/bin/spanrate"
    [packages] = tmp_path.glob("venv/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    subprocess.run(
        [python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", source(tmp_path)], check=True
    )
    where = subprocess.check_output([python, "-c", "import engine; print(engine.__file__)"], text=True)
    assert where.startswith(str(packages))
    if source is wheel:
        ours = (each for name in PACKAGES for each in (ROOT / name).rglob("*.*") if each.suffix != ".pyc")
        assert [each for each in ours if not (packages / each.relative_to(ROOT)).exists()] == []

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
