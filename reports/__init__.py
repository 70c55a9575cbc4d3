"""Drawings, calculation sheets and PDF reports. They print the engine's records and never calculate."""

from pathlib import Path

#: Serve this folder as static files: it holds `reports/working.css`.
STATIC_DIR = Path(__file__).parent / "static"
