"""Words as a search compares them, so that “St Marys” finds St. Mary’s and “cafe” finds Café."""

import re
import unicodedata
from typing import Any

from django.db import models

SEARCHED = ("reference", "name", "road", "obstacle", "place")
_DROPPED = re.compile(r"[\u0300-\u036f'‘’ʼ`´]|(?<!\d)\.|\.(?!\d)")
_GAPS = re.compile(r"[-‐‑–—−\s\x00]+")


def plain(text: str) -> str:
    """Without case, accents, apostrophes or full stops, and with hyphens as spaces."""
    text = text.casefold().replace("´", "").replace("&", " and ")
    return _GAPS.sub(" ", _DROPPED.sub("", unicodedata.normalize("NFKD", text))).strip()


class SearchTextField(models.TextField):
    """Filled from the searched fields whenever its row is saved."""

    def pre_save(self, model_instance: Any, add: bool) -> str:
        return plain(" ".join(getattr(model_instance, name) for name in SEARCHED))
