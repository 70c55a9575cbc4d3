"""From bytes to text. A file's own mark is trusted, and a doubtful code page is asked about."""

import codecs
import re

from assessment.tables.reading import Reading, quoted
from engine.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Old Macintosh",
    "cp850": "MS-DOS",
}
_NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "an archive",
}
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_STRAY = re.compile("[\udc80-\udcff]")
# What another code page looks like when it is read as Western European.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|[^\W\d][²³¹¼½¾±][^\W\d]|[^\x00-\x7fÀ-ÿŒœ\xa0£€°±²³¹µ·¼½¾º©®™§«»‘’“”–—…•]|[ÐðÞþÝ]"
)


def _unmarked_utf16(data: bytes) -> str:
    start = data[:2000]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4 and start[1 - offset :: 2].count(0) < len(start) / 20:
            return name
    return ""


def _strictly(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _utf8_with_strays(data: bytes) -> str | None:
    """Western UTF-8 into which a few Windows characters were pasted."""
    text = data.decode("utf-8", "surrogateescape")
    sound = re.findall("[^\x00-\x7f\udc80-\udcff]", text)
    if len(sound) < len(_STRAY.findall(text)) or not all(c < "ɐ" or "\u2000" <= c < "∀" for c in sound):
        return None
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _example(text: str) -> str:
    found = re.search(r"[^\x00-\x7f]", text)
    start = found.start() if found else 0
    before = re.split(r"[,;\t\r\n]", text[max(0, start - 20) : start])[-1]
    return quoted(before + re.split(r"[,;\t\r\n]", text[start : start + 25])[0])


def _ask_code_page(data: bytes, reading: Reading) -> str:
    from charset_normalizer import from_bytes

    sample = b"\n".join([line[:500] for line in data.splitlines() if not line.isascii()][:200])
    ranked = [match.encoding for match in from_bytes(sample, cp_isolation=list(CODE_PAGES))]
    names = [name for name in dict.fromkeys([*ranked, *CODE_PAGES]) if name in CODE_PAGES]
    options = {
        name: f"{CODE_PAGES[name]}: {_example(text)}" for name in names if (text := _strictly(data, name))
    }
    question = (
        "The file is not UTF-8, and does not say which code page it uses. Which of these reads correctly?"
    )
    return data.decode(reading.ask("encoding", question, options) or next(iter(options)))


def decode(data: bytes, reading: Reading) -> str:
    for start, what in _NOT_TABLES.items():
        if data.startswith(start):
            raise InputError(f"this is {what}; expected a CSV file or a workbook")
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked_utf16(data)):
        if (text := _strictly(data, marked)) is None:
            raise InputError(f"the file is {marked.upper()} text, but is damaged or cut short; save it again")
        return text
    if len(_CONTROL.findall(data[:4000])) > len(data[:4000]) / 50:
        raise InputError("this is not text; expected a CSV file or a workbook")
    data = data.removeprefix(codecs.BOM_UTF8)
    if (text := _strictly(data, "utf-8")) is not None:
        return text
    if not reading.choices.answers.get("encoding"):
        if (text := _utf8_with_strays(data)) is not None:
            reading.note(
                "The file is UTF-8 with a few Windows characters, which were read as Western European."
            )
            return text
        if (text := _strictly(data, "cp1252")) is not None and not _NOT_WESTERN.search(text):
            reading.note(f"The file was read as Western European Windows text, as in {_example(text)}.")
            return text
    return _ask_code_page(data, reading)
