"""A form whose fields come from the engine's inputs, and which gives back their nested data."""

import itertools
import zlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.forms import BoundField
from pydantic import BaseModel

from assessment.core.errors import Conflict
from assessment.core.fields import field_for
from assessment.core.schema import root_of
from assessment.jobs.models import Job
from engine.errors import InputError, Path
from engine.keys import problem_in_words


@dataclass
class Group:
    """Fields that fill one part of the data. A part in which nothing is typed is left out."""

    title: str
    #: Where the part goes. With `fixed`, this is a list, and the part is added to it with those values.
    path: tuple[str, ...]
    fixed: dict[str, Any] | None
    help: str
    #: Groups that share one are folded away together, under these words, until something is typed in them.
    question: str = ""
    fields: dict[str, BoundField] = field(default_factory=dict)
    #: Keys that have a default, and so do not show that anything was typed.
    defaults: set[str] = field(default_factory=set)
    place: Path | None = None


class NestedForm(forms.Form):
    def __init__(self, data: Any, last: dict[str, Any]) -> None:
        """`last` is the data of the last run, from which the form starts."""
        super().__init__(data)
        self.last = last
        self.groups: list[Group] = []

    def _last(self, group: Group, keys: Collection[str]) -> dict[str, Any]:
        node: Any = self.last
        for key in group.path:
            node = node.get(key, {})
        if group.fixed is None:
            return dict(node)
        named = ({k: v for k, v in each.items() if k not in keys} for each in node)
        return next((each for each, name in zip(node, named, strict=True) if name == group.fixed), {})

    def add(
        self,
        title: str,
        model: type[BaseModel],
        keys: Collection[str],
        path: tuple[str, ...] = (),
        fixed: dict[str, Any] | None = None,
        *,
        help: str = "",
        question: str = "",
        choices: dict[str, list[str]] | None = None,
    ) -> None:
        group = Group(title, path, fixed, help, question)
        last = self._last(group, keys)
        for key in keys:
            node = root_of(model).fields[key]
            # Named by its subject, so that a figure cannot land on another if the model changes meanwhile.
            name = f"{key}-{zlib.crc32(title.encode()):x}-{len(self.groups)}"
            self.fields[name] = field_for(
                node,
                choices={each: each for each in (choices or {}).get(key, ())},
                blank=None if node.kind == "choice" else "",
                label=node.title,
                initial=last.get(key, node.default),
            )
            group.fields[key] = self[name]
            group.defaults |= {key} if path and node.default is not None else set()
        self.groups.append(group)

    def questions(self) -> Iterator[tuple[str, bool, list[Group]]]:
        """Each run of groups with one question, and whether it must be shown open."""
        for question, run in itertools.groupby(self.groups, lambda each: each.question):
            groups = list(run)
            fields = [(key in g.defaults, each) for g in groups for key, each in g.fields.items()]
            opened = any(
                each.errors or (not usual and each.value() not in (None, "")) for usual, each in fields
            )
            yield question, opened, groups

    def _nested(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for group in self.groups:
            values = {key: self.cleaned_data[each.name] for key, each in group.fields.items()}
            values = {key: value for key, value in values.items() if value not in (None, "")}
            if not values.keys() - group.defaults:
                continue
            if group.fixed is None:
                node, group.place = data, group.path
                for key in group.path:
                    node = node.setdefault(key, {})
                node |= values
            else:
                rows = data.setdefault(group.path[0], [])
                group.place = (*group.path, len(rows))
                rows.append(group.fixed | values)
        return data

    def submit(self, request: Callable[[dict[str, Any]], Job]) -> Job | None:
        """The job, or None with each refusal beside its field."""
        if not self.is_valid():
            return None
        try:
            return request(self._nested())
        except Conflict as error:
            self.add_error(None, str(error))
        except InputError as error:
            fields = {
                (*g.place, k): e.name for g in self.groups if g.place is not None for k, e in g.fields.items()
            }
            titles = {group.place: group.title for group in self.groups if group.place}
            for problem in error.problems:
                if problem.path in fields:
                    self.add_error(fields[problem.path], problem.message)
                else:
                    title = titles.get(problem.path)
                    self.add_error(
                        None, f"{title}: {problem.message}" if title else problem_in_words(problem)
                    )
        return None
