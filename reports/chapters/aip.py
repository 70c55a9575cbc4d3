"""The Approval in Principle: the structure, what is proposed, the loading and the agreement."""

from reports.chapters import description, loading
from reports.chapters.basis import aip_facts, method_facts
from reports.chapters.certificates import CHECKERS
from reports.context import Aip
from reports.layout import Chapter
from reports.subject import Subject


def chapters(subject: Subject) -> list[Chapter]:
    aip, category = subject.context.aip or Aip(), subject.category
    checker = "" if category is None else CHECKERS.get(category, "").capitalize()
    proposal = {
        "aip": aip,
        "proposal": aip_facts(aip),
        "method": [*method_facts(subject, modelled=False), ("To be checked by", checker)],
    }
    return [
        Chapter("aip", "Proposal and agreement", proposal),
        description.chapter(subject),
        loading.chapter(subject),
    ]
