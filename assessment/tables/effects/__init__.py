"""A table of load effects from another package. Its units and signs are stated or asked for, never assumed."""

from assessment.tables.effects.kind import EFFECTS
from assessment.tables.effects.outcome import Preview, member_lengths, preview, with_effects

__all__ = ["EFFECTS", "Preview", "member_lengths", "preview", "with_effects"]
