"""What holds a structure below its highest level today, whatever its current model would carry."""

from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.stock.statuses import IN_FORCE


def restrictions(structure: Structure) -> list[str]:
    found = [
        f"An interim measure is in force: {str(each).lower()}."
        for each in IN_FORCE.filter(structure=structure.pk)
    ]
    approved = structure.approved_rank is not None
    rank = structure.approved_rank if approved else structure.earlier_rank
    if rank is not None and rank not in (Level.NORMAL_TRAFFIC.rank, Level.FOOTBRIDGE.rank):
        basis = "approved capacity" if approved else "imported rating"
        found.append(f"Its {basis} is {Level.of_rank(rank).label.lower()}.")
    return found
