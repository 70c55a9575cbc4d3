"""Put the first page, the contents and the chapters together as HTML."""

import functools
import itertools
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import jinja2
from markupsafe import Markup

from reports import drawings, figures, layout, working
from reports.chapters import aip, report_chapters, summary
from reports.drawings.canvas import shortened
from reports.layout import Chapter, Outline
from reports.renderer import MISSING_NOTE, page_count
from reports.sheets import Sheets
from reports.subject import Rated, Subject

# Control characters, lone surrogates and non-characters, none of which a PDF/A file can hold.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_DRAWN_WORDS = re.compile(r"(?<=>)[^<>]+(?=</text>)")
_MARKS = {"approved": "", "withdrawn": "WITHDRAWN", "superseded": "SUPERSEDED"}
#: Beyond this many headings, the contents list the chapters alone.
MOST_CONTENTS = 70


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for function in (figures.factor, figures.fixed, figures.exact, figures.day, figures.moment, shortened):
        environment.filters[function.__name__] = function
    environment.filters |= {"prose": working.prose_html, "verdict": layout.verdict, "size": summary.name_size}
    environment.globals.update(draw=drawings, LONG_ROW=layout.LONG_ROW)
    return environment


def _needs_shaping(letter: str) -> bool:
    return unicodedata.bidirectional(letter) in ("R", "AL") or "\u0900" <= letter <= "\u109f"


def _drawable(found: re.Match[str]) -> str:
    """WeasyPrint sets a drawing's words letter by letter, which garbles scripts such as Arabic and Hindi.

    Such words give way to an ellipsis. The caption or table beside the drawing has them in full.
    """
    runs = itertools.groupby(unicodedata.normalize("NFC", found[0]), _needs_shaping)
    return re.sub("…( ?…)+", "…", "".join("…" if shaped else "".join(run) for shaped, run in runs))


def _document(template: str, subject: Subject, chapters: Iterable[Chapter | None], **values: Any) -> str:
    environment, outline = _environment(), Outline()
    shared = {
        "subject": subject,
        "context": subject.context,
        "outline": outline,
        "calculation": Sheets().html,
    }
    parts = []
    for chapter in filter(None, chapters):
        entry = outline.chapter(chapter)
        own = shared | {"subject": chapter.subject or subject}
        body = "".join(
            environment.get_template(f"chapters/{each.name}.html").render(own | each.values)
            for each in (chapter, *chapter.parts)
        )
        parts.append((chapter, entry, Markup(body)))
    contents = [each for each in outline.entries if each.level == 1 or len(outline.entries) <= MOST_CONTENTS]
    values |= {"chapters": parts, "contents": contents, "missing_note": Markup(MISSING_NOTE)}
    html = environment.get_template(template).render(shared | values)
    return _DRAWN_WORDS.sub(_drawable, _UNPRINTABLE.sub(" ", html))


def report_html(subject: Rated) -> str:
    marks = {"kind": "Assessment report", "mark": _MARKS.get(subject.context.status, "DRAFT")}
    for first_page in summary.layouts(subject):
        if page_count(_document("report.html", subject, (), **marks, **first_page), subject.assets) == 1:
            break
    return _document("report.html", subject, report_chapters(subject), **marks, **first_page)


def aip_html(subject: Subject) -> str:
    agreed = subject.context.aip and subject.context.aip.agreed_on
    mark = "WITHDRAWN" if subject.context.status == "withdrawn" else "" if agreed else "DRAFT"
    return _document("aip.html", subject, aip.chapters(subject), kind="Approval in Principle", mark=mark)
