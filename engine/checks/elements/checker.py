"""What a kind of element is given, and what it gives back for each loading."""

from abc import ABC, abstractmethod

from engine.checks.elements.context import Context
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase
from engine.record import Notices
from engine.results.pictures import Figure


class Checker(ABC):
    """One element. Building it places no traffic, and raises `InputError` with a path within the element."""

    title: str
    #: Its factors were found outside Spanrate.
    external = False
    #: False for a feature that is only listed as not assessed.
    rated = True

    def __init__(self, context: Context) -> None:
        # Notices with one key are printed once, so put the element's name in the key of any that names it.
        self.context, self.notices = context, Notices()
        self.facts: list[tuple[str, str]] = []
        self.figures: list[Figure] = []

    @abstractmethod
    def findings(self, loading: LoadCase) -> list[Finding]:
        """The worst case of each check. Raise `Unchecked` if the loading cannot be checked."""

    def lifts(self, loading: LoadCase, multiple: float = 1) -> bool:
        """Whether a multiple of the traffic may lift it, where its checks take it to stay down."""
        return False
