"""From bytes to text. charset-normalizer finds the readings, and the user chooses among code pages."""

import re

from charset_normalizer import from_bytes

from assessment.tables.reading import Reading
from engine.errors import quoted

_UNICODE = ("utf_8", "utf_16", "utf_32", "utf_16_le", "utf_16_be")
WESTERN = "cp1252"
CODE_PAGES = {
    WESTERN: "Western European",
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
#: A file whose Western reading has nothing else need not wait for an answer.
_EVERYDAY = re.compile("[\x00-\x7f\xa0àáâäçèéêëíîïñóôöùúûüßÀÂÇÈÉÊÎÔÖÜØø£€°º±²³µ·×¼½¾‘’“”–—…•]*")
_NOT_ASCII = re.compile(r"[^,;\t\r\n]{0,20}[^\x00-\x7f][^,;\t\r\n]{0,25}")


def decode(data: bytes, reading: Reading) -> str:
    encodings = [*_UNICODE, *CODE_PAGES]
    # No threshold: a table of codes and figures looks like noise in any encoding.
    matches = from_bytes(data, cp_isolation=encodings, threshold=float("inf"), preemptive_behaviour=False)
    readings = {name: match for match in matches for name in match.could_be_from_charset}
    if matches and matches[0].encoding in _UNICODE:
        return str(matches[0])
    if "utf_8" in readings:
        return str(readings["utf_8"])
    options = {
        name: f"{CODE_PAGES[name]}: {quoted(found[0] if (found := _NOT_ASCII.search(str(match))) else '')}"
        for name, match in readings.items()
        if name in CODE_PAGES
    }
    default = WESTERN if WESTERN in readings and _EVERYDAY.fullmatch(str(readings[WESTERN])) else ""
    question = "The file is not UTF-8, and does not name its code page. Which of these reads correctly?"
    if answer := reading.ask("encoding", question, options, default):
        reading.note(f"The file was read as {options[answer]}.")
    return str(readings[answer or next(iter(readings))])
