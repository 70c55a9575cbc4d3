"""HTML to PDF/A-3b, by WeasyPrint. It is imported only when a PDF is wanted."""

import contextlib
import functools
import gc
import io
import logging
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from typing import Any

from engine.errors import InputError
from reports.assets import BASE_URL, Assets
from reports.attachments import Attached

#: Where the document wants to be told about characters that no font has.
MISSING_NOTE = "<!--missing characters-->"
_INSTALL = {
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "darwin": "brew install pango",
    "win32": "pacman -S mingw-w64-x86_64-pango (in MSYS2)",
}
# Pango is not safe to share between threads.
_LOCK = threading.Lock()


class RendererMissing(InputError):
    """WeasyPrint cannot load its system libraries."""


def _weasyprint() -> Any:
    try:
        # On failure it prints its own advice, which would spoil a command's JSON.
        with contextlib.redirect_stdout(sys.stdout if "weasyprint" in sys.modules else io.StringIO()):
            import weasyprint
    except OSError:
        line = _INSTALL.get(sys.platform, _INSTALL["linux"])
        raise RendererMissing(
            f"PDFs need the Pango libraries, which are missing. Install them with: {line}"
        ) from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    logging.getLogger("weasyprint.progress").setLevel(logging.WARNING)
    return weasyprint


def _fetcher(weasyprint: Any, files: dict[str, tuple[bytes, str]], assets: Assets) -> Any:
    def fetch(url: str, headers: Any = None) -> Any:
        content, media_type = files.get(url) or assets.fetch(url)
        return weasyprint.urls.URLFetcherResponse(url, content, {"Content-Type": media_type})

    fetcher = weasyprint.URLFetcher(allowed_protocols=())
    fetcher.fetch = fetch
    return fetcher


@functools.cache
def _fonts(process: int) -> Any:
    """One set for the life of a process, because Pango keeps some memory for each that is made."""
    return _weasyprint().text.fonts.FontConfiguration()


def _laid_out(html: str, fetcher: Any, **options: Any) -> Any:
    # WeasyPrint keeps the fonts in a temporary folder, which the system may clear under a long-lived worker.
    folder = getattr(_fonts(os.getpid()), "_folder", None)
    if folder and not folder.exists():
        _fonts.cache_clear()
    source = _weasyprint().HTML(string=html, base_url=BASE_URL, url_fetcher=fetcher)
    return source.render(font_config=_fonts(os.getpid()), **options)


def _written(html: str, assets: Assets, attached: Sequence[Attached]) -> tuple[bytes, set[int]]:
    """The PDF, and the characters in it that no font has."""
    weasyprint = _weasyprint()
    files = {BASE_URL + each.name: (each.content, each.media_type) for each in attached}
    fetcher = _fetcher(weasyprint, files, assets)
    options = {
        "pdf_variant": "pdf/a-3b",
        # PDF/A forbids asking the reader to smooth a picture (6.2.8), which WeasyPrint otherwise does.
        "stylesheets": [weasyprint.CSS(string=":root { image-rendering: crisp-edges }")],
        "attachments": [
            weasyprint.Attachment(
                url=BASE_URL + each.name,
                url_fetcher=fetcher,
                name=each.name,
                description=each.description,
                relationship=each.relationship,
            )
            for each in attached
        ],
    }
    document = _laid_out(html, fetcher, **options)
    pdf: bytes = document.write_pdf(**options)
    return pdf, {code for font in document.fonts.values() for code in font.missing}


@contextlib.contextmanager
def _one_collection() -> Iterator[None]:
    """Layout makes many objects that live to the end, so collecting garbage on the way only costs time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
        gc.collect()


def page_count(html: str, assets: Assets) -> int:
    with _LOCK:
        return len(_laid_out(html, _fetcher(_weasyprint(), {}, assets)).pages)


def write_pdf(html: str, assets: Assets, attached: Sequence[Attached] = ()) -> bytes:
    """A character that no font has is printed as its code, with a note, and never as an empty box."""
    with _LOCK:
        with _one_collection():
            pdf, missing = _written(html, assets, attached)
        if missing:
            note = (
                '<p class="flag">The computer that made this document has no font for some characters. '
                f"Each is printed as its Unicode number, such as [U+{min(missing):04X}]. "
                "Install the Noto fonts to print them.</p>"
            )
            spelt = html.translate({code: f"[U+{code:04X}]" for code in missing})
            with _one_collection():
                pdf, _ = _written(spelt.replace(MISSING_NOTE, note), assets, attached)
    return pdf
