"""A person at the editor with scripts turned off: the page's own fields are what is posted."""

import html
import re
from html.parser import HTMLParser

import pytest
from django.urls import reverse


class Fields(HTMLParser):
    """What a browser would submit for the editor's form, by the HTML standard's rules."""

    def __init__(self, page):
        super().__init__()
        self.values, self.options, self.buttons, self.ids, self.opened = {}, {}, [], [], set()
        self.select = self.box = None
        self.feed(page[page.index('<form id="editor"') :])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name = attrs.get("name")
        self.ids += [attrs["id"]] if "id" in attrs else []
        if tag == "input" and (attrs["type"] != "checkbox" or "checked" in attrs):
            self.values[name] = attrs.get("value", "").replace("\n", "")
        elif tag == "select":
            self.select, self.options[name] = name, []
        elif tag == "option":
            self.options[self.select].append(attrs["value"])
            if "selected" in attrs or self.select not in self.values:
                self.values[self.select] = attrs["value"]
        elif tag == "textarea":
            self.box = name
        elif tag == "button":
            self.buttons.append(attrs["value"])
        elif tag == "details" and "open" in attrs:
            self.opened.add(attrs["id"])

    def handle_data(self, data):
        if self.box:
            self.values[self.box], self.box = data.removeprefix("\n").replace("\n", "\r\n"), None


class Form:
    def __init__(self, client, address):
        self.client, self.address = client, address
        self._read(client.get(address))

    def _read(self, response):
        self.response = response
        if response.status_code == 200:
            self.page = response.content.decode()
            self.fields = Fields(self.page)
            self.values = self.fields.values
        return self

    def type(self, values):
        assert values.keys() <= self.values.keys()
        self.values.update(values)
        return self

    def press(self, command):
        assert command in self.fields.buttons
        return self._read(self.client.post(self.address, self.values | {"do": command}))

    def preview(self):
        return self.client.post(self.address, self.values | {"do": "preview"}).content.decode()

    def save(self):
        self.press("save")
        assert self.response.status_code == 302, self.errors

    @property
    def errors(self):
        """The messages beside the fields, by field name."""
        found = re.findall(r'<p id="f-([^"]+)--error" class="ed-error">(.*?)</p>', self.page)
        return {name.replace("-", "."): html.unescape(message) for name, message in found}


@pytest.fixture
def form_at():
    return Form


@pytest.fixture
def open_form(world, login):
    def opened(structure, query="", user=None):
        return Form(login(user or world.assessor), reverse("editor:edit", args=[structure.pk]) + query)

    return opened


@pytest.fixture
def form(open_form, structure):
    """The editor, open on Mill Lane."""
    return open_form(structure)


@pytest.fixture
def saved(structure):
    """`saved()` gives the data of Mill Lane's current revision."""

    def data():
        structure.refresh_from_db()
        return structure.current_revision.data

    return data
