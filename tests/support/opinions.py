"""The demonstration bridge that puts every kind of question to the companion codes, with markup in a name."""

from tests.engine.bridges import fixture


def inquisitive(reference="B-1", **keys):
    data = fixture("second-opinions")
    data["second_opinions"]["crack_widths"][0]["name"] = "<b>midspan</b>"
    return data | {"reference": reference, "second_opinions": data["second_opinions"] | keys}
