"""Save rows of evidence as an import does."""

from assessment.audit.writes import Writes


def merged(merge, actor, *given):
    later = Writes(actor)
    outcomes = merge(actor, *given, later=later)
    with later.prepared():
        later.save_rows()
        later.save_entries()
    return outcomes
