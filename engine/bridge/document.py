"""Read YAML or JSON into plain data, with the line of every key.

Scalars stay as text for the schema to convert, so YAML's guesses (`0440` as octal, `no` as false, `007` as
seven) never change a value.
"""

import codecs
import json
import re
from dataclasses import dataclass, field, replace
from typing import Any

import yaml

from engine.errors import InputError, Path, Problem

MAX_BYTES = 1_000_000
MAX_NESTING = 20
MAX_VALUES = 100_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
#: Western text has its accents one or two at a time. Longer runs, or UTF-8 among them, are something else.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{3}|[\xc2\xc3][\x80-\xbf]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass
class Document:
    data: Any
    lines: dict[Path, int] = field(default_factory=dict)

    def locate(self, problem: Problem) -> Problem:
        """Give a problem the line of its key, or of the nearest key that encloses it."""
        known = (problem.path[:n] for n in range(len(problem.path), -1, -1))
        line = next((self.lines[path] for path in known if path in self.lines), None)
        return replace(problem, line=problem.line or line)

    def refusal(self, error: InputError) -> InputError:
        return InputError(sorted(map(self.locate, error.problems), key=lambda problem: problem.line or 0))


def _decode(raw: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "")
    if not encoding and len(raw) > 1 and (raw[0] == 0) != (raw[1] == 0):
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    for candidate in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            text = raw.decode(candidate)
        except UnicodeDecodeError:
            continue
        if candidate == "cp1252" and (doubt := _NOT_WESTERN.search(raw)):
            message = "this text is in an unknown or mixed encoding; save the file as UTF-8"
            raise InputError([Problem(message, (), raw.count(b"\n", 0, doubt.start()) + 1)])
        return text
    raise InputError("the file is not text in a known encoding; save it as YAML or JSON in UTF-8")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _refuse(message: str, event: Any, path: Path = ()) -> InputError:
    return InputError([Problem(message, path, _line(event))])


class _Builder:
    """Turns parser events into data, and stops as soon as a limit is passed."""

    def __init__(self, text: str) -> None:
        self.events = yaml.parse(text, Loader=_LOADER)
        self.lines: dict[Path, int] = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0
        self.repeats: list[Problem] = []

    def document(self) -> Document:
        found = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self.value(next(self.events), ())
                found += [] if value is None else [value]
                if len(found) > 1:
                    raise _refuse("a second document starts here; expected one to a file", event)
        if self.repeats:
            raise InputError(self.repeats)
        if not found:
            raise InputError("the file is empty")
        return Document(found[0], self.lines)

    def value(self, event: Any, path: Path) -> Any:
        self.lines.setdefault(path, _line(event))
        before, size = self.count, 1
        result: Any
        if len(path) > MAX_NESTING:
            raise _refuse(f"nested more than {MAX_NESTING} deep", event)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _refuse(f"*{event.anchor} refers to nothing above it", event, path)
            result, size = self.anchors[event.anchor]
        elif isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in ("", "~", "null", "Null", "NULL")
            result = None if empty else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            result = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                result.append(self.value(item, (*path, len(result))))
        else:
            result = self.mapping(path)
        self.count += size
        if self.count > MAX_VALUES:
            raise _refuse(f"more than {MAX_VALUES:,} values, counting those that aliases repeat", event)
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = result, self.count - before
        return result

    def mapping(self, path: Path) -> dict[str, Any]:
        result: dict[str, Any] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise _refuse("expected a key in plain text", event, path)
            key, line = event.value.strip(), _line(event)
            if key in result:
                first = self.lines[(*path, key)]
                self.repeats.append(Problem(f"given twice; it is also on line {first}", (*path, key), line))
            self.lines.setdefault((*path, key), line)
            result[key] = self.value(next(self.events), (*path, key))
        if isinstance(result.get("<<"), dict):
            return result.pop("<<") | result
        return result


def _syntax_problem(error: yaml.YAMLError, text: str) -> Problem:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return Problem("the file holds characters that are not text; save it as YAML or JSON in UTF-8")
    line = error.problem_mark.line
    message = f"not valid YAML or JSON: {error.problem}"
    source = "".join(text.split("\n")[line : line + 1])
    if "\t" in source[: len(source) - len(source.lstrip())]:
        message = "indented with a tab; YAML needs spaces"
    elif "nesting depth" in (error.problem or ""):
        message = f"nested more than {MAX_NESTING} deep"
    elif error.context and error.context_mark and error.context_mark.line != line:
        message += f" ({error.context} that starts on line {error.context_mark.line + 1})"
    return Problem(message, (), line + 1)


def read_document(source: bytes | str) -> Document:
    if len(source) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 1_000_000} MB")
    text = _decode(source) if isinstance(source, bytes) else source
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    # Word processors and mail programs indent with spaces that do not break.
    text = text.replace("\u00a0", " ")
    try:
        return _Builder(text).document()
    except UnicodeError:
        raise InputError("the file holds characters that are not text") from None
    except yaml.YAMLError as error:
        # JSON may spell a character as a surrogate pair, which YAML does not allow.
        if "\\ud" in text.lower():
            try:
                return _Builder(json.dumps(json.loads(text), ensure_ascii=False, indent=1)).document()
            except (ValueError, RecursionError, yaml.YAMLError):
                pass
        raise InputError([_syntax_problem(error, text)]) from None


def write_document(data: dict[str, Any]) -> str:
    return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True, width=110)
