"""The working of each check that governs. A calculation that has been printed already is referred to."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter:
    result = subject.result
    printed = {each.working for each in result.materials} | {each.working for each in result.defects}
    levels = []
    for level, why in subject.featured:
        keys = list(dict.fromkeys(level.working))
        levels.append((level, why, [k for k in keys if k in printed], [k for k in keys if k not in printed]))
        printed.update(keys)
    return Chapter("calculations", "Calculations", {"levels": levels}, new_page=True)
